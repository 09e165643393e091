//! The sets that unknowns may be said to lie in: ℤ, ℤ⁺, \mathbb{N}_0, ℤ².

use super::statement::Property;

pub(super) const NATURALS: &str = "the natural numbers have two readings, 0, 1, 2, … and 1, 2, 3, …; \
                                   write x >= 0 for the first or x > 0 for the second";
pub(super) const NO_INTEGERS: &str = "the unknowns range over the integers, written ℤ; for fractions use --primes";

/// No set is longer than this many bytes.
const LONGEST: usize = 100;
const FONTS: [&str; 4] = ["\\mathbb", "\\mathbf", "\\Bbb", "\\"];
const INTEGER_LETTERS: [&str; 4] = ["Integers", "ZZ", "Z", "ℤ"];
const NATURAL_LETTERS: [&str; 2] = ["N", "ℕ"];
const POSITIVE_MARKS: [&str; 8] = ["^+", "_+", "⁺", "_>0", "^>0", "_\\geq1", "_\\ge1", "_≥1"];
const NON_NEGATIVE_MARKS: [&str; 6] = ["_\\geq0", "_\\ge0", "_≥0", "_>=0", "^+_0", "_0^+"];
const ZERO_MARKS: [&str; 2] = ["_0", "₀"];
const INTEGERS_WITH_ZERO: &str = "ℤ₀ has two readings, the integers from 0 on and those other than 0; \
                                  write x >= 0 for the first or x != 0 for the second";
/// The exponents of a set of pairs or triples.
const POWERS: [&str; 6] = ["^2", "^3", "^4", "²", "³", "⁴"];

/// What holds of each member of the set that `text` starts with, or of each entry of it, and the length of the set.
pub(super) fn set(text: &str) -> Result<(Vec<Property>, usize), &'static str> {
    let (bare, ends) = without_grouping(text);
    let mut rest = bare.as_str();
    let sign = factor(&mut rest)?;
    eat_any(&mut rest, &POWERS);
    while eat_any(&mut rest, &["×", "\\times"]) {
        if factor(&mut rest)? != sign {
            return Err("the factors of this set differ; give each unknown its own condition");
        }
    }
    let properties = sign.into_iter().chain([Property::Integer]).collect();
    Ok((properties, ends[bare.len() - rest.len() - 1]))
}

/// Reads a set of numbers, and gives the sign that they have.
fn factor(rest: &mut &str) -> Result<Option<Property>, &'static str> {
    eat_any(rest, &FONTS);
    let is_natural = eat_any(rest, &NATURAL_LETTERS);
    if !is_natural && !eat_any(rest, &INTEGER_LETTERS) {
        Err(NO_INTEGERS)
    } else if eat_any(rest, &NON_NEGATIVE_MARKS) {
        Ok(Some(Property::NON_NEGATIVE))
    } else if eat_any(rest, &POSITIVE_MARKS) || (is_natural && eat_any(rest, &["^*", "*", "^\\ast"])) {
        Ok(Some(Property::POSITIVE))
    } else if eat_any(rest, &ZERO_MARKS) {
        if is_natural { Ok(Some(Property::NON_NEGATIVE)) } else { Err(INTEGERS_WITH_ZERO) }
    } else if is_natural {
        Err(NATURALS)
    } else {
        Ok(None)
    }
}

fn eat_any(rest: &mut &str, prefixes: &[&str]) -> bool {
    prefixes.iter().find_map(|prefix| rest.strip_prefix(prefix)).inspect(|after| *rest = after).is_some()
}

/// The start of a text without spaces and braces, and for each byte of that where its character ends in the text.
fn without_grouping(text: &str) -> (String, Vec<usize>) {
    let (mut bare, mut ends, mut depth) = (String::new(), Vec::new(), 0);
    for (place, character) in text.char_indices().take_while(|(place, _)| *place < LONGEST) {
        match character {
            ' ' => {}
            '{' => depth += 1,
            // Only a brace that was opened here belongs to the set.
            '}' if depth == 0 => break,
            '}' => {
                depth -= 1;
                if let Some(end) = ends.last_mut() {
                    *end = place + 1;
                }
            }
            _ => {
                bare.push(character);
                ends.resize(bare.len(), place + character.len_utf8());
            }
        }
    }
    (bare, ends)
}
