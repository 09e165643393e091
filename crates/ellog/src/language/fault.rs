//! Why a text is not read.

use super::Span;
use crate::Error;

#[derive(Debug, thiserror::Error)]
pub(super) enum Fault<'a> {
    #[error("the equation is empty; try y^2 = x^3 - 2")]
    Empty,
    #[error("there is no equation here; try y^2 = x^3 - 2")]
    NoEquation,
    #[error("the character {0:?} has no meaning in an equation")]
    Character(char),
    #[error("the LaTeX command \\{0:.30} is not understood; write the equation without it")]
    Command(&'a str),
    #[error("this LaTeX environment is not understood; use cases or align")]
    Environment,
    #[error(
        "the word \"{0:.40}\" is not understood here; give only the equations and conditions, as in x^2 + 7 = 2^n, \
         x > 0, and if it is a factor write * beside it"
    )]
    Word(&'a str),
    #[error(
        "{0} is not a polynomial operation; ellog knows + - * / ^, abs, sqrt, binomial, sum, fibonacci, lucas and pell"
    )]
    Operation(&'a str),
    #[error("ellog reads equations that all hold, not alternatives; solve each on its own")]
    Alternatives,
    #[error(
        "ellog does not read \"a divides b\"; write b/a is an integer, and a product with an absolute value as 2*|x|"
    )]
    Divisibility,
    #[error(
        "the unknowns range over the integers or the rationals, written ℤ or ℚ; to allow only some denominators, give their `primes`"
    )]
    Domain,
    #[error("expected {0} here")]
    Expected(&'a str),
    #[error("an operator is missing before this; write * or ^, or a comma between two equations")]
    MissingOperator,
    #[error("the equation ends too early; a term is missing")]
    MissingTerm,
    #[error(
        "this part is no equation or condition; give it its =, and write numbers without a comma or other separators"
    )]
    MissingRelation,
    #[error("what stands before this bracket is no equation; give it its =, or leave it out")]
    BeforeBracket,
    #[error("this parenthesis or bracket is never closed; add {0}")]
    Unclosed(char),
    #[error("this {0} closes no parenthesis or bracket")]
    Unopened(char),
    #[error("write this as {0}")]
    Usage(&'a str),
    #[error("{0:.40} is named as an unknown, and is in no equation")]
    Absent(&'a str),
    #[error("a list needs two coefficients [a4,a6] or five [a1,a2,a3,a4,a6], and this has {0}")]
    CoefficientCount(usize),
    #[error("the coefficients must be numbers, and {0:.40} is not one; give it a value, or let it range in a `family`")]
    Coefficient(&'a str),
    #[error("the pattern of these dots is not clear; {0}")]
    Pattern(&'a str),
    #[error(
        "`{0:.60}` is not understood in a pasted program, and might change the problem; leave it out, or give the \
         equation itself"
    )]
    Code(&'a str),
    #[error("{0} passes the limit of {1}")]
    Limit(&'a str, usize),
    #[error("this has two readings: {0}")]
    TwoReadings(Readings<'a>),
}

/// Two things that a spelling may mean, each with the way to write it.
#[derive(Debug, thiserror::Error)]
pub(super) enum Readings<'a> {
    #[error("`{0}*{1}`, or `{0}, {1}`; write * to multiply numbers and unknowns, or a comma between two clauses")]
    Space(&'a str, &'a str),
    #[error("one formula that goes on, or a new equation; join the formula on one line, or write a comma")]
    Break,
    #[error("the bullet of a list, which you should leave out; or a minus sign, and then leave out the space after it")]
    Bullet,
    #[error("a division, and then leave out the spaces; or the start of another equation, and then write a comma")]
    Slash,
    #[error("a label, which you should leave out; or a part of the equation, and then drop the brackets or write *")]
    Label,
    #[error(
        "a comma inside a number, and then write it without separators; or between two equations, and then put a space after it"
    )]
    Thousands,
    #[error("one denominator, as in 1/(xy); or a quotient and a factor, as in (1/x)*y")]
    Denominator,
    #[error("one exponent, as in 3^(2n) or 2^(a3); or a power and a factor, as in 3^2*n or 2^a*3")]
    Exponent,
    #[error("a mixed number, and then write +; or a product, and then write *")]
    MixedNumber,
    #[error("under the root, or after it; put what is under it in parentheses")]
    Radicand,
    #[error("either sign, which is written +/- or ±; or a minus sign")]
    PlusMinus,
    #[error("two signs, or one that is repeated; write one sign")]
    RepeatedSign,
    #[error(
        "the same sign as the first ±, and then write -(∓…); or a sign of its own, and then solve once with + and \
         once with -"
    )]
    SecondSign,
    #[error("a factorial and =, or \"is not\"; put a space before = or before !=")]
    Factorial,
    #[error("an equation, or the name of one; write = or == throughout, and leave out names")]
    Assignment,
    #[error("all differ, as in x, y, z distinct; or only neighbours do, as in x != y, y != z")]
    Unequal,
    #[error(
        "what is said holds for all these unknowns, or only for the nearest; give each unknown its own condition, with the unknown first"
    )]
    Scope,
    #[error("no common factor, as in gcd(x, y, z) = 1; or pairwise coprime")]
    Coprime,
    #[error(
        "a power of an integer, and then write … = m^2; or of a fraction, and then test the numerator times the denominator"
    )]
    Fraction,
    #[error("that it is zero, and then write = 0; or that it is an integer, and then say so")]
    Membership,
    #[error("the integers from 0 on, written x >= 0; or those other than 0, written x != 0")]
    IntegersWithZero,
    #[error(
        "a part of the last term after the dots, or a term of its own; put that term, or the whole sum, in parentheses"
    )]
    LastTerm,
    #[error("{0}, or {1}; write one of them")]
    Dots(&'a str, &'a str),
    #[error("one unknown called {0:.40}, and then rename it; or a product, and then write * between its letters")]
    Letters(&'a str),
    #[error(
        "{0:.40} is a function or a sequence that ellog does not know, and then write out its formula, or fibonacci(n) \
         or lucas(n); or it is an unknown, and then give it a plain name and write * after it"
    )]
    Function(&'a str),
}

impl Fault<'_> {
    pub fn at(self, span: &Span) -> Error {
        Error::at(span.clone(), self.to_string())
    }
}

impl Readings<'_> {
    pub fn at(self, span: &Span) -> Error {
        Fault::TwoReadings(self).at(span)
    }
}

impl From<Fault<'_>> for Error {
    fn from(fault: Fault) -> Self {
        Self::new(fault.to_string())
    }
}
