//! Counting in clauses.

use super::sat::{Literal, Sat};

/// Counts true literals in unary, and is built only as high as it has been asked.
pub struct Totalizer {
    inputs: usize,
    /// `outputs[j]` is implied when more than `j` inputs hold.
    outputs: Vec<Literal>,
    halves: Option<Box<[Totalizer; 2]>>,
}

impl Totalizer {
    pub fn new(literals: &[Literal]) -> Self {
        let inputs = literals.len();
        if inputs <= 1 {
            return Self { inputs, outputs: literals.to_vec(), halves: None };
        }
        let (left, right) = literals.split_at(inputs / 2);
        Self {
            inputs,
            outputs: Vec::new(),
            halves: Some(Box::new([Self::new(left), Self::new(right)])),
        }
    }

    /// A literal that is implied when more than `count` inputs hold, if so many exist.
    pub fn more_than(&mut self, count: usize, sat: &mut Sat) -> Option<Literal> {
        self.grow(count + 1, sat);
        self.outputs.get(count).copied()
    }

    fn grow(&mut self, height: usize, sat: &mut Sat) {
        let Some([left, right]) = self.halves.as_deref_mut() else { return };
        if self.outputs.len() >= height.min(self.inputs) {
            return;
        }
        left.grow(height, sat);
        right.grow(height, sat);
        for sum in self.outputs.len() + 1..=height.min(self.inputs) {
            let output = sat.fresh();
            self.outputs.push(output);
            for i in sum.saturating_sub(right.inputs)..=sum.min(left.inputs) {
                let fewer =
                    |half: &Self, count: usize| count.checked_sub(1).map(|j| -half.outputs[j]);
                sat.add(
                    [fewer(left, i), fewer(right, sum - i), Some(output)].into_iter().flatten(),
                );
            }
        }
    }
}
