//! The transitions of a table, sorted by their targets.

use super::{DEAD, Table};

/// The distance of a state from which nothing is accepted.
pub const UNREACHABLE: u32 = u32::MAX;

pub struct Incoming {
    classes: u32,
    starts: Vec<u32>,
    /// Places in [`Table::next`], each of which names both a source and a class.
    cells: Vec<u32>,
}

impl Incoming {
    pub fn new<E>(table: &Table, check: impl Fn() -> Result<(), E>) -> Result<Self, E> {
        let transitions = || (0..).zip(&table.next).filter(|&(_, &target)| target != DEAD);
        let mut starts = vec![0; table.states() + 1];
        for (_, &target) in transitions() {
            check()?;
            starts[target as usize] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut cells = vec![0; total as usize];
        for (cell, &target) in transitions() {
            check()?;
            starts[target as usize] -= 1;
            cells[starts[target as usize] as usize] = cell;
        }
        Ok(Self { classes: table.classes() as u32, starts, cells })
    }

    /// The source and the class of each transition into `state`.
    pub fn of(&self, state: u32) -> impl Iterator<Item = (u32, u32)> {
        let (start, end) = (self.starts[state as usize], self.starts[state as usize + 1]);
        let cells = &self.cells[start as usize..end as usize];
        cells.iter().map(|cell| (cell / self.classes, cell % self.classes))
    }

    /// For each state, the length of the shortest word that is accepted from it.
    pub fn distances<E>(
        &self,
        accepting: &[bool],
        check: impl Fn() -> Result<(), E>,
    ) -> Result<Vec<u32>, E> {
        let mut distances: Vec<u32> =
            accepting.iter().map(|&accepts| if accepts { 0 } else { UNREACHABLE }).collect();
        let mut queue: Vec<u32> =
            (0..accepting.len() as u32).filter(|&state| accepting[state as usize]).collect();
        let mut done = 0;
        while done < queue.len() && queue.len() < accepting.len() {
            check()?;
            let state = queue[done];
            done += 1;
            for (source, _) in self.of(state) {
                if distances[source as usize] == UNREACHABLE {
                    distances[source as usize] = distances[state as usize] + 1;
                    queue.push(source);
                }
            }
        }
        Ok(distances)
    }
}
