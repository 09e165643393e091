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
    algebra::{BinaryForm, BinaryQuartic, Substitution, Univariate},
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
        let (primes, unit_count, rational) = (primes.integers()?, unit_count.small()?, rational.integers()?);
        Ok(Some(Self { data, quartic: form, primes, unit_count, rational }))
    }

    /// The exponents in the S-units of the δ that are soluble everywhere, at most `limit` of them.
    pub fn soluble_classes(&self, limit: usize, budget: &Budget) -> Result<Vec<Vec<bool>>, Obstacle> {
        // The classes at all places, each modulo the directions of its coset, are set side by side.
        let (mut columns, mut target) = (vec![Integer::new(); self.unit_count], Integer::new());
        for prime in [Integer::new()].iter().chain(&self.primes) {
            let Some((coset, units)) = self.local_conditions(prime, budget)? else { return Ok(Vec::new()) };
            let width = units.iter().chain([&coset.start]).map(Integer::significant_bits).max().unwrap_or(0);
            let width = width.max(coset.directions.width());
            for (column, class) in columns.iter_mut().chain([&mut target]).zip(units.iter().chain([&coset.start])) {
                *column <<= width;
                *column |= coset.directions.reduce(class).0;
            }
        }
        let (mut image, mut trivial) = (Subspace::default(), Subspace::default());
        for exponents in &self.rational {
            trivial.insert(exponents);
        }
        let relations =
            (0u32..).zip(&columns).filter_map(|(unit, column)| image.insert_tagged(column, Integer::from(1) << unit));
        let kernel: Vec<Integer> = relations.filter(|relation| trivial.insert(relation)).collect();
        let (rest, particular) = image.reduce(&target);
        let mut solutions = Vec::from_iter((rest == 0).then_some(particular));
        for relation in kernel.iter().take(limit.ilog2() as usize) {
            solutions.extend(solutions.clone().into_iter().map(|solution| solution ^ relation));
        }
        Ok(solutions.iter().map(|bits| (0..self.unit_count as u32).map(|unit| bits.get_bit(unit)).collect()).collect())
    }

    /// The coset at a prime, or at the real place for 0, and the classes of the S-units there. `None` if no point is found.
    fn local_conditions(&self, prime: &Integer, budget: &Budget) -> Result<Option<(Coset, Vec<Integer>)>, Obstacle> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut ask = |with_units: bool| {
            let samples = if *prime == 0 { self.real_samples() } else { self.adic_samples(prime, &mut random) };
            let arguments = [prime.into(), Value::list(samples), u32::from(with_units).into()];
            budget.pari_on(&self.data, include_str!("gp/local_classes.gp"), &arguments)
        };
        let first = ask(true)?;
        let [points, units, rational, dimension] = first.tuple()?;
        let (mut points, mut directions, mut start) = (points.integers()?, Subspace::default(), None);
        for class in rational.integers()? {
            directions.insert(&class);
        }
        let wanted = directions.dimension() + dimension.small::<usize>()?;
        for _ in 0..BATCH_LIMIT {
            for class in points {
                directions.insert(&(start.get_or_insert_with(|| class.clone()).clone() ^ class));
            }
            if *prime == 0 || start.is_some() && directions.dimension() >= wanted {
                break;
            }
            points = ask(false)?.tuple::<4>()?[0].integers()?;
        }
        let units = units.integers()?;
        Ok(start.map(|start| (Coset { start, directions }, units)))
    }

    /// An x in each interval on which the quartic is positive.
    fn real_samples(&self) -> Vec<Rational> {
        let polynomial = Univariate::new(self.quartic.ascending());
        let bits = 64 + 8 * self.quartic.length().significant_bits();
        let rounded = |root: crate::algebra::RealRoot| {
            Some(Rational::from(root.enclose(2 * bits)?.shifted(bits.into()).nearest_integer()?) >> bits)
        };
        let roots: Vec<Rational> = polynomial.real_roots().into_iter().filter_map(rounded).collect();
        let between = roots.windows(2).map(|pair| (pair[0].clone() + &pair[1]) >> 1u32);
        between.chain([polynomial.root_radius_upper()]).filter(|x| polynomial.evaluate(x) > 0).collect()
    }

    /// Random x at which the quartic is a nonzero square in ℚ_p.
    fn adic_samples(&self, prime: &Integer, random: &mut fastrand::Rng) -> Vec<Rational> {
        let is_square = |pair: &[Integer; 2]| {
            let (unit, exponent) = self.quartic.evaluate(pair).remove_factor(prime);
            pair[1] != 0
                && exponent % 2 == 0
                && if *prime == 2 { unit.mod_u(8) == 1 } else { unit.legendre(prime) == 1 }
        };
        let pairs = (0..TRIES_PER_BATCH).map(|_| self.near_a_cluster(prime, random));
        pairs.filter(is_square).take(BATCH).map(|[x, z]| Rational::from((x, z))).collect()
    }

    /// A random pair that mostly follows roots modulo p for some digits, since the rarer classes lie near clusters of roots.
    fn near_a_cluster(&self, prime: &Integer, random: &mut fastrand::Rng) -> [Integer; 2] {
        let mut change =
            if random.u8(..3) == 0 { Substitution::new([[0, 1], [1, 0]]) } else { Substitution::identity() };
        for _ in 0..random.u8(..if *prime == 2 { 12 } else { 7 }) {
            let form = self.quartic.substituted(&change);
            let roots = exact::roots_modulo(&form.divided(&form.content()).ascending(), prime).unwrap_or_default();
            let digit = random
                .choice(roots)
                .filter(|_| random.u8(..6) > 0)
                .unwrap_or_else(|| Integer::from(random.u64(..)) % prime);
            change = change.then(&Substitution([[prime.clone(), digit], [0.into(), 1.into()]]));
        }
        change.apply(&[random.u32(1..).into(), 1.into()])
    }

    /// A first model of the covering for these exponents.
    pub fn quadrics(&self, exponents: &[bool], budget: &Budget) -> Result<FourCovering, Obstacle> {
        let exponents = Value::list(exponents.iter().map(|&exponent| u32::from(exponent)));
        let matrices = budget.pari_on(&self.data, include_str!("gp/quadrics.gp"), &[exponents])?;
        let matrix = |rows: &Value| rows.items()?.iter().map(Value::integers).collect::<Result<Vec<_>, _>>();
        let [first, second] = matrices.tuple()?.each_ref().map(matrix);
        FourCovering::new([first?, second?]).ok_or_else(|| Obstacle::fault("PARI returned no pair of quadrics"))
    }
}
