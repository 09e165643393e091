//! The route through binary forms and Thue equations.

use std::time::Duration;

use super::{
    proof::{Argument, Route, ThueRecord},
    routes::Attempt,
};
use crate::{
    Hypothesis,
    algebra::{BinaryForm, class_group},
    base::{
        budget::{Budget, rough},
        error::Obstacle,
        number::Big,
    },
    elliptic::{
        curve::{Curve, MordellModel, Point},
        selmer::{self, Covering},
    },
    routes::{
        forms::{Form, Forms},
        thue::{self, FieldWitness, Solved},
    },
};

/// What a Selmer class costs beside its class group: its quartic, its forms and their equations.
const CLASS_TIME: Duration = Duration::from_millis(12);

pub(crate) fn find_witnesses(forms: &Forms, budget: &Budget) -> Result<Vec<FieldWitness>, Obstacle> {
    let equations = |family: &'_ Vec<Form>| family.iter().map(|form| form.equation.clone()).collect();
    thue::witnesses(&forms.families.iter().map(equations).collect::<Vec<Vec<BinaryForm>>>(), budget)
}

/// The solutions of each form, and all the integral points of the curve up to sign, perhaps with others.
pub(crate) fn solve_forms(
    forms: &Forms,
    fields: &[FieldWitness],
    curve: &Curve,
    budget: &Budget,
) -> Result<(Vec<Solved>, Vec<Point>), Obstacle> {
    let all: Vec<&Form> = forms.families.iter().flatten().collect();
    let equations =
        all.iter().map(|form| thue::Equation { form: &form.equation, log_size_upper: forms.log_size_upper(form) });
    let solved = thue::solve(&equations.collect::<Vec<_>>(), fields, budget.threads, budget)?;
    let pairs =
        all.iter().zip(&solved).flat_map(|(form, solved)| solved.solutions.iter().map(move |pair| (form, pair)));
    let points = forms.points(curve, pairs.map(|(form, pair)| forms.abscissa(form, pair)))?;
    Ok((solved, points))
}

impl Attempt<'_, '_> {
    pub fn by_cubic_forms(&mut self, mordell: &MordellModel, budget: &Budget) -> Result<Argument, Obstacle> {
        let record = self.record_of(Forms::cubic(mordell, self.options.threads, budget)?, budget)?;
        Ok(self.argument(ThueRecord { k: Some(mordell.k.to_string()), ..record }, Vec::new()))
    }

    /// About how long `by_quartic_forms` takes. This makes the descent.
    pub fn quartic_forms_time(&mut self, budget: &Budget) -> Result<Duration, Obstacle> {
        let group = self.group(budget)?;
        let classes = 2u32.saturating_pow(group.first_descent(budget)?.dimension) - 1;
        // The quartic fields have about the discriminant of the cubic one, which is near the conductor.
        Ok((CLASS_TIME + class_group::time(&group.reductions(budget)?.conductor)).saturating_mul(classes))
    }

    pub fn by_quartic_forms(&mut self, budget: &Budget) -> Result<Argument, Obstacle> {
        let (curve, time) = (self.model.curve(), self.quartic_forms_time(budget)?);
        budget.report(|| format!("turning the Selmer group into Thue equations, {}", rough(time)));
        let group = self.group(budget)?;
        let coverings = group.first_descent(budget)?.all_coverings(curve, budget)?;
        let forms = Forms::quartic(curve, &coverings, &group.torsion, budget)?;
        let known = [&group.span.points[..], &group.torsion.generators()].concat();
        if !selmer::has_classes_of(&known, &coverings, curve) {
            return Err(Obstacle::fault("PARI's Selmer group lacks the class of a point"));
        }
        let record = self.record_of(forms, budget)?;
        let group = self.group(budget)?;
        if group.first_descent(budget)?.rests_on_grh() {
            group.certify_descent(0, budget)?;
        }
        let assumes = Vec::from_iter(group.first_descent(budget)?.rests_on_grh().then_some(Hypothesis::Grh));
        let written = |covering: Covering| covering.quartic.0.map(Big);
        Ok(self
            .argument(ThueRecord { coverings: Some(coverings.into_iter().map(written).collect()), ..record }, assumes))
    }

    /// Solves the forms, and adds their solutions.
    fn record_of(&mut self, forms: Forms, budget: &Budget) -> Result<ThueRecord, Obstacle> {
        let fields = find_witnesses(&forms, budget)?;
        let (solved, points) = solve_forms(&forms, &fields, self.model.curve(), budget)?;
        self.solutions.add_points(self.model, &points, budget)?;
        Ok(ThueRecord { k: None, coverings: None, fields: Some(fields), notes: Some((forms, solved)) })
    }

    fn argument(&self, record: ThueRecord, assumes: Vec<Hypothesis>) -> Argument {
        Argument { model: self.model.record(None), route: Route::Thue(Box::new(record)), assumes }
    }
}
