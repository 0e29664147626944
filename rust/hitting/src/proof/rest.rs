//! What is left of a problem at some point of a proof.

use rustc_hash::FxHashMap;

use super::log::Id;
use crate::cover::{Cost, Cover};
use crate::lists::{flagged, flags};
use crate::{Lists, Terms};

#[derive(Clone, Default)]
pub struct Rest {
    pub cover: Cover,
    /// The constraint that each row is left of.
    pub ids: Vec<Id>,
    /// The last weight of each row, as a start for the next bound.
    pub weights: Vec<f32>,
}

impl Rest {
    /// The rows are known by their positions, until the formula is settled.
    pub fn new(rows: &Lists, terms: &Terms) -> Self {
        let cover = Cover {
            elements: (0..terms.costs.len() as u32).collect(),
            costs: terms.costs.clone(),
            rows: rows.clone(),
            needs: vec![terms.redundancy; rows.len()],
        };
        let (ids, weights) = ((0..rows.len() as Id).collect(), vec![0.0; rows.len()]);
        let barred: Vec<bool> = terms.allowed.iter().map(|allowed| !allowed).collect();
        Self { cover, ids, weights }.restricted(&terms.free, &flagged(&barred), &[])
    }

    pub fn cost_of_marked(&self, is_marked: &[bool]) -> Cost {
        let prices = self.cover.elements.iter().zip(&self.cover.costs);
        prices.filter(|&(&v, _)| is_marked[v as usize]).map(|(_, cost)| cost).sum()
    }

    /// Adds a row, given by its elements.
    pub fn push(&mut self, id: Id, row: &[u32], need: u32) {
        let Cover { rows, needs, elements, .. } = &mut self.cover;
        rows.push(row.iter().map(|v| elements.partition_point(|other| other < v) as u32));
        needs.push(need);
        self.ids.push(id);
        self.weights.push(0.0);
    }

    /// As [`Cover::restricted`].
    pub fn restricted(&self, taken: &[u32], dropped: &[u32], implied: &[u32]) -> Self {
        let Cover { rows, needs, .. } = &self.cover;
        let is_implied = flags(rows.len(), implied);
        let is_taken = flags(self.cover.candidates(), taken);
        let hits = |row: &[u32]| match taken {
            [] => 0,
            [c] => usize::from(row.binary_search(c).is_ok()),
            _ => row.iter().filter(|&&c| is_taken[c as usize]).count(),
        };
        let is_gone = |r: usize| is_implied[r] || hits(&rows[r as u32]) >= needs[r] as usize;
        let (gone, kept): (Vec<u32>, Vec<u32>) =
            (0..rows.len() as u32).partition(|&r| is_gone(r as usize));
        Self {
            cover: self.cover.restricted(taken, dropped, &gone),
            ids: kept.iter().map(|&r| self.ids[r as usize]).collect(),
            weights: kept.iter().map(|&r| self.weights[r as usize]).collect(),
        }
    }

    /// As [`Cover::split`].
    pub fn split(self) -> Vec<Self> {
        let Self { cover, ids, weights } = self;
        let firsts: Vec<u32> =
            cover.rows.iter().map(|row| cover.elements[row[0] as usize]).collect();
        let mut parts: Vec<Self> =
            cover.split().into_iter().map(|cover| Self { cover, ..Self::default() }).collect();
        let mut part_of = FxHashMap::default();
        for (i, part) in parts.iter().enumerate() {
            part_of.extend(part.cover.elements.iter().map(|&v| (v, i)));
        }
        for ((first, id), weight) in firsts.iter().zip(ids).zip(weights) {
            let part = &mut parts[part_of[first]];
            part.ids.push(id);
            part.weights.push(weight);
        }
        parts
    }
}
