//! Fibonacci and Lucas numbers, as the points of two conics.

use super::{Choice, Clearer};
use crate::{
    Error,
    algebra::Polynomial,
    language::{Expression, Notation, Sequence},
    reduce::{
        step::{Rule, Step},
        variables::{self, Role},
    },
};

/// A fixed index may be this large, which gives some 8,400 digits.
const INDEX_LIMIT: i32 = 40_000;

impl<'a> Clearer<'a> {
    /// A Fibonacci or Lucas number, which comes with its companion of the same index n and L² − 5F² = 4(−1)ⁿ.
    pub(super) fn term(
        &mut self,
        sequence: Sequence,
        index: &'a Expression,
        whole: &Expression,
    ) -> Result<Polynomial, Error> {
        let (mut slopes, offset) = self.linear_form(index)?;
        let Some((unknown, slope)) = slopes.pop() else {
            let fixed = offset.to_i32().filter(|fixed| (-INDEX_LIMIT..=INDEX_LIMIT).contains(fixed));
            let too_large = || Error::at(index.span.clone(), format!("this index passes the limit of {INDEX_LIMIT}"));
            return Ok(Polynomial::constant(variables::term(sequence, fixed.ok_or_else(too_large)?)));
        };
        if !slopes.is_empty() {
            return Err(Error::at(
                index.span.clone(),
                "the index of a Fibonacci or Lucas number may have only one unknown",
            ));
        }
        let role = Role::Term { sequence, unknown, slope, offset };
        let is_new = self.cleared.variables.iter().all(|variable| variable.role != role);
        let term = self.variable(role, Some(unknown), |letters| Expression::name(&letters.fresh("")))?;
        let companion = self.variable(Role::Companion(term), None, |letters| Expression::name(&letters.fresh("")))?;
        let is_minus = self.is_minus(Choice::Recurrence(term))?;
        let variables = &self.cleared.variables;
        let pair = if sequence == Sequence::Fibonacci { [term, companion] } else { [companion, term] };
        let [fibonacci, lucas] = pair.map(Polynomial::variable);
        let norm = lucas.power(2) - fibonacci.power(2).scaled(5);
        if is_new {
            let definition =
                format!("{} = {}", variables[term].formula.print(Notation::Text), whole.print(Notation::Text));
            let identity = format!("{} = ±4", variables::print(&norm, variables));
            self.cleared.steps.push(Step::new(Rule::Recurrence, [definition, identity]));
        }
        self.cleared.is_loose = true;
        self.branch.equations.push(norm - Polynomial::constant(if is_minus { -4 } else { 4 }));
        Ok(Polynomial::variable(term))
    }
}
