//! From text to tokens: plain, Python, Unicode, LaTeX and Sage spellings all give the same ones.

use std::ops::Range;

use rug::{Integer, Rational, ops::Pow};

use super::{
    breaks,
    expression::Sequence,
    limits, names, phrases,
    statement::{Comparison, Property},
    unicode::{is_letter, styled_letter, subscript, superscript},
};
use crate::Error;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(Rational),
    /// A run of letters with its subscript, which `names` may yet split into a product.
    Word(String),
    Name(String),
    Plus,
    Minus,
    /// ± or, if the flag is set, ∓.
    EitherSign(bool),
    Times,
    Divide,
    Caret,
    /// An exponent in raised digits.
    Superscript(Integer),
    Factorial,
    Equals,
    /// Any comparison but equality.
    Compare(Comparison),
    /// "is a square", "odd", "∈ ℤ".
    Is(Vec<Property>),
    /// "in positive integers", which speaks of all the unknowns.
    Domain(Vec<Property>),
    AreCoprime,
    /// One of `TESTS`.
    Call(&'static str),
    Comma,
    /// Any other separator of clauses.
    And,
    Dots,
    Underscore,
    /// An opening bracket, by the character that closes it.
    Open(char),
    Close(char),
    Binomial,
    Sum,
    Root,
    /// SymPy's Rational(1, 2).
    Ratio,
    Term(Sequence),
    LatexBinomial,
    LatexChoose,
    LatexFraction,
    LatexOver,
    LatexSum,
    End,
}

impl Kind {
    pub fn ends_operand(&self) -> bool {
        matches!(
            self,
            Self::Number(_) | Self::Word(_) | Self::Name(_) | Self::Close(_) | Self::Superscript(_) | Self::Factorial
        )
    }

    pub fn is_relation(&self) -> bool {
        matches!(self, Self::Equals | Self::Compare(_) | Self::Is(_) | Self::AreCoprime | Self::Call(_))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// Text that carries no meaning: wrappers and spacing of LaTeX, and the words around Sage's printed curve.
const IGNORED: [&str; 17] = [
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
    "~",
    "&",
    "\u{200b}",
    "\u{feff}",
    "\u{2062}",
    "Elliptic Curve defined by",
    "over Rational Field",
];

const IGNORED_COMMANDS: [&str; 14] = [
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
    "limits",
    "displaystyle",
    "textstyle",
];

/// What may part two equations, or only continue one.
const BREAKS: [&str; 4] = ["\n", "\\\\", "\\quad", "\\qquad"];
const ENVIRONMENTS: [&str; 10] =
    ["equation", "cases", "dcases", "align", "aligned", "gather", "gathered", "eqnarray", "array", "split"];

/// Functions that state a clause, in lower case and without underscores.
const TESTS: [&str; 7] = ["issquare", "ispower", "ispolygonal", "isprime", "integerq", "gcd", "eq"];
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
    /// The index of the token after each of `BREAKS`.
    breaks: Vec<usize>,
    /// The place of the brace that closes the current \text{…}.
    end_of_words: Option<usize>,
}

impl<'a> Scanner<'a> {
    /// Reads what starts with `character`.
    fn advance(&mut self, character: char) -> Result<(), Error> {
        let start = self.position;
        let is_bare_word = matches!(&self.tokens[..], [Token { kind: Kind::Word(_), .. }]);
        if BREAKS.iter().any(|gap| self.eat(gap)) {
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
                Kind::Equals
            }
            '.' if self.eat(" . .") => Kind::Dots,
            '.' if self.eat(".") => {
                self.eat(".");
                Kind::Dots
            }
            '.' if self.is_at_end() => return Ok(None),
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
            '|' | '%' | '≡' | '∛' => return Err(not_polynomial(start..self.position, &first.to_string())),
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

    fn set(&mut self, start: usize) -> Result<Kind, Error> {
        let (kind, length) = phrases::set(self.rest()).map_err(|reason| Error::at(start..self.position, reason))?;
        self.position += length;
        Ok(kind)
    }

    fn number(&mut self) -> Result<Kind, Error> {
        let start = self.position;
        let whole = self.take_while(|c| c.is_ascii_digit());
        let has_point =
            self.rest().strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        let decimals = if has_point && self.eat(".") { self.take_while(|c| c.is_ascii_digit()) } else { "" };
        // Nobody writes 1e for e, but 2e+1 is twice e and one.
        let exponent = self.power_of_ten(whole == "1" || has_point);
        if (whole.len() + decimals.len()).saturating_add(exponent.unsigned_abs() as usize) > limits::DIGITS {
            return Err(limits::too_many_digits(Some(start..self.position)));
        }
        if let (Ok(small), "", 0) = (whole.parse::<u64>(), decimals, exponent) {
            return Ok(Kind::Number(small.into()));
        }
        let digits: Integer = format!("{whole}{decimals}").parse().unwrap_or_default();
        Ok(Kind::Number(Rational::from(10).pow(exponent - decimals.len() as i32) * digits))
    }

    /// Reads the e6 of 1e6, and gives 0 if there is none.
    fn power_of_ten(&mut self, may_have_sign: bool) -> i32 {
        let start = self.position;
        if self.letter_e == LetterE::PowerOfTen && (self.eat("e") || self.eat("E")) {
            let is_negative = may_have_sign && !self.eat("+") && self.eat("-");
            let digits = self.take_while(|c| c.is_ascii_digit());
            if !digits.is_empty() {
                let size = digits.parse().unwrap_or(i32::MAX);
                return if is_negative { -size } else { size };
            }
        }
        self.position = start;
        0
    }

    fn word(&mut self) -> Result<Kind, Error> {
        let start = self.position;
        let follows_clause = self
            .last()
            .is_some_and(|last| last.ends_operand() || matches!(last, Kind::Comma | Kind::Is(_) | Kind::AreCoprime));
        let follows_space = self.tokens.last().is_some_and(|last| last.span.end < start);
        let follows_name = matches!(self.last(), Some(Kind::Word(_) | Kind::Name(_)));
        if follows_clause
            && follows_space
            && let Some((kind, length)) = phrases::phrase(self.rest(), follows_name)
        {
            self.position += length;
            return kind.map_err(|reason| Error::at(start..self.position, reason));
        }
        if self.eat("is_square(") || self.eat("is_prime(") {
            self.position -= 1;
            return Ok(Kind::Call(if self.text[start..].starts_with("is_square") { "issquare" } else { "isprime" }));
        }
        let letters = self.take_while(is_letter);
        let is_call = self.rest().trim_start().starts_with(['(', '[']);
        let is = |name: &str| letters.eq_ignore_ascii_case(name);
        // Eq(a, b) is SymPy's equation, and eq(e + q) a product.
        let test = TESTS.into_iter().find(|&test| {
            is_call && is(test) && (test != "eq" || letters == "Eq" && self.pair_follows(limits::LENGTH))
        });
        Ok(
            if is_call
                && (["binomial", "binom", "choose", "comb"].into_iter().any(is)
                    || (letters == "C" && self.pair_follows(200)))
            {
                Kind::Binomial
            } else if is("choose") && follows_clause {
                Kind::LatexChoose
            } else if is_call && is("sum") {
                Kind::Sum
            } else if is_call && letters == "Rational" {
                Kind::Ratio
            } else if is_call && is("sqrt") {
                Kind::Root
            } else if is_call && (is("fibonacci") || is("fib")) {
                Kind::Term(Sequence::Fibonacci)
            } else if is_call && (is("lucas") || is("lucasl")) {
                Kind::Term(Sequence::Lucas)
            } else if let Some(test) = test {
                Kind::Call(test)
            } else if (is_call || is("mod")) && FUNCTIONS.into_iter().any(is) {
                return Err(not_polynomial(start..self.position, letters));
            } else if letters == "or"
                && follows_clause
                && follows_space
                && self.rest().starts_with(' ')
                && self.rest().contains(['=', '<', '>'])
            {
                return Err(alternatives(start..self.position));
            } else if self.last() == Some(&Kind::Caret) && self.base_follows() {
                Kind::Word(letters.into())
            } else {
                Kind::Word(format!("{letters}{}", self.subscript()))
            },
        )
    }

    /// Whether the digits that come next are the base of a power, as the 3 of 2^a3^b is, and no subscript.
    fn base_follows(&self) -> bool {
        let rest = self.rest().trim_start_matches(|c: char| c.is_ascii_digit());
        rest.len() < self.rest().len() && rest.starts_with('^')
    }

    /// Whether the bracket that comes next has a comma of its own within `reach` characters,
    /// as in C(n, 3) and unlike C(n + 1).
    fn pair_follows(&self, reach: usize) -> bool {
        let mut depth = 0;
        let ends = |character: &char| {
            depth += i32::from("([{".contains(*character)) - i32::from(")]}".contains(*character));
            depth <= 0 || (depth == 1 && *character == ',')
        };
        self.rest().trim_start().chars().take(reach).find(ends) == Some(',')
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
            // The brace of \left\{ … \right. has no partner.
            "left" if self.rest().contains("\\right.") && (self.eat("\\{") || self.eat("\\lbrace")) => return Ok(None),
            "right" if self.eat(".") => return Ok(None),
            "begin" | "end" => return self.environment(start).map(|()| None),
            "text" | "textrm" | "mbox" | "operatorname" if self.eat("{") => {
                self.end_of_words = self.rest().find('}').map(|length| self.position + length);
                let name = self.rest().split('}').next().unwrap_or_default();
                let sequence = [Sequence::Fibonacci, Sequence::Lucas].into_iter().find(|known| known.name() == name);
                self.position += sequence.map_or(0, |_| name.len());
                return Ok(sequence.map(Kind::Term));
            }
            "pm" => Kind::EitherSign(false),
            "mp" => Kind::EitherSign(true),
            "dots" | "ldots" | "cdots" | "dotsb" | "dotsm" => Kind::Dots,
            "sqrt" if self.rest().starts_with('[') => {
                return Err(not_polynomial(start..self.position, "a higher root"));
            }
            "sqrt" => Kind::Root,
            "land" | "wedge" => Kind::And,
            "lor" | "vee" => return Err(alternatives(start..self.position)),
            "lt" => Kind::Compare(Comparison::Less),
            "gt" => Kind::Compare(Comparison::Greater),
            "le" | "leq" | "leqslant" => Kind::Compare(Comparison::AtMost),
            "ge" | "geq" | "geqslant" => Kind::Compare(Comparison::AtLeast),
            "ne" | "neq" => Kind::Compare(Comparison::Unequal),
            "in" => self.set(start)?,
            "gcd" => Kind::Call("gcd"),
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

    /// Passes over the {cases} of \begin{cases}, and over the columns of an array.
    fn environment(&mut self, start: usize) -> Result<(), Error> {
        let name = if self.eat("{") { self.take_while(|c| c.is_ascii_alphabetic()) } else { "" };
        self.eat("*");
        if !ENVIRONMENTS.contains(&name) || !self.eat("}") {
            return Err(Error::at(
                start..self.position,
                "this LaTeX environment is not understood; use cases or align",
            ));
        }
        if name == "array" && self.text[start..].starts_with("\\begin") && self.eat("{") {
            self.take_while(|c| "lcr| ".contains(c));
            self.eat("}");
        }
        Ok(())
    }
}

fn not_polynomial(span: Range<usize>, function: &str) -> Error {
    let known = "+ - * / ^, sqrt, binomial, sum, fibonacci and lucas";
    Error::at(span, format!("{function} is not a polynomial operation; ellog knows {known}"))
}

fn alternatives(span: Range<usize>) -> Error {
    Error::at(span, "ellog reads equations that all hold, not alternatives; solve each on its own")
}
