//! The proof and the solutions, for people.
//!
//! The proof is written once, as a `Document`, and set either as text or as LaTeX.

mod combination;
mod digest;
mod document;
mod form;
mod group;
mod initial_bound;
mod latex;
mod logarithms;
mod model;
pub(crate) mod plot;
pub(crate) mod problem;
mod references;
mod shells;
mod statement;
pub(crate) mod survey;
mod text;
mod thue;
mod writer;

use self::{document::Document, writer::Writer};
use crate::{
    Status,
    language::Notation,
    solve::{CurveAnswer, Route, Standing},
};

/// The proof of one equation as text. For a partial answer, what is known and what is missing.
pub(crate) fn explain(answer: &CurveAnswer) -> String {
    text::set(&document(answer, Notation::Text))
}

/// The same as a whole document for `pdflatex`.
pub(crate) fn latex(answer: &CurveAnswer) -> String {
    latex::set(&document(answer, Notation::Latex))
}

/// The document of an answer from JSON whose equation cannot be read.
pub(crate) fn unreadable_latex() -> String {
    latex::set(&Document {
        statement: vec![document::Block::Paragraph("This answer cannot be read.".into())],
        ..Document::default()
    })
}

fn document(answer: &CurveAnswer, notation: Notation) -> Document {
    let mut writer = Writer::new(answer, answer.equation.variables.each_ref().map(String::as_str), notation);
    writer.statement();
    let Some((_, proof)) = &answer.proof else {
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
pub(crate) fn summary(count: usize, positive: bool, primes: &[u64], standing: &Standing) -> String {
    let sign = if positive { "positive " } else { "" };
    let ring = if primes.is_empty() { "integer" } else { "S-integer" };
    summary_of(count, &format!("{sign}{ring} solution"), standing)
}

fn summary_of(count: usize, noun: &str, standing: &Standing) -> String {
    let count = counted(count, noun);
    let hypotheses: Vec<&str> = standing.assumes.iter().map(|hypothesis| hypothesis.in_words()).collect();
    match standing.status {
        Status::Complete => format!("{count}; proved complete"),
        Status::Conditional => format!("{count}; complete if we assume {}", hypotheses.join(" and ")),
        Status::Partial => format!("{count} found so far; NOT proved complete"),
    }
}
