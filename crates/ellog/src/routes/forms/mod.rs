//! The integral points of a Weierstrass model as solutions of Thue equations (Mordell). No generator is needed.

mod congruences;
mod cubic;
mod lattices;
mod quartic;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use ellog_arb::Ball;
use rug::{Integer, Rational};

use crate::{
    algebra::BinaryForm,
    base::error::Obstacle,
    elliptic::curve::{Curve, Point},
    routes::logarithms::bound::Theorem,
};

/// At each solution of `equation` = 1, `abscissa` gives an integral point.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub equation: BinaryForm,
    pub abscissa: BinaryForm,
}

/// Forms whose solutions, with `points`, give every integral point of a curve.
#[derive(Clone, Debug)]
pub(crate) struct Forms {
    /// The forms of one family are equivalent over ℚ, and so have the same field.
    pub families: Vec<Vec<Form>>,
    /// How many more forms take the value 1 modulo none of some modulus.
    pub obstructed: usize,
    /// The abscissa of a form is `scale`·x + `shift`.
    pub scale: Integer,
    pub shift: Integer,
    /// The logarithm of the abscissa at an integral point is at most this, by `theorem`.
    pub log_abscissa_upper: Ball,
    pub theorem: Theorem,
    /// If the forms leave out the points of 2E(ℚ) and of finite order: the latter.
    torsion: Option<Vec<Point>>,
}

impl Forms {
    /// An upper bound for log max(|X|, |Y|) at the solutions of an irreducible form that give a point.
    ///
    /// Let F have degree n, and the abscissa N degree d ≤ n. Their resultant is not 0. Times X^(n+d−1) or Y^(n+d−1)
    /// it is AN + BF, for forms A and B of degrees n − 1 and d − 1. Their n + d coefficients are minors of Sylvester's
    /// matrix, at most L(N)ⁿL(F)ᵈ by Hadamard, where L is the sum of the sizes of the coefficients. With F = 1 that
    /// gives max(|X|, |Y|)ᵈ ≤ (n + d)·L(N)ⁿL(F)ᵈ·max(|N|, 1).
    pub fn log_size_upper(&self, form: &Form) -> Ball {
        let [n, d] = [&form.equation, &form.abscissa].map(|form| form.degree() as i64);
        let log_length = |form: &BinaryForm| Ball::from_integer(&form.length(), 64).ln();
        let constant = Ball::from_i64(n + d, 64).ln() + log_length(&form.abscissa) * n + log_length(&form.equation) * d;
        (constant + &self.log_abscissa_upper) / d
    }

    /// The x that a solution of a form gives. For a scaled model it need not be an integer.
    pub fn abscissa(&self, form: &Form, solution: &[Integer; 2]) -> Rational {
        Rational::from((form.abscissa.evaluate(solution) - &self.shift, &self.scale))
    }

    /// All the integral points up to sign, perhaps with others, from the x at all solutions of the forms.
    ///
    /// x(Q) is a root of a monic polynomial over ℤ[x(2Q)], so if 2Q is integral then Q is. Halving lowers the height, so
    /// an integral point of infinite order is 2ᵏQ for an integral Q outside 2E(ℚ), with all between integral.
    pub fn points(&self, curve: &Curve, abscissas: impl Iterator<Item = Rational>) -> Result<Vec<Point>, Obstacle> {
        let lifted: Option<Vec<Point>> = abscissas.map(|x| curve.lift(&x)).collect();
        let mut pending = lifted.ok_or_else(|| Obstacle::fault("a solution of a Thue equation gives no point"))?;
        let Some(torsion) = &self.torsion else { return Ok(pending) };
        pending.extend_from_slice(torsion);
        let mut points = BTreeSet::new();
        while let Some(point) = pending.pop() {
            if point.coordinates().is_some_and(|(x, _)| *x.denom() == 1) && points.insert(point.clone()) {
                pending.push(curve.add(&point, &point));
            }
        }
        Ok(points.into_iter().collect())
    }
}
