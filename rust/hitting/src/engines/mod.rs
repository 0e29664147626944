//! Solves a cover: the engines, and their race.

pub mod capped;
pub mod independent_set;
pub mod local_search;
mod maxsat;
mod part;
mod race;
pub mod relaxation;
mod remainder;
mod schedule;
pub mod subset_search;

pub use part::Part;
pub use subset_search::run_job;
