//! Unknowns that lie between two numbers.

use rug::{Integer, Rational};

use super::{Covered, System};
use crate::{
    base::error::Failure,
    reduce::{
        conditions::Condition,
        cover::Cover,
        limits,
        step::{Rule, Step},
        variables::Role,
    },
};

/// This cover, or if it was refused, the union over the values of the unknown that has the fewest.
pub(in crate::reduce) fn or_by_bounds(system: &System, cover: Covered) -> Covered {
    let Err(Failure::Refused(_)) = cover else { return cover };
    let ranges = (0..system.setting.unknowns.len()).filter_map(|unknown| Some((unknown, range(system, unknown)?)));
    let Some((unknown, [first, last])) = ranges.min_by_key(|(_, [first, last])| last - first) else { return cover };
    let (name, is_plain) = (&system.setting.unknowns[unknown], system.setting.variables[unknown].role == Role::Unknown);
    let mut covers = Vec::new();
    for value in first..=last {
        let part = match u32::try_from(value) {
            Ok(exponent) if system.is_exponent(unknown) => system.with_exponent(unknown, exponent),
            _ if is_plain => system.with_value(unknown, &value.into()),
            _ => None,
        };
        if let Some(mut part) = part {
            // The effort is shared, and bounds the whole.
            part.attempts = Default::default();
            covers
                .push(or_by_bounds(&part, part.cover())?.under(Step::new(Rule::Class, [format!("{name} = {value}")])));
        }
    }
    Ok(Cover::union(covers)?.under(Step::new(Rule::Bounded, [name.clone(), first.to_string(), last.to_string()])))
}

/// Integers between which an open unknown lies, if they are not too far apart.
fn range(system: &System, unknown: usize) -> Option<[i64; 2]> {
    let setting = &system.setting;
    let is_exponent = system.is_exponent(unknown);
    let is_integer = is_exponent || (setting.variables[unknown].role == Role::Unknown && setting.primes.is_empty());
    if !is_integer || !system.open.contains(&unknown) || matches!(setting.variables[unknown].role, Role::Term { .. }) {
        return None;
    }
    let bounds = |bound: fn(&Condition) -> Option<(usize, Rational)>| {
        setting.conditions.iter().filter_map(bound).filter(move |(own, _)| *own == unknown).map(|(_, bound)| bound)
    };
    let first = bounds(Condition::lower_bound).chain(is_exponent.then(Rational::new)).max()?.ceil();
    let last = bounds(Condition::upper_bound).min()?.floor();
    let [first, last]: [&Integer; 2] = [first.numer(), last.numer()];
    let [first, last] = [first.to_i32()?, last.to_i32()?].map(i64::from);
    (last - first <= limits::CASES as i64 && !(is_exponent && last > limits::BOUNDED_EXPONENT)).then_some([first, last])
}
