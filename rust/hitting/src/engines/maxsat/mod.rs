//! Core-guided MaxSAT (the OLL algorithm), for covers with many members and narrow rows.
//!
//! The solver assumes that nothing is paid for. A core is a set of assumptions that cannot all
//! hold: it raises the lower bound, and gives way to one assumption that only one of them fails.
//! Rows become clauses only once a model misses them, and all that was learnt stays.

mod sat;
mod totalizer;

use crate::cover::{Cost, Cover, packing};
use crate::{Control, Result, Work, ensure_memory};
use sat::{Literal, Sat};
use totalizer::Totalizer;

/// A call with less than this would spend its time starting over.
const LEAST_EFFORT: Work = 600_000;

const MOST_LOADING_WORK: Work = 20_000_000;

/// A literal that costs `weight` if it holds.
struct Soft {
    literal: Literal,
    weight: Cost,
    /// The counter and count that it is the output of, and the weight of each further count.
    counts: Option<(usize, usize, Cost)>,
}

/// Literals of which `paid` are known to hold, while each further one costs `weight`.
struct Core {
    literals: Vec<Literal>,
    paid: usize,
    weight: Cost,
}

pub struct MaxSat {
    pub lower: Cost,
    sat: Sat,
    softs: Vec<Soft>,
    counters: Vec<Totalizer>,
    /// Cores wait here until the rest is satisfiable, so that disjoint ones are found first.
    waiting: Vec<Core>,
    /// Only softs this heavy are assumed.
    stratum: Cost,
    loaded: Vec<bool>,
}

impl MaxSat {
    pub fn new(cover: &Cover) -> Self {
        let soft = |(&weight, c)| Soft { literal: literal(c), weight, counts: None };
        let mut maxsat = Self {
            lower: 0,
            sat: Sat::new(cover.candidates()),
            softs: cover.costs.iter().zip(0..).map(soft).collect(),
            counters: Vec::new(),
            waiting: Vec::new(),
            stratum: cover.costs.iter().max().map_or(1, |heaviest| heaviest.div_ceil(2).max(1)),
            loaded: vec![false; cover.rows.len()],
        };
        for (group, need) in packing::groups(cover) {
            maxsat.pay(&group.into_iter().map(|c| c as usize).collect::<Vec<_>>(), need);
        }
        let narrow = cover.rows.by_length().into_iter().take(4 * cover.candidates());
        narrow.filter(|&r| cover.rows[r].len() <= 16).for_each(|r| maxsat.load(cover, r));
        maxsat
    }

    /// Allows at most `most` of `candidates`. Some solution must meet that.
    pub fn cap(&mut self, candidates: &[u32], most: usize) {
        let literals: Vec<Literal> = candidates.iter().map(|&c| literal(c)).collect();
        if let Some(over) = Totalizer::new(&literals).more_than(most, &mut self.sat) {
            self.sat.add([-over]);
        }
    }

    /// Raises `lower`, and replaces `best` by any cheaper solution met on the way. The cover may
    /// have gained rows since the last call. Returns the work done.
    pub fn run(
        &mut self,
        cover: &Cover,
        best: &mut Vec<u32>,
        effort: Work,
        control: &Control,
    ) -> Result<Work> {
        ensure_memory(
            512 * self.softs.len() + (effort.min(self.sat.spent) / 4).min(1 << 28) as usize,
        )?;
        self.loaded.resize(cover.rows.len(), false);
        let (began, end) = (self.sat.spent, self.sat.spent.saturating_add(effort));
        while self.sat.spent < end && self.lower < cover.cost_of(best) {
            let heavy = |&s: &usize| self.softs[s].weight >= self.stratum;
            let assumed: Vec<usize> = (0..self.softs.len()).filter(heavy).collect();
            match self.solve(&assumed, (end - self.sat.spent).max(LEAST_EFFORT), control)? {
                None => break,
                Some(false) => {
                    let core = self.shrink(self.failed(assumed), control)?;
                    self.pay(&core, 1);
                }
                Some(true) => {
                    let model: Vec<bool> = (0..cover.candidates() as u32)
                        .map(|c| self.sat.holds(literal(c)))
                        .collect();
                    if self.load_missed(cover, &model, control)? {
                        continue;
                    }
                    let set = crate::lists::flagged(&model);
                    if cover.cost_of(&set) < cover.cost_of(best) {
                        *best = set;
                    }
                    self.widen(control)?;
                }
            }
        }
        Ok(self.sat.spent - began)
    }

    fn solve(&mut self, softs: &[usize], effort: Work, control: &Control) -> Result<Option<bool>> {
        let unpaid: Vec<Literal> = softs.iter().map(|&s| -self.softs[s].literal).collect();
        self.sat.solve(&unpaid, effort, control)
    }

    fn failed(&self, mut softs: Vec<usize>) -> Vec<usize> {
        softs.retain(|&s| self.sat.failed(-self.softs[s].literal));
        softs
    }

    /// Drops the members that the conflict can do without, since small cores make small counters.
    fn shrink(&mut self, mut core: Vec<usize>, control: &Control) -> Result<Vec<usize>> {
        let mut needed = Vec::new();
        // Easy parts do better with rough cores, and hard ones with small ones.
        let effort = (self.sat.spent / 300).min(5 * LEAST_EFFORT);
        let end = self.sat.spent + 50 * effort;
        core.sort_by_key(|&s| std::cmp::Reverse(self.softs[s].weight));
        while self.sat.spent < end && needed.len() + core.len() > 1 {
            let Some(tried) = core.pop() else { break };
            if self.solve(&[&needed[..], &core].concat(), effort, control)? == Some(false) {
                (needed, core) = (self.failed(needed), self.failed(core));
            } else {
                needed.push(tried);
            }
        }
        needed.extend(core);
        needed.sort_unstable();
        Ok(needed)
    }

    /// Accounts for `paid` of the softs in `core` having to hold.
    fn pay(&mut self, core: &[usize], paid: usize) {
        let weight = core.iter().map(|&s| self.softs[s].weight).min();
        let weight = weight.expect("the rows can be met, so a core is never empty");
        self.lower += weight * paid as Cost;
        for &s in core {
            self.softs[s].weight -= weight;
            if let Some((counter, count, weight)) = self.softs[s].counts.take() {
                self.charge(counter, count + 1, weight);
            }
        }
        let literals: Vec<Literal> = core.iter().map(|&s| self.softs[s].literal).collect();
        if paid == 1 {
            self.sat.add(literals.iter().copied());
        }
        self.waiting.push(Core { literals, paid, weight });
    }

    /// Makes it cost `weight` for the counter to pass `count`.
    fn charge(&mut self, counter: usize, count: usize, weight: Cost) {
        if let Some(literal) = self.counters[counter].more_than(count, &mut self.sat) {
            self.softs.push(Soft { literal, weight, counts: Some((counter, count, weight)) });
        }
    }

    /// Assumes more, once all that is assumed can hold: the waiting cores, or lighter softs.
    fn widen(&mut self, control: &Control) -> Result<()> {
        if self.waiting.is_empty() {
            let lighter = self.softs.iter().map(|soft| soft.weight).filter(|&w| w < self.stratum);
            self.stratum = lighter.max().unwrap_or(0).div_ceil(2).max(1);
        }
        while let Some(core) = self.waiting.pop() {
            self.counters.push(Totalizer::new(&core.literals));
            self.charge(self.counters.len() - 1, core.paid, core.weight);
            control.check()?;
        }
        Ok(())
    }

    /// Loads the narrowest rows that the model misses, and says whether there were any.
    fn load_missed(&mut self, cover: &Cover, model: &[bool], control: &Control) -> Result<bool> {
        let mut work = 0;
        let mut is_missed = |r: u32| {
            let need = cover.needs[r as usize] as usize;
            let hits = cover.rows[r].iter().inspect(|_| work += 2).filter(|&&c| model[c as usize]);
            hits.take(need).count() < need
        };
        let unloaded = (0..cover.rows.len() as u32).filter(|&r| !self.loaded[r as usize]);
        let mut missed: Vec<u32> = unloaded.filter(|&r| is_missed(r)).collect();
        self.sat.spent += work;
        missed.sort_by_key(|&r| cover.rows[r].len());
        missed.truncate(32 + cover.candidates() / 4);
        // A row that needs many members takes a counter, with a variable for each pair of both.
        let end = self.sat.spent + MOST_LOADING_WORK;
        for &r in &missed {
            ensure_memory(512 * cover.rows[r].len() * cover.needs[r as usize] as usize)?;
            control.check()?;
            self.load(cover, r);
            if self.sat.spent > end {
                break;
            }
        }
        Ok(!missed.is_empty())
    }

    fn load(&mut self, cover: &Cover, r: u32) {
        if !std::mem::replace(&mut self.loaded[r as usize], true) {
            let literals: Vec<Literal> = cover.rows[r].iter().map(|&c| literal(c)).collect();
            self.sat.at_least(&literals, cover.needs[r as usize] as usize);
        }
    }
}

fn literal(candidate: u32) -> Literal {
    candidate as Literal + 1
}
