//! A partition of states whose blocks can be split in time linear in the marked part.

use super::DEAD;

pub struct Partition {
    /// The states, block by block, with the marked ones at the front of each block.
    order: Vec<u32>,
    places: Vec<Place>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Place {
    block: u32,
    index: u32,
}

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked_end: u32,
    end: u32,
}

impl Block {
    fn unmarked(start: u32, end: u32) -> Self {
        Self { start, marked_end: start, end }
    }
}

impl Partition {
    /// One block of `members`. The other states below `states` are in no block.
    pub fn new(states: usize, members: Vec<u32>) -> Self {
        let mut places = vec![Place { block: DEAD, index: 0 }; states];
        for (index, &state) in (0..).zip(&members) {
            places[state as usize] = Place { block: 0, index };
        }
        let blocks = vec![Block::unmarked(0, members.len() as u32)];
        Self { order: members, places, blocks, touched: Vec::new() }
    }

    pub fn blocks(&self) -> usize {
        self.blocks.len()
    }

    /// Whether every block has one state at most.
    pub fn is_discrete(&self) -> bool {
        self.blocks.len() >= self.order.len()
    }

    pub fn members(&self, block: u32) -> &[u32] {
        let Block { start, end, .. } = self.blocks[block as usize];
        &self.order[start as usize..end as usize]
    }

    /// The block of a state; [`DEAD`] for that, and for a state in no block.
    pub fn block_of(&self, state: u32) -> u32 {
        self.places.get(state as usize).map_or(DEAD, |place| place.block)
    }

    /// Marks a state that is in a block, and is not marked yet.
    pub fn mark(&mut self, state: u32) {
        let Place { block: number, index } = self.places[state as usize];
        let block = &mut self.blocks[number as usize];
        if block.end - block.start == 1 {
            return;
        }
        if block.marked_end == block.start {
            self.touched.push(number);
        }
        let front = block.marked_end;
        block.marked_end += 1;
        self.order.swap(index as usize, front as usize);
        self.places[self.order[index as usize] as usize].index = index;
        self.places[state as usize].index = front;
    }

    /// Parts the marked states from the others. The smaller part of each block that splits gets a
    /// new number, which is pushed on `new`.
    pub fn split(&mut self, new: &mut Vec<u32>) {
        while let Some(number) = self.touched.pop() {
            let Block { start, marked_end, end } = self.blocks[number as usize];
            let mut parts = [Block::unmarked(start, marked_end), Block::unmarked(marked_end, end)];
            if marked_end - start > end - marked_end {
                parts.reverse();
            }
            let [smaller, larger] = parts;
            self.blocks[number as usize] = larger;
            if smaller.start < smaller.end {
                let number = self.blocks.len() as u32;
                self.blocks.push(smaller);
                for &state in &self.order[smaller.start as usize..smaller.end as usize] {
                    self.places[state as usize].block = number;
                }
                new.push(number);
            }
        }
    }
}
