//! The rows of identifying codes and locating-dominating sets, where no vertex may be unseen.

use metricdim_hitting::lists::flags;
use metricdim_hitting::proof::{NamedRows, Premises};
use metricdim_hitting::{
    Control, Listing, Lists, Meter, Outline, Permutation, Result, RowSource, Work,
};

use super::MOST_ENTRIES;
use super::sights::{self, Overlap, Sights};
use crate::distances::{Distance, Graph, automorphisms};
use crate::question::{Item, NOWHERE, Question, Separation};

/// What an entry of a listed row costs, with the reductions and engines that it slows down.
const WORK_PER_ENTRY: usize = 400;

/// Among vertices with one code, each is paired with only so many others.
const CLASSMATES: usize = 4;

pub struct PresenceRows<D> {
    sights: Sights<D>,
    items: Vec<Item>,
    order: usize,
    need: usize,
    graph: Option<Graph>,
}

impl<D: Distance> PresenceRows<D> {
    pub fn new(question: &Question<D>, meter: &mut Meter) -> Result<Self> {
        let Question { readings, variant, redundancy, .. } = question;
        let knows_itself = variant.separation == Separation::Presence { knows_itself: true };
        let read = |v, w, _| if knows_itself && v == w { D::ZERO } else { D::ONE };
        let sights = Sights::within_cap((readings, &question.items()), usize::MAX, read, meter)?;
        Ok(Self {
            sights: sights.expect("no size is too large"),
            items: question.items(),
            order: readings.space.order(),
            need: *redundancy as usize,
            graph: readings.hop_graph(),
        })
    }

    /// Pairs that the members tell apart too seldom. There are none only if there is no such pair,
    /// or some vertex is seen too seldom.
    fn suspects(&self, is_member: &[bool], meter: &mut Meter) -> Result<Vec<Overlap>> {
        let sights = &self.sights;
        let items = 0..sights.landmarks.len() as u32;
        let members = |a: u32| sights.of(a).filter(|&(w, _)| is_member[w as usize]);
        let mut codes = Sights::new(self.order);
        items.clone().for_each(|a| codes.push(&members(a).collect::<Vec<_>>()));
        meter.spend(2 * sights.landmarks.entries() + 100 * items.len())?;
        let mut pairs = Vec::new();
        if self.need == 1 {
            let mut order: Vec<u32> = items.collect();
            order.sort_by(|&a, &b| codes.of(a).cmp(codes.of(b)));
            for class in order.chunk_by(|&a, &b| codes.of(a).eq(codes.of(b))) {
                let later =
                    |i: usize| class[i + 1..].iter().take(CLASSMATES).map(move |&b| [class[i], b]);
                pairs.extend((0..class.len()).flat_map(later));
            }
        } else {
            let (near, _) = codes.overlaps((is_member, self.need), usize::MAX, meter)?;
            pairs.extend(
                near.into_iter()
                    .filter(|&(width, _)| (width as usize) < self.need)
                    .map(|(_, pair)| pair),
            );
        }
        let with_width = |pair: [u32; 2]| {
            let width = sights.row(pair).count();
            meter.spend(20 + 4 * width).map(|()| (width as u32, pair))
        };
        pairs.into_iter().map(with_width).collect()
    }

    /// Those of all sights and of the rows of `pairs` that the members miss.
    fn named(&self, pairs: &[Overlap], is_member: &[bool]) -> NamedRows {
        let mut found = NamedRows::default();
        let mut offer = |name, row: &[u32]| {
            if row.iter().filter(|&&w| is_member[w as usize]).count() < self.need {
                found.push(name, row.iter().copied());
            }
        };
        let sights = self.items.iter().zip(self.sights.landmarks.iter());
        sights.for_each(|(&item, sight)| offer([item, NOWHERE], sight));
        for &(_, pair) in pairs {
            offer(pair.map(|a| self.items[a as usize]), &Vec::from_iter(self.sights.row(pair)));
        }
        found
    }
}

impl<D: Distance> RowSource for PresenceRows<D> {
    fn missed(&mut self, set: &[u32], entries: usize, meter: &mut Meter) -> Result<Lists> {
        let (is_member, mut rows) = (flags(self.order, set), Lists::default());
        self.sights.add_missed_sights((&is_member, self.need), &mut rows);
        if rows.entries() < entries {
            let mut pairs = self.suspects(&is_member, meter)?;
            pairs.sort_unstable();
            pairs.truncate(sights::narrowest(&pairs, entries));
            self.sights.add_missed_rows(&pairs, (&is_member, self.need), &mut rows, meter)?;
        }
        Ok(rows)
    }

    fn outline(&mut self, set: &[u32], meter: &mut Meter) -> Result<Option<Outline>> {
        self.sights.outline((set, self.need), false, meter).map(Some)
    }

    fn all(&mut self, set: &[u32], effort: Work, meter: &mut Meter) -> Result<Option<Listing>> {
        let (is_member, mut rows) = (flags(self.order, set), Lists::default());
        let most = MOST_ENTRIES.min((effort / WORK_PER_ENTRY as Work) as usize);
        let (pairs, are_all) = self.sights.overlaps((&is_member, self.need), most, meter)?;
        if !are_all || sights::width_of(&pairs) > most {
            return Ok(None);
        }
        self.sights.add_missed_sights((&is_member, self.need), &mut rows);
        self.sights.add_missed_rows(&pairs, (&is_member, self.need), &mut rows, meter)?;
        Ok(Some(Listing::Sparse(rows)))
    }

    fn symmetry_work(&self) -> Option<Work> {
        automorphisms::work(self.graph.as_ref()?)
    }

    fn symmetries(&self, colours: &[u32], control: &Control) -> Result<Vec<Permutation>> {
        let of = |graph| automorphisms::generators(graph, colours, control);
        self.graph.as_ref().map_or(Ok(Vec::new()), of)
    }
}

impl<D: Distance> Premises for PresenceRows<D> {
    fn some(&mut self, set: &[u32], entries: usize, meter: &mut Meter) -> Result<NamedRows> {
        let is_member = flags(self.order, set);
        let unseen = self.named(&[], &is_member);
        if unseen.rows.entries() >= entries {
            return Ok(unseen);
        }
        let mut pairs = self.suspects(&is_member, meter)?;
        pairs.sort_unstable();
        Ok(self.named(&pairs[..sights::narrowest(&pairs, entries)], &is_member))
    }

    fn every(&mut self, set: &[u32], _: Work, meter: &mut Meter) -> Result<Option<NamedRows>> {
        let is_member = flags(self.order, set);
        let (pairs, are_all) =
            self.sights.overlaps((&is_member, self.need), MOST_ENTRIES, meter)?;
        let fits = are_all && sights::width_of(&pairs) <= MOST_ENTRIES;
        Ok(fits.then(|| self.named(&pairs, &is_member)))
    }
}
