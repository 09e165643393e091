//! One polynomial equation in two unknowns. Once it is classified, it becomes a case, or is solved by its shape.

mod chart;
mod congruence;
mod finite;
mod singular;
mod weierstrass;

use std::sync::Arc;

use rug::Rational;

use super::{
    Case, CurveCase, Repertoire,
    classify::{self, Genus, Shape},
    cover::{Choice, Cover, Pair},
    letters::Letters,
    step::{Rule, Step},
    system::Setting,
};
use crate::{
    Error,
    algebra::{Polynomial, Univariate, integers, multivariate},
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    language::{Equation, Expression, Notation, polynomial_to_text},
};

type Covered = Result<Cover<Pair>, Failure>;

/// The equation f(u, v) = 0 in S-integers, where u and v are variables 0 and 1 of `curve`.
#[derive(Clone)]
pub(super) struct Locus {
    /// It has coprime integer coefficients, and is not constant.
    curve: Polynomial,
    /// Each is one letter, perhaps with a subscript, so that it reads back the same in any equation.
    names: [String; 2],
    primes: Vec<u64>,
    letters: Letters,
    repertoire: Repertoire,
    budget: Budget,
}

/// An equation as people write it: the terms in the unknown of lower degree on the left, or if there is none, all but
/// the constant.
fn sides(curve: &Polynomial, names: &[String]) -> [Expression; 2] {
    let zero = Rational::new();
    let rest = match [0, 1].map(|variable| curve.degree_in(variable)) {
        [first, second] if 0 < first && first < second => curve.at(0, &zero),
        [first, second] if 0 < second && second < first => curve.at(1, &zero),
        _ => curve.at(0, &zero).at(1, &zero),
    };
    let left = curve - &rest;
    let scale = curve.content().recip()
        * if multivariate::normalised(left.clone()) == left.clone().primitive() { 1 } else { -1 };
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    [left, -rest].map(|side| Expression::from_polynomial(&side.scaled(&scale), &names))
}

pub(super) fn equation_text(curve: &Polynomial, names: &[String]) -> String {
    sides(curve, names).map(|side| side.print(Notation::Text)).join(" = ")
}

impl Locus {
    pub fn new(curve: Polynomial, names: [String; 2], primes: &[u64], letters: Letters, setting: &Setting) -> Self {
        Self {
            curve: multivariate::normalised(curve),
            names,
            primes: primes.to_vec(),
            letters,
            repertoire: setting.repertoire,
            budget: setting.budget.clone(),
        }
    }

    fn with_curve(&self, curve: Polynomial) -> Self {
        Self { curve: multivariate::normalised(curve), ..self.clone() }
    }

    /// Another curve, in which the first unknown is a new one.
    fn with_new_unknown(&self, curve: Polynomial, preferred: &str) -> Self {
        let mut plane = self.with_curve(curve);
        plane.names[0] = plane.letters.fresh(preferred);
        plane
    }

    fn text(&self) -> String {
        equation_text(&self.curve, &self.names)
    }

    fn print(&self, polynomial: &Polynomial) -> String {
        polynomial_to_text(polynomial, &self.names)
    }

    /// Candidates that include all its S-integral points.
    pub fn cover(&self) -> Covered {
        let factors = multivariate::factors(&self.curve, &self.budget)?;
        if factors == [self.curve.clone()] {
            return self.cover_component();
        }
        let product = factors.iter().map(|factor| format!("({})", self.print(factor))).collect();
        let covers = factors.into_iter().map(|factor| self.with_curve(factor).cover_component());
        Ok(Cover::union(covers.collect::<Result<_, _>>()?)?.under(Step::new(Rule::Factors, [product])))
    }

    /// The same for an irreducible curve.
    fn cover_component(&self) -> Covered {
        self.budget.check()?;
        let degree = self.curve.degree();
        match self.cover_by_shape() {
            // Any other point would give the irreducible form a linear factor.
            Err(Failure::Refused(_)) if degree > 1 && self.curve == self.curve.homogeneous_part(degree) => {
                Ok(Cover::known(vec![Pair::default()]).after(Step::new(Rule::Origin, [self.text()])))
            }
            Err(Failure::Refused(error)) => match congruence::obstruction(&self.curve, &self.primes) {
                Some(modulus) => Ok(Cover::empty(Step::new(Rule::Congruence, [self.text(), modulus.to_string()]))),
                // The refusal should name this curve, and not one in unknowns that the user has never seen.
                None if error.is_singular() => Err(self.infinite()),
                None => Err(error.into()),
            },
            covered => covered,
        }
    }

    fn cover_by_shape(&self) -> Covered {
        if [0, 1].iter().any(|&variable| self.curve.degree_in(variable) == 0) {
            return chart::all(self)[0].cover(finite::parallel_lines);
        }
        let equation = self.equation()?;
        match classify::classify(&equation, &self.budget)? {
            Ok(shape) if !shape.is_folded() && shape.serves(&self.primes) => Ok(self.as_case(equation, shape)),
            Ok(shape) if !shape.is_folded() => self.cover_by_polynomial_map(),
            Err(Genus::Degenerate) => self.cover_of_genus_zero(),
            higher_genus => {
                let mut choice = Choice::new();
                for chart in &chart::all(self) {
                    if let Some(sheared) = chart::sheared(&chart.plane) {
                        choice.offer_quietly(|| chart.cover(|_| sheared.cover(Self::cover_component)))?;
                    }
                }
                let refusal = match higher_genus {
                    Ok(shape) if shape.serves(&self.primes) => {
                        choice.offer(|| Ok(self.as_case(equation.clone(), shape)))?;
                        None
                    }
                    Ok(_) => None,
                    Err(genus) => Some(genus),
                };
                choice.best().unwrap_or_else(|| match refusal {
                    Some(genus) => Err(self.leads_to(&classify::explain(&equation, genus, &self.budget))),
                    None => Err(weierstrass::no_map(self)),
                })
            }
        }
    }

    /// A cubic or a quartic of genus 1, with primes in its denominators.
    fn cover_by_polynomial_map(&self) -> Covered {
        let mut choice = Choice::new();
        choice.offer(|| weierstrass::by_hessian(self))?;
        for chart in chart::all(self).iter().filter(|chart| chart.plane.curve.degree_in(0) == 2) {
            choice.offer(|| chart.cover(weierstrass::of_double_cover))?;
        }
        choice.best().unwrap_or_else(|| Err(weierstrass::no_map(self)))
    }

    fn cover_of_genus_zero(&self) -> Covered {
        let charts = chart::all(self);
        if charts[0].plane.curve.degree_in(0) <= 1 {
            let has_unknown = charts[0].plane.curve.degree_in(0) == 1;
            return charts[0].cover(if has_unknown { finite::by_divisors } else { finite::parallel_lines });
        }
        let mut choice = Choice::new();
        for chart in charts.iter().filter(|chart| chart.plane.curve.degree_in(0) == 2) {
            choice.offer(|| chart.cover(finite::of_double_cover))?;
        }
        if self.curve.degree() == 3 {
            choice.offer(|| charts[0].cover(singular::cover))?;
        }
        choice.best().unwrap_or_else(|| Err(self.infinite()))
    }

    /// The equation, with its unknowns sorted by name.
    fn equation(&self) -> Result<Equation, Failure> {
        Equation::new(sides(&self.curve, &self.names)).map_err(|error| self.leads_to(&error))
    }

    fn leads_to(&self, error: &Error) -> Failure {
        error.reworded(format!("the problem leads to {:.200}, and {error}", self.text())).into()
    }

    /// The curve itself, as a case.
    fn as_case(&self, equation: Equation, shape: Shape) -> Cover<Pair> {
        let is_swapped = self.names[0] > self.names[1];
        let cover = Cover::of_case(Case::Curve(Arc::new(CurveCase {
            equation,
            shape,
            primes: self.primes.clone(),
            positive: false,
        })));
        cover.then(move |[first, second]| {
            Ok(vec![if is_swapped { [second, first] } else { [first, second] }.map(Rational::clone)])
        })
    }

    /// The S-integral points with this v. The curve must hold no whole line v = constant.
    fn above(&self, v: &Rational) -> Result<Vec<Pair>, Obstacle> {
        self.budget.check()?;
        if !integers::is_integral(v, &self.primes) {
            return Ok(Vec::new());
        }
        let fibre = self.curve.at(1, v).to_univariate(0);
        if fibre.is_zero() {
            return Err(Obstacle::fault("an irreducible curve holds a line"));
        }
        let roots = fibre.rational_roots().into_iter().filter(|u| integers::is_integral(u, &self.primes));
        Ok(roots.map(|u| [u, v.clone()]).collect())
    }

    /// The points above these values of v, which `step` shows to be all that can occur.
    fn cover_above(&self, values: impl IntoIterator<Item = Rational>, step: Step) -> Covered {
        let plane = self.clone();
        Ok(Cover::known(values.into_iter().collect()).after(step).then(move |v| Ok(plane.above(v)?)))
    }

    fn infinite(&self) -> Failure {
        let shape = match self.curve.degree() {
            1 => "is a line",
            2 => "is a conic",
            _ => "has genus 0",
        };
        let ring = if self.primes.is_empty() { "integer" } else { "S-integer" };
        let reason = format!(
            "the problem leads to {:.200}, which {shape} and may have infinitely many {ring} solutions",
            self.text()
        );
        Error::singular(reason).into()
    }
}

/// A curve a(v)u² + b(v)u + c(v) = 0, with b² − 4ac = s²q for s and q in ℤ[v], and q free of repeated roots.
///
/// At a solution with s(v) ≠ 0, y = (2au + b)/s is rational with y² = q(v), so it is S-integral as v is.
struct DoubleCover {
    square: Univariate,
    right_side: Univariate,
}

impl DoubleCover {
    fn new(plane: &Locus) -> Option<Self> {
        let discriminant =
            multivariate::discriminant(&plane.curve, 0).filter(|discriminant| !discriminant.is_zero())?;
        let (square, right_side) = discriminant.to_univariate(1).split_square();
        Some(Self { square, right_side })
    }
}
