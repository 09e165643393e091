//! Time, effort, interruption, progress and precision: what every stage runs under.
//!
//! Only the caller's time-out is wall time. Every other limit is on *effort*: a count of work, written as the time that
//! it takes on a typical core. Our own steps count their work, and PARI's count as their CPU time. So a pause or a busy
//! machine changes no answer.

use std::{
    sync::{
        Arc, OnceLock,
        atomic::{AtomicBool, AtomicU64, Ordering},
    },
    time::{Duration, Instant},
};

use ellog_pari::{Object, Value};

use crate::{
    Options, Progress,
    base::{error::Obstacle, parallel},
};

/// The effort that a step which might never end gets when the caller sets no time-out.
const PATIENCE: Duration = Duration::from_secs(60);
/// With a time-out, such a step gets this part of the time that is left, so that an answer can still be made.
const PATIENT_PART: f64 = 0.8;
const PRECISION_LIMIT: u32 = 1 << 22;

/// When to stop, and whom to tell what is going on. The default never stops.
#[derive(Clone, Default)]
pub(crate) struct Budget {
    deadline: Option<Instant>,
    /// The effort so far in nanoseconds, shared by all the budgets of one computation.
    spent: Arc<AtomicU64>,
    /// The value of `spent` at which this budget ends.
    spent_limit: Option<u64>,
    /// How many threads the caller allows. 0 means one for each core.
    pub threads: usize,
    /// How many threads share the work that is counted, less one.
    other_threads: u32,
    cancel: Option<Arc<AtomicBool>>,
    /// How long work may go on once `cancel` is set, and when that was first seen.
    grace: Option<(Duration, Arc<OnceLock<Instant>>)>,
    progress: Option<Progress>,
}

fn nanoseconds(duration: Duration) -> u64 {
    duration.as_nanos().try_into().unwrap_or(u64::MAX)
}

/// An effort from an estimate in seconds, which may be vast.
pub(crate) fn seconds(estimate: f64) -> Duration {
    Duration::from_secs_f64(estimate.clamp(0.0, 1e15))
}

/// A rough time for people, such as `40 s` or `3 days`.
pub(crate) fn rough(duration: Duration) -> String {
    let units = [("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60), ("s", 1)];
    match units.into_iter().find(|(_, length)| duration.as_secs() >= 2 * length) {
        Some(("years", length)) if duration.as_secs() > 1000 * length => "more than 1000 years".into(),
        Some((unit, length)) => format!("about {} {unit}", duration.as_secs() / length),
        None => "a second or two".into(),
    }
}

impl Budget {
    pub fn new(options: &Options) -> Self {
        Self {
            deadline: options.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            threads: options.threads,
            cancel: options.cancel.clone(),
            progress: options.progress.clone(),
            ..Self::default()
        }
    }

    pub fn check(&self) -> Result<(), Obstacle> {
        let is_past_grace =
            || self.grace.as_ref().is_none_or(|(grace, seen)| seen.get_or_init(Instant::now).elapsed() >= *grace);
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) && is_past_grace() {
            Err(Obstacle::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Obstacle::TimedOut)
        } else if self.effort_left().is_zero() {
            Err(Obstacle::EffortSpent)
        } else {
            Ok(())
        }
    }

    /// This budget with a count of its own, which no other work uses up.
    pub fn apart(&self) -> Self {
        Self { spent: Arc::default(), spent_limit: None, ..self.clone() }
    }

    /// This budget for one of several jobs that run side by side. Its steps are reported under `label`.
    pub fn for_job(&self, label: String) -> Self {
        self.report(|| label.clone());
        let labelled =
            |progress: Progress| Arc::new(move |step: &str| progress(&format!("{label}: {step}"))) as Progress;
        Self { threads: 1, progress: self.progress.clone().map(labelled), ..self.apart() }
    }

    /// This budget, going on for `grace` after the time-out or an interrupt.
    pub fn with_grace(&self, grace: Duration) -> Self {
        let deadline = self.deadline.and_then(|deadline| deadline.checked_add(grace));
        Self { deadline, grace: Some((grace, Arc::default())), ..self.apart() }
    }

    /// Counts work that one thread has done, and checks the budget.
    pub fn spend(&self, effort: Duration) -> Result<(), Obstacle> {
        self.spent.fetch_add(nanoseconds(effort / (self.other_threads + 1)), Ordering::Relaxed);
        self.check()
    }

    /// The effort so far.
    pub fn spent(&self) -> Duration {
        Duration::from_nanos(self.spent.load(Ordering::Relaxed))
    }

    /// This budget for work that so many threads do side by side. 0 means one for each core.
    pub fn on_threads(&self, threads: usize) -> Self {
        Self { other_threads: parallel::thread_count(threads) as u32 - 1, ..self.clone() }
    }

    fn effort_left(&self) -> Duration {
        self.spent_limit.map_or(Duration::MAX, |limit| Duration::from_nanos(limit).saturating_sub(self.spent()))
    }

    /// The effort that a step which might never end may take: a minute, or most of the time-out.
    pub fn patience(&self) -> Duration {
        let part = |deadline: Instant| deadline.saturating_duration_since(Instant::now()).mul_f64(PATIENT_PART);
        self.deadline.map_or(PATIENCE, part).min(self.effort_left())
    }

    /// This budget, ending after `effort` at the latest.
    pub fn limited(&self, effort: Duration) -> Self {
        let limit = nanoseconds(self.spent().saturating_add(effort.min(self.effort_left())));
        Self { spent_limit: Some(limit), ..self.clone() }
    }

    /// Runs `step` with at most this effort, and within `patience`. `None` if that ran out but this budget has not.
    pub fn attempt<T>(
        &self,
        effort: Duration,
        step: impl FnOnce(&Self) -> Result<T, Obstacle>,
    ) -> Result<Option<T>, Obstacle> {
        let inner = match self.deadline {
            // With a time-out the clock is the measure of patience, so the whole of it is used.
            Some(_) => Self { deadline: Instant::now().checked_add(self.patient_wall_time()), ..self.limited(effort) },
            None => self.limited(effort.min(PATIENCE)),
        };
        match step(&inner) {
            Err(Obstacle::TimedOut | Obstacle::EffortSpent) => self.check().map(|()| None),
            outcome => outcome.map(Some),
        }
    }

    fn patient_wall_time(&self) -> Duration {
        Self { spent_limit: None, ..self.clone() }.patience()
    }

    pub fn report(&self, step: impl FnOnce() -> String) {
        if let Some(progress) = &self.progress {
            progress(&step());
        }
    }

    /// Applies a GP closure under this budget.
    pub fn pari(&self, closure: &'static str, arguments: &[Value]) -> Result<Value, Obstacle> {
        self.guard(|stop| ellog_pari::call(closure, arguments, stop))
    }

    /// The same, keeping the result inside PARI.
    pub fn pari_object(&self, closure: &'static str, arguments: &[Value]) -> Result<Object, Obstacle> {
        self.guard(|stop| Object::new(closure, arguments, stop))
    }

    /// The same, with `object` as the first argument.
    pub fn pari_on(&self, object: &Object, closure: &'static str, arguments: &[Value]) -> Result<Value, Obstacle> {
        self.guard(|stop| object.call(closure, arguments, stop))
    }

    fn guard<T>(&self, call: impl FnOnce(&dyn Fn() -> bool) -> Result<T, ellog_pari::Error>) -> Result<T, Obstacle> {
        self.check()?;
        let counted = std::cell::Cell::new(ellog_pari::time_spent());
        // PARI does one thing at a time, so its time counts in full on any number of threads.
        let count = || {
            let now = ellog_pari::time_spent();
            self.spent.fetch_add(nanoseconds(now.saturating_sub(counted.replace(now))), Ordering::Relaxed);
        };
        let outcome = call(&|| {
            count();
            self.check().is_err()
        });
        count();
        outcome.map_err(|error| self.check().err().unwrap_or(error.into()))
    }

    /// Runs `step` at `bits` of precision, and at twice as many for as long as it asks for more.
    pub fn with_rising_precision<T>(
        &self,
        mut bits: u32,
        mut step: impl FnMut(u32) -> Result<T, Obstacle>,
    ) -> Result<T, Obstacle> {
        loop {
            self.check()?;
            match step(bits) {
                Err(Obstacle::Precision) if bits < PRECISION_LIMIT => bits = 2 * bits.max(1),
                outcome => return outcome,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn effort_runs_out_by_work_and_not_by_waiting() {
        let (budget, effort) = (Budget::default(), Duration::from_millis(20));
        let waited = budget.attempt(effort, |budget| {
            std::thread::sleep(2 * effort);
            budget.check()
        });
        assert_eq!(waited, Ok(Some(())));
        assert_eq!(budget.attempt(effort, |budget| budget.spend(effort)), Ok(None));
        assert_eq!(budget.attempt(effort, |budget| budget.on_threads(2).spend(effort)), Ok(Some(())));
        assert_eq!(budget.attempt(effort, |budget| budget.pari("() -> while(1, )", &[])), Ok(None));
    }
}
