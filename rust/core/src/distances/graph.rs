//! A simple undirected graph on the vertices `0..n`.

use metricdim_hitting::{Lists, NONE};

#[derive(Clone, Debug)]
pub struct Graph {
    adjacency: Lists,
    has_hubs: bool,
}

impl Graph {
    /// Loops and repeated edges are dropped, since they change no hop distance.
    pub fn new(n: usize, edges: &[[u32; 2]]) -> Self {
        let given = Self::from_simple_edges(n, edges).adjacency;
        let mut seen_from = vec![NONE; n];
        let mut simple = true;
        for (neighbours, u) in given.iter().zip(0..) {
            // A loop lists its vertex twice, so it counts as a repeat.
            neighbours
                .iter()
                .for_each(|&v| simple &= std::mem::replace(&mut seen_from[v as usize], u) != u);
        }
        if simple {
            return Self::of(given);
        }
        seen_from.fill(NONE);
        let mut adjacency = Lists::with_capacity(n, given.entries());
        for (neighbours, u) in given.iter().zip(0..) {
            seen_from[u as usize] = u;
            let is_new = |v: &u32| std::mem::replace(&mut seen_from[*v as usize], u) != u;
            adjacency.push(neighbours.iter().copied().filter(is_new));
        }
        Self::of(adjacency)
    }

    /// For edges known to hold no loop or repeat.
    pub(crate) fn from_simple_edges(n: usize, edges: &[[u32; 2]]) -> Self {
        let ends = edges.as_flattened();
        Self::of(Lists::grouped(n, (0..ends.len()).map(|i| (ends[i], ends[i ^ 1]))))
    }

    fn of(adjacency: Lists) -> Self {
        let has_hubs = adjacency.iter().any(|neighbours| neighbours.len() > 24);
        Self { adjacency, has_hubs }
    }

    pub fn order(&self) -> usize {
        self.adjacency.len()
    }

    /// Vertices plus edge ends: the steps that one breadth-first search takes.
    pub fn volume(&self) -> usize {
        self.order() + self.adjacency.entries()
    }

    pub fn vertices(&self) -> std::ops::Range<u32> {
        0..self.order() as u32
    }

    #[inline]
    pub fn neighbours(&self, v: u32) -> &[u32] {
        &self.adjacency[v]
    }

    #[inline]
    pub fn degree(&self, v: u32) -> usize {
        self.adjacency[v].len()
    }

    /// Calls `visit(tag, w)` for each neighbour `w` of each `(vertex, tag)`, and counts the calls.
    #[inline(always)]
    pub(crate) fn for_each_neighbour(
        &self,
        vertices: impl Iterator<Item = (u32, u32)>,
        visit: impl FnMut(u32, u32),
    ) -> usize {
        self.adjacency.for_each_in(vertices, visit)
    }

    /// The edges at `vertices` if hubs make those many, else 0.
    pub(crate) fn hub_volume(&self, vertices: &[u32]) -> usize {
        let degrees = vertices.iter().map(|&v| self.degree(v));
        let volume = if self.has_hubs { degrees.sum() } else { 0 };
        if volume >= 64.max(4 * vertices.len()) { volume } else { 0 }
    }

    /// A vertex of each connected component, unless there is an odd cycle.
    pub fn roots_if_bipartite(&self) -> Option<Vec<u32>> {
        let (mut sides, mut waiting, mut roots) =
            (vec![NONE; self.order()], Vec::new(), Vec::new());
        for root in self.vertices() {
            if sides[root as usize] == NONE {
                sides[root as usize] = 0;
                waiting.push(root);
                roots.push(root);
            }
            while let Some(u) = waiting.pop() {
                let other = 1 - sides[u as usize];
                for &v in self.neighbours(u) {
                    match std::mem::replace(&mut sides[v as usize], other) {
                        NONE => waiting.push(v),
                        side if side != other => return None,
                        _ => {}
                    }
                }
            }
        }
        Some(roots)
    }

    /// Hop distances from `source`, with [`NONE`] where it does not reach.
    pub fn distances(&self, source: u32) -> Vec<u32> {
        hop_distances(&self.adjacency, source)
    }
}

/// Breadth-first search along `arcs`.
pub(crate) fn hop_distances(arcs: &Lists, source: u32) -> Vec<u32> {
    let mut distance = vec![NONE; arcs.len()];
    let mut queue = vec![source; arcs.len() + 1];
    distance[source as usize] = 0;
    let (mut level, mut hops) = (0..1, 0);
    while !level.is_empty() {
        let (seen, next) = queue.split_at_mut(level.end);
        let mut found = 0;
        hops += 1;
        // Whether a vertex is new cannot be predicted, so nothing branches on it.
        arcs.for_each_in(seen[level.start..].iter().map(|&u| (u, 0)), |_, v| {
            let known = distance[v as usize];
            distance[v as usize] = known.min(hops);
            next[found] = v;
            found += usize::from(known == NONE);
        });
        level = level.end..level.end + found;
    }
    distance
}
