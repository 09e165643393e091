//! The terms of an equation, each as a number, a product of powers and a power of one other variable.

use std::collections::BTreeSet;

use rug::{Integer, Rational};

use super::System;
use crate::{
    algebra::{Polynomial, VARIABLE_LIMIT, integers, multivariate},
    base::error::Failure,
    reduce::variables::{Point, Role},
};

pub(super) struct Term {
    pub coefficient: Rational,
    /// A monomial in the variables that are powers.
    pub product: Polynomial,
    /// The other variable and its degree, if there is one.
    pub plain: Option<(usize, u32)>,
    /// The primes of the bases in `product`, and of the denominators.
    pub primes: Vec<u64>,
}

/// The terms, if there are `N` and none has two variables that are no powers.
pub(super) fn exactly<const N: usize>(system: &System, equation: &Polynomial) -> Option<[Term; N]> {
    let term = |(monomial, coefficient): (&[u16; VARIABLE_LIMIT], &Rational)| {
        let (mut powers, mut plain) = (*monomial, None);
        for variable in (0..system.setting.variables.len()).filter(|&variable| monomial[variable] > 0) {
            if !system.setting.variables[variable].is_power() {
                if plain.replace((variable, monomial[variable].into())).is_some() {
                    return None;
                }
                powers[variable] = 0;
            }
        }
        let product = Polynomial::from_iter([(powers, Rational::from(1))]);
        Some(Term { coefficient: coefficient.clone(), primes: system.primes_of(&product).ok()?, product, plain })
    };
    equation.terms().map(term).collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// Quotients of products of powers, whose values determine the exponents.
///
/// The order of a quotient at a prime is a linear form in the exponents, and these forms have full rank.
pub(super) struct Quotients {
    system: System,
    /// The exponents.
    unknowns: Vec<usize>,
    /// For each form the place of its quotient, its prime and its coefficients.
    forms: Vec<(usize, Integer, Vec<Rational>)>,
}

impl Quotients {
    /// `None` unless the quotients determine every exponent of `equation`.
    pub fn new(system: &System, equation: &Polynomial, quotients: &[[&Polynomial; 2]]) -> Option<Self> {
        let power = |variable: usize| match &system.setting.variables[variable].role {
            Role::Power { base, unknown } => Some((variable, Rational::from(base), *unknown)),
            _ => None,
        };
        let powers: Vec<_> = multivariate::variables_of(equation).into_iter().filter_map(power).collect();
        let unknowns = Vec::from_iter(BTreeSet::from_iter(powers.iter().map(|(.., unknown)| *unknown)));
        let mut forms = Vec::new();
        for (place, [above, below]) in quotients.iter().enumerate() {
            for prime in system.primes_of(equation).ok()?.into_iter().map(Integer::from) {
                let coefficient = |wanted: &usize| {
                    let own = powers.iter().filter(|(.., unknown)| unknown == wanted);
                    let degree = |variable| i64::from(above.degree_in(variable)) - i64::from(below.degree_in(variable));
                    Rational::from(
                        own.map(|(variable, base, _)| degree(*variable) * integers::order(base, &prime)).sum::<i64>(),
                    )
                };
                let coefficients = unknowns.iter().map(coefficient).collect();
                forms.push((place, prime, coefficients));
            }
        }
        let quotients = Self { system: system.clone(), unknowns, forms };
        quotients.exponents(|_, _| 0).map(|_| quotients)
    }

    /// The only exponents that can give these orders, by Gauss's elimination. `None` if the rank is not full.
    fn exponents(&self, order: impl Fn(usize, &Integer) -> i64) -> Option<Vec<Rational>> {
        let row = |(place, prime, coefficients): &(usize, Integer, Vec<Rational>)| {
            [&coefficients[..], &[order(*place, prime).into()]].concat()
        };
        let mut rows: Vec<Vec<Rational>> = self.forms.iter().map(row).collect();
        for column in 0..self.unknowns.len() {
            let pivot = (column..rows.len()).find(|&row| rows[row][column] != 0)?;
            rows.swap(column, pivot);
            let unit: Vec<Rational> =
                rows[column].iter().map(|entry| Rational::from(entry / &rows[column][column])).collect();
            for row in &mut rows {
                let factor = row[column].clone();
                row.iter_mut().zip(&unit).for_each(|(entry, unit)| *entry -= factor.clone() * unit);
            }
            rows[column] = unit;
        }
        rows.into_iter().take(self.unknowns.len()).map(|mut row| row.pop()).collect()
    }

    /// The system with the exponents that these values of the quotients need, if any can give them.
    pub fn system_at(&self, values: &[Rational]) -> Option<System> {
        if values.iter().any(|value| *value <= 0) {
            return None;
        }
        let mut system = self.system.clone();
        for (&unknown, exponent) in
            self.unknowns.iter().zip(self.exponents(|place, prime| integers::order(&values[place], prime))?)
        {
            system = system.with_exponent(unknown, exponent.numer().to_u32().filter(|_| *exponent.denom() == 1)?)?;
        }
        Some(system)
    }

    pub fn solutions_at(&self, values: &[Rational]) -> Result<Vec<Point>, Failure> {
        self.system_at(values).map_or(Ok(Vec::new()), System::finish)
    }
}
