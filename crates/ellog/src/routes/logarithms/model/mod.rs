//! From an equation to an elliptic curve, and back.

mod branches;
mod cubic;
mod local;
mod map;
mod mapped;
mod quartic;
mod record;
#[cfg(test)]
mod tests;
mod weierstrass;

use std::{fmt, sync::Arc};

use ellog_arb::Ball;

pub(crate) use self::{
    cubic::Cubic,
    local::has_no_zero,
    map::Map,
    mapped::Mapped,
    quartic::Quartic,
    record::{Inequalities, MapNotes, ModelKind, ModelRecord, Region},
    weierstrass::Weierstrass,
};
pub(crate) use crate::reduce::classify::{Plane, Solution, Step, StepKind};
use crate::{
    base::{budget::Budget, error::Obstacle},
    elliptic::curve::{Curve, Point},
    reduce::{CurveCase, classify::Shape},
};

/// What an equation comes to.
#[allow(clippy::large_enum_variant, reason = "there is one for each equation, and it is matched at once")]
pub(crate) enum Reduction {
    /// No elliptic curve is needed. `solutions` holds all the wanted solutions, and perhaps other pairs.
    Settled {
        solutions: Vec<Solution>,
        record: ModelRecord,
    },
    Elliptic(Box<dyn Model>),
}

/// Maps a case to an elliptic curve, or settles it outright.
pub(crate) fn reduce(
    CurveCase { equation, shape, primes, .. }: &CurveCase,
    budget: &Budget,
) -> Result<Reduction, Obstacle> {
    let by_congruence = || {
        let modulus = Some(local::obstruction(&equation.polynomial, primes)?.to_string());
        let record = ModelRecord { modulus, ..ModelRecord::new(ModelKind::LocalObstruction, &[]) };
        Some(Reduction::Settled { solutions: Vec::new(), record })
    };
    let elliptic = |model: Mapped| Reduction::Elliptic(Box::new(model));
    Ok(match shape.clone() {
        Shape::Weierstrass(plane) => {
            let model = weierstrass_model(plane)?;
            // A curve that is its own model is worth its group, even without integral points.
            let settled = if model.plane().steps.is_empty() { None } else { by_congruence() };
            settled.unwrap_or_else(|| Reduction::Elliptic(Box::new(model.with_primes(primes))))
        }
        Shape::Quartic(cover) => {
            let quartic = Quartic::new(cover);
            match by_congruence().map_or_else(|| quartic.settle(budget), |settled| Ok(Some(settled)))? {
                Some(settled) => settled,
                None => elliptic(quartic.model(budget)?),
            }
        }
        Shape::Cubic(plane, invariants) => match by_congruence() {
            Some(settled) => settled,
            None => elliptic(Cubic::new(plane, invariants).model(budget)?),
        },
    })
}

/// The elliptic curve that `reduce` maps a shape to, even where it has no need to.
pub(crate) fn jacobian(shape: &Shape, budget: &Budget) -> Result<Curve, Obstacle> {
    Ok(match shape.clone() {
        Shape::Weierstrass(plane) => weierstrass_model(plane)?.curve().clone(),
        Shape::Quartic(cover) => Quartic::new(cover).invariants().minimal_curve(budget)?,
        Shape::Cubic(plane, invariants) => Cubic::new(plane, invariants).invariants.minimal_curve(budget)?,
    })
}

fn weierstrass_model(plane: Plane) -> Result<Weierstrass, Obstacle> {
    Weierstrass::new(plane).ok_or_else(|| Obstacle::fault("a curve of genus 1 is singular"))
}

/// A map from the user's equation to an elliptic curve E.
///
/// Every wanted solution is among `exceptional_solutions`, or is a `pull_back` of a point of E(ℚ).
/// If it is in neither `exceptional_solutions` nor `search`, that point also meets `target`.
/// The lists may hold pairs that are not wanted: the caller checks each in the user's equation.
pub(crate) trait Model: Send + Sync {
    fn curve(&self) -> &Curve;

    /// The solutions at which the maps are undefined.
    fn exceptional_solutions(&self) -> Vec<Solution>;

    /// Rational points of E that come free with the model, to help the search for generators.
    fn known_points(&self) -> Vec<Point>;

    /// More such points, from a search of the model to this height, where that reaches further than a search of E.
    fn far_points(&self, _height: i64, _budget: &Budget) -> Result<Vec<Point>, Obstacle> {
        Ok(Vec::new())
    }

    /// Which points of E the engine must find. It is not asked for when E has rank 0.
    fn target(&self) -> Result<Target, Obstacle>;

    /// The solutions below the thresholds of `target`, by an exhaustive search.
    fn search(&self, budget: &Budget) -> Result<Vec<Solution>, Obstacle>;

    /// The rational solutions that map to `point`, or at least all the wanted ones.
    fn pull_back(&self, point: &Point) -> Result<Vec<Solution>, Obstacle>;

    /// The point that a solution maps to, unless it is exceptional.
    fn image(&self, solution: &Solution) -> Option<Point>;

    /// What was done, with the inequalities if `target` was asked for.
    fn record(&self, target: Option<&Target>) -> ModelRecord;
}

/// The points of E that can come from a solution.
#[derive(Clone)]
pub(crate) enum Target {
    /// Those whose x has no other prime in its denominator.
    IntegralPoints { primes: Vec<u64> },
    /// Those that satisfy the two inequalities of one of these branches, or whose negative does.
    Branches {
        branches: Vec<Branch>,
        /// Every point up to this height is wanted too. It stands in for `Model::search` where the region below
        /// the thresholds is too large to sieve.
        floor: Option<Ball>,
    },
}

impl Target {
    /// S. The inequalities of a branch hold at integer solutions only, so branches have none.
    pub fn primes(&self) -> &[u64] {
        if let Self::IntegralPoints { primes } = self { primes } else { &[] }
    }

    pub fn floor(&self) -> Option<&Ball> {
        if let Self::Branches { floor, .. } = self { floor.as_ref() } else { None }
    }

    /// Whether these are the integral or S-integral points of the curve.
    pub fn is_integral_points(&self) -> bool {
        matches!(self, Self::IntegralPoints { .. })
    }
}

/// A real branch at infinity, along which the point P of E tends to a limit Q₀.
///
/// For an integer solution on it whose coordinate v has |v| > `threshold`,
/// ĥ(P) ≤ `slope`·log|v| + `height_offset` and |u(P) − u(Q₀)| ≤ `logarithm_scale`/|v|.
/// Here ĥ(P) = lim h(x(2ⁿP))/4ⁿ, and u(P) − u(Q₀) is ∫ dx/(2y + a₁x + a₃) along a real path on E.
#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub threshold: rug::Integer,
    pub slope: u32,
    pub height_offset: Ball,
    pub logarithm_scale: Ball,
    /// Q₀, or `None` for the point at infinity.
    pub limit: Option<AlgebraicPoint>,
}

/// Balls for x and for 2y + a₁x + a₃ at a given precision, or `None` if that is too low.
pub(crate) type Enclosure = Arc<dyn Fn(u32) -> Option<[Ball; 2]> + Send + Sync>;

/// An affine point of E(ℝ) with algebraic coordinates.
#[derive(Clone)]
pub(crate) struct AlgebraicPoint {
    /// An upper bound for the degree of the field that holds both coordinates.
    pub degree_upper: u32,
    /// An upper bound for the absolute logarithmic Weil height of x.
    pub height_upper: Ball,
    pub enclose: Enclosure,
}

impl fmt::Debug for AlgebraicPoint {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "a point of degree at most {}", self.degree_upper)
    }
}
