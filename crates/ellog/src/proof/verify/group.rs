//! Checking that the generators of a certificate are a basis.

use std::collections::BTreeSet;

use super::rejection::{Rejection, require};
use crate::{
    Hypothesis, Options,
    base::{budget::Budget, primes::is_prime},
    elliptic::{
        curve::Curve,
        mordell_weil::{
            Group, GroupRecord, INDEX_LIMIT, IndexBound, RankProof, SaturationRecord, Saturator, Span, read_points,
        },
    },
};

/// Far above any rank that is known.
const RANK_LIMIT: usize = 64;

/// The group with the record's basis, if that is one under exactly these hypotheses.
pub(super) fn check_group<'a>(
    curve: &'a Curve,
    record: &GroupRecord,
    assumes: &[Hypothesis],
    options: &'a Options,
    budget: &Budget,
    recomputed: &mut Vec<&'static str>,
) -> Result<Group<'a>, Rejection> {
    let proof = record.rank_proof;
    recomputed.push("the torsion group, the minimal model, Tamagawa numbers and numbers of points modulo primes");
    recomputed.extend(match proof {
        RankProof::TwoDescent { .. } => Some("the 2-descent, with its class group"),
        RankProof::ThreeDescent => Some("the class groups and units of the descent by 3-isogeny"),
        RankProof::LValue | RankProof::LDerivative | RankProof::Bsd => Some("the conductor and the root number"),
        RankProof::Assumed => None,
    });
    let mut group = Group::new(curve, options, budget)?;
    require(record.torsion == group.torsion_points(), "torsion", || "these are not the points of finite order".into())?;
    require(record.generators.len() <= RANK_LIMIT, "generators", || "there are absurdly many".into())?;
    let points = read_points(curve, &record.generators).map_err(|error| Rejection::new("generators", error))?;
    let span = Span::exactly(curve, points, budget)?;
    group.span = span.ok_or(Rejection::new("generators", "their heights do not show them to be independent"))?;
    let rank = group.span.rank();
    match (&record.saturation, rank > 0 && proof != RankProof::Assumed) {
        (Some(saturation), true) => check_saturation(&mut group, saturation, budget)?,
        (None, false) => {}
        _ => return Err(Rejection::new("saturation", "it is missing or out of place")),
    }
    if proof == RankProof::Assumed {
        refute(&mut group, budget)?;
    }
    let bound = group.bound_by(proof, !assumes.contains(&Hypothesis::Grh), budget)?;
    require(bound.as_ref().is_some_and(|bound| bound.upper == rank && bound.proof == proof), "rank", || {
        format!("the proof that is named ({}) does not bound the rank by {rank}", proof.describe())
    })?;
    let needed = Vec::from_iter(bound.and_then(|bound| bound.hypothesis));
    require(needed == *assumes, "assumes", || "these are not the hypotheses that the proof uses".into())?;
    Ok(group)
}

/// Rejects points that are assumed to generate, if a quick search finds a point outside their span.
fn refute(group: &mut Group, budget: &Budget) -> Result<(), Rejection> {
    let claimed = group.span.clone();
    group.look_for_more(budget)?;
    let is_same = group.span.rank() == claimed.rank() && group.span.regulator.overlaps(&claimed.regulator);
    group.span = claimed;
    require(is_same, "generators", || {
        "they are assumed to generate, but a quick search finds a point outside their span".into()
    })
}

fn check_saturation(group: &mut Group, record: &SaturationRecord, budget: &Budget) -> Result<(), Rejection> {
    let reductions = group.reductions(budget)?.clone();
    let bound = IndexBound::new(&group.span, &reductions, budget)?;
    require(bound.sharp_upper <= record.index_bound && record.index_bound <= INDEX_LIMIT, "saturation", || {
        format!("the generators have index at most {}, where {} is claimed", bound.sharp_upper, record.index_bound)
    })?;
    let (saturator, mut shown) = (Saturator { curve: group.curve, torsion: &group.torsion, budget }, BTreeSet::new());
    for entry in &record.primes {
        let prime = entry.prime;
        require(prime <= INDEX_LIMIT && is_prime(prime), "saturation", || format!("{prime} is not a small prime"))?;
        let no_witness = |number| Rejection::new("saturation", format!("{number} is no witness for the prime {prime}"));
        shown.extend(saturator.is_shown(&group.span, entry)?.map_err(no_witness)?.then_some(prime));
    }
    match bound.suspects(record.index_bound as u32).into_iter().find(|prime| !shown.contains(prime)) {
        Some(prime) => {
            Err(Rejection::new("saturation", format!("the generators are not shown to be saturated at {prime}")))
        }
        None => Ok(()),
    }
}
