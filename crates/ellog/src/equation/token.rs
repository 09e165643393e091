//! From text to tokens: plain, Python, Unicode, LaTeX and Sage spellings all give the same ones.

use std::ops::Range;

use rug::{Integer, Rational, ops::Pow};

use super::{limits, names};
use crate::Error;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(Rational),
    /// A run of letters with its subscript, which `names` may yet split into a product.
    Word(String),
    Name(String),
    Plus,
    Minus,
    Times,
    Divide,
    Caret,
    /// An exponent in raised digits.
    Superscript(Integer),
    Factorial,
    Equals,
    Comma,
    Dots,
    Underscore,
    /// An opening bracket, by the character that closes it.
    Open(char),
    Close(char),
    Binomial,
    Sum,
    LatexBinomial,
    LatexChoose,
    LatexFraction,
    LatexOver,
    LatexSum,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// Text that carries no meaning: wrappers and spacing of LaTeX, and the words around Sage's printed curve.
const IGNORED: [&str; 22] = [
    "$",
    "\\(",
    "\\)",
    "\\[",
    "\\]",
    "\\,",
    "\\;",
    "\\:",
    "\\!",
    "\\ ",
    "\\\\",
    "~",
    "&",
    "\u{200b}",
    "\u{feff}",
    "\u{2062}",
    "\\begin{equation}",
    "\\end{equation}",
    "\\begin{equation*}",
    "\\end{equation*}",
    "Elliptic Curve defined by",
    "over Rational Field",
];

const IGNORED_COMMANDS: [&str; 16] = [
    "left",
    "right",
    "big",
    "Big",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "bigg",
    "biggl",
    "biggr",
    "quad",
    "qquad",
    "limits",
    "displaystyle",
    "textstyle",
];

const FUNCTIONS: [&str; 17] = [
    "sqrt", "cbrt", "sin", "cos", "tan", "exp", "log", "ln", "abs", "floor", "ceil", "gcd", "lcm", "mod", "pmod",
    "prod", "product",
];

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

fn superscript(character: char) -> Option<char> {
    SUPERSCRIPTS.iter().position(|&raised| raised == character).and_then(|digit| char::from_digit(digit as u32, 10))
}

fn subscript(character: char) -> Option<char> {
    char::from_digit((character as u32).checked_sub('₀' as u32)?, 10)
}

fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
        || (character.is_alphabetic()
            && ('\u{c0}'..'\u{530}').contains(&character)
            && !('\u{2b0}'..'\u{370}').contains(&character))
}

/// The tokens of `text`, the last being `End`.
pub(super) fn scan(text: &str) -> Result<Vec<Token>, Error> {
    if text.len() > limits::LENGTH {
        return Err(Error::new(format!("the equation is longer than the limit of {} bytes", limits::LENGTH)));
    }
    let mut scanner = Scanner { text, position: 0 };
    let mut tokens: Vec<Token> = Vec::with_capacity(16);
    while let Some(character) = scanner.rest().chars().next() {
        let start = scanner.position;
        if character.is_whitespace() {
            scanner.position += character.len_utf8();
        } else if matches!(&tokens[..], [Token { kind: Kind::Word(_), .. }])
            && (scanner.eat(":") || scanner.eat("\\colon"))
        {
            // The label of a curve, as in E: y² = x³ + 1.
            tokens.clear();
        } else if !IGNORED.iter().any(|ignored| scanner.eat(ignored)) {
            // In \frac12 and \binom n2 a digit is a whole argument.
            let takes_two = |token: &Token| matches!(token.kind, Kind::LatexFraction | Kind::LatexBinomial);
            let is_argument = match &tokens[..] {
                [.., last] if takes_two(last) => true,
                [.., command, last] => takes_two(command) && !matches!(last.kind, Kind::Open(_)),
                _ => false,
            };
            if let Some(kind) = scanner.token(character, is_argument)? {
                tokens.push(Token { kind, span: start..scanner.position });
            }
        }
    }
    // A formula pasted from a sentence ends with its punctuation.
    if tokens.last().is_some_and(|last| last.kind == Kind::Comma) {
        tokens.pop();
    }
    tokens.push(Token { kind: Kind::End, span: text.len()..text.len() });
    Ok(tokens)
}

struct Scanner<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Scanner<'a> {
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
        } else if superscript(first).is_some() {
            let digits: String =
                self.take_while(|c| superscript(c).is_some()).chars().filter_map(superscript).collect();
            return Ok(Some(Kind::Superscript(digits.parse().unwrap_or_default())));
        }
        self.position += first.len_utf8();
        let fraction = |numerator: u32, denominator: u32| Kind::Number((numerator, denominator).into());
        Ok(Some(match first {
            '+' | '＋' => Kind::Plus,
            '-' | '−' | '–' | '—' | '‐' | '‑' | '－' => Kind::Minus,
            '*' if self.eat("*") => Kind::Caret,
            '*' | '×' | '·' | '⋅' | '∙' | '∗' => Kind::Times,
            '/' | '÷' | '⁄' | '∕' => Kind::Divide,
            '^' | 'ˆ' => Kind::Caret,
            '!' if !self.rest().starts_with('=') => Kind::Factorial,
            '=' | '＝' => {
                self.eat("=");
                Kind::Equals
            }
            '.' if self.eat(".") => {
                self.eat(".");
                Kind::Dots
            }
            '.' | ';' if self.rest().trim_matches(['$', ' ', '\\', ']', ')', '\n']).is_empty() => return Ok(None),
            '…' => Kind::Dots,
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
            '<' | '>' | '≤' | '≥' | '≠' | '!' => {
                let reason = "ellog solves equations, not inequalities; for positive solutions use --positive";
                return Err(Error::at(start..self.position, reason));
            }
            '√' | '|' | '%' | '≡' => return Err(not_polynomial(start..self.position, &first.to_string())),
            _ => {
                return Err(Error::at(
                    start..self.position,
                    format!("the character {first:?} has no meaning in an equation"),
                ));
            }
        }))
    }

    fn number(&mut self) -> Result<Kind, Error> {
        let start = self.position;
        let whole = self.take_while(|c| c.is_ascii_digit());
        let has_point =
            self.rest().strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        let decimals = if has_point && self.eat(".") { self.take_while(|c| c.is_ascii_digit()) } else { "" };
        if whole.len() + decimals.len() > limits::DIGITS {
            return Err(limits::too_many_digits(Some(start..self.position)));
        }
        if let (Ok(small), "") = (whole.parse::<u64>(), decimals) {
            return Ok(Kind::Number(small.into()));
        }
        let digits: Integer = format!("{whole}{decimals}").parse().unwrap_or_default();
        Ok(Kind::Number((digits, Integer::from(10).pow(decimals.len() as u32)).into()))
    }

    fn word(&mut self) -> Result<Kind, Error> {
        let start = self.position;
        let letters = self.take_while(is_letter);
        let is_call = self.rest().trim_start().starts_with(['(', '[']);
        let is = |name: &str| letters.eq_ignore_ascii_case(name);
        if is_call
            && (["binomial", "binom", "choose", "comb"].into_iter().any(is) || (letters == "C" && self.pair_follows()))
        {
            Ok(Kind::Binomial)
        } else if is_call && is("sum") {
            Ok(Kind::Sum)
        } else if (is_call || is("mod")) && FUNCTIONS.into_iter().any(is) {
            Err(not_polynomial(start..self.position, letters))
        } else {
            Ok(Kind::Word(format!("{letters}{}", self.subscript())))
        }
    }

    /// Whether the bracket that comes next soon has a comma of its own, as in C(n, 3) and unlike C(n + 1).
    fn pair_follows(&self) -> bool {
        let mut depth = 0;
        let ends = |character: &char| {
            depth += i32::from("([{".contains(*character)) - i32::from(")]}".contains(*character));
            depth <= 0 || (depth == 1 && *character == ',')
        };
        self.rest().trim_start().chars().take(200).find(ends) == Some(',')
    }

    /// The rest of a name such as x1, x_1, x_{12}, x₁ or n_max.
    fn subscript(&mut self) -> String {
        let start = self.position;
        if self.eat("_{") {
            let inner = self.take_while(|c| c.is_ascii_alphanumeric());
            if !inner.is_empty() && self.eat("}") {
                // Without its braces, x_{1a} would read back as x_1 times a.
                let is_mixed = !inner.bytes().all(|b| b.is_ascii_digit()) && inner.bytes().any(|b| b.is_ascii_digit());
                return if is_mixed { format!("_{{{inner}}}") } else { format!("_{inner}") };
            }
        } else if self.eat("_") {
            let digits = self.take_while(|c| c.is_ascii_digit());
            let inner = if digits.is_empty() { self.take_while(|c| c.is_ascii_alphabetic()) } else { digits };
            if !inner.is_empty() {
                return format!("_{inner}");
            }
        }
        self.position = start;
        match self.take_while(|c| subscript(c).is_some()) {
            "" => self.take_while(|c| c.is_ascii_digit()).to_owned(),
            lowered => std::iter::once('_').chain(lowered.chars().filter_map(subscript)).collect(),
        }
    }

    fn command(&mut self, start: usize) -> Result<Option<Kind>, Error> {
        Ok(Some(match self.take_while(|c| c.is_ascii_alphabetic()) {
            "" if self.eat("{") => Kind::Open('}'),
            "" if self.eat("}") => Kind::Close('}'),
            "cdot" | "times" | "ast" => Kind::Times,
            "div" => Kind::Divide,
            "frac" | "dfrac" | "tfrac" => Kind::LatexFraction,
            "binom" | "dbinom" | "tbinom" => Kind::LatexBinomial,
            "choose" => Kind::LatexChoose,
            "over" => Kind::LatexOver,
            "sum" => Kind::LatexSum,
            "mathrm" | "mathit" => return Ok(None),
            "ell" => Kind::Name(format!("l{}", self.subscript())),
            name if IGNORED_COMMANDS.contains(&name) => return Ok(None),
            name if names::is_greek(name) => {
                Kind::Name(names::greek_letter(name).into_iter().chain(self.subscript().chars()).collect())
            }
            name if FUNCTIONS.contains(&name) => return Err(not_polynomial(start..self.position, name)),
            name => {
                let reason = format!("the LaTeX command \\{name:.30} is not understood; write the equation without it");
                return Err(Error::at(start..self.position, reason));
            }
        }))
    }
}

fn not_polynomial(span: Range<usize>, function: &str) -> Error {
    Error::at(span, format!("{function} is not a polynomial operation; ellog knows + - * / ^, binomial and sum"))
}
