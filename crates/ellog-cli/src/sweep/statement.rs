//! What a text asks, whatever its spelling.

use crate::record::Record;

/// The canonical form of a problem. A text that is refused stands for itself, with a mark that no statement has.
pub fn of_text(text: &str) -> String {
    match ellog::read(text) {
        Ok(reading) => reading.statement,
        Err(_) => format!("\0{}", text.trim()),
    }
}

/// The same for a family with these parameters.
pub fn of_family<'a>(template: &str, names: impl IntoIterator<Item = &'a String>) -> String {
    if let Ok(reading) = ellog::read(template) {
        return reading.statement;
    }
    // `[0, k]` is a problem only with a number for k. It gets one that nobody would type.
    let values: Vec<(&str, String)> =
        (1..).zip(names).map(|(place, name)| (name.as_str(), format!("{place}7320508075688772935"))).collect();
    let values: Vec<(&str, &str)> = values.iter().map(|(name, value)| (*name, value.as_str())).collect();
    match ellog::substitute(template, &values) {
        Ok(member) => of_text(&member),
        Err(_) => of_text(template),
    }
}

/// Whether a record answers another question than `text` asks, because an earlier release read it differently.
pub fn is_misread(record: &Record, text: &str) -> bool {
    let Some(understood) = record.understood.as_ref().filter(|understood| *understood != text) else { return false };
    // The primes of a statement are not in `understood`, but among those of the record.
    let statement = of_text(text);
    let (clauses, primes) = statement.split_once(", S = ").unwrap_or((&statement, ""));
    let has_primes =
        ellog::parse_primes(primes).is_ok_and(|primes| primes.iter().all(|prime| record.primes.contains(prime)));
    !has_primes || (understood != clauses && of_text(understood) != clauses)
}

/// Whether a canonical statement says by itself that unknowns are rational, so that `--rationals` adds nothing.
pub fn names_rationals(statement: &str) -> bool {
    statement.contains(" is rational")
}

pub fn are_alike(first: &str, second: &str) -> bool {
    first == second || of_text(first) == of_text(second)
}
