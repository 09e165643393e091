//! The tiny forms at a real root.

use ellog_arb::{Ball, ComplexBall};

use super::{linear_forms::TinyForms, relation::Relation, roots::Root, units::Factor};
use crate::base::error::Obstacle;

/// A real root θ₁: the one at the place with this number of the field of a factor.
pub(super) struct RealRoot<'a> {
    pub factor: &'a Factor<'a>,
    pub place: usize,
}

/// The logarithm of the distance δ₁ = d·2^−`level`/5mB below which the `tiny_forms` are at most 1.
///
/// d is the least distance from θ₁ to another root. Write (X, Y) on (θ₁, 1) and the vector at right angles to it. Each
/// other conjugate of μ is then t(θ₁ − θⱼ)(1 + ηⱼ) for one real t, where |ηⱼ| ≤ δ₁/(d·√(1 − δ₁²)) ≤ 1.25·δ₁/d ≤ 1/4. So
/// |log(1 + ηⱼ)| ≤ 2.5·δ₁/d, and mb₀ times the difference of two of them is at most 2^−`level`.
pub(super) fn log_distance(relation: &Relation, root: &Root, level: u32) -> Ball {
    let least_half = root.log_gaps.iter().fold(root.log_gaps[0].clone(), |least, gap| least.min(gap));
    least_half - (&relation.index_upper * &relation.exponent * 5).shifted(i64::from(level) - 1).ln()
}

/// The n − 2 forms, times 2^`level`.
///
/// At each place j of the relation but that of θ₁, put wⱼ = b₀(log γⱼ + m·log(θ₁ − θⱼ)) + Σ bᵢ·log gᵢⱼ. By the relation it is a
/// real constant less mb₀·log(1 + ηⱼ), modulo 2πi/ω. The forms are the differences of the Re wⱼ and, at each complex place,
/// Im wⱼ plus an unknown multiple of 2π/ω. One alone can vanish on the units of a subfield, so all are used together.
pub(super) fn tiny_forms(
    relation: &Relation,
    root: &RealRoot,
    level: u32,
    precision: u32,
) -> Result<TinyForms, Obstacle> {
    let zero = || Ball::from_i64(0, 2);
    let rough = |number: &ComplexBall| ComplexBall {
        real: number.real.with_precision(precision),
        imaginary: number.imaginary.with_precision(precision),
    };
    let nearest = root.factor.images(precision)?[root.place].root.clone();
    let (mut moduli, mut angles): (Vec<Vec<Ball>>, Vec<Vec<Ball>>) = (Vec::new(), Vec::new());
    for (index, &factor) in relation.factors.iter().enumerate() {
        for (place, image) in factor.images(precision)?.iter().enumerate() {
            if std::ptr::eq(factor, root.factor) && place == root.place {
                continue;
            }
            let of_gap = rough(&(&nearest - &image.root)).ln_up_to_sign();
            let of_generator = image.of_generator.scaled(&Ball::from_integer(&relation.power_for(factor), 2));
            let mut form = vec![&of_generator + &of_gap.scaled(&Ball::from_integer(&relation.exponent, 2))];
            for generator in &relation.generators {
                form.push(match generator.factor == index {
                    true => rough(&image.of_units[generator.number]),
                    false => ComplexBall::from_real(zero()),
                });
            }
            moduli.push(form.iter().map(|entry| entry.real.clone()).collect());
            if !image.is_real {
                angles.push(form.into_iter().map(|entry| entry.imaginary).collect());
            }
        }
    }
    let mut rows: Vec<Vec<Ball>> = Vec::new();
    for unknown in 0..relation.sizes.len() {
        let differences = moduli[1..].iter().map(|form| &form[unknown] - &moduli[0][unknown]);
        rows.push(differences.chain(angles.iter().map(|form| form[unknown].clone())).collect());
    }
    let count = rows[0].len();
    for column in count - angles.len()..count {
        let mut row = vec![zero(); count];
        row[column] = Ball::pi(precision) * 2 / &relation.torsion_multiple;
        rows.push(row);
    }
    let scaled = |row: Vec<Ball>| row.iter().map(|entry| entry.shifted(level.into())).collect();
    Ok(TinyForms { rows: rows.into_iter().map(scaled).collect(), square_upper: count as i64 })
}
