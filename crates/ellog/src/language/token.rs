//! The tokens of the language.

use std::ops::Range;

use rug::{Integer, Rational};

use super::{
    expression::Sequence,
    statement::{Comparison, Property},
};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(Rational),
    /// A run of letters with its subscript, which `names` may yet split into a product.
    Word(String),
    Name(String),
    Plus,
    Minus,
    /// ± or, if the flag is set, ∓.
    EitherSign(bool),
    Times,
    Divide,
    Caret,
    /// An exponent in raised digits.
    Superscript(Integer),
    Factorial,
    Equals,
    /// Any comparison but equality.
    Compare(Comparison),
    /// "is a square", "odd", "∈ ℤ".
    Is(Vec<Property>),
    /// "in positive integers", which speaks of all the unknowns.
    Domain(Vec<Property>),
    /// "for positive integers x, y", which speaks of the unknowns that it names.
    Declaration(Vec<char>, Vec<Property>),
    AreCoprime,
    AreDistinct,
    /// The | of an absolute value, or of divisibility.
    Bar,
    /// A function that states a clause, such as issquare, in lower case and without underscores.
    Call(&'static str),
    Comma,
    /// Any other separator of clauses.
    And,
    Dots,
    Underscore,
    /// An opening bracket, by the character that closes it.
    Open(char),
    Close(char),
    Binomial,
    Sum,
    Root,
    /// SymPy's Rational(1, 2).
    Ratio,
    Term(Sequence),
    LatexBinomial,
    LatexChoose,
    LatexFraction,
    LatexOver,
    LatexSum,
    End,
}

impl Kind {
    pub fn ends_operand(&self) -> bool {
        matches!(
            self,
            Self::Number(_) | Self::Word(_) | Self::Name(_) | Self::Close(_) | Self::Superscript(_) | Self::Factorial
        )
    }

    /// Whether it is a phrase that says something of the subjects before it.
    pub fn is_predicate(&self) -> bool {
        matches!(self, Self::Is(_) | Self::AreCoprime | Self::AreDistinct)
    }

    /// Whether it is a phrase that is a clause by itself.
    pub fn is_domain(&self) -> bool {
        matches!(self, Self::Domain(_) | Self::Declaration(..))
    }

    /// Whether a conjunction or a domain may come next.
    pub fn may_end_clause(&self) -> bool {
        self.ends_operand() || self.is_predicate() || self.is_domain() || *self == Self::Comma
    }

    pub fn is_relation(&self) -> bool {
        self.is_predicate() || matches!(self, Self::Equals | Self::Compare(_) | Self::Call(_))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}
