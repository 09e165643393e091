//! The one verifier. It reads the statement, reduces it again, checks each case, and maps the solutions back.

mod forms;
mod formula;
mod group;
mod model;
mod plain_factors;
mod plain_search;
mod rejection;
mod shells;
mod steps;
mod survey;
mod thue;
mod verdict;

use std::collections::BTreeSet;

pub use self::verdict::{Verdict, Verification};
use self::{
    model::Checked,
    rejection::{Rejection, require},
};
use super::certificate::{self, AnyCertificate, CaseCertificate, Certificate, FormCertificate, ProblemCertificate};
use crate::{
    Error, Hypothesis, Options, Scaling,
    base::{budget::Budget, error::Failure, primes},
    language::{self, Equation, Statement},
    reduce::{Case, FormCase, Pair, Problem, Reduction, Repertoire, Rule, Values},
    routes::logarithms::model::Model,
    solve::{QUICK_SEARCH, Route, Solutions, Standing, equation_of, shells_problem, side_by_side},
};

/// The points of the search that a problem's list must agree with.
const SEARCH: u64 = 100_000;

/// What a certificate of any kind claims.
struct Claim<'a> {
    text: &'a str,
    /// The part of the certificate that holds the text.
    text_part: &'static str,
    statement: Option<&'a String>,
    primes: &'a [u64],
    positive: bool,
    coprime: bool,
    rationals: bool,
    is_infinite: bool,
    solutions: usize,
    scalings: &'a [Scaling],
    assumes: &'a [Hypothesis],
}

pub(crate) fn verify(text: &str, options: &Options) -> Result<Verification, Error> {
    let certificate = certificate::read(text)?;
    let claim = match &certificate {
        AnyCertificate::ByCases(certificate) => Claim::new(certificate),
        AnyCertificate::OnCurves(certificate) => survey::claim(certificate),
    };
    let (statement, mut recomputed) = (claim.statement(), Vec::new());
    let understood = statement.as_ref().ok().map(|statement| statement.understood() + &claim.qualifications());
    let outcome = statement.and_then(|statement| match &certificate {
        AnyCertificate::ByCases(certificate) => check(statement, certificate, options, &mut recomputed),
        AnyCertificate::OnCurves(certificate) => survey::check(statement, certificate, options, &mut recomputed),
    });
    let fault = matches!(&outcome, Err(Rejection::Stopped(obstacle)) if obstacle.is_fault());
    let (verdict, part, reason) = match outcome {
        Ok(()) => (Verdict::Verified, None, None),
        Err(Rejection::Wrong { part, reason }) => (Verdict::Rejected, Some(part.into()), Some(reason)),
        Err(Rejection::Stopped(obstacle)) => (Verdict::Undecided, None, Some(obstacle.to_string())),
    };
    Ok(Verification {
        verdict,
        equation: claim.text.to_owned() + &claim.qualifications(),
        statement: understood,
        primes: claim.primes.to_vec(),
        positive: claim.positive,
        rationals: claim.rationals,
        infinite: claim.is_infinite,
        solutions: claim.solutions,
        assumes: claim.assumes.to_vec(),
        part,
        reason,
        recomputed: recomputed.into_iter().map(String::from).collect(),
        fault,
    })
}

/// The part of a certificate that holds its text.
fn text_part(certificate: &ProblemCertificate) -> &'static str {
    if certificate.reduction.is_some() { "problem" } else { "equation" }
}

impl<'a> Claim<'a> {
    fn new(certificate: &'a ProblemCertificate) -> Self {
        Self {
            text: &certificate.problem,
            text_part: text_part(certificate),
            statement: certificate.statement.as_ref(),
            primes: &certificate.primes,
            positive: certificate.positive,
            coprime: certificate.coprime,
            rationals: false,
            is_infinite: false,
            solutions: certificate.solutions.len(),
            scalings: &certificate.scalings,
            assumes: &certificate.assumes,
        }
    }

    /// What must be said beside the problem, so that the claim that is printed is the whole claim.
    fn qualifications(&self) -> String {
        let rules: Vec<&str> = self.scalings.iter().map(|scaling| scaling.rule.as_str()).collect();
        let scaling =
            if rules.is_empty() { String::new() } else { format!(" (up to the scaling {})", rules.join(" and ")) };
        if self.coprime { format!(" (with coprime unknowns){scaling}") } else { scaling }
    }

    /// An old certificate has only its text. In a new one the text must not say something else than the statement.
    fn statement(&self) -> Result<Statement, Rejection> {
        let part = self.text_part;
        match (self.statement, language::read(self.text)) {
            (None, typed) => typed.map(|typed| typed.statement).map_err(|error| Rejection::new(part, error)),
            (Some(stated), Ok(typed)) => {
                require(typed.statement.canonical() == *stated, part, || {
                    "its text does not give its statement".into()
                })?;
                Ok(typed.statement)
            }
            (Some(stated), Err(_)) => {
                language::read_canonical(stated).map_err(|error| Rejection::new("statement", error))
            }
        }
    }
}

fn check(
    statement: Statement,
    certificate: &ProblemCertificate,
    options: &Options,
    recomputed: &mut Vec<&'static str>,
) -> Result<(), Rejection> {
    let (&ProblemCertificate { positive, coprime, .. }, part) = (certificate, text_part(certificate));
    let budget = Budget::new(options);
    let primes = primes::checked_set(&certificate.primes).map_err(|error| Rejection::new("primes", error))?;
    let posed = Options { primes, positive, coprime, ..Options::default() };
    let problem = Problem::new(statement, &posed).map_err(|error| Rejection::new(part, error))?;
    require(problem.variables == certificate.variables, "variables", || format!("these are not the {part}'s"))?;
    require(!problem.rationals, "statement", || "its unknowns are rational, and the proof is for integers".into())?;
    require(problem.primes == certificate.primes, "primes", || {
        format!("they are not the {part}'s, in increasing order")
    })?;
    let standing =
        Standing::new(None, certificate.cases.iter().flat_map(|case| case.assumes().to_vec()).collect(), None);
    let is_nested = certificate.reduction.is_some();
    require(!is_nested || standing.assumes == certificate.assumes, "assumes", || {
        "these are not the hypotheses of the cases".into()
    })?;
    require(standing.status == certificate.status, "status", || "it does not fit what is assumed".into())?;

    let Some(steps) = &certificate.reduction else {
        // The changes of unknowns are witnesses, so the equation need not be classified.
        let equation =
            problem.as_equation().ok_or_else(|| Rejection::new(part, "it is not one equation in two unknowns"))?;
        let [CaseCertificate::Curve(curve)] = &certificate.cases[..] else {
            return Err(Rejection::new("cases", "it has no curve"));
        };
        return Checker::run(equation, curve, options, &budget).map(|(_, facts)| recomputed.extend(facts));
    };
    let as_rejection = |failure| match failure {
        Failure::Refused(error) => Rejection::new(part, error),
        Failure::Stopped(obstacle) => Rejection::Stopped(obstacle),
    };
    // The solver may have kept to curves.
    let reduction = match problem.reduce(Repertoire::All, &budget) {
        Ok(reduction) if reduction.steps == *steps => reduction,
        Err(Failure::Stopped(obstacle)) if certificate.statement.is_some() => return Err(obstacle.into()),
        with_forms => problem.reduce(Repertoire::GenusOne, &budget).or(with_forms).map_err(as_rejection)?,
    };
    require(!reduction.is_whole() && reduction.steps == *steps, "reduction", || {
        "the problem reduces by other steps".into()
    })?;
    let scalings = Scaling::all(&reduction, &problem.variables);
    require(scalings == certificate.scalings, "scalings", || "the solutions scale by other rules".into())?;
    let uses = |rule| steps.iter().any(|step| step.rule == rule);
    recomputed.push("the factors and resultants of the reduction");
    recomputed.extend(uses(Rule::Ellipse).then_some("the points of a large ellipse, if there is one"));
    recomputed.extend(uses(Rule::QuadraticField).then_some("the class groups and units of quadratic fields"));
    recomputed.extend(reduction.trusts_floats().then_some("the Thue equations of a singular cubic"));

    let mut found = BTreeSet::<Values>::from_iter(reduction.known_solutions().map_err(as_rejection)?);
    for (place, (solutions, facts)) in
        check_cases(&reduction, &certificate.cases, options, &budget)?.into_iter().enumerate()
    {
        found.extend(reduction.map_back(place, &solutions).map_err(as_rejection)?);
        recomputed.extend(Vec::from_iter(facts.into_iter().filter(|fact| !recomputed.contains(fact))));
    }
    found.extend(problem.search(SEARCH, &reduction.scalings)?);
    check_list(found.iter(), &certificate.solutions)
}

/// The solutions of a case, and the facts that PARI has computed again for it.
type Confirmed = (Vec<Pair>, Vec<&'static str>);

/// Checks that each case has a certificate for exactly its equation and primes, and that the certificate holds.
fn check_cases(
    reduction: &Reduction,
    certificates: &[CaseCertificate],
    options: &Options,
    budget: &Budget,
) -> Result<Vec<Confirmed>, Rejection> {
    let mut matched = Vec::new();
    for case in &reduction.cases {
        let (text, stated) = (case.text(), case.statement().canonical());
        let fits = |certificate: &&CaseCertificate| match certificate {
            CaseCertificate::Form(form) => form.statement == stated,
            CaseCertificate::Curve(curve) => {
                let is_stated = curve.statement.as_ref().is_none_or(|own| *own == stated);
                curve.equation == text && is_stated && curve.primes == case.primes() && !curve.positive
            }
        };
        let uncovered = || Rejection::new("cases", format!("the case {text:.200} is not covered"));
        matched.push(certificates.iter().find(fits).ok_or_else(uncovered)?);
    }
    require(matched.len() == certificates.len(), "cases", || "one of them does not belong to the problem".into())?;
    let check = |place: usize, options: &Options, budget: &Budget| {
        let case = &reduction.cases[place];
        let checked = match (case, matched[place]) {
            (Case::Curve(curve), CaseCertificate::Curve(certificate)) => {
                Checker::run(&curve.equation, certificate, options, budget)
            }
            (Case::Form(form), CaseCertificate::Form(certificate)) => check_form(form, certificate, budget),
            _ => Err(Rejection::new("route", "it is for another kind of case")),
        };
        Ok(checked.map_err(|rejection| match rejection {
            Rejection::Wrong { part, reason } => {
                Rejection::new("cases", format!("for the case {:.200}, {part}: {reason}", case.text()))
            }
            stopped => stopped,
        }))
    };
    let places = Vec::from_iter(0..matched.len());
    let mut checks =
        side_by_side(&places, places.len(), options, budget, &check).map_err(|error| Rejection::new("cases", error))?;
    // A wrong part matters more than a check that was stopped, and a fault more than a time-out.
    let gravest = checks.iter().position(|check| matches!(check, Err(Rejection::Wrong { .. })));
    match gravest
        .or(checks.iter().position(|check| matches!(check, Err(Rejection::Stopped(obstacle)) if obstacle.is_fault())))
    {
        Some(place) => checks.swap_remove(place).map(|_| Vec::new()),
        None => checks.into_iter().collect(),
    }
}

fn check_form(case: &FormCase, certificate: &FormCertificate, budget: &Budget) -> Result<Confirmed, Rejection> {
    let integers = |[first, second]: &[String; 2]| Some([first.parse().ok()?, second.parse().ok()?]);
    let claimed: Option<Vec<[rug::Integer; 2]>> = certificate.solutions.iter().map(integers).collect();
    let claimed = claimed.ok_or_else(|| Rejection::new("solutions", "one of them is not a pair of integers"))?;
    thue::check(&equation_of(case), &certificate.thue, &claimed, budget)?;
    Ok((claimed.into_iter().map(|pair| pair.map(Into::into)).collect(), Vec::new()))
}

/// The check of one equation.
struct Checker<'a> {
    certificate: &'a Certificate,
    options: &'a Options,
    budget: Budget,
    /// The facts that PARI has computed again.
    recomputed: Vec<&'static str>,
}

impl<'a> Checker<'a> {
    fn run(
        equation: &Equation,
        certificate: &'a Certificate,
        options: &'a Options,
        budget: &Budget,
    ) -> Result<Confirmed, Rejection> {
        let Certificate { primes, assumes, status, route, .. } = certificate;
        let mut checker = Self { certificate, options, budget: budget.clone(), recomputed: Vec::new() };
        require(equation.variables == certificate.variables, "variables", || "these are not the equation's".into())?;
        let expected = Standing::new(None, assumes.clone(), None).status;
        require(*status == expected, "status", || "it does not fit what is assumed".into())?;
        let mut solutions = Solutions::new(equation, primes, certificate.positive);
        match model::check(equation, certificate, budget)? {
            Checked::Settled(found) => {
                require(matches!(route, Route::Settled), "route", || "this model has no elliptic curve".into())?;
                require(assumes.is_empty(), "assumes", || "this proof has no hypotheses".into())?;
                solutions.extend(found);
            }
            Checked::Elliptic(model) => checker.check_route(model.as_ref(), &mut solutions)?,
        }
        // No hypothesis excuses a list that a quick search refutes.
        solutions.extend(equation.small_solutions(QUICK_SEARCH));
        let pairs = solutions.pairs();
        check_list(pairs.iter(), &certificate.solutions)?;
        Ok((pairs, checker.recomputed))
    }

    /// Checks the route, and adds the solutions that it gives.
    fn check_route(&mut self, model: &dyn Model, solutions: &mut Solutions) -> Result<(), Rejection> {
        solutions.extend(model.exceptional_solutions());
        let (record, shells) = match &self.certificate.route {
            Route::Settled => return Err(Rejection::new("route", "this model needs its elliptic curve")),
            Route::Thue(record) => {
                let has_forms = model.target().is_ok_and(|target| target.is_integral_points());
                require(has_forms, "route", || {
                    "Thue equations give only S-integral points on Weierstrass models".into()
                })?;
                let points = self.check_forms(model.curve(), model.target()?.primes(), record)?;
                return Ok(solutions.add_points(model, &points, &self.budget)?);
            }
            Route::Logarithms { group, shells } => (group, shells),
        };
        let (assumes, budget) = (&self.certificate.assumes, &self.budget);
        let group = group::check_group(model.curve(), record, assumes, self.options, budget, &mut self.recomputed)?;
        require(shells.is_some() == (group.span.rank() > 0), "shells", || "they are missing or out of place".into())?;
        solutions.add_points(model, &group.torsion.points, budget)?;
        if let Some(shells) = shells {
            let target = model::checked_target(model, &self.certificate.model)?;
            let found = shells::check(&shells_problem(&group, &target, self.options.threads), shells, budget)?;
            solutions.add_combinations(model, found, budget)?;
            solutions.extend(model.search(budget)?);
        }
        Ok(())
    }
}

fn check_list<F: AsRef<[rug::Rational]>>(
    found: impl Iterator<Item = F>,
    listed: &[impl AsRef<[String]>],
) -> Result<(), Rejection> {
    let found: Vec<Vec<String>> =
        found.map(|values| values.as_ref().iter().map(ToString::to_string).collect()).collect();
    let listed: Vec<Vec<String>> = listed.iter().map(|values| values.as_ref().to_vec()).collect();
    require(found == listed, "solutions", || {
        let [found, listed] = [&found, &listed].map(BTreeSet::from_iter);
        match (found.difference(&listed).next(), listed.difference(&found).next()) {
            (Some(values), _) => format!("({:.200}) is missing", values.join(", ")),
            (None, Some(values)) => format!("({:.200}) does not belong", values.join(", ")),
            (None, None) => "they are repeated or out of order".into(),
        }
    })
}
