//! From tokens to the clauses of a problem.

use super::{
    expand::Expander,
    expression::{Expression, Node},
    limits,
    parser::Parser,
    print::Notation,
    statement::{Clause, Comparison, Property},
    token::{Kind, Token},
};
use crate::{Error, algebra::Polynomial};

const STRAY_COMMA: &str =
    "unexpected comma; each part of a system needs its =, and numbers are written without separators";

/// The clauses that these tokens state. A lone expression is to be zero.
pub(super) fn parse(parser: &mut Parser) -> Result<Vec<Clause>, Error> {
    let mut reader = Reader { parser, clauses: Vec::new(), waiting: Vec::new(), domain: Vec::new() };
    reader.list()?;
    let Reader { parser, mut clauses, domain, .. } = reader;
    match parser.peek() {
        Kind::End => {}
        Kind::Close(bracket) => return Err(parser.error(format!("this {bracket} closes no parenthesis or bracket"))),
        Kind::LatexChoose => return Err(parser.error("put the binomial in parentheses, as in (n + 1 choose 2)")),
        Kind::Bar | Kind::Call("abs") => return Err(stray_absolute_value(parser.token())),
        _ => return Err(parser.error("expected an operator here")),
    }
    for name in Expression::unknowns(clauses.iter().flat_map(Clause::expressions)) {
        clauses.extend(domain.iter().map(|property| Clause::stating(Expression::name(&name), property.clone())));
    }
    if clauses.is_empty() {
        return Err(Error::new("there is no equation here; try y^2 = x^3 - 2"));
    }
    check_count(&clauses)?;
    Ok(clauses)
}

fn check_count<T>(clauses: &[T]) -> Result<(), Error> {
    match clauses.len() <= limits::CLAUSES {
        true => Ok(()),
        false => {
            Err(Error::new(format!("there are more equations and conditions than the limit of {}", limits::CLAUSES)))
        }
    }
}

struct Reader<'a, 'b> {
    parser: &'a mut Parser<'b>,
    clauses: Vec<Clause>,
    /// Expressions that wait for their predicate, as x does in "x, y > 0", each with the separator after it.
    waiting: Vec<(Expression, &'b Token)>,
    /// What is said of all the unknowns, as by "in positive integers".
    domain: Vec<Property>,
}

impl Reader<'_, '_> {
    fn list(&mut self) -> Result<(), Error> {
        loop {
            self.item()?;
            check_count(&self.clauses)?;
            check_count(&self.waiting)?;
            self.check_thousands()?;
            let mut is_separated = self.parser.peek().is_domain() || self.parser.is_at_group();
            while self.parser.eat(&Kind::Comma) || self.parser.eat(&Kind::And) {
                is_separated = true;
            }
            if !is_separated || matches!(self.parser.peek(), Kind::End | Kind::Close(_)) {
                return self.check_none_waits();
            }
        }
    }

    fn check_none_waits(&self) -> Result<(), Error> {
        self.waiting.first().map_or(Ok(()), |(_, separator)| Err(unfinished(separator)))
    }

    /// Refuses a comma that may stand inside a number, as in 1,000.
    fn check_thousands(&self) -> Result<(), Error> {
        let Parser { tokens, position, .. } = *self.parser;
        let Some([earlier, before, comma, after]) =
            position.checked_sub(2).and_then(|start| tokens.get(start..start + 4))
        else {
            return Ok(());
        };
        let are_numbers =
            matches!([&before.kind, &comma.kind, &after.kind], [Kind::Number(_), Kind::Comma, Kind::Number(_)]);
        let is_tight = before.span.end + 1 == after.span.start;
        if are_numbers && is_tight && after.span.len() == 3 && earlier.kind != Kind::Caret {
            let reason = "this comma has two readings: inside a number, or between two equations; \
                          write numbers without separators, or put a space after the comma";
            return Err(Error::at(comma.span.clone(), reason));
        }
        Ok(())
    }

    fn item(&mut self) -> Result<(), Error> {
        let start = self.parser.position;
        match self.parser.peek() {
            Kind::Domain(properties) => {
                self.parser.position += 1;
                self.domain.extend(properties.iter().cloned());
                check_count(&self.domain)?;
                return self.check_none_waits();
            }
            Kind::Declaration(letters, properties) => {
                self.parser.position += 1;
                self.state(letters.iter().map(|letter| Expression::name(&letter.to_string())), properties);
                return self.check_none_waits();
            }
            Kind::Bar | Kind::Call("abs") => return self.absolute_value(),
            Kind::Open(')') if self.is_at_tuple() => return self.tuple(),
            &Kind::Open(closer) if self.parser.is_at_group() => return self.group(closer),
            Kind::Call(function) => return self.call(function),
            _ => {}
        }
        let subject = self.parser.side()?;
        match self.parser.peek() {
            Kind::Equals | Kind::Compare(_) => self.chain(subject),
            Kind::Is(properties) => self.predicate(subject, properties),
            Kind::Domain(properties) if subject.as_name().is_some() => self.predicate(subject, properties),
            Kind::AreDistinct => {
                let subjects = self.subjects(subject);
                if subjects.len() < 2 {
                    return Err(self.parser.error("name the numbers that are distinct"));
                }
                for (place, first) in subjects.iter().enumerate() {
                    let differs =
                        |later: &Expression| Clause::Compare(Comparison::Unequal, [first.clone(), later.clone()]);
                    self.clauses.extend(subjects[place + 1..].iter().map(differs));
                }
                self.parser.position += 1;
                Ok(())
            }
            Kind::AreCoprime => {
                let pair = self.subjects(subject).try_into();
                self.clauses
                    .push(Clause::Coprime(pair.map_err(|_| self.parser.error("name two numbers that are coprime"))?));
                self.parser.position += 1;
                Ok(())
            }
            Kind::End | Kind::Domain(_) | Kind::Declaration(..) if start == 0 => {
                self.clauses.push(Clause::Compare(Comparison::Equal, [subject, Expression::number(0)]));
                Ok(())
            }
            _ => self.without_predicate(subject, start),
        }
    }

    fn predicate(&mut self, last: Expression, properties: &[Property]) -> Result<(), Error> {
        self.parser.position += 1;
        let subjects = self.subjects(last);
        self.state(subjects, properties);
        Ok(())
    }

    fn state(&mut self, subjects: impl IntoIterator<Item = Expression>, properties: &[Property]) {
        for subject in subjects {
            self.clauses.extend(properties.iter().map(|property| Clause::stating(subject.clone(), property.clone())));
        }
    }

    /// Whether names in parentheses come next, as in (x, y) ∈ ℤ².
    fn is_at_tuple(&self) -> bool {
        let kinds = [1, 2, 3].map(|count| &self.parser.ahead(count).kind);
        let is_closed = matches!(self.parser.ahead(4).kind, Kind::Comma | Kind::Close(_));
        matches!(kinds, [Kind::Name(_), Kind::Comma, Kind::Name(_)]) && is_closed && !self.parser.is_at_group()
    }

    /// (x, y) ∈ ℤ², or (x, y) = 1 for coprime numbers.
    fn tuple(&mut self) -> Result<(), Error> {
        self.check_none_waits()?;
        let entries = self.parser.argument_list()?;
        if let Kind::Is(properties) | Kind::Domain(properties) = self.parser.peek() {
            self.parser.position += 1;
            self.state(entries, properties);
            return Ok(());
        }
        let error = self.parser.error("a list of unknowns may stand only as in (x, y) ∈ ℤ² or (x, y) = 1");
        let pair = entries.try_into().ok().filter(|_| self.eat_equals_one()).ok_or(error)?;
        self.clauses.push(Clause::Coprime(pair));
        Ok(())
    }

    /// Whether the problem has a ± or ∓, to which the sign of an absolute value must not be tied.
    fn has_either_sign(&self) -> bool {
        self.parser.tokens.iter().any(|token| matches!(token.kind, Kind::EitherSign(_)))
    }

    fn eat_equals_one(&mut self) -> bool {
        self.parser.eat(&Kind::Equals) && self.parser.eat(&Kind::Number(1.into()))
    }

    /// |E| ≤ B says −B ≤ E ≤ B. For a positive W, |E| = W says E = ±W.
    fn absolute_value(&mut self) -> Result<(), Error> {
        self.check_none_waits()?;
        let (opening, has_bars) = (self.parser.token(), self.parser.peek() == &Kind::Bar);
        let unsupported = || stray_absolute_value(opening);
        self.parser.position += 1;
        let inner = if has_bars {
            let inner = self.parser.side()?;
            self.parser.eat(&Kind::Bar).then_some(inner)
        } else {
            <[Expression; 1]>::try_from(self.parser.argument_list()?).ok().map(|[inner]| inner)
        };
        let inner = inner.ok_or_else(unsupported)?;
        let comparison = match self.parser.peek() {
            Kind::Equals => Comparison::Equal,
            Kind::Compare(comparison @ (Comparison::Less | Comparison::AtMost)) => *comparison,
            _ => return Err(unsupported()),
        };
        self.parser.position += 1;
        let right = self.parser.side()?;
        let wrapped = |node| Expression { node, span: right.span.clone() };
        if comparison != Comparison::Equal {
            let negative = wrapped(Node::Terms(vec![(true, right.clone())]));
            self.clauses.push(Clause::Compare(comparison, [negative, inner.clone()]));
            self.clauses.push(Clause::Compare(comparison, [inner, right]));
        } else if is_plainly_positive(&right) && !self.has_either_sign() {
            let either = wrapped(Node::EitherSign(false, Box::new(right.clone())));
            self.clauses.push(Clause::Compare(comparison, [inner, either]));
        } else {
            return Err(unsupported());
        }
        Ok(())
    }

    fn subjects(&mut self, last: Expression) -> Vec<Expression> {
        self.waiting.drain(..).map(|(subject, _)| subject).chain([last]).collect()
    }

    fn without_predicate(&mut self, subject: Expression, start: usize) -> Result<(), Error> {
        if matches!(self.parser.peek(), Kind::Comma | Kind::And) {
            self.waiting.push((subject, self.parser.token()));
            return Ok(());
        } else if self.parser.is_at_group() && start == 0 {
            return Err(self
                .parser
                .error("what stands before this bracket is no equation; give it its =, or leave it out"));
        } else if start == 0 {
            // What stopped the expression is the fault, and `parse` names it.
            return Ok(());
        }
        if self.parser.peek() == &Kind::Bar {
            return Err(stray_absolute_value(self.parser.token()));
        }
        // In "0 < x, y" the last names share the bound.
        let separator = &self.parser.tokens[start - 1];
        let Some((comparison, bound)) = self.last_bound_in_front() else { return Err(unfinished(separator)) };
        for subject in self.subjects(subject) {
            subject.as_name().ok_or_else(|| unfinished(separator))?;
            self.clauses.push(Clause::Compare(comparison, [bound.clone(), subject]));
        }
        Ok(())
    }

    /// The comparison and the number, if the last clause is like 0 < x.
    fn last_bound_in_front(&self) -> Option<(Comparison, Expression)> {
        let Clause::Compare(comparison, [bound, name]) = self.clauses.last()? else { return None };
        let is_bound = *comparison != Comparison::Equal && bound.is_constant() && name.as_name().is_some();
        is_bound.then(|| (*comparison, bound.clone()))
    }

    /// a = b = c, or 0 < x ≤ y.
    fn chain(&mut self, mut left: Expression) -> Result<(), Error> {
        let mut gaps = vec![self.parser.gap.take()];
        loop {
            let (operator, comparison) = match self.parser.peek() {
                Kind::Equals => (self.parser.token(), Comparison::Equal),
                Kind::Compare(comparison) => (self.parser.token(), *comparison),
                _ => break,
            };
            self.parser.position += 1;
            let right = self.parser.side()?;
            let is_bound = comparison != Comparison::Equal && left.as_name().is_some() && right.is_constant();
            if is_bound && gaps.len() == 1 {
                self.share_bound(&left, comparison, &right, operator)?;
            }
            self.check_none_waits()?;
            gaps.push(self.parser.gap.take());
            self.clauses.push(Clause::Compare(comparison, [left, right.clone()]));
            check_count(&self.clauses)?;
            left = right;
        }
        // "x + y = 3 x^3 + y^3 = 9" may be two equations, unless the writer spaces other products too.
        if let [None, middle @ .., None] = &gaps[..]
            && let Some(gap) = middle.iter().flatten().next()
        {
            let reason = "this space has two readings: a product inside a chain a = b = c, or the start of another \
                          equation; write * for the first or a comma for the second";
            return Err(Error::at(gap.clone(), reason));
        }
        Ok(())
    }

    /// Gives the waiting names of "x, y > 0" the bound of the last.
    fn share_bound(
        &mut self,
        name: &Expression,
        comparison: Comparison,
        bound: &Expression,
        operator: &Token,
    ) -> Result<(), Error> {
        if let Some(earlier @ Clause::Compare(first, [_, other])) = self.clauses.last()
            && self.last_bound_in_front().is_some()
            && other.as_name() != name.as_name()
            && first.admits(std::cmp::Ordering::Less) == comparison.admits(std::cmp::Ordering::Less)
        {
            let [earlier, name] = [earlier.print(Notation::Text), name.print(Notation::Text)];
            let reason = format!(
                "this has two readings: both bounds hold for both unknowns, or {earlier} stands alone and the second \
                 bound is for {name}; give each unknown its own bounds, with the unknown first"
            );
            return Err(Error::at(operator.span.clone(), reason));
        }
        for (subject, separator) in std::mem::take(&mut self.waiting) {
            subject.as_name().ok_or_else(|| unfinished(separator))?;
            self.clauses.push(Clause::Compare(comparison, [subject, bound.clone()]));
        }
        Ok(())
    }

    fn group(&mut self, closer: char) -> Result<(), Error> {
        self.check_none_waits()?;
        let opening = self.parser.position;
        self.parser.descend()?;
        self.parser.position += 1;
        self.list()?;
        self.parser.depth -= 1;
        self.parser.close(opening, closer)
    }

    /// A test such as issquare(n), gcd(x, y) = 1 or Eq(a, b).
    fn call(&mut self, function: &str) -> Result<(), Error> {
        self.check_none_waits()?;
        let span = self.parser.token().span.clone();
        self.parser.position += 1;
        let arguments = self.parser.argument_list()?;
        let usage = |example: &str| Error::at(span.clone(), format!("write this as {example}"));
        let second = match arguments.get(1).map(|argument| &argument.node) {
            Some(Node::Number(value)) if *value.denom() == 1 && arguments.len() == 2 => value.numer().to_u32(),
            _ => None,
        };
        let property = match (function, arguments.len(), second) {
            ("eq", ..) => {
                let sides = arguments.try_into().map_err(|_| usage("Eq(left, right)"))?;
                self.clauses.push(Clause::Compare(Comparison::Equal, sides));
                return Ok(());
            }
            ("gcd" | "coprimeq", ..) => {
                let is_one = function == "coprimeq" || self.eat_equals_one();
                let pair = arguments.try_into().ok().filter(|_| is_one).ok_or_else(|| usage("gcd(x, y) = 1"))?;
                self.clauses.push(Clause::Coprime(pair));
                return Ok(());
            }
            ("issquare", 1, _) | ("ispower", _, Some(2)) | ("ispolygonal", _, Some(4)) => Property::figure("square"),
            ("ispower", _, Some(3)) => Property::figure("cube"),
            ("ispower", _, Some(4)) => Property::figure("fourth power"),
            ("ispolygonal", _, Some(3)) => Property::figure("triangular number"),
            ("ispolygonal", _, Some(5)) => Property::figure("pentagonal number"),
            ("ispolygonal", _, Some(6)) => Property::figure("hexagonal number"),
            ("isprime" | "primeq", 1, _) => Some(Property::Prime),
            ("integerq", 1, _) => Some(Property::Integer),
            _ => None,
        };
        let property = property.ok_or_else(|| usage("issquare(n), ispower(n, 3) or ispolygonal(n, 3)"))?;
        if matches!(function, "issquare" | "ispower") && !arguments.first().is_some_and(has_integer_values) {
            let reason = "this test of a fraction has two readings: a power of an integer, or of a fraction; for the \
                          first write … = m^2, and for the second test the numerator times the denominator";
            return Err(Error::at(span, reason));
        }
        self.clauses.extend(arguments.into_iter().next().map(|subject| Clause::Is(subject, property)));
        Ok(())
    }
}

/// Whether it is plainly an integer where its unknowns are: it has no division, or is a polynomial such as n(n + 1)/2.
fn has_integer_values(expression: &Expression) -> bool {
    let divides = |part: &&Expression| match &part.node {
        Node::Factors(factors) => factors.iter().any(|(divides, _)| *divides),
        Node::Number(value) => *value.denom() != 1,
        _ => false,
    };
    // A polynomial has integer values everywhere if it has on a box that is as wide as its degree.
    let is_whole = |polynomial: Polynomial| {
        let [first, second] = [0, 1].map(|variable| 0..=polynomial.degree_in(variable));
        let mut points = first.flat_map(|x| second.clone().map(move |y| [x.into(), y.into()]));
        points.all(|point| *polynomial.evaluate(&point).denom() == 1)
    };
    let unknowns = Expression::unknowns([expression]);
    !expression.parts().iter().any(divides)
        || unknowns.len() <= 2 && Expander::new(&unknowns).expand(expression).is_ok_and(is_whole)
}

/// Whether it is a product of positive numbers and their powers.
fn is_plainly_positive(expression: &Expression) -> bool {
    match &expression.node {
        Node::Number(value) => *value > 0,
        Node::Power(parts) => is_plainly_positive(&parts[0]),
        Node::Factors(factors) => factors.iter().all(|(_, factor)| is_plainly_positive(factor)),
        _ => false,
    }
}

/// The refusal of a | or an abs in a place where it is not read.
pub(super) fn stray_absolute_value(token: &Token) -> Error {
    let name = if token.kind == Kind::Bar { "|" } else { "abs" };
    let reason = format!(
        "{name} is not a polynomial operation; an absolute value may stand only as in |x| < 10 or |x^3 - 2y^3| = 5^a, \
         and \"a divides b\" is written b/a is an integer"
    );
    Error::at(token.span.clone(), reason)
}

fn unfinished(separator: &Token) -> Error {
    let reason =
        if separator.kind == Kind::Comma { STRAY_COMMA } else { "each part of a system needs its = or its condition" };
    Error::at(separator.span.clone(), reason)
}
