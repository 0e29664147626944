//! Cubes sent to other machines. A cube leaves the search only when its result has come back.

use super::kernel::Outcome;
use super::{Cube, Matrix, Search, Verdict, deal};
use crate::control::{Cluster, Control, Result, Technique, Work};
use crate::cover::Cost;

/// Long enough to hide the trip, and short enough to keep a time limit.
const JOB_WORK: Work = 250_000_000;

/// A search that has ended sooner than this was not worth the trip.
const LOCAL_WORK: Work = 20_000_000;

/// Enough for hands of much the same size.
const CUBES_PER_WORKER: usize = 48;

impl Search {
    pub(super) fn is_worth_sending(&self, control: &Control) -> bool {
        let patient = control.uses(Technique::Patience);
        !patient && self.open.len() > 1 || self.spent >= self.restarted_at + LOCAL_WORK
    }

    /// Breaks up the largest cubes until there are about as many as `wanted`.
    fn spread(&mut self, wanted: usize, control: &Control) -> Result<Option<Vec<u32>>> {
        for _ in 0..wanted {
            let depths = self.open.iter().map(|cube| cube.chosen.len()).zip(0..);
            let Some((_, largest)) = depths.min().filter(|_| self.open.len() < wanted) else {
                break;
            };
            let hand = vec![self.open[largest].clone()];
            let outcome = self.play(hand, self.least_work(control), control)?;
            self.open.splice(largest..=largest, outcome.left.into_iter().rev());
            self.spent += outcome.spent;
            if let Some(set) = outcome.solutions.into_iter().next() {
                return Ok(Some(set));
            }
        }
        Ok(None)
    }

    pub(super) fn step_on(
        &mut self,
        cluster: &dyn Cluster,
        control: &Control,
    ) -> Result<Option<Vec<u32>>> {
        let workers = cluster.workers().max(1);
        if control.uses(Technique::Patience) {
            let found = self.spread(CUBES_PER_WORKER * workers, control)?;
            if found.is_some() || !self.is_running() {
                return Ok(found);
            }
        }
        let hands = deal(&self.open, workers.min(self.open.len()));
        let jobs = hands.iter().map(|hand| encode(&(&self.matrix, self.budget, hand))).collect();
        let mut results = cluster.run(jobs).into_iter();
        let mut lost = false;
        let mut outcome_of = |hand: Vec<Cube>| {
            let returned =
                results.next().flatten().and_then(|bytes| postcard::from_bytes(&bytes).ok());
            returned.unwrap_or_else(|| {
                lost = true;
                Outcome { left: hand.into_iter().rev().collect(), ..Outcome::default() }
            })
        };
        let outcomes = hands.into_iter().map(&mut outcome_of).collect();
        self.open.clear();
        match self.absorb(outcomes) {
            // Work here for a while, so that the search ends even if no job ever returns.
            None if lost && self.is_running() => self.step_here(control),
            found => Ok(found),
        }
    }

    fn step_here(&mut self, control: &Control) -> Result<Option<Vec<u32>>> {
        let mut alone = control.clone();
        alone.cluster = None;
        Ok(match self.run(JOB_WORK, &alone)? {
            Verdict::Found(set) => Some(set),
            Verdict::Refuted | Verdict::Paused => None,
        })
    }
}

/// Explores the cubes of a job for a while. Returns `None` if the bytes are not a job.
pub fn run_job(job: &[u8], control: &Control) -> Result<Option<Vec<u8>>> {
    let Ok((matrix, budget, open)) = postcard::from_bytes::<(Matrix, Cost, Vec<Cube>)>(job) else {
        return Ok(None);
    };
    let mut search = Search { budget, open, ..Search::on(matrix) };
    let solutions = search.step_here(control)?.into_iter().collect();
    search.open.reverse();
    Ok(Some(encode(&Outcome { solutions, count: 0, left: search.open, spent: search.spent })))
}

fn encode(value: &impl serde::Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("plain data always encodes")
}
