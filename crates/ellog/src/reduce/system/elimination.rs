//! Eliminating one variable of a system.

use super::{Covered, System};
use crate::{
    algebra::{Polynomial, multivariate},
    base::error::Failure,
    reduce::{
        cover::Choice,
        limits,
        step::{Rule, Step},
        variables::Point,
    },
};

/// Offers to eliminate each variable by the simplest equation that has it, the cheapest first.
pub(super) fn offer(system: &System, choice: &mut Choice<Point>) -> Result<(), Failure> {
    let cost = |variable: usize, pivot: &Polynomial| {
        let has_leading_term = pivot.coefficients_in(variable).last().is_some_and(|leading| leading.degree() > 0);
        (pivot.degree_in(variable), has_leading_term, system.setting.variables[variable].is_power(), pivot.degree())
    };
    let simplest = |&variable: &usize| {
        let pivots = system.equations.iter().filter(|equation| equation.degree_in(variable) > 0);
        pivots.min_by_key(|pivot| cost(variable, pivot)).map(|pivot| (variable, pivot))
    };
    let mut ways: Vec<(usize, &Polynomial)> = system.open.iter().filter_map(simplest).collect();
    ways.sort_by_key(|&(variable, pivot)| cost(variable, pivot));
    for (variable, pivot) in ways {
        let others = || system.equations.iter().filter(|&other| other != pivot && other.degree_in(variable) > 0);
        if others().all(|other| degree_upper(pivot, other, variable) <= limits::DEGREE) {
            choice.offer(|| eliminate(system, variable, pivot))?;
        }
    }
    Ok(())
}

/// A bound for the degree of a resultant, from Sylvester's determinant.
fn degree_upper(first: &Polynomial, second: &Polynomial, variable: usize) -> u32 {
    let [m, n] = [first, second].map(|polynomial| polynomial.degree_in(variable));
    first.degree() * n + second.degree() * m - m * n
}

/// The resultant of two equations is a combination of them, so it vanishes at every solution. If the pivot is
/// aw + b with a constant, taking resultants with it is substituting −b/a for w.
fn eliminate(system: &System, variable: usize, pivot: &Polynomial) -> Covered {
    let others = system.equations.iter().filter(|&other| other != pivot);
    let value = match &pivot.coefficients_in(variable)[..] {
        [rest, leading] => leading.as_constant().map(|leading| rest.scaled(-leading.recip())),
        _ => None,
    };
    let (mut smaller, step);
    if let Some(value) = value {
        let substitute = |polynomial: &Polynomial| multivariate::substituted(polynomial, variable, &value);
        smaller = system.with_equations(others.map(substitute));
        let is_small = |polynomial: &&Polynomial| polynomial.degree_in(variable) * value.degree() <= limits::DEGREE;
        smaller.nonzero = system.nonzero.iter().filter(is_small).map(substitute).collect();
        step = Step::new(
            Rule::Substitution,
            [format!("{} = {}", system.name(variable), system.print(&value)), smaller.text()],
        );
    } else {
        let resultants = others.map(|other| multivariate::resultant(other, pivot, variable, &system.budget));
        smaller = system.with_equations(resultants.collect::<Result<Vec<_>, _>>()?);
        smaller.nonzero.retain(|polynomial| polynomial.degree_in(variable) == 0);
        step = Step::new(Rule::Resultant, [system.name(variable), smaller.text()]);
    }
    smaller.open.retain(|&other| other != variable);
    if smaller.open.is_empty() && smaller.equations.is_empty() {
        return Err(system.underdetermined().into());
    }
    Ok(system.extended(smaller.cover()?.after(step)))
}
