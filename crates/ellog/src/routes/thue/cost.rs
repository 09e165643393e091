//! What an equation costs. The estimates only steer.

use std::time::Duration;

use ellog_arb::{ComplexBall, exact};
use rug::Integer;

use super::{Equation, UnitEquation, outside};
use crate::{
    algebra::{BinaryForm, class_group},
    base::{
        budget::seconds,
        error::Obstacle,
        parallel,
        primes::{is_prime, small_primes},
    },
};

/// The highest degree that has been measured. There only forms with a small discriminant are in reach.
pub(crate) const DEGREE_LIMIT: usize = 24;
/// A prime with no root costs little, but ten with roots take minutes or more. So the prediction refuses most cases sooner.
pub(crate) const PRIME_LIMIT: usize = 24;
/// Seconds for each unit of the degree, for each unit of the work of LLL, and for each leaf of the search.
const FIXED_SECONDS: f64 = 5e-4;
const LATTICE_SECONDS: f64 = 3e-8;
const LEAF_SECONDS: f64 = 4e-7;
/// The shares of the factors spare this part of the leaves for the second factor, and again for the third.
const GAIN_PER_FACTOR: f64 = 6.0;
/// The primes of the right side below this are found by trial.
const TRIAL_LIMIT: u32 = 10_000;

/// Whether the solver takes the equation at all. The obstacle says why not.
pub(crate) fn check_limits(equation: &Equation) -> Result<(), Obstacle> {
    let Equation { form, multiplier, primes, .. } = equation;
    let degree = form.degree();
    if degree > DEGREE_LIMIT {
        return Err(Obstacle::Open(format!("the form has degree {degree}; the limit is {DEGREE_LIMIT}")));
    } else if degree < 3 || *multiplier == 0 || form.content() == 0 || distinct_degree(form) < degree {
        return Err(Obstacle::fault("a Thue equation needs three distinct roots, no repeated one, and a right side"));
    }
    check_primes(primes)
}

/// The same for its primes alone.
pub(crate) fn check_primes(primes: &[u64]) -> Result<(), Obstacle> {
    let count = primes.len();
    if !primes.is_sorted_by(|first, next| first < next) || !primes.iter().all(|&prime| is_prime(prime)) {
        Err(Obstacle::fault("a Thue–Mahler equation needs distinct primes in increasing order"))
    } else if count > PRIME_LIMIT {
        Err(Obstacle::Open(format!(
            "{count} primes are too many for a Thue–Mahler equation; the limit is {PRIME_LIMIT}"
        )))
    } else if let Some(prime) = primes.iter().find(|&&prime| prime >= 1 << 60) {
        Err(Obstacle::Open(format!("the prime {prime} is too large for a Thue–Mahler equation; the limit is 2^60")))
    } else {
        Ok(())
    }
}

fn distinct_degree(form: &BinaryForm) -> usize {
    form.factors().iter().map(BinaryForm::degree).sum()
}

/// About how long `solve` takes, mostly within a factor of ten. It uses no PARI. Beyond the limits it is vast.
pub(crate) fn time(equation: &Equation, threads: usize) -> Duration {
    if check_limits(equation).is_err() {
        return seconds(f64::INFINITY);
    }
    let whole = UnitEquation { form: equation.form.clone(), exclusions: equation.exclusions.clone() };
    let whole = whole.substituted(&whole.reduction());
    let (form, discs) = (whole.primitive_form(), whole.discs(&equation.primes));
    let roots = ComplexBall::roots(&form.ascending(), 2).unwrap_or_default();
    let real_roots = roots.iter().filter(|root| root.imaginary.surely_zero()).count();
    let adic_roots: Vec<usize> = discs.iter().map(|(_, discs)| discs.roots().count()).collect();
    let factors = form.factors();
    let unit_rank = ((form.degree() + real_roots) / 2).saturating_sub(factors.len());
    let shape = Shape { degree: form.degree(), factors: factors.len(), unit_rank, real_roots, adic_roots };
    let each = shape.seconds(threads) * lattice_count(&form, outside(&equation.primes, equation.multiplier.clone()));
    let fields = if whole.needs_witnesses(&equation.primes) { factors.iter().map(field_seconds).sum() } else { 0.0 };
    seconds(each + fields)
}

/// What so many primes add to the time of a form that is not known yet. On average it has one root at each.
pub(crate) fn typical_time(degree: usize, primes: usize, threads: usize) -> Duration {
    let shape = Shape { degree, factors: 1, unit_rank: degree / 2, real_roots: 2, adic_roots: vec![1; primes] };
    if primes == 0 { Duration::ZERO } else { seconds(shape.seconds(threads)) }
}

fn field_seconds(form: &BinaryForm) -> f64 {
    if form.degree() == 1 {
        return 0.0;
    }
    let derivative: Vec<Integer> = (0u32..).zip(form.ascending()).skip(1).map(|(power, entry)| entry * power).collect();
    let discriminant = exact::resultant(&form.ascending(), &derivative) / &form.coefficients()[0];
    class_group::time(&discriminant).as_secs_f64()
}

/// About how many lattices the right side gives. Its large primes have one root each on average.
fn lattice_count(form: &BinaryForm, multiplier: Integer) -> f64 {
    let primes =
        small_primes().take_while(|&prime| prime < TRIAL_LIMIT).filter(|&prime| multiplier.is_divisible_u(prime));
    let count =
        |prime: u32| exact::roots_modulo(&form.ascending(), &prime.into()).map_or(1, |roots| roots.len().max(1));
    primes.map(|prime| count(prime) as f64).product()
}

/// What the cost of one equation with m = 1 depends on.
struct Shape {
    degree: usize,
    factors: usize,
    unit_rank: usize,
    real_roots: usize,
    /// For each prime that can divide the form, its roots in ℚₚ.
    adic_roots: Vec<usize>,
}

impl Shape {
    fn seconds(&self, threads: usize) -> f64 {
        (self.lattice_seconds() + self.search_seconds()) / parallel::thread_count(threads) as f64
    }

    /// The number of generators.
    fn rank(&self) -> f64 {
        (self.unit_rank + self.adic_roots.iter().map(|&roots| roots.min(self.degree - 1)).sum::<usize>()) as f64
    }

    /// Each generator adds to the bits of the initial bound, and each of those is paid once for each generator.
    fn lattice_seconds(&self) -> f64 {
        let (n, rank) = (self.degree as f64, self.rank() + 1.0);
        let volume_bits = rank * rank * (22.0 + 3.0 * (n * (n - 1.0) * (n - 2.0)).log2());
        let roots = (self.real_roots + self.adic_roots.iter().sum::<usize>()) as f64;
        FIXED_SECONDS * n + LATTICE_SECONDS * roots * volume_bits * (rank + n - 2.0).powi(2) * (n - 2.0)
    }

    /// A shell has a leaf for each way to share K steps among the places, with one root at each place that gets any.
    fn search_seconds(&self) -> f64 {
        let with_roots = self.adic_roots.iter().filter(|&&roots| roots > 0).count() as f64;
        if with_roots == 0.0 {
            return 0.0;
        }
        let n = self.degree as f64;
        let growth = (n - 2.0) * (1.7 / (n - 1.0) / with_roots).min(0.5);
        let steps = (with_roots * (2.0 + growth) / (n - 2.0 - growth)).ceil() as usize + 1;
        let mut ways = vec![0.0; steps + 1];
        ways[0] = 1.0;
        for &roots in self.adic_roots.iter().chain([&self.real_roots]) {
            for used in (0..=steps).rev() {
                ways[used] += roots as f64 * ways[..used].iter().sum::<f64>();
            }
        }
        let size_bits = 16.0 + 10.0 * (with_roots + 1.0) * self.rank() / (n * (n - 2.0));
        let spared = GAIN_PER_FACTOR.powi(self.factors.min(3) as i32 - 1);
        LEAF_SECONDS * ways.iter().sum::<f64>() / spared * (size_bits / 8.0).ln() / growth.ln_1p()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn more_roots_cost_more_and_an_exclusion_less() {
        let form = BinaryForm::new([0, 1, 1, 0]);
        let with = |count: usize| {
            Equation::new(form.clone(), 1.into(), &[2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37][..count])
        };
        assert!((0..12).all(|count| time(&with(count), 1) < time(&with(count + 1), 1)));
        assert!(time(&with(2), 1).as_secs() == 0 && time(&with(12), 1).as_secs() > 86_400);
        let exclusions = vec![super::super::Exclusion { prime: 2, form: BinaryForm::new([1, 0]) }];
        assert!(time(&Equation { exclusions, ..with(5) }, 1) < time(&with(5), 1));
    }
}
