//! Deciding whether a run of letters is one name or a product.
//!
//! `xy` is x times y. Words such as `rows` are names only where letters would give too many unknowns.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    scanner::{LetterE, scan},
    token::{Kind, Token},
};
use crate::Error;

/// No function has a longer name.
const MOST_LETTERS: usize = 40;

/// The Greek letters that LaTeX names, with their characters.
pub(super) const GREEK: [(&str, char); 33] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("iota", 'ι'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("pi", 'π'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("upsilon", 'υ'),
    ("phi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("Gamma", 'Γ'),
    ("Delta", 'Δ'),
    ("Theta", 'Θ'),
    ("Lambda", 'Λ'),
    ("Xi", 'Ξ'),
    ("Pi", 'Π'),
    ("Sigma", 'Σ'),
    ("Phi", 'Φ'),
    ("Psi", 'Ψ'),
    ("Omega", 'Ω'),
];

pub(super) fn greek_letter(word: &str) -> Option<char> {
    GREEK.iter().find(|(name, _)| *name == word).map(|(_, letter)| *letter)
}

pub(super) fn is_greek(word: &str) -> bool {
    greek_letter(word).is_some()
}

/// The letters of a word, and its subscript.
pub(super) fn split_subscript(word: &str) -> (&str, &str) {
    word.split_at(word.find(|character: char| !character.is_alphabetic()).unwrap_or(word.len()))
}

/// The tokens of `text` with every word resolved into names. `parameters` are names that are no unknowns.
pub(super) fn tokens(text: &str, parameters: &[&str]) -> Result<Vec<Token>, Error> {
    if !text.as_bytes().windows(2).any(|pair| pair[0].is_ascii_digit() && b"eE".contains(&pair[1])) {
        return Ok(resolve_words(&scan(text, LetterE::Name)?, parameters));
    }
    // 2e3 is 2000, unless e3 is one of the two unknowns of an equation, or also stands alone.
    let as_names = resolve_words(&scan(text, LetterE::Name)?, parameters);
    let is_one_equation =
        !as_names.iter().any(|token| token.kind == Kind::And || token.kind.is_relation() && token.kind != Kind::Equals);
    if is_one_equation && unknown_count(&as_names, parameters) == 2 {
        return Ok(as_names);
    }
    let as_numbers = resolve_words(&scan(text, LetterE::PowerOfTen)?, parameters);
    let is_named_e = |token: &Token| matches!(&token.kind, Kind::Name(name) if name.starts_with(['e', 'E']) && name[1..].parse::<u32>().is_ok());
    Ok(if as_numbers.iter().any(is_named_e) { as_names } else { as_numbers })
}

fn resolve_words(scanned: &[Token], parameters: &[&str]) -> Vec<Token> {
    let by_letters = resolve(scanned, |word| parameters.contains(&word));
    if unknown_count(&by_letters, parameters) <= 2 {
        return by_letters;
    }
    let by_words = resolve(scanned, |word| parameters.contains(&word) || reads_as_name(word));
    if unknown_count(&by_words, parameters) <= 2 {
        return by_words;
    }
    // With more unknowns, a word is a product if each of its letters is an unknown elsewhere: abcd beside a + b + c + d.
    let letters: BTreeSet<&str> = names(&by_words).collect();
    let is_product = |word: &str| word.chars().all(|letter| letters.contains(&*letter.encode_utf8(&mut [0; 4])));
    resolve(scanned, |word| parameters.contains(&word) || (reads_as_name(word) && !is_product(word)))
}

fn names(tokens: &[Token]) -> impl Iterator<Item = &str> {
    tokens.iter().filter_map(|token| if let Kind::Name(name) = &token.kind { Some(&**name) } else { None })
}

/// A name for the index of a sum that none of the tokens has.
pub(super) fn unused_index(tokens: &[Token]) -> String {
    let used: BTreeSet<&str> = names(tokens).collect();
    let mut candidates = "ijkl".chars().map(String::from).chain((1..).map(|number| format!("i_{number}")));
    candidates.find(|name| !used.contains(name.as_str())).unwrap_or_default()
}

/// Refuses a name that is more likely a function or a sequence than an unknown.
pub(super) fn check_no_function(tokens: &[Token]) -> Result<(), Error> {
    check_no_spelled_function(tokens)?;
    let kind = |index: usize| tokens.get(index).map(|token| &token.kind);
    // For each name its first token, and whether it is always applied to something: foo(x + 1), or f(x).
    let mut uses: BTreeMap<&str, (&Token, bool)> = BTreeMap::new();
    for (index, token) in tokens.iter().enumerate() {
        let Kind::Name(name) = &token.kind else { continue };
        let opens =
            matches!(kind(index + 1), Some(Kind::Open(')' | ']'))) && tokens[index + 1].span.start == token.span.end;
        let has_lone_argument =
            matches!((kind(index + 2), kind(index + 3)), (Some(Kind::Name(_)), Some(Kind::Close(_))));
        let is_word = split_subscript(name).0.chars().count() > 1;
        uses.entry(name).or_insert((token, true)).1 &= opens && (is_word || has_lone_argument);
    }
    for (name, (token, is_applied)) in uses {
        let (letters, subscript) = split_subscript(name);
        let has_letter_index = subscript.len() <= 4 && subscript.contains(char::is_alphabetic);
        let is_term = has_letter_index && letters.starts_with(char::is_uppercase);
        let meaning = match letters {
            "F" => "a Fibonacci number, which is written fibonacci(n)",
            "L" => "a Lucas number, which is written lucas(n)",
            _ => "a function or a sequence that ellog does not know, whose formula you must write out",
        };
        if is_applied || is_term {
            let remedy = if is_term { "give it a plain name" } else { "write * after it" };
            let reason = format!("{name:.40} has two readings: {meaning}; or an unknown, and then {remedy}");
            return Err(Error::at(token.span.clone(), reason));
        }
    }
    Ok(())
}

/// Refuses letters such as foo in foo(x), which were taken for a product although two of them stand nowhere else.
fn check_no_spelled_function(tokens: &[Token]) -> Result<(), Error> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    names(tokens).for_each(|name| *counts.entry(name).or_default() += 1);
    let touches =
        |first: &Token, next: &Token| matches!(first.kind, Kind::Name(_)) && first.span.end == next.span.start;
    for run in tokens.chunk_by(touches) {
        let [letters @ .., Token { kind: Kind::Open(')' | ']'), span }] = run else { continue };
        let word: Vec<&str> = names(letters).collect();
        if !(3..=MOST_LETTERS).contains(&word.len()) {
            continue;
        }
        let stands_only_here = |letter: &&&str| counts[**letter] == word.iter().filter(|other| other == letter).count();
        if word.iter().filter(stands_only_here).count() > 1 {
            let reason = format!(
                "{} has two readings: a function that ellog does not know, whose formula you must write out; \
                 or a product, and then write * after it",
                word.concat()
            );
            return Err(Error::at(letters[0].span.start..span.start, reason));
        }
    }
    Ok(())
}

/// Whether a word is more likely a name than a product such as `ab`, `kxy` or `xyz`.
fn reads_as_name(word: &str) -> bool {
    let (letters, subscript) = split_subscript(word);
    let count = letters.chars().count();
    is_greek(letters) || count > 3 || (count == 3 && !letters.chars().is_sorted()) || subscript.len() > 3
}

fn resolve(tokens: &[Token], is_whole: impl Fn(&str) -> bool) -> Vec<Token> {
    let mut resolved = Vec::with_capacity(tokens.len() + 4);
    for token in tokens {
        match &token.kind {
            Kind::Word(word) if is_whole(word) => {
                resolved.push(Token { kind: Kind::Name(word.clone()), ..token.clone() })
            }
            Kind::Word(word) => {
                let (letters, _) = split_subscript(word);
                for (offset, letter) in letters.char_indices() {
                    let (start, end) = (token.span.start + offset, offset + letter.len_utf8());
                    resolved.push(match end == letters.len() {
                        true => Token { kind: Kind::Name(word[offset..].to_owned()), span: start..token.span.end },
                        false => Token { kind: Kind::Name(letter.into()), span: start..token.span.start + end },
                    });
                }
            }
            _ => resolved.push(token.clone()),
        }
    }
    resolved
}

/// The names that are the index of a sum: `, i =`, `, i ,`, `, (i ,` or `_{i =`.
pub(super) fn indices(tokens: &[Token]) -> impl Iterator<Item = &str> {
    let has_sum = tokens.iter().any(|token| matches!(token.kind, Kind::Sum | Kind::LatexSum));
    tokens.windows(4).filter(move |_| has_sum).filter_map(|window| {
        match [&window[0].kind, &window[1].kind, &window[2].kind, &window[3].kind] {
            [_, Kind::Comma, Kind::Name(name), Kind::Equals | Kind::Comma]
            | [Kind::Comma, Kind::Open(_), Kind::Name(name), Kind::Comma]
            | [Kind::Underscore, Kind::Open(_), Kind::Name(name), Kind::Equals] => Some(name.as_str()),
            _ => None,
        }
    })
}

fn unknown_count(tokens: &[Token], parameters: &[&str]) -> usize {
    let mut names: BTreeSet<&str> = names(tokens).collect();
    for name in indices(tokens).chain(parameters.iter().copied()) {
        names.remove(name);
    }
    names.len()
}
