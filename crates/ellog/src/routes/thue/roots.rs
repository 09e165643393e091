//! The complex roots of a form, and how close a pair can be to them.
//!
//! The *distance* from v = (X, Y) to a root θ is δ = |X − θY|/(‖v‖·√(1 + |θ|²)), with the Euclidean norm. It is the
//! chordal metric of the projective line, and is at most 1. With the *measure* M = |a|·Π√(1 + |θ|²) of F = aXⁿ + …,
//!
//! |F(v)| = M·‖v‖ⁿ·Πδ.
//!
//! If θ is the nearest root, each other θ′ is at least half as far from v as it is from θ.

use ellog_arb::{Ball, ComplexBall};

use crate::{algebra::BinaryForm, base::error::Obstacle};

pub(super) struct Roots {
    /// The real roots, and one of each conjugate pair.
    pub all: Vec<Root>,
    pub log_measure: Ball,
}

pub(super) struct Root {
    pub value: ComplexBall,
    /// The logarithms of half the distances to the n − 1 other roots, about in increasing order.
    pub log_gaps: Vec<Ball>,
    /// If the root is not real, that for its conjugate. No real pair is nearer to the root.
    pub log_distance_lower: Option<Ball>,
}

/// √(1 + |θ|²).
pub(super) fn norm(root: &ComplexBall) -> Ball {
    (root.real.square() + root.imaginary.square() + 1).sqrt()
}

pub(super) fn distance(first: &ComplexBall, second: &ComplexBall) -> Ball {
    let rough = |ball: Ball| ball.with_precision(64);
    let gap = first - second;
    let gap = ComplexBall { real: rough(gap.real), imaginary: rough(gap.imaginary) };
    let size =
        |root: &ComplexBall| root.real.with_precision(64).square() + root.imaginary.with_precision(64).square() + 1;
    gap.abs() / (size(first) * size(second)).sqrt()
}

impl Roots {
    /// The leading coefficient of the form must not be 0.
    pub fn new(form: &BinaryForm, precision: u32) -> Result<Self, Obstacle> {
        let values = ComplexBall::roots(&form.ascending(), precision).filter(|roots| roots.len() == form.degree());
        let mut values = values.ok_or_else(|| Obstacle::fault("a Thue equation has a repeated or an infinite root"))?;
        values.retain(|root| !root.imaginary.surely_negative());
        Self::from_values(form, values)
    }

    /// The same from the real roots, whose imaginary part is exactly 0, and one of each conjugate pair.
    pub fn from_values(form: &BinaryForm, values: Vec<ComplexBall>) -> Result<Self, Obstacle> {
        let conjugate = |root: &ComplexBall| ComplexBall { real: root.real.clone(), imaginary: -&root.imaginary };
        let conjugates: Vec<_> = values.iter().filter(|root| !root.imaginary.surely_zero()).map(conjugate).collect();
        if values.len() + conjugates.len() != form.degree() {
            return Err(Obstacle::Precision);
        }
        let leading = Ball::from_integer(&form.coefficients()[0], 64).abs();
        let measure = values.iter().chain(&conjugates).fold(leading, |product, root| product * norm(root));
        let log_gap = |first: &ComplexBall, second: &ComplexBall| {
            let gap = distance(first, second).shifted(-1);
            if gap.accuracy_bits() > 20 { Ok(gap.ln()) } else { Err(Obstacle::Precision) }
        };
        let mut all = Vec::new();
        for (index, value) in values.iter().enumerate() {
            let others = values[..index].iter().chain(&values[index + 1..]).chain(&conjugates);
            let mut log_gaps = others.map(|other| log_gap(value, other)).collect::<Result<Vec<_>, _>>()?;
            log_gaps.sort_by(|first, second| first.to_f64().total_cmp(&second.to_f64()));
            let log_distance_lower = match value.imaginary.surely_zero() {
                true => None,
                false => Some(log_gap(value, &conjugate(value))?),
            };
            all.push(Root { value: value.clone(), log_gaps, log_distance_lower });
        }
        Ok(Self { all, log_measure: measure.with_precision(64).ln() })
    }
}

impl Root {
    /// An upper bound for −Σ log δ over all roots, where this is the nearest and has log δ ≥ `log_distance_lower`.
    pub fn closeness_upper(&self, log_distance_lower: &Ball) -> Ball {
        -self.log_gaps.iter().fold(log_distance_lower.clone(), |sum, gap| sum + gap)
    }
}
