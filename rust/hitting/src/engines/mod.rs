//! Solves a cover: local search, MaxSAT, and their race with the subset search.

pub mod capped;
mod local_search;
mod maxsat;
mod part;
mod sat;
mod totalizer;

pub use part::Part;
