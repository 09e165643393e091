//! Equations A(x, y) + cW = 0 with A homogeneous for some weights: x² + pᵃqᵇ = y³, and Thue–Mahler equations.
//!
//! Let x and y have weights i and j, and A weight m. Write W = d·tᵐ with t a product of powers of the roots of the
//! `Split`s. Then X = x/tⁱ and Y = y/tʲ satisfy A(X, Y) + cd = 0, and have only the primes of the bases in their
//! denominators. Conversely each such point gives a solution for each t that clears its denominators. So one solution
//! gives infinitely many, unless x and y must be coprime.

use rug::{Integer, Rational};

use super::{
    Covered, System,
    exponential::{self, Exponential, Split},
    lift::Lift,
};
use crate::{
    Error,
    algebra::{Polynomial, integers, multivariate},
    base::error::Failure,
    language::Property,
    reduce::{
        Repertoire,
        conditions::{self, Condition},
        cover::Cover,
        forms::Form,
        plane::{self, Locus},
        step::{Rule, Step},
        variables::{Point, Role},
    },
};

/// A lower bound on an exponent may be this large.
const LOWER_BOUND_LIMIT: u32 = 100;

/// A map from solutions to solutions: each unknown is multiplied by its factor, and then its shift is added.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scaling {
    pub factors: Vec<Integer>,
    pub shifts: Vec<u32>,
}

impl Scaling {
    /// The values that it takes to these.
    pub fn undo(&self, values: &[Rational]) -> Vec<Rational> {
        values
            .iter()
            .zip(self.factors.iter().zip(&self.shifts))
            .map(|(value, (factor, shift))| (value.clone() - shift) / factor)
            .collect()
    }
}

#[derive(Clone)]
pub(super) struct Homogeneous {
    pub exponential: Exponential,
    /// The weight of each plain variable. They are positive and coprime.
    pub weights: Vec<u32>,
    weight: u32,
}

type Scaled = (Cover<Point>, Vec<Scaling>);

/// The cover of a problem that is one homogeneous equation, with the scalings that give all its solutions from the
/// candidates. `None` if it is not of that kind, or its conditions rule out scaling.
pub(in crate::reduce) fn scaled_cover(system: &System) -> Result<Option<Scaled>, Failure> {
    let Some(system) = &with_stated_values(system) else { return Ok(None) };
    let setting = &system.setting;
    let [equation] = &system.equations[..] else { return Ok(None) };
    // A power that divides every term is not zero.
    let powers = system.open.iter().filter(|&&variable| setting.variables[variable].is_power());
    let equation = powers.fold(equation.clone(), |equation, &power| {
        let lowest = equation.terms().map(|(monomial, _)| monomial[power]).min().unwrap_or(0);
        multivariate::quotient(&equation, &Polynomial::variable(power).power(lowest.into())).unwrap_or(equation)
    });
    let Some(homogeneous) = Exponential::new(system, &equation).and_then(Homogeneous::new) else { return Ok(None) };
    let Exponential { plain, bases, .. } = &homogeneous.exponential;
    let is_whole_problem = multivariate::variables_of(&equation) == system.open
        && plain.iter().all(|&variable| setting.variables[variable].role == Role::Unknown)
        && bases.iter().all(|(unknown, _)| setting.variables[*unknown].is_power());
    if homogeneous.exponential.cannot_scale(system) || !is_whole_problem {
        return Ok(None);
    }
    let least = homogeneous.least_exponents(system).ok_or_else(|| {
        Error::new(
            "scaling by a base turns each solution into infinitely many, and the conditions or denominators do not \
             respect that; keep only signs and lower bounds on exponents, or add `coprime`",
        )
    })?;
    let scaling = |split: &Split| {
        let (mut factors, mut shifts) =
            (vec![Integer::from(1); setting.unknowns.len()], vec![0; setting.unknowns.len()]);
        shifts[split.unknown] = split.period;
        for (&variable, &weight) in plain.iter().zip(&homogeneous.weights) {
            factors[variable] = integers::power(&split.root, weight);
        }
        Scaling { factors, shifts }
    };
    let scalings = homogeneous.exponential.splits(homogeneous.weight).iter().map(scaling).collect();
    Ok(Some((homogeneous.cover(system, &least)?, scalings)))
}

/// The system without its equations such as n = 3, whose values are put in. `None` if one of them cannot hold.
fn with_stated_values(system: &System) -> Option<System> {
    let mut smaller = system.clone();
    for equation in system.equations.iter().filter(|equation| equation.degree() == 1) {
        if let [variable] = multivariate::variables_of(equation)[..]
            && system.setting.variables[variable].role == Role::Unknown
        {
            let [value] = &equation.to_univariate(variable).rational_roots()[..] else { return None };
            smaller = smaller.with_value(variable, value)?;
        }
    }
    Some(smaller)
}

impl Homogeneous {
    pub fn new(exponential: Exponential) -> Option<Self> {
        let [form, constant] = &exponential.coefficients[..] else { return None };
        constant.as_constant()?;
        let monomials: Vec<_> = form.terms().map(|(monomial, _)| monomial).collect();
        let weights = match (&exponential.plain[..], &monomials[..]) {
            ([_], [_]) => vec![1],
            (&[x, y], [first, .., last]) => {
                let gaps = [y, x].map(|variable| u32::from(first[variable].abs_diff(last[variable])));
                let common = exponential::common_divisor(gaps);
                gaps.map(|gap| gap / common).to_vec()
            }
            _ => return None,
        };
        let mut homogeneous = Self { weights, weight: 0, exponential: exponential.clone() };
        homogeneous.weight = homogeneous.weight_of(form)?;
        (!homogeneous.weights.contains(&0)).then_some(homogeneous)
    }

    /// The weight of a polynomial, if all its terms have the same one and agree in the other variables.
    fn weight_of(&self, polynomial: &Polynomial) -> Option<u32> {
        let mut kinds = polynomial.terms().map(|(monomial, _)| {
            let (mut total, mut rest) = (0, *monomial);
            for (&variable, weight) in self.exponential.plain.iter().zip(&self.weights) {
                total += u32::from(rest[variable]) * weight;
                rest[variable] = 0;
            }
            (total, rest)
        });
        let first = kinds.next().unwrap_or_default();
        kinds.all(|kind| kind == first).then_some(first.0)
    }

    /// For each unknown, a value from which on no condition tells its values apart as an exponent. `None` unless
    /// scaling keeps every condition and denominator: the sign of a homogeneous polynomial, or a lower bound on an exponent.
    fn least_exponents(&self, system: &System) -> Option<Vec<u32>> {
        let setting = &system.setting;
        let mut least = vec![0; setting.unknowns.len()];
        let is_exponent = |unknown: usize| !self.exponential.plain.contains(&unknown);
        for condition in &setting.conditions {
            match (condition, condition.lower_bound()) {
                (_, Some((unknown, bound))) if is_exponent(unknown) => {
                    let above = (bound.floor().into_numer_denom().0 + 1u32).max(Integer::new());
                    least[unknown] = least[unknown].max(above.to_u32().filter(|&above| above <= LOWER_BOUND_LIMIT)?);
                }
                (Condition::Sign(polynomial, _), _) if setting.is_in_plain_unknowns(polynomial) => {
                    self.weight_of(polynomial)?;
                }
                (Condition::Is(polynomial, Property::Integer), _) if setting.primes.is_empty() => {
                    conditions::as_unknown(polynomial)?;
                }
                _ => return None,
            }
        }
        system.nonzero.iter().all(|polynomial| self.weight_of(polynomial).is_some()).then_some(least)
    }

    /// Candidates that include every solution that is not scaled from another with exponents of at least `least`.
    /// Those in which x and y share no prime of W are among them.
    pub fn cover(&self, system: &System, least: &[u32]) -> Covered {
        let setting = &system.setting;
        let (splits, primes) = (self.exponential.splits(self.weight), system.primes_of(&self.exponential.product)?);
        let form = multivariate::renumbered(&self.exponential.coefficients[0], &self.exponential.plain);
        if setting.repertoire == Repertoire::All
            && self.weights == [1, 1]
            && let Some(form) = Form::new(form.clone(), &system.budget)?
        {
            let residues = Vec::new();
            let lift = Lift {
                homogeneous: self.clone(),
                system: system.clone(),
                splits,
                residues,
                least: least.to_vec(),
                primes,
            };
            return self.by_directions(system, form, lift);
        }
        let mut letters = setting.letters.clone();
        let (root, class) = (letters.fresh("t"), letters.fresh("dc"));
        let names = [letters.fresh("UP"), letters.fresh("VQ")];
        let constant = &self.exponential.coefficients[1];
        let classes = exponential::classes(&splits)?;
        let mut covers = Vec::new();
        for (residues, product) in classes.clone() {
            let curve = &form + constant.scaled(&product);
            let points = match self.weights.len() {
                1 => Cover::known(curve.to_univariate(0).rational_roots())
                    .after(Step::new(Rule::Roots, [plane::equation_text(&curve, &names)]))
                    .then(|root| Ok(vec![vec![root.clone()]])),
                _ => match Locus::new(curve, names.clone(), &primes, letters.clone(), setting).cover() {
                    Err(Failure::Refused(_)) => return Err(exponential::unsupported(system).into()),
                    cover => cover?.then(|pair| Ok(vec![pair.to_vec()])),
                },
            };
            let lift = Lift {
                homogeneous: self.clone(),
                system: system.clone(),
                splits: splits.clone(),
                residues,
                least: least.to_vec(),
                primes: primes.clone(),
            };
            covers.push(
                points
                    .under(Step::new(Rule::Class, [format!("{class} = {product}")]))
                    .then(move |point| lift.solutions(point)),
            );
        }
        let definition = format!("{} = {class}*{root}^{}", system.print(&self.exponential.product), self.weight);
        let scaled = |((name, &variable), &weight): ((&String, &usize), &u32)| match weight {
            1 => format!("{name} = {}/{root}", system.name(variable)),
            _ => format!("{name} = {}/{root}^{weight}", system.name(variable)),
        };
        let scaled: Vec<String> = names.iter().zip(&self.exponential.plain).zip(&self.weights).map(scaled).collect();
        let general = plane::equation_text(
            &(form + constant * Polynomial::variable(2)),
            &[&names[..], std::slice::from_ref(&class)].concat(),
        );
        let step = Step::new(
            Rule::ScaledClasses,
            [definition, root, class, exponential::listed(&classes), scaled.join(", "), general],
        );
        Ok(Cover::union(covers)?.under(step))
    }

    /// The same for a binary form, which needs no classes: each coprime pair shows its own.
    fn by_directions(&self, system: &System, form: Form, lift: Lift) -> Covered {
        let Exponential { coefficients, plain, product, .. } = &self.exponential;
        let (setting, value) = (&system.setting, -coefficients[1].coefficient(0, 0));
        let directions =
            form.directions(&value, &lift.primes, setting.makes_coprime([plain[0], plain[1]]), &setting.budget)?;
        let equation = format!("{} = {}", system.print(&coefficients[0]), system.print(&product.scaled(&value)));
        let step = Step::new(Rule::ScaledDirections, [equation, self.weight.to_string()]);
        let degree = self.weight;
        Ok(directions.under(step).then(move |pair| {
            let mut solutions = Vec::new();
            for (residues, class) in lift.classes_of(form.polynomial.evaluate(pair) / &value, degree) {
                let lift = Lift { residues, ..lift.clone() };
                for point in Form::multiples(&form.polynomial, pair, &(&value * Rational::from(class))) {
                    solutions.extend(lift.solutions(&point)?);
                }
            }
            Ok(solutions)
        }))
    }
}
