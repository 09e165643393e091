//! The clauses of a statement, sorted into equations and conditions.

use super::{
    letters::Letters,
    limits,
    step::{Rule, Step},
};
use crate::{
    Error,
    algebra::VARIABLE_LIMIT,
    base::primes::small_primes,
    language::{Clause, Comparison, Expander, Expression, Node, Notation, Property, Statement},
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
            match clause {
                Clause::Compare(Comparison::Equal, sides) => parts.equations.push(sides.clone()),
                Clause::Is(subject, Property::Integer) if subject.as_name().is_some() => {
                    parts.clauses.push(clause.clone())
                }
                // The problem knows its domain by now.
                Clause::Is(_, Property::Rational) => {}
                Clause::Is(subject, property @ (Property::Figure(_) | Property::PowerOf(_) | Property::Integer)) => {
                    let name = letters.fresh("kjm");
                    parts.add_witness(subject, property, &name);
                    unknowns.push(name);
                }
                Clause::Is(subject, Property::Smooth(bound)) => {
                    parts.add_smooth(subject, *bound, &mut letters, unknowns)?
                }
                Clause::Compare(comparison, sides) => parts.add_comparison(*comparison, sides),
                _ => parts.clauses.push(clause.clone()),
            }
        }
        if parts.equations.is_empty() {
            parts.name_bounded_formula(&mut letters, unknowns);
        }
        parts.fix_exponents();
        Ok(parts)
    }

    /// |E| < B says −B < E < B, and 0 < |E| says E ≠ 0.
    fn add_comparison(&mut self, comparison: Comparison, sides @ [left, right]: &[Expression; 2]) {
        let (rising, lower, upper) = match comparison {
            Comparison::Greater => (Comparison::Less, right, left),
            Comparison::AtLeast => (Comparison::AtMost, right, left),
            _ => (comparison, left, right),
        };
        let is_zero = matches!(&lower.node, Node::Number(number) if *number == 0);
        match (rising, &lower.node, &upper.node) {
            (Comparison::Less | Comparison::AtMost, Node::Absolute(inner), _) => {
                self.clauses.push(Clause::Compare(rising, [upper.clone().negated(), (**inner).clone()]));
                self.clauses.push(Clause::Compare(rising, [(**inner).clone(), upper.clone()]));
            }
            (Comparison::Less, _, Node::Absolute(inner)) if is_zero => {
                self.clauses.push(Clause::Compare(Comparison::Unequal, [(**inner).clone(), lower.clone()]));
            }
            _ => self.clauses.push(Clause::Compare(comparison, sides.clone())),
        }
    }

    /// "E is 5-smooth" becomes |E| = 2ⁱ3ʲ5ᵏ.
    fn add_smooth(
        &mut self,
        subject: &Expression,
        bound: u32,
        letters: &mut Letters,
        unknowns: &mut Vec<String>,
    ) -> Result<(), Error> {
        let mut powers = vec![(false, Expression::number(1))];
        for prime in small_primes().take_while(|&prime| prime <= bound) {
            if unknowns.len() >= VARIABLE_LIMIT {
                return Err(limits::too_many_unknowns());
            }
            let name = letters.fresh("ijklmabcdfgh");
            powers.push((false, Expression::number(prime).raised(Expression::name(&name))));
            unknowns.push(name);
        }
        powers.drain(..usize::from(powers.len() > 1));
        let mut sides = [Node::Absolute(Box::new(subject.clone())), Node::Factors(powers)].map(Expression::from);
        sides.iter_mut().for_each(|side| side.place_at(&subject.span));
        let clauses =
            [Clause::Is(subject.clone(), Property::Smooth(bound)), Clause::Compare(Comparison::Equal, sides.clone())];
        self.steps.push(Step::new(Rule::Witness, clauses.map(|clause| clause.print(Notation::Text))));
        self.equations.push(sides);
        Ok(())
    }

    /// Gives a name to the first formula that lies between two numbers, as F does in |F| ≤ 7. It must plainly be an
    /// integer, as that name is.
    fn name_bounded_formula(&mut self, letters: &mut Letters, unknowns: &mut Vec<String>) {
        let is_formula =
            |side: &&Expression| side.as_name().is_none() && !side.is_constant() && is_plainly_integer(side);
        let subject = |clause: &Clause| match clause {
            Clause::Compare(_, sides) if sides.iter().any(Expression::is_constant) => {
                sides.iter().find(is_formula).cloned()
            }
            _ => None,
        };
        let text = |clause: &Clause| subject(clause).map(|formula| formula.print(Notation::Canonical));
        let Some(place) =
            self.clauses.windows(2).position(|pair| text(&pair[0]).is_some() && text(&pair[0]) == text(&pair[1]))
        else {
            return;
        };
        let (Some(formula), name) = (subject(&self.clauses[place]), letters.fresh("kjm")) else { return };
        let named = formula.print(Notation::Canonical);
        let sides = self.clauses.iter_mut().flat_map(Clause::expressions_mut);
        for side in sides.filter(|side| side.print(Notation::Canonical) == named) {
            *side = Expression::name(&name);
        }
        let equation = [Expression::name(&name), formula];
        self.steps.push(Step::new(
            Rule::Naming,
            [Clause::Compare(Comparison::Equal, equation.clone()).print(Notation::Text)],
        ));
        self.equations.push(equation);
        unknowns.push(name);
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

/// Whether it has no division, no root, and no exponent or index that can be negative.
fn is_plainly_integer(expression: &Expression) -> bool {
    let is_never_negative = |exponent: &Expression| {
        exponent.to_polynomial().is_ok_and(|(_, form)| form.terms().all(|(_, coefficient)| *coefficient > 0))
    };
    let is_whole = |part: &&Expression| match &part.node {
        Node::Root(_) => false,
        Node::Power(power) => is_never_negative(&power[1]),
        Node::Term(_, index) => is_never_negative(index),
        _ => true,
    };
    !expression.has_division() && expression.parts().iter().all(is_whole)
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
