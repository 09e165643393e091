//! The vectors that no test has discarded, computed exactly.

use std::collections::{BTreeSet, HashMap};

use rug::{Integer, Rational};

use super::Problem;
use crate::{
    base::{budget::Budget, error::Obstacle, parallel},
    elliptic::curve::Point,
    routes::logarithms::model::Target,
};

const CHUNK: usize = 512;

/// The point Σ nᵢPᵢ + T.
#[derive(Clone, Debug)]
pub(crate) struct Combination {
    pub coefficients: Vec<i64>,
    pub torsion: Point,
    pub point: Point,
}

/// Whether no prime outside `primes` divides the denominator.
pub(crate) fn is_integral(value: &Rational, primes: &[u64]) -> bool {
    let mut rest = value.denom().clone();
    for prime in primes.iter().map(|&prime| Integer::from(prime)) {
        if rest == 1 {
            break;
        }
        if rest.is_divisible(&prime) {
            rest.remove_factor_mut(&prime);
        }
    }
    rest == 1
}

/// The points with these coefficients that can meet the target.
///
/// The vectors are in order, so each shares most of its partial sums with the one before.
pub(crate) fn compute(
    problem: &Problem,
    vectors: BTreeSet<Vec<i64>>,
    budget: &Budget,
) -> Result<Vec<Combination>, Obstacle> {
    let Problem { curve, generators, torsion, .. } = problem;
    let meets_target = |point: &Point| match problem.target {
        Target::IntegralPoints { primes } => point.coordinates().is_some_and(|(x, _)| is_integral(x, primes)),
        Target::Branches { .. } => true,
    };
    let vectors: Vec<Vec<i64>> = vectors.into_iter().collect();
    budget.report(|| format!("testing {} candidates exactly", vectors.len()));
    let found = parallel::map(&vectors.chunks(CHUNK).collect::<Vec<_>>(), problem.threads, |chunk| {
        let (mut found, mut multiples) = (Vec::new(), HashMap::new());
        let (mut sums, mut previous): (Vec<Point>, &[i64]) = (vec![Point::Infinity], &[]);
        for vector in *chunk {
            budget.check()?;
            sums.truncate(1 + vector.iter().zip(previous).take_while(|(a, b)| a == b).count());
            for (i, &n) in vector.iter().enumerate().skip(sums.len() - 1) {
                let multiple = multiples.entry((i, n)).or_insert_with(|| curve.multiply(&generators[i], n));
                sums.push(curve.add(&sums[i], multiple));
            }
            for torsion in &torsion.points {
                let point = curve.add(&sums[vector.len()], torsion);
                if meets_target(&point) {
                    found.push(Combination { coefficients: vector.clone(), torsion: torsion.clone(), point });
                }
            }
            previous = vector;
        }
        Ok(found)
    })?;
    Ok(found.into_iter().flatten().collect())
}
