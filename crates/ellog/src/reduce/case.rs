//! What a problem is reduced to: equations that a route solves.

use std::sync::Arc;

use rug::Integer;

use super::classify::{self, Shape};
use crate::{
    Error,
    algebra::BinaryForm,
    base::{budget::Budget, error::Failure},
    language::{Clause, Equation, Expression, Node, Notation, Statement},
};

#[derive(Clone)]
pub(crate) enum Case {
    Curve(Arc<CurveCase>),
    Form(Arc<FormCase>),
}

/// An equation of genus 1, to be solved in S-integers.
pub(crate) struct CurveCase {
    pub equation: Equation,
    /// It serves the primes.
    pub shape: Shape,
    pub primes: Vec<u64>,
    /// Whether only its positive solutions are wanted.
    pub positive: bool,
}

impl CurveCase {
    /// An equation as a case, or why it is none.
    pub fn new(equation: Equation, primes: &[u64], positive: bool, budget: &Budget) -> Result<Self, Failure> {
        match classify::classify(&equation, budget)? {
            Ok(shape) if shape.serves(primes) => Ok(Self { equation, shape, primes: primes.to_vec(), positive }),
            Ok(_) => Err(Error::new(
                "`primes` are supported here only for equations that scale to a Weierstrass model; leave them out to \
                 get the integer solutions",
            )
            .into()),
            Err(genus) => Err(classify::explain(&equation, genus, budget).into()),
        }
    }
}

/// F(U, V) = ±m times a product of powers of the primes, in coprime integers U and V.
pub(crate) struct FormCase {
    /// F has no repeated factor, and a degree of at least 3.
    pub form: BinaryForm,
    /// m > 0.
    pub multiplier: Integer,
    pub primes: Vec<u64>,
    /// Only the solutions at which each of these primes does not divide its factor of F are wanted.
    pub exclusions: Vec<(u64, BinaryForm)>,
}

impl Case {
    /// Its clauses. Those of a form hold its primes.
    pub fn statement(&self) -> Statement {
        match self {
            Self::Curve(curve) => curve.equation.to_statement(),
            Self::Form(form) => form.statement(),
        }
    }

    pub fn text(&self) -> String {
        self.statement().print(Notation::Text)
    }

    /// The primes allowed in its denominators.
    pub fn primes(&self) -> &[u64] {
        if let Self::Curve(curve) = self { &curve.primes } else { &[] }
    }

    /// Cases with the same key are the same.
    pub(super) fn key(&self) -> (String, Vec<u64>) {
        (self.text(), self.primes().to_vec())
    }
}

impl FormCase {
    pub fn statement(&self) -> Statement {
        let written = |form: &BinaryForm| Expression::from_polynomial(&form.to_polynomial(), &["U", "V"]);
        let power =
            |(prime, place): (&u64, usize)| Expression::number(*prime).raised(Expression::name(&format!("e_{place}")));
        let multiplier = (self.multiplier != 1 || self.primes.is_empty()).then(|| Expression::number(&self.multiplier));
        let factors =
            multiplier.into_iter().chain(self.primes.iter().zip(1..).map(power)).map(|factor| (false, factor));
        let right = Node::EitherSign(false, Box::new(Node::Factors(factors.collect()).into()));
        let mut clauses = vec![
            Clause::equation(written(&self.form), right.into()),
            Clause::Coprime(["U", "V"].map(Expression::name).into()),
        ];
        clauses.extend(
            self.exclusions
                .iter()
                .map(|(prime, form)| Clause::Coprime(vec![written(form), Expression::number(*prime)])),
        );
        Statement { clauses, primes: Vec::new() }
    }
}
