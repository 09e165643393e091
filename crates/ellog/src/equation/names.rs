//! Deciding whether a run of letters is one name or a product.
//!
//! `xy` is x times y. Words such as `rows` are names only where letters would give too many unknowns.

use std::collections::BTreeSet;

use super::token::{Kind, Token, scan};
use crate::Error;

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
    let scanned = scan(text)?;
    let by_letters = resolve(&scanned, |word| parameters.contains(&word));
    if unknown_count(&by_letters, parameters) > 2 {
        let by_words = resolve(&scanned, |word| parameters.contains(&word) || reads_as_name(word));
        if unknown_count(&by_words, parameters) < unknown_count(&by_letters, parameters).min(3) {
            return Ok(by_words);
        }
    }
    Ok(by_letters)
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
    let mut names: BTreeSet<&str> = tokens
        .iter()
        .filter_map(|token| if let Kind::Name(name) = &token.kind { Some(&**name) } else { None })
        .collect();
    for name in indices(tokens).chain(parameters.iter().copied()) {
        names.remove(name);
    }
    names.len()
}
