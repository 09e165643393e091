//! Where two factors may stand side by side with no sign between them.

use super::Parser;
use crate::{
    Error,
    language::{
        Dialect,
        expression::{Expression, Node},
        fault::{Fault, Readings},
        token::{Gap, Kind, Token},
    },
};

/// How many tokens of a bracket or an exponent are looked at.
const REACH: usize = 16;

impl Parser<'_> {
    /// Refuses the next operand as a further factor, unless it can be nothing else. The product began at `start`.
    pub(super) fn check_unwritten_product(&self, start: usize, factors: &[(bool, Expression)]) -> Result<(), Error> {
        let (before, next) = (self.previous(), self.token());
        let [.., (divides, last)] = factors else { return Ok(()) };
        let is_between_brackets = matches!((&before.kind, &next.kind), (Kind::Close(_), Kind::Open(..)));
        let is_too_wide = next.gap > Gap::Run && !is_between_brackets;
        if is_too_wide || (matches!(next.kind, Kind::Number(_)) && !self.is_at_exponential()) {
            return Err(self.fault(Fault::MissingOperator));
        } else if self.dialect != Dialect::Typed {
            return Ok(());
        }
        let span = last.span.start..next.span.end;
        if *divides && !self.is_numerical_fraction(factors) {
            Err(Readings::Denominator.at(&span))
        } else if self.may_join_exponent(last) {
            Err(Readings::Exponent.at(&span))
        } else if matches!(last.node, Node::Number(_)) && self.is_at_numerical_fraction() {
            Err(Readings::MixedNumber.at(&span))
        } else if next.gap > Gap::None && !is_between_brackets && self.is_remark(self.position) {
            Err(Readings::Label.at(&next.span))
        } else if next.gap > Gap::None && !is_between_brackets && factors.len() == 1 && self.may_be_label(start) {
            Err(Readings::Label.at(&last.span))
        } else {
            Ok(())
        }
    }

    /// The tokens from `place` to the next closing bracket.
    fn until_bracket(&self, place: usize) -> impl Iterator<Item = &Kind> {
        let kinds = self.tokens.iter().skip(place).take(REACH).map(|token| &token.kind);
        kinds.take_while(|kind| !matches!(kind, Kind::Close(_)))
    }

    /// Whether the next number is the base of an unknown exponent, as the 5 of 2^a 5^b is. Any other number needs a sign
    /// in front, since 1 000 and (x + 1)2 are no products.
    fn is_at_exponential(&self) -> bool {
        let has_unknown = match &self.ahead(2).kind {
            Kind::Open(..) => self.until_bracket(self.position + 2).any(Kind::is_name),
            first => first.is_name(),
        };
        matches!(self.ahead(1).kind, Kind::Caret | Kind::Raised)
            && has_unknown
            && !matches!(self.previous().kind, Kind::Number(_))
    }

    /// Whether these factors are a coefficient, as in 1/2x. In a text that divides by an unknown, that may be 1/(2x).
    fn is_numerical_fraction(&self, factors: &[(bool, Expression)]) -> bool {
        let divides_by_unknown = |(place, token): (usize, &Token)| {
            token.kind == Kind::Divide
                && match &self.tokens[place + 1].kind {
                    Kind::Open(..) => self.until_bracket(place + 1).any(Kind::is_name),
                    divisor => divisor.is_name(),
                }
        };
        factors.iter().all(|(_, factor)| factor.is_constant())
            && !self.tokens.iter().enumerate().any(divides_by_unknown)
    }

    /// Whether the next factor may belong to the exponent of `last`, as in 3^2n. An unknown that is raised to a power
    /// somewhere can be no exponent, so x^3 - 5^2x is beyond doubt.
    fn may_join_exponent(&self, last: &Expression) -> bool {
        let is_numerical_power = matches!(last.node, Node::Power(_)) && last.is_constant();
        if !is_numerical_power || self.token().gap > Gap::None || !matches!(self.previous().kind, Kind::Number(_)) {
            return false;
        }
        let is_base = |name: &Kind| {
            self.tokens
                .windows(2)
                .any(|pair| pair[0].kind == *name && matches!(pair[1].kind, Kind::Caret | Kind::Raised))
        };
        self.until_bracket(self.position).take(2).find(|kind| kind.is_name()).is_some_and(|name| !is_base(name))
    }

    /// Whether a fraction of two numbers comes next, as in 2\frac{1}{2}.
    fn is_at_numerical_fraction(&self) -> bool {
        let parts =
            (1..7).map(|count| &self.ahead(count).kind).filter(|kind| !matches!(kind, Kind::Open(..) | Kind::Close(_)));
        self.peek() == &Kind::Fraction && parts.take(2).all(|kind| matches!(kind, Kind::Number(_)))
    }

    /// Whether the bracket that starts this product may be a label. It is none after an operator, or if the next term
    /// has its coefficient in brackets too, as in (26) x^3 + (93) y^3.
    fn may_be_label(&self, start: usize) -> bool {
        let follows_operator = self.tokens[..start].last().is_some_and(|before| before.kind.is_operator());
        let mut ahead = self.tokens[self.position..].iter().take(REACH).map(|token| &token.kind);
        let is_sum = ahead.find(|kind| kind.is_sign() || kind.is_relation()) == Some(&Kind::Plus);
        let next_term: Vec<&Kind> = ahead.filter(|kind| **kind != Kind::Minus).take(3).collect();
        let is_in_style = is_sum && matches!(next_term[..], [Kind::Open(..), Kind::Number(_), Kind::Close(_)]);
        self.is_remark(start) && !follows_operator && !is_in_style
    }

    /// Whether a bracket at `place` holds no operator, as a label such as (a) or a remark does. A factor needs none.
    fn is_remark(&self, place: usize) -> bool {
        let is_plain = |kind: &Kind| kind.is_name() || matches!(kind, Kind::Number(_));
        let length = self.until_bracket(place + 1).count();
        let precedes_bracket =
            matches!(self.tokens.get(place + length + 2), Some(Token { kind: Kind::Open(..) | Kind::Caret, .. }));
        matches!(self.tokens[place].kind, Kind::Open(')' | ']', _))
            && self.until_bracket(place + 1).all(is_plain)
            && !precedes_bracket
    }
}
