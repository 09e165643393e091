//! PARI's 2-descent, on the curve or on one isogenous to it, with the checks that guard it.

use std::time::Duration;

use ellog_pari::{Object, Value};
use rug::{Integer, Rational, ops::Pow};

use super::{Algebra, Covering, Subgroup, listing};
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
        let mut layout: Vec<_> = fields.iter().map(|[degree, _, used]| (degree.to_u32(), *used != 0)).collect();
        layout.sort_unstable();
        match (rational_roots, &layout[..]) {
            (0, [(Some(3), true)]) => Self::ClassGroup(fields[0][1].clone()),
            (1, [(Some(1), false), (Some(2), false)]) => Self::Proved,
            (3, [(Some(1), false), (Some(1), false), (Some(1), false)]) => Self::Proved,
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
        self.discriminant.as_ref().map_or(Duration::ZERO, class_group::time)
    }

    /// Whether the listing proves a Selmer group of this minimal model sooner than a certified descent does.
    pub fn favours_listing(&self, minimal: &Curve, threads: usize) -> bool {
        let by_descent = |discriminant| class_group::time(discriminant) + class_group::certification_time(discriminant);
        self.discriminant.as_ref().is_some_and(|field| listing::time(minimal, threads) < by_descent(field))
    }

    /// About how long it takes to free the descent on this minimal model of GRH.
    pub fn certification_time(&self, minimal: &Curve, threads: usize) -> Duration {
        let time = |discriminant| class_group::certification_time(discriminant).min(listing::time(minimal, threads));
        self.discriminant.as_ref().map_or(Duration::ZERO, time)
    }
}

impl Descent {
    /// The descent, and the points that it finds at once. `known` points spare it a search.
    ///
    /// The bound has the parity of the corank of the 2^∞-Selmer group, which the root number gives (Monsky, Math. Z.
    /// 221, 1996). Before 2.17, PARI can take a wrong sign at a real place, and that would change the parity.
    pub fn new(curve: &Curve, isogeny: u32, known: &[Point], budget: &Budget) -> Result<(Self, Vec<Point>), Obstacle> {
        let (descent, points, has_parity) = Self::at_precision(curve, isogeny, known, 1, budget)?;
        let has_close_roots =
            descent.curve.c4.clone().pow(3u32).abs() > descent.curve.discriminant.clone().abs() << CLOSE_ROOTS_BITS;
        if has_parity && !has_close_roots {
            return Ok((descent, points));
        }
        match Self::at_precision(curve, isogeny, known, 2, budget)? {
            (_, _, false) => Err(Obstacle::fault("PARI's 2-descent contradicts the root number")),
            (again, ..) if has_parity && again.upper != descent.upper => {
                Err(Obstacle::fault("PARI's 2-descent gives different bounds at different precisions"))
            }
            (again, points, true) => Ok((again, points)),
        }
    }

    /// The same at a multiple of the usual precision, and whether the bound has the right parity.
    fn at_precision(
        curve: &Curve,
        isogeny: u32,
        known: &[Point],
        precision_factor: u32,
        budget: &Budget,
    ) -> Result<(Self, Vec<Point>, bool), Obstacle> {
        let arguments = [curve.to_pari(), isogeny.into(), precision_factor.into()];
        let data = budget.pari_object(include_str!("gp/prepare.gp"), &arguments)?;
        let known = Value::list(known.iter().map(Point::to_pari));
        let result = budget.pari_on(&data, include_str!("gp/descend.gp"), &[known])?;
        let [model, abscissa, upper, pairing_rank, points, root_number, fields] = result.tuple()?;
        let minimal = model.integers()?.try_into().ok().and_then(Curve::new).ok_or(ellog_pari::Error::Shape)?;
        let [above, below] = abscissa.tuple()?.each_ref().map(polynomial);
        if !is_isogeny(curve, &minimal, [above?, below?]) {
            return Err(Obstacle::fault("PARI returned a curve that is not isogenous"));
        }
        let field = |field: &Value| field.integers()?.try_into().map_err(|_| ellog_pari::Error::Shape);
        let fields: Vec<[Integer; 3]> = fields.items()?.iter().map(field).collect::<Result<_, _>>()?;
        let (upper, roots): (u32, _) = (upper.small()?, Algebra::new(&minimal).rational_root_count());
        let pairing_rank: u32 = pairing_rank.small()?;
        let dimension = upper + pairing_rank + (roots + 1).ilog2();
        let has_parity = (upper % 2 == 0) == (root_number.small::<i64>()? == 1);
        let descent = Self {
            data,
            curve: minimal,
            isogeny,
            upper,
            dimension,
            pairing_rank,
            support: Support::new(&fields, roots),
        };
        Ok((descent, curve.points_from_pari(points)?, has_parity))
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
        let (by_class_group, by_listing) = (self.class_group_time(), self.listing_time(threads));
        if !self.rests_on_grh() {
            return Ok(());
        } else if by_listing < by_class_group {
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

    /// Coverings of `self.curve` that make a basis of PARI's Selmer group, and that group.
    pub fn basis(&self, budget: &Budget) -> Result<(Vec<Covering>, Subgroup), Obstacle> {
        let closure = "prepared -> localbitprec(prepared[2]); [Vec(C[1], -5) | C <- ell2cover(prepared[1])]";
        let quartics = budget.pari_on(&self.data, closure, &[])?;
        let coverings = quartics.items()?.iter().map(|quartic| Covering::from_pari(quartic, &self.curve));
        let (coverings, algebra) = (coverings.collect::<Result<Vec<_>, _>>()?, Algebra::new(&self.curve));
        match Subgroup::new(&algebra, coverings.iter().map(|covering| covering.class(&algebra))) {
            Some(subgroup) if coverings.len() as u32 == self.dimension => Ok((coverings, subgroup)),
            _ => Err(Obstacle::fault("PARI's 2-coverings do not fit its bound for the rank")),
        }
    }

    /// A covering of `model` for each class of PARI's Selmer group but the trivial one, in the order of the
    /// combinations of the basis. `model` must be isomorphic to `self.curve`.
    pub fn all_coverings(&self, model: &Curve, budget: &Budget) -> Result<Vec<Covering>, Obstacle> {
        let ((basis, subgroup), algebra) = (self.basis(budget)?, Algebra::new(&self.curve));
        let mut coverings: Vec<Covering> = Vec::new();
        for combination in 1..1u32 << self.dimension {
            // Adding one class at a time to a reduced quartic keeps the numbers small.
            let (last, rest) = (&basis[combination.ilog2() as usize], combination - (1 << combination.ilog2()));
            let sum = |rest: &Covering| algebra.multiply(&rest.class(&algebra), &last.class(&algebra));
            let covering = match rest.checked_sub(1) {
                Some(index) => Covering::of_class(&sum(&coverings[index as usize]), &self.curve, budget)?,
                None => last.clone(),
            };
            if subgroup.combination(&covering.class(&algebra)) != Some(combination) {
                return Err(Obstacle::fault("PARI returned a quartic of another class"));
            }
            coverings.push(covering);
        }
        let on_model: Option<_> =
            coverings.into_iter().map(|covering| Covering::new(covering.quartic, model)).collect();
        on_model.ok_or_else(|| Obstacle::fault("PARI's minimal model is another curve"))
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

fn polynomial(coefficients: &Value) -> Result<Polynomial, ellog_pari::Error> {
    let coefficients = coefficients.items()?.iter().map(Value::rational).collect::<Result<Vec<Rational>, _>>()?;
    Ok(Univariate::new(coefficients).to_polynomial(0))
}

/// Whether X = A(x)/B(x) is the abscissa of a map from `source` to `target` that is not constant.
///
/// It is if X′²·f(x) = c²·F(X) for a rational c ≠ 0, where f and F are the two cubics: the ordinate is then multiplied
/// by X′/c. Curves with such a map between them are isogenous.
pub(super) fn is_isogeny(source: &Curve, target: &Curve, [above, below]: [Polynomial; 2]) -> bool {
    let slope = above.derivative(0) * &below - &above * below.derivative(0);
    let left = slope.power(2) * Univariate::new(source.cubic()).to_polynomial(0);
    let (mut right, mut power) = (Polynomial::default(), Polynomial::constant(1));
    for coefficient in target.cubic().iter().rev() {
        power = power * &below;
        right = right * &above + power.scaled(coefficient);
    }
    let ratio = left.terms().zip(right.terms()).next().map(|((_, ours), (_, theirs))| ours.clone() / theirs);
    ratio.is_some_and(|ratio| square_root(&ratio).is_some() && right.scaled(ratio) == left)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::samples;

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
