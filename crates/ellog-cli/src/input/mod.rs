//! The input of `batch`, as people save it.
//!
//! The format is known by the lines themselves, so that a pipe is read like a file. A header row
//! starts a table. Outside a table each line is JSON, a row of Cremona's tables, or an equation.

mod fields;
mod lines;
mod table;

use std::io::{self, Read};

use self::{
    fields::{Field, Fields},
    lines::{LINE_BYTES_LIMIT, Line, Lines},
    table::{Quoting, Table},
};
use crate::{console, sweep::Task};

/// How many lines may stand above a header, and how many one quoted cell may span.
const LOOKAHEAD: usize = 50;
/// How much of a line that cannot be read is repeated in its result.
const EXCERPT_CHARACTERS: usize = 200;

/// The tasks of a file. A bad line is a task with a problem; an error ends the file.
pub struct Equations {
    lines: Lines,
    table: Option<Table>,
    is_at_start: bool,
    is_empty: bool,
    has_met_legacy: bool,
    /// Whether to tell the user what was skipped or guessed.
    tells: bool,
}

impl Equations {
    pub fn new(source: impl Read + Send + 'static, tells: bool) -> io::Result<Self> {
        Ok(Self {
            lines: Lines::new(source)?,
            table: None,
            is_at_start: true,
            is_empty: true,
            has_met_legacy: false,
            tells,
        })
    }

    fn tell(&self, line: &Line, message: &str) {
        if self.tells {
            console::say(format_args!("note: line {} {message}", line.number));
        }
    }

    /// The next line that is not blank, a comment, a Markdown fence, or a spreadsheet's `sep=;`.
    fn next_line(&mut self) -> io::Result<Option<Line>> {
        while let Some(line) = self.lines.next()? {
            let text = line.text.trim();
            let is_blank = text.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c));
            let is_comment = is_comment(text.trim_start_matches('"')) && !self.is_numbered_header(text);
            if !(is_blank || is_comment || text.starts_with("```") || (text.len() <= 5 && text.starts_with("sep="))) {
                return Ok(Some(line));
            }
        }
        Ok(None)
    }

    /// `#,equation` heads a column of row numbers.
    fn is_numbered_header(&self, text: &str) -> bool {
        self.table.is_none()
            && ["#,", "#;", "#\t"].iter().any(|start| text.starts_with(start))
            && Table::headed_by(text).is_some()
    }

    /// Skips all above a header, or without a header, the words above the first equation.
    fn skip_titles(&mut self) -> io::Result<()> {
        let mut held: Vec<Line> = Vec::new();
        let mut titles = 0;
        while held.len() < LOOKAHEAD
            && let Some(line) = self.next_line()?
        {
            let text = line.text.trim();
            if held.is_empty() && text.strip_prefix('[').is_some_and(|rest| rest.is_empty() || is_json(rest)) {
                return Err(io::Error::other(
                    "it is one JSON array; put each object on its own line, as jq -c '.[]' does",
                ));
            }
            let (is_header, is_data) = (header(&line.text).is_some(), is_surely_data(&line.text));
            held.push(line);
            if is_header {
                titles = held.len() - 1;
                break;
            } else if has_formula(&held[held.len() - 1].text) {
                titles = held
                    .iter()
                    .take_while(|line| !has_formula(&line.text) && line.text.contains(char::is_alphabetic))
                    .count();
            }
            if is_data {
                break;
            }
        }
        let rest = held.split_off(titles);
        held.iter().for_each(|line| self.tell(line, "is taken for a title, and skipped"));
        self.lines.put_back(rest);
        Ok(())
    }

    fn read(&mut self) -> io::Result<Option<Task>> {
        if std::mem::take(&mut self.is_at_start) {
            self.skip_titles()?;
        }
        while let Some(mut line) = self.next_line()? {
            if line.is_legacy && !std::mem::replace(&mut self.has_met_legacy, true) {
                self.tell(&line, "is not UTF-8; such lines are read as Windows-1252");
            }
            let fields = if line.is_too_long {
                Err(format!("the line is too long; the limit is {} MB", LINE_BYTES_LIMIT >> 20))
            } else if is_json(&line.text) {
                fields::of_json(&line.text)
            } else if let Some(table) = header(&line.text) {
                if let Some(problem) = table.ambiguity() {
                    return Err(io::Error::other(format!("in line {}, {problem}", line.number)));
                }
                if table.lacks_a_coefficient() {
                    self.tell(&line, "names only some of a1, a2 and a3; the others are taken to be 0");
                }
                self.table = Some(table);
                continue;
            } else if let Some(table) = self.table.clone() {
                self.finish_row(&table, &mut line)?.and_then(|()| table.fields(&line.text))
            } else {
                Ok(plain(&line.text))
            };
            let equation = line.text.trim().chars().take(EXCERPT_CHARACTERS).collect();
            let mut task = Task { equation, line: Some(line.number), ..Task::default() };
            task.problem = fields.and_then(|fields| fields::read(&fields, &mut task)).err();
            self.is_empty = false;
            return Ok(Some(task));
        }
        if std::mem::take(&mut self.is_empty) { Err(io::Error::other("it holds no equations")) } else { Ok(None) }
    }

    /// Adds to `row` the lines that its quoted cells span. An unclosed quote costs only its own line.
    fn finish_row(&mut self, table: &Table, row: &mut Line) -> io::Result<Result<(), String>> {
        let (mut text, mut taken) = (row.text.clone(), Vec::new());
        while table.quoting(&text) == Quoting::Open
            && taken.len() < LOOKAHEAD
            && let Some(line) = self.lines.next()?
        {
            text.extend(["\n", &line.text]);
            taken.push(line);
        }
        // A quote that opens a cell of a later row must not be taken for the missing one.
        if table.quoting(&text) == Quoting::Open || (!taken.is_empty() && table.quoting(&text) == Quoting::Stray) {
            self.lines.put_back(taken);
            return Ok(Err("a quote is not closed".into()));
        }
        row.text = text;
        Ok(Ok(()))
    }
}

impl Iterator for Equations {
    type Item = io::Result<Task>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}

/// A row whose first cell is a spreadsheet's error is a bad row, and no comment.
fn is_comment(text: &str) -> bool {
    let errors = ["DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!", "ERROR!", "SPILL!"];
    text.strip_prefix('#').is_some_and(|rest| !errors.iter().any(|error| rest.starts_with(error)))
}

/// LaTeX can begin with a brace too.
fn is_json(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '\'', '}']))
}

/// A row with the word "equation" in a note is still a row.
fn header(text: &str) -> Option<Table> {
    let may_be = !text.contains(['=', '^', '²', '³', '{', '[']) && text.contains(['a', 'A']);
    may_be.then(|| Table::headed_by(text)).flatten()
}

fn has_formula(text: &str) -> bool {
    text.contains(['=', '^', '*', '[', '{', '²', '³', '+'])
}

/// Whether it cannot be a title such as "Points on y^2 = x^3 + k".
fn is_surely_data(text: &str) -> bool {
    let is_word =
        |word: &str| word.chars().count() > 2 && !["binomial", "sum"].contains(&word) && !word.starts_with('\\');
    let has_words = text.split(|c: char| !c.is_alphabetic() && c != '\\').any(is_word);
    is_json(text) || cremona(text).is_some() || (has_formula(text) && !has_words)
}

/// A line outside any table.
fn plain(text: &str) -> Fields {
    let text = text.split('#').next().filter(|text| !text.trim().is_empty()).unwrap_or(text);
    let text = text.trim().trim_end_matches([',', ';', ' ', '\t']);
    let (label, equation) = cremona(text).unwrap_or((String::new(), table::unquote(text)));
    Fields::from([(Field::Label, label), (Field::Equation, equation.into())])
}

/// The label and the coefficients in `37 a 1 [0,0,1,-1,0] 1 1` or `37a1 [0,0,1,-1,0]`.
fn cremona(text: &str) -> Option<(String, &str)> {
    let (open, close) = (text.find('[')?, text.find(']')?);
    let coefficients = text.get(open..=close).filter(|list| list.matches(',').count() == 4)?;
    let label: String = text[..open].chars().filter(|c| !c.is_whitespace() && !",;:\"".contains(*c)).collect();
    let class = label.trim_matches(|c: char| c.is_ascii_digit()).trim_start_matches('.');
    let is_label = label.starts_with(|c: char| c.is_ascii_digit()) && !class.is_empty();
    (is_label && class.bytes().all(|byte| byte.is_ascii_alphabetic())).then_some((label, coefficients))
}

#[cfg(test)]
mod tests;
