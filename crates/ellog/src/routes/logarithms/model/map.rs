//! A map from a plane curve of genus 1 to a minimal elliptic curve, proved by a polynomial identity.

use rug::{Rational, ops::Pow};

use crate::{
    algebra::{Polynomial, Univariate, content, square_root},
    base::{budget::Budget, error::Obstacle},
    elliptic::curve::{Curve, Point},
    reduce::classify::cubic,
};

/// The invariants of the curve Y² = X³ − 27c₄X − 54c₆.
#[derive(Clone)]
pub(super) struct Invariants {
    pub c4: Rational,
    pub c6: Rational,
}

/// A function X = `numerator`/`denominator` on a plane curve, for which X³ − 27c₄X − 54c₆ is a square.
pub(super) struct Abscissa {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
    pub invariants: Invariants,
}

/// The map x = N/D, 2y + a₁x + a₃ = W/D² from f(u, v) = 0 to `curve`, under which
/// dx/(2y + a₁x + a₃) = ±λ·dv/(∂f/∂u).
pub(crate) struct Map {
    pub curve: Curve,
    /// N. It and D have integer coefficients.
    pub numerator: Polynomial,
    pub denominator: Polynomial,
    /// W, reduced modulo f.
    pub ordinate: Polynomial,
    /// λ, which is positive.
    pub differential_scale: Rational,
}

pub(super) fn fault() -> Obstacle {
    Obstacle::fault("the map to the elliptic curve failed its check")
}

impl Invariants {
    pub fn is_singular(&self) -> bool {
        self.c4.clone().pow(3u32) == self.c6.clone().square()
    }

    pub fn minimal_curve(&self, budget: &Budget) -> Result<Curve, Obstacle> {
        Curve::minimal_with(&self.c4, &self.c6, budget)
    }
}

impl Abscissa {
    /// From a function τ for which δ(τ) = δ₃τ³ + δ₂τ² + δ₁τ + δ₀ is a square: X = 9δ₃τ + 3δ₂.
    pub fn from_cubic(numerator: Polynomial, denominator: Polynomial, cubic: &Univariate) -> Self {
        let [c4, c6] = cubic::invariants_of_double_cover(cubic);
        let [d2, d3] = [2, 3].map(|exponent| cubic.coefficient(exponent));
        let numerator = numerator.scaled(d3 * 9u32) + denominator.scaled(d2 * 3u32);
        Self { numerator, denominator, invariants: Invariants { c4, c6 } }
    }

    /// N and D for x on an isomorphic curve, where 36x + 3b₂ = kX.
    pub fn on(&self, curve: &Curve) -> Result<[Polynomial; 2], Obstacle> {
        let scale = curve.twist_from(&self.invariants.c4, &self.invariants.c6).ok_or_else(fault)?;
        let fraction =
            [self.numerator.scaled(scale) - self.denominator.scaled(curve.b2.clone() * 3), self.denominator.scaled(36)];
        let common = content(fraction.iter().flat_map(Polynomial::terms).map(|(_, coefficient)| coefficient));
        Ok(fraction.map(|part| part.scaled(common.clone().recip())))
    }
}

impl Map {
    /// Completes x to a map, and proves that it is one. N and D must have integer coefficients, and the
    /// leading coefficient of f in u must be constant.
    ///
    /// Along the curve, dx = ±J·dv/(∂f/∂u), where J is the Jacobian determinant of x and f. So if
    /// J² = λ²(4x³ + b₂x² + 2b₄x + b₆) modulo f for a rational λ, then J/λ is the ordinate of a map with the
    /// stated differential. That identity is checked here, so no formula that led to x is trusted.
    pub fn new(
        plane_curve: &Polynomial,
        [numerator, denominator]: [Polynomial; 2],
        curve: Curve,
    ) -> Result<Self, Obstacle> {
        let [n, d] = [&numerator, &denominator].map(|part| part.remainder(plane_curve));
        let times = |first: &Polynomial, second: &Polynomial| (first * second).remainder(plane_curve);
        let jacobian = times(&d, &n.jacobian(plane_curve)) - times(&n, &d.jacobian(plane_curve));
        let (mut cubic, mut power) = (Polynomial::default(), Polynomial::constant(1));
        for coefficient in curve.cubic().iter().rev() {
            power = times(&power, &d);
            cubic = times(&cubic, &n) + power.scaled(coefficient);
        }
        let square = times(&jacobian, &jacobian);
        let ratio = square.terms().zip(cubic.terms()).next().map(|((_, ours), (_, theirs))| ours.clone() / theirs);
        let scale = ratio
            .filter(|ratio| cubic.scaled(ratio) == square)
            .and_then(|ratio| square_root(&ratio))
            .ok_or_else(fault)?;
        Ok(Self {
            curve,
            numerator,
            denominator,
            ordinate: jacobian.scaled(scale.clone().recip()),
            differential_scale: scale,
        })
    }

    /// The image of a point of the plane curve at which D is not 0.
    pub fn image(&self, point: &[Rational]) -> Option<Point> {
        let inverse = Some(self.denominator.evaluate(point)).filter(|value| *value != 0)?.recip();
        let ordinate = self.ordinate.evaluate(point) * &inverse * &inverse;
        Some(self.curve.point_with_ordinate(self.numerator.evaluate(point) * inverse, ordinate))
    }

    pub fn fraction(&self) -> [&Polynomial; 2] {
        [&self.numerator, &self.denominator]
    }
}
