//! Reading a text without solving it.

use crate::{Error, language};

/// What a text states.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The problem in its canonical form. Texts with the same statement ask the same question.
    pub statement: String,
}

/// Reads a text as every other entry point does, and solves nothing.
///
/// ```
/// assert_eq!(ellog::read("y² == x**3 + 17")?.statement, "y^2 = x^3 + 17");
/// # Ok::<(), ellog::Error>(())
/// ```
pub fn read(text: &str) -> Result<Reading, Error> {
    Ok(Reading { statement: language::read(text)?.statement.canonical() })
}
