//! The cycle of reduced forms of an indefinite binary quadratic form (Buchmann and Vollmer, *Binary quadratic forms*, §6).

use std::time::Duration;

use rug::{Integer, ops::RemRounding};

use crate::{
    algebra::{BinaryForm, Substitution},
    base::{budget::Budget, error::Obstacle},
};

/// A unit has about half as many digits as its cycle has forms.
const LENGTH_LIMIT: usize = 2_000_000;
const EFFORT_PER_STEP: Duration = Duration::from_nanos(500);

pub(super) struct Cycle {
    /// It and its negative generate the substitutions of determinant 1 that keep the form. Its trace is above 2.
    pub automorph: Substitution,
    /// For each of 1 and −1 that the form takes, one pair at which it does. The automorph gives all others, up to sign.
    pub pairs: Vec<(i32, [Integer; 2])>,
}

/// as² + bst + ct², and the floor of the root of its discriminant.
#[derive(Clone, PartialEq)]
struct Form {
    a: Integer,
    b: Integer,
    c: Integer,
    root: Integer,
}

impl Form {
    /// |√D − 2|a|| < b < √D.
    fn is_reduced(&self) -> bool {
        let twice = self.a.clone().abs() * 2u32;
        self.b <= self.root && self.root < twice.clone() + &self.b && twice - &self.b <= self.root
    }

    /// Substitutes (−t, s + qt) for (s, t), and returns q. The new b is the one in the range that leads to the cycle.
    fn step(&mut self) -> Integer {
        let size = self.c.clone().abs();
        let top = if size > self.root { size.clone() } else { self.root.clone() };
        let b: Integer = top.clone() - (top + &self.b).rem_euc(size * 2u32);
        let quotient = (b.clone() + &self.b).div_exact(&(self.c.clone() * 2u32));
        let c = (self.c.clone() * &quotient - &self.b) * &quotient + &self.a;
        (self.a, self.b, self.c) = (self.c.clone(), b, c);
        quotient
    }
}

/// The substitution of all these steps. Halving keeps the factors of equal size.
fn product(quotients: &[Integer]) -> Substitution {
    match quotients {
        [] => Substitution::identity(),
        [quotient] => Substitution([[0.into(), (-1).into()], [1.into(), quotient.clone()]]),
        _ => product(&quotients[..quotients.len() / 2]).then(&product(&quotients[quotients.len() / 2..])),
    }
}

impl Cycle {
    /// `None` if the form takes neither 1 nor −1. Its discriminant must be positive, and no square.
    ///
    /// A pair with the value m = ±1 makes the form properly equivalent to the one reduced form with a = m, and the
    /// reduced forms of a class are one cycle. Two such pairs differ by an automorph, and one turn of the cycle is the least.
    pub fn new(form: &BinaryForm, budget: &Budget) -> Result<Option<Self>, Obstacle> {
        let [a, b, c] = [0, 1, 2].map(|place| form.coefficients()[place].clone());
        let root = (b.clone().square() - a.clone() * &c * 4u32).sqrt();
        let (mut form, mut quotients) = (Form { a, b, c, root }, Vec::new());
        while !form.is_reduced() {
            quotients.push(form.step());
        }
        let (first, start, mut units) = (form.clone(), quotients.len(), Vec::new());
        while quotients.len() == start || form != first {
            budget.spend(EFFORT_PER_STEP)?;
            if quotients.len() > LENGTH_LIMIT {
                return Err(Obstacle::Open(
                    "the fundamental unit has more than a million digits, which is the limit".into(),
                ));
            }
            units.extend(form.a.to_i32().filter(|value| value.abs() == 1).map(|value| (value, quotients.len())));
            quotients.push(form.step());
        }
        if units.is_empty() {
            return Ok(None);
        }
        let back = product(&quotients[..start]).inverse().ok_or(Obstacle::fault("a reduction has no inverse"))?;
        let mut automorph = product(&quotients).then(&back);
        if automorph.0[0][0].clone() + &automorph.0[1][1] < 0 {
            automorph = automorph.then(&Substitution::new([[-1, 0], [0, -1]]));
        }
        let pair = |(value, steps): (i32, usize)| (value, product(&quotients[..steps]).apply(&[1.into(), 0.into()]));
        Ok(Some(Self { automorph, pairs: units.into_iter().map(pair).collect() }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cycle_agrees_with_the_units_and_the_representations_of_pari() {
        let (mut random, budget, mut taken) = (fastrand::Rng::with_seed(3), Budget::default(), 0);
        let closure = "f -> my(Q = Qfb(f[1], f[2], f[3]), u = quadunit(Q.disc)); \
                       [trace(if(norm(u) < 0, u^2, u)), #qfbsolve(Q, 1) > 0, #qfbsolve(Q, -1) > 0]";
        for _ in 0..600 {
            let form = BinaryForm::new([(); 3].map(|()| random.i32(-40..=40)));
            if form.content() != 1 || !super::super::pell::is_indefinite(&form) || !form.is_irreducible() {
                continue;
            }
            let expected = budget.pari(closure, &[form.to_pari()]).unwrap().integers().unwrap();
            let cycle = Cycle::new(&form, &budget).unwrap();
            let takes = |value| cycle.iter().flat_map(|cycle| &cycle.pairs).filter(|(own, _)| *own == value).count();
            assert_eq!([takes(1), takes(-1)], expected[1..], "{form:?}");
            let Some(Cycle { automorph, pairs }) = cycle else { continue };
            assert_eq!(
                (form.substituted(&automorph), automorph.0[0][0].clone() + &automorph.0[1][1]),
                (form.clone(), expected[0].clone())
            );
            assert!(pairs.iter().all(|(value, pair)| form.evaluate(pair) == *value));
            taken += 1;
        }
        assert!(taken > 50);
    }
}
