//! The locally soluble classes δ above a 2-covering y² = g(X, Z).
//!
//! Let K = ℚ[θ]/g, a quartic field or two quadratic ones. A 4-covering is X − θZ = δξ², for a δ in K* modulo squares and
//! ℚ*. If S holds the bad primes and generates the class group modulo squares, δ is an S-unit. At each place of S, the
//! classes of the local points fill a coset, and δ must lie in it.

use ellog_arb::exact;
use ellog_pari::{Object, Value};
use rug::{Integer, Rational};

use super::{FourCovering, binary::Subspace};
use crate::{
    algebra::{BinaryForm, BinaryQuartic, RealRoot, Substitution, Univariate},
    base::{budget::Budget, error::Obstacle},
};

/// Points are sampled in batches, until their classes span the known dimension or there have been so many batches.
const BATCH: usize = 8;
const BATCH_LIMIT: usize = 60;
/// Of the random x, only some give a square, and near a bad prime few.
const TRIES_PER_BATCH: usize = 400;

/// The fields of a quartic, with their S-units.
pub(super) struct Fields {
    /// What `fields.gp` returned.
    data: Object,
    quartic: BinaryForm,
    pub primes: Vec<Integer>,
    unit_count: usize,
    /// The exponents of −1 and of the primes of S in the S-units.
    rational: Vec<Integer>,
}

/// The classes that local points have: `start` plus `directions`.
struct Coset {
    start: Integer,
    directions: Subspace,
}

/// A system over the field of two elements: the columns of the chosen S-units must add up to `target`.
struct Conditions {
    columns: Vec<Integer>,
    target: Integer,
}

impl Conditions {
    /// Appends the rows which say that δ lies in the coset. `units` are the local classes of the S-units.
    fn add_place(&mut self, coset: &Coset, units: &[Integer]) {
        let class_width = units.iter().map(Integer::significant_bits).max().unwrap_or(0);
        let width = class_width.max(coset.start.significant_bits()).max(coset.directions.width());
        let append = |column: &mut Integer, class: &Integer| {
            let (modulo_directions, _) = coset.directions.reduce(class);
            *column <<= width;
            *column |= modulo_directions;
        };
        for (column, class) in self.columns.iter_mut().zip(units) {
            append(column, class);
        }
        append(&mut self.target, &coset.start);
    }

    /// At most `limit` solutions that differ modulo the span of `trivial`. Bit i says whether column i is chosen.
    fn solutions(&self, trivial: &[Integer], limit: usize) -> Vec<Integer> {
        let mut known = Subspace::default();
        for vector in trivial {
            known.insert(vector);
        }
        let (mut image, mut kernel) = (Subspace::default(), Vec::new());
        for (unit, column) in self.columns.iter().enumerate() {
            if let Some(relation) = image.insert_tagged(column, Integer::from(1) << unit as u32)
                && known.insert(&relation)
            {
                kernel.push(relation);
            }
        }
        let (unreached, particular) = image.reduce(&self.target);
        if unreached != 0 {
            return Vec::new();
        }
        let mut solutions = vec![particular];
        for relation in kernel.iter().take(limit.ilog2() as usize) {
            let shifted: Vec<Integer> = solutions.iter().map(|solution| solution.clone() ^ relation).collect();
            solutions.extend(shifted);
        }
        solutions
    }
}

impl Fields {
    /// `None` if the quartic has a rational root.
    pub fn new(quartic: &BinaryQuartic, budget: &Budget) -> Result<Option<Self>, Obstacle> {
        let form = quartic.form();
        if !form.rational_zeros().is_empty() {
            return Ok(None);
        }
        let data = budget.pari_object(include_str!("gp/fields.gp"), &[form.to_pari()])?;
        let summary = budget.pari_on(&data, "data -> [data[4], #data[5], data[6]]", &[])?;
        let [primes, unit_count, rational] = summary.tuple()?;
        Ok(Some(Self {
            data,
            quartic: form,
            primes: primes.integers()?,
            unit_count: unit_count.small()?,
            rational: rational.integers()?,
        }))
    }

    /// The exponents in the S-units of the δ that are soluble everywhere, at most `limit` of them.
    pub fn soluble_classes(&self, limit: usize, budget: &Budget) -> Result<Vec<Vec<bool>>, Obstacle> {
        let mut conditions = Conditions { columns: vec![Integer::new(); self.unit_count], target: Integer::new() };
        let real_place = Integer::new();
        for prime in [&real_place].into_iter().chain(&self.primes) {
            match self.local_conditions(prime, budget)? {
                Some((coset, units)) => conditions.add_place(&coset, &units),
                None => return Ok(Vec::new()),
            }
        }
        let exponents = |bits: &Integer| (0..self.unit_count as u32).map(|unit| bits.get_bit(unit)).collect();
        Ok(conditions.solutions(&self.rational, limit).iter().map(exponents).collect())
    }

    /// The coset at a prime, or at the real place for 0, and the classes of the S-units there. `None` if no point is found.
    fn local_conditions(&self, prime: &Integer, budget: &Budget) -> Result<Option<(Coset, Vec<Integer>)>, Obstacle> {
        let is_real = *prime == 0;
        let mut random = fastrand::Rng::with_seed(1);
        let mut next_batch = |with_units: bool| {
            let samples = if is_real { self.real_samples() } else { self.adic_samples(prime, &mut random) };
            let arguments = [prime.into(), Value::list(samples), u32::from(with_units).into()];
            budget.pari_on(&self.data, include_str!("gp/local_classes.gp"), &arguments)
        };
        let first_batch = next_batch(true)?;
        let [points, units, rational, dimension] = first_batch.tuple()?;
        let mut directions = Subspace::default();
        for class in rational.integers()? {
            directions.insert(&class);
        }
        let full_dimension = directions.dimension() + dimension.small::<usize>()?;

        let mut classes = points.integers()?;
        let mut start: Option<Integer> = None;
        for _ in 0..BATCH_LIMIT {
            for class in classes {
                match &start {
                    Some(start) => _ = directions.insert(&(class ^ start)),
                    None => start = Some(class),
                }
            }
            let is_filled = start.is_some() && directions.dimension() >= full_dimension;
            // The real samples meet every interval, so one batch is all.
            if is_real || is_filled {
                break;
            }
            let batch = next_batch(false)?;
            let [points, _, _, _] = batch.tuple()?;
            classes = points.integers()?;
        }
        let Some(start) = start else { return Ok(None) };
        Ok(Some((Coset { start, directions }, units.integers()?)))
    }

    /// An x in each interval on which the quartic is positive.
    fn real_samples(&self) -> Vec<Rational> {
        let polynomial = Univariate::new(self.quartic.ascending());
        let bits = 64 + 8 * self.quartic.length().significant_bits();
        let rounded = |root: RealRoot| {
            let scaled = root.enclose(2 * bits)?.shifted(bits.into());
            Some(Rational::from(scaled.nearest_integer()?) >> bits)
        };
        let roots: Vec<Rational> = polynomial.real_roots().into_iter().filter_map(rounded).collect();
        let mut samples: Vec<Rational> = roots.windows(2).map(|pair| (pair[0].clone() + &pair[1]) / 2u32).collect();
        samples.push(polynomial.root_radius_upper());
        samples.retain(|x| polynomial.evaluate(x) > 0);
        samples
    }

    /// Random x at which the quartic is a nonzero square in ℚ_p.
    fn adic_samples(&self, prime: &Integer, random: &mut fastrand::Rng) -> Vec<Rational> {
        let mut samples = Vec::new();
        for _ in 0..TRIES_PER_BATCH {
            let pair = self.near_a_cluster(prime, random);
            let value = self.quartic.evaluate(&pair);
            let [x, z] = pair;
            if z != 0 && is_nonzero_square(value, prime) {
                samples.push(Rational::from((x, z)));
            }
            if samples.len() == BATCH {
                break;
            }
        }
        samples
    }

    /// A random pair that mostly follows roots modulo p for some digits, since the rarer classes lie near clusters of roots.
    fn near_a_cluster(&self, prime: &Integer, random: &mut fastrand::Rng) -> [Integer; 2] {
        let is_near_infinity = random.u8(..3) == 0;
        let mut change = if is_near_infinity { Substitution::new([[0, 1], [1, 0]]) } else { Substitution::identity() };
        let digit_limit = if *prime == 2 { 12 } else { 7 };
        for _ in 0..random.u8(..digit_limit) {
            let form = self.quartic.substituted(&change);
            let primitive = form.divided(&form.content());
            let roots = exact::roots_modulo(&primitive.ascending(), prime).unwrap_or_default();
            let digit = match random.choice(roots) {
                // One time in six it leaves the roots.
                Some(root) if random.u8(..6) > 0 => root,
                _ => Integer::from(random.u64(..)) % prime,
            };
            change = change.then(&Substitution([[prime.clone(), digit], [0.into(), 1.into()]]));
        }
        change.apply(&[random.u32(1..).into(), 1.into()])
    }

    /// A first model of the covering for these exponents.
    pub fn quadrics(&self, exponents: &[bool], budget: &Budget) -> Result<FourCovering, Obstacle> {
        let exponents = Value::list(exponents.iter().map(|&exponent| u32::from(exponent)));
        let matrices = budget.pari_on(&self.data, include_str!("gp/quadrics.gp"), &[exponents])?;
        let matrix = |rows: &Value| rows.items()?.iter().map(Value::integers).collect::<Result<Vec<_>, _>>();
        let [first, second] = matrices.tuple()?;
        FourCovering::new([matrix(first)?, matrix(second)?])
            .ok_or_else(|| Obstacle::fault("PARI returned no pair of quadrics"))
    }
}

/// Whether `value` is a square in ℚ_p, and not 0.
fn is_nonzero_square(value: Integer, prime: &Integer) -> bool {
    let (unit, exponent) = value.remove_factor(prime);
    let is_square_unit = if *prime == 2 { unit.mod_u(8) == 1 } else { unit.legendre(prime) == 1 };
    exponent.is_multiple_of(2) && is_square_unit
}
