//! Equations of degree 2 in one unknown, brought to y² = q(v).

use rug::{Integer, Rational};

use super::{
    StepKind,
    plane::Plane,
    unimodular::{changed, linear},
};
use crate::{
    algebra::{Polynomial, Univariate},
    base::primes::small_primes,
};

/// A curve is left where it is unless the mean of the roots of q is further than this from 0.
const OFF_CENTRE: u32 = 100;
/// The square of a larger prime is left in q, and only costs time.
const LARGEST_PRIME_REMOVED: u32 = 2000;

/// The plane curve u² = q(v), with q in ℤ[v] and free of repeated roots.
#[derive(Clone)]
pub(crate) struct DoubleCover {
    pub plane: Plane,
    pub right_side: Univariate,
}

/// Completes the square in a(v)u² + b(v)u + c(v) = 0. `None` if a = 0 or the curve is plainly reducible.
///
/// Write b² − 4ac = s²q with s and q in ℤ[v]. Where s(v) ≠ 0, y = (2au + b)/s is rational with
/// y² = q(v), so it is integral at each prime at which v is. The roots of s are tested apart.
pub(super) fn complete_square(mut plane: Plane) -> Option<DoubleCover> {
    let sign = plane.curve.terms().next_back()?.1.cmp0() as i32;
    let [c, b, a] = <[Polynomial; 3]>::try_from(plane.curve.scaled(sign).coefficients_in(0)).ok()?;
    let discriminant = (&b * &b - (&a * &c).scaled(4)).to_univariate(1);
    // A common factor of a, b and c would be a whole line of solutions.
    let common = a.to_univariate(1).gcd(&b.to_univariate(1)).gcd(&c.to_univariate(1));
    if discriminant.is_zero() || common.degree() > 0 {
        return None;
    }
    let (factor, rest) = discriminant.split_square();
    let scale = Rational::from(square_divisor(rest.content().into_numer_denom().0));
    let right_side = rest.scaled(&scale.clone().square().recip());
    let ordinate = ((a * Polynomial::variable(0)).scaled(2) + b).scaled(scale.recip());
    if factor.degree() == 0 && ordinate == Polynomial::variable(0) {
        return Some(DoubleCover { plane, right_side });
    }
    let kind = if factor.degree() == 0 { StepKind::Discriminant } else { StepKind::SquareFactor };
    let curve = Polynomial::variable(0).power(2) - right_side.to_polynomial(1);
    plane = plane.with_new_unknown(kind, [ordinate, factor.to_polynomial(1)], curve);
    Some(DoubleCover { plane, right_side })
}

/// A number whose square divides `value`, as large as is cheap to find.
fn square_divisor(mut value: Integer) -> Integer {
    let mut divisor = Integer::from(1);
    for prime in small_primes().take_while(|&prime| prime < LARGEST_PRIME_REMOVED).map(Integer::from) {
        if value == 1 {
            break;
        }
        let exponent = value.remove_factor_mut(&prime);
        divisor *= rug::ops::Pow::pow(prime, exponent / 2);
    }
    if value.is_perfect_square() { divisor * value.sqrt() } else { divisor }
}

impl DoubleCover {
    /// The curve with v translated so that the roots of q are around 0, which lowers the thresholds.
    pub fn centred(self) -> Self {
        let degree = self.right_side.degree();
        let centre = (-self.right_side.coefficient(degree - 1) / self.right_side.leading() / degree as u32).round();
        if *centre.as_abs() <= OFF_CENTRE {
            return self;
        }
        let plane = changed(self.plane, [linear(1, 0, 0), linear(0, 1, &centre)]);
        Self { plane, right_side: self.right_side.translated(&centre) }
    }

    /// For a cubic q ≡ (b₁v + b₀)² modulo 4, the curve in y with u = 2y + b₁v + b₀, which is smaller at 2.
    pub fn with_smallest_ordinate(self) -> Plane {
        let [b0, b1] = [0, 2].map(|exponent| self.right_side.coefficient(exponent).numer().mod_u(2));
        let rest = self.right_side.to_polynomial(1) - linear(0, b1, b0).power(2);
        match rest.content().numer().is_divisible_u(4) {
            true => self.plane.substituted(StepKind::Scaling, [linear(2, b1, b0), linear(0, 1, 0)], ["w", ""]),
            false => self.plane,
        }
    }
}
