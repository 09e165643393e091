//! The lines that ask nothing: blank lines, comments, titles, and the functions of a download.

use std::io;

use super::{
    cells::{Pattern, is_curve_label, pattern, unquote},
    lines::{Line, Lines},
    list, plain,
    table::Table,
};
use crate::sweep::Task;

const TITLE_LIMIT: usize = 50;

/// The next line that is not blank, a comment, a rule, a Markdown fence, or a spreadsheet's `sep=;`.
pub fn next_line(lines: &mut Lines, table: Option<&Table>) -> io::Result<Option<Line>> {
    static EMPTY: Pattern = pattern!(r#"^(?:[-\s,;|":]*|```\w*|sep=.?)$"#);
    while let Some(mut line) = lines.next()? {
        while line.fault.is_none() && line.text.trim_start().starts_with("/*") {
            line = after_block_comment(line, lines)?;
        }
        let text = line.text.trim();
        if !EMPTY.is_match(text) && !is_comment(text, table) {
            return Ok(Some(line));
        }
    }
    Ok(None)
}

/// What follows the comment on its last line. If it has no end, `first` with that fault.
fn after_block_comment(first: Line, lines: &mut Lines) -> io::Result<Line> {
    let mut next = Some(first.clone());
    while let Some(line) = next {
        if let Some((_, rest)) = line.text.split_once("*/") {
            return Ok(Line { text: rest.into(), ..line });
        }
        next = lines.next()?;
    }
    Ok(Line { fault: Some("this comment has no end, so nothing below it was read; close it with */"), ..first })
}

/// Comments of the shell, Magma and GP. A label, a header or a spreadsheet's error may begin with `#` too.
fn is_comment(text: &str, table: Option<&Table>) -> bool {
    static ERROR: Pattern = pattern!(r"^#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|ERROR!|SPILL!)");
    static NUMBERED: Pattern = pattern!(r#"^#\d+"?(\s*[,;:|\t].*([=\[(]| is a|\d[a-z]+\d)|[.)]?\s.*=)"#);
    let start = text.trim_start_matches('"');
    if !start.starts_with('#') {
        return start.starts_with("//") || start.starts_with("\\\\");
    }
    let is_content = match table {
        Some(table) => table.begins_with_label(text),
        None => {
            NUMBERED.is_match(start)
                || (start[1..].starts_with([',', ';', '\t', '"']) && Table::headed_by(text).is_some())
        }
    };
    !is_content && !ERROR.is_match(start)
}

/// The LMFDB's downloads end with functions that make curves of the data.
pub fn is_program(text: &str, is_below_one: bool) -> bool {
    static BEGINNING: Pattern = pattern!(r"^(def |function |create_record|make_data)");
    static BODY: Pattern = pattern!(r"^(\s|[{}];?\s*$|end\b)");
    BEGINNING.is_match(text) || (is_below_one && BODY.is_match(text))
}

/// Takes the lines above a header, or without a header, the words above the first row.
pub fn take_titles(lines: &mut Lines) -> io::Result<Vec<Line>> {
    let mut held: Vec<Line> = Vec::new();
    while held.len() < TITLE_LIMIT
        && let Some(line) = next_line(lines, None)?
    {
        if Table::headed_by(&line.text).is_some() {
            lines.put_back(vec![line]);
            return Ok(held);
        }
        let is_row = !may_be_title(&line);
        held.push(line);
        if is_row {
            break;
        }
    }
    let is_words =
        |line: &Line| may_be_title(line) && !has_formula(&line.text) && line.text.contains(char::is_alphabetic);
    // Words alone head nothing, and are refused as rows.
    let first_row = held.iter().position(|line| !is_words(line)).unwrap_or(0);
    lines.put_back(held.split_off(first_row));
    Ok(held)
}

fn may_be_title(line: &Line) -> bool {
    static WORD: Pattern = pattern!(r"(^|[^\\A-Za-z])[A-Za-z]{3}");
    let text = plain::trimmed(&line.text);
    let is_bare_formula = has_formula(text) && !WORD.is_match(text);
    let is_data = list::is_json(text) || list::is_opening(text) || is_curve_label(unquote(text));
    line.fault.is_none() && !is_bare_formula && !is_data && !is_problem(text)
}

fn has_formula(text: &str) -> bool {
    static FORMULA: Pattern = pattern!(r"[=^*\[{²³+]|\w\([^s]|\b[a-z] is\b|\b[a-z]{1,2} ?- ?\d");
    FORMULA.is_match(text)
}

fn is_problem(text: &str) -> bool {
    let mut task = Task::default();
    if plain::read(text, "").and_then(|row| row.fill(&mut task)).is_err() {
        return false;
    }
    // "Points on y^2 = x^3 + k" can be read, but not solved.
    static SENTENCE: Pattern = pattern!(r"^[A-Z][a-z]{3,} ");
    let mut no_search = ellog::Options::default();
    no_search.timeout = Some(std::time::Duration::ZERO);
    if SENTENCE.is_match(text) && !text.starts_with("Find ") && !text.starts_with("Solve ") && has_formula(text) {
        return ellog::unproved_problem(&task.equation, &no_search, "").is_ok();
    }
    // A lone word or a date can be read as a side of "… = 0", but it states nothing.
    ellog::read(&task.equation).is_ok_and(|reading| has_formula(text) || !reading.statement.ends_with("= 0"))
}
