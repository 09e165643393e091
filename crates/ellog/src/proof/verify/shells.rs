//! Checking the shells of a certificate: no reduction, no floats, and the plain listing.

use std::collections::BTreeSet;

use super::rejection::{Rejection, require};
use crate::{
    algebra::lattice::{self, Listing, Matrix},
    base::{budget::Budget, error::Obstacle, number::HeightBound, parallel},
    routes::logarithms::shells::{self, Combination, Levels, Place, Places, Problem, Setting, ShellsRecord},
};

/// No cell needs an index this many times longer than the first ellipsoid calls for.
const PRECISION_FACTOR_LIMIT: f64 = 1000.0;
/// The logarithm of a number of vectors that would take weeks to list.
const LOG_SIZE_LIMIT: f64 = 28.0;
/// The logarithms are this much finer than the thinnest cell.
const GUARD_BITS: u32 = 24;

/// Every wanted point up to sign, as `shells::run` returns them, if the record proves that.
pub(super) fn check(problem: &Problem, record: &ShellsRecord, budget: &Budget) -> Result<Vec<Combination>, Rejection> {
    let mut setting = Setting::new(problem, budget)?;
    let proved = setting.bounds.iter().find(|(theorem, _)| *theorem == record.theorem);
    require(
        proved.is_some_and(|(_, bound)| bound.surely_at_most(&record.initial_bound.ball())),
        "initial bound",
        || format!("the theorem that is named does not give a bound of {}", record.initial_bound.short()),
    )?;
    let uppers = record.shells.iter().map(|shell| &shell.upper).chain([&record.core]);
    let lowers = [&record.initial_bound].into_iter().chain(record.shells.iter().map(|shell| &shell.lower));
    for (upper, lower) in uppers.zip(lowers) {
        require(upper == lower && *upper <= record.initial_bound, "shells", || {
            format!("a shell is missing or out of place between the heights {} and {}", upper.short(), lower.short())
        })?;
    }
    let ordinary = f64::from(setting.first_precision());
    setting.start = record.initial_bound.clone();
    let cells = record.shells.iter().flat_map(|shell| &shell.cells);
    let level_bits = cells.map(|cell| match cell.place {
        Place::Real(_) => f64::from(cell.level),
        Place::Prime(prime) => f64::from(cell.level) * (prime as f64).log2(),
    });
    let bits = level_bits.fold(f64::from(setting.first_precision()), f64::max);
    require(bits < ordinary * PRECISION_FACTOR_LIMIT, "shells", || "a bound or a level is absurdly large".into())?;
    let survivors = budget.with_rising_precision(bits as u32 + GUARD_BITS, |bits| {
        match list_again(&Places::new(problem, &setting, bits, budget)?, problem, record, budget) {
            Err(Rejection::Stopped(obstacle)) => Err(obstacle),
            outcome => Ok(outcome),
        }
    })??;
    Ok(shells::compute(problem, survivors, budget)?)
}

fn list_again(
    places: &Places,
    problem: &Problem,
    record: &ShellsRecord,
    budget: &Budget,
) -> Result<BTreeSet<Vec<i64>>, Rejection> {
    let mut ellipsoids = Vec::new();
    let mut add = |cell: Option<(Place, u32)>, height: &HeightBound, basis: Matrix| {
        let ellipsoid = places.ellipsoid(cell, height, &basis)?.ok_or_else(|| {
            Rejection::new("shells", format!("a basis below {} does not span the lattice of its cell", height.short()))
        })?;
        // The fast listing only measures here: it can refuse a certificate, but not pass one.
        let size = Listing::new(&ellipsoid, budget)?.map(|listing| listing.log_point_count());
        require(size.is_some_and(|size| size < LOG_SIZE_LIMIT), "shells", || {
            format!("an ellipsoid below {} is absurdly large, or its basis is not reduced", height.short())
        })?;
        ellipsoids.push((ellipsoid, basis));
        Ok::<_, Rejection>(())
    };
    let mut levels = Levels::new();
    for shell in &record.shells {
        for cell in &shell.cells {
            add(Some((cell.place, cell.level)), &shell.upper, cell.matrix())?;
            levels.insert(cell.place, cell.level);
        }
        let covered = places.height_left(&levels).is_some_and(|left| left.surely_at_most(&shell.lower.ball()));
        require(covered || shell.lower == shell.upper, "shells", || {
            format!("the cells do not cover the heights from {} to {}", shell.lower.short(), shell.upper.short())
        })?;
    }
    let rank = problem.generators.len();
    add(None, &record.core, lattice::identity(rank))?;
    let found = parallel::map(&ellipsoids, problem.threads, |(ellipsoid, basis)| {
        budget.report(|| "listing the shells again".into());
        let mut found = Vec::new();
        ellipsoid.list_plainly(budget, &mut |point| {
            found.extend(places.examine(&lattice::combination(basis, point)[..rank])?);
            Ok::<_, Obstacle>(())
        })?;
        Ok(found)
    })?;
    Ok(found.into_iter().flatten().collect())
}
