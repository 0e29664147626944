//! The variants: which pairs must be told apart, and what counts as doing so.

use crate::metric::{Distance, Metric};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// Vertices differ in their distance from some landmark.
    Metric,
    /// Edges do; an edge is as far as its nearer end.
    Edge,
    /// Vertices and edges do.
    Mixed,
    /// Adjacent vertices do.
    Local,
    /// Of any two vertices, one lies on a shortest path from some landmark to the other.
    Strong,
    /// The distances of two vertices do not differ by the same amount from every landmark.
    Doubly,
    /// Vertices differ in their multisets of distances.
    Multiset,
}

/// A vertex `[v, v]` or an edge `[u, v]`.
pub type Item = [u32; 2];

/// A resolving-set problem, apart from prices and constraints.
pub struct Problem<D> {
    pub metric: Metric<D>,
    pub variant: Variant,
    /// The set must still work after losing one fewer landmarks than this.
    pub redundancy: u32,
}

impl<D: Distance> Problem<D> {
    /// The things to tell apart.
    pub fn items(&self) -> Vec<Item> {
        let vertices = (0..self.metric.order() as u32).map(|v| [v, v]);
        let edges = self.metric.edges.iter().copied();
        match self.variant {
            Variant::Edge => edges.collect(),
            Variant::Mixed => vertices.chain(edges).collect(),
            _ => vertices.collect(),
        }
    }

    /// The distance of each item from `landmark`.
    pub fn codes_from(&self, landmark: u32) -> Vec<D> {
        let distances = self.metric.from(landmark);
        self.items().into_iter().map(|item| distance_of(item, &distances)).collect()
    }
}

/// An item's distance from a landmark, given those of the vertices.
#[inline]
pub fn distance_of<D: Distance>([u, v]: Item, distances: &[D]) -> D {
    distances[u as usize].min(distances[v as usize])
}
