//! PARI's 2-descent, on the curve or on one isogenous to it.

use std::{ops::ControlFlow, time::Duration};

use ellog_pari::{Object, Value};
use rug::{Integer, Rational};

use crate::{
    budget::Budget,
    curve::{Curve, Point},
    error::Obstacle,
    point_sieve,
};

/// Seconds that `bnfcertify` takes, for each unit of the root of the field's discriminant.
const CERTIFICATION_RATE: f64 = 2.5e-7;

/// It holds `[R, bits, back, F, there]`: the descent data of a minimal curve F, their precision, and
/// the maps of points between F and the curve that was asked about.
pub(crate) struct Descent {
    data: Object,
    /// Which curve of the isogeny class, in PARI's order. The curve itself is 0.
    pub isogeny: u32,
    /// An upper bound for the rank.
    pub upper: u32,
    /// The discriminant of the cubic field, while `upper` rests on GRH through its class group.
    pub uncertified: Option<Integer>,
}

/// PARI orders real roots in floats. They differ by at least ρ⁻²/16, so the precision is well over
/// 3 log₂ ρ. Where they are close, `Descent::new` also asks for agreement at twice as much.
const PREPARE: &str = "(a, i, factor) -> my(E = ellinit(a), F = E, v, there, back, bits);
    if(i, my(entry = ellisomat(E)[1][i + 1]); F = ellinit(entry[1]); there = entry[2]; back = entry[3]);
    F = ellminimalmodel(F, &v);
    bits = factor * (160 + 2 * exponent(abs(F.c4) + 1) + 4 * exponent(abs(F.c6) + 1) \\ 3);
    localbitprec(bits);
    [ellrankinit(F), bits, P -> P = ellchangepointinv(P, v); if(i, ellisogenyapply(back, P), P), F,
        P -> ellchangepoint(if(i, ellisogenyapply(there, P), P), v)]";

impl Descent {
    /// The descent, and the points that it finds at once. `known` points spare it a search.
    pub fn new(curve: &Curve, isogeny: u32, known: &[Point], budget: &Budget) -> Result<(Self, Vec<Point>), Obstacle> {
        budget.report(|| if isogeny == 0 { "2-descent" } else { "2-descent on an isogenous curve" }.into());
        let run = |factor: u32| {
            let data = budget.pari_object(PREPARE, &[curve.to_pari(), isogeny.into(), factor.into()])?;
            let closure =
                "(D, known) -> localbitprec(D[2]); my(r = ellrank(D[1], 0, apply(D[5], known)), K = D[1][3], F = D[4]);
                [r[2], apply(D[3], r[4]), if(#K == 1, K[1].disc, 0), abs(F.c4)^3 > abs(F.disc) << 64]";
            let result = budget.pari_on(&data, closure, &[Value::list(known.iter().map(Point::to_pari))])?;
            let [upper, points, discriminant, close] = result.tuple()?;
            let uncertified = Some(discriminant.integer()?).filter(|discriminant| *discriminant != 0);
            let descent = Self { data, isogeny, upper: upper.small()?, uncertified };
            Ok::<_, Obstacle>((descent, read_points(curve, points)?, close.small::<u8>()? == 1))
        };
        let (descent, points, close) = run(1)?;
        if close && run(2)?.0.upper != descent.upper {
            return Err(Obstacle::Open("PARI's 2-descent gives different bounds at different precisions".into()));
        }
        Ok((descent, points))
    }

    /// How many curves are isogenous to this one, itself included.
    pub fn class_size(curve: &Curve, budget: &Budget) -> Result<u32, Obstacle> {
        Ok(budget.pari("a -> #ellisomat(ellinit(a), , 1)[1]", &[curve.to_pari()])?.small()?)
    }

    /// The discriminant of the cubic field of the 2-torsion, or `None` if a point of order 2 is rational.
    pub fn field_discriminant(curve: &Curve, budget: &Budget) -> Result<Option<Integer>, Obstacle> {
        let closure =
            "a -> my(given = ellinit(a), E = ellminimalmodel(given), f = Pol([1, E.b2, 8 * E.b4, 16 * E.b6]));
            if(polisirreducible(f), nfdisc(f), factor(E.disc); 0)";
        Ok(Some(budget.pari(closure, &[curve.to_pari()])?.integer()?).filter(|discriminant| *discriminant != 0))
    }

    pub fn certification_time(discriminant: &Integer) -> Duration {
        Duration::from_secs_f64((discriminant.to_f64().abs().sqrt() * CERTIFICATION_RATE).min(1e9))
    }

    /// Proves the class group and the units, so that `upper` holds without GRH.
    pub fn certify(&mut self, budget: &Budget) -> Result<(), Obstacle> {
        if self.uncertified.is_some() {
            budget.report(|| "removing GRH from the rank bound (--assume GRH skips this)".into());
            let closure = "D -> localbitprec(D[2]); bnfcertify(D[1][3][1])";
            if budget.pari_on(&self.data, closure, &[])?.small::<i64>()? != 1 {
                return Err(Obstacle::Open("PARI could not certify a class group".into()));
            }
            self.uncertified = None;
        }
        Ok(())
    }

    /// PARI's search on random 2-coverings.
    pub fn points(&self, curve: &Curve, effort: u32, budget: &Budget) -> Result<Vec<Point>, Obstacle> {
        let closure = "(D, effort) -> localbitprec(D[2]); setrand(effort); apply(D[3], ellrank(D[1], effort)[4])";
        read_points(curve, &budget.pari_on(&self.data, closure, &[effort.into()])?)
    }

    /// The Heegner point of a curve of analytic rank 1.
    pub fn heegner_point(&self, curve: &Curve, budget: &Budget) -> Result<Vec<Point>, Obstacle> {
        budget.report(|| "computing a Heegner point".into());
        read_points(curve, &budget.pari_on(&self.data, "D -> [D[3](ellheegner(D[4]))]", &[])?)
    }

    /// Quartics y² = q(x) that cover the curve, and make a basis of the 2-Selmer group.
    pub fn coverings(&self, budget: &Budget) -> Result<Vec<Covering>, Obstacle> {
        let closure =
            "D -> localbitprec(D[2]); [[Vecrev(C[1], 5), Vecrev(simplify(C[2][1] * 'y^2), 5)] | C <- ell2cover(D[1])]";
        let covering = |row: &Value| {
            let [quartic, numerator] = row.tuple()?;
            Ok(Covering { quartic: quartic.integers()?, numerator: numerator.clone() })
        };
        budget.pari_on(&self.data, closure, &[])?.items()?.iter().map(covering).collect()
    }

    /// The image of a point of the covering of at most this `height`, if one has infinite order.
    pub fn search(
        &self,
        curve: &Curve,
        covering: &Covering,
        height: i64,
        budget: &Budget,
    ) -> Result<Option<Point>, Obstacle> {
        let closure = "(D, q, n, t) -> my(F = D[4], value = subst(Polrev(q), 'x, t), x, y);
            if(!value, return([])); x = subst(Polrev(n), 'x, t) / value; y = ellordinate(F, x);
            if(#y && !ellorder(F, [x, y[1]]), [D[3]([x, y[1]])], [])";
        let mut outcome = Ok(None);
        point_sieve::search(&covering.quartic, -height..=height, 1..=height, budget, &mut |a, b| {
            let arguments = [Value::list(&covering.quartic), covering.numerator.clone(), Rational::from((a, b)).into()];
            outcome =
                budget.pari_on(&self.data, closure, &arguments).and_then(|found| Ok(read_points(curve, &found)?.pop()));
            if outcome == Ok(None) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        outcome
    }
}

/// y² = `quartic`, whose points map to x = `numerator`/y².
pub(crate) struct Covering {
    quartic: Vec<Integer>,
    numerator: Value,
}

pub(super) fn read_points(curve: &Curve, points: &Value) -> Result<Vec<Point>, Obstacle> {
    points.items()?.iter().map(|point| curve.point_from_pari(point)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::samples;

    #[test]
    fn each_search_finds_a_point_of_infinite_order_from_each_isogenous_curve() {
        let (curve, budget) = (samples::curve([0, 0, 0, -529, 0]), Budget::default());
        assert_eq!(Descent::class_size(&curve, &budget), Ok(4));
        for isogeny in 0..4 {
            let (descent, _) = Descent::new(&curve, isogeny, &[], &budget).unwrap();
            assert_eq!((descent.upper, &descent.uncertified), (1, &None));
            let coverings = descent.coverings(&budget).unwrap();
            let sieved =
                coverings.iter().filter_map(|covering| descent.search(&curve, covering, 5000, &budget).unwrap());
            let heegner = descent.heegner_point(&curve, &budget).unwrap();
            for points in [sieved.collect(), heegner, descent.points(&curve, 2, &budget).unwrap()] {
                assert!(curve.height(&points[0], 10, &budget).unwrap().surely_positive());
            }
        }
    }
}
