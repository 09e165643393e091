//! 2-coverings y² = q(X, Y) of an elliptic curve.

use std::ops::ControlFlow;

use ellog_pari::Value;
use rug::{Integer, Rational};

use super::{Algebra, Class, Subgroup};
use crate::{
    algebra::{BinaryForm, BinaryQuartic, point_sieve, square_root},
    base::{budget::Budget, error::Obstacle},
    elliptic::curve::{Curve, Point},
};

/// A quartic q with I = u⁴c₄ and J = 2u⁶c₆ for a rational u, and its map x = (H/u² − 4b₂q)/48q to the curve.
///
/// The rational points of E in its class are the images of the (X, Y) at which q is a square (Cremona, *Classical
/// invariants and 2-descent on elliptic curves*, J. Symbolic Comput. 31, 2001). Classes are compared in the whole
/// cubic algebra, as they must be where the cubic is reducible.
#[derive(Clone, Debug)]
pub(crate) struct Covering {
    pub quartic: BinaryQuartic,
    /// x = `numerator`/`denominator`, where the denominator is q times a square.
    pub numerator: BinaryForm,
    pub denominator: BinaryForm,
}

impl Covering {
    /// `None` unless the quartic has the invariants of this curve.
    pub fn new(quartic: BinaryQuartic, curve: &Curve) -> Option<Self> {
        let [i, j] = quartic.invariants();
        let scale = curve.twist_from(&i.into(), &Rational::from((j, 2)))?;
        // The scale is 1/u².
        let (above, below) = square_root(&scale)?.into_numer_denom();
        let form = quartic.form().scaled(&below.square());
        let numerator = quartic.hessian().scaled(&(above.square() * 3)) + &form.scaled(&(curve.b2.clone() * -12));
        Some(Self { numerator, denominator: form.scaled(&144.into()), quartic })
    }

    /// Reads a quartic that PARI returned, and checks that it covers the curve.
    pub(super) fn from_pari(value: &Value, curve: &Curve) -> Result<Self, Obstacle> {
        let quartic = value.integers()?.try_into().ok().map(BinaryQuartic);
        let covering = quartic.and_then(|quartic| Self::new(quartic, curve));
        covering.ok_or_else(|| Obstacle::fault("PARI returned a quartic that does not cover the curve"))
    }

    /// A minimal and reduced covering in a class that is everywhere locally soluble. Its class is not checked.
    pub fn of_class(class: &Class, curve: &Curve, budget: &Budget) -> Result<Self, Obstacle> {
        let arguments = [Value::list(Algebra::new(curve).polynomial()), class.to_pari()];
        Self::from_pari(&budget.pari(include_str!("gp/quartic.gp"), &arguments)?, curve)
    }

    /// The class of 4N − tq, which is the same at every (X, Y) where that is invertible.
    pub fn class(&self, algebra: &Algebra) -> Class {
        let pairs = (0..).map(|y| [Integer::from(1), Integer::from(y)]);
        let classes =
            pairs.map(|pair| Class::of_pair(&self.denominator.evaluate(&pair), &self.numerator.evaluate(&pair)));
        classes.into_iter().find(|class| algebra.is_invertible(class)).expect("the norm is a nonzero form of degree 12")
    }

    /// The image of a pair at which q is a square, up to sign.
    pub fn image(&self, curve: &Curve, pair: &[Integer; 2]) -> Result<Point, Obstacle> {
        let denominator = self.denominator.evaluate(pair);
        if denominator == 0 {
            return Ok(Point::Infinity);
        }
        let point = curve.lift(&Rational::from((self.numerator.evaluate(pair), denominator)));
        point.ok_or_else(|| Obstacle::fault("a point of a 2-covering does not map to the curve"))
    }

    /// The image of a point with |X| and Y at most `height`, if there is one.
    pub fn search(&self, curve: &Curve, height: i64, budget: &Budget) -> Result<Option<Point>, Obstacle> {
        let mut found = self.quartic.0[0].is_perfect_square().then_some([1, 0]);
        if found.is_none() {
            point_sieve::search(
                &self.quartic.form().ascending(),
                -height..=height,
                1..=height,
                budget,
                &mut |x, y| {
                    found = Some([x, y]);
                    ControlFlow::Break(())
                },
            )?;
        }
        found.map(|pair| self.image(curve, &pair.map(Integer::from))).transpose()
    }
}

/// Whether the class of each point seems to be trivial or that of one of the coverings. A whole Selmer group passes.
pub(crate) fn has_classes_of(points: &[Point], coverings: &[Covering], curve: &Curve) -> bool {
    let algebra = Algebra::new(curve);
    let mut span = Subgroup::trivial(&algebra);
    for covering in coverings {
        span.extend(covering.class(&algebra));
    }
    points.iter().all(|point| span.likely_combination(&algebra.class_of(point)).is_some())
}
