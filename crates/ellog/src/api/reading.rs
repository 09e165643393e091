//! Reading a text without solving it.

use crate::{
    Error,
    language::{self, Notation},
};

/// What a text states.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The problem in its canonical form. Texts with the same statement ask the same question.
    pub statement: String,
    /// Its equations and conditions, for the math mode of LaTeX.
    pub latex: String,
}

/// Reads a text as every other entry point does, and solves nothing.
///
/// ```
/// assert_eq!(ellog::read("y² == x**3 + 17")?.statement, "y^2 = x^3 + 17");
/// # Ok::<(), ellog::Error>(())
/// ```
pub fn read(text: &str) -> Result<Reading, Error> {
    let statement = language::read(text)?.statement;
    Ok(Reading { statement: statement.canonical(), latex: statement.print(Notation::Latex) })
}

/// Parts a text into the name that a label at its start or its end gives it, and the problem. [`read`] passes over the
/// same labels.
///
/// ```
/// assert_eq!(ellog::split_label("(2) y^2 = x^3 + 17"), (Some("2".into()), "y^2 = x^3 + 17"));
/// ```
pub fn split_label(text: &str) -> (Option<String>, &str) {
    let (name, problem) = language::split_label(text);
    let problem = text[problem].trim_end_matches(|next: char| next.is_whitespace() || next == ',').trim_start();
    // A label that may be a part of the equation stays, so that the reader refuses it.
    let statement = |text| language::read(text).map(|reading| reading.statement.canonical()).ok();
    if problem.len() == text.len() || statement(text) == statement(problem) { (name, problem) } else { (None, text) }
}
