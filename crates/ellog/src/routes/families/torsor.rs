//! Whether a conic, a cubic or a quartic has a rational point.

use std::ops::ControlFlow;

use ellog_pari::Value;
use rug::{Integer, Rational, integer::IsPrime};
use serde::{Deserialize, Serialize};

use super::{Basis, Knowledge, height, local};
use crate::{
    algebra::{BinaryQuartic, Polynomial, Univariate, integers, point_sieve, square_root},
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
        number::{Big, parse_rational},
        primes::primes_in,
    },
    elliptic::curve::{Curve, Point},
    language::polynomial_to_text,
    reduce::{
        Pair,
        classify::cubic,
        curves::{Piece, Torsor, TorsorShape, common_zeros},
    },
};

/// The heights of the search that comes first and of the one that comes last, on a cubic and on a quartic.
const CUBIC_HEIGHTS: [i64; 2] = [150, 10_000];
const QUARTIC_HEIGHTS: [i64; 2] = [1000, 100_000];
/// So many points are enough to help with the generators.
const POINT_COUNT: usize = 20;

/// What is known of the torsor with this equation in u and v.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Decision {
    pub torsor: String,
    pub verdict: Verdict,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Verdict {
    Point([String; 2]),
    NoRealPoint,
    NoPointAt(Big),
    /// No point of its Jacobian lifts to it.
    NoLift,
}

/// What the torsor comes to: nothing if it has no rational point.
pub(super) fn pieces(torsor: &Torsor, knowledge: &mut Knowledge, budget: &Budget) -> Result<Vec<Piece>, Failure> {
    let points = points(torsor, knowledge, budget)?;
    match points.first().cloned() {
        Some(base) => torsor.through(&base, points, budget),
        None => Ok(Vec::new()),
    }
}

/// Some of its rational points, or none if it is proved to have none.
fn points(torsor: &Torsor, knowledge: &mut Knowledge, budget: &Budget) -> Result<Vec<Pair>, Failure> {
    let name = polynomial_to_text(torsor.curve(), ["u", "v"]);
    let (verdict, mut points) = match knowledge.decisions.iter().find(|decision| decision.torsor == name) {
        Some(decision) => (decision.verdict.clone(), Vec::new()),
        None if knowledge.search.is_none() => {
            return Err(Obstacle::Open(format!("nothing is said of the points of {name:.200} = 0")).into());
        }
        None => {
            let (verdict, points) = decide(torsor, knowledge, budget)?;
            knowledge.decisions.push(Decision { torsor: name, verdict: verdict.clone() });
            (verdict, points)
        }
    };
    let is_right = match &verdict {
        Verdict::Point([u, v]) => {
            let point = parse_rational(u).zip(parse_rational(v)).map(Pair::from);
            let point = point.filter(|point| torsor.curve().evaluate(point) == 0);
            points.splice(..0, point.clone());
            point.is_some()
        }
        Verdict::NoRealPoint => local::has_no_real_point(torsor),
        Verdict::NoPointAt(Big(prime)) => {
            *prime > 1 && prime.is_probably_prime(30) != IsPrime::No && local::has_no_point_at(torsor, prime, budget)?
        }
        Verdict::NoLift => match Covering::new(torsor, budget)? {
            Some(covering) => {
                let basis = knowledge.basis(&covering.jacobian, &[], budget)?;
                basis.proof.is_ok() && covering.lifts(&basis, budget)?.is_empty()
            }
            None => false,
        },
    };
    if is_right { Ok(points) } else { Err(Obstacle::fault("what is said of the points of a curve is wrong").into()) }
}

fn decide(torsor: &Torsor, knowledge: &mut Knowledge, budget: &Budget) -> Result<(Verdict, Vec<Pair>), Failure> {
    let with_points = |mut points: Vec<Pair>| {
        points.sort_by_cached_key(|point| height(point));
        points.truncate(POINT_COUNT);
        Some((Verdict::Point(points.first()?.each_ref().map(ToString::to_string)), points))
    };
    if local::has_no_real_point(torsor) {
        return Ok((Verdict::NoRealPoint, Vec::new()));
    } else if let TorsorShape::Double(conic) = &torsor.shape
        && conic.degree() == 2
    {
        return Ok((decide_conic(conic, budget)?, Vec::new()));
    } else if let Some(found) = with_points(search(torsor, 0, budget)?) {
        return Ok(found);
    }
    let covering = Covering::new(torsor, budget)?.ok_or(Obstacle::fault("a curve of genus 1 has no Jacobian"))?;
    // At a prime of good reduction a curve of genus 1 has a point (Hasse, Hensel).
    let [c4, c6] = covering.invariants.clone();
    let discriminant = (c4.clone().square() * c4 - c6.square()).into_numer_denom().0 * 6u32;
    for prime in primes_in(0..local::PRIME_LIMIT).into_iter().filter(|&prime| discriminant.is_divisible_u(prime)) {
        if local::has_no_point_at(torsor, &prime.into(), budget)? {
            return Ok((Verdict::NoPointAt(Big(prime.into())), Vec::new()));
        }
    }
    let basis = knowledge.basis(&covering.jacobian, &[], budget)?;
    if let Some(found) = with_points(covering.lifts(&basis, budget)?) {
        return Ok(found);
    }
    let Err(obstacle) = &basis.proof else { return Ok((Verdict::NoLift, Vec::new())) };
    let reason = format!("no rational point is known, and on the Jacobian {obstacle}");
    Ok(with_points(search(torsor, 1, budget)?).ok_or(Obstacle::Open(reason))?)
}

/// PARI finds a point, or a prime at which there is none. Its leading coefficient is no square, so the point is affine.
fn decide_conic(conic: &Univariate, budget: &Budget) -> Result<Verdict, Obstacle> {
    let closure =
        "(c, b, a) -> my(s = qfsolve([-2, 0, 0; 0, 2*a, b; 0, b, 2*c])); if(type(s) == \"t_INT\", [s], Vec(s))";
    let reply = budget.pari(closure, &Vec::from_iter(conic.coefficients().iter().map(Value::from)))?.integers()?;
    match &reply[..] {
        [u, v, w] if *w != 0 => Ok(Verdict::Point([u, v].map(|entry| Rational::from((entry, w)).to_string()))),
        [prime] => Ok(Verdict::NoPointAt(Big(prime.clone()))),
        _ => Err(ellog_pari::Error::Shape.into()),
    }
}

/// The points of the first search, or of the last.
fn search(torsor: &Torsor, round: usize, budget: &Budget) -> Result<Vec<Pair>, Obstacle> {
    let TorsorShape::Double(quartic) = &torsor.shape else {
        return point_sieve::Fibres::new(torsor.curve()).rational_points(CUBIC_HEIGHTS[round], budget);
    };
    let (height, mut points) = (QUARTIC_HEIGHTS[round], Vec::new());
    point_sieve::search(&quartic.numerators(), -height..=height, 1..=height, budget, &mut |numerator, denominator| {
        points.extend(points_above(quartic, (numerator, denominator).into()));
        if points.len() < POINT_COUNT { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    Ok(points)
}

fn points_above(quartic: &Univariate, v: Rational) -> Vec<Pair> {
    square_root(&quartic.evaluate(&v)).map_or(Vec::new(), |u| vec![[u.clone(), v.clone()], [-u, v]])
}

/// The classical map of degree n² from a quartic (n = 2) or a cubic (n = 3) to its Jacobian E.
///
/// Over the algebraic closure it is multiplication by n, after an isomorphism (An, Kim, Marshall, Marshall, McCallum and
/// Perlis, J. Number Theory 90, 2001). So the images of the rational points are a whole coset of nE(ℚ), or there are none.
struct Covering<'a> {
    torsor: &'a Torsor,
    order: u32,
    /// The numerator and the denominator of X, where Y² = X³ − 27c₄X − 54c₆.
    abscissa: [Polynomial; 2],
    invariants: [Rational; 2],
    jacobian: Curve,
}

impl<'a> Covering<'a> {
    /// `None` for a conic.
    fn new(torsor: &'a Torsor, budget: &Budget) -> Result<Option<Self>, Obstacle> {
        let (order, abscissa, invariants) = match &torsor.shape {
            TorsorShape::Cubic(invariants) => (3, cubic::covering(torsor.curve()), invariants.clone()),
            TorsorShape::Double(right_side) => {
                let Ok(falling) = Vec::from_iter(right_side.numerators().into_iter().rev()).try_into() else {
                    return Ok(None);
                };
                let quartic = BinaryQuartic(falling);
                let (hessian, [i, j]) = (Univariate::new(quartic.hessian().ascending()), quartic.invariants());
                let abscissa = [hessian.to_polynomial(1).scaled(3), right_side.to_polynomial(1).scaled(4)];
                (2, abscissa, [i.into(), (j, 2).into()])
            }
        };
        let jacobian = Curve::minimal_with(&invariants[0], &invariants[1], budget)?;
        Ok(Some(Self { torsor, order, abscissa, invariants, jacobian }))
    }

    /// The rational points above the first class of E(ℚ)/nE(ℚ) that has any, among the classes that `basis` gives.
    ///
    /// No point at infinity is rational, so only affine ones are looked for. A point and its negative have the same X.
    fn lifts(&self, basis: &Basis, budget: &Budget) -> Result<Vec<Pair>, Failure> {
        let (curve, [numerator, denominator]) = (&self.jacobian, &self.abscissa);
        let scale =
            curve.twist_from(&self.invariants[0], &self.invariants[1]).filter(|scale| square_root(scale).is_some());
        let scale = scale.ok_or(Obstacle::fault("a minimal model is not isomorphic to its curve"))?;
        for multiples in integers::combinations(vec![0..self.order; basis.span.points.len()]) {
            let multiples: Vec<i64> =
                multiples.into_iter().map(|multiple| if multiple == 2 { -1 } else { multiple.into() }).collect();
            let sum = curve.combine(&basis.span.points, &multiples);
            for torsion in &basis.torsion {
                let fibre = match curve.add(&sum, torsion) {
                    Point::Infinity => denominator.clone(),
                    Point::Affine { x, .. } => {
                        numerator - denominator.scaled((x * 36u32 + Integer::from(&curve.b2 * 3u32)) / &scale)
                    }
                };
                let points = match &self.torsor.shape {
                    TorsorShape::Cubic(_) => common_zeros(&[self.torsor.curve().clone(), fibre], budget)?,
                    TorsorShape::Double(quartic) => {
                        budget.check()?;
                        fibre
                            .to_univariate(1)
                            .rational_roots()
                            .into_iter()
                            .flat_map(|v| points_above(quartic, v))
                            .collect()
                    }
                };
                if !points.is_empty() {
                    return Ok(points);
                }
            }
        }
        Ok(Vec::new())
    }
}
