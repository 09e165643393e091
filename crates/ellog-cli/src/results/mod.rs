//! Result files: one record a line, as JSON Lines, CSV or TSV.

mod file;
mod reader;
mod spreadsheet;

use std::path::Path;

pub use file::{Output, left_alone, lock, rewrite_path};
pub use reader::{Line, Reader};
use serde_json::Value;
use spreadsheet::Layout;
pub use spreadsheet::{BYTE_ORDER_MARK, row};

use crate::{
    console, files,
    record::{Record, Status},
};

/// The reason of a placeholder. Result files rest on these words.
const NOT_REACHED: &str = "the sweep has not reached this line; run it again";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Format {
    Json,
    Table(Layout),
}

impl Format {
    /// The format of the results that `path` holds, or else the one that its name says.
    pub fn for_path(path: Option<&Path>, parameters: Vec<String>) -> Self {
        let Some(path) = path else { return Self::Json };
        let extension = files::extension(path);
        let named = match extension.as_deref() {
            Some("csv") => Some(Self::Table(Layout::new(b',', parameters))),
            Some("tsv" | "tab") => Some(Self::Table(Layout::new(b'\t', parameters))),
            Some("jsonl" | "ndjson" | "json") => Some(Self::Json),
            _ => None,
        };
        let format = Self::held_by(path).or(named.clone()).unwrap_or(Self::Json);
        match (named, extension.as_deref()) {
            (Some(named), _) if named.name() != format.name() => {
                console::warn(format_args!("{} holds {}, and keeps that format", path.display(), format.name()));
            }
            (Some(_), Some("json")) => {
                console::warn(format_args!("{} gets JSON Lines: one object a line, and no array", path.display()));
            }
            (Some(_), _) | (None, None | Some("txt" | "out" | "log")) => {}
            (None, Some(_)) => console::warn(format_args!(
                "{} gets {}, whatever its name says; the formats are .jsonl, .csv and .tsv",
                path.display(),
                format.name()
            )),
        }
        format
    }

    fn held_by(path: &Path) -> Option<Self> {
        let mut reader = files::is_regular(path).then(|| Reader::open(path))?.ok()?;
        reader.next();
        // Without a result, a header may be that of other parameters.
        reader.format().filter(|_| reader.last_line().end > 0).cloned()
    }

    fn name(&self) -> &'static str {
        match self {
            Self::Json => "JSON Lines",
            Self::Table(layout) if layout.separator == b',' => "CSV",
            Self::Table(_) => "TSV",
        }
    }

    pub fn header(&self) -> String {
        match self {
            Self::Json => String::new(),
            Self::Table(layout) => layout.header(),
        }
    }

    /// One line, with its line break.
    pub fn encode(&self, record: &Record) -> String {
        match self {
            Self::Json => record.json() + "\n",
            Self::Table(layout) => layout.encode(record),
        }
    }

    pub fn decode(&self, line: &str) -> Option<Record> {
        let line = trimmed(line);
        match self {
            Self::Json => serde_json::from_str(line).ok(),
            Self::Table(layout) => layout.decode(line),
        }
    }
}

/// Tabs stay, since they end the empty cells of TSV.
fn trimmed(line: &str) -> &str {
    line.trim_start_matches(BYTE_ORDER_MARK).trim_matches([' ', '\r', '\n'])
}

/// What stands for a line that is still to be solved, before one that is.
pub fn placeholder(equation: &str, primes: &[u64]) -> Record {
    Record { status: Status::Partial, ..Record::refused(equation, primes, NOT_REACHED.to_owned().into()) }
}

pub fn is_placeholder(record: &Record) -> bool {
    record.reason.as_deref() == Some(NOT_REACHED)
}

/// Whether `earlier` stays in place of a later record of the same question. A refusal that is trusted settles what a
/// partial answer left open.
pub fn outlasts(earlier: &Record, later: &Record, trusts_refusal: bool) -> bool {
    let is_settled = trusts_refusal && (earlier.status, later.status) == (Status::Partial, Status::Error);
    !is_placeholder(earlier) && !is_settled && earlier.worth() > later.worth()
}

/// What the rank rests on where the list of solutions does not, such as "GRH". It is empty if nothing.
pub fn rank_hypotheses(record: &Record) -> String {
    let names = record.others.get("rank_assumes").and_then(Value::as_array).into_iter().flatten();
    names.filter_map(Value::as_str).collect::<Vec<_>>().join(", ")
}
