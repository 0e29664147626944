//! The metric dimension of a graph: the fewest landmarks whose distances tell all vertices apart.
//!
//! [`tree`] splits a graph into extended biconnected components and solves those; the recurrence
//! that joins their answers is the caller's. A [`Question`] is solved on the whole graph instead.
//! Either way, pairs become rows, rows become a hitting-set problem, and [`verify`] checks the
//! result without any of that.

mod ball;
mod bases;
mod bits;
mod control;
mod cover;
mod engines;
mod graph;
mod lists;
mod metric;
mod multiset;
mod plain;
mod resumable;
mod rows;
mod search;
mod sketch;
mod solver;
#[cfg(test)]
mod tests;
pub mod tiny;
pub mod tree;
mod variant;
pub mod verify;
mod whole;

pub use control::{Cluster, Control, Halt, Result, Technique, Ticket, Work, ensure_memory};
pub use cover::Cost;
pub use graph::Graph;
pub use lists::Lists;
pub use metric::{Distance, Metric};
pub use plain::tiny_basis;
pub use resumable::{Bounds, Resumable, Terms};
pub use search::run_job;
pub use variant::{Item, Problem, Variant};
pub use whole::{AllBases, Question};
