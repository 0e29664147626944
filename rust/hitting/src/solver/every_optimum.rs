//! Finds rows whose optimal solutions are just the optimal sets, for listing and counting those.

use super::Solver;
use crate::bits::ones;
use crate::{Halt, Meter, Optima, Result, Technique, Work, ensure_memory};

/// Where the rows are too many to list, the optima are checked one by one, up to these limits.
const MOST_MEMBERS: usize = 16;
const MOST_OPTIMA: usize = 1_000_000;

impl Solver {
    /// The sets of least cost, or `None` if no set exists. No element may be taken.
    ///
    /// The free elements that are `needless` are in no set, since they make no difference to any.
    /// So they are up for choice like the others.
    pub fn optima(mut self, needless: &[u32], meter: &mut Meter) -> Result<Option<Optima>> {
        let control = meter.control;
        let is_complete =
            control.uses(Technique::AllRows) && self.complete(Work::MAX / 8, false, meter)?;
        if !is_complete && let Some(rows) = self.rows.likeliest(&self.pool.fixed, meter)? {
            ensure_memory(12 * rows.entries)?;
            rows.iter().for_each(|row| self.pool.add(ones(row)));
        }
        let mut is_open = self.pool.usable();
        needless.iter().for_each(|&v| is_open[v as usize] = self.terms().allowed[v as usize]);
        let closed: Vec<u32> =
            (0..).zip(is_open).filter(|(_, open)| !open).map(|(v, _)| v).collect();
        loop {
            ensure_memory(12 * self.pool.cover.rows.entries())?;
            let cover = self.pool.cover.restricted(&[], &closed, &[]);
            if !cover.is_feasible() {
                return Ok(None);
            }
            let optima = Optima::new(&cover, control)?;
            if is_complete || self.all_are_true(optima.restarted(), meter)? {
                return Ok(Some(optima));
            }
        }
    }

    /// Whether the optimal solutions of the pool miss no row. Then they are just the optimal sets,
    /// since every true solution is one of the pool. If not, the pool gains rows.
    fn all_are_true(&mut self, mut optima: Optima, meter: &mut Meter) -> Result<bool> {
        if optima.size() > MOST_MEMBERS {
            return Err(Halt::OutOfMemory);
        }
        let (known, mut checked) = (self.pool.cover.rows.len(), 0);
        while let Some(set) = optima.next_set(meter.control)? {
            checked += 1;
            if checked > MOST_OPTIMA {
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
