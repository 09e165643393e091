//! Equations as people type them.

mod expand;
mod expression;
mod limits;
mod names;
mod parser;
mod print;
mod substitute;
#[cfg(test)]
mod tests;
mod token;

use std::fmt;

use rug::Rational;

pub(crate) use self::print::{Notation, formula_to_latex, name_to_latex, polynomial_to_text};
pub use self::substitute::substitute;
use self::{expand::Expander, expression::Expression, parser::Statement};
use crate::{Error, algebra::Polynomial, budget::Budget, model::Solution, point_sieve::Fibres};

/// A polynomial equation in two unknowns.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    /// The unknowns, sorted by name. They are variables 0 and 1 of `polynomial`.
    pub variables: [String; 2],
    /// The left side minus the right, scaled to coprime integer coefficients.
    pub polynomial: Polynomial,
    sides: [Expression; 2],
}

/// Reads an equation, or the coefficients `[a1,a2,a3,a4,a6]` or `[a4,a6]` of a Weierstrass equation.
pub(crate) fn read(text: &str) -> Result<Equation, Error> {
    let sides = match parser::parse(&names::tokens(text, &[])?)? {
        Statement::Equation(sides) => sides,
        Statement::Coefficients(coefficients) => weierstrass_sides(&coefficients)?,
    };
    let unknowns = Expression::unknowns(&sides);
    let variables: [String; 2] = unknowns.try_into().map_err(|unknowns: Vec<_>| wrong_count(&unknowns))?;
    let mut expander = Expander::new(&variables);
    let polynomial = (expander.expand(&sides[0])? - expander.expand(&sides[1])?).primitive();
    limits::check_digits(polynomial.terms().map(|(_, coefficient)| coefficient), None)?;
    if polynomial.is_zero() {
        return Err(Error::singular("the two sides are the same polynomial, so every pair of values is a solution"));
    }
    if let Some(absent) = (0..2).find(|&index| polynomial.degree_in(index) == 0) {
        let name = &variables[absent];
        return Err(Error::singular(format!(
            "the unknown {name} cancels out; ellog needs an equation in two unknowns"
        )));
    }
    Ok(Equation { variables, polynomial, sides })
}

fn wrong_count(unknowns: &[String]) -> Error {
    Error::new(match unknowns {
        [] => "the equation has no unknown; ellog needs two, as in y^2 = x^3 - 2".to_owned(),
        [name] => format!(
            "the equation has one unknown, {name}, and ellog needs two; \
             for the rational roots of a polynomial use PARI's nfroots"
        ),
        _ => format!(
            "the equation has {} unknowns ({}{}), and ellog needs two; \
             give the others values, or let them range with `ellog family`",
            unknowns.len(),
            unknowns[..unknowns.len().min(8)].join(", "),
            if unknowns.len() > 8 { ", …" } else { "" },
        ),
    })
}

fn weierstrass_sides(coefficients: &[Expression]) -> Result<[Expression; 2], Error> {
    if let Some(name) = Expression::unknowns(coefficients).first() {
        return Err(Error::new(format!(
            "the coefficients must be numbers, and {name} is not one; to let it range, use `ellog family`"
        )));
    }
    let mut expander = Expander::new(&[]);
    let mut values = vec![Polynomial::default(); 5usize.saturating_sub(coefficients.len())];
    for coefficient in coefficients {
        values.push(expander.expand(coefficient)?);
    }
    let [a1, a2, a3, a4, a6] = [0, 1, 2, 3, 4].map(|index| values[index].coefficient(0, 0));
    let one = || Rational::from(1);
    let left = vec![(one(), [0, 2]), (a1, [1, 1]), (a3, [0, 1])];
    let right = vec![(one(), [3, 0]), (a2, [2, 0]), (a4, [1, 0]), (a6, [0, 0])];
    Ok([left, right].map(|terms| Expression::from_terms(terms, ["x", "y"])))
}

impl Equation {
    pub fn holds(&self, solution: &Solution) -> bool {
        self.polynomial.evaluate(solution) == 0
    }

    /// The integer solutions in which at least one unknown is at most `bound` in size, sorted.
    pub fn small_solutions(&self, bound: u32) -> Vec<Solution> {
        let search = |curve| Fibres::new(curve).integer_points(bound.into(), &Budget::default()).unwrap_or_default();
        let swapped = self.polynomial.swapped();
        let mut solutions = search(&self.polynomial);
        solutions.extend(search(&swapped).into_iter().map(|[second, first]| [first, second]));
        solutions.sort();
        solutions.dedup();
        solutions
    }

    pub fn to_latex(&self) -> String {
        self.sides.each_ref().map(|side| side.print(Notation::Latex)).join(" = ")
    }
}

impl fmt::Display for Equation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} = {}", self.sides[0].print(Notation::Text), self.sides[1].print(Notation::Text))
    }
}
