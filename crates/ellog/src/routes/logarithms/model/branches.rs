//! The branches at infinity of a cubic or a quartic, and the two inequalities along them.
//!
//! The curve is f(u, v) = 0, of degree m in u with constant leading coefficient s. For a cubic m = 3 and
//! u has weight w = 1; for u² = q(v), m = 2 and w = 2. v has weight 1, and f has weight mw. The terms of
//! that weight give G(z) with z = u/vʷ, whose roots are simple; its real roots are the real points at
//! infinity, each the end of one branch with v → ∞ and one with v → −∞.

use std::sync::Arc;

use ellog_arb::Ball;
use rug::{Integer, Rational, ops::Pow};

use super::{
    AlgebraicPoint, Branch,
    map::{Map, fault},
};
use crate::{
    algebra::{Polynomial, RealRoot, Univariate},
    base::error::Obstacle,
};

/// The sieve reaches this at no cost, and a higher threshold leaves the lattice fewer points to list.
const LEAST_THRESHOLD: u32 = 100_000;
const PRECISION: u32 = 64;

/// What holds for the real points with |v| > `threshold`.
pub(super) struct Asymptotics {
    pub threshold: Integer,
    /// κ, the weight of the map.
    pub slope: u32,
    pub height_offset: Ball,
    pub logarithm_scale: Ball,
    /// Q₀ for each real point at infinity.
    limits: Vec<Option<AlgebraicPoint>>,
    /// Its roots hold each x(Q₀), unless Q₀ is the origin.
    pub limit_polynomial: Option<Univariate>,
}

/// The weight of u.
#[derive(Clone, Copy)]
struct Weight(u32);

impl Weight {
    fn of(self, polynomial: &Polynomial) -> u32 {
        polynomial.terms().map(|(m, _)| self.0 * u32::from(m[0]) + u32::from(m[1])).max().unwrap_or(0)
    }

    /// The terms of the given weight, as a polynomial in z.
    fn part(self, polynomial: &Polynomial, weight: u32) -> Univariate {
        let terms = polynomial.terms().filter(|(m, _)| self.0 * u32::from(m[0]) + u32::from(m[1]) == weight);
        terms.map(|(monomial, coefficient)| (*monomial, coefficient.clone())).collect::<Polynomial>().to_univariate(0)
    }

    /// For p of at most the given weight k, the polynomial M with |p(u, v)| ≤ M(Z)·Vᵏ whenever
    /// V ≥ max(|v|, T) and |u| ≤ Z·Vʷ: each term has |uⁱvʲ| ≤ Zⁱ·V^(wi+j) ≤ Zⁱ·T^(wi+j−k)·Vᵏ.
    fn majorant(self, polynomial: &Polynomial, weight: u32, threshold: &Rational) -> Univariate {
        let bound = |(coefficient, i): (&Polynomial, u32)| {
            let scale = threshold.clone().pow((self.0 * i) as i32 - weight as i32);
            coefficient.to_univariate(1).absolute().evaluate(threshold) * scale
        };
        Univariate::new(polynomial.coefficients_in(0).iter().zip(0..).map(bound))
    }
}

impl Asymptotics {
    /// Proves the inequalities of `Branch` for all branches at once. Put V = max(|v|, T), where T is `threshold`
    /// if one is given, which must be positive.
    ///
    /// **Size.** Every root u of f(·, v) has |u| ≤ Z·Vʷ, where Z is Cauchy's radius for the majorant of f.
    ///
    /// **Height.** At an integer point with D ≠ 0, x = N/D is a ratio of integers, so h(x) ≤ log max(|N|, |D|)
    /// ≤ κ log V + log M, where M bounds both majorants at Z. Then ĥ ≤ h(x) + ⅓ log A by `Curve::log_size`.
    ///
    /// **Logarithm.** Let Δ(v) be the discriminant of f in u, of degree d = m(m − 1)w. T is beyond its roots,
    /// and |Δ(v)| ≥ δ|v|ᵈ for |v| ≥ T with δ = |Δ_d| − Σ_{k<d} |Δ_k|T^(k−d) > 0. So a real point with |v| > T
    /// continues to infinity as a simple real root u(v), and u/vʷ tends to a real root of G. Along the way,
    /// |∂f/∂u| = √|Δ| if m = 2, and √|Δ|/(|s|·|u′ − u″|) ≥ √|Δ|/(2|s|Z|v|) if m = 3, where u′ and u″ are the
    /// other roots. Either way |∂f/∂u| ≥ c·v², and ∫ λ dv/|∂f/∂u| from |v| to ∞ is at most λ/(c|v|).
    pub fn new(curve: &Polynomial, map: &Map, threshold: Option<Integer>) -> Result<Self, Obstacle> {
        let degree = curve.degree_in(0);
        let (weight, leading) = (Weight(4 - degree), curve.coefficient(degree as u16, 0).abs());
        // Δ = ±s^(m−2)·Π ∂f/∂u over the roots.
        let discriminant = curve.derivative(0).norm(curve).scaled(leading.clone().pow(degree - 2)).to_univariate(1);
        if weight.of(curve) != degree * weight.0 || discriminant.degree() as u32 != degree * (degree - 1) * weight.0 {
            return Err(fault());
        }
        let usual = || (discriminant.root_radius_upper() * 2u32).ceil().max(LEAST_THRESHOLD.into());
        let threshold = threshold.map_or_else(usual, Rational::from);
        let radius = weight.majorant(curve, degree * weight.0, &threshold).root_radius_upper();
        let ball = |value: &Rational| Ball::from_rational(value, PRECISION);

        let slope = weight.of(&map.numerator).max(weight.of(&map.denominator));
        let [above, below] = map.fraction().map(|part| weight.majorant(part, slope, &threshold).evaluate(&radius));
        let height_offset = ball(&above.max(below)).ln() + map.curve.log_size() / 3;

        let total = discriminant.absolute().evaluate(&threshold) / threshold.clone().pow(discriminant.degree() as u32);
        let least = ball(&(discriminant.leading().abs() * 2u32 - total)).positive();
        let least =
            least.ok_or_else(|| Obstacle::fault("the threshold is not beyond the roots of the discriminant"))?.sqrt();
        let spread = if degree == 3 { leading * radius * 2u32 } else { 1.into() };
        let logarithm_scale = (ball(&(spread * &map.differential_scale)) / least).finite().ok_or_else(fault)?;

        let at_infinity = weight.part(curve, degree * weight.0);
        let limit = |root| limit(map, weight, slope, &at_infinity, root);
        let leading_parts = map.fraction().map(|part| weight.part(part, slope));
        let limit_polynomial =
            Some(limit_polynomial(&leading_parts, &at_infinity)).filter(|polynomial| polynomial.degree() > 0);
        Ok(Self {
            threshold: threshold.into_numer_denom().0,
            slope,
            limit_polynomial,
            height_offset: height_offset.upper(),
            logarithm_scale: logarithm_scale.upper(),
            limits: at_infinity.real_roots().into_iter().map(limit).collect::<Result<_, _>>()?,
        })
    }

    /// An upper bound for ĥ at the integer points with |v| ≤ `threshold`: the height inequality with V = T.
    pub fn height_within_threshold_upper(&self) -> Ball {
        (Ball::from_integer(&self.threshold, PRECISION).ln() * i64::from(self.slope) + &self.height_offset).upper()
    }

    pub fn branches(&self) -> Vec<Branch> {
        let branch = |limit: &Option<AlgebraicPoint>| Branch {
            threshold: self.threshold.clone(),
            slope: self.slope,
            height_offset: self.height_offset.clone(),
            logarithm_scale: self.logarithm_scale.clone(),
            limit: limit.clone(),
        };
        self.limits.iter().map(branch).collect()
    }
}

/// The norm of N₀(z) − xD₀(z) over the roots z of G, with coprime integer coefficients.
fn limit_polynomial([numerator, denominator]: &[Univariate; 2], at_infinity: &Univariate) -> Univariate {
    let relation = numerator.to_polynomial(0) - denominator.to_polynomial(0) * Polynomial::variable(1);
    let norm = relation.norm(&at_infinity.to_polynomial(0));
    if norm.is_zero() { Univariate::default() } else { norm.primitive().to_univariate(1) }
}

/// The image of the point at infinity with z = `root`.
///
/// Dividing by v^κ, x tends to N₀(z)/D₀(z) and the ordinate to W₀(z)/D₀(z)², for the parts of weights κ, κ
/// and 2κ. Both lie in ℚ(z). x is a root of the norm of N₀ − xD₀, and the height of a root of an integer
/// polynomial is at most the logarithm of the sum of the sizes of its coefficients.
fn limit(
    map: &Map,
    weight: Weight,
    slope: u32,
    at_infinity: &Univariate,
    root: RealRoot,
) -> Result<Option<AlgebraicPoint>, Obstacle> {
    let [numerator, denominator] = map.fraction().map(|part| weight.part(part, slope));
    let vanishing = |part: &Univariate| at_infinity.gcd(part).degree();
    if vanishing(&denominator) == at_infinity.degree() && vanishing(&numerator) == 0 {
        return Ok(None);
    } else if vanishing(&denominator) > 0 || weight.of(&map.ordinate) > 2 * slope {
        return Err(fault());
    }
    let norm = limit_polynomial(&[numerator.clone(), denominator.clone()], at_infinity);
    let ordinate = weight.part(&map.ordinate, 2 * slope);
    let enclose = move |precision| {
        let z = root.enclose(precision)?;
        let below = denominator.enclose(&z);
        Some([(numerator.enclose(&z) / &below).finite()?, (ordinate.enclose(&z) / below.square()).finite()?])
    };
    Ok(Some(AlgebraicPoint {
        degree_upper: at_infinity.degree() as u32,
        height_upper: Ball::from_rational(&norm.absolute().evaluate(&1.into()), PRECISION).ln().upper(),
        enclose: Arc::new(enclose),
    }))
}
