//! All the places at one precision: their cells, and what is left outside them.

use std::collections::BTreeMap;

use ellog_arb::Ball;
use rug::Integer;
use serde::{Deserialize, Serialize};

use super::{
    Problem, Setting,
    finite_place::FinitePlace,
    form::{HeightForm, UNIT_BITS},
    real_place::RealPlace,
};
use crate::{
    algebra::lattice::{self, Ellipsoid},
    base::{budget::Budget, error::Obstacle, number::HeightBound, parallel},
};

/// A candidate up to this height has coordinates of a few thousand digits, and is cheap to compute exactly.
const EXACT_HEIGHT_ALWAYS: u32 = 10_000;
/// The limit grows with the precision, so that doubling the precision reaches a true solution of any height.
const EXACT_HEIGHT_PER_BIT: u32 = 8;
/// The p-adic logarithms take over a millisecond from this many bits in all.
const BITS_WORTH_THREADS: u32 = 20_000;

/// A place at which a solution can be large.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Place {
    /// The real place, along the branch with this number. A Weierstrass model has only branch 0.
    Real(usize),
    Prime(u64),
}

/// For each place, the lowest level whose cell has been listed.
pub(crate) type Levels = BTreeMap<Place, u32>;

pub(super) enum Local {
    Real(RealPlace),
    Finite(FinitePlace),
}

pub(crate) struct Places<'a> {
    pub(super) form: &'a HeightForm,
    pub(super) locals: BTreeMap<Place, Local>,
    /// Every point up to this height is wanted, whatever its logarithms.
    pub(super) floor: Option<&'a Ball>,
    /// A candidate above this height is not computed exactly: more precision should discard it.
    exact_height_limit: u32,
}

impl<'a> Places<'a> {
    /// The logarithms are good for cells of index up to about 2^`bits`.
    pub fn new(problem: &'a Problem, setting: &'a Setting, bits: u32, budget: &Budget) -> Result<Self, Obstacle> {
        let coefficient_bits = setting.form.coefficient_sum_upper(&setting.start)?.significant_bits();
        let real = RealPlace::each(problem, &setting.approaches, bits + coefficient_bits, budget)?;
        let logarithm_bits = setting.local_models.len() as u32 * bits;
        let threads = if logarithm_bits > BITS_WORTH_THREADS { problem.threads } else { 1 };
        let finite = parallel::map(&setting.local_models, threads, |local| {
            budget.report(|| format!("computing the {}-adic logarithms", local.prime));
            Ok((Place::Prime(local.prime), Local::Finite(FinitePlace::new(problem, local, bits, budget)?)))
        })?;
        let real = real.into_iter().enumerate().map(|(branch, place)| (Place::Real(branch), Local::Real(place)));
        Ok(Self {
            form: &setting.form,
            locals: real.chain(finite).collect(),
            floor: problem.target.floor(),
            exact_height_limit: EXACT_HEIGHT_ALWAYS + EXACT_HEIGHT_PER_BIT * bits,
        })
    }

    /// An upper bound for ĥ on the wanted points outside the cells of these levels. `None` if a
    /// place has no level.
    ///
    /// Such a point lies on some branch, and each ord_p d is below its level. The height
    /// inequality adds up the places.
    pub fn height_left(&self, levels: &Levels) -> Option<Ball> {
        let (mut real, mut finite) = (Ball::from_i64(0, 64), Ball::from_i64(0, 64));
        for (place, local) in &self.locals {
            let level = *levels.get(place)?;
            match local {
                Local::Real(local) => real = local.height_upper(level).map_or(real.clone(), |bound| real.max(&bound)),
                Local::Finite(local) => finite = finite + &local.height_per_level * (i64::from(level) - 1),
            }
        }
        Some(self.floor.into_iter().fold(real + finite, |bound, floor| bound.max(floor)))
    }

    /// An ellipsoid in `basis` that holds the n with ĥ ≤ `height` in a cell, or in all of ℤʳ if there
    /// is no cell. `None` if `basis` is not a basis of the cell's lattice.
    pub fn ellipsoid(
        &self,
        cell: Option<(Place, u32)>,
        height: &HeightBound,
        basis: &[Vec<Integer>],
    ) -> Result<Option<Ellipsoid>, Obstacle> {
        let local = cell.map(|(place, level)| (self.locals.get(&place), level));
        let size = self.form.rank() + usize::from(matches!(cell, Some((Place::Real(_), _))));
        if basis.len() != size || basis.iter().any(|row| row.len() != size) {
            return Ok(None);
        }
        let ball =
            || Ellipsoid { gram: self.form.products(basis), offset: None, bound: height.scaled_upper(UNIT_BITS) };
        match local {
            None => Ok((lattice::covolume(basis) == 1).then(ball)),
            Some((None, _) | (_, 0)) => Ok(None),
            Some((Some(Local::Finite(local)), level)) => Ok(local.is_basis(level, basis)?.then(ball)),
            Some((Some(Local::Real(local)), level)) => {
                (lattice::covolume(basis) == 1).then(|| local.ellipsoid(self.form, level, height, basis)).transpose()
            }
        }
    }

    /// The coefficients, with the first nonzero one positive, unless no ±Σ nᵢPᵢ + T can be wanted.
    ///
    /// It is not wanted if the height inequality, at its distance from the limit at each place, allows less than its height.
    pub fn examine(&self, coefficients: &[Integer]) -> Result<Option<Vec<i64>>, Obstacle> {
        let height = lattice::dot(&self.form.image(coefficients), coefficients);
        let height = Ball::from_integer(&height, 64).shifted(-i64::from(UNIT_BITS));
        if self.height_allowed_upper(coefficients).is_some_and(|allowed| allowed.surely_less(&height)) {
            return Ok(None);
        }
        if height.to_f64() > f64::from(self.exact_height_limit) {
            return Err(Obstacle::Precision);
        }
        let sign = coefficients.iter().find(|n| **n != 0).map_or(1, |n| n.cmp0() as i64);
        coefficients
            .iter()
            .map(|n| n.to_i64().map(|n| n * sign).ok_or(Obstacle::Precision))
            .collect::<Result<_, _>>()
            .map(Some)
    }

    /// The bound of `height_left` for levels just beyond this candidate and its negative.
    fn height_allowed_upper(&self, coefficients: &[Integer]) -> Option<Ball> {
        let negated: Vec<Integer> = coefficients.iter().map(|n| -n.clone()).collect();
        let level = |(place, local): (&Place, &Local)| match local {
            Local::Real(local) => Some((*place, local.level_upper(coefficients)?.max(local.level_upper(&negated)?))),
            Local::Finite(local) => Some((*place, local.depth_upper(coefficients)? + 1)),
        };
        self.height_left(&self.locals.iter().map(level).collect::<Option<_>>()?)
    }
}
