//! From tokens to a tree, by recursive descent.
//!
//! Products and quotients, written or implicit, go from left to right; powers go from right to left
//! and bind tighter than a sign.

use super::{
    expression::{Expression, Node},
    limits,
    token::{Kind, Token},
};
use crate::Error;

pub(super) enum Statement {
    Equation([Expression; 2]),
    /// Two or five coefficients of a Weierstrass equation.
    Coefficients(Vec<Expression>),
}

type Parsed = Result<Expression, Error>;

/// Parses tokens that end with `End`.
pub(super) fn parse(tokens: &[Token]) -> Result<Statement, Error> {
    let mut parser = Parser { tokens, position: 0, depth: 0 };
    if parser.peek() == &Kind::End {
        return Err(Error::new("the equation is empty; try y^2 = x^3 - 2"));
    }
    if let Some(coefficients) = parser.coefficients()? {
        return Ok(Statement::Coefficients(coefficients));
    }
    let left = parser.terms()?;
    let right = if parser.eat(&Kind::Equals) { parser.terms()? } else { Node::Number(0.into()).into() };
    match parser.peek() {
        Kind::End => Ok(Statement::Equation([left, right])),
        Kind::Equals => Err(parser.error("there is a second = here; give one equation")),
        Kind::Close(bracket) => Err(parser.error(format!("this {bracket} closes no parenthesis or bracket"))),
        Kind::Comma => Err(parser.error("unexpected comma; give one equation, and write numbers without separators")),
        _ => Err(parser.error("expected an operator here")),
    }
}

struct Parser<'a> {
    tokens: &'a [Token],
    position: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn token(&self) -> &'a Token {
        &self.tokens[self.position.min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> &'a Kind {
        &self.token().kind
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek() == kind;
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, kind: &Kind, reason: &str) -> Result<(), Error> {
        if self.eat(kind) { Ok(()) } else { Err(self.error(reason)) }
    }

    fn error(&self, reason: impl Into<String>) -> Error {
        Error::at(self.token().span.clone(), reason)
    }

    /// The node, covering the tokens from `start` to the last one read.
    fn finish(&self, start: usize, node: Node) -> Parsed {
        Ok(Expression { node, span: self.tokens[start].span.start..self.tokens[self.position - 1].span.end })
    }

    fn nested(&mut self, inner: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.depth == limits::NESTING {
            return Err(self.error(format!("the nesting is deeper than the limit of {}", limits::NESTING)));
        }
        self.depth += 1;
        let expression = inner(self);
        self.depth -= 1;
        expression
    }

    /// The entries, if the whole text is a list.
    fn coefficients(&mut self) -> Result<Option<Vec<Expression>>, Error> {
        let &Kind::Open(closer) = self.peek() else { return Ok(None) };
        self.position = 1;
        let mut entries = Vec::new();
        while entries.is_empty() && self.peek() != &Kind::Close(closer) || self.eat(&Kind::Comma) {
            entries.push(self.terms()?);
        }
        if entries.len() == 1 && !(self.position + 2 == self.tokens.len() && Expression::unknowns(&entries).is_empty())
        {
            self.position = 0;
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

    fn close(&mut self, opening: usize, closer: char) -> Result<(), Error> {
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

    fn terms(&mut self) -> Parsed {
        let start = self.position;
        let mut terms = Vec::new();
        while terms.is_empty() || matches!(self.peek(), Kind::Plus | Kind::Minus) {
            terms.push((self.signs(), self.factors()?));
        }
        match &terms[..] {
            [(false, _)] => Ok(terms.remove(0).1),
            _ => self.finish(start, Node::Terms(terms)),
        }
    }

    /// Reads any signs, and says whether they negate.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while matches!(self.peek(), Kind::Plus | Kind::Minus) {
            negative ^= self.peek() == &Kind::Minus;
            self.position += 1;
        }
        negative
    }

    fn factors(&mut self) -> Parsed {
        let start = self.position;
        let mut factors = vec![(false, self.power()?)];
        loop {
            match self.peek() {
                operator @ (Kind::Times | Kind::Divide) => {
                    self.position += 1;
                    factors.push((operator == &Kind::Divide, self.signed_power()?));
                }
                Kind::Number(_) => return Err(self.error("an operator is missing before this number; write * or ^")),
                Kind::Name(_) | Kind::Open(_) | Kind::Binomial | Kind::Sum => factors.push((false, self.power()?)),
                Kind::LatexBinomial | Kind::LatexFraction | Kind::LatexSum => factors.push((false, self.power()?)),
                _ if factors.len() == 1 => return Ok(factors.remove(0).1),
                _ => return self.finish(start, Node::Factors(factors)),
            }
        }
    }

    fn signed_power(&mut self) -> Parsed {
        let start = self.position;
        let (negative, power) = (self.signs(), self.power()?);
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
            Kind::Binomial => self.arguments(Self::binomial)?,
            Kind::Sum => self.arguments(Self::sum)?,
            Kind::LatexSum => self.latex_sum()?,
            Kind::End => return Err(Error::at(token.span.clone(), "the equation ends too early; a term is missing")),
            Kind::Dots => return Err(Error::at(token.span.clone(), "write a long sum as sum(i^2, i=1..n)")),
            _ => return Err(Error::at(token.span.clone(), "expected a number, an unknown or a parenthesis here")),
        };
        self.finish(start, node)
    }

    fn arguments(&mut self, inside: fn(&mut Self) -> Result<Node, Error>) -> Result<Node, Error> {
        let opening = self.position;
        let &Kind::Open(closer) = self.peek() else { return Err(self.error("expected ( here")) };
        self.position += 1;
        let node = inside(self)?;
        self.close(opening, closer)?;
        Ok(node)
    }

    fn binomial(&mut self) -> Result<Node, Error> {
        let top = self.terms()?;
        self.expect(&Kind::Comma, "binomial takes two arguments, as in binomial(n, 3)")?;
        Ok(Node::Binomial(Box::new([top, self.terms()?])))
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
            let first = parser.terms()?;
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
