//! Time, interruption, progress and precision: what every stage runs under.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use ellog_pari::{Object, Value};

use crate::{Options, Progress, error::Obstacle};

/// What a step that might never end gets when the caller sets no time-out.
const PATIENCE: Duration = Duration::from_secs(60);
const PRECISION_LIMIT: u32 = 1 << 22;

/// When to stop, and whom to tell what is going on. The default never stops.
#[derive(Clone, Default)]
pub(crate) struct Budget {
    deadline: Option<Instant>,
    cancel: Option<Arc<AtomicBool>>,
    progress: Option<Progress>,
}

impl Budget {
    pub fn new(options: &Options) -> Self {
        Self {
            deadline: options.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            cancel: options.cancel.clone(),
            progress: options.progress.clone(),
        }
    }

    pub fn check(&self) -> Result<(), Obstacle> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Obstacle::Interrupted);
        }
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Obstacle::TimedOut),
            _ => Ok(()),
        }
    }

    /// The time that a step which might never end may take: a minute, or most of the time-out.
    pub fn patience(&self) -> Duration {
        self.deadline.map_or(PATIENCE, |deadline| deadline.saturating_duration_since(Instant::now()).mul_f64(0.8))
    }

    /// This budget, ending after `duration` at the latest.
    pub fn limited(&self, duration: Duration) -> Self {
        let end = Instant::now().checked_add(duration);
        Self { deadline: self.deadline.into_iter().chain(end).min(), ..self.clone() }
    }

    /// Runs `step` for at most `duration`. `None` if that ran out but this budget has not.
    pub fn attempt<T>(
        &self,
        duration: Duration,
        step: impl FnOnce(&Self) -> Result<T, Obstacle>,
    ) -> Result<Option<T>, Obstacle> {
        match step(&self.limited(duration)) {
            Err(Obstacle::TimedOut) => self.check().map(|()| None),
            outcome => outcome.map(Some),
        }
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
        call(&|| self.check().is_err()).map_err(|error| self.check().err().unwrap_or(error.into()))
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
