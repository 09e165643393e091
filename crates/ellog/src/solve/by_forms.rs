//! The route through binary forms and Thue equations.

use std::time::Duration;

use super::{
    proof::{Argument, Route, ThueRecord},
    routes::Attempt,
};
use crate::{
    Hypothesis,
    algebra::{BinaryForm, class_group, cubic_forms},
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
        thue::{self, Equation, Family, FieldWitness, Pair, Round, Searcher, Solved, System, UnitEquation},
    },
};

/// What a Selmer class costs beside its class group: its quartic, its forms and their equations.
const CLASS_TIME: Duration = Duration::from_millis(12);
/// About how many forms a Selmer class has when no congruence drops any.
const FORMS_PER_CLASS: u32 = 2;
/// The cubic forms of a curve cost about so many times the reducible one that every curve has.
const CUBIC_FORMS_PER_CURVE: u32 = 4;

/// The Thue equations of the forms, in their families.
fn equations(forms: &Forms) -> Vec<Vec<UnitEquation>> {
    let of_family = |family: &Vec<Form>| family.iter().map(|form| UnitEquation::new(form.equation.clone())).collect();
    forms.families.iter().map(of_family).collect()
}

fn equation_time(form: &BinaryForm, primes: &[u64], threads: usize) -> Duration {
    thue::time(&Equation::new(form.clone(), 1.into(), primes), threads)
}

pub(crate) fn find_witnesses(forms: &Forms, budget: &Budget) -> Result<Vec<FieldWitness>, Obstacle> {
    let equations = equations(forms);
    let families: Vec<Family> = equations.iter().map(|equations| Family { equations, origin: None }).collect();
    thue::witnesses(&families, &forms.primes, budget)
}

/// The solutions of each form that give a point, or else what stopped the work. With either, the wanted points of the curve
/// that were found, up to sign and perhaps with others.
pub(crate) fn solve_forms(
    forms: &Forms,
    (fields, hints): (&[FieldWitness], &[Vec<Round>]),
    searcher: Option<Searcher>,
    curve: &Curve,
    budget: &Budget,
) -> (Result<Vec<Solved>, Obstacle>, Vec<Point>) {
    let system = System { equations: &equations(forms).concat(), primes: &forms.primes, fields, hints, searcher };
    let (mut outcome, found) = match system.solve(budget.threads, budget) {
        Ok(solved) => (Ok(solved.clone()), solved.into_iter().map(|solved| solved.solutions).collect()),
        Err((obstacle, found)) => (Err(obstacle), found),
    };
    let mut abscissas = Vec::new();
    for (number, (form, pairs)) in forms.families.iter().flatten().zip(found).enumerate() {
        let signed = pairs.into_iter().flat_map(thue::both_signs);
        let mut wanted: Vec<Pair> = signed.filter(|pair| forms.abscissa(form, pair).is_some()).collect();
        wanted.sort();
        abscissas.extend(wanted.iter().filter_map(|pair| forms.abscissa(form, pair)));
        if let Ok(solved) = &mut outcome {
            solved[number].solutions = wanted;
        }
    }
    match forms.points(curve, abscissas.into_iter()) {
        Ok(points) => (outcome, points),
        Err(fault) => (Err(fault), Vec::new()),
    }
}

impl Attempt<'_, '_> {
    /// About how long the cubic forms take, before they are listed.
    pub fn cubic_forms_time(&self, mordell: &MordellModel) -> Result<Duration, Obstacle> {
        let (primes, threads) = (self.primes()?, self.options.threads);
        let solving = equation_time(&cubic_forms::binary_form([0, 1, 0, mordell.k]), &primes, threads);
        let listing = Forms::cubic_listing_time(mordell, &primes, threads);
        Ok(solving.saturating_mul(CUBIC_FORMS_PER_CURVE).saturating_add(listing))
    }

    /// About how long the equations of these forms take.
    pub fn equations_time(&self, forms: &Forms) -> Duration {
        let time = |form: &Form| equation_time(&form.equation, &forms.primes, self.options.threads);
        forms.families.iter().flatten().map(time).fold(Duration::ZERO, Duration::saturating_add)
    }

    pub fn cubic_forms(&self, mordell: &MordellModel, budget: &Budget) -> Result<Forms, Obstacle> {
        Forms::cubic(mordell, &self.primes()?, self.options.threads, budget)
    }

    pub fn by_cubic_forms(
        &mut self,
        mordell: &MordellModel,
        forms: Forms,
        budget: &Budget,
    ) -> Result<Argument, Obstacle> {
        let record = self.record_of(forms, budget)?;
        Ok(self.argument(ThueRecord { k: Some(mordell.k.to_string()), ..record }, Vec::new()))
    }

    /// About how long `by_quartic_forms` takes. This makes the descent.
    pub fn quartic_forms_time(&mut self, budget: &Budget) -> Result<Duration, Obstacle> {
        let with_primes = thue::typical_time(4, self.primes()?.len(), budget.threads).saturating_mul(FORMS_PER_CLASS);
        let group = self.group(budget)?;
        let classes = 2u32.saturating_pow(group.first_descent(budget)?.dimension) - 1;
        // The quartic fields have about the discriminant of the cubic one, which is near the conductor.
        let field = class_group::time(&group.reductions(budget)?.conductor);
        Ok((CLASS_TIME + field).saturating_add(with_primes).saturating_mul(classes))
    }

    /// The primes that the wanted points may have in their denominators.
    pub fn primes(&self) -> Result<Vec<u64>, Obstacle> {
        Ok(self.model.target()?.primes().to_vec())
    }

    pub fn by_quartic_forms(&mut self, budget: &Budget) -> Result<Argument, Obstacle> {
        let (curve, primes, time) = (self.model.curve(), self.primes()?, self.quartic_forms_time(budget)?);
        budget.report(|| format!("turning the Selmer group into Thue equations, {}", rough(time)));
        let group = self.group(budget)?;
        let coverings = group.first_descent(budget)?.all_coverings(curve, budget)?;
        let forms = Forms::quartic(&coverings, &group.torsion, &primes, budget)?;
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
        let (solved, points) = solve_forms(&forms, (&fields, &[]), None, self.model.curve(), budget);
        // What was found is kept even if the time has run out.
        self.solutions.add_points(self.model, &points, &Budget::default())?;
        let solved = solved?;
        let rounds = (!forms.primes.is_empty()).then(|| thue::rounds(&solved));
        Ok(ThueRecord { k: None, coverings: None, fields: Some(fields), rounds, notes: Some((forms, solved)) })
    }

    fn argument(&self, record: ThueRecord, assumes: Vec<Hypothesis>) -> Argument {
        Argument { model: self.model.record(None), route: Route::Thue(Box::new(record)), assumes }
    }
}
