//! A plane curve reached from the user's equation, with the way back.

use rug::Rational;
use serde::{Deserialize, Serialize};

use crate::{
    algebra::{Polynomial, point_sieve::Fibres},
    language::{Equation, polynomial_to_text},
};

/// The values of two unknowns.
pub(crate) type Solution = [Rational; 2];

/// A change of unknowns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Step {
    pub kind: StepKind,
    /// Equations that tie the new unknowns to the old.
    pub definitions: Vec<String>,
    /// What the new unknowns satisfy.
    pub equation: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum StepKind {
    /// An affine change that is invertible over ℤ.
    Unimodular,
    /// The quotient by a reflection.
    Fold,
    /// Completing the square.
    Discriminant,
    /// Removing a square factor, whose roots are tested apart.
    SquareFactor,
    /// Scaling to a Weierstrass equation.
    Scaling,
}

/// Names for new unknowns. There are more than any reduction uses.
const SPARE_NAMES: &str = "v w s t z U V W S T Z p q g e l J M A B C F G I K";

/// The curve f(u, v) = 0, in which u is variable 0 and v is variable 1.
///
/// Every S-integral solution of the user's equation is in `exceptional`, or in `back` of an
/// S-integral point of this curve.
#[derive(Clone)]
pub(crate) struct Plane {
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
    /// v is unchanged, and u is new: this fraction in the old unknowns. The old point is above v on the old curve.
    Fibre(Fibres, [Polynomial; 2]),
}

impl Change {
    fn back(&self, point: Solution) -> Vec<Solution> {
        let [u, v] = point;
        match self {
            Self::Swap => vec![[v, u]],
            Self::Polynomial(old) => {
                let point = [u, v];
                vec![old.each_ref().map(|unknown| unknown.evaluate(&point))]
            }
            Self::Fibre(fibres, [numerator, denominator]) => {
                let above = fibres.above(&v).rational_roots().into_iter().map(|old| [old, v.clone()]);
                above.filter(|old| numerator.evaluate(old) == denominator.evaluate(old) * &u).collect()
            }
        }
    }

    fn forward(&self, point: Solution) -> Option<Solution> {
        let divide = |above: Rational, below: Rational| (below != 0).then(|| above / below);
        match self {
            Self::Swap => self.back(point).pop(),
            Self::Polynomial(old) => {
                let [[a, b, e], [c, d, f]] =
                    old.each_ref().map(|p| [(1, 0), (0, 1), (0, 0)].map(|(i, j)| p.coefficient(i, j)));
                let ([u, v], determinant) = (point, a.clone() * &d - b.clone() * &c);
                let (u, v) = (u - e, v - f);
                Some([divide(d * &u - b * &v, determinant.clone())?, divide(a * v - c * u, determinant)?])
            }
            Self::Fibre(_, [above, below]) => {
                Some([divide(above.evaluate(&point), below.evaluate(&point))?, point[1].clone()])
            }
        }
    }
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

    /// The user's rational solutions that lead to `points`.
    pub fn back(&self, points: impl IntoIterator<Item = Solution>) -> Vec<Solution> {
        let undo =
            |points: Vec<Solution>, change: &Change| points.into_iter().flat_map(|point| change.back(point)).collect();
        self.changes.iter().rev().fold(points.into_iter().collect(), undo)
    }

    /// The point that a solution leads to, unless a change is undefined there.
    pub fn forward(&self, solution: &Solution) -> Option<Solution> {
        self.changes.iter().try_fold(solution.clone(), |point, change| change.forward(point))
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

    /// Replaces u by a fraction in the old unknowns, which lies on `curve`. Its denominator must be free of u, and
    /// the old curve must hold no line v = constant. The points at which the denominator is 0 become exceptional.
    pub fn with_new_unknown(mut self, kind: StepKind, fraction: [Polynomial; 2], curve: Polynomial) -> Self {
        let name = self.fresh_name(if kind == StepKind::Fold { "t s" } else { "y z" });
        let [numerator, denominator] = fraction.each_ref().map(|part| self.text(part));
        let factor = if denominator == "1" { String::new() } else { format!("({denominator})") };
        let definitions = vec![format!("{factor}{name} = {numerator}")];
        let fibres = Fibres::new(&self.curve);
        for pole in fraction[1].to_univariate(1).rational_roots() {
            let above = self.back(fibres.above(&pole).rational_roots().into_iter().map(|u| [u, pole.clone()]));
            self.exceptional.extend(above);
        }
        self.changes.push(Change::Fibre(fibres, fraction));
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
