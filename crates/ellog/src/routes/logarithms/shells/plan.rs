//! Choosing the shells. Floats steer all of this, and any choice gives a sound proof.

use super::{
    places::{Levels, Local, Place, Places},
    record::{Cell, Shell},
};
use crate::{
    algebra::lattice::{self, Listing, Matrix},
    base::{budget::Budget, error::Obstacle, number::HeightBound, parallel},
};

/// The logarithm of how many stray vectors cost as much as setting up a cell.
const LOG_STRAYS: f64 = 2.0;
/// The logarithm of the size of a core that is cheaper to list than to shrink.
pub(super) const LOG_SMALL_CORE: f64 = 5.5;
/// A cell is worth listing only if it holds at most this small a part of the ellipsoid.
const LEAST_LOG_INDEX: f64 = 1.0;
/// Near the end, each shell about halves the index of its cells.
const LOG_STEP: f64 = 0.7;
/// With primes a step lowers the height by much more, and the count grows like its power r/2, so steps are shorter.
const LOG_STEP_TIMES_RANK: f64 = 1.5;
/// A cell is kept if it holds at most 20 times the vectors that its volume suggests, or at most 3000.
const LOG_EXCESS_TOLERATED: f64 = 3.0;
const LOG_COUNT_TOLERATED: f64 = 8.0;
/// Reducing the bases of a shell takes over a millisecond from this sum of the logarithms of their indices.
const LOG_INDEX_WORTH_THREADS: f64 = 10_000.0;

/// An ellipsoid that is ready to be listed.
pub(super) struct Job {
    pub basis: Matrix,
    pub listing: Listing,
    /// The number of its shell, or `None` for the core.
    pub shell: Option<usize>,
}

pub(super) struct Plan {
    pub shells: Vec<Shell>,
    pub core: HeightBound,
    pub jobs: Vec<Job>,
}

impl Local {
    /// The logarithm of how many times fewer vectors the cell's ellipsoid holds than the whole one.
    fn log_index(&self, level: u32) -> f64 {
        match self {
            Self::Real(_) => (f64::from(level) - 2.0) * 2f64.ln(),
            Self::Finite(local) => local.log_index(level),
        }
    }

    /// The lowest level with at least this index.
    fn level_for(&self, log_index: f64) -> u32 {
        let (mut low, mut high) = (0, 1 << 26);
        while low + 1 < high {
            let middle = (low + high) / 2;
            *(if self.log_index(middle) < log_index { &mut low } else { &mut high }) = middle;
        }
        high
    }

    /// Whether a lower level could still lower the bound.
    fn is_open(&self, level: u32) -> bool {
        level > 1 && !matches!(self, Self::Real(local) if local.height_upper(level).is_none())
    }
}

/// Shells from `start` down to a core.
///
/// Each round aims at one index for all cells: the one that leaves a few strays in each or, near
/// the end, one step below the last. The count of a cell grows like H^(r/2) over its index.
pub(super) fn plan(
    places: &Places,
    start: &HeightBound,
    threads: usize,
    log_small_core: f64,
    budget: &Budget,
) -> Result<Plan, Obstacle> {
    let mut plan = Plan { shells: Vec::new(), core: start.clone(), jobs: Vec::new() };
    let mut levels = Levels::new();
    let has_primes = places.locals.values().any(|local| matches!(local, Local::Finite(_)));
    let step = if has_primes { (LOG_STEP_TIMES_RANK / places.form.rank() as f64).min(LOG_STEP) } else { LOG_STEP };
    loop {
        let (height, log_count) = (&plan.core, places.form.log_count(&plan.core));
        let is_open = |(place, local): &(&Place, &Local)| levels.get(place).is_none_or(|&level| local.is_open(level));
        let open: Vec<_> = places.locals.iter().filter(is_open).collect();
        let next = |(place, local): &(&Place, &Local)| levels.get(place).map_or(f64::MAX, |l| local.log_index(l - 1));
        let cheapest = open.iter().map(next).fold(0.0, f64::max);
        let at_floor = places.floor.is_some_and(|floor| height.ball().to_f64() < floor.to_f64() + 1.0);
        if cheapest < LEAST_LOG_INDEX || log_count < log_small_core || at_floor {
            break;
        }
        budget.report(|| format!("reducing the height bound {}", height.short()));
        let log_index = (log_count - LOG_STRAYS).min(cheapest - step).max(LEAST_LOG_INDEX);
        let wanted =
            open.iter().map(|&(&place, local)| (place, local.level_for(log_index), levels.get(&place).copied()));
        let wanted: Vec<_> = wanted.filter(|(_, level, old)| old.is_none_or(|old| *level < old)).collect();
        let threads = if wanted.len() as f64 * log_index > LOG_INDEX_WORTH_THREADS { threads } else { 1 };
        let cells = parallel::map(&wanted, threads, |&(place, level, old)| {
            sparse_cell(places, place, level, old, height, budget)
        })?;
        let mut shell = Shell { upper: height.clone(), lower: height.clone(), cells: Vec::new(), listed: 0 };
        for (cell, basis, listing) in cells {
            levels.insert(cell.place, cell.level);
            shell.cells.push(cell);
            plan.jobs.push(Job { basis, listing, shell: Some(plan.shells.len()) });
        }
        let left = places.height_left(&levels).ok_or(Obstacle::Precision)?;
        shell.lower = HeightBound::above(&left)?.min(shell.lower);
        plan.core = shell.lower.clone();
        plan.shells.push(shell);
    }
    let (basis, listing) = prepare(places, None, &plan.core, lattice::identity(places.form.rank()), budget)?;
    plan.jobs.push(Job { basis, listing: listing.ok_or_else(too_many)?, shell: None });
    Ok(plan)
}

fn too_many() -> Obstacle {
    Obstacle::Open("the final search has too many lattice points to list".into())
}

/// The cell of this level or, if a very close point and its multiples fill it, of a higher one.
fn sparse_cell(
    places: &Places,
    place: Place,
    mut level: u32,
    old: Option<u32>,
    height: &HeightBound,
    budget: &Budget,
) -> Result<(Cell, Matrix, Listing), Obstacle> {
    let local = &places.locals[&place];
    let log_expected = places.form.log_count(height) - local.log_index(level);
    let tolerated = (log_expected + LOG_EXCESS_TOLERATED).max(LOG_COUNT_TOLERATED);
    loop {
        let basis = match local {
            Local::Real(local) if level > local.bits => return Err(Obstacle::Precision),
            Local::Real(local) => local.basis(places.form, level, height, budget)?,
            Local::Finite(local) => local.basis(places.form, level, budget)?,
        };
        let (basis, listing) = prepare(places, Some((place, level)), height, basis, budget)?;
        let last = old == Some(level + 1);
        match listing {
            Some(listing) if last || listing.log_point_count() <= tolerated => {
                return Ok((Cell::new(place, level, &basis), basis, listing));
            }
            None if last => return Err(too_many()),
            _ => level = old.map_or(2 * level, |old| (level + old).div_ceil(2).min(2 * level)),
        }
    }
}

/// The listing of a cell. If floats did not manage to reduce its basis, PARI does.
fn prepare(
    places: &Places,
    cell: Option<(Place, u32)>,
    height: &HeightBound,
    basis: Matrix,
    budget: &Budget,
) -> Result<(Matrix, Option<Listing>), Obstacle> {
    let ellipsoid = |basis: &Matrix| {
        places.ellipsoid(cell, height, basis)?.ok_or(Obstacle::fault("lattice reduction changed the lattice"))
    };
    let first = ellipsoid(&basis)?;
    if let Some(listing) = Listing::new(&first, budget)?.filter(Listing::is_reduced) {
        return Ok((basis, Some(listing)));
    }
    let change = lattice::pari_reduction(&first.gram, budget)?;
    let basis = change.iter().map(|coefficients| lattice::combination(&basis, coefficients)).collect();
    let listing = Listing::new(&ellipsoid(&basis)?, budget)?;
    Ok((basis, listing))
}
