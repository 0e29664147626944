//! A search that goes only as far as it is asked, and touches only what it visits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Arcs, Distance};

/// The work of settling one vertex, or of following one arc.
const STEP: usize = 8;

/// Its tables are made when it is first started.
#[derive(Default)]
pub struct Spread<D> {
    /// The best known distance of each vertex, and whether that is final.
    labels: Vec<(D, bool)>,
    queue: BinaryHeap<(Reverse<D>, u32)>,
    /// In order of distance.
    pub settled: Vec<u32>,
}

impl<D: Distance> Spread<D> {
    pub fn start(&mut self, arcs: &Arcs<D>, sources: [u32; 2]) {
        self.labels.resize(arcs.order(), (D::INFINITE, false));
        for v in self.settled.drain(..).chain(self.queue.drain().map(|(_, v)| v)) {
            self.labels[v as usize] = (D::INFINITE, false);
        }
        sources.into_iter().for_each(|v| self.reach(v, D::ZERO));
    }

    #[inline]
    pub fn distance(&self, v: u32) -> Option<D> {
        let (distance, is_settled) = self.labels[v as usize];
        is_settled.then_some(distance)
    }

    /// No vertex that is not yet settled is nearer than this.
    #[inline]
    pub fn horizon(&self) -> D {
        self.queue.peek().map_or(D::INFINITE, |(Reverse(distance), _)| *distance)
    }

    /// Takes the next step outwards, and returns the work done.
    #[inline]
    pub fn step(&mut self, arcs: &Arcs<D>) -> usize {
        let Some((Reverse(distance), u)) = self.queue.pop() else { return 1 };
        if std::mem::replace(&mut self.labels[u as usize].1, true) {
            return STEP;
        }
        self.settled.push(u);
        arcs.out_of(u).for_each(|(v, length)| self.reach(v, distance + length));
        STEP * (1 + arcs.heads(u).len())
    }

    #[inline]
    fn reach(&mut self, v: u32, distance: D) {
        if distance < self.labels[v as usize].0 {
            self.labels[v as usize].0 = distance;
            self.queue.push((Reverse(distance), v));
        }
    }
}
