//! Lists all rows that matter, and makes the most of them while they are still bitsets.

use super::{Solver, Stage};
use crate::bits::ones;
use crate::cover::dense;
use crate::{Listing, Meter, Result, Work, ensure_memory};

/// Wide rows beyond this many entries slow the engines down more than they help them.
const MOST_DENSE_ENTRIES: usize = 8_000_000;

impl Solver {
    /// Makes the pool imply every row, if that takes no more than `effort`. With `one_is_enough`
    /// it may lose optimal sets other than one, or settle the problem instead.
    pub(super) fn complete(
        &mut self,
        effort: Work,
        one_is_enough: bool,
        meter: &mut Meter,
    ) -> Result<bool> {
        let Some(listing) = self.rows.all(&self.pool.fixed, effort, meter)? else {
            return Ok(false);
        };
        if let (Listing::Dense(rows), true) = (&listing, one_is_enough) {
            self.attempt_on_all(rows, meter.control)?;
            if self.bounds.is_settled()
                || rows.entries > meter.control.threshold(MOST_DENSE_ENTRIES)
            {
                return Ok(self.bounds.is_settled());
            }
        }
        (self.stage, self.parts) = (Stage::Rounds, None);
        let pool = &mut self.pool;
        let may_shrink = one_is_enough && pool.terms.redundancy == 1;
        match listing {
            Listing::Sparse(rows) => {
                pool.clear(rows.len(), rows.entries());
                rows.iter().for_each(|row| pool.add(row.iter().copied()));
            }
            Listing::Dense(rows)
                if may_shrink && rows.len() <= meter.control.threshold(dense::MOST_ROWS) =>
            {
                pool.replace_by(dense::shrink(rows, &pool.terms.costs, meter)?);
            }
            Listing::Dense(rows) => {
                ensure_memory(12 * rows.entries)?;
                pool.clear(rows.len(), rows.entries);
                for row in rows.iter() {
                    pool.add(ones(row));
                    meter.spend(50 * rows.width)?;
                }
            }
        }
        self.note_feasibility();
        self.stage = Stage::Complete;
        Ok(true)
    }
}
