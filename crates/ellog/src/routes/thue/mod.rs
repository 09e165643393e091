//! Thue and Thue–Mahler equations of any degree, solved in balls.
//!
//! `witnesses` finds units and generators of ideals, mostly by PARI. `System` checks them, and needs neither GRH nor that
//! the units are fundamental. So nothing of PARI's is trusted but the factors of m. `bound` then bounds the solutions, and
//! `search` finds them.

mod adic_forms;
mod adic_logarithm;
mod bound;
pub(crate) mod cost;
mod cubic_ring;
mod discs;
mod elementary;
mod equation;
mod field;
mod initial_bound;
mod linear_forms;
mod order;
mod prime_ideals;
mod product;
mod real_forms;
mod relation;
mod roots;
mod search;
mod system;
#[cfg(test)]
mod tests;
mod units;
mod walk;
mod witness;

use std::{collections::BTreeSet, time::Duration};

use rug::Integer;
use serde::{Deserialize, Serialize};

#[cfg(test)]
pub(crate) use self::search::tests::form_with_value;
pub(crate) use self::{
    bound::{Bound, Round},
    cost::{check_limits, check_primes, typical_time},
    equation::{Equation, Exclusion, UnitEquation, outside},
    system::{Method, Remainder, Searcher, Solved, System},
    witness::{Family, FieldWitness, witnesses},
};
use self::{roots::Roots, search::Found, system::Stopped};
use crate::{
    algebra::Substitution,
    base::{budget::Budget, error::Obstacle},
};

/// The search for a partial answer goes up to 2 to this power. It has an effort of its own, as the time may have run out.
const QUICK_SEARCH_BITS: u32 = 32;
const QUICK_SEARCH_EFFORT: Duration = Duration::from_millis(200);

/// (X, Y).
pub(crate) type Pair = [Integer; 2];

/// The proof for one `Equation`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Record {
    pub fields: Vec<FieldWitness>,
    /// For each lattice of the equation, the rounds that lowered its bound.
    pub rounds: Vec<Vec<Round>>,
    /// For people: how the equation of each lattice was solved. Not part of a certificate.
    #[serde(skip)]
    pub notes: Vec<Solved>,
}

#[cfg_attr(not(any(test, feature = "internals")), expect(dead_code, reason = "only the benchmark poses one equation"))]
pub(crate) struct Outcome {
    /// In increasing order, and with (−X, −Y) beside (X, Y). These are all the solutions only if there is a proof.
    pub solutions: Vec<Pair>,
    pub proof: Result<Record, Obstacle>,
}

/// Solves the equation. An equation beyond `check_limits` has that obstacle. 0 threads means one for each core.
#[cfg_attr(not(any(test, feature = "internals")), expect(dead_code, reason = "only the benchmark poses one equation"))]
pub(crate) fn solve(equation: &Equation, threads: usize, budget: &Budget) -> Outcome {
    let (bases, parts): (Vec<_>, Vec<_>) = match check_limits(equation).and_then(|()| equation.lattices(budget)) {
        Ok(lattices) => lattices.into_iter().unzip(),
        Err(obstacle) => return Outcome { solutions: Vec::new(), proof: Err(obstacle) },
    };
    let (proof, found) = match prove(
        &Family { equations: &parts, origin: Some((&equation.form, &bases)) },
        &equation.primes,
        threads,
        budget,
    ) {
        Ok(record) => {
            let found = record.notes.iter().map(|solved| solved.solutions.clone()).collect();
            (Ok(record), found)
        }
        Err((obstacle, mut found)) => {
            found.resize(parts.len(), Vec::new());
            let budget = Budget::default().limited(QUICK_SEARCH_EFFORT);
            for (part, pairs) in parts.iter().zip(&mut found) {
                pairs.extend(quick_search(part, &equation.primes, &budget));
            }
            (Err(obstacle), found)
        }
    };
    let solutions = bases.iter().zip(&found).flat_map(|(basis, pairs)| equation.solutions_among(basis, pairs));
    Outcome { solutions: Vec::from_iter(BTreeSet::from_iter(solutions)), proof }
}

fn prove(family: &Family, primes: &[u64], threads: usize, budget: &Budget) -> Result<Record, Stopped> {
    let fields = witnesses(std::slice::from_ref(family), primes, budget).map_err(|obstacle| (obstacle, Vec::new()))?;
    budget.report(|| "bounding the solutions and searching below the bound".into());
    let notes = System { equations: family.equations, primes, fields: &fields, hints: &[], searcher: None }
        .solve(threads, budget)?;
    Ok(Record { fields, rounds: rounds(&notes), notes })
}

/// The rounds of each equation, as a certificate holds them.
pub(crate) fn rounds(solved: &[Solved]) -> Vec<Vec<Round>> {
    solved.iter().map(|solved| solved.method.bound().map_or(Vec::new(), |bound| bound.rounds.clone())).collect()
}

/// Small solutions, as far as the budget goes.
fn quick_search(equation: &UnitEquation, primes: &[u64], budget: &Budget) -> Vec<Pair> {
    if budget.spend(Duration::from_millis(1)).is_err() {
        return Vec::new();
    }
    let (change, found) = (equation.reduction(), Found::default());
    let reduced = equation.substituted(&change);
    let form = reduced.primitive_form();
    let bound = Bound { size_bits: QUICK_SEARCH_BITS, caps: Vec::new(), exception_bits: 0, rounds: Vec::new() };
    if let Ok(roots) = budget.with_rising_precision(128, |precision| Roots::new(&form, precision)) {
        // Nothing is claimed of these pairs, so it does not matter where the search ends.
        let _ = search::search(&form, &roots, &reduced.discs(primes), &bound, &found, 1, budget);
    }
    found.into_pairs().iter().map(|pair| change.apply(pair)).collect()
}

impl Equation {
    /// The solutions among the pairs that have these coordinates on a basis, and among their negatives.
    pub fn solutions_among<'a>(&self, basis: &Substitution, pairs: impl IntoIterator<Item = &'a Pair>) -> Vec<Pair> {
        let images = pairs.into_iter().map(|pair| basis.apply(pair)).filter(|pair| self.is_solution(pair));
        images.flat_map(both_signs).collect()
    }
}

pub(crate) fn both_signs(pair: Pair) -> [Pair; 2] {
    [pair.clone().map(|entry| -entry), pair]
}

/// The larger of ±(X, Y).
fn up_to_sign(pair: Pair) -> Pair {
    let [negative, pair] = both_signs(pair);
    pair.max(negative)
}
