//! Distances computed when first needed, and kept while there is room.

use std::sync::Arc;

use metricdim_hitting::{Meter, Result, ensure_memory};

use crate::question::{Distance, Item, Pairs, Question};

const CACHE_BYTES: usize = 1 << 30;

pub struct Cache<D> {
    pub items: Vec<Item>,
    question: Arc<Question<D>>,
    from: Vec<Option<Arc<[D]>>>,
    to: Vec<Option<Arc<[D]>>>,
    cached_bytes: usize,
}

impl<D: Distance> Cache<D> {
    pub fn new(question: Arc<Question<D>>) -> Self {
        let items = question.items();
        let (from, to) = (vec![None; question.readings.order()], vec![None; items.len()]);
        Self { items, question, from, to, cached_bytes: 0 }
    }

    /// Also says whether there is room to store them.
    fn keep(&mut self, distances: Vec<D>) -> (Arc<[D]>, bool) {
        let before = self.cached_bytes;
        if before < CACHE_BYTES {
            self.cached_bytes += size_of_val(&distances[..]);
            if self.cached_bytes >> 24 > before >> 24 && ensure_memory(1 << 27).is_err() {
                self.cached_bytes = CACHE_BYTES;
            }
        }
        (distances.into(), self.cached_bytes < CACHE_BYTES)
    }

    /// The distance from `landmark` to each vertex.
    pub fn from(&mut self, landmark: u32, meter: &mut Meter) -> Result<Arc<[D]>> {
        if self.question.readings.is_undirected_network()
            && self.question.variant.pairs != Pairs::Edges
        {
            return self.to(landmark, meter);
        }
        if let Some(known) = &self.from[landmark as usize] {
            return Ok(known.clone());
        }
        meter.spend(self.question.readings.work())?;
        let (distances, fits) = self.keep(self.question.readings.from(landmark));
        self.from[landmark as usize] = fits.then(|| distances.clone());
        Ok(distances)
    }

    /// The distance from each vertex to `item`.
    pub fn to(&mut self, item: u32, meter: &mut Meter) -> Result<Arc<[D]>> {
        if let Some(known) = &self.to[item as usize] {
            return Ok(known.clone());
        }
        let [u, v] = self.items[item as usize];
        meter.spend(self.question.readings.work())?;
        let distances = if u == v {
            self.question.readings.to(u)
        } else {
            let [a, b]: [Arc<[D]>; 2] = if self.question.readings.is_undirected_network() {
                [self.from(u, meter)?, self.from(v, meter)?]
            } else {
                [u, v].map(|end| self.question.readings.to(end).into())
            };
            a.iter().zip(b.iter()).map(|(a, b)| *a.min(b)).collect()
        };
        let (distances, fits) = self.keep(distances);
        self.to[item as usize] = fits.then(|| distances.clone());
        Ok(distances)
    }
}
