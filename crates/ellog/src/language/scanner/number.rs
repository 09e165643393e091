//! Decimal numbers, with their powers of ten.

use std::sync::LazyLock;

use regex_lite::Regex;
use rug::{Integer, Rational, ops::Pow};

use super::Scanner;
use crate::{
    Error,
    language::{
        limits,
        statement::Property,
        token::{Kind, Quality, Word},
    },
};

/// Which names with the letter e a text has, outside its numbers. They decide how 2e3 and 1e+3 are read.
#[derive(Clone, Copy)]
pub(super) struct LetterE {
    stands_alone: bool,
    has_digits: bool,
}

impl LetterE {
    pub fn new(text: &str) -> Self {
        // Mathematica has no such numbers.
        let is_mathematica =
            ["Solve[", "Reduce[", "FindInstance[", "SolveValues["].iter().any(|call| text.contains(call));
        let mut found = Self { stands_alone: is_mathematica, has_digits: is_mathematica };
        for (place, _) in text.match_indices(['e', 'E']) {
            if !text[..place].ends_with(|last: char| last.is_ascii_alphanumeric() || last == '.' || last == '\\') {
                let after = &text[place + 1..];
                found.has_digits |= after.starts_with(|next: char| next.is_ascii_digit());
                found.stands_alone |= !after.starts_with(|next: char| next.is_ascii_alphanumeric());
            }
        }
        found
    }
}

impl Scanner<'_> {
    pub(super) fn number(&mut self) -> Result<Kind, Error> {
        let start = self.position;
        let whole = self.take_while(|c| c.is_ascii_digit());
        if let Ok(bound) = whole.parse()
            && self.eat("-smooth")
        {
            return Ok(Kind::Word(Word::Quality(Quality::Property(Property::Smooth(bound)))));
        }
        let has_point =
            self.rest().strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        let decimals = if has_point && self.eat(".") { self.take_while(|c| c.is_ascii_digit()) } else { "" };
        // Nobody writes 1e for e, but 2e+1 is twice e and one.
        let exponent = self.power_of_ten(whole == "1" || has_point);
        if (whole.len() + decimals.len()).saturating_add(exponent.unsigned_abs() as usize) > limits::DIGITS {
            return Err(limits::too_many_digits(&self.since(start)));
        }
        if let (Ok(small), "", 0) = (whole.parse::<u64>(), decimals, exponent) {
            return Ok(Kind::Number(small.into()));
        }
        let digits: Integer = format!("{whole}{decimals}").parse().unwrap_or_default();
        Ok(Kind::Number(Rational::from(10).pow(exponent - decimals.len() as i32) * digits))
    }

    /// Reads `(mod 3)`, `mod 3` or `\pmod{3}`, if that comes next.
    pub(super) fn modulus(&mut self) -> Option<Kind> {
        static MODULUS: LazyLock<Regex> = LazyLock::new(|| {
            let word = r"(?:\\(?:text|mathrm|operatorname)\{ *mod *\}|\\?b?mod(?:ulo)?)(?:\\[ ,;]|[ ~])*";
            let pattern = format!(r"^(?:\( *{word}(\d+) *\)|{word}(\d+)|\\[pb]?mod *\{{(\d+)\}}|\\pmod *(\d+))");
            Regex::new(&pattern).expect("the pattern is valid")
        });
        let found = MODULUS.captures(self.rest())?;
        let modulus: Integer =
            found.iter().skip(1).flatten().next()?.as_str().parse().ok().filter(|modulus| *modulus > 0)?;
        self.position += found[0].len();
        Some(Kind::Modulo(modulus))
    }

    /// Reads the e6 of 1e6. It gives 0 if there is none, or if the e starts an unknown, as in 2e1^3.
    fn power_of_ten(&mut self, may_have_sign: bool) -> i32 {
        let start = self.position;
        if self.eat("e") || self.eat("E") {
            let is_negative = may_have_sign && self.eat("-");
            let has_sign = is_negative || (may_have_sign && self.eat("+"));
            let digits = self.take_while(|c| c.is_ascii_digit());
            let is_unknown = match has_sign {
                true => self.letter_e.stands_alone,
                false => self.letter_e.has_digits || self.rest().starts_with('^'),
            };
            if !digits.is_empty() && !is_unknown {
                let size = digits.parse().unwrap_or(i32::MAX);
                return if is_negative { -size } else { size };
            }
        }
        self.position = start;
        0
    }
}
