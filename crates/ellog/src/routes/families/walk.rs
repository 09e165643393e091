//! Sequences of pairs along which a height does not fall, and their merging in order of height.

use std::{cmp::Reverse, collections::BinaryHeap, rc::Rc, time::Duration};

use rug::{Integer, Rational};

use super::{DIGIT_LIMIT, Described, Place, Tally, lattices::Forms};
use crate::{
    base::{budget::Budget, error::Obstacle},
    reduce::curves::{Domain, Filters},
};

const EFFORT_PER_PAIR: Duration = Duration::from_micros(30);

/// A curve of genus 0 on one lattice.
pub(super) struct Chart {
    /// The first quotients are all the unknowns.
    pub unknowns: Forms,
    /// The largest size of these is at least the height of a solution, and equal to it on the lattice that it belongs to.
    pub heights: Forms,
}

impl Chart {
    pub fn height(&self, pair: &[Integer; 2]) -> Integer {
        self.heights.all().map(|form| form.evaluate(pair).abs()).max().unwrap_or_default()
    }

    pub fn point(&self, pair: &[Integer; 2], tally: &Tally) -> Option<Vec<Rational>> {
        let mut point = self.unknowns.quotients(pair)?;
        point.truncate(tally.question.unknowns().len());
        Some(point)
    }
}

/// A pair, and the index by which its part knows it.
pub(super) type Step = (Rational, [Integer; 2]);
/// The height of the chart never falls along it.
pub(super) type Ray = Box<dyn Iterator<Item = Step>>;

#[derive(Default)]
pub(super) struct Walk {
    /// Each with its chart, and the part that it belongs to.
    rays: Vec<(Rc<Chart>, usize, Ray)>,
    /// The next step of each ray that has one, with its height and the place of the ray.
    next: BinaryHeap<Reverse<(Integer, usize, Step)>>,
}

impl Walk {
    pub fn add(&mut self, chart: &Rc<Chart>, part: usize, ray: Ray) {
        self.rays.push((chart.clone(), part, ray));
        self.advance(self.rays.len() - 1);
    }

    fn advance(&mut self, place: usize) {
        let (chart, _, ray) = &mut self.rays[place];
        self.next.extend(ray.next().map(|step| Reverse((chart.height(&step.1), place, step))));
    }

    /// The least height that is still to come.
    pub fn least(&self) -> Option<&Integer> {
        self.next.peek().map(|Reverse((height, ..))| height)
    }

    /// Hands the lowest pair to the tally. It is `false` once no wanted solution can follow.
    pub fn step(&mut self, tally: &mut Tally, budget: &Budget) -> Result<bool, Obstacle> {
        budget.spend(EFFORT_PER_PAIR)?;
        let Some(Reverse((height, place, (index, pair)))) = self.next.pop() else { return Ok(false) };
        if tally.chart_threshold().is_some_and(|threshold| height > threshold) {
            return Ok(false);
        }
        let (chart, part, digits) = (self.rays[place].0.clone(), self.rays[place].1, digits(&height));
        self.advance(place);
        let Some(point) = chart.point(&pair, tally) else { return Ok(true) };
        if digits <= DIGIT_LIMIT {
            // A formula in a rational parameter does not give the point at which that is infinite.
            let is_given =
                matches!(tally.question.domain, Domain::Integers) || chart.unknowns.origin.apply(&pair)[1] != 0;
            tally.add_member(point, is_given, budget)?;
            return Ok(true);
        }
        tally.reaches_only((height - 1u32).root(tally.largest_weight()));
        if tally.question.filters != Filters::None || tally.solutions().len() + tally.described.len() >= tally.count {
            return Ok(false);
        } else if !tally.question.solutions_at(point, budget)?.is_empty() {
            tally.described.push(Described { part, place: Place::Index(index), digits });
        }
        Ok(true)
    }
}

/// About how many digits a number has.
pub(super) fn digits(number: &Integer) -> u64 {
    (f64::from(number.significant_bits()) * std::f64::consts::LOG10_2).ceil() as u64
}
