//! The route through cubic forms and Thue equations.

use rug::Rational;

use super::{
    counted,
    model::coordinates,
    writer::{Writer, signed},
};
use crate::{
    algebra::Polynomial,
    equation::polynomial_to_text,
    model::ModelRecord,
    thue::{Form, ThueRecord},
};

/// In a longer table, the forms with no solution are only counted.
const FORMS_SHOWN: usize = 30;

impl Writer<'_> {
    pub fn thue(&mut self, k: &str, record: Option<&ThueRecord>, model: &ModelRecord) {
        self.step("Cubic forms");
        let x = self.name(&coordinates(model)[0]);
        let abscissa = record.map_or(x.clone(), |record| {
            let scale = if record.model.scale == 1 { String::new() } else { record.model.scale.to_string() };
            format!("{scale}{x}{}", signed(self, &record.model.shift.to_string()))
        });
        self.paragraph(format!(
            "With $A = {abscissa}$, an integral point of $E$ gives integers with $B² = A³ + k$ for $k = {}$. \
             Following Mordell [@Mordell], the form $U³ − 3AUV² + 2BV³$ has discriminant $−108k$, and takes the \
             value 1 where its Hessian takes the value $A$. So $A$ is a value of the Hessian of a form $F = aU³ \
             + 3bU²V + 3cUV² + dV³$ of that discriminant, at a solution of $F = 1$, and one form from each class \
             under $GL₂(ℤ)$ is enough. By Hermite's reduction, each class has a form with $a = 0$, or with $27a⁴ \
             ≤ 256|k|$, $3(b² − ac)² ≤ 4|k|$ and $0 ≤ 2b ≤ a$.",
            self.number(k)
        ));
        let Some(record) = record else { return };
        self.step("Thue equations");
        let kinds = [
            (&record.reducible, "reducible", "A reducible form leaves a quadratic equation."),
            (
                &record.obstructed,
                "congruence",
                "Where the method is a congruence, $F = 1$ has no solution to some modulus.",
            ),
            (&record.irreducible, "Thue", "The Thue equations are solved by the method of Bilu and Hanrot [@BH]."),
        ];
        let total: usize = kinds.iter().map(|(forms, ..)| forms.len()).sum();
        if total == 0 {
            return self.paragraph("There is no such form, so $E$ has no integral point.");
        }
        let methods: Vec<&str> =
            kinds.iter().filter(|(forms, ..)| !forms.is_empty()).map(|(.., sentence)| *sentence).collect();
        let mut rows = Vec::new();
        for (form, method) in kinds.iter().flat_map(|(forms, method, _)| forms.iter().map(move |form| (form, method))) {
            let pairs = record
                .solutions
                .iter()
                .filter(|(solved, _)| solved == form)
                .map(|(_, pair)| format!("${}$", self.pair(pair)));
            let pairs = pairs.collect::<Vec<_>>().join(", ");
            if !pairs.is_empty() || total <= FORMS_SHOWN {
                let pairs = if pairs.is_empty() { "none".to_owned() } else { pairs };
                rows.push(vec![format!("${}$", self.formula(&form_text(form))), (*method).to_owned(), pairs]);
            }
        }
        let omitted = if rows.len() < total { " Only the forms that take the value 1 are shown." } else { "" };
        self.paragraph(format!("That leaves {}. {}{omitted}", counted(total, "form"), methods.join(" ")));
        if !rows.is_empty() {
            self.table(&["$F$", "method", "solutions $(U, V)$ of $F = 1$"], rows);
        }
    }
}

fn form_text(&[a, b, c, d]: &Form) -> String {
    let [u, v] = [0, 1].map(Polynomial::variable);
    let terms = [(a, 1), (b, 3), (c, 3), (d, 1)].into_iter().zip(0..);
    let term = |((coefficient, weight), power)| {
        (u.power(3 - power) * v.power(power)).scaled(Rational::from(coefficient) * weight)
    };
    polynomial_to_text(&terms.map(term).fold(Polynomial::default(), |sum, term| sum + term), ["U", "V"])
}
