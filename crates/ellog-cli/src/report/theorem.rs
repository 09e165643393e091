//! The results of a sweep as a theorem and its table, in LaTeX.

use std::collections::BTreeSet;

use rug::Integer;

use super::sample::{Member, Sample, folded};
use crate::record::Status;

const PREAMBLE: &str = r"\documentclass[11pt]{article}
\usepackage[margin=1in]{geometry}
\usepackage{amsmath,amssymb,amsthm,array,longtable}
\newtheorem*{theorem}{Theorem}
\sloppy
\setlength{\extrarowheight}{2pt}
\setcounter{LTchunksize}{5000}
\begin{document}";
/// A number may be broken across lines after so many digits.
const UNBROKEN_DIGITS: usize = 30;

/// Any text, in ASCII and with no command of its own.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        _ if character.is_ascii_alphanumeric() || " .,;:()+-=/*'".contains(character) => character.to_string(),
        _ if character.is_ascii_graphic() => format!("\\texttt{{\\char{}}}", u32::from(character)),
        _ if character.is_whitespace() => " ".into(),
        _ => format!("(U+{:04X})", u32::from(character)),
    };
    text.chars().map(escape).collect()
}

/// A problem in mathematics if it can be read, and otherwise as text.
fn problem(text: &str) -> String {
    let is_stated = |reading: &ellog::Reading| !reading.statement.contains(", S = ") && text.contains(['=', '[']);
    ellog::read(text).ok().filter(is_stated).map_or_else(|| escaped(text), |reading| format!("${}$", reading.latex))
}

fn name(text: &str) -> String {
    let latex = ellog::read(&format!("{text} = 0"))
        .ok()
        .and_then(|reading| reading.latex.strip_suffix(" = 0").map(str::to_owned));
    latex.unwrap_or_else(|| format!("\\text{{{}}}", escaped(text)))
}

/// For math mode.
fn number(text: &str) -> String {
    let digits: Vec<char> =
        text.chars().filter(|&character| character.is_ascii_digit() || "-/±".contains(character)).collect();
    let pieces: Vec<String> = digits.chunks(UNBROKEN_DIGITS).map(|piece| piece.iter().collect()).collect();
    pieces.join("\\allowbreak ").replace('±', "\\pm ")
}

fn listed(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

pub fn theorem(sample: &Sample) -> String {
    let (proved, open): (Vec<&Member>, Vec<&Member>) =
        sample.members.iter().partition(|member| member.status != Status::Partial);
    let label = |key: &[String]| match &sample.parameters[..] {
        [] => problem(&key[0]),
        [_] => format!("${}$", number(&key[0])),
        _ => format!("$({})$", listed(key.iter().map(|value| number(value)))),
    };
    let mut sentences = vec![scope(sample)];
    let left_out =
        open.iter().map(|member| &member.key).chain(sample.singular.iter().chain(&sample.refused).map(|(key, _)| key));
    let left_out: Vec<String> = left_out.map(|key| label(key)).collect();
    if !left_out.is_empty() {
        let of = if sample.parameters.is_empty() { String::new() } else { format!("{} = ", key_heading(sample)) };
        sentences.push(format!("Leave out {of}{}, where the problem is degenerate or not settled.", listed(left_out)));
    }
    // A batch has no description of its lines but the table.
    let is_shown = |member: &&&Member| {
        sample.parameters.is_empty()
            || !member.solutions.is_empty()
            || member.is_unproved()
            || member.status == Status::Infinite
    };
    let shown: Vec<&&Member> = proved.iter().filter(is_shown).collect();
    if proved.iter().any(|member| member.has_exponents) {
        sentences.push("Let each unknown in an exponent or an index range over $0, 1, 2, \\ldots$.".into());
    }
    sentences.push(format!("Then the solutions{} are exactly those in the table.", domain(sample)));
    if shown.len() < proved.len() {
        sentences.push("Where the table has no row, there is no solution.".into());
    }
    let rules: BTreeSet<&String> =
        proved.iter().filter(|member| member.has_scalings()).flat_map(|member| &member.scalings).collect();
    if !rules.is_empty() {
        let rules = listed(rules.into_iter().map(|rule| escaped(rule).replace("-\\texttt{\\char62}", "$\\mapsto$")));
        sentences.push(format!("A row that says so also stands for the images of its solutions under {rules}."));
    }

    let rows: String =
        shown.iter().map(|member| format!("{} & {} \\\\\n", label(&member.key), solutions(member, sample))).collect();
    let [first, second] = if sample.parameters.is_empty() { ["0.38", "0.54"] } else { ["0.12", "0.8"] };
    let heading = sample
        .unknowns()
        .map_or("solutions".into(), |names| format!("$({})$", listed(names.iter().map(|own| name(own)))));
    let column = |width| format!(">{{\\raggedright\\arraybackslash}}p{{{width}\\textwidth}}");
    let ellog::Versions { ellog, pari, flint, .. } = ellog::versions();
    format!(
        "{PREAMBLE}\n\n\\begin{{theorem}}\n{}\n\\end{{theorem}}\n\n\\begin{{longtable}}{{{}{}}}\n\\hline\n{} & {heading} \\\\\n\\hline\n\\endhead\n\
         {rows}\\hline\n\\end{{longtable}}\n\nEach of these problems was solved by ellog, with a proof. The proofs use elliptic \
         logarithms and Thue--Mahler equations, and rest on published bounds for linear forms in logarithms, on PARI and on \
         Arb. This table was set by ellog {ellog}, with PARI {pari} and FLINT {flint}.\n\n\\end{{document}}\n",
        sentences.join("\n"),
        column(first),
        column(second),
        key_heading(sample),
    )
}

fn key_heading(sample: &Sample) -> String {
    let names = listed(sample.parameters.iter().map(|own| name(own)));
    match sample.parameters.len() {
        0 => "problem".into(),
        1 => format!("${names}$"),
        _ => format!("$({names})$"),
    }
}

/// The first sentence, which says exactly which problems are meant.
fn scope(sample: &Sample) -> String {
    let Some(template) = &sample.family else { return "Consider the problems in the table.".into() };
    let keys = sample
        .members
        .iter()
        .map(|member| &member.key)
        .chain(sample.singular.iter().chain(&sample.refused).map(|(key, _)| key));
    let keys: BTreeSet<&Vec<String>> = keys.collect();
    let values = |place: usize| -> Vec<Integer> {
        BTreeSet::from_iter(keys.iter().filter_map(|key| key[place].parse::<Integer>().ok())).into_iter().collect()
    };
    let values: Vec<Vec<Integer>> = (0..sample.parameters.len()).map(values).collect();
    // A shard, or a sweep that was cut short, need not fill a rectangle.
    let ranges = if values.iter().map(Vec::len).product::<usize>() == keys.len() {
        sample
            .parameters
            .iter()
            .zip(&values)
            .map(|(own, values)| range(&name(own), values))
            .collect::<Vec<_>>()
            .join(" and ")
    } else {
        let tuple = |key: &&Vec<String>| format!("$({})$", listed(key.iter().map(|value| number(value))));
        format!("{} among {}", key_heading(sample), listed(keys.iter().map(tuple)))
    };
    format!("Consider {}, for {ranges}.", problem(template))
}

/// These values, which are distinct and increasing, in words.
fn range(name: &str, values: &[Integer]) -> String {
    let written = |value: &Integer| number(&value.to_string());
    let [first, _, _, .., last] = values else {
        return format!("${name} = {}$", listed(values.iter().map(written)));
    };
    let between = format!("${} \\le {name} \\le {}$", written(first), written(last));
    let is_prime = |value: &Integer| *value > 1 && (value.clone() - 1u32).next_prime() == *value;
    if last.clone() - first + 1u32 == values.len() {
        format!("integers {between}")
    } else if is_prime(first) && values.windows(2).all(|pair| pair[0].clone().next_prime() == pair[1]) {
        format!("primes {between}")
    } else {
        format!("${name}$ among {}", listed(values.iter().map(|value| format!("${}$", written(value)))))
    }
}

/// What all members have in common.
fn domain(sample: &Sample) -> String {
    let words = |member: &Member| {
        let qualities = [(member.is_positive, "positive "), (member.is_coprime, "coprime ")];
        let qualities: String = qualities.into_iter().filter(|(holds, _)| *holds).map(|(_, word)| word).collect();
        match &member.primes[..] {
            _ if member.is_rational => format!("{qualities}rationals"),
            [] => format!("{qualities}integers"),
            primes => {
                format!("{qualities}$S$-integers for $S = \\{{{}\\}}$", listed(primes.iter().map(u64::to_string)))
            }
        }
    };
    let domains: BTreeSet<String> = sample.members.iter().map(words).collect();
    match domains.first() {
        Some(only) if domains.len() == 1 => format!(" in {only}"),
        _ => ", each in the domain that its problem was given with,".into(),
    }
}

fn solutions(member: &Member, sample: &Sample) -> String {
    let tuple = |values: Vec<String>| {
        format!("$({})$", values.iter().map(|value| number(value)).collect::<Vec<_>>().join(",\\allowbreak "))
    };
    let mut text = listed(folded(&member.solutions).map(tuple));
    if member.status == Status::Infinite {
        text = if text.is_empty() {
            "infinitely many".into()
        } else {
            format!("infinitely many, of which the first by height are {text}")
        };
    } else if text.is_empty() {
        text = "none".into();
    }
    if sample.unknowns().is_none() && !member.solutions.is_empty() {
        text = format!("$({})$: {text}", listed(member.variables.iter().map(|own| name(own))));
    }
    if member.has_scalings() {
        text += ", and their images";
    }
    if member.is_unproved() {
        text += &format!("; this {}", escaped(member.caveat.split(';').next().unwrap_or_default()));
    }
    text
}
