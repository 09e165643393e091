//! Lists in brackets, on one line or many: a JSON array, or a list of GP, Magma, Sage or Julia.

use std::{
    collections::{BTreeMap, VecDeque},
    io,
};

use serde_json::value::RawValue;

use super::{
    Outcome,
    cells::{Nesting, Pattern, entries, is_number, numbers, pattern, unquote},
    fields::{Field, Row, Source},
    lines::{LINE_BYTES_LIMIT, Line, Lines, TOO_LONG},
    plain,
    table::{Cell, Table},
};

/// A name such as `data :=` or GP's `%1 =`, and then the bracket. GP needs a brace to go on over lines.
static OPENING: Pattern = pattern!(r"^\s*(?:(%?\w+)\s*:?=\s*)?(?:\{\s*|List\()?\[\*?");

/// Stands in an entry for a backslash and a line break, with which Magma cuts a long number. No line holds one.
const GLUE: char = '\r';

/// The list that is being read, and what earlier ones have left.
#[derive(Default)]
pub struct Lists {
    pub has_met_one: bool,
    /// The names in a list called `columns`, with which the LMFDB explains its records.
    columns: Vec<String>,
    is_reading_columns: bool,
    /// The entries that are whole and not yet taken, each with the number of its first line.
    entries: VecDeque<Line>,
    unfinished: Option<Line>,
    /// Its depth is 0 between lists.
    nesting: Nesting,
    /// Magma's tuples are in angle brackets, which elsewhere compare.
    is_in_tuple: bool,
    is_in_comment: bool,
}

impl Lists {
    /// Starts the list that `line` opens, if it opens one.
    pub fn open(&mut self, line: &Line, lines: &mut Lines) -> bool {
        let Some(found) = OPENING.captures(&line.text).filter(|_| is_opening(&line.text)) else { return false };
        self.has_met_one = true;
        self.is_reading_columns = found.get(1).is_some_and(|name| name.as_str() == "columns");
        if self.is_reading_columns {
            self.columns.clear();
        }
        self.nesting.advance('[');
        lines.put_back(vec![Line::new(line.number, &line.text[found[0].len()..])]);
        true
    }

    /// Takes the entries of an object such as `{"data": […]}`, if it only wraps a list.
    pub fn open_wrapped(&mut self, object: &Line) -> bool {
        let fields: BTreeMap<String, &RawValue> = serde_json::from_str(&object.text).unwrap_or_default();
        let lists: Vec<&&RawValue> = ["data", "curves"].into_iter().filter_map(|name| fields.get(name)).collect();
        // A field beside the list might be meant for all of it.
        let has_options = fields.keys().any(|name| Field::named(name).is_some());
        let ([list], false) = (&lists[..], has_options) else { return false };
        let Ok(entries) = serde_json::from_str::<Vec<&RawValue>>(list.get()) else { return false };
        self.entries.extend(entries.iter().map(|entry| Line::new(object.number, entry.get())));
        true
    }

    /// The next entry of the list that is open, if one is.
    pub fn next_entry(&mut self, lines: &mut Lines) -> io::Result<Option<Line>> {
        while self.entries.is_empty() && self.nesting.depth > 0 {
            let Some(line) = lines.next()? else {
                return Err(io::Error::other("it ends inside a list; a closing bracket, quote or */ is missing"));
            };
            if line.fault.is_some() {
                return Err(io::Error::other(format!("line {} is too long; put each entry on its own", line.number)));
            }
            let rest = self.feed(&line);
            if !rest.is_empty() {
                lines.put_back(vec![Line::new(line.number, rest)]);
            }
        }
        Ok(self.entries.pop_front())
    }

    /// Reads a line of the list, and returns what follows the list on it.
    fn feed<'a>(&mut self, line: &'a Line) -> &'a str {
        let text = line.text.trim_end_matches('\\');
        for (place, character) in text.char_indices() {
            let (before, rest) = text.split_at(place);
            let is_code = !self.nesting.is_quoted;
            self.is_in_comment = (self.is_in_comment && !before.ends_with("*/")) || (is_code && rest.starts_with("/*"));
            if self.is_in_comment {
                continue;
            } else if is_code && ["#", "\\\\", "// "].iter().any(|comment| rest.starts_with(comment)) {
                break;
            }
            self.nesting.advance(character);
            if self.nesting.depth == 0 {
                self.finish_entry();
                return rest[1..].trim_start_matches([')', '}', ';', ',', ' ', '\t']);
            } else if character == ',' && is_code && self.nesting.depth == 1 && !self.is_in_tuple {
                self.finish_entry();
            } else {
                self.push(character, line);
            }
        }
        self.is_in_comment &= !text.ends_with("*/");
        self.push(if line.text.ends_with('\\') { GLUE } else { '\n' }, line);
        ""
    }

    fn push(&mut self, character: char, line: &Line) {
        match (character, &self.unfinished) {
            (_, None) if character.is_whitespace() => return,
            ('<', None) => self.is_in_tuple = true,
            ('>', _) => self.is_in_tuple = false,
            _ => {}
        }
        let entry = self.unfinished.get_or_insert_with(|| Line::new(line.number, ""));
        if entry.text.len() <= LINE_BYTES_LIMIT {
            entry.text.push(character);
        } else {
            entry.fault = Some(TOO_LONG);
        }
    }

    fn finish_entry(&mut self) {
        let Some(mut entry) = self.unfinished.take() else { return };
        // The asterisk is that of Magma's closing bracket.
        entry.text = entry.text.trim_end().trim_end_matches('*').trim_end().into();
        if self.is_reading_columns {
            self.columns.push(unquote(&entry.text).into());
        } else if !entry.text.is_empty() {
            self.entries.push_back(entry);
        }
    }

    pub fn read_entry(&self, wrapped: &str) -> Outcome {
        static LOST_COMMA: Pattern = pattern!(r"(?s)=.*\n.*=|\d\n\d");
        let is_data = entries(wrapped).is_some() || is_json(wrapped);
        if !is_data && LOST_COMMA.is_match(wrapped) {
            return Err("the entry goes on in the next line, or a comma is missing; put it on one line".into());
        }
        let text = &unwrapped(wrapped, is_data);
        if is_json(text) {
            return Row::of_json(text);
        } else if let Ok(equation) = serde_json::from_str::<String>(text) {
            return Ok(Row::of_equation(None, &equation, Source::Json));
        }
        let cells = entries(text).unwrap_or_default();
        if !cells.is_empty() && cells.len() == self.columns.len() {
            let cells = cells.iter().map(|cell| Cell { text: unquote(cell).into(), is_quoted: true });
            Table::new(',', self.columns.clone()).read_cells(cells.collect())
        } else if let Some(coefficients) = numbers(text) {
            Ok(Row::of_equation(None, &format!("[{}]", coefficients.join(",")), Source::Json))
        } else if cells.iter().any(|cell| cell.starts_with(['[', '"', '\''])) {
            plain::of_cells(&cells)
        } else {
            plain::read(unquote(text), "")
        }
    }
}

/// One curve's coefficients are no list, and nor is a line such as `["37.a1", [0,0,1,-1,0]]`.
pub fn is_opening(line: &str) -> bool {
    static FIRST_ENTRY: Pattern = pattern!(r#"^\s*(\\?\s*$|[\[{"'<#]|/[/*]|\\\\|\((-?\d+, ?){4}|Elliptic|ellinit\()"#);
    let Some(opening) = OPENING.find(line) else { return false };
    FIRST_ENTRY.is_match(&line[opening.end()..]) && numbers(plain::trimmed(line)).is_none() && !is_record(line)
}

/// A label or a number beside a list.
pub fn is_record(line: &str) -> bool {
    let text = plain::trimmed(line);
    let cells = entries(text).unwrap_or_default();
    let has_list = cells.iter().any(|cell| cell.starts_with('['));
    let has_label = cells.iter().any(|cell| cell.starts_with(['"', '\'']) || is_number(cell));
    text.starts_with('[') && has_list && has_label
}

/// LaTeX can begin with a brace too.
pub fn is_json(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '\'', '}']))
}

/// Joins lines. In data a break may stand anywhere, since a terminal wraps inside numbers too.
pub fn unwrapped(text: &str, is_data: bool) -> String {
    static GLUED: Pattern = pattern!(r"(\r|\\\n)\s*");
    static BREAK: Pattern = pattern!(r"\s*\n\s*");
    let text = GLUED.replace_all(text, "");
    if is_data { text.replace('\n', "") } else { BREAK.replace_all(&text, " ").into() }
}

/// Tells of a growing text whether its brackets are closed.
pub fn until_closed() -> impl FnMut(&str) -> bool {
    let (mut nesting, mut seen) = (Nesting::default(), 0);
    move |text| {
        text[seen..].chars().for_each(|character| nesting.advance(character));
        seen = text.len();
        nesting.depth == 0
    }
}
