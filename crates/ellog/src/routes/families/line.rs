//! The solutions on a curve of genus 0 whose unknowns are rational functions of a parameter.

use std::{cmp::Reverse, collections::BinaryHeap, rc::Rc};

use rug::{Integer, Rational};

use super::{
    Part, Tally,
    lattices::Forms,
    pell,
    rows::Rows,
    walk::{Chart, Walk},
};
use crate::{
    Error,
    algebra::{BinaryForm, Fraction, Polynomial, Substitution, Univariate, integers},
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    reduce::curves::Domain,
};

/// A finite list of more solutions than this is not written out.
const LIST_LIMIT: u32 = 1_000_000;

pub(super) fn list(unknowns: &[Fraction], tally: &mut Tally, budget: &Budget) -> Result<(), Failure> {
    match tally.question.domain {
        Domain::Integers => list_integers(unknowns, tally, budget),
        Domain::Rationals | Domain::Ratios(_) => Ok(list_rationals(unknowns, tally, budget)?),
    }
}

/// Rational numbers are dense, so there are infinitely many points if the signs hold between two neighbouring roots of
/// their polynomials. Otherwise every solution is at such a root.
fn list_rationals(unknowns: &[Fraction], tally: &mut Tally, budget: &Budget) -> Result<(), Obstacle> {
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
            charts.push(Rc::new(Chart { unknowns: forms.substituted(&heights.origin), heights, part }));
        }
        walk_all_rows(&charts, tally, budget)
    })
}

fn sum_of_squares(forms: &Forms) -> BinaryForm {
    forms.numerators.iter().fold(forms.denominator.power(2), |sum, form| sum + &form.power(2))
}

/// Walks through the pairs with t = 0, 1, 2, … of each chart. A row is opened before the walk passes its least height.
fn walk_all_rows(charts: &[Rc<Chart>], tally: &mut Tally, budget: &Budget) -> Result<(), Obstacle> {
    let (mut walk, mut closed, mut rows) = (Walk::default(), BinaryHeap::new(), Vec::new());
    for (place, chart) in charts.iter().enumerate() {
        budget.check()?;
        walk.add(chart, Box::new([(Rational::new(), [1.into(), 0.into()])].into_iter()));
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
            segments.segments(&row).into_iter().for_each(|segment| walk.add(chart, segment.ray()));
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

/// On its own lattice the values of the forms have no common factor, so the unknowns are integers exactly if the
/// denominator is ±1. That has infinitely many solutions only if the denominator is a power of a linear form, or of an
/// indefinite quadratic one (Siegel). Other curves are left to the reductions that list finitely many.
fn list_integers(unknowns: &[Fraction], tally: &mut Tally, budget: &Budget) -> Result<(), Failure> {
    let mut functions = unknowns.to_vec();
    for polynomial in &tally.question.integers {
        functions.extend(Fraction::from(polynomial.clone()).compose(unknowns, budget)?);
    }
    let forms = Forms::new(&functions);
    let at_infinity = |forms: &Forms| <[BinaryForm; 1]>::try_from(forms.denominator.factors()).ok().map(|[only]| only);
    if !at_infinity(&forms).is_some_and(|factor| factor.degree() == 1 || pell::is_indefinite(&factor)) {
        return Err(Error::new("a curve of genus 0 has finitely many integer points, beside one that may not").into());
    }
    let (mut walk, first_part) = (Walk::default(), tally.parts.len());
    for lattice in forms.lattices(budget)?.into_iter().filter(|lattice| lattice.denominator.content() == 1) {
        let factor = at_infinity(&lattice).ok_or(Obstacle::fault("a substitution has split a form"))?;
        match factor.coefficients() {
            [a, b] => add_progression(&lattice, [a, b], &mut walk, tally, budget)?,
            _ => pell::add_orbits(&lattice, &factor, &mut walk, tally, budget)?,
        }
    }
    if tally.parts.len() > first_part {
        tally.list(budget, |tally, budget| {
            while walk.step(tally, budget)? {}
            Ok(())
        })?;
    }
    Ok(())
}

/// The chart of the pairs at which the denominator is ±1, with its sign made positive at this one.
pub(super) fn integer_chart(forms: Forms, pair: &[Integer; 2], tally: &Tally) -> Rc<Chart> {
    let unknowns = if forms.denominator.evaluate(pair) < 0 { forms.negated() } else { forms };
    let heights = Forms { numerators: unknowns.numerators[..tally.question.visible()].to_vec(), ..unknowns.clone() };
    Rc::new(Chart { unknowns, heights, part: tally.parts.len() })
}

/// The pairs with as + bt = 1, for coprime a and b. The opposite pairs give the same points.
fn add_progression(
    lattice: &Forms,
    [a, b]: [&Integer; 2],
    walk: &mut Walk,
    tally: &mut Tally,
    budget: &Budget,
) -> Result<(), Obstacle> {
    let (_, s, t) = a.clone().extended_gcd(b.clone(), Integer::new());
    let forms = lattice.substituted(&Substitution([[b.clone(), s], [-a.clone(), t]]));
    let chart = integer_chart(forms.substituted(&centring(&forms)), &[0.into(), 1.into()], tally);
    let segments = Rows::new(&chart, &tally.question.signs).segments(&1.into());
    let lengths: Option<Integer> = segments.iter().map(|segment| segment.length.clone()).sum();
    if let Some(length) = lengths {
        if length > LIST_LIMIT {
            let reason = format!("the bounds leave up to {length} solutions, and ellog lists at most {LIST_LIMIT}");
            return Err(Obstacle::Open(reason));
        }
        for (_, pair) in segments.into_iter().flat_map(|segment| segment.ray()) {
            budget.check()?;
            chart.point(&pair, tally).map(|point| tally.add_other(point, budget)).transpose()?;
        }
        return Ok(());
    }
    let formula = |form: &BinaryForm| Fraction::from(Univariate::new(form.ascending()).to_polynomial(0));
    tally
        .parts
        .push(Part::Formula { unknowns: chart.heights.numerators.iter().map(formula).collect(), is_integral: true });
    segments.into_iter().for_each(|segment| walk.add(&chart, segment.ray()));
    Ok(())
}

/// The shift and the sign of s that make the first formula that depends on it simplest.
fn centring(forms: &Forms) -> Substitution {
    let mut formulas = forms.numerators.iter().map(|form| Univariate::new(form.ascending()));
    let Some(first) = formulas.find(|formula| formula.degree() > 0) else { return Substitution::identity() };
    let shift =
        (-first.coefficient(first.degree() - 1) / first.leading() / first.degree()).round().into_numer_denom().0;
    let sign = first.leading().cmp0() as i32 * forms.denominator.evaluate(&[0.into(), 1.into()]).cmp0() as i32;
    Substitution([[sign.into(), shift], [0.into(), 1.into()]])
}
