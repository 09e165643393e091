//! The initial bound, with all that goes into it.

use super::writer::Writer;
use crate::{
    base::number::scientific,
    elliptic::curve::Curve,
    routes::logarithms::{
        bound::{David, Theorem, short_model},
        shells::ShellsRecord,
    },
};

pub(super) fn theorem_source(theorem: Theorem) -> &'static str {
    match theorem {
        Theorem::David => "Théorème 2.1 of David [@David]",
        Theorem::HajduHerendi => "Theorems 1 and 2 of Hajdu and Herendi [@HH]",
        Theorem::VonKaenelMatschke => "the bound of von Känel and Matschke for Mordell equations [@KM]",
    }
}

impl Writer<'_> {
    pub fn initial_bound(&mut self, record: &ShellsRecord, curve: &Curve) {
        self.step("The initial bound");
        match record.theorem {
            Theorem::David => self.david(&record.notes.david),
            theorem => self.on_short_model(theorem, curve),
        }
        self.display(format!("ĥ(P) ≤ {}.", self.number(record.initial_bound.short())));
        let others = record.notes.bounds.iter().filter(|(theorem, _)| *theorem != record.theorem);
        let mut others: Vec<String> = others
            .map(|(theorem, bound)| {
                format!("${}$ follows from {}", self.number(bound.short()), theorem_source(*theorem))
            })
            .collect();
        if let Some((general, integral)) = &record.notes.paper_bounds {
            let integral = integral
                .as_ref()
                .map_or(String::new(), |bound| format!(" and $N₁ = {}$", self.number(scientific(bound))));
            others.push(format!(
                "the formulas of [@PZGH] bound $max |nᵢ|$ by $N₀ = {}${integral}",
                self.number(scientific(general))
            ));
        }
        if !others.is_empty() {
            self.paragraph(format!("For comparison, {}.", others.join("; ")));
        }
    }

    fn david(&mut self, forms: &[David]) {
        let Some(first) = forms.first() else { return };
        self.paragraph(format!(
            "Write $P = Σ nᵢPᵢ + T$ with $T$ of finite order, and $H = ĥ(P)$. The eigenvalues of the height pairing are at \
             least $λ = {}$. Let $m$ be the number of real components, and $Q₀$ the limit of $P$. Then $mτ(ψ(P) − ψ(Q₀))$ \
             is a linear form in $k$ logarithms over a field of degree $δ$: those of the $mPᵢ$, that of $mQ₀$ unless \
             $Q₀$ is the origin, and $ω$. Its coefficients are at most $B = τ(√(rH/λ) + 2)$, and by the height \
             inequality its size is at most $exp(c − H/κ)$. The curve has the height $h = {}$. Each $log Vᵢ$ is the \
             largest of $h$, $3πω²$ over the area of the period lattice, and $3ĥ/2$ at its point. With $β$ the largest \
             of $log B$, $e·h$, $k + 2$ and the $log Vᵢ$, {} gives",
            self.lower(&first.eigenvalue_lower, (4 - first.eigenvalue_lower.magnitude_bits().min(0) * 3 / 10) as u32),
            self.upper(&first.curve_height, 4),
            theorem_source(Theorem::David)
        ));
        self.display("H/κ − c < C·(β + 1 + log δ)·(log β + h + 1 + log δ)ᵏ⁺¹,");
        self.display("C = 29·10⁶ᵏ⁺⁵·exp(2k²·log 4 + (2k² + 9k + 12.3)·log(k + 1))·δ²ᵏ⁺²·Π log Vᵢ.");
        let row = |form: &David| {
            let sizes: Vec<String> = form.log_sizes.iter().map(|size| self.upper(size, 4)).collect();
            let numbers = [form.log_sizes.len() as u32, form.degree, form.slope].map(|number| number.to_string());
            let reals = [self.upper(&form.offset, 3), sizes.join(", "), self.large_upper(&form.constant)];
            numbers.into_iter().chain(reals.map(|real| format!("${real}$"))).collect()
        };
        let mut rows: Vec<Vec<String>> = forms.iter().map(row).collect();
        rows.dedup();
        self.table(&["$k$", "$δ$", "$κ$", "$c$", "$log Vᵢ$", "$C$"], rows);
        self.paragraph("That fails for large $H$. If the form is 0, then $P$ has the height of $Q₀$. So every point that we seek has");
    }

    fn on_short_model(&mut self, theorem: Theorem, curve: &Curve) {
        let short = short_model(curve);
        let change = if short == *curve { "" } else { "With $ξ = 36x + 3b₂$ for the abscissa $x$, " };
        self.paragraph(format!(
            "{change}$E$ is $η² = ξ³ + aξ + b$ for $a = {}$ and $b = {}$. By {}, the logarithmic height of $ξ$ at a \
             point that we seek is at most",
            self.number(&short.a4),
            self.number(&short.a6),
            theorem_source(theorem)
        ));
        let primes = &self.answer.primes;
        let sizes = "$Δ = |4a³ + 27b²|$, $F = (32/3)·√(Δ)·(8 + (log Δ)/2)⁴$ and $G = 10⁴·max(16a², 256·√(Δ³))$";
        let (formula, letters) = match (theorem, primes.last()) {
            (Theorem::VonKaenelMatschke, _) => {
                ("(log |b|)/2 + M·log M,", "$M = 1728·|b|·Π p²$, over the primes of $S$ if there are any".into())
            }
            (_, None) => ("5·10⁶⁴·F·(log F)·(F + log G),", sizes.into()),
            (_, Some(largest)) => (
                "7·10³⁸ˢ⁺⁴⁹·s²⁰ˢ⁺¹⁵·q²⁴·max(log q, 1)⁴ˢ⁻²·F·(log F)²·((20s − 19)F + log G + 1),",
                format!(
                    "$s = {}$ counts the primes and the real place, $q = {largest}$ is the largest prime, {sizes}",
                    primes.len() + 1
                ),
            ),
        };
        self.display(formula);
        self.paragraph(format!(
            "where {letters}. By the duplication formula $ĥ$ exceeds that height by at most ${}$, so",
            self.upper(&(short.log_size() / 3), 2)
        ));
    }
}
