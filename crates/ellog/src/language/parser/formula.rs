//! Sums, products and powers.

use super::{
    Parsed, Parser,
    ellipsis::{self, Operation},
};
use crate::{
    Error,
    language::{
        Dialect, Span,
        expression::{Expression, Node},
        fault::{Fault, Readings},
        limits,
        token::{Gap, Kind},
    },
};

impl Parser<'_> {
    /// One side of an equation. There `n choose 2` needs no parentheses.
    pub fn side(&mut self) -> Parsed {
        let start = self.position;
        let top = self.sum()?;
        if self.peek() != &Kind::Choose {
            return Ok(top);
        }
        let after = &self.ahead(2).kind;
        if self.position > start + 1 || !(after.is_relation() || after.parts_clauses() || *after == Kind::End) {
            return Err(self.fault(Fault::Usage("(n + 1 choose 2), in parentheses")));
        }
        self.position += 1;
        let bottom = self.atom()?;
        self.finish(start, Node::Binomial(Box::new([top, bottom])))
    }

    pub(super) fn sum(&mut self) -> Parsed {
        let start = self.position;
        let mut terms = vec![self.signed(Self::product)?];
        while self.peek().is_sign() {
            if self.ahead(1).kind != Kind::Dots {
                terms.push(self.signed(Self::product)?);
                continue;
            }
            let sign = &self.advance().kind;
            let dots = self.dots()?;
            if !matches!([sign, self.peek()], [Kind::Plus | Kind::Minus, Kind::Plus | Kind::Minus]) {
                return Err(Fault::Usage("1 + 2 + … + n, with the last term after the dots").at(&dots));
            }
            let last = self.signed(Self::product)?;
            let number_follows = self.peek().is_sign() && self.is_lone_number(1);
            if number_follows && ellipsis::may_take_number(&last.1) {
                return Err(Readings::LastTerm.at(&self.ahead(1).span));
            }
            ellipsis::fill(Operation::Sum, &mut terms, (*sign == Kind::Minus, dots), last, &self.unused_index())?;
        }
        match &terms[..] {
            [(false, _)] => Ok(terms.remove(0).1),
            _ => self.finish(start, Node::Terms(terms)),
        }
    }

    /// Whether the token so far ahead is a number that is a whole term.
    fn is_lone_number(&self, count: usize) -> bool {
        let after = &self.ahead(count + 1).kind;
        let goes_on =
            after.starts_operand() || matches!(after, Kind::Times | Kind::Divide | Kind::Caret | Kind::Raised);
        matches!(self.ahead(count).kind, Kind::Number(_)) && !goes_on
    }

    /// Reads any signs and then `operand`, and says whether it is negated.
    fn signed(&mut self, operand: fn(&mut Self) -> Parsed) -> Result<(bool, Expression), Error> {
        let start = self.position;
        let (mut is_negative, mut either) = (false, None);
        while self.peek().is_sign() {
            self.check_next_sign()?;
            match self.advance().kind {
                Kind::Minus => is_negative = !is_negative,
                Kind::EitherSign(_) if either.is_some() => return Err(Readings::RepeatedSign.at(&self.since(start))),
                Kind::EitherSign(is_opposite) => either = Some(is_opposite),
                _ => {}
            }
        }
        let operand = operand(self)?;
        match either {
            Some(is_opposite) => {
                Ok((is_negative, self.finish(start, Node::EitherSign(is_opposite, Box::new(operand)))?))
            }
            None => Ok((is_negative, operand)),
        }
    }

    /// A second sign is read only as a program prints it: `x + -2`, `x--2` and, between two terms, `x+-2`.
    fn check_next_sign(&mut self) -> Result<(), Error> {
        let [first, second, operand] = [0, 1, 2].map(|count| self.ahead(count));
        if self.dialect != Dialect::Typed || second.kind != Kind::Minus {
            return Ok(());
        }
        let span = first.span.start..second.span.end;
        let is_between_terms = self.position > 0 && self.previous().kind.ends_operand();
        match first.kind {
            Kind::Plus if second.gap > Gap::None => Ok(()),
            Kind::Plus if is_between_terms && operand.gap == Gap::None && matches!(operand.kind, Kind::Number(_)) => {
                self.plus_minus = Some(span);
                Ok(())
            }
            Kind::Plus => Err(Readings::PlusMinus.at(&span)),
            // A long formula may repeat a sign on its next line, and two hyphens may be one dash.
            _ if second.gap > Gap::Run || operand.gap > Gap::None => Err(Readings::RepeatedSign.at(&span)),
            _ => Ok(()),
        }
    }

    /// Reads the dots of a sum or a product, and gives their place.
    fn dots(&mut self) -> Result<Span, Error> {
        self.ellipses += 1;
        limits::check(self.ellipses, limits::ELLIPSES, "the number of sums and products with dots")?;
        Ok(self.advance().span.clone())
    }

    /// A name for the index of a sum that none of the tokens has.
    fn unused_index(&self) -> String {
        let mut candidates = "ijkl".chars().map(String::from).chain((1..).map(|number| format!("i_{number}")));
        candidates.find(|name| self.tokens.iter().all(|token| token.kind.as_name() != Some(name))).unwrap_or_default()
    }

    pub(super) fn product(&mut self) -> Parsed {
        let start = self.position;
        let mut factors = vec![(false, self.power()?)];
        loop {
            match self.peek() {
                Kind::Times if self.ahead(1).kind == Kind::Dots => self.position += 1,
                Kind::Dots if !self.stops_at_dots => {
                    let dots = (false, self.dots()?);
                    self.eat(&Kind::Times);
                    let last = (false, self.power()?);
                    ellipsis::fill(Operation::Product, &mut factors, dots, last, &self.unused_index())?;
                }
                operator @ (Kind::Times | Kind::Divide) => {
                    self.position += 1;
                    factors.push((operator == &Kind::Divide, self.signed_power()?));
                }
                next if next.starts_operand() => {
                    self.check_unwritten_product(start, &factors)?;
                    factors.push((false, self.power()?));
                }
                _ if factors.len() == 1 => return Ok(factors.remove(0).1),
                _ => return self.finish(start, Node::Factors(factors)),
            }
        }
    }

    fn signed_power(&mut self) -> Parsed {
        let start = self.position;
        let (is_negative, power) = self.signed(Self::power)?;
        if is_negative { self.finish(start, Node::Terms(vec![(true, power)])) } else { Ok(power) }
    }

    fn power(&mut self) -> Parsed {
        let start = self.position;
        let mut base = self.atom()?;
        if self.eat(&Kind::Factorial) {
            base = self.finish(start, Node::Factorial(Box::new(base)))?;
        }
        let exponent = if self.eat(&Kind::Raised) {
            self.atom()?
        } else if self.eat(&Kind::Caret) {
            self.descend()?;
            self.signed_power().inspect(|_| self.ascend())?
        } else {
            return Ok(base);
        };
        self.finish(start, Node::Power(Box::new([base, exponent])))
    }
}
