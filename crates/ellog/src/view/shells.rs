//! The inequalities, the initial bound and its reduction.

use super::{
    counted,
    model::coordinates,
    writer::{Writer, signed},
};
use crate::{
    elliptic::{curve::Curve, mordell_weil::GroupRecord},
    routes::logarithms::{
        bound::HeightInequality,
        model::{Inequalities, ModelRecord},
        shells::{Place, Shell, ShellsRecord},
    },
};

/// The middle of a longer table is left out; the certificate has it all.
const SHELLS_SHOWN: usize = 24;
/// A shell with more cells at primes gives only their number.
const CELLS_SHOWN: usize = 5;

impl Writer<'_> {
    pub fn shells(&mut self, record: &ShellsRecord, group: &GroupRecord, model: &ModelRecord) {
        let coefficients = self.answer.findings.curve.iter().flatten().filter_map(|text| text.parse().ok());
        let Some(curve) = Vec::from_iter(coefficients).try_into().ok().and_then(Curve::new) else { return };
        self.logarithms(&curve, group, &record.notes.branches);
        self.step("The height inequality");
        match &record.notes.inequality {
            Some(inequality) => self.integral_inequality(inequality, &coordinates(model)[0]),
            None => self.branches(model),
        }
        if record.notes.inequality.is_some() || !record.notes.branches.is_empty() {
            self.initial_bound(record, &curve);
        }
        if !record.shells.is_empty() {
            self.reduction(&record.shells, model.inequalities.as_ref());
        }
        self.step("The final search");
        let searched = model.region.as_ref().filter(|region| region.height_upper.is_none());
        let scope = searched.map_or(String::new(), |region| {
            let (v, radius) = (self.name(&region.unknown), self.number(&region.radius));
            format!(" This bound is for the solutions with $|{v}| > {radius}$. The sieve has found the others, whatever their height.")
        });
        self.paragraph(format!(
            "It remains to list the points with $ĥ ≤ {}$.{scope} Up to sign and torsion, the ellipsoid holds {}. Of \
             all the vectors listed, {} passed the tests by logarithms; for each, the points $Σ nᵢPᵢ + T$ were \
             tested exactly.",
            self.number(record.core.short()),
            counted(record.notes.core_listed, "vector"),
            record.notes.tested
        ));
    }

    fn integral_inequality(&mut self, inequality: &HeightInequality, x: &str) {
        let x = self.name(x);
        let moved = format!("{x}{}", signed(self, &(-inequality.centre.clone()).to_string()));
        self.paragraph(format!(
            "From the duplication formula, every rational point $P$ whose ${x}$ has denominator $d²$ satisfies"
        ));
        self.display(format!("ĥ(P) ≤ log max(|{moved}|, R) + 2 log d + μ,"));
        let rest = match self.answer.primes.is_empty() {
            true => "An integral point has $d = 1$, so if its height is large, its logarithm is small.",
            false => {
                "On an $S$-integral point, $d$ has only primes of $S$. So if its height is large, either its \
                 logarithm is small, or a high power of some prime of $S$ divides $d$."
            }
        };
        self.paragraph(format!(
            "with $R ≈ {}$ and $μ ≤ {}$. If ${moved} > R$, then $|ψ(P)|⁻² ≥ {moved} − R$ for the \
             logarithm nearest 0. {rest}",
            self.about(&inequality.radius, 4),
            self.upper(&inequality.excess, 4),
        ));
    }

    fn branches(&mut self, model: &ModelRecord) {
        let (Some(inequalities), Some(region)) = (&model.inequalities, &model.region) else { return };
        let (v, radius, x) =
            (self.name(&region.unknown), self.number(&region.radius), self.name(&coordinates(model)[0]));
        let polynomial = model.notes.as_ref().and_then(|notes| notes.limit_polynomial.as_ref());
        let exactly =
            polynomial.map_or(String::new(), |text| format!(" Each such ${x}$ is a root of ${}$.", self.formula(text)));
        let [n, d, _] = self.fraction_letters();
        let limit = |limit: &Option<String>| {
            limit.as_ref().map_or("the origin".into(), |value| format!("${x} ≈ {}$", self.number(value)))
        };
        let limits: Vec<String> = inequalities.limits.iter().map(limit).collect();
        let within = match &region.height_upper {
            None => format!("A sieve finds the solutions with $|{v}| ≤ {radius}$."),
            Some(height) => format!(
                "On the solutions with $|{v}| ≤ {radius}$, the sizes of ${n}$ and ${d}$ give $ĥ ≤ {}$; all \
                 points up to that height are listed below.",
                self.number(height)
            ),
        };
        if limits.is_empty() {
            return self.paragraph(format!("The real curve has no point with $|{v}| > {radius}$. {within}"));
        }
        self.paragraph(format!(
            "{within} Beyond that, the discriminant in the other unknown has no root, so each solution that we \
             still seek lies on a branch that goes to infinity. Along it the image $P$ tends to $±Q₀$ for an \
             algebraic point $Q₀$ of $E(ℝ)$, namely {}.{exactly} Bounding ${n}$ and ${d}$, and integrating \
             the differential along the branch as in [@SdW], gives",
            limits.join(" or ")
        ));
        let slope = if inequalities.slope == 1 { String::new() } else { format!("{} ", inequalities.slope) };
        self.display(format!("ĥ(P) ≤ {slope}log |{v}|{},", signed(self, &inequalities.height_offset)));
        self.display(format!("|ψ(P) − ψ(±Q₀)| ≤ {}/|{v}|.", self.number(&inequalities.logarithm_scale)));
    }

    fn reduction(&mut self, shells: &[Shell], inequalities: Option<&Inequalities>) {
        self.step("Reduction");
        let has_primes = !self.answer.primes.is_empty();
        let form = if inequalities.is_some() { "τ(ψ(P) − ψ(Q₀))/ω" } else { "τψ(P)/ω" };
        let finite = match has_primes {
            true => {
                " At a prime $p$, the cell of level $e$ holds the points with $pᵉ$ dividing $d$; reduction \
                 modulo $p$ and $p$-adic logarithms [@PZGH] make it a lattice."
            }
            false => "",
        };
        self.paragraph(format!(
            "The real cell of level $ℓ$ holds the points for which \
             the real part of ${form}$ is within $2⁻ˡ$ of an integer.{finite} Within a cell, the vectors $(nᵢ)$ \
             with $ĥ$ below a given bound lie in an ellipsoid, which we list in full after LLL reduction. By the \
             height inequality, a point that we seek and that is in none of the cells so far has a smaller \
             height, namely at most"
        ));
        self.display(match inequalities {
            Some(Inequalities { slope, height_offset, logarithm_scale, .. }) => {
                format!("{slope}·log({}·2ˡ·τ/ω){},", self.number(logarithm_scale), signed(self, height_offset))
            }
            None => format!("log(R + (2ˡ·τ/ω)²) + μ{},", if has_primes { " + Σ 2(e − 1)·log p" } else { "" }),
        });
        let searched = if inequalities.is_some() {
            " A branch counts only if that leaves it points beyond the threshold."
        } else {
            ""
        };
        self.paragraph(format!("for the latest level at each place.{searched} Each row repeats this."));
        let mut rows: Vec<Vec<String>> = shells.iter().map(|shell| self.shell_row(shell, has_primes)).collect();
        if rows.len() > SHELLS_SHOWN {
            let left_out = SHELLS_SHOWN / 2..rows.len() - SHELLS_SHOWN / 2;
            let mut gap = vec!["…".to_owned(); rows[0].len()];
            gap[1] = counted(left_out.len(), "more row");
            gap[rows[0].len() - 1] = shells[left_out.clone()].iter().map(|shell| shell.listed).sum::<u64>().to_string();
            rows.splice(left_out, [gap]);
        }
        let headings = ["bound on $ĥ$", "new bound", "real level", "levels at primes", "vectors listed"];
        let headings: Vec<&str> =
            headings.into_iter().filter(|heading| has_primes || *heading != "levels at primes").collect();
        self.table(&headings, rows);
    }

    fn shell_row(&self, shell: &Shell, has_primes: bool) -> Vec<String> {
        let (mut real, mut finite) = (Vec::new(), Vec::new());
        for cell in &shell.cells {
            match cell.place {
                Place::Real(_) => real.push(cell.level.to_string()),
                Place::Prime(prime) => finite.push(format!("{} at {prime}", cell.level)),
            }
        }
        let list = |items: Vec<String>| match items.len() {
            0 => "–".to_owned(),
            1..=CELLS_SHOWN => items.join(", "),
            count => counted(count, "cell"),
        };
        let bounds = [&shell.upper, &shell.lower].map(|bound| format!("${}$", self.number(bound.short())));
        bounds
            .into_iter()
            .chain([list(real)])
            .chain(has_primes.then(|| list(finite)))
            .chain([shell.listed.to_string()])
            .collect()
    }
}
