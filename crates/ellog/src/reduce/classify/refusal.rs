//! Saying what an unsupported equation is, and where to take it.

use std::time::Duration;

use super::Genus;
use crate::{
    Error,
    algebra::{Polynomial, multivariate},
    base::budget::Budget,
    language::{Equation, polynomial_to_text},
};

/// Factoring only improves the message, so it is not waited for long.
const FACTORING_TIME: Duration = Duration::from_secs(2);

pub(crate) fn explain(equation: &Equation, genus: Genus, budget: &Budget) -> Error {
    let curve = &equation.polynomial;
    let names = [&*equation.variables[0], &*equation.variables[1]];
    let factors = multivariate::factors_with_exponents(curve, &budget.limited(FACTORING_TIME)).unwrap_or_default();
    if factors.iter().map(|(_, exponent)| exponent).sum::<u32>() > 1 {
        let power = |(factor, exponent): &(Polynomial, u32)| match exponent {
            1 => format!("({})", polynomial_to_text(factor, names)),
            _ => format!("({})^{exponent}", polynomial_to_text(factor, names)),
        };
        let product: String = factors.iter().map(power).collect();
        return Error::singular(format!(
            "the equation is reducible: it factors as {product} = 0; solve each factor on its own"
        ));
    }
    let lost_caret = |name: &&str| name.ends_with(|c: char| c.is_ascii_digit()) && !name.contains('_');
    if let Some(name) = names.into_iter().find(lost_caret).filter(|_| curve.degree() == 1) {
        return Error::new(format!("{name} was read as a name, which makes the equation a line; write a power with ^"));
    }
    let solved_for = (0..2).find(|&variable| curve.degree_in(variable) == 1);
    match (curve.degree(), genus, solved_for) {
        (1, ..) => Error::singular(
            "the equation is a line, of genus 0, with no integer solutions or infinitely many; \
             Euclid's algorithm gives them (gcdext in PARI, diophantine in SymPy)",
        ),
        (2, ..) => Error::singular(
            "the equation is a conic, of genus 0, and may have infinitely many integer solutions, as Pell's does; \
             use qfbsolve in PARI or diophantine in SymPy",
        ),
        (_, _, Some(variable)) => Error::singular(format!(
            "the curve has genus 0: {} is a rational function of {}, so the question is when a denominator \
             divides a numerator",
            names[variable],
            names[1 - variable],
        )),
        (_, Genus::Degenerate, _) => Error::singular(
            "the curve is singular, of genus 0 or a union of such curves over ℂ, so it is not an elliptic curve \
             and may have infinitely many integer solutions; parametrise it (rational_parameterization in Sage)",
        ),
        (_, Genus::Hyperelliptic(genus), _) => Error::new(format!(
            "the curve is hyperelliptic of genus {genus}, and ellog solves genus 1; ratpoints searches such a curve, \
             and Chabauty's method with the Mordell–Weil sieve (in Magma) can often prove a list complete"
        )),
        (degree, ..) if is_thue(curve) => Error::new(format!(
            "this is a Thue equation of degree {degree}, of genus {} if the form has no repeated factor, \
             and one curve of genus 1 is needed here; solve it as a problem",
            (degree - 1) * (degree - 2) / 2
        )),
        (degree, ..) => Error::new(format!(
            "the curve has degree {degree} and genus at most {}, and ellog cannot bring it to a model of genus \
             1: it solves cubics, equations of degree 2 in one unknown, and those that a reflection folds onto \
             one of these",
            genus_upper(curve)
        )),
    }
}

fn is_thue(curve: &Polynomial) -> bool {
    curve.coefficient(0, 0) != 0 && (1..curve.degree()).all(|degree| curve.homogeneous_part(degree).is_zero())
}

/// The number of lattice points inside the Newton polygon, which bounds the genus (Baker).
fn genus_upper(curve: &Polynomial) -> usize {
    let corners: Vec<[i32; 2]> = curve.terms().map(|(monomial, _)| [monomial[0].into(), monomial[1].into()]).collect();
    let side = |a: [i32; 2], b: [i32; 2], c: [i32; 2]| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    let pairs = corners.iter().flat_map(|&a| corners.iter().map(move |&b| (a, b)));
    let edges: Vec<_> = pairs.filter(|&(a, b)| a != b && corners.iter().all(|&c| side(a, b, c) >= 0)).collect();
    let degree = curve.degree() as i32;
    let points = (1..degree).flat_map(|i| (1..degree).map(move |j| [i, j]));
    points.filter(|&point| edges.iter().all(|&(a, b)| side(a, b, point) > 0)).count()
}
