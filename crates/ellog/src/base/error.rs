//! The two ways in which work ends without a proof.

use std::ops::Range;

/// Input that is malformed or outside what the library solves.
///
/// Its advice names fields of [`Options`](crate::Options) in backticks, as in "raise `timeout`".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
pub struct Error {
    reason: String,
    span: Option<Range<usize>>,
    singular: bool,
}

impl Error {
    pub(crate) fn new(reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), span: None, singular: false }
    }

    pub(crate) fn at(span: Range<usize>, reason: impl Into<String>) -> Self {
        Self::new(reason).with_span(span)
    }

    pub(crate) fn singular(reason: impl Into<String>) -> Self {
        Self { singular: true, ..Self::new(reason) }
    }

    /// The same refusal in other words.
    pub(crate) fn reworded(&self, reason: String) -> Self {
        Self { reason, ..self.clone() }
    }

    pub(crate) fn with_span(self, span: Range<usize>) -> Self {
        Self { span: Some(span), ..self }
    }

    /// Whether the equation is well written but singular, reducible or otherwise degenerate, as a
    /// few members of most families are.
    pub fn is_singular(&self) -> bool {
        self.singular
    }

    /// The bytes of the equation that are at fault, if the fault has a place.
    pub fn span(&self) -> Option<Range<usize>> {
        self.span.clone()
    }
}

/// What stopped a proof. The answer is then `partial`, with this as its reason.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Obstacle {
    #[error("the time ran out; raise `timeout`")]
    TimedOut,
    #[error("the work was interrupted")]
    Interrupted,
    /// The limit that `Budget::limited` set was reached.
    #[error("a step needs more work than it was given; raise `timeout`")]
    EffortSpent,
    /// PARI raised an error, as it does when its memory runs out.
    #[error("{0}")]
    Pari(ellog_pari::Error),
    /// A check failed that only a bug can make fail. No step passes over this.
    #[error("{0}; this is a fault in ellog or in a library, please report it")]
    Fault(String),
    /// A ball was too wide to decide. `with_rising_precision` catches this and tries again.
    #[error("a step needs more precision than the limit allows")]
    Precision,
    /// A sentence that says what is missing and what to try.
    #[error("{0}")]
    Open(String),
}

impl Obstacle {
    pub fn fault(broken: &str) -> Self {
        Self::Fault(broken.into())
    }

    pub fn is_fault(&self) -> bool {
        matches!(self, Self::Fault(_))
    }
}

impl From<ellog_pari::Error> for Obstacle {
    fn from(error: ellog_pari::Error) -> Self {
        if error == ellog_pari::Error::Shape { Self::Fault(error.to_string()) } else { Self::Pari(error) }
    }
}

/// Either of the two, for the stages that can still refuse the input.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error(transparent)]
    Refused(#[from] Error),
    #[error(transparent)]
    Stopped(#[from] Obstacle),
}

impl From<ellog_pari::Error> for Failure {
    fn from(error: ellog_pari::Error) -> Self {
        Self::Stopped(error.into())
    }
}
