//! The least of many keys, of which a few change at a time.

use crate::NONE;

pub type Key = u128;

/// A key that never wins.
pub const ABSENT: Key = Key::MAX;

/// A tree with a key in each leaf, and in each inner node the least below it.
pub struct Tournament {
    nodes: Vec<Key>,
}

impl Tournament {
    pub fn new(players: usize) -> Self {
        Self { nodes: vec![ABSENT; 2 * players.max(1)] }
    }

    /// Players rank by `merit`, and then by `age`.
    #[inline]
    pub fn key(merit: u64, age: u32, player: u32) -> Key {
        Key::from(merit) << 64 | Key::from(age) << 32 | Key::from(player)
    }

    /// Returns the number of nodes that changed.
    #[inline]
    pub fn set(&mut self, player: u32, mut key: Key) -> usize {
        let (mut node, mut changed) = (self.nodes.len() / 2 + player as usize, 0);
        while node > 0 && self.nodes[node] != key {
            self.nodes[node] = key;
            key = key.min(self.nodes[node ^ 1]);
            (node, changed) = (node / 2, changed + 1);
        }
        changed
    }

    pub fn winner(&self) -> Option<u32> {
        Some(self.nodes[1] as u32).filter(|&player| player != NONE)
    }
}
