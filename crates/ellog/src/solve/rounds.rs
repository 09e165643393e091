//! Many cases side by side, with rising effort, so that hard ones cannot starve the others.

use std::{sync::OnceLock, time::Duration};

use super::{CaseAnswer, Status};
use crate::{
    Error, Options,
    base::{budget::Budget, error::Obstacle, parallel},
};

/// The effort of a case in the first round, and the factor by which it grows in each later one.
const FIRST_EFFORT: Duration = Duration::from_millis(500);
const GROWTH: u32 = 8;

type Job<'a, R> = &'a (dyn Fn(usize, &Options, &Budget) -> Result<R, Error> + Sync);

/// The answer of `job` to each case. A case that a round does not prove outright starts again in the next.
///
/// The last round has no limit. Without a time-out that is the second, since then every case gets its turn anyway.
pub(super) fn solve<T>(
    cases: &[T],
    options: &Options,
    budget: &Budget,
    job: Job<CaseAnswer>,
) -> Result<Vec<CaseAnswer>, Error> {
    let mut answers: Vec<Option<CaseAnswer>> = vec![None; cases.len()];
    let (mut open, mut effort) = (Vec::from_iter(0..cases.len()), FIRST_EFFORT);
    loop {
        let has_limit = effort == FIRST_EFFORT || options.timeout.is_some_and(|timeout| effort < timeout);
        let is_last = !has_limit || open.len() <= parallel::thread_count(options.threads);
        let limited = |place, options: &Options, budget: &Budget| job(place, options, &budget.limited(effort));
        let round = side_by_side(&open, cases.len(), options, budget, if is_last { job } else { &limited })?;
        for (&place, answer) in open.iter().zip(round) {
            // A round that the time-out cut short may know less than the one before.
            let knows_less = |earlier: &CaseAnswer| {
                answer.standing().status == Status::Partial
                    && !answer.standing().fault
                    && (earlier.standing().status != Status::Partial
                        || earlier.solutions().len() > answer.solutions().len())
            };
            if !answers[place].as_ref().is_some_and(knows_less) {
                answers[place] = Some(answer);
            }
        }
        let is_settled = |answer: &CaseAnswer| {
            answer.standing().fault || answer.standing().reason.is_none() && answer.standing().assumes.is_empty()
        };
        open.retain(|&place| !answers[place].as_ref().is_some_and(is_settled));
        if is_last || open.is_empty() || budget.check().is_err() {
            return Ok(answers.into_iter().flatten().collect());
        }
        effort = effort.saturating_mul(GROWTH);
    }
}

/// `job` on the cases at these places, of `count` in all. Each gets one thread, unless it is alone.
pub(crate) fn side_by_side<R: Send>(
    places: &[usize],
    count: usize,
    options: &Options,
    budget: &Budget,
    job: Job<R>,
) -> Result<Vec<R>, Error> {
    if let [place] = places {
        return Ok(vec![job(*place, options, budget)?]);
    }
    let (on_one_thread, refusal) = (Options { threads: 1, ..options.clone() }, OnceLock::new());
    let run = |&place: &usize| {
        let budget = budget.for_job(format!("case {} of {count}", place + 1));
        // The obstacle only stops the other jobs.
        job(place, &on_one_thread, &budget).map_err(|error| refusal.set(error)).map_err(|_| Obstacle::Interrupted)
    };
    let results = parallel::map(places, options.threads, run);
    results.map_err(|obstacle| refusal.into_inner().unwrap_or_else(|| Error::new(obstacle.to_string())))
}
