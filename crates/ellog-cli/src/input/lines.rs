//! Bytes to lines, whatever the encoding and the line ends.

use std::{
    collections::VecDeque,
    io::{self, BufRead, BufReader, Read},
};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// Well above the longest equation with its generators. The rest of a longer line is skipped.
pub const LINE_BYTES_LIMIT: usize = 4 << 20;
pub const TOO_LONG: &str = "the line is too long; the limit is 4 MB";

#[derive(Clone, Default)]
pub struct Line {
    pub number: u64,
    pub text: String,
    /// Why it cannot be read, whatever it holds.
    pub fault: Option<&'static str>,
    /// It was not UTF-8, and was read as Windows-1252.
    pub is_legacy: bool,
}

impl Line {
    pub fn new(number: u64, text: &str) -> Self {
        Self { number, text: text.into(), ..Self::default() }
    }
}

pub struct Lines {
    source: Box<dyn BufRead + Send>,
    number: u64,
    after_carriage_return: bool,
    returned: VecDeque<Line>,
}

impl Lines {
    pub fn new(source: impl Read + Send + 'static) -> io::Result<Self> {
        let mut source = BufReader::new(source);
        let encoding = match source.fill_buf()? {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => return Err(not_text("UTF-32 or binary")),
            [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => return Err(not_text("a workbook or an archive")),
            [0x1f, 0x8b, ..] => return Err(not_text("compressed")),
            [0xff, 0xfe, ..] | [_, 0, ..] => Some(UTF_16LE),
            [0xfe, 0xff, ..] | [0, _, ..] => Some(UTF_16BE),
            _ => None,
        };
        let source: Box<dyn BufRead + Send> = match encoding {
            Some(_) => Box::new(BufReader::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(source))),
            None => Box::new(source),
        };
        Ok(Self { source, number: 0, after_carriage_return: false, returned: VecDeque::new() })
    }

    /// These will be the next lines.
    pub fn put_back(&mut self, lines: Vec<Line>) {
        lines.into_iter().rev().for_each(|line| self.returned.push_front(line));
    }

    /// Adds lines to `line` until it is whole. If `limit` lines do not make it so, all is left as it was.
    pub fn extend(&mut self, line: &mut Line, limit: usize, mut is_whole: impl FnMut(&str) -> bool) -> io::Result<()> {
        let (mut text, mut taken) = (line.text.clone(), Vec::new());
        while !is_whole(&text) {
            let next = if taken.len() < limit { self.next()? } else { None };
            let Some(next) = next else {
                self.put_back(taken);
                return Ok(());
            };
            text.extend(["\n", &next.text]);
            taken.push(next);
        }
        line.text = text;
        line.fault = taken.into_iter().find_map(|line| line.fault);
        Ok(())
    }

    pub fn next(&mut self) -> io::Result<Option<Line>> {
        if let Some(line) = self.returned.pop_front() {
            return Ok(Some(line));
        }
        let Some(bytes) = self.next_bytes()? else { return Ok(None) };
        self.number += 1;
        let fault = (bytes.len() > LINE_BYTES_LIMIT).then_some(TOO_LONG);
        let (text, is_legacy) = match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => (WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned(), true),
        };
        // Byte-order marks also stand inside files that were joined, and DOS ends a file with ^Z.
        let text = text.replace(['\u{feff}', '\u{200b}', '\u{1a}'], "").replace(['\u{a0}', '\u{202f}'], " ");
        Ok(Some(Line { number: self.number, text, fault, is_legacy }))
    }

    fn next_bytes(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut bytes = Vec::new();
        loop {
            let buffer = self.source.fill_buf()?;
            if buffer.is_empty() {
                return Ok((!bytes.is_empty()).then_some(bytes));
            } else if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.source.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| b"\r\n".contains(byte));
            let length = end.unwrap_or(buffer.len());
            if bytes.len() <= LINE_BYTES_LIMIT {
                bytes.extend_from_slice(&buffer[..length]);
            }
            self.after_carriage_return = buffer.get(length) == Some(&b'\r');
            self.source.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(Some(bytes));
            }
        }
    }
}

fn not_text(kind: &str) -> io::Error {
    io::Error::other(format!("it is {kind}; save it as plain text or CSV, in UTF-8 or UTF-16"))
}
