//! Many equations with m = 1 at once. They share their fields, and equivalent ones are solved once.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    Pair,
    bound::{self, Bound, Problem, Round},
    discs::Discs,
    elementary,
    equation::{Exclusion, UnitEquation},
    roots::Roots,
    search::{self, Found},
    units::{Factor, Units},
    up_to_sign,
    witness::FieldWitness,
};
use crate::{
    algebra::{BinaryForm, Substitution},
    base::{budget::Budget, error::Obstacle, parallel},
};

/// How an equation was solved.
#[derive(Clone, Debug)]
pub(crate) enum Method {
    /// Each factor must be ±1.
    Factors,
    /// The form has no root at any place, so X and Y are small.
    NoRoot(Bound),
    /// Linear forms in logarithms gave this bound, for the reduced form.
    Units(Bound),
}

#[derive(Clone, Debug)]
pub(crate) struct Solved {
    /// One of each ±(X, Y) at which the primitive form is ± a product of primes of S.
    pub solutions: Vec<Pair>,
    /// The form that the bound is for.
    pub reduced: BinaryForm,
    pub method: Method,
}

/// What is left to search, for a primitive form.
pub(crate) struct Remainder<'a> {
    pub form: &'a BinaryForm,
    pub primes: &'a [u64],
    pub exclusions: &'a [Exclusion],
    pub bound: &'a Bound,
}

/// A search that gives the solutions within the bound, up to sign.
pub(crate) type Searcher<'a> = &'a (dyn Fn(&Remainder, &Budget) -> Result<Vec<Pair>, Obstacle> + Sync);

pub(crate) struct System<'a> {
    pub equations: &'a [UnitEquation],
    pub primes: &'a [u64],
    pub fields: &'a [FieldWitness],
    /// For each equation, the levels to start from. There may be none.
    pub hints: &'a [Vec<Round>],
    /// A search to take the place of the solver's own.
    pub searcher: Option<Searcher<'a>>,
}

/// One reduced equation, and what its search has found.
struct Job<'a> {
    equation: UnitEquation,
    hints: &'a [Round],
    found: Found,
}

/// What stopped the work. With it, for each equation or for none, the pairs that had been found.
pub(crate) type Stopped = (Obstacle, Vec<Vec<Pair>>);

impl Method {
    pub fn bound(&self) -> Option<&Bound> {
        match self {
            Self::Factors => None,
            Self::NoRoot(bound) | Self::Units(bound) => Some(bound),
        }
    }
}

impl System<'_> {
    /// A witness that is missing or wrong is a fault.
    pub fn solve(&self, threads: usize, budget: &Budget) -> Result<Vec<Solved>, Stopped> {
        let (jobs, changes) = self.jobs(budget).map_err(|obstacle| (obstacle, Vec::new()))?;
        let methods = self.run(&jobs, threads, budget);
        let (forms, found): (Vec<_>, Vec<_>) =
            jobs.into_iter().map(|job| (job.equation.primitive_form(), job.found.into_pairs())).unzip();
        let moved = |(number, change): &(usize, Substitution)| {
            let pairs: BTreeSet<Pair> = found[*number].iter().map(|pair| up_to_sign(change.apply(pair))).collect();
            Vec::from_iter(pairs)
        };
        let methods = methods.map_err(|obstacle| (obstacle, changes.iter().map(moved).collect()))?;
        let solved = |entry: &(usize, Substitution)| Solved {
            solutions: moved(entry),
            reduced: forms[entry.0].clone(),
            method: methods[entry.0].clone(),
        };
        Ok(changes.iter().map(solved).collect())
    }

    /// The distinct reduced equations. For each given one, the number of its own and the change that leads there.
    #[expect(clippy::type_complexity, reason = "the two lists are described above")]
    fn jobs(&self, budget: &Budget) -> Result<(Vec<Job<'_>>, Vec<(usize, Substitution)>), Obstacle> {
        let mut witnessed = BTreeMap::new();
        for field in self.fields {
            for witness in &field.equations {
                let form = witness.form(field.polynomial.len().max(2) - 1)?;
                for (change, inverse) in witness.changes()? {
                    witnessed.insert(form.substituted(&change), inverse);
                }
            }
        }
        let (mut jobs, mut numbers, mut changes) = (Vec::new(), BTreeMap::new(), Vec::new());
        for (index, equation) in self.equations.iter().enumerate() {
            budget.check()?;
            let change = match witnessed.get(&equation.form) {
                Some(change) => change.clone(),
                // Solving by the factors costs less than a reduction would.
                None if equation.yields_to_factors(self.primes) => Substitution::identity(),
                None if equation.form.is_irreducible() && equation.needs_witnesses(self.primes) => {
                    return Err(Obstacle::fault("a Thue equation has no witness"));
                }
                None => equation.reduction(),
            };
            let reduced = equation.substituted(&change);
            let number = *numbers.entry(reduced.clone()).or_insert(jobs.len());
            if number == jobs.len() {
                let hints = self.hints.get(index).map_or(&[][..], Vec::as_slice);
                jobs.push(Job { equation: reduced, hints, found: Found::default() });
            }
            changes.push((number, change));
        }
        Ok((jobs, changes))
    }

    fn run(&self, jobs: &[Job], threads: usize, budget: &Budget) -> Result<Vec<Method>, Obstacle> {
        let units = parallel::map(self.fields, threads, |field| Units::new(field, self.primes, budget))?;
        let mut witnesses = Vec::new();
        for (field, units) in self.fields.iter().zip(&units) {
            witnesses.extend(field.equations.iter().map(|witness| (units, witness)));
        }
        let factors = parallel::map(&witnesses, threads, |(units, witness)| Factor::new(units, witness, budget))?;
        let by_form = factors.iter().map(|factor| (normalised(&factor.form), factor)).collect();
        parallel::map(jobs, threads, |job| self.run_one(job, &by_form, threads, budget))
    }

    fn run_one(
        &self,
        job: &Job,
        factors: &BTreeMap<BinaryForm, &Factor>,
        threads: usize,
        budget: &Budget,
    ) -> Result<Method, Obstacle> {
        let (form, discs) = (job.equation.primitive_form(), job.equation.discs(self.primes));
        let whole = factors.get(&normalised(&form));
        if discs.is_empty()
            && whole.is_none()
            && let Some(candidates) = elementary::candidates(&form)
        {
            job.found.extend(candidates.into_iter().filter(|pair| *form.evaluate(pair).as_abs() == 1));
            return Ok(Method::Factors);
        }
        let search = |roots: &Roots, discs: &[(u64, Discs)], bound: &Bound| match self.searcher {
            None => search::search(&form, roots, discs, bound, &job.found, threads, budget),
            Some(searcher) => {
                let remainder =
                    Remainder { form: &form, primes: self.primes, exclusions: &job.equation.exclusions, bound };
                searcher(&remainder, budget).map(|pairs| job.found.extend(pairs))
            }
        };
        if whole.is_none() && !job.equation.needs_witnesses(self.primes) {
            let roots = budget.with_rising_precision(128, |precision| Roots::new(&form, precision))?;
            let bound = bound::without_roots(form.degree(), &roots, &discs)?;
            search(&roots, &discs, &bound)?;
            return Ok(Method::NoRoot(bound));
        }
        let own: Option<Vec<&Factor>> = match whole {
            Some(&whole) => Some(vec![whole]),
            None => form.factors().iter().map(|factor| factors.get(&normalised(factor)).copied()).collect(),
        };
        let own = own.ok_or_else(|| Obstacle::fault("a Thue equation has no witness"))?;
        let problem = Problem::new(&form, own, &discs, budget)?;
        // With no prime the lattices are too few and too small to share.
        let lattice_threads = if discs.is_empty() { 1 } else { threads };
        let bound = problem.bound(problem.initial_total()?, job.hints, lattice_threads, budget)?;
        search(&problem.roots, &discs, &bound)?;
        Ok(Method::Units(bound))
    }
}

/// The primitive multiple whose first coefficient is not negative.
fn normalised(form: &BinaryForm) -> BinaryForm {
    let content = form.content();
    form.divided(&if form.coefficients()[0] < 0 { -content } else { content })
}
