//! The numbers and bullets with which people mark the rows of a list.
//!
//! To the parser `(2) y^2 = x^3 + 17` is 2y² = x³ + 17. So a mark is taken off where it can be nothing
//! else, and where it could be a part of the equation the row is refused.

use super::cells::{Pattern, numbers, pattern};

/// What stands in the brackets of a mark: 2, 2.1, 2a, 2', b, iv or an asterisk.
const MARK: &str = r"(\d+(?:[.-]\d+)*[a-z']?|[a-z]|[ivx]+|\*+)";
/// A mark in digits, which cannot be an unknown.
const NUMERAL: &str = r"(\d+(?:\.\d+)*[a-z']?)";
/// A name such as E, E_1, 37a1 or Theorem 2, but no phrase such as "x positive".
const NAME: &str = r"((?:[A-Za-z]+\.? ){0,2}(?:[\w.]*\d[\w.']*|[A-Z])|[a-z])";

/// An equation, and the label that its row gave it.
pub struct Marked<'a> {
    pub label: Option<&'a str>,
    pub equation: &'a str,
}

/// Takes off the marks in front of an equation and behind it.
pub fn unmark(row: &str) -> Result<Marked<'_>, String> {
    let (front, rest) = front_mark(without_bullet(row)?)?;
    let (back, equation) = back_mark(rest);
    Ok(Marked { label: front.or(back), equation })
}

fn without_bullet(row: &str) -> Result<&str, String> {
    static BULLET: Pattern = pattern!(r"^[*•◦▪‣●·]\s+|^[-–—]\s+([\[$`])");
    static DASH: Pattern = pattern!(r"^[-–—]\s");
    match BULLET.captures(row) {
        Some(found) => Ok(&row[found.get(1).map_or(found[0].len(), |opening| opening.start())..]),
        None if DASH.is_match(row) => Err("the dash in front may be a bullet or a minus sign; \
             remove a bullet, or write a minus sign without a space after it"
            .into()),
        None => Ok(row),
    }
}

fn front_mark(row: &str) -> Result<(Option<&str>, &str), String> {
    static BRACKETED: Pattern = pattern!(r"^[(\[{]", MARK, r"[)\]}]([.:]?\s*)");
    static CLOSED: Pattern = pattern!("^", MARK, r"(?:\.?\)\s*|\.-?\s+)");
    static NAMED: Pattern = pattern!("^", NAME, r"\s*[:;,|]\s*");
    static GROUPED: Pattern = pattern!(r"^\d{1,3},\d{3}(\D|$)");
    let cut = |pattern: &Pattern| {
        let found = pattern.captures(row)?;
        Some((found.get(1)?.as_str(), &row[found[0].len()..]))
    };
    if GROUPED.is_match(row) {
        return Err("the first comma may end a row's number or group digits; \
             put a space after it, or write the number without it"
            .into());
    }
    if let Some((mark, rest)) = cut(&BRACKETED) {
        let is_set_off = BRACKETED.captures(row).is_some_and(|found| !found[2].is_empty());
        // In "(x) (x + 1)" it is an unknown.
        let is_unknown = mark.len() == 1 && mark.starts_with(char::is_alphabetic) && rest.contains(mark);
        return match rest.chars().next() {
            None | Some('*' | '^' | '/' | '=' | '·' | '×' | '²' | '³') => Ok((None, row)),
            _ if is_unknown => Ok((None, row)),
            Some('+' | '-' | '−') => Err(doubt("in front", mark)),
            _ if is_set_off => Ok((Some(mark), rest)),
            _ => Err(doubt("in front", mark)),
        };
    }
    // Neither "E := …" nor "x, y > 0, …" begins with a label.
    let is_label = |(name, rest): &(&str, &str)| {
        let is_unknown = name.starts_with(char::is_alphabetic) && rest.contains(name) && !row.contains(':');
        !rest.starts_with('=') && !is_unknown
    };
    let marked = cut(&CLOSED).or_else(|| cut(&NAMED).filter(is_label)).filter(|(_, rest)| !rest.is_empty());
    Ok(marked.map_or((None, row), |(mark, rest)| (Some(mark), rest)))
}

fn back_mark(row: &str) -> (Option<&str>, &str) {
    static TAG: Pattern = pattern!(r"(?:\s|\\q?quad)*\\(?:tag|label)\{([^{}]*)\}$");
    static BRACKETED: Pattern = pattern!(r"[,.]?(?:\s|\\q?quad)+[(\[]", NUMERAL, r"[)\]]\.?$");
    let found = TAG.captures(row).or_else(|| BRACKETED.captures(row).filter(|found| ends_term(before(row, found))));
    found.map_or((None, row), |found| (found.get(1).map(|mark| mark.as_str()), before(row, &found)))
}

/// What precedes a match that reaches the end of `row`.
fn before<'a>(row: &'a str, found: &regex_lite::Captures) -> &'a str {
    &row[..row.len() - found[0].len()]
}

/// Whether a term after `text` would be multiplied into it. After an operator or a word it is expected.
fn ends_term(text: &str) -> bool {
    static WORD: Pattern = pattern!(r"(\\[a-z]+|[A-Za-z]{4,}|power of)$");
    text.ends_with(|last: char| last.is_alphanumeric() || ")]}!$".contains(last)) && !WORD.is_match(text)
}

/// Refuses a number that only a space sets off from the equation. This is for rows without columns: a
/// file that has a column for the equation has another for the number.
pub fn check_bare_numbers(row: &str) -> Result<(), String> {
    static FRONT: Pattern = pattern!(r"^(\d+(?:\.\d+)*)\s+(?:[^-+−–*/^=<>·×\s]|[-+−–]\S)");
    static BACK: Pattern = pattern!(r"\s+(\d+)$");
    if let Some(found) = FRONT.captures(row) {
        return Err(doubt("in front", &found[1]));
    }
    // LaTeX has "\binom n 2".
    match BACK.captures(row).filter(|found| ends_term(before(row, found)) && !row.contains('\\')) {
        Some(found) if numbers(before(row, &found)).is_none() => Err(doubt("at the end", &found[1])),
        _ => Ok(()),
    }
}

/// The 2 of `2 - y^2 = x^3`, which is a row's number if the neighbouring rows count along.
pub fn number_before_dash(row: &str) -> Option<u64> {
    static DASHED: Pattern = pattern!(r"^\s*(\d+)\s*[-–—]\s");
    DASHED.captures(row)?[1].parse().ok()
}

pub fn doubt(place: &str, mark: &str) -> String {
    format!(
        "the {mark} {place} may be the row's number or a part of the equation; \
         set a row's number off with a tab, or begin the row with \"{mark}:\", and write a factor with *"
    )
}
