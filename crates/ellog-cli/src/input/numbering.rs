//! The number or name in front of a row that has no columns. Labels such as `(2)` and `E1:` are the reader's.

use super::cells::{Pattern, pattern};

/// Takes off a first field such as `3,` or `37a1 |`. A mark that may also be a part of the equation is refused.
pub fn split_number(row: &str) -> Result<(Option<&str>, &str), String> {
    static FIELD: Pattern = pattern!(r"^((?:[A-Za-z]+\.? ){0,2}(?:[\w.]*\d[\w.']*|[A-Za-z]))\s*[;,|]\s*(.+)");
    static GROUPED: Pattern = pattern!(r"^\d{1,3},\d{3}(\D|$)");
    static DASH: Pattern = pattern!(r"^[-–—]\s+(\[)?");
    if GROUPED.is_match(row) {
        return Err("the first comma may end a row's number or group digits; \
             put a space after it, or write the number without it"
            .into());
    } else if let Some(dash) = DASH.captures(row) {
        let doubt = "the dash in front may be a bullet or a minus sign; \
                     remove a bullet, or write a minus sign without a space after it";
        return dash.get(1).map(|list| (None, &row[list.start()..])).ok_or(doubt.into());
    }
    let Some((name, rest)) = FIELD.captures(row).and_then(|found| found.get(1).zip(found.get(2))) else {
        return Ok((None, row));
    };
    // The x of "x, y > 0, …" is a part of the problem.
    let is_unknown = name.as_str().starts_with(char::is_alphabetic) && rest.as_str().contains(name.as_str());
    Ok(if is_unknown || ellog::read(row).is_ok() { (None, row) } else { (Some(name.as_str()), rest.as_str()) })
}

/// Refuses a number that only a space sets off from the equation.
pub fn check_bare_numbers(row: &str) -> Result<(), String> {
    static FRONT: Pattern = pattern!(r"^(\d+(?:\.\d+)*)\s+(?:[^-+−–*/^=<>·×\s]|[-+−–]\S)");
    static BACK: Pattern = pattern!(r"^(.*=.*)\s(\d+)$");
    // The reader takes a number at the end only where an operator, a word or a command of LaTeX expects it.
    let is_extra = |found: &regex_lite::Captures| ellog::read(row).is_err() && ellog::read(&found[1]).is_ok();
    match (FRONT.captures(row), BACK.captures(row).filter(is_extra)) {
        (Some(found), _) => Err(doubt("in front", &found[1])),
        (None, Some(found)) => Err(doubt("at the end", &found[2])),
        (None, None) => Ok(()),
    }
}

pub fn doubt(place: &str, mark: &str) -> String {
    format!(
        "the {mark} {place} may be the row's number or a part of the equation; \
         set a row's number off with a tab, or begin the row with \"{mark}:\", and write a factor with *"
    )
}
