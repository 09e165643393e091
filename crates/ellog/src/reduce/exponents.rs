//! Exponents range over 0, 1, 2, …. A problem that asks for negative ones is refused, since the answer would lack them.

use super::{clearing::Cleared, conditions::Condition, variables::Role};
use crate::{
    Error,
    algebra::{Polynomial, multivariate},
    language::{Clause, Expression, Node, Property, Statement},
};

pub(super) fn check_range(
    statement: &Statement,
    unknowns: &[String],
    cleared: &Cleared,
    conditions: &[Condition],
    primes: &[u64],
) -> Result<(), Error> {
    for &exponent in &cleared.exponents {
        let name = &unknowns[exponent];
        let opening = format!("{name} is in an exponent or an index, and so ranges over 0, 1, 2, …");
        let mut equations = cleared.branches.iter().flat_map(|branch| &branch.equations);
        if conditions.iter().any(|condition| condition.expects_negative() == Some(exponent))
            || equations.any(|equation| gives_negative_value(equation, exponent, cleared))
        {
            return Err(Error::new(format!(
                "{opening}, but the problem speaks of negative values; shift {name} so that it starts at 0"
            )));
        }
        let keeps_from_negative = |condition: &Condition| {
            condition.positive() == Some(exponent)
                || condition.lower_bound().is_some_and(|(unknown, _)| unknown == exponent)
        };
        let rules_out = |equation: &Polynomial| needs_whole_power(equation, exponent, cleared, primes);
        if is_negated(statement, name) && !conditions.iter().any(keeps_from_negative) {
            return Err(Error::new(format!(
                "{opening}, but the exponent -{name} has two readings: it is never positive, and then add {name} >= 0; or \
                 {name} may be negative, and then write it without the sign"
            )));
        } else if statement.calls(name, &Property::Integer)
            && !conditions.iter().any(keeps_from_negative)
            && !cleared.branches.iter().all(|branch| branch.equations.iter().any(rules_out))
        {
            return Err(Error::new(format!(
                "{opening}, but it is called an integer, which has two readings here: negative values may give more \
                 solutions; add {name} >= 0, or shift {name} so that it starts at 0"
            )));
        }
    }
    Ok(())
}

/// Whether some exponent is just this unknown with a minus sign, as in 2^-n.
fn is_negated(statement: &Statement, name: &str) -> bool {
    let has_it = |part: &Expression| match &part.node {
        Node::Power(power) => {
            matches!(&power[1].node, Node::Terms(terms) if matches!(&terms[..], [(true, only)] if only.as_name() == Some(name)))
        }
        _ => false,
    };
    statement.clauses.iter().flat_map(Clause::expressions).flat_map(Expression::parts).any(has_it)
}

/// Whether the equation is in this unknown alone, and has a negative root.
fn gives_negative_value(equation: &Polynomial, unknown: usize, cleared: &Cleared) -> bool {
    cleared.variables[unknown].role == Role::Unknown
        && multivariate::variables_of(equation) == [unknown]
        && equation.to_univariate(unknown).integer_roots().iter().any(|root| *root < 0)
}

/// Whether the equation shows that this exponent n is not negative.
///
/// Let the highest power of bⁿ have as its coefficient a number that b does not divide, times other powers. Let b be
/// coprime to S and to all other bases. Then some prime p divides b more often than that number. For n < 0, that term
/// alone has the least order at p, so the terms do not add up to 0.
fn needs_whole_power(equation: &Polynomial, exponent: usize, cleared: &Cleared, primes: &[u64]) -> bool {
    let powers: Vec<_> = (multivariate::variables_of(equation).into_iter())
        .filter_map(|variable| match &cleared.variables[variable].role {
            Role::Power { base, unknown } => Some((variable, base, *unknown)),
            _ => None,
        })
        .collect();
    powers.iter().filter(|(.., unknown)| *unknown == exponent).any(|&(variable, base, _)| {
        let Some(leading) = equation.clone().primitive().coefficients_in(variable).pop() else { return false };
        let has_only_powers =
            multivariate::variables_of(&leading).into_iter().all(|other| cleared.variables[other].is_power());
        let is_apart =
            powers.iter().all(|&(other, other_base, _)| other == variable || base.clone().gcd(other_base) == 1)
                && primes.iter().all(|&prime| !base.is_divisible(&prime.into()));
        leading.terms().len() == 1 && has_only_powers && is_apart && !leading.content().numer().is_divisible(base)
    })
}
