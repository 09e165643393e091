//! Equations, conditions and the lists of them.

use std::cmp::Ordering;

use rug::Rational;

use super::Parser;
use crate::{
    Error,
    base::primes,
    language::{
        Dialect, Span,
        expression::Expression,
        fault::{Fault, Readings},
        limits,
        statement::{Clause, Comparison},
        token::{Gap, Holds, Kind, Token, Word},
    },
};

/// The equation whose coefficients are [a4, a6] or [a1, a2, a3, a4, a6].
pub(in crate::language) fn weierstrass(entries: &[Expression], span: &Span) -> Result<Clause, Error> {
    if ![2, 5].contains(&entries.len()) {
        return Err(Fault::CoefficientCount(entries.len()).at(span));
    }
    let mut coefficients: [Rational; 5] = Default::default();
    for (coefficient, entry) in coefficients[5 - entries.len()..].iter_mut().zip(entries) {
        *coefficient = entry.to_coefficient()?;
    }
    let mut sides = Expression::weierstrass(coefficients);
    sides.iter_mut().for_each(|side| side.place_at(span));
    Ok(Clause::Compare(Comparison::Equal, sides))
}

impl Parser<'_> {
    /// The whole text.
    pub fn problem(&mut self) -> Result<(), Error> {
        if self.peek() == &Kind::End {
            return Err(Fault::Empty.into());
        }
        self.clauses()?;
        match self.peek() {
            Kind::End if self.statement.clauses.is_empty() => Err(Fault::NoEquation.into()),
            Kind::End => self.apply_domain(),
            _ => Err(self.unexpected()),
        }
    }

    /// The fault of a token that follows a whole formula.
    pub fn unexpected(&self) -> Error {
        match self.peek() {
            Kind::Close(bracket) => self.fault(Fault::Unopened(*bracket)),
            Kind::Bar => self.fault(Fault::Divisibility),
            Kind::Modulo(_) => self.fault(Fault::Usage("x ≡ 2 (mod 3), a condition beside an equation in integers")),
            Kind::Word(_) => self.fault(Fault::Expected("the end of the condition, and not this word,")),
            _ => self.fault(Fault::MissingOperator),
        }
    }

    fn clauses(&mut self) -> Result<(), Error> {
        loop {
            let was_phrase = self.clause()?;
            self.check_thousands()?;
            let (end, mut dangling) = (self.position, None);
            while self.peek().parts_clauses() || (was_phrase && self.peek() == &Kind::Colon) {
                let separator = self.advance();
                self.is_in_request |= separator.kind == Kind::Stop;
                dangling = dangling.or(matches!(separator.kind, Kind::Word(_)).then_some(separator));
            }
            if matches!(self.peek(), Kind::End | Kind::Close(_)) {
                return dangling
                    .map_or(Ok(()), |word| Err(Fault::Expected("a condition after the word").at(&word.span)));
            }
            // These cannot go on with the clause before them, so they need no separator.
            let starts_clause = match self.peek() {
                Kind::Test(_) | Kind::Open(_, Holds::List | Holds::Clauses) => {
                    self.token().gap > Gap::None || self.is_at_group()
                }
                Kind::Word(Word::In | Word::Filler) => true,
                _ => was_phrase || self.token().gap > Gap::Space,
            };
            if self.position == end && !starts_clause {
                return Ok(());
            }
        }
    }

    fn is_at_group(&self) -> bool {
        matches!(self.peek(), Kind::Open(_, Holds::Clauses))
    }

    /// Refuses a comma that may stand inside a number, as in 1,000.
    fn check_thousands(&self) -> Result<(), Error> {
        let [before, comma, after] = [self.previous(), self.token(), self.ahead(1)];
        let are_numbers =
            matches!([&before.kind, &comma.kind, &after.kind], [Kind::Number(_), Kind::Comma, Kind::Number(_)]);
        let is_exponent = self.position > 1 && self.tokens[self.position - 2].kind == Kind::Caret;
        if are_numbers && after.gap == Gap::None && after.span.len() == 3 && !is_exponent {
            return Err(Readings::Thousands.at(&comma.span));
        }
        Ok(())
    }

    /// Reads one clause, and says whether it was a phrase of English.
    fn clause(&mut self) -> Result<bool, Error> {
        let start = self.position;
        match self.peek() {
            Kind::Word(_) => return self.phrase().map(|()| true),
            Kind::Open(_, Holds::Clauses) => self.bracketed(Self::clauses)?,
            Kind::Open(_, Holds::List) => self.tuple()?,
            Kind::Test(test) => self.test(*test)?,
            Kind::Curve(coefficients) => {
                self.position += 1;
                self.add(weierstrass(&coefficients.each_ref().map(Expression::number), &self.since(start))?)?;
            }
            Kind::Name(name) if name == "S" && self.is_at_primes() => self.primes()?,
            _ => self.relation()?,
        }
        self.has_formula = true;
        Ok(false)
    }

    pub fn add(&mut self, clause: Clause) -> Result<(), Error> {
        self.is_in_request &= clause.as_equation().is_none();
        self.statement.clauses.push(clause);
        limits::check(self.statement.clauses.len(), limits::CLAUSES, "the number of equations and conditions")
    }

    fn is_at_primes(&self) -> bool {
        let has_list = match self.ahead(2).kind {
            Kind::Open(_, Holds::List) => true,
            Kind::Open('}' | ']', _) => {
                matches!([&self.ahead(3).kind, &self.ahead(4).kind], [Kind::Number(_), Kind::Close(_)])
            }
            _ => false,
        };
        self.ahead(1).kind == Kind::EQUALS && has_list
    }

    fn primes(&mut self) -> Result<(), Error> {
        self.position += 2;
        let entries = self.entries()?;
        self.add_primes(&entries)
    }

    pub fn add_primes(&mut self, entries: &[Expression]) -> Result<(), Error> {
        let mut numbers = std::mem::take(&mut self.statement.primes);
        for entry in entries {
            let (numerator, denominator) = entry.to_coefficient()?.into_numer_denom();
            let number = numerator.to_u64().filter(|_| denominator == 1);
            numbers.push(number.ok_or_else(|| Fault::Expected("a prime below 2^64").at(&entry.span))?);
        }
        self.statement.primes = primes::checked_set(&numbers)?;
        Ok(())
    }

    /// (x, y) ∈ ℤ², (x, y) = 1 for coprime numbers, or the coefficients of a curve.
    pub fn tuple(&mut self) -> Result<(), Error> {
        let start = self.position;
        let entries = self.entries()?;
        let is_domain = self.peek() == &Kind::Word(Word::In) && entries.iter().all(Expression::is_constant);
        if self.peek().is_predicate() && !is_domain {
            self.predicate(entries)
        } else if !matches!(self.peek(), Kind::Compare(_)) {
            self.add(weierstrass(&entries, &self.since(start))?)
        } else if matches!(self.tokens[start].kind, Kind::Open(')', _)) && self.eat_equals_one() {
            self.add(Clause::Coprime(entries))
        } else {
            Err(Fault::Usage("(x, y) ∈ ℤ², or as (x, y) = 1 for coprime numbers").at(&self.since(start)))
        }
    }

    pub(super) fn eat_equals_one(&mut self) -> bool {
        self.eat(&Kind::EQUALS) && self.eat(&Kind::Number(1.into()))
    }

    fn relation(&mut self) -> Result<(), Error> {
        let (start, bound_in_front) = (self.position, self.bound_in_front());
        let mut subjects = vec![self.side()?];
        let first_end = self.token();
        while self.peek().parts_entries() {
            let count = if self.ahead(1).kind == Kind::Word(Word::And) { 2 } else { 1 };
            if !self.ahead(count).kind.starts_operand() {
                break;
            }
            self.position += count;
            subjects.push(self.side()?);
            limits::check(subjects.len(), limits::CLAUSES, "the length of a list")?;
        }
        let are_names = subjects.iter().all(|subject| subject.as_name().is_some());
        if let Some((comparison, bound, _)) =
            bound_in_front.filter(|(.., name)| are_names && subjects[0].as_name() != Some(name))
        {
            // In "0 < x, y" the names share the bound. In "0 < x, y < 9" and "0 < x, y odd" they may or may not.
            let is_less = |comparison: Comparison| comparison.admits(Ordering::Less);
            match self.peek() {
                Kind::Compare(next) if *next == Comparison::Equal || is_less(*next) != is_less(comparison) => {}
                next if next.is_relation() => {
                    return Err(Readings::Scope.at(&(bound.span.start..self.token().span.end)));
                }
                _ => {
                    return subjects
                        .into_iter()
                        .try_for_each(|subject| self.add(Clause::Compare(comparison, [bound.clone(), subject])));
                }
            }
        }
        let is_alone = subjects.len() == 1 && !self.has_formula;
        match self.peek() {
            Kind::Congruent if subjects.len() == 1 => self.congruence(subjects.remove(0)),
            &Kind::EQUALS if are_names && subjects.len() == 1 && matches!(self.ahead(2).kind, Kind::Modulo(_)) => {
                self.congruence(subjects.remove(0))
            }
            Kind::Compare(_) if subjects.len() == 1 => self.chain(subjects.remove(0)),
            Kind::Compare(_) if are_names => self.shared_bound(subjects, first_end),
            Kind::Word(Word::In) if !are_names && subjects[0].has_division() => {
                Err(Readings::Membership.at(&self.since(start)))
            }
            Kind::Word(Word::In) if !are_names && is_alone => self.zero(subjects.remove(0)),
            next if next.is_predicate() => self.predicate(subjects),
            Kind::End | Kind::Stop | Kind::Separator | Kind::Comma if is_alone && self.only_punctuation_is_left() => {
                self.zero(subjects.remove(0))
            }
            Kind::Close(_) | Kind::Bar | Kind::Modulo(_) | Kind::Dots | Kind::Colon if self.depth == 0 => {
                Err(self.unexpected())
            }
            Kind::Open(_, Holds::Clauses) => Err(Fault::BeforeBracket.at(&subjects[0].span)),
            _ if first_end.kind.parts_entries() => Err(Fault::MissingRelation.at(&first_end.span)),
            _ => Err(Fault::MissingRelation.at(&subjects[0].span)),
        }
    }

    fn only_punctuation_is_left(&self) -> bool {
        let is_punctuation =
            |token: &Token| matches!(token.kind, Kind::End | Kind::Stop | Kind::Separator | Kind::Comma);
        self.tokens[self.position..].iter().all(is_punctuation)
    }

    /// A formula that stands alone is to be zero. A number in brackets is more likely a list that is too short.
    fn zero(&mut self, formula: Expression) -> Result<(), Error> {
        if formula.is_constant() && matches!(self.tokens[0].kind, Kind::Open(..)) {
            return Err(Fault::CoefficientCount(1).at(&formula.span));
        }
        self.add(Clause::equation(formula, Expression::number(0)))
    }

    /// The comparison, the number and the name, if the last clause is like 0 < x and a comma follows it.
    fn bound_in_front(&self) -> Option<(Comparison, Expression, String)> {
        let Clause::Compare(comparison, [bound, name]) = self.statement.clauses.last()? else { return None };
        let is_bound = *comparison != Comparison::Equal && bound.is_constant() && self.dialect == Dialect::Typed;
        let name = name.as_name().filter(|_| is_bound && self.previous().kind.parts_entries())?;
        Some((*comparison, bound.clone(), name.into()))
    }

    /// The rest of "x, y > 0". `separator` follows the first name.
    pub(super) fn shared_bound(&mut self, names: Vec<Expression>, separator: &Token) -> Result<(), Error> {
        let Kind::Compare(comparison) = self.advance().kind else { return Err(self.unexpected()) };
        let bound = self.side()?;
        if comparison == Comparison::Equal || !bound.is_constant() {
            return Err(Fault::MissingRelation.at(&separator.span));
        }
        names.iter().try_for_each(|name| self.add(Clause::Compare(comparison, [name.clone(), bound.clone()])))?;
        // As in "x, y > 0 integers".
        if matches!(self.peek(), Kind::Word(Word::Quality(_) | Word::Verb)) { self.predicate(names) } else { Ok(()) }
    }

    /// The rest of a ≡ b (mod m). With =, the left is one name and the right one number, since the modulus after a longer
    /// equation may be meant for the whole problem.
    fn congruence(&mut self, left: Expression) -> Result<(), Error> {
        self.position += 1;
        let right = self.side()?;
        let Kind::Modulo(modulus) = self.peek() else { return Err(self.fault(Fault::Usage("x ≡ 2 (mod 3)"))) };
        self.position += 1;
        self.add(Clause::Congruent([left, right], modulus.clone()))
    }

    /// The rest of a = b = c, or of 0 < x ≤ y.
    pub fn chain(&mut self, mut left: Expression) -> Result<(), Error> {
        let mut earlier: Option<&Token> = None;
        while let &Kind::Compare(comparison) = self.peek() {
            let operator = self.advance();
            if let Some(earlier) = earlier.replace(operator).filter(|earlier| earlier.kind == operator.kind) {
                match comparison {
                    Comparison::Unequal if !left.is_constant() => return Err(Readings::Unequal.at(&left.span)),
                    Comparison::Equal if earlier.span.len() != operator.span.len() => {
                        return Err(Readings::Assignment.at(&earlier.span));
                    }
                    _ => {}
                }
            }
            let right = self.side()?;
            // Programs print +- in polynomials. Beside an unknown exponent, a person wrote it.
            if let Some(span) =
                self.plus_minus.take().filter(|_| !left.exponents().is_empty() || !right.exponents().is_empty())
            {
                return Err(Readings::PlusMinus.at(&span));
            }
            let is_bound = comparison != Comparison::Equal && right.as_name().is_some();
            if is_bound && self.peek() == &Kind::Word(Word::In) {
                return Err(Readings::Scope.at(&self.token().span));
            }
            self.add(Clause::Compare(comparison, [left, right.clone()]))?;
            left = right;
        }
        Ok(())
    }
}
