//! From a tree to a polynomial. Each limit is checked before the step that would pass it.

use rug::{Integer, Rational, ops::Pow};

use super::{
    Span,
    expression::{Expression, Node},
    fault::Fault,
    limits,
};
use crate::{
    Error,
    algebra::{Polynomial, VARIABLE_LIMIT},
};

/// A sum between numbers is added term by term if it is no longer than this, or has no closed form.
const SHORT_SUM: u32 = 64;

type Expanded = Result<Polynomial, Error>;

pub(crate) struct Expander<'a> {
    /// What each name stands for, the innermost last.
    bindings: Vec<(&'a str, Polynomial)>,
    work: u64,
}

impl Expression {
    /// Its unknowns, and the polynomial in them that it is.
    pub fn to_polynomial(&self) -> Result<(Vec<String>, Polynomial), Error> {
        let unknowns = Self::unknowns([self]);
        limits::check(unknowns.len(), VARIABLE_LIMIT, "the number of unknowns")?;
        let polynomial = Expander::new(&unknowns).expand(self)?;
        Ok((unknowns, polynomial))
    }

    /// Its value as a coefficient, which can have no unknown.
    pub(super) fn to_coefficient(&self) -> Result<Rational, Error> {
        match Self::unknowns([self]).first() {
            Some(name) => Err(Fault::Coefficient(name).at(&self.span)),
            None => Ok(Expander::new(&[]).expand(self)?.coefficient(0, 0)),
        }
    }
}

impl<'a> Expander<'a> {
    /// An expander for expressions whose only unknowns are these.
    pub fn new(unknowns: &'a [String]) -> Self {
        let bindings = unknowns.iter().enumerate().map(|(index, name)| (name.as_str(), Polynomial::variable(index)));
        Self { bindings: bindings.collect(), work: 0 }
    }

    pub fn expand(&mut self, expression: &'a Expression) -> Expanded {
        let span = &expression.span;
        self.spend(1, span)?;
        match &expression.node {
            Node::Number(value) => Ok(Polynomial::constant(value)),
            Node::Name(name) => {
                let binding = self.bindings.iter().rev().find(|(bound, _)| bound == name);
                binding.map(|(_, value)| value.clone()).ok_or_else(|| Error::at(span.clone(), "this name has no value"))
            }
            Node::Terms(terms) => terms.iter().try_fold(Polynomial::default(), |sum, (negative, term)| {
                let term = self.expand(term)?;
                self.add(sum, if *negative { -term } else { term }, span)
            }),
            Node::Factors(factors) => factors.iter().try_fold(Polynomial::constant(1), |product, (divides, factor)| {
                let value = self.expand(factor)?;
                let value = if *divides { reciprocal(&value, &factor.span)? } else { value };
                self.multiply(&product, &value, span)
            }),
            Node::Power(parts) => self.power(&parts[0], &parts[1], span),
            Node::Factorial(inner) => {
                let value = self.integer(inner, "the factorial of an unknown is not a polynomial")?;
                if value < 0 {
                    return Err(Error::at(span.clone(), "a negative number has no factorial"));
                }
                let small = value.to_u32().filter(|&n| n as usize <= limits::DIGITS);
                let factorial = Integer::factorial(small.ok_or_else(|| limits::too_many_digits(span))?);
                self.multiply(&Polynomial::constant(Integer::from(factorial)), &Polynomial::constant(1), span)
            }
            Node::Binomial(parts) => {
                let top = self.expand(&parts[0])?;
                let reason = "this is not a polynomial: the second argument of binomial must be a number";
                let count = self.integer(&parts[1], reason)?;
                self.binomial(&top, &count, span)
            }
            Node::Sum(index, parts) => self.sum(index, parts, span),
            Node::EitherSign(..) => Err(not_polynomial("a choice of sign", span)),
            Node::Root(_) => Err(not_polynomial("a square root", span)),
            Node::Absolute(inner) => match self.expand(inner)?.as_constant() {
                Some(value) => Ok(Polynomial::constant(value.abs())),
                None => Err(not_polynomial("an absolute value", span)),
            },
            Node::Term(sequence, _) => Err(not_polynomial(&sequence.name(), span)),
        }
    }

    fn spend(&mut self, work: u64, span: &Span) -> Result<(), Error> {
        self.work += work;
        match self.work <= limits::WORK {
            true => Ok(()),
            false => Err(Fault::Limit("the number of steps to expand this", limits::WORK as usize).at(span)),
        }
    }

    pub fn add(&mut self, first: Polynomial, second: Polynomial, span: &Span) -> Expanded {
        self.spend(weight(&first) / 4 + weight(&second), span)?;
        checked(first + second, span)
    }

    pub fn multiply(&mut self, first: &Polynomial, second: &Polynomial, span: &Span) -> Expanded {
        check_degree(&Integer::from(first.degree() + second.degree()), span)?;
        self.spend(weight(first) * weight(second), span)?;
        checked(first * second, span)
    }

    fn integer(&mut self, expression: &'a Expression, if_unknown: &str) -> Result<Integer, Error> {
        let error = |reason| Error::at(expression.span.clone(), reason);
        let value = self.expand(expression)?.as_constant().ok_or_else(|| error(if_unknown))?;
        let (numerator, denominator) = value.into_numer_denom();
        if denominator == 1 {
            Ok(numerator)
        } else {
            Err(error("this must be an integer, or the equation is not a polynomial"))
        }
    }

    fn power(&mut self, base: &'a Expression, exponent: &'a Expression, span: &Span) -> Expanded {
        let reason = "an unknown in an exponent makes this exponential, and a polynomial is needed here";
        let exponent = self.integer(exponent, reason)?;
        let value = self.expand(base)?;
        let value = if exponent < 0 { reciprocal(&value, span)? } else { value };
        self.raise(&value, exponent.abs(), span)
    }

    /// A power whose exponent is not negative.
    pub fn raise(&mut self, value: &Polynomial, exponent: Integer, span: &Span) -> Expanded {
        check_degree(&(exponent.clone() * value.degree()), span)?;
        let Some(constant) = value.as_constant() else {
            let count = exponent.to_u32_wrapping();
            return (0..count).try_fold(Polynomial::constant(1), |product, _| self.multiply(&product, value, span));
        };
        // The powers of 0 and ±1 repeat.
        let growth = limits::bits(&constant) - 1;
        let exponent = if growth == 0 && exponent > 2 { Integer::from(2 - exponent.mod_u(2)) } else { exponent };
        if exponent.clone() * growth > limits::BITS {
            return Err(limits::too_many_digits(span));
        }
        let power = Polynomial::constant(constant.pow(exponent.to_u32_wrapping()));
        self.spend(weight(&power), span)?;
        checked(power, span)
    }

    /// t(t − 1)…(t − k + 1)/k!, and 0 for negative k.
    fn binomial(&mut self, top: &Polynomial, count: &Integer, span: &Span) -> Expanded {
        check_degree(&(count.clone() * top.degree()), span)?;
        let mut product = Polynomial::constant(u32::from(*count >= 0));
        for step in (0u32..).take_while(|step| step < count) {
            let factor = (top - Polynomial::constant(step)).scaled((1, step + 1));
            product = self.multiply(&product, &factor, span)?;
            if product.is_zero() {
                break;
            }
        }
        Ok(product)
    }

    fn with_binding(&mut self, name: &'a str, value: Polynomial, term: &'a Expression) -> Expanded {
        self.bindings.push((name, value));
        let expanded = self.expand(term);
        self.bindings.pop();
        expanded
    }

    fn sum(&mut self, index: &'a str, [term, first, last]: &'a [Expression; 3], span: &Span) -> Expanded {
        let (start, end) = (self.limit(first)?, self.limit(last)?);
        let length = end - &start + Polynomial::constant(1);
        let Some(count) = length.as_constant() else { return self.closed_sum(index, term, &start, &length, span) };
        if count < 0 {
            return Err(Error::at(span.clone(), "the limits of this sum run backwards; put the smaller first"));
        }
        if count > SHORT_SUM
            && let Ok(sum) = self.closed_sum(index, term, &start, &length, span)
        {
            return Ok(sum);
        }
        (0u32..).take_while(|step| *step < count).try_fold(Polynomial::default(), |sum, step| {
            let value = self.with_binding(index, &start + Polynomial::constant(step), term)?;
            self.add(sum, value, span)
        })
    }

    /// A limit of a sum, which must be an integer whenever the unknowns are.
    fn limit(&mut self, expression: &'a Expression) -> Expanded {
        let limit = self.expand(expression)?;
        // A polynomial of degree d is integer-valued in one variable if it is so at 0, …, d.
        let mut pending = vec![limit.clone()];
        while let Some(polynomial) = pending.pop() {
            if *polynomial.content().denom() == 1 {
                continue;
            }
            let Some(variable) = (0..VARIABLE_LIMIT).find(|&variable| polynomial.degree_in(variable) > 0) else {
                return Err(Error::at(expression.span.clone(), "a limit of a sum must always be an integer"));
            };
            let degree = polynomial.degree_in(variable);
            self.spend(weight(&polynomial) * u64::from(degree + 1), &expression.span)?;
            pending.extend((0..=degree).map(|value| polynomial.at(variable, &value.into())));
        }
        Ok(limit)
    }

    /// Σ_{0≤j<n} t(a + j) = Σ_k Δᵏt(a)·binomial(n, k + 1), by Newton's formula, as a polynomial in a and n.
    fn closed_sum(
        &mut self,
        index: &'a str,
        term: &'a Expression,
        start: &Polynomial,
        length: &Polynomial,
        span: &Span,
    ) -> Expanded {
        let variable = self.bindings.len();
        if variable >= VARIABLE_LIMIT {
            return Err(Fault::Limit("the number of unknowns and nested sums", VARIABLE_LIMIT).at(span));
        }
        let shifted = self.with_binding(index, start + Polynomial::variable(variable), term)?;
        let degree = shifted.degree_in(variable);
        self.spend(weight(&shifted) * u64::from(degree + 1).pow(2), span)?;
        let mut differences: Vec<Polynomial> = (0..=degree).map(|step| shifted.at(variable, &step.into())).collect();
        let mut sum = Polynomial::default();
        for order in 0..=degree {
            let count = self.binomial(length, &Integer::from(order + 1), span)?;
            let part = self.multiply(&differences[0], &count, span)?;
            sum = self.add(sum, part, span)?;
            differences = differences.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
        }
        Ok(sum)
    }
}

/// The cost of going over a polynomial. Fractions cost more, for their greatest common divisors.
fn weight(polynomial: &Polynomial) -> u64 {
    let cost = |value: &Rational| 1 + limits::bits(value) / if *value.denom() == 1 { 512 } else { 64 };
    polynomial.terms().map(|(_, coefficient)| cost(coefficient)).sum()
}

pub(super) fn checked(polynomial: Polynomial, span: &Span) -> Expanded {
    let is_small = polynomial.terms().all(|(_, coefficient)| limits::bits(coefficient) <= limits::BITS);
    if is_small { Ok(polynomial) } else { Err(limits::too_many_digits(span)) }
}

fn check_degree(degree: &Integer, span: &Span) -> Result<(), Error> {
    match *degree <= limits::DEGREE {
        true => Ok(()),
        false => Err(Fault::Limit("the degree here", limits::DEGREE as usize).at(span)),
    }
}

fn not_polynomial(what: &str, span: &Span) -> Error {
    Error::at(span.clone(), format!("{what} is not a polynomial operation, and a polynomial is needed here"))
}

fn reciprocal(value: &Polynomial, span: &Span) -> Expanded {
    match value.as_constant() {
        Some(zero) if zero == 0 => Err(Error::singular("this divides by zero").with_span(span.clone())),
        Some(constant) => Ok(Polynomial::constant(constant.recip())),
        None => Err(Error::at(
            span.clone(),
            "dividing by an unknown is not a polynomial operation; multiply both sides by the denominator, \
             and discard the solutions at which it is zero",
        )),
    }
}
