//! One polynomial equation in two unknowns.

use std::fmt;

use rug::Rational;

use super::{
    expand::{self, Expander},
    expression::Expression,
    print::Notation,
    statement::{Clause, Statement},
};
use crate::{
    Error,
    algebra::{Polynomial, point_sieve::Fibres},
    base::budget::Budget,
};

#[derive(Clone, Debug)]
pub(crate) struct Equation {
    /// The unknowns, sorted by name. They are variables 0 and 1 of `polynomial`.
    pub variables: [String; 2],
    /// The left side minus the right, scaled to coprime integer coefficients.
    pub polynomial: Polynomial,
    sides: [Expression; 2],
}

impl Equation {
    pub fn new(sides: [Expression; 2]) -> Result<Self, Error> {
        let unknowns = Expression::unknowns(&sides);
        let variables: [String; 2] = unknowns.try_into().map_err(|unknowns: Vec<_>| wrong_count(&unknowns))?;
        let mut expander = Expander::new(&variables);
        let difference = expander.expand(&sides[0])? - expander.expand(&sides[1])?;
        let polynomial = expand::checked(difference.primitive(), &sides[0].span)?;
        if polynomial.is_zero() {
            return Err(Error::singular(
                "the two sides are the same polynomial, so every pair of values is a solution",
            ));
        } else if let Some(absent) = (0..2).find(|&index| polynomial.degree_in(index) == 0) {
            let name = &variables[absent];
            return Err(Error::singular(format!(
                "the unknown {name} cancels out; ellog needs an equation in two unknowns"
            )));
        }
        Ok(Self { variables, polynomial, sides })
    }

    pub fn holds(&self, solution: &[Rational; 2]) -> bool {
        self.polynomial.evaluate(solution) == 0
    }

    /// The integer solutions in which at least one unknown is at most `bound` in size, sorted.
    pub fn small_solutions(&self, bound: u32) -> Vec<[Rational; 2]> {
        let search = |curve| Fibres::new(curve).integer_points(bound.into(), &Budget::default()).unwrap_or_default();
        let swapped = self.polynomial.swapped();
        let mut solutions = search(&self.polynomial);
        solutions.extend(search(&swapped).into_iter().map(|[second, first]| [first, second]));
        solutions.sort();
        solutions.dedup();
        solutions
    }

    pub fn to_statement(&self) -> Statement {
        let [left, right] = self.sides.clone();
        Statement { clauses: vec![Clause::equation(left, right)], primes: Vec::new() }
    }

    pub fn print(&self, notation: Notation) -> String {
        self.sides.each_ref().map(|side| side.print(notation)).join(" = ")
    }
}

impl fmt::Display for Equation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.print(Notation::Text))
    }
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
             give the others values, or let them range in a `family`",
            unknowns.len(),
            unknowns[..unknowns.len().min(8)].join(", "),
            if unknowns.len() > 8 { ", …" } else { "" },
        ),
    })
}
