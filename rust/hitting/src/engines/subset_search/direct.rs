//! A first, short search on rows that are still bitsets.
//!
//! Turning wide rows into lists and reducing them costs more than solving most graphs that need
//! few landmarks, and seldom removes anything. So the subset search gets about that much work first.

use std::ops::Range;

use super::matrix::Matrix;
use super::{Search, Symmetries, Verdict};
use crate::bits::{BitRows, words_of};
use crate::control::{Control, Meter, Result, Technique, Work};
use crate::cover::{Cost, Cover};
use crate::lists::Lists;

/// Beyond this many landmarks, the other engines are needed anyway.
const MOST_LANDMARKS: Cost = 12;

/// Gives some of the rows that a set misses, and none only if it misses none.
pub type Missed<'a> = &'a mut dyn FnMut(&[u32], &mut Meter) -> Result<Lists>;

/// The fewest `usable` vertices that meet the rows together with `fixed`.
pub struct Attempt<'a> {
    pub fixed: &'a [u32],
    pub usable: &'a [bool],
    pub redundancy: u32,
    pub symmetries: Option<Symmetries<'a>>,
    /// From a lower bound that is known already, up to the size of a known set.
    pub sizes: Range<Cost>,
    pub effort: Work,
}

impl Attempt<'_> {
    /// A lower bound, and a set of that size if one was found. Unless `rows` imply all others,
    /// `missed` must supply those, and the redundancy must be 1.
    pub fn run(
        mut self,
        rows: &BitRows,
        mut missed: Option<Missed>,
        control: &Control,
    ) -> Result<(Cost, Option<Vec<u32>>)> {
        let (vertices, depth) = ((self.fixed, self.usable), MOST_LANDMARKS as usize);
        let Some(matrix) = Matrix::of_bits(rows, vertices, self.redundancy, depth) else {
            return Ok((self.sizes.start, None));
        };
        let mut search = Search::on(Matrix { sealed: missed.is_none(), ..matrix });
        search.restart(self.sizes.start);
        let mut symmetries = self.symmetries.take().filter(|_| control.uses(Technique::Symmetry));
        let too_many = self.sizes.end.min(MOST_LANDMARKS + 1);
        while search.spent < self.effort && search.budget < too_many {
            let due = symmetries.as_ref().and_then(Symmetries::work);
            let due = due.map_or(self.effort, |due| due.min(self.effort));
            if let Some(symmetries) = symmetries.take_if(|_| search.spent >= due) {
                search.use_symmetry(symmetries.of(&self.roles(), control)?);
                continue;
            }
            match search.run(due - search.spent, control)? {
                Verdict::Found(set) => {
                    let mut meter = Meter::new(control);
                    let more =
                        missed.as_mut().map(|missed| missed(&set, &mut meter)).transpose()?;
                    match more.filter(|more| !more.is_empty()) {
                        Some(more) => self.add(&more, &mut search),
                        None => return Ok((search.budget, Some(set))),
                    }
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
        search.kernel = super::kernel::compile(matrix);
    }

    /// All vertices, with a price that tells the usable, the fixed and the rest apart.
    fn roles(&self) -> Cover {
        let vertices: Vec<u32> = (0..self.usable.len() as u32).collect();
        let role =
            |v: &u32| Cost::from(self.usable[*v as usize]) + 2 * Cost::from(self.fixed.contains(v));
        Cover { costs: vertices.iter().map(role).collect(), vertices, ..Cover::default() }
    }
}
