//! A direct search of a problem in a small box.

use rug::{Integer, Rational};

use super::{posed::Posed, recurrence, variables::Role};
use crate::algebra::{Polynomial, VARIABLE_LIMIT, integers};

/// An exponent stays below this, so that no power is 0 in a machine word.
const EXPONENT_LIMIT: i32 = 60;
/// More candidates than this come only from a problem with infinitely many solutions.
const CANDIDATE_LIMIT: usize = 10_000;

/// Values of the unknowns, among about `points` small ones, at which the equations of a branch hold modulo 2⁶⁴.
pub(super) fn in_box(posed: &Posed, points: u64) -> Vec<Vec<Rational>> {
    let cleared = &posed.cleared;
    let in_words = |equation: &Polynomial| -> Vec<_> {
        equation.clone().primitive().terms().map(|(monomial, c)| (c.numer().to_u64_wrapping(), *monomial)).collect()
    };
    let branches: Vec<Vec<_>> =
        cleared.branches.iter().map(|branch| branch.equations.iter().map(in_words).collect()).collect();
    let ranges = ranges(posed, points);
    // For each variable the unknown that it depends on, and its value at each place in the range of that.
    let tables: Vec<(usize, Vec<u64>)> =
        (0..cleared.variables.len()).map(|variable| table(posed, variable, &ranges)).collect();
    let (mut places, mut candidates) = (vec![0; ranges.len()], Vec::new());
    while candidates.len() < CANDIDATE_LIMIT {
        let mut values = [0u64; VARIABLE_LIMIT];
        values.iter_mut().zip(&tables).for_each(|(value, (unknown, table))| *value = table[places[*unknown]]);
        let term = |(coefficient, monomial): &(u64, [u16; VARIABLE_LIMIT])| {
            let powers = values.iter().zip(monomial).filter(|(_, exponent)| **exponent > 0);
            powers.fold(*coefficient, |product, (value, &exponent)| {
                product.wrapping_mul(value.wrapping_pow(exponent.into()))
            })
        };
        let vanishes = |equation: &Vec<_>| equation.iter().map(term).fold(0, u64::wrapping_add) == 0;
        if branches.iter().any(|equations| equations.iter().all(vanishes)) {
            candidates.push(ranges.iter().zip(&places).map(|(range, &place)| range[place].into()).collect());
        }
        let Some(unknown) = (0..places.len()).find(|&unknown| places[unknown] + 1 < ranges[unknown].len()) else {
            break;
        };
        places[..unknown].fill(0);
        places[unknown] += 1;
    }
    candidates
}

/// The values that each unknown takes. The others go four times as far for each further value of the exponents.
fn ranges(posed: &Posed, points: u64) -> Vec<Vec<i32>> {
    let is_exponent = |unknown: usize| posed.cleared.exponents.contains(&unknown);
    let at_size = |size: i32| {
        let range = move |unknown| match is_exponent(unknown) {
            true => 0..(size / 2 + 1).min(EXPONENT_LIMIT),
            false => 1 - (1 << size.min(20))..1 << size.min(20),
        };
        (0..posed.unknowns.len()).map(range)
    };
    let fits =
        |size: &i32| at_size(*size).fold(1u64, |count, range| count.saturating_mul(range.len() as u64)) <= points;
    at_size((0..2 * EXPONENT_LIMIT).take_while(fits).last().unwrap_or(0)).map(Vec::from_iter).collect()
}

fn table(posed: &Posed, variable: usize, ranges: &[Vec<i32>]) -> (usize, Vec<u64>) {
    let variables = &posed.cleared.variables;
    let (role, is_companion) = match variables[variable].role {
        Role::Companion(term) => (&variables[term].role, true),
        ref role => (role, false),
    };
    let tabulate =
        |unknown: usize, value: &dyn Fn(i32) -> u64| (unknown, ranges[unknown].iter().map(|&at| value(at)).collect());
    match role {
        Role::Unknown => tabulate(variable, &|value| i64::from(value) as u64),
        Role::Power { base, unknown } => {
            tabulate(*unknown, &|exponent| integers::power(base, exponent as u32).to_u64_wrapping())
        }
        Role::Term { sequence, unknown, slope, offset } => {
            let value = if is_companion { recurrence::companion } else { recurrence::term };
            // A term beyond the search gets a value that at worst makes a candidate that is no solution.
            let index = |at: i32| (Integer::from(slope * at) + offset).to_i8().unwrap_or(0).into();
            tabulate(*unknown, &|at| value(*sequence, index(at)).map_or(0, |term| term.to_u64_wrapping()))
        }
        // No equation holds a root any more.
        _ => tabulate(0, &|_| 0),
    }
}
