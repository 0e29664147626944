//! Rows where most landmarks read the same of most items, as when their range is short.
//!
//! An item's *sight* holds the landmarks that read something unusual of it. Two items whose sights
//! are disjoint are told apart by just those two sights. All those rows say one thing, that at most
//! one item is unseen, and only items whose sights overlap need a row of their own.

use std::hash::{Hash, Hasher};

use metricdim_hitting::lists::{NONE, flags};
use metricdim_hitting::{Lists, Meter, Outline, Result, ensure_memory};
use rustc_hash::FxHasher;

use crate::distances::{Distance, Spread};
use crate::question::{Item, Readings};

/// An outline holds all rows if they have no more entries than this, and so many for each entry
/// of the sights. Otherwise it holds the narrowest, with the last number for each.
const COMPLETE_ENTRIES: usize = 500_000;
const COMPLETE_PER_ENTRY: usize = 32;
const PARTIAL_PER_ENTRY: usize = 4;

/// The steps that an outline may spend on finding overlaps.
const MOST_OVERLAPS: usize = 30_000_000;

/// Fewer items have their pairs listed in no time, and can then use symmetry.
pub const LEAST_GROUP: usize = 24;

/// Sights are short if they hold no more than one vertex in so many.
pub const SHORT: usize = 16;

pub struct Sights<D> {
    order: usize,
    /// For each item, in increasing order.
    pub landmarks: Lists,
    /// What they read, entry by entry.
    readings: Vec<D>,
}

/// Two items, and how many landmarks tell them apart.
pub type Overlap = (u32, [u32; 2]);

impl<D: Distance> Sights<D> {
    pub fn new(order: usize) -> Self {
        Self { order, landmarks: Lists::default(), readings: Vec::new() }
    }

    /// Adds an item, given its landmarks in increasing order with what they read.
    pub fn push(&mut self, sight: &[(u32, D)]) {
        self.landmarks.push(sight.iter().map(|&(w, _)| w));
        self.readings.extend(sight.iter().map(|&(_, reading)| reading));
    }

    /// The sights of the landmarks that are nearer than the cap, or `None` once their mean size is
    /// well above `most`. `read` is given an item's vertex, a landmark and their distance.
    pub fn within_cap(
        (readings, items): (&Readings<D>, &[Item]),
        most: usize,
        read: impl Fn(u32, u32, D) -> D,
        meter: &mut Meter,
    ) -> Result<Option<Self>> {
        let (space, cap) = (&readings.space, readings.cap);
        let (mut sights, mut spread) = (Self::new(space.order()), Spread::default());
        let mut sight = Vec::new();
        for (&item, count) in items.iter().zip(1..) {
            sight.clear();
            if let Some([_, inward]) = space.arcs() {
                spread.start(inward, item);
                while spread.horizon < cap {
                    meter.spend(spread.step(inward))?;
                }
                sight.extend(spread.settled.iter().filter_map(|&w| Some((w, spread.distance(w)?))));
                sight.sort_unstable();
            } else {
                sight.extend((0..).zip(space.to(item[0])).filter(|&(_, distance)| distance < cap));
                meter.spend(space.work())?;
            }
            sight.iter_mut().for_each(|(w, distance)| *distance = read(item[0], *w, *distance));
            if sights.readings.len() + sight.len() > sights.readings.capacity() {
                ensure_memory(4 * (8 + size_of::<D>()) * sights.readings.len())?;
            }
            sights.push(&sight);
            if sights.readings.len() > most.saturating_mul(items.len().min(2 * count + 16)) {
                return Ok(None);
            }
        }
        Ok(Some(sights))
    }

    pub fn of(&self, item: u32) -> impl Iterator<Item = (u32, D)> + Clone {
        let readings = &self.readings[self.landmarks.places(item)];
        self.landmarks[item].iter().copied().zip(readings.iter().copied())
    }

    /// The landmarks that tell two items apart, in increasing order.
    pub fn row(&self, [a, b]: [u32; 2]) -> impl Iterator<Item = u32> {
        let (mut first, mut second) = (self.of(a).peekable(), self.of(b).peekable());
        std::iter::from_fn(move || {
            loop {
                let w = first.peek().into_iter().chain(second.peek()).map(|&(w, _)| w).min()?;
                if first.next_if(|&(x, _)| x == w) != second.next_if(|&(x, _)| x == w) {
                    return Some(w);
                }
            }
        })
    }

    /// An outline of the rows that `set` hits less than `need` times. If `may_be_unseen`, one item
    /// may have no landmark in its sight.
    pub fn outline(
        &self,
        (set, need): (&[u32], usize),
        may_be_unseen: bool,
        meter: &mut Meter,
    ) -> Result<Outline> {
        let (entries, is_member) = (self.landmarks.entries(), flags(self.order, set));
        let most = meter.control.threshold(COMPLETE_ENTRIES + COMPLETE_PER_ENTRY * entries);
        let steps = meter.control.threshold(MOST_OVERLAPS);
        let (mut overlaps, are_all) = self.overlaps((&is_member, need), steps, meter)?;
        let is_complete = are_all && width_of(&overlaps) <= most;
        if !is_complete {
            overlaps.sort_unstable();
            overlaps.truncate(narrowest(&overlaps, most.min(PARTIAL_PER_ENTRY * entries)));
        }
        let mut rows = Lists::default();
        let mut unseen = Lists::default();
        if may_be_unseen {
            self.add_missed_sights((&is_member, 1), &mut unseen);
        } else {
            self.add_missed_sights((&is_member, need), &mut rows);
        }
        self.add_missed_rows(&overlaps, (&is_member, need), &mut rows, meter)?;
        // Beside an unseen item, the others need more than the one landmark that a group asks for.
        let is_complete = is_complete && (need == 1 || !may_be_unseen);
        Ok(Outline { rows, groups: Vec::from_iter(may_be_unseen.then_some(unseen)), is_complete })
    }

    pub fn add_missed_sights(&self, (is_member, need): (&[bool], usize), rows: &mut Lists) {
        let hits = |sight: &[u32]| sight.iter().filter(|&&w| is_member[w as usize]).count();
        let missed = self.landmarks.iter().filter(|sight| hits(sight) < need);
        missed.for_each(|sight| rows.push(sight.iter().copied()));
    }

    pub fn add_missed_rows(
        &self,
        overlaps: &[Overlap],
        (is_member, need): (&[bool], usize),
        rows: &mut Lists,
        meter: &mut Meter,
    ) -> Result<()> {
        ensure_memory(16 * width_of(overlaps))?;
        for &(width, pair) in overlaps {
            rows.push(self.row(pair));
            let hits = rows[rows.len() as u32 - 1].iter().filter(|&&w| is_member[w as usize]);
            if hits.count() >= need {
                rows.truncate(rows.len() - 1);
            }
            meter.spend(20 + 8 * width as usize)?;
        }
        Ok(())
    }

    /// The pairs that some landmark reads alike within its range, and that the members may not tell
    /// apart `need` times. Other rows contain both sights. Says whether it has found all: it leaves
    /// out the landmarks that see most, to stay within so many `steps`.
    pub fn overlaps(
        &self,
        (is_member, need): (&[bool], usize),
        steps: usize,
        meter: &mut Meter,
    ) -> Result<(Vec<Overlap>, bool)> {
        let items = self.landmarks.len() as u32;
        let entries = (0..items).flat_map(|a| self.of(a).map(move |(w, reading)| (w, reading, a)));
        ensure_memory(64 * self.landmarks.entries())?;
        let mut seen_by: Vec<Vec<(u32, D)>> = vec![Vec::new(); self.order];
        entries.for_each(|(w, reading, a)| seen_by[w as usize].push((a, reading)));
        let busiest = busiest_affordable(&seen_by, steps);
        let keys: Vec<u64> =
            (0..items).map(|a| self.key(a, |w| need == 1 && is_member[w as usize])).collect();

        // For each earlier item: the last that met it, the landmarks shared, and those that tie.
        let mut met = vec![(NONE, 0, 0); items as usize];
        let (mut overlaps, mut partners) = (Vec::new(), Vec::new());
        for a in 0..items {
            for (w, reading) in self.of(a).filter(|&(w, _)| seen_by[w as usize].len() <= busiest) {
                let earlier = seen_by[w as usize].iter().take_while(|&&(b, _)| b < a);
                for &(b, other) in earlier.filter(|&&(b, _)| keys[b as usize] == keys[a as usize]) {
                    let met = &mut met[b as usize];
                    if met.0 != a {
                        *met = (a, 0, 0);
                        partners.push(b);
                    }
                    (met.1, met.2) = (met.1 + 1, met.2 + u32::from(reading == other));
                }
                meter.spend(4 + seen_by[w as usize].len())?;
            }
            if overlaps.len() + partners.len() > overlaps.capacity() {
                ensure_memory(48 * overlaps.len())?;
            }
            for b in partners.drain(..).filter(|&b| need > 1 || met[b as usize].2 > 0) {
                let (_, shared, ties) = met[b as usize];
                let sizes = (self.landmarks[a].len() + self.landmarks[b].len()) as u32;
                overlaps.push((sizes - shared - ties, [b, a]));
            }
        }
        Ok((overlaps, seen_by.iter().all(|seen| seen.len() <= busiest)))
    }

    /// A hash of what the `counted` landmarks read of an item.
    fn key(&self, item: u32, counted: impl Fn(u32) -> bool) -> u64 {
        let mut hasher = FxHasher::default();
        self.of(item)
            .filter(|&(w, _)| counted(w))
            .for_each(|(w, reading)| (w + 1, reading).hash(&mut hasher));
        hasher.finish()
    }
}

pub fn width_of(overlaps: &[Overlap]) -> usize {
    overlaps.iter().map(|&(width, _)| width as usize).sum()
}

/// How many of the sorted `overlaps` it takes to reach `entries`.
pub fn narrowest(overlaps: &[Overlap], entries: usize) -> usize {
    let mut total = 0;
    let is_wanted = |&&(width, _): &&Overlap| {
        let before = total;
        total += width as usize;
        before < entries
    };
    overlaps.iter().take_while(is_wanted).count()
}

/// The most items that a landmark may see, if going through the pairs of each is to take `steps`.
fn busiest_affordable<T>(seen_by: &[Vec<T>], steps: usize) -> usize {
    let mut sizes: Vec<usize> = seen_by.iter().map(Vec::len).collect();
    sizes.sort_unstable();
    let mut total = 0;
    let too_dear = sizes.into_iter().find(|size| {
        total += size * size / 2;
        total > steps
    });
    too_dear.map_or(usize::MAX, |size| size - 1)
}
