//! The model's part of a proof. Formulas are text in the language of equations.

use serde::{Deserialize, Serialize};

use super::Step;

/// How an equation was brought to an elliptic curve, or settled without one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ModelRecord {
    pub kind: ModelKind,
    /// The changes of unknowns, in order. Each takes integer solutions to integer solutions.
    pub steps: Vec<Step>,
    /// The names of x and y on the elliptic curve, if there is one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coordinates: Option<[String; 2]>,
    /// The numerator and the denominator of x, in the unknowns of the last step.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub map: Option<[String; 2]>,
    /// The rational point that a birational map sends to infinity, as two equations.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub base_point: Option<[String; 2]>,
    /// A modulus to which the last equation has no solution.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub modulus: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub region: Option<Region>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub inequalities: Option<Inequalities>,
    #[serde(skip)]
    pub notes: Option<MapNotes>,
}

/// More of a map, for people. Not part of a certificate.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MapNotes {
    /// W, with 2y + a₁x + a₃ = W/D².
    pub ordinate: String,
    /// A polynomial that has each x(Q₀) as a root, unless Q₀ is the origin.
    pub limit_polynomial: Option<String>,
}

impl ModelRecord {
    pub(super) fn new(kind: ModelKind, steps: &[Step]) -> Self {
        let steps = steps.to_vec();
        Self {
            kind,
            steps,
            coordinates: None,
            map: None,
            base_point: None,
            modulus: None,
            region: None,
            inequalities: None,
            notes: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ModelKind {
    /// The last equation is the elliptic curve.
    Weierstrass,
    /// A cubic with a rational point, under Nagell's map.
    Cubic,
    /// A quartic with a rational point, under the classical birational map.
    Quartic,
    CubicCovering,
    QuarticCovering,
    /// There is no solution to some modulus.
    LocalObstruction,
    /// The real curve is bounded, and was searched.
    Bounded,
    /// A quartic with a square leading coefficient, bounded by Runge's method and searched.
    Runge,
}

/// The solutions in which one unknown is at most `radius` in size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Region {
    pub unknown: String,
    pub radius: String,
    /// If the region was too large to sieve, a bound for ĥ on it, up to which all points were listed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub height_upper: Option<String>,
}

/// The two inequalities of `Branch`, which hold outside the region. Decimals are rounded up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Inequalities {
    pub slope: u32,
    pub height_offset: String,
    pub logarithm_scale: String,
    /// For each real point at infinity, x(Q₀) to four decimals, or `None` if Q₀ is the origin.
    pub limits: Vec<Option<String>>,
}
