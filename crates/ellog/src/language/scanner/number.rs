//! Decimal numbers, with their powers of ten.

use rug::{Integer, Rational, ops::Pow};

use super::{LetterE, Scanner};
use crate::{
    Error,
    language::{limits, token::Kind},
};

impl Scanner<'_> {
    pub(super) fn number(&mut self) -> Result<Kind, Error> {
        let start = self.position;
        let whole = self.take_while(|c| c.is_ascii_digit());
        let has_point =
            self.rest().strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        let decimals = if has_point && self.eat(".") { self.take_while(|c| c.is_ascii_digit()) } else { "" };
        // Nobody writes 1e for e, but 2e+1 is twice e and one.
        let exponent = self.power_of_ten(whole == "1" || has_point);
        if (whole.len() + decimals.len()).saturating_add(exponent.unsigned_abs() as usize) > limits::DIGITS {
            return Err(limits::too_many_digits(Some(start..self.position)));
        }
        if let (Ok(small), "", 0) = (whole.parse::<u64>(), decimals, exponent) {
            return Ok(Kind::Number(small.into()));
        }
        let digits: Integer = format!("{whole}{decimals}").parse().unwrap_or_default();
        Ok(Kind::Number(Rational::from(10).pow(exponent - decimals.len() as i32) * digits))
    }

    /// Reads the e6 of 1e6, and gives 0 if there is none.
    fn power_of_ten(&mut self, may_have_sign: bool) -> i32 {
        let start = self.position;
        if self.letter_e == LetterE::PowerOfTen && (self.eat("e") || self.eat("E")) {
            let is_negative = may_have_sign && !self.eat("+") && self.eat("-");
            let digits = self.take_while(|c| c.is_ascii_digit());
            if !digits.is_empty() {
                let size = digits.parse().unwrap_or(i32::MAX);
                return if is_negative { -size } else { size };
            }
        }
        self.position = start;
        0
    }
}
