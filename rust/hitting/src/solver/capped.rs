//! Goes on from a settled problem to the same one under a cap on its counted members.

use super::Solver;
use crate::engines::capped;
use crate::{Control, Meter, Result};

impl Solver {
    /// The cheapest set that meets the rows known so far with at most `cap` members that are not
    /// `exempt`, and whether it meets all others too. If not, more rows are known the next time.
    /// Some solution must be within the cap, and no taken element may be exempt.
    pub fn try_cap(
        &mut self,
        exempt: &[bool],
        cap: usize,
        control: &Control,
    ) -> Result<(Vec<u32>, bool)> {
        // Dominance took no heed of the cap.
        if !self.pool.replaced.is_empty() {
            self.pool.clear(0, 0);
        }
        let set = capped::solve(&self.pool.cover, exempt, cap - self.terms().taken.len(), control)?;
        let set = set.expect("a set within the cap is known");
        let is_solution = !self.learn_from(&set, &mut Meter::new(control))?;
        Ok(([&self.terms().taken[..], &set].concat(), is_solution))
    }
}
