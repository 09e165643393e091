//! The first bound on the total T, from the theorems of Matveev and Yu.
//!
//! Bérczes, Evertse and Győry, *Effective results for hyper- and superelliptic equations over number fields*,
//! Publ. Math. Debrecen 82 (2013), Proposition 3.10: in a field of degree d, let Λ = α₁^b₁⋯αₖ^bₖ − 1 ≠ 0, with k ≥ 2,
//! any αᵢ ≠ 0 and integers bᵢ. At every place v,
//!
//! log|Λ|ᵥ > −12(16ed)^(3k+2)·max(1, log d)²·(N(v)/log N(v))·Π max(h(αᵢ), m(d))·log max(3, |bᵢ|).
//!
//! h is the absolute logarithmic height, m(d) ≤ 1, and N(v) is 2 at an infinite place and the norm at a prime ideal. |·|ᵥ is
//! the ordinary absolute value to the power of the local degree, so the bound holds for the ordinary one too.

use ellog_arb::Ball;

use super::relation::Relation;
use crate::base::error::Obstacle;

/// An upper bound for T at all solutions. The relation must have all the factors of the form, and `primes` all those of
/// S at which the form has a root in ℚₚ.
///
/// At a place, let θ₁ be the nearest root. Write dᵢⱼ for the distances of the roots. Over all places and pairs, −log dᵢⱼ ≥ 0
/// adds up to (n − 1)·log M. Each other root has aⱼ ≤ −log d₁ⱼ, plus log 2 at ∞. If θ₁ is not in ℚᵥ, then a₁ is bounded in the same
/// way by a conjugate. Otherwise take two more roots, and Siegel's identity u + w = 1 with
///
/// u = (θ₂ − θ₃)μ₁/((θ₂ − θ₁)μ₃),    w = κμ₂/μ₃,    κ = (θ₃ − θ₁)/(θ₂ − θ₁).
///
/// |u| = d₂₃δ₁/d₁₂δ₃, so a₁ ≤ −log|u| − log d₁₂ − log d₁₃, plus log 2 at ∞. In all, T ≤ 2n(log M + 1) + Σ max(0, −log|u|).
///
/// With N = mb₀ω for the multiple ω of the orders of the roots of unity, the relation gives
///
/// wᴺ = (κᵐγ₃/γ₂)^(b₀ω)·Π (gᵢ₃/gᵢ₂)^(bᵢω).
///
/// If wᴺ = 1, then μ₂/μ₃ = ρ has the height of κ, and X/Y = (θ₂ − ρθ₃)/(1 − ρ) gives T ≤ 11n(log M + 1). Otherwise let
/// Λ = wᴺ − 1. At a prime, |u| ≤ 1 gives |Λ| ≤ |u|. At ∞, |u| ≤ 1/N gives |Λ| ≤ eN|u|. The field of the three roots has
/// d ≤ n(n − 1)(n − 2), and a local degree of at most (n − 1)(n − 2), as θ₁ is in ℚᵥ. With |bᵢ| ≤ KT for T ≥ 1,
///
/// T ≤ c + C·log(3ωKT),    c = 11n(log M + 1) + 1 + log(mBω),
///
/// where C is the sum over the places of the factors in the proposition. And log T ≤ log 2C + T/2C.
pub(super) fn total_upper(relation: &Relation, primes: &[u64], log_measure: &Ball) -> Result<Ball, Obstacle> {
    let n = relation.factors.iter().map(|factor| factor.form.degree() as i64).sum();
    let factor = proposition_factor(n, &heights_upper(relation, log_measure)?, primes);
    let torsion = Ball::from_integer(&relation.torsion_multiple, 64);
    let constant = (log_measure + 1) * (11 * n) + 1 + (&torsion * &relation.exponent * &relation.index_upper).ln();
    let logarithm = (torsion * 6 * relation.exponent_ratio_upper() * &factor).with_precision(64).ln();
    let total = (constant + factor * logarithm) * 2;
    total.upper().finite().ok_or(Obstacle::Precision)
}

/// Upper bounds for the heights of κᵐγ₃/γ₂ and of each gᵢ₃/gᵢ₂.
///
/// A root has h ≤ log M, so h(κ) ≤ 4·log M + 2·log 2. Each γ or gᵢ is an algebraic integer or the inverse of one, so its height
/// is at most the largest size of the logarithm of a conjugate.
pub(super) fn heights_upper(relation: &Relation, log_measure: &Ball) -> Result<Vec<Ball>, Obstacle> {
    let mut largest = vec![Ball::from_i64(0, 64); relation.generators.len() + 1];
    for (index, factor) in relation.factors.iter().enumerate() {
        for image in factor.images(64)?.iter() {
            let size = |logarithm: &Ball| logarithm.with_precision(64).abs();
            largest[0] = largest[0].max(&(size(&image.of_generator.real) * &relation.power_for(factor)));
            for (entry, generator) in largest[1..].iter_mut().zip(&relation.generators) {
                if generator.factor == index {
                    *entry = entry.max(&size(&image.of_units[generator.number].real));
                }
            }
        }
    }
    let mut heights: Vec<Ball> = largest.into_iter().map(|size| size * 2).collect();
    heights[0] = &heights[0] + (log_measure * 4 + 2) * &relation.exponent;
    Ok(heights)
}

/// C, for a form of degree n. If there is only one α, the number 1 is a second. N(v)/log N(v) is at most N(v)/log 2.
pub(super) fn proposition_factor(n: i64, heights: &[Ball], primes: &[u64]) -> Ball {
    let (one, degree) = (Ball::from_i64(1, 64), Ball::from_i64(n * (n - 1) * (n - 2), 64));
    let count = heights.len().max(2) as u32;
    let leading = (&degree * 16 * one.exp()).powi(3 * count + 2) * degree.ln().max(&one).square() * 12;
    let norm = |&prime: &u64| Ball::from_integer(&prime.into(), 64).powi(((n - 1) * (n - 2)) as u32);
    let norms = primes.iter().map(norm).fold(Ball::from_i64(2, 64), |sum, norm| sum + norm);
    let with_heights = heights.iter().fold(leading, |product, height| product * height.max(&one));
    with_heights * norms / Ball::from_i64(2, 64).ln()
}
