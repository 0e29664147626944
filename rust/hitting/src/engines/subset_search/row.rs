//! A row as the subset search holds it.

use crate::bits::Bits;

/// How many more candidates a row needs. [`One`] takes no space and no time.
pub trait Need: Copy + Send + Sync + 'static {
    const ALWAYS_ONE: bool;

    fn new(need: u32) -> Self;

    fn get(self) -> u32;
}

#[derive(Clone, Copy)]
pub struct One;

impl Need for One {
    const ALWAYS_ONE: bool = true;

    fn new(_: u32) -> Self {
        One
    }

    fn get(self) -> u32 {
        1
    }
}

impl Need for u32 {
    const ALWAYS_ONE: bool = false;

    fn new(need: u32) -> Self {
        need
    }

    fn get(self) -> u32 {
        self
    }
}

#[derive(Clone, Copy)]
pub struct Row<const W: usize, N> {
    pub bits: Bits<W>,
    pub need: N,
}

impl<const W: usize, N: Need> Row<W, N> {
    /// What the row still needs once `c` is chosen.
    #[inline(always)]
    pub fn need_after(&self, c: u32) -> u32 {
        self.need.get() - u32::from(self.bits.has(c))
    }
}

/// Copies the rows that still need something after `c`, until about `most` are kept. Returns how
/// many it read and how many it kept.
#[inline(always)]
pub fn filter<const W: usize, N: Need>(
    rows: &[Row<W, N>],
    c: u32,
    into: &mut [Row<W, N>],
    most: usize,
) -> (usize, usize) {
    let mut kept = 0;
    for (read, row) in rows.iter().enumerate() {
        if kept >= most {
            return (read, kept);
        }
        let need = row.need_after(c);
        // Copying a short row anyway is cheaper than a branch.
        if W <= 4 || need > 0 {
            into[kept] = Row { bits: row.bits, need: N::new(need) };
        }
        kept += usize::from(need > 0);
    }
    (rows.len(), kept)
}
