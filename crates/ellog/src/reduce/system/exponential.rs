//! Equations whose powers all come from one product W = pᵃqᵇ….

use rug::{Integer, Rational};

use super::{Covered, System, scaling::Homogeneous, sums};
use crate::{
    Error,
    algebra::{Polynomial, Univariate, integers, multivariate},
    base::{error::Failure, primes},
    reduce::{
        Repertoire,
        cover::{Choice, Cover},
        limits,
        step::{Rule, Step},
        variables::{Point, Role},
    },
};

/// W is written as d·tᵐ for m up to this.
const LARGEST_MODULUS: u32 = 4;
const FEW_BASES: usize = 2;

/// An equation Σ cₖWᵏ = 0.
#[derive(Clone)]
pub(super) struct Exponential {
    /// The cₖ, in the variables that are no powers.
    pub coefficients: Vec<Polynomial>,
    /// Those variables.
    pub plain: Vec<usize>,
    /// W, as a polynomial in the powers.
    pub product: Polynomial,
    /// W is the product of baseⁿ over these pairs of an unknown n and a base above 1.
    pub bases: Vec<(usize, Integer)>,
}

/// How one factor bⁿ of W splits modulo m-th powers: n = r + period·q with 0 ≤ r < period, and bⁿ = bʳ·(rootᑫ)ᵐ.
#[derive(Clone)]
pub(super) struct Split {
    pub unknown: usize,
    pub base: Integer,
    pub period: u32,
    pub root: Integer,
}

impl Exponential {
    pub fn new(system: &System, equation: &Polynomial) -> Option<Self> {
        let variables = &system.setting.variables;
        let (powers, plain): (Vec<usize>, Vec<usize>) =
            multivariate::variables_of(equation).into_iter().partition(|&variable| variables[variable].is_power());
        // Each term must hold a power of one monomial, whose degrees are those of the equation divided by `top`.
        let degrees: Vec<u32> = powers.iter().map(|&power| equation.degree_in(power)).collect();
        let top = common_divisor(degrees.iter().copied());
        let mut by_multiple = vec![Polynomial::default(); top as usize + 1];
        for (monomial, coefficient) in equation.terms() {
            let multiple = u32::from(monomial[*powers.first()?]) * top / degrees[0];
            let mut rest = *monomial;
            for (&power, degree) in powers.iter().zip(&degrees) {
                if u32::from(rest[power]) * top != multiple * degree {
                    return None;
                }
                rest[power] = 0;
            }
            let part = &mut by_multiple[multiple as usize];
            *part = &*part + Polynomial::from_iter([(rest, coefficient.clone())]);
        }
        // W is the highest power of that monomial in which the equation is a polynomial.
        let stride = common_divisor((0..=top).filter(|&multiple| !by_multiple[multiple as usize].is_zero()));
        let (mut product, mut bases) = (Polynomial::constant(1), Vec::<(usize, Integer)>::new());
        for (&power, degree) in powers.iter().zip(degrees) {
            let Role::Power { base, unknown } = &variables[power].role else { return None };
            let degree = degree / top * stride;
            product = product * Polynomial::variable(power).power(degree);
            match bases.iter_mut().find(|(known, _)| known == unknown) {
                Some((_, known)) => *known *= integers::power(base, degree),
                None => bases.push((*unknown, integers::power(base, degree))),
            }
        }
        Some(Self { coefficients: by_multiple.into_iter().step_by(stride as usize).collect(), plain, product, bases })
    }

    /// Whether it has two other variables, which the conditions keep from sharing a prime of W.
    pub fn cannot_scale(&self, system: &System) -> bool {
        let [first, second] = self.plain[..] else { return false };
        system.primes_of(&self.product).is_ok_and(|primes| system.setting.keeps_apart([first, second], &primes))
    }

    pub fn splits(&self, modulus: u32) -> Vec<Split> {
        let split = |(unknown, base): &(usize, Integer)| {
            let (smallest, degree) = integers::smallest_base(base);
            let common = common_divisor([degree, modulus]);
            Split {
                unknown: *unknown,
                base: base.clone(),
                period: modulus / common,
                root: integers::power(&smallest, degree / common),
            }
        };
        self.bases.iter().map(split).collect()
    }
}

pub(super) fn common_divisor(numbers: impl IntoIterator<Item = u32>) -> u32 {
    numbers.into_iter().fold(0, |common, number| primes::gcd(common, number.into())) as u32
}

/// Each choice of the residues r, with the product of the bʳ.
pub(super) fn classes(splits: &[Split]) -> Result<Vec<(Vec<u32>, Integer)>, Error> {
    limits::check_cases(class_count(splits))?;
    let class = |residues: Vec<u32>| {
        let product =
            splits.iter().zip(&residues).map(|(split, &residue)| integers::power(&split.base, residue)).product();
        (residues, product)
    };
    Ok(integers::combinations(splits.iter().map(|split| 0..split.period)).into_iter().map(class).collect())
}

pub(super) fn class_count(splits: &[Split]) -> usize {
    splits.iter().fold(1, |count, split| count.saturating_mul(split.period as usize))
}

pub(super) fn listed(classes: &[(Vec<u32>, Integer)]) -> String {
    classes.iter().map(|(_, product)| product.to_string()).collect::<Vec<_>>().join(", ")
}

pub(super) fn unsupported(system: &System) -> Error {
    Error::new(format!(
        "the problem leads to the exponential equation {:.200}, and ellog solves only these, where U, V and W are numbers \
         times products of powers: f(x) = W, with two distinct roots of f; U + V = W; U + V = c*z^k; a*x^2 + W = b*y^k, \
         with gcd(x, y) = 1 unless k is 3 or 4; and a binary form with three distinct roots equal to W",
        system.text()
    ))
}

pub(super) fn offer(system: &System, equation: &Polynomial, choice: &mut Choice<Point>) -> Result<(), Failure> {
    let Some(exponential) = Exponential::new(system, equation).filter(|_| system.may_determine_rest(equation)) else {
        return Ok(());
    };
    match exponential.plain[..] {
        [] => choice.offer(|| by_roots(system, equation, &exponential)),
        [variable] => {
            let by_form = || sums::of_values(system, equation, &exponential, variable);
            let has_forms = system.setting.repertoire == Repertoire::All;
            // A few curves cost about as much as the form, and the second checker can follow their proofs.
            if has_forms && (exponential.bases.len() > FEW_BASES || equation.degree_in(variable) > 3) {
                choice.offer_quietly(by_form)?;
            }
            choice.offer(|| by_classes(system, &exponential, variable))?;
            if has_forms { choice.offer_quietly(by_form) } else { Ok(()) }
        }
        [_, _] if exponential.cannot_scale(system) => match Homogeneous::new(exponential) {
            Some(homogeneous) => choice.offer(|| homogeneous.cover(system, &[])),
            None => Ok(()),
        },
        _ => Ok(()),
    }
}

/// An equation in W alone. Each root is a product of powers of the bases in finitely many ways.
fn by_roots(system: &System, equation: &Polynomial, exponential: &Exponential) -> Covered {
    let mut roots = Univariate::new(exponential.coefficients.iter().map(|coefficient| coefficient.coefficient(0, 0)))
        .rational_roots();
    roots.retain(|root| *root > 0 && *root.denom() == 1);
    roots.sort();
    let mut pending: Vec<(System, Integer)> =
        roots.into_iter().map(|root| (system.clone(), root.into_numer_denom().0)).collect();
    for (place, (unknown, base)) in exponential.bases.iter().enumerate() {
        let later: Integer = exponential.bases[place + 1..].iter().map(|(_, base)| base).product();
        for (system, value) in std::mem::take(&mut pending) {
            system.setting.budget.check()?;
            let most = value.clone().remove_factor(base).1;
            // Unless a later base shares a prime with this one, it takes all that it can.
            let fewest = if later.clone().gcd(base) == 1 { most } else { 0 };
            for exponent in fewest..=most {
                pending.extend(
                    system
                        .with_exponent(*unknown, exponent)
                        .map(|system| (system, &value / integers::power(base, exponent))),
                );
            }
        }
    }
    let covers = pending.into_iter().filter(|(_, rest)| *rest == 1).map(|(system, _)| system.cover());
    Ok(Cover::union(covers.collect::<Result<_, _>>()?)?
        .under(Step::new(Rule::Powers, [format!("{} = 0", system.print(equation))])))
}

/// An equation in x and W. For any m, W = d·tᵐ with t an integer and d in a finite list, so x belongs to a point of one
/// of finitely many curves. The least m is taken for which all of them can be solved: 3 for a quadratic equal to W,
/// and 2 for a cubic.
fn by_classes(system: &System, exponential: &Exponential, variable: usize) -> Covered {
    for modulus in 2..=LARGEST_MODULUS {
        let classes = classes(&exponential.splits(modulus))?;
        match with_modulus(system, exponential, variable, modulus, &classes) {
            Ok(Some(values)) => {
                let system = system.clone();
                return Ok(values.then(move |value| system.solutions_with([(variable, value)])));
            }
            Ok(None) | Err(Failure::Refused(_)) => {}
            Err(stopped) => return Err(stopped),
        }
    }
    Err(unsupported(system).into())
}

/// The values of x, or `None` if a curve has a higher genus.
fn with_modulus(
    system: &System,
    exponential: &Exponential,
    variable: usize,
    modulus: u32,
    classes: &[(Vec<u32>, Integer)],
) -> Result<Option<Cover<Rational>>, Failure> {
    let mut letters = system.setting.letters.clone();
    let (root, class) = (letters.fresh("t"), letters.fresh("dc"));
    let (mut covers, mut naming) = (Vec::new(), None);
    for (_, product) in classes {
        let value = Polynomial::variable(1).power(modulus).scaled(product);
        let curve = exponential
            .coefficients
            .iter()
            .rev()
            .fold(Polynomial::default(), |sum, next| sum * &value + multivariate::renumbered(next, &[variable]));
        let plane;
        (plane, naming) = system.plane(curve, [system.name(variable), root.clone()], letters.clone());
        let cover = plane.cover()?;
        if cover.is_folded() {
            return Ok(None);
        }
        covers.push(cover.under(Step::new(Rule::Class, [format!("{class} = {product}")])));
    }
    let definition = format!("{} = {class}*{root}^{modulus}", system.print(&exponential.product));
    let step = Step::new(Rule::Classes, [definition, root, class, listed(classes), system.name(variable)]);
    Ok(Some(
        naming
            .into_iter()
            .fold(Cover::union(covers)?, Cover::after)
            .under(step)
            .then(|[value, _]| Ok(vec![value.clone()])),
    ))
}
