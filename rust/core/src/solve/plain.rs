//! The plain problem, hops in an undirected graph, on a whole graph or on one EBC.

use metricdim_hitting::bits::word_ones;
use metricdim_hitting::{Control, Cost, Solver, Technique, Terms};

use crate::rows::{PlainRows, twins};
use crate::solve::tiny::{MOST_VERTICES, Tiny};
use crate::{Graph, GraphTechnique};

/// A solver that keeps one optimal solution, but not all.
pub fn solver(
    graph: Graph,
    mut terms: Terms,
    start: &[u32],
    lower: Cost,
    control: &Control,
) -> Solver {
    if wants_twins(&graph, &terms, control) {
        terms.taken = twins::all_but_the_dearest(&twins::classes(&graph, &terms.free), &terms);
    }
    let rows = PlainRows::new(graph, terms.allowed.clone());
    Solver::new(Box::new(rows), terms, start, lower)
}

/// Where degrees are low, twins come a few at a time. If landmarks keep the rows few as well, the
/// reductions find them for less.
pub fn wants_twins(graph: &Graph, terms: &Terms, control: &Control) -> bool {
    let can_wait =
        terms.free.len() >= 8 && graph.vertices().all(|v| (1..=8).contains(&graph.degree(v)));
    control.uses(GraphTechnique::Twins) && !(can_wait && control.uses(Technique::Patience))
}

/// A metric basis of a graph that is small and easy, without the tree.
pub fn tiny_basis(graph: &Graph) -> Option<Vec<u32>> {
    if graph.order() > MOST_VERTICES {
        return None;
    }
    let word = |v| graph.neighbours(v).iter().fold(0, |word, w| word | 1 << w);
    let adjacency: Vec<u64> = graph.vertices().map(word).collect();
    Tiny::default().solve(&adjacency, 0, u64::MAX).map(|set| word_ones(set).collect())
}
