//! Sums of products of powers, and values of one polynomial, as Thue–Mahler equations of reducible forms.
//!
//! Each puts one quotient into lowest terms U/V, which are variables 0 and 1 of the form. A prime divides U only if it can
//! divide the numerator, and likewise V, which spares the solver most of its roots.

use rug::{Integer, Rational};

use super::{
    Covered, System,
    exponential::Exponential,
    terms::{self, Quotients, Term},
};
use crate::{
    Error,
    algebra::{Polynomial, integers, multivariate},
    base::error::Failure,
    reduce::{
        conditions::Condition,
        cover::{Choice, Cover},
        forms::{Form, binary_form},
        limits,
        step::{Rule, Step},
        variables::Point,
    },
};

pub(super) fn offer(system: &System, equation: &Polynomial, choice: &mut Choice<Point>) -> Result<(), Failure> {
    if let Some([first @ Term { plain: None, .. }, second @ Term { plain: None, .. }]) =
        terms::exactly(system, equation)
    {
        return choice.offer(|| of_two_products(system, equation, [first, second]));
    }
    let Some(mut terms) = terms::exactly::<3>(system, equation) else { return Ok(()) };
    // The product with the fewest primes comes first, and a fixed power last.
    terms.sort_by_key(|term| (term.plain, term.primes.len()));
    let is_unit = |variable: usize| {
        let states = |condition: &Condition| matches!(condition, Condition::Unit(own, _) if *own == Polynomial::variable(variable));
        system.setting.conditions.iter().any(states)
            && system.setting.is_in_plain_unknowns(&Polynomial::variable(variable))
    };
    let has_powers = terms.iter().any(|term| term.product.degree() > 0);
    match terms.each_ref().map(|term| term.plain) {
        [None, None, None] => choice.offer(|| of_three_products(system, equation, &terms)),
        [None, None, Some((variable, degree @ 2..))]
            if terms[0].product.degree() > 0 || terms[2].product.degree() > 0 =>
        {
            choice.offer(|| with_fixed_power(system, equation, &terms, variable, degree))
        }
        [None, Some((first, 1)), Some((second, 1))] if !has_powers && is_unit(first) && is_unit(second) => {
            choice.offer(|| of_units(system, equation, &terms, [first, second]))
        }
        _ => Ok(()),
    }
}

/// The product of these factors. Beside each stand those of `primes` that may divide it.
fn product_of(factors: &[(Polynomial, &[u64])], primes: &[u64], system: &System) -> Result<Form, Failure> {
    let product = factors.iter().fold(Polynomial::constant(1), |product, (factor, _)| product * factor);
    let mut form = Form::new(product, &system.budget)?.ok_or_else(|| super::exponential::unsupported(system))?;
    for (factor, allowed) in factors {
        let excluded = primes.iter().filter(|prime| !allowed.contains(prime));
        form.exclusions.extend(excluded.map(|&prime| (prime, binary_form(&factor.clone().primitive()))));
    }
    Ok(form)
}

fn with_common_factor() -> Failure {
    let reason = "the terms can share powers of their bases, so one solution may give infinitely many; divide by the \
                  smallest such power, and solve each case";
    Error::singular(reason).into()
}

/// aP + bQ = 0. The orders of P/Q = −b/a give the exponents.
fn of_two_products(system: &System, equation: &Polynomial, [first, second]: [Term; 2]) -> Covered {
    let quotients =
        Quotients::new(system, equation, &[[&first.product, &second.product]]).ok_or_else(with_common_factor)?;
    let step = Step::new(Rule::TwoTerms, [format!("{} = 0", system.print(equation))]);
    Ok(Cover::known(quotients.solutions_at(&[-second.coefficient / first.coefficient])?).after(step))
}

/// aP + bQ + cR = 0. With P/Q = U/V, aU + bV divides cR, and is c times an S-unit.
fn of_three_products(system: &System, equation: &Polynomial, terms @ [first, second, third]: &[Term; 3]) -> Covered {
    let quotients = [[&first.product, &second.product], [&third.product, &second.product]];
    let quotients = Quotients::new(system, equation, &quotients).ok_or_else(with_common_factor)?;
    let ([a, b, c], [u, v]) = (terms.each_ref().map(|term| term.coefficient.clone()), [0, 1].map(Polynomial::variable));
    let (primes, sum) = (system.primes_of(equation)?, u.scaled(a) + v.scaled(b));
    let divides_sum = |prime: &u64| third.primes.contains(prime) || c.numer().is_divisible(&Integer::from(*prime));
    let of_sum: Vec<u64> = primes.iter().copied().filter(divides_sum).collect();
    let form = product_of(&[(u, &first.primes), (v, &second.primes), (sum.clone(), &of_sum)], &primes, system)?;
    let quotient = format!("({})/({}) = U/V", system.print(&first.product), system.print(&second.product));
    let step = Step::new(Rule::ThreeTerms, [format!("{} = 0", system.print(equation)), quotient]);
    let directions = form.directions(&c, &primes, true, &system.setting.budget)?.under(step);
    Ok(directions
        .then(move |pair @ [u, v]| quotients.solutions_at(&[Rational::from(u / v), -sum.evaluate(pair) / v / &c])))
}

/// c + ax + by = 0 in S-units. Then (x, y) is (U, V) times an S-unit, and aU + bV is c times one.
fn of_units(
    system: &System,
    equation: &Polynomial,
    [constant, first, second]: &[Term; 3],
    variables: [usize; 2],
) -> Covered {
    let ([u, v], primes) = ([0, 1].map(Polynomial::variable), &system.setting.primes);
    let (sum, c) = (u.scaled(&first.coefficient) + v.scaled(&second.coefficient), constant.coefficient.clone());
    let form = product_of(&[(u, primes), (v, primes), (sum.clone(), primes)], primes, system)?;
    let quotient = format!("{}/{} = U/V", system.name(variables[0]), system.name(variables[1]));
    let step = Step::new(Rule::Units, [format!("{} = 0", system.print(equation)), quotient]);
    let (directions, system) = (form.directions(&c, primes, true, &system.setting.budget)?.under(step), system.clone());
    Ok(directions.then(move |pair| {
        let point = pair.clone().map(|coordinate| -coordinate * &c / sum.evaluate(pair));
        system.solutions_with(variables.into_iter().zip(&point))
    }))
}

/// aP + bQ + cRzᵏ = 0. Write P/R = dtᵏ with t an S-unit, and z/t = U/V. Then cUᵏ + adVᵏ = −bd(Q/P)Vᵏ.
fn with_fixed_power(
    system: &System,
    equation: &Polynomial,
    terms @ [first, second, third]: &[Term; 3],
    variable: usize,
    degree: u32,
) -> Covered {
    let [a, b, c] = terms.each_ref().map(|term| term.coefficient.clone());
    let (primes, of_quotient) = (system.primes_of(equation)?, system.primes_of(&(&first.product * &third.product))?);
    limits::check_cases((degree as usize).saturating_pow(of_quotient.len() as u32))?;
    let with_residues = |residues: Vec<u32>| {
        of_quotient.iter().zip(residues).map(|(&prime, residue)| integers::power(&prime.into(), residue)).product()
    };
    let classes: Vec<Integer> =
        integers::combinations(of_quotient.iter().map(|_| 0..degree)).into_iter().map(with_residues).collect();
    let mut covers = Vec::new();
    for class in &classes {
        let quotients =
            Quotients::new(system, equation, &[[&second.product, &first.product]]).ok_or_else(with_common_factor)?;
        let [u, v] = [0, 1].map(Polynomial::variable);
        let sum = u.power(degree).scaled(&c) + v.power(degree).scaled(a.clone() * class);
        let form = product_of(&[(v.clone(), &of_quotient), (sum.clone(), &primes)], &primes, system)?;
        let divisor = v.power(degree).scaled(-b.clone() * class);
        let directions = form.directions(&b, &primes, true, &system.setting.budget)?;
        let cover = directions.then(move |pair| quotients.solutions_at(&[sum.evaluate(pair) / divisor.evaluate(pair)]));
        covers.push(cover.under(Step::new(Rule::Class, [format!("d = {class}")])));
    }
    let definition = format!("({})/({}) = d*t^{degree}", system.print(&first.product), system.print(&third.product));
    let listed = classes.iter().map(Integer::to_string).collect::<Vec<_>>().join(", ");
    let formulas =
        [format!("{} = 0", system.print(equation)), definition, listed, format!("{}/t = U/V", system.name(variable))];
    Ok(Cover::union(covers)?.under(Step::new(Rule::FixedPower, formulas)))
}

/// f(x) + cW = 0 with f of degree n. With x = U/V, the form Vⁿ⁺¹f(U/V) is c times an S-unit.
pub(super) fn of_values(system: &System, equation: &Polynomial, exponential: &Exponential, variable: usize) -> Covered {
    let unsupported = || super::exponential::unsupported(system);
    let [polynomial, constant] = &exponential.coefficients[..] else { return Err(unsupported().into()) };
    let (constant, primes) = (constant.as_constant().ok_or_else(unsupported)?, system.primes_of(equation)?);
    let homogeneous = multivariate::renumbered(polynomial, &[variable]).homogenised(1);
    let form =
        product_of(&[(Polynomial::variable(1), &system.setting.primes), (homogeneous, &primes)], &primes, system)?;
    let step = Step::new(
        Rule::Values,
        [format!("{} = 0", system.print(equation)), format!("{} = U/V", system.name(variable))],
    );
    let values = form
        .directions(&constant, &primes, true, &system.setting.budget)?
        .under(step)
        .then(|[u, v]| Ok(vec![Rational::from(u / v)]));
    let system = system.clone();
    Ok(values.then(move |value| system.solutions_with([(variable, value)])))
}
