//! Side conditions. They filter the solutions, and some also rule out whole curves.

use rug::{Integer, Rational, integer::IsPrime};

use super::check;
use crate::{
    Error, Options,
    algebra::{Polynomial, VARIABLE_LIMIT, integers, multivariate},
    base::error::Obstacle,
    language::{Clause, Comparison, Expander, Expression, Node, Notation, Property},
};

/// A condition on polynomials whose variables are the unknowns.
#[derive(Clone)]
pub(super) enum Condition {
    /// The polynomial compares so with zero. The comparison is `Unequal`, `Greater` or `AtLeast`.
    Sign(Polynomial, Comparison),
    Is(Polynomial, Property),
    Coprime(Vec<Polynomial>),
    /// The polynomial is ± a product of powers of these primes.
    Unit(Polynomial, Vec<u64>),
    /// The two sides compare so. They are polynomials in the unknowns and in absolute values of such.
    Sizes(Comparison, [Expression; 2], Vec<String>),
}

impl Condition {
    /// The condition of a clause that is no equation. Of the options it takes `primes` and `rationals`.
    pub fn new(clause: &Clause, unknowns: &[String], options: &Options) -> Result<Self, Error> {
        let primes = &options.primes;
        let is_integral = primes.is_empty() && !options.rationals;
        let expand = |place: usize| Expander::new(unknowns).expand(&clause.expressions()[place]);
        let has_size = |side: &Expression| side.parts().iter().any(|part| matches!(part.node, Node::Absolute(_)));
        Ok(match clause {
            Clause::Compare(comparison, sides) if sides.iter().any(has_size) => {
                // Only a polynomial is sure to have a small rational value.
                sides.iter().try_for_each(|side| Expander::new(unknowns).expand(&without_sizes(side)).map(drop))?;
                Self::Sizes(*comparison, sides.clone(), unknowns.to_vec())
            }
            Clause::Compare(comparison, _) => {
                let difference = expand(0)? - expand(1)?;
                let (difference, comparison) = match comparison {
                    Comparison::Less => (-difference, Comparison::Greater),
                    Comparison::AtMost => (-difference, Comparison::AtLeast),
                    _ => (difference, *comparison),
                };
                // For integers, x ≥ 1 says x > 0.
                let is_whole = is_integral && *difference.content().denom() == 1;
                match comparison {
                    Comparison::AtLeast if is_whole && difference.coefficient(0, 0) == -1 => {
                        Self::Sign(difference + Polynomial::constant(1), Comparison::Greater)
                    }
                    _ => Self::Sign(difference, comparison),
                }
            }
            _ if options.rationals => {
                return Err(Error::new(format!(
                    "\"{:.80}\" is a condition for integers, and the unknowns are rational; leave out one of the two",
                    clause.print(Notation::Text)
                )));
            }
            Clause::Is(_, Property::Unit) if is_integral => {
                return Err(Error::new("S-units need their primes; give the `primes`, or add S = {2, 3}"));
            }
            Clause::Is(_, Property::Unit) => Self::Unit(expand(0)?, primes.to_vec()),
            Clause::Congruent(..) if !is_integral => {
                return Err(Error::new("a congruence is for integers; leave out the `primes`, or the congruence"));
            }
            Clause::Congruent(..) if !has_integer_values(&expand(0)?) || !has_integer_values(&expand(1)?) => {
                return Err(Error::new("a congruence is between integers; multiply both sides by their denominators"));
            }
            Clause::Congruent(_, modulus) => {
                Self::Is((expand(0)? - expand(1)?).scaled((1, modulus)), Property::Integer)
            }
            Clause::Is(_, property) => Self::Is(expand(0)?, property.clone()),
            Clause::Coprime(_) if !is_integral => {
                return Err(Error::new(
                    "coprimality is for integers; leave out the `primes`, or the condition that they be coprime",
                ));
            }
            Clause::Coprime(numbers) => Self::Coprime((0..numbers.len()).map(expand).collect::<Result<_, _>>()?),
        })
    }

    pub fn holds(&self, values: &[Rational]) -> Result<bool, Obstacle> {
        let integer = |polynomial: &Polynomial| {
            let (numerator, denominator) = polynomial.evaluate(values).into_numer_denom();
            (denominator == 1).then_some(numerator)
        };
        Ok(match self {
            Self::Sign(polynomial, comparison) => comparison.admits(polynomial.evaluate(values).cmp0()),
            Self::Is(polynomial, property) => integer(polynomial).is_some_and(|value| match property {
                Property::Even => value.is_even(),
                Property::Odd => value.is_odd(),
                Property::Prime => value > 1 && value.is_probably_prime(30) != IsPrime::No,
                _ => true,
            }),
            Self::Coprime(numbers) => {
                let divisor =
                    numbers.iter().try_fold(Integer::new(), |divisor, number| Some(divisor.gcd(&integer(number)?)));
                divisor.is_some_and(|divisor| divisor == 1)
            }
            Self::Unit(polynomial, primes) => {
                let parts: [Integer; 2] = polynomial.evaluate(values).into_numer_denom().into();
                parts.into_iter().all(|part| part != 0 && integers::without_primes(part, primes) == 1)
            }
            Self::Sizes(comparison, [left, right], unknowns) => {
                let [left, right] = [left, right].map(|side| check::rational_value(side, unknowns, values));
                comparison.admits(left?.cmp(&right?))
            }
        })
    }

    /// A polynomial that it keeps from being zero.
    pub fn nonzero(&self) -> Option<&Polynomial> {
        match self {
            Self::Sign(polynomial, Comparison::Unequal | Comparison::Greater)
            | Self::Unit(polynomial, _)
            | Self::Is(polynomial, Property::Odd | Property::Prime) => Some(polynomial),
            _ => None,
        }
    }

    /// The unknown and the number, if it says that the one is at least the other, or above it.
    pub fn lower_bound(&self) -> Option<(usize, Rational)> {
        let Self::Sign(polynomial, Comparison::Greater | Comparison::AtLeast) = self else { return None };
        let [unknown] = multivariate::variables_of(polynomial)[..] else { return None };
        let slope = polynomial.derivative(unknown).as_constant().filter(|slope| *slope > 0)?;
        Some((unknown, -polynomial.coefficient(0, 0) / slope))
    }

    /// The same for an upper bound.
    pub fn upper_bound(&self) -> Option<(usize, Rational)> {
        let Self::Sign(polynomial, comparison) = self else { return None };
        Self::Sign(-polynomial.clone(), *comparison).lower_bound()
    }

    /// The unknown, if it compares one with a number in a way that makes sense only for negative values.
    pub fn expects_negative(&self) -> Option<usize> {
        let Self::Sign(polynomial, comparison) = self else { return None };
        let [unknown] = multivariate::variables_of(polynomial)[..] else { return None };
        let slope = polynomial.derivative(unknown).as_constant()?;
        let bound = -polynomial.coefficient(0, 0) / &slope;
        let expects = match comparison {
            Comparison::Unequal => bound < 0,
            _ if slope < 0 => bound <= 0,
            Comparison::Greater => bound < -1,
            _ => bound <= -1,
        };
        expects.then_some(unknown)
    }

    /// The unknown that it makes positive.
    pub fn positive(&self) -> Option<usize> {
        match self {
            Self::Is(polynomial, Property::Prime) => as_unknown(polynomial),
            _ => self
                .lower_bound()
                .filter(|(_, bound)| *bound > 0 || (*bound == 0 && self.nonzero().is_some()))
                .map(|(unknown, _)| unknown),
        }
    }

    /// Whether it says that these two unknowns are coprime.
    pub fn makes_coprime(&self, [first, second]: [usize; 2]) -> bool {
        let Self::Coprime(pair) = self else { return false };
        let pair: Vec<_> = pair.iter().map(as_unknown).collect();
        pair == [Some(first), Some(second)] || pair == [Some(second), Some(first)]
    }

    /// Whether it plainly says that a prime does not divide an integer unknown: x is odd, gcd(x, 6) = 1, or x ≡ 1 (mod 3).
    pub fn rules_out_factor(&self, unknown: usize, prime: u64) -> bool {
        let is_multiple = |number: &Rational| *number.denom() == 1 && number.numer().is_divisible(&prime.into());
        match self {
            Self::Is(polynomial, Property::Odd) => prime == 2 && as_unknown(polynomial) == Some(unknown),
            Self::Coprime(pair) => {
                let has_multiple = pair.iter().filter_map(Polynomial::as_constant).any(|number| is_multiple(&number));
                pair.len() == 2 && has_multiple && pair.iter().any(|number| as_unknown(number) == Some(unknown))
            }
            // It is (x − r)/m.
            Self::Is(polynomial, Property::Integer) if multivariate::variables_of(polynomial) == [unknown] => {
                let Some(slope) = polynomial.derivative(unknown).as_constant() else { return false };
                let residue = polynomial.coefficient(0, 0) / &slope;
                is_multiple(&slope.recip()) && *residue.denom() == 1 && !is_multiple(&residue)
            }
            _ => false,
        }
    }
}

/// Whether it is plainly an integer where its variables are. It is so everywhere if it is on a box as wide as its degrees.
fn has_integer_values(polynomial: &Polynomial) -> bool {
    const BOX_LIMIT: u32 = 10_000;
    let widths = (0..VARIABLE_LIMIT).map(|variable| polynomial.degree_in(variable) + 1);
    let is_whole_at =
        |point: Vec<u32>| *polynomial.evaluate(&Vec::from_iter(point.into_iter().map(Rational::from))).denom() == 1;
    *polynomial.content().denom() == 1
        || (widths.clone().fold(1, u32::saturating_mul) <= BOX_LIMIT
            && integers::combinations(widths.map(|width| 0..width)).into_iter().all(is_whole_at))
}

/// The expression with the bars of its absolute values taken away.
fn without_sizes(expression: &Expression) -> Expression {
    let mut plain = match &expression.node {
        Node::Absolute(inner) => return without_sizes(inner),
        // Inside these, a size is refused by the expansion.
        Node::Sum(..) | Node::Binomial(_) | Node::Factorial(_) => return expression.clone(),
        _ => expression.clone(),
    };
    plain.children_mut().into_iter().for_each(|child| *child = without_sizes(child));
    plain
}

pub(super) fn as_unknown(polynomial: &Polynomial) -> Option<usize> {
    multivariate::variables_of(polynomial).pop().filter(|&unknown| *polynomial == Polynomial::variable(unknown))
}
