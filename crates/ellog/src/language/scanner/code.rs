//! What only programs have: prompts, comments, imports, strings, whole identifiers and the ends of statements.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::{Scanner, unicode::is_letter};
use crate::{
    Error,
    language::{
        fault::Fault,
        program,
        token::{Gap, Kind},
    },
};

static PROMPT: LazyLock<Regex> = LazyLock::new(|| {
    let prompts = r"^(?:sage:|\.\.\.\.?:?\s|>>>|julia>|magma>|(?:\(\d\d:\d\d\) )?gp ?>|In ?\[\d+\]:=?|\?\s)";
    Regex::new(prompts).expect("the pattern is valid")
});
/// A whole statement that only loads something.
static IMPORT: LazyLock<Regex> = LazyLock::new(|| {
    let imports = r"^(?:from [\w.]+ import [\w*, ]+|import [\w.]+(?: as \w+)?|using [\w, ]+|with\(\w+\)|restart)[ \t]*(?:[;:\r\n]|$)";
    Regex::new(imports).expect("the pattern is valid")
});
const MODULES: [&str; 4] = ["sympy.", "sp.", "sym.", "Oscar."];

impl Scanner<'_> {
    /// Reads what a program has and a typed formula has not, and says whether any came next.
    pub(super) fn code(&mut self, first: char) -> Result<bool, Error> {
        let start = self.position;
        if self.remark(first)? {
            self.widen(Gap::Space);
            return Ok(true);
        }
        let is_outermost = self.brackets.is_empty();
        let kind = match first {
            '\n' if is_outermost
                && self.last().is_some_and(|last| last.ends_operand() || matches!(last, Kind::Text(_))) =>
            {
                self.position += 1;
                Kind::Stop
            }
            _ if first.is_whitespace() || self.rest().starts_with("\\\n") => {
                self.position += if first == '\\' { 2 } else { first.len_utf8() };
                self.widen(Gap::Space);
                return Ok(true);
            }
            _ if MODULES.iter().any(|module| self.eat(module)) => return Ok(true),
            _ if is_letter(first) || first == '_' => self.identifier(),
            '"' | '\'' => self.string(first)?,
            ':' if self.eat(":=") => Kind::Assign,
            '/' if self.eat("/.") => Kind::Replace,
            ';' | ':' | '$' if is_outermost && self.eat(&first.to_string()) => Kind::Stop,
            ';' => return Err(Fault::Code(self.rest()).at(&(start..start + 1))),
            '&' if self.eat("&&") || self.eat("&") => Kind::Separator,
            '#' if self.eat("#") => Kind::Count,
            '.' if self.rest()[1..].starts_with(|next| is_letter(next) || next == '<') && self.eat(".") => Kind::Dot,
            _ => return Ok(false),
        };
        self.push(kind, start);
        Ok(true)
    }

    /// Reads a prompt, an import or a comment, and says whether one came next.
    fn remark(&mut self, first: char) -> Result<bool, Error> {
        let (start, rest) = (self.position, self.rest());
        let starts_line =
            self.text[..start].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|last| last == '\n');
        let starts_statement = self.last().is_none_or(|last| *last == Kind::Stop);
        let is_magma_prompt = first == '>' && self.text.trim_start().starts_with("> ");
        let length = if starts_line && let Some(prompt) = PROMPT.find(rest) {
            prompt.len()
        } else if starts_line && is_magma_prompt {
            1
        } else if starts_statement && let Some(import) = IMPORT.find(rest) {
            import.len()
        } else if let Some(closer) = [("/*", "*/"), ("(*", "*)")].iter().find(|(opener, _)| rest.starts_with(opener)) {
            let end = rest[2..].find(closer.1).ok_or_else(|| Fault::Code(rest).at(&(start..start + 2)))?;
            end + 4
        // In Python and Julia // also divides, so it opens a comment only where a statement could start.
        } else if rest.starts_with("\\\\")
            || (rest.starts_with("//") && starts_statement)
            || (first == '#' && !self.counts())
        {
            rest.find('\n').unwrap_or(rest.len())
        } else {
            0
        };
        self.position += length;
        Ok(length > 0)
    }

    /// Whether the # that comes next counts a list, as in Magma and GP. Elsewhere it opens a comment.
    fn counts(&self) -> bool {
        let is_magma = self.text.contains(":=") && !self.text.contains("isolve") && !self.text.contains("]:=");
        let word = self.rest()[1..].trim_start_matches(' ').split('(').next().unwrap_or_default();
        is_magma || self.text.contains("init(") || program::poses_problem(word)
    }

    fn identifier(&mut self) -> Kind {
        let name = self.take_while(|next| is_letter(next) || next.is_ascii_digit() || next == '_');
        match self.function(name) {
            Some(function) => function,
            None if name == "and" => Kind::Separator,
            None => Kind::Name(name.into()),
        }
    }

    fn string(&mut self, quote: char) -> Result<Kind, Error> {
        let start = self.position;
        self.position += 1;
        let text = self.take_while(|next| next != quote && next != '\n');
        if self.eat(&quote.to_string()) {
            Ok(Kind::Text(text.into()))
        } else {
            Err(Fault::Unclosed(quote).at(&self.since(start)))
        }
    }
}
