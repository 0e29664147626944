//! A first, short search on rows that are still bitsets.
//!
//! Turning wide rows into lists and reducing them costs more than solving most small graphs, and
//! seldom removes anything. So the subset search gets about that much work first.

use super::matrix::Matrix;
use super::{Search, Symmetries, Verdict};
use crate::bits::BitRows;
use crate::control::{Control, Result, Technique, Work};
use crate::cover::{Cost, Cover};

/// Beyond this many landmarks, the other engines are needed anyway.
const MOST_LANDMARKS: Cost = 12;

/// A lower bound on the number of `usable` vertices that meet the rows together with `fixed`, and
/// a set of that size if one was found.
pub fn attempt(
    rows: &BitRows,
    (fixed, usable): (&[u32], &[bool]),
    redundancy: u32,
    symmetries: Option<Symmetries>,
    control: &Control,
) -> Result<(Cost, Option<Vec<u32>>)> {
    let depth = MOST_LANDMARKS as usize;
    let Some(matrix) = Matrix::of_bits(rows, (fixed, usable), redundancy, depth) else {
        return Ok((0, None));
    };
    let effort = 40 * rows.entries as Work;
    let mut search = Search::on(matrix);
    search.restart(0);
    let mut symmetries = symmetries.filter(|_| control.uses(Technique::Symmetry));
    while search.spent < effort && search.budget <= MOST_LANDMARKS {
        let due = symmetries.as_ref().and_then(Symmetries::work).unwrap_or(effort).min(effort);
        if let Some(symmetries) = symmetries.take_if(|_| search.spent >= due) {
            let vertices = (0..usable.len() as u32).collect();
            let role = |v: u32| Cost::from(usable[v as usize]) + 2 * Cost::from(fixed.contains(&v));
            let costs = (0..usable.len() as u32).map(role).collect();
            let everything = Cover { vertices, costs, ..Cover::default() };
            search.use_symmetry(symmetries.of(&everything, control)?);
            continue;
        }
        match search.run(due - search.spent, control)? {
            Verdict::Found(set) => return Ok((search.budget, Some(set))),
            Verdict::Refuted => search.restart(search.budget + 1),
            Verdict::Paused => {}
        }
    }
    Ok((search.budget, None))
}
