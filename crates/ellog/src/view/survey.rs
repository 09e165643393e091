//! The proof of an answer on curves, for people.

use super::{
    counted,
    document::{Block, Document, verbatim},
    latex,
    statement::hypothesis,
    text,
    writer::{Writer, indexed},
};
use crate::{
    Family, FamilyPart, Versions,
    base::versions::versions,
    elliptic::mordell_weil::write_point,
    language::Notation,
    reduce::curves::Domain,
    routes::families::{Basis, DIGIT_LIMIT, Decision, Verdict},
    solve::Survey,
};

pub(crate) fn explain(survey: &Survey) -> String {
    text::set(&document(survey, Notation::Text))
}

pub(crate) fn to_latex(survey: &Survey) -> String {
    latex::set(&document(survey, Notation::Latex))
}

/// One line that says how many solutions there are and how sure that is.
pub(crate) fn summary(survey: &Survey) -> String {
    let sign = if survey.problem.positive { "positive " } else { "" };
    let noun = format!("{sign}{} solution", if survey.problem.rationals { "rational" } else { "integer" });
    match &survey.family {
        Some(_) => format!("the first {} of infinitely many {noun}s", survey.solutions.len()),
        None => super::summary_of(survey.solutions.len(), &noun, &survey.standing),
    }
}

fn document(survey: &Survey, notation: Notation) -> Document {
    let names: Vec<&str> = survey.problem.variables.iter().map(String::as_str).collect();
    let mut writer = Writer::new(survey, names, notation);
    writer.document.is_theorem = survey.obstacle.is_none();
    writer.claim();
    writer.splitting();
    for decision in &survey.knowledge.decisions {
        writer.decision(decision);
    }
    for basis in &survey.knowledge.bases {
        writer.basis(basis);
    }
    if survey.obstacle.is_some() {
        writer.remark("What is missing");
        let reason = writer.words(survey.standing.reason.as_deref().unwrap_or_default());
        writer.paragraph(format!("The list is not proved complete: {reason}."));
        return writer.document;
    }
    writer.listing();
    writer.remark("Assumed and trusted");
    let assumed = writer.assumed().unwrap_or("No unproved hypothesis is used. ".into());
    let Versions { ellog, pari, flint } = versions();
    writer.paragraph(format!(
        "{assumed}We trust the cited theorems, and PARI [@PARI] for descents, torsion groups, resultants and factorisations. \
         Real numbers are enclosed in balls by Arb [@Arb]. The computation was done by ellog {ellog}, with PARI {pari} and \
         FLINT {flint}; its certificate holds the witnesses, which ellog verify checks."
    ));
    writer.document
}

impl Writer<'_, Survey> {
    fn assumed(&self) -> Option<String> {
        let names: Vec<&str> = self.answer.standing.assumes.iter().copied().map(hypothesis).collect();
        (!names.is_empty()).then(|| format!("Assume {}. ", names.join(", and ")))
    }

    fn tuple(&self, values: &[String]) -> String {
        format!("({})", values.iter().map(|value| self.number(value)).collect::<Vec<_>>().join(", "))
    }

    fn equations(&mut self, names: &[String], values: &[String]) {
        for (name, value) in names.iter().zip(values) {
            self.display(format!("{} = {}", self.name(name), self.formula(value)));
        }
    }

    fn claim(&mut self) {
        let Survey { problem, solutions, scalings, family, obstacle, .. } = self.answer;
        self.paragraph(format!("{}The problem", self.assumed().filter(|_| obstacle.is_none()).unwrap_or_default()));
        self.display(match self.notation {
            Notation::Latex => verbatim(&latex::breakable(&problem.statement.print(Notation::Latex))),
            _ => self.words(&problem.statement.understood()),
        });
        let names: Vec<String> = problem.variables.iter().map(|name| self.name(name)).collect();
        let qualities = [(problem.positive, "positive "), (problem.coprime, "coprime ")];
        let qualities: String = qualities.into_iter().filter(|(holds, _)| *holds).map(|(_, word)| word).collect();
        let domain = if problem.rationals { "rationals" } else { "integers" };
        let (place, count) = (format!("$({})$ in {qualities}{domain}", names.join(", ")), solutions.len());
        let noun = if scalings.is_empty() { "solution" } else { "primitive solution" };
        self.paragraph(match (obstacle, family) {
            (Some(_), _) if count == 0 => format!("may or may not have solutions {place}: none was found."),
            (Some(_), _) => format!("has at least {} {place}, and may have more:", counted(count, noun)),
            (None, Some(_)) if count == 0 => format!("has infinitely many {noun}s {place}."),
            (None, Some(_)) => format!("has infinitely many {noun}s {place}. The first {count} by height are:"),
            (None, None) if count == 0 => format!("has no solution {place}."),
            (None, None) => format!("has exactly {} {place}:", counted(count, noun)),
        });
        if count > 0 {
            self.add(Block::List(self.answer.written_solutions().iter().map(|values| self.tuple(values)).collect()));
        }
        for scaling in scalings {
            let factors: Vec<String> = scaling.multiply.iter().map(|factor| self.formula(factor)).collect();
            self.paragraph(format!(
                "The other solutions come from multiplying the unknowns by ${}$ in turn, where the letter stands for a \
                 positive integer.",
                factors.join(", ")
            ));
        }
        if let Some(family) = family {
            self.family(family);
        }
    }

    fn family(&mut self, family: &Family) {
        self.paragraph("All of them come from the following.");
        for part in &family.parts {
            match part {
                FamilyPart::Formula { parameters, domain, constraint, values } => {
                    let names: Vec<String> = parameters.iter().map(|name| self.name(name)).collect();
                    let with = constraint
                        .as_ref()
                        .map_or(String::new(), |equation| format!(" with ${}$", self.formula(equation)));
                    self.paragraph(format!("For all {domain} ${}${with}:", names.join(", ")));
                    self.equations(&family.variables, values);
                }
                FamilyPart::Recurrence { index, first, .. } => {
                    let first: Vec<String> = first.iter().map(|values| format!("${}$", self.tuple(values))).collect();
                    let index = self.name(index);
                    self.paragraph(format!(
                        "For all integers ${index}$, from {} at ${index} = 0, 1, …$:",
                        first.join(" and ")
                    ));
                    let names: Vec<String> = family.variables.iter().map(|name| self.name(name)).collect();
                    part.rules(&names).into_iter().for_each(|rule| self.display(rule));
                }
                FamilyPart::Curve { coordinates, equation, values, to_curve, definitions, .. } => {
                    self.paragraph(format!("For all rational points of ${}$:", self.formula(equation)));
                    self.equations(&family.variables, values);
                    let with: String =
                        definitions.iter().map(|equation| format!(", with ${}$,", self.formula(equation))).collect();
                    self.paragraph(format!("The inverse map{with} is"));
                    self.equations(coordinates, to_curve);
                }
            }
        }
        let mut sentences = Vec::new();
        sentences.extend(family.weights.as_ref().map(|_| {
            "Scale these values by the least factor, of either sign, that makes them an integer solution.".into()
        }));
        sentences.push("Keep those at which the problem is defined and its conditions hold.".to_owned());
        sentences.extend(family.others.iter().map(|values| format!("Add ${}$.", self.tuple(values))));
        sentences.extend(family.described.iter().map(|words| format!("Too long to write is {}.", self.words(words))));
        self.paragraph(sentences.join(" "));
    }

    fn splitting(&mut self) {
        self.step("The curves");
        if matches!(self.answer.domain, Domain::Ratios(_)) {
            self.paragraph(
                "The problem is homogeneous. So a solution other than 0 scales to a rational point at which one unknown \
                 is 1, and each such point comes from exactly two primitive solutions.",
            );
        }
        self.paragraph(
            "Factoring, elimination and birational changes split the equations into points, rational curves and curves of \
             genus 1. Each change is checked to have its inverse, and the points at which either is not defined are \
             found on their own. A curve of higher genus is mapped onto one with finitely many rational points. Every \
             candidate is tested exactly in the problem as it was posed.",
        );
    }

    fn decision(&mut self, Decision { torsor, verdict }: &Decision) {
        let verdict = match verdict {
            Verdict::Point(point) => format!("has the rational point $(u, v) = {}$.", self.pair(point)),
            Verdict::NoRealPoint => "has no real point.".into(),
            Verdict::NoPointAt(prime) => format!("has no point over the ${}$-adic numbers.", self.number(&prime.0)),
            Verdict::NoLift => "has no rational point. For it covers its Jacobian $E$, whose group is given below, and the \
                images of its rational points would be a whole coset of $nE(ℚ)$, where $n$ is 3 for a cubic and 2 for a \
                quartic [@AKMMMP]. But no rational point lies above a representative of any coset."
                .into(),
        };
        self.paragraph(format!("The curve ${} = 0$ {verdict}", self.formula(torsor)));
    }

    fn basis(&mut self, basis: &Basis) {
        self.step("The Mordell–Weil group");
        let coefficients = basis.curve.coefficients().map(|coefficient| self.number(coefficient)).join(", ");
        let torsion = counted(basis.torsion.len(), "rational point");
        self.paragraph(format!(
            "The elliptic curve with the coefficients $[{coefficients}]$ has {torsion} of finite order."
        ));
        let rank = basis.span.rank();
        self.paragraph(match &basis.proof {
            Ok(record) if rank == 0 => format!("Its rank is 0, by {}.", self.words(record.rank_proof.describe())),
            Ok(record) => {
                let saturation = record.saturation.as_ref().map_or(String::new(), |saturation| {
                    format!(
                        " Their index is at most {} [@Siksek], and no prime up to that divides it.",
                        saturation.index_bound
                    )
                });
                format!(
                    "Its rank is at most {rank}, by {}. These points are independent.{saturation}",
                    self.words(record.rank_proof.describe())
                )
            }
            Err(_) => format!("Its rank is at least {}, and its group is not settled.", basis.rank_lower),
        });
        let points = basis.span.points.iter().filter_map(write_point).zip(basis.span.heights()).zip(1..);
        for ((point, height), number) in points {
            self.display(format!("{} = {}, ĥ ≈ {}", indexed('P', number), self.pair(&point), self.number(height)));
        }
    }

    fn listing(&mut self) {
        let parts = self.answer.family.iter().flat_map(|family| &family.parts);
        let (on_curves, on_lines): (Vec<&FamilyPart>, _) =
            parts.partition(|part| matches!(part, FamilyPart::Curve { .. }));
        self.step(if self.answer.is_infinite { "None is skipped" } else { "There are no others" });
        if !self.answer.is_infinite {
            self.paragraph(
                "On each curve that has infinitely many points, the conditions on signs fail on every real arc that holds \
                 rational points, or leave finitely many integer points. All points that remain were tested.",
            );
        }
        if !on_curves.is_empty() {
            self.paragraph(format!(
                "The first coordinate of the inverse map is a quotient of polynomials of some degree $d$. So at a solution of \
                 height $H$ the canonical height is at most $d·log H$ plus a constant. All points up to that bound, for the \
                 last solution that is listed, were computed exactly, apart from those whose real elliptic logarithm lies in \
                 an arc on which a condition on signs fails. No point of more than {DIGIT_LIMIT} digits was computed. The \
                 rational points are dense in each real component that they meet, so infinitely many are solutions."
            ));
        }
        if !on_lines.is_empty() {
            self.paragraph(
                "On a rational curve the unknowns are quotients of binary forms. The coprime pairs fall into finitely many \
                 lattices, on each of which the values of the forms have a fixed common factor. There the height is the \
                 largest of these values, and the pairs were taken in its order. An integer point has the denominator \
                 $±1$, which is a linear equation or one of Pell's kind, solved by the cycle of reduced forms.",
            );
        }
    }
}
