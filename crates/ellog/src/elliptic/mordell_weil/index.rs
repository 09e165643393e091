//! A bound for the index of a subgroup of full rank in E(ℚ).
//!
//! E_gr is the group of points on the identity component with nonsingular reduction everywhere, on
//! the minimal model. Cremona and Siksek (ANTS VII, 2006) bound ĥ below on it without a search.

use std::{collections::BTreeMap, time::Duration};

use ellog_arb::Ball;
use rug::{Integer, ops::Pow};

use super::Span;
use crate::{
    base::{
        budget::{Budget, seconds},
        error::Obstacle,
        primes::{factor, primes_in},
    },
    elliptic::curve::{RealLocus, Reductions},
};

/// Heights are integers in units of 2 to the minus this, rounded down.
const UNIT_BITS: i64 = 24;
/// Numbers of arcs, each with the index bound below which saturating is cheaper than subdividing again.
const SUBDIVISIONS: [(usize, u64); 4] = [(6, 12), (64, 100), (1024, 100_000), (8192, u64::MAX)];
/// Seconds that saturation takes for each generator and each unit of the bound.
const SATURATION_RATE: f64 = 2e-5;

/// Only a prime up to `upper`, or among `component_primes`, can divide the index.
#[derive(Clone, Debug)]
pub(crate) struct IndexBound {
    /// λ.
    pub height_lower: Ball,
    /// I.
    pub component_index: Integer,
    /// γ_r^r, or more.
    pub hermite_power: Ball,
    /// The real bound, rounded up.
    pub upper: u64,
    /// The same rounded down, which the index, as an integer, does not exceed either.
    pub sharp_upper: u64,
    pub component_primes: Vec<u64>,
}

impl IndexBound {
    /// Let M be the span with the torsion. A prime that divides [E(ℚ) : M] divides the order of
    /// E(ℚ)/E_gr, or [E_gr : M ∩ E_gr]. If ĥ ≥ λ on E_gr, its regulator is at least (λ/γ_r)^r by
    /// Hermite, so the second index is at most I·√(Reg(M)·(γ_r/λ)^r) (Siksek). Here I bounds the
    /// index of M ∩ E_gr in M modulo torsion. That is a quotient of the image of r generators in
    /// the product of the component groups, so at each prime only the r largest of these count.
    pub fn new(span: &Span, reductions: &Reductions, budget: &Budget) -> Result<Self, Obstacle> {
        let (curve, rank) = (&reductions.minimal.image, span.rank());
        let mut exponents: BTreeMap<u64, Vec<u32>> = BTreeMap::new();
        let orders =
            reductions.bad_primes.iter().map(|bad| bad.tamagawa).chain([1 + u64::from(curve.has_two_components())]);
        orders.flat_map(factor).for_each(|(prime, exponent)| exponents.entry(prime).or_default().push(exponent));
        let mut component_index = Integer::from(1);
        for (&prime, exponents) in &mut exponents {
            exponents.sort_unstable();
            let largest: u32 = exponents.iter().rev().take(rank as usize).sum();
            component_index *= Integer::from(prime).pow(largest);
        }
        let hermite_power = hermite_power_upper(rank);
        let square = &span.regulator * &hermite_power * &component_index * &component_index;
        let (locus, mut best) = (RealLocus::accurate(curve, budget)?, None);
        for (arcs, good_enough) in SUBDIVISIONS {
            let Some(height_lower) = height_lower(reductions, &locus, arcs, budget)?.positive() else { continue };
            let real = (&square / height_lower.powi(rank)).sqrt().upper();
            let [upper, sharp_upper] = [real.ceil_upper(), real.floor_lower()].map(|bound| bound?.to_u64());
            best = upper.zip(sharp_upper).map(|(upper, sharp_upper)| Self {
                height_lower,
                component_index: component_index.clone(),
                hermite_power: hermite_power.clone(),
                upper,
                sharp_upper,
                component_primes: exponents.keys().copied().collect(),
            });
            if upper.is_some_and(|upper| upper <= good_enough) {
                break;
            }
        }
        best.ok_or(Obstacle::Open("no bound was found for the index of the points in E(Q)".into()))
    }

    /// About how long it takes to rule out each prime. One in p of the reductions gives a character modulo p.
    pub fn saturation_time(&self, rank: u32) -> Duration {
        seconds(self.upper as f64 * f64::from(rank) * SATURATION_RATE)
    }

    /// The primes that can divide the index, if it is known only that the bound is at most `upper`.
    pub fn suspects(&self, upper: u32) -> Vec<u64> {
        let small = primes_in(0..upper + 1).into_iter().map(u64::from);
        small.chain(self.component_primes.iter().copied().filter(|&prime| prime > u64::from(upper))).collect()
    }
}

/// γ_r^r, which is known up to r = 8. Beyond, γ_r ≤ (2/π)·Γ(2 + r/2)^(2/r) (Blichfeldt).
fn hermite_power_upper(rank: u32) -> Ball {
    match [3, 3, 4, 6, 12, 24, 64, 192, 768].get(rank as usize) {
        Some(&thirds) => Ball::from_i64(thirds, 64) / 3,
        None => Ball::pi(64).recip().shifted(1).powi(rank) * (Ball::from_i64(rank.into(), 64) / 2 + 2).gamma().square(),
    }
}

/// A lower bound for ĥ on the points of infinite order in E_gr. It need not be positive.
///
/// There ĥ(P) = Λ(u/ω) + 2 log d, where Λ is the local height at the real place. If the number N_p
/// of nonsingular points modulo p divides n, then ord_p d(nP) ≥ 1 + ord_p(n/N_p). So for every n,
/// n²ĥ(P) ≥ Λ(nu/ω) + D(n), with D(n) the sum of these terms. Cut [0, ½] into arcs, take the best
/// n for each, and then the worst arc.
fn height_lower(reductions: &Reductions, locus: &RealLocus, arcs: usize, budget: &Budget) -> Result<Ball, Obstacle> {
    let curve = &reductions.minimal.image;
    let units = |value: Ball| {
        value.shifted(UNIT_BITS).floor_lower().and_then(|units| units.to_i64()).ok_or(Obstacle::Precision)
    };
    let local = local_heights_lower(locus, curve.has_two_components(), arcs)
        .into_iter()
        .map(units)
        .collect::<Result<Vec<_>, _>>()?;
    let multiples = if arcs < 16 { 1 } else { arcs.isqrt() * 3 / 2 };
    let mut denominator_heights = vec![0; multiples + 1];
    for (prime, trace) in curve.traces(0..if multiples > 1 { 2 * multiples as u32 } else { 0 }, budget)? {
        let per_power = units(Ball::from_i64(prime.into(), 64).ln().shifted(1))?;
        let count = (i64::from(prime) + i64::from(!curve.discriminant.is_divisible_u(prime)) - trace) as usize;
        for step in
            std::iter::successors(Some(count), |step| Some(step * prime as usize)).take_while(|&step| step <= multiples)
        {
            (step..=multiples).step_by(step).for_each(|n| denominator_heights[n] += per_power);
        }
    }
    let folded = |arc: usize| local[(arc % (2 * arcs)).min(2 * arcs - 1 - arc % (2 * arcs))];
    let by_multiple = |arc: usize, n: usize| {
        Some(((n * arc..n * (arc + 1)).map(folded).min()? + denominator_heights[n]).div_euclid((n * n) as i64))
    };
    let least = (0..arcs).map(|arc| (1..=multiples).filter_map(|n| by_multiple(arc, n)).max()).min().flatten();
    Ok(Ball::from_i64(least.unwrap_or(0), 64).shifted(-UNIT_BITS))
}

/// Lower bounds for Λ(φ) on the arcs of [0, ½].
///
/// With q = e^(2πiτ), real, and s = sin πφ, Néron's function with Λ + 2 log|u| → 0 at 0 is
/// Λ = −2 log((ω/π)·s·Π (1 + 4qⁿs²/(1 − qⁿ)²)) (Silverman, *Advanced topics*, VI.3.4). Each factor is
/// positive and monotone in s. Those beyond the N-th multiply to at most exp(4|q|^(N+1)/(1 − |q|)³).
fn local_heights_lower(locus: &RealLocus, two_components: bool, arcs: usize) -> Vec<Ball> {
    let pi = Ball::pi(64);
    let size = (-(&pi * &locus.area).shifted(1) / locus.period.square()).exp().with_precision(64);
    let nome = if two_components { size.clone() } else { -&size };
    let tail = |terms: u32| size.powi(terms + 1) * 4 / (-&size + 1).powi(3);
    let terms = (0..100_000).find(|&terms| tail(terms).to_f64() < 0.002).unwrap_or(100_000);
    let weights: Vec<Ball> = (1..=terms).map(|n| nome.powi(n) * 4 / (nome.powi(n) - 1).square()).collect();
    let scale = &locus.period / &pi * tail(terms).exp();
    let sines: Vec<Ball> =
        (0..=arcs).map(|i| (Ball::from_integer(&Integer::from(i), 64) / (2 * arcs as i64)).sin_pi()).collect();
    let on_arc = |ends: &[Ball]| {
        let squares = [ends[0].square(), ends[1].square()];
        let factor = |weight: &Ball| (weight * &squares[0]).max(&(weight * &squares[1])) + 1;
        -weights.iter().fold(&scale * &ends[1], |product, weight| product * factor(weight)).upper().ln().shifted(1)
    };
    sines.windows(2).map(on_arc).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::{finite::FiniteCurve, samples};

    #[test]
    fn the_lower_bound_holds_on_points_of_good_reduction_and_is_nearly_attained() {
        let (budget, mut closest, mut checked) = (Budget::default(), f64::MAX, 0);
        let small = [([0, 0, 1, -1, 0], (0, 0)), ([0, 1, 1, 0, 0], (0, 0)), ([0, 1, 0, -40, 84], (2, 4))];
        let small = small.map(|(a, (x, y))| (samples::curve(a), [samples::point(x, y), samples::point(x, y)]));
        for (curve, points) in samples::curves_with_points(9, 80).into_iter().chain(small) {
            let reductions = Reductions::new(&curve, &budget).unwrap();
            let (minimal, points) = (&reductions.minimal.image, points.map(|p| reductions.minimal.forward(&p)));
            let locus = RealLocus::new(minimal, 200).unwrap();
            let bounds = [6, 64, 1024].map(|arcs| height_lower(&reductions, &locus, arcs, &budget).unwrap().to_f64());
            assert!(bounds[2] > 0.0);
            let roots = ellog_arb::ComplexBall::roots(&minimal.cubic(), 200).unwrap();
            for point in samples::combinations(minimal, &points, 3) {
                let is_smooth = |prime: &Integer| match prime.to_u32() {
                    Some(prime) => {
                        Some(FiniteCurve::new(minimal, prime)).is_some_and(|f| !f.is_singular(f.reduce(&point)))
                    }
                    None => !minimal.discriminant.is_divisible(&prime.clone().square()),
                };
                let x = Ball::from_rational(point.coordinates().unwrap().0, 200);
                let height = minimal.height(&point, 30, &budget).unwrap();
                let on_identity = !minimal.has_two_components() || roots[1].real.surely_less(&x);
                if on_identity
                    && height.surely_positive()
                    && reductions.bad_primes.iter().all(|bad| is_smooth(&bad.prime))
                {
                    checked += 1;
                    closest = bounds.iter().fold(closest, |closest, bound| closest.min(height.to_f64() - bound));
                }
            }
        }
        assert!(checked > 300 && (0.0..0.02).contains(&closest), "{checked} {closest}");
    }

    #[test]
    fn hermite_constants_cover_the_densest_known_lattices() {
        // The root lattices A₁, A₂, A₃, D₄, D₅, E₆, E₇ and E₈ have minimum 2, so γʳ is 2ʳ over their determinant.
        let determinants = (1..).zip([2.0, 3.0, 4.0, 4.0, 4.0, 3.0, 2.0, 1.0]);
        let of_roots = determinants.map(|(rank, determinant)| (rank, 2f64.powi(rank as i32) / determinant));
        // Λ₉, K₁₂ and the Leech lattice.
        for (rank, attained) in of_roots.chain([(9, 512.0), (12, 23014.0), (24, 4f64.powi(24))]) {
            assert!(hermite_power_upper(rank).to_f64() >= attained * (1.0 - 1e-12));
        }
    }

    #[test]
    fn the_local_height_is_bounded_below_on_each_arc() {
        // The last three have close roots, so |q| is large and many factors count.
        let curves = [[0, 0, 1, -1, 0], [0, 0, 0, 0, 17], [0, 999, 0, -1000, 0], [0, -2000, 0, 1_000_001, 0]];
        for curve in curves.into_iter().chain([[0, 99_999_999, 0, -100_000_000, 0]]).map(samples::curve) {
            let locus = RealLocus::new(&curve, 200).unwrap();
            let (period, pi) = (locus.period.to_f64(), std::f64::consts::PI);
            let sign = if curve.has_two_components() { 1.0 } else { -1.0 };
            let nome = sign * (-2.0 * pi * locus.area.to_f64() / period.powi(2)).exp();
            let local_height = |fraction: f64| {
                let sine = (pi * fraction).sin();
                let factor = |n| 1.0 + 4.0 * nome.powi(n) * (sine / (1.0 - nome.powi(n))).powi(2);
                -2.0 * (period / pi * sine * (1..500).map(factor).product::<f64>()).ln()
            };
            for arcs in [3, 64, 4000] {
                let bounds = local_heights_lower(&locus, curve.has_two_components(), arcs);
                for (arc, bound) in bounds.iter().enumerate().rev().take(64) {
                    let values = [0.001, 0.5, 1.0].map(|part| local_height((arc as f64 + part) / (2 * arcs) as f64));
                    assert!(values.iter().all(|&value| bound.to_f64() <= value + 1e-11), "{curve:?}: {arc} of {arcs}");
                    assert!(arcs < 4000 || values[2] - bound.to_f64() < 0.01, "{curve:?}: {arc}");
                }
            }
        }
    }

    #[test]
    fn the_bound_counts_both_real_components() {
        // All Tamagawa numbers are 1, and the generator is not on the identity component.
        let (budget, curve) = (Budget::default(), samples::curve([0, 0, 1, -1, 0]));
        let span = Span::exactly(&curve, vec![samples::point(0, 0)], &budget).unwrap().unwrap();
        let bound = IndexBound::new(&span, &Reductions::new(&curve, &budget).unwrap(), &budget).unwrap();
        assert_eq!((bound.component_index, bound.component_primes), (2.into(), vec![2]));
    }
}
