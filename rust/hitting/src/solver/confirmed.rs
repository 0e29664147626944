//! What is known to miss no row, so that optimal sets need not all be shown to the source.

use rustc_hash::FxHashSet;

use super::Solver;
use crate::bits::ones;
use crate::{Listing, Lists, Meter, Result, Work};

/// After so many sets have passed, the work of a few more goes into looking for a core of the last.
const SETS_PER_CORE: usize = 64;
const CHECKS_PER_CORE: Work = 8;

/// A core that misses more than this many full rows would slow the listing more than it helps.
const MOST_CORE_ROWS: usize = 4;

#[derive(Default)]
pub struct Confirmed {
    sets: FxHashSet<Vec<u32>>,
    /// The pool implies every row that one of these misses.
    cores: Vec<Vec<u32>>,
}

impl Confirmed {
    pub fn len(&self) -> usize {
        self.sets.len()
    }

    /// Whether `set`, in increasing order, is a solution if it meets the pool as it is now.
    pub fn covers(&self, set: &[u32]) -> bool {
        let holds = |core: &Vec<u32>| core.iter().all(|v| set.binary_search(v).is_ok());
        self.cores.iter().any(holds) || self.sets.contains(set)
    }
}

impl Solver {
    /// Shows a set to the source, and learns from its answer.
    ///
    /// Many optimal sets differ in one member only, where the others leave little to do. Then the
    /// rows that those others miss are listed, which settles all such sets at once.
    pub(super) fn confirm(
        &mut self,
        set: Vec<u32>,
        known: &mut Confirmed,
        meter: &mut Meter,
    ) -> Result<()> {
        let began = meter.spent;
        let n = self.pool.elements();
        if self.learn_up_to(n, &set, meter)? {
            return Ok(());
        }
        let every = meter.control.threshold(SETS_PER_CORE);
        let effort = (meter.spent - began) * CHECKS_PER_CORE / set.len().max(1) as Work;
        for i in
            (0..set.len()).filter(|_| (known.len() + 1).is_multiple_of(every)).collect::<Vec<_>>()
        {
            let core = [&set[..i], &set[i + 1..]].concat();
            let mut rows = Lists::default();
            match self.rows.all(&[&self.pool.fixed, &core[..]].concat(), effort, meter)? {
                Some(Listing::Sparse(listed)) => rows = listed,
                Some(Listing::Dense(listed)) => listed.iter().for_each(|row| rows.push(ones(row))),
                None => continue,
            }
            if rows.entries() > MOST_CORE_ROWS * n {
                continue;
            }
            rows.iter().for_each(|row| self.pool.add(row.iter().copied()));
            known.cores.push(core);
        }
        known.sets.insert(set);
        Ok(())
    }
}
