//! Graphs, and ways to find their distances that know nothing of what is asked.

pub mod automorphisms;
pub mod ball;
pub mod blocks;
mod columns;
pub mod elimination;
mod graph;
mod network;
pub mod sketch;
mod space;
mod spread;
mod surroundings;

pub use columns::Columns;
pub use graph::Graph;
pub use network::{Arcs, Distance};
pub use space::Space;
pub use spread::Spread;
pub use surroundings::{Span, Surroundings};
