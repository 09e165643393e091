//! The outcome of a check.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Hypothesis;

/// What the check of a certificate concluded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The solutions are all of them, under the hypotheses in `assumes`.
    Verified,
    /// A part of the certificate is wrong.
    Rejected,
    /// The check could not be finished.
    Undecided,
}

/// The outcome of [`verify`](crate::verify). It prints as text for people.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Verification {
    /// What the check concluded.
    pub verdict: Verdict,
    /// The equation of the certificate.
    pub equation: String,
    /// What it was checked to state, with the rules of scaling if it has any. `None` if that could not be read.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub statement: Option<String>,
    /// The primes that it allows in denominators.
    pub primes: Vec<u64>,
    /// Whether it speaks only of the solutions in positive numbers.
    pub positive: bool,
    /// Whether the unknowns are rational.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub rationals: bool,
    /// Whether it says that there are infinitely many solutions, gives them all as a family, and lists the first.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub infinite: bool,
    /// How many solutions it lists.
    pub solutions: usize,
    /// The hypotheses that it names.
    pub assumes: Vec<Hypothesis>,
    /// The part that is wrong, such as `solutions`, `saturation` or `shells`.
    pub part: Option<String>,
    /// What is wrong with it, or what stopped the check.
    pub reason: Option<String>,
    /// The facts that were not checked from witnesses, but computed again by PARI.
    pub recomputed: Vec<String>,
    /// Whether the check was stopped by a bug, and not by the certificate.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fault: bool,
}

impl fmt::Display for Verification {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (part, reason) = (self.part.as_deref().unwrap_or_default(), self.reason.as_deref().unwrap_or_default());
        match self.verdict {
            Verdict::Rejected => writeln!(formatter, "Rejected: {part}: {reason}."),
            Verdict::Undecided => writeln!(formatter, "Not verified: {reason}."),
            Verdict::Verified => {
                let equation = self.statement.as_deref().unwrap_or(&self.equation).replace(char::is_control, " ");
                let plural = if self.solutions == 1 { "" } else { "s" };
                let sign = if self.positive { "positive " } else { "" };
                let ring = match self.primes[..] {
                    _ if self.rationals => "rationals",
                    [] => "integers",
                    _ => "S-integers",
                };
                let list = format!("{} solution{plural} in {sign}{ring}", self.solutions);
                let hypotheses: Vec<&str> = self.assumes.iter().map(|hypothesis| hypothesis.in_words()).collect();
                let condition = match hypotheses.is_empty() {
                    true => String::new(),
                    false => format!("if we assume {}, then ", hypotheses.join(" and ")),
                };
                if self.infinite {
                    writeln!(
                        formatter,
                        "Verified: {condition}{equation} has infinitely many solutions in {sign}{ring}."
                    )?;
                    writeln!(
                        formatter,
                        "The family gives them all, and the list holds the first {} by height.",
                        self.solutions
                    )?;
                } else {
                    writeln!(formatter, "Verified: {condition}the list of {list} of {equation} is complete.")?;
                }
                if !self.primes.is_empty() {
                    let primes: Vec<String> = self.primes.iter().map(ToString::to_string).collect();
                    writeln!(formatter, "S = {{{}}}.", primes.join(", "))?;
                }
                self.assumes.iter().try_for_each(|hypothesis| writeln!(formatter, "Assumed: {hypothesis}."))?;
                self.recomputed.iter().try_for_each(|fact| writeln!(formatter, "Recomputed with PARI: {fact}."))
            }
        }
    }
}
