//! Sums and products written with dots, where the pattern leaves no doubt.
//!
//! A pattern is the last term with places that run through arithmetic progressions. It must give every term that is
//! shown, and reach the last one in a whole number of steps. Two patterns with different values are refused.

use std::ops::Range;

use rug::Rational;

use crate::{
    Error,
    algebra::{Polynomial, VARIABLE_LIMIT},
    language::{
        Span,
        expand::Expander,
        expression::{Expression, Node},
        fault::{Fault, Readings},
        print::Notation,
    },
};

/// How many of the terms before the dots are looked at.
const SHOWN_LIMIT: usize = 12;
/// The characters of a term of a pattern.
const TERM_LIMIT: usize = 500;
const FACTOR_LIMIT: u32 = 64;
/// Where a first term such as the 1 of 1 + 4 + 9 + … + n² is looked for in the sequence of the last.
const STARTS: Range<i32> = 0..13;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Sum,
    Product,
}

/// The terms are `term` with the index running from `first` to `last`.
struct Pattern {
    term: Expression,
    first: Expression,
    last: Expression,
}

struct Finder<'a> {
    unknowns: Vec<String>,
    index: &'a str,
}

/// Puts one expression in the place of the dots, the part `last` after them, and the parts before them that fit.
///
/// Each part has its sign, or whether it divides, and `mark` is that of the dots. `index` is a name not in use.
pub(super) fn fill(
    operation: Operation,
    parts: &mut Vec<(bool, Expression)>,
    (mark, dots): (bool, Span),
    (last_mark, last): (bool, Expression),
    index: &str,
) -> Result<(), Error> {
    let unclear = || {
        let advice = match operation {
            Operation::Sum => "show the first three terms and the last, or write sum(i^2, i=1..n)",
            Operation::Product => {
                "for a product, show the first two factors and the last, of a fixed number up to 64; for a range of \
                 values, use a `family`; and leave out the label of an equation"
            }
        };
        Fault::Pattern(advice).at(&dots)
    };
    let alike = parts.iter().rev().take_while(|(other, _)| *other == mark).take(SHOWN_LIMIT).count();
    let before: Vec<&Expression> = parts[parts.len() - alike..].iter().map(|(_, part)| part).collect();
    let finder = Finder { unknowns: Expression::unknowns(before.iter().copied().chain([&last])), index };
    let is_long = |term: &Expression| term.print(Notation::Text).len() > TERM_LIMIT;
    if mark != last_mark || finder.unknowns.len() >= VARIABLE_LIMIT || is_long(&last) {
        return Err(unclear());
    }
    // One term before the dots shows no step, so it must open the expression. Between two numbers, as in 1..3 or in
    // 1 … (2), dots are a range or lead to a label.
    let is_range = operation == Operation::Product && last.is_constant();
    let fewest = if parts.len() == 1 && !is_range { 1 } else { 2 };
    for count in (fewest..=alike).rev() {
        let (others, shown) = before.split_at(alike - count);
        // A part that might belong to the pattern must not be left out of it, as 2² would be in 2² + 3² + 5² + … + 11².
        let left_out = others.last().filter(|other| !is_apart(operation, other, shown, &last));
        let patterns = match finder.by_shape(shown, &last).filter(|_| !finder.is_one_place(shown, &last)) {
            Some(pattern) if left_out.is_none_or(|other| !have_same_top(other, &last)) => vec![pattern],
            None if left_out.is_none() => finder.by_value(shown, &last),
            _ => Vec::new(),
        };
        let mut readings = patterns.iter().filter_map(|pattern| finder.reading(operation, pattern, count));
        let Some((mut whole, value)) = readings.next() else { continue };
        if let Some((other, _)) = readings.find(|(_, other)| *other != value) {
            let [first, second] = [whole, other].map(|reading| reading.print(Notation::Text));
            return Err(Readings::Dots(&first, &second).at(&dots));
        }
        whole.place_at(&(shown[0].span.start..last.span.end));
        parts.truncate(parts.len() - count);
        parts.push((mark, whole));
        return Ok(());
    }
    Err(unclear())
}

/// Whether the part before a pattern is plainly no part of it: it has another unknown, or is a numerical factor.
fn is_apart(operation: Operation, other: &Expression, shown: &[&Expression], last: &Expression) -> bool {
    let inside = Expression::unknowns(shown.iter().copied().chain([last]));
    Expression::unknowns([other]).iter().any(|name| !inside.contains(name))
        || (operation == Operation::Product && other.is_constant() && !shown[0].is_constant())
}

/// Whether two trees have the same top, which is a power, a product or a binomial.
fn have_same_top(first: &Expression, second: &Expression) -> bool {
    match (&first.node, &second.node) {
        (Node::Power(_), Node::Power(_)) | (Node::Binomial(_), Node::Binomial(_)) => true,
        (Node::Factors(first), Node::Factors(second)) => {
            first.iter().map(|(divides, _)| divides).eq(second.iter().map(|(divides, _)| divides))
        }
        _ => false,
    }
}

/// Whether each term that has an unknown has the coefficient ±1.
fn has_unit_slopes(polynomial: &Polynomial) -> bool {
    let mut moving = polynomial.terms().filter(|(monomial, _)| monomial.iter().any(|&power| power > 0));
    moving.all(|(_, slope)| *slope.as_abs() == 1)
}

/// Whether a number that follows the last term of a sum may be meant as a part of it, as in 1 + 2 + … + n - 1.
pub(super) fn may_take_number(last: &Expression) -> bool {
    let is_bare = |part: &&Expression| matches!(part.node, Node::Name(_) | Node::Number(_) | Node::Factors(_));
    !last.is_constant() && last.parts().iter().all(is_bare)
}

/// A place that holds `start` in the first term, and moves by `step` for `steps` steps to `end`.
struct Progression {
    start: Polynomial,
    step: Rational,
    end: Polynomial,
    steps: Polynomial,
}

impl Finder<'_> {
    fn value(&self, expression: &Expression) -> Option<Polynomial> {
        Expander::new(&self.unknowns).expand(expression).ok()
    }

    fn expression(&self, polynomial: &Polynomial) -> Expression {
        let names: Vec<&str> = self.unknowns.iter().map(String::as_str).chain([self.index]).collect();
        Expression::from_polynomial(polynomial, &names)
    }

    /// Whether the terms share no shape, so that each is a place as a whole.
    fn is_one_place(&self, shown: &[&Expression], last: &Expression) -> bool {
        !shown.iter().all(|term| have_same_top(term, last))
    }

    /// The pattern whose places are where the trees of the terms differ, as in 1·2 + 2·3 + … + n(n + 1).
    fn by_shape(&self, shown: &[&Expression], last: &Expression) -> Option<Pattern> {
        let mut places = Vec::new();
        let index = Polynomial::variable(self.unknowns.len());
        let from_zero = self.generalise(shown, last, &mut |place| {
            let moving = &place.start + index.scaled(&place.step);
            places.push(place);
            self.expression(&moving)
        })?;
        match &places[..] {
            // One place that moves by 1 can be the index itself, which reads better.
            [place] if place.step == 1 && self.is_whole(&place.start) => Some(Pattern {
                term: self.generalise(shown, last, &mut |_| Expression::name(self.index))?,
                first: self.expression(&place.start),
                last: self.expression(&place.end),
            }),
            [place, others @ ..] if others.iter().all(|other| other.steps == place.steps) => {
                Some(Pattern { term: from_zero, first: Expression::number(0), last: self.expression(&place.steps) })
            }
            _ => None,
        }
    }

    fn is_whole(&self, polynomial: &Polynomial) -> bool {
        *polynomial.content().denom() == 1
    }

    /// `last`, with what `fill` gives wherever the terms differ.
    fn generalise(
        &self,
        shown: &[&Expression],
        last: &Expression,
        fill: &mut dyn FnMut(Progression) -> Expression,
    ) -> Option<Expression> {
        if shown.iter().all(|term| term.print(Notation::Text) == last.print(Notation::Text)) {
            return Some(last.clone());
        } else if self.is_one_place(shown, last) {
            return self.progression(shown, last).map(fill);
        }
        let mut general = last.clone();
        for (position, child) in general.children_mut().into_iter().enumerate() {
            let column: Vec<&Expression> = shown.iter().map(|term| term.children()[position]).collect();
            *child = self.generalise(&column, child, fill)?;
        }
        Some(general)
    }

    fn progression(&self, shown: &[&Expression], last: &Expression) -> Option<Progression> {
        let values: Vec<Polynomial> = shown.iter().map(|term| self.value(term)).collect::<Option<_>>()?;
        let (start, end) = (values[0].clone(), self.value(last)?);
        let distance = &end - &start;
        let step = match values.get(1) {
            Some(second) => (second - &start).as_constant().filter(|step| *step != 0)?,
            // The step goes without saying in 1 + … + n and x + … + (x + 4), but not in 2 + … + 2n, 2 + … + 10 or
            // (2x + 1) + … + (2x + 7).
            None if distance.degree() == 0 => {
                start.as_constant().map_or(has_unit_slopes(&start), |first| first == 1).then(|| 1.into())?
            }
            None => (distance.degree() == 1 && has_unit_slopes(&distance)).then(|| 1.into())?,
        };
        let is_arithmetic = values.windows(2).all(|pair| (&pair[1] - &pair[0]).as_constant().as_ref() == Some(&step));
        is_arithmetic.then(|| Progression { steps: distance.scaled(step.clone().recip()), start, step, end })
    }

    /// The patterns that give the values of the terms: a progression, or the last term with one part running.
    fn by_value(&self, shown: &[&Expression], last: &Expression) -> Vec<Pattern> {
        // 1 + 4 + … + 100 may mean the squares.
        let is_thin = shown.len() == 2
            && last.is_constant()
            && self.progression(shown, last).is_some_and(|progression| progression.step.abs() != 1);
        let mut patterns = Vec::from_iter(self.by_shape(shown, last).filter(|_| !is_thin));
        if shown.len() < 2 {
            return patterns;
        }
        let index = Expression::name(self.index);
        let mut runs: Vec<(Expression, Expression)> =
            self.unknowns.iter().map(|name| (last.with_name_replaced(name, &index), Expression::name(name))).collect();
        if let Node::Power(parts) = &last.node {
            for position in 0..2 {
                let mut term = parts.clone();
                let end = std::mem::replace(&mut term[position], index.clone());
                runs.push((Node::Power(term).into(), end));
            }
        }
        let values: Vec<Option<Polynomial>> = shown.iter().map(|term| self.value(term)).collect();
        for (term, end) in runs {
            let at = |place: i32| self.value(&term.with_name_replaced(self.index, &Expression::number(place)));
            let fits =
                |start: &i32| values.iter().zip(*start..).all(|(value, place)| value.is_some() && *value == at(place));
            let pattern = |start| Pattern { term: term.clone(), first: Expression::number(start), last: end.clone() };
            patterns.extend(STARTS.filter(fits).map(pattern));
        }
        patterns
    }

    /// The pattern written without dots, and its value. `None` unless it goes on beyond the terms that are shown.
    fn reading(&self, operation: Operation, pattern: &Pattern, shown: usize) -> Option<(Expression, Polynomial)> {
        let Pattern { term, first, last } = pattern;
        let start = self.value(first)?;
        let steps = (self.value(last)? - &start).as_constant();
        if steps.as_ref().is_some_and(|steps| *steps.denom() != 1 || *steps < shown) {
            return None;
        }
        let whole = Expression::from(match operation {
            Operation::Sum => Node::Sum(self.index.into(), Box::new([term, first, last].map(Expression::clone))),
            Operation::Product => {
                let steps = steps?.numer().to_u32().filter(|&steps| steps < FACTOR_LIMIT)?;
                let factor = |step: u32| {
                    let place = self.expression(&(&start + Polynomial::constant(step)));
                    let factor = term.with_name_replaced(self.index, &place);
                    let simple = self.value(&factor).filter(|value| value.degree() <= 1);
                    (false, simple.map_or(factor, |value| self.expression(&value)))
                };
                Node::Factors((0..=steps).map(factor).collect())
            }
        });
        let value = self.value(&whole)?;
        Some((whole, value))
    }
}
