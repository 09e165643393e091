//! Curves of genus 0 whose places at infinity leave them finitely many integer points.

use ellog_pari::Value;
use rug::{Integer, Rational, ops::DivRounding};

use super::{Covered, DoubleCover, Locus};
use crate::{
    algebra::{Polynomial, Univariate, integers, multivariate},
    base::{budget::Budget, error::Obstacle},
    reduce::{
        cover::Cover,
        step::{Rule, Step},
    },
};

const DIVISOR_LIMIT: usize = 1_000_000;
/// An ellipse is searched if it is at most this wide.
const SEARCH_WIDTH: u32 = 100_000;

/// A curve in v alone. Each S-integral root is a whole line of solutions.
pub(super) fn parallel_lines(plane: &Locus) -> Covered {
    match plane.curve.to_univariate(1).rational_roots().iter().any(|root| integers::is_integral(root, &plane.primes)) {
        true => Err(plane.infinite()),
        false => Ok(Cover::empty(Step::new(Rule::NoLine, [plane.text()]))),
    }
}

/// a(v)u + b(v) = 0.
pub(super) fn by_divisors(plane: &Locus) -> Covered {
    let [b, a] = [0, 1].map(|power| plane.curve.coefficients_in(0)[power].to_univariate(1));

    let integral = if plane.primes.is_empty() { integral_quotients(&b, &a, &plane.budget)? } else { None };
    let (values, bound) = integral.ok_or_else(|| plane.infinite())?;
    let divisor = plane.print(&a.primitive().to_polynomial(1));
    plane.cover_above(
        values,
        Step::new(Rule::Divisors, [plane.text(), plane.names[0].clone(), divisor, bound.to_string()]),
    )
}

/// Values that include each integer v at which `a` divides `b`, and the number whose divisors gave them.
/// Both are in ℤ[v]. `None` if b/a is a polynomial.
///
/// Away from the roots of their common factor, cancel it. What is left of a may be taken primitive, and still divides
/// what is left of b. So it divides each sa + tb with s and t in ℤ[v], and one of those is a constant other than 0.
fn integral_quotients(
    b: &Univariate,
    a: &Univariate,
    budget: &Budget,
) -> Result<Option<(Vec<Rational>, Integer)>, Obstacle> {
    let common = a.gcd(b);
    let (a, b) = (a.divide(&common).0.primitive(), b.divide(&common).0);
    let Some(bound) = multivariate::bezout_constant(&a, &b).filter(|_| a.degree() > 0) else { return Ok(None) };
    let mut values = common.integer_roots();
    for divisor in integers::divisors(&bound, DIVISOR_LIMIT, budget)? {
        budget.check()?;
        values.extend(preimages(&a, &divisor));
        values.extend(preimages(&a, &-divisor));
    }
    Ok(Some((values.into_iter().map(Rational::from).collect(), bound)))
}

/// The integers at which a polynomial that is not constant takes this value.
pub(super) fn preimages(polynomial: &Univariate, value: &Integer) -> Vec<Integer> {
    let mut coefficients = polynomial.coefficients().to_vec();
    coefficients[0] -= value;
    let shifted = Univariate::new(coefficients);
    if shifted.degree() > 2 {
        return shifted.integer_roots();
    }
    let roots = if shifted.degree() == 1 {
        vec![-shifted.coefficient(0) / shifted.leading()]
    } else {
        shifted.rational_roots()
    };
    roots
        .into_iter()
        .map(Rational::into_numer_denom)
        .filter(|(_, denominator)| *denominator == 1)
        .map(|(root, _)| root)
        .collect()
}

/// A curve of degree 2 in u for which y² = q(v) is a conic. Either s(v) = 0, or q(v) is the square of an integer.
pub(super) fn of_double_cover(plane: &Locus) -> Covered {
    let infinite = || plane.infinite();
    let cover = DoubleCover::new(plane).ok_or_else(infinite)?;
    let [constant, linear, leading] = [0, 1, 2].map(|power| cover.right_side.coefficient(power).into_numer_denom().0);
    let [curve, unknown, right_side] =
        [plane.text(), plane.names[0].clone(), plane.print(&cover.right_side.to_polynomial(1))];
    let (values, step) = match cover.right_side.degree() {
        0 if !constant.is_perfect_square() => (Vec::new(), Step::new(Rule::NeverSquare, [curve, unknown, right_side])),
        _ if !plane.primes.is_empty() => return Err(infinite()),
        1 => {
            let (values, bound) = parabola(plane, &cover)?.ok_or_else(infinite)?;
            (values, Step::new(Rule::Parabola, [curve, unknown, right_side, bound.to_string()]))
        }
        2 if leading < 0 => {
            let values = ellipse([&constant, &linear, &-leading], SEARCH_WIDTH, &plane.budget)?;
            (values, Step::new(Rule::Ellipse, [curve, unknown, right_side]))
        }
        2 if leading.is_perfect_square() => {
            let (values, difference) = hyperbola([&constant, &linear, &leading], &plane.budget)?;
            (values, Step::new(Rule::Hyperbola, [curve, unknown, right_side, difference.to_string()]))
        }
        _ => return Err(infinite()),
    };
    plane.cover_above(values.into_iter().chain(cover.square.rational_roots()), step)
}

/// With y² = q₁v + q₀, v is a polynomial in y, and so u = (sy − b)/2a is a rational function of the integer y.
fn parabola(plane: &Locus, cover: &DoubleCover) -> Result<Option<(Vec<Rational>, Integer)>, Obstacle> {
    let y = Polynomial::variable(1);
    let v =
        (y.power(2) - Polynomial::constant(cover.right_side.coefficient(0))).scaled(cover.right_side.leading().recip());
    let in_y = |polynomial: &Polynomial| multivariate::substituted(polynomial, 1, &v);
    let coefficients = plane.curve.coefficients_in(0);
    let (a, b, s) = (in_y(&coefficients[2]), in_y(&coefficients[1]), in_y(&cover.square.to_polynomial(1)));
    let relation = ((a * Polynomial::variable(0)).scaled(2) + b - s * &y).primitive().coefficients_in(0);
    let integral = integral_quotients(&relation[0].to_univariate(1), &relation[1].to_univariate(1), &plane.budget)?;
    Ok(integral.map(|(values, bound)| (values.iter().map(|y| v.to_univariate(1).evaluate(y)).collect(), bound)))
}

/// Values that include each integer v at which c + bv − av² is a square y², for a > 0.
///
/// Then w² + 4ay² = b² + 4ac with w = 2av − b, so |w| is at most the root of the right side. The form w² + 4ay² has
/// no automorphism of determinant 1 but ±1, so PARI's list of its representations lacks only their negatives.
fn ellipse([c, b, a]: [&Integer; 3], search_width: u32, budget: &Budget) -> Result<Vec<Rational>, Obstacle> {
    let (total, twice_a) = (Integer::from(b * b) + Integer::from(a * c) * 4u32, Integer::from(a * 2u32));
    if total < 0 {
        return Ok(Vec::new());
    }
    let radius = total.clone().sqrt();
    let first = Integer::from(b - &radius).div_ceil(&twice_a);
    let last = Integer::from(b + &radius).div_floor(&twice_a);
    if let Some(count) = (last - &first + 1u32).to_u32().filter(|&count| count <= search_width || total == 0) {
        let values = (0..count).map(|offset| Integer::from(&first + offset));
        let is_square = |v: &Integer| ((Integer::from(a * v) * -1i32 + b) * v + c).is_perfect_square();
        return Ok(values.filter(is_square).map(Rational::from).collect());
    }
    let factors = integers::prime_factors(&total, budget)?;
    // A representation picks one way to split the power of each prime that splits in ℚ(√−a).
    let split = factors.iter().filter(|(prime, _)| Integer::from(a * -4i32).kronecker(prime) == 1);
    let count = split.fold(1usize, |count, (_, exponent)| count.saturating_mul(*exponent as usize + 1));
    integers::check_count(count, &total, DIVISOR_LIMIT)?;
    let factors =
        Value::list(factors.iter().map(|(prime, exponent)| Value::List(vec![prime.into(), (*exponent).into()])));
    const REPRESENT: &str = "(a, n, f) -> [s[1] | s <- qfbsolve(Qfb(1, 0, 4*a), [n, matrix(#f, 2, i, j, f[i][j])], 3)]";
    let abscissas = budget.pari(REPRESENT, &[a.into(), total.into(), factors])?.integers()?;
    Ok(abscissas.into_iter().flat_map(|w| [-w.clone(), w]).map(|w| Rational::from((w + b, &twice_a))).collect())
}

/// The same for c + bv + av² with a = k² and no repeated root, and the number whose divisors gave them.
///
/// With w = 2av + b, (w − 2ky)(w + 2ky) = b² − 4ac. So 2w is the sum of a divisor and its complement.
fn hyperbola([c, b, a]: [&Integer; 3], budget: &Budget) -> Result<(Vec<Rational>, Integer), Obstacle> {
    let difference = Integer::from(b * b) - Integer::from(a * c) * 4u32;
    let sums = integers::divisors(&difference, DIVISOR_LIMIT, budget)?
        .into_iter()
        .map(|divisor| Integer::from(&difference / &divisor) + divisor);
    let values = sums.flat_map(|sum| [-sum.clone(), sum]).map(|sum| (Rational::from((sum, 2)) - b) / a / 2u32);
    Ok((values.collect(), difference))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn a_large_ellipse_gives_what_a_search_does() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..300 {
            // A common factor makes representations that are not primitive.
            let (common, v, y) = (random.i64(1..7), random.i64(-60..60), random.i64(0..200));
            let (a, b) = (common * random.i64(1..12), common * random.i64(-30..30));
            let [c, b, a] = [(common * y).pow(2) + a * v * v - b * v, b, a].map(Integer::from);
            let [by_forms, by_search] = [0, u32::MAX].map(|width| {
                let values = ellipse([&c, &b, &a], width, &Budget::default()).unwrap();
                values.into_iter().filter(|value| *value.denom() == 1).collect::<BTreeSet<_>>()
            });
            assert!(by_search.contains(&v.into()));
            assert_eq!(by_forms, by_search, "{c} + {b}v - {a}v^2");
        }
    }
}
