//! A finite place: the points with pᵉ dividing d form a subgroup.
//!
//! The cell of level e holds the n for which some Σ nᵢPᵢ + T has x = a/d² with pᵉ | d.

use ellog_arb::Ball;
use rug::{Integer, ops::Pow};

use super::{
    Problem,
    form::HeightForm,
    kernel::{TABLE_LIMIT, reduction_kernels},
    real_place::FEED_BITS,
};
use crate::{
    algebra::lattice::{self, Matrix, Relations},
    base::{budget::Budget, error::Obstacle},
    elliptic::curve::{
        LocalModel,
        adic::{AdicCurve, Logarithms, valuation},
    },
};

/// How many bits of the logarithms `FinitePlace::basis` works on at a time. It is set by trial, and above 64.
const BLOCK_BITS: u32 = 2048;

/// A sublattice of small index, by a basis and by congruences modulo the index.
pub(super) struct Kernel {
    basis: Matrix,
    pub index: u64,
    pub congruences: Vec<Vec<i64>>,
}

impl Kernel {
    fn new(relations: &Relations) -> Self {
        let size = relations.rows.len();
        let row = |row: &Vec<i64>| (0..size).map(|j| row.get(j).map_or(Integer::new(), |&n| n.into())).collect();
        Self {
            basis: relations.rows.iter().map(row).collect(),
            index: relations.index(),
            congruences: relations.congruences(),
        }
    }

    fn contains(&self, coefficients: &[Integer]) -> bool {
        let index = Integer::from(self.index);
        self.congruences.iter().all(|congruence| lattice::dot(coefficients, congruence).is_divisible(&index))
    }
}

pub(super) struct FinitePlace {
    pub prime: Integer,
    /// 2 log p, which one more factor p of d adds to the height.
    pub height_per_level: Ball,
    /// The cell of level 1, where the logarithm does not see it: p = 2 on a model minimal at 2.
    pub shallow: Option<Kernel>,
    /// A lattice that holds all the other cells. On it, ord d = ord Σ nᵢℓᵢ − `offset` if positive.
    pub kernel: Kernel,
    /// The ℓᵢ, right modulo p^`digits`.
    pub logarithms: Vec<Integer>,
    pub digits: u32,
    pub offset: i64,
    /// The least valuation of Σ nᵢℓᵢ on `kernel`.
    least: u32,
}

impl FinitePlace {
    /// The logarithms get about `bits` bits.
    ///
    /// The model is the minimal one scaled by u, so ord d is smaller by ord u. The logarithm has the
    /// valuation of the root of the denominator of 4x, which at 2 is one less than that of d.
    pub fn new(problem: &Problem, local: &LocalModel, bits: u32, budget: &Budget) -> Result<Self, Obstacle> {
        let (prime, rank, is_two) = (Integer::from(local.prime), problem.generators.len(), local.prime == 2);
        let [first, second] = match local.prime < TABLE_LIMIT {
            true => reduction_kernels(problem, local, budget)?,
            false => [Relations::trivial(rank), Relations::trivial(rank)],
        };
        let scaling = valuation(&local.minimal.scale, &prime, u32::MAX);
        let points: Vec<_> = problem.generators.iter().map(|point| local.minimal.forward(point)).collect();
        let index = local.smooth_count.clone() * local.tamagawa * (1 + u32::from(is_two));
        let (adic, kernel) = (AdicCurve::new(&local.minimal.image, local.prime), Kernel::new(&second));
        let wanted = if rank == 1 { 4 } else { (f64::from(bits) / prime.to_f64().log2()) as u32 + scaling + 4 };
        budget.with_rising_precision(wanted, |wanted| {
            let Logarithms { mut values, shift, mut digits } = adic.logarithms(&points, &index, wanted, budget)?;
            if rank == 1 {
                // Only valuations matter, so the one logarithm may be replaced by a power of p, exactly.
                let order = Some(valuation(&values[0], &prime, digits)).filter(|&order| order < digits);
                (values[0], digits) = (prime.clone().pow(order.ok_or(Obstacle::Precision)?), u32::MAX);
            }
            let orders = kernel.basis.iter().map(|row| valuation(&lattice::dot(row, &values), &prime, digits));
            Ok(Self {
                least: orders.min().filter(|&least| least < digits).ok_or(Obstacle::Precision)?,
                prime: prime.clone(),
                height_per_level: Ball::from_integer(&prime, 64).ln().shifted(1),
                shallow: (is_two && scaling == 0).then(|| Kernel::new(&first)),
                kernel: Kernel::new(&second),
                logarithms: values,
                digits,
                offset: i64::from(shift + scaling) - i64::from(is_two),
            })
        })
    }

    /// An upper bound for ord_p d at Σ nᵢPᵢ + T, for every T, if the precision shows one.
    pub fn depth_upper(&self, coefficients: &[Integer]) -> Option<u32> {
        if !self.kernel.contains(coefficients) {
            return Some(self.shallow.as_ref().is_some_and(|shallow| shallow.contains(coefficients)).into());
        }
        let order = valuation(&lattice::dot(coefficients, &self.logarithms), &self.prime, self.digits);
        (order < self.digits).then(|| (i64::from(order) - self.offset).max(0) as u32)
    }

    /// The cell as a kernel, and how many more digits of the logarithm must vanish on that.
    fn describe(&self, level: u32) -> (&Kernel, u32) {
        match &self.shallow {
            Some(shallow) if level == 1 => (shallow, 0),
            _ => (&self.kernel, (i64::from(level) + self.offset - i64::from(self.least)).max(0) as u32),
        }
    }

    pub fn log_index(&self, level: u32) -> f64 {
        let (kernel, extra) = self.describe(level);
        (kernel.index as f64).ln() + f64::from(extra) * self.height_per_level.to_f64() / 2.0
    }

    /// Whether `basis` spans the cell: its rows are in it, and it has the same index.
    pub fn is_basis(&self, level: u32, basis: &[Vec<Integer>]) -> Result<bool, Obstacle> {
        let (kernel, extra) = self.describe(level);
        if self.least.saturating_add(extra) > self.digits {
            return Err(Obstacle::Precision);
        }
        let inside = |row: &Vec<Integer>| self.depth_upper(row).is_none_or(|depth| depth >= level);
        Ok(basis.iter().all(inside) && lattice::covolume(basis) == self.prime.clone().pow(extra) * kernel.index)
    }

    /// A basis of the cell that is about reduced.
    ///
    /// Each row carries its Σ nᵢℓᵢ, divided by the power of p that divides them all. These sums are long, so the
    /// work is done on a block of their digits at a time, and the change of basis is then applied to the whole.
    pub fn basis(&self, form: &HeightForm, level: u32, budget: &Budget) -> Result<Matrix, Obstacle> {
        let ((kernel, mut extra), rank) = (self.describe(level), form.rank());
        let (mut rows, common) = (kernel.basis.clone(), self.prime.clone().pow(self.least));
        let mut floats_hold = rank > 1 && form.reduce(&mut rows, None, false);
        let mut sums: Vec<Integer> = rows.iter().map(|row| lattice::dot(row, &self.logarithms) / &common).collect();
        while extra > 0 {
            budget.check()?;
            let block = if floats_hold { (BLOCK_BITS / self.prime.significant_bits()).min(extra) } else { extra };
            let modulus = self.prime.clone().pow(block);
            for (i, (row, sum)) in rows.iter_mut().zip(&sums).enumerate() {
                row.push(Integer::from(sum % &modulus));
                row.extend((0..rank).map(|j| Integer::from(i == j)));
            }
            self.clear_digits(form, &mut rows, block, &mut floats_hold)?;
            sums = rows.iter().map(|row| lattice::dot(&row[rank + 1..], &sums).div_exact(&modulus)).collect();
            rows.iter_mut().for_each(|row| row.truncate(rank));
            extra -= block;
        }
        if floats_hold {
            form.reduce(&mut rows, None, true);
        }
        Ok(rows)
    }

    /// Passes to the sublattice on which `digits` digits of the sum vanish, reducing for as long as floats can.
    /// A row is n, its sum, and further entries that follow the change of basis.
    ///
    /// To make s more digits vanish, clear them with a row on which the sum is a unit, and multiply that row by pˢ.
    fn clear_digits(
        &self,
        form: &HeightForm,
        rows: &mut Matrix,
        mut digits: u32,
        floats_hold: &mut bool,
    ) -> Result<(), Obstacle> {
        let rank = form.rank();
        while digits > 0 {
            let step = if *floats_hold { (FEED_BITS / self.prime.significant_bits()).clamp(1, digits) } else { digits };
            let modulus = self.prime.clone().pow(step);
            let unit =
                |(i, row): (usize, &Vec<Integer>)| Some((i, (row[rank].clone() % &modulus).invert(&modulus).ok()?));
            let (position, inverse) = rows.iter().enumerate().find_map(unit).ok_or(Obstacle::Precision)?;
            let mut pivot = rows.remove(position);
            for row in rows.iter_mut() {
                let ratio = row[rank].clone() % &modulus * &inverse % &modulus;
                row.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry -= &ratio * other);
            }
            pivot.iter_mut().for_each(|entry| *entry *= &modulus);
            rows.insert(0, pivot);
            rows.iter_mut().for_each(|row| row[rank].div_exact_mut(&modulus));
            *floats_hold = *floats_hold && form.reduce(rows, None, false);
            digits -= step;
        }
        Ok(())
    }
}
