//! The initial bound on the height of a solution.

mod coefficients;
mod david;
mod inequality;
mod short_model;

pub(crate) use coefficients::paper_bounds;
pub(crate) use david::David;
use david::Decay;
use ellog_arb::Ball;
pub(crate) use inequality::HeightInequality;
use serde::{Deserialize, Serialize};
pub(crate) use short_model::short_model;

use crate::{
    base::error::Obstacle,
    elliptic::curve::{Curve, RealLocus},
    routes::logarithms::model::Branch,
};

/// Whose theorem bounds the height.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Theorem {
    David,
    HajduHerendi,
    VonKaenelMatschke,
}

/// What the bounds need to know of a basis of E(ℚ) of positive rank.
pub(crate) struct Basis<'a> {
    pub curve: &'a Curve,
    pub locus: &'a RealLocus,
    pub pairing: &'a [Vec<Ball>],
    /// A positive λ with ĥ(Σ nᵢPᵢ) ≥ λ·Σ nᵢ².
    pub eigenvalue_lower: Ball,
    pub torsion_exponent: u32,
}

/// Upper bounds for ĥ on the wanted points.
pub(crate) struct InitialBounds {
    /// One from each theorem that applies.
    pub bounds: Vec<(Theorem, Ball)>,
    /// What went into David's, for each branch.
    pub david: Vec<David>,
}

/// Upper bounds for ĥ on the S-integral points, from each theorem that applies.
///
/// For David's: an integral point with ĥ ≥ μ + log 2R has x − centre ≥ e^(ĥ−μ) ≥ 2R, so
/// |u| ≤ (x − centre − R)^(−½) ≤ √2·e^((μ−ĥ)/2). The others bound h(x), and ĥ ≤ h(x) + ⅓ log A.
pub(crate) fn for_integral_points(basis: &Basis, inequality: &HeightInequality, primes: &[u64]) -> InitialBounds {
    let short = short_model(basis.curve);
    let defect = short.log_size() / 3;
    let decay = Decay {
        start: inequality.radius.shifted(1).ln() + &inequality.excess,
        scale: inequality.excess.exp().shifted(1).sqrt(),
        slope: 2,
        limit: None,
    };
    let david = primes.is_empty().then(|| David::new(basis, &decay));
    let bounds = [
        (Theorem::David, david.as_ref().and_then(David::height_upper)),
        (Theorem::HajduHerendi, Some(short_model::hajdu_herendi(&short, primes) + &defect)),
        (Theorem::VonKaenelMatschke, short_model::von_kaenel_matschke(&short, primes).map(|bound| bound + &defect)),
    ];
    let bounds = bounds.into_iter().filter_map(|(theorem, bound)| Some((theorem, bound?.finite()?)));
    InitialBounds { bounds: bounds.collect(), david: david.into_iter().collect() }
}

/// An upper bound for ĥ on the solutions beyond the thresholds of `branches`, by David's theorem.
///
/// From ĥ ≤ κ log|v| + c₁ and |u − u(Q₀)| ≤ c₂/|v| follows |u − u(Q₀)| ≤ c₂·e^((c₁−ĥ)/κ).
pub(crate) fn for_branches(basis: &Basis, branches: &[Branch]) -> Result<InitialBounds, Obstacle> {
    let on_branch = |branch: &Branch| {
        let scale = (&branch.height_offset / i64::from(branch.slope)).exp() * &branch.logarithm_scale;
        David::new(
            basis,
            &Decay { start: Ball::from_i64(0, 64), scale, slope: branch.slope, limit: branch.limit.as_ref() },
        )
    };
    let david: Vec<David> = branches.iter().map(on_branch).collect();
    let largest =
        david.iter().try_fold(Ball::from_i64(0, 64), |largest, form| Some(largest.max(&form.height_upper()?)));
    let largest = largest.ok_or(Obstacle::Open("David's theorem gave no bound".into()))?;
    Ok(InitialBounds { bounds: vec![(Theorem::David, largest)], david })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        base::budget::Budget,
        language,
        reduce::CurveCase,
        routes::logarithms::model::{self, Reduction, Target},
    };

    #[test]
    fn the_bound_of_a_branch_takes_in_its_limit_point() {
        // The points at infinity have degree 3 on the first, and 2 on the second.
        for (text, degree) in [("6u^3 - 6u = v^3 - v", 3), ("v^2 = 2u^4 - 1", 2)] {
            let case = CurveCase::new(language::read_equation(text).unwrap(), &[], false, &Budget::default()).unwrap();
            let reduction = model::reduce(&case, &Budget::default());
            let Ok(Reduction::Elliptic(model)) = reduction else { panic!("{text}") };
            let Ok(Target::Branches { branches, .. }) = model.target() else { panic!("{text}") };
            let (curve, one) = (model.curve(), Ball::from_i64(1, 64));
            let (locus, pairing) = (RealLocus::new(curve, 64).unwrap(), [vec![one.clone()]]);
            let basis = Basis { curve, locus: &locus, pairing: &pairing, eigenvalue_lower: one, torsion_exponent: 1 };
            let InitialBounds { bounds, david } = for_branches(&basis, &branches).unwrap();
            assert!(!david.is_empty());
            for form in david {
                // The logarithms are those of the generator and of Q₀, and the period.
                assert!(form.degree >= degree && form.log_sizes.len() == 3, "{text}: {form:?}");
                let scale = (branches[0].height_offset.to_f64() / f64::from(form.slope)).exp();
                let components = 1.0 + f64::from(curve.has_two_components());
                let offset = (components * scale * branches[0].logarithm_scale.to_f64()).ln();
                assert!((form.offset.to_f64() - offset - locus.period.ln().abs().to_f64()).abs() < 1e-9, "{text}");
                assert!(david::constant(degree, &form.log_sizes).surely_less(&bounds[0].1), "{text}");
            }
        }
    }

    #[test]
    fn the_bounds_for_integral_points_allow_for_the_model() {
        // This is y² = x³ + 2 with x moved by 1, so b₂ = −12. Its short model has k = 2·6⁶.
        let (curve, one) = (crate::elliptic::curve::samples::curve([0, -3, 0, 3, 1]), Ball::from_i64(1, 64));
        let (locus, pairing) = (RealLocus::new(&curve, 64).unwrap(), [vec![one.clone()]]);
        let basis =
            Basis { curve: &curve, locus: &locus, pairing: &pairing, eigenvalue_lower: one, torsion_exponent: 1 };
        let [radius, excess] = [3, 5].map(|value| Ball::from_i64(value, 64));
        let inequality = HeightInequality { centre: 1.into(), radius, excess };
        let InitialBounds { bounds, david } = for_integral_points(&basis, &inequality, &[]);
        let offset = (2f64.ln() + 5.0) / 2.0 + locus.period.ln().abs().to_f64();
        assert!(david[0].slope == 2 && (david[0].offset.to_f64() - offset).abs() < 1e-9);

        let on_short = short_model::von_kaenel_matschke(&short_model(&curve), &[]).unwrap();
        let (_, bound) = bounds.iter().find(|(theorem, _)| *theorem == Theorem::VonKaenelMatschke).unwrap();
        assert!(((bound - &on_short).to_f64() - (1.0 + 8.0 * 93312f64).ln() / 3.0).abs() < 1e-6);
    }
}
