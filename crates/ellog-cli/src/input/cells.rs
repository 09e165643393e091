//! Cutting text at separators that stand outside quotes and brackets, and telling what a piece is.

use std::sync::LazyLock;

use regex_lite::Regex;

pub type Pattern = LazyLock<Regex>;

/// A regular expression that is compiled when it is first used.
macro_rules! pattern {
    ($($part:expr),+ $(,)?) => {
        std::sync::LazyLock::new(|| regex_lite::Regex::new(&[$($part),+].concat()).expect("a valid pattern"))
    };
}
pub(super) use pattern;

/// How deep in brackets and quotes a place in a text is.
#[derive(Clone, Default)]
pub struct Nesting {
    pub depth: usize,
    pub is_quoted: bool,
    is_escaped: bool,
}

impl Nesting {
    pub fn advance(&mut self, character: char) {
        if std::mem::take(&mut self.is_escaped) {
            return;
        }
        match character {
            '"' => self.is_quoted = !self.is_quoted,
            '\\' if self.is_quoted => self.is_escaped = true,
            _ if self.is_quoted => {}
            '[' | '(' | '{' => self.depth += 1,
            ']' | ')' | '}' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
    }
}

/// The trimmed cells between the separators. A run of spaces is one separator.
pub fn split(text: &str, separator: char) -> Vec<&str> {
    let mut nesting = Nesting::default();
    let ends_cell = |character| {
        nesting.advance(character);
        character == separator && nesting.depth == 0 && !nesting.is_quoted
    };
    text.split(ends_cell).map(str::trim).filter(|cell| separator != ' ' || !cell.is_empty()).collect()
}

pub fn unquote(text: &str) -> &str {
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close).filter(|rest| !rest.contains(close));
    [('"', '"'), ('\'', '\''), ('“', '”'), ('`', '`')].into_iter().find_map(inside).unwrap_or(text)
}

/// Also undoes the two ways of telling a spreadsheet that a cell is text, `'1` and `="1"`, and the link that the
/// LMFDB puts around a label.
pub fn as_text(cell: &str) -> &str {
    static FORMULA: Pattern = pattern!(r#"^=(?:HYPERLINK\("[^"]*", *"([^"]*)"\)|"([^"]*)")$"#);
    let text = match FORMULA.captures(cell) {
        Some(found) => found.get(1).or(found.get(2)).map_or(cell, |text| text.as_str()),
        None => unquote(cell),
    };
    text.strip_prefix('\'').unwrap_or(text)
}

/// The entries of `[…]`, of a tuple, or of Magma's `[* … *]` and `<…>`.
pub fn entries(text: &str) -> Option<Vec<&str>> {
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    let inside = [("[*", "*]"), ("[", "]"), ("(", ")"), ("<", ">")].into_iter().find_map(inside)?;
    // In "[1], [2]" the first bracket does not match the last.
    let mut nesting = Nesting { depth: 1, ..Nesting::default() };
    let stays_inside = inside.chars().all(|character| {
        nesting.advance(character);
        nesting.depth > 0
    });
    stays_inside.then(|| split(inside, ',').into_iter().filter(|entry| !entry.is_empty()).collect())
}

/// An integer or a fraction.
pub fn is_number(text: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    text.strip_prefix(['-', '+', '−']).unwrap_or(text).splitn(2, '/').all(is_digits)
}

/// The numbers of a list that holds nothing else.
pub fn numbers(text: &str) -> Option<Vec<&str>> {
    let numbers: Vec<&str> = entries(text).filter(|_| text.starts_with('['))?.into_iter().map(unquote).collect();
    numbers.iter().all(|number| is_number(number)).then_some(numbers)
}

/// Cremona's `37a1`, or the LMFDB's `37.a1`.
pub fn is_curve_label(text: &str) -> bool {
    static LABEL: Pattern = pattern!(r"^\d+\.?[a-zA-Z]+\d+$");
    LABEL.is_match(text)
}

/// Whether it holds a sign that only an equation or a condition would.
pub fn is_mathematics(text: &str) -> bool {
    text.contains(['=', '^', '²', '³', '<', '>', '≤', '≥', '≠'])
}
