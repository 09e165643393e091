//! The clauses of a statement, sorted into equations and conditions.

use super::{
    letters::Letters,
    step::{Rule, Step},
};
use crate::language::{Clause, Comparison, Expander, Expression, Node, Notation, Property, Statement};

#[derive(Default)]
pub(super) struct Parts {
    pub equations: Vec<[Expression; 2]>,
    pub clauses: Vec<Clause>,
    pub steps: Vec<Step>,
}

impl Parts {
    /// "E is a square" becomes E = k², and its k is added to `unknowns`.
    pub fn new(statement: &Statement, unknowns: &mut Vec<String>) -> Self {
        let (mut parts, mut letters) = (Self::default(), Letters::new(unknowns));
        for clause in &statement.clauses {
            match clause {
                Clause::Compare(Comparison::Equal, sides) => parts.equations.push(sides.clone()),
                Clause::Is(subject, Property::Integer) if subject.as_name().is_some() => {
                    parts.clauses.push(clause.clone())
                }
                Clause::Is(subject, property @ (Property::Figure(_) | Property::PowerOf(_) | Property::Integer)) => {
                    let name = letters.fresh("kjm");
                    parts.add_witness(subject, property, &name);
                    unknowns.push(name);
                }
                // |E| < B says −B < E < B.
                Clause::Compare(
                    comparison @ (Comparison::Less | Comparison::AtMost),
                    [Expression { node: Node::Absolute(inner), .. }, right],
                ) => {
                    parts.clauses.push(Clause::Compare(*comparison, [right.clone().negated(), (**inner).clone()]));
                    parts.clauses.push(Clause::Compare(*comparison, [(**inner).clone(), right.clone()]));
                }
                _ => parts.clauses.push(clause.clone()),
            }
        }
        parts.fix_exponents();
        parts
    }

    /// Adds the equation that gives `subject` this property, in a new unknown of this name.
    fn add_witness(&mut self, subject: &Expression, property: &Property, name: &str) {
        let witness = Expression::name(name);
        let (mut value, range) = match property {
            Property::Figure(figure) if figure.is_counted() => {
                (figure.formula(name), vec![Property::Integer, Property::Sign(Comparison::AtLeast)])
            }
            Property::Figure(figure) => (figure.formula(name), Vec::new()),
            Property::PowerOf(base) => (Expression::number(base).raised(witness.clone()), Vec::new()),
            _ => (witness.clone(), vec![Property::Integer]),
        };
        value.place_at(&subject.span);
        let clauses = [Clause::Is(subject.clone(), property.clone()), Clause::equation(subject.clone(), value.clone())];
        self.steps.push(Step::new(Rule::Witness, clauses.map(|clause| clause.print(Notation::Text))));
        self.equations.push([subject.clone(), value]);
        self.clauses.extend(range.into_iter().map(|property| Clause::stating(witness.clone(), property)));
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

fn replace_in_exponents(expression: &mut Expression, name: &str, value: &Expression) {
    match &mut expression.node {
        // The index of a sum may hide the name.
        Node::Sum(..) => return,
        Node::Power(parts) => parts[1] = parts[1].with_name_replaced(name, value),
        _ => {}
    }
    expression.children_mut().into_iter().for_each(|child| replace_in_exponents(child, name, value));
}
