//! The sets that unknowns may be said to lie in: ℤ, ℤ⁺, \mathbb{N}_0, ℤ², ℚ, {1, …, 9}.

use super::Scanner;
use crate::{
    Error,
    language::{
        Dialect,
        fault::{Fault, Readings},
        statement::{Comparison, Property},
        token::{Kind, Quality, Word},
    },
};

/// No set is longer than this many bytes.
const LONGEST: usize = 100;
/// In these tables a space parts the spellings.
const FONTS: &str = r"\mathbb \mathbf \mathds \Bbb \";
const INTEGERS: &str = "Integers ZZ Z ℤ";
const RATIONALS: &str = "Rationals QQ Q ℚ";
const NATURALS: &str = "NN N ℕ";
const POSITIVE: &str = r"^+ _+ ⁺ ₊ + _>0 ^>0 _\gt0 _\geq1 _\ge1 _≥1";
const NON_NEGATIVE: &str = r"_\geq0 _\ge0 _\geqslant0 _≥0 _>=0 ^\geq0 ^\ge0 ^+_0 _0^+ ^+\cup\0\ ⁺∪0";
const NEGATIVE: &str = "^- ⁻ _<0";
const WITHOUT_ZERO: &str = r"\setminus\0\ \backslash\0\ -\0\ \0 ∖0 -0";
const NATURALS_WITH_ZERO: &str = r"_0 ₀ \cup\0\ ∪0";
const NATURALS_WITHOUT_ZERO: &str = r"^* * ^\ast ^\star";
const UNITS: &str = r"^* ^\ast ^\times ^×";
/// The exponents of a set of pairs or triples.
const POWERS: &str = "^2 ^3 ^4 ² ³ ⁴";
const DOTS: &str = r"... … \dots \ldots \cdots \dotsc";

impl Scanner<'_> {
    /// Reads the set after a ∈, which started at `start`.
    pub(super) fn membership(&mut self, start: usize) -> Result<(), Error> {
        self.push(Kind::Word(Word::Member), start);
        if self.set()? { Ok(()) } else { Err(Fault::Domain.at(&self.since(start))) }
    }

    /// Whether the last token is a ∈ that follows one name, and no list.
    fn has_one_subject(&self) -> bool {
        let mut kinds = self.tokens.iter().rev().map(|token| &token.kind);
        let follows_name = kinds.next() == Some(&Kind::Word(Word::Member)) && kinds.next().is_some_and(Kind::is_name);
        follows_name && !(kinds.next().is_some_and(Kind::parts_entries) && kinds.next().is_some_and(Kind::is_name))
    }

    /// Reads a set as the qualities of its members, or of their entries. It says whether one came next.
    pub(super) fn set(&mut self) -> Result<bool, Error> {
        // In "for primes in {2, 3}" the set is not about the unknowns.
        let follows_name = self.tokens.iter().nth_back(1).is_some_and(|token| token.kind.is_name());
        if self.dialect == Dialect::Typed
            && follows_name
            && let Some((length, limits)) = consecutive_integers(self.rest())
        {
            self.position += length;
            self.push(Kind::Word(Word::Quality(Quality::Between(limits))), self.position - length);
            return Ok(true);
        }
        let (start, (bare, ends)) = (self.position, without_grouping(self.rest()));
        let mut rest = bare.as_str();
        let Some(qualities) = factor(&mut rest) else { return Ok(false) };
        if rest.starts_with("_0") || rest.starts_with('₀') {
            return Err(Readings::IntegersWithZero.at(&(start..start + ends[bare.len() - rest.len() - 1])));
        }
        // One number is in no set of pairs.
        let has_one_subject = self.has_one_subject();
        if !has_one_subject {
            eat_any(&mut rest, POWERS);
        }
        loop {
            let mut further = rest;
            if has_one_subject
                || !eat_any(&mut further, r"× \times")
                || factor(&mut further).as_ref() != Some(&qualities)
            {
                break;
            }
            rest = further;
        }
        let end = start + ends[bare.len() - rest.len() - 1];
        // The N of "in Nagell's form" is no set.
        if self.text[end..].starts_with(char::is_alphanumeric) {
            return Ok(false);
        } else if self.dialect == Dialect::Typed && self.text[end..].starts_with('[') {
            // A ring such as ℤ[1/6] or ℤ[i].
            return Err(Fault::Domain.at(&(start..end + 1)));
        }
        self.position = end;
        qualities.into_iter().for_each(|quality| self.push(Kind::Word(Word::Quality(quality)), start));
        Ok(true)
    }
}

/// The length of a set such as {1, 2, 3} or {0, 1, …, 9} at the start of a text, and its first and last member.
fn consecutive_integers(text: &str) -> Option<(usize, [i64; 2])> {
    let set = text.trim_start_matches(' ');
    let (opener, closer) = if set.starts_with('\\') { (r"\{", r"\}") } else { ("{", "}") };
    let (inside, after) = set.strip_prefix(opener)?.split_once(closer)?;
    let entries: Vec<&str> = inside.split(',').map(str::trim).collect();
    let (leading, last) = match &entries[..] {
        [leading @ .., dots, last] if DOTS.split(' ').any(|spelling| spelling == *dots) => (leading, last),
        [.., last] => (&entries[..], last),
        [] => return None,
    };
    let leading: Vec<i64> = leading.iter().map(|entry| entry.parse().ok()).collect::<Option<_>>()?;
    let last: i64 = last.parse().ok()?;
    let are_consecutive = leading.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    (are_consecutive && *leading.last()? <= last).then_some((text.len() - after.len(), [leading[0], last]))
}

/// Reads one set of numbers.
fn factor(rest: &mut &str) -> Option<Vec<Quality>> {
    let signed = |sign| Some([sign, Property::Integer].map(Quality::Property).to_vec());
    if eat_any(rest, "PositiveIntegers") {
        return signed(Property::POSITIVE);
    } else if eat_any(rest, "NonNegativeIntegers") {
        return signed(Property::NON_NEGATIVE);
    }
    if !["\\ℤ", "\\ℕ", "\\ℚ"].iter().any(|set| rest.starts_with(set)) {
        eat_any(rest, FONTS);
    }
    if eat_any(rest, RATIONALS) {
        let signs = [
            (NON_NEGATIVE, Property::NON_NEGATIVE),
            (POSITIVE, Property::POSITIVE),
            (WITHOUT_ZERO, Property::NONZERO),
            (UNITS, Property::NONZERO),
        ];
        let sign = signs.into_iter().find(|(spellings, _)| eat_any(rest, spellings)).map(|(_, sign)| sign);
        return Some(sign.into_iter().chain([Property::Rational]).map(Quality::Property).collect());
    }
    let is_natural = eat_any(rest, NATURALS);
    if !is_natural && !eat_any(rest, INTEGERS) {
        None
    } else if eat_any(rest, NON_NEGATIVE) || (is_natural && eat_any(rest, NATURALS_WITH_ZERO)) {
        signed(Property::NON_NEGATIVE)
    } else if eat_any(rest, POSITIVE) || (is_natural && eat_any(rest, NATURALS_WITHOUT_ZERO)) {
        signed(Property::POSITIVE)
    } else if eat_any(rest, WITHOUT_ZERO) {
        signed(if is_natural { Property::POSITIVE } else { Property::NONZERO })
    } else if is_natural {
        Some(vec![Quality::Natural])
    } else if eat_any(rest, NEGATIVE) {
        signed(Property::Sign(Comparison::Less))
    } else {
        Some(vec![Quality::Property(Property::Integer)])
    }
}

fn eat_any(rest: &mut &str, spellings: &str) -> bool {
    let after = spellings.split(' ').find_map(|spelling| rest.strip_prefix(spelling));
    *rest = after.unwrap_or(rest);
    after.is_some()
}

/// The start of a line without spaces and braces, and for each byte of that where its character ends in the line.
fn without_grouping(text: &str) -> (String, Vec<usize>) {
    let (mut bare, mut ends, mut depth) = (String::new(), Vec::new(), 0);
    for (place, character) in text.char_indices().take_while(|(place, _)| *place < LONGEST) {
        match character {
            ' ' => {}
            '$' if bare.is_empty() => {}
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
