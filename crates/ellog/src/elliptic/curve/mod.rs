//! Elliptic curves over ℚ with integer coefficients.

pub(crate) mod adic;
mod change;
mod counting;
pub(crate) mod finite;
mod height;
mod lanes;
mod local;
mod mordell;
mod point;
mod real;
#[cfg(test)]
pub(crate) mod samples;
mod torsion;
mod trace;

pub(crate) use change::Change;
use ellog_pari::Value;
pub(crate) use local::{LocalModel, Reductions};
pub(crate) use mordell::MordellModel;
pub(crate) use point::Point;
pub(crate) use real::RealLocus;
use rug::{Integer, Rational};
pub(crate) use torsion::Torsion;

use crate::algebra::square_root;

/// A nonsingular curve y² + a₁xy + a₃y = x³ + a₂x² + a₄x + a₆, with Tate's quantities.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Curve {
    pub a1: Integer,
    pub a2: Integer,
    pub a3: Integer,
    pub a4: Integer,
    pub a6: Integer,
    pub b2: Integer,
    pub b4: Integer,
    pub b6: Integer,
    pub b8: Integer,
    pub c4: Integer,
    pub c6: Integer,
    pub discriminant: Integer,
}

impl Curve {
    /// `None` if the curve is singular.
    pub fn new([a1, a2, a3, a4, a6]: [Integer; 5]) -> Option<Self> {
        let b2: Integer = a1.clone().square() + a2.clone() * 4;
        let b4: Integer = a1.clone() * &a3 + a4.clone() * 2;
        let b6: Integer = a3.clone().square() + a6.clone() * 4;
        let b8: Integer = (b2.clone() * &b6 - b4.clone().square()) / 4;
        let c4: Integer = b2.clone().square() - b4.clone() * 24;
        let c6: Integer = (b4.clone() * 36 - b2.clone().square()) * &b2 - b6.clone() * 216;
        let discriminant: Integer = (c4.clone().square() * &c4 - c6.clone().square()) / 1728;
        (discriminant != 0).then_some(Self { a1, a2, a3, a4, a6, b2, b4, b6, b8, c4, c6, discriminant })
    }

    pub fn coefficients(&self) -> [&Integer; 5] {
        [&self.a1, &self.a2, &self.a3, &self.a4, &self.a6]
    }

    /// f = 4x³ + b₂x² + 2b₄x + b₆ = (2y + a₁x + a₃)², from the constant term up.
    pub fn cubic(&self) -> [Integer; 4] {
        [self.b6.clone(), self.b4.clone() * 2, self.b2.clone(), Integer::from(4)]
    }

    /// g = x⁴ − b₄x² − 2b₆x − b₈, for which x(2P) = g/f, from the constant term up.
    pub fn duplication_quartic(&self) -> [Integer; 5] {
        [-self.b8.clone(), self.b6.clone() * -2, -self.b4.clone(), Integer::new(), Integer::from(1)]
    }

    pub fn j_invariant(&self) -> Rational {
        Rational::from((self.c4.clone().square() * &self.c4, self.discriminant.clone()))
    }

    /// The k for which k²·`c4` and k³·`c6` are this curve's invariants, the positive one if there are two.
    ///
    /// The curve with those invariants is isomorphic to this one exactly when k is a square.
    pub fn twist_from(&self, c4: &Rational, c6: &Rational) -> Option<Rational> {
        let ratio = |ours: &Integer, theirs: &Rational| (*theirs != 0).then(|| Rational::from(ours) / theirs);
        let scale = match (ratio(&self.c4, c4), ratio(&self.c6, c6)) {
            (Some(square), Some(cube)) => (square != 0).then(|| cube / square),
            (Some(square), None) => square_root(&square),
            (None, cube) => cube.map(|cube| (cube.numer().clone().root(3), cube.denom().clone().root(3)).into()),
        }?;
        let square = scale.clone().square();
        (square.clone() * c4 == self.c4 && square * &scale * c6 == self.c6).then_some(scale)
    }

    pub fn has_two_components(&self) -> bool {
        self.discriminant > 0
    }

    /// The argument for PARI's `ellinit`.
    pub fn to_pari(&self) -> Value {
        Value::list(self.coefficients())
    }
}
