//! When each engine joins the race for a part, and how much of each turn it gets.
//!
//! An engine joins once the part has lasted long enough to repay setting it up. Turns double in
//! length. The two exact engines divide each turn by who has proven more, and local search and the
//! relaxation get work on top for as long as they gain something.

use super::Part;
use crate::{Control, Cost, Technique, Work};

const FIRST_TURN: Work = 150_000;
const LONGEST_TURN: Work = 200_000_000;

/// The wait before an engine joins: a fixed amount, and more for each entry of the rows.
const MAXSAT_WAIT: (Work, Work) = (150_000, 4);
const RELAXATION_WAIT: (Work, Work) = (3_000_000, 200);

/// Shares are counted in 64ths of a turn.
const WHOLE: Work = 64;
const MAXSAT_FAR_AHEAD: Work = 60;
const MAXSAT_LEADING: Work = 48;
const MAXSAT_LEVEL: Work = 32;
const MAXSAT_ONE_BEHIND: Work = 24;
const MAXSAT_BEHIND: Work = 2;
const RELAXATION: Work = 12;
const LOCAL_PROMISING: Work = 16;
const LOCAL_STALE: Work = 4;

/// An engine is stale once the part is this many times older than its last success.
const MAXSAT_STALE_AFTER: Work = 4;
const LOCAL_STALE_AFTER: Work = 8;

/// The subset search starts from any known bound, which MaxSAT has to prove again. With more
/// members than this it soon does, so it counts as level when an eighth behind, unless it has
/// stalled and the search has not.
const MANY_MEMBERS: Cost = 12;
const LEVEL_WITHIN: Cost = 8;
/// With more than this, the subset search has little chance.
const VERY_MANY_MEMBERS: usize = 24;
/// With few, being one behind is forgiven only this long.
const ONE_BEHIND_UNTIL: Work = 100 * FIRST_TURN;

/// MaxSAT has no chance if it has not found a single core by then.
const FIRST_CORE_BY: Work = 200 * FIRST_TURN;

/// How the race for one part stands. Times are in work spent on the part.
#[derive(Default)]
pub struct Standing {
    /// The lower bounds that the subset search and MaxSAT have each proven by themselves.
    pub searched: Cost,
    pub proven: Cost,
    /// When the bound of MaxSAT last rose, and when the best solution last improved.
    pub risen_at: Work,
    pub improved_at: Work,
}

/// The work of each engine in one turn.
pub struct Turn {
    pub maxsat: Work,
    pub search: Work,
    pub local: Work,
    pub relaxation: Work,
}

/// The policy for a part on which `age` has been spent.
pub struct Schedule {
    age: Work,
    entries: usize,
    members: usize,
    is_patient: bool,
}

impl Schedule {
    pub fn new(part: &Part, control: &Control) -> Self {
        let (entries, members) = (part.cover.rows.entries(), part.best.len());
        Self { age: part.spent, entries, members, is_patient: control.uses(Technique::Patience) }
    }

    pub fn has_waited(&self, work: Work) -> bool {
        self.age >= work || !self.is_patient
    }

    pub fn admits_local_search(&self) -> bool {
        self.has_waited(FIRST_TURN)
    }

    pub fn admits_maxsat(&self) -> bool {
        self.has_waited(MAXSAT_WAIT.0 + MAXSAT_WAIT.1 * self.entries as Work)
    }

    pub fn admits_relaxation(&self) -> bool {
        self.has_waited(RELAXATION_WAIT.0 + RELAXATION_WAIT.1 * self.entries as Work)
    }

    /// The next turn, of about `most` at most. `racing` says whether the subset search and MaxSAT
    /// have joined. A thread that `supplies_workers` has little time for local search.
    pub fn turn(
        &self,
        most: Work,
        (standing, lower): (&Standing, Cost),
        racing: (bool, bool),
        supplies_workers: bool,
    ) -> Turn {
        let length = if self.is_patient {
            self.age.min(most).clamp(FIRST_TURN, LONGEST_TURN)
        } else {
            1 + self.age / 4
        };
        let maxsat = match racing {
            (false, _) => WHOLE,
            (_, false) => 0,
            _ => self.maxsat_share(standing, lower),
        };
        let is_promising = self.age < LOCAL_STALE_AFTER * standing.improved_at.max(FIRST_TURN);
        let local = if is_promising && !supplies_workers { LOCAL_PROMISING } else { LOCAL_STALE };
        let work = |share: Work| (length * share).div_ceil(WHOLE);
        Turn {
            maxsat: work(maxsat),
            search: work(WHOLE - maxsat),
            local: work(local),
            relaxation: work(RELAXATION),
        }
    }

    fn maxsat_share(&self, standing: &Standing, lower: Cost) -> Work {
        let is_fresh = self.age < MAXSAT_STALE_AFTER * standing.risen_at;
        let may_catch_up = is_fresh || standing.searched < lower;
        let slack = if lower > MANY_MEMBERS && may_catch_up { lower / LEVEL_WITHIN } else { 0 };
        match lower.saturating_sub(standing.proven) {
            0 if standing.proven > standing.searched && self.members > VERY_MANY_MEMBERS => {
                MAXSAT_FAR_AHEAD
            }
            0 if standing.proven > standing.searched && is_fresh => MAXSAT_LEADING,
            _ if standing.risen_at == 0 && self.age >= FIRST_CORE_BY => MAXSAT_BEHIND,
            behind if behind <= slack => MAXSAT_LEVEL,
            _ if is_fresh && self.members > VERY_MANY_MEMBERS => MAXSAT_LEADING,
            1 if self.age < ONE_BEHIND_UNTIL => MAXSAT_ONE_BEHIND,
            _ => MAXSAT_BEHIND,
        }
    }
}
