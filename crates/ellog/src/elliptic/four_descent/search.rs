//! The p-adic lattice search on a pair of quadrics, in machine words (Elkies).
//!
//! Modulo p³, the points near P(t) are P + pzP′ + p²z²P″/2. So they lie in the lattice of P, pP′, p²P″/2 and p³ℤ⁴, which
//! has index p⁶. About p such lattices hold all the points, and each has few vectors shorter than p^(3/2).

use std::time::Duration;

use rug::Integer;

use super::{FourCovering, cone::Cone, short_vectors};
use crate::base::{budget::Budget, error::Obstacle, parallel};

/// The effort of one lattice.
const LATTICE_TIME: Duration = Duration::from_nanos(4000);
/// With smaller primes the setting up takes longer than the search. The cube of a larger one would not fit a word.
const LEAST_PRIME: u64 = 60;
const PRIME_LIMIT: u64 = 1_500_000;
/// Vectors up to this many times p^(3/2) are listed, which is about 200 in each lattice.
const RADIUS_FACTOR: f64 = 3.0;
/// One job takes this many values of t, and the search looks at its results after each batch of jobs.
const JOB_LENGTH: u64 = 2048;
const JOBS_PER_THREAD: usize = 8;

/// The size of the prime with which one covering takes this effort.
pub(crate) fn prime_for(effort: Duration) -> u64 {
    (effort.div_duration_f64(LATTICE_TIME) as u64).clamp(LEAST_PRIME, PRIME_LIMIT)
}

/// The length up to which a search with this prime finds nearly every point.
pub(crate) fn radius(prime: u64) -> f64 {
    RADIUS_FACTOR * (prime as f64).powf(1.5)
}

/// A point on one of the coverings, with the number of that covering. It does not depend on the threads.
pub(crate) fn search(
    coverings: &[&FourCovering],
    least_prime: u64,
    threads: usize,
    budget: &Budget,
) -> Result<Option<(usize, Vec<Integer>)>, Obstacle> {
    let (budget, batch) = (&budget.on_threads(threads), JOBS_PER_THREAD * parallel::thread_count(threads));
    let per_group = (batch as u64 * JOB_LENGTH / least_prime).clamp(1, batch as u64) as usize;
    for (group, members) in coverings.chunks(per_group).enumerate() {
        let first = group * per_group;
        budget.report(|| {
            format!("searching 4-covering {} of {}, to size {:.0e}", first + 1, coverings.len(), radius(least_prime))
        });
        let searches = parallel::map(members, threads, |covering| Ok(Search::new(covering, least_prime)))?;
        let starts = |(number, search): (usize, &Search)| {
            (0..search.cone.prime).step_by(JOB_LENGTH as usize).map(move |start| (number, start))
        };
        let jobs: Vec<(usize, u64)> = searches.iter().enumerate().flat_map(starts).collect();
        for jobs in jobs.chunks(batch) {
            let found = parallel::map(jobs, threads, |&(number, start)| {
                let end = (start + JOB_LENGTH).min(searches[number].cone.prime);
                budget.spend(LATTICE_TIME * (end - start) as u32)?;
                Ok((start..end).find_map(|t| searches[number].at(t)).map(|vector| (first + number, vector)))
            })?;
            if let Some(found) = found.into_iter().flatten().next() {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// Arithmetic modulo a number below 2⁶².
#[derive(Clone, Copy)]
struct Modulus(u64);

impl Modulus {
    fn times(self, first: u64, second: u64) -> u64 {
        (u128::from(first) * u128::from(second) % u128::from(self.0)) as u64
    }

    /// `sum` + `first`·`second`.
    fn plus_product(self, sum: u64, first: u64, second: u64) -> u64 {
        ((u128::from(sum) + u128::from(first) * u128::from(second)) % u128::from(self.0)) as u64
    }

    fn negative(self, value: u64) -> u64 {
        self.0 - value % self.0
    }
}

pub(super) struct Search<'a> {
    covering: &'a FourCovering,
    pub cone: Cone,
    /// For each residue modulo p, a square root or 0, and the inverse or 0.
    square_roots: Vec<u32>,
    inverses: Vec<u32>,
    /// A modulo 2⁶⁴, which nearly always shows that a vector is no point.
    quadric: [[i64; 4]; 4],
}

impl<'a> Search<'a> {
    pub fn new(covering: &'a FourCovering, least_prime: u64) -> Self {
        let cone = Cone::new(covering, least_prime);
        let (prime, mut square_roots, mut inverses) = (cone.prime, vec![0; cone.prime as usize], vec![0, 1]);
        (1..=prime / 2).for_each(|root| square_roots[(root * root % prime) as usize] = root as u32);
        // p = qn + r gives 1/n ≡ −q/r.
        (2..prime).for_each(|n| {
            inverses.push(((prime - prime / n) * u64::from(inverses[(prime % n) as usize]) % prime) as u32)
        });
        let quadric = std::array::from_fn(|i| std::array::from_fn(|j| covering.quadrics[0][i][j].to_i64_wrapping()));
        Self { covering, cone, square_roots, inverses, quadric }
    }

    /// The inverse modulo a power of p up to the third, by Newton's method. `None` for a multiple of p.
    fn inverse(&self, value: u64, modulus: Modulus) -> Option<u64> {
        let mut inverse = u64::from(self.inverses[(value % self.cone.prime) as usize]);
        let mut known = self.cone.prime;
        while known < modulus.0 {
            inverse = modulus.times(inverse, 2 + modulus.negative(modulus.times(value, inverse)));
            known = known.saturating_mul(known);
        }
        (inverse != 0).then_some(inverse)
    }

    /// A point in one of the two lattices above t. A few are passed over, and a later prime meets their points.
    pub fn at(&self, t: u64) -> Option<Vec<Integer>> {
        let Cone { prime, vertex, conic, quartic } = &self.cone;
        let cube = Modulus(prime.pow(3));
        // G, G′ and G″/2 by Horner's rule.
        let step = |[value, slope, bend]: [u64; 3], &next| {
            [(next, value), (value, slope), (slope, bend)].map(|(sum, old)| cube.plus_product(sum, old, t))
        };
        let [value, slope, bend] = quartic.iter().rev().fold([0; 3], step);
        let mut w = u64::from(self.square_roots[(value % prime) as usize]);
        let half_inverse = self.inverse(2 * w, Modulus(*prime))?;
        for _ in 0..2 {
            w = cube.plus_product(w, cube.plus_product(value, cube.negative(w), w), half_inverse);
        }
        // w′ = G′/2w, and w″/2 = (G″/2 − w′²)/2w.
        let first = cube.times(slope, self.inverse(2 * w, Modulus(prime * prime))?);
        let second = cube.times(cube.plus_product(bend, cube.negative(first), first), half_inverse);
        let along: [[u64; 4]; 3] = [
            std::array::from_fn(|i| cube.plus_product(conic[0][i], cube.plus_product(conic[1][i], conic[2][i], t), t)),
            std::array::from_fn(|i| cube.plus_product(conic[1][i], conic[2][i], 2 * t)),
            conic[2],
        ];
        [[w, first, second], [w, first, second].map(|entry| cube.negative(entry))].into_iter().find_map(|heights| {
            let jet = std::array::from_fn(|order| {
                std::array::from_fn(|i| cube.plus_product(along[order][i], heights[order], vertex[i]))
            });
            short_vectors::find(self.basis(jet)?, radius(*prime), &self.quadric, &|vector| {
                self.covering.contains(vector)
            })
        })
    }

    /// A triangular basis of the lattice of P, pP′, p²P″/2 and p³ℤ⁴, the longest row first.
    fn basis(&self, mut jet: [[u64; 4]; 3]) -> Option<[[i64; 4]; 4]> {
        let prime = self.cone.prime;
        let mut basis = [[0, 0, 0, prime.pow(3) as i64]; 4];
        for order in 0..3 {
            let modulus = Modulus(prime.pow(3 - order as u32));
            let inverse = self.inverse(jet[order][order], modulus)?;
            let row: [u64; 4] =
                std::array::from_fn(|i| if i < order { 0 } else { modulus.times(jet[order][i], inverse) });
            for later in &mut jet[order + 1..] {
                let multiple = modulus.negative(later[order]);
                (order + 1..4).for_each(|i| later[i] = modulus.plus_product(later[i], multiple, row[i]));
            }
            basis[3 - order] = row.map(|entry| (entry * prime.pow(order as u32)) as i64);
        }
        Some(basis)
    }
}
