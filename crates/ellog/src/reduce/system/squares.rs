//! Equations that are quadratic in their own unknowns over a common one, as simultaneous Pell equations are.
//!
//! If aw² + bw + c = 0 at a rational point, then b² − 4ac = (2aw + b)² is a square. Where that discriminant is a
//! polynomial in x alone, it is a condition on x. A product of such polynomials over ℤ is then the square of a rational
//! number, which is S-integral as x is. So x is the abscissa of an S-integral point of y² = that product.

use rug::Rational;

use super::{Covered, System};
use crate::{
    algebra::{Polynomial, Univariate, multivariate},
    base::{error::Failure, primes::small_primes},
    reduce::{
        cover::{Choice, Cover},
        step::{Rule, Step},
        variables::Point,
    },
};

/// How many discriminants are combined for one common variable.
const DISCRIMINANT_LIMIT: usize = 6;

pub(super) fn offer(system: &System, choice: &mut Choice<Point>) -> Result<(), Failure> {
    if system.equations.len() + 1 < system.open.len() {
        return Ok(());
    }
    let members = pencil(system);
    let mut ways = Vec::new();
    for &common in &system.open {
        let discriminants = discriminants(&members, common);
        for subset in (1u32..1 << discriminants.len()).filter(|subset| subset.count_ones() > 1) {
            let chosen: Vec<Univariate> = (0..discriminants.len())
                .filter(|bit| subset >> bit & 1 == 1)
                .map(|bit| discriminants[bit].clone())
                .collect();
            let product =
                chosen.iter().fold(Polynomial::constant(1), |product, factor| product * factor.to_polynomial(1));
            if product.degree() <= 8 {
                let degree = product.to_univariate(1).split_square().1.degree();
                ways.push((degree, common, chosen, product));
            }
        }
    }
    // A cubic is cheaper to solve than a quartic.
    ways.sort_by_key(|(degree, ..)| *degree);
    for (_, common, chosen, product) in ways.into_iter().filter(|(degree, ..)| *degree <= 4) {
        choice.offer(|| cover(system, common, &chosen, product))?;
    }
    Ok(())
}

/// The equations, and the combinations of two of them in which a variable cancels.
fn pencil(system: &System) -> Vec<Polynomial> {
    let mut members = system.equations.clone();
    for (place, first) in system.equations.iter().enumerate() {
        for second in &system.equations[..place] {
            members.extend(system.open.iter().filter_map(|&variable| cancelling(first, second, variable)));
        }
    }
    members
}

/// The combination of two equations with this variable that lacks it, if there is one.
fn cancelling(first: &Polynomial, second: &Polynomial, variable: usize) -> Option<Polynomial> {
    let leading = |equation: &Polynomial| {
        let (_, coefficient) = equation.terms().rfind(|(monomial, _)| monomial[variable] > 0)?;
        Some(coefficient.clone())
    };
    let member = first.scaled(leading(second)?) - second.scaled(leading(first)?);
    (member.degree_in(variable) == 0).then_some(member)
}

/// The distinct discriminants that are polynomials in `common` alone.
fn discriminants(members: &[Polynomial], common: usize) -> Vec<Univariate> {
    let mut found = Vec::new();
    for member in members {
        for own in multivariate::variables_of(member).into_iter().filter(|&own| own != common) {
            let discriminant = multivariate::discriminant(member, own)
                .filter(|discriminant| multivariate::variables_of(discriminant) == [common]);
            let discriminant =
                discriminant.map(|discriminant| without_small_squares(discriminant.to_univariate(common)));
            found.extend(discriminant.filter(|discriminant| !found.contains(discriminant)));
        }
    }
    found.truncate(DISCRIMINANT_LIMIT);
    found
}

/// A polynomial over ℤ divided by the squares of small primes that divide it. A larger one only costs time.
fn without_small_squares(polynomial: Univariate) -> Univariate {
    small_primes().take_while(|&prime| prime < 200).fold(polynomial, |mut polynomial, prime| {
        while polynomial.content().numer().is_divisible_u(prime * prime) {
            polynomial = polynomial.scaled(&Rational::from((1, prime * prime)));
        }
        polynomial
    })
}

fn cover(system: &System, common: usize, discriminants: &[Univariate], product: Polynomial) -> Covered {
    let product = without_small_squares(product.to_univariate(1));
    let mut letters = system.setting.letters.clone();
    let ordinate = letters.fresh("YW");
    let print = |polynomial: &Univariate| system.print(&polynomial.to_polynomial(common));
    let listed = discriminants.iter().map(print).collect::<Vec<_>>().join(", ");
    let step = Step::new(Rule::Squares, [listed, format!("{ordinate}^2 = {}", print(&product)), system.name(common)]);
    let (plane, naming) = system.plane(
        Polynomial::variable(0).power(2) - product.to_polynomial(1),
        [ordinate, system.name(common)],
        letters,
    );
    let values =
        naming.into_iter().fold(plane.cover()?, Cover::after).after(step).then(|[_, value]| Ok(vec![value.clone()]));
    let system = system.clone();
    Ok(values.then(move |value| system.solutions_with([(common, value)])))
}
