//! The symmetries of a part, taken from the automorphisms of the graph.
//!
//! Vertices are coloured by their role: landmarks already, candidates of the part by cost,
//! candidates of other parts, and the rest. An automorphism that keeps colours maps resolving
//! sets to resolving sets, and candidates of the part to candidates of the part.

use std::cell::RefCell;

use canonaut::structs::{CanonautManager, DenseGraph};

use super::Permutation;
use crate::control::{Control, Halt, Result, Work};
use crate::cover::{Cover, Replacement};
use crate::graph::{Graph, NONE};
use crate::lists::flags;

/// The library keeps an adjacency matrix.
const MOST_VERTICES: usize = 4096;

/// Up to this order the library is always quick enough not to need interrupting.
const QUICK_VERTICES: usize = 128;

const LANDMARK: u32 = 0;
const ELSEWHERE: u32 = 1;
const UNUSED: u32 = 2;

/// What the reductions did to a graph's vertices. They must have seen every row, or else have
/// left all candidates in one part.
pub struct Symmetries<'a> {
    pub graph: &'a Graph,
    pub landmarks: Vec<u32>,
    pub candidates: Vec<u32>,
    pub replaced: &'a [Replacement],
}

impl Symmetries<'_> {
    /// Roughly what [`Self::of`] costs, or `None` if it is out of reach.
    pub fn work(&self) -> Option<Work> {
        let n = self.graph.order();
        (n <= MOST_VERTICES).then_some((20_000 + n * n * (4 + n / 16)) as Work)
    }

    pub fn of(&self, part: &Cover, control: &Control) -> Result<Vec<Permutation>> {
        let n = self.graph.order();
        // Of two alike candidates only one is left, such as one of two antipodes in a hypercube.
        // The other stands in for it, or the arbitrary choice would hide the symmetry.
        let mut stands_for = vec![NONE; n];
        part.vertices.iter().zip(0..).for_each(|(&v, c)| stands_for[v as usize] = c);
        for replacement in self.replaced.iter().rev().filter(|replacement| replacement.alike) {
            stands_for[replacement.vertex as usize] = stands_for[replacement.by as usize];
        }
        let mut prices = part.costs.clone();
        prices.sort_unstable();
        let mut colours = vec![UNUSED; n];
        self.landmarks.iter().for_each(|&v| colours[v as usize] = LANDMARK);
        self.candidates.iter().for_each(|&v| colours[v as usize] = ELSEWHERE);
        for (colour, &c) in colours.iter_mut().zip(&stands_for).filter(|(_, c)| **c != NONE) {
            *colour =
                UNUSED + 1 + prices.partition_point(|&price| price < part.costs[c as usize]) as u32;
        }

        let automorphisms = generators(self.graph, &colours, control)?;
        let checked = automorphisms.iter().filter(|g| is_automorphism(self.graph, &colours, g));
        let on_part = |g: &Permutation| -> Permutation {
            part.vertices.iter().map(|&v| stands_for[g[v as usize] as usize]).collect()
        };
        Ok(checked.map(on_part).filter(|g| is_permutation(g) && !g.is_sorted()).collect())
    }
}

fn generators(graph: &Graph, colours: &[u32], control: &Control) -> Result<Vec<Permutation>> {
    // The library's callback takes no context.
    thread_local!(static FOUND: RefCell<Vec<Permutation>> = const { RefCell::new(Vec::new()) });

    let n = graph.order();
    let mut dense = DenseGraph::new(n);
    for u in graph.vertices() {
        let later = graph.neighbours(u).iter().filter(|&&v| v > u);
        later.for_each(|&v| dense.add_edge(u as usize, v as usize));
    }
    dense.set_colors(colours.to_vec());
    let compute = move || {
        let collect = |_, images: &mut [u32], _: &mut [u32], _, _, _| {
            FOUND.with_borrow_mut(|found| found.push(images.to_vec()));
        };
        // Unless it is asked for a canonical form too, version 1.0 stops at the first generator.
        let manager = CanonautManager::new(n).with_canonization();
        manager.with_automorphism_callback(collect).canonize_graph(&dense);
        let mut found = FOUND.take();
        found.iter_mut().for_each(|images| images.truncate(n));
        found
    };
    if n <= QUICK_VERTICES {
        return Ok(compute());
    }
    // It cannot be interrupted either. If it gets no thread, the search does without symmetry.
    match control.run_aside(compute) {
        Err(Halt::OutOfMemory) => Ok(Vec::new()),
        found => found,
    }
}

/// A proof rests on each generator, so none is taken on trust.
fn is_automorphism(graph: &Graph, colours: &[u32], images: &[u32]) -> bool {
    let mut beside = vec![NONE; graph.order()];
    let mut keeps = |u: u32| {
        let image = images[u as usize];
        graph.neighbours(image).iter().for_each(|&v| beside[v as usize] = u);
        colours[u as usize] == colours[image as usize]
            && graph.neighbours(u).iter().all(|&v| beside[images[v as usize] as usize] == u)
    };
    images.len() == graph.order() && is_permutation(images) && graph.vertices().all(&mut keeps)
}

fn is_permutation(images: &[u32]) -> bool {
    let n = images.len();
    images.iter().all(|&image| (image as usize) < n) && !flags(n, images).contains(&false)
}
