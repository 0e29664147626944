//! Bitsets: of a width fixed at compile time for the subset search, and as plain words.

use std::array::from_fn;
use std::iter::successors;
use std::ops::{BitAnd, BitOr, BitXor, Index, Sub};

#[derive(Clone, Copy)]
pub struct Bits<const W: usize>(pub [u64; W]);

impl<const W: usize> Bits<W> {
    pub const EMPTY: Self = Self([0; W]);

    #[inline]
    pub fn from_words(words: &[u64]) -> Self {
        Self(from_fn(|i| words.get(i).copied().unwrap_or(0)))
    }

    #[inline(always)]
    pub fn has(&self, bit: u32) -> bool {
        self.0[bit as usize / 64 % W] >> (bit % 64) & 1 != 0
    }

    #[inline(always)]
    pub fn remove(&mut self, bit: u32) {
        self.0[bit as usize / 64 % W] &= !(1 << (bit % 64));
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    pub fn count(&self) -> u32 {
        count(&self.0)
    }

    /// Intersects with `other` unless `skip` is set, without a branch.
    #[inline(always)]
    pub fn intersect_unless(&mut self, skip: bool, other: &Self) {
        let keep = u64::from(skip).wrapping_neg();
        for i in 0..W {
            self.0[i] &= other.0[i] | keep;
        }
    }

    #[inline(always)]
    pub fn ones(&self) -> impl Iterator<Item = u32> + '_ {
        ones(&self.0)
    }
}

macro_rules! word_by_word {
    ($operator:ident, $method:ident, $combine:expr) => {
        impl<const W: usize> $operator for Bits<W> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for i in 0..W {
                    self.0[i] = $combine(self.0[i], other.0[i]);
                }
                self
            }
        }
    };
}

word_by_word!(BitAnd, bitand, |a: u64, b: u64| a & b);
word_by_word!(BitOr, bitor, |a: u64, b: u64| a | b);
word_by_word!(BitXor, bitxor, |a: u64, b: u64| a ^ b);
word_by_word!(Sub, sub, |a: u64, b: u64| a & !b);

#[inline(always)]
pub fn word_ones(word: u64) -> impl Iterator<Item = u32> + Clone {
    let nonzero = |word: u64| (word != 0).then_some(word);
    successors(nonzero(word), move |word| nonzero(word & (word - 1))).map(u64::trailing_zeros)
}

#[inline(always)]
pub fn ones(words: &[u64]) -> impl Iterator<Item = u32> + '_ {
    let (mut base, mut word, mut rest) = (0u32.wrapping_sub(64), 0u64, words.iter());
    std::iter::from_fn(move || {
        while word == 0 {
            word = *rest.next()?;
            base = base.wrapping_add(64);
        }
        let bit = word.trailing_zeros();
        word &= word - 1;
        Some(base + bit)
    })
}

#[inline(always)]
pub fn count(words: &[u64]) -> u32 {
    words.iter().map(|word| word.count_ones()).sum()
}

#[inline(always)]
pub fn has(words: &[u64], bit: u32) -> bool {
    words[bit as usize / 64] >> (bit % 64) & 1 != 0
}

#[inline(always)]
pub fn insert(words: &mut [u64], bit: u32) {
    words[bit as usize / 64] |= 1 << (bit % 64);
}

#[inline(always)]
pub fn remove(words: &mut [u64], bit: u32) {
    words[bit as usize / 64] &= !(1 << (bit % 64));
}

/// The set of `members` among `len` values.
pub fn words_of(len: usize, members: impl IntoIterator<Item = u32>) -> Vec<u64> {
    let mut words = vec![0; len.div_ceil(64)];
    members.into_iter().for_each(|member| insert(&mut words, member));
    words
}

/// Bitsets of `width` words each, one after another.
#[derive(Clone)]
pub struct BitRows {
    pub width: usize,
    pub words: Vec<u64>,
    /// The number of ones in all of them.
    pub entries: usize,
}

impl BitRows {
    pub fn len(&self) -> usize {
        self.words.len() / self.width
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u64]> + Clone {
        self.words.chunks_exact(self.width)
    }

    /// The given rows, in the given order.
    #[inline(always)]
    pub fn select(&self, rows: &[u32]) -> Self {
        let mut words = Vec::with_capacity(rows.len() * self.width);
        rows.iter().for_each(|&r| words.extend_from_slice(&self[r]));
        let entries = words.iter().map(|word| word.count_ones() as usize).sum();
        Self { width: self.width, words, entries }
    }

    /// For each of the first `columns` bits, the rows that have it.
    pub fn transposed(&self, columns: usize) -> Self {
        let width = self.len().div_ceil(64).max(1);
        let mut words = vec![0; columns * width];
        for (i, rows) in self.words.chunks(64 * self.width).enumerate() {
            for (j, out) in words.chunks_mut(64 * width).enumerate() {
                let mut square = [0; 64];
                square.iter_mut().zip(rows.chunks(self.width)).for_each(|(to, row)| *to = row[j]);
                transpose(&mut square);
                out.chunks_mut(width).zip(square).for_each(|(column, word)| column[i] = word);
            }
        }
        Self { width, words, entries: self.entries }
    }
}

impl Index<u32> for BitRows {
    type Output = [u64];

    #[inline(always)]
    fn index(&self, row: u32) -> &[u64] {
        &self.words[row as usize * self.width..][..self.width]
    }
}

/// Transposes 64 by 64 bits, by swapping ever smaller blocks across the diagonal.
fn transpose(square: &mut [u64; 64]) {
    #[inline(always)]
    fn swap<const SIZE: usize>(square: &mut [u64; 64]) {
        let mask = u64::MAX / ((1 << SIZE) + 1);
        for block in square.chunks_exact_mut(2 * SIZE) {
            let (upper, lower) = block.split_at_mut(SIZE);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let differing = (*upper >> SIZE ^ *lower) & mask;
                (*upper, *lower) = (*upper ^ differing << SIZE, *lower ^ differing);
            }
        }
    }
    for swap in [swap::<32>, swap::<16>, swap::<8>, swap::<4>, swap::<2>, swap::<1>] {
        swap(square);
    }
}
