//! Telling a label in brackets from a part of the equation, where the scanner could not.

use super::{
    Span,
    fault::Readings,
    scanner::Label,
    token::{Gap, Kind, Token},
};
use crate::Error;

/// No label has more letters.
const LETTERS: usize = 4;

/// What a bracket that holds only a number or a few letters is.
enum Bracket {
    /// A number that can only be a part of its formula, as in `x + (2)y` or `(-2)`.
    Coefficient,
    /// A number at either end of a clause, as in `(2)y^2 = …` or `… -(2)`.
    OuterNumber(Span),
    /// Letters that start a clause, with a sign after them, as in `(a) -x + y = 1`.
    OuterLetters(Span),
}

/// Refuses a label that may be a part of its equation, and a part that may be a label.
///
/// A program may print every coefficient in brackets. In such a text a number in brackets is no label, and in any other
/// it is nothing else.
pub(super) fn check(text: &str, tokens: &[Token], labels: &[Label]) -> Result<(), Error> {
    let brackets: Vec<Bracket> = (0..tokens.len()).filter_map(|place| bracket(tokens, place)).collect();
    let has_coefficients = brackets.iter().any(|bracket| matches!(bracket, Bracket::Coefficient));
    for bracket in &brackets {
        match bracket {
            Bracket::OuterNumber(span) if !has_coefficients => return Err(Readings::Label.at(span)),
            Bracket::OuterLetters(span) => return Err(Readings::Label.at(span)),
            _ => {}
        }
    }
    for Label { name, span } in labels {
        let Some(name) = name else { continue };
        let is_unknown = tokens.iter().any(|token| token.kind.as_name() == Some(name));
        let is_bracketed_number = text[span.clone()].starts_with(['(', '[']) && name.parse::<f64>().is_ok();
        if is_unknown || (is_bracketed_number && has_coefficients) {
            return Err(Readings::Label.at(span));
        }
    }
    Ok(())
}

fn bracket(tokens: &[Token], place: usize) -> Option<Bracket> {
    let (opening, before) = (&tokens[place], tokens[..place].last());
    let is_argument =
        before.is_some_and(|before| matches!(before.kind, Kind::Function(_) | Kind::Caret | Kind::Raised));
    if !matches!(opening.kind, Kind::Open(')' | ']', _)) || is_argument {
        return None;
    }
    let length = tokens[place + 1..].iter().take(LETTERS + 1).position(|token| matches!(token.kind, Kind::Close(_)))?;
    let inside: Vec<&Kind> = tokens[place + 1..][..length].iter().map(|token| &token.kind).collect();
    let (closing, after) = (&tokens[place + length + 1], &tokens[place + length + 2]);
    let span = opening.span.start..closing.span.end;

    let follows_formula = before.is_some_and(|before| before.kind.ends_operand());
    let starts_clause = !follows_formula
        && before.is_none_or(|before| !before.kind.is_operator() && !matches!(before.kind, Kind::Open(..)));
    let follows_dash = before.is_some_and(|before| before.kind == Kind::Minus && before.gap > opening.gap);
    let is_set_off = follows_dash || (follows_formula && opening.gap > Gap::None);
    let is_last = is_set_off && (after.kind.parts_clauses() || after.kind == Kind::End);
    let is_first = starts_clause && (after.kind.starts_operand() || after.kind.is_sign());
    match inside[..] {
        [Kind::Number(_)] if is_first || is_last => Some(Bracket::OuterNumber(span)),
        [Kind::Number(_)] | [Kind::Minus, Kind::Number(_)] => Some(Bracket::Coefficient),
        _ if starts_clause
            && after.kind.is_sign()
            && after.gap > Gap::None
            && inside.iter().all(|kind| kind.is_name()) =>
        {
            Some(Bracket::OuterLetters(span))
        }
        _ => None,
    }
}
