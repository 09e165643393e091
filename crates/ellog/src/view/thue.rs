//! The route through binary forms and Thue equations.

use super::{
    counted,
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
        thue::{Equation, Exclusion, Method, Record, Solved, outside},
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
            (Some(k), _) if forms.primes.is_empty() => self.cubic_forms(k, &abscissa),
            (Some(k), _) => self.cubic_forms_with_primes(k, &abscissa),
            (_, coverings) => self.quartic_forms(coverings.as_deref().unwrap_or_default(), &x, &forms.primes),
        }
        self.thue_equations(forms, solved);
        self.points_of_forms(forms, solved, &x);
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

    fn cubic_forms_with_primes(&mut self, k: &str, abscissa: &str) {
        self.step("Cubic forms");
        self.paragraph(format!(
            "With $A = {abscissa}$, an $S$-integral point of $E$ gives $S$-integers with $B² = A³ + k$ for $k = {}$. \
             Following Mordell [@Mordell], we take the form $U³ − 3AUV² + 2BV³$, clear its denominators, and make its \
             cubic ring maximal at the primes of $S$, or nearly so at 3. That gives a form $F = aU³ + 3bU²V + 3cUV² + \
             dV³$ of discriminant $−27D$, where $D = 4k/m²$ for a product $m$ of primes of $S$. In $D$ an odd prime of \
             $S$ has an exponent of at most 2, and the prime 2, if it is in $S$, of at most 3. At some coprime $(U, V)$ \
             we have $F = mt³$ for an $S$-unit $t$, and $A = N/t²$ for the Hessian $N$ of $F$. One form from each class \
             under $GL₂(ℤ)$ is enough. By Hermite's reduction, each class has a form with $a = 0$, or with $27a⁴ ≤ \
             64|D|$, $3(b² − ac)² ≤ |D|$ and $0 ≤ 2b ≤ a$. We list all of these.",
            self.number(k)
        ));
    }

    fn quartic_forms(&mut self, coverings: &[[Big; 5]], x: &str, primes: &[u64]) {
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
        let (number, integral, prime, value) = match primes.is_empty() {
            true => ("an integer", "integral", "a prime", "$F = 1$"),
            false => (
                "an $S$-integer",
                "$S$-integral",
                "a prime outside $S$",
                "$F$ the square of a product of primes of $S$",
            ),
        };
        self.paragraph(format!(
            "If ${x}$ is {number}, {prime} that divides its denominator at $(U, V)$ divides its numerator too, and so \
             their resultant. Then $(U, V)$ lies in the sublattice above a common zero, on which a factor cancels. \
             Repeating this at each such prime leaves finitely many lattices. On one of them ${x} = N/F$ with {value} \
             (Mordell [@Mordell]). If $2Q$ is {integral} then so is $Q$, so the other {integral} points have finite order, \
             or come from these by doubling."
        ));
    }

    fn thue_equations(&mut self, forms: &Forms, solved: &[Solved]) {
        let (is_integral, count) = (forms.primes.is_empty(), counted(solved.len(), "equation"));
        self.step(if is_integral { "Thue equations" } else { "Thue–Mahler equations" });
        let value = if is_integral { " $F = 1$" } else { ", in which $F$ is a product of primes of $S$" };
        self.paragraph(match forms.obstructed {
            0 => format!("That leaves {count}{value}."),
            dropped => format!("Congruences rule out {}. That leaves {count}{value}.", counted(dropped, "form")),
        });
        let shown: Vec<&BinaryForm> = forms.families.iter().flatten().map(|form| &form.equation).collect();
        self.thue_method(&shown, solved, &forms.primes);
    }
}

impl<A> Writer<'_, A> {
    fn form(&self, form: &BinaryForm) -> String {
        format!("${}$", self.formula(&polynomial_to_text(&form.to_polynomial(), ["U", "V"])))
    }

    /// The section for one Thue or Thue–Mahler equation. Its form is written in U and V.
    pub fn thue_equation(&mut self, equation: &Equation, record: &Record) {
        let Equation { form, multiplier, primes, exclusions } = equation;
        self.step(if primes.is_empty() { "The Thue equation" } else { "The Thue–Mahler equation" });
        let list: Vec<String> = primes.iter().map(|prime| self.number(prime)).collect();
        let product = match primes.is_empty() {
            true => String::new(),
            false => format!(" times a product of primes of $S$, which holds ${}$", list.join(", ")),
        };
        let (shown, size) = (self.form(form), self.number(multiplier.as_abs().to_string()));
        self.paragraph(format!("We find the coprime $(U, V)$ at which {shown} is $±{size}${product}."));
        for Exclusion { prime, form } in exclusions {
            let (prime, form) = (self.number(prime), self.form(form));
            self.paragraph(format!("Only those at which ${prime}$ does not divide {form} are wanted."));
        }
        if record.notes.is_empty() {
            return self
                .paragraph("At some prime the form never has the exponent of the right side, so there are none.");
        } else if outside(primes, multiplier.clone()) != 1 {
            let place = if primes.is_empty() { "" } else { " outside $S$" };
            self.paragraph(format!(
                "At each prime{place} the form has a known exponent. That puts $(U, V)$ in one of finitely many \
                 lattices, on each of which those prime powers cancel. This leaves {} $F$.",
                counted(record.notes.len(), "form")
            ));
        }
        let reduced: Vec<&BinaryForm> = record.notes.iter().map(|solved| &solved.reduced).collect();
        self.thue_method(&reduced, &record.notes, primes);
    }

    /// How the equations were solved, and a table of them.
    fn thue_method(&mut self, forms: &[&BinaryForm], solved: &[Solved], primes: &[u64]) {
        let has = |wanted: fn(&Method) -> bool| solved.iter().any(|solved| wanted(&solved.method));
        let (above, places) = match primes.is_empty() {
            true => ("", "a real root"),
            false => (" times prime ideals above $S$", "a root of $F$, real or $p$-adic for some $p$ in $S$,"),
        };
        if has(|method| matches!(method, Method::Factors)) {
            self.paragraph(
                "Where $F$ is reducible and no prime may divide it, each factor is $±1$, which leaves an equation in \
                 one unknown.",
            );
        }
        if has(|method| matches!(method, Method::NoRoot(_))) {
            let adic = if primes.is_empty() { "" } else { ", and no $p$-adic one for a $p$ in $S$" };
            self.paragraph(format!("Where $F$ has no real zero{adic}, its size bounds $(U, V)$."));
        }
        if has(|method| matches!(method, Method::Units(_))) {
            self.paragraph(format!(
                "Let $F(θ, 1) = 0$, in the product of the fields of the factors of $F$. The ideal of $U − θV$ is $(1, θ)${above}. \
                 So a power of it is a known element times a product of given generators, which are checked exactly. \
                 The index of the units among these is at most five times their regulator [@Friedman], so they need not be \
                 fundamental [@Hanrot]. Siegel's identity and the theorems of Matveev and Yu [@BEG] give \
                 a first bound for $H = log₂ √(U² + V²)$, once $F$ is reduced. If $H$ is large, $U/V$ is so close to {places} \
                 that some linear forms in the logarithms of the generators are tiny. A reduced basis of their \
                 lattice rules that out, which lowers the bound as the table shows. Below the last bound, the pairs that \
                 are close enough to the roots lie in few lattices of rank 2, and those are listed."
            ));
        }
        let is_long = solved.len() > FORMS_SHOWN;
        let shown = (1usize..)
            .zip(forms.iter().zip(solved))
            .filter(|(_, (_, solved))| !is_long || !solved.solutions.is_empty());
        let row = |(number, (form, solved)): (usize, (&&BinaryForm, &Solved))| {
            let method = match &solved.method {
                Method::Factors => "reducible".into(),
                Method::NoRoot(_) => "no zero".into(),
                Method::Units(bound) => {
                    let earlier = bound.rounds.iter().map(|round| self.size_upper(&round.size_bits.0));
                    format!("$H ≤ {}$", Vec::from_iter(earlier.chain([self.number(bound.size_bits)])).join(", "))
                }
            };
            vec![number.to_string(), self.form(form), method]
        };
        let rows: Vec<_> = shown.map(row).collect();
        if is_long {
            self.paragraph("Only the forms that have a solution are shown.");
        }
        if !rows.is_empty() {
            self.table(&["form", "$F$", "method"], rows);
        }
    }

    /// The number, or if it is long a power of ten above it.
    pub fn size_upper(&self, number: &rug::Integer) -> String {
        let digits = number.to_string();
        self.number(if digits.len() <= 9 { digits } else { format!("1e{}", digits.len()) })
    }

    fn points_of_forms(&mut self, forms: &Forms, solved: &[Solved], x: &str) {
        let has_multipliers = forms.families.iter().flatten().any(|form| form.multiplier != 1);
        let mut rows = Vec::new();
        for (number, form, solved) in numbered(forms, solved) {
            // A quartic form has the same values at (−U, −V).
            let is_shown = |pair: &&[rug::Integer; 2]| {
                form.equation.degree() == 3 || **pair > [0.into(), 0.into()] as [rug::Integer; 2]
            };
            for (place, pair) in solved.solutions.iter().filter(is_shown).enumerate() {
                let [number, numerator] =
                    if place == 0 { [number.to_string(), self.form(&form.abscissa)] } else { Default::default() };
                let Some(value) = forms.abscissa(form, pair).map(|value| self.number(value)) else { continue };
                let mut row = vec![number, numerator, format!("${}$", self.pair(pair)), format!("${value}$")];
                if has_multipliers {
                    row.insert(
                        1,
                        if place == 0 { format!("${}$", self.number(&form.multiplier)) } else { String::new() },
                    );
                }
                rows.push(row);
            }
        }
        if rows.is_empty() {
            let value = if forms.primes.is_empty() { "the value 1" } else { "a value that gives a point" };
            return self.paragraph(format!("None of the forms takes {value}."));
        }
        let which = if forms.primes.is_empty() { "" } else { " that give a point" };
        self.paragraph(format!(
            "These are all their solutions{which}, up to sign where that does not matter, and the ${x}$ that each gives."
        ));
        let last = format!("${x}$");
        let mut heads = vec!["form", "$N$", "$(U, V)$", &last];
        if has_multipliers {
            heads.insert(1, "$m$");
        }
        self.table(&heads, rows);
    }
}

fn numbered<'a>(forms: &'a Forms, solved: &'a [Solved]) -> impl Iterator<Item = (usize, &'a Form, &'a Solved)> {
    (1..).zip(forms.families.iter().flatten().zip(solved)).map(|(number, (form, solved))| (number, form, solved))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Options,
        base::budget::Budget,
        language::Notation,
        routes::thue,
        view::{latex, text},
    };

    #[test]
    fn one_equation_is_explained_with_its_bounds_and_sources() {
        let mut equation = Equation::new(BinaryForm::new([1, 0, 0, -2]), 31.into(), &[3, 5]);
        equation.exclusions.push(Exclusion { prime: 3, form: BinaryForm::new([1, 0]) });
        let record = thue::solve(&equation, 1, &Budget::default()).proof.unwrap();
        let answer = crate::unproved("y^2 = x^3 + 1", &Options::default(), "").unwrap();
        let written = |notation| {
            let mut writer = Writer::new(&answer, ["U", "V"], notation);
            writer.thue_equation(&equation, &record);
            writer.document
        };
        let plain = text::set(&written(Notation::Text)).split_whitespace().collect::<Vec<_>>().join(" ");
        let last_bound = format!(", {} ", record.notes[0].method.bound().unwrap().size_bits);
        for part in ["Thue–Mahler", "±31", "3 forms", "does not divide U", "Győry", &last_bound] {
            assert!(plain.contains(part), "{part} in {plain}");
        }
        assert!(latex::set(&written(Notation::Latex)).is_ascii());
    }
}
