//! Result files: one record a line, as JSON Lines or as CSV.

mod file;
mod reader;
mod spreadsheet;

use std::path::Path;

pub use file::Output;
pub use reader::{Line, Reader};
pub use spreadsheet::{BYTE_ORDER_MARK, row};

use crate::record::Record;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Format {
    Json,
    /// With a column for each of these parameters.
    Csv(Vec<String>),
}

impl Format {
    /// CSV if the name says so.
    pub fn for_path(path: Option<&Path>, parameters: Vec<String>) -> Self {
        let is_csv = path.and_then(Path::extension).is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
        if is_csv { Self::Csv(parameters) } else { Self::Json }
    }

    fn header(&self) -> String {
        match self {
            Self::Json => String::new(),
            Self::Csv(parameters) => spreadsheet::header(parameters),
        }
    }

    /// One line, with its line break.
    pub fn encode(&self, record: &Record) -> String {
        match self {
            Self::Json => record.json() + "\n",
            Self::Csv(_) => spreadsheet::encode(record),
        }
    }
}
