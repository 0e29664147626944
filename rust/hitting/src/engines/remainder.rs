//! What is left of a part once the relaxation has fixed many of its candidates. It often reduces
//! further, and falls into parts of its own.

use super::Part;
use super::relaxation::Proof;
use crate::cover::{Cost, Cover, Keep, reduce};
use crate::lists::flags;
use crate::{Control, Meter, Result, Work};

/// Starting afresh pays once one candidate in so many is fixed.
const LEAST_SHARE: usize = 4;

/// It holds an optimal solution of the part, unless the best one known is optimal already. Its
/// elements are the candidates of the part.
pub struct Remainder {
    taken: Vec<u32>,
    parts: Vec<Part>,
}

impl Remainder {
    /// `None` unless enough is fixed. If nothing can be left, `part` is solved instead.
    pub fn new(part: &mut Part, proof: &Proof, meter: &mut Meter) -> Result<Option<Self>> {
        let n = part.cover.candidates();
        let with =
            |side| proof.fixed(part.upper()).filter(move |&(_, is_member)| is_member == side);
        let [mut taken, dropped] =
            [true, false].map(|side| with(side).map(|(c, _)| c).collect::<Vec<_>>());
        if meter.control.threshold(n.div_ceil(LEAST_SHARE)) > taken.len() + dropped.len() {
            return Ok(None);
        }
        let whole = Cover { elements: (0..n as u32).collect(), ..part.cover.clone() };
        let rest = whole.restricted(&taken, &dropped, &[]);
        if !rest.is_feasible() {
            part.lower = part.upper();
            return Ok(None);
        }
        let (reduced, hint) = (reduce(&rest, Keep::One, meter)?, flags(n, &part.best));
        taken.extend(reduced.taken);
        let parts = reduced.parts.into_iter().map(|cover| Part::new(cover, &hint, meter));
        Ok(Some(Self { taken, parts: parts.collect::<Result<_>>()? }))
    }

    /// Shares about `effort` among its open parts, and brings the bounds of `whole` up to date.
    pub fn advance(&mut self, whole: &mut Part, effort: Work, control: &Control) -> Result<()> {
        let open = self.parts.iter().filter(|part| !part.is_solved()).count();
        let result = self.parts.iter_mut().try_for_each(|part| {
            let before = part.spent;
            let result = part.advance(effort / open.max(1) as Work + 1, None, control);
            whole.spent += part.spent - before;
            result
        });
        let chosen = self.parts.iter().flat_map(|part| part.cover.elements_of(&part.best));
        let set: Vec<u32> = self.taken.iter().copied().chain(chosen).collect();
        if whole.cover.cost_of(&set) < whole.upper() {
            whole.best = set;
        }
        let in_parts: Cost = self.parts.iter().map(|part| part.lower).sum();
        let lower = whole.cover.cost_of(&self.taken) + in_parts;
        whole.lower = whole.lower.max(lower.min(whole.upper()));
        result
    }
}
