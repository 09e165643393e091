//! What `solve` returns.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Question,
    findings::Findings,
    proof::{Completeness, Proof},
};
use crate::{Hypothesis, Rank, Versions, base::versions::versions};

/// How much is known about a list of solutions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// These are all the solutions, by published theorems alone.
    Complete,
    /// These are all the solutions, if the hypotheses in `assumes` hold.
    Conditional,
    /// These are solutions, and there may be more.
    Partial,
}

/// The solutions of an equation, and what is proved about them.
///
/// It serialises to the object that `ellog solve --json` prints. Numbers that can be large are
/// strings: integers, or fractions in lowest terms.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
#[must_use = "the solutions are all of them only if the status says so"]
pub struct Answer {
    /// The version of the JSON format.
    pub format: u32,
    /// The equation as it was given.
    pub equation: String,
    /// The two unknowns, sorted by name.
    pub variables: [String; 2],
    /// The primes allowed in denominators, in increasing order.
    pub primes: Vec<u64>,
    /// Whether `solutions` is proved to be all of them.
    pub status: Status,
    /// The hypotheses that the list rests on. In a partial answer, those of the rank.
    pub assumes: Vec<Hypothesis>,
    /// The values of `variables`, sorted by value.
    pub solutions: Vec<[String; 2]>,
    /// The rank of `curve`, unless the proof did not need it.
    pub rank: Option<Rank>,
    /// Independent points (x, y) of `curve`. Unless the status is partial, they are a basis.
    pub generators: Option<Vec<[String; 2]>>,
    /// What is missing and what to try, if anything is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The equation as it was understood.
    pub understood: String,
    /// The coefficients a₁, a₂, a₃, a₄, a₆ of the elliptic curve that the equation was mapped to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub curve: Option<[String; 5]>,
    /// The canonical heights of `generators`, as decimals.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub heights: Option<Vec<String>>,
    /// The order of Sha that the BSD formula gives, if it was asked for and within reach.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sha: Option<u64>,
    /// Whether only the solutions in positive numbers are listed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub positive: bool,
    /// The hypotheses that a rank which the list did not need rests on, with its generators and Sha.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rank_assumes: Vec<Hypothesis>,
    /// Whether a check failed that only a bug can make fail. The status is then partial.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fault: bool,
    /// The software that gave the answer. The first release did not record it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub versions: Option<Versions>,
    /// The record behind `explain`, `latex` and `certificate`. It is not serialised.
    #[serde(skip)]
    pub(crate) proof: Option<Arc<Proof>>,
}

impl Answer {
    /// The one place where a status is decided.
    pub(super) fn new(
        question: &Question,
        solutions: Vec<[String; 2]>,
        completeness: Completeness,
        findings: Findings,
    ) -> Self {
        let Findings { curve, rank, generators, heights, sha, rank_assumes, remark } = findings;
        let fault = matches!(&completeness, Completeness::Open(obstacle) if obstacle.is_fault());
        let (status, assumes, rank_assumes, reason, proof) = match completeness {
            Completeness::Proved(proof) => (Status::Complete, Vec::new(), rank_assumes, remark, Some(proof)),
            Completeness::Conditional(proof, assumes) => {
                (Status::Conditional, assumes, rank_assumes, remark, Some(proof))
            }
            Completeness::Open(obstacle) => {
                (Status::Partial, rank_assumes, Vec::new(), Some(obstacle.to_string()), None)
            }
        };
        Self {
            format: 1,
            equation: question.text.into(),
            variables: question.equation.variables.clone(),
            primes: question.primes.clone(),
            status,
            assumes,
            solutions,
            rank,
            generators,
            reason,
            understood: question.equation.to_string(),
            curve,
            heights,
            sha,
            positive: question.options.positive,
            rank_assumes,
            fault,
            versions: Some(versions()),
            proof: proof.map(Arc::new),
        }
    }
}
