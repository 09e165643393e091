//! The English words and the sets that may stand in a problem: "and", "is a square", "∈ ℤ".

use super::{
    statement::{Comparison, FIGURES, Property},
    token::Kind,
};

/// No phrase is longer than this many bytes.
const LONGEST: usize = 100;
const CONJUNCTIONS: [&str; 6] = ["and", "where", "with", "for", "such that", "subject to"];
const POSITIVE: Property = Property::Sign(Comparison::Greater);
const NON_NEGATIVE: Property = Property::Sign(Comparison::AtLeast);

pub(super) const NATURALS: &str = "the natural numbers have two readings, 0, 1, 2, … and 1, 2, 3, …; \
                                   write x >= 0 for the first or x > 0 for the second";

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
        self.rest.trim_start_matches(' ').chars().next().is_none_or(|next| ",;.&$)}\n\r".contains(next))
            || self.eat_any(&CONJUNCTIONS)
    }

    fn adjective(&mut self) -> Option<Property> {
        let adjectives = [
            ("positive", POSITIVE),
            ("nonnegative", NON_NEGATIVE),
            ("non-negative", NON_NEGATIVE),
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
        if self.eat_noun("integer") {
            Some(Property::Integer)
        } else {
            (self.eat_noun("prime number") || self.eat_noun("prime")).then_some(Property::Prime)
        }
    }

    fn figure(&mut self) -> Option<Property> {
        self.eat("perfect");
        if self.eat("power of") {
            let digits = self.rest.trim_start();
            let (base, rest) = digits.split_at(digits.find(|c: char| !c.is_ascii_digit()).unwrap_or(digits.len()));
            self.rest = rest;
            return base.parse().ok().map(Property::PowerOf);
        }
        // From the end, so that "square pyramidal" is met before "square".
        let figure = FIGURES.iter().rev().find(|figure| self.eat_noun(figure.name.trim_end_matches(" number")))?;
        self.eat_noun("number");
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
        starts_clause.then_some(Ok(Kind::And))?
    } else {
        predicate(&mut words, follows_name)?
    };
    Some((kind, text.len() - words.rest.len()))
}

fn predicate(words: &mut Words, follows_name: bool) -> Option<Result<Kind, &'static str>> {
    let has_verb = words.eat_any(&["is", "are"]);
    let is_domain = !has_verb && words.eat_any(&["in", "over"]);
    if has_verb || is_domain {
        words.eat_any(&["both", "all"]);
        words.eat_any(&["a", "an", "the"]);
    } else if !follows_name {
        return None;
    }
    if words.eat_any(&["coprime", "relatively prime"]) {
        return words.is_at_end_of_clause().then_some(Ok(Kind::AreCoprime));
    } else if words.eat_noun("natural") {
        return Some(Err(NATURALS));
    }
    let mut properties: Vec<Property> = std::iter::from_fn(|| words.adjective()).collect();
    properties.extend(words.simple_noun().or_else(|| if has_verb { words.figure() } else { None }));
    if properties.is_empty() || !(has_verb || words.is_at_end_of_clause()) {
        return None;
    }
    Some(Ok(if is_domain { Kind::Domain(properties) } else { Kind::Is(properties) }))
}

/// The set that `text` starts with, after ∈, and its length.
pub(super) fn set(text: &str) -> Result<(Kind, usize), &'static str> {
    // Spacing and grouping are dropped, and each kept character remembers where it ends.
    let (mut bare, mut ends) = (String::new(), Vec::new());
    for (place, character) in text.char_indices().take_while(|(place, _)| *place < LONGEST) {
        if !" {}".contains(character) {
            bare.push(character);
            ends.resize(bare.len(), place + character.len_utf8());
        } else if let ('}', Some(end)) = (character, ends.last_mut()) {
            // Only a brace that was opened here belongs to the set.
            if text[..=place].matches('{').count() >= text[..=place].matches('}').count() {
                *end = place + 1;
            }
        }
    }
    let start = |options: &[&'static str], text: &str| options.iter().copied().find(|option| text.starts_with(option));
    let font = start(&["\\mathbb", "\\mathbf", "\\Bbb", "\\"], &bare).unwrap_or("");
    let letter = start(&["Integers", "ZZ", "Z", "ℤ", "N", "ℕ"], &bare[font.len()..])
        .ok_or("the unknowns range over the integers, written ℤ; for fractions use --primes")?;
    let rest = &bare[font.len() + letter.len()..];
    let (mark, sign) = if let Some(mark) = start(&["^+", "_+", "⁺", "_>0", "^>0", "_\\geq1", "_\\ge1", "_≥1"], rest)
    {
        (mark, Some(POSITIVE))
    } else if let Some(mark) = start(&["_\\geq0", "_\\ge0", "_≥0", "_>=0", "_0", "₀"], rest) {
        (mark, Some(NON_NEGATIVE))
    } else if ["N", "ℕ"].contains(&letter) {
        return Err(NATURALS);
    } else {
        ("", None)
    };
    let properties = sign.into_iter().chain([Property::Integer]).collect();
    Ok((Kind::Is(properties), ends[font.len() + letter.len() + mark.len() - 1]))
}
