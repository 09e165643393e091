//! Cubics with a singular point.

use ellog_pari::Value;
use rug::{Integer, Rational};

use super::{Covered, Locus, finite::preimages};
use crate::{
    algebra::{Polynomial, Univariate, integers, multivariate},
    base::{budget::Budget, error::Obstacle},
    reduce::{
        Repertoire,
        cover::{Cover, Pair},
        forms::Form,
        step::{Rule, Step},
    },
};

/// Each divisor costs a Thue equation, or a pass over the other divisors.
const DIVISOR_LIMIT: usize = 5000;
/// So many primes of the bound may divide the form to any power.
const FREE_PRIMES: usize = 4;

/// The rational singular point of an irreducible cubic in which u occurs, if it has one. It cannot have two.
pub(super) fn point(plane: &Locus) -> Result<Option<Pair>, Obstacle> {
    let slopes = [0, 1].map(|variable| plane.curve.derivative(variable));
    for v in multivariate::resultant(&plane.curve, &slopes[0], 0, &plane.budget)?.to_univariate(1).rational_roots() {
        let mut points = plane.curve.at(1, &v).to_univariate(0).rational_roots().into_iter().map(|u| [u, v.clone()]);
        if let Some(point) = points.find(|point| slopes.iter().all(|slope| slope.evaluate(point) == 0)) {
            return Ok(Some(point));
        }
    }
    Ok(None)
}

/// The integer points of an irreducible singular cubic with more than one point at infinity. If one of those is
/// rational, it must be on the u-axis.
///
/// Move the singular point to the origin and scale by its denominator. Integer points stay integral, and the equation
/// becomes F + G = 0 with coprime forms F and G of degrees 3 and 2. Any other point is g·(p, q) with p and q coprime,
/// and gF(p, q) = −G(p, q). By Euclid's algorithm F and G combine over ℤ to R·qᵏ and to R′·pᵏ, so F(p, q) divides the
/// least common multiple of R and R′. If G = 0, the curve is three conjugate lines through its only rational point.
pub(super) fn cover(plane: &Locus) -> Covered {
    let infinite = || plane.infinite();
    let centre = point(plane)?.ok_or_else(infinite)?;
    let scale = Rational::from((1, centre[0].denom().clone().lcm(centre[1].denom())));
    let old = [0, 1].map(|index| Polynomial::variable(index).scaled(&scale) + Polynomial::constant(&centre[index]));
    let moved = plane.curve.compose(&old).primitive();
    let (cubic, quadratic) = (moved.homogeneous_part(3), moved.homogeneous_part(2));
    let place = format!("{} = {}, {} = {}", plane.names[0], centre[0], plane.names[1], centre[1]);
    if quadratic.is_zero() {
        let step = Step::new(Rule::SingularPoint, [plane.text(), place, plane.print(&cubic), "0".into()]);
        return Ok(Cover::known(vec![centre]).after(step));
    } else if !plane.primes.is_empty() || cubic.degree_in(0) == 0 {
        return Err(infinite());
    }
    let form = cubic.clone().primitive();
    let constant =
        |variable| multivariate::bezout_constant(&form.to_univariate(variable), &quadratic.to_univariate(variable));
    let bound = constant(0).zip(constant(1)).map(|(first, second)| first.lcm(&second)).ok_or_else(infinite)?;
    let formulas = [plane.text(), place, plane.print(&form), bound.to_string()];
    let divisors = integers::divisors(&bound, DIVISOR_LIMIT, &plane.budget)?;
    let known =
        |pairs: Vec<[Integer; 2]>| Cover::known(pairs.into_iter().map(|pair| pair.map(Rational::from)).collect());
    let directions = match (form.degree_in(0), plane.repertoire) {
        (3, Repertoire::All) => {
            dividing(form, &bound, divisors, &plane.budget)?.under(Step::new(Rule::SingularPointForm, formulas))
        }
        (3, Repertoire::GenusOne) => known(thue(&form.to_univariate(0), &divisors, &plane.budget)?)
            .after(Step::new(Rule::SingularPointThue, formulas)),
        _ => {
            known(by_factors(&form, &divisors, &bound, &plane.budget)?).after(Step::new(Rule::SingularPoint, formulas))
        }
    };
    let points = directions.then(move |direction| {
        let multiple = -quadratic.evaluate(direction) / cubic.evaluate(direction);
        let point = direction.clone().map(|coordinate| coordinate * &multiple);
        Ok(vec![old.each_ref().map(|unknown| unknown.evaluate(&point))])
    });
    Ok(Cover::union(vec![points, Cover::known(vec![centre])])?)
}

/// Coprime pairs that include those at which an irreducible cubic form divides `bound`.
fn dividing(form: Polynomial, bound: &Integer, divisors: Vec<Integer>, budget: &Budget) -> Covered {
    let form = Form::new(form, budget)?.ok_or_else(|| Obstacle::fault("an irreducible form has a repeated root"))?;
    // One equation with all powers of the smallest primes costs less than one for each divisor.
    let factors = integers::prime_factors(bound, budget)?;
    let primes: Vec<u64> =
        factors.iter().take(FREE_PRIMES).filter_map(|(prime, _)| prime.to_u32().map(u64::from)).collect();
    let is_prime_to_them = |divisor: &Integer| integers::without_primes(divisor.clone(), &primes) == *divisor;
    form.with_multipliers(divisors.into_iter().filter(is_prime_to_them).collect(), &primes)
}

/// The pairs at which an irreducible cubic form is one of `values`. Its degree is odd, so signs need no care.
///
/// PARI decides this in floating point, so it serves only to verify the certificates of an earlier release.
fn thue(form: &Univariate, values: &[Integer], budget: &Budget) -> Result<Vec<[Integer; 2]>, Obstacle> {
    budget.report(|| "solving Thue equations".into());
    let reply = budget.pari(include_str!("thue.gp"), &[Value::list(form.coefficients()), Value::list(values)])?;
    let read = |solution: &Value| {
        let [p, q] = solution.tuple()?;
        let pair = [p.integer()?, q.integer()?];
        let value: Rational = (0..4)
            .map(|i| form.coefficient(i as usize) * integers::power(&pair[0], i) * integers::power(&pair[1], 3 - i))
            .sum();
        if values.iter().any(|wanted| *wanted == value) {
            Ok(pair)
        } else {
            Err(Obstacle::fault("PARI returned a pair that solves no Thue equation"))
        }
    };
    reply.items()?.iter().map(read).collect()
}

/// The pairs with q > 0 at which a form that is a multiple of q, but not of q³, divides `bound`.
fn by_factors(
    form: &Polynomial,
    divisors: &[Integer],
    bound: &Integer,
    budget: &Budget,
) -> Result<Vec<[Integer; 2]>, Obstacle> {
    let mut pairs = Vec::new();
    for q in divisors {
        budget.check()?;
        let (in_p, rest) = (form.at(1, &q.into()).to_univariate(0), Integer::from(bound / q));
        for value in
            divisors.iter().filter(|cofactor| rest.is_divisible(cofactor)).map(|cofactor| Integer::from(cofactor * q))
        {
            let roots = preimages(&in_p, &value).into_iter().chain(preimages(&in_p, &-value));
            pairs.extend(roots.map(|p| [p, q.clone()]));
        }
    }
    Ok(pairs)
}
