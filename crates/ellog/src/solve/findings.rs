//! What an answer says of the elliptic curve, beside the list.

use super::proof::{Argument, Route};
use crate::{
    Hypothesis, Options, Rank,
    base::{budget::Budget, error::Obstacle},
    elliptic::{
        curve::{Curve, Point},
        mordell_weil::{Goal, Group, write_point},
    },
};

#[derive(Clone, Default)]
pub(crate) struct Findings {
    pub curve: Option<[String; 5]>,
    pub rank: Option<Rank>,
    pub generators: Option<Vec<[String; 2]>>,
    pub heights: Option<Vec<String>>,
    pub sha: Option<u64>,
    /// The hypotheses of the rank, unless a proof of the list has them too.
    pub rank_assumes: Vec<Hypothesis>,
    /// What was given up or is missing, though the list has a proof.
    pub remark: Option<String>,
}

impl Findings {
    pub fn of_curve(curve: &Curve) -> Self {
        Self { curve: Some(curve.coefficients().map(ToString::to_string)), ..Self::default() }
    }

    /// What is known of the group after the proof of the list has failed.
    pub fn after_failure(group: &Group) -> Self {
        Self { rank_assumes: group.assumes(), ..Self::of_group(group, true) }
    }

    fn of_group(group: &Group, with_points: bool) -> Self {
        Self {
            rank: group.rank(),
            generators: with_points.then(|| group.span.points.iter().filter_map(write_point).collect()),
            heights: with_points.then(|| group.span.heights()),
            ..Self::of_curve(group.curve)
        }
    }

    /// What the proof has found of the group, and what else the user asked for. Only a fault is an error.
    ///
    /// A rank that the list does not need may not bring in a hypothesis that the user has not allowed.
    pub(super) fn after_proof(
        argument: &Argument,
        group: &mut Group,
        given: Option<&[Point]>,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, Obstacle> {
        let given_up = group.given_up.take().filter(|_| !argument.assumes.is_empty());
        let is_needed = matches!(argument.route, Route::Logarithms { .. });
        if !is_needed && !options.rank && !options.sha {
            return Ok(Self { remark: given_up, ..Self::of_curve(group.curve) });
        }
        let goal = if options.sha { Goal::Basis } else { Goal::Rank };
        let settled = if is_needed { Ok(()) } else { group.settle(goal, given, &[], budget) };
        let sha = settled.and_then(|()| options.sha.then(|| group.analytic_sha(0, budget)).transpose());
        let (sha, missing) = match sha {
            Ok(sha) => (sha.map(|sha| sha.order), None),
            Err(obstacle) if obstacle.is_fault() => return Err(obstacle),
            Err(obstacle) => (None, Some(obstacle.to_string())),
        };
        let rank_assumes = if is_needed { Vec::new() } else { group.assumes() };
        if !rank_assumes.iter().all(|&hypothesis| options.allows(hypothesis)) {
            let remark = given_up.unwrap_or("the rank is known only under GRH; accept that with `assume` GRH".into());
            return Ok(Self { remark: Some(remark), ..Self::of_curve(group.curve) });
        }
        Ok(Self { sha, rank_assumes, remark: missing.or(given_up), ..Self::of_group(group, group.is_basis()) })
    }
}
