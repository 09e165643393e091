//! All elliptic curves over ℚ with good reduction outside a set S of primes, from one Thue–Mahler equation for each
//! cubic algebra.
//!
//! Let 2 be in S, and R = ℤ[1/S]. Such a curve has a model y² = f(x), where the monic cubic f has coefficients in R and
//! a unit for discriminant. So the algebra A = ℚ[x]/f is unramified outside S, and a root θ of f generates its
//! R-integers. Let 1, ω₁, ω₂ be a basis of an order of A whose discriminant D is a unit of R, and write
//! θ = r + u(Xω₁ + Yω₂) with coprime integers X and Y. The index of R[θ] is u³F(X, Y), where F is the cubic form of the
//! order. Both factors lie in R, so both are units. Hence F(X, Y) is a product of primes of S up to sign, and the curve
//! is the twist by the unit u of the one that belongs to Xω₁ + Yω₂.

mod algebras;
mod twists;

use rug::Integer;

pub(crate) use self::{algebras::Algebra, twists::Entry};
use crate::{
    Error,
    algebra::integers,
    base::{budget::Budget, error::Obstacle, primes},
};

/// The primes of a table, with 2. One more multiplies the work by about a hundred.
const PRIMES_LIMIT: usize = 8;
/// The largest discriminant of an algebra. Listing the forms of such a one takes about half a minute.
const DISCRIMINANT_LIMIT: u64 = 10u64.pow(15);

/// Which curves a table holds.
#[derive(Clone, Debug)]
pub(crate) enum Wanted {
    /// These primes are distinct.
    GoodOutside(Vec<u64>),
    /// It is not 0.
    Conductor(u64),
}

/// A prime of S, and the largest power of it that can divide the discriminant of an algebra.
#[derive(Clone, Copy, Debug)]
struct Ramification {
    prime: u64,
    exponent_upper: u32,
}

impl Wanted {
    /// The set S: 2, and the primes at which the reduction may be bad.
    pub fn primes(&self) -> Vec<u64> {
        let bad = match self {
            Self::GoodOutside(primes) => primes.clone(),
            Self::Conductor(conductor) => primes::factor(*conductor).into_iter().map(|(prime, _)| prime).collect(),
        };
        [2].into_iter().chain(bad.into_iter().filter(|&prime| prime != 2)).collect()
    }

    /// A prime ideal with ramification index e adds at most e − 1 + e·ord_p(e) to the order of the discriminant at p
    /// (Serre, *Local Fields*, III.6). In degree 3 that is 3 at p = 2, 5 at p = 3, and 2 elsewhere. At an odd prime of
    /// multiplicative reduction, inertia acts on the points of order 2 by a unipotent matrix (Tate's curve). So e ≤ 2
    /// there, and the order is at most 1.
    fn ramification(&self) -> Vec<Ramification> {
        let is_multiplicative =
            |prime: u64| matches!(self, Self::Conductor(conductor) if !(conductor / prime).is_multiple_of(prime));
        let exponent_upper = |prime| match prime {
            2 => 3,
            _ if is_multiplicative(prime) => 1,
            3 => 5,
            _ => 2,
        };
        self.primes().into_iter().map(|prime| Ramification { prime, exponent_upper: exponent_upper(prime) }).collect()
    }

    pub fn check_limits(&self) -> Result<(), Error> {
        let ramification = self.ramification();
        if ramification.len() > PRIMES_LIMIT {
            let count = ramification.len();
            return Err(Error::new(format!("the table has {count} primes with 2, and the limit is {PRIMES_LIMIT}")));
        }
        let power = |at: &Ramification| integers::power(&at.prime.into(), at.exponent_upper);
        let largest: Integer = ramification.iter().map(power).product();
        if largest > DISCRIMINANT_LIMIT {
            return Err(Error::new(format!(
                "the table needs the cubic fields of discriminant up to {largest}, and the limit is 10^15; use smaller \
                 primes, or ask for one conductor"
            )));
        }
        Ok(())
    }

    /// Every algebra that the points of order 2 of a wanted curve can make. `check_limits` must have passed.
    pub fn algebras(&self, budget: &Budget) -> Result<Vec<Algebra>, Obstacle> {
        algebras::list(&self.ramification(), budget)
    }

    /// The wanted curves that belong to these solutions of the equation of `algebra`, sorted.
    pub fn curves(
        &self,
        algebra: &Algebra,
        solutions: &[[Integer; 2]],
        budget: &Budget,
    ) -> Result<Vec<Entry>, Obstacle> {
        let mut curves = twists::of_solutions(algebra, solutions, &self.primes(), budget)?;
        curves.retain(|curve| match self {
            Self::GoodOutside(primes) => primes.contains(&2) || curve.conductor.is_odd(),
            Self::Conductor(conductor) => curve.conductor == *conductor,
        });
        Ok(curves)
    }
}
