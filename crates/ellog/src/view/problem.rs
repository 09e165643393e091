//! The reduction of a problem and the proofs of its cases, for people.

use super::{document::Document, form, latex, text};
use crate::{
    Hypothesis, Scaling, Status,
    language::{Notation, formula_to_latex, name_to_latex},
    reduce::{Rule, Step},
    solve::{CaseAnswer, Resolution},
};

/// The columns of the text.
const WIDTH: usize = 100;

/// For a problem without cases, whose documents would bring their own.
const PREAMBLE: &str = "\\documentclass[11pt]{article}\n\\usepackage[margin=1in]{geometry}\n\\usepackage{amsmath,amssymb}\n\\sloppy\n\
                        \\setlength{\\parindent}{0pt}\n\\setlength{\\parskip}{0.5ex}\n";

pub(super) const LAST_CHECK: &str = "Each candidate that comes back is tested exactly in the problem as it was posed, with its \
                          conditions. No step loses a solution, so those that pass are all of them if the list of each case is complete.";

/// What an answer says of a problem. One that was read from JSON has no more.
pub(crate) struct Claim<'a> {
    pub understood: &'a str,
    pub variables: &'a [String],
    pub exponents: &'a [String],
    pub primes: &'a [u64],
    pub positive: bool,
    pub coprime: bool,
    pub solutions: &'a [Vec<String>],
    pub scalings: &'a [Scaling],
    pub status: Status,
    pub assumes: &'a [Hypothesis],
    pub reason: Option<&'a str>,
    pub working: Option<&'a Resolution>,
}

impl Claim<'_> {
    /// The reduction and the proof of each case, as text. For a partial answer, what is known and what is missing.
    pub fn explain(&self) -> String {
        let mut paragraphs = vec![format!("Problem: {}", self.understood), wrapped(&self.claim(str::to_owned), 0)];
        paragraphs.extend(self.reason.iter().map(|reason| wrapped(&format!("Note: {reason}"), 0)));
        if let Some(working) = &self.working {
            let line =
                |step: &Step| wrapped(&format!("- {}", self.sentence(step, working, str::to_owned)), 2 * step.depth);
            paragraphs
                .push(format!("The reduction\n\n{}", working.steps.iter().map(line).collect::<Vec<_>>().join("\n")));
            paragraphs.push(wrapped(LAST_CHECK, 0));
            for (answer, number) in working.cases.iter().zip(1..) {
                let heading = format!("Case {number} of {}", working.cases.len());
                paragraphs.push(format!(
                    "{heading}\n{}\n\n{}",
                    "=".repeat(heading.len()),
                    text::set(&document(answer, Notation::Text)).trim_end()
                ));
            }
        }
        paragraphs.join("\n\n") + "\n"
    }

    /// The same as a whole document for `pdflatex`, with a section for each case.
    pub fn latex(&self) -> String {
        let names: Vec<&str> = self.variables.iter().map(String::as_str).collect();
        let formula = |text: &str| formula_or_list(text, &names);
        let problem = match &self.working {
            Some(working) => format!("${}$", working.problem.statement.print(Notation::Latex)),
            None => formula(self.understood),
        };
        let title = if self.status == Status::Partial { "A partial result" } else { "Theorem" };
        let tuple = |values: &Vec<String>| format!("$({})$", values.join(",\\allowbreak "));
        let mut parts = vec![
            format!("\\section*{{{title}}}\nConsider the problem\n\\begin{{center}}{problem}.\\end{{center}}"),
            self.claim(formula),
            self.solutions.iter().map(tuple).collect::<Vec<_>>().join(",\n"),
        ];
        parts.extend(self.reason.iter().map(|reason| format!("Note: {}", escaped(reason))));
        let mut preamble = PREAMBLE.to_owned();
        if let Some(working) = &self.working {
            parts.push("\\section*{The reduction}".into());
            let line = |step: &Step| {
                format!("{{\\leftskip={}em {}\\par}}", step.depth.min(12), self.sentence(step, working, formula))
            };
            parts.extend(working.steps.iter().map(line));
            parts.push(LAST_CHECK.into());
            for (answer, number) in working.cases.iter().zip(1..) {
                let document = latex::set(&document(answer, Notation::Latex));
                let (head, body) = document.split_once("\\begin{document}").unwrap_or((PREAMBLE, &document));
                preamble = head.to_owned();
                // Each case has its own list of references, so their keys must differ.
                let body = ["\\cite{", "\\bibitem{", "\\bibcite{"]
                    .iter()
                    .fold(body.replace("\\end{document}", ""), |body, command| {
                        body.replace(command, &format!("{command}case{number}-"))
                    });
                parts.push(format!("\\section*{{Case {number}}}{}", body.trim_end()));
            }
        }
        format!("{preamble}\\begin{{document}}\n\n{}\n\n\\end{{document}}\n", parts.join("\n\n"))
    }

    /// What is claimed, in sentences. `set` writes a formula, or several with commas between them.
    pub(super) fn claim(&self, set: impl Fn(&str) -> String) -> String {
        let ring = match self.primes {
            [] => "integers".to_owned(),
            primes => format!(
                "S-integers, where S holds {}",
                primes.iter().map(u64::to_string).collect::<Vec<_>>().join(", ")
            ),
        };
        let mut sentences = vec![format!(
            "The unknowns {} are {}{ring}.",
            set(&self.variables.join(", ")),
            if self.positive { "positive " } else { "" }
        )];
        if !self.exponents.is_empty() {
            sentences.push(format!(
                "Exponents and indices ({}) are integers, and not negative.",
                set(&self.exponents.join(", "))
            ));
        }
        sentences.extend(self.coprime.then(|| "The two unknowns that are not exponents are coprime.".into()));
        for scaling in self.scalings {
            let images = scaling.rule.split_once("-> (").map_or("", |(_, images)| images.trim_end_matches(')'));
            sentences.push(format!("Replacing them by {} takes a solution to a solution.", set(images)));
        }
        let count = format!("{} solution{}", self.solutions.len(), if self.solutions.len() == 1 { "" } else { "s" });
        let scope = if self.scalings.is_empty() { "" } else { ", apart from those that these rules give from others" };
        let assumes = self.assumes.iter().map(ToString::to_string).collect::<Vec<_>>().join(" and ");
        sentences.push(match self.status {
            Status::Complete => format!("The problem has exactly {count}{scope}."),
            Status::Conditional => format!("Assuming {assumes}, the problem has exactly {count}{scope}."),
            Status::Partial if self.solutions.is_empty() => {
                "Nothing has been found so far, and there may be solutions.".into()
            }
            Status::Partial => format!("The problem has at least {count}{scope}. The list is NOT proved complete."),
        });
        sentences.join(" ")
    }

    pub(super) fn sentence(&self, step: &Step, working: &Resolution, set: impl Fn(&str) -> String) -> String {
        let mut formulas = step.formulas.iter().map(|formula| set(formula));
        let mut sentence: String = step
            .rule
            .sentence()
            .split("{}")
            .flat_map(|words| [words.to_owned(), formulas.next().unwrap_or_default()])
            .collect();
        if step.rule == Rule::Case {
            let numbered = working.cases.iter().zip(1..).find(|(answer, _)| step.formulas.contains(&answer.text()));
            sentence.extend(numbered.map(|(_, number)| format!(" This is case {number}.")));
        }
        sentence
    }
}

fn document(case: &CaseAnswer, notation: Notation) -> Document {
    match case {
        CaseAnswer::Curve(curve) => super::document(curve, notation),
        CaseAnswer::Form(form) => form::document(form, notation),
    }
}

/// Lines of at most `WIDTH` columns where the words allow it. Those after the first hang by two if it starts with a dash.
fn wrapped(text: &str, indent: usize) -> String {
    let hanging = " ".repeat(indent + if text.starts_with("- ") { 2 } else { 0 });
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => *line += &format!(" {word}"),
            Some(_) => lines.push(format!("{hanging}{word}")),
            None => lines.push(" ".repeat(indent) + word),
        }
    }
    lines.join("\n")
}

/// A formula, or several with commas between them, for text mode.
pub(super) fn formula_or_list(text: &str, names: &[&str]) -> String {
    let set = |text: &str| match names.contains(&text) {
        true => Some(format!("${}$", name_to_latex(text))),
        false => formula_to_latex(text, names).map(|latex| format!("${latex}$")),
    };
    let listed = text.split(", ").map(set).collect::<Option<Vec<_>>>().map(|items| items.join(", "));
    listed.or_else(|| set(text)).unwrap_or_else(|| format!("\\texttt{{{}}}", escaped(text)))
}

/// Any text, in ASCII and with no command of its own.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        _ if character.is_ascii_alphanumeric() || " .,;:()+-=/*'".contains(character) => character.to_string(),
        _ if character.is_ascii_graphic() => format!("\\texttt{{\\char{}}}", u32::from(character)),
        _ if character.is_whitespace() => " ".into(),
        _ => format!("[U{:04X}]", u32::from(character)),
    };
    text.chars().map(escape).collect()
}
