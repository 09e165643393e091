//! The integer points of a curve of genus 0 with two conjugate real points at infinity: orbits under a unit.

use std::{collections::VecDeque, rc::Rc};

use rug::{Integer, Rational};

use super::{
    DIGIT_LIMIT, Part, Tally,
    cycle::Cycle,
    lattices::Forms,
    line::integer_chart,
    walk::{Chart, Walk, digits},
};
use crate::{
    algebra::{BinaryForm, Polynomial, Substitution, Univariate, multivariate},
    base::{budget::Budget, error::Obstacle},
    reduce::classify::linear,
};

type Pair = [Integer; 2];

/// Whether it is a quadratic form with real zeros.
pub(super) fn is_indefinite(form: &BinaryForm) -> bool {
    matches!(form.coefficients(), [a, b, c] if b.clone().square() > a.clone() * c * 4u32)
}

/// Adds the pairs at which `norm` is ±1. The denominator of the lattice is ± a power of it, and it is irreducible.
pub(super) fn add_orbits(
    lattice: &Forms,
    norm: &BinaryForm,
    walk: &mut Walk,
    tally: &mut Tally,
    budget: &Budget,
) -> Result<(), Obstacle> {
    let Some(Cycle { automorph, pairs }) = Cycle::new(norm, budget)? else { return Ok(()) };
    let inverse = automorph.inverse().filter(|_| norm.substituted(&automorph) == *norm);
    let steps = [inverse.ok_or(Obstacle::fault("an automorph does not keep its form"))?, automorph];
    for (value, pair) in pairs {
        let chart = integer_chart(lattice.clone(), &pair, tally);
        let signs = tally.question.signs.map(|polynomial| chart.unknowns.sign_of(polynomial));
        let sizes: Vec<Polynomial> =
            chart.heights.numerators.iter().map(|form| without(norm, form.to_polynomial())).collect();
        let watched: Vec<Polynomial> =
            signs.polynomials().map(|form| without(norm, form.clone())).chain(sizes.clone()).collect();

        // The stretch of the orbit outside which nothing changes any more.
        let mut stretch = VecDeque::from([pair]);
        while !is_settled(&watched, &stretch[0], &steps[0]) {
            budget.check()?;
            stretch.push_front(steps[0].apply(&stretch[0]));
        }
        while let Some(last) = stretch.back().filter(|last| !is_settled(&watched, last, &steps[1])) {
            budget.check()?;
            stretch.push_back(steps[1].apply(last));
        }
        let ends = [0, stretch.len() - 1];
        let is_allowed = |pair: &Pair| signs.allow(|form| form.evaluate(&pair.clone().map(Rational::from)).cmp0());
        if !ends.iter().any(|&end| is_allowed(&stretch[end])) {
            for pair in &stretch {
                chart.point(pair, tally).map(|point| tally.add_other(point, budget)).transpose()?;
            }
            continue;
        }

        let least = (0..stretch.len()).min_by_key(|&place| chart.height(&stretch[place])).unwrap_or(0);
        let index = |place: usize| place as i64 - least as i64;
        for (place, pair) in stretch.iter().enumerate() {
            walk.add(&chart, Box::new([(index(place).into(), pair.clone())].into_iter()));
        }
        for ((end, step), direction) in ends.into_iter().zip(steps.clone()).zip([-1, 1]) {
            if is_allowed(&stretch[end]) {
                let next = move |(index, pair): &(i64, Pair)| Some((index + direction, step.apply(pair)));
                let ray = std::iter::successors(Some((index(end), stretch[end].clone())), next).skip(1);
                walk.add(&chart, Box::new(ray.map(|(index, pair)| (index.into(), pair))));
            }
        }
        let order = sizes.iter().map(Polynomial::degree).max().unwrap_or(0);
        let unit = || Part::Unit { unknowns: chart.heights.numerators.clone(), norm: norm.clone(), value };
        tally.parts.push(recurrence(&chart, &stretch[least], &steps[1], order).unwrap_or_else(unit));
    }
    Ok(())
}

/// The form without its factors `norm`, which is constant on an orbit.
fn without(norm: &BinaryForm, mut form: Polynomial) -> Polynomial {
    let norm = norm.to_polynomial();
    while let Some(quotient) = multivariate::quotient(&form, &norm).filter(|_| !form.is_zero()) {
        form = quotient;
    }
    form
}

/// Whether, from this pair v on, each of the forms keeps its sign and does not fall in size along the orbit under T.
///
/// Let w = Tv − v. Since T² = τT − 1 with τ > 2, we have Tⁿv = aₙv + bₙw with aₙ ≥ 1 and bₙ ≥ 0, and neither falls. So it is
/// enough that the form, written in a and b, has coefficients of one sign, and that the first is not 0. That holds in the
/// end if the form is prime to the norm: v and w then both tend to a zero of the norm.
fn is_settled(forms: &[Polynomial], pair: &Pair, step: &Substitution) -> bool {
    let next = step.apply(pair);
    let basis = [0, 1].map(|place| linear(&pair[place], Integer::from(&next[place] - &pair[place]), 0));
    forms.iter().filter(|form| form.degree() > 0).all(|form| {
        let written = form.compose(&basis);
        let sign = written.coefficient(form.degree() as u16, 0).cmp0();
        written.terms().all(|(_, coefficient)| coefficient.cmp0() == sign)
    })
}

/// The recurrence of the unknowns along the orbit of `start`, unless its numbers are too long.
///
/// If T has the eigenvalues ε and 1/ε, a form of even degree k is a combination of 1 and the ε^(±2jn) with 2j ≤ k at Tⁿv.
/// The product of the X² − tr(T²ʲ)·X + 1 takes all of those to 0, and 1 to a constant.
fn recurrence(chart: &Rc<Chart>, start: &Pair, step: &Substitution, order: u32) -> Option<Part> {
    let square = step.then(step);
    let (mut characteristic, mut power) = (Polynomial::constant(1), Substitution::identity());
    for _ in 0..order / 2 {
        power = power.then(&square);
        let trace = power.0[0][0].clone() + &power.0[1][1];
        if digits(&trace) > DIGIT_LIMIT {
            return None;
        }
        characteristic = characteristic * Univariate::new([1.into(), -trace, 1.into()]).to_polynomial(0);
    }
    let characteristic = characteristic.to_univariate(0).numerators();
    let pairs = std::iter::successors(Some(start.clone()), |pair| Some(step.apply(pair))).take(characteristic.len());
    let unknowns = &chart.heights.numerators;
    let mut first: Vec<Vec<Integer>> =
        pairs.map(|pair| unknowns.iter().map(|form| form.evaluate(&pair)).collect()).collect();
    let constant =
        |unknown: usize| first.iter().zip(&characteristic).map(|(term, weight)| &term[unknown] * weight).sum();
    let constants = (0..unknowns.len()).map(constant).collect();
    first.pop();
    let coefficients = characteristic[..first.len()].iter().map(|weight| -weight.clone()).collect();
    Some(Part::Recurrence { first, coefficients, constants })
}
