//! Rows of every variant, over any readings.

use std::hash::{BuildHasher, Hasher};
use std::sync::Arc;

use metricdim_hitting::bits::{count, ones, words_of};
use metricdim_hitting::lists::flagged;
use metricdim_hitting::{
    Control, Listing, Lists, Meter, Permutation, Result, RowSource, Work, ensure_memory,
};
use multiversion::multiversion;
use rustc_hash::FxBuildHasher;

use super::classes::Classes;
use super::counting;
use super::sieve::Sieve;
use crate::Graph;
use crate::distances::automorphisms;
use crate::question::{Distance, Pairs, Question, Separation, reading_of};
use columns::Cache;

mod columns;

pub struct GeneralRows<D> {
    question: Arc<Question<D>>,
    cache: Cache<D>,
    /// The only pairs that matter, where the variant names them.
    listed: Option<Vec<(u32, u32)>>,
    graph: Option<Graph>,
    allowed: Vec<u64>,
    row: Vec<u64>,
}

impl<D: Distance> GeneralRows<D> {
    /// `allowed` marks the vertices that are landmarks or may become so.
    pub fn new(question: Arc<Question<D>>, allowed: &[bool], meter: &mut Meter) -> Result<Self> {
        let n = question.readings.order();
        let mut pairs = Self {
            listed: None,
            graph: question.readings.plain_graph(),
            allowed: words_of(n, flagged(allowed)),
            row: vec![0; n.div_ceil(64)],
            cache: Cache::new(question.clone()),
            question,
        };
        pairs.listed = match (pairs.question.variant.pairs, pairs.question.variant.separation) {
            (Pairs::Neighbours, _) => {
                Some(pairs.question.readings.edges.iter().map(|&[u, v]| (u, v)).collect())
            }
            (_, Separation::ShortestPaths) => Some(pairs.maximally_distant(meter)?),
            _ => None,
        };
        Ok(pairs)
    }

    /// In an undirected graph, if a shortest path from `u` to `v` goes on to a farther `w`, whatever
    /// strongly resolves `u` and `w` does so for `u` and `v`. So only the pairs matter whose
    /// shortest paths go on at neither end (Oellermann and Peters-Fransen).
    fn maximally_distant(&mut self, meter: &mut Meter) -> Result<Vec<(u32, u32)>> {
        let question = self.question.clone();
        let (readings, n) = (&question.readings, question.readings.order());
        ensure_memory(n * n * if readings.is_undirected_network() { 1 } else { 8 })?;
        let mut ends: Vec<Vec<u64>> = Vec::new();
        let mut listed = Vec::new();
        for u in 0..n as u32 {
            let far = self.cache.to(u, meter)?;
            let goes_on = |v: u32| {
                let d = far[v as usize];
                readings
                    .arcs(v)
                    .any(|(w, length)| far[w as usize] > d && far[w as usize] == d + length)
            };
            let is_end = |&v: &u32| !readings.is_undirected_network() || !goes_on(v);
            ends.push(words_of(n, (0..n as u32).filter(is_end)));
            let mutual = |&v: &u32| ends[v as usize][u as usize / 64] >> (u % 64) & 1 != 0;
            listed.extend(
                ones(&ends[u as usize]).take_while(|&v| v < u).filter(mutual).map(|v| (v, u)),
            );
            meter.spend(readings.work())?;
        }
        Ok(listed)
    }

    /// Classes of the items that `landmarks` do not tell apart, by hash.
    fn classes(&mut self, landmarks: &[u32], meter: &mut Meter) -> Result<Classes> {
        let mut hashes = vec![FxBuildHasher.build_hasher(); self.cache.items.len()];
        let base = match landmarks.first() {
            Some(&first) if self.question.variant.separation == Separation::Differences => {
                Some(self.cache.from(first, meter)?)
            }
            _ => None,
        };
        for &landmark in landmarks {
            let distances = self.cache.from(landmark, meter)?;
            for (hash, &item) in hashes.iter_mut().zip(&self.cache.items) {
                let offset = base.as_ref().map_or(D::default(), |base| base[item[0] as usize]);
                (reading_of(item, &distances) - offset).hash(hash);
            }
            meter.spend(2 * self.cache.items.len())?;
        }
        let mut classes = Classes::new(self.cache.items.len());
        meter.spend(classes.refine(|item| hashes[item as usize].finish()))?;
        Ok(classes)
    }

    /// Passes on each row of the pair that `landmarks` hit too seldom.
    fn rows_of(
        &mut self,
        (u, v): (u32, u32),
        landmarks: &[u32],
        meter: &mut Meter,
        mut emit: impl FnMut(&[u64]),
    ) -> Result<()> {
        let (a, b) = (self.cache.to(u, meter)?, self.cache.to(v, meter)?);
        let need = self.question.redundancy as usize;
        // A landmark is outside the row if its gap between the pair is one that the row excludes.
        let gap = |w: u32| a[w as usize] - b[w as usize];
        let mut excluded = vec![D::default()];
        match self.question.variant.separation {
            Separation::Differences => {
                // With too few landmarks left outside one gap, any `need` of them include one in it.
                let sources = if landmarks.len() >= need {
                    landmarks[..need].to_vec()
                } else {
                    ones(&self.allowed).collect()
                };
                excluded = sources
                    .into_iter()
                    .map(gap)
                    .chain(landmarks.is_empty().then(D::default))
                    .collect();
                excluded.sort_unstable();
                excluded.dedup();
                if excluded.is_empty() {
                    excluded.push(D::default());
                }
            }
            Separation::ShortestPaths => {
                let (onward, back) = (a[v as usize], D::default() - b[u as usize]);
                let resolves = |w: &u32| gap(*w) == onward || gap(*w) == back;
                meter.spend(landmarks.len())?;
                if landmarks.iter().filter(|w| resolves(w)).take(need).count() < need {
                    meter.spend(2 * a.len())?;
                    emit(&words_of(a.len(), ones(&self.allowed).filter(resolves)));
                }
                return Ok(());
            }
            _ => {}
        }
        for excluded in excluded {
            meter.spend(20)?;
            if landmarks.iter().filter(|&&w| gap(w) != excluded).take(need).count() < need {
                differing(&a, &b, excluded, &self.allowed, &mut self.row);
                meter.spend(landmarks.len() + size_of_val(&a[..]) / 16)?;
                emit(&self.row);
            }
        }
        Ok(())
    }

    /// Calls `visit` on pairs, among them all that `landmarks` do not tell apart often enough,
    /// until it returns `false`. Says whether it got to the end.
    fn suspects(
        &mut self,
        landmarks: &[u32],
        meter: &mut Meter,
        mut visit: impl FnMut(&mut Self, (u32, u32), &mut Meter) -> Result<bool>,
    ) -> Result<bool> {
        let mut each =
            |pairs: &mut Self, these: &mut dyn Iterator<Item = (u32, u32)>, meter: &mut Meter| {
                for pair in these {
                    if !visit(pairs, pair, meter)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            };
        if let Some(listed) = self.listed.take() {
            let finished = each(self, &mut listed.iter().copied(), meter);
            self.listed = Some(listed);
            return finished;
        }
        // Of k groups of landmarks, one tells nothing about a pair that fewer than k tell apart.
        let groups = self.question.redundancy as usize;
        for group in 0..groups {
            let members: Vec<u32> = landmarks.iter().copied().skip(group).step_by(groups).collect();
            let classes = self.classes(&members, meter)?;
            // Small groups leave so many pairs that visiting all of them, once, is less work.
            let all = self.cache.items.len().pow(2);
            if landmarks.len() < groups || classes.pairs().saturating_mul(groups) > all {
                let everything = self.classes(&[], meter)?;
                return each(self, &mut everything.all_pairs(), meter);
            }
            if !each(self, &mut classes.all_pairs(), meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl<D: Distance> RowSource for GeneralRows<D> {
    /// Looks at several times as many rows as asked for, and returns the narrowest.
    fn missed(&mut self, landmarks: &[u32], entries: usize, meter: &mut Meter) -> Result<Lists> {
        let mut found: Vec<(u32, Vec<u64>)> = Vec::new();
        let mut seen = 0;
        let width = self.row.len();
        self.suspects(landmarks, meter, |pairs, pair, meter| {
            pairs.rows_of(pair, landmarks, meter, |row| {
                seen += count(row) as usize + width;
                found.push((count(row), row.to_vec()));
            })?;
            Ok(seen < 8 * entries)
        })?;
        found.sort_unstable();
        found.dedup();
        let mut rows = Lists::default();
        for (_, row) in found {
            rows.push(ones(&row));
            if rows.entries() >= entries {
                break;
            }
        }
        Ok(rows)
    }

    fn all(
        &mut self,
        landmarks: &[u32],
        effort: Work,
        meter: &mut Meter,
    ) -> Result<Option<Listing>> {
        let per_pair = 40 + self.question.readings.order() * size_of::<D>() / 16;
        let pairs = match &self.listed {
            Some(listed) => listed.len(),
            None if self.question.redundancy == 1 => self.classes(landmarks, meter)?.pairs(),
            None => self.cache.items.len().pow(2) / 2,
        };
        if pairs.saturating_mul(per_pair) as Work > effort {
            return Ok(None);
        }
        let mut sieve = Sieve::new(self.row.len().max(1), meter.control);
        let end = meter.spent.saturating_add(effort.saturating_mul(4));
        let finished = self.suspects(landmarks, meter, |pairs, pair, meter| {
            pairs.rows_of(pair, landmarks, meter, |row| sieve.offer(row))?;
            Ok(meter.spent < end && !sieve.is_full() && sieve.work() as Work <= effort)
        })?;
        Ok(finished.then(|| Listing::Dense(sieve.finish())))
    }

    fn fewest(
        &mut self,
        landmarks: &[u32],
        candidates: &[u32],
        meter: &mut Meter,
    ) -> Result<usize> {
        // The other variants need not give all items codes of their own.
        if self.listed.is_some() {
            return Ok(0);
        }
        let question = &self.question;
        let column = |v, meter: &mut Meter| {
            meter.spend(question.readings.work()).map(|()| question.codes_from(v))
        };
        counting::fewest_landmarks(self.cache.items.len(), (landmarks, candidates), column, meter)
    }

    fn symmetry_work(&self) -> Option<Work> {
        automorphisms::work(self.graph.as_ref()?)
    }

    fn symmetries(&self, colours: &[u32], control: &Control) -> Result<Vec<Permutation>> {
        let of = |graph| automorphisms::generators(graph, colours, control);
        self.graph.as_ref().map_or(Ok(Vec::new()), of)
    }
}

/// Sets the bits of the allowed places where `a` and `b` differ by anything but `gap`.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn differing<D: Distance>(a: &[D], b: &[D], gap: D, allowed: &[u64], row: &mut [u64]) {
    for ((word, allowed), (a, b)) in row.iter_mut().zip(allowed).zip(a.chunks(64).zip(b.chunks(64)))
    {
        let mut flags = [0u8; 64];
        flags
            .iter_mut()
            .zip(a.iter().zip(b))
            .for_each(|(flag, (&a, &b))| *flag = u8::from(a - b != gap));
        // The product gathers the low bits of eight bytes in its top byte.
        let gather =
            |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        *word = allowed
            & flags.as_chunks().0.iter().rev().fold(0, |word, bytes| word << 8 | gather(bytes));
    }
}
