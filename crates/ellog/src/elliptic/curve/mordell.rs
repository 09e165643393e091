//! Curves with j = 0, as Y² = X³ + k.

use rug::{Integer, Rational};

use super::{Curve, Point};

/// Up to this |k| the cubic forms fit machine integers, and listing them takes seconds.
const CONSTANT_LIMIT: u64 = 1 << 50;

/// A model as Y² = X³ + k, by X = u²(x + b₂/12), which keeps integral points integral.
#[derive(Clone, Debug)]
pub(crate) struct MordellModel {
    pub k: i64,
    /// u².
    pub scale: u32,
    /// X = `scale`·x + `shift`.
    pub shift: Integer,
}

impl MordellModel {
    /// `None` unless j = 0 and k is within reach.
    pub fn new(curve: &Curve) -> Option<Self> {
        let at_two = if curve.a1.is_even() && curve.a3.is_even() { 1 } else { 4 };
        let at_three = if curve.b2.is_divisible_u(3) { 1 } else { 9 };
        let scale: u32 = at_two * at_three;
        let k = Rational::from((curve.c6.clone() * -i64::from(scale).pow(3), 864));
        let k = (curve.c4 == 0 && *k.denom() == 1).then(|| k.numer().to_i64())??;
        (k.unsigned_abs() < CONSTANT_LIMIT).then(|| Self { k, scale, shift: curve.b2.clone() * scale / 12 })
    }

    /// A point of `curve` with this X, if there is one.
    pub fn point(&self, curve: &Curve, abscissa: Rational) -> Option<Point> {
        curve.lift(&((abscissa - &self.shift) / self.scale))
    }
}
