//! The integer points of a curve of genus 0 with two conjugate real points at infinity: orbits under a unit.

use std::collections::VecDeque;

use rug::{Integer, Rational};

use super::{
    DIGIT_LIMIT, Part, Tally,
    integer_line::{Class, normalised},
    walk::{Ray, Walk, digits},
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

/// A class whose step is an automorph T of its norm, with the stretch outside which nothing changes any more.
struct Orbit<'a> {
    class: &'a Class,
    /// The inverse of T, and T.
    steps: [Substitution; 2],
    stretch: VecDeque<Pair>,
    /// The place in the stretch of the pair of least height.
    least: usize,
    /// Whether the signs hold from the first pair backwards, and from the last onwards.
    is_allowed: [bool; 2],
    /// The largest degree of the user's unknowns, once the norm is divided out.
    degree: u32,
}

/// Adds the pairs of these classes, whose norms are quadratic.
pub(super) fn add_orbits(
    classes: &[Class],
    walk: &mut Walk,
    tally: &mut Tally,
    budget: &Budget,
) -> Result<(), Obstacle> {
    let mut endless = VecDeque::new();
    for class in classes {
        let orbit = Orbit::new(class, tally, budget)?;
        if orbit.is_allowed.contains(&true) {
            endless.push_back(orbit);
            continue;
        }
        for pair in &orbit.stretch {
            class.chart.point(pair, tally).map(|point| tally.add_other(point, budget)).transpose()?;
        }
    }
    while let Some(orbit) = endless.pop_front() {
        let (part, Class { chart, norm, value, .. }) = (tally.parts.len(), orbit.class);
        // Two orbits often take turns, and are then one recurrence.
        let halfway = endless.iter().position(|other| orbit.takes_turns_with(other));
        if let Some(place) = halfway
            && let Some(recurrence) = orbit.recurrence(true)
            && let Some(other) = endless.remove(place)
        {
            // The indices 1 and 3 of the recurrence show how those of the other orbit run.
            let first = orbit.half_step().apply(orbit.start());
            let [third, first] = [orbit.steps[1].apply(&first), first]
                .map(|pair| other.index_of(&other.class.pair_for(orbit.class, &pair)));
            let factor = 2 * (third - first);
            orbit.add_rays(part, [2, 0], walk);
            other.add_rays(part, [factor, 1 - factor * first], walk);
            tally.parts.push(recurrence);
            continue;
        }
        orbit.add_rays(part, [1, 0], walk);
        let unit = || Part::Unit { unknowns: chart.heights.numerators.clone(), norm: norm.clone(), value: *value };
        tally.parts.push(orbit.recurrence(false).unwrap_or_else(unit));
    }
    Ok(())
}

impl<'a> Orbit<'a> {
    fn new(class: &'a Class, tally: &Tally, budget: &Budget) -> Result<Self, Obstacle> {
        let Class { chart, norm, step, .. } = class;
        let inverse = step.inverse().filter(|_| norm.substituted(step) == *norm);
        let steps = [inverse.ok_or(Obstacle::fault("an automorph does not keep its form"))?, step.clone()];
        let signs = tally.question.signs.map(|polynomial| chart.unknowns.sign_of(polynomial));
        let sizes = chart.heights.numerators.iter().map(|form| without(norm, form.to_polynomial()));
        let mut watched: Vec<Polynomial> = sizes.collect();
        let degree = watched.iter().map(Polynomial::degree).max().unwrap_or(0);
        watched.extend(signs.polynomials().map(|form| without(norm, form.clone())));

        let mut stretch = VecDeque::from([class.start.clone()]);
        while !is_settled(&watched, &stretch[0], &steps[0]) {
            budget.check()?;
            stretch.push_front(steps[0].apply(&stretch[0]));
        }
        while let Some(last) = stretch.back().filter(|last| !is_settled(&watched, last, &steps[1])) {
            budget.check()?;
            stretch.push_back(steps[1].apply(last));
        }
        let is_allowed =
            |end: usize| signs.allow(|form| form.evaluate(&stretch[end].clone().map(Rational::from)).cmp0());
        let is_allowed = [0, stretch.len() - 1].map(is_allowed);
        let least = (0..stretch.len()).min_by_key(|&place| chart.height(&stretch[place])).unwrap_or(0);
        Ok(Self { class, steps, stretch, least, is_allowed, degree })
    }

    /// The pair with the index 0.
    fn start(&self) -> &Pair {
        &self.stretch[self.least]
    }

    /// T + 1, whose square is a multiple of T.
    fn half_step(&self) -> Substitution {
        let [[a, b], [c, d]] = self.steps[1].0.clone();
        Substitution([[a + 1, b], [c, d + 1]])
    }

    fn takes_turns_with(&self, other: &Self) -> bool {
        let halfway = other.class.pair_for(self.class, &self.half_step().apply(self.start()));
        trace(&self.steps[1]) == trace(&other.steps[1]) && other.class.holds(&halfway)
    }

    /// The index of a normalised pair, which must belong to the orbit.
    fn index_of(&self, pair: &Pair) -> i64 {
        let (mut reached, mut distance) = ([self.start().clone(), self.start().clone()], 0);
        loop {
            if let Some(side) = reached.iter().position(|own| normalised(own.clone()) == *pair) {
                return [-distance, distance][side];
            }
            (reached, distance) = ([0, 1].map(|side| self.steps[side].apply(&reached[side])), distance + 1);
        }
    }

    /// Its part knows the pair with the index n as factor·n + offset.
    fn add_rays(&self, part: usize, [factor, offset]: [i64; 2], walk: &mut Walk) {
        let index = |place: usize| (place as i64 - self.least as i64) * factor + offset;
        let mut add = |ray: Ray| walk.add(&self.class.chart, part, ray);
        for (place, pair) in self.stretch.iter().enumerate() {
            add(Box::new([(index(place).into(), pair.clone())].into_iter()));
        }
        for side in (0..2).filter(|&side| self.is_allowed[side]) {
            let (end, step, stride) =
                ([0, self.stretch.len() - 1][side], self.steps[side].clone(), [-factor, factor][side]);
            let next = move |(index, pair): &(i64, Pair)| Some((index + stride, step.apply(pair)));
            let ray = std::iter::successors(Some((index(end), self.stretch[end].clone())), next).skip(1);
            add(Box::new(ray.map(|(index, pair)| (index.into(), pair))));
        }
    }

    /// The recurrence of the unknowns along the orbit, or with half its step. `None` if its numbers are too long.
    ///
    /// If T has the eigenvalues ε and 1/ε, a form of even degree k is a combination of 1 and the ε^(±2jn) with 2j ≤ k at
    /// Tⁿv. The product of the X² − tr(T²ʲ)·X + 1 takes all of those to 0, and 1 to a constant.
    fn recurrence(&self, is_halved: bool) -> Option<Part> {
        let whole = &self.steps[1];
        let (step, square) =
            if is_halved { (self.half_step(), whole.clone()) } else { (whole.clone(), whole.then(whole)) };
        let (mut characteristic, mut power) = (Polynomial::constant(1), Substitution::identity());
        for _ in 0..self.degree / 2 {
            power = power.then(&square);
            if digits(&trace(&power)) > DIGIT_LIMIT {
                return None;
            }
            characteristic = characteristic * Univariate::new([1.into(), -trace(&power), 1.into()]).to_polynomial(0);
        }
        let characteristic = characteristic.to_univariate(0).numerators();
        let pairs = std::iter::successors(Some(self.start().clone()), |pair| Some(step.apply(pair)));
        let term = |pair: Pair| -> Option<Vec<Integer>> {
            Some(
                self.class
                    .chart
                    .heights
                    .quotients(&pair)?
                    .into_iter()
                    .map(|value| value.into_numer_denom().0)
                    .collect(),
            )
        };
        let mut first: Vec<Vec<Integer>> = pairs.take(characteristic.len()).map(term).collect::<Option<_>>()?;
        let constant =
            |unknown: usize| first.iter().zip(&characteristic).map(|(term, weight)| &term[unknown] * weight).sum();
        let constants = (0..first[0].len()).map(constant).collect();
        first.pop();
        let coefficients = characteristic[..first.len()].iter().map(|weight| -weight.clone()).collect();
        Some(Part::Recurrence { first, coefficients, constants })
    }
}

fn trace(Substitution([[a, _], [_, d]]): &Substitution) -> Integer {
    Integer::from(a + d)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_form_is_not_settled_before_its_last_change_of_sign() {
        // The orbit is (1, 0), (3, 2), (17, 12), …, and 2x − 3y is 2, 0, −2, ….
        let (step, forms) = (Substitution([[3, 4], [2, 3]].map(|row| row.map(Integer::from))), [linear(2, -3, 0)]);
        assert!(!is_settled(&forms, &[1.into(), 0.into()], &step));
        assert!(is_settled(&forms, &[17.into(), 12.into()], &step));
    }
}
