//! Deciding whether a run of letters is one name or a product, and whether a name is an unknown at all.

use std::collections::BTreeSet;

use super::{
    fault::{Fault, Readings},
    scanner,
    token::{Gap, Holds, Kind, Token},
};
use crate::Error;

/// Letters that are more often functions than unknowns where they only ever stand before a bracket.
const FUNCTION_LETTERS: &str = "fgFLPTσφτπμ";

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

/// The letters of a word, and its subscript.
pub(super) fn split_subscript(word: &str) -> (&str, &str) {
    word.split_at(word.find(|character: char| !character.is_alphabetic()).unwrap_or(word.len()))
}

/// The single letters of a word. The last keeps the subscript.
fn factors(word: &str) -> Vec<&str> {
    let starts: Vec<usize> = split_subscript(word).0.char_indices().map(|(start, _)| start).collect();
    let ends = starts.iter().skip(1).copied().chain([word.len()]);
    starts.iter().zip(ends).map(|(&start, end)| &word[start..end]).collect()
}

/// The tokens, with each run of letters as one name or as several. The names in `declared` stay whole.
pub(super) fn resolve(tokens: &[Token], declared: &[&str]) -> Result<Vec<Token>, Error> {
    let mut known = BTreeSet::from_iter(declared.iter().copied());
    for (place, token) in tokens.iter().enumerate() {
        match &token.kind {
            Kind::Name(name) => known.insert(name),
            Kind::Letters(word) if factors(word).len() == 1 || !is_exposed(tokens, place) => known.insert(word),
            _ => false,
        };
    }
    let mut resolved = Vec::with_capacity(tokens.len() + 4);
    for (place, token) in tokens.iter().enumerate() {
        let Kind::Letters(word) = &token.kind else {
            resolved.push(token.clone());
            continue;
        };
        let is_product = !declared.contains(&word.as_str()) && is_product(tokens, place, word, &known)?;
        let (mut start, mut gap) = (token.span.start, token.gap);
        let names = if is_product { factors(word) } else { vec![word.as_str()] };
        for (count, name) in (1..).zip(&names) {
            let end = if count == names.len() { token.span.end } else { start + name.len() };
            resolved.push(Token { kind: Kind::Name((*name).into()), span: start..end, gap });
            (start, gap) = (end, Gap::None);
        }
    }
    Ok(resolved)
}

/// Whether only a space parts a word from a formula, as it does a word of English or a remark in brackets.
fn is_exposed(tokens: &[Token], place: usize) -> bool {
    let is_set_off = |place: usize| place > 0 && tokens[place].gap > Gap::None && tokens[place - 1].kind.ends_operand();
    let opens_remark = place > 0 && matches!(tokens[place - 1].kind, Kind::Open(..)) && is_set_off(place - 1);
    let next = &tokens[place + 1].kind;
    let is_base = matches!(next, Kind::Caret | Kind::Raised);
    !is_base && (is_set_off(place) || opens_remark || (next.starts_operand() && is_set_off(place + 1)))
}

/// Whether the word at `place` is a product of its letters. `known` has the names that stand elsewhere.
///
/// It is if each of its letters is an unknown elsewhere, or if they follow each other in the alphabet. Failing that, a
/// long word is a name and a short one a product, but only where it can be nothing else.
fn is_product(tokens: &[Token], place: usize, word: &str, known: &BTreeSet<&str>) -> Result<bool, Error> {
    let (span, factors, (letters, subscript)) = (&tokens[place].span, factors(word), split_subscript(word));
    let known_count = factors.iter().filter(|factor| known.contains(*factor)).count();
    let characters: Vec<char> = letters.chars().collect();
    let is_alphabetical = characters.windows(2).all(|pair| pair[0] as u32 + 1 == pair[1] as u32);
    if factors.len() == 1 || known_count == factors.len() || (is_alphabetical && subscript.is_empty()) {
        return Ok(true);
    }
    let is_greek = greek_letter(letters).is_some();
    let is_long = characters.len() > 3 || (characters.len() == 3 && !characters.is_sorted());
    let has_many_letters = BTreeSet::from_iter(&characters).len() > 2;
    let is_numbered =
        !subscript.is_empty() && !factors[..factors.len() - 1].iter().all(|factor| known.contains(factor));
    let is_name = is_greek || is_numbered || (is_long && has_many_letters);
    let is_applied = matches!(&tokens[place + 1], Token { kind: Kind::Open(..), gap: Gap::None, .. });
    if scanner::is_link(word) || (is_exposed(tokens, place) && !is_greek && !known.contains(word)) {
        Err(Fault::Word(word).at(span))
    } else if is_name && (2 * known_count > factors.len() || (is_greek && factors.len() == 2 && known_count == 1)) {
        Err(Readings::Letters(word).at(span))
    } else if !is_name && is_applied {
        Err(Readings::Function(word).at(span))
    } else {
        Ok(!is_name)
    }
}

/// Refuses a name that the text defines or uses as a function or a sequence.
pub(super) fn check_no_function(tokens: &[Token]) -> Result<(), Error> {
    let is_applied = |place: usize| {
        let is_exponent = place > 0 && tokens[place - 1].kind == Kind::Caret;
        matches!(&tokens[place + 1], Token { kind: Kind::Open(')' | ']', _), gap: Gap::None, .. }) && !is_exponent
    };
    let names = || (0..).zip(tokens).filter_map(|(place, token)| Some((place, token.kind.as_name()?)));
    let unknowns: BTreeSet<&str> = names().filter(|&(place, _)| !is_applied(place)).map(|(_, name)| name).collect();
    let mut shifted = BTreeSet::new();
    for (place, name) in names() {
        let (letters, subscript) = split_subscript(name);
        let index = subscript.trim_start_matches('_');
        let has_letter_index = index.len() < 4 && index.contains(char::is_alphabetic);
        let is_term = has_letter_index && (letters.starts_with(char::is_uppercase) || unknowns.contains(index));
        let is_function = is_applied(place) && {
            let inside =
                tokens[place + 2..].iter().map(|token| &token.kind).take_while(|kind| !matches!(kind, Kind::Close(_)));
            let argument: Vec<&Kind> = inside.take(8).collect();
            let starts_clause = place == 0 || tokens[place - 1].kind.parts_clauses();
            let is_defined = starts_clause
                && argument.len() == 1
                && tokens.get(place + 4).is_some_and(|next| next.kind == Kind::EQUALS);
            // A product would need no brackets around one term.
            let is_one_term =
                argument.len() < 8 && !argument.iter().any(|kind| kind.is_sign() || matches!(kind, Kind::Open(..)));
            let is_shifted_again = match argument[..] {
                [Kind::Name(index), Kind::Plus | Kind::Minus, Kind::Number(_)] => !shifted.insert((name, index)),
                _ => false,
            };
            let has_name_of_function = letters.chars().count() > 1 || FUNCTION_LETTERS.contains(letters);
            let has_list = matches!(tokens[place + 1].kind, Kind::Open(_, Holds::List));
            has_list
                || is_defined
                || (!unknowns.contains(name) && (is_one_term || is_shifted_again || has_name_of_function))
        };
        if is_term || is_function {
            return Err(Readings::Function(name).at(&tokens[place].span));
        }
    }
    Ok(())
}
