//! Graphs, and ways to find their distances that know nothing of what is asked.

pub mod automorphisms;
pub mod ball;
pub mod graph;
pub mod sketch;

pub use graph::Graph;
