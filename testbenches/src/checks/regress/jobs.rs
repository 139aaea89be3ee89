//! Shares trials among threads, and sums them in their own order.

use super::batch;
use super::plan::Plan;
use super::subject::Subject;
use super::tally::Tally;
use crate::Result;
use gatepress_engine::InstructionSet;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use std::{panic, thread};

struct Ledger {
    /// The trials that are yet to start. A failure ends it, but earlier trials go on, since the
    /// first failure is the one that counts.
    left: Range<u64>,
    /// The next trial to add to the sum.
    due: u64,
    early: BTreeMap<u64, Tally>,
    sum: Tally,
}

impl Ledger {
    fn enter(&mut self, index: u64, tally: Tally) {
        if tally.failed.is_some() {
            self.left = 0..0;
        }
        self.early.insert(index, tally);
        while let Some(tally) = self.early.remove(&self.due) {
            self.sum.merge(&tally);
            self.due += 1;
        }
    }
}

pub(super) fn run(
    plan: &Plan,
    subject: Subject,
    trials: Range<u64>,
    jobs: usize,
    simd: Option<InstructionSet>,
    progress: &(dyn Fn(&Tally) + Sync),
) -> Result<Tally> {
    let threads = trials.clone().take(jobs.max(1)).count();
    let ledger = Mutex::new(Ledger {
        due: trials.start,
        left: trials,
        early: BTreeMap::new(),
        sum: Tally::default(),
    });
    let open = || ledger.lock().unwrap_or_else(PoisonError::into_inner);
    let work = || {
        let mut next = || {
            let index = open().left.next();
            index.map(|index| plan.trial(index)).transpose()
        };
        let mut done = |index, tally| {
            progress(&tally);
            open().enter(index, tally);
        };
        batch::run(subject, simd, &mut next, &mut done).inspect_err(|_| open().left = 0..0)
    };
    thread::scope(|scope| {
        let workers = Vec::from_iter((0..threads).map(|_| scope.spawn(work)));
        let mut results = workers.into_iter().map(|worker| worker.join());
        results.try_for_each(|result| result.unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })?;
    Ok(open().sum.clone())
}
