//! The bound on the solutions: a first one from a theorem, lowered in rounds by one lattice for each root at each place.

use std::sync::{Mutex, PoisonError};

use ellog_arb::Ball;
use rug::Integer;
use serde::{Deserialize, Serialize};

use super::{
    adic_forms::AdicForms,
    discs::{Branch, Discs},
    initial_bound,
    linear_forms::{self, Outcome, TinyForms},
    real_forms::{self, RealRoot},
    relation::Relation,
    roots::{Root, Roots},
    units::Factor,
};
use crate::{
    algebra::BinaryForm,
    base::{budget::Budget, error::Obstacle, number::Big, parallel},
};

/// Another round follows if the last took the total below this part of what it was.
const PROGRESS: f64 = 0.5;
/// So many rounds are never needed, since each takes about the logarithm.
const ROUND_LIMIT: usize = 12;
/// Only two exact relations could keep a lattice too wide this far above its first level, and there is at most one.
const RISE_LIMIT: u32 = 1 << 17;
/// A total with more bits than this is vast: another attempt then costs more than a level that is too high.
const VAST_BITS: i64 = 30;
/// A bound with more bits than this leaves a search that cannot end.
const SIZE_BITS_LIMIT: u32 = 1 << 20;

/// One round of lattices.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Round {
    /// The solutions have ‖(X, Y)‖ ≤ 2 to this power before the round.
    pub size_bits: Big,
    /// For ∞ and then for each prime that can divide the form, the level of each root: the tiny forms are below 2⁻ᵏ, or
    /// divisible by pᵏ.
    pub levels: Vec<Vec<u32>>,
}

/// What is known of the solutions of a reduced form before the search.
#[derive(Clone, Debug)]
pub(crate) struct Bound {
    /// They have ‖(X, Y)‖ ≤ 2 to this power.
    pub size_bits: u32,
    /// For each prime that can divide the form, its largest exponent at the solutions beyond 2^`exception_bits`.
    pub caps: Vec<(u64, u32)>,
    pub exception_bits: u32,
    pub rounds: Vec<Round>,
}

pub(super) struct Problem<'a> {
    degree: usize,
    factors: Vec<&'a Factor<'a>>,
    pub roots: Roots,
    discs: &'a [(u64, Discs)],
    /// The relation of all factors, and that without each linear one.
    whole: Relation<'a>,
    without: Vec<(&'a Factor<'a>, Relation<'a>)>,
    /// For each prime, the most precise forms so far.
    adic_forms: Vec<Mutex<Option<AdicForms>>>,
}

/// What the lattices of one place show for the solutions with a total above `exception`.
struct Caps {
    /// Their closenesses at this place add up to at most this.
    closeness_upper: Ball,
    exponent_upper: u32,
    exception: Ball,
    levels: Vec<u32>,
}

/// What one root at one place gives `level_for`.
struct Lattices<'a> {
    relation: &'a Relation<'a>,
    bits_per_level: f64,
    first_level: u32,
    /// The bound for the closenesses at the place that a level gives.
    closeness: &'a dyn Fn(u32) -> Ball,
}

fn logarithm(prime: u64) -> Ball {
    Ball::from_integer(&prime.into(), 64).ln()
}

/// The bits of ‖(X, Y)‖ at a total.
fn size_bits(total: &Ball, roots: &Roots, degree: usize) -> Result<Integer, Obstacle> {
    let bits = (total - &roots.log_measure) / degree as i64 / logarithm(2);
    Ok(bits.ceil_upper().ok_or(Obstacle::Precision)?.max(Integer::new()))
}

fn small_size_bits(total: &Ball, roots: &Roots, degree: usize) -> Result<u32, Obstacle> {
    let bits = size_bits(total, roots, degree)?.to_u32().filter(|&bits| bits <= SIZE_BITS_LIMIT);
    bits.ok_or_else(|| Obstacle::Open("the bound on the solutions of a Thue equation is too large to search".into()))
}

/// The bound for the closenesses at ∞ where the nearest root is not real.
fn complex_closeness_upper(roots: &Roots) -> Ball {
    let bounds = roots.all.iter().filter_map(|root| Some(root.closeness_upper(root.log_distance_lower.as_ref()?)));
    bounds.fold(Ball::from_i64(0, 64), |largest, bound| largest.max(&bound))
}

/// The bound for a form with no root in ℝ, and none in ℚₚ that may be used.
pub(super) fn without_roots(degree: usize, roots: &Roots, discs: &[(u64, Discs)]) -> Result<Bound, Obstacle> {
    let caps: Vec<(u64, u32)> = discs.iter().map(|(prime, discs)| (*prime, discs.settled_exponent())).collect();
    let finite = caps.iter().map(|&(prime, cap)| logarithm(prime) * i64::from(cap));
    let total = finite.fold(complex_closeness_upper(roots), |sum, closeness| sum + closeness);
    Ok(Bound { size_bits: small_size_bits(&total, roots, degree)?, caps, exception_bits: 0, rounds: Vec::new() })
}

impl<'a> Problem<'a> {
    /// `factors` are those of the primitive `form`, and `discs` are for all the primes of S that can divide it.
    pub fn new(
        form: &BinaryForm,
        factors: Vec<&'a Factor<'a>>,
        discs: &'a [(u64, Discs)],
        budget: &Budget,
    ) -> Result<Self, Obstacle> {
        let relation = |factors: &[&'a Factor<'a>]| {
            budget.with_rising_precision(256, |precision| Relation::new(factors.to_vec(), discs, precision))
        };
        let mut without = Vec::new();
        for (index, &factor) in factors.iter().enumerate().filter(|(_, factor)| factor.form.degree() == 1) {
            without.push((factor, relation(&[&factors[..index], &factors[index + 1..]].concat())?));
        }
        let roots = budget.with_rising_precision(256, |precision| {
            let mut values = Vec::new();
            for factor in &factors {
                for image in factor.images(precision)?.iter() {
                    if image.is_real != image.root.imaginary.surely_zero() {
                        return Err(Obstacle::Precision);
                    }
                    values.push(image.root.clone());
                }
            }
            Roots::from_values(form, values)
        })?;
        let adic_forms = discs.iter().map(|_| Mutex::new(None)).collect();
        Ok(Self { degree: form.degree(), whole: relation(&factors)?, factors, roots, discs, without, adic_forms })
    }

    pub fn initial_total(&self) -> Result<Ball, Obstacle> {
        let with_roots = self.discs.iter().filter(|(_, discs)| discs.roots().count() > 0);
        let primes: Vec<u64> = with_roots.map(|(prime, _)| *prime).collect();
        initial_bound::total_upper(&self.whole, &primes, &self.roots.log_measure)
    }

    /// The bound for the solutions with T ≤ `total`. The lattices start from the levels of `hints`, if those are given.
    ///
    /// A solution is one of the exceptions of a lattice, or its total is at most the sum of the caps of the places.
    pub fn bound(&self, mut total: Ball, hints: &[Round], threads: usize, budget: &Budget) -> Result<Bound, Obstacle> {
        let has_adic_roots = self.discs.iter().any(|(_, discs)| discs.roots().count() > 0);
        let (mut rounds, places) = (Vec::<Round>::new(), Vec::from_iter(0..=self.discs.len()));
        loop {
            let hint = |place: usize| hints.get(rounds.len()).and_then(|round| round.levels.get(place));
            let caps = parallel::map(&places, threads, |&place| {
                let hints = hint(place).map_or(&[][..], Vec::as_slice);
                match place.checked_sub(1) {
                    None => self.at_infinity(&total, hints, budget),
                    Some(index) => self.at_prime(index, &total, hints, budget),
                }
            })?;
            let zero = || Ball::from_i64(0, 64);
            let exception = caps.iter().fold(zero(), |largest, caps| largest.max(&caps.exception));
            let lowered = caps.iter().fold(zero(), |sum, caps| sum + &caps.closeness_upper).max(&exception).upper();
            let levels = caps.iter().map(|caps| caps.levels.clone()).collect();
            rounds.push(Round { size_bits: Big(size_bits(&total, &self.roots, self.degree)?), levels });
            // With no root at a prime the search is a continued fraction, which is cheaper than another round.
            let goes_on = has_adic_roots && lowered.surely_less(&(&total * Ball::from_f64(PROGRESS, 64)));
            total = total.min(&lowered).upper();
            if !goes_on || rounds.len() == ROUND_LIMIT {
                let primes = self.discs.iter().map(|(prime, _)| *prime);
                return Ok(Bound {
                    size_bits: small_size_bits(&total, &self.roots, self.degree)?,
                    caps: primes.zip(caps[1..].iter().map(|caps| caps.exponent_upper)).collect(),
                    exception_bits: small_size_bits(&exception, &self.roots, self.degree)?,
                    rounds,
                });
            }
        }
    }

    fn relation_without(&self, is_own: impl Fn(&Factor) -> bool) -> &Relation<'a> {
        self.without.iter().find(|(factor, _)| is_own(factor)).map_or(&self.whole, |(_, relation)| relation)
    }

    /// The real roots, each with its relation.
    pub fn real_roots(&self) -> Result<Vec<(RealRoot<'a>, &Root, &Relation<'a>)>, Obstacle> {
        let (mut found, mut roots) = (Vec::new(), self.roots.all.iter());
        for &factor in &self.factors {
            let relation = self.relation_without(|other| std::ptr::eq(other, factor));
            for ((place, image), root) in factor.images(64)?.iter().enumerate().zip(&mut roots) {
                if image.is_real {
                    found.push((RealRoot { factor, place }, root, relation));
                }
            }
        }
        Ok(found)
    }

    /// The roots at the prime with this number, each with its relation.
    pub fn adic_roots(&self, index: usize) -> Vec<(&Branch, &Relation<'a>)> {
        let discs = &self.discs[index].1;
        let relation = |branch: &Branch| self.relation_without(|factor| branch.leads_to(&factor.form, &discs.prime));
        discs.roots().map(|branch| (branch, relation(branch))).collect()
    }

    fn at_infinity(&self, total: &Ball, hints: &[u32], budget: &Budget) -> Result<Caps, Obstacle> {
        let mut caps = Caps::new(complex_closeness_upper(&self.roots), 0);
        for (number, (real_root, root, relation)) in self.real_roots()?.into_iter().enumerate() {
            let closeness = |level: u32| root.closeness_upper(&real_forms::log_distance(relation, root, level));
            let first_level = self.first_level(relation, total, 0, 1.0, hints.get(number));
            let size_bits = linear_forms::size_upper(relation, total).magnitude_bits().max(0) as u32;
            let lattices = Lattices { relation, bits_per_level: 1.0, first_level, closeness: &closeness };
            self.add_root(&mut caps, &lattices, total, &mut |level, spare_bits| {
                budget.with_rising_precision(size_bits + level + 64, |precision| {
                    let tiny = real_forms::tiny_forms(relation, &real_root, level, precision)?;
                    linear_forms::examine(relation, total, &tiny, spare_bits, budget)
                })
            })?;
        }
        Ok(caps)
    }

    /// A solution that is not in the disc of depth k + c around a root has an exponent below the content of that disc.
    fn at_prime(&self, index: usize, total: &Ball, hints: &[u32], budget: &Budget) -> Result<Caps, Obstacle> {
        let ((prime, discs), roots) = (&self.discs[index], self.adic_roots(index));
        let (log_prime, settled) = (logarithm(*prime), discs.settled_exponent());
        let mut caps = Caps::new(&log_prime * i64::from(settled), settled);
        for (number, &(branch, relation)) in roots.iter().enumerate() {
            let closeness = |level: u32| &log_prime * i64::from(branch.exponent_outside(level));
            let has_root = relation.factors.len() == self.factors.len();
            let equations = relation.count_above(*prime).saturating_sub(has_root.into());
            let bits_per_level = (*prime as f64).log2();
            let first_level = self.first_level(relation, total, equations, bits_per_level, hints.get(number));
            let lattices = Lattices { relation, bits_per_level, first_level, closeness: &closeness };
            let level = self.add_root(&mut caps, &lattices, total, &mut |level, spare_bits| {
                let tiny = self.adic_tiny_forms(index, number, level, budget)?;
                linear_forms::examine(relation, total, &tiny, spare_bits, budget)
            })?;
            caps.exponent_upper = caps.exponent_upper.max(branch.exponent_outside(level));
        }
        Ok(caps)
    }

    pub fn adic_tiny_forms(
        &self,
        index: usize,
        root: usize,
        level: u32,
        budget: &Budget,
    ) -> Result<TinyForms, Obstacle> {
        let mut slot = self.adic_forms[index].lock().unwrap_or_else(PoisonError::into_inner);
        let forms = match slot.take() {
            Some(forms) if forms.level() >= level => forms,
            _ => AdicForms::new(
                self.discs[index].0,
                &self.factors,
                &self.adic_roots(index),
                level + level / 16 + 8,
                budget,
            )?,
        };
        Ok(slot.insert(forms).tiny_forms(root, level))
    }

    /// The level at which the box is likely to be empty, if there are so many equations beside the n − 2 tiny forms.
    ///
    /// A hint is taken if it is not far above that, since a wild one would cost much time.
    fn first_level(
        &self,
        relation: &Relation,
        total: &Ball,
        equations: usize,
        bits_per_level: f64,
        hint: Option<&u32>,
    ) -> u32 {
        let size_bits = linear_forms::size_upper(relation, total).magnitude_bits() as f64;
        let dimension = relation.sizes.len().saturating_sub(equations) as f64;
        let margin = if total.magnitude_bits() > VAST_BITS { 6.0 + 3.0 * dimension } else { dimension };
        let bits = linear_forms::volume_bits(relation, total) - equations as f64 * (size_bits - 4.0) + margin;
        let level = ((bits / bits_per_level / (self.degree - 2) as f64) as u32).min(SIZE_BITS_LIMIT) + 2;
        hint.map_or(level, |&hint| hint.clamp(1, 4 * level + 64))
    }

    /// Raises the level of a root until its box is empty, or holds only solutions that are small. Returns that level.
    fn add_root(
        &self,
        caps: &mut Caps,
        lattices: &Lattices,
        total: &Ball,
        examine: &mut dyn FnMut(u32, i64) -> Result<Outcome, Obstacle>,
    ) -> Result<u32, Obstacle> {
        let Lattices { relation, bits_per_level, first_level, closeness } = *lattices;
        // An exact relation is a very short vector, which makes the others longer.
        let rank = relation.sizes.len();
        let first_spare_bits = linear_forms::volume_bits(relation, total).max(0.0) / (rank * (rank - 1)).max(1) as f64;
        let (mut level, mut attempts) = (first_level, 0);
        while level - first_level < RISE_LIMIT {
            let spare_bits = first_spare_bits + f64::from(level - first_level) * bits_per_level;
            let exception = match examine(level, spare_bits as i64)? {
                Outcome::Empty => Some(Ball::from_i64(0, 64)),
                Outcome::Line(exponents) => {
                    let log_size = relation.log_size_upper(&exponents, &self.roots.log_measure);
                    let exception = log_size * self.degree as i64 + &self.roots.log_measure;
                    exception.surely_less(&(closeness(level) * 2)).then_some(exception)
                }
                Outcome::TooWide => None,
            };
            if let Some(exception) = exception {
                caps.closeness_upper = caps.closeness_upper.max(&closeness(level));
                caps.exception = caps.exception.max(&exception);
                caps.levels.push(level);
                return Ok(level);
            }
            // The steps grow, since most forms vanish on the generators of a subfield, and then a far higher level is needed.
            attempts += 1;
            level += attempts * (1 + level / if total.magnitude_bits() > VAST_BITS { 6 } else { 48 });
        }
        Err(Obstacle::Open("the lattices of a Thue equation do not lower its bound".into()))
    }
}

impl Caps {
    fn new(closeness_upper: Ball, exponent_upper: u32) -> Self {
        Self { closeness_upper, exponent_upper, exception: Ball::from_i64(0, 64), levels: Vec::new() }
    }
}
