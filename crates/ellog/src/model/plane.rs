//! A plane curve reached from the user's equation, with the way back.

use rug::Rational;

use super::{Solution, Step, StepKind};
use crate::{
    algebra::Polynomial,
    equation::{Equation, polynomial_to_text},
    point_sieve::Fibres,
};

/// Names for new unknowns. There are more than any reduction uses.
const SPARE_NAMES: &str = "v w s t z U V W S T Z p q g e l J M A B C F G I K";

/// The curve f(u, v) = 0, in which u is variable 0 and v is variable 1.
///
/// Every S-integral solution of the user's equation is in `exceptional`, or in `back` of an
/// S-integral point of this curve.
#[derive(Clone)]
pub(super) struct Plane {
    /// f, with coprime integer coefficients.
    pub curve: Polynomial,
    pub names: [String; 2],
    pub steps: Vec<Step>,
    pub exceptional: Vec<Solution>,
    changes: Vec<Change>,
    used_names: Vec<String>,
}

/// How to undo one change of unknowns.
#[derive(Clone)]
enum Change {
    Swap,
    /// The old unknowns, as polynomials in the new.
    Polynomial([Polynomial; 2]),
    /// v is unchanged, so the old point is above it on the old curve.
    Fibre(Fibres),
}

impl Plane {
    pub fn new(equation: &Equation) -> Self {
        Self {
            curve: equation.polynomial.clone(),
            names: equation.variables.clone(),
            steps: Vec::new(),
            exceptional: Vec::new(),
            changes: Vec::new(),
            used_names: equation.variables.to_vec(),
        }
    }

    /// The user's solutions that lead to `points`, and perhaps others.
    pub fn back(&self, points: impl IntoIterator<Item = Solution>) -> Vec<Solution> {
        self.changes.iter().rev().fold(points.into_iter().collect(), |points: Vec<Solution>, change| match change {
            Change::Swap => points.into_iter().map(|[u, v]| [v, u]).collect(),
            Change::Polynomial(old) => points.iter().map(|point| old.each_ref().map(|p| p.evaluate(point))).collect(),
            Change::Fibre(fibres) => {
                let mut values: Vec<Rational> = points.into_iter().map(|[_, v]| v).collect();
                values.sort();
                values.dedup();
                values
                    .iter()
                    .flat_map(|v| fibres.above(v).rational_roots().into_iter().map(|u| [u, v.clone()]))
                    .collect()
            }
        })
    }

    pub fn text(&self, polynomial: &Polynomial) -> String {
        polynomial_to_text(polynomial, [&self.names[0], &self.names[1]])
    }

    /// The equation, with the terms that lack u on the right if u leads.
    fn equation(&self) -> String {
        let leading = self.curve.terms().next_back().map_or(1, |(_, coefficient)| coefficient.cmp0() as i32);
        let curve = self.curve.scaled(leading);
        let free = curve.at(0, &Rational::new());
        match curve.degree_in(0) == 2 && curve.coefficients_in(0)[2].degree() == 0 {
            true => format!("{} = {}", polynomial_in_order(&(curve - &free), self), self.text(&-free)),
            false => format!("{} = 0", self.text(&curve)),
        }
    }

    /// A name not used so far, if possible the first of `preferred`.
    pub fn fresh_name(&mut self, preferred: &str) -> String {
        let mut names = preferred.split_whitespace().chain(SPARE_NAMES.split(' '));
        let name = names.find(|name| !self.used_names.iter().any(|used| used == name)).unwrap_or("Z_0").to_owned();
        self.used_names.push(name.clone());
        name
    }

    pub fn swapped(mut self) -> Self {
        self.curve = self.curve.swapped();
        self.names.swap(0, 1);
        self.changes.push(Change::Swap);
        self
    }

    /// Puts `old`, which are of degree 1, in the place of the unknowns. An unknown that changes is renamed.
    pub fn substituted(mut self, kind: StepKind, old: [Polynomial; 2], preferred_names: [&str; 2]) -> Self {
        let changed: Vec<usize> = (0..2).rev().filter(|&index| old[index] != Polynomial::variable(index)).collect();
        if changed.is_empty() {
            return self;
        }
        let old_names = self.names.clone();
        for &index in &changed {
            self.names[index] = self.fresh_name(preferred_names[index]);
        }
        let definitions =
            changed.iter().map(|&index| format!("{} = {}", old_names[index], self.text(&old[index]))).collect();
        self.curve = self.curve.compose(&old).primitive();
        self.steps.push(Step { kind, definitions, equation: self.equation() });
        self.changes.push(Change::Polynomial(old));
        self
    }

    /// Replaces u by a new unknown, which `define` ties to the old ones given its name, and which lies on `curve`.
    pub fn with_new_unknown(
        mut self,
        kind: StepKind,
        curve: Polynomial,
        define: impl FnOnce(&Self, &str) -> String,
    ) -> Self {
        let name = self.fresh_name(if kind == StepKind::Fold { "t s" } else { "y z" });
        let definitions = vec![define(&self, &name)];
        self.changes.push(Change::Fibre(Fibres::new(&self.curve)));
        (self.curve, self.names[0]) = (curve.primitive(), name);
        self.steps.push(Step { kind, definitions, equation: self.equation() });
        self
    }
}

/// The terms with u², then the rest, as in y² + xy + y.
fn polynomial_in_order(polynomial: &Polynomial, plane: &Plane) -> String {
    let square = Polynomial::variable(0).power(2).scaled(polynomial.coefficient(2, 0));
    let (first, rest) = (plane.text(&square), (polynomial - square).swapped());
    let text = polynomial_to_text(&rest, [&plane.names[1], &plane.names[0]]);
    match text.strip_prefix('-') {
        _ if rest.is_zero() => first,
        Some(negated) => format!("{first} - {negated}"),
        None => format!("{first} + {text}"),
    }
}
