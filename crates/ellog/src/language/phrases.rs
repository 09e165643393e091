//! The English words that may stand in a problem: "and", "is a square", "find all integer solutions of".

use super::{
    sets::{self, NATURALS, NO_INTEGERS},
    statement::{Comparison, FIGURES, Property},
    token::Kind,
    unicode::superscript,
};

pub(super) const CONJUNCTIONS: [&str; 7] = ["and", "where", "with", "for", "when", "such that", "subject to"];
/// What leads from the opening words of a problem to its equation.
const LEADS: [&str; 9] = ["such that", "for which", "satisfying", "that satisfy", "with", "of", "to", "for", "on"];

/// What has been read of a text, a word at a time.
#[derive(Clone, Copy)]
struct Words<'a> {
    rest: &'a str,
}

impl Words<'_> {
    /// Reads these words, in either case, if they come next and are whole.
    fn eat(&mut self, phrase: &str) -> bool {
        let mut rest = self.rest;
        for word in phrase.split(' ') {
            match rest.trim_start().split_at_checked(word.len()) {
                Some((head, tail)) if head.eq_ignore_ascii_case(word) && !tail.starts_with(char::is_alphanumeric) => {
                    rest = tail;
                }
                _ => return false,
            }
        }
        self.rest = rest;
        true
    }

    fn eat_any(&mut self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.eat(phrase))
    }

    /// Reads a noun in the singular or the plural.
    fn eat_noun(&mut self, noun: &str) -> bool {
        self.eat(noun) || self.eat(&format!("{noun}s"))
    }

    fn is_at_end_of_clause(mut self) -> bool {
        self.rest.trim_start_matches(' ').chars().next().is_none_or(|next| ",;.?&$)}\n\r".contains(next))
            || self.rest.trim_start().starts_with("\\\\")
            || self.eat_any(&CONJUNCTIONS)
    }

    /// Whether ℕ comes next, and not a word that begins with an N.
    fn is_at_naturals(mut self) -> bool {
        self.eat("N") || !self.eat_mark("N")
    }

    /// Reads this text if it comes next, whatever follows it.
    fn eat_mark(&mut self, mark: &str) -> bool {
        self.rest.trim_start().strip_prefix(mark).inspect(|rest| self.rest = rest).is_some()
    }

    /// Reads a letter that stands alone.
    fn letter(&mut self) -> Option<char> {
        let mut characters = self.rest.trim_start_matches([' ', '$']).chars();
        let letter = characters.next().filter(char::is_ascii_alphabetic)?;
        if characters.as_str().starts_with(|next: char| next.is_alphanumeric() || next == '_') {
            return None;
        }
        self.rest = characters.as_str().trim_start_matches('$');
        Some(letter)
    }

    /// Reads a list of distinct letters: "x", "x, y and z" or "(x, y)". It is empty if none comes next.
    fn letters(&mut self) -> Vec<char> {
        let (mut letters, mut ahead) = (Vec::new(), *self);
        let mut end = ahead;
        ahead.eat_mark("$");
        let has_parentheses = ahead.eat_mark("(");
        while let Some(letter) = ahead.letter().filter(|letter| !letters.contains(letter)) {
            letters.push(letter);
            end = ahead;
            let has_comma = ahead.eat_mark(",");
            if !ahead.eat("and") && !has_comma {
                break;
            }
        }
        if has_parentheses && !end.eat_mark(")") {
            return Vec::new();
        }
        self.rest = end.rest.trim_start_matches('$');
        letters
    }

    /// Reads adjectives, and perhaps a noun: "odd positive integers".
    fn description(&mut self) -> Vec<Property> {
        let mut properties: Vec<Property> = std::iter::from_fn(|| self.adjective()).collect();
        properties.extend(self.simple_noun());
        properties
    }

    /// Reads "positive integers x and y" as the end of a clause.
    fn declaration(&mut self) -> Option<Kind> {
        let mut ahead = *self;
        ahead.eat("some");
        let (properties, letters) = (ahead.description(), ahead.letters());
        if properties.is_empty() || letters.is_empty() || !ahead.is_at_end_of_clause() {
            return None;
        }
        *self = ahead;
        Some(Kind::Declaration(letters, properties))
    }

    fn adjective(&mut self) -> Option<Property> {
        let adjectives = [
            ("positive", Property::POSITIVE),
            ("nonnegative", Property::NON_NEGATIVE),
            ("non-negative", Property::NON_NEGATIVE),
            ("negative", Property::Sign(Comparison::Less)),
            ("nonzero", Property::Sign(Comparison::Unequal)),
            ("non-zero", Property::Sign(Comparison::Unequal)),
            ("even", Property::Even),
            ("odd", Property::Odd),
        ];
        adjectives.into_iter().find(|(word, _)| self.eat(word)).map(|(_, property)| property)
    }

    /// A kind of number that may be named without a verb, as in "p prime".
    fn simple_noun(&mut self) -> Option<Property> {
        if self.eat_noun("integer") || self.eat("integral") {
            Some(Property::Integer)
        } else {
            (self.eat_noun("prime number") || self.eat_noun("prime")).then_some(Property::Prime)
        }
    }

    fn figure(&mut self) -> Option<Property> {
        self.eat("perfect");
        if self.eat("power of") {
            if let Some((_, base)) =
                [("two", 2), ("three", 3), ("five", 5), ("ten", 10)].iter().find(|(word, _)| self.eat(word))
            {
                return Some(Property::PowerOf((*base).into()));
            }
            let digits = self.rest.trim_start();
            let (base, rest) = digits.split_at(digits.find(|c: char| !c.is_ascii_digit()).unwrap_or(digits.len()));
            self.rest = rest;
            return base.parse().ok().map(Property::PowerOf);
        }
        // From the end, so that "square pyramidal" is met before "square".
        let figure = FIGURES.iter().rev().find(|figure| self.eat_noun(figure.name.trim_end_matches(" number")))?;
        self.eat_noun("number");
        if !figure.is_counted {
            self.eat("of an integer");
        }
        Some(Property::Figure(figure))
    }
}

/// The phrase that `text` starts with and its length, or why it cannot be taken.
///
/// `follows_name` says whether a name comes just before it, so that a verb may be left out: "x odd".
pub(super) fn phrase(text: &str, follows_name: bool) -> Option<(Result<Kind, &'static str>, usize)> {
    let mut words = Words { rest: text };
    let kind = if words.eat_any(&CONJUNCTIONS) {
        // A name such as `with` is followed by an operator.
        let starts_clause = words.rest.starts_with([' ', '\n', '\r', '\t', '}', '\\', '(']);
        starts_clause.then(|| Ok(words.declaration().unwrap_or(Kind::And)))?
    } else if words.eat_any(&["in", "over"]) {
        domain(&mut words)?
    } else {
        predicate(&mut words, follows_name)?
    };
    Some((kind, text.len() - words.rest.len()))
}

/// What follows "in" or "over".
fn domain(words: &mut Words) -> Option<Result<Kind, &'static str>> {
    words.eat_any(&["both", "all"]);
    words.eat_any(&["a", "an", "the"]);
    if words.eat_noun("natural") {
        return Some(Err(NATURALS));
    } else if let Some(declaration) = words.declaration() {
        return Some(Ok(declaration));
    }
    let mut properties = words.description();
    if properties.is_empty() {
        let (of_set, length) = match sets::set(words.rest) {
            // Then "in" is not followed by a set at all.
            Err(NO_INTEGERS) => return None,
            Err(NATURALS) if !words.is_at_naturals() => return None,
            Err(reason) => return Some(Err(reason)),
            Ok(set) => set,
        };
        (properties, words.rest) = (of_set, &words.rest[length..]);
    }
    words.is_at_end_of_clause().then_some(Ok(Kind::Domain(properties)))
}

fn predicate(words: &mut Words, follows_name: bool) -> Option<Result<Kind, &'static str>> {
    let has_verb = words.eat_any(&["is", "are"]);
    if has_verb {
        words.eat_any(&["both", "all"]);
        words.eat_any(&["a", "an", "the"]);
    } else if !follows_name {
        return None;
    }
    if words.eat_any(&["coprime", "relatively prime"]) {
        words.eat("integers");
        return words.is_at_end_of_clause().then_some(Ok(Kind::AreCoprime));
    } else if words.eat_any(&["distinct", "pairwise distinct"]) {
        return words.is_at_end_of_clause().then_some(Ok(Kind::AreDistinct));
    } else if words.eat_noun("natural") {
        return Some(Err(NATURALS));
    }
    let mut properties: Vec<Property> = std::iter::from_fn(|| words.adjective()).collect();
    properties.extend(words.simple_noun().or_else(|| if has_verb { words.figure() } else { None }));
    let is_whole = !properties.is_empty() && (has_verb || words.is_at_end_of_clause());
    is_whole.then_some(Ok(Kind::Is(properties)))
}

/// The predicate that the right side of an equation stands for, as in "= a square" or "= □", and its length.
pub(super) fn right_side(text: &str) -> Option<(Kind, usize)> {
    let mut words = Words { rest: text };
    let property = if ["□", "\\square", "\\Box"].iter().any(|mark| words.eat_mark(mark)) {
        Property::figure("square")?
    } else {
        words.eat_any(&["a", "an"]);
        words.figure()?
    };
    words.is_at_end_of_clause().then(|| (Kind::Is(vec![property]), text.len() - words.rest.len()))
}

/// The text of an equation. An unknown such as `cube` that is the whole right side gets parentheses, or it would read
/// back as a predicate.
pub(super) fn equation_text(left: &str, right: &str) -> String {
    // A word that also stands on the left is read as an unknown anyway.
    let is_doubtful = right_side(right).is_some() && !left.contains(right);
    if is_doubtful { format!("{left} = ({right})") } else { format!("{left} = {right}") }
}

/// The length of the words in front of a problem, and the domain that they state, if any.
///
/// They are "Solve", "Find all integer solutions of" or "Find all positive integers x, y such that".
pub(super) fn opening(text: &str) -> Option<(Option<Kind>, usize)> {
    let mut words = Words { rest: text };
    let is_command = words.eat("solve");
    let domain = if !is_command {
        request(&mut words)?
    } else if words.eat_any(&["in", "over"]) {
        words.eat("the");
        let properties = Some(words.description()).filter(|properties| !properties.is_empty())?;
        Some(Kind::Domain(properties))
    } else {
        None
    };
    words.eat("the");
    words.eat("diophantine");
    words.eat_any(&["system of equations", "system", "equation", "elliptic curve", "curve"]);
    words.eat_mark(":");
    // An unknown may be called `solve`, but then an operator follows it, or it occurs again.
    let after = words.rest.trim_start();
    let is_operand = after.starts_with(|next| "^*/=".contains(next) || superscript(next).is_some())
        || ["+ ", "- ", "± ", "∓ "].iter().any(|operator| after.starts_with(operator));
    let is_unknown = is_command && (is_operand || words.rest.contains(text.split_whitespace().next()?));
    let starts_formula = words.rest.starts_with(char::is_whitespace) && !is_unknown;
    starts_formula.then_some((domain, text.len() - words.rest.len()))
}

/// "Find all … such that", as the domain that it states, if any.
fn request(words: &mut Words) -> Option<Option<Kind>> {
    let has_verb = words.eat_any(&["find", "determine"]);
    words.eat("all");
    words.eat("the");
    let is_tuple = words.eat_any(&["pairs", "triples"]);
    let mut letters = if is_tuple { words.letters() } else { Vec::new() };
    if is_tuple {
        words.eat("of");
    }
    let properties = words.description();
    let names_solutions = words.eat_noun("solution") || words.eat_noun("point");
    // The OEIS's "Numbers k such that" states no domain.
    let names_numbers = !names_solutions && words.eat("numbers");
    if letters.is_empty() {
        letters = words.letters();
    }
    if !words.eat_any(&LEADS) {
        None
    } else if properties.is_empty() {
        (has_verb && names_solutions || names_numbers).then_some(None)
    } else if letters.is_empty() {
        (names_solutions || is_tuple).then_some(Some(Kind::Domain(properties)))
    } else {
        Some(Some(Kind::Declaration(letters, properties)))
    }
}
