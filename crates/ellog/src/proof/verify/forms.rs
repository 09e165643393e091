//! Checking the route through Thue equations.

use super::{
    Checker, plain_search,
    rejection::{Rejection, blaming, require},
};
use crate::{
    Hypothesis,
    algebra::BinaryQuartic,
    base::number::Big,
    elliptic::{
        curve::{Curve, MordellModel, Point, Reductions, Torsion},
        selmer::{self, Algebra, Covering, Descent, Prediction, Subgroup},
    },
    routes::{forms::Forms, thue},
    solve::{ThueRecord, find_witnesses, solve_forms},
};

/// The Thue equations of a larger Selmer group would take days.
const DIMENSION_LIMIT: u32 = 20;

impl Checker<'_> {
    /// All the S-integral points up to sign, perhaps with others.
    pub fn check_forms(&mut self, curve: &Curve, primes: &[u64], record: &ThueRecord) -> Result<Vec<Point>, Rejection> {
        require(record.rounds.is_some() != primes.is_empty(), "rounds", || "they are missing or out of place".into())?;
        thue::check_primes(primes).map_err(|obstacle| Rejection::new("primes", obstacle))?;
        let forms = match (&record.k, &record.coverings) {
            (Some(k), None) => {
                require(self.certificate.assumes.is_empty(), "assumes", || "this proof has no hypotheses".into())?;
                let mordell = MordellModel::new(curve).filter(|mordell| mordell.k.to_string() == *k);
                let mordell = mordell.ok_or(Rejection::new("route", "the equation is not this Mordell equation"))?;
                Forms::cubic(&mordell, primes, self.options.threads, &self.budget)?
            }
            (None, Some(quartics)) => {
                self.recomputed.push("the torsion group, the minimal model and factorisations");
                self.check_selmer_group(curve, quartics)?;
                let torsion = Torsion::new(curve, &self.budget)?;
                Forms::quartic(&coverings(quartics, curve)?, &torsion, primes, &self.budget)
                    .map_err(blaming("coverings"))?
            }
            _ => return Err(Rejection::new("route", "it must have either k or coverings")),
        };
        let fields = match (&record.fields, self.certificate.format) {
            (Some(fields), _) => fields.clone(),
            // The witnesses that are found now are checked like any others.
            (None, 1) => find_witnesses(&forms, &self.budget)?,
            (None, _) => return Err(Rejection::new("fields", "they are missing")),
        };
        let count: usize = forms.families.iter().map(Vec::len).sum();
        let has_each = record.rounds.as_ref().is_none_or(|rounds| rounds.len() == count);
        require(has_each, "rounds", || "there must be a list for each form".into())?;
        let witnesses = (&fields[..], record.rounds.as_deref().unwrap_or_default());
        let (solved, points) = solve_forms(&forms, witnesses, Some(&plain_search::search), curve, &self.budget);
        solved.map_err(blaming("fields"))?;
        Ok(points)
    }

    /// Checks that the quartics meet each Selmer class but the trivial one, under the hypotheses of the certificate.
    fn check_selmer_group(&mut self, curve: &Curve, quartics: &[[Big; 5]]) -> Result<(), Rejection> {
        let (budget, threads, assumes) = (&self.budget, self.options.threads, &self.certificate.assumes);
        let minimal = Reductions::new(curve, budget)?.minimal.image;
        let lacking = || "they lack a class of the Selmer group".to_owned();
        if assumes.is_empty() && Prediction::new(&minimal, budget)?.favours_listing(&minimal, threads) {
            let is_whole = selmer::is_whole(&minimal, &subgroup(quartics, &minimal)?, threads, budget)?;
            return require(is_whole, "coverings", lacking);
        }
        self.recomputed.push("the 2-descent, with its class group");
        let (mut descent, _) = Descent::new(curve, 0, &[], budget)?;
        let (claimed, (_, whole)) = (subgroup(quartics, &descent.curve)?, descent.basis(budget)?);
        require(whole.basis().iter().all(|class| claimed.combination(class).is_some()), "coverings", lacking)?;
        if !assumes.contains(&Hypothesis::Grh) {
            descent.certify(threads, budget)?;
        }
        let needed = Vec::from_iter(descent.rests_on_grh().then_some(Hypothesis::Grh));
        require(needed == *assumes, "assumes", || "these are not the hypotheses that the proof uses".into())
    }
}

fn coverings(quartics: &[[Big; 5]], curve: &Curve) -> Result<Vec<Covering>, Rejection> {
    let covering = |quartic: &[Big; 5]| Covering::new(BinaryQuartic(quartic.clone().map(|entry| entry.0)), curve);
    let coverings: Option<_> = quartics.iter().map(covering).collect();
    coverings.ok_or(Rejection::new("coverings", "one of them does not have the invariants of the curve"))
}

/// The group that the quartics make with the trivial class.
///
/// Those with the numbers 1, 2, 4, … must be independent, and that with the number n the sum that the digits of n say.
fn subgroup(quartics: &[[Big; 5]], curve: &Curve) -> Result<Subgroup, Rejection> {
    let (algebra, order) = (Algebra::new(curve), quartics.len() + 1);
    let no_group = || Rejection::new("coverings", "their classes are not the elements of a group, in order");
    if !order.is_power_of_two() || order.ilog2() > DIMENSION_LIMIT {
        return Err(no_group());
    }
    let classes: Vec<_> = coverings(quartics, curve)?.iter().map(|covering| covering.class(&algebra)).collect();
    let subgroup = Subgroup::new(&algebra, (0..order.ilog2()).map(|place| classes[(1 << place) - 1].clone()));
    let is_listed =
        |subgroup: &Subgroup| (1..).zip(&classes).all(|(number, class)| subgroup.combination(class) == Some(number));
    subgroup.filter(is_listed).ok_or_else(no_group)
}
