//! A cover as bitsets, in a form that can travel to another machine.

use serde::{Deserialize, Serialize};

use crate::bits::{BitRows, count, insert, words_of};
use crate::cover::{Cost, Cover};
use crate::lists::{Lists, flagged};
use crate::{Permutation, ensure_memory};

/// The widths, in words, that the search is compiled for.
const WIDTHS: [usize; 7] = [1, 2, 4, 8, 16, 32, 128];

/// Bounds depth times width, and with it the stack that the recursion takes.
const MOST_STACK_WORDS: usize = 3072;
const MOST_DEPTH: usize = 200;

/// Bounds the rows that a walk holds, if no level had fewer than the first.
const MOST_WORDS: usize = 1 << 27;

#[derive(Serialize, Deserialize)]
pub struct Matrix {
    pub width: usize,
    /// The rows, narrowest first, of `width` words each.
    pub words: Vec<u64>,
    pub needs: Vec<u32>,
    pub costs: Vec<Cost>,
    pub generators: Vec<Permutation>,
    /// Whether these are all the rows that there will be.
    pub sealed: bool,
}

impl Matrix {
    fn empty(costs: Vec<Cost>, rows: usize, depth: usize) -> Option<Self> {
        let width = WIDTHS.into_iter().find(|width| 64 * width >= costs.len())?;
        if depth > MOST_DEPTH
            || depth * width > MOST_STACK_WORDS
            || (depth + 4) * width * rows > MOST_WORDS
        {
            return None;
        }
        ensure_memory(16 * (depth + 4) * width * rows).ok()?;
        Some(Self {
            width,
            words: Vec::new(),
            needs: Vec::new(),
            costs,
            generators: Vec::new(),
            sealed: false,
        })
    }

    /// For solutions of up to cost `most`.
    pub fn new(cover: &Cover, most: Cost) -> Option<Self> {
        // The walk goes deepest by taking the cheapest candidates.
        let mut costs = cover.costs.clone();
        costs.sort_unstable();
        let affordable =
            costs.iter().scan(most, |left, &cost| left.checked_sub(cost).map(|rest| *left = rest));
        let mut matrix = Self::empty(cover.costs.clone(), cover.rows.len(), affordable.count())?;
        let order = cover.rows.by_length();
        matrix.needs = order.iter().map(|&r| cover.needs[r as usize]).collect();
        matrix.words = vec![0; matrix.width * order.len()];
        for (words, r) in matrix.words.chunks_exact_mut(matrix.width).zip(order) {
            cover.rows[r].iter().for_each(|&c| insert(words, c));
        }
        Some(matrix)
    }

    /// Every element is a candidate at cost 1, but only the `usable` ones are in any row.
    pub fn of_bits(
        rows: &BitRows,
        (fixed, usable): (&[u32], &[bool]),
        redundancy: u32,
        depth: usize,
    ) -> Option<Self> {
        let n = usable.len();
        let mut matrix = Self::empty(vec![1; n], rows.iter().len(), depth)?;
        let (fixed, usable) = (words_of(n, fixed.iter().copied()), words_of(n, flagged(usable)));
        let sizes: Vec<u32> = rows.iter().map(count).collect();
        for &r in Lists::grouped(n + 1, sizes.iter().copied().zip(0..)).iter().flatten() {
            let row = &rows.words[r as usize * rows.width..][..rows.width];
            let hits: u32 =
                row.iter().zip(&fixed).map(|(row, fixed)| (row & fixed).count_ones()).sum();
            if hits < redundancy {
                matrix.needs.push(redundancy - hits);
                matrix.words.extend(row.iter().zip(&usable).map(|(row, usable)| row & usable));
                matrix.words.resize(matrix.needs.len() * matrix.width, 0);
            }
        }
        Some(matrix)
    }

    pub fn size(&self) -> usize {
        self.words.len()
    }
}
