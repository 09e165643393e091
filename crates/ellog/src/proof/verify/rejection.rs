//! Why a certificate was not verified.

use crate::base::error::Obstacle;

#[derive(Debug)]
pub(super) enum Rejection {
    /// This part of the certificate is wrong.
    Wrong { part: &'static str, reason: String },
    /// The check could not be finished.
    Stopped(Obstacle),
}

impl Rejection {
    pub fn new(part: &'static str, reason: impl ToString) -> Self {
        Self::Wrong { part, reason: reason.to_string() }
    }
}

/// For a step that checks witnesses as it goes: what would be a fault in the solver is a wrong witness here.
pub(super) fn blaming(part: &'static str) -> impl Fn(Obstacle) -> Rejection {
    move |obstacle| match obstacle {
        Obstacle::Fault(reason) => Rejection::new(part, reason),
        other => other.into(),
    }
}

impl From<Obstacle> for Rejection {
    fn from(obstacle: Obstacle) -> Self {
        Self::Stopped(obstacle)
    }
}

pub(super) fn require(holds: bool, part: &'static str, reason: impl FnOnce() -> String) -> Result<(), Rejection> {
    if holds { Ok(()) } else { Err(Rejection::new(part, reason())) }
}
