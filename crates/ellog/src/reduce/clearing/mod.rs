//! From equations with denominators, roots, signs, powers and sequences to systems of polynomials.
//!
//! Every solution of the equations, with the values that it gives the new variables, solves one of the systems.

mod powers;
mod roots;
mod sequences;

use std::ops::Range;

use rug::{Integer, Rational};

use super::{
    letters::Letters,
    limits,
    step::{Rule, Step},
    variables::{Role, Variable},
};
use crate::{
    Error,
    algebra::{self, Polynomial, VARIABLE_LIMIT, multivariate},
    language::{Expander, Expression, Node},
};

type Span = Range<usize>;

pub(super) struct Cleared {
    pub variables: Vec<Variable>,
    pub branches: Vec<Branch>,
    /// The unknowns that occur in an exponent or an index, and so range over 0, 1, 2, ….
    pub exponents: Vec<usize>,
    /// Whether a branch says less than the equations do, apart from its denominators.
    pub is_loose: bool,
    pub steps: Vec<Step>,
    pub letters: Letters,
}

impl Cleared {
    /// Whether it has a root such as √2, and no root of an unknown that could cancel it.
    fn has_irrational_coefficient(&self) -> bool {
        let radicands = self.variables.iter().filter_map(|variable| match &variable.role {
            Role::Root { square, .. } => Some(square.as_constant()),
            _ => None,
        });
        let numbers: Option<Vec<Rational>> = radicands.collect();
        numbers.is_some_and(|numbers| numbers.iter().any(|number| algebra::square_root(number).is_none()))
    }

    pub fn has_roots(&self) -> bool {
        self.variables.iter().any(|variable| matches!(variable.role, Role::Root { .. }))
    }
}

#[derive(Default)]
pub(super) struct Branch {
    pub equations: Vec<Polynomial>,
    /// What is divided by, and so is not zero.
    pub divisors: Vec<Polynomial>,
}

/// A sign that is taken both ways.
#[derive(Clone, Copy, PartialEq)]
enum Choice {
    /// The ± of the equations.
    Written,
    /// (−1)ⁿ for this unknown n.
    Parity(usize),
    /// The sign of (−q)ⁿ in a recurrence, for the term that is this variable.
    Recurrence(usize),
    /// The sign of the absolute value at this place in `sizes`.
    Size(usize),
}

#[derive(Clone)]
struct Fraction {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Polynomial::constant(1) }
    }
}

struct Clearer<'a> {
    unknowns: &'a [String],
    expander: Expander<'a>,
    cleared: Cleared,
    choices: Vec<Choice>,
    /// Bit i is set if choice i is the minus sign.
    signs: u32,
    branch: Branch,
    /// What the absolute values are taken of, as numerators and denominators.
    sizes: Vec<[Polynomial; 2]>,
}

pub(super) fn clear(equations: &[[Expression; 2]], unknowns: &[String]) -> Result<Cleared, Error> {
    let mut outside = Vec::new();
    equations.iter().flatten().for_each(|side| collect_outside_exponents(side, &mut outside));
    let variable = |name: &String| Variable {
        role: if outside.contains(name) { Role::Unknown } else { Role::Vacant },
        formula: Expression::name(name),
    };
    let cleared = Cleared {
        variables: unknowns.iter().map(variable).collect(),
        branches: Vec::new(),
        exponents: Vec::new(),
        is_loose: false,
        steps: Vec::new(),
        letters: Letters::new(unknowns),
    };
    let expander = Expander::new(unknowns);
    let mut clearer = Clearer {
        unknowns,
        expander,
        cleared,
        choices: Vec::new(),
        signs: 0,
        branch: Branch::default(),
        sizes: Vec::new(),
    };
    // The first pass meets all the choices.
    while clearer.signs < 1 << clearer.choices.len() {
        for [left, right] in equations {
            let (left_value, right_value) = (clearer.side(left, right)?, clearer.side(right, left)?);
            let difference = clearer.sum(left_value, negated(right_value), &left.span)?;
            let equation = clearer.without_roots(difference.numerator, &left.span)?;
            clearer.branch.equations.push(equation);
        }
        clearer.cleared.branches.push(std::mem::take(&mut clearer.branch));
        clearer.signs += 1;
    }
    let mut cleared = clearer.cleared;
    if let Some(vacant) = cleared.variables.iter().position(|variable| variable.role == Role::Vacant) {
        let name = &unknowns[vacant];
        return Err(Error::singular(format!(
            "no equation bounds the unknown {name}, so there may be infinitely many solutions"
        )));
    }
    if cleared.has_irrational_coefficient() {
        return Err(Error::new(
            "a coefficient is irrational or imaginary, and ellog solves over the rationals, not over a number field",
        ));
    } else if cleared.has_roots() || !cleared.branches[0].divisors.is_empty() {
        cleared.steps.push(Step::new(Rule::Cleared, []));
    }
    Ok(cleared)
}

fn collect_outside_exponents(expression: &Expression, names: &mut Vec<String>) {
    match &expression.node {
        Node::Power(parts) => collect_outside_exponents(&parts[0], names),
        Node::Term(..) => {}
        Node::Name(_) | Node::Sum(..) => names.extend(Expression::unknowns([expression])),
        _ => expression.children().into_iter().for_each(|child| collect_outside_exponents(child, names)),
    }
}

/// Whether it is a product of positive numbers and their powers.
fn is_plainly_positive(expression: &Expression) -> bool {
    match &expression.node {
        Node::Number(value) => *value > 0,
        Node::Power(parts) => is_plainly_positive(&parts[0]),
        Node::Factors(factors) => factors.iter().all(|(_, factor)| is_plainly_positive(factor)),
        _ => false,
    }
}

fn negated(fraction: Fraction) -> Fraction {
    Fraction { numerator: -fraction.numerator, ..fraction }
}

impl<'a> Clearer<'a> {
    /// One side of an equation. If it is |E| and the other is positive, the two signs of E add no solution.
    fn side(&mut self, side: &'a Expression, other: &Expression) -> Result<Fraction, Error> {
        match &side.node {
            Node::Absolute(inner) if is_plainly_positive(other) => self.with_either_sign(inner),
            _ => self.fraction(side),
        }
    }

    /// |E| is E or −E. Each E has a sign of its own.
    fn with_either_sign(&mut self, inner: &'a Expression) -> Result<Fraction, Error> {
        let value = self.fraction(inner)?;
        let parts = [value.numerator.clone(), value.denominator.clone()];
        let is_root = |variable: usize| matches!(self.cleared.variables[variable].role, Role::Root { .. });
        if parts.iter().flat_map(multivariate::variables_of).any(is_root) {
            return Err(Error::at(inner.span.clone(), "ellog does not read a square root inside an absolute value"));
        }
        let place = self.sizes.iter().position(|known| *known == parts).unwrap_or(self.sizes.len());
        if place == self.sizes.len() {
            self.sizes.push(parts);
        }
        Ok(if self.is_minus(Choice::Size(place))? { negated(value) } else { value })
    }

    fn fraction(&mut self, expression: &'a Expression) -> Result<Fraction, Error> {
        let span = &expression.span;
        match &expression.node {
            Node::Terms(terms) => terms.iter().try_fold(Polynomial::default().into(), |sum, (negative, term)| {
                let term = self.fraction(term)?;
                self.sum(sum, if *negative { negated(term) } else { term }, span)
            }),
            Node::Factors(factors) => {
                factors.iter().try_fold(Polynomial::constant(1).into(), |product, (divides, factor)| {
                    let value = self.fraction(factor)?;
                    let value = if *divides { self.reciprocal(value, &factor.span)? } else { value };
                    self.product(&product, &value, span)
                })
            }
            Node::Power(parts) => self.power(&parts[0], &parts[1], span),
            Node::EitherSign(is_opposite, inner) => {
                let value = self.fraction(inner)?;
                Ok(if self.is_minus(Choice::Written)? != *is_opposite { negated(value) } else { value })
            }
            Node::Root(inner) => {
                let radicand = self.fraction(inner)?;
                self.root(radicand, span)
            }
            Node::Absolute(inner) => {
                self.cleared.is_loose = true;
                self.with_either_sign(inner)
            }
            Node::Term(sequence, index) => self.term(*sequence, index, expression),
            Node::Number(_) | Node::Name(_) | Node::Factorial(_) | Node::Binomial(_) | Node::Sum(..) => {
                Ok(self.expander.expand(expression)?.into())
            }
        }
    }

    fn is_minus(&mut self, choice: Choice) -> Result<bool, Error> {
        let place = self.choices.iter().position(|&known| known == choice).unwrap_or(self.choices.len());
        if place == limits::CHOICES {
            return Err(Error::new(format!(
                "the problem has more choices of a sign than the limit of {}",
                limits::CHOICES
            )));
        } else if place == self.choices.len() {
            self.choices.push(choice);
        }
        Ok(self.signs >> place & 1 == 1)
    }

    /// The variable with this role, which is new if none has it. It takes the place of `owner` if that is vacant.
    fn variable(
        &mut self,
        role: Role,
        owner: Option<usize>,
        formula: impl FnOnce(&mut Letters) -> Expression,
    ) -> Result<usize, Error> {
        let variables = &mut self.cleared.variables;
        if let Some(known) = variables.iter().position(|variable| variable.role == role) {
            return Ok(known);
        }
        let variable = Variable { role, formula: formula(&mut self.cleared.letters) };
        match owner.filter(|&owner| variables[owner].role == Role::Vacant) {
            Some(owner) => {
                variables[owner] = variable;
                Ok(owner)
            }
            None if variables.len() == VARIABLE_LIMIT => Err(limits::too_many_unknowns()),
            None => {
                variables.push(variable);
                Ok(variables.len() - 1)
            }
        }
    }

    fn sum(&mut self, first: Fraction, second: Fraction, span: &Span) -> Result<Fraction, Error> {
        let one = || Polynomial::constant(1);
        // Where one denominator divides the other, that one will do for both.
        let [first_scale, second_scale] = match (
            multivariate::quotient(&second.denominator, &first.denominator),
            multivariate::quotient(&first.denominator, &second.denominator),
        ) {
            (Some(scale), _) => [scale, one()],
            (None, Some(scale)) => [one(), scale],
            (None, None) => [second.denominator, first.denominator.clone()],
        };
        let left = self.expander.multiply(&first.numerator, &first_scale, span)?;
        let right = self.expander.multiply(&second.numerator, &second_scale, span)?;
        let denominator = self.expander.multiply(&first.denominator, &first_scale, span)?;
        Ok(Fraction { numerator: self.expander.add(left, right, span)?, denominator })
    }

    fn product(&mut self, first: &Fraction, second: &Fraction, span: &Span) -> Result<Fraction, Error> {
        Ok(Fraction {
            numerator: self.expander.multiply(&first.numerator, &second.numerator, span)?,
            denominator: self.expander.multiply(&first.denominator, &second.denominator, span)?,
        })
    }

    fn reciprocal(&mut self, value: Fraction, span: &Span) -> Result<Fraction, Error> {
        match value.numerator.as_constant() {
            Some(zero) if zero == 0 => Err(Error::singular("this divides by zero").with_span(span.clone())),
            Some(constant) => Ok(value.denominator.scaled(constant.recip()).into()),
            None => {
                self.branch.divisors.push(value.numerator.clone());
                Ok(Fraction { numerator: value.denominator, denominator: value.numerator })
            }
        }
    }

    fn raise(&mut self, base: Fraction, exponent: Integer, span: &Span) -> Result<Fraction, Error> {
        let base = if exponent < 0 { self.reciprocal(base, span)? } else { base };
        let exponent = exponent.abs();
        Ok(Fraction {
            numerator: self.expander.raise(&base.numerator, exponent.clone(), span)?,
            denominator: self.expander.raise(&base.denominator, exponent, span)?,
        })
    }
}

/// Whether a number is one of 0, 1, 2, ….
pub(super) fn is_exponent(value: &Rational) -> bool {
    *value >= 0 && *value.denom() == 1
}
