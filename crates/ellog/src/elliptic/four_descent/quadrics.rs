//! A 4-covering as a pair of quadrics, and its map to the curve.

use ellog_arb::exact;
use ellog_arb::exact::determinant;
use rug::Integer;

use super::matrix::{adjugate, on_basis, pencil_member, product};
use crate::{
    algebra::{
        BinaryQuartic,
        lattice::{Matrix, combination},
    },
    base::error::Obstacle,
    elliptic::{
        curve::{Curve, Point},
        selmer::Covering,
    },
};

/// uᵀAu = uᵀBu = 0, for symmetric matrices A and B with even diagonals. They are a basis of all such in their pencil.
#[derive(Clone, Debug)]
pub(crate) struct FourCovering {
    pub(super) quadrics: [Matrix; 2],
}

/// The places (i, j) of the ten coefficients of a quadric.
fn monomials() -> impl Iterator<Item = (usize, usize)> {
    (0..4).flat_map(|i| (0..=i).map(move |j| (i, j)))
}

fn coefficients(matrix: &Matrix) -> Vec<Integer> {
    monomials().map(|(i, j)| matrix[i][j].clone() >> u32::from(i == j)).collect()
}

fn from_coefficients(coefficients: &[Integer]) -> Matrix {
    let entry =
        |i: usize, j: usize| coefficients[i.max(j) * (i.max(j) + 1) / 2 + i.min(j)].clone() << u32::from(i == j);
    (0..4).map(|i| (0..4).map(|j| entry(i, j)).collect()).collect()
}

impl FourCovering {
    /// `None` unless these are 4 by 4 matrices whose pencil has a quartic determinant without repeated roots.
    pub(super) fn new(quadrics: [Matrix; 2]) -> Option<Self> {
        let is_square = |matrix: &Matrix| matrix.len() == 4 && matrix.iter().all(|row| row.len() == 4);
        let given = Some(Self { quadrics }).filter(|given| given.quadrics.iter().all(is_square))?;
        (given.discriminant() != 0).then(|| Self::saturated(&given.quadrics).0)
    }

    /// The integer quadrics of the pencil, and the index of the given ones among them.
    fn saturated([first, second]: &[Matrix; 2]) -> (Self, Integer) {
        let pairs: Matrix =
            coefficients(first).into_iter().zip(coefficients(second)).map(|(a, b)| vec![a, b]).collect();
        // The pairs of coefficients span the lattice of (a, b) and (0, d). Written in that basis, they span ℤ².
        let span = exact::hermite_form(&pairs);
        let (a, b, d) = (&span[0][0], &span[0][1], &span[1][1]);
        let first: Vec<Integer> = pairs.iter().map(|pair| pair[0].clone() / a).collect();
        let second: Vec<Integer> =
            pairs.iter().zip(&first).map(|(pair, new)| (&pair[1] - new.clone() * b) / d).collect();
        (Self { quadrics: [from_coefficients(&first), from_coefficients(&second)] }, a.clone() * d)
    }

    /// The covering in the basis of the rows, and the index by which the pencil grew.
    pub(super) fn on_basis(&self, basis: &Matrix) -> (Self, Integer) {
        Self::saturated(&self.quadrics.each_ref().map(|matrix| on_basis(matrix, basis)))
    }

    /// The same covering, with a short basis of its pencil.
    pub(super) fn with_short_quadrics(&self) -> Self {
        let rows = self.quadrics.each_ref().map(coefficients);
        let change = exact::lll_change(&rows);
        Self { quadrics: [0, 1].map(|index| from_coefficients(&combination(&rows, &change[index]))) }
    }

    /// F = det(XA + ZB), the 2-covering below. It is found from five values.
    pub(super) fn quartic(&self) -> BinaryQuartic {
        let [first, second] = &self.quadrics;
        let [e, plus, minus, two] = [0, 1, -1, 2].map(|x| determinant(&pencil_member(&x.into(), first, second)));
        let a = determinant(first);
        let (c, odd) = ((plus.clone() + &minus) / 2u32 - &a - &e, (plus - minus) / 2u32);
        let b = ((two - a.clone() * 16u32 - c.clone() * 4u32 - &e) / 2u32 - &odd) / 3u32;
        BinaryQuartic([a, b.clone(), c, odd - b, e])
    }

    /// (4I³ − J²)/6912, which is a twelfth power times the minimal discriminant of the curve.
    pub(super) fn discriminant(&self) -> Integer {
        let [i, j] = self.quartic().invariants();
        (i.clone().square() * i * 4u32 - j.square()) / 6912u32
    }

    pub(super) fn contains(&self, vector: &[Integer]) -> bool {
        self.quadrics.iter().all(|matrix| product(matrix, vector, vector) == 0)
    }

    /// The image of a point, up to sign.
    ///
    /// On the covering, uᵀadj(x·adj A + adj B)u = t₂x² + t₁x, and (t₂/F₄ : −t₁/F₀) lies on y² = F.
    pub fn image(&self, curve: &Curve, vector: &[Integer]) -> Result<Point, Obstacle> {
        let [first, second] = self.quadrics.each_ref().map(adjugate);
        let [plus, minus] =
            [1, -1].map(|x| product(&adjugate(&pencil_member(&x.into(), &first, &second)), vector, vector));
        let quartic = self.quartic();
        let pair = [(plus.clone() + &minus) * &quartic.0[4], (minus - plus) * &quartic.0[0]];
        let covering =
            Covering::new(quartic, curve).ok_or_else(|| Obstacle::fault("two quadrics do not cover the curve"))?;
        covering.image(curve, &pair)
    }
}
