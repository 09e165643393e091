//! Why a certificate was not verified.

use crate::error::Obstacle;

#[derive(Debug)]
pub(crate) enum Fault {
    /// This part of the certificate is wrong.
    Wrong { part: &'static str, reason: String },
    /// The check could not be finished.
    Stopped(Obstacle),
}

impl Fault {
    pub fn new(part: &'static str, reason: impl ToString) -> Self {
        Self::Wrong { part, reason: reason.to_string() }
    }
}

impl From<Obstacle> for Fault {
    fn from(obstacle: Obstacle) -> Self {
        Self::Stopped(obstacle)
    }
}

pub(crate) fn require(holds: bool, part: &'static str, reason: impl FnOnce() -> String) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::new(part, reason())) }
}
