//! The terms of binary recurrences, as the points of conics or as sums of two powers.

use rug::{Integer, Rational};

use super::{Choice, Clearer, Fraction, Span, negated};
use crate::{
    Error,
    algebra::Polynomial,
    language::{Expression, Notation, Sequence, polynomial_to_text},
    reduce::{
        recurrence::{self, INDEX_LIMIT},
        step::{Rule, Step},
        variables::{self, Role},
    },
};

impl<'a> Clearer<'a> {
    /// A term u, which comes with its companion w and the equation w² − Du² = 4C(−q)ⁿ.
    pub(super) fn term(
        &mut self,
        sequence: Sequence,
        index: &'a Expression,
        whole: &Expression,
    ) -> Result<Fraction, Error> {
        let (slopes, offset) = self.linear_form(index)?;
        let (unknown, slope) = match &slopes[..] {
            [] => return Ok(Polynomial::constant(fixed_term(sequence, &offset, &index.span)?).into()),
            [only] => only.clone(),
            _ => return Err(Error::at(index.span.clone(), "the index of a recurrence may have only one unknown")),
        };
        let recurrence = sequence.recurrence();
        if !recurrence.grows() {
            let reason = "ellog solves recurrences with two real roots of distinct sizes that both occur in the terms; write \
                          the terms of this one as a formula";
            return Err(Error::at(whole.span.clone(), reason));
        } else if let Some(parts) = recurrence.closed_form() {
            return self.sum_of_powers(parts, &slopes, offset - recurrence.start, whole);
        }
        let role = Role::Term { sequence, unknown, slope: slope.clone(), offset: offset.clone() };
        let is_new = self.cleared.variables.iter().all(|variable| variable.role != role);
        let term = self.variable(role, Some(unknown), |letters| Expression::name(&letters.fresh("")))?;
        let companion = self.variable(Role::Companion(term), None, |letters| Expression::name(&letters.fresh("")))?;
        let (pair, invariant) = match sequence {
            Sequence::Lucas => ([companion, term], Integer::from(1)),
            _ => ([term, companion], recurrence.invariant()),
        };
        let [u, w] = pair.map(Polynomial::variable);
        let norm = w.power(2) - u.power(2).scaled(recurrence.discriminant());
        let q = recurrence.coefficients[1];
        let power = self.size_of_power(&q.into(), &slopes, offset - recurrence.start, &whole.span)?;
        let size = Fraction { numerator: power.numerator.scaled(invariant * 4u32), ..power };
        if is_new {
            let variables = &self.cleared.variables;
            let definition =
                format!("{} = {}", variables[term].formula.print(Notation::Text), whole.print(Notation::Text));
            let [left, right] =
                [&norm * &size.denominator, size.numerator.clone()].map(|side| variables::print(&side, variables));
            let identity = if q > 0 {
                format!("{left} = ±{}", right.trim_start_matches('-'))
            } else {
                format!("{left} = {right}")
            };
            let rule = if matches!(sequence, Sequence::Fibonacci | Sequence::Lucas) {
                Rule::Recurrence
            } else {
                Rule::Companion
            };
            self.cleared.steps.push(Step::new(rule, [definition, identity]));
        }
        let right = if q > 0 && self.is_minus(Choice::Recurrence(term))? { negated(size) } else { size };
        self.cleared.is_loose = true;
        self.branch.equations.push(norm * right.denominator - right.numerator);
        Ok(Polynomial::variable(term).into())
    }

    /// A term that is Aαᵐ + Bβᵐ, where m is the linear form with these slopes and this constant term.
    fn sum_of_powers(
        &mut self,
        parts: [(Rational, Integer); 2],
        slopes: &[(usize, Integer)],
        offset: Integer,
        whole: &Expression,
    ) -> Result<Fraction, Error> {
        let exponent = slopes.iter().fold(Polynomial::constant(&offset), |sum, (unknown, slope)| {
            sum + Polynomial::variable(*unknown).scaled(slope)
        });
        let exponent = polynomial_to_text(&exponent, self.unknowns);
        let (mut sum, mut formulas) = (Polynomial::default().into(), Vec::new());
        for (factor, root) in parts {
            formulas.push(format!("({factor})*({root})^({exponent})"));
            let power = self.power_of_number(&root, slopes, offset.clone(), &whole.span)?;
            sum = self.sum(sum, Fraction { numerator: power.numerator.scaled(factor), ..power }, &whole.span)?;
        }
        let step = Step::new(Rule::ClosedForm, [format!("{} = {}", whole.print(Notation::Text), formulas.join(" + "))]);
        if !self.cleared.steps.contains(&step) {
            self.cleared.steps.push(step);
        }
        // The formula has values before the first term too.
        self.cleared.is_loose = true;
        Ok(sum)
    }
}

fn fixed_term(sequence: Sequence, index: &Integer, span: &Span) -> Result<Integer, Error> {
    let largest = sequence.recurrence().coefficients.map(i64::unsigned_abs).into_iter().max().unwrap_or(1);
    let limit = INDEX_LIMIT / i64::from(largest.max(1).ilog2() + 1);
    let index = index.to_i64().filter(|index| index.abs() <= limit);
    let index = index.ok_or_else(|| Error::at(span.clone(), format!("this index passes the limit of {limit}")))?;
    recurrence::term(sequence, index).ok_or_else(|| Error::at(span.clone(), "this index comes before the first term"))
}
