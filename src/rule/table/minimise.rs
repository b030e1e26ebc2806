//! The canonical table of a language: trimmed, minimal, numbered breadth-first, and with the
//! fewest classes.

use std::hash::Hasher;

use rustc_hash::{FxHashMap, FxHasher};

use super::partition::Partition;
use super::{Alphabet, DEAD, Incoming, Table, UNREACHABLE};
use crate::Result;

impl Table {
    /// Takes O(t log n) time for t transitions and n states.
    pub fn minimised(self, check: impl Fn() -> Result<()>) -> Result<Self> {
        let partition = self.equivalent_states(&check)?;
        let quotient = self.quotient(&partition, &check)?;
        drop(self);
        quotient.with_merged_classes(&check)
    }

    /// Hopcroft's algorithm on the states that can still accept. Transitions may be missing, so
    /// neither of the first two blocks can be left out as the complement of the other.
    fn equivalent_states(&self, check: impl Fn() -> Result<()>) -> Result<Partition> {
        let incoming = Incoming::new(self, &check)?;
        let distances = incoming.distances(&self.accepting, &check)?;
        let states = || 0..self.states() as u32;
        let useful = states().filter(|&state| distances[state as usize] != UNREACHABLE).collect();
        let mut partition = Partition::new(self.states(), useful);
        let mut splitters = vec![0];
        states().filter(|&state| self.accepts(state)).for_each(|state| partition.mark(state));
        partition.split(&mut splitters);

        let mut sources = vec![Vec::new(); self.classes()];
        let mut classes = Vec::new();
        while let Some(splitter) = splitters.pop().filter(|_| !partition.is_discrete()) {
            for &state in partition.members(splitter) {
                check()?;
                for (source, class) in incoming.of(state) {
                    if sources[class as usize].is_empty() {
                        classes.push(class);
                    }
                    sources[class as usize].push(source);
                }
            }
            for class in classes.drain(..) {
                check()?;
                sources[class as usize].drain(..).for_each(|source| partition.mark(source));
                partition.split(&mut splitters);
            }
        }
        Ok(partition)
    }

    /// One state for each block, in the order in which the numerals reach them.
    fn quotient(&self, partition: &Partition, check: impl Fn() -> Result<()>) -> Result<Self> {
        let mut numbers = vec![DEAD; partition.blocks()];
        let mut number = |state: u32, queue: &mut Vec<u32>| {
            let Some(number) = numbers.get_mut(partition.block_of(state) as usize) else {
                return DEAD;
            };
            if *number == DEAD {
                *number = queue.len() as u32;
                queue.push(state);
            }
            *number
        };
        let (mut queue, mut first) = (Vec::new(), vec![DEAD; self.classes()]);
        for class in self.alphabet.leading_classes() {
            first[class as usize] = number(self.first[class as usize], &mut queue);
        }
        let mut next = Vec::with_capacity(partition.blocks() * self.classes());
        let mut accepting = Vec::with_capacity(partition.blocks());
        while let Some(&state) = queue.get(accepting.len()) {
            check()?;
            accepting.push(self.accepts(state));
            next.extend(self.row(state).iter().map(|&target| number(target, &mut queue)));
        }
        let (alphabet, accepts_empty) = (self.alphabet.clone(), self.accepts_empty);
        Ok(Self { alphabet, first, accepts_empty, next, accepting })
    }

    fn with_merged_classes(self, check: impl Fn() -> Result<()>) -> Result<Self> {
        let columns = self.equal_columns(&check)?;
        let mut first = self.first.clone();
        if self.alphabet.leading_classes().all(|class| class != 0) {
            // The digit 0 starts no numeral, so it can join any class with the same column.
            let twin = (1..self.classes()).find(|&class| columns[class] == 0);
            first[0] = twin.map_or(DEAD, |twin| first[twin]);
        }
        let (alphabet, keys) =
            Alphabet::by_key(self.alphabet.base(), self.alphabet.cuts(), |digit| {
                let class = self.alphabet.class_of(digit) as usize;
                (columns[class], first[class])
            });
        if keys.len() == self.classes() {
            return Ok(self);
        }
        let mut next = Vec::with_capacity(self.states() * keys.len());
        for row in self.next.chunks(self.classes()) {
            check()?;
            next.extend(keys.iter().map(|&(column, _)| row[column]));
        }
        let first = keys.iter().map(|&(_, first)| first).collect();
        Ok(Self { alphabet, first, next, ..self })
    }

    /// For each class, the least class with the same target from every state.
    fn equal_columns(&self, check: impl Fn() -> Result<()>) -> Result<Vec<usize>> {
        let rows = || self.next.chunks(self.classes());
        let mut hashers = vec![FxHasher::default(); self.classes()];
        for row in rows() {
            check()?;
            hashers.iter_mut().zip(row).for_each(|(hasher, &target)| hasher.write_u32(target));
        }
        let mut seen = FxHashMap::<u64, Vec<usize>>::default();
        let least = |(class, hasher): (usize, &FxHasher)| {
            check()?;
            let alike = seen.entry(hasher.finish()).or_default();
            let equal = |&other: &usize| rows().all(|row| row[other] == row[class]);
            Ok(alike.iter().copied().find(equal).unwrap_or_else(|| {
                alike.push(class);
                class
            }))
        };
        hashers.iter().enumerate().map(least).collect()
    }
}
