//! The S-integral points of a Weierstrass model as solutions of Thue–Mahler equations (Mordell). No generator is needed.

mod congruences;
mod cubic;
mod invariants;
mod lattices;
mod quartic;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use rug::{Integer, Rational};

use crate::{
    algebra::{BinaryForm, integers::is_integral},
    base::error::Obstacle,
    elliptic::curve::{Curve, Point},
};

/// Where `equation` is `multiplier` times t³ if it is cubic, or t² if it is quartic, for a positive S-unit t, `abscissa`/t²
/// gives an S-integral point.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub equation: BinaryForm,
    pub abscissa: BinaryForm,
    /// A product of primes of S.
    pub multiplier: Integer,
}

impl Form {
    fn new(equation: BinaryForm, abscissa: BinaryForm) -> Self {
        Self { equation, abscissa, multiplier: 1.into() }
    }

    /// t² at this pair, if there is a positive rational t.
    fn denominator(&self, pair: &[Integer; 2]) -> Option<Rational> {
        let power = Rational::from((self.equation.evaluate(pair), &self.multiplier));
        let exponent = if self.equation.degree() == 3 { 3 } else { 2 };
        let root = |part: &Integer| {
            let (root, remainder) = part.clone().abs().root_rem(Integer::new(), exponent);
            (*part > 0 && remainder == 0).then_some(root)
        };
        Some(Rational::from((root(power.numer())?, root(power.denom())?)).square())
    }
}

/// Forms whose solutions, with `points`, give every S-integral point of a curve.
#[derive(Clone, Debug)]
pub(crate) struct Forms {
    /// The forms of one family are equivalent over ℚ, and so have the same field.
    pub families: Vec<Vec<Form>>,
    /// How many more forms a congruence rules out.
    pub obstructed: usize,
    /// The abscissa of a form is `scale`·x + `shift`.
    pub scale: Integer,
    pub shift: Integer,
    /// S.
    pub primes: Vec<u64>,
    /// If the forms leave out the points of 2E(ℚ) and of finite order: the latter.
    torsion: Option<Vec<Point>>,
}

impl Forms {
    /// The x that a coprime pair gives, if the form has a wanted value there. For a scaled model it need not be S-integral.
    pub fn abscissa(&self, form: &Form, pair: &[Integer; 2]) -> Option<Rational> {
        let inverse = form.denominator(pair)?.recip();
        is_integral(&inverse, &self.primes)
            .then(|| (inverse * form.abscissa.evaluate(pair) - &self.shift) / &self.scale)
    }

    /// All the S-integral points up to sign, perhaps with others, from the x at all solutions of the forms.
    ///
    /// x(Q) is a root of a monic polynomial over ℤ[x(2Q)], so if 2Q is S-integral then Q is. Halving lowers the height,
    /// so such a point of infinite order is 2ᵏQ for an S-integral Q outside 2E(ℚ), with all between S-integral.
    pub fn points(&self, curve: &Curve, abscissas: impl Iterator<Item = Rational>) -> Result<Vec<Point>, Obstacle> {
        let lifted: Option<Vec<Point>> = abscissas.map(|x| curve.lift(&x)).collect();
        let mut pending = lifted.ok_or_else(|| Obstacle::fault("a solution of a Thue equation gives no point"))?;
        let Some(torsion) = &self.torsion else { return Ok(pending) };
        pending.extend_from_slice(torsion);
        let mut points = BTreeSet::new();
        while let Some(point) = pending.pop() {
            if point.coordinates().is_some_and(|(x, _)| is_integral(x, &self.primes)) && points.insert(point.clone()) {
                pending.push(curve.add(&point, &point));
            }
        }
        Ok(points.into_iter().collect())
    }
}
