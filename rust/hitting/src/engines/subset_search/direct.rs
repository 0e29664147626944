//! A first, short search on rows that are still bitsets.
//!
//! Turning wide rows into lists and reducing them costs more than solving most problems that need
//! few members, and seldom removes anything. So the subset search gets about that much work first.

use std::ops::Range;

use super::matrix::Matrix;
use super::{Search, Verdict};
use crate::bits::{BitRows, words_of};
use crate::cover::Cost;
use crate::lists::Lists;
use crate::{Control, Meter, Result, RowSource, Technique, Work};

/// Beyond this many members, the other engines are needed anyway.
const MOST_MEMBERS: Cost = 12;

/// Entries asked for, per element, when a set turns out to miss rows.
const ENTRIES_PER_ELEMENT: usize = 8;

/// The fewest `usable` elements that meet the rows together with `fixed`.
pub struct Attempt<'a> {
    pub fixed: &'a [u32],
    pub usable: &'a [bool],
    pub redundancy: u32,
    pub source: &'a mut dyn RowSource,
    /// From a lower bound that is known already, up to the size of a known set.
    pub sizes: Range<Cost>,
    pub effort: Work,
}

impl Attempt<'_> {
    /// A lower bound, and a set of that size if one was found. Unless `rows` imply all others
    /// (`are_all`), the source supplies those, and the redundancy must be 1.
    pub fn run(
        self,
        rows: &BitRows,
        are_all: bool,
        control: &Control,
    ) -> Result<(Cost, Option<Vec<u32>>)> {
        let (elements, depth) = ((self.fixed, self.usable), MOST_MEMBERS as usize);
        let Some(matrix) = Matrix::of_bits(rows, elements, self.redundancy, depth) else {
            return Ok((self.sizes.start, None));
        };
        let mut search = Search::on(Matrix { sealed: are_all, ..matrix });
        search.restart(self.sizes.start);
        let mut wait = self.source.symmetry_work().filter(|_| control.uses(Technique::Symmetry));
        let too_many = self.sizes.end.min(MOST_MEMBERS + 1);
        while search.spent < self.effort && search.budget < too_many {
            let due = wait.map_or(self.effort, |due| due.min(self.effort));
            if wait.take_if(|_| search.spent >= due).is_some() {
                let generators = self.source.symmetries(&self.roles(), control)?;
                search.use_symmetry(generators.into_iter().filter(|g| !g.is_sorted()).collect());
                continue;
            }
            match search.run(due - search.spent, control)? {
                Verdict::Found(set) if are_all => return Ok((search.budget, Some(set))),
                Verdict::Found(set) => {
                    let mut meter = Meter::new(control);
                    let entries = ENTRIES_PER_ELEMENT * self.usable.len();
                    let more =
                        self.source.missed(&[self.fixed, &set].concat(), entries, &mut meter)?;
                    if more.is_empty() {
                        return Ok((search.budget, Some(set)));
                    }
                    self.add(&more, &mut search);
                    search.spent += meter.spent;
                }
                Verdict::Refuted => search.restart(search.budget + 1),
                Verdict::Paused => {}
            }
        }
        Ok((search.budget, None))
    }

    fn add(&self, rows: &Lists, search: &mut Search) {
        search.recall();
        let matrix = &mut search.matrix;
        for row in rows.iter() {
            let usable = row.iter().copied().filter(|&v| self.usable[v as usize]);
            matrix.words.extend(words_of(64 * matrix.width, usable));
            matrix.needs.push(1);
        }
        search.spent += (rows.entries() + 2 * matrix.size()) as Work;
        search.kernel = super::compiled::compile(matrix);
    }

    /// A colour for each element, which tells the usable, the fixed and the rest apart.
    fn roles(&self) -> Vec<u32> {
        let role = |(&usable, v)| u32::from(usable) + 2 * u32::from(self.fixed.contains(&v));
        self.usable.iter().zip(0..).map(role).collect()
    }
}
