//! The tree of an expression.

use std::{collections::BTreeSet, ops::Range};

use rug::Rational;

#[derive(Clone, Debug)]
pub(super) struct Expression {
    pub node: Node,
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub(super) enum Node {
    /// Not negative.
    Number(Rational),
    Name(String),
    /// Terms, each with whether it is subtracted.
    Terms(Vec<(bool, Expression)>),
    /// Factors from left to right, each with whether it divides. The first does not.
    Factors(Vec<(bool, Expression)>),
    /// The base and the exponent.
    Power(Box<[Expression; 2]>),
    Factorial(Box<Expression>),
    Binomial(Box<[Expression; 2]>),
    /// The index, then the term and the two limits.
    Sum(String, Box<[Expression; 3]>),
}

impl From<Node> for Expression {
    fn from(node: Node) -> Self {
        Self { node, span: 0..0 }
    }
}

impl Expression {
    /// The sum of terms c·uⁱvʲ, in the given order.
    pub fn from_terms(terms: impl IntoIterator<Item = (Rational, [u16; 2])>, names: [&str; 2]) -> Self {
        let term = |(coefficient, exponents): (Rational, [u16; 2])| {
            let (negative, size) = (coefficient < 0, coefficient.abs());
            let number = (size != 1 || exponents == [0, 0]).then_some(Node::Number(size));
            let powers = names.into_iter().zip(exponents).filter_map(|(name, exponent)| match exponent {
                0 => None,
                1 => Some(Node::Name(name.to_owned())),
                _ => Some(Node::Power(Box::new([
                    Node::Name(name.to_owned()).into(),
                    Node::Number(exponent.into()).into(),
                ]))),
            });
            let mut factors: Vec<_> = number.into_iter().chain(powers).map(|node| (false, Self::from(node))).collect();
            (negative, if factors.len() == 1 { factors.remove(0).1 } else { Node::Factors(factors).into() })
        };
        let terms: Vec<_> = terms.into_iter().filter(|(coefficient, _)| *coefficient != 0).map(term).collect();
        if terms.is_empty() { Node::Number(Rational::new()).into() } else { Node::Terms(terms).into() }
    }

    /// The names that no sum binds, sorted.
    pub fn unknowns(expressions: &[Self]) -> Vec<String> {
        let mut found = BTreeSet::new();
        expressions.iter().for_each(|expression| expression.collect_unknowns(&mut Vec::new(), &mut found));
        found.into_iter().map(str::to_owned).collect()
    }

    fn collect_unknowns<'a>(&'a self, bound: &mut Vec<&'a str>, found: &mut BTreeSet<&'a str>) {
        match &self.node {
            Node::Number(_) => {}
            Node::Name(name) => found.extend(Some(name.as_str()).filter(|name| !bound.contains(name))),
            Node::Terms(parts) | Node::Factors(parts) => {
                parts.iter().for_each(|(_, part)| part.collect_unknowns(bound, found))
            }
            Node::Power(parts) | Node::Binomial(parts) => {
                parts.iter().for_each(|part| part.collect_unknowns(bound, found))
            }
            Node::Factorial(inner) => inner.collect_unknowns(bound, found),
            Node::Sum(index, parts) => {
                parts[1..].iter().for_each(|limit| limit.collect_unknowns(bound, found));
                bound.push(index);
                parts[0].collect_unknowns(bound, found);
                bound.pop();
            }
        }
    }
}
