//! The record of a reduction.

use serde::{Deserialize, Serialize};

/// One step, which holds within the nearest step above it of smaller depth.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Step {
    pub depth: usize,
    pub rule: Rule,
    /// Formulas in the language of equations. The rule says what each is.
    pub formulas: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Rule {
    Witness,
    Recurrence,
    Cleared,
    Branch,
    Contradiction,
    Excluded,
    Roots,
    Factors,
    Substitution,
    Resultant,
    Squares,
    Powers,
    Classes,
    ScaledClasses,
    Class,
    Naming,
    Change,
    Congruence,
    NoLine,
    Divisors,
    NeverSquare,
    Ellipse,
    Hyperbola,
    Parabola,
    SingularPoint,
    SingularPointThue,
    Ordinate,
    Weierstrass,
    Companion,
    Bounded,
    Values,
    Units,
    TwoTerms,
    ThreeTerms,
    FixedPower,
    QuadraticField,
    Directions,
    ScaledDirections,
    SingularPointForm,
    Origin,
    ClosedForm,
    Case,
}

impl Rule {
    /// What the step says, with `{}` for each formula in turn.
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Witness => "That {} means {}.",
            Self::Recurrence => {
                "Write {}. The Fibonacci and Lucas numbers of one index satisfy {}, so each sign is a branch, and \
                 the value gives the index."
            }
            Self::Cleared => {
                "Clear denominators, and multiply by the conjugates of square roots. That loses no solution, and \
                 the last check removes what it adds."
            }
            Self::Branch => "Solve {}.",
            Self::Contradiction => "This is contradictory.",
            Self::Excluded => "The conditions, the denominators or the signs rule out {}.",
            Self::Roots => "Take each rational root of {}.",
            Self::Factors => "One factor of {} is zero.",
            Self::Substitution => "Substitute {}, which leaves {}.",
            Self::Resultant => "Eliminate {} by resultants, which leaves {}.",
            Self::Squares => {
                "Combinations of the equations are quadratic in one unknown, so their discriminants {} are squares. \
                 So is the product: {}. The value of {} then gives the other unknowns."
            }
            Self::Powers => "The rational roots of {} give the exponents.",
            Self::Classes => {
                "Write {} for an integer {}, where {} is one of {}. The value of {} then gives the exponents."
            }
            Self::ScaledClasses => {
                "Write {}, where {} is a product of powers of the bases and {} is one of {}. Then {} have no new \
                 primes in their denominators but those of the bases, and {}."
            }
            Self::Class => "For {}:",
            Self::Naming => "Write {}.",
            Self::Change => "Put {}, which keeps solutions integral. The equation becomes {}.",
            Self::Congruence => "The equation {} has no solution modulo {}.",
            Self::NoLine => "The equation {} has no root that is allowed.",
            Self::Divisors => {
                "The equation {} is of degree 1 in {}, and Euclid's algorithm shows that {} divides {}. Try each divisor."
            }
            Self::NeverSquare => "The discriminant of {} in {} is {} times a square, so it must be zero.",
            Self::Ellipse => {
                "The discriminant of {} in {} is zero, or {} is a square. That is an ellipse, whose integer points \
                 are listed by a search, or if it is large by PARI's qfbsolve."
            }
            Self::Hyperbola => {
                "The discriminant of {} in {} is zero, or {} is a square. Then a difference of two squares is {}. \
                 Try each divisor."
            }
            Self::Parabola => {
                "The discriminant of {} in {} is zero, or {} is a square. That unknown is a rational function of the \
                 square root, and its denominator divides {}. Try each divisor."
            }
            Self::SingularPoint => {
                "The cubic {} is singular at {}. The direction from there to another solution is a coprime pair at \
                 which {} divides {}. Try each divisor for each factor of that form."
            }
            Self::SingularPointThue => {
                "The cubic {} is singular at {}. The direction from there to another solution is a coprime pair at \
                 which {} divides {}. PARI solves the Thue equation for each divisor, with no hypothesis."
            }
            Self::Ordinate => "The discriminant of {} in {} is zero, or {} has a solution with the same denominators.",
            Self::Weierstrass => "On {}, put {}. These polynomials keep S-integral points S-integral, and satisfy {}.",
            Self::Companion => {
                "Write {}. Twice the next term, less a multiple of this one, is an integer that satisfies {}. Each sign is \
                 a branch, and the value gives the index."
            }
            Self::Bounded => "Take each value of {} from {} to {}.",
            Self::Values => "In {}, write {} in lowest terms. Then U and V solve one of the following.",
            Self::Units => "In {}, write {} in lowest terms. Then U and V solve the following, and give both unknowns.",
            Self::TwoTerms => "In {}, the orders of the two terms at each prime give the exponents.",
            Self::ThreeTerms => {
                "In {}, write {} in lowest terms. Then U and V solve the following, and give the exponents."
            }
            Self::FixedPower => {
                "In {}, write {}, where d is one of {} and t is a product of powers of the primes of the bases. With {} \
                 in lowest terms, U and V solve one of the following, and give the exponents."
            }
            Self::QuadraticField => {
                "Write {} as {}, where D is one of {}. In the algebra of the square root of D, the ideal with that norm is \
                 a power of degree {}, apart from the primes {}. The class group and the units leave finitely many \
                 factors in front of the power. Each makes t a binary form, and the following give its arguments."
            }
            Self::Directions => {
                "Each solution of {} is a rational multiple of a coprime pair that solves one of the following, and the \
                 equation gives the factor."
            }
            Self::ScaledDirections => {
                "Each solution of {} is a rational multiple of a coprime pair that solves one of the following. The value of \
                 the form gives the exponents modulo {}, and so the factor up to scaling."
            }
            Self::SingularPointForm => {
                "The cubic {} is singular at {}. The direction from there to another solution is a coprime pair at \
                 which {} divides {}. So it solves one of the following."
            }
            Self::Origin => "The form in {} is irreducible, so both unknowns are zero.",
            Self::ClosedForm => "The roots of the recurrence are integers, and {}.",
            Self::Case => "Solve {}.",
        }
    }
}

impl Step {
    pub fn new<const N: usize>(rule: Rule, formulas: [String; N]) -> Self {
        debug_assert_eq!(rule.sentence().matches("{}").count(), N, "{rule:?}");
        Self { depth: 0, rule, formulas: formulas.into() }
    }
}
