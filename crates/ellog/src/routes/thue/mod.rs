//! Thue and Thue–Mahler equations of any degree, solved in balls.
//!
//! `witnesses` finds units and generators of ideals, mostly by PARI. `System` checks them, and needs neither GRH nor that
//! the units are fundamental. So nothing of PARI's is trusted but the factors of m. `bound` then bounds the solutions, and
//! `search` finds them.

mod adic_forms;
mod adic_logarithm;
mod bound;
mod cost;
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

use std::collections::BTreeSet;

use rug::Integer;
use serde::{Deserialize, Serialize};

#[cfg(test)]
pub(crate) use self::search::tests::form_with_value;
pub(crate) use self::{
    bound::{Bound, Round},
    cost::{check_limits, check_primes, time, typical_time},
    equation::{Equation, Exclusion, UnitEquation, outside},
    system::{Method, Remainder, Searcher, Solved, System},
    witness::{FieldWitness, witnesses},
};
use self::{roots::Roots, search::Found};
use crate::{
    algebra::Substitution,
    base::{budget::Budget, error::Obstacle},
};

/// The search for a partial answer goes up to 2 to this power, before anything that may take long.
const QUICK_SEARCH_BITS: u32 = 12;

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

pub(crate) struct Outcome {
    /// In increasing order, and with (−X, −Y) beside (X, Y). These are all the solutions only if there is a proof.
    pub solutions: Vec<Pair>,
    pub proof: Result<Record, Obstacle>,
}

/// Solves the equation. An equation beyond `check_limits` has that obstacle. 0 threads means one for each core.
pub(crate) fn solve(equation: &Equation, threads: usize, budget: &Budget) -> Outcome {
    let mut solutions = BTreeSet::new();
    let proof = prove(equation, &mut solutions, threads, budget);
    Outcome { solutions: solutions.into_iter().collect(), proof }
}

fn prove(
    equation: &Equation,
    solutions: &mut BTreeSet<Pair>,
    threads: usize,
    budget: &Budget,
) -> Result<Record, Obstacle> {
    check_limits(equation)?;
    let (primes, (bases, equations)): (_, (Vec<_>, Vec<_>)) =
        (&equation.primes, equation.lattices(budget)?.into_iter().unzip());
    for (basis, part) in bases.iter().zip(&equations) {
        let (change, found) = (part.reduction(), Found::default());
        let outcome = quick_search(&part.substituted(&change), primes, &found, budget);
        solutions.extend(equation.solutions_among(&basis.then(&change), &found.into_pairs()));
        outcome?;
    }
    let fields = witnesses(std::slice::from_ref(&equations), primes, budget)?;
    budget.report(|| "bounding the solutions and searching below the bound".into());
    let system = System { equations: &equations, primes, fields: &fields, hints: &[], searcher: None };
    let notes = system.solve(threads, budget).map_err(|(obstacle, found)| {
        for (basis, pairs) in bases.iter().zip(found) {
            solutions.extend(equation.solutions_among(basis, &pairs));
        }
        obstacle
    })?;
    let mut proved = BTreeSet::new();
    for (basis, solved) in bases.iter().zip(&notes) {
        proved.extend(equation.solutions_among(basis, &solved.solutions));
    }
    let is_consistent = proved.is_superset(solutions);
    solutions.extend(proved);
    if !is_consistent {
        return Err(Obstacle::fault("a small solution of a Thue equation is beyond its bound"));
    }
    Ok(Record { fields, rounds: rounds(&notes), notes })
}

/// The rounds of each equation, as a certificate holds them.
pub(crate) fn rounds(solved: &[Solved]) -> Vec<Vec<Round>> {
    solved.iter().map(|solved| solved.method.bound().map_or(Vec::new(), |bound| bound.rounds.clone())).collect()
}

/// Finds the small solutions of a reduced equation.
fn quick_search(equation: &UnitEquation, primes: &[u64], found: &Found, budget: &Budget) -> Result<(), Obstacle> {
    let form = equation.primitive_form();
    let roots = budget.with_rising_precision(128, |precision| Roots::new(&form, precision))?;
    let bound = Bound { size_bits: QUICK_SEARCH_BITS, caps: Vec::new(), exception_bits: 0, rounds: Vec::new() };
    search::search(&form, &roots, &equation.discs(primes), &bound, found, 1, budget)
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
