//! The clauses of a statement, sorted into equations and conditions.

use super::{
    letters::Letters,
    step::{Rule, Step},
};
use crate::{
    Error,
    language::{self, Clause, Comparison, Expander, Expression, Node, Notation, Property, Statement},
};

#[derive(Default)]
pub(super) struct Parts {
    pub equations: Vec<[Expression; 2]>,
    pub clauses: Vec<Clause>,
    pub steps: Vec<Step>,
}

impl Parts {
    /// "E is a square" becomes E = k², and its k is added to `unknowns`.
    pub fn new(statement: &Statement, unknowns: &mut Vec<String>) -> Result<Self, Error> {
        let (mut parts, mut letters) = (Self::default(), Letters::new(unknowns));
        for clause in &statement.clauses {
            let (subject, formula, range) = match clause {
                Clause::Compare(Comparison::Equal, sides) => {
                    parts.equations.push(sides.clone());
                    continue;
                }
                Clause::Is(subject, Property::Figure(figure)) => {
                    let counted = vec![Property::Integer, Property::Sign(Comparison::AtLeast)];
                    (subject, figure.formula.to_owned(), if figure.is_counted { counted } else { Vec::new() })
                }
                Clause::Is(subject, Property::PowerOf(base)) => (subject, format!("{base}^k"), Vec::new()),
                Clause::Is(subject, Property::Integer) if subject.as_name().is_none() => {
                    (subject, "k".into(), vec![Property::Integer])
                }
                _ => {
                    parts.clauses.push(clause.clone());
                    continue;
                }
            };
            let name = letters.fresh("kjm");
            let mut value = language::read_expression(&formula)
                .map_err(|error| Error::at(subject.span.clone(), error.to_string()))?;
            value = value.with_name_replaced("k", &Expression::name(&name));
            value.place_at(&subject.span);
            let equation = Clause::Compare(Comparison::Equal, [subject.clone(), value.clone()]);
            parts.steps.push(Step::new(Rule::Witness, [clause.print(Notation::Text), equation.print(Notation::Text)]));
            parts.equations.push([subject.clone(), value]);
            parts.clauses.extend(range.into_iter().map(|property| Clause::stating(Expression::name(&name), property)));
            unknowns.push(name);
        }
        check_signs(&parts.equations)?;
        parts.fix_exponents();
        Ok(parts)
    }

    /// Puts the value that an equation such as n = 3 gives into the exponents of the others. That equation stays.
    fn fix_exponents(&mut self) {
        let value = |[left, right]: &[Expression; 2]| {
            let number = Expander::new(&[]).expand(Some(right).filter(|right| right.is_constant())?).ok()?;
            let is_integer = *number.as_constant()?.denom() == 1;
            Some((left.as_name().filter(|_| is_integer)?.to_owned(), right.clone()))
        };
        let values: Vec<(String, Expression)> = self.equations.iter().filter_map(value).collect();
        for (name, value) in values {
            self.equations.iter_mut().flatten().for_each(|side| replace_in_exponents(side, &name, &value));
        }
    }
}

/// Several ± are one choice only if a ∓ shows that they go together.
fn check_signs(equations: &[[Expression; 2]]) -> Result<(), Error> {
    let parts = equations.iter().flatten().flat_map(Expression::parts);
    let mut signs: Vec<(bool, &Expression)> = parts
        .filter_map(
            |part| if let Node::EitherSign(is_opposite, _) = part.node { Some((is_opposite, part)) } else { None },
        )
        .collect();
    // The middle of a chain a = b = c is in two equations.
    signs.sort_by_key(|(_, part)| (part.span.start, part.print(Notation::Text)));
    signs.dedup_by_key(|(_, part)| (part.span.start, part.print(Notation::Text)));
    match &signs[..] {
        [_, (_, second), ..] if signs.iter().all(|(is_opposite, _)| !is_opposite) => Err(Error::at(
            second.span.clone(),
            "a second ± has two readings: the same sign as the first, or a sign of its own; for the first write it as \
             -(∓…), and for the second solve once with + and once with -",
        )),
        _ => Ok(()),
    }
}

fn replace_in_exponents(expression: &mut Expression, name: &str, value: &Expression) {
    match &mut expression.node {
        // The index of a sum may hide the name.
        Node::Sum(..) => return,
        Node::Power(parts) => parts[1] = parts[1].with_name_replaced(name, value),
        _ => {}
    }
    expression.children_mut().into_iter().for_each(|child| replace_in_exponents(child, name, value));
}
