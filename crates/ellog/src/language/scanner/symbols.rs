//! Operators, brackets and punctuation.

use super::{Scanner, unicode::styled_letter};
use crate::{
    Error,
    language::{
        Dialect,
        fault::{Fault, Readings},
        statement::Comparison,
        token::{Function, Holds, Kind},
    },
};

impl Scanner<'_> {
    /// The token that starts with `first`, which has been read. `None` if none does.
    pub(super) fn symbol(&mut self, first: char, start: usize) -> Result<Option<Kind>, Error> {
        let fraction = |numerator: u32, denominator: u32| Kind::Number((numerator, denominator).into());
        let ends_sentence = !self.rest().starts_with(|next: char| next.is_alphanumeric() || next == '(');
        Ok(Some(match first {
            '+' if self.eat("/-") => Kind::EitherSign(false),
            '±' => Kind::EitherSign(false),
            '∓' => Kind::EitherSign(true),
            '+' | '＋' => Kind::Plus,
            '-' | '−' | '–' | '—' | '‐' | '‑' | '－' => Kind::Minus,
            '*' if self.eat("*") => Kind::Caret,
            '·' if self.eat("··") => Kind::Dots,
            '*' | '×' | '·' | '⋅' | '∙' | '∗' => Kind::Times,
            '/' | '÷' | '⁄' | '∕' => Kind::Divide,
            '^' | 'ˆ' => Kind::Caret,
            '!' if self.eat("=") => self.unequal(start)?,
            '!' => Kind::Factorial,
            '=' if self.eat("/=") => Kind::Compare(Comparison::Unequal),
            '=' | '＝' => {
                self.eat("=");
                self.verb_for_equals().unwrap_or(Kind::EQUALS)
            }
            '<' if self.eat(">") => Kind::Compare(Comparison::Unequal),
            '<' if self.eat("=") => Kind::Compare(Comparison::AtMost),
            '>' if self.eat("=") => Kind::Compare(Comparison::AtLeast),
            '<' => Kind::Compare(Comparison::Less),
            '>' => Kind::Compare(Comparison::Greater),
            '≤' | '⩽' | '≦' => Kind::Compare(Comparison::AtMost),
            '≥' | '⩾' | '≧' => Kind::Compare(Comparison::AtLeast),
            '≡' => Kind::Congruent,
            '≠' => Kind::Compare(Comparison::Unequal),
            '.' if self.eat(" . .") || !self.take_while(|next| next == '.').is_empty() => Kind::Dots,
            '…' | '⋯' => Kind::Dots,
            '.' | '?' if ends_sentence => Kind::Stop,
            ',' | '，' => Kind::Comma,
            ';' | '∧' => Kind::Separator,
            '&' if self.eat("&") => Kind::Separator,
            ':' => Kind::Colon,
            '_' => Kind::Underscore,
            '(' | '（' => Kind::Open(')', Holds::Formula),
            '[' => Kind::Open(']', Holds::Formula),
            '{' => Kind::Open('}', Holds::Formula),
            '）' => Kind::Close(')'),
            ')' | ']' | '}' => Kind::Close(first),
            '½' => fraction(1, 2),
            '⅓' => fraction(1, 3),
            '¼' => fraction(1, 4),
            '∑' => Kind::Sigma,
            '√' => Kind::Function(Function::Root),
            '□' => Self::square(),
            '∨' => return Err(Fault::Alternatives.at(&self.since(start))),
            '|' if self.eat("|") => return Err(Fault::Alternatives.at(&self.since(start))),
            '|' => Kind::Bar,
            '∣' => return Err(Fault::Divisibility.at(&self.since(start))),
            '%' | '∛' => return Err(Fault::Operation(&first.to_string()).at(&self.since(start))),
            _ => return Ok(styled_letter(first).map(|letter| Kind::Name(format!("{letter}{}", self.subscript())))),
        }))
    }

    /// In n!=m the two characters may also be a factorial and an equality. They are not where a space comes first,
    /// where zero follows, or where an unknown comes first and the problem has its equation already.
    fn unequal(&self, start: usize) -> Result<Kind, Error> {
        let follows_space = self.text[..start].ends_with(char::is_whitespace);
        let precedes_zero = self.rest().trim_start().starts_with('0');
        let follows_number = matches!(self.last(), Some(Kind::Number(_)));
        let has_equation = || self.tokens.iter().any(|token| token.kind == Kind::EQUALS || token.kind.is_predicate());
        if self.dialect != Dialect::Typed || follows_space || precedes_zero || (!follows_number && has_equation()) {
            Ok(Kind::Compare(Comparison::Unequal))
        } else {
            Err(Readings::Factorial.at(&self.since(start)))
        }
    }
}
