//! Which pairs matter.

/// A vertex `[v, v]` or an edge `[u, v]`.
pub type Item = [u32; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairs {
    Vertices,
    Edges,
    VerticesAndEdges,
    /// The two ends of each edge.
    Neighbours,
}

impl Pairs {
    pub fn items(self, order: usize, edges: &[Item]) -> Vec<Item> {
        let vertices = (0..order as u32).map(|v| [v, v]);
        match self {
            Self::Vertices | Self::Neighbours => vertices.collect(),
            Self::Edges => edges.to_vec(),
            Self::VerticesAndEdges => vertices.chain(edges.iter().copied()).collect(),
        }
    }
}

/// An edge is as far as its nearer end.
#[inline]
pub fn reading_of<D: Ord + Copy>([u, v]: Item, distances: &[D]) -> D {
    distances[u as usize].min(distances[v as usize])
}
