//! The tree of an expression.

use std::{cmp::Reverse, collections::BTreeSet};

use rug::Rational;

use super::{Span, sequence::Sequence};
use crate::algebra::Polynomial;

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub node: Node,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Node {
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
    /// ± or, if the flag is set, ∓, and what it stands before.
    EitherSign(bool, Box<Expression>),
    /// The square root that is not negative.
    Root(Box<Expression>),
    Absolute(Box<Expression>),
    /// A term of a sequence, by its index.
    Term(Sequence, Box<Expression>),
}

impl From<Node> for Expression {
    fn from(node: Node) -> Self {
        Self { node, span: 0..0 }
    }
}

impl Expression {
    pub fn name(name: &str) -> Self {
        Node::Name(name.into()).into()
    }

    pub fn number(value: impl Into<Rational>) -> Self {
        let value = value.into();
        if value < 0 {
            Node::Terms(vec![(true, Node::Number(-value).into())]).into()
        } else {
            Node::Number(value).into()
        }
    }

    pub fn raised(self, exponent: Self) -> Self {
        Node::Power(Box::new([self, exponent])).into()
    }

    pub fn negated(self) -> Self {
        Self { span: self.span.clone(), node: Node::Terms(vec![(true, self)]) }
    }

    /// The two sides of y² + a₁xy + a₃y = x³ + a₂x² + a₄x + a₆.
    pub fn weierstrass([a1, a2, a3, a4, a6]: [Rational; 5]) -> [Self; 2] {
        let one = || Rational::from(1);
        let left = vec![(one(), [0, 2]), (a1, [1, 1]), (a3, [0, 1])];
        let right = vec![(one(), [3, 0]), (a2, [2, 0]), (a4, [1, 0]), (a6, [0, 0])];
        [left, right].map(|terms| Self::from_terms(terms, &["x", "y"]))
    }

    /// A polynomial whose variables have these names, the highest degree first.
    pub fn from_polynomial(polynomial: &Polynomial, names: &[&str]) -> Self {
        let mut terms: Vec<_> = polynomial.terms().map(|(monomial, c)| (c.clone(), *monomial)).collect();
        terms.sort_by_key(|(_, monomial)| Reverse((monomial.iter().sum::<u16>(), *monomial)));
        Self::from_terms(terms, names)
    }

    /// The sum of terms c·uⁱvʲ…, in the given order.
    pub fn from_terms<const N: usize>(terms: impl IntoIterator<Item = (Rational, [u16; N])>, names: &[&str]) -> Self {
        let term = |(coefficient, exponents): (Rational, [u16; N])| {
            let (negative, size) = (coefficient < 0, coefficient.abs());
            let number = (size != 1 || exponents == [0; N]).then(|| Self::number(size));
            let powers = names.iter().zip(exponents).filter_map(|(&name, exponent)| match exponent {
                0 => None,
                1 => Some(Self::name(name)),
                _ => Some(Self::name(name).raised(Self::number(exponent))),
            });
            let mut factors: Vec<_> = number.into_iter().chain(powers).map(|factor| (false, factor)).collect();
            (negative, if factors.len() == 1 { factors.remove(0).1 } else { Node::Factors(factors).into() })
        };
        let mut terms: Vec<_> = terms.into_iter().filter(|(coefficient, _)| *coefficient != 0).map(term).collect();
        match &terms[..] {
            [] => Self::number(0),
            [(false, _)] => terms.remove(0).1,
            _ => Node::Terms(terms).into(),
        }
    }

    pub fn as_name(&self) -> Option<&str> {
        if let Node::Name(name) = &self.node { Some(name) } else { None }
    }

    pub fn is_constant(&self) -> bool {
        match &self.node {
            Node::Name(_) => false,
            Node::Sum(..) => Self::unknowns([self]).is_empty(),
            _ => self.children().into_iter().all(Self::is_constant),
        }
    }

    pub fn has_division(&self) -> bool {
        self.parts().iter().any(|part| match &part.node {
            Node::Factors(factors) => factors.iter().any(|(divides, _)| *divides),
            Node::Number(value) => *value.denom() != 1,
            _ => false,
        })
    }

    /// The unknowns that stand in an exponent or an index.
    pub fn exponents(&self) -> Vec<String> {
        let parts = self.parts();
        let indices = parts.iter().filter_map(|part| match &part.node {
            Node::Power(power) => Some(&power[1]),
            Node::Term(_, index) => Some(&**index),
            _ => None,
        });
        let unknowns = Self::unknowns([self]);
        Self::unknowns(indices).into_iter().filter(|name| unknowns.contains(name)).collect()
    }

    pub fn children(&self) -> Vec<&Self> {
        match &self.node {
            Node::Number(_) | Node::Name(_) => Vec::new(),
            Node::Terms(parts) | Node::Factors(parts) => parts.iter().map(|(_, part)| part).collect(),
            Node::Power(parts) | Node::Binomial(parts) => parts.iter().collect(),
            Node::Sum(_, parts) => parts.iter().collect(),
            Node::Factorial(inner) | Node::Root(inner) | Node::Absolute(inner) => vec![inner],
            Node::EitherSign(_, inner) | Node::Term(_, inner) => vec![inner],
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.node {
            Node::Number(_) | Node::Name(_) => Vec::new(),
            Node::Terms(parts) | Node::Factors(parts) => parts.iter_mut().map(|(_, part)| part).collect(),
            Node::Power(parts) | Node::Binomial(parts) => parts.iter_mut().collect(),
            Node::Sum(_, parts) => parts.iter_mut().collect(),
            Node::Factorial(inner) | Node::Root(inner) | Node::Absolute(inner) => vec![inner],
            Node::EitherSign(_, inner) | Node::Term(_, inner) => vec![inner],
        }
    }

    /// This expression and all its parts.
    pub fn parts(&self) -> Vec<&Self> {
        let mut parts = vec![self];
        let mut visited = 0;
        while let Some(part) = parts.get(visited) {
            parts.extend(part.children());
            visited += 1;
        }
        parts
    }

    pub fn depth(&self) -> usize {
        1 + self.children().into_iter().map(Self::depth).max().unwrap_or(0)
    }

    /// Whether it is a sum whose index has one of these names.
    pub fn binds_any(&self, names: &[String]) -> bool {
        matches!(&self.node, Node::Sum(index, _) if names.contains(index))
    }

    /// This expression with `value` for the unknown `name`. No sum in it may bind a name of `value`.
    pub fn with_name_replaced(&self, name: &str, value: &Self) -> Self {
        let mut replaced = self.clone();
        replaced.replace_name(name, value);
        replaced
    }

    fn replace_name(&mut self, name: &str, value: &Self) {
        if self.as_name() == Some(name) {
            self.node = value.node.clone();
            return;
        }
        // The term of a sum is its first child, and there the index hides the unknown.
        let hidden = usize::from(matches!(&self.node, Node::Sum(index, _) if index == name));
        self.children_mut().into_iter().skip(hidden).for_each(|child| child.replace_name(name, value));
    }

    /// Forgets where the parts stood, for an expression that does not come from the user's own text.
    pub fn place_at(&mut self, span: &Span) {
        self.span = span.clone();
        self.children_mut().into_iter().for_each(|child| child.place_at(span));
    }

    /// The names that no sum binds, sorted.
    pub fn unknowns<'a>(expressions: impl IntoIterator<Item = &'a Self>) -> Vec<String> {
        let mut found = BTreeSet::new();
        expressions.into_iter().for_each(|expression| expression.collect_unknowns(&mut Vec::new(), &mut found));
        found.into_iter().map(str::to_owned).collect()
    }

    fn collect_unknowns<'a>(&'a self, bound: &mut Vec<&'a str>, found: &mut BTreeSet<&'a str>) {
        match &self.node {
            Node::Name(name) => found.extend(Some(name.as_str()).filter(|name| !bound.contains(name))),
            Node::Sum(index, parts) => {
                parts[1..].iter().for_each(|limit| limit.collect_unknowns(bound, found));
                bound.push(index);
                parts[0].collect_unknowns(bound, found);
                bound.pop();
            }
            _ => self.children().into_iter().for_each(|child| child.collect_unknowns(bound, found)),
        }
    }
}
