//! From the initial bound down to a list of points, by ellipsoids at each place.
//!
//! A wanted point of large height is close to its limit at some place. The close ones form a cell,
//! which meets the ellipsoid ĥ ≤ H in few points. Once a cell is listed at every place, all other
//! wanted points have a smaller height. That is repeated with wider cells, down to a core.

mod exact;
mod finite_place;
mod form;
mod kernel;
mod places;
mod plan;
mod real_place;
mod record;
mod screen;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use ellog_arb::Ball;
pub(crate) use exact::{Combination, compute, is_integral};
use form::HeightForm;
pub(crate) use places::{Levels, Place, Places};
use plan::{Job, Plan};
use real_place::Approach;
pub(crate) use record::{Shell, ShellsNotes, ShellsRecord};
use rug::Integer;
use screen::{COEFFICIENT_LIMIT, Screen};

use crate::{
    algebra::lattice,
    base::{budget::Budget, error::Obstacle, number::HeightBound, parallel},
    elliptic::curve::{Curve, LocalModel, Point, RealLocus, Torsion},
    routes::logarithms::{
        bound::{self, David, HeightInequality, InitialBounds, Theorem},
        model::Target,
    },
};

/// Listing this many vectors takes about a millisecond.
const VECTORS_WORTH_THREADS: f64 = 20_000.0;
/// Extra bits of the logarithms, so that a cell can be much thinner than its count of vectors calls for.
const GUARD_BITS: u32 = 24;
/// The screen needs a whole machine word of each logarithm.
const LEAST_PRECISION: u32 = 64;

/// The wanted points in the span of some independent points, at least one, and the torsion.
pub(crate) struct Problem<'a> {
    pub curve: &'a Curve,
    pub torsion: &'a Torsion,
    pub generators: &'a [Point],
    /// The height pairing of the generators, right to 34 bits.
    pub pairing: &'a [Vec<Ball>],
    pub target: &'a Target,
    pub threads: usize,
}

/// What does not depend on the precision.
pub(crate) struct Setting {
    form: HeightForm,
    approaches: Vec<Approach>,
    local_models: Vec<LocalModel>,
    inequality: Option<HeightInequality>,
    /// The initial bound from each theorem that applies.
    pub bounds: Vec<(Theorem, Ball)>,
    david: Vec<David>,
    paper_bounds: Option<(Ball, Option<Ball>)>,
    theorem: Theorem,
    pub start: HeightBound,
}

impl Setting {
    pub fn new(problem: &Problem, budget: &Budget) -> Result<Self, Obstacle> {
        let (form, locus) = (HeightForm::new(problem.pairing)?, RealLocus::accurate(problem.curve, budget)?);
        let basis = bound::Basis {
            curve: problem.curve,
            locus: &locus,
            pairing: problem.pairing,
            eigenvalue_lower: form.eigenvalue_lower.clone(),
            torsion_exponent: problem.torsion.exponent(),
        };
        let (approaches, inequality, InitialBounds { mut bounds, david }) = match problem.target {
            Target::IntegralPoints { primes } => {
                // The work grows like (log R + μ)^(r/2), so μ matters only at high rank.
                let inequality = HeightInequality::new(problem.curve, &locus, 2 * form.rank().pow(2))?;
                let bounds = bound::for_integral_points(&basis, &inequality, primes);
                (vec![Approach::Integral(inequality.clone())], Some(inequality), bounds)
            }
            Target::Branches { branches, .. } => {
                let approaches = branches.iter().cloned().map(Approach::Branch).collect();
                (approaches, None, bound::for_branches(&basis, branches)?)
            }
        };
        let paper_bounds = inequality
            .as_ref()
            .and_then(|_| bound::paper_bounds(&basis, problem.generators, problem.target.primes()).ok());
        if let Some(floor) = problem.target.floor() {
            bounds.iter_mut().for_each(|(_, bound)| *bound = bound.max(floor));
        }
        let (theorem, least) =
            bounds.iter().min_by_key(|(_, bound)| bound.magnitude_bits()).ok_or(Obstacle::Precision)?;
        let local_models = LocalModel::at_each(problem.curve, problem.target.primes(), budget)?;
        Ok(Self {
            theorem: *theorem,
            start: HeightBound::above(least)?,
            form,
            approaches,
            local_models,
            inequality,
            bounds,
            david,
            paper_bounds,
        })
    }

    /// Enough for cells that leave nothing of the first ellipsoid.
    pub fn first_precision(&self) -> u32 {
        let count_bits = self.form.log_count(&self.start) / 2f64.ln();
        (count_bits as u32 + GUARD_BITS).max(LEAST_PRECISION)
    }
}

/// Every wanted point, up to sign, perhaps with others.
pub(crate) fn run(problem: &Problem, budget: &Budget) -> Result<(Vec<Combination>, ShellsRecord), Obstacle> {
    let setting = Setting::new(problem, budget)?;
    let (Plan { shells, core, .. }, survivors, core_listed) =
        budget.with_rising_precision(setting.first_precision(), |bits| sift(problem, &setting, bits, budget))?;
    let bounds = setting.bounds.iter().map(|(theorem, bound)| Ok((*theorem, HeightBound::above(bound)?)));
    let notes = ShellsNotes {
        bounds: bounds.collect::<Result<_, Obstacle>>()?,
        inequality: setting.inequality,
        david: setting.david,
        branches: if let Target::Branches { branches, .. } = problem.target { branches.clone() } else { Vec::new() },
        paper_bounds: setting.paper_bounds,
        core_listed,
        tested: survivors.len(),
    };
    let record = ShellsRecord { theorem: setting.theorem, initial_bound: setting.start, shells, core, notes };
    Ok((exact::compute(problem, survivors, budget)?, record))
}

/// The plan at one precision, the vectors that survive it, and the size of its core.
fn sift(
    problem: &Problem,
    setting: &Setting,
    bits: u32,
    budget: &Budget,
) -> Result<(Plan, BTreeSet<Vec<i64>>, u64), Obstacle> {
    let places = Places::new(problem, setting, bits, budget)?;
    let mut plan = plan::plan(&places, &setting.start, problem.threads, plan::LOG_SMALL_CORE, budget)?;
    let screen = Screen::new(&places);
    let work: f64 = plan.jobs.iter().map(|job| job.listing.log_point_count().exp()).sum();
    let threads = if work > VECTORS_WORTH_THREADS { problem.threads } else { 1 };
    let outcomes = parallel::map(&plan.jobs, threads, |job| {
        budget.report(|| match job.shell {
            Some(shell) => format!("listing shell {} of {}", shell + 1, plan.shells.len()),
            None => "listing the core".into(),
        });
        list(job, &places, screen.as_ref(), budget)
    })?;
    let (mut survivors, mut core_listed) = (BTreeSet::new(), 0);
    for (job, (listed, found)) in plan.jobs.iter().zip(outcomes) {
        *job.shell.map_or(&mut core_listed, |shell| &mut plan.shells[shell].listed) += listed;
        survivors.extend(found);
    }
    Ok((plan, survivors, core_listed))
}

/// How many vectors a job lists, and those that may be wanted.
fn list(
    job: &Job,
    places: &Places,
    screen: Option<&Screen>,
    budget: &Budget,
) -> Result<(u64, Vec<Vec<i64>>), Obstacle> {
    let rank = places.form.rank();
    let origin = lattice::combination(&job.basis, &job.listing.origin);
    let small = |n: &Integer| n.to_i64().filter(|n| n.unsigned_abs() < COEFFICIENT_LIMIT);
    let small_row = |row: &Vec<Integer>| row[..rank].iter().map(small).collect::<Option<Vec<i64>>>();
    let small_rows: Option<Vec<Vec<i64>>> = job.basis.iter().map(small_row).collect();
    let quick = screen.zip(small_rows).zip(small_row(&origin));
    let (mut listed, mut found, mut coefficients) = (0, Vec::new(), vec![0; rank]);
    job.listing.run(budget, &mut |point| {
        listed += 1;
        if let Some(((screen, rows), origin)) = &quick
            && point.iter().all(|x| x.unsigned_abs() < COEFFICIENT_LIMIT)
        {
            coefficients.copy_from_slice(origin);
            for (row, x) in rows.iter().zip(point) {
                coefficients.iter_mut().zip(row).for_each(|(n, entry)| *n += x * entry);
            }
            if screen.discards(&coefficients) {
                return Ok(());
            }
        }
        let mut exact = lattice::combination(&job.basis, point);
        exact.iter_mut().zip(&origin).for_each(|(n, start)| *n += start);
        found.extend(places.examine(&exact[..rank])?);
        Ok(())
    })?;
    Ok((listed, found))
}
