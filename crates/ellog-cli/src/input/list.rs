//! A list in brackets, on one line or many: a JSON array, or a list of GP, Magma, Sage or Julia.

use std::collections::{BTreeMap, VecDeque};

use serde_json::value::RawValue;

use super::{
    cells::{Nesting, Pattern, entries, numbers, pattern, unquote},
    fields::Row,
    is_json,
    lines::{LINE_BYTES_LIMIT, Line},
    plain,
};

/// `data = `, `data := `, or neither, and then the bracket. GP needs a brace to go on over lines.
static OPENING: Pattern = pattern!(r"^\s*(?:(\w+)\s*:?=\s*)?(?:\{\s*)?\[\*?");

/// Cuts the lines that it is fed into the entries of the list.
pub struct List {
    /// What it is assigned to.
    pub name: Option<String>,
    /// The entries that are whole and not yet taken, each with the number of its first line.
    pub entries: VecDeque<Line>,
    unfinished: Option<Line>,
    nesting: Nesting,
    /// Magma's tuples are in angle brackets, which elsewhere compare.
    is_in_tuple: bool,
}

impl List {
    /// The list that `line` opens, and the rest of the line. One curve's coefficients are no list, and
    /// nor is a line such as `["37.a1", [0,0,1,-1,0]]`.
    pub fn opened_by(line: &Line) -> Option<(Self, Line)> {
        static FIRST_ENTRY: Pattern = pattern!(r#"^\s*(\\?\s*$|[\[{"'<#]|//|\\\\|EllipticCurve\(|ellinit\()"#);
        let found = OPENING.captures(&line.text)?;
        let (name, rest) = (found.get(1).map(|name| name.as_str().to_owned()), &line.text[found[0].len()..]);
        let whole = line.text.trim().trim_end_matches([',', ';']);
        if !FIRST_ENTRY.is_match(rest) || numbers(whole).is_some() || is_record(whole) {
            return None;
        }
        let mut nesting = Nesting::default();
        nesting.advance('[');
        let list = Self { name, entries: VecDeque::new(), unfinished: None, nesting, is_in_tuple: false };
        Some((list, Line { text: rest.into(), ..line.clone() }))
    }

    pub fn is_closed(&self) -> bool {
        self.nesting.depth == 0
    }

    /// Reads a line, and returns what follows the list on it.
    pub fn feed<'a>(&mut self, line: &'a Line) -> &'a str {
        let text = line.text.trim_end().trim_end_matches('\\');
        for (place, character) in text.char_indices() {
            let rest = &text[place..];
            if !self.nesting.is_quoted && (character == '#' || rest.starts_with("\\\\") || rest.starts_with("// ")) {
                break;
            }
            self.nesting.advance(character);
            let is_between_entries = self.nesting.depth == 1 && !self.nesting.is_quoted && !self.is_in_tuple;
            if self.is_closed() {
                self.finish_entry();
                return rest[1..].trim_start_matches(['}', ';', ',', ' ', '\t']);
            } else if character == ',' && is_between_entries {
                self.finish_entry();
            } else if !(self.unfinished.is_none() && character.is_whitespace()) {
                self.is_in_tuple =
                    (self.is_in_tuple && character != '>') || (self.unfinished.is_none() && character == '<');
                self.push(character, line);
            }
        }
        if self.unfinished.is_some() {
            self.push(' ', line);
        }
        ""
    }

    fn push(&mut self, character: char, line: &Line) {
        let entry = self.unfinished.get_or_insert_with(|| Line::new(line.number, String::new()));
        entry.is_too_long |= entry.text.len() > LINE_BYTES_LIMIT;
        entry.text.extend((!entry.is_too_long).then_some(character));
    }

    fn finish_entry(&mut self) {
        let Some(mut entry) = self.unfinished.take() else { return };
        // The asterisk is that of Magma's closing bracket.
        entry.text = entry.text.trim_end_matches([' ', '*']).into();
        self.entries.extend((!entry.text.is_empty()).then_some(entry));
    }
}

/// A label or a number beside a list.
pub fn is_record(text: &str) -> bool {
    let is_list = |entry: &&str| entry.starts_with('[');
    let is_datum = |entry: &&str| entry.starts_with(['"', '\'']) || super::cells::is_number(entry);
    text.starts_with('[') && entries(text).is_some_and(|all| all.iter().any(is_list) && all.iter().any(is_datum))
}

/// The entries of an object such as `{"data": […]}`, which only wraps a list.
pub fn wrapped_entries(object: &str) -> Option<Vec<String>> {
    let fields: BTreeMap<String, &RawValue> = serde_json::from_str(object).ok()?;
    let list = |name: &str| serde_json::from_str::<Vec<&RawValue>>(fields.get(name)?.get()).ok();
    let entries = ["data", "curves"].into_iter().find_map(list).filter(|_| !fields.contains_key("equation"))?;
    // A field beside the list might be meant for all of it.
    let has_options = fields.keys().any(|name| super::fields::Field::named(name).is_some());
    (!has_options).then(|| entries.iter().map(|entry| entry.get().to_owned()).collect())
}

/// Reads one entry. `columns` names the cells of a record, as the LMFDB's downloads do.
pub fn read_entry(text: &str, columns: &[String]) -> Result<Row, String> {
    if is_json(text) {
        return Row::of_json(text);
    } else if let Ok(equation) = serde_json::from_str::<String>(text) {
        return Ok(Row::of_equation(None, &equation));
    } else if let Some(coefficients) = numbers(text).filter(|list| columns.is_empty() || list.len() != columns.len()) {
        return Ok(Row::of_equation(None, &format!("[{}]", coefficients.join(","))));
    }
    match entries(text) {
        Some(cells) if !cells.is_empty() && cells.len() == columns.len() => {
            plain::of_named_cells(&columns.iter().map(String::as_str).collect::<Vec<_>>(), &cells)
        }
        Some(cells) if cells.iter().any(|cell| cell.starts_with(['[', '"', '\''])) => plain::of_cells(&cells),
        _ => plain::read(unquote(text), None),
    }
}
