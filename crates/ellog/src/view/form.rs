//! The proof for a case that is a Thue or Thue–Mahler equation.

use super::{
    counted,
    document::{Block, Document, verbatim},
    latex,
    writer::Writer,
};
use crate::{
    language::Notation,
    solve::{FormAnswer, equation_of},
};

pub(super) fn document(answer: &FormAnswer, notation: Notation) -> Document {
    let mut writer = Writer::new(answer, ["U", "V"], notation);
    writer.document.is_theorem = answer.proof.is_some();
    let statement = answer.case.statement().print(notation);
    writer.paragraph("The equation");
    writer.display(verbatim(&if notation == Notation::Latex { latex::breakable(&statement) } else { statement }));
    // The second half of the list is the first with both signs changed.
    let pairs = &answer.solutions[answer.solutions.len() / 2..];
    let extent = if answer.proof.is_some() { "exactly" } else { "at least" };
    writer.paragraph(match pairs.len() {
        0 if answer.proof.is_none() => "may or may not have solutions: none was found, and nothing is proved.".into(),
        0 => "has no solution $(U, V)$ in integers.".into(),
        count => format!("has, up to sign, {extent} {} $(U, V)$ in integers:", counted(count, "solution")),
    });
    if !pairs.is_empty() {
        writer.add(Block::List(pairs.iter().map(|pair| writer.pair(pair)).collect()));
    }
    let Some(record) = &answer.proof else {
        writer.remark("What is missing");
        let reason = writer.words(answer.standing.reason.as_deref().unwrap_or("the work did not finish"));
        writer.paragraph(format!("The list is not proved complete: {reason}."));
        return writer.document;
    };
    writer.thue_equation(&equation_of(&answer.case), record);
    writer.remark("Assumed and trusted");
    writer.paragraph(
        "No unproved hypothesis is used. Units and generators of ideals come from PARI [@PARI], and are checked exactly. \
         We trust the cited theorems. Real numbers are enclosed in balls by Arb [@Arb], and integers are exact, by GMP.",
    );
    writer.document
}
