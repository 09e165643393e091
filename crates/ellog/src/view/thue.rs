//! The route through binary forms and Thue equations.

use super::{
    counted,
    initial_bound::theorem_source,
    model::coordinates,
    writer::{Writer, signed},
};
use crate::{
    algebra::BinaryForm,
    base::number::Big,
    language::polynomial_to_text,
    routes::{
        forms::{Form, Forms},
        logarithms::model::ModelRecord,
        thue::{Method, Solved},
    },
    solve::ThueRecord,
};

/// In a longer table, the forms with no solution are only counted.
const FORMS_SHOWN: usize = 30;
/// Of more quartics than this, only a basis is shown.
const QUARTICS_SHOWN: usize = 15;

impl Writer<'_> {
    pub fn thue(&mut self, record: &ThueRecord, model: &ModelRecord) {
        let Some((forms, solved)) = &record.notes else { return };
        let x = self.name(&coordinates(model)[0]);
        let scale = if forms.scale == 1 { String::new() } else { forms.scale.to_string() };
        let abscissa = format!("{scale}{x}{}", signed(self, &forms.shift.to_string()));
        match (&record.k, &record.coverings) {
            (Some(k), _) => self.cubic_forms(k, &abscissa),
            (_, coverings) => self.quartic_forms(coverings.as_deref().unwrap_or_default(), &x),
        }
        self.thue_equations(forms, solved, &abscissa);
        self.points_of_forms(forms, solved, &x);
    }

    fn form(&self, form: &BinaryForm) -> String {
        format!("${}$", self.formula(&polynomial_to_text(&form.to_polynomial(), ["U", "V"])))
    }

    fn cubic_forms(&mut self, k: &str, abscissa: &str) {
        self.step("Cubic forms");
        self.paragraph(format!(
            "With $A = {abscissa}$, an integral point of $E$ gives integers with $B² = A³ + k$ for $k = {}$. \
             Following Mordell [@Mordell], the form $U³ − 3AUV² + 2BV³$ has discriminant $−108k$, and takes the \
             value 1 where its Hessian takes the value $A$. So $A$ is a value of the Hessian $N$ of a form $F = aU³ \
             + 3bU²V + 3cUV² + dV³$ of that discriminant, at a solution of $F = 1$, and one form from each class \
             under $GL₂(ℤ)$ is enough. By Hermite's reduction, each class has a form with $a = 0$, or with $27a⁴ \
             ≤ 256|k|$, $3(b² − ac)² ≤ 4|k|$ and $0 ≤ 2b ≤ a$. We list all of these.",
            self.number(k)
        ));
    }

    fn quartic_forms(&mut self, coverings: &[[Big; 5]], x: &str) {
        self.step("The 2-Selmer group");
        let support =
            if self.answer.standing.assumes.is_empty() { "It does not rest on GRH." } else { "It rests on GRH." };
        let is_long = coverings.len() > QUARTICS_SHOWN;
        self.paragraph(format!(
            "A 2-descent shows that the 2-Selmer group of $E$ has order {}. {support} Each class but the trivial one \
             has a quartic $q(U, V)$ with the invariants $I = λ⁴c₄$ and $J = 2λ⁶c₆$ for a rational $λ$. Every rational \
             point in the class has ${x} = (H/λ² − 4b₂q)/48q$ at coprime integers $(U, V)$ where $q$ is a square; here \
             $H = (3b² − 8ac)U⁴ + …$ is the Hessian of $q = aU⁴ + bU³V + cU²V² + …$ [@Cremona].{}",
            coverings.len() + 1,
            if is_long { " These quartics are a basis, and the certificate has all." } else { "" }
        ));
        let shown = (1usize..).zip(coverings).filter(|(number, _)| !is_long || number.is_power_of_two());
        let row = |(number, quartic): (usize, &[Big; 5])| {
            vec![number.to_string(), self.form(&BinaryForm::new(quartic.iter().map(|entry| &entry.0)))]
        };
        let rows: Vec<_> = shown.map(row).collect();
        if !rows.is_empty() {
            self.table(&["class", "$q$"], rows);
        }
        self.step("Quartic forms");
        self.paragraph(format!(
            "If ${x}$ is an integer, a prime that divides its denominator at $(U, V)$ divides its numerator too, and so \
             their resultant. Then $(U, V)$ lies in the sublattice above a common zero, on which a factor cancels. \
             Repeating this at each such prime leaves finitely many lattices. On one of them ${x} = N/F$ with $F = 1$ \
             (Mordell [@Mordell]). If $2Q$ is integral then so is $Q$, so the other integral points have finite order, \
             or come from these by doubling."
        ));
    }

    fn thue_equations(&mut self, forms: &Forms, solved: &[Solved], abscissa: &str) {
        self.step("Thue equations");
        let dropped = match forms.obstructed {
            0 => String::new(),
            count => format!("Congruences rule out {}. ", counted(count, "form")),
        };
        self.paragraph(format!("{dropped}That leaves {} $F = 1$.", counted(solved.len(), "equation")));
        let has = |wanted: fn(&Method) -> bool| solved.iter().any(|solved| wanted(&solved.method));
        if has(|method| matches!(method, Method::Factors)) {
            self.paragraph("Where $F$ is reducible, each factor is $±1$, which leaves an equation in one unknown.");
        }
        if has(|method| matches!(method, Method::NoRealRoot)) {
            self.paragraph("Where $F$ has no real zero, it is bounded below by a multiple of $V⁴$.");
        }
        if has(|method| matches!(method, Method::Units { .. })) {
            self.paragraph(format!(
                "By {}, an integral point has $log |{abscissa}| ≤ {}$, which bounds $(U, V)$. Let $F(θ, 1) = 0$. Then \
                 $U − θV$ generates the ideal $(1, θ)$, so a power of it is a known element times a product of given \
                 independent units. Their index is at most five times their regulator [@Friedman], so they need not be \
                 fundamental [@Hanrot]. If $V$ is large, $U/V$ is so close to a real root that some linear forms in \
                 the logarithms of the units are tiny. A reduced basis of their lattice rules that out beyond the bound \
                 in the table, which is for $|V|$ once $F$ is reduced. Below it, $U/V$ is a convergent of the root, or \
                 $V$ is small.",
                theorem_source(forms.theorem),
                self.large_upper(&forms.log_abscissa_upper)
            ));
        }
        let is_long = solved.len() > FORMS_SHOWN;
        let shown = numbered(forms, solved).filter(|(_, _, solved)| !is_long || !solved.solutions.is_empty());
        let row = |(number, form, solved): (usize, &Form, &Solved)| {
            let method = match &solved.method {
                Method::Factors => "reducible".into(),
                Method::NoRealRoot => "no real zero".into(),
                Method::Units { bound } => format!("$|V| ≤ {}$", self.size_upper(bound)),
            };
            vec![number.to_string(), self.form(&form.equation), method]
        };
        let rows: Vec<_> = shown.map(row).collect();
        if is_long {
            self.paragraph("Only the forms that take the value 1 are shown.");
        }
        if !rows.is_empty() {
            self.table(&["form", "$F$", "method"], rows);
        }
    }

    /// The number, or if it is long a power of ten above it.
    fn size_upper(&self, number: &rug::Integer) -> String {
        let digits = number.to_string();
        self.number(if digits.len() <= 9 { digits } else { format!("1e{}", digits.len()) })
    }

    fn points_of_forms(&mut self, forms: &Forms, solved: &[Solved], x: &str) {
        let mut rows = Vec::new();
        for (number, form, solved) in numbered(forms, solved) {
            // A quartic form has the same values at (−U, −V).
            let is_shown = |pair: &&[rug::Integer; 2]| {
                form.equation.degree() == 3 || **pair > [0.into(), 0.into()] as [rug::Integer; 2]
            };
            for (place, pair) in solved.solutions.iter().filter(is_shown).enumerate() {
                let [number, numerator] =
                    if place == 0 { [number.to_string(), self.form(&form.abscissa)] } else { Default::default() };
                let value = self.number(forms.abscissa(form, pair));
                rows.push(vec![number, numerator, format!("${}$", self.pair(pair)), format!("${value}$")]);
            }
        }
        if rows.is_empty() {
            return self.paragraph("None of the forms takes the value 1.");
        }
        self.paragraph(format!(
            "These are all their solutions, up to sign where that does not matter, and the ${x}$ that $N$ gives."
        ));
        self.table(&["form", "$N$", "$(U, V)$", &format!("${x}$")], rows);
    }
}

fn numbered<'a>(forms: &'a Forms, solved: &'a [Solved]) -> impl Iterator<Item = (usize, &'a Form, &'a Solved)> {
    (1..).zip(forms.families.iter().flatten().zip(solved)).map(|(number, (form, solved))| (number, form, solved))
}
