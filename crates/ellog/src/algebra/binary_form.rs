//! Homogeneous polynomials in X and Y over ℤ.

use std::ops::{Add, Mul};

use ellog_arb::exact;
use ellog_pari::Value;
use rug::{Integer, ops::Pow};

use super::{Polynomial, Univariate};

/// The coefficients of Xⁿ, Xⁿ⁻¹Y, …, Yⁿ. There is at least one, and any may be 0.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BinaryForm(Vec<Integer>);

/// The rows [a, b] and [c, d] stand for (X, Y) ↦ (aX + bY, cX + dY).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Substitution(pub [[Integer; 2]; 2]);

impl Substitution {
    pub fn new(rows: [[i64; 2]; 2]) -> Self {
        Self(rows.map(|row| row.map(Integer::from)))
    }

    pub fn identity() -> Self {
        Self::new([[1, 0], [0, 1]])
    }

    pub fn determinant(&self) -> Integer {
        let [[a, b], [c, d]] = &self.0;
        a.clone() * d - b.clone() * c
    }

    pub fn apply(&self, [x, y]: &[Integer; 2]) -> [Integer; 2] {
        self.0.each_ref().map(|[by_x, by_y]| by_x.clone() * x + by_y.clone() * y)
    }

    /// The product of the matrices: substituting it is substituting `self`, and then `next`.
    pub fn then(&self, next: &Self) -> Self {
        let [[a, b], [c, d]] = next.0.clone();
        let ([top_left, bottom_left], [top_right, bottom_right]) = (self.apply(&[a, c]), self.apply(&[b, d]));
        Self([[top_left, top_right], [bottom_left, bottom_right]])
    }

    /// The inverse, if the determinant is ±1.
    pub fn inverse(&self) -> Option<Self> {
        let ([[a, b], [c, d]], sign) = (self.0.clone(), self.determinant());
        (*sign.as_abs() == 1).then(|| Self([[d, -b], [-c, a]].map(|row| row.map(|entry| entry * &sign))))
    }
}

impl BinaryForm {
    pub fn new(coefficients: impl IntoIterator<Item = impl Into<Integer>>) -> Self {
        Self(coefficients.into_iter().map(Into::into).collect())
    }

    pub fn coefficients(&self) -> &[Integer] {
        &self.0
    }

    pub fn degree(&self) -> usize {
        self.0.len() - 1
    }

    /// F(x, 1), from the constant term up.
    pub fn ascending(&self) -> Vec<Integer> {
        self.0.iter().rev().cloned().collect()
    }

    pub fn to_pari(&self) -> Value {
        Value::list(&self.0)
    }

    /// With X and Y as variables 0 and 1.
    pub fn to_polynomial(&self) -> Polynomial {
        let [x, y] = [0, 1].map(Polynomial::variable);
        let with_term = |sum: Polynomial, (coefficient, power)| sum * &x + y.power(power).scaled(coefficient);
        self.0.iter().zip(0..).fold(Polynomial::default(), with_term)
    }

    pub fn evaluate(&self, [x, y]: &[Integer; 2]) -> Integer {
        let (mut value, mut power) = (self.0[0].clone(), Integer::from(1));
        for coefficient in &self.0[1..] {
            power *= y;
            value *= x;
            value += coefficient * &power;
        }
        value
    }

    pub fn substituted(&self, substitution: &Substitution) -> Self {
        let [x, y] = substitution.0.clone().map(Self::new);
        let (mut image, mut power) = (Self(vec![self.0[0].clone()]), Self::new([1]));
        for coefficient in &self.0[1..] {
            power = &power * &y;
            image = &image * &x + &power.scaled(coefficient);
        }
        image
    }

    pub fn scaled(&self, factor: &Integer) -> Self {
        Self::new(self.0.iter().map(|coefficient| coefficient * factor))
    }

    /// `divisor` must divide every coefficient.
    pub fn divided(&self, divisor: &Integer) -> Self {
        Self::new(self.0.iter().map(|coefficient| coefficient.div_exact_ref(divisor)))
    }

    pub fn power(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::new([1]), |product, _| &product * self)
    }

    /// The greatest common divisor of the coefficients.
    pub fn content(&self) -> Integer {
        self.0.iter().fold(Integer::new(), |common, coefficient| common.gcd(coefficient))
    }

    /// The sum of the sizes of the coefficients.
    pub fn length(&self) -> Integer {
        self.0.iter().map(|coefficient| coefficient.clone().abs()).sum()
    }

    /// The distinct primitive irreducible factors of a form that is not 0.
    pub fn factors(&self) -> Vec<Self> {
        let finite =
            exact::factors(&self.ascending()).into_iter().map(|(factor, _)| Self::new(factor.into_iter().rev()));
        finite.chain((self.0[0] == 0).then(|| Self::new([0, 1]))).collect()
    }

    pub fn is_irreducible(&self) -> bool {
        matches!(&self.factors()[..], [only] if only.degree() == self.degree())
    }

    /// The zeros of a form that is not 0, each as one coprime pair.
    pub fn rational_zeros(&self) -> Vec<[Integer; 2]> {
        let roots = Univariate::new(self.ascending()).rational_roots().into_iter();
        roots.map(|root| root.into_numer_denom().into()).chain((self.0[0] == 0).then(|| [1.into(), 0.into()])).collect()
    }

    /// The resultant up to sign. The first coefficient of `self` must not be 0.
    pub fn resultant(&self, other: &Self) -> Integer {
        let lost_degrees = other.0.iter().take_while(|coefficient| **coefficient == 0).count();
        exact::resultant(&self.ascending(), &other.ascending()) * self.0[0].clone().pow(lost_degrees as u32)
    }
}

impl Mul for &BinaryForm {
    type Output = BinaryForm;
    #[expect(clippy::suspicious_arithmetic_impl, reason = "degrees and terms add up in a product")]
    fn mul(self, other: Self) -> BinaryForm {
        let mut product = vec![Integer::new(); self.0.len() + other.degree()];
        for (shift, first) in self.0.iter().enumerate() {
            product[shift..].iter_mut().zip(&other.0).for_each(|(sum, second)| *sum += first * second);
        }
        BinaryForm(product)
    }
}

/// The two degrees must be equal.
impl Add<&BinaryForm> for BinaryForm {
    type Output = Self;
    fn add(mut self, other: &Self) -> Self {
        debug_assert_eq!(self.degree(), other.degree());
        self.0.iter_mut().zip(&other.0).for_each(|(sum, term)| *sum += term);
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn substituting_agrees_with_evaluating() {
        let mut random = fastrand::Rng::with_seed(1);
        for degree in (1..=4).cycle().take(100) {
            let mut small = || random.i64(-9..=9);
            let form = BinaryForm::new((0..=degree).map(|_| small()));
            let [first, second] = [(); 2].map(|()| Substitution::new([[small(), small()], [small(), small()]]));
            let pair = [small(), small()].map(Integer::from);
            assert_eq!(form.substituted(&first).evaluate(&pair), form.evaluate(&first.apply(&pair)));
            assert_eq!(form.substituted(&first).substituted(&second), form.substituted(&first.then(&second)));
            assert_eq!(form.to_polynomial().evaluate(&pair.clone().map(Into::into)), form.evaluate(&pair));
        }
    }

    #[test]
    fn a_zero_at_infinity_counts() {
        let form = BinaryForm::new([0, 2, -3, 0]);
        assert_eq!((form.factors().len(), form.rational_zeros().len()), (3, 3));
        assert_eq!(BinaryForm::new([3, 1]).resultant(&BinaryForm::new([0, 0, 1])).abs(), 9);
    }
}
