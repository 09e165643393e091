//! Systems of polynomial equations, in variables that may be powers.
//!
//! Each way forward finds finitely many values for some variables, from equations that follow from the system. The
//! whole system with those values put in then gives the other variables.

mod bounded;
mod elimination;
mod exponential;
mod lift;
mod norms;
mod scaling;
mod squares;
mod sums;
mod terms;
mod thue;

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering},
};

use rug::Rational;

pub(crate) use self::scaling::Scaling;
pub(super) use self::{bounded::or_by_bounds, scaling::scaled_cover};
use super::{
    Repertoire,
    clearing::Branch,
    conditions::Condition,
    cover::{Choice, Cover},
    letters::Letters,
    limits,
    plane::Locus,
    step::{Rule, Step},
    variables::{self, Point, Role, Variable},
};
use crate::{
    Error,
    algebra::{Polynomial, integers, multivariate},
    base::{budget::Budget, error::Failure, primes},
    language::Notation,
};

type Covered = Result<Cover<Point>, Failure>;

/// What all the systems of one problem share.
pub(super) struct Setting {
    pub variables: Vec<Variable>,
    pub unknowns: Vec<String>,
    pub conditions: Vec<Condition>,
    pub primes: Vec<u64>,
    pub letters: Letters,
    pub repertoire: Repertoire,
    pub budget: Budget,
}

#[derive(Clone)]
pub(super) struct System {
    setting: Arc<Setting>,
    /// Normalised, distinct and not zero. Their variables are among `open`.
    equations: Vec<Polynomial>,
    /// Polynomials that are not zero at any solution.
    nonzero: Vec<Polynomial>,
    /// The variables to be found.
    open: Vec<usize>,
    known: Point,
    /// How many systems the search for a cover has tried, and the effort that it may take.
    attempts: Arc<AtomicU32>,
    budget: Budget,
}

impl Setting {
    /// Whether the variables of a condition's polynomial are those of the systems.
    fn is_in_plain_unknowns(&self, polynomial: &Polynomial) -> bool {
        multivariate::variables_of(polynomial).iter().all(|&variable| self.variables[variable].role == Role::Unknown)
    }

    /// Whether a condition says that these two variables are coprime.
    fn makes_coprime(&self, pair: [usize; 2]) -> bool {
        let are_unknowns = pair.iter().all(|&variable| self.variables[variable].role == Role::Unknown);
        are_unknowns && self.conditions.iter().any(|condition| condition.makes_coprime(pair))
    }

    /// Whether the conditions keep each of these primes from dividing both variables.
    fn keeps_apart(&self, pair: [usize; 2], primes: &[u64]) -> bool {
        let is_ruled_out = |prime: u64, variable: usize| {
            self.variables[variable].role == Role::Unknown
                && self.conditions.iter().any(|condition| condition.rules_out_factor(variable, prime))
        };
        let misses_one = |&prime: &u64| pair.iter().any(|&variable| is_ruled_out(prime, variable));
        let may_tell = self.repertoire == Repertoire::All && self.primes.is_empty();
        self.makes_coprime(pair) || (may_tell && primes.iter().all(misses_one))
    }

    fn is_positive(&self, variable: usize) -> bool {
        let is_stated = || self.conditions.iter().any(|condition| condition.positive() == Some(variable));
        self.variables[variable].is_power() || (self.variables[variable].role == Role::Unknown && is_stated())
    }
}

impl System {
    pub fn new(setting: &Arc<Setting>, branch: &Branch) -> Self {
        let stated = setting
            .conditions
            .iter()
            .filter_map(Condition::nonzero)
            .filter(|polynomial| setting.is_in_plain_unknowns(polynomial));
        let count = setting.variables.len();
        let system = Self {
            setting: setting.clone(),
            equations: Vec::new(),
            nonzero: branch.divisors.iter().chain(stated).cloned().collect(),
            open: (0..count)
                .filter(|&variable| !matches!(setting.variables[variable].role, Role::Root { .. }))
                .collect(),
            known: vec![None; count],
            attempts: Arc::default(),
            budget: setting.budget.apart().limited(limits::EFFORT),
        };
        system.with_equations(branch.equations.iter().cloned())
    }

    fn with_equations(&self, equations: impl IntoIterator<Item = Polynomial>) -> Self {
        let mut distinct = Vec::new();
        for equation in equations.into_iter().filter(|equation| !equation.is_zero()).map(multivariate::normalised) {
            if !distinct.contains(&equation) {
                distinct.push(equation);
            }
        }
        Self { equations: distinct, ..self.clone() }
    }

    fn print(&self, polynomial: &Polynomial) -> String {
        variables::print(polynomial, &self.setting.variables)
    }

    fn name(&self, variable: usize) -> String {
        self.setting.variables[variable].formula.print(Notation::Text)
    }

    pub fn text(&self) -> String {
        let equations: Vec<String> =
            self.equations.iter().map(|equation| format!("{} = 0", self.print(equation))).collect();
        if equations.is_empty() { "0 = 0".into() } else { equations.join(", ") }
    }

    /// The system with one more value known. `None` if the variable cannot have it.
    fn with_value(&self, variable: usize, value: &Rational) -> Option<Self> {
        match &self.setting.variables[variable].role {
            Role::Power { base, unknown } => self.with_exponent(*unknown, integers::logarithm(value, base)?),
            _ => self.clone().assigned(variable, value).filter(|_| integers::is_integral(value, &self.setting.primes)),
        }
    }

    /// The system with an unknown exponent known, and so all its powers.
    fn with_exponent(&self, unknown: usize, exponent: u32) -> Option<Self> {
        self.setting.variables.iter().enumerate().try_fold(self.clone(), |system, (index, variable)| {
            match &variable.role {
                Role::Power { base, unknown: own } if *own == unknown => {
                    system.assigned(index, &integers::power(base, exponent).into())
                }
                Role::Unknown if index == unknown => system.assigned(index, &exponent.into()),
                _ => Some(system),
            }
        })
    }

    fn assigned(mut self, variable: usize, value: &Rational) -> Option<Self> {
        if self.known[variable].get_or_insert_with(|| value.clone()) != value {
            return None;
        }
        self.open.retain(|&other| other != variable);
        self.nonzero.iter_mut().for_each(|polynomial| *polynomial = polynomial.at(variable, value));
        Some(self.with_equations(self.equations.iter().map(|equation| equation.at(variable, value))))
    }

    /// The solutions of a system in which enough is known that it needs no case.
    fn finish(mut self) -> Result<Vec<Point>, Failure> {
        (self.attempts, self.budget) = (Arc::default(), self.setting.budget.apart().limited(limits::EFFORT));
        let cover = self.cover()?;
        match cover.cases().next() {
            None => cover.known_candidates(),
            Some(case) => Err(Error::new(format!(
                "the problem leads to a second equation to solve, {:.200}, once the first is solved; solve them one after the other",
                case.text()
            ))
            .into()),
        }
    }

    /// The solutions at which these variables have these values.
    fn solutions_with<'a>(
        &self,
        values: impl IntoIterator<Item = (usize, &'a Rational)>,
    ) -> Result<Vec<Point>, Failure> {
        let system =
            values.into_iter().try_fold(self.clone(), |system, (variable, value)| system.with_value(variable, value));
        system.map_or(Ok(Vec::new()), Self::finish)
    }

    /// The cover of this system that comes from one of some of its variables.
    fn extended(&self, cover: Cover<Point>) -> Cover<Point> {
        let system = self.clone();
        cover.then(move |point| {
            system.solutions_with(
                point.iter().enumerate().filter_map(|(variable, value)| Some((variable, value.as_ref()?))),
            )
        })
    }

    /// The curve of an equation in variables 0 and 1, which stand for these formulas, and the step that names them.
    fn plane(&self, curve: Polynomial, formulas: [String; 2], mut letters: Letters) -> (Locus, Option<Step>) {
        let is_letter = |formula: &str| formula.chars().count() == 1;
        let names = formulas.clone().map(|formula| if is_letter(&formula) { formula } else { letters.fresh("") });
        let renamed = names.iter().zip(&formulas).filter(|(name, formula)| name != formula);
        let definitions: Vec<String> = renamed.map(|(name, formula)| format!("{name} = {formula}")).collect();
        let step = (!definitions.is_empty()).then(|| Step::new(Rule::Naming, [definitions.join(", ")]));
        (Locus::new(curve, names, &self.setting.primes, letters, &self.setting), step)
    }

    /// Candidates that include all its solutions. In each, every open variable has a value.
    pub fn cover(&self) -> Covered {
        self.budget.spend(self.equations.iter().map(limits::effort_for).sum())?;
        if self.nonzero.iter().any(Polynomial::is_zero) || self.equations.iter().any(|equation| equation.degree() == 0)
        {
            return Ok(Cover::empty(Step::new(Rule::Contradiction, [])));
        } else if let Some(equation) = self.equations.iter().find(|equation| self.excludes(equation)) {
            return Ok(Cover::empty(Step::new(Rule::Excluded, [format!("{} = 0", self.print(equation))])));
        } else if self.open.is_empty() {
            return Ok(Cover::known(vec![self.known.clone()]));
        } else if let Some(equation) =
            self.equations.iter().find(|equation| multivariate::variables_of(equation).len() == 1)
        {
            return self.by_roots(equation);
        }
        let attempts = self.attempts.fetch_add(1, Ordering::Relaxed) + 1;
        if attempts.is_multiple_of(limits::REPORTED_ATTEMPTS) {
            self.budget.report(|| format!("eliminating unknowns: {attempts} systems tried"));
        }
        if attempts > limits::ATTEMPTS || self.equations.iter().any(|equation| equation.terms().len() > limits::TERMS) {
            return Err(limits::beyond_elimination().into());
        }
        // With as many equations as variables, elimination needs no case.
        let is_determined = self.equations.len() >= self.open.len() && !self.has_powers();
        if !is_determined
            && self.setting.repertoire == Repertoire::All
            && let Some(cover) = thue::cover(self)?
        {
            return Ok(cover);
        } else if let Some(cover) = self.by_factors()? {
            return Ok(cover);
        }
        let mut choice = Choice::new();
        if is_determined {
            elimination::offer(self, &mut choice)?;
        }
        for equation in &self.equations {
            let has_forms = self.setting.repertoire == Repertoire::All && self.may_determine_rest(equation);
            let norm = norms::Norm::new(self, equation).filter(|_| has_forms);
            // A few curves cost less than the fields, and many cost more.
            if let Some(norm) = norm.as_ref().filter(|_| self.primes_of(equation).is_ok_and(|primes| primes.len() > 2))
            {
                norm.offer(self, &mut choice)?;
            }
            exponential::offer(self, equation, &mut choice)?;
            if has_forms {
                sums::offer(self, equation, &mut choice)?;
            }
            if let [first, second] = multivariate::variables_of(equation)[..]
                && self.may_determine_rest(equation)
            {
                let way = || self.by_curve(equation, [first, second]);
                let is_whole = self.equations.len() == 1 && !self.has_powers();
                if is_whole { choice.offer(way)? } else { choice.offer_quietly(way)? }
            }
            norm.iter().try_for_each(|norm| norm.offer(self, &mut choice))?;
        }
        if self.equations.len() > 1 {
            squares::offer(self, &mut choice)?;
        }
        if !is_determined && self.equations.len() > 1 {
            elimination::offer(self, &mut choice)?;
        }
        choice.best().unwrap_or_else(|| Err(self.underdetermined().into()))
    }

    /// The primes of the denominators, and those of the bases of the powers in a polynomial, in increasing order.
    fn primes_of(&self, polynomial: &Polynomial) -> Result<Vec<u64>, Error> {
        let mut primes = self.setting.primes.clone();
        for variable in multivariate::variables_of(polynomial) {
            if let Role::Power { base, .. } = &self.setting.variables[variable].role {
                primes.extend(primes::factor(base.to_u64_wrapping()).into_iter().map(|(prime, _)| prime));
            }
        }
        primes::checked_set(&primes)
    }

    /// Whether this unknown has a power.
    fn is_exponent(&self, unknown: usize) -> bool {
        self.setting
            .variables
            .iter()
            .any(|variable| matches!(variable.role, Role::Power { unknown: own, .. } if own == unknown))
    }

    fn has_powers(&self) -> bool {
        self.open.iter().any(|&variable| self.setting.variables[variable].is_power())
    }

    /// Whether the other equations are enough for the variables that this one lacks.
    fn may_determine_rest(&self, equation: &Polynomial) -> bool {
        let variables = &self.setting.variables;
        // A power gives its exponent.
        let gives = |own: usize, wanted: usize| {
            own == wanted || matches!(variables[own].role, Role::Power { unknown, .. } if unknown == wanted)
        };
        let is_given = |wanted| multivariate::variables_of(equation).into_iter().any(|own| gives(own, wanted));
        let is_missing = |variable: &&usize| !is_given(**variable) && !variables[**variable].is_power();
        self.open.iter().filter(is_missing).count() < self.equations.len()
    }

    fn underdetermined(&self) -> Error {
        let names: Vec<String> = self.open.iter().map(|&variable| self.name(variable)).collect();
        if self.has_powers() {
            exponential::unsupported(self)
        } else if self.equations.is_empty() {
            Error::singular(format!(
                "the equations leave {} free, so there may be infinitely many solutions",
                names.join(", ")
            ))
        } else {
            Error::new(format!(
                "the problem leads to {:.200} in the {} unknowns {}, which ellog cannot bring down to two; give some of \
                 them values, or let them range in a `family`",
                self.text(),
                names.len(),
                names.join(", ")
            ))
        }
    }

    /// Whether the equation divides something that is not zero, or is a sum of positive terms.
    fn excludes(&self, equation: &Polynomial) -> bool {
        let is_positive = equation.terms().all(|(_, coefficient)| *coefficient > 0)
            && multivariate::variables_of(equation).into_iter().all(|variable| self.setting.is_positive(variable));
        is_positive || self.nonzero.iter().any(|nonzero| multivariate::quotient(nonzero, equation).is_some())
    }

    fn by_roots(&self, equation: &Polynomial) -> Covered {
        let variable = multivariate::variables_of(equation)[0];
        let mut roots = equation.to_univariate(variable).rational_roots();
        roots.sort();
        let mut covers = Vec::new();
        for root in roots {
            if let Some(system) = self.with_value(variable, &root) {
                covers
                    .push(system.cover()?.under(Step::new(Rule::Class, [format!("{} = {root}", self.name(variable))])));
            }
        }
        Ok(Cover::union(covers)?.under(Step::new(Rule::Roots, [format!("{} = 0", self.print(equation))])))
    }

    /// The union over the factors of the first equation that has any.
    fn by_factors(&self) -> Result<Option<Cover<Point>>, Failure> {
        for (place, equation) in self.equations.iter().enumerate() {
            let factors = multivariate::factors(equation, &self.budget)?;
            if factors == std::slice::from_ref(equation) {
                continue;
            }
            let product = factors.iter().map(|factor| format!("({})", self.print(factor))).collect();
            let mut covers = Vec::new();
            for factor in factors {
                let mut equations = self.equations.clone();
                equations[place] = factor;
                let system = self.with_equations(equations);
                covers.push(system.cover()?.under(Step::new(Rule::Branch, [system.text()])));
            }
            return Ok(Some(Cover::union(covers)?.under(Step::new(Rule::Factors, [product]))));
        }
        Ok(None)
    }

    fn by_curve(&self, equation: &Polynomial, variables: [usize; 2]) -> Covered {
        let formulas = variables.map(|variable| self.name(variable));
        let (plane, naming) =
            self.plane(multivariate::renumbered(equation, &variables), formulas, self.setting.letters.clone());
        let system = self.clone();
        Ok(naming
            .into_iter()
            .fold(plane.cover()?, Cover::after)
            .then(move |pair| system.solutions_with(variables.into_iter().zip(pair))))
    }
}
