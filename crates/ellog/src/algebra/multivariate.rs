//! Factors, quotients and resultants of polynomials in several variables.

use ellog_arb::{exact, sparse};
use ellog_pari::Value;
use rug::{Integer, Rational};

use crate::{
    algebra::{Polynomial, Univariate, VARIABLE_LIMIT},
    base::{budget::Budget, error::Obstacle},
};

/// FLINT cannot be stopped, so it factors only within these limits, where it takes a fraction of a second. PARI heeds
/// the budget, and takes the rest.
const FLINT_DEGREE_LIMIT: u32 = 64;
const FLINT_COEFFICIENT_BITS_LIMIT: u32 = 1024;
/// On the number of terms that a factor could have.
const FLINT_TERM_LIMIT: u64 = 1 << 18;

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

/// The terms of the positive multiple whose coefficients are coprime integers.
fn to_flint(polynomial: &Polynomial) -> Vec<sparse::Term<VARIABLE_LIMIT>> {
    let primitive = polynomial.clone().primitive();
    primitive.terms().map(|(monomial, coefficient)| (*monomial, coefficient.numer().clone())).collect()
}

fn from_flint(terms: Vec<sparse::Term<VARIABLE_LIMIT>>) -> Polynomial {
    terms.into_iter().map(|(monomial, coefficient)| (monomial, coefficient.into())).collect()
}

/// The quotient, if the division is exact. `divisor` must not be zero.
pub(crate) fn quotient(dividend: &Polynomial, divisor: &Polynomial) -> Option<Polynomial> {
    if divisor.degree() > dividend.degree() && !dividend.is_zero() {
        return None;
    }
    // A primitive polynomial that divides another over ℚ does so over ℤ (Gauss).
    let primitive = sparse::quotient(&to_flint(dividend), &to_flint(divisor))?;
    Some(from_flint(primitive).scaled(dividend.content() / divisor.content()))
}

/// b² − 4ac, if the polynomial is aw² + bw + c in this variable.
pub(crate) fn discriminant(polynomial: &Polynomial, variable: usize) -> Option<Polynomial> {
    let [c, b, a] = <[Polynomial; 3]>::try_from(polynomial.coefficients_in(variable)).ok()?;
    Some(&b * &b - (a * c).scaled(4))
}

/// A positive integer that is sf + tg for some s and t in ℤ[x]. `None` if f and g have a common root.
pub(crate) fn bezout_constant(f: &Univariate, g: &Univariate) -> Option<Integer> {
    // With d·f and d·g in place of f and g, the cofactors s and t are divided by d.
    let denominator = f.content().denom().clone().lcm(g.content().denom());
    let [f, g] = [f, g].map(|polynomial| polynomial.scaled(&denominator.clone().into()).numerators());
    let constant = exact::bezout_denominator(&f, &g)?;
    Some(constant.clone() / constant.gcd(&denominator))
}

/// The distinct irreducible factors over ℚ of a polynomial that is not constant, normalised, in a fixed order.
pub(crate) fn factors(polynomial: &Polynomial, budget: &Budget) -> Result<Vec<Polynomial>, Obstacle> {
    let mut factors: Vec<_> =
        factors_with_exponents(polynomial, budget)?.into_iter().map(|(factor, _)| factor).collect();
    factors.sort_by(|first, second| first.terms().cmp(second.terms()));
    Ok(factors)
}

/// The same with their exponents, the lowest degree first.
pub(crate) fn factors_with_exponents(
    polynomial: &Polynomial,
    budget: &Budget,
) -> Result<Vec<(Polynomial, u32)>, Obstacle> {
    budget.check()?;
    let found = match factors_by_flint(polynomial) {
        Some(found) => found,
        None => by_pari(Task::Factors, &[polynomial], 0, budget)?,
    };
    let (mut powers, mut product) = (Vec::new(), Polynomial::constant(1));
    for (factor, exponent) in found.into_iter().filter(|(factor, _)| factor.degree() > 0) {
        product = product * factor.power(exponent);
        powers.push((normalised(factor), exponent));
    }
    if normalised(product) != normalised(polynomial.clone()) {
        return Err(Obstacle::fault("the factors of a polynomial do not multiply to it"));
    }
    powers.sort_by(|(first, _), (second, _)| {
        first.degree().cmp(&second.degree()).then(first.terms().cmp(second.terms()))
    });
    Ok(powers)
}

/// `None` if the polynomial is too large for FLINT.
fn factors_by_flint(polynomial: &Polynomial) -> Option<Vec<(Polynomial, u32)>> {
    if polynomial.degree() > FLINT_DEGREE_LIMIT {
        return None;
    }
    let terms = to_flint(polynomial);
    let possible_terms: u64 =
        (0..VARIABLE_LIMIT).map(|variable| u64::from(polynomial.degree_in(variable)) + 1).product();
    let is_long = terms.iter().any(|(_, coefficient)| coefficient.significant_bits() > FLINT_COEFFICIENT_BITS_LIMIT);
    if is_long || possible_terms > FLINT_TERM_LIMIT {
        return None;
    }
    let powers = sparse::factors(&terms)?;
    Some(powers.into_iter().map(|(factor, exponent)| (from_flint(factor), exponent)).collect())
}

/// A polynomial without `variable` that vanishes wherever both do. One of them must have that variable.
///
/// Even small polynomials can have a huge resultant, so this is left to PARI, which can be stopped.
pub(crate) fn resultant(
    first: &Polynomial,
    second: &Polynomial,
    variable: usize,
    budget: &Budget,
) -> Result<Polynomial, Obstacle> {
    if let Some(free) = [first, second].into_iter().find(|polynomial| polynomial.degree_in(variable) == 0) {
        return Ok(free.clone());
    }
    let mut rows = by_pari(Task::Resultant, &[first, second], variable, budget)?;
    rows.pop().map(|(resultant, _)| resultant).ok_or(ellog_pari::Error::Shape.into())
}

/// The tasks of `polynomials.gp`.
enum Task {
    Factors = 0,
    Resultant = 1,
}

fn by_pari(
    task: Task,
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
    let reply =
        budget.pari(include_str!("polynomials.gp"), &[(task as u32).into(), written, (variable as u64).into()])?;
    reply.items()?.iter().map(read_row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A few terms with rational coefficients in three variables. It is not constant.
    fn sample(random: &mut fastrand::Rng) -> Polynomial {
        let mut sum = Polynomial::variable(random.usize(..3)).power(3);
        for _ in 0..random.usize(1..4) {
            let monomial = Polynomial::variable(random.usize(..3)).power(random.u32(..3));
            sum = sum
                + (monomial * Polynomial::variable(7).power(random.u32(..2)))
                    .scaled((random.i32(-9..9), random.i32(1..4)));
        }
        sum
    }

    #[test]
    fn a_quotient_undoes_a_product() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let (first, second) = (sample(&mut random).scaled((-6, 35)), sample(&mut random).scaled(4));
            let product = &first * &second;
            assert_eq!(quotient(&product, &second), Some(first));
            assert_eq!(quotient(&(product + Polynomial::constant(1)), &second), None);
            assert_eq!(quotient(&Polynomial::default(), &second), Some(Polynomial::default()));
            assert_eq!(quotient(&second, &Polynomial::default()), None);
        }
    }

    #[test]
    fn planted_factors_are_found() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..60 {
            // Each is linear and monic in a variable of its own, and so irreducible.
            let planted = [3, 4].map(|own| (Polynomial::variable(own) + sample(&mut random), random.u32(1..3)));
            let product = planted
                .iter()
                .fold(Polynomial::constant((-2, 3)), |product, (factor, exponent)| product * factor.power(*exponent));
            let found = factors_by_flint(&product).unwrap();
            let found: Vec<_> = found.into_iter().map(|(factor, exponent)| (normalised(factor), exponent)).collect();
            assert_eq!(found.len(), 2);
            assert!(planted.into_iter().all(|(factor, exponent)| found.contains(&(normalised(factor), exponent))));
        }
    }

    #[test]
    fn flint_and_pari_find_the_same_factors() {
        let (mut random, budget) = (fastrand::Rng::with_seed(2), Budget::default());
        let [x, y] = [0, 1].map(Polynomial::variable);
        for _ in 0..40 {
            let [first, second] =
                [(); 2].map(|()| x.power(random.u32(1..3)) + y.power(random.u32(..3)).scaled(random.i32(-4..5)));
            let product = first * second;
            let ours = factors_with_exponents(&product, &budget).unwrap();
            let theirs = by_pari(Task::Factors, &[&product], 0, &budget).unwrap();
            assert!(factors_by_flint(&product).is_some() && ours.len() == theirs.len());
            assert!(theirs.into_iter().all(|(factor, exponent)| ours.contains(&(normalised(factor), exponent))));
        }
    }

    #[test]
    fn a_polynomial_too_large_for_flint_is_factored_too() {
        let difference = Polynomial::variable(0).power(67) - Polynomial::constant(1);
        assert!(factors_by_flint(&difference).is_none());
        let degrees: Vec<u32> =
            factors(&difference, &Budget::default()).unwrap().iter().map(Polynomial::degree).collect();
        assert_eq!(degrees, [1, 66]);
    }

    #[test]
    fn the_bezout_constant_agrees_with_pari() {
        const CLOSURE: &str = "(f, g) -> my(r = gcdext(Polrev(f), Polrev(g)));
            if(poldegree(r[3]) > 0, 0, denominator(concat(Vec(r[1] / r[3]), Vec(r[2] / r[3]))))";
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..300 {
            let [f, g] = [(); 2].map(|()| {
                let lower: Vec<_> = (0..random.usize(1..4)).map(|_| (random.i32(-2..3), random.i32(1..3))).collect();
                Univariate::new(lower.into_iter().chain([(random.i32(1..4), 1)]))
            });
            let arguments = [&f, &g].map(|polynomial| Value::list(polynomial.coefficients()));
            let expected = Budget::default().pari(CLOSURE, &arguments).unwrap().integer().unwrap();
            assert_eq!(bezout_constant(&f, &g).unwrap_or_default(), expected, "{f:?} {g:?}");
        }
        assert_eq!(bezout_constant(&Univariate::new([1, 0, 1]), &Univariate::new([6])), Some(6.into()));
        assert_eq!(bezout_constant(&Univariate::new([1, 0, 1]), &Univariate::default()), None);
    }
}
