//! From a problem as it is posed to finitely many equations in two unknowns, and back.
//!
//! A reduction may add candidates, since each is tested in the problem as it was posed. It may never lose a solution.

mod check;
mod clearing;
mod conditions;
mod cover;
mod exponents;
mod letters;
mod limits;
mod parts;
mod plane;
mod step;
mod system;
mod variables;

use std::{collections::BTreeSet, rc::Rc};

use rug::Rational;

use self::{
    clearing::Cleared,
    conditions::Condition,
    cover::Cover,
    parts::Parts,
    system::{Setting, System},
    variables::Role,
};
pub(crate) use self::{
    cover::{Case, Solved},
    step::{Rule, Step},
    system::Scaling,
};
use crate::{
    Error, Options,
    algebra::{VARIABLE_LIMIT, integers, multivariate},
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
        primes,
    },
    language::{self, Clause, Comparison, Expression, Property, Statement},
};

/// A problem that has been read, with what the options add to it.
pub(crate) struct Problem {
    pub statement: Statement,
    pub primes: Vec<u64>,
    /// The user's unknowns, sorted by name, and then one for each clause such as "is a square".
    unknowns: Vec<String>,
    /// How many are the user's.
    visible: usize,
    equations: Vec<[Expression; 2]>,
    conditions: Vec<Condition>,
    cleared: Cleared,
}

/// The cases of a problem, and the way back from their solutions.
pub(crate) struct Reduction {
    cover: Cover<Vec<Rational>>,
    /// Every solution comes from a listed one by applying these any number of times.
    pub scalings: Vec<Scaling>,
}

impl Reduction {
    pub fn steps(&self) -> &[Step] {
        &self.cover.steps
    }

    pub fn cases(&self) -> Vec<Case> {
        self.cover.cases.clone()
    }
}

impl Problem {
    /// Reads a problem. Of the options it takes `primes`, `positive` and `coprime`.
    pub fn read(text: &str, options: &Options) -> Result<Self, Error> {
        let statement = language::read(text)?.statement;
        let primes = primes::checked_set(&[&options.primes[..], &statement.primes].concat())?;
        let mut unknowns = statement.unknowns();
        let visible = unknowns.len();
        let Parts { equations, mut clauses, mut steps } = Parts::new(&statement, &mut unknowns);
        if unknowns.len() > VARIABLE_LIMIT {
            return Err(limits::too_many_unknowns());
        } else if visible == 0 || equations.is_empty() {
            return Err(Error::new(
                "the problem needs an equation with an unknown; ellog does not solve inequalities alone",
            ));
        }
        let mut cleared = clearing::clear(&equations, &unknowns)?;
        steps.append(&mut cleared.steps);
        cleared.steps = steps;
        let name = |unknown: usize| Expression::name(&unknowns[unknown]);
        if options.positive {
            clauses.extend(
                (0..visible).map(|unknown| Clause::stating(name(unknown), Property::Sign(Comparison::Greater))),
            );
        }
        if options.coprime {
            let plain: Vec<Expression> =
                (0..visible).filter(|unknown| !cleared.exponents.contains(unknown)).map(name).collect();
            let count = plain.len();
            if count != 2 {
                return Err(Error::new(format!(
                    "`coprime` needs two unknowns that are not exponents, and the problem has {count}; \
                     name the numbers in the problem, as in gcd(x, y) = 1"
                )));
            }
            clauses.push(Clause::Coprime(plain));
        }
        let conditions: Vec<Condition> = clauses
            .iter()
            .map(|clause| Condition::new(clause, &unknowns, primes.is_empty()))
            .collect::<Result<_, _>>()?;
        exponents::check_range(&statement, &unknowns, &cleared, &conditions, &primes)?;
        Ok(Self { statement, primes, unknowns, visible, equations, conditions, cleared })
    }

    /// The user's unknowns, sorted by name.
    pub fn variables(&self) -> &[String] {
        &self.unknowns[..self.visible]
    }

    /// Those of them that range over 0, 1, 2, ….
    pub fn exponents(&self) -> Vec<String> {
        self.cleared.exponents.iter().filter_map(|&unknown| self.variables().get(unknown).cloned()).collect()
    }

    /// Whether it was written as one polynomial equation, and nothing else.
    pub fn is_one_polynomial_equation(&self) -> bool {
        let expands = |side: &Expression| language::Expander::new(&self.unknowns).expand(side).is_ok();
        self.statement.only_equation().is_some_and(|sides| sides.iter().all(expands))
    }

    /// Whether two problems have the same unknowns, and clear to the same polynomials.
    #[cfg(feature = "internals")]
    pub fn has_same_equations(&self, other: &Self) -> bool {
        let mut branches = self.cleared.branches.iter().zip(&other.cleared.branches);
        self.unknowns == other.unknowns
            && self.conditions.len() == other.conditions.len()
            && branches.all(|(first, second)| {
                let normalised =
                    |equations: &[_]| equations.iter().cloned().map(multivariate::normalised).collect::<Vec<_>>();
                normalised(&first.equations) == normalised(&second.equations)
            })
    }

    pub fn reduce(&self, budget: &Budget) -> Result<Reduction, Failure> {
        let setting = Rc::new(Setting {
            variables: self.cleared.variables.clone(),
            unknowns: self.unknowns.clone(),
            conditions: self.conditions.clone(),
            primes: self.primes.clone(),
            letters: self.cleared.letters.clone(),
            budget: budget.clone(),
        });
        let (mut covers, mut rules) = (Vec::new(), Vec::new());
        for branch in &self.cleared.branches {
            let system = System::new(&setting, branch);
            let scaled = if self.cleared.is_loose { None } else { system::scaled_cover(&system)? };
            let (cover, scalings) = match scaled {
                Some(scaled) => scaled,
                None => (system.cover().map_err(|failure| self.with_cause(failure))?, Vec::new()),
            };
            covers.push(cover.under(Step::new(Rule::Branch, [system.text()])));
            rules.push(scalings);
        }
        rules.dedup();
        let [scalings] = rules
            .try_into()
            .map_err(|_| Error::new("the solutions scale differently for the two signs; solve each on its own"))?;
        let cover = self.cleared.steps.iter().rev().cloned().fold(Cover::union(covers)?, Cover::after);
        let count = self.unknowns.len();
        Ok(Reduction {
            cover: cover.then(move |point| Ok(variables::unknowns_at(point, &setting.variables, count))),
            scalings,
        })
    }

    /// A refusal that names an unknown in two roles, or says that bounds are of no help.
    fn with_cause(&self, failure: Failure) -> Failure {
        let is_mixed = |unknown: &&usize| self.cleared.variables[**unknown].role == Role::Unknown;
        let has_bounds = self.cleared.has_roots()
            || self
                .conditions
                .iter()
                .any(|condition| matches!(condition, Condition::Sign(_, Comparison::Greater | Comparison::AtLeast)));
        match (failure, self.cleared.exponents.iter().find(is_mixed)) {
            (Failure::Refused(_), Some(&unknown)) if self.equations.len() == 1 => Error::new(format!(
                "{} occurs both in an exponent or an index and outside it, which no curve of genus 1 captures; \
                 let it range with `ellog family`",
                self.unknowns[unknown]
            ))
            .into(),
            (Failure::Refused(error), _) if error.is_singular() && has_bounds => {
                Error::singular(format!("{error}; ellog does not use bounds or signs to make a problem finite")).into()
            }
            (failure, _) => failure,
        }
    }

    /// Whether these values of all the unknowns solve the problem as it was posed.
    fn holds(&self, values: &[Rational]) -> Result<bool, Obstacle> {
        let is_allowed = values.iter().all(|value| integers::is_integral(value, &self.primes))
            && self.cleared.exponents.iter().all(|&unknown| clearing::is_exponent(&values[unknown]));
        for condition in &self.conditions {
            if !is_allowed || !condition.holds(values)? {
                return Ok(false);
            }
        }
        Ok(is_allowed && check::equations_hold(&self.equations, &self.unknowns, values)?)
    }

    /// The solutions that come from those of the cases, without the scaled ones, as values of `variables` in order.
    pub fn solutions(&self, reduction: &Reduction, solved: &Solved) -> Result<Vec<Vec<Rational>>, Failure> {
        let mut solutions = BTreeSet::new();
        'candidates: for candidate in BTreeSet::from_iter(reduction.cover.candidates(solved)?) {
            if self.holds(&candidate)? {
                for scaling in &reduction.scalings {
                    if self.holds(&scaling.undo(&candidate))? {
                        continue 'candidates;
                    }
                }
                solutions.insert(candidate[..self.visible].to_vec());
            }
        }
        Ok(solutions.into_iter().collect())
    }
}
