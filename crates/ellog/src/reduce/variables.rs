//! The variables of a problem's polynomials, and how their values give those of the unknowns.

use rug::{Integer, Rational};

use super::recurrence;
use crate::{
    algebra::{Polynomial, integers},
    language::{Expression, Node, Notation, Sequence},
};

/// The values that are known, by variable.
pub(super) type Point = Vec<Option<Rational>>;

/// What a variable stands for. The first variables belong to the unknowns, in order.
#[derive(Clone, PartialEq)]
pub(super) enum Role {
    /// The unknown itself.
    Unknown,
    /// Nothing yet: the unknown occurs only in exponents and indices, and its first power or term takes this variable.
    Vacant,
    /// A base that is no power, raised to an unknown.
    Power { base: Integer, unknown: usize },
    /// The term whose index is slope·unknown + offset.
    Term { sequence: Sequence, unknown: usize, slope: Integer, offset: Integer },
    /// The companion of the term that is this variable.
    Companion(usize),
    /// d·√(n/d), whose square is nd. It has the sign of d, so a root with another d is another variable. It is
    /// eliminated at once.
    Root { square: Polynomial, denominator: Polynomial },
}

#[derive(Clone)]
pub(super) struct Variable {
    pub role: Role,
    /// How it is written.
    pub formula: Expression,
}

impl Variable {
    pub fn is_power(&self) -> bool {
        matches!(self.role, Role::Power { .. })
    }
}

pub(super) fn print(polynomial: &Polynomial, variables: &[Variable]) -> String {
    // No unknown has a name that starts with #.
    let marks: Vec<String> = (0..variables.len()).map(|index| format!("#{index}")).collect();
    let marked = Expression::from_polynomial(polynomial, &marks.iter().map(String::as_str).collect::<Vec<_>>());
    let replace = |expression: Expression, (mark, variable): (&String, &Variable)| {
        expression.with_name_replaced(mark, &variable.formula)
    };
    marks.iter().zip(variables).fold(marked, replace).print(Notation::Text)
}

pub(super) fn power_formula(base: &Integer, exponent: &str) -> Expression {
    Node::Power(Box::new([Expression::number(base), Expression::name(exponent)])).into()
}

/// The values of the first `count` unknowns that fit a point at which every variable is known.
pub(super) fn unknowns_at(point: &Point, variables: &[Variable], count: usize) -> Vec<Vec<Rational>> {
    (0..count).fold(vec![Vec::new()], |lists, unknown| {
        let values = values_of(unknown, point, variables);
        lists
            .iter()
            .flat_map(|list| values.iter().map(move |value| [list, std::slice::from_ref(value)].concat()))
            .collect()
    })
}

/// The values of an unknown that agree with each variable that depends on it.
fn values_of(unknown: usize, point: &Point, variables: &[Variable]) -> Vec<Rational> {
    let allowed = |(index, (variable, value)): (usize, (&Variable, &Option<Rational>))| -> Option<Vec<Rational>> {
        let value = value.as_ref()?;
        match &variable.role {
            Role::Unknown if index == unknown => Some(vec![value.clone()]),
            Role::Power { base, unknown: own } if *own == unknown => {
                Some(integers::logarithm(value, base).into_iter().map(Rational::from).collect())
            }
            Role::Term { sequence, unknown: own, slope, offset } if *own == unknown => Some(
                recurrence::indices(*sequence, value)
                    .into_iter()
                    .map(|index| (Rational::from(index) - offset) / slope)
                    .collect(),
            ),
            _ => None,
        }
    };
    let lists = variables.iter().zip(point).enumerate().filter_map(allowed);
    lists.reduce(|common, list| common.into_iter().filter(|value| list.contains(value)).collect()).unwrap_or_default()
}
