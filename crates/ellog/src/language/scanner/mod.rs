//! From text to tokens. Each character ends up in a token, in the gap before one, in a label, or is `DECORATION`.

mod code;
mod labels;
mod latex;
mod number;
mod sets;
mod symbols;
mod unicode;
mod words;

pub(super) use self::{labels::Label, unicode::superscript, words::is_link};
use self::{number::LetterE, unicode::is_letter};
use super::{
    Dialect, Span,
    fault::Fault,
    token::{Gap, Holds, Kind, Token},
};
use crate::Error;

/// What is only space, and how wide. Of two entries that start alike, the longer comes first.
const SPACES: [(&str, Gap); 19] = [
    ("\n", Gap::Line),
    ("\r", Gap::Line),
    ("$", Gap::Quad),
    ("`", Gap::Quad),
    ("\\(", Gap::Quad),
    ("\\)", Gap::Quad),
    ("\\[", Gap::Quad),
    ("\\]", Gap::Quad),
    ("\t", Gap::Run),
    ("  ", Gap::Run),
    ("\\;", Gap::Run),
    ("~~", Gap::Run),
    ("\\ \\ ", Gap::Run),
    ("\u{2003}", Gap::Run),
    (" ", Gap::Space),
    ("\\ ", Gap::Space),
    ("\\,", Gap::Space),
    ("\\:", Gap::Space),
    ("\\!", Gap::None),
];

/// Characters that cannot be seen. `latex::DECORATION` has the commands that only change how a formula looks.
const DECORATION: [char; 4] = ['\u{200b}', '\u{feff}', '\u{2061}', '\u{2062}'];

pub(super) struct Scanned {
    /// The last is `End`.
    pub tokens: Vec<Token>,
    pub labels: Vec<Label>,
}

pub(super) fn scan(text: &str, dialect: Dialect) -> Result<Scanned, Error> {
    let mut scanner = Scanner::new(text, dialect);
    scanner.run()?;
    Ok(Scanned { tokens: scanner.tokens, labels: scanner.labels })
}

/// The labels of a text, as far as it can be read.
pub(super) fn labels(text: &str) -> Vec<Label> {
    let mut scanner = Scanner::new(text, Dialect::Typed);
    drop(scanner.run());
    scanner.labels
}

struct Scanner<'a> {
    text: &'a str,
    dialect: Dialect,
    position: usize,
    /// The widest space since the last token.
    gap: Gap,
    letter_e: LetterE,
    may_have_modulus: bool,
    /// The brackets that are open, the innermost last.
    brackets: Vec<Bracket>,
    tokens: Vec<Token>,
    labels: Vec<Label>,
}

#[derive(Clone, Copy)]
enum Bracket {
    Token,
    /// The brace of `\text{…}` or `\mathrm{…}`, which is only this much space.
    Font(Gap),
}

impl<'a> Scanner<'a> {
    fn new(text: &'a str, dialect: Dialect) -> Self {
        let (brackets, tokens, labels) = (Vec::new(), Vec::with_capacity(16), Vec::new());
        Self {
            text,
            dialect,
            position: 0,
            gap: Gap::None,
            letter_e: LetterE::new(text),
            may_have_modulus: dialect != Dialect::Code && text.contains("mod"),
            brackets,
            tokens,
            labels,
        }
    }

    fn run(&mut self) -> Result<(), Error> {
        while let Some(character) = self.rest().chars().next() {
            let is_read = match self.dialect {
                Dialect::Code => self.code(character)?,
                Dialect::Typed => self.space(character) || self.label(character) || self.curve_label(character)?,
                Dialect::Canonical => self.eat(" "),
            };
            if !is_read {
                self.token(character)?;
            }
        }
        self.push(Kind::End, self.position);
        Ok(())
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

    fn since(&self, start: usize) -> Span {
        start..self.position
    }

    fn last(&self) -> Option<&Kind> {
        self.tokens.last().map(|token| &token.kind)
    }

    fn widen(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    fn push(&mut self, kind: Kind, start: usize) {
        match kind {
            Kind::Open(..) => self.brackets.push(Bracket::Token),
            Kind::Close(_) => drop(self.brackets.pop()),
            _ => {}
        }
        let gap = std::mem::replace(&mut self.gap, Gap::None);
        self.tokens.push(Token { kind, span: self.since(start), gap });
    }

    /// Reads space or decoration, and says whether there was any.
    fn space(&mut self, character: char) -> bool {
        if character.is_ascii_alphanumeric() {
            return false;
        }
        let gap = if let Some(gap) = self.latex_space(character) {
            gap
        } else if let Some((_, gap)) = SPACES.iter().find(|(space, _)| self.eat(space)) {
            *gap
        } else if character.is_whitespace() || DECORATION.contains(&character) {
            self.position += character.len_utf8();
            if character.is_whitespace() { Gap::Space } else { Gap::None }
        } else {
            return false;
        };
        self.widen(gap);
        true
    }

    fn token(&mut self, first: char) -> Result<(), Error> {
        let start = self.position;
        let digit_follows = self.rest()[first.len_utf8()..].starts_with(|next: char| next.is_ascii_digit());
        let kind = if self.is_at_latex_argument() && (first.is_ascii_digit() || is_letter(first)) {
            self.position += first.len_utf8();
            first.to_digit(10).map_or(Kind::Name(first.into()), |digit| Kind::Number(digit.into()))
        } else if first.is_ascii_digit() || (first == '.' && digit_follows) {
            self.number()?
        } else if self.may_have_modulus
            && "(\\m".contains(first)
            && let Some(modulus) = self.modulus()
        {
            modulus
        } else if is_letter(first) {
            return self.word();
        } else if superscript(first).is_some() {
            self.raised();
            return Ok(());
        } else if self.eat("∈") || self.eat("\\[Element]") {
            return self.membership(start);
        } else if self.eat("\\") {
            return self.command(start);
        } else {
            self.position += first.len_utf8();
            self.symbol(first, start)?.ok_or_else(|| Fault::Character(first).at(&self.since(start)))?
        };
        self.push(kind, start);
        Ok(())
    }

    /// An exponent in raised characters, as the tokens of one in parentheses.
    fn raised(&mut self) {
        self.push(Kind::Raised, self.position);
        self.push(Kind::Open(')', Holds::Formula), self.position);
        while let Some(raised) = self.rest().chars().next()
            && let Some(plain) = superscript(raised)
        {
            let start = self.position;
            let digits = self.take_while(|next| superscript(next).is_some_and(|plain| plain.is_ascii_digit()));
            let kind = match digits.chars().filter_map(superscript).collect::<String>().parse() {
                Ok(number) => Kind::Number(number),
                Err(_) => {
                    self.position += raised.len_utf8();
                    match plain {
                        '+' => Kind::Plus,
                        '-' => Kind::Minus,
                        letter => Kind::Name(letter.into()),
                    }
                }
            };
            self.push(kind, start);
        }
        self.push(Kind::Close(')'), self.position);
    }
}
