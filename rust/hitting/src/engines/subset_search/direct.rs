//! A search on rows that are still bitsets.
//!
//! Turning wide rows into lists and reducing them costs more than solving most problems that need
//! few members, and seldom removes anything. So the subset search gets about that much work first.
//! Where the rows are too many for lists, it goes on beside the pool.

use std::ops::Range;

use super::matrix::Matrix;
use super::{Search, Verdict};
use crate::bits::{BitRows, has, words_of};
use crate::cover::dense::Shrunk;
use crate::cover::{Cost, Replacement};
use crate::lists::flags;
use crate::symmetry::Symmetries;
use crate::{Control, Meter, Result, RowSource, Technique, Work};

/// Beyond this many members, the other engines are needed anyway.
pub const MOST_MEMBERS: Cost = 12;

/// Entries asked for, per element, when a set turns out to miss rows.
const ENTRIES_PER_ELEMENT: usize = 8;

/// Looks for the fewest elements that meet the rows together with some fixed ones.
pub struct Direct {
    search: Search,
    /// The element of each candidate.
    elements: Vec<u32>,
    /// Bits for the candidates that may be chosen.
    usable: Vec<u64>,
    replaced: Vec<Replacement>,
    symmetry_tried: bool,
}

impl Direct {
    /// Unless `rows` imply all others (`are_all`), the source must supply those, and the
    /// redundancy must be 1.
    pub fn new(
        rows: &BitRows,
        (fixed, usable): (&[u32], &[bool]),
        redundancy: u32,
        are_all: bool,
    ) -> Option<Self> {
        let matrix = Matrix::of_bits(rows, (fixed, usable), redundancy, MOST_MEMBERS as usize)?;
        let elements: Vec<u32> = (0..usable.len() as u32).collect();
        Some(Self {
            search: Search::on(Matrix { sealed: are_all, ..matrix }),
            usable: words_of(
                usable.len(),
                elements.iter().copied().filter(|&v| usable[v as usize]),
            ),
            elements,
            replaced: Vec::new(),
            symmetry_tried: false,
        })
    }

    /// For what is left of all rows that the fixed elements miss.
    pub fn of_shrunk(Shrunk { rows, elements, replaced }: Shrunk) -> Option<Self> {
        let whole = Self::new(&rows, (&[], &vec![true; elements.len()]), 1, true)?;
        Some(Self { elements, replaced, ..whole })
    }

    /// No set has fewer members.
    pub fn lower(&self) -> Cost {
        self.search.budget
    }

    pub fn spent(&self) -> Work {
        self.search.spent
    }

    pub fn has_all_rows(&self) -> bool {
        self.search.matrix.sealed
    }

    /// Works for about `effort` on `sizes`, which run from a known lower bound to the size of a known
    /// set. Returns an optimal set if it finds one.
    pub fn run(
        &mut self,
        (source, fixed, elements): (&mut dyn RowSource, &[u32], usize),
        sizes: Range<Cost>,
        effort: Work,
        control: &Control,
    ) -> Result<Option<Vec<u32>>> {
        if !self.search.is_running() || self.search.budget < sizes.start {
            self.search.restart(sizes.start);
        }
        let end = self.search.spent + effort;
        let wait = source.symmetry_work().filter(|_| control.uses(Technique::Symmetry));
        while self.search.spent < end && self.search.budget < sizes.end.min(MOST_MEMBERS + 1) {
            let due = wait.filter(|_| !self.symmetry_tried).map_or(end, |due| due.min(end));
            if self.search.spent >= due {
                self.use_symmetry(source, fixed, elements, control)?;
                continue;
            }
            match self.search.run(due - self.search.spent, control)? {
                Verdict::Found(set) => {
                    let set: Vec<u32> = set.iter().map(|&c| self.elements[c as usize]).collect();
                    if self.has_all_rows()
                        || !self.learn(source, &[fixed, &set].concat(), control)?
                    {
                        return Ok(Some(set));
                    }
                }
                Verdict::Refuted => self.search.restart(self.search.budget + 1),
                Verdict::Paused => {}
            }
        }
        Ok(None)
    }

    /// Adds rows that `set` misses, and says whether there were any. Candidates are elements here.
    fn learn(
        &mut self,
        source: &mut dyn RowSource,
        set: &[u32],
        control: &Control,
    ) -> Result<bool> {
        let mut meter = Meter::new(control);
        let rows = source.missed(set, ENTRIES_PER_ELEMENT * self.elements.len(), &mut meter)?;
        if rows.is_empty() {
            return Ok(false);
        }
        let search = &mut self.search;
        search.recall();
        let matrix = &mut search.matrix;
        for row in rows.iter() {
            let usable = row.iter().copied().filter(|&v| has(&self.usable, v));
            matrix.words.extend(words_of(64 * matrix.width, usable));
            matrix.needs.push(1);
        }
        search.spent += meter.spent + (rows.entries() + 2 * matrix.size()) as Work;
        search.kernel = super::compiled::compile(matrix);
        Ok(true)
    }

    fn use_symmetry(
        &mut self,
        source: &dyn RowSource,
        fixed: &[u32],
        elements: usize,
        control: &Control,
    ) -> Result<()> {
        let is_fixed = flags(elements, fixed);
        let role =
            |(&v, c)| Cost::from(has(&self.usable, c)) + 2 * Cost::from(is_fixed[v as usize]);
        let roles: Vec<Cost> = self.elements.iter().zip(0..).map(role).collect();
        let (chosen, candidates, replaced) = (fixed.to_vec(), Vec::new(), &self.replaced[..]);
        let symmetries = Symmetries { source, elements, chosen, candidates, replaced };
        self.search.use_symmetry(symmetries.of(&self.elements, &roles, control)?);
        self.symmetry_tried = true;
        Ok(())
    }
}
