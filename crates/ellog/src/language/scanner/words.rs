//! Runs of letters: English, functions and names.

use super::{
    Scanner,
    latex::lists,
    unicode::{is_letter, subscript, superscript},
};
use crate::{
    Error,
    language::{
        Dialect,
        fault::Fault,
        sequence::Sequence,
        statement::{Comparison, FIGURES, Property},
        token::{Function, Gap, Kind, Quality, Test, Word},
    },
};

/// Functions that no equation may hold. They are listed for the sake of the message.
pub(super) const OPERATIONS: &str =
    "cbrt sin cos tan exp log ln floor ceil lfloor lceil lcm max min mod pmod bmod prod product";

/// The comma of C(n, 3) or Eq(a, b) is looked for in this many characters.
const COMMA_REACH: usize = 2000;

const fn having(property: Property) -> Word {
    Word::Quality(Quality::Property(property))
}

/// All the English that is understood, apart from the names of `FIGURES`. A noun may take an s.
static VOCABULARY: [(&str, Word); 22] = [
    (
        "solve|solve for|find|determine|compute|list|give|consider|let|suppose|please|what|all|the|of|to|on|value|\
         number|possible|ordered|following|diophantine|simultaneous|equation|system|curve|elliptic|defined by|given by|\
         Mordell|Thue|exponential|circle|unit circle|conic|ellipse|hyperbola|parabola|parametrise|parametrize",
        Word::Filler,
    ),
    ("solution|point|pair|triple|tuple", Word::Solutions),
    ("and", Word::And),
    (
        "where|with|for|for some|when|if|given|given that|provided|provided that|subject to|such that|s.t.|so that|\
         for which|satisfying|that satisfy|which satisfy|that satisfies|satisfy",
        Word::Link,
    ),
    ("is|is a|is an|are|are both|are all|both|be|be a|be an", Word::Verb),
    ("in|in the|in the set of|in the ring of|in the field of|over|over the", Word::In),
    ("integer|integral|integer number", having(Property::Integer)),
    ("rational|rational number", having(Property::Rational)),
    ("positive|positive number|strictly positive", having(Property::POSITIVE)),
    ("nonnegative|non-negative|non negative", having(Property::NON_NEGATIVE)),
    ("negative", having(Property::Sign(Comparison::Less))),
    ("nonpositive|non-positive", having(Property::Sign(Comparison::AtMost))),
    ("nonzero|non-zero", having(Property::NONZERO)),
    ("even|even number", having(Property::Even)),
    ("odd|odd number", having(Property::Odd)),
    ("prime|prime number", having(Property::Prime)),
    ("S-unit|S$-unit", having(Property::Unit)),
    ("natural|natural number", Word::Quality(Quality::Natural)),
    ("power of|powers of", Word::Quality(Quality::PowerOf)),
    ("coprime|co-prime|relatively prime", Word::Quality(Quality::Coprime)),
    ("pairwise coprime|pairwise relatively prime", Word::Quality(Quality::PairwiseCoprime)),
    ("distinct|pairwise distinct", Word::Quality(Quality::Distinct)),
];

const BASES: [(&str, u32); 5] = [("two", 2), ("three", 3), ("five", 5), ("seven", 7), ("ten", 10)];

/// What follows these words, in either case, if `text` starts with them and they are whole.
fn after_words<'a>(mut text: &'a str, words: &str) -> Option<&'a str> {
    let mut last = "";
    for word in words.split(' ') {
        let (head, tail) = if last.is_empty() { text } else { text.trim_start() }.split_at_checked(word.len())?;
        if !head.eq_ignore_ascii_case(word) || (!last.is_empty() && !text.starts_with(char::is_whitespace)) {
            return None;
        }
        (text, last) = (tail, word);
    }
    let text = if last.len() > 3 { text.strip_prefix('s').unwrap_or(text) } else { text };
    (!text.starts_with(char::is_alphanumeric)).then_some(text)
}

/// The figure that `text` starts with, as in "perfect square" or "triangular numbers", and what follows it.
fn figure(text: &str) -> Option<(Word, &str)> {
    let text = after_words(text, "perfect").unwrap_or(text).trim_start();
    // From the end, so that "square pyramidal" is met before "square".
    FIGURES.iter().rev().find_map(|figure| {
        let rest = after_words(text, figure.name.trim_end_matches(" number"))?;
        let rest =
            ["number", "of an integer"].iter().find_map(|tail| after_words(rest.trim_start(), tail)).unwrap_or(rest);
        Some((having(Property::Figure(figure)), rest))
    })
}

/// The longest piece of English that `text` starts with, and what follows it.
pub(super) fn english(text: &str) -> Option<(Word, &str)> {
    let spellings =
        VOCABULARY.iter().flat_map(|(spellings, word)| spellings.split('|').map(move |words| (words, word)));
    let found = spellings.filter_map(|(words, word)| Some((word.clone(), after_words(text, words)?)));
    found.chain(figure(text)).min_by_key(|(_, rest)| rest.len())
}

pub(in crate::language) fn is_link(word: &str) -> bool {
    matches!(english(word), Some((Word::And | Word::Link, "")))
}

/// Whether what follows a word makes it an unknown, as in `is + 1` or `cube^3`.
fn continues_formula(word: &str, rest: &str) -> bool {
    let after = rest.trim_start_matches(' ');
    let touches = after.len() == rest.len();
    match after.chars().next() {
        Some('+' | '-' | '−' | '±') => touches || after.chars().nth(1) == Some(' '),
        Some('(') => touches && word.len() < 3,
        Some(next) => "^*/=<>!_≤≥≠".contains(next) || superscript(next).is_some(),
        None => false,
    }
}

/// The function of this name, in lower case and without underscores.
pub(super) fn function(name: &str) -> Option<Kind> {
    Some(match name {
        "abs" => Kind::Function(Function::Absolute),
        "binomial" | "binom" | "choose" | "comb" => Kind::Function(Function::Binomial),
        "factorial" => Kind::Function(Function::Factorial),
        "rational" => Kind::Function(Function::Ratio),
        "sqrt" => Kind::Function(Function::Root),
        "sum" => Kind::Function(Function::Sum),
        "fibonacci" | "fib" => Kind::Function(Function::Term(Sequence::Fibonacci)),
        "lucas" | "lucasl" => Kind::Function(Function::Term(Sequence::Lucas)),
        "pell" => Kind::Function(Function::Term(Sequence::Pell)),
        "gcd" | "igcd" | "hcf" => Kind::Test(Test::Divisor),
        "coprimeq" => Kind::Test(Test::Coprime),
        "issquare" => Kind::Test(Test::Square),
        "ispower" => Kind::Test(Test::Power),
        "ispolygonal" => Kind::Test(Test::Polygonal),
        "isprime" | "primeq" => Kind::Test(Test::Prime),
        "integerq" => Kind::Test(Test::Integer),
        "evenq" => Kind::Test(Test::Even),
        "oddq" => Kind::Test(Test::Odd),
        _ => return None,
    })
}

impl Scanner<'_> {
    pub(super) fn word(&mut self) -> Result<(), Error> {
        let start = self.position;
        if self.english()? {
            return Ok(());
        }
        let has_prefix = self.rest().starts_with("is_square(") || self.rest().starts_with("is_prime(");
        let letters = self.take_while(|next| is_letter(next) || (has_prefix && next == '_'));
        let follows_operand = self.last().is_some_and(Kind::ends_operand) && self.gap > Gap::None;
        let kind = match self.function(letters) {
            Some(function) => function,
            None if self.dialect == Dialect::Canonical => {
                self.position = start;
                Kind::Name(self.whole_name().into())
            }
            None if letters.eq_ignore_ascii_case("sum") && self.rest().starts_with("_{") => Kind::Sigma,
            None if follows_operand && letters == "choose" => Kind::Choose,
            None if follows_operand && letters == "or" => return Err(Fault::Alternatives.at(&self.since(start))),
            None if follows_operand && letters == "divides" => return Err(Fault::Divisibility.at(&self.since(start))),
            None if letters == "mod" || (self.bracket_follows() && lists(OPERATIONS, &letters.to_lowercase())) => {
                return Err(Fault::Operation(letters).at(&self.since(start)));
            }
            None => Kind::Letters(format!("{letters}{}", self.subscript())),
        };
        self.push(kind, start);
        Ok(())
    }

    /// Reads a piece of English, and says whether one came next.
    fn english(&mut self) -> Result<bool, Error> {
        let (start, rest) = (self.position, self.rest());
        let is_in_formula = match self.last() {
            Some(last) if last.ends_operand() => self.gap == Gap::None && self.dialect == Dialect::Typed,
            Some(Kind::Word(_)) => false,
            Some(last) if last.is_operator() => true,
            _ => self.dialect == Dialect::Canonical,
        };
        let is_one_letter =
            rest.as_bytes().get(1).is_none_or(|next| !next.is_ascii_alphabetic() && !b".-$".contains(next));
        if is_in_formula || is_one_letter {
            return Ok(false);
        }
        if self.last() == Some(&Kind::Word(Word::Quality(Quality::PowerOf)))
            && let Some((base, after)) = BASES.iter().find_map(|(word, base)| Some((*base, after_words(rest, word)?)))
        {
            self.position = self.text.len() - after.len();
            self.push(Kind::Number(base.into()), start);
            return Ok(true);
        }
        // So ends Sage's description of a curve.
        if rest.starts_with("over Rational Field") && self.text.contains("Elliptic Curve defined by") {
            return Ok(self.eat("over Rational Field"));
        }
        let Some((word, after)) = english(rest) else { return Ok(false) };
        let spelling = &rest[..rest.len() - after.len()];
        let is_call = after.starts_with(['(', '[']) && function(&spelling.to_lowercase()).is_some();
        if is_call || continues_formula(spelling, after) {
            return Ok(false);
        }
        self.position += spelling.len();
        self.push(Kind::Word(word.clone()), start);
        if word == Word::In {
            while self.rest().chars().next().is_some_and(|next| self.space(next)) {}
            self.set()?;
        }
        Ok(true)
    }

    /// Reads the article of "= a square", which makes the = a verb. A word that is an unknown elsewhere is no figure.
    pub(super) fn verb_for_equals(&mut self) -> Option<Kind> {
        let rest = self.rest().trim_start_matches(' ');
        if self.dialect != Dialect::Typed || rest.starts_with(|first: char| first.is_ascii_digit()) {
            return None;
        }
        let after_article = after_words(rest, "a").or_else(|| after_words(rest, "an")).map(str::trim_start);
        let words = after_article.unwrap_or(rest);
        let is_figure = match english(words) {
            Some((Word::Quality(Quality::PowerOf), _)) => true,
            Some((Word::Quality(Quality::Property(Property::Figure(_))), after)) => {
                let noun = &words[..words.len() - after.len()];
                let is_name =
                    after_article.is_none() && self.tokens.iter().any(|token| token.kind == Kind::Letters(noun.into()));
                !is_name && !continues_formula(noun, after) && !after.starts_with(['(', '['])
            }
            _ => ["□", "\\square", "\\Box"].iter().any(|mark| rest.starts_with(mark)),
        };
        if is_figure {
            self.position = self.text.len() - words.len();
        }
        is_figure.then_some(Kind::Word(Word::Verb))
    }

    /// The token of □.
    pub(super) fn square() -> Kind {
        Kind::Word(having(Property::Figure(&FIGURES[0])))
    }

    /// The function of this name, if its bracket comes next.
    pub(super) fn function(&self, name: &str) -> Option<Kind> {
        match name {
            _ if !self.bracket_follows() => None,
            // C(n + 1) and Eq(e + q) are products.
            "C" if self.comma_follows() => Some(Kind::Function(Function::Binomial)),
            "Eq" if self.comma_follows() => Some(Kind::Test(Test::Compare(Comparison::Equal))),
            "Ne" if self.comma_follows() => Some(Kind::Test(Test::Compare(Comparison::Unequal))),
            _ if name.len() < 3 => None,
            _ => function(&name.to_lowercase().replacen("is_", "is", 1)),
        }
    }

    fn bracket_follows(&self) -> bool {
        let rest = self.rest().trim_start_matches(['}', ' ']);
        rest.starts_with(['(', '[']) || rest.starts_with("\\left(")
    }

    /// Whether the bracket that comes next has a comma of its own.
    fn comma_follows(&self) -> bool {
        let mut depth = 0;
        let ends = |character: &char| {
            depth += i32::from("([{".contains(*character)) - i32::from(")]}".contains(*character));
            depth <= 0 || (depth == 1 && *character == ',')
        };
        self.rest().trim_start().chars().take(COMMA_REACH).find(ends) == Some(',')
    }

    /// A name of the canonical form, which may have any subscript.
    fn whole_name(&mut self) -> &str {
        let start = self.position;
        let name = self.take_while(|next| is_letter(next) || next.is_ascii_digit() || next == '_');
        if name.ends_with('_') && self.eat("{") {
            self.take_while(|next| next.is_ascii_alphanumeric());
            self.eat("}");
        }
        &self.text[start..self.position]
    }

    /// The rest of a name such as x1, x_1, x_{12}, x₁ or n_max. In an exponent, as in 2^a3^b, digits are no part of it.
    pub(super) fn subscript(&mut self) -> String {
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
            "" if self.last() == Some(&Kind::Caret) => String::new(),
            "" => self.take_while(|c| c.is_ascii_digit()).to_owned(),
            lowered => std::iter::once('_').chain(lowered.chars().filter_map(subscript)).collect(),
        }
    }
}
