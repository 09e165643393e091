//! Checking the model of a certificate. Its map, base point, threshold and modulus are witnesses: any that work will do.

use rug::{Integer, Rational, ops::Pow};

use super::{
    formula,
    rejection::{Rejection, blaming, require},
    steps::{self, with_second},
};
use crate::{
    algebra::Polynomial,
    base::{budget::Budget, number::parse_rational},
    elliptic::curve::Curve,
    language::Equation,
    proof::certificate::Certificate,
    routes::logarithms::model::{
        self, Cubic, Map, Mapped, Model, ModelKind, ModelRecord, Plane, Quartic, Solution, Target, Weierstrass,
    },
};

/// A wider region would take the sieve hours.
const SEARCH_BITS_LIMIT: u32 = 44;

pub(super) enum Checked {
    /// These hold all the wanted solutions.
    Settled(Vec<Solution>),
    Elliptic(Box<dyn Model>),
}

fn wrong(reason: &str) -> Rejection {
    Rejection::new("model", reason)
}

fn integer(text: &str) -> Option<Integer> {
    parse_rational(text).filter(|number| *number.denom() == 1).map(|number| number.into_numer_denom().0)
}

pub(super) fn check(equation: &Equation, certificate: &Certificate, budget: &Budget) -> Result<Checked, Rejection> {
    let Certificate { model: record, primes, .. } = certificate;
    let plane = steps::check(equation, &record.steps)?;
    require(has_its_fields(record), "model", || "its fields do not fit its kind".into())?;
    let allows_primes = matches!(record.kind, ModelKind::Weierstrass | ModelKind::LocalObstruction);
    require(allows_primes || primes.is_empty(), "primes", || "this model serves integer solutions only".into())?;
    let checked = match record.kind {
        ModelKind::LocalObstruction => {
            let modulus = record.modulus.as_deref().and_then(integer);
            let obstructs = modulus.is_some_and(|modulus| model::has_no_zero(&plane.curve, &modulus, primes));
            require(obstructs, "model", || "its modulus does not rule out all solutions".into())?;
            Checked::Settled(plane.exceptional)
        }
        ModelKind::Bounded | ModelKind::Runge => Checked::Settled(by_elementary_bound(plane, record, budget)?),
        ModelKind::Weierstrass => {
            let model = weierstrass(plane, record)
                .ok_or(wrong("its last equation is no Weierstrass equation in its coordinates"))?;
            Checked::Elliptic(Box::new(model.with_primes(primes)))
        }
        _ => Checked::Elliptic(Box::new(mapped(plane, certificate)?)),
    };
    let curve = match &checked {
        Checked::Settled(_) => None,
        Checked::Elliptic(model) => Some(model.curve().coefficients().map(ToString::to_string)),
    };
    require(curve == certificate.curve, "curve", || "the model has another curve".into())?;
    Ok(checked)
}

/// Whether the record has what its kind needs, and nothing that would be passed over.
fn has_its_fields(record: &ModelRecord) -> bool {
    use ModelKind::*;
    let ModelRecord { kind, coordinates, map, base_point, modulus, region, inequalities, .. } = record;
    let (is_searched, is_mapped) =
        (matches!(kind, Bounded | Runge), matches!(kind, Cubic | Quartic | CubicCovering | QuarticCovering));
    coordinates.is_some() == (is_mapped || *kind == Weierstrass)
        && map.is_some() == is_mapped
        && base_point.is_some() == matches!(kind, Cubic | Quartic)
        && modulus.is_some() == (*kind == LocalObstruction)
        && region.is_some() == (is_searched || inequalities.is_some())
        && (inequalities.is_none() || is_mapped)
}

fn weierstrass(plane: Plane, record: &ModelRecord) -> Option<Weierstrass> {
    let [x, y] = record.coordinates.as_ref()?;
    Weierstrass::unscaled(with_second(plane, x).filter(|plane| plane.names[0] == *y)?)
}

fn by_elementary_bound(plane: Plane, record: &ModelRecord, budget: &Budget) -> Result<Vec<Solution>, Rejection> {
    let region = record.region.as_ref().ok_or(wrong("it has no region"))?;
    let quartic = with_second(plane, &region.unknown).and_then(Quartic::as_it_stands);
    let quartic = quartic.ok_or(wrong("its last equation does not make a quartic a square"))?;
    let is_enough = |radius: &Integer| {
        quartic.elementary_bound().is_some_and(|(kind, needed)| kind == record.kind && needed <= *radius)
    };
    let radius = integer(&region.radius).filter(is_enough).ok_or(wrong("its region does not hold all solutions"))?;
    require(radius.significant_bits() <= SEARCH_BITS_LIMIT, "model", || "its region is absurdly large".into())?;
    Ok(quartic.search(radius.to_i64_wrapping(), budget)?)
}

fn mapped(plane: Plane, certificate: &Certificate) -> Result<Mapped, Rejection> {
    let record = &certificate.model;
    let is_of_kind = |plane: &Plane| match record.kind {
        ModelKind::Cubic | ModelKind::CubicCovering => Cubic::is_one(&plane.curve),
        _ => Quartic::as_it_stands(plane.clone()).is_some(),
    };
    let is_oriented = |plane: &Plane| record.region.as_ref().is_none_or(|region| region.unknown == plane.names[1]);
    let plane = [plane.clone(), plane.swapped()].into_iter().find(|plane| is_of_kind(plane) && is_oriented(plane));
    let plane = plane.ok_or(wrong("its last equation is not of its kind"))?;

    let coefficients: Option<Vec<Integer>> = certificate.curve.iter().flatten().map(|text| integer(text)).collect();
    let curve = coefficients.and_then(|coefficients| Curve::new(coefficients.try_into().ok()?));
    let curve = curve.ok_or(Rejection::new("curve", "it is missing, singular or not integral"))?;
    let part = |text: &String| formula::read_in(text, &plane.names).filter(|part| *part.content().denom() == 1);
    let fraction = record.map.as_ref().and_then(|[above, below]| Some([part(above)?, part(below)?]));
    let fraction = fraction.ok_or(wrong("its map is not a ratio of integer polynomials"))?;
    let map = Map::new(&plane.curve, fraction, curve).map_err(|_| wrong("its map does not lead to the curve"))?;

    let base = |equations: &[String; 2]| {
        base_point(equations, &plane, &map).ok_or(wrong("its base point is no pole of the map"))
    };
    let base_point = record.base_point.as_ref().map(base).transpose()?;
    let model = Mapped::new(record.kind, plane, map, base_point, Vec::new());
    let Some(region) = &record.region else { return Ok(model) };
    let is_searched = region.height_upper.is_none();
    let is_sensible =
        |radius: &Integer| *radius > 0 && (!is_searched || radius.significant_bits() <= SEARCH_BITS_LIMIT);
    let threshold =
        integer(&region.radius).filter(is_sensible).ok_or(wrong("its region is empty or absurdly large"))?;
    Ok(model.with_threshold(threshold, is_searched))
}

/// The point that two equations such as `u = 1/2` give, if it is on the curve and the denominator of the map is 0 there.
fn base_point(equations: &[String; 2], plane: &Plane, map: &Map) -> Option<Solution> {
    let value =
        |name: &String| equations.iter().find_map(|text| parse_rational(text.strip_prefix(name)?.strip_prefix(" = ")?));
    let point = [value(&plane.names[0])?, value(&plane.names[1])?];
    let vanishes = |polynomial: &Polynomial| polynomial.evaluate(&point) == 0;
    (vanishes(&plane.curve) && vanishes(&map.denominator)).then_some(point)
}

/// The wanted points. The record's inequalities must follow from the ones that are proved for its threshold.
pub(super) fn checked_target(model: &dyn Model, record: &ModelRecord) -> Result<Target, Rejection> {
    let target = model.target().map_err(blaming("model"))?;
    let proved = model.record(Some(&target));
    let is_weaker = |claimed: &str, proved: &str| {
        decimal(claimed).zip(decimal(proved)).is_some_and(|(claimed, proved)| claimed >= proved)
    };
    let inequalities_hold = match (&record.inequalities, &proved.inequalities) {
        (Some(claimed), Some(proved)) => {
            (claimed.slope, &claimed.limits) == (proved.slope, &proved.limits)
                && is_weaker(&claimed.height_offset, &proved.height_offset)
                && is_weaker(&claimed.logarithm_scale, &proved.logarithm_scale)
        }
        (claimed, proved) => claimed.is_none() && proved.is_none(),
    };
    let heights =
        [record, &proved].map(|record| record.region.as_ref().and_then(|region| region.height_upper.as_deref()));
    let height_holds = heights[0].zip(heights[1]).is_none_or(|(claimed, proved)| is_weaker(claimed, proved));
    require(inequalities_hold && height_holds, "model", || "its inequalities do not follow from its map".into())?;
    Ok(target)
}

/// Reads `-12.05`.
fn decimal(text: &str) -> Option<Rational> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    Some(Rational::from((integer(&format!("{whole}{fraction}"))?, Integer::from(10).pow(fraction.len() as u32))))
}
