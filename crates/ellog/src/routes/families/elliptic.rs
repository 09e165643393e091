//! The solutions on an elliptic curve, from its Mordell–Weil group.

use std::{sync::Arc, time::Duration};

use ellog_arb::Ball;
use rug::Integer;

use super::{
    Basis, DIGIT_LIMIT, Described, Knowledge, Part, Place, Tally,
    arcs::{self, Arcs, Position},
    height,
};
use crate::{
    algebra::{content, lattice::Ellipsoid},
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    reduce::curves::{Elliptic, Filters},
};

/// Canonical heights are integers in units of 2 to the minus this, and never too large.
const UNIT_BITS: u32 = 30;
/// The effort of looking at the position of a point, and of computing a small one.
const EFFORT_PER_VECTOR: Duration = Duration::from_micros(3);
const EFFORT_PER_POINT: Duration = Duration::from_micros(100);
/// The effort of listing points that are not proved to generate.
const PARTIAL_EFFORT: Duration = Duration::from_secs(2);

pub(super) fn list(
    piece: Elliptic,
    tally: &mut Tally,
    knowledge: &mut Knowledge,
    budget: &Budget,
) -> Result<(), Failure> {
    let (curve, arcs) = (&piece.curve, Arcs::new(&piece, &tally.question.signs, budget)?);
    let mut finish_with = |points: &[_]| -> Result<(), Obstacle> {
        points.iter().filter_map(|point| piece.unknowns_at(point)).try_for_each(|point| tally.add_other(point, budget))
    };
    if !arcs.allow_some(false) && !arcs.allow_some(true) {
        return Ok(finish_with(&arcs.critical_points(curve))?);
    }
    let basis = knowledge.basis(curve, &piece.known, budget)?;
    let positions = |points: &[_]| points.iter().map(|point| arcs::position(curve, point, budget)).collect();
    let (of_generators, of_torsion): (Result<Vec<Position>, _>, Result<Vec<Position>, _>) =
        (positions(&basis.span.points), positions(&basis.torsion));
    let (of_generators, of_torsion) = (of_generators?, of_torsion?);

    // An infinite subgroup is dense in each component of E(ℝ) that it meets.
    let meets_egg = of_generators.iter().chain(&of_torsion).any(|position| position.is_on_egg);
    let is_dense = basis.rank_lower > 0 && (arcs.allow_some(false) || meets_egg);
    if !is_dense || basis.span.points.is_empty() {
        finish_with(&basis.torsion)?;
        finish_with(&arcs.critical_points(curve))?;
        tally.is_infinite |= is_dense && tally.question.filters == Filters::None;
        return Ok(basis.proof.as_ref().map(drop).map_err(Obstacle::clone)?);
    }

    let growth = Growth::new(&piece, tally)?;
    let gram = gram_lower(&basis)?;
    let listing =
        Listing { piece: &piece, basis: &basis, arcs, of_generators, of_torsion, gram, part: tally.parts.len() };
    let budget = &if basis.proof.is_ok() { budget.clone() } else { budget.limited(PARTIAL_EFFORT) };
    let listed = tally.list(budget, |tally, budget| listing.run(&growth, tally, budget));
    let outcome = basis.proof.as_ref().map_err(Obstacle::clone).and(listed);
    tally.parts.push(Part::Curve(Box::new(piece), Arc::clone(&basis)));
    Ok(outcome?)
}

/// ĥ(Q) ≤ `slope`·log H + `offset`, for the point Q of each solution of height H that belongs to the piece.
struct Growth {
    slope: Ball,
    offset: Ball,
}

impl Growth {
    /// Let x(Q) = N/D, with integer polynomials of degree at most d in all the unknowns. Written over a common
    /// denominator, these give h(x) ≤ d·log H′ + log C, where C is the larger sum of the sizes of the coefficients, and H′
    /// is the height of all the unknowns. That is at most H times the heights of the hidden ones. Last, ĥ ≤ h(x) + ⅓ log A
    /// by `Curve::log_size`.
    fn new(piece: &Elliptic, tally: &Tally) -> Result<Self, Failure> {
        let logarithm = |number: &Integer| Ball::from_integer(number, 64).ln();
        let (mut slope, mut offset) = (Ball::from_i64(1, 64), Ball::from_i64(0, 64));
        for (power, degree, length) in tally.question.hidden_heights()? {
            slope = slope + Ball::from_i64(degree.into(), 64) / i64::from(power);
            offset = offset + logarithm(&length) / i64::from(power);
        }
        let parts = [&piece.forth[1].numerator, &piece.forth[1].denominator];
        let common = content(parts.iter().flat_map(|part| part.terms()).map(|(_, coefficient)| coefficient));
        let length = (parts[0].length().max(parts[1].length()) / common).into_numer_denom().0;
        let degree = i64::from(parts[0].degree().max(parts[1].degree()));
        Ok(Self { slope: slope * degree, offset: offset * degree + logarithm(&length) + piece.curve.log_size() / 3 })
    }

    /// In units, a bound for ĥ at the solutions up to this height.
    fn bound_for(&self, height: &Integer) -> Result<Integer, Obstacle> {
        let bound = &self.slope * Ball::from_integer(height, 64).ln() + &self.offset;
        bound.shifted(UNIT_BITS.into()).ceil_upper().ok_or(Obstacle::Precision)
    }

    /// A height up to which all solutions are within this bound.
    fn height_within(&self, bound: &Integer) -> Result<Integer, Obstacle> {
        let logarithm = (Ball::from_integer(bound, 64).shifted(-i64::from(UNIT_BITS)) - &self.offset) / &self.slope;
        logarithm.exp().floor_lower().ok_or(Obstacle::Precision)
    }
}

/// The lower half of an integer matrix G with nᵀGn ≤ ĥ(Σ nᵢPᵢ), in units.
///
/// Each entry is rounded by less than 1, which changes the form by less than (Σ|nᵢ|)² ≤ r·Σnᵢ². So r is taken off the diagonal.
fn gram_lower(basis: &Basis) -> Result<Vec<Vec<Integer>>, Obstacle> {
    let pairing = &basis.span.pairing;
    let entry = |row: usize, column: usize| {
        let units = pairing[row][column].shifted(UNIT_BITS.into());
        let nearest = units.nearest_integer()?;
        let is_close = (units - Ball::from_integer(&nearest, 128)).abs().surely_less(&Ball::from_i64(1, 2));
        is_close.then(|| nearest - if row == column { pairing.len() } else { 0 })
    };
    let rows: Option<_> = (0..pairing.len()).map(|row| (0..=row).map(|column| entry(row, column)).collect()).collect();
    rows.ok_or(Obstacle::Precision)
}

struct Listing<'a> {
    piece: &'a Elliptic,
    basis: &'a Basis,
    arcs: Arcs,
    of_generators: Vec<Position>,
    of_torsion: Vec<Position>,
    gram: Vec<Vec<Integer>>,
    part: usize,
}

/// Σ nᵢPᵢ + T, where the conditions may hold.
struct Candidate {
    /// In units.
    height: Integer,
    multiples: Vec<i64>,
    torsion: usize,
    is_surely_allowed: bool,
}

impl Listing<'_> {
    /// Goes through the points by rising canonical height, until that passes the bound for the last wanted solution.
    fn run(&self, growth: &Growth, tally: &mut Tally, budget: &Budget) -> Result<(), Obstacle> {
        let limit = Integer::from((DIGIT_LIMIT as f64 * std::f64::consts::LN_10) as u32) << UNIT_BITS;
        let (curve, mut done, mut bound) = (&self.piece.curve, Integer::from(-1), self.gram[0][0].clone());
        let mut computed = Vec::new();
        while done < limit {
            bound = bound.min(limit.clone());
            for candidate in self.candidates(&done, &bound, budget)? {
                let digits = digits(&candidate.height) as u32;
                budget.spend(EFFORT_PER_POINT * (1 + digits / 30))?;
                let point = curve.combine(&self.basis.span.points, &candidate.multiples);
                if let Some(unknowns) =
                    self.piece.unknowns_at(&curve.add(&point, &self.basis.torsion[candidate.torsion]))
                {
                    let solutions = tally.add_member(unknowns, true, budget)?;
                    computed.extend(solutions.first().map(|solution| (height(solution), candidate)));
                }
            }
            (done, bound) = (bound.clone(), self.raised(bound));
            if let Some(height) = tally.threshold() {
                bound = bound.min(growth.bound_for(height)?);
                if bound <= done {
                    return Ok(());
                }
            }
        }
        let reach = growth.height_within(&done)?;
        let beyond =
            computed.into_iter().filter(|(height, _)| *height > reach).map(|(_, candidate)| candidate).collect();
        tally.reaches_only(reach);
        self.describe(beyond, done, tally, budget)
    }

    /// A bound that holds about twice as many points, or more at a low rank.
    fn raised(&self, bound: Integer) -> Integer {
        bound.clone() / self.gram.len().max(2) as u32 * 2u32 + bound + 1u32
    }

    /// Names solutions in the place of those that cannot be listed: first those that were computed, and then the next
    /// points above `done` that are surely allowed.
    fn describe(
        &self,
        mut described: Vec<Candidate>,
        mut done: Integer,
        tally: &mut Tally,
        budget: &Budget,
    ) -> Result<(), Obstacle> {
        let wanted = if tally.question.filters == Filters::None { tally.count - tally.solutions().len() } else { 0 };
        while described.len() < wanted {
            let bound = self.raised(done.clone());
            described.extend(self.candidates(&done, &bound, budget)?.into_iter().filter(|own| own.is_surely_allowed));
            done = bound;
        }
        for Candidate { height, multiples, torsion, .. } in described.into_iter().take(wanted) {
            let place = Place::Combination(multiples, self.basis.torsion[torsion].clone());
            tally.described.push(Described { part: self.part, place, digits: digits(&height) });
        }
        Ok(())
    }

    /// The points above the height `done` and up to `bound`, the lowest first, apart from those in a forbidden arc.
    fn candidates(&self, done: &Integer, bound: &Integer, budget: &Budget) -> Result<Vec<Candidate>, Obstacle> {
        let mut candidates = Vec::new();
        let ellipsoid = Ellipsoid { gram: self.gram.clone(), offset: None, bound: bound.clone() };
        ellipsoid.list_plainly(budget, &mut |vector| {
            budget.spend(EFFORT_PER_VECTOR)?;
            let height = self.height_of(vector);
            let vector: Vec<i64> =
                vector.iter().map(Integer::to_i64).collect::<Option<_>>().ok_or(Obstacle::EffortSpent)?;
            let signs = if vector.iter().all(|multiple| *multiple == 0) { &[1][..] } else { &[1, -1] };
            for sign in signs.iter().filter(|_| height > *done) {
                let multiples: Vec<i64> = vector.iter().map(|multiple| sign * multiple).collect();
                for (torsion, start) in self.of_torsion.iter().enumerate() {
                    let steps = multiples.iter().zip(&self.of_generators);
                    let verdict =
                        self.arcs.allow(steps.fold(*start, |sum, (&multiple, &step)| sum.plus(multiple, step)));
                    if verdict != Some(false) {
                        let (height, multiples) = (height.clone(), multiples.clone());
                        candidates.push(Candidate { height, multiples, torsion, is_surely_allowed: verdict.is_some() });
                    }
                }
            }
            Ok(())
        })?;
        candidates.sort_by(|first, second| first.height.cmp(&second.height));
        Ok(candidates)
    }

    fn height_of(&self, vector: &[Integer]) -> Integer {
        let mut height = Integer::new();
        for (row, entries) in self.gram.iter().enumerate() {
            for (column, entry) in entries.iter().enumerate() {
                height += Integer::from(&vector[row] * &vector[column]) * entry * if row == column { 1 } else { 2 };
            }
        }
        height
    }
}

/// About how many digits the x of a point of this height has.
fn digits(height: &Integer) -> u64 {
    (height.to_f64() / f64::from(1u32 << UNIT_BITS) / std::f64::consts::LN_10) as u64
}
