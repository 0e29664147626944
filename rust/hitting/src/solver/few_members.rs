//! Quick ways to settle a problem that needs few members, before any row becomes a list.

use super::Solver;
use crate::bits::BitRows;
use crate::engines::subset_search::direct::Attempt;
use crate::{Control, Meter, Result, Technique, Work};

/// Below this, all rows are listed in about the time that a shortcut takes.
const LEAST_ELEMENTS: usize = 150;

/// More members than this leave few rows.
const MOST_FIXED: usize = 1;

const NEAR_WORK_PER_PAIR: usize = 100;
const MOST_NEAR_WORK: usize = 200_000_000;

impl Solver {
    pub(super) fn guess(&mut self, meter: &mut Meter) -> Result<()> {
        let is_large = self.pool.elements() > meter.control.threshold(LEAST_ELEMENTS);
        if is_large
            && meter.control.uses(Technique::Guess)
            && let Some(set) = self.rows.guess(&self.pool.fixed, meter)?
        {
            self.offer(&set.into_iter().filter(|&v| self.pool.is_usable(v)).collect::<Vec<_>>());
        }
        Ok(())
    }

    /// For a large problem that has hardly a member yet, whose rows would take long to list.
    pub(super) fn attempt_on_likeliest(&mut self, meter: &mut Meter) -> Result<()> {
        let (control, n) = (meter.control, self.pool.elements());
        let suits = n > control.threshold(LEAST_ELEMENTS) && self.pool.fixed.len() <= MOST_FIXED;
        if suits
            && self.is_unit()
            && control.uses(Technique::NearRows)
            && let Some(rows) = self.rows.likeliest(&self.pool.fixed, meter)?
        {
            let effort = (NEAR_WORK_PER_PAIR * n * n / 2).min(MOST_NEAR_WORK);
            self.attempt(&rows, false, effort as Work, control)?;
        }
        Ok(())
    }

    /// For rows that imply all others.
    pub(super) fn attempt_on_all(&mut self, rows: &BitRows, control: &Control) -> Result<()> {
        // Rows that are narrow, or not many more than the elements, reduce well.
        let wide = rows.entries >= 10 * rows.len() && rows.len() >= 2 * self.pool.elements();
        let suits = wide || !control.uses(Technique::Patience);
        if suits && control.uses(Technique::Direct) && self.is_unit() {
            self.attempt(rows, true, 40 * rows.entries as Work, control)?;
        }
        Ok(())
    }

    fn is_unit(&self) -> bool {
        let costs = self.terms().costs.iter().zip(0..);
        costs.filter(|&(_, v)| self.pool.is_usable(v)).all(|(&cost, _)| cost == 1)
    }

    fn attempt(
        &mut self,
        rows: &BitRows,
        are_all: bool,
        effort: Work,
        control: &Control,
    ) -> Result<()> {
        if !control.uses(Technique::SubsetSearch) || self.bounds.is_settled() {
            return Ok(());
        }
        let Self { pool, rows: source, bounds, .. } = self;
        let attempt = Attempt {
            fixed: &pool.fixed,
            usable: &pool.usable(),
            redundancy: pool.terms.redundancy,
            source: source.as_mut(),
            sizes: bounds.lower - pool.cost_taken()..bounds.upper() - pool.cost_taken(),
            effort,
        };
        let (lower, set) = attempt.run(rows, are_all, control)?;
        self.raise(lower);
        set.inspect(|set| self.offer(set));
        Ok(())
    }
}
