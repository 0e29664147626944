//! The pairs that some teams may fail to tell apart, without a look at all pairs.
//!
//! Each item gets a key, such that the keys of a confused pair are close. Exact readings give a
//! hash of the whole code. With errors, it is the one reading that spreads the items best.

use std::ops::ControlFlow;

use metricdim_hitting::lists::maybe_repeated;
use metricdim_hitting::{Meter, Result, ensure_memory};

use super::teams::{Team, Teams};
use crate::distances::Distance;
use crate::distances::sketch::{mix_in, scrambled};
use crate::question::{Item, Pairs, Question};

/// So many readings are compared as keys, on so many items.
const KEYS_TRIED: usize = 8;
const SAMPLE: usize = 128;

/// Items in the order of their keys. Each is a suspect with those after it, up to its end.
struct Line<D> {
    keys: Vec<D>,
    order: Vec<u32>,
    ends: Vec<u32>,
}

pub struct Suspects<D> {
    /// A pair that too few landmarks tell apart is confused by a whole share of the teams, if there
    /// are as many shares as are needed. Each has a line.
    lines: Vec<Line<D>>,
    /// The only pairs that matter, where the variant names them.
    named: Option<Vec<[u32; 2]>>,
    slack: D,
}

impl<D: Distance> Suspects<D> {
    pub fn new(
        question: &Question<D>,
        items: &[Item],
        teams: &Teams<D>,
        meter: &mut Meter,
    ) -> Result<Self> {
        let (readings, windows) = (&question.readings, question.windows());
        let mut suspects = Self { lines: Vec::new(), named: None, slack: windows.slack };
        if question.variant.pairs == Pairs::Neighbours {
            let is_open = |&[u, v]: &Item| teams.firm_span([[u, u], [v, v]], readings, &windows);
            let edges = readings.space.edges.iter().filter(|edge| is_open(edge).is_some());
            suspects.named = Some(edges.copied().collect());
            return meter.spend(20 * readings.space.edges.len()).map(|()| suspects);
        }
        let line = |share: &[&Team<D>], meter: &mut Meter| {
            ensure_memory(items.len() * (24 + 3 * size_of::<D>()))?;
            meter.spend(items.len() * (40 + 3 * share.len()))?;
            Ok(Line::new(question, items, share))
        };
        let firm: Vec<&Team<D>> = teams.firm.iter().collect();
        let all_pairs = items.len().pow(2) / 2;
        for first in (0..windows.need).take_while(|_| teams.others.len() >= windows.need) {
            let own = teams.others.iter().skip(first).step_by(windows.need);
            suspects.lines.push(line(&firm.iter().copied().chain(own).collect::<Vec<_>>(), meter)?);
            // Small shares leave so many pairs that visiting each of them once is less work.
            if suspects.count() > all_pairs {
                suspects.lines.clear();
                break;
            }
        }
        if suspects.lines.is_empty() {
            suspects.lines.push(line(&firm, meter)?);
        }
        Ok(suspects)
    }

    /// An upper bound on their number.
    pub fn count(&self) -> usize {
        let in_lines = self.lines.iter().flat_map(|line| line.ends.iter().zip(1..));
        self.named.iter().flatten().count()
            + in_lines.map(|(end, next)| (end - next) as usize).sum::<usize>()
    }

    /// Shows `visit` each pair once, as places among the items. Pairs with the same first item come
    /// in a run, which ends early once `visit` has said `true` to `most` of them. Returns whether
    /// it got to every pair.
    pub fn each(
        &self,
        most: usize,
        mut visit: impl FnMut([u32; 2]) -> Result<ControlFlow<(), bool>>,
    ) -> Result<bool> {
        for &pair in self.named.iter().flatten() {
            if visit(pair)?.is_break() {
                return Ok(false);
            }
        }
        let mut is_whole = true;
        for (i, line) in self.lines.iter().enumerate() {
            for (place, (&u, &end)) in line.order.iter().zip(&line.ends).enumerate() {
                let mut left = most;
                for &v in &line.order[place + 1..end as usize] {
                    if left == 0 {
                        is_whole = false;
                        break;
                    }
                    if !self.lines[..i].iter().any(|earlier| earlier.pairs(u, v, self.slack)) {
                        let ControlFlow::Continue(counts) = visit([u, v])? else {
                            return Ok(false);
                        };
                        left -= usize::from(counts);
                    }
                }
            }
        }
        Ok(is_whole)
    }
}

impl<D: Distance> Line<D> {
    fn new(question: &Question<D>, items: &[Item], teams: &[&Team<D>]) -> Self {
        let (keys, mut order) = if question.slack == D::ZERO {
            let hashes = hashes(question, items, teams);
            let key = |&hash: &u64| D::of((hash >> (67 - 8 * size_of::<D>().min(8))).into());
            let keys: Vec<D> = hashes.iter().map(key).collect();
            let spread = |&key: &D| scrambled(key.into() as u32);
            let order = maybe_repeated(&keys.iter().map(spread).collect::<Vec<_>>());
            (keys, order)
        } else {
            (best_reading(question, items, teams), (0..items.len() as u32).collect())
        };
        let mut keyed: Vec<(D, u32)> = order.iter().map(|&v| (keys[v as usize], v)).collect();
        keyed.sort_unstable();
        order.iter_mut().zip(&keyed).for_each(|(place, &(_, v))| *place = v);
        let ends = ends(&keyed, |&(key, _)| key, question.slack).collect();
        Self { keys, order, ends }
    }

    fn pairs(&self, u: u32, v: u32, slack: D) -> bool {
        let apart = self.keys[u as usize] - self.keys[v as usize];
        apart.max(-apart) <= slack
    }
}

/// For each of the `sorted`, the place of the first whose key is more than `slack` greater.
fn ends<T, D: Distance>(
    sorted: &[T],
    key: impl Fn(&T) -> D,
    slack: D,
) -> impl Iterator<Item = u32> {
    sorted.iter().scan(0, move |end, own| {
        *end += sorted[*end..].iter().take_while(|other| key(other) - key(own) <= slack).count();
        Some(*end as u32)
    })
}

/// Hashes that are equal for two items whose codes are, up to an offset if the windows slide.
fn hashes<D: Distance>(question: &Question<D>, items: &[Item], teams: &[&Team<D>]) -> Vec<u64> {
    let read = |team: &Team<D>, item: Item| question.readings.of(item, &team.distances);
    let base = teams.first().filter(|_| question.windows().slide);
    let offsets: Vec<D> = items.iter().map(|&v| base.map_or(D::ZERO, |t| read(t, v))).collect();
    let mut hashes = vec![0; items.len()];
    for team in teams {
        let word = |(&item, &offset): (&Item, &D)| {
            let value: i128 = (read(team, item) - offset).into();
            // Equal codes have the same nearest members too.
            let member = team.nearest.as_ref().map_or(0, |nearest| {
                let [u, v] = item.map(|end| (team.distances[end as usize], nearest[end as usize]));
                u.min(v).1
            });
            value as u64 ^ (value >> 64) as u64 >> 1 ^ u64::from(member) << 32
        };
        mix_in(&mut hashes, items.iter().zip(&offsets).map(word));
    }
    hashes
}

/// What one team reads of each item, less what another does if the windows slide.
fn best_reading<D: Distance>(question: &Question<D>, items: &[Item], teams: &[&Team<D>]) -> Vec<D> {
    let read = |team: usize, item: Item| question.readings.of(item, &teams[team].distances);
    let key = |team: usize, item: Item| {
        let other = (team + teams.len().div_ceil(2)) % teams.len();
        read(team, item) - if question.windows().slide { read(other, item) } else { D::ZERO }
    };
    let crowding = |&team: &usize| {
        let sample = items.iter().step_by(1 + items.len() / SAMPLE);
        let mut keys: Vec<D> = sample.map(|&item| key(team, item)).collect();
        keys.sort_unstable();
        ends(&keys, |&key| key, question.slack).sum::<u32>()
    };
    let best = (0..teams.len()).step_by(1 + teams.len() / (KEYS_TRIED + 1)).min_by_key(crowding);
    items.iter().map(|&item| best.map_or(D::ZERO, |team| key(team, item))).collect()
}
