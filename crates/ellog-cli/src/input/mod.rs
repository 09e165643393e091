//! The input of `batch`, as people save it.
//!
//! The format is known by the lines themselves, so that a pipe is read like a file. A header row starts a
//! table, and an opening bracket a list. Any other line is a JSON object or a plain row. Only comments, titles and
//! columns that the user is told of are passed over. All else is understood whole, or refused by its line.

mod cells;
mod decoration;
mod fields;
mod lines;
mod list;
mod numbering;
mod plain;
mod spill;
mod table;
mod totals;

use std::{
    collections::HashSet,
    io::{self, Read},
};

use self::{
    fields::Row,
    lines::{Line, Lines},
    list::Lists,
    table::Table,
};
use crate::{console, sweep::Task};

/// How many lines one row may span.
const SPAN_LIMIT: usize = 50;
/// How much of a line that cannot be read is repeated in its result.
const EXCERPT_CHARACTERS: usize = 200;

/// A row, or why it is refused.
type Outcome = Result<Row, String>;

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
    lists: Lists,
    /// The last title, which may name the columns of plain rows.
    heading: String,
    /// The last plain row.
    above: String,
    /// What the user has been told, and is not told again.
    told: HashSet<String>,
    is_at_start: bool,
    is_in_program: bool,
}

impl Equations {
    pub fn new(source: impl Read + Send + 'static, manner: Manner) -> io::Result<Self> {
        Ok(Self {
            lines: Lines::new(source)?,
            manner,
            table: None,
            lists: Lists::default(),
            heading: String::new(),
            above: String::new(),
            told: HashSet::new(),
            is_at_start: true,
            is_in_program: false,
        })
    }

    fn tell(&self, line: &Line, message: &str) {
        if self.manner.tells {
            console::note(format_args!("line {} {message}", line.number));
        }
    }

    fn tell_once(&mut self, line: &Line, message: &str) {
        if self.told.insert(message.into()) {
            self.tell(line, message);
        }
    }

    fn read(&mut self) -> io::Result<Option<Task>> {
        let is_first = std::mem::take(&mut self.is_at_start);
        if is_first {
            for title in decoration::take_titles(&mut self.lines)? {
                self.tell(&title, "is taken for a title, and skipped");
                self.heading = title.text;
            }
        }
        let Some((line, row)) = self.next_row()? else {
            return if is_first { Err(io::Error::other("it holds no equations")) } else { Ok(None) };
        };
        let mut ignored = row.as_ref().map(|row| row.ignored.clone()).unwrap_or_default();
        ignored.retain(|name| self.told.insert(name.clone()));
        if !ignored.is_empty() {
            self.tell(&line, &format!("has what is ignored here and below: {}", ignored.join(", ")));
        }
        let equation = line.text.trim().chars().take(EXCERPT_CHARACTERS).collect();
        let mut task = Task { equation, line: Some(line.number), ..Task::default() };
        let row = line.fault.map_or(row, |fault| Err(fault.into()));
        task.problem = row.and_then(|row| row.fill(&mut task)).err();
        Ok(Some(task))
    }

    fn next_row(&mut self) -> io::Result<Option<(Line, Outcome)>> {
        loop {
            if let Some(entry) = self.lists.next_entry(&mut self.lines)? {
                let row = self.lists.read_entry(&entry.text);
                return Ok(Some((entry, row)));
            }
            let Some(mut line) = decoration::next_line(&mut self.lines, self.table.as_ref())? else { return Ok(None) };
            if line.is_legacy {
                self.tell_once(&line, "is not UTF-8; such lines are read as Windows-1252");
            }
            self.is_in_program = self.lists.has_met_one && decoration::is_program(&line.text, self.is_in_program);
            if let Some(fault) = line.fault {
                return Ok(Some((line, Err(fault.into()))));
            } else if self.is_in_program {
                self.tell_once(&line, "begins a function; functions are skipped");
            } else if let Some(row) = self.row_at(&mut line)? {
                return Ok(Some((line, row)));
            }
        }
    }

    /// The row that begins with `line`, to which its other lines are added. `None` if a list or a table begins.
    fn row_at(&mut self, line: &mut Line) -> io::Result<Option<Outcome>> {
        if self.table.is_none() {
            if let Err(problem) = plain::check_assignment(&line.text) {
                return Ok(Some(Err(problem)));
            } else if self.lists.open(line, &mut self.lines) {
                return Ok(None);
            }
        }
        if list::is_json(&line.text) || line.text.trim() == "{" {
            let limit = if line.text.trim() == "{" { usize::MAX } else { 0 };
            self.lines.extend(line, limit, list::until_closed())?;
            return Ok(if self.lists.open_wrapped(line) { None } else { Some(Row::of_json(&line.text)) });
        }
        if let Some(table) = Table::headed_by(&line.text) {
            table.check_names().map_err(|problem| io::Error::other(format!("in line {}, {problem}", line.number)))?;
            if table.lacks_a_coefficient() {
                self.tell(line, "names only some of a1, a2 and a3; the others are taken to be 0");
            }
            // The rows of a single column may hold commas without quotes, as plain rows do.
            self.table = (table.names.len() > 1).then_some(table);
            self.heading.clear();
            return Ok(None);
        }
        if let Some(table) = &mut self.table {
            self.lines.extend(line, SPAN_LIMIT, |text| table.cells(text).is_ok())?;
            return Ok(Some(table.read(&line.text)));
        }
        self.plain_row(line).map(Some)
    }

    fn plain_row(&mut self, line: &mut Line) -> io::Result<Outcome> {
        if line.text.starts_with('"') {
            self.lines.extend(line, SPAN_LIMIT, |text| text.matches('"').count().is_multiple_of(2))?;
        } else if line.text.contains('[') && line.text.trim_end().ends_with([',', '\\']) {
            self.lines.extend(line, SPAN_LIMIT, list::until_closed())?;
            line.text = list::unwrapped(&line.text, true);
        }
        let next = if self.manner.is_live { None } else { decoration::next_line(&mut self.lines, None)? };
        let below = next.as_ref().map_or("", |next| &next.text);
        let fits = plain::check_neighbours([&self.above, &line.text, below], self.manner.is_live);
        self.lines.put_back(Vec::from_iter(next));
        self.above.clone_from(&line.text);
        Ok(match fits {
            Err(problem) => Err(problem),
            Ok(()) if list::is_record(&line.text) => self.lists.read_entry(plain::trimmed(&line.text)),
            Ok(()) => plain::read(&line.text, &self.heading),
        })
    }
}

impl Iterator for Equations {
    type Item = io::Result<Task>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}
