//! Rows that are kept while `relax` changes. A row holds for any value below its pair's distance.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use metricdim_hitting::lists::flags;
use metricdim_hitting::{Lists, Meter, Result, RowSource};

use super::{GeneralRows, MOST_ENTRIES};
use crate::distances::Distance;
use crate::question::Question;

/// Clones share their rows, so that one can be given to each solver.
#[derive(Clone)]
pub struct Stock<D>(Arc<Mutex<Kept<D>>>);

struct Kept<D> {
    source: GeneralRows<D>,
    order: usize,
    need: usize,
    relax: D,
    rows: Lists,
    /// How far apart the pair of each row is.
    distances: Vec<D>,
    /// The least of those among the rows handed out since `relax` was set.
    closest: D,
}

impl<D: Distance> Stock<D> {
    pub fn new(question: &Question<D>, is_usable: Vec<bool>, meter: &mut Meter) -> Result<Self> {
        let (order, need) = (is_usable.len(), question.redundancy as usize);
        let (relax, closest) = (D::INFINITE, D::INFINITE);
        let widest = Question { relax: Some(relax), ..question.clone() };
        let source = GeneralRows::new(&widest, is_usable, meter)?;
        let (rows, distances) = Default::default();
        Ok(Self(Arc::new(Mutex::new(Kept {
            source,
            order,
            need,
            relax,
            rows,
            distances,
            closest,
        }))))
    }

    fn kept(&self) -> MutexGuard<'_, Kept<D>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn set_relax(&self, relax: D) {
        let mut kept = self.kept();
        (kept.relax, kept.closest) = (relax, D::INFINITE);
    }

    /// The rows handed out since `relax` was set hold for every value below this.
    pub fn closest(&self) -> D {
        self.kept().closest
    }

    /// The narrowest of the kept rows that `set` misses, of about so many `entries`.
    pub fn known(&self, set: &[u32], entries: usize, meter: &mut Meter) -> Result<Lists> {
        let kept = &mut *self.kept();
        let (is_member, mut missed) = (flags(kept.order, set), Vec::new());
        for (row, r) in
            kept.rows.iter().zip(0u32..).filter(|&(_, r)| kept.distances[r as usize] > kept.relax)
        {
            let mut hits = row.iter().enumerate().filter(|&(_, &v)| is_member[v as usize]);
            let last = hits.nth(kept.need - 1);
            missed.extend(last.is_none().then_some((row.len(), r)));
            meter.spend(4 + last.map_or(row.len(), |(place, _)| place) / 2)?;
        }
        missed.sort_unstable();
        let mut rows = Lists::default();
        for (_, r) in missed {
            rows.push(kept.rows[r].iter().copied());
            kept.closest = kept.closest.min(kept.distances[r as usize]);
            if rows.entries() >= entries {
                break;
            }
        }
        Ok(rows)
    }

    /// The distance from `v` to each vertex.
    pub fn distances_from(&self, v: u32, meter: &mut Meter) -> Result<Arc<[D]>> {
        self.kept().source.columns.from(v, meter)
    }
}

impl<D: Distance> RowSource for Stock<D> {
    fn missed(&mut self, set: &[u32], entries: usize, meter: &mut Meter) -> Result<Lists> {
        let known = self.known(set, entries, meter)?;
        if !known.is_empty() {
            return Ok(known);
        }
        let kept = &mut *self.kept();
        if kept.rows.entries() > meter.control.threshold(MOST_ENTRIES) {
            (kept.rows, kept.distances) = Default::default();
        }
        kept.source.set_relax(kept.relax);
        let (rows, pairs) = kept.source.sample(set, entries, meter)?;
        for (row, [[u, _], [v, _]]) in rows.iter().zip(pairs) {
            let distance = kept.source.columns.apart(u, v, meter)?;
            kept.rows.push(row.iter().copied());
            kept.distances.push(distance);
            kept.closest = kept.closest.min(distance);
        }
        Ok(rows)
    }
}
