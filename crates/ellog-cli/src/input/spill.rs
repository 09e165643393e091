//! Telling a cell that may be ignored from a piece of its neighbour, which a separator has cut off.

use super::{
    cells::{Pattern, is_mathematics, pattern},
    fields::Field,
};

/// Whether `cell`, in a column called `name`, may be the rest of `text`, which is read as `field`.
pub fn continues(field: Field, text: &str, name: &str, cell: &str) -> bool {
    static FREE_TEXT: Pattern = pattern!("(?i)^$|note|comment|remark");
    let joined = format!("{text}, {cell}");
    if field == Field::Primes {
        // A list in brackets shows where it ends.
        let has_more = |(own, all): (Vec<u64>, Vec<u64>)| all.len() > own.len();
        let lists = ellog::parse_primes(text).ok().zip(ellog::parse_primes(&joined).ok());
        return text.ends_with(char::is_numeric) && lists.is_some_and(has_more);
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
    static CONDITION: Pattern = pattern!(r"(?i)^(positive|non-?negative|nonzero|natural|coprime|rationals?)$");
    if !cell.contains(char::is_alphabetic) {
        return false;
    }
    let Ok(reading) = ellog::read(equation) else { return false };
    if is_mathematics(cell) {
        let unknowns = letters(&reading.statement);
        return letters(cell).iter().any(|letter| unknowns.contains(letter));
    }
    CONDITION.is_match(cell) || ellog::read(&format!("{}, {cell}", reading.statement)).is_ok()
}

/// Those of the words that are short enough to be unknowns, or products of two.
fn letters(text: &str) -> Vec<char> {
    let words = text.split(|character: char| !character.is_alphabetic());
    words.filter(|word| word.chars().count() <= 2).flat_map(str::chars).collect()
}
