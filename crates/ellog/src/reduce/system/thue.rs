//! Thue equations F(x, y) = m, in integers or S-integers.

use super::{Covered, System};
use crate::{
    algebra::{Polynomial, multivariate},
    base::error::Failure,
    reduce::{
        cover::Cover,
        forms::Form,
        step::{Rule, Step},
        variables::Point,
    },
};

/// The cover that comes from the first equation of this kind, if there is one.
pub(super) fn cover(system: &System) -> Result<Option<Cover<Point>>, Failure> {
    for equation in system.equations.iter().filter(|equation| system.may_determine_rest(equation)) {
        let [first, second] = multivariate::variables_of(equation)[..] else { continue };
        let curve = multivariate::renumbered(equation, &[first, second]);
        let value = -curve.coefficient(0, 0);
        if value == 0 || [first, second].iter().any(|&variable| system.setting.variables[variable].is_power()) {
            continue;
        } else if let Some(form) = Form::new(curve + Polynomial::constant(&value), &system.budget)? {
            return by_directions(system, equation, [first, second], form, value).map(Some);
        }
    }
    Ok(None)
}

fn by_directions(
    system: &System,
    equation: &Polynomial,
    variables: [usize; 2],
    form: Form,
    value: rug::Rational,
) -> Covered {
    let setting = &system.setting;
    let directions = form.directions(&value, &setting.primes, setting.makes_coprime(variables), &setting.budget)?;
    let step = Step::new(Rule::Directions, [format!("{} = 0", system.print(equation))]);
    let points = directions.under(step).then(move |pair| Ok(Form::multiples(&form.polynomial, pair, &value)));
    let system = system.clone();
    Ok(points.then(move |point| system.solutions_with(variables.into_iter().zip(point))))
}
