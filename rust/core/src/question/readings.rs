//! What a landmark reads: hops or lengths, with or without direction, or a given table.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;
use std::ops::{Add, Sub};

use metricdim_hitting::{Lists, NONE};

use crate::Graph;
use crate::distances::graph::hop_distances;

/// An exact distance. Lengths are scaled to integers before they get here.
pub trait Distance:
    Copy + Ord + Hash + Default + Send + Sync + Add<Output = Self> + Sub<Output = Self> + 'static
{
    /// Unreachable. It is small enough that the sum of two does not overflow.
    const INFINITE: Self;

    fn of_hops(hops: u32) -> Self;
}

impl Distance for i32 {
    const INFINITE: Self = Self::MAX / 2;

    fn of_hops(hops: u32) -> Self {
        hops.min(Self::INFINITE as u32) as Self
    }
}

impl Distance for i128 {
    const INFINITE: Self = Self::MAX / 2;

    fn of_hops(hops: u32) -> Self {
        if hops == NONE { Self::INFINITE } else { hops.into() }
    }
}

/// The arcs out of each vertex, with their lengths unless all are 1.
struct Arcs<D> {
    heads: Lists,
    lengths: Option<Vec<Vec<D>>>,
}

enum Source<D> {
    /// `backward` is `None` if the graph is undirected.
    Network { forward: Arcs<D>, backward: Option<Arcs<D>> },
    /// Row by row, from landmark to vertex.
    Matrix(Vec<D>),
}

pub struct Readings<D> {
    order: usize,
    source: Source<D>,
    /// Larger distances, and unreachable too, count as this.
    cap: D,
    /// The distinct edges, without loops. Undirected ones have their smaller end first.
    pub edges: Vec<[u32; 2]>,
}

impl<D: Distance> Readings<D> {
    pub fn network(
        order: usize,
        edges: &[[u32; 2]],
        lengths: Option<&[D]>,
        directed: bool,
    ) -> Self {
        let arcs = |forward: bool, backward: bool| {
            let both = edges.iter().zip(0u32..).filter(|([u, v], _)| u != v).flat_map(
                move |(&[u, v], e)| {
                    forward.then_some((u, v, e)).into_iter().chain(backward.then_some((v, u, e)))
                },
            );
            let lengths = lengths.map(|lengths| {
                let ids = Lists::grouped(order, both.clone().map(|(u, _, e)| (u, e)));
                ids.iter().map(|ids| ids.iter().map(|&e| lengths[e as usize]).collect()).collect()
            });
            Arcs { heads: Lists::grouped(order, both.map(|(u, v, _)| (u, v))), lengths }
        };
        let source = Source::Network {
            forward: arcs(true, !directed),
            backward: directed.then(|| arcs(false, true)),
        };
        let oriented = |&[u, v]: &[u32; 2]| if directed || u < v { [u, v] } else { [v, u] };
        let mut edges: Vec<[u32; 2]> = edges.iter().filter(|[u, v]| u != v).map(oriented).collect();
        edges.sort_unstable();
        edges.dedup();
        Self { order, source, cap: D::INFINITE, edges }
    }

    pub fn matrix(order: usize, entries: Vec<D>) -> Self {
        Self { order, source: Source::Matrix(entries), cap: D::INFINITE, edges: Vec::new() }
    }

    pub fn truncated(self, cap: Option<D>) -> Self {
        Self { cap: cap.map_or(self.cap, |cap| cap.min(self.cap)), ..self }
    }

    pub fn order(&self) -> usize {
        self.order
    }

    /// Roughly what [`Self::from`] or [`Self::to`] costs.
    pub fn work(&self) -> usize {
        match &self.source {
            Source::Network { forward: Arcs { heads, lengths }, .. } => {
                (self.order + heads.entries()) * if lengths.is_some() { 20 } else { 3 }
            }
            Source::Matrix(_) => 4 * self.order,
        }
    }

    pub fn is_undirected_network(&self) -> bool {
        matches!(self.source, Source::Network { backward: None, .. })
    }

    /// The graph, if its shape alone decides the distances.
    pub fn plain_graph(&self) -> Option<Graph> {
        let plain = matches!(
            self.source,
            Source::Network { forward: Arcs { lengths: None, .. }, backward: None }
        );
        plain.then(|| Graph::from_simple_edges(self.order, &self.edges))
    }

    /// The heads of the arcs out of `v`, with their lengths. A matrix has none.
    pub fn arcs(&self, v: u32) -> impl Iterator<Item = (u32, D)> {
        let arcs = match &self.source {
            Source::Network { forward, .. } => Some(forward),
            Source::Matrix(_) => None,
        };
        arcs.into_iter().flat_map(move |arcs| arcs.out_of(v))
    }

    /// The distance from `landmark` to each vertex.
    pub fn from(&self, landmark: u32) -> Vec<D> {
        self.capped(match &self.source {
            Source::Network { forward, .. } => forward.distances(landmark),
            Source::Matrix(entries) => {
                entries[landmark as usize * self.order..][..self.order].to_vec()
            }
        })
    }

    /// The distance from each landmark to `vertex`.
    pub fn to(&self, vertex: u32) -> Vec<D> {
        self.capped(match &self.source {
            Source::Network { forward, backward } => {
                backward.as_ref().unwrap_or(forward).distances(vertex)
            }
            Source::Matrix(entries) => {
                entries[vertex as usize..].iter().step_by(self.order).copied().collect()
            }
        })
    }

    /// A pair whose distance from the first to the second is infinite, if there is one.
    pub fn unreachable_pair(&self) -> Option<(u32, u32)> {
        let first =
            |distances: Vec<D>| distances.iter().position(|&d| d == D::INFINITE).map(|v| v as u32);
        let sources =
            if matches!(self.source, Source::Matrix(_)) { self.order } else { self.order.min(1) };
        (0..sources as u32).find_map(|u| {
            first(self.from(u)).map(|v| (u, v)).or_else(|| first(self.to(u)).map(|v| (v, u)))
        })
    }

    fn capped(&self, mut distances: Vec<D>) -> Vec<D> {
        distances.iter_mut().for_each(|distance| *distance = self.cap.min(*distance));
        distances
    }
}

impl<D: Distance> Arcs<D> {
    fn out_of(&self, v: u32) -> impl Iterator<Item = (u32, D)> {
        let lengths = self.lengths.as_ref().map(|lengths| &lengths[v as usize]);
        let length = move |i: usize| lengths.map_or(D::of_hops(1), |lengths| lengths[i]);
        self.heads[v].iter().enumerate().map(move |(i, &head)| (head, length(i)))
    }

    fn distances(&self, source: u32) -> Vec<D> {
        if self.lengths.is_none() {
            return hop_distances(&self.heads, source).into_iter().map(D::of_hops).collect();
        }
        let mut distances = vec![D::INFINITE; self.heads.len()];
        distances[source as usize] = D::default();
        let mut queue = BinaryHeap::from([(Reverse(D::default()), source)]);
        while let Some((Reverse(distance), u)) = queue.pop() {
            if distance > distances[u as usize] {
                continue;
            }
            for (v, length) in self.out_of(u) {
                if distance + length < distances[v as usize] {
                    distances[v as usize] = distance + length;
                    queue.push((Reverse(distance + length), v));
                }
            }
        }
        distances
    }
}
