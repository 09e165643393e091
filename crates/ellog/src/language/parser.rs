//! From tokens to a tree, by recursive descent.
//!
//! Products and quotients, written or implicit, go from left to right; powers go from right to left
//! and bind tighter than a sign.

use std::ops::Range;

use super::{
    clauses,
    ellipsis::{self, Operation},
    expression::{Expression, Node},
    limits, names,
    token::{Kind, Token},
};
use crate::Error;

type Parsed = Result<Expression, Error>;

pub(super) struct Parser<'a> {
    /// They end with `End`.
    pub tokens: &'a [Token],
    pub position: usize,
    pub depth: usize,
    /// The last space that was read as a product outside all brackets.
    pub gap: Option<Range<usize>>,
    /// The depth of the last side of an equation.
    side_depth: usize,
    /// Whether dots end the expression, as they do the first limit of a sum.
    stops_at_dots: bool,
    ellipses: usize,
}

/// The signs in front of a term.
#[derive(Default)]
struct Signs {
    negative: bool,
    /// The flag of a ± or ∓ among them.
    either: Option<bool>,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a [Token]) -> Self {
        Self { tokens, position: 0, depth: 0, gap: None, side_depth: 0, stops_at_dots: false, ellipses: 0 }
    }

    pub fn token(&self) -> &'a Token {
        self.ahead(0)
    }

    pub fn ahead(&self, count: usize) -> &'a Token {
        &self.tokens[(self.position + count).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> &'a Kind {
        &self.token().kind
    }

    pub fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek() == kind;
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, kind: &Kind, reason: &str) -> Result<(), Error> {
        if self.eat(kind) { Ok(()) } else { Err(self.error(reason)) }
    }

    pub fn error(&self, reason: impl Into<String>) -> Error {
        Error::at(self.token().span.clone(), reason)
    }

    /// The node, covering the tokens from `start` to the last one read.
    fn finish(&self, start: usize, node: Node) -> Parsed {
        Ok(Expression { node, span: self.tokens[start].span.start..self.tokens[self.position - 1].span.end })
    }

    pub fn descend(&mut self) -> Result<(), Error> {
        if self.depth == limits::NESTING {
            return Err(self.error(format!("the nesting is deeper than the limit of {}", limits::NESTING)));
        }
        self.depth += 1;
        Ok(())
    }

    fn nested(&mut self, inner: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        self.descend()?;
        let expression = inner(self);
        self.depth -= 1;
        expression
    }

    /// The entries, if the whole text is a list.
    pub fn coefficients(&mut self) -> Result<Option<Vec<Expression>>, Error> {
        let &Kind::Open(closer) = self.peek() else { return Ok(None) };
        let has_sum = self.tokens.iter().any(|token| matches!(token.kind, Kind::Sum | Kind::LatexSum));
        let states = |token: &Token| token.kind.is_relation() && !(has_sum && token.kind == Kind::Equals);
        if self.tokens.iter().any(states) {
            return Ok(None);
        }
        self.position = 1;
        let mut entries = Vec::new();
        while entries.is_empty() && self.peek() != &Kind::Close(closer) || self.eat(&Kind::Comma) {
            entries.push(self.terms()?);
        }
        if entries.len() == 1 && !(self.position + 2 == self.tokens.len() && Expression::unknowns(&entries).is_empty())
        {
            *self = Self::new(self.tokens);
            return Ok(None);
        }
        self.close(0, closer)?;
        self.expect(&Kind::End, "nothing may follow a list of coefficients")?;
        match entries.len() {
            2 | 5 => Ok(Some(entries)),
            count => Err(Error::at(
                self.tokens[0].span.start..self.tokens[self.tokens.len() - 2].span.end,
                format!("a list needs two coefficients [a4,a6] or five [a1,a2,a3,a4,a6], and this has {count}"),
            )),
        }
    }

    pub fn close(&mut self, opening: usize, closer: char) -> Result<(), Error> {
        if self.eat(&Kind::Close(closer)) {
            return Ok(());
        }
        let bracket = if closer == ')' { "parenthesis" } else { "bracket" };
        Err(match self.peek() {
            Kind::End | Kind::Equals => {
                Error::at(self.tokens[opening].span.clone(), format!("this {bracket} is never closed; add {closer}"))
            }
            _ => self.error(format!("expected {closer} here, to close the {bracket}")),
        })
    }

    /// Whether a bracket comes next that holds clauses, as in {a = b, c = d} or (n > 0).
    pub fn is_at_group(&self) -> bool {
        // `leading` counts the brackets that opened at the start and are still open.
        let (mut depth, mut leading, mut has_relation) = (0, 0, false);
        for (index, token) in self.tokens.iter().skip(self.position).enumerate() {
            match token.kind {
                Kind::Open(_) => {
                    depth += 1;
                    leading += usize::from(leading == index);
                }
                _ if depth == 0 => return false,
                Kind::Close(_) if depth == 1 => return has_relation,
                Kind::Close(_) => {
                    depth -= 1;
                    leading = leading.min(depth);
                }
                _ => has_relation |= depth <= leading && token.kind.is_relation(),
            }
        }
        false
    }

    /// One side of an equation. There `n choose 2` needs no parentheses.
    pub fn side(&mut self) -> Parsed {
        let start = self.position;
        (self.side_depth, self.gap) = (self.depth, None);
        let top = self.terms()?;
        let is_whole_side =
            matches!(self.ahead(2).kind, Kind::Equals | Kind::Is(_) | Kind::Comma | Kind::And | Kind::End);
        if self.position == start + 1 && is_whole_side && self.eat(&Kind::LatexChoose) {
            let bottom = self.atom()?;
            return self.finish(start, Node::Binomial(Box::new([top, bottom])));
        }
        Ok(top)
    }

    fn is_at_sign(&self) -> bool {
        matches!(self.peek(), Kind::Plus | Kind::Minus | Kind::EitherSign(_))
    }

    fn terms(&mut self) -> Parsed {
        let start = self.position;
        let (mut terms, mut is_after_bare_end) = (Vec::new(), false);
        while terms.is_empty() || self.is_at_sign() {
            let (first, signs) = (self.position, self.signs()?);
            if self.peek() == &Kind::Dots && !terms.is_empty() && signs.either.is_none() {
                let dots = (signs.negative, self.dots()?);
                if !matches!(self.peek(), Kind::Plus | Kind::Minus) {
                    return Err(Error::at(dots.1, "a sum needs its last term after the dots, as in 1 + 2 + … + n"));
                }
                let last = self.signed(Self::factors)?;
                is_after_bare_end = ellipsis::may_take_number(&last.1);
                ellipsis::fill(Operation::Sum, &mut terms, dots, last, &names::unused_index(self.tokens))?;
            } else {
                self.position = first;
                let (is_subtracted, term) = self.signed(Self::factors)?;
                if std::mem::take(&mut is_after_bare_end) && matches!(term.node, Node::Number(_)) {
                    let reason = "this number has two readings: a part of the last term after the dots, or a term of \
                                  its own; put that last term, or the whole sum, in parentheses";
                    return Err(Error::at(term.span, reason));
                }
                terms.push((is_subtracted, term));
            }
        }
        match &terms[..] {
            [(false, _)] => Ok(terms.remove(0).1),
            _ => self.finish(start, Node::Terms(terms)),
        }
    }

    fn signs(&mut self) -> Result<Signs, Error> {
        let mut signs = Signs::default();
        while self.is_at_sign() {
            signs.negative ^= self.peek() == &Kind::Minus;
            if let Kind::EitherSign(is_opposite) = self.peek()
                && signs.either.replace(*is_opposite).is_some()
            {
                return Err(self.error("one choice of sign is enough here"));
            }
            self.position += 1;
        }
        Ok(signs)
    }

    /// Reads any signs and then `operand`, and says whether it is negated.
    fn signed(&mut self, operand: fn(&mut Self) -> Parsed) -> Result<(bool, Expression), Error> {
        let start = self.position;
        let (signs, operand) = (self.signs()?, operand(self)?);
        match signs.either {
            Some(is_opposite) => {
                Ok((signs.negative, self.finish(start, Node::EitherSign(is_opposite, Box::new(operand)))?))
            }
            None => Ok((signs.negative, operand)),
        }
    }

    /// Reads the dots of a sum or a product, and gives their place.
    fn dots(&mut self) -> Result<Range<usize>, Error> {
        self.ellipses += 1;
        if self.ellipses > limits::ELLIPSES {
            return Err(self.error(format!("there are more dots than the limit of {}", limits::ELLIPSES)));
        }
        self.position += 1;
        Ok(self.tokens[self.position - 1].span.clone())
    }

    fn factors(&mut self) -> Parsed {
        let start = self.position;
        let mut factors = vec![(false, self.power()?)];
        loop {
            match self.peek() {
                Kind::Times if self.ahead(1).kind == Kind::Dots => self.position += 1,
                Kind::Dots if !self.stops_at_dots => {
                    let dots = (false, self.dots()?);
                    self.eat(&Kind::Times);
                    let last = (false, self.power()?);
                    ellipsis::fill(Operation::Product, &mut factors, dots, last, &names::unused_index(self.tokens))?;
                }
                operator @ (Kind::Times | Kind::Divide) => {
                    self.position += 1;
                    factors.push((operator == &Kind::Divide, self.signed_power()?));
                }
                Kind::Number(_) if !self.is_at_exponential() => {
                    return Err(self.error("an operator is missing before this number; write * or ^"));
                }
                Kind::Number(_)
                | Kind::Name(_)
                | Kind::Open(_)
                | Kind::Binomial
                | Kind::Sum
                | Kind::Root
                | Kind::Term(_)
                | Kind::LatexBinomial
                | Kind::LatexFraction
                | Kind::Ratio
                | Kind::LatexSum
                    if !self.is_at_group() =>
                {
                    let gap = self.tokens[self.position - 1].span.end..self.token().span.start;
                    let is_outermost = self.depth == self.side_depth;
                    factors.push((false, self.power()?));
                    self.gap = Some(gap).filter(|gap| is_outermost && !gap.is_empty()).or(self.gap.take());
                }
                _ if factors.len() == 1 => return Ok(factors.remove(0).1),
                _ => return self.finish(start, Node::Factors(factors)),
            }
        }
    }

    /// Whether the next number is a base that needs no operator in front, as the 5 of 2^a 5^b.
    fn is_at_exponential(&self) -> bool {
        let mut exponent =
            (2..).map(|count| &self.ahead(count).kind).take_while(|kind| !matches!(kind, Kind::Close(_) | Kind::End));
        let has_unknown = match exponent.next() {
            Some(Kind::Open(_)) => exponent.any(|kind| matches!(kind, Kind::Name(_))),
            first => matches!(first, Some(Kind::Name(_))),
        };
        let follows_number = matches!(self.tokens[self.position - 1].kind, Kind::Number(_));
        self.ahead(1).kind == Kind::Caret && has_unknown && !follows_number
    }

    fn signed_power(&mut self) -> Parsed {
        let start = self.position;
        let (negative, power) = self.signed(Self::power)?;
        if negative { self.finish(start, Node::Terms(vec![(true, power)])) } else { Ok(power) }
    }

    fn power(&mut self) -> Parsed {
        let start = self.position;
        let mut base = self.nested(Self::atom)?;
        if self.eat(&Kind::Factorial) {
            base = self.finish(start, Node::Factorial(Box::new(base)))?;
        }
        let exponent = match self.peek() {
            Kind::Superscript(exponent) => {
                self.position += 1;
                self.finish(self.position - 1, Node::Number(exponent.into()))?
            }
            Kind::Caret => {
                self.position += 1;
                self.nested(Self::signed_power)?
            }
            _ => return Ok(base),
        };
        self.finish(start, Node::Power(Box::new([base, exponent])))
    }

    fn atom(&mut self) -> Parsed {
        let (start, token) = (self.position, self.token());
        self.position += 1;
        let node = match &token.kind {
            Kind::Number(value) => Node::Number(value.clone()),
            Kind::Name(name) => Node::Name(name.clone()),
            &Kind::Open(closer) => {
                let first = self.terms()?;
                let node = if self.eat(&Kind::LatexChoose) {
                    Node::Binomial(Box::new([first, self.terms()?]))
                } else if self.eat(&Kind::LatexOver) {
                    Node::Factors(vec![(false, first), (true, self.terms()?)])
                } else {
                    first.node
                };
                self.close(start, closer)?;
                node
            }
            Kind::LatexFraction => {
                Node::Factors(vec![(false, self.nested(Self::atom)?), (true, self.nested(Self::atom)?)])
            }
            Kind::LatexBinomial => Node::Binomial(Box::new([self.nested(Self::atom)?, self.nested(Self::atom)?])),
            Kind::Binomial => Node::Binomial(Box::new(self.arguments(Self::pair)?)),
            Kind::Sum => self.arguments(Self::sum)?,
            Kind::LatexSum => self.latex_sum()?,
            Kind::Root => self.root()?,
            Kind::Ratio => Node::Factors([false, true].into_iter().zip(self.arguments(Self::pair)?).collect()),
            Kind::Term(sequence) if matches!(self.peek(), Kind::Open(_)) => {
                Node::Term(*sequence, Box::new(self.nested(Self::atom)?))
            }
            Kind::Bar | Kind::Call("abs") => return Err(clauses::stray_absolute_value(token)),
            Kind::Call(_) => {
                return Err(Error::at(token.span.clone(), "this is a condition, and cannot be part of a formula"));
            }
            Kind::End => return Err(Error::at(token.span.clone(), "the equation ends too early; a term is missing")),
            Kind::Dots => {
                return Err(Error::at(
                    token.span.clone(),
                    "dots need terms before and after them, as in 1 + 2 + … + n",
                ));
            }
            _ => return Err(Error::at(token.span.clone(), "expected a number, an unknown or a parenthesis here")),
        };
        self.finish(start, node)
    }

    fn root(&mut self) -> Result<Node, Error> {
        let has_brackets = matches!(self.peek(), Kind::Open(_));
        let radicand = self.nested(Self::atom)?;
        let goes_on = matches!(self.peek(), Kind::Caret | Kind::Superscript(_) | Kind::Name(_) | Kind::Open(_));
        if !has_brackets && goes_on {
            return Err(
                self.error("this has two readings: under the root, or after it; put what is under it in parentheses")
            );
        }
        Ok(Node::Root(Box::new(radicand)))
    }

    /// The arguments of a function, in their brackets.
    pub fn argument_list(&mut self) -> Result<Vec<Expression>, Error> {
        self.arguments(|parser| {
            let mut arguments = vec![parser.terms()?];
            while parser.eat(&Kind::Comma) {
                arguments.push(parser.terms()?);
            }
            Ok(arguments)
        })
    }

    fn arguments<T>(&mut self, inside: fn(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        let opening = self.position;
        let &Kind::Open(closer) = self.peek() else { return Err(self.error("expected ( here")) };
        self.position += 1;
        let node = inside(self)?;
        self.close(opening, closer)?;
        Ok(node)
    }

    fn pair(&mut self) -> Result<[Expression; 2], Error> {
        let first = self.terms()?;
        self.expect(&Kind::Comma, "this takes two arguments, as in binomial(n, 3)")?;
        Ok([first, self.terms()?])
    }

    /// `term, i=a..b`, or as Sage, SymPy and Mathematica write it: `term, i, a, b` and `term, (i, a, b)`.
    fn sum(&mut self) -> Result<Node, Error> {
        const USAGE: &str = "write a sum as sum(i^2, i=1..n)";
        let term = self.terms()?;
        self.expect(&Kind::Comma, USAGE)?;
        let range = |parser: &mut Self| {
            let index = parser.index(USAGE)?;
            if !parser.eat(&Kind::Comma) {
                parser.expect(&Kind::Equals, USAGE)?;
            }
            let outer = std::mem::replace(&mut parser.stops_at_dots, true);
            let first = parser.terms()?;
            parser.stops_at_dots = outer;
            if !parser.eat(&Kind::Comma) {
                parser.expect(&Kind::Dots, USAGE)?;
            }
            Ok(Node::Sum(index, Box::new([term, first, parser.terms()?])))
        };
        let (opening, &Kind::Open(closer)) = (self.position, self.peek()) else { return range(self) };
        self.position += 1;
        let node = range(self)?;
        self.close(opening, closer)?;
        Ok(node)
    }

    fn latex_sum(&mut self) -> Result<Node, Error> {
        const USAGE: &str = "write a sum as \\sum_{i=1}^{n} i^2";
        self.expect(&Kind::Underscore, USAGE)?;
        self.expect(&Kind::Open('}'), USAGE)?;
        let index = self.index(USAGE)?;
        self.expect(&Kind::Equals, USAGE)?;
        let first = self.terms()?;
        self.expect(&Kind::Close('}'), USAGE)?;
        self.expect(&Kind::Caret, USAGE)?;
        let last = self.nested(Self::atom)?;
        Ok(Node::Sum(index, Box::new([self.factors()?, first, last])))
    }

    fn index(&mut self, usage: &str) -> Result<String, Error> {
        let Kind::Name(name) = self.peek() else { return Err(self.error(usage)) };
        self.position += 1;
        Ok(name.clone())
    }
}
