//! A problem as equations and conditions in its unknowns, and the exact test of a candidate.

use std::{collections::BTreeSet, sync::Arc};

use rug::Rational;

use super::{
    Repertoire, Values, check,
    clearing::{self, Cleared},
    conditions::Condition,
    cover::Cover,
    exponents, limits,
    parts::Parts,
    step::{Rule, Step},
    system::{self, Scaling, Setting, System},
    variables::{self, Point, Role},
};
use crate::{
    Error, Options,
    algebra::{VARIABLE_LIMIT, integers},
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    language::{Clause, Comparison, Expression, Property, Statement},
};

pub(super) struct Posed {
    primes: Vec<u64>,
    rationals: bool,
    /// The user's unknowns, sorted by name, and then one for each clause such as "is a square".
    pub unknowns: Vec<String>,
    /// How many are the user's.
    pub visible: usize,
    equations: Vec<[Expression; 2]>,
    pub conditions: Vec<Condition>,
    pub cleared: Cleared,
}

impl Posed {
    /// Of the options it takes `primes`, `positive`, `coprime` and `rationals`.
    pub fn new(statement: &Statement, options: &Options) -> Result<Self, Error> {
        let &Options { ref primes, positive, coprime, rationals, .. } = options;
        let mut unknowns = statement.unknowns();
        let visible = unknowns.len();
        let Parts { equations, mut clauses, mut steps } = Parts::new(statement, &mut unknowns)?;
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
        if positive {
            clauses.extend(
                (0..visible).map(|unknown| Clause::stating(name(unknown), Property::Sign(Comparison::Greater))),
            );
        }
        if coprime {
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
        let conditions: Vec<Condition> =
            clauses.iter().map(|clause| Condition::new(clause, &unknowns, options)).collect::<Result<_, _>>()?;
        exponents::check_range(statement, &unknowns, &cleared, &conditions, primes)?;
        Ok(Self { primes: primes.to_vec(), rationals, unknowns, visible, equations, conditions, cleared })
    }

    /// Candidates for the values of `unknowns`. Every solution comes from one by applying the scalings.
    pub fn cover(
        &self,
        repertoire: Repertoire,
        budget: &Budget,
    ) -> Result<(Cover<Vec<Rational>>, Vec<Scaling>), Failure> {
        let setting = Arc::new(Setting {
            variables: self.cleared.variables.clone(),
            unknowns: self.unknowns.clone(),
            conditions: self.conditions.clone(),
            primes: self.primes.clone(),
            letters: self.cleared.letters.clone(),
            repertoire,
            budget: budget.clone(),
        });
        let (mut covers, mut rules) = (Vec::new(), Vec::new());
        for branch in &self.cleared.branches {
            let system = System::new(&setting, branch);
            let (cover, scalings) =
                self.cover_branch(&system, repertoire).map_err(|failure| self.with_cause(failure))?;
            covers.push(cover.under(Step::new(Rule::Branch, [system.text()])));
            rules.push(scalings);
        }
        rules.dedup();
        let [scalings] = rules
            .try_into()
            .map_err(|_| Error::new("the solutions scale differently for the two signs; solve each on its own"))?;
        let cover = self.cleared.steps.iter().rev().cloned().fold(Cover::union(covers)?, Cover::after);
        let count = self.unknowns.len();
        Ok((cover.then(move |point| Ok(variables::unknowns_at(point, &setting.variables, count))), scalings))
    }

    fn cover_branch(&self, system: &System, repertoire: Repertoire) -> Result<(Cover<Point>, Vec<Scaling>), Failure> {
        let scaled = if self.cleared.is_loose { Ok(None) } else { system::scaled_cover(system) };
        let cover = match scaled {
            Ok(Some(scaled)) => return Ok(scaled),
            Ok(None) => system.cover(),
            Err(failure) => Err(failure),
        };
        let cover = if repertoire == Repertoire::All { system::or_by_bounds(system, cover) } else { cover };
        Ok((cover?, Vec::new()))
    }

    /// A refusal that names its cause in the problem as it was posed.
    fn with_cause(&self, failure: Failure) -> Failure {
        let is_mixed = |unknown: &&usize| self.cleared.variables[**unknown].role == Role::Unknown;
        let has_bounds = self.cleared.has_roots()
            || self
                .conditions
                .iter()
                .any(|condition| matches!(condition, Condition::Sign(_, Comparison::Greater | Comparison::AtLeast)));
        match (failure, self.cleared.exponents.iter().find(is_mixed)) {
            (Failure::Stopped(Obstacle::EffortSpent), _) => limits::beyond_elimination().into(),
            (Failure::Refused(_), Some(&unknown)) if self.equations.len() == 1 => Error::new(format!(
                "{} occurs both in an exponent or an index and outside it, which no curve of genus 1 captures; \
                 let it range in a `family`",
                self.unknowns[unknown]
            ))
            .into(),
            (Failure::Refused(error), _) if error.is_singular() && has_bounds => {
                Error::singular(format!("{error}; ellog does not use bounds or signs to make a problem finite, unless an unknown lies between two numbers that are at most 1,296 apart")).into()
            }
            (failure, _) => failure,
        }
    }

    /// Those candidates that are solutions, and are not scaled from another, as values of the user's unknowns.
    pub fn solutions_among(
        &self,
        candidates: Vec<Vec<Rational>>,
        scalings: &[Scaling],
    ) -> Result<Vec<Values>, Obstacle> {
        let mut solutions = Vec::new();
        'candidates: for mut candidate in BTreeSet::from_iter(candidates) {
            if !self.holds(&candidate)? {
                continue;
            }
            for scaling in scalings {
                if self.holds(&scaling.undo(&candidate))? {
                    continue 'candidates;
                }
            }
            candidate.truncate(self.visible);
            solutions.push(candidate);
        }
        Ok(solutions)
    }

    /// Whether these values of all the unknowns solve the problem as it was posed.
    fn holds(&self, values: &[Rational]) -> Result<bool, Obstacle> {
        let is_allowed = values.iter().all(|value| self.rationals || integers::is_integral(value, &self.primes))
            && self.cleared.exponents.iter().all(|&unknown| clearing::is_exponent(&values[unknown]));
        for condition in &self.conditions {
            if !is_allowed || !condition.holds(values)? {
                return Ok(false);
            }
        }
        Ok(is_allowed && check::equations_hold(&self.equations, &self.unknowns, values)?)
    }
}
