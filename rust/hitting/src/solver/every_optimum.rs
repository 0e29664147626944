//! Finds rows whose optimal solutions are just the optimal sets, for listing and counting those.

use super::Solver;
use crate::bases::Bases;
use crate::bits::ones;
use crate::control::{Halt, Meter, Result, Technique, Work, ensure_memory};

/// Where the rows are too many to list, the bases are checked one by one, up to these limits.
const MOST_LANDMARKS: usize = 16;
const MOST_BASES: usize = 1_000_000;

impl Solver {
    /// The sets of least cost without any of `unchosen`, or `None` if no set exists.
    pub(crate) fn bases(mut self, unchosen: &[u32], meter: &mut Meter) -> Result<Option<Bases>> {
        let control = meter.control;
        let is_complete =
            control.uses(Technique::AllRows) && self.complete(Work::MAX / 8, false, meter)?;
        if !is_complete && let Some(rows) = self.rows.near(&self.pool.fixed, meter)? {
            ensure_memory(12 * rows.entries)?;
            rows.iter().for_each(|row| self.pool.add(ones(row)));
        }
        loop {
            ensure_memory(12 * self.pool.cover.rows.entries())?;
            let cover = self.pool.cover.restricted(&[], unchosen, &[]);
            if !cover.is_feasible() {
                return Ok(None);
            }
            let bases = Bases::new(&cover, control)?;
            if is_complete || self.all_resolve(bases.restarted(), meter)? {
                return Ok(Some(bases));
            }
        }
    }

    /// Whether the optimal solutions of the pool miss no row. Then they are just the optimal sets,
    /// since every resolving set is a solution. If not, the pool gains rows.
    fn all_resolve(&mut self, mut bases: Bases, meter: &mut Meter) -> Result<bool> {
        if bases.size() > MOST_LANDMARKS {
            return Err(Halt::OutOfMemory);
        }
        let (known, mut checked) = (self.pool.cover.rows.len(), 0);
        while let Some(set) = bases.next_set(meter.control)? {
            checked += 1;
            if checked > MOST_BASES {
                return Err(Halt::OutOfMemory);
            }
            self.learn_from(&set, meter)?;
            if self.pool.cover.rows.len() > known + known / 4 {
                break;
            }
        }
        Ok(self.pool.cover.rows.len() == known)
    }
}
