//! A problem whose rows are all listed, with its reductions and quick bounds.

pub mod dense;
pub mod greedy;
pub mod packing;
pub mod pairs;
mod recombine;
mod reduce;
pub mod rules;

pub use recombine::recombine;
pub use reduce::{Keep, Reduced, Replacement, reduce};

use crate::lists::Lists;
use crate::{Meter, NONE, Result};

/// Wide enough for prices with many decimals, scaled to integers.
pub type Cost = u128;

/// Choose candidates of least total cost so that each row holds as many as it needs.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Cover {
    /// The element that each candidate stands for, in increasing order.
    pub elements: Vec<u32>,
    pub costs: Vec<Cost>,
    /// The candidates of each row, in increasing order.
    pub rows: Lists,
    pub needs: Vec<u32>,
}

impl Cover {
    pub fn candidates(&self) -> usize {
        self.costs.len()
    }

    pub fn cost_of(&self, set: &[u32]) -> Cost {
        set.iter().map(|&c| self.costs[c as usize]).sum()
    }

    pub fn elements_of<'a>(&'a self, set: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
        set.iter().map(|&c| self.elements[c as usize])
    }

    /// The rows of each candidate.
    pub(crate) fn columns(&self, meter: &mut Meter) -> Result<Lists> {
        self.rows.transposed(self.candidates(), meter)
    }

    /// Whether taking every candidate is enough.
    pub fn is_feasible(&self) -> bool {
        self.rows.iter().zip(&self.needs).all(|(row, &need)| row.len() >= need as usize)
    }

    /// The same rows under new numbers, without the candidates that are in none.
    pub fn compacted(&self) -> Self {
        let mut used = vec![false; self.candidates()];
        self.rows.iter().flatten().for_each(|&c| used[c as usize] = true);
        let mut number = vec![NONE; self.candidates()];
        let mut compact = Self::default();
        for c in (0..self.candidates()).filter(|&c| used[c]) {
            number[c] = compact.adopt(self, c as u32);
        }
        compact.rows = Lists::with_capacity(self.rows.len(), self.rows.entries());
        self.rows.iter().for_each(|row| compact.rows.push(row.iter().map(|&c| number[c as usize])));
        compact.needs = self.needs.clone();
        compact
    }

    /// What is left once `taken` are chosen, and `dropped` candidates and `implied` rows are gone.
    pub fn restricted(&self, taken: &[u32], dropped: &[u32], implied: &[u32]) -> Self {
        const TAKEN: u32 = NONE - 1;
        let mut number = vec![0; self.candidates()];
        dropped.iter().for_each(|&c| number[c as usize] = NONE);
        taken.iter().for_each(|&c| number[c as usize] = TAKEN);
        let mut rest = Self::default();
        for (c, number) in (0..).zip(&mut number).filter(|(_, number)| **number == 0) {
            *number = rest.adopt(self, c);
        }
        let mut needs = self.needs.clone();
        implied.iter().for_each(|&r| needs[r as usize] = 0);
        for (row, need) in self.rows.iter().zip(needs).filter(|&(_, need)| need > 0) {
            let numbers = row.iter().map(|&c| number[c as usize]);
            let hits =
                if taken.is_empty() { 0 } else { numbers.clone().filter(|&c| c == TAKEN).count() };
            if need > hits as u32 {
                rest.rows.push(numbers.filter(|&c| c < TAKEN));
                rest.needs.push(need - hits as u32);
            }
        }
        rest
    }

    /// Splits into covers that share no candidate. Candidates in no row are left out.
    pub fn split(self) -> Vec<Self> {
        let mut leader: Vec<u32> = (0..self.candidates() as u32).collect();
        let mut used = vec![false; self.candidates()];
        for row in self.rows.iter() {
            let mut joined = find(&mut leader, row[0]);
            for &c in row {
                used[c as usize] = true;
                let other = find(&mut leader, c);
                leader[other.max(joined) as usize] = other.min(joined);
                joined = other.min(joined);
            }
        }
        if (0..self.candidates()).all(|c| used[c] && find(&mut leader, c as u32) == 0) {
            return if self.rows.is_empty() { Vec::new() } else { vec![self] };
        }
        let mut parts: Vec<Self> = Vec::new();
        let (mut part_of, mut number) = (vec![0; self.candidates()], vec![0; self.candidates()]);
        for c in (0..self.candidates()).filter(|&c| used[c]) {
            let first = find(&mut leader, c as u32) as usize;
            if first == c {
                part_of[c] = parts.len();
                parts.push(Self::default());
            }
            part_of[c] = part_of[first];
            number[c] = parts[part_of[c]].adopt(&self, c as u32);
        }
        for (row, &need) in self.rows.iter().zip(&self.needs) {
            let part = &mut parts[part_of[row[0] as usize]];
            part.rows.push(row.iter().map(|&c| number[c as usize]));
            part.needs.push(need);
        }
        parts
    }

    /// Adds candidate `c` of `other`, and returns its number here.
    fn adopt(&mut self, other: &Self, c: u32) -> u32 {
        self.elements.push(other.elements[c as usize]);
        self.costs.push(other.costs[c as usize]);
        self.costs.len() as u32 - 1
    }
}

/// The leader of `x` in a union-find forest.
#[inline]
pub fn find(leader: &mut [u32], mut x: u32) -> u32 {
    while leader[x as usize] != x {
        leader[x as usize] = leader[leader[x as usize] as usize];
        x = leader[x as usize];
    }
    x
}
