//! Sparse polynomials in a few numbered variables.

use std::{
    collections::{BTreeMap, btree_map::Entry},
    ops::{Add, Mul, Neg, Sub},
};

use rug::{Rational, ops::Pow};

use super::{Univariate, content, determinant, multivariate};

pub(crate) const VARIABLE_LIMIT: usize = 16;

/// The exponent of each variable.
pub(crate) type Monomial = [u16; VARIABLE_LIMIT];

/// A polynomial over ℚ. No stored coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Polynomial(BTreeMap<Monomial, Rational>);

fn total_degree(monomial: &Monomial) -> u32 {
    monomial.iter().copied().map(u32::from).sum()
}

impl Polynomial {
    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::from_iter([(Monomial::default(), value.into())])
    }

    pub fn variable(index: usize) -> Self {
        let mut monomial = Monomial::default();
        monomial[index] = 1;
        Self::from_iter([(monomial, Rational::from(1))])
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &Rational)> + ExactSizeIterator + Clone {
        self.0.iter()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        (self.degree() == 0).then(|| self.coefficient(0, 0))
    }

    /// The coefficient of the product of variable 0 to the power `first` and variable 1 to the power `second`.
    pub fn coefficient(&self, first: u16, second: u16) -> Rational {
        let mut monomial = Monomial::default();
        (monomial[0], monomial[1]) = (first, second);
        self.0.get(&monomial).cloned().unwrap_or_default()
    }

    /// The total degree; 0 for the zero polynomial.
    pub fn degree(&self) -> u32 {
        self.0.keys().map(total_degree).max().unwrap_or(0)
    }

    pub fn degree_in(&self, variable: usize) -> u32 {
        self.0.keys().map(|monomial| monomial[variable].into()).max().unwrap_or(0)
    }

    pub fn homogeneous_part(&self, degree: u32) -> Self {
        self.terms().filter(|(monomial, _)| total_degree(monomial) == degree).map(|(m, c)| (*m, c.clone())).collect()
    }

    /// The form of the same degree that is this polynomial where `variable` is 1.
    pub fn homogenised(&self, variable: usize) -> Self {
        let degree = self.degree();
        let raise = |(monomial, coefficient): (&Monomial, &Rational)| {
            let mut raised = *monomial;
            raised[variable] += (degree - total_degree(monomial)) as u16;
            (raised, coefficient.clone())
        };
        self.terms().map(raise).collect()
    }

    /// The coefficients of the powers of `variable`, from the constant term up.
    pub fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        let mut coefficients = vec![Self::default(); self.degree_in(variable) as usize + 1];
        for (monomial, coefficient) in self.terms() {
            let mut rest = *monomial;
            rest[variable] = 0;
            coefficients[usize::from(monomial[variable])].0.insert(rest, coefficient.clone());
        }
        coefficients
    }

    /// The polynomial in `variable` that is left when every other variable is 1.
    pub fn to_univariate(&self, variable: usize) -> Univariate {
        let mut coefficients = vec![Rational::new(); self.degree_in(variable) as usize + 1];
        for (monomial, coefficient) in self.terms() {
            coefficients[usize::from(monomial[variable])] += coefficient;
        }
        Univariate::new(coefficients)
    }

    /// This polynomial with `variable` set to `value`.
    pub fn at(&self, variable: usize, value: &Rational) -> Self {
        let evaluate = |(monomial, coefficient): (&Monomial, &Rational)| {
            let mut rest = *monomial;
            rest[variable] = 0;
            (rest, value.clone().pow(u32::from(monomial[variable])) * coefficient)
        };
        self.terms().map(evaluate).collect()
    }

    /// The value at a point that gives every variable that occurs.
    pub fn evaluate(&self, point: &[Rational]) -> Rational {
        let term = |(monomial, coefficient): (&Monomial, &Rational)| {
            let powers = point.iter().zip(monomial).filter(|(_, exponent)| **exponent > 0);
            powers.fold(coefficient.clone(), |product, (value, &exponent)| {
                product * value.clone().pow(u32::from(exponent))
            })
        };
        self.terms().map(term).sum()
    }

    /// This polynomial with the first variables replaced by `images`, all at once.
    pub fn compose(&self, images: &[Self]) -> Self {
        let Some((image, earlier)) = images.split_last() else { return self.clone() };
        let coefficients = self.coefficients_in(earlier.len());
        coefficients.iter().rev().fold(Self::default(), |sum, coefficient| sum * image + coefficient.compose(earlier))
    }

    /// This polynomial with variables 0 and 1 exchanged.
    pub fn swapped(&self) -> Self {
        let swap = |(monomial, coefficient): (&Monomial, &Rational)| {
            let mut swapped = *monomial;
            swapped.swap(0, 1);
            (swapped, coefficient.clone())
        };
        self.terms().map(swap).collect()
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let differentiate = |(monomial, coefficient): (&Monomial, &Rational)| {
            let mut lowered = *monomial;
            lowered[variable] = lowered[variable].checked_sub(1)?;
            Some((lowered, coefficient.clone() * u32::from(monomial[variable])))
        };
        self.terms().filter_map(differentiate).collect()
    }

    /// The Jacobian determinant of the two polynomials with respect to variables 0 and 1.
    pub fn jacobian(&self, other: &Self) -> Self {
        self.derivative(0) * other.derivative(1) - self.derivative(1) * other.derivative(0)
    }

    pub fn power(&self, exponent: u32) -> Self {
        (0..exponent).fold(Self::constant(1), |product, _| product * self)
    }

    pub fn scaled(&self, factor: impl Into<Rational>) -> Self {
        let factor = factor.into();
        self.terms().map(|(monomial, coefficient)| (*monomial, coefficient.clone() * &factor)).collect()
    }

    pub fn content(&self) -> Rational {
        content(self.0.values())
    }

    /// The sum of the sizes of the coefficients.
    pub fn length(&self) -> Rational {
        self.0.values().map(|coefficient| coefficient.clone().abs()).sum()
    }

    /// The positive multiple whose coefficients are coprime integers.
    pub fn primitive(self) -> Self {
        let content = self.content();
        if content == 1 { self } else { self.scaled(content.recip()) }
    }

    /// The remainder on division by `divisor`, whose leading coefficient in variable 0 must be constant.
    pub fn remainder(&self, divisor: &Self) -> Self {
        let Some((top, leading)) = divisor.0.last_key_value() else { return self.clone() };
        debug_assert_eq!(total_degree(top), u32::from(top[0]));
        let mut remainder = self.clone();
        while let Some((monomial, coefficient)) = remainder.0.last_key_value().filter(|(last, _)| last[0] >= top[0]) {
            let mut shift = *monomial;
            shift[0] -= top[0];
            let quotient = Self::from_iter([(shift, coefficient.clone() / leading)]);
            remainder = remainder - quotient * divisor;
        }
        remainder
    }

    /// Whether this is a multiple of `divisor`, which must not be 0.
    pub fn is_multiple_of(&self, divisor: &Self) -> bool {
        multivariate::quotient(self, divisor).is_some()
    }

    /// The product of the values at the roots of `divisor` in variable 0, which must be as in `remainder`.
    pub fn norm(&self, divisor: &Self) -> Self {
        let size = divisor.degree_in(0);
        let row = |exponent| {
            let mut row = (self * Self::variable(0).power(exponent)).remainder(divisor).coefficients_in(0);
            row.resize(size as usize, Self::default());
            row
        };
        determinant(&(0..size).map(row).collect::<Vec<_>>())
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if coefficient == 0 => {}
            Entry::Vacant(entry) => drop(entry.insert(coefficient)),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += coefficient;
                if *entry.get() == 0 {
                    entry.remove();
                }
            }
        }
    }

    fn plus(mut self, other: &Self) -> Self {
        other.terms().for_each(|(monomial, coefficient)| self.add_term(*monomial, coefficient.clone()));
        self
    }

    fn minus(mut self, other: &Self) -> Self {
        other.terms().for_each(|(monomial, coefficient)| self.add_term(*monomial, -coefficient.clone()));
        self
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        for (left, first) in self.terms() {
            for (right, second) in other.terms() {
                product
                    .add_term(std::array::from_fn(|index| left[index] + right[index]), Rational::from(first * second));
            }
        }
        product
    }
}

impl FromIterator<(Monomial, Rational)> for Polynomial {
    fn from_iter<T: IntoIterator<Item = (Monomial, Rational)>>(terms: T) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(monomial, coefficient)| sum.add_term(monomial, coefficient));
        sum
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, |$left:ident, $right:ident| $owned:expr, $borrowed:expr) => {
        operator!(@one $trait, $method, Polynomial, |$left, $right| $owned);
        operator!(@one $trait, $method, &Polynomial, |$left, $right| $borrowed);
    };
    (@one $trait:ident, $method:ident, $type:ty, |$left:ident, $right:ident| $body:expr) => {
        impl $trait<&Polynomial> for $type {
            type Output = Polynomial;
            fn $method(self, $right: &Polynomial) -> Polynomial {
                let $left = self;
                $body
            }
        }

        impl $trait<Polynomial> for $type {
            type Output = Polynomial;
            fn $method(self, right: Polynomial) -> Polynomial {
                self.$method(&right)
            }
        }
    };
}

operator!(Add, add, |left, right| left.plus(right), left.clone().plus(right));
operator!(Sub, sub, |left, right| left.minus(right), left.clone().minus(right));
operator!(Mul, mul, |left, right| left.times(right), left.times(right));

impl Neg for Polynomial {
    type Output = Self;
    fn neg(mut self) -> Self {
        self.0.values_mut().for_each(rug::ops::NegAssign::neg_assign);
        self
    }
}
