//! A number field ℚ[t]/g, its elements and its lattices, in exact arithmetic.

use ellog_arb::{Ball, ComplexBall, exact};
use rug::{Integer, Rational};

use super::{FieldWitness, cost::DEGREE_LIMIT};
use crate::{
    algebra::{BinaryForm, lattice::Matrix},
    base::{error::Obstacle, number::Big},
};

/// (c₀ + c₁t + …)/`denominator`.
#[derive(Clone, Debug)]
pub(super) struct Element {
    pub coefficients: Vec<Integer>,
    pub denominator: Integer,
}

/// A lattice of full rank: the span of the rows, over the denominator. Each has one such form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Lattice {
    rows: Matrix,
    denominator: Integer,
}

/// A field with an order.
pub(super) struct Field {
    /// g, which is monic, from the constant term up.
    polynomial: Vec<Integer>,
    pub order: Lattice,
}

impl Lattice {
    /// The length of the longest number in it.
    pub fn bits(&self) -> u32 {
        self.rows.iter().flatten().map(Integer::significant_bits).fold(self.denominator.significant_bits(), u32::max)
    }

    fn new(rows: &[Vec<Integer>], denominator: Integer) -> Self {
        let mut rows = exact::hermite_form(rows);
        let common = rows.iter().flatten().fold(denominator.clone(), |common, entry| common.gcd(entry));
        rows.iter_mut().flatten().for_each(|entry| entry.div_exact_mut(&common));
        Self { rows, denominator: denominator / common }
    }
}

impl Field {
    /// Checks that g is irreducible, and that the lattice O has O·O = O. Then O·𝒪 = 𝒪 for the ring 𝒪 of all integers.
    pub fn new(witness: &FieldWitness) -> Result<Self, Obstacle> {
        let polynomial: Vec<Integer> = witness.polynomial.iter().map(|c| c.0.clone()).collect();
        let is_monic = (2..=DEGREE_LIMIT + 1).contains(&polynomial.len())
            && polynomial.last().is_some_and(|leading| *leading == 1);
        if !is_monic || !BinaryForm::new(polynomial.iter().rev()).is_irreducible() {
            return Err(Obstacle::fault(
                "the polynomial of a field is not monic and irreducible, or its degree is too high",
            ));
        }
        let mut field = Self { polynomial, order: Lattice { rows: Vec::new(), denominator: 1.into() } };
        let basis = witness.order.iter().map(|element| field.element(element)).collect::<Result<Vec<_>, _>>()?;
        let no_order = || Obstacle::fault("the basis of an order does not span a ring");
        field.order =
            Some(&basis).filter(|basis| basis.len() == field.degree()).map(|basis| span(basis)).ok_or_else(no_order)?;
        let is_ring = field.order.rows.len() == field.degree() && field.square(&field.order) == field.order;
        if is_ring { Ok(field) } else { Err(no_order()) }
    }

    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// Reads [denominator, c₀, c₁, …], which must not be 0.
    pub fn element(&self, written: &[Big]) -> Result<Element, Obstacle> {
        let element = self.element_or_zero(written)?;
        if element.coefficients.iter().all(|coefficient| *coefficient == 0) {
            return Err(Obstacle::fault("an element of a field is malformed"));
        }
        Ok(element)
    }

    pub fn element_or_zero(&self, written: &[Big]) -> Result<Element, Obstacle> {
        match written.split_first() {
            Some((Big(denominator), rest)) if *denominator > 0 && rest.len() == self.degree() => Ok(Element {
                coefficients: rest.iter().map(|c| c.0.clone()).collect(),
                denominator: denominator.clone(),
            }),
            _ => Err(Obstacle::fault("an element of a field is malformed")),
        }
    }

    pub fn integer(&self, value: Integer) -> Element {
        let mut coefficients = vec![Integer::new(); self.degree()];
        coefficients[0] = value;
        Element { coefficients, denominator: 1.into() }
    }

    /// The basis of the order.
    pub fn basis(&self) -> Vec<Element> {
        let element =
            |row: &Vec<Integer>| Element { coefficients: row.clone(), denominator: self.order.denominator.clone() };
        self.order.rows.iter().map(element).collect()
    }

    /// The coordinates of an element on `basis`, and their least common denominator, by which they are multiplied.
    pub fn coordinates(&self, element: &Element) -> (Vec<Integer>, Integer) {
        let rows = &self.order.rows;
        let mut coordinates: Vec<Rational> = Vec::new();
        // The rows are upper triangular.
        for (column, coefficient) in element.coefficients.iter().enumerate() {
            let mut rest = Rational::from((coefficient.clone() * &self.order.denominator, &element.denominator));
            for (earlier, row) in coordinates.iter().zip(rows) {
                rest -= earlier.clone() * &row[column];
            }
            coordinates.push(rest / &rows[column][column]);
        }
        let common = coordinates.iter().fold(Integer::from(1), |common, entry| common.lcm(entry.denom()));
        (coordinates.into_iter().map(|entry| (entry * &common).into_numer_denom().0).collect(), common)
    }

    fn product(&self, first: &[Integer], second: &[Integer]) -> Vec<Integer> {
        let mut product = vec![Integer::new(); 2 * self.degree() - 1];
        for (shift, entry) in first.iter().enumerate() {
            product[shift..].iter_mut().zip(second).for_each(|(sum, other)| *sum += entry * other);
        }
        for shift in (0..self.degree() - 1).rev() {
            let top = product.pop().unwrap_or_default();
            product[shift..]
                .iter_mut()
                .zip(&self.polynomial)
                .for_each(|(entry, coefficient)| *entry -= &top * coefficient);
        }
        product
    }

    pub fn multiply(&self, first: &Element, second: &Element) -> Element {
        let denominator = first.denominator.clone() * &second.denominator;
        Element { coefficients: self.product(&first.coefficients, &second.coefficients), denominator }
    }

    pub fn is_root(&self, form: &BinaryForm, element: &Element) -> bool {
        let (mut value, mut power) = (vec![Integer::new(); self.degree()], Integer::from(1));
        for coefficient in form.coefficients() {
            value = self.product(&value, &element.coefficients);
            value[0] += coefficient * &power;
            power *= &element.denominator;
        }
        value.iter().all(|entry| *entry == 0)
    }

    /// The span of the products of two elements of the lattice.
    pub fn square(&self, lattice: &Lattice) -> Lattice {
        let pairs = (0..self.degree()).flat_map(|i| (0..=i).map(move |j| (i, j)));
        let products: Matrix = pairs.map(|(i, j)| self.product(&lattice.rows[i], &lattice.rows[j])).collect();
        Lattice::new(&products, lattice.denominator.clone().square())
    }

    /// The span of the products of an element of the lattice and one of `factors`.
    pub fn times(&self, lattice: &Lattice, factors: &[Element]) -> Lattice {
        let (rows, denominator) = over_one_denominator(factors);
        let products = rows.iter().flat_map(|factor| lattice.rows.iter().map(|row| self.product(row, factor)));
        Lattice::new(&products.collect::<Matrix>(), denominator * &lattice.denominator)
    }

    /// The images of t: the real ones, and then one of each conjugate pair.
    pub fn places(&self, precision: u32) -> Result<Vec<ComplexBall>, Obstacle> {
        let mut roots = ComplexBall::roots(&self.polynomial, precision).ok_or(Obstacle::Precision)?;
        roots.retain(|root| !root.imaginary.surely_negative());
        let real_count = roots.iter().filter(|root| root.imaginary.surely_zero()).count();
        if 2 * roots.len() - real_count == self.degree() { Ok(roots) } else { Err(Obstacle::Precision) }
    }
}

impl Element {
    /// X − θY, where this element is θ.
    pub fn linear_form_at(&self, [x, y]: &[Integer; 2]) -> Self {
        let mut coefficients: Vec<Integer> = self.coefficients.iter().map(|entry| -entry.clone() * y).collect();
        coefficients[0] += x * &self.denominator;
        Self { coefficients, denominator: self.denominator.clone() }
    }

    /// The image at the place that takes t to `place`.
    pub fn at(&self, place: &ComplexBall) -> ComplexBall {
        let with_term = |sum: ComplexBall, coefficient: &Integer| {
            let product = &sum * place;
            ComplexBall { real: product.real + coefficient, imaginary: product.imaginary }
        };
        let zero = ComplexBall::from_real(Ball::from_i64(0, place.real.precision()));
        let ComplexBall { real, imaginary } = self.coefficients.iter().rev().fold(zero, with_term);
        ComplexBall { real: real / &self.denominator, imaginary: imaginary / &self.denominator }
    }
}

fn over_one_denominator(elements: &[Element]) -> (Matrix, Integer) {
    let common = elements.iter().fold(Integer::from(1), |common, element| common.lcm(&element.denominator));
    let row = |element: &Element| {
        let factor = common.clone() / &element.denominator;
        element.coefficients.iter().map(|coefficient| coefficient.clone() * &factor).collect()
    };
    (elements.iter().map(row).collect(), common)
}

fn span(elements: &[Element]) -> Lattice {
    let (rows, denominator) = over_one_denominator(elements);
    Lattice::new(&rows, denominator)
}
