//! Problems that are solved on the whole graph: every variant, and the plain problem under
//! constraints or prices.

mod multiset;
pub(crate) mod plain;
pub mod tiny;

use std::sync::Arc;

use metricdim_hitting::lists::flagged;
use metricdim_hitting::{
    Bounds, Control, Meter, Optima, Result, Resumable, RowSource, Solver, Terms, Work,
};
use num_bigint::BigUint;

use crate::question::{Distance, Item, Question, Separation};
use crate::rows::{GeneralRows, PlainRows};
use crate::tree::Decomposition;
use crate::{Graph, check};
use multiset::Multiset;

pub use plain::tiny_basis;

/// A question about resolving sets. In `terms`, the free landmarks are the required ones; they
/// are neither reported nor charged for.
pub trait Solvable: Send + Sync {
    fn solver(&self, terms: Terms, start: &[u32], control: &Control) -> Result<Box<dyn Resumable>>;

    /// `None` if no set exists.
    fn bases(&self, terms: Terms, control: &Control) -> Result<Option<AllBases>>;

    /// Two things that the distinct `landmarks` do not tell apart, if there are any.
    fn unresolved(&self, landmarks: &[u32], control: &Control) -> Result<Option<(Item, Item)>>;
}

/// The plain question.
impl Solvable for Graph {
    fn solver(
        &self,
        mut terms: Terms,
        start: &[u32],
        control: &Control,
    ) -> Result<Box<dyn Resumable>> {
        add_virtual_landmarks(self, &mut terms, control)?;
        Ok(Box::new(plain::solver(self.clone(), terms, start, 0, control)))
    }

    fn bases(&self, mut terms: Terms, control: &Control) -> Result<Option<AllBases>> {
        let virtuals = add_virtual_landmarks(self, &mut terms, control)?;
        AllBases::of_rows(
            Box::new(PlainRows::new(self.clone(), terms.allowed.clone())),
            terms,
            &virtuals,
            control,
        )
    }

    fn unresolved(&self, landmarks: &[u32], control: &Control) -> Result<Option<(Item, Item)>> {
        Ok(check::unresolved_pair(self, landmarks, control)?.map(|(u, v)| ([u, u], [v, v])))
    }
}

impl<D: Distance> Solvable for Arc<Question<D>> {
    fn solver(&self, terms: Terms, start: &[u32], control: &Control) -> Result<Box<dyn Resumable>> {
        Ok(match self.variant.separation {
            Separation::Multisets => {
                Box::new(Multiset::new(&self.readings, &terms, start, control)?)
            }
            _ => Box::new(Solver::new(pairs(self, &terms, control)?, terms, start, 0)),
        })
    }

    fn bases(&self, terms: Terms, control: &Control) -> Result<Option<AllBases>> {
        if self.variant.separation != Separation::Multisets {
            return AllBases::of_rows(pairs(self, &terms, control)?, terms, &[], control);
        }
        let mut search = Multiset::new(&self.readings, &terms, &[], control)?;
        search.advance(Work::MAX, control)?;
        let optimum = search.bounds().upper();
        search.restart(optimum);
        Ok((optimum != Bounds::INFEASIBLE).then(|| AllBases(Stream::Multiset(Box::new(search)))))
    }

    fn unresolved(&self, landmarks: &[u32], control: &Control) -> Result<Option<(Item, Item)>> {
        check::unresolved_items(self, landmarks, control)
    }
}

/// Adds the amalgamation vertices to the free landmarks, which changes no set's verdict.
///
/// A set that resolves the graph with their help has real landmarks on two sides of each, and
/// those two tell apart every pair that the vertex between them does. This holds whatever is
/// required, allowed or priced.
fn add_virtual_landmarks(graph: &Graph, terms: &mut Terms, control: &Control) -> Result<Vec<u32>> {
    let mut is_virtual = Decomposition::new(graph, control)?.is_amalgamation;
    terms.free.iter().for_each(|&v| is_virtual[v as usize] = false);
    let virtuals = flagged(&is_virtual);
    terms.free.extend(&virtuals);
    terms.free.sort_unstable();
    Ok(virtuals)
}

fn pairs<D: Distance>(
    question: &Arc<Question<D>>,
    terms: &Terms,
    control: &Control,
) -> Result<Box<dyn RowSource>> {
    let mut usable = terms.allowed.clone();
    terms.free.iter().for_each(|&v| usable[v as usize] = true);
    Ok(Box::new(GeneralRows::new(question.clone(), &usable, &mut Meter::new(control))?))
}

/// Every set of least cost, each once.
pub struct AllBases(Stream);

enum Stream {
    Cover(Optima),
    Multiset(Box<Multiset>),
}

impl AllBases {
    fn of_rows(
        rows: Box<dyn RowSource>,
        terms: Terms,
        virtuals: &[u32],
        control: &Control,
    ) -> Result<Option<Self>> {
        let bases = Solver::new(rows, terms, &[], 0).optima(virtuals, &mut Meter::new(control))?;
        Ok(bases.map(|bases| Self(Stream::Cover(bases))))
    }

    pub fn next_set(&mut self, control: &Control) -> Result<Option<Vec<u32>>> {
        match &mut self.0 {
            Stream::Cover(bases) => bases.next_set(control),
            Stream::Multiset(search) => search.next_set(control),
        }
    }

    /// The number of sets, for a stream that has not been read from.
    pub fn count(&mut self, control: &Control) -> Result<BigUint> {
        if let Stream::Cover(bases) = &self.0 {
            return bases.count(control);
        }
        let mut count = BigUint::ZERO;
        while self.next_set(control)?.is_some() {
            count += 1u8;
        }
        Ok(count)
    }
}
