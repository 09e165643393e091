//! What a survey rests on and cannot work out by itself: Mordell–Weil groups, and points on torsors.

use std::sync::Arc;

use super::Decision;
use crate::{
    Hypothesis, Options, Rank,
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    elliptic::{
        curve::{Curve, Point},
        mordell_weil::{Goal, Group, GroupRecord, Span, read_points},
    },
};

/// What is known of E(ℚ).
pub(crate) struct Basis {
    pub curve: Curve,
    /// With the point at infinity.
    pub torsion: Vec<Point>,
    pub span: Span,
    pub rank: Option<Rank>,
    /// It may be above the rank of `span`, by the L-series.
    pub rank_lower: u32,
    pub assumes: Vec<Hypothesis>,
    /// Why a proof with fewer hypotheses was given up, if one was.
    pub remark: Option<String>,
    /// The proof that `span` and `torsion` generate, or what is missing.
    pub proof: Result<GroupRecord, Obstacle>,
}

impl Basis {
    pub fn new(group: &Group, proof: Result<GroupRecord, Obstacle>, assumes: Vec<Hypothesis>) -> Self {
        Self {
            curve: group.curve.clone(),
            torsion: group.torsion.points.clone(),
            span: group.span.clone(),
            rank: group.rank(),
            rank_lower: group.rank_lower(),
            remark: group.given_up.clone().filter(|_| !assumes.is_empty()),
            assumes,
            proof,
        }
    }
}

/// The solver starts with none and finds what it needs. The verifier has that of a certificate, and finds nothing.
#[derive(Clone, Default)]
pub(crate) struct Knowledge {
    pub bases: Vec<Arc<Basis>>,
    pub decisions: Vec<Decision>,
    /// The options under which to find more. `None` for the verifier.
    pub search: Option<Options>,
}

impl Knowledge {
    /// A group that is not proved has served at most to find a point.
    pub fn assumes(&self) -> Vec<Hypothesis> {
        self.bases.iter().filter(|basis| basis.proof.is_ok()).flat_map(|basis| basis.assumes.clone()).collect()
    }

    /// The group of a curve, on which these points are known. It need not be proved.
    pub(super) fn basis(&mut self, curve: &Curve, known: &[Point], budget: &Budget) -> Result<Arc<Basis>, Failure> {
        self.find(curve, known, Goal::Basis, budget)
    }

    /// The group if it is finite, and `None` if it is infinite.
    pub(super) fn basis_at_rank_zero(
        &mut self,
        curve: &Curve,
        known: &[Point],
        budget: &Budget,
    ) -> Result<Option<Arc<Basis>>, Failure> {
        let basis = self.find(curve, known, Goal::Rank, budget)?;
        if basis.rank_lower > 0 {
            return Ok(None);
        }
        basis.proof.as_ref().map_err(Obstacle::clone)?;
        Ok(Some(basis))
    }

    fn find(&mut self, curve: &Curve, known: &[Point], goal: Goal, budget: &Budget) -> Result<Arc<Basis>, Failure> {
        let is_of_curve = |basis: &Arc<Basis>| basis.curve.coefficients() == curve.coefficients();
        // A point that was found since may be the generator that was missing.
        let is_final = |basis: &&Arc<Basis>| is_of_curve(basis) && (basis.proof.is_ok() || known.is_empty());
        if let Some(basis) = self.bases.iter().find(is_final) {
            return Ok(basis.clone());
        }
        let coefficients = curve.coefficients().map(ToString::to_string).join(",");
        let missing = || Obstacle::Open(format!("nothing is said of the group of the curve [{coefficients}]"));
        let options = self.search.as_ref().ok_or_else(missing)?;
        let given = options.generators.as_ref().map(|points| read_points(curve, points)).transpose()?;
        let mut group = Group::new(curve, options, budget)?;
        let proof = match group.settle(goal, given.as_deref(), known, budget) {
            Err(obstacle) if obstacle.is_fault() => return Err(obstacle.into()),
            Err(obstacle) => Err(obstacle),
            Ok(()) => group.record().ok_or_else(missing),
        };
        let basis = Arc::new(Basis::new(&group, proof, group.assumes()));
        self.bases.retain(|basis| !is_of_curve(basis));
        self.bases.push(basis.clone());
        Ok(basis)
    }
}
