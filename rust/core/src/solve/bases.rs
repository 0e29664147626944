//! Every set of least cost, each once.

use metricdim_hitting::{Control, Optima, Result};
use num_bigint::BigUint;

use super::multiset::Multiset;
use super::whole::{self, Posed};

pub struct AllBases(pub(super) Stream);

pub(super) enum Stream {
    Rows(Optima),
    Multiset(Box<Multiset>),
}

impl AllBases {
    /// `None` if no set exists.
    pub(super) fn of_rows(
        pose: impl Fn() -> Result<Posed>,
        control: &Control,
    ) -> Result<Option<Self>> {
        Ok(whole::optima(pose, control)?.map(Stream::Rows).map(Self))
    }

    pub fn next_set(&mut self, control: &Control) -> Result<Option<Vec<u32>>> {
        match &mut self.0 {
            Stream::Rows(optima) => optima.next_set(control),
            Stream::Multiset(search) => search.next_set(control),
        }
    }

    /// The number of sets, for a stream that has not been read from.
    pub fn count(&mut self, control: &Control) -> Result<BigUint> {
        if let Stream::Rows(optima) = &self.0 {
            return optima.count(control);
        }
        let mut count = BigUint::ZERO;
        while self.next_set(control)?.is_some() {
            count += 1u8;
        }
        Ok(count)
    }
}
