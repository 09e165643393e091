//! A solution of |F(X, Y)| = 1 makes X/Y close to a root of F(x, 1).

use std::collections::BTreeSet;

use ellog_arb::{Ball, ComplexBall};
use rug::Integer;

use crate::{
    algebra::BinaryForm,
    base::{budget::Budget, error::Obstacle},
};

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Substitution;

    /// With the bound 0 no convergent helps, so the search below Legendre's criterion stands alone.
    #[test]
    fn each_solution_below_legendres_criterion_is_tried() {
        let (mut random, mut far) = (fastrand::Rng::with_seed(44), 0);
        for round in 0..200 {
            let form = BinaryForm::new([1].into_iter().chain((0..3 + round % 2).map(|_| random.i64(-3..=3))));
            // The change makes the roots close and far from 0, so c is large.
            let shear = Substitution::new([[1, 0], [random.i64(2..12), 1]]);
            let form = form.substituted(&shear).substituted(&Substitution::new([[1, 3], [0, 1]]));
            if !form.is_irreducible() {
                continue;
            }
            let (roots, budget) = (Roots::new(&form, 100).unwrap().all, Budget::default());
            let tried = solutions_up_to(&form, &0.into(), &budget).unwrap();
            for pair @ [x, y] in solutions_up_to(&form, &1000.into(), &budget).unwrap().iter().filter(|[_, y]| *y != 0)
            {
                let ratio = ComplexBall::from_real(Ball::from_integer(x, 100) / y);
                let distance = |first: &ComplexBall, second: &ComplexBall| (first - second).abs().to_f64();
                let nearest = roots.iter().min_by(|a, b| distance(a, &ratio).total_cmp(&distance(b, &ratio))).unwrap();
                let slope: f64 = roots.iter().map(|root| distance(root, nearest)).filter(|gap| *gap > 1e-20).product();
                let twice_c = 2f64.powi(form.degree() as i32) / slope / form.coefficients()[0].to_f64().abs();
                if y.to_f64().abs().powi(form.degree() as i32 - 2) <= twice_c {
                    assert!(tried.contains(pair), "{form:?} {pair:?}");
                    far += u32::from(*y.as_abs() > 4);
                }
            }
        }
        assert!(far > 30, "{far}");
    }

    #[test]
    fn convergents_are_right_or_ask_for_more_precision() {
        // Those of √2.
        let expected =
            [[1, 1], [3, 2], [7, 5], [17, 12], [41, 29], [99, 70], [239, 169]].map(|pair| pair.map(Integer::from));
        let outcomes: Vec<_> = (2..40).map(|bits| convergents(&Ball::from_i64(2, bits).sqrt(), &70.into())).collect();
        assert!(outcomes.iter().flatten().all(|found| *found == expected));
        assert!(outcomes[..10].iter().all(Result::is_err) && outcomes[30].is_ok());
    }
}
