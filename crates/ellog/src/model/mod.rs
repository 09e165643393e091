//! From an equation to an elliptic curve, and back.

mod plane;
mod record;
mod weierstrass;

use std::sync::Arc;

use ellog_arb::Ball;
use rug::Rational;

pub(crate) use self::record::*;
use self::{plane::Plane, weierstrass::Weierstrass};
use crate::{
    Error,
    budget::Budget,
    curve::{Curve, Point},
    equation::Equation,
    error::{Failure, Obstacle},
};

/// The values of the user's two unknowns, in the order of their names.
pub(crate) type Solution = [Rational; 2];

/// What an equation comes to.
pub(crate) enum Reduction {
    /// No elliptic curve is needed. `solutions` holds all the wanted solutions, and perhaps other pairs.
    Settled {
        solutions: Vec<Solution>,
        record: ModelRecord,
    },
    Elliptic(Box<dyn Model>),
}

/// Maps an equation to an elliptic curve, settles it outright, or says why it is not of genus 1.
pub(crate) fn reduce(equation: &Equation, primes: &[u64], budget: &Budget) -> Result<Reduction, Failure> {
    let _ = (primes, budget);
    let plane = Plane::new(equation);
    let plane = if weierstrass::has_shape(&plane.curve) { plane } else { plane.swapped() };
    if !weierstrass::has_shape(&plane.curve) {
        return Err(Error::new("only Weierstrass equations are supported").into());
    }
    let model = Weierstrass::new(plane).ok_or_else(|| Error::singular("the curve is singular, of genus 0"))?;
    Ok(Reduction::Elliptic(Box::new(model)))
}

/// The elliptic curve that `reduce` maps the equation to, even where it has no need to.
pub(crate) fn jacobian(equation: &Equation, budget: &Budget) -> Result<Curve, Failure> {
    match reduce(equation, &[], budget)? {
        Reduction::Elliptic(model) => Ok(model.curve().clone()),
        Reduction::Settled { .. } => unreachable!(),
    }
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

    /// Which points of E the engine must find. It is not asked for when E has rank 0.
    fn target(&self, budget: &Budget) -> Result<Target, Obstacle>;

    /// The solutions below the thresholds of `target`, by an exhaustive search.
    fn search(&self, target: &Target, budget: &Budget) -> Result<Vec<Solution>, Obstacle>;

    /// The rational solutions that map to `point`, or at least all the wanted ones.
    fn pull_back(&self, point: &Point) -> Result<Vec<Solution>, Obstacle>;

    /// A height up to which every point of E must be pulled back, whatever its logarithm. It stands
    /// in for `search` where the region below the thresholds is too large to sieve.
    fn height_floor(&self, _target: &Target) -> Option<Ball> {
        None
    }

    /// What was done, with the inequalities if `target` was asked for.
    fn record(&self, target: Option<&Target>) -> ModelRecord;
}

/// The points of E that can come from a solution.
#[derive(Clone)]
pub(crate) enum Target {
    /// Those whose x has no prime outside S in its denominator.
    IntegralPoints,
    /// Those that satisfy the two inequalities of one of these branches, or whose negative does.
    Branches(Vec<Branch>),
}

/// A real branch at infinity, along which the point P of E tends to a limit Q₀.
///
/// For an integer solution on it whose coordinate v has |v| > `threshold`,
/// ĥ(P) ≤ `slope`·log|v| + `height_offset` and |u(P) − u(Q₀)| ≤ `logarithm_scale`/|v|.
/// Here ĥ(P) = lim h(x(2ⁿP))/4ⁿ, and u(P) − u(Q₀) is ∫ dx/(2y + a₁x + a₃) along a real path on E.
#[derive(Clone)]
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
