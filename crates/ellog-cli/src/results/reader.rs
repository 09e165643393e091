//! Reading a result file, whose format is known by its first line.

use std::{
    fs::File,
    io::{BufRead, BufReader, Read},
    ops::Range,
    path::{Path, PathBuf},
};

use serde::Deserialize;

use super::{BYTE_ORDER_MARK, Format, spreadsheet::Layout, trimmed};
use crate::{
    exit::Failure,
    record::{FORMAT, Record},
};

const LINE_BYTES_LIMIT: u64 = 256 << 20;

pub struct Line {
    pub record: Record,
    /// The line itself, with its line break.
    pub text: String,
}

/// The records of a file. It ends quietly at a last line that a crash has torn.
pub struct Reader {
    path: PathBuf,
    source: Box<dyn BufRead + Send>,
    format: Option<Format>,
    number: u64,
    whole_bytes: u64,
    last_line: Range<u64>,
    torn: bool,
}

impl Reader {
    pub fn open(path: &Path) -> Result<Self, Failure> {
        Ok(Self::new(path, File::open(path).map_err(|error| Failure::reading(path, error))?))
    }

    pub fn new(path: &Path, source: impl Read + Send + 'static) -> Self {
        let source = Box::new(BufReader::new(source));
        Self { path: path.into(), source, format: None, number: 0, whole_bytes: 0, last_line: 0..0, torn: false }
    }

    /// `None` until a whole line has been read.
    pub fn format(&self) -> Option<&Format> {
        self.format.as_ref()
    }

    /// The length of what has been read, without a torn line.
    pub fn whole_bytes(&self) -> u64 {
        self.whole_bytes
    }

    /// The bytes of the last record, which are none before the first.
    pub fn last_line(&self) -> Range<u64> {
        self.last_line.clone()
    }

    pub fn is_torn(&self) -> bool {
        self.torn
    }

    fn read(&mut self) -> Result<Option<Line>, Failure> {
        loop {
            let mut bytes = Vec::new();
            let read = self.source.by_ref().take(LINE_BYTES_LIMIT).read_until(b'\n', &mut bytes);
            if read.map_err(|error| Failure::reading(&self.path, error))? == 0 {
                return Ok(None);
            }
            self.number += 1;
            let decoded = String::from_utf8_lossy(&bytes);
            let text = trimmed(&decoded);
            let has_end = bytes.ends_with(b"\n");
            if text.trim().is_empty() || (has_end && self.take_header(text)) {
                self.whole_bytes += if has_end { bytes.len() as u64 } else { 0 };
                continue;
            }
            let record = match &self.format {
                // Part of a row can look like a whole one, which is not so with JSON.
                Some(Format::Table(layout)) => layout.decode(text).filter(|_| has_end),
                _ => serde_json::from_str::<Record>(text).ok(),
            };
            return match record.filter(|record| record.format <= FORMAT) {
                Some(record) => {
                    self.format.get_or_insert(Format::Json);
                    self.last_line = self.whole_bytes..self.whole_bytes + bytes.len() as u64;
                    self.whole_bytes = self.last_line.end;
                    Ok(Some(Line { record, text: format!("{text}\n") }))
                }
                None => self.diagnose(&bytes).map(|()| None),
            };
        }
    }

    fn take_header(&mut self, text: &str) -> bool {
        if self.format.is_some() {
            return false;
        }
        self.format = Layout::of_header(text).map(Format::Table);
        self.format.is_some()
    }

    /// Fails unless a line that is no record is the torn end of the file.
    fn diagnose(&mut self, line: &[u8]) -> Result<(), Failure> {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        let (path, number) = (self.path.display(), self.number);
        let version = serde_json::from_slice::<Version>(line).ok().map(|version| version.format);
        if let Some(format) = version.filter(|&format| format > FORMAT) {
            return Err(Failure::Input(format!("{path} has format {format}, from a later ellog; use that one")));
        }
        let begins = |start: &str| line.starts_with(start.as_bytes()) || start.as_bytes().starts_with(line);
        let is_ours = version.is_none() && begins(r#"{"format":1,"equation":"#);
        let is_last = self.source.fill_buf().is_ok_and(<[u8]>::is_empty);
        let is_header =
            self.number == 1 && [',', '\t'].iter().any(|end| begins(&format!("{BYTE_ORDER_MARK}index{end}")));
        self.torn = is_last && (is_ours || (!line.ends_with(b"\n") && (self.format.is_some() || is_header)));
        match &self.format {
            _ if self.torn => Ok(()),
            None => Err(Failure::Input(format!("{path} is not a result file of ellog"))),
            Some(_) => Err(Failure::Input(format!(
                "line {number} of {path} is damaged; delete it and all after it, and the sweep will resume there"
            ))),
        }
    }
}

impl Iterator for Reader {
    type Item = Result<Line, Failure>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}
