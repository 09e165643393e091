//! From an equation to an elliptic curve, and back.

mod branches;
mod classify;
mod cubic;
mod fold;
mod local;
mod map;
mod mapped;
mod plane;
mod quadratic;
mod quartic;
mod record;
mod refusal;
#[cfg(test)]
mod tests;
mod unimodular;
mod weierstrass;

use std::{fmt, sync::Arc};

use ellog_arb::Ball;
use rug::Rational;

use self::classify::Shape;
pub(crate) use self::{
    cubic::Cubic,
    local::has_no_zero,
    map::Map,
    mapped::Mapped,
    plane::Plane,
    quartic::Quartic,
    record::{Inequalities, MapNotes, ModelKind, ModelRecord, Region, Step, StepKind},
    weierstrass::Weierstrass,
};
use crate::{
    Error,
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    elliptic::curve::{Curve, Point},
    language::Equation,
};

/// The values of the user's two unknowns, in the order of their names.
pub(crate) type Solution = [Rational; 2];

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

/// Maps an equation to an elliptic curve, settles it outright, or says why it is not of genus 1.
pub(crate) fn reduce(equation: &Equation, primes: &[u64], budget: &Budget) -> Result<Reduction, Failure> {
    let shape = shape(equation, budget)?;
    if !primes.is_empty() && !matches!(shape, Shape::Weierstrass(_)) {
        return Err(Error::new(
            "--primes is supported only for equations that scale to a Weierstrass model, and this is a general cubic \
             or quartic; leave out --primes to get its integer solutions",
        )
        .into());
    }
    let is_own_model = matches!(&shape, Shape::Weierstrass(model) if model.plane().steps.is_empty());
    if !is_own_model && let Some(modulus) = local::obstruction(&equation.polynomial, primes) {
        let record =
            ModelRecord { modulus: Some(modulus.to_string()), ..ModelRecord::new(ModelKind::LocalObstruction, &[]) };
        return Ok(Reduction::Settled { solutions: Vec::new(), record });
    }
    Ok(match shape {
        Shape::Weierstrass(model) => Reduction::Elliptic(Box::new(model.with_primes(primes))),
        Shape::Quartic(quartic) => match quartic.settle(budget)? {
            Some(settled) => settled,
            None => Reduction::Elliptic(Box::new(quartic.model(budget)?)),
        },
        Shape::Cubic(cubic) => Reduction::Elliptic(Box::new(cubic.model(budget)?)),
    })
}

/// The elliptic curve that `reduce` maps the equation to, even where it has no need to.
pub(crate) fn jacobian(equation: &Equation, budget: &Budget) -> Result<Curve, Failure> {
    Ok(match shape(equation, budget)? {
        Shape::Weierstrass(model) => model.curve().clone(),
        Shape::Quartic(quartic) => quartic.invariants().minimal_curve(budget)?,
        Shape::Cubic(cubic) => cubic.invariants.minimal_curve(budget)?,
    })
}

fn shape(equation: &Equation, budget: &Budget) -> Result<Shape, Failure> {
    classify::classify(Plane::new(equation), budget)?.map_err(|genus| refusal::explain(equation, genus, budget).into())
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
