//! What a landmark reads: hops, lengths or the entries of a table, up to a cap.

use std::sync::Arc;

use super::Item;
use crate::distances::{Distance, Graph, Space};

#[derive(Clone)]
pub struct Readings<D> {
    pub space: Arc<Space<D>>,
    /// Larger distances, and unreachable too, read as this.
    pub cap: D,
}

impl<D: Distance> Readings<D> {
    pub fn new(space: Space<D>, cap: Option<D>) -> Self {
        Self { space: Arc::new(space), cap: cap.unwrap_or(D::INFINITE) }
    }

    /// What a landmark reads of an item, given its distances. An edge is as far as its nearer end.
    #[inline]
    pub fn of(&self, [u, v]: Item, distances: &[D]) -> D {
        distances[u as usize].min(distances[v as usize]).min(self.cap)
    }

    pub fn is_capped(&self) -> bool {
        self.cap < D::INFINITE
    }

    /// The graph, if its shape alone decides the readings.
    pub fn hop_graph(&self) -> Option<Graph> {
        self.space.undirected().filter(|arcs| arcs.are_hops()).and_then(|_| self.space.graph())
    }

    /// A possible landmark and a vertex of which it reads "unreachable", if there are any.
    pub fn unreachable_pair(&self) -> Option<(u32, u32)> {
        if self.is_capped() { None } else { self.space.unreachable_pair() }
    }
}
