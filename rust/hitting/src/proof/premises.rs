//! Gathers rows that are enough for the bound. Any true rows give a true one.
//!
//! The solver is run again, and the rows that it asks for are noted. They are few and narrow, so
//! they fall into small parts. A problem that stays hard gets all its rows instead: those prune
//! best, and only they are sure to have its symmetries.

use std::sync::{Arc, Mutex, MutexGuard};

use crate::{Control, Lists, Meter, Result, Resumable, RowSource, Solver, Technique, Terms, Work};

/// The solver gets this long, and a share for each element, before all rows are asked for.
const LAZY: Work = 100_000_000;
const LAZY_PER_ELEMENT: Work = 200_000;

const LISTING: Work = 10_000_000_000;

/// Tells the checker of a proof why a row is true. It means nothing here.
pub type Name = [[u32; 2]; 2];

#[derive(Default)]
pub struct NamedRows {
    pub rows: Lists,
    pub names: Vec<Name>,
}

impl NamedRows {
    pub fn push(&mut self, name: Name, row: impl IntoIterator<Item = u32>) {
        self.rows.push(row);
        self.names.push(name);
    }

    pub fn iter(&self) -> impl Iterator<Item = (Name, impl Iterator<Item = u32>)> {
        self.names.iter().zip(self.rows.iter()).map(|(&name, row)| (name, row.iter().copied()))
    }

    pub(super) fn select(&self, rows: &[u32], usable: &[bool]) -> Self {
        let mut kept = Self::default();
        for &r in rows {
            let members = self.rows[r].iter().copied().filter(|&v| usable[v as usize]);
            kept.push(self.names[r as usize], members);
        }
        kept
    }
}

/// A source that can name its rows.
pub trait Premises: RowSource {
    /// As [`RowSource::missed`].
    fn some(&mut self, set: &[u32], entries: usize, meter: &mut Meter) -> Result<NamedRows>;

    /// As [`RowSource::all`].
    fn every(&mut self, set: &[u32], effort: Work, meter: &mut Meter) -> Result<Option<NamedRows>>;
}

struct Notes {
    source: Box<dyn Premises>,
    seen: NamedRows,
}

#[derive(Clone)]
struct Noting(Arc<Mutex<Notes>>);

impl Noting {
    fn notes(&self) -> MutexGuard<'_, Notes> {
        self.0.lock().expect("a panic ends the proof")
    }
}

impl RowSource for Noting {
    fn missed(&mut self, set: &[u32], entries: usize, meter: &mut Meter) -> Result<Lists> {
        let mut notes = self.notes();
        let found = notes.source.some(set, entries, meter)?;
        found.iter().for_each(|(name, row)| notes.seen.push(name, row));
        Ok(found.rows)
    }
}

/// The rows may be used even if it was stopped.
pub fn gather(
    source: Box<dyn Premises>,
    terms: &Terms,
    best: &[u32],
    control: &Control,
) -> (Box<dyn Premises>, NamedRows, Result<()>) {
    let noting = Noting(Arc::new(Mutex::new(Notes { source, seen: NamedRows::default() })));
    let outcome = fill(&noting, terms, best, control);
    let notes = Arc::into_inner(noting.0).and_then(|notes| notes.into_inner().ok());
    let Notes { source, seen } = notes.expect("the solver is gone");
    (source, seen, outcome)
}

fn fill(noting: &Noting, terms: &Terms, best: &[u32], control: &Control) -> Result<()> {
    let mut solver = Solver::new(Box::new(noting.clone()), terms.clone(), best, 0);
    if control.uses(Technique::Patience) {
        solver.advance(LAZY + LAZY_PER_ELEMENT * terms.costs.len() as Work, control)?;
    }
    if !solver.bounds().is_settled() && control.uses(Technique::AllRows) {
        let mut notes = noting.notes();
        if let Some(all) = notes.source.every(&terms.free, LISTING, &mut Meter::new(control))? {
            notes.seen = all;
            return Ok(());
        }
    }
    solver.advance(Work::MAX, control)
}
