//! Thue equations F(X, Y) = 1 of degree 3 and 4, solved in balls.
//!
//! `witnesses` finds units and generators of ideals, mostly by PARI. `solve` checks them, and needs neither GRH nor that the
//! units are fundamental. So nothing of PARI's is trusted.

mod cubic_ring;
mod elementary;
mod field;
mod linear_forms;
mod product;
mod roots;
#[cfg(test)]
mod tests;
mod walk;
mod witness;

use std::collections::BTreeMap;

use ellog_arb::Ball;
use rug::Integer;
pub(crate) use witness::{FieldWitness, witnesses};

use self::{field::Field, linear_forms::Units, roots::Roots};
use crate::{
    algebra::BinaryForm,
    base::{budget::Budget, error::Obstacle, parallel},
};

/// F = 1, for a form without repeated factors. Only its solutions with log max(|X|, |Y|) ≤ `log_size_upper` are wanted.
pub(crate) struct Equation<'a> {
    pub form: &'a BinaryForm,
    pub log_size_upper: Ball,
}

/// How an equation was solved.
#[derive(Clone, Debug)]
pub(crate) enum Method {
    /// Each factor must be ±1.
    Factors,
    /// The form has no real zero, so X and Y are small.
    NoRealRoot,
    /// Linear forms in the logarithms of units gave this bound on |Y|, for the reduced form.
    Units { bound: Integer },
}

#[derive(Clone, Debug)]
pub(crate) struct Solved {
    pub solutions: Vec<[Integer; 2]>,
    pub method: Method,
}

/// Whether the equation needs a witness.
pub(crate) fn needs_units(form: &BinaryForm) -> bool {
    form.is_irreducible() && (form.degree() == 3 || Roots::new(form, 2).is_ok_and(|roots| roots.real_count() > 0))
}

/// The solutions of each equation. A witness that is missing or wrong is a fault.
pub(crate) fn solve(
    equations: &[Equation],
    fields: &[FieldWitness],
    threads: usize,
    budget: &Budget,
) -> Result<Vec<Solved>, Obstacle> {
    let by_form: BTreeMap<&BinaryForm, &Equation> =
        equations.iter().map(|equation| (equation.form, equation)).collect();
    let solved = parallel::map(fields, threads, |field| solve_in_field(field, &by_form, threads, budget))?;
    let with_units: BTreeMap<BinaryForm, Solved> = solved.into_iter().flatten().collect();
    let solve_one = |equation: &Equation| match with_units.get(equation.form) {
        Some(solved) => Ok(solved.clone()),
        None if needs_units(equation.form) => Err(Obstacle::fault("a Thue equation has no witness")),
        None => elementary::solve(equation.form, budget),
    };
    equations.iter().map(solve_one).collect()
}

/// The solutions of each form that the witnesses of one field stand for.
fn solve_in_field(
    witness: &FieldWitness,
    wanted: &BTreeMap<&BinaryForm, &Equation>,
    threads: usize,
    budget: &Budget,
) -> Result<Vec<(BinaryForm, Solved)>, Obstacle> {
    let field = Field::new(witness)?;
    let units = Units::new(&field, &witness.units, budget)?;
    let solved = parallel::map(&witness.equations, threads, |equation| {
        let (form, changes) = (equation.form(field.degree())?, equation.changes()?);
        // The wanted form is `form` after the change, so the change takes its solutions to those of `form`.
        let mut log_size_upper = Ball::from_i64(0, 64);
        for (change, _) in &changes {
            // A witness may be for a form that a sharper congruence has since ruled out.
            let Some(wanted) = wanted.get(&form.substituted(change)) else { continue };
            let stretch: Integer = change.0.iter().flatten().map(|entry| entry.clone().abs()).sum();
            log_size_upper = log_size_upper.max(&(Ball::from_integer(&stretch, 64).ln() + &wanted.log_size_upper));
        }
        let bound = linear_forms::bound(&field, &units, &form, equation, &log_size_upper, budget)?;
        let solutions = roots::solutions_up_to(&form, &bound, budget)?;
        let moved = changes.iter().map(|(change, inverse)| {
            let solutions = solutions.iter().map(|solution| inverse.apply(solution)).collect();
            (form.substituted(change), Solved { solutions, method: Method::Units { bound: bound.clone() } })
        });
        Ok(moved.collect::<Vec<_>>())
    })?;
    Ok(solved.concat())
}
