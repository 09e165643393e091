//! From tokens to clauses, by recursive descent. Each rule is one function.
//!
//! ```text
//! clauses     = clause { separator clause }
//! clause      = phrase | "(" clauses ")" | curve | primes | tuple | test | relation
//! phrase      = { filler | "in" | qualities | names }          Find all pairs (x, y) of positive integers
//! curve       = "[" sum "," sum [ "," sum "," sum "," sum ] "]" | label
//! primes      = "S" "=" "{" number { "," number } "}"
//! tuple       = "(" sum "," sum { "," sum } ")" ( predicate | "=" "1" )
//! test        = function "(" sum { "," sum } ")"               issquare(n), gcd(x, y) = 1
//! relation    = side { "," side } ( chain | predicate ) | side "≡" side modulus | side
//! chain       = comparison side { comparison side }
//! predicate   = [ "is" | "∈" | "in" ] qualities
//! side        = sum | atom "choose" atom
//! sum         = signs product { sign signs ( product | dots ) }
//! product     = power { ( "*" | "/" ) signs power | power | dots }
//! power       = atom [ "!" ] [ "^" signs power ]
//! atom        = number | name | "(" sum ")" | "|" sum "|" | function "(" sum { "," sum } ")" | LaTeX's operators
//! ```
//!
//! Products and quotients go from left to right, written or not. Powers go from right to left, and bind tighter than a
//! sign. `unwritten.rs` says where a product needs no sign.

mod atoms;
mod clauses;
mod ellipsis;
mod english;
mod formula;
mod predicates;
mod unwritten;

pub(super) use self::clauses::weierstrass;
use super::{
    Dialect, Span,
    expression::{Expression, Node},
    fault::Fault,
    limits,
    statement::Statement,
    token::{Kind, Quality, Token},
};
use crate::Error;

type Parsed = Result<Expression, Error>;

pub(super) struct Parser<'a> {
    /// They end with `End`.
    pub tokens: &'a [Token],
    pub position: usize,
    dialect: Dialect,
    /// What has been read so far.
    pub statement: Statement,
    /// Whether a number was called natural.
    pub has_naturals: bool,
    /// What is said of all the unknowns, as by "in positive integers", and where.
    domain: Vec<(Quality, Span)>,
    /// The unknowns that a phrase names.
    named: Vec<Expression>,
    /// Whether the sentence has no equation yet, so that words such as "find all" may stand here.
    is_in_request: bool,
    /// Whether a clause has been read that is not just English.
    has_formula: bool,
    depth: usize,
    ellipses: usize,
    /// Whether dots end a formula, as they do the first limit of a sum.
    stops_at_dots: bool,
    /// The place of a `+-` in this clause.
    plus_minus: Option<Span>,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a [Token], dialect: Dialect) -> Self {
        Self {
            tokens,
            position: 0,
            dialect,
            statement: Statement::default(),
            has_naturals: false,
            domain: Vec::new(),
            named: Vec::new(),
            is_in_request: true,
            has_formula: false,
            depth: 0,
            ellipses: 0,
            stops_at_dots: false,
            plus_minus: None,
        }
    }

    pub fn ahead(&self, count: usize) -> &'a Token {
        &self.tokens[(self.position + count).min(self.tokens.len() - 1)]
    }

    pub fn token(&self) -> &'a Token {
        self.ahead(0)
    }

    pub fn peek(&self) -> &'a Kind {
        &self.token().kind
    }

    /// The last token that was read.
    fn previous(&self) -> &'a Token {
        &self.tokens[self.position.saturating_sub(1)]
    }

    pub fn advance(&mut self) -> &'a Token {
        let token = self.token();
        self.position += usize::from(token.kind != Kind::End);
        token
    }

    pub fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek() == kind;
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, kind: &Kind, fault: Fault) -> Result<(), Error> {
        if self.eat(kind) { Ok(()) } else { Err(self.fault(fault)) }
    }

    fn fault(&self, fault: Fault) -> Error {
        fault.at(&self.token().span)
    }

    /// The text from the token at `start` to the last one read.
    pub fn since(&self, start: usize) -> Span {
        let start = self.tokens[start].span.start;
        start..self.previous().span.end.max(start)
    }

    fn finish(&self, start: usize, node: Node) -> Parsed {
        Ok(Expression { node, span: self.since(start) })
    }

    /// Goes one level deeper, until `ascend`.
    pub fn descend(&mut self) -> Result<(), Error> {
        self.depth += 1;
        if self.depth <= limits::NESTING {
            Ok(())
        } else {
            Err(self.fault(Fault::Limit("the nesting", limits::NESTING)))
        }
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// Reads a pair of brackets, and what is inside by this rule.
    fn bracketed<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        let opening = self.token();
        let Kind::Open(closer, _) = opening.kind else { return Err(self.fault(Fault::Expected("("))) };
        self.position += 1;
        self.descend()?;
        let value = inside(self)?;
        self.ascend();
        match self.peek() {
            _ if self.eat(&Kind::Close(closer)) => Ok(value),
            Kind::End | Kind::Compare(_) => Err(Fault::Unclosed(closer).at(&opening.span)),
            _ => Err(self.fault(Fault::Expected(&closer.to_string()))),
        }
    }

    /// Formulas in brackets, with commas between them.
    fn entries(&mut self) -> Result<Vec<Expression>, Error> {
        self.bracketed(|parser| {
            let mut entries = vec![parser.sum()?];
            while parser.eat(&Kind::Comma) {
                entries.push(parser.sum()?);
            }
            Ok(entries)
        })
    }
}
