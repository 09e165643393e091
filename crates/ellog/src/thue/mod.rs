//! The integral points of a Mordell curve without generators, by cubic forms (Mordell).
//!
//! A solution of y² = x³ + k gives the form X³ − 3xXY² + 2yY³, of discriminant −108k, which takes
//! the value 1 where its Hessian takes the value x. So every x is a value of the Hessian of a listed
//! form F at a solution of F = 1.

pub(crate) mod forms;

use std::time::Duration;

use ellog_pari::Value;
pub(crate) use forms::Form;
use rug::{Integer, Rational};

use crate::{
    budget::Budget,
    curve::{Curve, Point},
    error::Obstacle,
    model::{Model, ModelKind},
};

/// The list of forms takes |k|^(3/4) steps.
const CONSTANT_LIMIT: u64 = 1 << 44;

/// A model as Y² = X³ + k, by X = u²(x + b₂/12), which keeps integral points integral.
#[derive(Clone, Debug)]
pub(crate) struct MordellModel {
    pub k: i64,
    /// u².
    pub scale: u32,
    /// X = `scale`·x + `shift`.
    pub shift: Integer,
}

/// The forms of a Mordell curve, and what became of them.
#[derive(Clone, Debug)]
pub(crate) struct ThueRecord {
    pub model: MordellModel,
    /// Forms with a = 0, solved by hand.
    pub reducible: Vec<Form>,
    /// Irreducible forms for which F = 1 has no solution to some modulus.
    pub obstructed: Vec<Form>,
    /// The other irreducible forms, which go to PARI's certified `thue`.
    pub irreducible: Vec<Form>,
    /// The solutions (X, Y) of F = 1, each with its form.
    pub solutions: Vec<(Form, [Integer; 2])>,
}

impl MordellModel {
    /// `None` unless the integral points of a curve with j = 0 are wanted, and k is within reach.
    pub fn of(model: &dyn Model, primes: &[u64]) -> Option<Self> {
        Self::new(model.curve()).filter(|_| primes.is_empty() && model.record(None).kind == ModelKind::Weierstrass)
    }

    /// `None` unless j = 0 and k is within reach.
    pub fn new(curve: &Curve) -> Option<Self> {
        let scale = if curve.a1.is_even() && curve.a3.is_even() { 1 } else { 4 }
            * if curve.b2.is_divisible_u(3) { 1 } else { 9 };
        let k = Rational::from((curve.c6.clone() * -i64::from(scale).pow(3), 864));
        let k = (curve.c4 == 0 && *k.denom() == 1).then(|| k.numer().to_i64())??;
        (k.unsigned_abs() < CONSTANT_LIMIT).then(|| Self { k, scale, shift: curve.b2.clone() * scale / 12 })
    }

    /// A point of `curve` with this X, if there is one.
    pub fn point(&self, curve: &Curve, abscissa: Rational) -> Option<Point> {
        curve.lift(&((abscissa - &self.shift) / self.scale))
    }

    pub fn listing_time(&self) -> Duration {
        Duration::from_secs_f64(1e-8 * (self.k as f64).abs().powf(0.75))
    }

    pub fn forms(self, budget: &Budget) -> Result<ThueRecord, Obstacle> {
        let forms = forms::irreducible(self.k, budget)?;
        let (irreducible, obstructed) = forms.into_iter().partition(|&form| forms::may_represent_one(form, self.k));
        Ok(ThueRecord {
            reducible: forms::reducible(self.k),
            obstructed,
            irreducible,
            solutions: Vec::new(),
            model: self,
        })
    }
}

impl ThueRecord {
    /// Solves the forms. Returns all the integral points of `curve` up to sign, perhaps with others.
    pub fn solve(&mut self, curve: &Curve, budget: &Budget) -> Result<Vec<Point>, Obstacle> {
        self.solutions =
            self.reducible.iter().flat_map(|&form| solve_reducible(form).map(move |pair| (form, pair))).collect();
        for (count, &form @ [a, b, c, d]) in (1..).zip(&self.irreducible) {
            budget.report(|| format!("solving Thue equation {count} of {}", self.irreducible.len()));
            let pairs = budget.pari("f -> thue(thueinit(Pol(f), 1), 1)", &[Value::list([a, 3 * b, 3 * c, d])])?;
            for pair in pairs.items()? {
                let [x, y] = pair.tuple()?;
                self.solutions.push((form, [x.integer()?, y.integer()?]));
            }
        }
        let point = |(form, [x, y]): &(Form, [Integer; 2])| {
            let point = self.model.point(curve, forms::hessian(*form, x, y).into());
            point.ok_or(Obstacle::Open("PARI returned a false solution of a Thue equation".into()))
        };
        self.solutions.iter().map(point).collect()
    }
}

/// Y(3bX² + 3cXY + dY²) = 1 makes Y = ±1, and leaves a quadratic equation for X.
fn solve_reducible([_, b, c, d]: Form) -> impl Iterator<Item = [Integer; 2]> {
    [(1, 1), (1, -1), (-1, 1), (-1, -1)].into_iter().filter_map(move |(y, sign): (i64, i64)| {
        let square =
            Some(Integer::from(3 * c).square() - Integer::from(12 * b) * (d - y)).filter(Integer::is_perfect_square)?;
        let (top, bottom) = (square.sqrt() * sign - 3 * c * y, Integer::from(6 * b));
        (top.is_divisible(&bottom) && (sign == 1 || top != -3 * c * y)).then(|| [top / bottom, y.into()])
    })
}
