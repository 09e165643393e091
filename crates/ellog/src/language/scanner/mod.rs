//! From text to tokens: plain, Python, Unicode, LaTeX and Sage spellings all give the same ones.

mod latex;
mod number;
mod word;

use std::ops::Range;

use rug::Integer;

use super::{
    breaks, limits, phrases, sets,
    statement::Comparison,
    token::{Kind, Token},
    unicode::{is_letter, styled_letter, superscript},
};
use crate::Error;

/// Text that carries no meaning: wrappers and spacing of LaTeX, and the words around Sage's printed curve.
const IGNORED: [&str; 15] = [
    "\\(",
    "\\)",
    "\\[",
    "\\,",
    "\\;",
    "\\:",
    "\\!",
    "\\ ",
    "~",
    "&",
    "\u{200b}",
    "\u{feff}",
    "\u{2062}",
    "Elliptic Curve defined by",
    "over Rational Field",
];

/// What may part two equations, or only continue one. So may the end of a row in LaTeX.
const BREAKS: [&str; 5] = ["\n", "$", "\\]", "\\quad", "\\qquad"];

/// Functions that no equation may hold.
const FUNCTIONS: [&str; 15] =
    ["cbrt", "sin", "cos", "tan", "exp", "log", "ln", "abs", "floor", "ceil", "lcm", "mod", "pmod", "prod", "product"];

/// How to read 2e3.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LetterE {
    PowerOfTen,
    Name,
}

/// The tokens of `text`, the last being `End`.
pub(super) fn scan(text: &str, letter_e: LetterE) -> Result<Vec<Token>, Error> {
    limits::check_length(text)?;
    let tokens = Vec::with_capacity(16);
    let mut scanner = Scanner { text, position: 0, letter_e, tokens, breaks: Vec::new(), end_of_words: None };
    scanner.opening();
    while let Some(character) = scanner.rest().chars().next() {
        scanner.advance(character)?;
    }
    let mut tokens = breaks::separate(scanner.tokens, &scanner.breaks);
    // A formula pasted from a sentence ends with its punctuation.
    while tokens.last().is_some_and(|last| matches!(last.kind, Kind::Comma | Kind::And)) {
        tokens.pop();
    }
    tokens.push(Token { kind: Kind::End, span: text.len()..text.len() });
    Ok(tokens)
}

struct Scanner<'a> {
    text: &'a str,
    position: usize,
    letter_e: LetterE,
    tokens: Vec<Token>,
    /// The index of the token after each break.
    breaks: Vec<usize>,
    /// The place of the brace that closes the current \text{…}.
    end_of_words: Option<usize>,
}

impl<'a> Scanner<'a> {
    /// Reads the words in front of a problem, such as "Find all integer solutions of".
    fn opening(&mut self) {
        let Some((domain, length)) = phrases::opening(self.text) else { return };
        self.position = length;
        if let Some(domain) = domain {
            self.push(domain, 0);
            self.push(Kind::And, length);
        }
    }

    /// Reads what starts with `character`.
    fn advance(&mut self, character: char) -> Result<(), Error> {
        let start = self.position;
        let is_bare_word = matches!(&self.tokens[..], [Token { kind: Kind::Word(_), .. }]);
        if self.eat("\\\\") {
            self.skip_gap();
            self.breaks.push(self.tokens.len());
        } else if BREAKS.iter().any(|gap| self.eat(gap)) {
            self.breaks.push(self.tokens.len());
        } else if character.is_whitespace() || self.end_of_words == Some(start) {
            self.position += character.len_utf8();
        } else if is_bare_word && (self.eat(":") || self.eat("\\colon")) {
            // The label of a curve, as in E: y² = x³ + 1.
            self.tokens.clear();
            self.breaks.clear();
        } else if self.eat("&&") {
            self.push(Kind::And, start);
        } else if superscript(character).is_some() {
            self.raised();
        } else if !IGNORED.iter().any(|ignored| self.eat(ignored)) {
            // In \frac12 and \binom n2 a digit is a whole argument.
            let takes_two = |token: &Token| matches!(token.kind, Kind::LatexFraction | Kind::LatexBinomial);
            let is_argument = match &self.tokens[..] {
                [.., last] if takes_two(last) => true,
                [.., command, last] => takes_two(command) && !matches!(last.kind, Kind::Open(_)),
                _ => false,
            };
            if let Some(kind) = self.token(character, is_argument)? {
                self.push(kind, start);
            }
        }
        Ok(())
    }

    fn push(&mut self, kind: Kind, start: usize) {
        self.tokens.push(Token { kind, span: start..self.position });
    }

    fn last(&self) -> Option<&Kind> {
        self.tokens.last().map(|token| &token.kind)
    }

    /// An exponent in raised characters. One with letters or signs becomes ^(…).
    fn raised(&mut self) {
        let start = self.position;
        let run = self.rest().chars().map_while(superscript);
        let is_number = run.clone().all(|plain| plain.is_ascii_digit());
        if !is_number {
            self.push(Kind::Caret, start);
            self.push(Kind::Open(')'), start);
        }
        while let Some(raised) = self.rest().chars().next()
            && let Some(plain) = superscript(raised)
        {
            let start = self.position;
            let digits = self.take_while(|next| superscript(next).is_some_and(|plain| plain.is_ascii_digit()));
            let number: Option<Integer> = digits.chars().filter_map(superscript).collect::<String>().parse().ok();
            self.position += if number.is_none() { raised.len_utf8() } else { 0 };
            let kind = match (number, plain) {
                (Some(number), _) if is_number => Kind::Superscript(number),
                (Some(number), _) => Kind::Number(number.into()),
                (None, '+') => Kind::Plus,
                (None, '-') => Kind::Minus,
                (None, letter) => Kind::Name(letter.into()),
            };
            self.push(kind, start);
        }
        if !is_number {
            self.push(Kind::Close(')'), self.position);
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !test(character)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    fn token(&mut self, first: char, is_argument: bool) -> Result<Option<Kind>, Error> {
        let start = self.position;
        let digit_follows = self.rest()[first.len_utf8()..].starts_with(|next: char| next.is_ascii_digit());
        if is_argument && (first.is_ascii_digit() || is_letter(first)) {
            self.position += first.len_utf8();
            return Ok(Some(first.to_digit(10).map_or(Kind::Name(first.into()), |digit| Kind::Number(digit.into()))));
        } else if first.is_ascii_digit() || (first == '.' && digit_follows) {
            return self.number().map(Some);
        } else if is_letter(first) {
            return self.word().map(Some);
        }
        self.position += first.len_utf8();
        if let Some(letter) = styled_letter(first) {
            return Ok(Some(Kind::Name(format!("{letter}{}", self.subscript()))));
        }
        let fraction = |numerator: u32, denominator: u32| Kind::Number((numerator, denominator).into());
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
            '!' if self.rest().starts_with('=') => {
                // In n!=m the two characters may also be a factorial and an equality.
                let follows_space = self.text[..start].ends_with(char::is_whitespace);
                let compares_with_zero = self.rest()[1..].trim_start().starts_with('0');
                if !follows_space && !compares_with_zero && !self.tokens.iter().any(|token| token.kind.is_relation()) {
                    let reason =
                        "this has two readings: a factorial and =, or \"is not\"; put a space before = or before !=";
                    return Err(Error::at(start..start + 2, reason));
                }
                self.position += 1;
                Kind::Compare(Comparison::Unequal)
            }
            '!' => Kind::Factorial,
            '=' | '＝' => {
                self.eat("=");
                self.figure().unwrap_or(Kind::Equals)
            }
            '.' if self.eat(" . .") => Kind::Dots,
            '.' if self.eat(".") => {
                self.take_while(|next| next == '.');
                Kind::Dots
            }
            '.' if self.is_at_end() => return Ok(None),
            '?' if self.is_at_end() && self.last().is_some_and(Kind::may_end_clause) => return Ok(None),
            '…' | '⋯' => Kind::Dots,
            ';' | '∧' => Kind::And,
            ',' => Kind::Comma,
            '_' => Kind::Underscore,
            '(' => Kind::Open(')'),
            '[' => Kind::Open(']'),
            '{' => Kind::Open('}'),
            ')' | ']' | '}' => Kind::Close(first),
            '½' => fraction(1, 2),
            '⅓' => fraction(1, 3),
            '¼' => fraction(1, 4),
            '∑' => Kind::LatexSum,
            '\\' => return self.command(start),
            '<' if self.eat(">") => Kind::Compare(Comparison::Unequal),
            '<' if self.eat("=") => Kind::Compare(Comparison::AtMost),
            '>' if self.eat("=") => Kind::Compare(Comparison::AtLeast),
            '<' => Kind::Compare(Comparison::Less),
            '>' => Kind::Compare(Comparison::Greater),
            '≤' | '⩽' => Kind::Compare(Comparison::AtMost),
            '≥' | '⩾' => Kind::Compare(Comparison::AtLeast),
            '≠' => Kind::Compare(Comparison::Unequal),
            '∈' => self.set(start)?,
            '√' => Kind::Root,
            '|' if self.eat("|") => return Err(alternatives(start..self.position)),
            '|' => Kind::Bar,
            '%' | '≡' | '∛' => return Err(not_polynomial(start..self.position, &first.to_string())),
            _ => {
                return Err(Error::at(
                    start..self.position,
                    format!("the character {first:?} has no meaning in an equation"),
                ));
            }
        }))
    }

    /// Whether nothing but closing punctuation is left of the text, or of its environment.
    fn is_at_end(&self) -> bool {
        let rest = self.rest().trim_start_matches(['$', ' ', '\\', ']', ')', '\n']);
        rest.is_empty() || rest.starts_with("end{")
    }

    /// Reads the "a square" of "= a square", unless the same word is an unknown further left.
    fn figure(&mut self) -> Option<Kind> {
        let (kind, length) = phrases::right_side(self.rest())?;
        let noun = self.rest()[..length].split_whitespace().next_back()?;
        if self.tokens.iter().any(|token| matches!(&token.kind, Kind::Word(word) if word == noun)) {
            return None;
        }
        self.position += length;
        Some(kind)
    }

    fn set(&mut self, start: usize) -> Result<Kind, Error> {
        let (properties, length) = sets::set(self.rest()).map_err(|reason| Error::at(start..self.position, reason))?;
        self.position += length;
        Ok(Kind::Is(properties))
    }
}

fn not_polynomial(span: Range<usize>, function: &str) -> Error {
    let known = "+ - * / ^, sqrt, binomial, sum, fibonacci and lucas";
    Error::at(span, format!("{function} is not a polynomial operation; ellog knows {known}"))
}

fn alternatives(span: Range<usize>) -> Error {
    Error::at(span, "ellog reads equations that all hold, not alternatives; solve each on its own")
}
