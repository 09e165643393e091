//! Entry points for this project's benchmarks and fuzzer. They are no part of the public interface.

use std::ops::ControlFlow;

use rug::Integer;

use crate::{budget::Budget, equation, point_sieve};

/// How many x = a/b with |a| ≤ `height` and b ≤ `last_denominator` make f(x) a square.
pub fn count_points(coefficients: &[i64], height: i64, last_denominator: i64) -> usize {
    let coefficients: Vec<Integer> = coefficients.iter().map(|&coefficient| coefficient.into()).collect();
    // On a monic cubic the denominator of x is a square.
    let exponent = if coefficients.len() == 4 && coefficients[3] == 1 { 2 } else { 1 };
    let last = if exponent == 2 { last_denominator.isqrt() } else { last_denominator };
    let mut count = 0;
    let mut found = |_, _| {
        count += 1;
        ControlFlow::Continue(())
    };
    let denominators = (1..=last).map(|root| root.pow(exponent));
    point_sieve::search(&coefficients, -height..=height, denominators, &Budget::default(), &mut found)
        .expect("the default budget never ends");
    count
}

/// Reads any text, and panics if the result breaks a promise of the language.
pub fn check_reading(text: &str) {
    if let Ok(member) = equation::substitute(text, &[("k", "-12")]) {
        drop(equation::read(&member));
    }
    match equation::read(text) {
        Err(error) => assert!(error.span().is_none_or(|span| text.get(span).is_some()), "{error:?}"),
        Ok(first) => {
            assert!(first.to_latex().is_ascii());
            match equation::read(&first.to_string()) {
                Ok(second) => {
                    assert_eq!((&first.variables, &first.polynomial), (&second.variables, &second.polynomial))
                }
                // Printing adds parentheses and spaces.
                Err(error) => assert!(error.to_string().contains("limit"), "{first}: {error}"),
            }
        }
    }
}
