//! A result as text for people.

use ellog::Hypothesis;
use rug::Integer;
use serde_json::Value;

use crate::{
    console::count,
    record::{self, FamilyField, Record, Status},
};

/// The equation as understood, the solutions, the group, and last what is proved.
pub fn answer(record: &Record) -> String {
    let cases = record.others.get("cases").and_then(Value::as_array);
    let is_problem = cases.is_some()
        || record.variables.len() != 2
        || record.understood.as_ref().is_some_and(|text| text.contains(", ") && record.rationals);
    let kind = if is_problem { "Problem" } else { "Equation" };
    let mut lines = vec![format!("{kind}: {}", record.understood.as_ref().unwrap_or(&record.equation))];
    let exponents = names(record, "exponents");
    if !exponents.is_empty() && !record.positive {
        lines.push(format!("Ranging over 0, 1, 2, ...: {}", exponents.join(", ")));
    }
    if record.coprime {
        let plain = record.variables.iter().map(String::as_str).filter(|name| !exponents.contains(name));
        lines.push(format!("Coprime: {}", plain.collect::<Vec<_>>().join(" and ")));
    }
    if !record.primes.is_empty() {
        lines.push(format!("Primes in denominators: S = {}", prime_set(&record.primes)));
    }
    lines.extend([String::new(), heading(record)]);
    for solution in &record.solutions {
        let values: Vec<String> = solution.iter().map(|value| factored(value, &record.primes)).collect();
        lines.push(format!("  {}", record::point(values)));
    }
    lines.push(String::new());
    let family = if let Some(FamilyField::Solutions(family)) = &record.family { Some(family) } else { None };
    if let Some(family) = family {
        if !family.described.is_empty() {
            lines.push("Too long to write out:".into());
            lines.extend(family.described.iter().map(|words| format!("  {words}")).chain([String::new()]));
        }
        lines.extend(["All solutions:".into(), family.to_string(), String::new()]);
    }
    if !record.scalings.is_empty() && (!record.solutions.is_empty() || family.is_some()) {
        lines.push("Each gives infinitely many solutions by scaling, any number of times:".into());
        lines.extend(record.scalings.iter().map(|scaling| format!("  {}", scaling.rule)));
        lines.push(String::new());
    }
    if let Some(cases) = cases.filter(|cases| !cases.is_empty()) {
        lines.push(format!("Reduced to {}, which --explain shows.", count(cases.len(), "equation")));
    }
    // A family has its own curve.
    lines.extend(if family.is_some() { Vec::new() } else { group(record) });
    lines.push(verdict(record));
    lines.join("\n")
}

/// The strings of a list that the record passes on.
fn names<'a>(record: &'a Record, field: &str) -> Vec<&'a str> {
    record.others.get(field).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str).collect()
}

fn heading(record: &Record) -> String {
    let domain = format!(
        "{}{}{}",
        if record.positive { "positive " } else { "" },
        if record.primes.is_empty() { "" } else { "S-" },
        if record.rationals { "rationals" } else { "integers" }
    );
    let noun = if record.scalings.is_empty() { "solution" } else { "unscaled solution" };
    let solutions = format!("{} ({}) in {domain}", count(record.solutions.len(), noun), record.variables.join(", "));
    match (record.status, record.solutions.is_empty()) {
        (Status::Complete, true) => format!("No solutions in {domain}."),
        (Status::Conditional, true) => format!("Assuming {}, no solutions in {domain}.", assumptions(record)),
        (Status::Complete | Status::Conditional, false) => format!("{solutions}:"),
        (Status::Infinite, true) => format!("Infinitely many {noun}s ({}) in {domain}.", record.variables.join(", ")),
        (Status::Infinite, false) => format!("Of infinitely many, the first by height, {solutions}:"),
        (_, true) => format!("Undecided: the search in {domain} has found nothing so far, and there may be solutions."),
        (_, false) => format!("Found so far, {solutions}:"),
    }
}

fn group(record: &Record) -> Vec<String> {
    let mut lines = Vec::new();
    let Some(rank) = record.rank else { return lines };
    if let Some(curve) = &record.curve {
        lines.push(format!("Elliptic curve: [{}]", curve.join(", ")));
    }
    let proviso = match names(record, "rank_assumes").join(" and ") {
        none if none.is_empty() => none,
        hypotheses => format!(", assuming {hypotheses}, which the list of solutions does not need"),
    };
    lines.push(match record.settled_rank() {
        Some(rank) => format!("Rank: {rank}{proviso}"),
        None => format!("Rank: between {} and {}{proviso}", rank.lower, rank.upper),
    });
    if let Some(generators) = record.generators.as_ref().filter(|points| !points.is_empty()) {
        let is_basis = record.status != Status::Partial && generators.len() == rank.upper as usize;
        let name = if is_basis { "Generators" } else { "Independent points" };
        let points: Vec<String> = generators.iter().map(record::point).collect();
        let one_line = format!("{name}: {}", points.join(", "));
        lines.push(if one_line.len() <= 100 { one_line } else { format!("{name}:\n  {}", points.join("\n  ")) });
    }
    lines.extend(record.sha.map(|order| format!("Analytic order of Sha: {order}")));
    lines
}

fn verdict(record: &Record) -> String {
    let others = if record.scalings.is_empty() || record.solutions.is_empty() {
        "others"
    } else {
        "others, apart from the scaled ones"
    };
    let verdict = match record.status {
        Status::Complete => format!("The list is complete: it is proved that there are no {others}."),
        Status::Conditional => {
            format!("The list is conditional: there are no {others}, assuming {}.", assumptions(record))
        }
        Status::Infinite if record.assumes.is_empty() => {
            "The solutions are infinite in number: it is proved that these are all, and that the list skips none."
                .into()
        }
        Status::Infinite => {
            format!(
                "The solutions are infinite in number. These are all, and the list skips none, assuming {}.",
                assumptions(record)
            )
        }
        Status::Partial | Status::Error => "The list is partial: there may be more solutions.".into(),
    };
    match &record.reason {
        Some(reason) if record.status != Status::Partial && record.assumes.is_empty() => {
            format!("Note: {reason}\n{verdict}")
        }
        Some(reason) => format!("{verdict}\nReason: {reason}"),
        None => verdict,
    }
}

fn assumptions(record: &Record) -> String {
    let sentence = "that the given points generate E(Q) modulo torsion";
    record::hypotheses(&record.assumes).replace(&Hypothesis::Generators.to_string(), sentence)
}

fn prime_set(primes: &[u64]) -> String {
    let join = |primes: &[u64]| primes.iter().map(u64::to_string).collect::<Vec<_>>().join(", ");
    match primes {
        [.., last] if primes.len() > 30 => {
            format!("{{{}, ..., {last}}} ({} primes)", join(&primes[..10]), primes.len())
        }
        _ => format!("{{{}}}", join(primes)),
    }
}

/// "7/45" as "7/(3^2*5)".
fn factored(value: &str, primes: &[u64]) -> String {
    let Some((numerator, denominator)) = value.split_once('/').filter(|_| !primes.is_empty()) else {
        return value.into();
    };
    let Ok(mut rest) = denominator.parse::<Integer>() else { return value.into() };
    let mut factors = Vec::new();
    for &prime in primes {
        match rest.remove_factor_mut(&prime.into()) {
            0 => {}
            1 => factors.push(prime.to_string()),
            exponent => factors.push(format!("{prime}^{exponent}")),
        }
    }
    factors.extend((rest != 1).then(|| rest.to_string()));
    match &factors[..] {
        [factor] => format!("{numerator}/{factor}"),
        _ => format!("{numerator}/({})", factors.join("*")),
    }
}

/// The reason for a refusal, with carets under the place.
pub fn refusal(record: &Record) -> String {
    const CONTEXT: usize = 36;
    let reason = record.reason.clone().unwrap_or_default();
    let equation = &record.equation;
    let parts = record.span.and_then(|[start, end]| {
        let (start, end) = (start.min(equation.len()), end.min(equation.len()));
        Some((equation.get(..start)?, equation.get(start..end)?, equation.get(end..)?))
    });
    let Some((before, fault, after)) = parts else { return reason };
    let head = |text: &str| match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    };
    let before = match before.char_indices().nth_back(CONTEXT) {
        Some((cut, _)) if cut > 0 => format!("...{}", &before[cut..]),
        _ => before.to_owned(),
    };
    let fault = head(fault);
    let line = format!("{before}{fault}{}", head(after)).replace(char::is_whitespace, " ");
    format!("{reason}\n  {line}\n  {}{}", " ".repeat(before.chars().count()), "^".repeat(fault.chars().count().max(1)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::Refusal;

    #[test]
    fn denominators_are_factored() {
        let cases = [("-7", "-7"), ("-7/45", "-7/(3^2*5)"), ("1/27", "1/3^3"), ("1/5", "1/5"), ("1/22", "1/22")];
        for (value, expected) in cases {
            assert_eq!(factored(value, &[3, 5, 7]), expected);
        }
    }

    #[test]
    fn an_empty_partial_answer_does_not_deny_solutions() {
        let text = answer(&Record { status: Status::Partial, ..Record::default() }).to_lowercase();
        assert!(
            text.contains("there may be solutions") && !text.contains("no solution") && !text.contains("0 solution")
        );
    }

    #[test]
    fn a_rank_is_shown_with_what_it_assumes() {
        let mut record =
            Record { rank: serde_json::from_str(r#"{"lower": 2, "upper": 2}"#).unwrap(), ..Record::default() };
        assert_eq!(group(&record), ["Rank: 2"]);
        record.others.insert("rank_assumes".into(), vec!["GRH"].into());
        assert!(group(&record)[0].starts_with("Rank: 2, assuming GRH"));
    }

    #[test]
    fn the_caret_counts_characters() {
        let at = |equation: &str, span| {
            refusal(&Record::refused(
                equation,
                &[],
                Refusal { reason: "bad".into(), span: Some(span), singular: false },
            ))
        };
        assert_eq!(at("y² = ?", 6..7), "bad\n  y² = ?\n       ^");
        assert_eq!(at("y =", 3..4), "bad\n  y =\n     ^");
        let long = at(&format!("{0}?{0}", "x".repeat(500)), 500..501);
        let lines: Vec<&str> = long.lines().collect();
        assert!(lines[1].len() < 90 && lines[1].find('?') == lines[2].find('^'));
    }
}
