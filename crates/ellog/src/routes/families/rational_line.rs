//! The rational points of a curve of genus 0 whose unknowns are rational functions of a parameter.

use std::{cmp::Reverse, collections::BinaryHeap, rc::Rc};

use rug::{Integer, Rational};

use super::{
    Part, Tally,
    lattices::Forms,
    rows::Rows,
    walk::{Chart, Walk},
};
use crate::{
    algebra::{BinaryForm, Fraction, Polynomial, integers},
    base::{budget::Budget, error::Obstacle},
};

/// Rational numbers are dense, so there are infinitely many points if the signs hold between two neighbouring roots of
/// their polynomials. Otherwise every solution is at such a root.
pub(super) fn list(unknowns: &[Fraction], tally: &mut Tally, budget: &Budget) -> Result<(), Obstacle> {
    let forms = Forms::new(unknowns);
    let signs = tally.question.signs.map(|polynomial| forms.sign_of(polynomial).at(1, &1.into()));
    let nonzero = signs.polynomials().filter(|polynomial| !polynomial.is_zero());
    let critical = nonzero.fold(Polynomial::constant(1), |product, factor| product * factor).to_univariate(0);
    let roots = critical.isolated_roots(1);
    let first = roots.first().map_or(Rational::new(), |[lower, _]| lower.clone());
    let mut samples = [first].into_iter().chain(roots.into_iter().map(|[_, upper]| upper));
    if !samples.any(|sample| signs.allow(|polynomial| polynomial.evaluate(std::slice::from_ref(&sample)).cmp0())) {
        let mut points =
            critical.rational_roots().into_iter().filter_map(|root| forms.quotients(&root.into_numer_denom().into()));
        return points.try_for_each(|point| tally.add_other(point, budget));
    }
    let (visible, part) = (&unknowns[..tally.question.visible()], tally.parts.len());
    tally.parts.push(Part::Formula { unknowns: visible.to_vec(), is_integral: false });
    tally.list(budget, |tally, budget| {
        let mut charts = Vec::new();
        for lattice in Forms::new(visible).lattices(budget)? {
            let heights = lattice.substituted(&sum_of_squares(&lattice).reduction());
            charts.push(Rc::new(Chart { unknowns: forms.substituted(&heights.origin), heights }));
        }
        walk_all_rows(&charts, part, tally, budget)
    })
}

fn sum_of_squares(forms: &Forms) -> BinaryForm {
    forms.numerators.iter().fold(forms.denominator.power(2), |sum, form| sum + &form.power(2))
}

/// Walks through the pairs with t = 0, 1, 2, … of each chart. A row is opened before the walk passes its least height.
fn walk_all_rows(charts: &[Rc<Chart>], part: usize, tally: &mut Tally, budget: &Budget) -> Result<(), Obstacle> {
    let (mut walk, mut closed, mut rows) = (Walk::default(), BinaryHeap::new(), Vec::new());
    for (place, chart) in charts.iter().enumerate() {
        walk.add(chart, part, Box::new([(Rational::new(), [1.into(), 0.into()])].into_iter()));
        rows.push(Rows::new(chart, &tally.question.signs, budget)?);
        closed.extend(rows[place].height_lower.clone().map(|lower| Reverse((lower, place, Integer::from(1)))));
    }
    loop {
        while let Some(Reverse((lower, ..))) = closed.peek()
            && walk.least().is_none_or(|least| lower <= least)
        {
            let Some(Reverse((lower, place, row))) = closed.pop() else { break };
            if tally.chart_threshold().is_some_and(|threshold| lower > threshold) {
                return Ok(());
            }
            budget.spend(Rows::EFFORT_PER_ROW)?;
            let chart = &charts[place];
            rows[place].segments(&row).into_iter().for_each(|segment| walk.add(chart, part, segment.ray()));
            let next: Integer = row + 1;
            let power = integers::power(&next, chart.heights.denominator.degree() as u32);
            closed.extend(rows[place].height_lower.clone().map(|lower| Reverse((lower * power, place, next))));
        }
        if !walk.step(tally, budget)? {
            return Ok(());
        }
    }
}
