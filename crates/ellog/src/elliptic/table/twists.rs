//! From solutions of the equation of an algebra to minimal models.

use std::collections::BTreeSet;

use ellog_pari::Value;
use rug::Integer;

use super::Algebra;
use crate::{
    algebra::{BinaryForm, integers, square_root},
    base::{budget::Budget, error::Obstacle},
    elliptic::curve::{Change, Curve},
};

/// A line of a table. The order is by conductor, and then by the coefficients.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Entry {
    pub conductor: Integer,
    /// The reduced minimal model.
    pub coefficients: [Integer; 5],
}

/// The twists by all units of ℤ[1/S] of the curves of these solutions, each once. S is `primes`, and holds 2.
///
/// Let H be the Hessian of the form F, and G² = 4H³ − 27DF². The element Xω₁ + Yω₂ of the order, less a third of its
/// trace and times 9, is a root of t³ − 27Ht ± 27G. The factor 9 is a square, and the sign is the twist by −1.
pub(super) fn of_solutions(
    algebra: &Algebra,
    solutions: &[[Integer; 2]],
    primes: &[u64],
    budget: &Budget,
) -> Result<Vec<Entry>, Obstacle> {
    let hessian_form = hessian(&algebra.form);
    // An automorphism of the algebra gives another solution with the same curve.
    let mut covariants = BTreeSet::new();
    for solution in solutions {
        let (value, hessian) = (algebra.form.evaluate(solution), hessian_form.evaluate(solution));
        if value == 0 || integers::without_primes(value.clone(), primes) != 1 {
            return Err(Obstacle::Open("a pair is no solution of the equation of its algebra".into()));
        }
        let square: Integer = integers::power(&hessian, 3) * 4 - value.square() * algebra.discriminant * 27;
        let cubic = square_root(&square.into()).ok_or(Obstacle::fault("the covariants of a cubic form disagree"))?;
        covariants.insert((hessian, cubic.into_numer_denom().0));
    }

    let mut units = vec![Integer::from(1), Integer::from(-1)];
    for &prime in primes {
        units.extend(units.clone().into_iter().map(|unit| unit * prime));
    }
    let mut entries = BTreeSet::new();
    for (hessian, cubic) in covariants {
        let twist = |unit: &Integer| {
            let (a4, a6) = (integers::power(unit, 2) * &hessian * -27, integers::power(unit, 3) * &cubic * 27);
            Curve::new([Integer::new(), Integer::new(), Integer::new(), a4, a6])
        };
        let twists: Option<Vec<Curve>> = units.iter().map(twist).collect();
        let twists = twists.ok_or(Obstacle::fault("a solution gives a singular curve"))?;
        entries.extend(minimal_models(&twists, primes, budget)?);
    }
    Ok(entries.into_iter().collect())
}

fn hessian(form: &BinaryForm) -> BinaryForm {
    let [a, b, c, d] = [0, 1, 2, 3].map(|place| &form.coefficients()[place]);
    let product = |first: &Integer, second: &Integer| Integer::from(first * second);
    BinaryForm::new([
        product(b, b) - product(a, c) * 3,
        product(b, c) - product(a, d) * 9,
        product(c, c) - product(b, d) * 3,
    ])
}

/// PARI gives each conductor and the change to the minimal model, which is applied here.
fn minimal_models(curves: &[Curve], primes: &[u64], budget: &Budget) -> Result<Vec<Entry>, Obstacle> {
    let models = Value::list(curves.iter().map(Curve::to_pari));
    // PARI frees what it has cached in a curve only if the curve was assigned to a variable. That is 2 KB for each.
    let closure = "models -> apply(model -> my(E); E = ellinit(model); ellglobalred(E)[1..2], models)";
    let replies = budget.pari(closure, &[models])?;
    let replies = replies.items()?;
    if replies.len() != curves.len() {
        return Err(ellog_pari::Error::Shape.into());
    }
    let mut entries = Vec::new();
    for (curve, reply) in curves.iter().zip(replies) {
        let [conductor, change] = reply.tuple()?;
        let minimal = Change::from_pari(curve, change)?.image;
        if integers::without_primes(minimal.discriminant.clone(), primes) != 1 {
            return Err(Obstacle::fault("a curve of the table has bad reduction outside its primes"));
        }
        entries
            .push(Entry { conductor: conductor.integer()?, coefficients: minimal.coefficients().map(Integer::clone) });
    }
    Ok(entries)
}
