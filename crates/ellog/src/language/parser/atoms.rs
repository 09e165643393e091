//! Numbers, names, brackets and functions.

use super::{Parsed, Parser};
use crate::{
    Error,
    language::{
        Dialect,
        expression::{Expression, Node},
        fault::{Fault, Readings},
        token::{Function, Holds, Kind},
    },
};

impl Parser<'_> {
    pub(super) fn atom(&mut self) -> Parsed {
        let start = self.position;
        let node = match self.peek() {
            // A program has only round brackets in its formulas.
            Kind::Open(closer, holds) if *holds != Holds::List && (*closer == ')' || self.dialect != Dialect::Code) => {
                self.bracketed(Self::inside_brackets)?
            }
            _ => {
                self.descend()?;
                self.led_by_token().inspect(|_| self.ascend())?
            }
        };
        self.finish(start, node)
    }

    fn inside_brackets(&mut self) -> Result<Node, Error> {
        let first = self.sum()?;
        Ok(if self.eat(&Kind::Choose) {
            Node::Binomial(Box::new([first, self.sum()?]))
        } else if self.eat(&Kind::Over) {
            Node::Factors(vec![(false, first), (true, self.sum()?)])
        } else {
            first.node
        })
    }

    fn led_by_token(&mut self) -> Result<Node, Error> {
        let token = self.advance();
        Ok(match &token.kind {
            Kind::Number(value) => Node::Number(value.clone()),
            Kind::Name(name) => Node::Name(name.clone()),
            Kind::Bar => {
                let inner = self.sum()?;
                self.expect(&Kind::Bar, Fault::Expected("|"))?;
                Node::Absolute(Box::new(inner))
            }
            Kind::Fraction => Node::Factors(vec![(false, self.atom()?), (true, self.atom()?)]),
            Kind::Binomial => Node::Binomial(Box::new([self.atom()?, self.atom()?])),
            Kind::Sigma => self.latex_sum()?,
            Kind::Function(function) => self.function(*function)?,
            Kind::End => return Err(Fault::MissingTerm.at(&token.span)),
            Kind::Dots => return Err(Fault::Usage("1 + 2 + … + n, with terms before the dots").at(&token.span)),
            _ => return Err(Fault::Expected("a number, an unknown or a parenthesis").at(&token.span)),
        })
    }

    fn function(&mut self, function: Function) -> Result<Node, Error> {
        Ok(match function {
            Function::Sum => self.bracketed(Self::sum_arguments)?,
            Function::Root if !matches!(self.peek(), Kind::Open(..)) => {
                let radicand = self.atom()?;
                if self.peek().starts_operand() || matches!(self.peek(), Kind::Caret | Kind::Raised) {
                    return Err(Readings::Radicand.at(&self.token().span));
                }
                Node::Root(Box::new(radicand))
            }
            Function::Root => Node::Root(self.argument()?),
            Function::Absolute => Node::Absolute(self.argument()?),
            Function::Factorial => Node::Factorial(self.argument()?),
            Function::Term(sequence) => Node::Term(sequence, self.argument()?),
            Function::Binomial => Node::Binomial(Box::new(self.pair()?)),
            Function::Ratio => Node::Factors([false, true].into_iter().zip(self.pair()?).collect()),
        })
    }

    fn argument(&mut self) -> Result<Box<Expression>, Error> {
        let start = self.position;
        let node = self.bracketed(Self::inside_brackets)?;
        self.finish(start, node).map(Box::new)
    }

    pub(super) fn pair(&mut self) -> Result<[Expression; 2], Error> {
        let start = self.position;
        self.entries()?.try_into().map_err(|_| Fault::Expected("two arguments").at(&self.since(start)))
    }

    /// `term, i=a..b`; as Sage, SymPy and Mathematica write it, `term, i, a, b` and `term, (i, a, b)`; or as GP does,
    /// `i=a, b, term`.
    fn sum_arguments(&mut self) -> Result<Node, Error> {
        const USAGE: Fault = Fault::Usage("sum(i^2, i=1..n)");
        if self.ahead(1).kind == Kind::EQUALS {
            let (index, [first, last]) = self.range()?;
            self.expect(&Kind::Comma, USAGE)?;
            return Ok(Node::Sum(index, Box::new([self.sum()?, first, last])));
        }
        let term = self.sum()?;
        self.expect(&Kind::Comma, USAGE)?;
        let (index, [first, last]) =
            if matches!(self.peek(), Kind::Open(..)) { self.bracketed(Self::range)? } else { self.range()? };
        Ok(Node::Sum(index, Box::new([term, first, last])))
    }

    /// The index of a sum, and its first and last value.
    fn range(&mut self) -> Result<(String, [Expression; 2]), Error> {
        let (index, first) = self.first_value()?;
        if !self.eat(&Kind::Comma) {
            self.expect(&Kind::Dots, Fault::Usage("sum(i^2, i=1..n)"))?;
        }
        Ok((index, [first, self.sum()?]))
    }

    fn first_value(&mut self) -> Result<(String, Expression), Error> {
        let (Kind::Name(index), Kind::Comma | &Kind::EQUALS) = (self.peek(), &self.ahead(1).kind) else {
            return Err(self.fault(Fault::Expected("the index of the sum and its first value, as in i=1,")));
        };
        self.position += 2;
        let outer = std::mem::replace(&mut self.stops_at_dots, true);
        let first = self.sum()?;
        self.stops_at_dots = outer;
        Ok((index.clone(), first))
    }

    /// `_{i=a}^b term`, or as the OEIS writes it, `_{i=a..b} term`.
    fn latex_sum(&mut self) -> Result<Node, Error> {
        const USAGE: Fault = Fault::Usage("\\sum_{i=1}^{n} i^2");
        self.expect(&Kind::Underscore, USAGE)?;
        let (index, first, last) = self.bracketed(|parser| {
            let (index, first) = parser.first_value()?;
            let last = if parser.eat(&Kind::Dots) { Some(parser.sum()?) } else { None };
            Ok((index, first, last))
        })?;
        let last = match last {
            Some(last) => last,
            None => self.expect(&Kind::Caret, USAGE).and_then(|()| self.atom())?,
        };
        Ok(Node::Sum(index, Box::new([self.product()?, first, last])))
    }
}
