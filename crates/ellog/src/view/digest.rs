//! The proof of a problem with many cases, short enough for a paper: each method once, and one row for each case.

use std::collections::BTreeSet;

use super::{
    counted,
    document::{Block, Document, verbatim},
    form, latex,
    problem::{Claim, LAST_CHECK, formula_or_list},
    statement::hypothesis,
    text,
    writer::Writer,
};
use crate::{
    Status, Versions,
    base::versions::versions,
    language::Notation,
    reduce::{Rule, Step},
    routes::thue::{Method, Solved},
    solve::{CaseAnswer, Resolution, Route},
};

/// Of a longer reduction, only the first step of each kind is shown.
const STEPS_SHOWN: usize = 25;
/// Of a list of classes, which the table of cases repeats, only so many are shown.
const CLASSES_SHOWN: usize = 12;

/// The ways in which a case is proved.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Way {
    Elementary,
    Torsion,
    Logarithms,
    CubicForms,
    QuarticForms,
    Thue,
    Open,
}

impl Way {
    fn of(case: &CaseAnswer) -> Self {
        let route = match case {
            CaseAnswer::Form(form) => return if form.proof.is_some() { Self::Thue } else { Self::Open },
            CaseAnswer::Curve(curve) => curve.proof.as_ref().map(|(_, proof)| &proof.route),
        };
        match route {
            None => Self::Open,
            Some(Route::Settled) => Self::Elementary,
            Some(Route::Logarithms { shells: None, .. }) => Self::Torsion,
            Some(Route::Logarithms { .. }) => Self::Logarithms,
            Some(Route::Thue(record)) if record.k.is_some() => Self::CubicForms,
            Some(Route::Thue(_)) => Self::QuarticForms,
        }
    }

    /// Its mark in the table of cases.
    fn letter(self) -> &'static str {
        ["E", "Z", "L", "C", "Q", "T", "open"][self as usize]
    }

    fn description(self) -> &'static str {
        match self {
            Self::Elementary => {
                "The case has no solution modulo some number, or an elementary bound and a search settle it."
            }
            Self::Torsion => {
                "The curve maps to an elliptic curve of rank 0, so its solutions come from the points of finite order."
            }
            Self::Logarithms => {
                "The curve maps to an elliptic curve. A descent or the $L$-series bounds its rank, and points that reach \
                 the bound are saturated [@Siksek]. Lower bounds for linear forms in logarithms [@David] [@HH] [@KM] give a \
                 first bound for the canonical height $ĥ$ of a solution. A solution of large height is close to infinity \
                 at one place, so its coefficients lie in a lattice with few short vectors, which are listed [@PZGH]. Below \
                 the last bound all points are listed. The table has both bounds for $ĥ$."
            }
            Self::CubicForms => {
                "The case is a Mordell equation $B² = A³ + k$. Each solution comes from a binary cubic form $F$ of a known \
                 discriminant, at a pair where $F$ is a unit, up to the primes that are allowed in denominators [@Mordell]. The \
                 reduced forms of those discriminants are listed, and each equation is solved as under T."
            }
            Self::QuarticForms => {
                "Each solution comes from a binary quartic of the 2-Selmer group [@Cremona], or by doubling. That leaves \
                 finitely many quartic forms $F$ that must be a unit, up to the primes that are allowed in denominators \
                 [@Mordell]. Each equation is solved as under T."
            }
            Self::Thue => {
                "A Thue or Thue–Mahler equation is a unit equation in the fields of the factors of its form. The units need \
                 not be fundamental [@Hanrot] [@Friedman]. The theorems of Matveev and Yu [@BEG] give a first bound for \
                 $H = log₂(U² + V²)/2$ at a pair $(U, V)$ of the form. A large solution is close to a real or $p$-adic root, which makes some linear forms \
                 in logarithms tiny, and a reduced basis of their lattice lowers the bound. The pairs below the last bound \
                 lie in few lattices of rank 2, which are listed. The table has the largest first and last bound for $H$, unless no form needs one."
            }
            Self::Open => "The case is not settled.",
        }
    }
}

impl Claim<'_> {
    /// The digest as text. A problem with no case, or with one curve, gets its whole proof.
    pub fn brief_explain(&self) -> String {
        self.digest(Notation::Text).map_or_else(|| self.explain(), |document| text::set(&document))
    }

    /// The same as a whole document for `pdflatex`.
    pub fn brief_latex(&self) -> String {
        self.digest(Notation::Latex).map_or_else(|| self.latex(), |document| latex::set(&document))
    }

    fn digest(&self, notation: Notation) -> Option<Document> {
        let working = self.working.filter(|working| !matches!(working.cases[..], [] | [CaseAnswer::Curve(_)]))?;
        let mut writer = Writer::new(self, Vec::from_iter(self.variables.iter().map(String::as_str)), notation);
        writer.document.is_theorem = self.status != Status::Partial;
        writer.theorem(working);
        writer.reduction(working);
        match &working.cases[..] {
            [CaseAnswer::Form(only)] => writer.document.steps.extend(form::document(only, notation).steps),
            _ => writer.cases(working),
        }
        writer.standing();
        Some(writer.document)
    }
}

impl Writer<'_, Claim<'_>> {
    /// Sentences that `write` makes, given a way to set a formula.
    fn sentences(&mut self, write: impl FnOnce(&dyn Fn(&str) -> String) -> String) {
        let names: Vec<&str> = self.answer.variables.iter().map(String::as_str).collect();
        self.paragraph(verbatim(&match self.notation {
            Notation::Latex => write(&|text| formula_or_list(text, &names)),
            _ => write(&str::to_owned),
        }));
    }

    fn theorem(&mut self, working: &Resolution) {
        let claim = self.answer;
        self.paragraph("Consider the problem");
        self.display(match self.notation {
            Notation::Latex => verbatim(&latex::breakable(&working.problem.statement.print(Notation::Latex))),
            _ => self.words(claim.understood),
        });
        self.sentences(|set| claim.claim(set));
        if claim.solutions.is_empty() {
            return;
        }
        // An unknown whose sign never matters is shown once, with both signs.
        let all: BTreeSet<&Vec<String>> = claim.solutions.iter().collect();
        let negated = |value: &String| value.strip_prefix('-').map_or_else(|| format!("-{value}"), str::to_owned);
        let has_both_signs = |place: usize| {
            all.iter().filter(|values| values[place] != "0").all(|values| {
                let mut mirror = (*values).clone();
                mirror[place] = negated(&values[place]);
                all.contains(&mirror)
            })
        };
        let is_folded: Vec<bool> = (0..claim.variables.len()).map(has_both_signs).collect();
        let cell = |(value, &is_folded): (&String, &bool)| {
            format!("${}{}$", if is_folded && value != "0" { "±" } else { "" }, self.number(value))
        };
        let is_shown =
            |values: &&Vec<String>| !values.iter().zip(&is_folded).any(|(value, &own)| own && value.starts_with('-'));
        let rows =
            claim.solutions.iter().filter(is_shown).map(|values| values.iter().zip(&is_folded).map(cell).collect());
        let headings = claim.variables.iter().map(|name| format!("${}$", self.name(name))).collect();
        self.add(Block::Table([headings].into_iter().chain(rows).collect()));
    }

    fn reduction(&mut self, working: &Resolution) {
        self.step("The reduction");
        let (claim, is_long) = (self.answer, working.steps.len() > STEPS_SHOWN);
        let mut shown: Vec<&Step> = Vec::new();
        for step in &working.steps {
            if !is_long || shown.iter().all(|earlier| earlier.rule != step.rule) {
                shown.push(step);
            }
        }
        // A heading of a class or a branch runs on into its step.
        for steps in shown.split_inclusive(|step| step.rule != Rule::Class) {
            self.sentences(|set| {
                let shortened = |formula: &str| match formula.match_indices(", ").nth(CLASSES_SHOWN - 1) {
                    Some((end, _)) if is_long && !formula.contains(char::is_alphabetic) => {
                        format!("{} and {} more", set(&formula[..end]), formula[end..].matches(", ").count())
                    }
                    _ => set(formula),
                };
                steps.iter().map(|step| claim.sentence(step, working, shortened)).collect::<Vec<_>>().join(" ")
            });
        }
        let rest = if is_long { "The other classes and branches go in the same way. " } else { "" };
        self.paragraph(format!("{rest}That gives {}. {LAST_CHECK}", counted(working.cases.len(), "case")));
    }

    fn cases(&mut self, working: &Resolution) {
        self.step("The methods");
        let mut ways: BTreeSet<Way> = working.cases.iter().map(Way::of).filter(|way| *way != Way::Open).collect();
        if ways.contains(&Way::CubicForms) || ways.contains(&Way::QuarticForms) {
            ways.insert(Way::Thue);
        }
        for way in ways {
            self.paragraph(format!("{}. {}", way.letter(), way.description()));
        }

        self.step("The cases");
        let primes = |case: &CaseAnswer| case.as_curve().map_or(Vec::new(), |curve| curve.primes.clone());
        let sets: BTreeSet<Vec<u64>> = working.cases.iter().map(primes).filter(|primes| !primes.is_empty()).collect();
        let listed = |primes: &[u64]| primes.iter().map(u64::to_string).collect::<Vec<_>>().join(", ");
        if let (1, Some(only)) = (sets.len(), sets.first()) {
            self.paragraph(format!(
                "The unknowns of a curve may have the primes ${}$ in their denominators.",
                listed(only)
            ));
        }
        if working.cases.iter().any(|case| case.as_curve().is_none()) {
            self.paragraph("In an equation in $U$ and $V$, these are coprime integers.");
        }
        let mut rows = Vec::new();
        for (case, number) in working.cases.iter().zip(1u32..) {
            let text = case.text();
            let mut equation = format!("${}$", self.formula(text.split(", ").next().unwrap_or_default()));
            if sets.len() > 1 && !primes(case).is_empty() {
                equation += &format!(" with primes ${}$", listed(&primes(case)));
            }
            let (way, count) = (Way::of(case).letter().into(), case.solutions().len().to_string());
            rows.push(vec![number.to_string(), equation, way, self.bounds(case), count]);
        }
        self.table(&["case", "equation", "method", "bounds", "solutions"], rows);
    }

    /// The rank and the first and last bound of a case, as far as its proof has them.
    fn bounds(&self, case: &CaseAnswer) -> String {
        let solved: &[Solved] = match case {
            CaseAnswer::Form(form) => form.proof.as_ref().map_or(&[], |record| &record.notes),
            CaseAnswer::Curve(curve) => match curve.proof.as_ref().map(|(_, proof)| &proof.route) {
                Some(Route::Thue(record)) => record.notes.as_ref().map_or(&[], |(_, solved)| solved),
                Some(Route::Logarithms { group, shells: Some(shells) }) => {
                    let [first, last] = [&shells.initial_bound, &shells.core].map(|bound| self.number(bound.short()));
                    return format!("rank {}; $ĥ ≤ {first}$, then ${last}$", group.generators.len());
                }
                _ => &[],
            },
        };
        let bounds = solved
            .iter()
            .filter_map(|solved| if let Method::Units(bound) = &solved.method { Some(bound) } else { None });
        let first = bounds.clone().flat_map(|bound| &bound.rounds).map(|round| &round.size_bits.0).max();
        let last = bounds.map(|bound| bound.size_bits).max();
        let numbers: Vec<String> =
            first.map(|first| self.size_upper(first)).into_iter().chain(last.map(|last| self.number(last))).collect();
        if numbers.is_empty() { String::new() } else { format!("$H ≤ {}$", numbers.join("$, then $")) }
    }

    fn standing(&mut self) {
        let claim = self.answer;
        if claim.status == Status::Partial {
            self.remark("What is missing");
            let reason = self.words(claim.reason.unwrap_or("the work did not finish"));
            return self.paragraph(format!("The list is not proved complete: {reason}."));
        }
        self.remark("Assumed and trusted");
        let names: Vec<&str> = claim.assumes.iter().copied().map(hypothesis).collect();
        let assumed = if names.is_empty() {
            "No unproved hypothesis is used.".into()
        } else {
            format!("We assume {}.", names.join(", and "))
        };
        let Versions { ellog, pari, flint } = versions();
        self.paragraph(format!(
            "{assumed} We trust the cited theorems, and PARI [@PARI] for descents, class groups and factorisations where a \
             case needs them. Real numbers are enclosed in balls by Arb [@Arb]. The computation was done by ellog {ellog}, with \
             PARI {pari} and FLINT {flint}. Its certificate holds the witnesses of every case, which ellog verify checks."
        ));
    }
}
