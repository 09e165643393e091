//! Equations and problems as people type them.

mod breaks;
mod clauses;
mod doubts;
mod ellipsis;
mod expand;
mod expression;
mod label;
mod limits;
mod names;
mod parser;
mod pasted;
mod phrases;
mod print;
mod scanner;
mod sets;
mod statement;
mod substitute;
#[cfg(test)]
mod tests;
mod token;
mod unicode;

use std::fmt;

use rug::Rational;

pub use self::substitute::substitute;
pub(crate) use self::{
    expand::Expander,
    expression::{Expression, Node, Sequence},
    print::{Notation, formula_to_latex, name_to_latex, polynomial_to_text},
    statement::{Clause, Comparison, Property, Statement},
};
use self::{
    label::Label,
    parser::Parser,
    pasted::Pasted,
    token::{Kind, Token},
};
use crate::{
    Error,
    algebra::{Polynomial, VARIABLE_LIMIT, point_sieve::Fibres},
    base::budget::Budget,
};

/// A polynomial equation in two unknowns.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    /// The unknowns, sorted by name. They are variables 0 and 1 of `polynomial`.
    pub variables: [String; 2],
    /// The left side minus the right, scaled to coprime integer coefficients.
    pub polynomial: Polynomial,
    sides: [Expression; 2],
}

/// Reads one polynomial equation in two unknowns, in any of its spellings.
pub(crate) fn read(text: &str) -> Result<Equation, Error> {
    let statement = parse(text, read_by_grammar)?;
    let sides = statement.only_equation().cloned().ok_or_else(|| {
        Error::new("one equation is needed here, without further equations, inequalities, conditions or primes")
    })?;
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

/// Reads any problem. Unlike `read`, it refuses a name that looks like a function, and any other doubtful spelling.
pub(crate) fn read_statement(text: &str) -> Result<Statement, Error> {
    parse(text, read_without_doubt)
}

/// Reads an expression that stands alone.
pub(crate) fn read_expression(text: &str) -> Result<Expression, Error> {
    let tokens = names::tokens(text, &[])?;
    names::check_no_function(&tokens)?;
    let mut parser = Parser::new(&tokens);
    let expression = parser.side()?;
    if parser.peek() == &Kind::End { Ok(expression) } else { Err(parser.error("expected an operator here")) }
}

/// The unknowns of a part of a pasted call, and the polynomial in them that it is.
fn read_polynomial(text: &str) -> Result<(Vec<String>, Polynomial), Error> {
    let expand = |expression: Expression| {
        let unknowns = Expression::unknowns([&expression]);
        if unknowns.len() > VARIABLE_LIMIT {
            return Err(wrong_count(&unknowns));
        }
        let polynomial = Expander::new(&unknowns).expand(&expression)?;
        Ok((unknowns, polynomial))
    };
    read_expression(text).and_then(expand).map_err(|error| inside(text, &error))
}

/// A fault in text that was taken from a pasted call. Its place there is not one in the user's text.
fn inside(text: &str, error: &Error) -> Error {
    let reason = format!("in `{text:.80}`: {error}");
    if error.is_singular() { Error::singular(reason) } else { Error::new(reason) }
}

fn read_by_grammar(text: &str) -> Result<Statement, Error> {
    statement_from(&names::tokens(text, &[])?)
}

fn read_without_doubt(text: &str) -> Result<Statement, Error> {
    let tokens = names::tokens(text, &[])?;
    names::check_no_function(&tokens)?;
    doubts::check_tokens(text, &tokens)?;
    let statement = statement_from(&tokens)?;
    doubts::check_statement(&statement, &tokens)?;
    Ok(statement)
}

/// Reads a problem that was taken from a program. There each formula has the one meaning that its language gives it.
fn read_pasted(pasted: &Pasted) -> Result<Statement, Error> {
    let listed: Vec<&str> = pasted.unknowns.iter().map(String::as_str).collect();
    let tokens = names::tokens(&pasted.text, &listed)?;
    names::check_no_function(&tokens)?;
    let statement = statement_from(&tokens)?;
    doubts::check_unequal_chains(&statement)?;
    Ok(statement)
}

/// Reads a label or a program, and hands any other text to `read_typed`.
fn parse(text: &str, read_typed: fn(&str) -> Result<Statement, Error>) -> Result<Statement, Error> {
    limits::check_length(text)?;
    let pasted = match Label::read(text) {
        Some(label) => Pasted { text: label.coefficients()?, ..Pasted::default() },
        None if pasted::is_program(text) => pasted::read(text)?,
        None => return read_typed(text),
    };
    let mut statement = read_pasted(&pasted).map_err(|error| inside(&pasted.text, &error))?;
    let listed = &pasted.unknowns;
    if let Some(name) = statement.unknowns().iter().find(|name| !listed.is_empty() && !listed.contains(name)) {
        return Err(Error::new(format!(
            "the call does not list {name} among its unknowns; list it, or let it range with `ellog family`"
        )));
    } else if let Some(name) = listed.iter().find(|name| !statement.unknowns().contains(name)) {
        return Err(Error::new(format!("the call lists the unknown {name:.40}, which is in no equation")));
    }
    statement.clauses.iter_mut().flat_map(Clause::expressions_mut).for_each(|part| part.place_at(&(0..text.len())));
    Ok(Statement { primes: pasted.primes, is_over_integers: pasted.is_over_integers, ..statement })
}

/// Clauses, or the coefficients `[a1,a2,a3,a4,a6]` or `[a4,a6]` of a Weierstrass equation.
fn statement_from(tokens: &[Token]) -> Result<Statement, Error> {
    let mut parser = Parser::new(tokens);
    if parser.peek() == &Kind::End {
        return Err(Error::new("the equation is empty; try y^2 = x^3 - 2"));
    }
    let clauses = match parser.coefficients()? {
        Some(coefficients) => vec![Clause::Compare(Comparison::Equal, weierstrass_sides(&coefficients)?)],
        None => clauses::parse(&mut parser)?,
    };
    Ok(Statement { clauses, primes: Vec::new(), is_over_integers: false })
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
    Ok([left, right].map(|terms| Expression::from_terms(terms, &["x", "y"])))
}

impl Equation {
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

    pub fn to_latex(&self) -> String {
        self.sides.each_ref().map(|side| side.print(Notation::Latex)).join(" = ")
    }
}

impl fmt::Display for Equation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let [left, right] = self.sides.each_ref().map(|side| side.print(Notation::Text));
        formatter.write_str(&phrases::equation_text(&left, &right))
    }
}
