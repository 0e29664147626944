//! The rows known so far, less what the fixed members contribute.

use crate::Terms;
use crate::bits::ones;
use crate::cover::dense::Shrunk;
use crate::cover::{Cost, Cover, Replacement};
use crate::lists::{Lists, flagged, flags};

pub struct Pool {
    pub terms: Terms,
    /// The free and taken elements.
    pub fixed: Vec<u32>,
    is_fixed: Vec<bool>,
    /// Its candidates are the elements, under their own numbers.
    pub cover: Cover,
    /// The dominated elements that the rows leave out.
    pub replaced: Vec<Replacement>,
    /// Whether some row has too few candidates.
    pub is_infeasible: bool,
}

impl Pool {
    pub fn new(terms: Terms) -> Self {
        let (n, fixed) = (terms.costs.len(), [&terms.free[..], &terms.taken].concat());
        let (elements, costs) = ((0..n as u32).collect(), terms.costs.clone());
        Self {
            is_fixed: flags(n, &fixed),
            cover: Cover { elements, costs, ..Cover::default() },
            replaced: Vec::new(),
            is_infeasible: false,
            terms,
            fixed,
        }
    }

    pub fn elements(&self) -> usize {
        self.is_fixed.len()
    }

    pub fn is_usable(&self, v: u32) -> bool {
        self.terms.allowed[v as usize] && !self.is_fixed[v as usize]
    }

    pub fn usable(&self) -> Vec<bool> {
        (0..self.elements() as u32).map(|v| self.is_usable(v)).collect()
    }

    pub fn cost_taken(&self) -> Cost {
        self.terms.cost_of(&self.terms.taken)
    }

    /// Forgets all rows, and makes room for others.
    pub fn clear(&mut self, rows: usize, entries: usize) {
        (self.cover.rows, self.cover.needs) = (Lists::with_capacity(rows, entries), Vec::new());
        self.replaced.clear();
    }

    /// Adds a row that the fixed members do not meet.
    pub fn add(&mut self, row: impl Iterator<Item = u32>) {
        let Self { cover, terms, is_fixed, .. } = self;
        let (before, mut need) = (cover.rows.entries(), terms.redundancy);
        cover.rows.push(row.filter(|&v| {
            need -= u32::from(is_fixed[v as usize]);
            terms.allowed[v as usize] && !is_fixed[v as usize]
        }));
        cover.needs.push(need);
        self.is_infeasible |= cover.rows.entries() - before < need as usize;
    }

    pub fn replace_by(&mut self, Shrunk { rows, elements, replaced }: Shrunk) {
        self.clear(rows.len(), rows.entries);
        rows.iter().for_each(|row| self.add(ones(row).map(|c| elements[c as usize])));
        self.replaced = replaced;
    }

    /// `set`, with each element that the rows leave out exchanged for one that is as good.
    pub fn undominated(&self, set: &[u32]) -> Vec<u32> {
        let mut members = flags(self.elements(), set);
        for &Replacement { element, by, .. } in &self.replaced {
            members[by as usize] |= std::mem::take(&mut members[element as usize]);
        }
        flagged(&members)
    }

    /// The rows from `first` on, over all usable elements.
    pub fn rows_from(&self, first: usize) -> Cover {
        let unusable: Vec<u32> =
            (0..self.elements() as u32).filter(|&v| !self.is_usable(v)).collect();
        self.cover.restricted(&[], &unusable, &(0..first as u32).collect::<Vec<_>>())
    }
}
