//! The rows found so far, kept so that a row which contains one of them is soon recognised.

use metricdim_hitting::{Lists, NONE};

pub struct Known {
    pub rows: Lists,
    /// The row that each vertex stands for. A search looks at it on reaching that vertex.
    pub row_at: Vec<u32>,
}

impl Known {
    pub fn new(order: usize) -> Self {
        Self { rows: Lists::default(), row_at: vec![NONE; order] }
    }

    pub fn add(&mut self, row: &[u32]) {
        if let Some(&v) = row.iter().find(|&&v| self.row_at[v as usize] == NONE) {
            self.row_at[v as usize] = self.rows.len() as u32;
        }
        self.rows.push(row.iter().copied());
    }

    /// Whether a known row is seen to lie within the set that `members` lists and `has` tests.
    pub fn has_one_within(
        &self,
        members: impl Iterator<Item = u32>,
        has: impl Fn(u32) -> bool,
    ) -> bool {
        let mut rows = members.map(|v| self.row_at[v as usize]).filter(|&r| r != NONE);
        rows.any(|r| self.rows[r].iter().all(|&v| has(v)))
    }
}
