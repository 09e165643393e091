//! The path of an equation through the stages.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Answer, Error, Hypothesis, Options, Status};

/// Finds the solutions of `equation`.
pub fn solve(equation: &str, options: &Options) -> Result<Answer, Error> {
    unproved(equation, options, "the engine is not built yet")
}

/// A partial answer from a quick search.
pub fn unproved(equation: &str, options: &Options, reason: &str) -> Result<Answer, Error> {
    Ok(Answer {
        format: 1,
        equation: equation.into(),
        variables: ["x".into(), "y".into()],
        primes: crate::primes::checked_set(&options.primes)?,
        status: Status::Partial,
        assumes: vec![],
        solutions: vec![],
        rank: None,
        generators: None,
        reason: Some(reason.into()),
        understood: equation.into(),
        curve: None,
        heights: None,
        sha: None,
        positive: options.positive,
    })
}

impl Answer {
    /// The proof as text.
    pub fn explain(&self) -> String {
        String::new()
    }

    /// The proof as a LaTeX document.
    pub fn latex(&self) -> String {
        String::new()
    }

    /// The real curve and the solutions as SVG.
    pub fn plot(&self) -> Result<String, Error> {
        Err(Error::new("plots are not built yet"))
    }

    /// The certificate, unless the answer is partial.
    pub fn certificate(&self) -> Option<String> {
        None
    }
}

/// The size of the largest certificate that is read.
pub const CERTIFICATE_BYTES_LIMIT: usize = 64 << 20;

/// What a check concluded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The proof holds.
    Verified,
    /// A step is wrong.
    Rejected,
    /// The check was not finished.
    Undecided,
}

/// The outcome of a check.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Verification {
    /// What it concluded.
    pub verdict: Verdict,
}

impl fmt::Display for Verification {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:?}", self.verdict)
    }
}

/// Checks a certificate.
pub fn verify(_certificate: &str, _options: &Options) -> Result<Verification, Error> {
    Err(Error::new("the verifier is not built yet"))
}

/// The invariants of a curve.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Description {
    /// Whether the group is proved.
    pub status: Status,
    /// What that rests on.
    pub assumes: Vec<Hypothesis>,
}

impl fmt::Display for Description {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:?}", self.status)
    }
}

/// Describes a curve.
pub fn describe(_equation: &str, _options: &Options) -> Result<Description, Error> {
    Err(Error::new("descriptions are not built yet"))
}
