//! ax² + cW = bRyᵏ for a fixed k, by factoring its left side over a quadratic field. R is a product of other powers.
//!
//! Write −acW = Dt² with D squarefree and t > 0. Then α = ax + t√D has the norm abRyᵏ. A prime ideal that divides both α
//! and its conjugate divides 2ax and 2t√D. Outside the primes of 2abR it then divides x, y and cW. That is impossible if x
//! and y are coprime, and if they share no prime of W it leaves the primes of c. So outside those primes the ideal of α is
//! a k-th power. That makes t and ax binary forms, and the first gives a Thue–Mahler equation.
//!
//! If W = 1, a quadratic with a linear term is of this kind too: x then stands for the root of its completed square.

use ellog_pari::Value;
use rug::{Integer, Rational};

use super::{
    Covered, System,
    terms::{self, Quotients, Term},
};
use crate::{
    Error,
    algebra::{Polynomial, integers, multivariate},
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    reduce::{
        cover::{Choice, Cover},
        forms::Form,
        limits,
        step::{Rule, Step},
        variables::{Point, Role},
    },
};

/// The class group is proved at once up to about this size of D.
const DISCRIMINANT_LIMIT: u64 = 10_000_000_000;

pub(super) struct Norm {
    equation: Polynomial,
    /// x and y.
    variables: [usize; 2],
    /// What x stands for, as a linear polynomial in its variable.
    root: Polynomial,
    /// a, b and c.
    coefficients: [Integer; 3],
    /// W and R.
    products: [Term; 2],
    /// The least divisor of k that is an odd prime or 4.
    degree: u32,
}

impl Norm {
    pub fn new(system: &System, equation: &Polynomial) -> Option<Self> {
        let completion = multivariate::variables_of(equation).into_iter().find_map(|x| completed(system, equation, x));
        let trinomial = completion.as_ref().map_or(equation, |(trinomial, _)| trinomial);
        let mut terms = terms::exactly::<3>(system, trinomial).filter(|_| system.setting.primes.is_empty())?;
        terms.sort_by_key(|term| term.plain.map(|(_, degree)| degree));
        let [constant, square, power] = terms;
        let (None, Some((x, 2)), Some((y, k @ 3..))) = (constant.plain, square.plain, power.plain) else { return None };
        let is_finite = match completion {
            Some(_) => constant.primes.is_empty(),
            None => system.setting.keeps_apart([x, y], &constant.primes),
        };
        let are_apart = constant.primes.iter().all(|prime| !power.primes.contains(prime));
        if x == y || !is_finite || !are_apart || square.product.degree() > 0 {
            return None;
        }
        let degree = (3..=k).filter(|divisor| k % divisor == 0).min()?;
        let coefficients = [square.coefficient, -power.coefficient.clone(), constant.coefficient.clone()]
            .map(|number| number.into_numer_denom().0);
        let root = completion.map_or(Polynomial::variable(x), |(_, root)| root);
        let (equation, products) = (equation.clone(), [constant, power]);
        Some(Self { equation, variables: [x, y], root, coefficients, products, degree })
    }

    pub fn offer(&self, system: &System, choice: &mut Choice<Point>) -> Result<(), Failure> {
        choice.offer(|| self.cover(system))
    }

    fn cover(&self, system: &System) -> Covered {
        let (budget, [a, b, c], [constant, power]) = (&system.setting.budget, &self.coefficients, &self.products);
        let mut shared =
            Integer::from(a * b) * 2u32 * power.primes.iter().map(|&prime| Integer::from(prime)).product::<Integer>();
        if self.root != Polynomial::variable(self.variables[0]) || !system.setting.makes_coprime(self.variables) {
            shared *= c;
        }
        // Each of the primes that α may share with its conjugate, and its order in the norm unless R has it.
        let order = |prime: &Integer| {
            let is_free = prime.to_u64().is_some_and(|prime| power.primes.contains(&prime));
            (!is_free).then(|| integers::order(&Integer::from(a * b).into(), prime) as u32 % self.degree)
        };
        let primes: Vec<(Integer, Option<u32>)> = integers::prime_factors(&shared, budget)?
            .into_iter()
            .map(|(prime, _)| (prime.clone(), order(&prime)))
            .collect();
        limits::check_cases(
            primes.iter().fold(1usize, |count, (_, order)| {
                count.saturating_mul(self.degree.pow(1 + u32::from(order.is_none())) as usize)
            }) / self.degree as usize,
        )?;
        let (mut covers, mut discriminants) = (Vec::new(), Vec::new());
        for parities in integers::combinations(constant.primes.iter().map(|_| 0..2)) {
            let class: Integer = constant
                .primes
                .iter()
                .zip(parities)
                .map(|(&prime, parity)| integers::power(&prime.into(), parity))
                .product();
            let (discriminant, root) = split_square(-Integer::from(a * c) * class, budget)?;
            let mut parts = Vec::new();
            for forms in forms(&discriminant, self.degree, &primes, budget)? {
                parts.push(self.cover_with(system, forms, &discriminant, &root)?);
            }
            covers.push(Cover::union(parts)?.under(Step::new(Rule::Class, [format!("D = {discriminant}")])));
            discriminants.push(discriminant.to_string());
        }
        let abscissa = self.root.scaled(a);
        let square = match abscissa.terms().len() {
            1 => system.print(&abscissa.power(2)),
            _ => format!("({})^2", system.print(&abscissa)),
        };
        let primes: Vec<String> = primes.iter().map(|(prime, _)| prime.to_string()).collect();
        let left = system.print(&(self.root.power(2).scaled(a) + constant.product.scaled(c)).scaled(a));
        let formulas =
            [left, format!("{square} - D*t^2"), discriminants.join(", "), self.degree.to_string(), primes.join(", ")];
        Ok(Cover::union(covers)?.under(Step::new(Rule::QuadraticField, formulas)))
    }

    /// The solutions at which t and ±ax are the values of these forms. t is `root` times primes of W.
    ///
    /// A coprime pair gives the quotient of the two. Their common divisor g has g² | abRyᵏ. At a prime of W that does not
    /// divide x it divides a, and at one that does not divide y it divides ab. At any other prime it divides `root`.
    fn cover_with(
        &self,
        system: &System,
        [ordinate, abscissa]: [Polynomial; 2],
        discriminant: &Integer,
        root: &Integer,
    ) -> Covered {
        let (budget, [a, b, c], [constant, power]) = (&system.setting.budget, &self.coefficients, &self.products);
        let form = Form::new(ordinate.clone(), budget)?
            .ok_or_else(|| Obstacle::fault("a power in a quadratic field has a repeated root"))?;
        let directions = form.directions(&root.into(), &constant.primes, false, budget)?;
        let has_exponents = constant.product.degree() > 0;
        let divisors = integers::divisors(
            &(if has_exponents { Integer::from(a * b) * root } else { root.clone() }),
            limits::CASES,
            budget,
        )?;
        let quotients = Quotients::new(system, &constant.product, &[[&constant.product, &Polynomial::constant(1)]]);
        let quotients =
            quotients.ok_or_else(|| Error::new("the bases share their primes; write the product with prime bases"))?;
        let scale = Rational::from((-discriminant.clone(), Integer::from(a * c)));
        let (x, beside, rest) = (self.variables[0], power.product.clone(), self.equation.clone());
        let [offset, slope] = [0, 1].map(|degree| self.root.to_univariate(x).coefficient(degree) * a);
        Ok(directions.then(move |pair| {
            let (above, below) = (abscissa.evaluate(pair) / ordinate.evaluate(pair)).into_numer_denom();
            let mut solutions = Vec::new();
            for common in &divisors {
                let Some(system) = quotients.system_at(&[scale.clone() * Integer::from(&below * common).square()])
                else {
                    continue;
                };
                let size = Rational::from(&above * common.clone());
                let values = [size.clone(), -size].map(|value| (value - &offset) / &slope);
                for system in values.iter().filter_map(|value| system.with_value(x, value)) {
                    solutions.extend(with_exponents_of(&beside, &rest, system)?);
                }
            }
            Ok(solutions)
        }))
    }
}

/// For px² + qx + … with numbers p and q other than 0, the equation in X = 2px + q, which takes the place of x, and that X.
/// A common factor of 2p and q is left out of X.
fn completed(system: &System, equation: &Polynomial, x: usize) -> Option<(Polynomial, Polynomial)> {
    let [rest, middle, leading] = <[Polynomial; 3]>::try_from(equation.coefficients_in(x)).ok()?;
    let (p, q) = (leading.as_constant()?, middle.as_constant()?);
    if q == 0 || system.setting.variables[x].is_power() {
        return None;
    }
    let root = Polynomial::variable(x).scaled(p.clone() * 2u32) + middle;
    let square = Polynomial::variable(x).scaled(root.content()).power(2);
    let trinomial = square - Polynomial::constant(q.square()) + rest.scaled(p * 4u32);
    Some((multivariate::normalised(trinomial), root.primitive()))
}

/// The solutions of a system in which `equation` now says that R times a power of y is a known number.
fn with_exponents_of(product: &Polynomial, equation: &Polynomial, system: System) -> Result<Vec<Point>, Failure> {
    let open = multivariate::variables_of(product).into_iter().find(|variable| system.open.contains(variable));
    let Some(Role::Power { base, unknown }) = open.map(|variable| &system.setting.variables[variable].role) else {
        return system.finish();
    };
    let at_known = |equation: Polynomial, (variable, value): (usize, &Option<Rational>)| {
        value.iter().fold(equation, |equation, value| equation.at(variable, value))
    };
    let number = system.known.iter().enumerate().fold(equation.clone(), at_known).coefficient(0, 0);
    if number == 0 {
        // Then y is 0, which a condition may rule out.
        let is_plain =
            |variable: &usize| system.open.contains(variable) && !system.setting.variables[*variable].is_power();
        let plain = multivariate::variables_of(equation).into_iter().filter(is_plain);
        let at_zero =
            |polynomial: &Polynomial| plain.clone().fold(polynomial.clone(), |rest, y| rest.at(y, &Rational::new()));
        if system.nonzero.iter().any(|polynomial| at_zero(polynomial).is_zero()) {
            return Ok(Vec::new());
        }
        return Err(Error::singular("a solution leaves an exponent free, so there may be infinitely many").into());
    }
    let mut solutions = Vec::new();
    for exponent in 0..=number.numer().clone().remove_factor(base).1 {
        if let Some(system) = system.with_exponent(*unknown, exponent) {
            solutions.extend(with_exponents_of(product, equation, system)?);
        }
    }
    Ok(solutions)
}

/// D and t > 0 with Dt² equal to a number other than 0, and D squarefree.
fn split_square(number: Integer, budget: &Budget) -> Result<(Integer, Integer), Obstacle> {
    let root: Integer = integers::prime_factors(&number, budget)?
        .iter()
        .map(|(prime, order)| integers::power(prime, order / 2))
        .product();
    Ok((number / root.clone().square(), root))
}

/// Pairs of forms F and G such that ±α = G + F√D at a pair of integers.
fn forms(
    discriminant: &Integer,
    degree: u32,
    primes: &[(Integer, Option<u32>)],
    budget: &Budget,
) -> Result<Vec<[Polynomial; 2]>, Failure> {
    if *discriminant == 1 {
        return Ok(split_forms(degree, primes));
    } else if *discriminant.as_abs() > DISCRIMINANT_LIMIT {
        return Err(Error::new(format!(
            "the problem needs the class group of the root of {discriminant}, which passes the limit of 10^10"
        ))
        .into());
    }
    let orders = Value::list(primes.iter().map(|(_, order)| order.map_or(Integer::from(-1), Integer::from)));
    let arguments = [discriminant.into(), degree.into(), Value::list(primes.iter().map(|(prime, _)| prime)), orders];
    let read = |coefficients: &Value| -> Result<Polynomial, Obstacle> {
        let [u, v] = [0, 1].map(Polynomial::variable);
        let mut form = Polynomial::default();
        for (place, coefficient) in (0..=degree).zip(coefficients.items()?) {
            form = form + (u.power(degree - place) * v.power(place)).scaled(coefficient.rational()?);
        }
        Ok(form)
    };
    let pair = |pair: &Value| -> Result<[Polynomial; 2], Obstacle> {
        let [ordinate, abscissa] = pair.tuple()?;
        let forms = [read(ordinate)?, read(abscissa)?];
        let norm = forms[1].power(2) - forms[0].power(2).scaled(discriminant);
        match &multivariate::factors_with_exponents(&norm, budget)?[..] {
            [(_, exponent)] if *exponent == degree => Ok(forms),
            _ => Err(Obstacle::fault("PARI returned forms whose norm is no power")),
        }
    };
    Ok(budget.pari(include_str!("norms.gp"), &arguments)?.items()?.iter().map(pair).collect::<Result<_, _>>()?)
}

/// The same for D = 1, where ax + t = dUᵏ and ax − t = ±eVᵏ with d and e free of k-th powers.
fn split_forms(degree: u32, primes: &[(Integer, Option<u32>)]) -> Vec<[Polynomial; 2]> {
    let mut factors = vec![[1, 1].map(Integer::from)];
    factors.extend(degree.is_multiple_of(2).then(|| [1, -1].map(Integer::from)));
    for (prime, order) in primes {
        let mut orders = integers::combinations([0..degree, 0..degree]);
        orders.retain(|pair| order.is_none_or(|order| (pair[0] + pair[1]) % degree == order));
        let with_prime = |factors: &[Integer; 2]| {
            Vec::from_iter(
                orders.iter().map(|pair| [0, 1].map(|side| integers::power(prime, pair[side]) * &factors[side])),
            )
        };
        factors = factors.iter().flat_map(with_prime).collect();
    }
    let halves = |factors: [Integer; 2]| {
        let [plus, minus] = [0, 1].map(|side| Polynomial::variable(side).power(degree).scaled((&factors[side], 2)));
        [&plus - &minus, plus + minus]
    };
    factors.into_iter().map(halves).collect()
}
