//! Problems as people type them. The reader accepts what it understands whole, and refuses the rest.
//!
//! A typed text goes through `scanner`, `breaks`, `names` and `parser`, which has the grammar. A pasted program goes
//! through `scanner` and `program`, which calls the same parser for its formulas.

mod breaks;
mod equation;
mod expand;
mod expression;
mod fault;
mod labels;
mod limits;
mod names;
mod parser;
mod print;
mod program;
mod scanner;
mod sequence;
mod statement;
mod substitute;
mod tables;
#[cfg(test)]
mod tests;
mod token;

use std::collections::BTreeSet;

pub use self::substitute::substitute;
pub(crate) use self::{
    equation::Equation,
    expand::Expander,
    expression::{Expression, Node},
    print::{Notation, name_to_latex, polynomial_to_text},
    sequence::{Recurrence, Sequence},
    statement::{Clause, Comparison, Property, Statement},
};
use self::{
    fault::Readings,
    parser::Parser,
    scanner::{Label, Scanned},
};
use crate::Error;

/// Bytes of the text.
pub(crate) type Span = std::ops::Range<usize>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Typed,
    /// A pasted program. Each formula has the one meaning that its language gives it.
    Code,
    /// What `Statement::canonical` writes.
    Canonical,
}

/// What a text states, and what its writer should know of how it was read.
pub(crate) struct Reading {
    pub statement: Statement,
    pub note: Option<&'static str>,
}

pub(crate) fn read(text: &str) -> Result<Reading, Error> {
    limits::check(text.len(), limits::LENGTH, "the length of the text in bytes")?;
    let reading = if program::is_program(text) {
        // A program may have a label too. Blanks keep the places of its tokens.
        let problem = split_label(text).1;
        let blanked = " ".repeat(problem.start) + &text[problem];
        Reading { statement: program::read(&blanked)?, note: None }
    } else {
        read_typed(text)?
    };
    check_either_signs(&reading.statement)?;
    Ok(reading)
}

fn read_typed(text: &str) -> Result<Reading, Error> {
    let Scanned { tokens, labels } = scanner::scan(text, Dialect::Typed)?;
    let mut tokens = names::resolve(&breaks::separate(text, tokens)?, &[])?;
    sequence::mark_defined(&mut tokens);
    names::check_no_function(&tokens)?;
    labels::check(text, &tokens, &labels)?;
    let mut parser = Parser::new(&tokens, Dialect::Typed);
    parser.problem()?;
    sequence::resolve(text, &mut parser.statement)?;
    let note = parser
        .has_naturals
        .then_some("the natural numbers are taken to include 0; to leave it out, write \"positive\"");
    Ok(Reading { statement: parser.statement, note })
}

pub(crate) fn read_canonical(text: &str) -> Result<Statement, Error> {
    // Writing out every product makes a text longer.
    limits::check(text.len(), 4 * limits::LENGTH, "the length of the statement in bytes")?;
    let mut tokens = scanner::scan(text, Dialect::Canonical)?.tokens;
    breaks::mark_brackets(&mut tokens);
    sequence::mark_defined(&mut tokens);
    let mut parser = Parser::new(&tokens, Dialect::Canonical);
    parser.problem()?;
    sequence::resolve(text, &mut parser.statement)?;
    Ok(parser.statement)
}

/// The name that a label at the start or the end of a text gives it, and the place of the rest.
pub(crate) fn split_label(text: &str) -> (Option<String>, Span) {
    let (mut name, mut rest) = (None, 0..text.len());
    for Label { name: own, span } in scanner::labels(text) {
        if text[rest.start..span.start].trim().is_empty() {
            rest.start = span.end;
        } else if text[span.end..].trim_matches([' ', '.']).is_empty() && name.is_none() {
            rest.end = span.start;
        } else {
            // The parts of a system have labels of their own.
            return (None, 0..text.len());
        }
        name = name.or(own);
    }
    (name, rest)
}

/// A formula or clauses of a proof's record, as LaTeX. Their names are single letters or among `unknowns`.
pub(crate) fn formula_to_latex(text: &str, unknowns: &[&str]) -> Option<String> {
    // Alone, 27x would be the label of a curve.
    let scanned =
        scanner::scan(text, Dialect::Typed).or_else(|_| scanner::scan(&format!("{text} = 0"), Dialect::Typed));
    let mut tokens = scanned.ok()?.tokens;
    breaks::mark_brackets(&mut tokens);
    let tokens = names::resolve(&tokens, unknowns).ok()?;
    let mut parser = Parser::new(&tokens, Dialect::Canonical);
    parser.problem().ok()?;
    Some(match parser.statement.only_equation() {
        Some([left, _]) if !text.contains('=') => left.print(Notation::Latex),
        _ => parser.statement.print(Notation::Latex),
    })
}

/// Several ± are one choice only if a ∓ shows that they go together.
fn check_either_signs(statement: &Statement) -> Result<(), Error> {
    // The middle of a chain a = b = c is in two equations, so a sign is known by its place.
    let (mut places, mut has_opposite) = (BTreeSet::new(), false);
    for part in statement.clauses.iter().flat_map(Clause::expressions).flat_map(Expression::parts) {
        if let Node::EitherSign(is_opposite, _) = part.node {
            places.insert((part.span.start, part.span.end));
            has_opposite |= is_opposite;
        }
    }
    match places.into_iter().nth(1) {
        Some((start, end)) if !has_opposite => Err(Readings::SecondSign.at(&(start..end))),
        _ => Ok(()),
    }
}

/// Reads one polynomial equation in two unknowns.
pub(crate) fn read_equation(text: &str) -> Result<Equation, Error> {
    let statement = read(text)?.statement;
    let reason = "one equation is needed here, without further equations, inequalities, conditions or primes";
    Equation::new(statement.only_equation().ok_or_else(|| Error::new(reason))?.clone())
}
