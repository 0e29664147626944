//! Proves a lower bound in a form that VeriPB can check, in a pass of its own.
//!
//! It gathers [`premises`], rows that are enough for the bound. It shrinks them by [`reductions`]
//! into [`parts`], and a [`search`] of each shows that no cheaper set meets it. All steps go to
//! the [`log`]. None needs to be trusted: a wrong one makes VeriPB fail.

mod cuts;
mod endgame;
mod log;
mod orbits;
mod parts;
mod premises;
mod reductions;
mod rest;
mod search;
mod thinning;
mod weights;

use std::fs::File;
use std::io;
use std::time::Instant;

use crate::cover::{Cost, Replacement};
use crate::lists::{flagged, flags};
use crate::symmetry::Symmetries;
use crate::{Control, Halt, Meter, Terms};
use log::{Id, Log};
use parts::Part;
pub use premises::{Name, NamedRows, Premises};
use reductions::Reductions;
use rest::Rest;

/// What a proof rests on, and what it shows.
pub struct Proven {
    /// The formula must hold a unit constraint for each free element and then these rows, with
    /// `x1` for element 0. Its objective is the cost of all elements that are free or allowed.
    pub premises: NamedRows,
    /// In the cost of whole sets, free elements included.
    pub lower: Cost,
    /// Why the proof ended early, if it did.
    pub halt: Option<Halt>,
}

/// Writes to `file` a proof that `best`, a solution with the free elements, is optimal. If it is
/// stopped, it concludes with the lower bound that it has reached.
pub fn prove(
    source: Box<dyn Premises>,
    terms: &Terms,
    best: &[u32],
    file: File,
    control: &Control,
) -> io::Result<Proven> {
    let meter = &mut Meter::new(control);
    let (source, gathered, gathering) =
        premises::gather(source, terms, best, &for_half_the_time(control));
    let mut rest = Rest::new(&gathered.rows, terms);
    let mut reductions = Reductions::new(flags(terms.costs.len(), best));
    let reducing = reductions.shrink(&mut rest, meter).and_then(|()| {
        let brief = for_half_the_time(control);
        let needless = thinning::needless(&rest, &reductions.best, &mut Meter::new(&brief));
        rest = rest.restricted(&[], &[], &needless.unwrap_or_default());
        reductions.shrink(&mut rest, meter)
    });

    let needed = reductions.rows_needed(&rest, gathered.rows.len());
    let mut usable = terms.allowed.clone();
    terms.free.iter().for_each(|&v| usable[v as usize] = true);
    let premises = gathered.select(&needed, &usable);
    let id_of = |row| (terms.free.len() + 1 + needed.partition_point(|&r| Id::from(r) < row)) as Id;
    rest.ids.iter_mut().for_each(|row| *row = id_of(*row));

    let mut log = Log::new(file, terms.free.len() + needed.len());
    let mut units: Vec<(Id, u32)> = (1..).zip(terms.free.iter().copied()).collect();
    units.extend(reductions.write(&premises.rows, &mut log));
    let mut summands: Vec<_> = units.iter().map(|&(id, v)| (id, terms.costs[v as usize])).collect();
    let mut lower: Cost = summands.iter().map(|&(_, cost)| cost).sum();

    let replaced: Vec<Replacement> = reductions.replacements().collect();
    let symmetries = Symmetries {
        source: source.as_ref(),
        elements: terms.costs.len(),
        chosen: units.iter().map(|&(_, v)| v).collect(),
        candidates: rest.cover.elements.clone(),
        replaced: &replaced,
    };
    let mut parts: Vec<Part> =
        rest.split().into_iter().map(|rest| Part::new(rest, &reductions.best)).collect();
    parts.sort_by_key(|part| part.rest.cover.rows.entries());
    let searching = parts::raise_all(&mut parts, &symmetries, &mut log, meter);
    for part in &parts {
        summands.extend(part.bound.map(|id| (id, 1)));
        lower += part.lower;
    }

    let is_chosen = flags(usable.len(), best);
    let assignment = flagged(&usable).into_iter().map(|v| (v, is_chosen[v as usize]));
    log.conclude(&summands, (lower, terms.cost_of(best)), assignment)?;
    Ok(Proven { premises, lower, halt: searching.and(reducing).and(gathering).err() })
}

/// For a step that prepares the search, and must leave it time.
fn for_half_the_time(control: &Control) -> Control {
    let (mut brief, now) = (control.clone(), Instant::now());
    brief.deadline = control.deadline.map(|end| now + end.saturating_duration_since(now) / 2);
    brief
}
