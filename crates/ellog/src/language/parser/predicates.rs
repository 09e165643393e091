//! Functions that state a clause: issquare(n), gcd(x, y) = 1, Eq(a, b).

use super::Parser;
use crate::{
    Error,
    language::{
        expression::{Expression, Node},
        fault::{Fault, Readings},
        statement::{Clause, Property},
        token::Test,
    },
};

impl Parser<'_> {
    pub fn test(&mut self, test: Test) -> Result<(), Error> {
        let span = &self.advance().span;
        if let Test::Compare(comparison) = test {
            let sides = self.pair()?;
            return self.add(Clause::Compare(comparison, sides));
        }
        let mut arguments = self.entries()?;
        let order = match &arguments[1..] {
            [Expression { node: Node::Number(order), .. }] if *order.denom() == 1 => order.numer().to_u32(),
            _ => None,
        };
        let property = match (test, arguments.len(), order) {
            (Test::Divisor, 2.., _) if self.eat_equals_one() => return self.add(Clause::Coprime(arguments)),
            (Test::Coprime, 2, _) => return self.add(Clause::Coprime(arguments)),
            (Test::Divisor | Test::Coprime, ..) => return Err(Fault::Usage("gcd(x, y) = 1").at(span)),
            (Test::Square, 1, _) | (Test::Power, _, Some(2)) | (Test::Polygonal, _, Some(4)) => {
                Property::figure("square")
            }
            (Test::Power, _, Some(3)) => Property::figure("cube"),
            (Test::Power, _, Some(4)) => Property::figure("fourth power"),
            (Test::Polygonal, _, Some(3)) => Property::figure("triangular number"),
            (Test::Polygonal, _, Some(5)) => Property::figure("pentagonal number"),
            (Test::Polygonal, _, Some(6)) => Property::figure("hexagonal number"),
            (Test::Prime, 1, _) => Some(Property::Prime),
            (Test::Integer, 1, _) => Some(Property::Integer),
            (Test::Even, 1, _) => Some(Property::Even),
            (Test::Odd, 1, _) => Some(Property::Odd),
            _ => None,
        };
        let property =
            property.ok_or_else(|| Fault::Usage("issquare(n), ispower(n, 3) or ispolygonal(n, 3)").at(span))?;
        let subject = arguments.swap_remove(0);
        if matches!(test, Test::Square | Test::Power) && !has_integer_values(&subject) {
            return Err(Readings::Fraction.at(span));
        }
        self.add(Clause::Is(subject, property))
    }
}

/// Whether it is plainly an integer where its unknowns are: it has no division, or is a polynomial such as n(n + 1)/2.
fn has_integer_values(expression: &Expression) -> bool {
    if !expression.has_division() {
        return true;
    }
    let Ok((unknowns, polynomial)) = expression.to_polynomial() else { return false };
    // A polynomial has integer values everywhere if it has on a box that is as wide as its degree.
    let [first, second] = [0, 1].map(|variable| 0..=polynomial.degree_in(variable));
    let mut points = first.flat_map(|x| second.clone().map(move |y| [x.into(), y.into()]));
    unknowns.len() <= 2 && points.all(|point| *polynomial.evaluate(&point).denom() == 1)
}
