//! The bounds N₀ and N₁ on max|nᵢ| of Pethő, Zimmer, Gebel and Herrmann, §2.
//!
//! They are shown for comparison with the literature. No proof rests on them.

use ellog_arb::Ball;
use rug::Integer;

use super::{Basis, short_model};
use crate::{algebra::lattice::eigenvalue_lower, base::error::Obstacle, elliptic::curve::Point};

fn ball(value: i64) -> Ball {
    Ball::from_i64(value, 64)
}

/// N₀, and N₁ if S holds no prime. As in the paper's tables, λ and the heights are those of ĥ.
pub(crate) fn paper_bounds(
    basis: &Basis,
    generators: &[Point],
    primes: &[u64],
) -> Result<(Ball, Option<Ball>), Obstacle> {
    let short = short_model::short_model(basis.curve);
    let eigenvalue = eigenvalue_lower(basis.pairing, 8).ok_or(Obstacle::Precision)?;
    let [a, b] = [&short.a4, &short.a6].map(|c| Ball::from_integer(c, 64).abs().max(&ball(1)));
    let offset = ((a * 8).ln() / 4).max(&((b * 32).ln() / 6));
    let general = ((short_model::hajdu_herendi(&short, primes) / 2 + offset) / &eigenvalue).sqrt();
    if !primes.is_empty() {
        return Ok((general, None));
    }
    let rank = generators.len() as u32;
    let j = short.j_invariant();
    let sizes = [short.a4.clone() * j.denom() * 4, short.a6.clone() * j.denom() * 4, j.numer().clone()];
    let height = Ball::from_integer(&sizes.map(Integer::abs).into_iter().max().unwrap_or_default(), 64).ln();
    let aspect = Ball::pi(64) * 3 * basis.locus.period.square() / &basis.locus.area;
    let mut product = height.max(&aspect);
    for (i, generator) in generators.iter().enumerate() {
        let fraction = basis.locus.period_fraction(basis.curve, generator)?;
        let fraction = &fraction - &fraction.nearest_integer().ok_or(Obstacle::Precision)?;
        product = product * basis.pairing[i][i].max(&height).max(&(&aspect * fraction.square()));
    }
    let david = super::david::constant(1, &vec![ball(1); rank as usize + 1]);
    let decay = ball(8).sqrt() * (ball(4) * i64::from(basis.torsion_exponent) / &basis.locus.period).root(3);
    let first = (decay.ln() / &eigenvalue).max(&ball(1));
    let second = (david / &eigenvalue).max(&ball(1_000_000_000)) * (height / 2).powi(rank + 2) * product;
    let logarithm = (&second * ball(i64::from(rank) + 3).powi(rank + 3)).ln();
    Ok((general, Some((first * second * logarithm.powi(rank + 3)).sqrt().shifted(i64::from(rank) + 3))))
}
