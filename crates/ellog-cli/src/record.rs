//! One result, as `solve --json` prints it and as result files hold it.

use std::{cmp::Reverse, ops::Range};

use ellog::{Hypothesis, Options, Rank};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::{advice, exit::Exit};

/// The newest version of the format that this release reads, and the one it writes.
pub const FORMAT: u32 = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Complete,
    Conditional,
    Infinite,
    Partial,
    #[default]
    Error,
}

impl Status {
    pub const ALL: [Self; 5] = [Self::Complete, Self::Conditional, Self::Infinite, Self::Partial, Self::Error];

    pub fn name(self) -> &'static str {
        ["complete", "conditional", "infinite", "partial", "error"][self as usize]
    }
}

/// Why input was refused.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Refusal {
    pub reason: String,
    /// The bytes of the equation that are at fault.
    pub span: Option<Range<usize>>,
    pub singular: bool,
}

impl From<ellog::Error> for Refusal {
    fn from(error: ellog::Error) -> Self {
        Self { reason: advice::with_flags(&error.to_string()), span: error.span(), singular: error.is_singular() }
    }
}

impl From<String> for Refusal {
    fn from(reason: String) -> Self {
        Self { reason, ..Self::default() }
    }
}

/// The library's `Answer` or a refusal, with its place in a sweep.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub format: u32,
    pub equation: String,
    pub variables: Vec<String>,
    pub primes: Vec<u64>,
    pub status: Status,
    pub assumes: Vec<Hypothesis>,
    /// Each has a value for each of `variables`.
    pub solutions: Vec<Vec<String>>,
    pub rank: Option<Rank>,
    pub generators: Option<Vec<[String; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub understood: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curve: Option<[String; 5]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heights: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sha: Option<u64>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub positive: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub coprime: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub rationals: bool,
    /// The `--count` of a sweep, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count_asked: Option<u32>,
    /// Rules that turn each listed solution into infinitely many. The list then holds only the unscaled ones.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub scalings: Vec<Scaling>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub singular: bool,
    /// The bytes of the equation that are at fault: the first, and the one after the last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<[usize; 2]>,
    /// The line of the input file that was refused.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
    /// The name that the input file gave the equation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// Fields that this command line has no use for are passed on.
    #[serde(flatten)]
    pub others: Map<String, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<FamilyField>,
    /// The values are strings.
    #[serde(default, skip_serializing_if = "Map::is_empty")]
    pub parameters: Map<String, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub job: Option<Place>,
}

/// The field `family` has two meanings. A member of a sweep has the second under the name `solution_family`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum FamilyField {
    /// The equation of `ellog family`, with the names of its parameters.
    Template(String),
    /// All of infinitely many solutions.
    Solutions(Box<ellog::Family>),
}

/// A map from solutions to solutions, which may be applied any number of times.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scaling {
    /// For people: "(a, x, y) -> (a + 6, 8x, 4y)".
    pub rule: String,
    /// Each of `variables` is multiplied by its entry of `multiply`, and then its entry of `add` is added.
    pub multiply: Vec<String>,
    pub add: Vec<String>,
}

/// Which line of which sweep a record is. Resuming and merging rest on this.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    /// A hash of what the sweep asks.
    pub id: String,
    /// From 1 to `total`.
    pub index: u64,
    pub total: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shard: Option<String>,
}

impl Record {
    pub fn refused(equation: &str, primes: &[u64], refusal: Refusal) -> Self {
        Self {
            format: FORMAT,
            equation: equation.into(),
            primes: primes.to_vec(),
            status: Status::Error,
            reason: Some(refusal.reason),
            span: refusal.span.map(|span| [span.start, span.end]),
            singular: refusal.singular,
            ..Self::default()
        }
    }

    pub fn exit(&self, options: &Options) -> Exit {
        match self.status {
            Status::Complete | Status::Conditional | Status::Infinite => Exit::of_proof(&self.assumes, options),
            Status::Partial => Exit::Unproved,
            Status::Error if self.is_singular_member() => Exit::Proved,
            Status::Error => Exit::Refused,
        }
    }

    /// The equation of the sweep that it is a member of.
    pub fn template(&self) -> Option<String> {
        if let Some(FamilyField::Template(template)) = &self.family { Some(template.clone()) } else { None }
    }

    pub fn is_proved(&self) -> bool {
        self.status < Status::Partial
    }

    pub fn is_singular_member(&self) -> bool {
        self.singular && !self.parameters.is_empty()
    }

    pub fn settled_rank(&self) -> Option<u32> {
        self.rank.filter(|rank| rank.lower == rank.upper).map(|rank| rank.lower)
    }

    /// "k = 17" for a member of a family, and otherwise the label or the equation.
    pub fn name(&self) -> String {
        let value = |(name, value): (&String, &Value)| format!("{name} = {}", value.as_str().unwrap_or_default());
        if self.parameters.is_empty() {
            self.label.as_ref().unwrap_or(&self.equation).clone()
        } else {
            self.parameters.iter().map(value).collect::<Vec<_>>().join(", ")
        }
    }

    /// Of two answers to one question, the one that says more compares greater.
    pub fn worth(&self) -> impl Ord + use<> {
        let gap = self.rank.map_or(u32::MAX, |rank| rank.upper.saturating_sub(rank.lower));
        let lost = (!self.is_proved(), self.status == Status::Error);
        (Reverse(lost), self.solutions.len(), Reverse(gap), self.sha.is_some(), Reverse(self.status))
    }

    pub fn json(&self) -> String {
        serde_json::to_string(self).expect("a record has only strings as keys")
    }
}

/// "GRH", "GRH and BSD".
pub fn hypotheses(assumes: &[Hypothesis]) -> String {
    assumes.iter().map(Hypothesis::to_string).collect::<Vec<_>>().join(" and ")
}

/// "(3, 5)", for any number of coordinates.
pub fn point(coordinates: impl AsRef<[String]>) -> String {
    format!("({})", coordinates.as_ref().join(", "))
}
