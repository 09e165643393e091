//! The two ways in which work ends without a proof.

use std::ops::Range;

/// Input that is malformed or outside what the library solves.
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
    #[error("the time ran out; raise --timeout")]
    TimedOut,
    #[error("the work was interrupted")]
    Interrupted,
    #[error("{0}")]
    Pari(#[from] ellog_pari::Error),
    /// A ball was too wide to decide. `with_rising_precision` catches this and tries again.
    #[error("a step needs more precision than the limit allows")]
    Precision,
    /// A sentence that says what is missing and what to try.
    #[error("{0}")]
    Open(String),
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
