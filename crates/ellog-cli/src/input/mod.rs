//! The input of `batch`, as people save it.
//!
//! The format is known by the lines themselves, so that a pipe is read like a file. A header row starts a
//! table, and an opening bracket a list. Any other line is a JSON object or a plain row. A row that can be
//! read as two different equations is refused.

mod cells;
mod fields;
mod lines;
mod list;
mod numbering;
mod plain;
mod table;

use std::{
    collections::{HashSet, VecDeque},
    io::{self, Read},
};

use self::{
    cells::{Nesting, Pattern, pattern},
    fields::Row,
    lines::{LINE_BYTES_LIMIT, Line, Lines},
    list::List,
    table::{Quoting, Table},
};
use crate::{console, sweep::Task};

/// How many lines may stand above a header, and how many one quoted cell may span.
const LOOKAHEAD: usize = 50;
/// How much of a line that cannot be read is repeated in its result.
const EXCERPT_CHARACTERS: usize = 200;

/// How a source is to be read.
#[derive(Clone, Copy)]
pub struct Manner {
    /// Whether to tell the user what was skipped or guessed.
    pub tells: bool,
    /// Whether each row must be answered before the next is looked at.
    pub is_live: bool,
}

/// The tasks of a file. A bad line is a task with a problem; an error ends the file.
pub struct Equations {
    lines: Lines,
    manner: Manner,
    table: Option<Table>,
    list: Option<List>,
    /// Entries of a list that wait for their turn.
    entries: VecDeque<Line>,
    /// The last title, which may name the columns of plain rows.
    heading: Option<String>,
    /// The names in a list called `columns`.
    columns: Vec<String>,
    /// The 2 of a last row `2 - …`.
    last_dashed_number: Option<u64>,
    /// The ignored columns that the user has been told of.
    named: HashSet<String>,
    is_at_start: bool,
    is_after_list: bool,
    is_empty: bool,
    has_met_legacy: bool,
}

impl Equations {
    pub fn new(source: impl Read + Send + 'static, manner: Manner) -> io::Result<Self> {
        Ok(Self {
            lines: Lines::new(source)?,
            manner,
            table: None,
            list: None,
            entries: VecDeque::new(),
            heading: None,
            columns: Vec::new(),
            last_dashed_number: None,
            named: HashSet::new(),
            is_at_start: true,
            is_after_list: false,
            is_empty: true,
            has_met_legacy: false,
        })
    }

    fn tell(&self, line: &Line, message: &str) {
        if self.manner.tells {
            console::note(format_args!("line {} {message}", line.number));
        }
    }

    /// The next line that is not blank, a comment, a rule, a Markdown fence, or a spreadsheet's `sep=;`.
    fn next_line(&mut self) -> io::Result<Option<Line>> {
        let mut is_in_block_comment = false;
        while let Some(mut line) = self.lines.next()? {
            if is_in_block_comment || line.text.trim_start().starts_with("/*") {
                let rest = line.text.split_once("*/").map(|(_, rest)| rest.to_owned());
                is_in_block_comment = rest.is_none();
                line.text = rest.unwrap_or_default();
            }
            let text = line.text.trim();
            let is_blank = text.chars().all(|c| c.is_whitespace() || ",;|\"-:".contains(c));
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
            let (is_header, is_data) = (header(&line.text).is_some(), is_surely_data(&line));
            let is_equation = is_data || has_formula(&line.text);
            held.push(line);
            if is_header {
                titles = held.len() - 1;
                break;
            } else if is_equation {
                let is_words = |line: &&Line| !has_formula(&line.text) && line.text.contains(char::is_alphabetic);
                titles = held[..held.len() - 1].iter().take_while(is_words).count();
            }
            if is_data {
                break;
            }
        }
        let rest = held.split_off(titles);
        held.iter().for_each(|line| self.tell(line, "is taken for a title, and skipped"));
        self.heading = held.pop().map(|line| line.text);
        self.lines.put_back(rest);
        Ok(())
    }

    fn read(&mut self) -> io::Result<Option<Task>> {
        if std::mem::take(&mut self.is_at_start) {
            self.skip_titles()?;
        }
        let Some((line, row)) = self.next_row()? else {
            let is_empty = std::mem::take(&mut self.is_empty);
            return if is_empty { Err(io::Error::other("it holds no equations")) } else { Ok(None) };
        };
        self.is_empty = false;
        let equation = line.text.trim().chars().take(EXCERPT_CHARACTERS).collect();
        let mut task = Task { equation, line: Some(line.number), ..Task::default() };
        let ignored = row.iter().flat_map(|row| &row.ignored);
        let unnamed: Vec<&str> = ignored.filter(|&name| self.named.insert(name.clone())).map(String::as_str).collect();
        if !unnamed.is_empty() {
            self.tell(&line, &format!("has what is ignored here and below: {}", unnamed.join(", ")));
        }
        task.problem = row.and_then(|row| row.fill(&mut task)).err();
        Ok(Some(task))
    }

    fn next_row(&mut self) -> io::Result<Option<(Line, Result<Row, String>)>> {
        let too_long = || Err(format!("the line is too long; the limit is {} MB", LINE_BYTES_LIMIT >> 20));
        loop {
            if let Some(entry) = self.next_entry()? {
                let row = if entry.is_too_long { too_long() } else { list::read_entry(&entry.text, &self.columns) };
                return Ok(Some((entry, row)));
            }
            let Some(mut line) = self.next_line()? else { return Ok(None) };
            if line.is_legacy && !std::mem::replace(&mut self.has_met_legacy, true) {
                self.tell(&line, "is not UTF-8; such lines are read as Windows-1252");
            }
            let table = self.table.clone().filter(|table| !table.has_one_column());
            let row = if line.is_too_long {
                too_long()
            } else if self.is_after_list && begins_program(&line.text) {
                self.tell(&line, "begins a program; the rest of the file is skipped");
                while self.lines.next()?.is_some() {}
                continue;
            } else if let Some((list, rest)) = List::opened_by(&line).filter(|_| table.is_none()) {
                match plain::check_assignment(line.text.trim().trim_end_matches(';')) {
                    Ok(()) => {
                        self.list = Some(list);
                        self.lines.put_back(vec![rest]);
                        continue;
                    }
                    Err(problem) => Err(problem),
                }
            } else if is_json(&line.text) || line.text.trim() == "{" {
                self.finish_object(&mut line)?;
                if let Some(entries) = list::wrapped_entries(&line.text) {
                    self.entries.extend(entries.into_iter().map(|text| Line::new(line.number, text)));
                    continue;
                }
                Row::of_json(&line.text)
            } else if let Some(table) = header(&line.text) {
                self.start_table(table, &line)?;
                continue;
            } else if let Some(table) = table {
                self.finish_row(&table, &mut line)?.and_then(|()| table.read(&line.text))
            } else {
                self.check_neighbours(&line)?.and_then(|()| self.plain_row(&line.text))
            };
            return Ok(Some((line, row)));
        }
    }

    fn start_table(&mut self, table: Table, header: &Line) -> io::Result<()> {
        if let Some(problem) = table.ambiguity() {
            return Err(io::Error::other(format!("in line {}, {problem}", header.number)));
        }
        if table.lacks_a_coefficient() {
            self.tell(header, "names only some of a1, a2 and a3; the others are taken to be 0");
        }
        self.table = Some(table);
        Ok(())
    }

    fn plain_row(&self, text: &str) -> Result<Row, String> {
        let whole = text.trim().trim_end_matches([',', ';']);
        match &self.table {
            Some(one_column) => one_column.read(text),
            None if list::is_record(whole) => list::read_entry(whole, &self.columns),
            None => plain::read(text, self.heading.as_deref()),
        }
    }

    /// The next entry of the list that is open, if one is.
    fn next_entry(&mut self) -> io::Result<Option<Line>> {
        while self.entries.is_empty()
            && let Some(mut list) = self.list.take()
        {
            let Some(line) = self.lines.next()? else {
                return Err(io::Error::other("it ends inside a list; a closing bracket or quote is missing"));
            };
            if line.is_too_long {
                return Err(io::Error::other(format!("line {} is too long; put each entry on its own", line.number)));
            }
            let rest = list.feed(&line);
            self.lines.put_back(Vec::from_iter((!rest.is_empty()).then(|| Line::new(line.number, rest.into()))));
            if list.name.as_deref() == Some("columns") {
                self.columns.extend(list.entries.drain(..).map(|name| cells::unquote(&name.text).to_owned()));
            }
            self.entries = std::mem::take(&mut list.entries);
            self.is_after_list = true;
            self.list = (!list.is_closed()).then_some(list);
        }
        Ok(self.entries.pop_front())
    }

    /// Adds the other lines of an object that is printed with its opening brace on a line of its own.
    fn finish_object(&mut self, object: &mut Line) -> io::Result<()> {
        let mut nesting = Nesting::default();
        if object.text.trim() == "{" {
            nesting.advance('{');
        }
        while nesting.depth > 0
            && let Some(line) = self.lines.next()?
        {
            line.text.chars().for_each(|character| nesting.advance(character));
            object.text.extend([" ", line.text.trim()]);
        }
        Ok(())
    }

    /// Refuses a plain row that the rows around it show to be numbered, or to go on in the next line.
    fn check_neighbours(&mut self, line: &Line) -> io::Result<Result<(), String>> {
        static CONTINUATION: Pattern = pattern!(r"^\s*(\+|[-−]\s)[^=\[]*$");
        let next = if self.manner.is_live { None } else { self.next_line()? };
        let goes_on = next.as_ref().is_some_and(|next| CONTINUATION.is_match(&next.text));
        let following = next.as_ref().and_then(|next| numbering::number_before_dash(&next.text));
        self.lines.put_back(Vec::from_iter(next));

        let number = numbering::number_before_dash(&line.text);
        let preceding = std::mem::replace(&mut self.last_dashed_number, number);
        let counts_along = |&number: &u64| {
            let may_be_first = self.manner.is_live && number == 1;
            let is_step = |from: Option<u64>, to| from.is_some_and(|from| from.checked_add(1) == to);
            may_be_first || is_step(preceding, Some(number)) || is_step(Some(number), following)
        };
        Ok(match number.filter(counts_along) {
            Some(number) => Err(numbering::doubt("in front", &number.to_string())),
            None if goes_on => Err("the equation seems to go on in the next line; put it on one line".into()),
            None => Ok(()),
        })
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

/// Comments of the shell, Magma and GP. A row whose first cell is a spreadsheet's error is a bad row instead.
fn is_comment(text: &str) -> bool {
    let errors = ["DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!", "ERROR!", "SPILL!"];
    let is_error = |rest: &str| errors.iter().any(|error| rest.starts_with(error));
    text.starts_with("//") || text.starts_with("\\\\") || text.strip_prefix('#').is_some_and(|rest| !is_error(rest))
}

/// The LMFDB's downloads end with functions that make curves of the data.
fn begins_program(text: &str) -> bool {
    ["def ", "function ", "create_record", "make_data"].iter().any(|start| text.starts_with(start))
}

/// LaTeX can begin with a brace too.
fn is_json(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '\'', '}']))
}

/// A row with the word "equation" in a note is still a row.
fn header(text: &str) -> Option<Table> {
    let may_be = !text.contains(['=', '^', '²', '³', '{', '[']);
    may_be.then(|| Table::headed_by(text)).flatten()
}

fn has_formula(text: &str) -> bool {
    text.contains(['=', '^', '*', '[', '{', '²', '³', '+'])
}

/// Whether it cannot be a title such as "Points on y^2 = x^3 + k".
fn is_surely_data(line: &Line) -> bool {
    let text = &line.text;
    let is_word =
        |word: &str| word.chars().count() > 2 && !["binomial", "sum"].contains(&word) && !word.starts_with('\\');
    let has_words = text.split(|c: char| !c.is_alphabetic() && c != '\\').any(is_word);
    (has_formula(text) && !has_words)
        || is_json(text)
        || plain::is_listed_curve(text)
        || List::opened_by(line).is_some()
}

#[cfg(test)]
mod tests;
