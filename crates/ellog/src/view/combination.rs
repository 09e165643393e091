//! Each solution as a combination of the generators.

use std::collections::BTreeMap;

use super::{
    document::Block,
    writer::{Writer, indexed},
};
use crate::{
    base::budget::Budget,
    elliptic::{
        curve::{Curve, Point},
        mordell_weil::{GroupRecord, Span, write_point},
    },
    language::Notation,
    routes::logarithms::model::{self, Reduction, Solution},
    solve::{Proof, Route},
};

impl Writer<'_> {
    pub fn solutions(&mut self, proof: &Proof) {
        let answer = self.answer;
        let kept = if answer.positive { ", and those in positive numbers are kept" } else { "" };
        let opening = format!("Every pair that was found is tested in the original equation{kept}.");
        if matches!(proof.route, Route::Settled) && answer.solutions.is_empty() {
            return;
        }
        self.step("The solutions");
        match &proof.route {
            _ if answer.solutions.is_empty() => {
                self.paragraph("None of the points that were found comes from a solution.")
            }
            Route::Logarithms { group, .. } => {
                self.paragraph(format!("{opening} These are the solutions, with their points of $E$."));
                let unknowns = format!(
                    "$({}, {})$",
                    self.name(&answer.equation.variables[0]),
                    self.name(&answer.equation.variables[1])
                );
                let points = self.points(proof, group);
                let has_opposite_points = |first: usize, second: usize| match (&points[first], &points[second]) {
                    (Some(first), Some(second)) => first.is_negative_of(second, group),
                    _ => false,
                };
                let row = |(place, solution, is_pair): (usize, String, bool)| {
                    let point = points[place].as_ref().and_then(|point| point.written(group));
                    let signed = |point: String| if is_pair { format!("$±({point})$") } else { format!("${point}$") };
                    vec![format!("${solution}$"), point.map_or("found directly".into(), signed)]
                };
                let rows: Vec<_> = self.paired_solutions(has_opposite_points).into_iter().map(row).collect();
                self.table(&[&unknowns, "point"], rows);
            }
            _ if self.notation == Notation::Latex => {
                self.paragraph(format!("{opening} That leaves the solutions of the theorem."))
            }
            _ => {
                self.paragraph(format!("{opening} That leaves"));
                self.add(Block::List(answer.solutions.iter().map(|pair| self.pair(pair)).collect()));
            }
        }
    }

    /// The solutions as mathematics, each with its place in the answer and whether it stands for two.
    ///
    /// LaTeX writes two that differ by the sign of one or both values with ±, if `go_together` allows it.
    pub fn paired_solutions(&self, go_together: impl Fn(usize, usize) -> bool) -> Vec<(usize, String, bool)> {
        let solutions = &self.answer.written_solutions();
        let places: BTreeMap<&[String; 2], usize> = solutions.iter().zip(0..).collect();
        let (mut is_used, mut listed) = (vec![false; solutions.len()], Vec::new());
        // From the end, so that a pair is written by its larger member.
        for (place, solution) in solutions.iter().enumerate().rev() {
            if std::mem::replace(&mut is_used[place], true) {
                continue;
            }
            let partner = |flips: [bool; 2]| {
                let other =
                    *places.get(&[0, 1].map(|i| if flips[i] { negated(&solution[i]) } else { solution[i].clone() }))?;
                (self.notation == Notation::Latex && !is_used[other] && go_together(place, other))
                    .then_some((other, flips))
            };
            let found = [[false, true], [true, false], [true, true]].into_iter().find_map(partner);
            let [first, second] = solution.each_ref().map(|value| self.number(value));
            let text = match found {
                None => format!("({first}, {second})"),
                Some((_, [false, _])) => format!("({first}, ±{second})"),
                Some((_, [_, false])) => format!("(±{first}, {second})"),
                Some(_) => format!("±({first}, {second})"),
            };
            found.into_iter().for_each(|(other, _)| is_used[other] = true);
            listed.push((place, text, found.is_some()));
        }
        listed.reverse();
        listed
    }

    /// The point of each solution, unless the map is undefined there.
    fn points(&self, proof: &Proof, group: &GroupRecord) -> Vec<Option<Sum>> {
        let origins: BTreeMap<&Solution, _> =
            proof.origins.iter().map(|(solution, origin)| (solution, origin)).collect();
        // A solution from a direct search has no origin in the proof, so it is mapped now.
        let case = self.answer.proof.as_ref().filter(|_| origins.len() < self.answer.solutions.len());
        let model = case.map(|(case, _)| model::reduce(case, &Budget::default()).ok());
        let point = |solution: &Solution| {
            if let Some(origin) = origins.get(solution) {
                return Some(Sum { coefficients: origin.coefficients.clone(), torsion: origin.torsion.clone() });
            }
            let Some(Some(Reduction::Elliptic(model))) = &model else { return None };
            let (coefficients, torsion) = decompose(&model.image(solution)?, model.curve(), &group.notes.span)?;
            Some(Sum { coefficients, torsion })
        };
        self.answer.solutions.iter().map(point).collect()
    }
}

/// The nᵢ that the height pairing suggests, and P − Σ nᵢPᵢ. They are right if that is a torsion point.
fn decompose(point: &Point, curve: &Curve, span: &Span) -> Option<(Vec<i64>, Point)> {
    let height = |point: &Point| Some(curve.height(point, 30, &Budget::default()).ok()?.to_f64());
    let own = height(point)?;
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for (index, (generator, row)) in span.points.iter().zip(&span.pairing).enumerate() {
        let pairing = (height(&curve.add(point, generator))? - own - row[index].to_f64()) / 2.0;
        rows.push(row.iter().map(|entry| entry.to_f64()).chain([pairing]).collect());
    }
    // The matrix is positive definite, so elimination needs no pivoting.
    for pivot in 0..rows.len() {
        let unit: Vec<f64> = rows[pivot].iter().map(|entry| entry / rows[pivot][pivot]).collect();
        for row in &mut rows {
            let factor = row[pivot];
            row.iter_mut().zip(&unit).for_each(|(entry, unit)| *entry -= factor * unit);
        }
        rows[pivot] = unit;
    }
    let coefficients: Vec<i64> = rows.iter().map(|row| row[row.len() - 1].round() as i64).collect();
    let rest = curve.add(point, &curve.negate(&curve.combine(&span.points, &coefficients)));
    Some((coefficients, rest))
}

fn negated(number: &str) -> String {
    number.strip_prefix('-').map_or_else(|| format!("-{number}"), String::from)
}

/// Σ nᵢPᵢ + T.
struct Sum {
    coefficients: Vec<i64>,
    torsion: Point,
}

impl Sum {
    /// Two points with the same x are equal or opposite, and only one of order 2 is both.
    fn is_negative_of(&self, other: &Self, group: &GroupRecord) -> bool {
        let [ours, theirs] = [self, other].map(|sum| write_point(&sum.torsion));
        let with_this_x = |[x, _]: &[String; 2]| group.torsion.iter().filter(|[other, _]| other == x).count();
        let has_opposite_torsion = match (&ours, &theirs) {
            (Some(ours), Some(theirs)) => ours[0] == theirs[0] && (ours != theirs || with_this_x(ours) == 1),
            _ => ours == theirs,
        };
        has_opposite_torsion
            && self.coefficients.iter().zip(&other.coefficients).all(|(first, second)| first + second == 0)
    }

    /// Such as 2P₁ − P₃ + T₁. `None` if `torsion` is not a torsion point.
    fn written(&self, group: &GroupRecord) -> Option<String> {
        let mut terms: Vec<(i64, String)> =
            self.coefficients.iter().zip(1..).map(|(&n, index)| (n, indexed('P', index))).collect();
        if let Some(torsion) = write_point(&self.torsion) {
            terms.push((1, indexed('T', 1 + group.torsion.iter().position(|known| *known == torsion)?)));
        }
        let mut text = String::new();
        for (multiple, name) in terms.into_iter().filter(|(multiple, _)| *multiple != 0) {
            text += [[" + ", " − "], ["", "−"]][usize::from(text.is_empty())][usize::from(multiple < 0)];
            text += &if multiple.abs() == 1 { name } else { format!("{}{name}", multiple.abs()) };
        }
        Some(if text.is_empty() { "O".into() } else { text })
    }
}
