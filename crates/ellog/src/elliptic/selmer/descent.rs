//! PARI's 2-descent, on the curve or on one isogenous to it, with the checks that guard it.

use std::time::Duration;

use ellog_pari::{Object, Value};
use rug::{Integer, Rational, ops::Pow};

use super::{Algebra, Covering, Subgroup, class::BASIS_LIMIT, listing};
use crate::{
    algebra::{Polynomial, Univariate, class_group, square_root},
    base::{
        budget::{Budget, rough},
        error::Obstacle,
    },
    elliptic::curve::{Curve, Point},
};

/// From |j| = 2 to this power on, two roots are so close that PARI's floats are checked at twice the precision.
const CLOSE_ROOTS_BITS: u32 = 64;
/// The largest dimension of a Selmer group whose classes are all listed. `verify` accepts no more.
const LISTED_DIMENSION_LIMIT: u32 = 20;

pub(crate) struct Descent {
    /// What `prepare.gp` returned.
    data: Object,
    /// The minimal model that the descent was made on.
    pub curve: Curve,
    /// Which curve of the isogeny class that is, in PARI's order. The curve that was asked about is 0.
    pub isogeny: u32,
    /// An upper bound for the rank.
    pub upper: u32,
    /// The dimension of PARI's Selmer group.
    pub dimension: u32,
    /// The dimension of the part of Sha that the Cassels pairing has seen.
    pub pairing_rank: u32,
    support: Support,
}

/// What it rests on that PARI's Selmer group is the whole one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Support {
    Proved,
    /// On GRH, through the class group of the cubic field with this discriminant.
    ClassGroup(Integer),
    /// PARI's data are not laid out as expected, so it may rest on GRH.
    Unknown,
}

impl Support {
    /// From the [degree, discriminant, whether its class group was used] of each field of the descent.
    ///
    /// Their degrees must be those of the factors of the cubic. With a point of order 2, PARI needs no class group.
    pub(super) fn new(fields: &[[Integer; 3]], rational_roots: usize) -> Self {
        let mut degrees: Vec<&Integer> = fields.iter().map(|[degree, _, _]| degree).collect();
        degrees.sort_unstable();
        let uses_class_group = fields.iter().any(|[_, _, used]| *used != 0);
        match (rational_roots, uses_class_group) {
            (0, true) if degrees == [&3] => {
                let [_, discriminant, _] = &fields[0];
                Self::ClassGroup(discriminant.clone())
            }
            (1, false) if degrees == [&1, &2] => Self::Proved,
            (3, false) if degrees == [&1, &1, &1] => Self::Proved,
            _ => Self::Unknown,
        }
    }
}

/// What a descent will cost, from the size of its field.
pub(crate) struct Prediction {
    /// The discriminant of the cubic field, unless a point of order 2 is rational.
    pub discriminant: Option<Integer>,
}

impl Prediction {
    /// This factors the discriminant of the curve.
    pub fn new(curve: &Curve, budget: &Budget) -> Result<Self, Obstacle> {
        let algebra = Algebra::new(curve);
        if algebra.rational_root_count() > 0 {
            return Ok(Self { discriminant: None });
        }
        let discriminant = budget.pari("g -> nfdisc(Polrev(g))", &[Value::list(algebra.polynomial())])?.integer()?;
        Ok(Self { discriminant: Some(discriminant) })
    }

    pub fn descent_time(&self) -> Duration {
        match &self.discriminant {
            Some(discriminant) => class_group::time(discriminant),
            None => Duration::ZERO,
        }
    }

    /// Whether the listing proves a Selmer group of this minimal model sooner than a certified descent does.
    pub fn favours_listing(&self, minimal: &Curve, threads: usize) -> bool {
        let Some(discriminant) = &self.discriminant else { return false };
        let by_descent = class_group::time(discriminant) + class_group::certification_time(discriminant);
        listing::time(minimal, threads) < by_descent
    }

    /// About how long it takes to free the descent on this minimal model of GRH.
    pub fn certification_time(&self, minimal: &Curve, threads: usize) -> Duration {
        let Some(discriminant) = &self.discriminant else { return Duration::ZERO };
        class_group::certification_time(discriminant).min(listing::time(minimal, threads))
    }
}

/// One run of PARI's descent, before it is trusted.
struct Attempt {
    descent: Descent,
    points: Vec<Point>,
    /// Whether the bound has the parity that the root number gives.
    has_parity: bool,
}

impl Descent {
    /// The descent, and the points that it finds at once. `known` points spare it a search.
    ///
    /// The bound has the parity of the corank of the 2^∞-Selmer group, which the root number gives (Monsky, Math. Z.
    /// 221, 1996). Before 2.17, PARI can take a wrong sign at a real place, and that would change the parity.
    pub fn new(curve: &Curve, isogeny: u32, known: &[Point], budget: &Budget) -> Result<(Self, Vec<Point>), Obstacle> {
        let first = Self::at_precision(curve, isogeny, known, 1, budget)?;
        if first.has_parity && !has_close_roots(&first.descent.curve) {
            return Ok((first.descent, first.points));
        }
        let second = Self::at_precision(curve, isogeny, known, 2, budget)?;
        if !second.has_parity {
            return Err(Obstacle::fault("PARI's 2-descent contradicts the root number"));
        }
        if first.has_parity && first.descent.upper != second.descent.upper {
            return Err(Obstacle::fault("PARI's 2-descent gives different bounds at different precisions"));
        }
        Ok((second.descent, second.points))
    }

    /// The same at a multiple of the usual precision.
    fn at_precision(
        curve: &Curve,
        isogeny: u32,
        known: &[Point],
        precision_factor: u32,
        budget: &Budget,
    ) -> Result<Attempt, Obstacle> {
        let arguments = [curve.to_pari(), isogeny.into(), precision_factor.into()];
        let data = budget.pari_object(include_str!("gp/prepare.gp"), &arguments)?;
        let known = Value::list(known.iter().map(Point::to_pari));
        let result = budget.pari_on(&data, include_str!("gp/descend.gp"), &[known])?;
        let [model, abscissa, upper, pairing_rank, points, root_number, fields] = result.tuple()?;

        let minimal = Curve::new(integer_array(model)?).ok_or(ellog_pari::Error::Shape)?;
        let [above, below] = abscissa.tuple()?;
        if !is_isogeny(curve, &minimal, [polynomial(above)?, polynomial(below)?]) {
            return Err(Obstacle::fault("PARI returned a curve that is not isogenous"));
        }

        let rational_roots = Algebra::new(&minimal).rational_root_count();
        let fields: Vec<[Integer; 3]> = fields.items()?.iter().map(integer_array).collect::<Result<_, _>>()?;
        let support = Support::new(&fields, rational_roots);

        let upper: u32 = upper.small()?;
        let pairing_rank: u32 = pairing_rank.small()?;
        let two_torsion_dimension = (rational_roots + 1).ilog2();
        let dimension = upper + pairing_rank + two_torsion_dimension;
        let should_be_even = root_number.small::<i64>()? == 1;
        Ok(Attempt {
            descent: Self { data, curve: minimal, isogeny, upper, dimension, pairing_rank, support },
            points: curve.points_from_pari(points)?,
            has_parity: upper.is_multiple_of(2) == should_be_even,
        })
    }

    /// How many curves are isogenous to this one, itself included.
    pub fn class_size(curve: &Curve, budget: &Budget) -> Result<u32, Obstacle> {
        Ok(budget.pari("a -> #ellisomat(ellinit(a), , 1)[1]", &[curve.to_pari()])?.small()?)
    }

    pub fn rests_on_grh(&self) -> bool {
        self.support != Support::Proved
    }

    /// About how long `certify` takes.
    pub fn certification_time(&self, threads: usize) -> Duration {
        self.class_group_time().min(self.listing_time(threads))
    }

    fn class_group_time(&self) -> Duration {
        match &self.support {
            Support::Proved => Duration::ZERO,
            Support::ClassGroup(discriminant) => class_group::certification_time(discriminant),
            Support::Unknown => Duration::MAX,
        }
    }

    fn listing_time(&self, threads: usize) -> Duration {
        match Algebra::new(&self.curve).rational_root_count() {
            0 => listing::time(&self.curve, threads),
            _ => Duration::MAX,
        }
    }

    /// Proves that PARI's Selmer group is the whole one, in the cheaper of two ways, so that nothing rests on GRH.
    pub fn certify(&mut self, threads: usize, budget: &Budget) -> Result<(), Obstacle> {
        if !self.rests_on_grh() {
            return Ok(());
        }
        let by_class_group = self.class_group_time();
        if self.listing_time(threads) < by_class_group {
            let (_, subgroup) = self.basis(budget)?;
            if !listing::is_whole(&self.curve, &subgroup, threads, budget)? {
                return Err(Obstacle::fault("PARI's Selmer group lacks a class"));
            }
        } else if self.support == Support::Unknown {
            return Err(Obstacle::Open(
                "this version of PARI keeps its descent in a way that ellog cannot certify".into(),
            ));
        } else {
            budget.report(|| format!("removing GRH by certifying a class group, {}", rough(by_class_group)));
            let closure = "prepared -> localbitprec(prepared[2]); bnfcertify(prepared[1][3][1])";
            if budget.pari_on(&self.data, closure, &[])?.small::<i64>()? != 1 {
                return Err(Obstacle::fault("PARI could not certify its class group"));
            }
        }
        self.support = Support::Proved;
        Ok(())
    }

    fn check_dimension(&self, limit: u32, purpose: &str) -> Result<(), Obstacle> {
        if self.dimension <= limit {
            return Ok(());
        }
        Err(Obstacle::Open(format!(
            "the 2-Selmer group has dimension {}, and the limit for {purpose} is {limit}",
            self.dimension
        )))
    }

    /// Coverings of `self.curve` that make a basis of PARI's Selmer group, and that group.
    pub fn basis(&self, budget: &Budget) -> Result<(Vec<Covering>, Subgroup), Obstacle> {
        self.check_dimension(BASIS_LIMIT, "working with its classes")?;
        let closure = "prepared -> localbitprec(prepared[2]); [Vec(C[1], -5) | C <- ell2cover(prepared[1])]";
        let quartics = budget.pari_on(&self.data, closure, &[])?;
        let mut coverings = Vec::new();
        for quartic in quartics.items()? {
            coverings.push(Covering::from_pari(quartic, &self.curve)?);
        }
        let algebra = Algebra::new(&self.curve);
        let classes = coverings.iter().map(|covering| covering.class(&algebra));
        match Subgroup::new(&algebra, classes) {
            Some(subgroup) if coverings.len() as u32 == self.dimension => Ok((coverings, subgroup)),
            _ => Err(Obstacle::fault("PARI's 2-coverings do not fit its bound for the rank")),
        }
    }

    /// A covering of `model` for each class of PARI's Selmer group but the trivial one, in the order of the
    /// combinations of the basis. `model` must be isomorphic to `self.curve`.
    pub fn all_coverings(&self, model: &Curve, budget: &Budget) -> Result<Vec<Covering>, Obstacle> {
        self.check_dimension(LISTED_DIMENSION_LIMIT, "Thue equations")?;
        let (basis, subgroup) = self.basis(budget)?;
        let algebra = Algebra::new(&self.curve);
        // The bits of a combination choose from the basis. Its covering has the index `combination - 1`.
        let mut coverings: Vec<Covering> = Vec::new();
        for combination in 1..1u32 << self.dimension {
            let highest_bit = combination.ilog2();
            let lower_bits = combination - (1 << highest_bit);
            let added = &basis[highest_bit as usize];
            let covering = if lower_bits == 0 {
                added.clone()
            } else {
                // Adding one class at a time to a reduced quartic keeps the numbers small.
                let earlier = &coverings[lower_bits as usize - 1];
                let sum = algebra.multiply(&earlier.class(&algebra), &added.class(&algebra));
                Covering::of_class(&sum, &self.curve, budget)?
            };
            if subgroup.combination(&covering.class(&algebra)) != Some(combination) {
                return Err(Obstacle::fault("PARI returned a quartic of another class"));
            }
            coverings.push(covering);
        }
        let on_model = |covering: Covering| {
            Covering::new(covering.quartic, model)
                .ok_or_else(|| Obstacle::fault("PARI's minimal model is another curve"))
        };
        coverings.into_iter().map(on_model).collect()
    }

    /// The images on `self.curve` of points of the curve that was asked about.
    pub fn forward(&self, points: &[Point], budget: &Budget) -> Result<Vec<Point>, Obstacle> {
        let points = Value::list(points.iter().map(Point::to_pari));
        self.curve.points_from_pari(&budget.pari_on(&self.data, "(prepared, v) -> apply(prepared[4], v)", &[points])?)
    }

    /// The images of points of `self.curve` on `asked`, the curve that was asked about.
    pub fn back(&self, asked: &Curve, points: &[Point], budget: &Budget) -> Result<Vec<Point>, Obstacle> {
        let points = Value::list(points.iter().map(Point::to_pari));
        asked.points_from_pari(&budget.pari_on(&self.data, "(prepared, v) -> apply(prepared[5], v)", &[points])?)
    }
}

/// Whether |j| = |c₄³/Δ| is so large that two roots of the cubic nearly meet.
fn has_close_roots(curve: &Curve) -> bool {
    curve.c4.clone().pow(3u32).abs() > curve.discriminant.clone().abs() << CLOSE_ROOTS_BITS
}

fn integer_array<const N: usize>(list: &Value) -> Result<[Integer; N], ellog_pari::Error> {
    list.integers()?.try_into().map_err(|_| ellog_pari::Error::Shape)
}

fn polynomial(coefficients: &Value) -> Result<Polynomial, ellog_pari::Error> {
    let coefficients = coefficients.items()?.iter().map(Value::rational).collect::<Result<Vec<Rational>, _>>()?;
    Ok(Univariate::new(coefficients).to_polynomial(0))
}

/// Whether X = A(x)/B(x) is the abscissa of a map from `source` to `target` that is not constant.
///
/// It is if X′²·f(x) = c²·F(X) for a rational c ≠ 0, where f and F are the two cubics: the ordinate is then multiplied
/// by X′/c. Curves with such a map between them are isogenous.
pub(super) fn is_isogeny(source: &Curve, target: &Curve, [above, below]: [Polynomial; 2]) -> bool {
    // Both sides are multiplied by B⁴, and X′ is `slope`/B².
    let slope = above.derivative(0) * &below - &above * below.derivative(0);
    let left = slope.power(2) * Univariate::new(source.cubic()).to_polynomial(0);
    let (mut right, mut power) = (Polynomial::default(), Polynomial::constant(1));
    for coefficient in target.cubic().iter().rev() {
        power = power * &below;
        right = right * &above + power.scaled(coefficient);
    }
    let (Some((_, first_left)), Some((_, first_right))) = (left.terms().next(), right.terms().next()) else {
        return false;
    };
    let c_squared = first_left.clone() / first_right;
    square_root(&c_squared).is_some() && right.scaled(c_squared) == left
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::samples;

    #[test]
    fn a_selmer_group_beyond_a_limit_is_not_cut_short() {
        let (budget, curve) = (Budget::default(), samples::curve([0, 0, 0, -25, 0]));
        let mut descent = Descent::new(&curve, 0, &[], &budget).unwrap().0;
        for dimension in [21, 32, 33, 64] {
            descent.dimension = dimension;
            assert!(matches!(descent.all_coverings(&curve, &budget), Err(Obstacle::Open(_))));
            assert_eq!(matches!(descent.basis(&budget), Err(Obstacle::Open(_))), dimension > 32);
        }
    }

    #[test]
    fn a_field_with_a_wrong_unit_is_not_certified() {
        // The field has discriminant −283. The twist makes the listing the dearer way.
        let (budget, curve) = (Budget::default(), samples::curve([0, 0, 0, 4 * 1009 * 1009, -1009 * 1009 * 1009]));
        let mut descent = Descent::new(&curve, 0, &[], &budget).unwrap().0;
        assert_eq!(descent.support, Support::ClassGroup((-283).into()));
        let mut forged = Descent::new(&curve, 0, &[], &budget).unwrap().0;
        // The square of the unit passes for the fundamental one, in each place where PARI keeps it.
        const FORGE: &str = "() -> my(K = bnfinit('y^3 + 4*'y - 1, 1));
            K[8][5] = [nfeltpow(K, K.fu[1], 2)]; K[8][2] *= 2; K[3] *= 2; K[10] = vector(#K[10]);
            [[0, 0, [K]], 128]";
        forged.data = budget.pari_object(FORGE, &[]).unwrap();
        assert_ne!(budget.attempt(Duration::from_millis(200), |budget| forged.certify(1, budget)), Ok(Some(())));
        assert!(forged.rests_on_grh());
        assert_eq!((descent.certify(1, &budget), descent.rests_on_grh()), (Ok(()), false));
    }
}
