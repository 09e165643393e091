//! The invariants of an elliptic curve, as `ellog curve` shows them.

mod text;

use std::{sync::Arc, time::Duration};

use serde::{Deserialize, Serialize};

use crate::{
    Error, Hypothesis, Options, Rank, Status, Versions,
    algebra::Polynomial,
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
        number::decimal,
        versions::versions,
    },
    elliptic::{
        curve::{Curve, RealLocus},
        l_series,
        mordell_weil::{Goal, Group, RankProof, read_points, write_point},
    },
    language::{self, Equation},
    reduce::classify::has_weierstrass_shape,
    reduce::{Case, CurveCase, Problem, Repertoire, classify::Shape},
    routes::families::{Basis, Knowledge},
    routes::logarithms::model,
    solve,
    solve::Standing,
};

/// The leading coefficient gets more digits than Sha needs only if they cost less than this.
const DIGITS_TIME: Duration = Duration::from_millis(200);
/// Without a time-out, Sha is left out if it costs more than this.
const SHA_TIME: Duration = Duration::from_secs(10);

/// The effort of looking for a point on a typed curve whose Jacobian has an open group.
const POINT_EFFORT: Duration = Duration::from_secs(2);

/// What [`describe`] returns. It serialises to the object of `ellog curve --json`, and prints as its text.
///
/// A field is `None` or empty if the work stopped before it. Numbers that can be large are strings,
/// and the last digit of a decimal may be off by one.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Description {
    /// The version of the JSON format.
    pub format: u32,
    /// The equation as it was given.
    pub equation: String,
    /// Whether `generators` is proved to be a basis.
    pub status: Status,
    /// The hypotheses that the rank and the basis rest on.
    pub assumes: Vec<Hypothesis>,
    /// What is missing and what to try, if anything is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The coefficients a₁, a₂, a₃, a₄, a₆ of the model that the points lie on.
    pub curve: Option<[String; 5]>,
    /// Those of the reduced minimal model.
    pub minimal_model: Option<[String; 5]>,
    /// The minimal discriminant.
    pub discriminant: Option<String>,
    /// The j-invariant.
    pub j_invariant: Option<String>,
    /// The conductor.
    pub conductor: Option<String>,
    /// The sign of the functional equation.
    pub root_number: Option<i64>,
    /// The reduction at each bad prime.
    pub bad_primes: Vec<BadPrime>,
    /// The orders of the cyclic factors of the torsion group.
    pub torsion: Option<Vec<u32>>,
    /// A generator of each of those factors.
    pub torsion_generators: Vec<[String; 2]>,
    /// Bounds for the rank.
    pub rank: Option<Rank>,
    /// What proves the lower bound.
    pub rank_lower_proof: Option<String>,
    /// What proves the upper bound.
    pub rank_upper_proof: Option<String>,
    /// Independent points. Unless the status is partial, they are a basis modulo torsion.
    pub generators: Vec<[String; 2]>,
    /// Their canonical heights.
    pub heights: Vec<String>,
    /// The regulator, if they are a basis.
    pub regulator: Option<String>,
    /// The least real period of the minimal model, times the number of real components.
    pub period: Option<String>,
    /// L^(r)(E, 1)/r!, if L vanishes to the order r of the rank. That is proved only for r ≤ 1.
    pub leading_coefficient: Option<String>,
    /// The order of Sha by the formula of Birch and Swinnerton-Dyer, which is a conjecture.
    pub sha: Option<u64>,
    /// For a cubic or a quartic that was not typed in Weierstrass form: what is known of its own rational solutions. All
    /// other fields are then about its Jacobian.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub typed_curve: Option<TypedCurve>,
    /// Whether a check failed that only a bug can make fail. The status is then partial.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fault: bool,
    /// The software that gave the description. The first release did not record it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub versions: Option<Versions>,
}

/// A curve of genus 1 as it was typed.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TypedCurve {
    /// Whether its equation has a rational solution. `None` if that is not decided. A "no" rests on `assumes`.
    pub has_point: Option<bool>,
    /// A rational solution, with the unknowns sorted by name.
    pub point: Option<[String; 2]>,
}

/// The reduction of an elliptic curve at a prime that divides its conductor.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BadPrime {
    /// The prime.
    pub prime: String,
    /// Its exponent in the conductor.
    pub exponent: u32,
    /// The Kodaira symbol, such as `I3` or `IV*`.
    pub kodaira: String,
    /// The Tamagawa number.
    pub tamagawa: u64,
}

/// The invariants, the rank and the generators of the elliptic curve that an equation maps to.
///
/// ```
/// let curve = ellog::describe("[0,0,1,-1,0]", &ellog::Options::default())?;
/// assert_eq!((curve.conductor.as_deref(), curve.heights[0].as_str()), (Some("37"), "0.05111141"));
/// # Ok::<(), ellog::Error>(())
/// ```
pub fn describe(equation: &str, options: &Options) -> Result<Description, Error> {
    let mut description = Description {
        format: 1,
        equation: equation.into(),
        status: Status::Partial,
        assumes: Vec::new(),
        reason: None,
        curve: None,
        minimal_model: None,
        discriminant: None,
        j_invariant: None,
        conductor: None,
        root_number: None,
        bad_primes: Vec::new(),
        torsion: None,
        torsion_generators: Vec::new(),
        rank: None,
        rank_lower_proof: None,
        rank_upper_proof: None,
        generators: Vec::new(),
        heights: Vec::new(),
        regulator: None,
        period: None,
        leading_coefficient: None,
        sha: None,
        typed_curve: None,
        fault: false,
        versions: Some(versions()),
    };
    match description.fill(options, &Budget::new(options)) {
        Err(Failure::Refused(error)) => return Err(error),
        Err(Failure::Stopped(obstacle)) => {
            if obstacle.is_fault() {
                (description.status, description.fault) = (Status::Partial, true);
            }
            description.reason = Some(obstacle.to_string());
        }
        Ok(()) => {}
    }
    Ok(description)
}

/// The one curve of a text: its equation, whatever conditions it has, or else the one case that it reduces to.
fn shape(text: &str, budget: &Budget) -> Result<Shape, Failure> {
    let statement = language::read(text)?.statement;
    let as_case = Problem::curve(&statement).map(|equation| CurveCase::new(equation, &[], false, budget));
    if let Some(Ok(case)) = as_case {
        return Ok(case.shape);
    }
    let cases = Problem::new(statement, &Options::default())?
        .reduce(Repertoire::GenusOne, budget)
        .map(|reduction| reduction.cases);
    match (cases.as_deref(), as_case) {
        (Ok([Case::Curve(case)]), _) => Ok(case.shape.clone()),
        (_, Some(Err(failure))) => Err(failure),
        (Ok(cases), _) => {
            Err(Error::new(format!("one curve is needed here, and this problem has {}", cases.len())).into())
        }
        (Err(failure), _) => Err(failure.clone()),
    }
}

fn coefficients(curve: &Curve) -> Option<[String; 5]> {
    Some(curve.coefficients().map(ToString::to_string))
}

impl Description {
    fn fill(&mut self, options: &Options, budget: &Budget) -> Result<(), Failure> {
        let shape = shape(&self.equation, budget)?;
        let curve = model::jacobian(&shape, budget)?;
        let is_weierstrass = |f: &Polynomial| has_weierstrass_shape(f) || has_weierstrass_shape(&f.swapped());
        let typed = Problem::curve(&language::read(&self.equation)?.statement);
        let typed = typed.filter(|equation| !shape.is_folded() && !is_weierstrass(&equation.polynomial));
        self.typed_curve = typed.is_some().then_some(TypedCurve { has_point: None, point: None });
        let given = options.generators.as_ref().map(|points| read_points(&curve, points)).transpose()?;
        self.curve = coefficients(&curve);
        self.j_invariant = Some(curve.j_invariant().to_string());
        let mut group = Group::new(&curve, options, budget)?;
        self.torsion = Some(group.torsion.factors.iter().map(|(_, order)| *order).collect());
        self.torsion_generators = group.torsion.generators().iter().filter_map(write_point).collect();
        // With generators given, a discriminant that resists factoring costs only the local data.
        let time = if given.is_some() { budget.patience() / 4 } else { Duration::MAX };
        let factored = budget.attempt(time, |budget| self.fill_local(&mut group, budget))?.is_some();
        let outcome = group.settle(Goal::Basis, given.as_deref(), &[], budget);
        self.fill_group(&group);
        if let Some(equation) = typed {
            self.fill_typed_curve(&equation, &group, options, budget)?;
        }
        outcome?;
        if !factored {
            return Err(Obstacle::Open("the discriminant was not factored; raise `timeout`".into()).into());
        }
        let cheap = l_series::cost(group.reductions(budget)?, 22, budget) < DIGITS_TIME;
        let time = if options.timeout.is_some() { Duration::MAX } else { SHA_TIME };
        let sha = budget.attempt(time, |budget| group.analytic_sha(if cheap { 22 } else { 0 }, budget))?;
        let sha = sha.ok_or(Obstacle::Open("the L-series for the order of Sha needs a longer `timeout`".into()))?;
        let places = (-sha.leading.radius().to_f64().log10()).clamp(0.0, 8.0) as u32;
        (self.leading_coefficient, self.sha) = (Some(decimal(&sha.leading, places)), Some(sha.order));
        Ok(())
    }

    /// The group is not looked for again. Where it is not settled, the search for a point gets a moment.
    fn fill_typed_curve(
        &mut self,
        equation: &Equation,
        group: &Group,
        options: &Options,
        budget: &Budget,
    ) -> Result<(), Failure> {
        let proof = group.record().ok_or(Obstacle::Open("the group is not settled".into()));
        let budget = if proof.is_ok() { budget.clone() } else { budget.limited(POINT_EFFORT) };
        let bases = vec![Arc::new(Basis::new(group, proof, group.assumes()))];
        let knowledge =
            Knowledge { bases, decisions: Vec::new(), search: Some(Options { generators: None, ..options.clone() }) };
        let problem = Problem::new(equation.to_statement(), &Options { rationals: true, ..Options::default() })?;
        let Ok(survey) = solve::survey(problem, 1, knowledge, &budget) else { return Ok(()) };
        if let Some(obstacle) = survey.obstacle.clone().filter(Obstacle::is_fault) {
            return Err(obstacle.into());
        }
        let point: Option<[String; 2]> = survey.written_solutions().pop().and_then(|values| values.try_into().ok());
        let has_point = point.is_some() || survey.is_infinite;
        self.typed_curve =
            Some(TypedCurve { has_point: (has_point || survey.obstacle.is_none()).then_some(has_point), point });
        Ok(())
    }

    fn fill_local(&mut self, group: &mut Group, budget: &Budget) -> Result<(), Obstacle> {
        let reductions = group.reductions(budget)?;
        let minimal = &reductions.minimal.image;
        let period = RealLocus::accurate(minimal, budget)?.period.shifted(minimal.has_two_components().into());
        self.period = Some(decimal(&period, 8 + (-period.magnitude_bits()).max(0) as u32 * 3 / 10));
        self.minimal_model = coefficients(minimal);
        self.discriminant = Some(minimal.discriminant.to_string());
        self.conductor = Some(reductions.conductor.to_string());
        self.root_number = Some(reductions.root_number);
        for bad in &reductions.bad_primes {
            let (prime, kodaira) = (bad.prime.to_string(), bad.kodaira_symbol());
            self.bad_primes.push(BadPrime { prime, exponent: bad.conductor_exponent, kodaira, tamagawa: bad.tamagawa });
        }
        Ok(())
    }

    fn fill_group(&mut self, group: &Group) {
        (self.rank, self.assumes) = (group.rank(), group.assumes());
        self.rank_upper_proof = group.best_bound().map(|bound| match bound.hypothesis {
            Some(hypothesis @ (Hypothesis::Grh | Hypothesis::Bsd)) => {
                format!("{}, under {hypothesis}", bound.proof.describe())
            }
            _ => bound.proof.describe().into(),
        });
        self.rank_lower_proof = match group.rank_lower() {
            0 => None,
            lower if lower > group.span.rank() => Some(RankProof::LDerivative.describe().into()),
            _ => Some("the heights of the generators, which show them independent".into()),
        };
        self.generators = group.span.points.iter().filter_map(write_point).collect();
        self.heights = group.span.heights();
        self.reason = group.given_up.clone().filter(|_| !self.assumes.is_empty());
        if group.is_basis() {
            self.status = Standing::new(None, self.assumes.clone(), None).status;
            let regulator = &group.span.regulator;
            self.regulator = Some(match (-regulator.radius().to_f64().log10()).min(8.0) {
                places if places >= 0.0 => decimal(regulator, places as u32),
                _ => format!("{:.6e}", regulator.to_f64()),
            });
        }
    }
}
