//! From the equation to its elliptic curve, or to an elementary end.

use super::writer::Writer;
use crate::{
    algebra::Polynomial,
    base::number::parse_rational,
    language::polynomial_to_text,
    routes::logarithms::model::{ModelKind, ModelRecord, Step, StepKind},
};

impl Writer<'_> {
    pub fn model(&mut self, record: &ModelRecord) {
        if !record.steps.is_empty() {
            self.step("Changes of unknowns");
            record.steps.iter().for_each(|step| self.change(step));
        }
        let region = record.region.as_ref().map(|region| (self.name(&region.unknown), self.number(&region.radius)));
        let (v, radius) = region.unwrap_or_default();
        match record.kind {
            ModelKind::LocalObstruction => {
                self.step("A congruence");
                let modulus = self.number(record.modulus.as_deref().unwrap_or_default());
                self.paragraph(format!(
                    "Bring all terms to one side, and scale them to coprime integer coefficients. Trying all residues \
                     shows that this polynomial has no zero modulo ${modulus}$."
                ));
            }
            ModelKind::Bounded => {
                self.step("A bounded curve");
                self.paragraph(format!(
                    "The equation says that a quartic in ${v}$ is a square. Its leading coefficient is negative \
                     and its roots are small enough that it is negative at all integers with $|{v}| > {radius}$. \
                     A sieve searches the rest."
                ));
            }
            ModelKind::Runge => {
                self.step("Runge's method");
                self.paragraph(format!(
                    "The equation says that a quartic in ${v}$ is a square, and its leading coefficient is a \
                     square. Write it as $Q² + L$, with $Q$ quadratic and $L$ linear, and let $M$ be the \
                     denominator of $Q$. Distinct squares of integers differ by at least the root of either, so \
                     a solution has $L = 0$ or $|Q| ≤ M|L|$. Both give $|{v}| ≤ {radius}$, and a sieve searches \
                     that range."
                ));
            }
            ModelKind::Weierstrass => {
                self.step("The curve");
                let ring = if self.answer.primes.is_empty() { "an integer" } else { "an $S$-integer" };
                let x = self.name(&coordinates(record)[0]);
                self.paragraph(format!("We seek the rational points for which ${x}$ is {ring} on the elliptic curve"));
                self.curve(&coordinates(record));
            }
            _ => self.map(record),
        }
    }

    fn change(&mut self, step: &Step) {
        let definitions: Vec<String> =
            step.definitions.iter().map(|text| format!("${}$", self.formula(text))).collect();
        let definitions = definitions.join(" and ");
        self.paragraph(match step.kind {
            StepKind::Unimodular => format!("The change {definitions} is invertible over $ℤ$, and gives"),
            StepKind::Fold => format!(
                "The equation is symmetric under a reflection. Its invariant {definitions} is integral, and satisfies"
            ),
            StepKind::Discriminant => {
                format!("Complete the square with {definitions}. This is integral, since it satisfies")
            }
            StepKind::SquareFactor => format!(
                "Complete the square and remove a square factor, by {definitions}. The roots of that factor are tested \
                 directly. Elsewhere the new unknown is integral, since it satisfies"
            ),
            StepKind::Scaling => format!("Putting {definitions} gives"),
        });
        self.display(self.formula(&step.equation) + ".");
    }

    fn map(&mut self, record: &ModelRecord) {
        self.step("The map to an elliptic curve");
        let base = record.base_point.as_ref().map(|[u, v]| format!("${}$, ${}$", self.formula(u), self.formula(v)));
        let base = base.unwrap_or_default();
        self.paragraph(match record.kind {
            ModelKind::Cubic => format!(
                "The cubic has the rational point {base}. Nagell's birational map [@SdW] \
                 takes it to the origin of"
            ),
            ModelKind::Quartic => format!(
                "The quartic has the rational point {base}. The classical birational \
                 map [@Tzanakis] takes it to the origin of"
            ),
            ModelKind::CubicCovering => "No small rational point is known, and none is needed: the covariants of \
                 the cubic make it a 3-covering of"
                .into(),
            _ => "No small rational point is known, and none is needed: the covariants of the quartic make it a \
                 2-covering of"
                .into(),
        });
        let names = coordinates(record);
        self.curve(&names);
        let [n, d, w] = self.fraction_letters();
        let [x, y] = names.each_ref().map(|name| self.name(name));
        self.paragraph(format!("The map is given by ${x} = {n}/{d}$ and $2{y} + a₁{x} + a₃ = {w}/{d}²$, where"));
        let parts = record.map.iter().flatten().chain(record.notes.iter().map(|notes| &notes.ordinate));
        for ((letter, end), part) in [(n, ','), (d, ','), (w, '.')].into_iter().zip(parts) {
            self.display(format!("{letter} = {}{end}", self.formula(part)));
        }
        self.paragraph(format!(
            "Here $a₁$ and $a₃$ are the coefficients of ${x}{y}$ and ${y}$ in $E$. A polynomial identity, checked exactly, \
             shows that this is a map. The finitely many solutions with ${d} = 0$ are found directly."
        ));
    }

    /// Displays the answer's curve in these names for x and y.
    pub fn curve(&mut self, [x, y]: &[String; 2]) {
        let coefficients = self.answer.findings.curve.iter().flatten().filter_map(|text| parse_rational(text));
        let Ok([a1, a2, a3, a4, a6]) = <[_; 5]>::try_from(coefficients.map(Polynomial::constant).collect::<Vec<_>>())
        else {
            return;
        };
        let [first, second] = [0, 1].map(Polynomial::variable);
        // With y as the first variable, y² comes before xy.
        let left = polynomial_to_text(&((&first + a1 * &second + a3) * &first), [y, x]);
        let right = polynomial_to_text(&(((&first + a2) * &first + a4) * &first + a6), [x, y]);
        let left = left.replace(&format!("{y}{x}"), &format!("{x}{y}"));
        self.display(format!("E: {}.", self.formula(&format!("{left} = {right}"))));
    }
}

pub(super) fn coordinates(record: &ModelRecord) -> [String; 2] {
    record.coordinates.clone().unwrap_or(["X".into(), "Y".into()])
}
