//! From a statement to finitely many cases, and back. One equation of genus 1 is a problem with one case.
//!
//! A reduction may add candidates, since each is tested in the problem as it was posed. It may never lose a solution.

mod case;
mod check;
pub(crate) mod classify;
mod clearing;
mod conditions;
mod cover;
pub(crate) mod curves;
mod exponents;
mod forms;
mod letters;
mod limits;
mod parts;
mod plane;
mod posed;
mod recurrence;
mod reduction;
mod search;
mod step;
mod system;
mod variables;

use std::sync::Arc;

use rug::Rational;

use self::posed::Posed;
pub(crate) use self::{
    case::{Case, CurveCase, FormCase},
    cover::Pair,
    reduction::Reduction,
    step::{Rule, Step},
    system::Scaling,
};
use crate::{
    Error, Options,
    algebra::{Polynomial, VARIABLE_LIMIT},
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
        primes,
    },
    language::{Clause, Equation, Expander, Expression, Property, Statement},
};

/// The values of a problem's unknowns, in the order of their names.
pub(crate) type Values = Vec<Rational>;

/// A statement, with what the options add to it.
#[derive(Clone)]
pub(crate) struct Problem {
    pub statement: Statement,
    /// The unknowns, sorted by name.
    pub variables: Vec<String>,
    pub primes: Vec<u64>,
    pub positive: bool,
    pub coprime: bool,
    pub rationals: bool,
    form: Form,
}

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "there is one for each problem")]
enum Form {
    /// One polynomial equation in two unknowns, and nothing else.
    Curve(Equation),
    Posed(Arc<Posed>),
    /// A problem that has no reduction to cases, for this reason. It may still lie on curves.
    Beyond(Arc<Posed>, Error),
}

/// The cases that a reduction may lead to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Repertoire {
    All,
    /// Only curves, as a question about their groups needs, and as the certificates of an earlier release have.
    GenusOne,
}

impl Problem {
    /// Of the options it takes `primes`, `positive`, `coprime` and `rationals`.
    pub fn new(statement: Statement, options: &Options) -> Result<Self, Error> {
        let primes = primes::checked_set(&[&options.primes[..], &statement.primes].concat())?;
        let Options { positive, coprime, .. } = *options;
        let variables = statement.unknowns();
        let rationals = are_rational(&statement, &primes, options)?;
        let settled = Options { primes: primes.clone(), positive, coprime, rationals, ..Options::default() };
        let posed = || Posed::new(&statement, &settled).map(Arc::new);
        let form = match statement.only_equation().filter(|_| !coprime).cloned().map(Equation::new) {
            _ if rationals => Form::Beyond(posed()?, Error::new("rational solutions come only from `solve_any`")),
            Some(Ok(equation)) => Form::Curve(equation),
            Some(Err(error)) if variables.len() != 2 && is_polynomial(&statement, &variables) => {
                match posed().ok().filter(|_| variables.len() > 2) {
                    Some(posed) => Form::Beyond(posed, error),
                    None => return Err(error),
                }
            }
            _ => Form::Posed(posed()?),
        };
        Ok(Self { statement, variables, primes, positive, coprime, rationals, form })
    }

    fn posed(&self) -> Result<Arc<Posed>, Error> {
        match &self.form {
            Form::Posed(posed) | Form::Beyond(posed, _) => Ok(posed.clone()),
            Form::Curve(_) => {
                let options = Options { primes: self.primes.clone(), positive: self.positive, ..Options::default() };
                Posed::new(&self.statement, &options).map(Arc::new)
            }
        }
    }

    /// The equation, if the problem is one polynomial equation in two unknowns and nothing else.
    pub fn as_equation(&self) -> Option<&Equation> {
        if let Form::Curve(equation) = &self.form { Some(equation) } else { None }
    }

    /// The one polynomial equation in its two unknowns that it has beside its conditions, if that is so.
    pub fn curve(statement: &Statement) -> Option<Equation> {
        let mut equations = statement.clauses.iter().filter_map(|clause| clause.as_equation());
        let sides = equations.next().filter(|_| equations.next().is_none() && statement.unknowns().len() == 2)?;
        Equation::new(sides.clone()).ok()
    }

    /// The unknowns that range over 0, 1, 2, ….
    pub fn exponents(&self) -> Vec<String> {
        let Form::Posed(posed) = &self.form else { return Vec::new() };
        posed.cleared.exponents.iter().filter_map(|&unknown| self.variables.get(unknown).cloned()).collect()
    }

    /// The solutions among about so many small points, without those that a scaling gives from another.
    pub fn search(&self, points: u64, scalings: &[Scaling]) -> Result<Vec<Values>, Obstacle> {
        match &self.form {
            Form::Curve(equation) => {
                let pairs = equation.small_solutions(points.isqrt() as u32).into_iter().map(Vec::from);
                Ok(pairs.filter(|pair| !self.positive || pair.iter().all(|value| *value > 0)).collect())
            }
            Form::Posed(posed) | Form::Beyond(posed, _) => {
                posed.solutions_among(search::in_box(posed, points), scalings)
            }
        }
    }

    pub fn reduce(&self, repertoire: Repertoire, budget: &Budget) -> Result<Reduction, Failure> {
        let equation = match &self.form {
            Form::Curve(equation) => equation,
            Form::Posed(posed) => return Reduction::new(posed.clone(), repertoire, budget),
            Form::Beyond(_, refusal) => return Err(refusal.clone().into()),
        };
        let constant = Polynomial::constant(equation.polynomial.coefficient(0, 0));
        let may_be_form = repertoire == Repertoire::All && !constant.is_zero();
        let is_for_forms = may_be_form && forms::Form::new(&equation.polynomial - constant, budget)?.is_some();
        let genus = match classify::classify(equation, budget)? {
            Ok(shape) if shape.serves(&self.primes) && !is_for_forms => {
                let (primes, positive) = (self.primes.clone(), self.positive);
                return Ok(Reduction::whole(CurveCase { equation: equation.clone(), shape, primes, positive }));
            }
            classified => classified.err(),
        };
        // Any other curve may have factors, a finite shape or a map to a case. If not, it is best called by its kind.
        match (Reduction::new(self.posed()?, repertoire, budget), genus) {
            (Err(Failure::Refused(_)), Some(genus)) if !is_for_forms => {
                Err(classify::explain(equation, genus, budget).into())
            }
            (reduction, _) => reduction,
        }
    }
}

/// Whether the unknowns are rational. A number that is called both rational and an integer is an integer, as in "the
/// integer points of this curve over ℚ".
fn are_rational(statement: &Statement, primes: &[u64], options: &Options) -> Result<bool, Error> {
    let unknowns = statement.unknowns();
    let is_rational = |name: &&String| {
        options.rationals || (statement.calls(name, &Property::Rational) && !statement.calls(name, &Property::Integer))
    };
    let are_rational = unknowns.iter().any(|name| is_rational(&name));
    if let Some(name) = unknowns.iter().find(|name| !is_rational(name)).filter(|_| are_rational) {
        return Err(Error::new(format!(
            "some unknowns are rational and {name} is not, and ellog needs one domain for all; write \"in rationals\""
        )));
    } else if are_rational && !primes.is_empty() {
        return Err(Error::new("rational unknowns may have any denominator; leave out the `primes`, or the rationals"));
    }
    for clause in &statement.clauses {
        let Clause::Is(subject, Property::Rational) = clause else { continue };
        let is_plain = Expander::new(&unknowns).expand(subject).is_ok();
        if subject.as_name().is_none() && !(are_rational && is_plain) {
            let reason = "only unknowns can be called rational; write \"in rationals\", and name a root as in y^2 = x";
            return Err(Error::at(subject.span.clone(), reason));
        }
    }
    Ok(are_rational)
}

fn is_polynomial(statement: &Statement, variables: &[String]) -> bool {
    let expands = |side: &Expression| Expander::new(variables).expand(side).is_ok();
    variables.len() <= VARIABLE_LIMIT && statement.only_equation().is_some_and(|sides| sides.iter().all(expands))
}
