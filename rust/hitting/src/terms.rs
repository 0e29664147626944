//! Who may be in a solution, and at what price.

use crate::Cost;

#[derive(Clone)]
pub struct Terms {
    /// Elements that every set holds. They cost nothing, and are not reported.
    pub free: Vec<u32>,
    /// Elements that some optimal solution is known to hold.
    pub taken: Vec<u32>,
    pub allowed: Vec<bool>,
    pub costs: Vec<Cost>,
    /// How many members each row needs.
    pub redundancy: u32,
}

impl Terms {
    /// Any of so many elements, at a price of 1.
    pub fn unit(elements: usize) -> Self {
        let (allowed, costs) = (vec![true; elements], vec![1; elements]);
        Self { free: Vec::new(), taken: Vec::new(), allowed, costs, redundancy: 1 }
    }

    pub fn cost_of(&self, set: &[u32]) -> Cost {
        set.iter().map(|&v| self.costs[v as usize]).sum()
    }
}
