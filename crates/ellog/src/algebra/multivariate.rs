//! Factors, quotients and resultants of polynomials in several variables.

use ellog_pari::Value;
use rug::{Integer, Rational};

use crate::{
    algebra::{Polynomial, Univariate, VARIABLE_LIMIT},
    base::{budget::Budget, error::Obstacle},
};

/// The variables that occur, in increasing order.
pub(crate) fn variables_of(polynomial: &Polynomial) -> Vec<usize> {
    (0..VARIABLE_LIMIT).filter(|&variable| polynomial.degree_in(variable) > 0).collect()
}

/// The multiple with coprime integer coefficients whose last term is positive.
pub(crate) fn normalised(polynomial: Polynomial) -> Polynomial {
    let is_negative = polynomial.terms().next_back().is_some_and(|(_, leading)| *leading < 0);
    if is_negative { -polynomial } else { polynomial }.primitive()
}

/// The polynomial with `value` for one variable.
pub(crate) fn substituted(polynomial: &Polynomial, variable: usize, value: &Polynomial) -> Polynomial {
    polynomial.coefficients_in(variable).iter().rev().fold(Polynomial::default(), |sum, next| sum * value + next)
}

/// The polynomial with `variables` renumbered 0, 1, …. It must have no others.
pub(crate) fn renumbered(polynomial: &Polynomial, variables: &[usize]) -> Polynomial {
    let renumber = |monomial: &[u16; VARIABLE_LIMIT]| {
        std::array::from_fn(|new| variables.get(new).map_or(0, |&old| monomial[old]))
    };
    polynomial.terms().map(|(monomial, coefficient)| (renumber(monomial), coefficient.clone())).collect()
}

/// The quotient, if the division is exact. `divisor` must not be zero.
pub(crate) fn quotient(dividend: &Polynomial, divisor: &Polynomial) -> Option<Polynomial> {
    let (top, leading) = divisor.terms().next_back()?;
    let (mut remainder, mut quotient) = (dividend.clone(), Polynomial::default());
    loop {
        let Some((monomial, coefficient)) = remainder.terms().next_back() else { return Some(quotient) };
        let mut shift = *monomial;
        for (exponent, lower) in shift.iter_mut().zip(top) {
            *exponent = exponent.checked_sub(*lower)?;
        }
        let term = Polynomial::from_iter([(shift, coefficient.clone() / leading)]);
        if term.degree() + divisor.degree() > dividend.degree() {
            return None;
        }
        remainder = remainder - &term * divisor;
        quotient = quotient + term;
    }
}

/// b² − 4ac, if the polynomial is aw² + bw + c in this variable.
pub(crate) fn discriminant(polynomial: &Polynomial, variable: usize) -> Option<Polynomial> {
    let [c, b, a] = <[Polynomial; 3]>::try_from(polynomial.coefficients_in(variable)).ok()?;
    Some(&b * &b - (a * c).scaled(4))
}

/// A positive integer that is sf + tg for some s and t in ℤ[x]. `None` if f and g have a common root.
///
/// Euclid's algorithm over ℚ gives sf + tg = 1, and this is the common denominator of s and t.
pub(crate) fn bezout_constant(f: &Univariate, g: &Univariate) -> Option<Integer> {
    let [zero, one] = [0, 1].map(Polynomial::constant);
    let (mut first, mut second) = ((f.clone(), [one.clone(), zero.clone()]), (g.clone(), [zero, one]));
    while !second.0.is_zero() {
        let (quotient, remainder) = first.0.divide(&second.0);
        // Keeping the remainders primitive keeps the numbers small.
        let scale = remainder.content().recip();
        let cofactors =
            [0, 1].map(|side| (&first.1[side] - quotient.to_polynomial(0) * &second.1[side]).scaled(&scale));
        first = std::mem::replace(&mut second, (remainder.scaled(&scale), cofactors));
    }
    let (common, cofactors) = first;
    if common.degree() > 0 || common.is_zero() {
        return None;
    }
    let denominator = |cofactor: &Polynomial| cofactor.scaled(common.leading().recip()).content().denom().clone();
    Some(denominator(&cofactors[0]).lcm(&denominator(&cofactors[1])))
}

/// The distinct irreducible factors over ℚ of a polynomial that is not constant, normalised, in a fixed order.
pub(crate) fn factors(polynomial: &Polynomial, budget: &Budget) -> Result<Vec<Polynomial>, Obstacle> {
    let mut powers = call(0, &[polynomial], 0, budget)?;
    powers.retain(|(factor, _)| factor.degree() > 0);
    let product =
        powers.iter().fold(Polynomial::constant(1), |product, (factor, exponent)| product * factor.power(*exponent));
    if normalised(product) != normalised(polynomial.clone()) {
        return Err(Obstacle::fault("the factors of a polynomial do not multiply to it"));
    }
    let mut factors: Vec<Polynomial> = powers.into_iter().map(|(factor, _)| normalised(factor)).collect();
    factors.sort_by(|first, second| first.terms().cmp(second.terms()));
    Ok(factors)
}

/// A polynomial without `variable` that vanishes wherever both do. One of them must have that variable.
pub(crate) fn resultant(
    first: &Polynomial,
    second: &Polynomial,
    variable: usize,
    budget: &Budget,
) -> Result<Polynomial, Obstacle> {
    if let Some(free) = [first, second].into_iter().find(|polynomial| polynomial.degree_in(variable) == 0) {
        return Ok(free.clone());
    }
    let mut rows = call(1, &[first, second], variable, budget)?;
    rows.pop().map(|(resultant, _)| resultant).ok_or(ellog_pari::Error::Shape.into())
}

fn call(
    task: u32,
    polynomials: &[&Polynomial],
    variable: usize,
    budget: &Budget,
) -> Result<Vec<(Polynomial, u32)>, Obstacle> {
    let write_term = |(monomial, coefficient): (&[u16; VARIABLE_LIMIT], &Rational)| {
        Value::List(vec![coefficient.into(), Value::list(monomial.map(u32::from))])
    };
    let read_term = |term: &Value| {
        let [coefficient, exponents] = term.tuple()?;
        let mut monomial = [0; VARIABLE_LIMIT];
        for (exponent, value) in monomial.iter_mut().zip(exponents.tuple::<VARIABLE_LIMIT>()?) {
            *exponent = value.small()?;
        }
        Ok((monomial, coefficient.rational()?))
    };
    let read_row = |row: &Value| {
        let [terms, exponent] = row.tuple()?;
        Ok((terms.items()?.iter().map(read_term).collect::<Result<Polynomial, Obstacle>>()?, exponent.small()?))
    };
    let written = Value::list(polynomials.iter().map(|polynomial| Value::list(polynomial.terms().map(write_term))));
    let reply = budget.pari(include_str!("polynomials.gp"), &[task.into(), written, (variable as u64).into()])?;
    reply.items()?.iter().map(read_row).collect()
}
