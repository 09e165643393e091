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
    algebra::{BinaryForm, Fraction, Polynomial, Univariate, integers},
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
        budget.check()?;
        walk.add(chart, part, Box::new([(Rational::new(), [1.into(), 0.into()])].into_iter()));
        let first_row_lower = first_row_lower(&chart.heights);
        closed.push(Reverse((first_row_lower.clone(), place, Integer::from(1))));
        rows.push((first_row_lower, None));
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
            let (chart, (first_row_lower, segments)) = (&charts[place], &mut rows[place]);
            let segments = segments.get_or_insert_with(|| Rows::new(chart, &tally.question.signs));
            segments.segments(&row).into_iter().for_each(|segment| walk.add(chart, part, segment.ray()));
            let next: Integer = row + 1;
            let power = integers::power(&next, chart.heights.denominator.degree() as u32);
            closed.push(Reverse((first_row_lower.clone() * power, place, next)));
        }
        if !walk.step(tally, budget)? {
            return Ok(());
        }
    }
}

/// An m > 0 such that the largest of the n forms is at least m·|t|ᵏ in size, where k is their degree.
///
/// The sum of their squares at (s, t) is t²ᵏ·S(s/t), and at most n times the square of the largest. So it is enough that
/// S − n·m² is positive at 0 and has no real root. Some m will do, since the forms have no common zero.
fn first_row_lower(forms: &Forms) -> Rational {
    let sum = Univariate::new(sum_of_squares(forms).ascending());
    let holds = |lower: &Rational| {
        let floor = Polynomial::constant(lower.clone().square() * forms.all().count());
        let excess = (sum.to_polynomial(0) - floor).to_univariate(0);
        excess.coefficient(0) > 0 && excess.isolated_roots(1).is_empty()
    };
    let mut lower = Rational::from(1) << (sum.coefficient(0).numer().significant_bits() / 2);
    for round in 0u32.. {
        if holds(&lower) {
            break;
        }
        lower >>= 1 + round / 4;
    }
    lower
}
