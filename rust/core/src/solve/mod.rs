//! Problems that are solved on the whole graph: every variant, and the plain problem under
//! constraints or prices.

use std::sync::Arc;

use num_bigint::BigUint;

use crate::bases::Bases;
use crate::control::{Control, Meter, Result, Work};
use crate::graph::Graph;
use crate::lists::{flagged, flags};
use crate::metric::Distance;
use crate::multiset::Multiset;
use crate::plain;
use crate::resumable::{Bounds, Resumable, Terms};
use crate::rows::{Hops, Pairs, Rows};
use crate::solver::Solver;
use crate::tree::Decomposition;
use crate::variant::{Item, Problem, Variant};
use crate::verify;

/// A question about resolving sets. In `terms`, the free landmarks are the required ones; they
/// are neither reported nor charged for.
pub trait Question: Send + Sync {
    fn solver(&self, terms: Terms, start: &[u32], control: &Control) -> Result<Box<dyn Resumable>>;

    /// `None` if no set exists.
    fn bases(&self, terms: Terms, control: &Control) -> Result<Option<AllBases>>;

    /// Two things that the distinct `landmarks` do not tell apart, if there are any.
    fn unresolved(&self, landmarks: &[u32], control: &Control) -> Result<Option<(Item, Item)>>;
}

/// The plain problem.
impl Question for Graph {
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
        let unchosen = unchosen(&terms);
        add_virtual_landmarks(self, &mut terms, control)?;
        AllBases::of_rows(
            Box::new(Hops::new(self.clone(), terms.allowed.clone())),
            terms,
            &unchosen,
            control,
        )
    }

    fn unresolved(&self, landmarks: &[u32], control: &Control) -> Result<Option<(Item, Item)>> {
        Ok(verify::unresolved_pair(self, landmarks, control)?.map(|(u, v)| ([u, u], [v, v])))
    }
}

impl<D: Distance> Question for Arc<Problem<D>> {
    fn solver(&self, terms: Terms, start: &[u32], control: &Control) -> Result<Box<dyn Resumable>> {
        Ok(match self.variant {
            Variant::Multiset => Box::new(Multiset::new(&self.metric, &terms, start, control)?),
            _ => Box::new(Solver::new(pairs(self, &terms, control)?, terms, start, 0)),
        })
    }

    fn bases(&self, terms: Terms, control: &Control) -> Result<Option<AllBases>> {
        if self.variant != Variant::Multiset {
            let unchosen = unchosen(&terms);
            return AllBases::of_rows(pairs(self, &terms, control)?, terms, &unchosen, control);
        }
        let mut search = Multiset::new(&self.metric, &terms, &[], control)?;
        search.advance(Work::MAX, control)?;
        let optimum = search.bounds().upper();
        search.restart(optimum);
        Ok((optimum != Bounds::INFEASIBLE).then(|| AllBases(Stream::Multiset(Box::new(search)))))
    }

    fn unresolved(&self, landmarks: &[u32], control: &Control) -> Result<Option<(Item, Item)>> {
        verify::unresolved_items(self, landmarks, control)
    }
}

/// Adds the amalgamation vertices to the free landmarks, which changes no set's verdict.
///
/// A set that resolves the graph with their help has real landmarks on two sides of each, and
/// those two tell apart every pair that the vertex between them does. This holds whatever is
/// required, allowed or priced.
fn add_virtual_landmarks(graph: &Graph, terms: &mut Terms, control: &Control) -> Result<()> {
    let mut is_free = Decomposition::new(graph, control)?.is_amalgamation;
    terms.free.iter().for_each(|&v| is_free[v as usize] = true);
    terms.free = flagged(&is_free);
    Ok(())
}

fn pairs<D: Distance>(
    problem: &Arc<Problem<D>>,
    terms: &Terms,
    control: &Control,
) -> Result<Box<dyn Rows>> {
    let mut usable = terms.allowed.clone();
    terms.free.iter().for_each(|&v| usable[v as usize] = true);
    Ok(Box::new(Pairs::new(problem.clone(), &usable, &mut Meter::new(control))?))
}

/// The vertices that are not up for choice.
fn unchosen(terms: &Terms) -> Vec<u32> {
    let required = flags(terms.allowed.len(), &terms.free);
    (0..required.len()).filter(|&v| required[v] || !terms.allowed[v]).map(|v| v as u32).collect()
}

/// Every set of least cost, each once.
pub struct AllBases(Stream);

enum Stream {
    Cover(Bases),
    Multiset(Box<Multiset>),
}

impl AllBases {
    fn of_rows(
        rows: Box<dyn Rows>,
        terms: Terms,
        unchosen: &[u32],
        control: &Control,
    ) -> Result<Option<Self>> {
        let bases = Solver::new(rows, terms, &[], 0).bases(unchosen, &mut Meter::new(control))?;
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
