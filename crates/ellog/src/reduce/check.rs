//! Testing values in the equations as they were posed, with exact square roots.

use rug::{Integer, Rational};

use super::recurrence;
use crate::{
    base::error::Obstacle,
    language::{Expander, Expression, Node},
};

/// A sum of terms c√d with d > 0, in which no two d have a square as their product, and no c is zero.
///
/// Such roots are linearly independent over ℚ (Besicovitch), so the sum is zero only if it has no term.
#[derive(Clone, Default)]
struct Surd(Vec<(Rational, Integer)>);

impl Surd {
    fn rational(value: impl Into<Rational>) -> Self {
        Self::default().plus_term(value.into(), 1.into())
    }

    fn plus_term(mut self, coefficient: Rational, radicand: Integer) -> Self {
        let (coefficient, radicand) = match radicand.is_perfect_square() {
            true => (coefficient * radicand.sqrt(), Integer::from(1)),
            false => (coefficient, radicand),
        };
        match self.0.iter_mut().find(|(_, known)| Integer::from(known * &radicand).is_perfect_square()) {
            // √d = (√(dk)/k)·√k.
            Some((sum, known)) => *sum += coefficient * (radicand * &*known).sqrt() / &*known,
            None => self.0.push((coefficient, radicand)),
        }
        self.0.retain(|(coefficient, _)| *coefficient != 0);
        self
    }

    fn plus(self, other: Self) -> Self {
        other.0.into_iter().fold(self, |sum, (coefficient, radicand)| sum.plus_term(coefficient, radicand))
    }

    fn times(&self, other: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|first| other.0.iter().map(move |second| (first, second)));
        pairs.fold(Self::default(), |sum, ((a, d), (b, e))| {
            let common = d.clone().gcd(e);
            sum.plus_term(a.clone() * b * &common, Integer::from(d * e) / common.square())
        })
    }

    fn as_rational(&self) -> Option<Rational> {
        match &self.0[..] {
            [] => Some(Rational::new()),
            [(coefficient, radicand)] if *radicand == 1 => Some(coefficient.clone()),
            _ => None,
        }
    }
}

/// A real number as a numerator and a denominator, which is not zero.
#[derive(Clone)]
struct Real(Surd, Surd);

impl Real {
    fn rational(value: impl Into<Rational>) -> Self {
        Self(Surd::rational(value), Surd::rational(1))
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0.times(&other.1).plus(other.0.times(&self.1)), self.1.times(&other.1)).simplified()
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.times(&other.0), self.1.times(&other.1)).simplified()
    }

    fn simplified(self) -> Self {
        match self.1.as_rational() {
            Some(denominator) if denominator != 1 => {
                Self(self.0.times(&Surd::rational(denominator.recip())), Surd::rational(1))
            }
            _ => self,
        }
    }

    fn negated_if(self, is_negated: bool) -> Self {
        if is_negated { self.times(&Self::rational(-1)) } else { self }
    }

    fn reciprocal(self) -> Value {
        if self.0.0.is_empty() { Err(Fault::Undefined) } else { Ok(Self(self.1, self.0).simplified()) }
    }

    /// The value of an exponent, an index, a radicand or what stands between bars, which have no roots in them.
    fn to_rational(&self) -> Result<Rational, Fault> {
        self.0.as_rational().zip(self.1.as_rational()).map(|(top, bottom)| top / bottom).ok_or(Fault::OutOfReach)
    }

    fn root(&self) -> Value {
        let (numerator, denominator) = self.to_rational()?.into_numer_denom();
        if numerator < 0 {
            return Err(Fault::Undefined);
        }
        Ok(Self(Surd::default().plus_term((1, &denominator).into(), numerator * denominator), Surd::rational(1)))
    }

    fn power(self, exponent: &Integer) -> Value {
        let base = if *exponent < 0 { self.reciprocal()? } else { self };
        let size = exponent.clone().abs();
        let bits = (0..size.significant_bits()).rev().map(|bit| size.get_bit(bit));
        Ok(bits.fold(
            Self::rational(1),
            |power, bit| if bit { power.times(&power).times(&base) } else { power.times(&power) },
        ))
    }
}

enum Fault {
    /// A division by zero, or the root of a negative number. The values are no solution.
    Undefined,
    OutOfReach,
}

type Value = Result<Real, Fault>;

struct Evaluator<'a> {
    unknowns: &'a [String],
    values: &'a [Rational],
    /// Whether ± is the minus sign.
    is_minus: bool,
}

/// Whether the equations hold at these values of the unknowns, with ± as + throughout or as − throughout.
pub(super) fn equations_hold(
    equations: &[[Expression; 2]],
    unknowns: &[String],
    values: &[Rational],
) -> Result<bool, Obstacle> {
    'signs: for is_minus in [false, true] {
        let evaluator = Evaluator { unknowns, values, is_minus };
        for [left, right] in equations {
            match evaluator.value(left).and_then(|left| Ok(left.plus(&evaluator.value(right)?.negated_if(true)))) {
                Ok(Real(difference, _)) if difference.0.is_empty() => {}
                Ok(_) | Err(Fault::Undefined) => continue 'signs,
                Err(Fault::OutOfReach) => return Err(Obstacle::fault("a candidate could not be tested")),
            }
        }
        return Ok(true);
    }
    Ok(false)
}

/// The value of an expression that has no root, sign or denominator with an unknown.
pub(super) fn rational_value(
    expression: &Expression,
    unknowns: &[String],
    values: &[Rational],
) -> Result<Rational, Obstacle> {
    let value = Evaluator { unknowns, values, is_minus: false }.value(expression);
    value.and_then(|value| value.to_rational()).map_err(|_| Obstacle::fault("a condition could not be tested"))
}

impl Evaluator<'_> {
    fn value(&self, expression: &Expression) -> Value {
        match &expression.node {
            Node::Number(value) => Ok(Real::rational(value)),
            Node::Name(name) => {
                let place = self.unknowns.iter().position(|unknown| unknown == name).ok_or(Fault::OutOfReach)?;
                Ok(Real::rational(&self.values[place]))
            }
            Node::Terms(terms) => terms.iter().try_fold(Real::rational(0), |sum, (negative, term)| {
                Ok(sum.plus(&self.value(term)?.negated_if(*negative)))
            }),
            Node::Factors(factors) => factors.iter().try_fold(Real::rational(1), |product, (divides, factor)| {
                let value = self.value(factor)?;
                Ok(product.times(&if *divides { value.reciprocal()? } else { value }))
            }),
            Node::Power(parts) => {
                let (base, exponent) = (self.value(&parts[0])?, self.value(&parts[1])?.to_rational()?);
                match exponent.denom().to_u32() {
                    Some(1) => base.power(exponent.numer()),
                    Some(2) => base.root()?.power(exponent.numer()),
                    _ => Err(Fault::OutOfReach),
                }
            }
            Node::EitherSign(is_opposite, inner) => Ok(self.value(inner)?.negated_if(self.is_minus != *is_opposite)),
            Node::Root(inner) => self.value(inner)?.root(),
            Node::Absolute(inner) => Ok(Real::rational(self.value(inner)?.to_rational()?.abs())),
            Node::Term(sequence, index) => {
                let index = self.value(index)?.to_rational()?.numer().to_i32().ok_or(Fault::OutOfReach)?;
                recurrence::term(*sequence, index.into()).map(Real::rational).ok_or(Fault::Undefined)
            }
            // These mean the polynomials that they expand to.
            Node::Factorial(_) | Node::Binomial(_) | Node::Sum(..) => {
                let polynomial = Expander::new(self.unknowns).expand(expression).map_err(|_| Fault::OutOfReach)?;
                Ok(Real::rational(polynomial.evaluate(self.values)))
            }
        }
    }
}
