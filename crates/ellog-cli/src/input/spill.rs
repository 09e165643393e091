//! Telling a cell that may be ignored from a piece of its neighbour, which a separator has cut off.

use super::{
    cells::{Pattern, is_mathematics, pattern},
    fields::Field,
};

/// Whether `cell`, in a column called `name`, may be the rest of `text`, which is read as `field`.
pub fn continues(field: Field, text: &str, name: &str, cell: &str) -> bool {
    static FREE_TEXT: Pattern = pattern!("(?i)^$|note|comment|remark");
    if field == Field::Primes {
        let count = |list: &str| ellog::parse_primes(list).map_or(0, |primes| primes.len());
        // A list in brackets shows where it ends.
        return text.ends_with(char::is_numeric) && count(&format!("{text}, {cell}")) > count(text);
    }
    if cell.bytes().all(|byte| byte.is_ascii_digit()) {
        // The 000 of 1,000. Any other three digits may as well be a conductor.
        let is_group = cell.len() == 3 && text.ends_with(char::is_numeric);
        return is_group && (cell.starts_with('0') || FREE_TEXT.is_match(name));
    }
    field.is_equation() && is_clause(text, cell)
}

/// Whether `cell` may be the start of `equation`. A label such as `n=3` is none.
pub fn precedes(cell: &str, equation: &str) -> bool {
    static VALUE: Pattern = pattern!(r"^\w+ ?= ?-?\d+$");
    is_mathematics(cell) && !VALUE.is_match(cell) && is_clause(equation, cell)
}

pub fn refusal(piece: &str, text: &str) -> String {
    format!("{piece:?} may be a cell of its own or a part of {text:?}; put the latter in quotes, with all its parts")
}

/// Whether `cell` says something of the unknowns of `equation`, as `x > 0` does and `rank = 2` does not.
pub fn is_clause(equation: &str, cell: &str) -> bool {
    static DOMAIN: Pattern = pattern!(r"^((?i:positive|non-?negative|nonzero|coprime)|(over|in) [NZQℕℤℚ]|S ?=.*)$");
    let Some(subject) = words(cell).next() else { return false };
    let Ok(reading) = ellog::read(equation) else { return false };
    let unknowns: String = words(&reading.statement).filter(|word| is_short(word)).collect();
    let is_unknown = |word: &str| is_short(word) && word.chars().all(|letter| unknowns.contains(letter));
    let is_about_them = if is_mathematics(cell) { words(cell).any(is_unknown) } else { is_unknown(subject) };
    let is_phrase = || !is_mathematics(cell) && ellog::read(&format!("{}, {cell}", reading.statement)).is_ok();
    is_about_them || DOMAIN.is_match(cell) || is_phrase()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphabetic()).filter(|word| !word.is_empty())
}

/// An unknown, or a product of two.
fn is_short(word: &str) -> bool {
    word.chars().count() <= 2 && !["is", "an"].contains(&word)
}
