//! The proof and the solutions, for people.
//!
//! The proof is written once, as a `Document`, and set either as text or as LaTeX.

mod combination;
mod document;
mod group;
mod initial_bound;
mod latex;
mod logarithms;
mod model;
pub(crate) mod plot;
mod references;
mod shells;
mod statement;
mod text;
mod thue;
mod writer;

use self::{document::Document, writer::Writer};
use crate::{Answer, Error, Status, language::Notation, solve::Route};

impl Answer {
    /// The proof as text, with this equation's numbers. For a partial answer, what is known and what is missing.
    ///
    /// ```
    /// let answer = ellog::solve("y^2 + y = x^3 - x", &ellog::Options::default())?;
    /// assert!(answer.explain().contains("2-descent"));
    /// # Ok::<(), ellog::Error>(())
    /// ```
    pub fn explain(&self) -> String {
        text::set(&document(self, Notation::Text))
    }

    /// The same as a theorem and its proof with references: a whole document for `pdflatex`.
    pub fn latex(&self) -> String {
        latex::set(&document(self, Notation::Latex))
    }

    /// The real curve with the solutions marked, as SVG. The axes are logarithmic where the solutions need it.
    ///
    /// # Errors
    ///
    /// If the equation or a solution cannot be read, as may happen in an answer that came from JSON.
    pub fn plot(&self) -> Result<String, Error> {
        plot::plot(self)
    }
}

fn document(answer: &Answer, notation: Notation) -> Document {
    let mut writer = Writer::new(answer, notation);
    writer.statement();
    let Some(proof) = &answer.proof else {
        writer.without_proof();
        return writer.document;
    };
    writer.model(&proof.model);
    match &proof.route {
        Route::Settled => {}
        Route::Thue(record) => writer.thue(record, &proof.model),
        Route::Logarithms { group, shells } => {
            writer.group(group);
            if let Some(shells) = shells {
                writer.shells(shells, group, &proof.model);
            }
        }
    }
    writer.solutions(proof);
    writer.foundations(proof);
    writer.document
}

/// "1 form" or "2 forms".
fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    match count.try_into().unwrap_or(u64::MAX) {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}

/// One line that says how many solutions there are and how sure that is.
fn summary(answer: &Answer) -> String {
    let sign = if answer.positive { "positive " } else { "" };
    let ring = if answer.primes.is_empty() { "integer" } else { "S-integer" };
    let count = counted(answer.solutions.len(), &format!("{sign}{ring} solution"));
    let hypotheses: Vec<&str> = answer.assumes.iter().map(|hypothesis| hypothesis.in_words()).collect();
    match answer.status {
        Status::Complete => format!("{count}; proved complete"),
        Status::Conditional => format!("{count}; complete if we assume {}", hypotheses.join(" and ")),
        Status::Partial => format!("{count} found so far; NOT proved complete"),
    }
}
