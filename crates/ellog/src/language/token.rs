//! The tokens of the language.

use rug::{Integer, Rational};

use super::{
    Span,
    sequence::Sequence,
    statement::{Comparison, Property},
};

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
    /// The space in front of it.
    pub gap: Gap,
}

/// How far two tokens stand apart, the narrowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    /// One space, or a thin one of LaTeX.
    Space,
    /// Several spaces, a tab, `\;` or `~~`.
    Run,
    /// `\quad`, `&`, or an end of `$…$`.
    Quad,
    Line,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(Rational),
    /// A run of letters with its subscript, which may yet be split into a product.
    Letters(String),
    Name(String),
    Plus,
    Minus,
    /// ± or, if the flag is set, ∓.
    EitherSign(bool),
    Times,
    Divide,
    Caret,
    /// The start of an exponent in raised characters, which follows in brackets.
    Raised,
    Factorial,
    Bar,
    Dots,
    Underscore,
    /// An opening bracket, by the character that closes it.
    Open(char, Holds),
    Close(char),
    Function(Function),
    /// The operators of LaTeX: `\frac`, `\binom`, `\sum`, `\choose` and `\over`.
    Fraction,
    Binomial,
    Sigma,
    Choose,
    Over,
    Compare(Comparison),
    /// ≡, and the `(mod 3)` that ends its clause.
    Congruent,
    Modulo(Integer),
    Test(Test),
    /// The curve of a label such as 389a1, by its five coefficients.
    Curve(Box<[Integer; 5]>),
    Comma,
    /// `&&`, or anything else that only parts two clauses.
    Separator,
    /// A full stop. In a program, the end of a statement.
    Stop,
    Colon,
    Word(Word),
    /// The tokens that only programs have: a string, `:=`, the dot of a method, `#` and `/.`.
    Text(String),
    Assign,
    Dot,
    Count,
    Replace,
    End,
}

/// What stands between two brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Holds {
    Formula,
    /// Formulas with commas between them.
    List,
    Clauses,
    /// The arguments of the function in front, or the limits of a sum.
    Arguments,
}

/// A function whose value is a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Absolute,
    Binomial,
    Factorial,
    /// SymPy's `Rational(1, 2)`.
    Ratio,
    Root,
    Sum,
    Term(Sequence),
}

/// A function that states a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Test {
    /// `Eq(a, b)` and `Ne(a, b)`.
    Compare(Comparison),
    /// `gcd(a, b) = 1`.
    Divisor,
    Coprime,
    Square,
    Power,
    Polygonal,
    Prime,
    Integer,
    Even,
    Odd,
}

/// English, by its part in the grammar.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Word {
    /// "find", "the", "equation": it may stand in a request, and means nothing.
    Filler,
    /// "solutions", "pairs": what is said of them is said of all the unknowns.
    Solutions,
    And,
    /// "where", "such that".
    Link,
    /// "is", "are both".
    Verb,
    /// "in", "over".
    In,
    /// ∈.
    Member,
    Quality(Quality),
}

/// What may be said of numbers.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Quality {
    Property(Property),
    Natural,
    /// An integer from the first to the second.
    Between([i64; 2]),
    /// Its base is the next token.
    PowerOf,
    Coprime,
    PairwiseCoprime,
    Distinct,
}

impl Kind {
    pub const EQUALS: Self = Self::Compare(Comparison::Equal);

    pub fn as_name(&self) -> Option<&str> {
        if let Self::Letters(name) | Self::Name(name) = self { Some(name) } else { None }
    }

    pub fn is_name(&self) -> bool {
        self.as_name().is_some()
    }

    pub fn is_sign(&self) -> bool {
        matches!(self, Self::Plus | Self::Minus | Self::EitherSign(_))
    }

    pub fn starts_operand(&self) -> bool {
        let is_operator = matches!(self, Self::Function(_) | Self::Fraction | Self::Binomial | Self::Sigma);
        self.is_name() || is_operator || matches!(self, Self::Number(_) | Self::Open(_, Holds::Formula))
    }

    pub fn ends_operand(&self) -> bool {
        self.is_name() || matches!(self, Self::Number(_) | Self::Close(_) | Self::Factorial)
    }

    /// Whether a formula must follow it.
    pub fn is_operator(&self) -> bool {
        self.is_sign()
            || matches!(
                self,
                Self::Times | Self::Divide | Self::Caret | Self::Compare(_) | Self::Congruent | Self::Underscore
            )
    }

    /// Whether it starts what is said of the subjects before it.
    pub fn is_predicate(&self) -> bool {
        matches!(self, Self::Word(Word::Verb | Word::Member | Word::In | Word::Quality(_)))
    }

    pub fn is_relation(&self) -> bool {
        self.is_predicate() || matches!(self, Self::Compare(_) | Self::Congruent | Self::Test(_))
    }

    /// Whether it may stand between the entries of a list, as in "x, y and z".
    pub fn parts_entries(&self) -> bool {
        matches!(self, Self::Comma | Self::Word(Word::And))
    }

    pub fn parts_clauses(&self) -> bool {
        self.parts_entries() || matches!(self, Self::Separator | Self::Stop | Self::Word(Word::Link))
    }
}
