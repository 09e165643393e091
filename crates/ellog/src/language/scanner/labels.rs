//! The labels that people give their equations, such as `(2)`, `2.`, `E1:` and `\tag{3}`, and those of tabulated curves.

use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

use super::{Scanner, words};
use crate::{
    Error,
    language::{
        Span, tables,
        token::{Gap, Kind, Word},
    },
};

pub(in crate::language) struct Label {
    /// What it calls the equation. A bullet calls it nothing.
    pub name: Option<String>,
    /// With its brackets and punctuation.
    pub span: Span,
}

macro_rules! pattern {
    ($($part:expr),+) => { LazyLock::new(|| Regex::new(&[$($part),+].concat()).expect("the pattern is valid")) };
}

/// 2, 2.1, 2a, 2' or an asterisk. It cannot be an unknown.
const NUMERAL: &str = r"\d{1,3}(?:\.\d{1,3})*[a-z']?|\*+|\\ast|\\star|†";
const LETTER: &str = r"[a-hA-H]|[iv]|[ivx]{2,4}|[IV]|[IVX]{2,4}";

static BULLET: LazyLock<Regex> = pattern!(r"^(?:[*•◦▪‣●·]\s+|\\item\s+|([-–—]\s+)[$`])");
/// `(2) `, `[a] `, `2. ` or `ii) `.
static LEADING: LazyLock<Regex> = pattern!(
    r"^(?:[(\[](",
    NUMERAL,
    "|",
    LETTER,
    r")[)\]][.:]?|(",
    NUMERAL,
    "|",
    LETTER,
    r")(?:\.?\)|\.))(?:\s|\\q?quad|\\[;,: ])+"
);
/// A term, and then one with a spaced coefficient in brackets. The bracket in front of such a sum is a coefficient too.
static IN_BRACKETED_STYLE: LazyLock<Regex> = pattern!(r"^[^-+=,]*\+ *\(-?\d+\) +[A-Za-z]");
/// `E:`, `E_1/Q:`, `37a1:` or `Theorem 2.1:`.
static NAMED: LazyLock<Regex> =
    pattern!(r"^((?:[A-Za-z]{2,}\.? ){0,2}\(?[\w.']+\)?(?:_\{\w+\})?(?:/Q|/ℚ|/\\mathbb\{Q\})?)\s*(?::|\\colon)");
/// ` (2)`, or with dashes or dots that lead to it.
static TRAILING: LazyLock<Regex> =
    pattern!(r"^(?:(?:[-–—]{2,}|—|\.{2,}|…+|\\[lc]?dots|\\eqno)\s*)*[(\[](", NUMERAL, r"|[ivx]{2,4}|[IVX]{2,4})[)\]]");
/// What follows a label at the end of its clause.
static CLAUSE_END: LazyLock<Regex> =
    pattern!(r"^[ \t$]*(?:$|[\r\n,;}]|\.(?:\s|$)|\\\\|\\[\])]|\\end|\\q?quad|&&|(?:and|where|with|for|in|over)\b)");
/// `Problem 3. `, which starts a sentence.
static HEADING: LazyLock<Regex> =
    pattern!(r"^((?:Problem|Exercise|Example|Question|Theorem|Lemma)(?: \d[\d.]*?)?)\.\s+");
static TAG: LazyLock<Regex> = pattern!(r"^\\(?:tag\*?|label)\s*(?:\{([^{}]*)\}|(\d+))");
/// Words that say something of the problem, and so are no name for it.
static MEANINGFUL: LazyLock<Regex> =
    pattern!(r"(?i)\b(?:solve|find|mod|modulo|rationals?|reals?|complex|not?|non|Z|N|QQ|RR|CC|GF|F_?\d+)\b");

/// The group of a pattern that took part in the match.
fn name(found: &Captures) -> Option<String> {
    found.iter().skip(1).flatten().next().map(|group| group.as_str().to_owned())
}

/// Whether the words before a colon only name the equation.
fn is_name(words: &str) -> bool {
    let has_meaning = |word| !matches!(words::english(word), None | Some((Word::Filler, _)));
    !MEANINGFUL.is_match(words) && !words.split(' ').any(has_meaning)
}

impl Scanner<'_> {
    /// Reads a label, and says whether one came next.
    pub(super) fn label(&mut self, first: char) -> bool {
        let follows_separator = self.last().is_none_or(|last| last.parts_clauses() || *last == Kind::Colon);
        let follows_clause =
            self.last().is_some_and(|last| last.ends_operand() || matches!(last, Kind::Word(Word::Quality(_))));
        let (mut found, mut parts_clauses) = (None, true);
        if first == '\\' {
            found = TAG.captures(self.rest()).map(|tag| (name(&tag), tag[0].len()));
            // A tag may stand in any row of a long equation.
            parts_clauses = found.is_none();
        }
        if found.is_none() && self.brackets.len() <= 1 && self.gap > Gap::None && (follows_clause || follows_separator)
        {
            found = self.trailing_label(first).filter(|_| !self.tokens.is_empty());
        }
        if found.is_none() && (follows_clause && self.gap >= Gap::Quad || follows_separator && self.brackets.is_empty())
        {
            found = self.leading_label(first);
        }
        let Some((name, length)) = found else { return false };
        let start = self.position;
        self.position += length;
        self.labels.push(Label { name, span: self.since(start) });
        if parts_clauses && !follows_separator {
            self.push(Kind::Separator, start);
        }
        true
    }

    /// The name and the length of a label that ends a clause.
    fn trailing_label(&self, first: char) -> Option<(Option<String>, usize)> {
        let found = if first.is_alphanumeric() { None } else { TRAILING.captures(self.rest()) }?;
        CLAUSE_END.is_match(&self.rest()[found[0].len()..]).then(|| (name(&found), found[0].len()))
    }

    /// The same for one that starts a clause.
    fn leading_label(&self, first: char) -> Option<(Option<String>, usize)> {
        let rest = self.rest();
        let starts_line = self.tokens.is_empty() || self.gap == Gap::Line;
        // The patterns are slow beside the rest of the reader, and most equations start with a letter and have no colon.
        let may_be_mark = !first.is_alphabetic() || rest.chars().take(5).any(|next| next == ')' || next == '.');
        if may_be_mark
            && starts_line
            && let Some(bullet) = BULLET.captures(rest)
        {
            return Some((None, bullet.get(1).map_or(bullet[0].len(), |dash| dash.len())));
        }
        if first.is_uppercase()
            && self.tokens.is_empty()
            && let Some(found) = HEADING.captures(rest)
        {
            return Some((name(&found), found[0].len()));
        }
        if may_be_mark && let Some(found) = LEADING.captures(rest) {
            let (is_bracketed, after) = (found.get(1).is_some(), &rest[found[0].len()..]);
            // (2) may be a factor of a bracket, or the first term of a sum. And x. may end a sentence.
            let may_be_formula = is_bracketed
                && (after.starts_with(|next| "(+-−±*/^=<>·×".contains(next))
                    || (first == '(' && found[1].parse::<u32>().is_ok() && IN_BRACKETED_STYLE.is_match(after)));
            if !may_be_formula && !after.is_empty() && (is_bracketed || starts_line) {
                return Some((name(&found), found[0].len()));
            }
        }
        let found =
            if rest.chars().take(60).any(|next| next == ':' || next == '\\') { NAMED.captures(rest) } else { None }?;
        let follows_request = self.tokens.iter().any(|token| matches!(token.kind, Kind::Word(_))) && !starts_line;
        // In 12:x and 12 : x the colon may divide.
        let after = &rest[found[0].len()..];
        let is_set_off = first.is_uppercase() || (after.starts_with(char::is_whitespace) && !found[0].contains(" :"));
        let is_label = is_set_off && is_name(&found[1]) && !follows_request && !after.starts_with('=');
        is_label.then(|| (name(&found), found[0].len()))
    }

    /// Reads a label of Cremona's or the LMFDB's, if that is the first clause.
    pub(super) fn curve_label(&mut self, first: char) -> Result<bool, Error> {
        if !self.tokens.is_empty() || !(first.is_ascii_digit() || "LC\"'".contains(first)) {
            return Ok(false);
        }
        let start = self.position;
        let clause = self.rest().split([',', ';']).next().unwrap_or_default();
        let Some(coefficients) = tables::look_up(clause) else { return Ok(false) };
        self.position += clause.len();
        self.push(Kind::Curve(Box::new(coefficients?)), start);
        Ok(true)
    }
}
