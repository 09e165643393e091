//! The 2-Selmer group without GRH: a list of quartics that meets every class.
//!
//! Every Selmer class has an integer quartic F = P² + 4Q with the I = c₄ and J = 2c₆ of the minimal model (Cremona,
//! Fisher and Stoll, Algebra & Number Theory 4, 2010, Theorem 1.1). Then N = (H − 4b₂F)/48 is integral. It is enough to
//! see that at (1, 0), where H = 3b² − 8ac. Modulo 3, J = 2c₆ gives c ≡ b₂. With P = lX² + mXY + …, H ≡ 4l²m²
//! modulo 16, and I = c₄ gives m² ≡ b₂ modulo 4.
//!
//! So at the vector of `region`, a = F and h = N are integers, a is 0 or 1 modulo 4, and a³f(h/a) is a square. The
//! class is that of 4h − at.

use std::{
    sync::atomic::{AtomicUsize, Ordering},
    time::Duration,
};

use rug::Integer;

use super::{
    Class, Subgroup, local,
    region::{self, Polygon},
};
use crate::{
    algebra::{BinaryForm, BinaryQuartic, point_sieve},
    base::{
        budget::{Budget, rough, seconds},
        error::Obstacle,
        parallel,
        primes::factor,
    },
    elliptic::curve::{Curve, Reductions},
};

/// Pairs that one core sifts in a second, and seconds that it takes to set up one value of a.
const PAIRS_PER_SECOND: f64 = 1.2e11;
const SECONDS_PER_ROW: f64 = 2e-6;
/// The basis, its characters and the tables of the sieve.
const SETUP_SECONDS: f64 = 0.006;
/// The work is cut into parts of about this length, for the threads and for the reports.
const PART_SECONDS: f64 = 0.25;

/// About the size of the roots of the cubic, on a reduced model.
pub(crate) fn root_size(curve: &Curve) -> f64 {
    (curve.c4.to_f64().abs() / 48.0).sqrt().max((curve.c6.to_f64().abs() / 864.0).cbrt())
}

/// About how long one core takes to find the pairs.
pub(crate) fn sifting_time(curve: &Curve) -> Duration {
    // The area is 4/9 or 16/27 of √|Δ|, and half of the rows are passed over.
    let pairs = 0.3 * curve.discriminant.to_f64().abs().sqrt();
    seconds(pairs / PAIRS_PER_SECOND + 5.0 * root_size(curve) * SECONDS_PER_ROW)
}

/// About how long `is_whole` takes.
pub(super) fn time(curve: &Curve, threads: usize) -> Duration {
    seconds(SETUP_SECONDS + sifting_time(curve).as_secs_f64() / parallel::thread_count(threads) as f64)
}

/// The integer pairs (a, h) of the region with a ≠ 0, a ≡ 0 or 1 modulo 4, and a³f(h/a) a square.
pub(crate) fn seminvariants(curve: &Curve, threads: usize, budget: &Budget) -> Result<Vec<[i64; 2]>, Obstacle> {
    let polygons = region::polygons(curve)?;
    let part_count = ((time(curve, 1).as_secs_f64() / PART_SECONDS) as usize).clamp(1, 1 << 20);
    let (parts, done) = (Vec::from_iter(0..part_count), AtomicUsize::new(0));
    let (total, budget) = (time(curve, threads), &budget.on_threads(threads));
    let found = parallel::map(&parts, threads, |&part| {
        let share = done.fetch_add(1, Ordering::Relaxed) as f64 / part_count as f64;
        let left = rough(total.mul_f64(1.0 - share));
        budget.report(|| format!("removing GRH by listing quartics: {:.0}%, {left} to go", 100.0 * share));
        let pairs = polygons.iter().map(|polygon| sift(curve, polygon, part, part_count, budget));
        Ok(pairs.collect::<Result<Vec<_>, _>>()?.concat())
    })?;
    Ok(found.concat())
}

/// The pairs in one of `part_count` parts of a polygon. Rows are dealt out in fours, so that the parts are alike.
fn sift(
    curve: &Curve,
    polygon: &Polygon,
    part: usize,
    part_count: usize,
    budget: &Budget,
) -> Result<Vec<[i64; 2]>, Obstacle> {
    let first = polygon.leading.start() & !3;
    let multiples_of_four = (first..=*polygon.leading.end()).step_by(4).skip(part).step_by(part_count);
    let rows = multiples_of_four.flat_map(|a| [a, a + 1]).filter(|&a| a != 0);
    let rows: Option<Vec<_>> = rows.map(|a| Some((a, polygon.numerators(a)?))).collect();
    let rows = rows.ok_or(Obstacle::Open("the curve is too large for its quartics to be listed".into()))?;
    let cubic = BinaryForm::new(curve.cubic().into_iter().rev());
    Ok(point_sieve::square_values(&cubic, &rows, budget)?.into_iter().map(|[h, a]| [a, h]).collect())
}

/// Whether `subgroup` is the whole Selmer group of a minimal curve that has no point of order 2.
///
/// It is if each listed pair has a class in it, or a quartic with no point over some ℚ_p. A quartic with a = 0 has a
/// rational root, and so the trivial class.
pub(crate) fn is_whole(curve: &Curve, subgroup: &Subgroup, threads: usize, budget: &Budget) -> Result<bool, Obstacle> {
    let bad_primes: Vec<Integer> =
        Reductions::new(curve, budget)?.bad_primes.into_iter().map(|bad| bad.prime).collect();
    let is_accounted_for = |&[a, h]: &[i64; 2]| {
        budget.check()?;
        let primes = factor(6 * a.unsigned_abs()).into_iter().map(|(prime, _)| Integer::from(prime));
        let (a, h) = (Integer::from(a), Integer::from(h));
        if subgroup.combination(&Class::of_pair(&a, &h)).is_some() {
            return Ok(true);
        }
        let quartic = quartic(curve, &a, &h).form();
        Ok(primes.chain(bad_primes.iter().cloned()).any(|prime| !local::may_have_point(&quartic, &prime)))
    };
    let pairs = seminvariants(curve, threads, budget)?;
    Ok(parallel::map(&pairs, threads, is_accounted_for)?.into_iter().all(|accounted| accounted))
}

/// A quartic in the class of the pair, times a square that makes it integral.
///
/// With b = 0, the leading term 3b² − 8ac = 48h + 4b₂a of the Hessian gives c, that of the sextic covariant
/// 8a²d = 32√(a³f(h/a)) gives d, and I = c₄ gives e. The square is (12a²)².
pub(super) fn quartic(curve: &Curve, a: &Integer, h: &Integer) -> BinaryQuartic {
    let root = BinaryForm::new(curve.cubic().into_iter().rev()).evaluate(&[h.clone(), a.clone()]).sqrt();
    let minus_twice_ac = h.clone() * 12u32 + a.clone() * &curve.b2;
    let (square, cube) = (a.clone().square(), a.clone().square() * a);
    let e = (square.clone() * &curve.c4 * 4u32 - minus_twice_ac.clone().square()) * a * 3u32;
    BinaryQuartic([
        cube.clone() * &square * 144u32,
        Integer::new(),
        minus_twice_ac * cube * -72,
        root * square * 576u32,
        e,
    ])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::samples;

    /// The slow twin of `sift`.
    fn tried(curve: &Curve, polygon: &Polygon) -> Vec<[i64; 2]> {
        let cubic = BinaryForm::new(curve.cubic().into_iter().rev());
        let rows = polygon.leading.clone().filter(|&a| a != 0 && a.rem_euclid(4) < 2);
        let pairs = rows.flat_map(|a| polygon.numerators(a).unwrap().map(move |h| [a, h]));
        pairs.filter(|&[a, h]| cubic.evaluate(&[h.into(), a.into()]).is_perfect_square()).collect()
    }

    #[test]
    fn the_parts_of_a_polygon_hold_all_its_pairs() {
        let (budget, mut count) = (Budget::default(), 0);
        for curve in [[0, 0, 1, -79, 342], [1, -1, 0, -79, 289], [0, 0, 1, -7, 6]].map(samples::curve) {
            for polygon in region::polygons(&curve).unwrap() {
                let expected = tried(&curve, &polygon);
                for part_count in [1, 2, 3] {
                    let parts = (0..part_count).map(|part| sift(&curve, &polygon, part, part_count, &budget).unwrap());
                    let mut pairs: Vec<_> = parts.flatten().filter(|[a, _]| polygon.leading.contains(a)).collect();
                    pairs.sort();
                    assert_eq!(pairs, expected, "{curve:?} in {part_count} parts");
                }
                count += expected.len();
            }
        }
        // The ranks are 5, 4 and 3.
        assert!(count >= 31 + 15 + 7);
    }
}
