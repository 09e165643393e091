//! A solution of |F(X, Y)| = 1 makes X/Y close to a root of F(x, 1).

use std::collections::BTreeSet;

use ellog_arb::{Ball, ComplexBall};
use rug::Integer;

use crate::{algebra::BinaryForm, budget::Budget, error::Obstacle};

/// The roots θ₁, …, θₙ of f = F(x, 1), the real ones first. The leading coefficient of F must not be 0.
pub(super) struct Roots {
    leading: Integer,
    pub all: Vec<ComplexBall>,
}

impl Roots {
    pub fn new(form: &BinaryForm, precision: u32) -> Result<Self, Obstacle> {
        let all = ComplexBall::roots(&form.ascending(), precision).filter(|roots| roots.len() == form.degree());
        let all = all.ok_or_else(|| Obstacle::fault("a Thue equation has a repeated or an infinite root"))?;
        Ok(Self { leading: form.coefficients()[0].clone(), all })
    }

    pub fn real_count(&self) -> usize {
        self.all.iter().filter(|root| root.imaginary.surely_zero()).count()
    }
}

/// c = 2ⁿ⁻¹/|f′(θ)|, from the leading coefficient and the distances of θ from the other roots.
///
/// Let Y ≥ 1, and let |X − θY| be the least of the n factors of F. Any other root θ′ has |X − θ′Y| ≥ Y|θ − θ′|/2, so
/// |F| = 1 gives |X − θY| ≤ c/Yⁿ⁻¹.
pub(super) fn closeness(leading: &Integer, distances: &[Ball]) -> Ball {
    let slope = distances.iter().fold(Ball::from_integer(leading, 64).abs(), |product, distance| product * distance);
    slope.recip().shifted(distances.len() as i64)
}

/// The pairs and their negatives at which the form is 1.
pub(super) fn with_value_one(form: &BinaryForm, pairs: Vec<[Integer; 2]>) -> Vec<[Integer; 2]> {
    let signed = pairs.into_iter().flat_map(|pair| [pair.clone().map(|entry| -entry), pair]);
    BTreeSet::from_iter(signed.filter(|pair| form.evaluate(pair) == 1)).into_iter().collect()
}

/// The solutions of F = 1 for an irreducible form, except those with |Y| > `bound` whose nearest root is real.
///
/// At a root that is not real, |X − θY| ≥ Y·|Im θ|, so Yⁿ ≤ c/|Im θ|. At a real root, Yⁿ⁻² > 2c makes
/// |X/Y − θ| < 1/2Y², and then X/Y is a convergent of θ (Legendre). The smaller Y are tried one by one: the factors of F
/// multiply to at most 1, so |X − θY| ≤ 1.
pub(super) fn solutions_up_to(
    form: &BinaryForm,
    bound: &Integer,
    budget: &Budget,
) -> Result<Vec<[Integer; 2]>, Obstacle> {
    let degree = form.degree() as u32;
    let candidates = budget.with_rising_precision(2 * bound.significant_bits() + 64, |precision| {
        let (roots, mut candidates) = (Roots::new(form, precision)?, vec![[1.into(), 0.into()]]);
        for (index, root) in roots.all.iter().enumerate() {
            let others = roots.all.iter().enumerate().filter(|(other, _)| *other != index);
            let distances: Vec<Ball> = others.map(|(_, other)| (root - other).abs().with_precision(64)).collect();
            let closeness = closeness(&roots.leading, &distances);
            let small = if root.imaginary.surely_zero() {
                candidates.extend(convergents(&root.real, bound)?);
                closeness.shifted(1).root(degree - 2)
            } else {
                (closeness / root.imaginary.abs()).root(degree)
            };
            let small = small.upper().floor_lower().and_then(|small| small.to_i64()).ok_or(Obstacle::Precision)?;
            for y in 1..=small {
                budget.check()?;
                let centre = &root.real * y;
                let (mut x, last) =
                    (&centre - 1).floor_lower().zip((centre + 1).ceil_upper()).ok_or(Obstacle::Precision)?;
                while x <= last {
                    candidates.extend(Some([x.clone(), y.into()]).filter(|pair| *form.evaluate(pair).as_abs() == 1));
                    x += 1;
                }
            }
        }
        Ok(candidates)
    })?;
    Ok(with_value_one(form, candidates))
}

/// The convergents [X, Y] with Y ≤ `bound` of the irrational number in the ball.
///
/// The numbers whose continued fraction starts in a given way are an interval. So the partial quotients that the two
/// ends of the ball share are those of the number.
fn convergents(number: &Ball, bound: &Integer) -> Result<Vec<[Integer; 2]>, Obstacle> {
    let unit = Integer::from(1) << number.precision();
    let scaled = number.shifted(number.precision().into());
    let ends = scaled.floor_lower().zip(scaled.ceil_upper()).ok_or(Obstacle::Precision)?;
    let mut fractions = [(ends.0, unit.clone()), (ends.1, unit)];
    let (mut earlier, mut latest): ([Integer; 2], [Integer; 2]) = ([0.into(), 1.into()], [1.into(), 0.into()]);
    let mut found = Vec::new();
    while latest[1] <= *bound {
        let [(quotient, first), (other_quotient, second)] =
            fractions.clone().map(|(above, below)| above.div_rem_floor(below));
        if quotient != other_quotient || first == 0 || second == 0 {
            return Err(Obstacle::Precision);
        }
        let [(_, first_below), (_, second_below)] = fractions;
        fractions = [(first_below, first), (second_below, second)];
        earlier.iter_mut().zip(&latest).for_each(|(entry, latest)| *entry += &quotient * latest);
        std::mem::swap(&mut earlier, &mut latest);
        found.push(latest.clone());
    }
    Ok(found)
}
