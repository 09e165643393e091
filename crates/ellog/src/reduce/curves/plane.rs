//! An irreducible equation in two variables u and v, linear in neither: one step towards a line or an elliptic curve.

use rug::{Integer, Rational};

use super::{
    Elliptic, Piece, cover,
    split::{Split, common_zeros},
    torsor::{Base, Torsor, TorsorShape},
    variety::{Change, Variety},
};
use crate::{
    algebra::{Fraction, Polynomial, Univariate, multivariate, square_root},
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    elliptic::curve::{Curve, Point},
    reduce::classify::{cubic, linear},
};

/// One equation of a variety, with its variables as u and v.
#[derive(Clone)]
pub(super) struct Plane {
    pub variety: Variety,
    /// The variables that u and v stand for.
    pub slots: [usize; 2],
    /// In variables 0 and 1.
    pub curve: Polynomial,
}

/// A birational change of the plane: the new u and v in the old ones, and the old in the new.
pub(super) struct PlaneChange {
    pub forth: [Fraction; 2],
    pub back: [Fraction; 2],
}

impl PlaneChange {
    /// The new u is (factor·u − shift)/divisor, for polynomials in v.
    pub fn of_ordinate(factor: Polynomial, shift: Polynomial, divisor: Polynomial) -> Self {
        let u = Polynomial::variable(0);
        Self {
            forth: [Fraction::new(&u * &factor - &shift, divisor.clone()), Fraction::variable(1)],
            back: [Fraction::new(u * divisor + shift, factor), Fraction::variable(1)],
        }
    }

    /// The new u is u − shift, for a polynomial in v.
    pub fn shear(shift: Polynomial) -> Self {
        Self::of_ordinate(Polynomial::constant(1), shift, Polynomial::constant(1))
    }

    /// The lines through a point become the lines on which v is constant.
    pub fn projection([u0, v0]: &[Rational; 2]) -> Self {
        let [u, v] = [0, 1].map(Polynomial::variable);
        Self {
            forth: [
                linear(1, 0, -u0.clone()).into(),
                Fraction::new(linear(0, 1, -v0.clone()), linear(1, 0, -u0.clone())),
            ],
            back: [linear(1, 0, u0).into(), (u * v + Polynomial::constant(v0)).into()],
        }
    }

    /// The lines with u = slope·v + constant become the lines on which v is constant.
    fn direction(slope: &Rational) -> Self {
        Self {
            forth: [Fraction::variable(1), linear(1, -slope.clone(), 0).into()],
            back: [linear(slope, 1, 0).into(), Fraction::variable(0)],
        }
    }
}

pub(super) fn step(
    variety: &Variety,
    equation: &Polynomial,
    slots: [usize; 2],
    budget: &Budget,
) -> Result<Split, Failure> {
    let planes = [[slots[1], slots[0]], slots].map(|slots| Plane {
        variety: variety.clone(),
        slots,
        curve: multivariate::renumbered(equation, &slots),
    });
    // A Weierstrass equation that was typed keeps its coordinates.
    if variety.back.iter().enumerate().all(|(variable, unknown)| *unknown == Fraction::variable(variable))
        && let Some((plane, curve)) = planes.iter().find_map(|plane| Some((plane, weierstrass(&plane.curve)?)))
    {
        return plane.as_elliptic(curve, budget);
    }
    let quadratic = planes.iter().filter_map(|plane| Some((plane, discriminant(&plane.curve)?)));
    let simplest = quadratic.min_by_key(|(plane, (_, rest))| (rest.degree(), right_side(&plane.curve).is_none()));
    match simplest {
        Some((plane, (root, _))) => match right_side(&plane.curve) {
            Some(right_side) => plane.double_cover(right_side, budget),
            None => plane.complete_square(&root, budget),
        },
        None => planes[1].lower_degree(budget),
    }
}

/// (s, q) such that the discriminant in u is s²q and q has no repeated root, if the degree in u is 2.
fn discriminant(curve: &Polynomial) -> Option<(Univariate, Univariate)> {
    Some(multivariate::discriminant(curve, 0)?.to_univariate(1).split_square())
}

/// q, if the curve is u² = q(v) with integer coefficients and no repeated root.
fn right_side(curve: &Polynomial) -> Option<Univariate> {
    let [rest, middle, leading] = <[Polynomial; 3]>::try_from(curve.coefficients_in(0)).ok()?;
    let sign = leading.as_constant().filter(|sign| *sign.as_abs() == 1 && middle.is_zero())?;
    Some(rest.scaled(-sign).to_univariate(1)).filter(|right_side| right_side.split_square().0.degree() == 0)
}

/// u² + a₁uv + a₃u − v³ − a₂v² − a₄v − a₆.
pub(crate) fn equation_of(curve: &Curve) -> Polynomial {
    let [u, v] = [0, 1].map(Polynomial::variable);
    let cubic = Univariate::new([&curve.a6, &curve.a4, &curve.a2, &Integer::from(1)]);
    (&u + v.scaled(&curve.a1) + Polynomial::constant(&curve.a3)) * &u - cubic.to_polynomial(1)
}

/// The elliptic curve whose equation this is, if there is one.
fn weierstrass(equation: &Polynomial) -> Option<Curve> {
    let equation = equation.scaled(Some(equation.coefficient(2, 0)).filter(|sign| *sign.as_abs() == 1)?);
    let at = |u, v| equation.coefficient(u, v).into_numer_denom().0;
    Curve::new([at(1, 1), -at(0, 2), at(1, 0), -at(0, 1), -at(0, 0)]).filter(|curve| equation_of(curve) == equation)
}

impl Plane {
    fn embedded(&self, change: PlaneChange) -> Change {
        Change::of_plane(change.forth, change.back, self.slots, self.variety.count())
    }

    pub fn changed(&self, change: PlaneChange, budget: &Budget) -> Result<Split, Failure> {
        Ok(Split::by_change(&self.variety, &self.embedded(change), budget)?)
    }

    /// This plane, knowing these points of its curve too.
    pub fn knowing(&self, points: impl IntoIterator<Item = [Rational; 2]>) -> Self {
        let mut plane = self.clone();
        for [u, v] in points {
            let mut point = vec![Rational::new(); self.variety.count()];
            (point[self.slots[0]], point[self.slots[1]]) = (u, v);
            plane.variety.known.push(point);
        }
        plane
    }

    fn known_points(&self) -> impl Iterator<Item = [Rational; 2]> {
        let pairs = self.variety.known.iter().map(|point| self.slots.map(|slot| point[slot].clone()));
        pairs.filter(|pair| self.curve.evaluate(pair) == 0)
    }

    /// For au² + bu + c with discriminant s²q, the new u is (2au + b)/s.
    fn complete_square(&self, root: &Univariate, budget: &Budget) -> Result<Split, Failure> {
        let coefficients = self.curve.coefficients_in(0);
        let (rest, middle, doubled) = (&coefficients[0], &coefficients[1], coefficients[2].scaled(2));
        let root = root.to_polynomial(1);
        let change = PlaneChange::of_ordinate(doubled.clone(), -middle.clone(), root.clone());
        let (changed, left_out) = self.variety.changed(&self.embedded(change), budget)?;
        // Where a or c vanishes, the discriminant is the square of b.
        let ordinate = Fraction::new(middle.clone(), root);
        let above = |v: Rational| Some([ordinate.evaluate(&[Rational::new(), v.clone()])?, v]);
        let points = (rest * doubled).to_univariate(1).rational_roots().into_iter().filter_map(above);
        let changed = changed.map(|variety| Self { variety, ..self.clone() }.knowing(points).variety);
        Ok(Split::of(left_out.into_iter().chain(changed)))
    }

    /// The curve is u² = q(v), with q of degree at least 2.
    fn double_cover(&self, right_side: Univariate, budget: &Budget) -> Result<Split, Failure> {
        match right_side.degree() {
            3 => self.minimal_model(&right_side, budget),
            2 | 4 => {
                let at_root = right_side.rational_roots().pop().map(|root| Base::Affine([Rational::new(), root]));
                let at_infinity = square_root(&right_side.leading()).map(Base::AtInfinity);
                let plain = at_root.or(at_infinity).or_else(|| self.known_points().next().map(Base::Affine));
                let torsor = Torsor { plane: self.clone(), shape: TorsorShape::Double(right_side) };
                match plain {
                    Some(base) => torsor.split_at(&base, Vec::new(), budget),
                    None => Ok(Split::piece(Piece::Torsor(torsor))),
                }
            }
            _ => Ok(Split::piece(Piece::Cover(cover::folds(self)))),
        }
    }

    /// The curve is u² = d₃v³ + d₂v² + d₁v + d₀. With X = 9d₃v + 3d₂ and Y = 27d₃u it is Y² = X³ − 27c₄X − 54c₆, and on
    /// an isomorphic model 36x + 3b₂ = k²X and 108(2y + a₁x + a₃) = k³Y.
    fn minimal_model(&self, cubic: &Univariate, budget: &Budget) -> Result<Split, Failure> {
        let broken = || Obstacle::fault("a minimal model is not isomorphic to its curve");
        let [c4, c6] = cubic::invariants_of_double_cover(cubic);
        let curve = Curve::minimal_with(&c4, &c6, budget)?;
        let scale = curve.twist_from(&c4, &c6).and_then(|square| square_root(&square)).ok_or_else(broken)?;
        let [d2, d3] = [2, 3].map(|exponent| cubic.coefficient(exponent));
        let square = scale.clone().square();
        let (slope, offset) = (square.clone() * &d3 / 4u32, (square.clone() * d2 - &curve.b2) / 12u32);
        let stretch = square * scale * d3 / 4u32;

        let x = linear(0, &slope, &offset);
        let y = (linear(&stretch, 0, -curve.a3.clone()) - x.scaled(&curve.a1)).scaled((1, 2));
        let u = linear(2, &curve.a1, &curve.a3).scaled(stretch.recip());
        let v = linear(0, 1, -offset).scaled(slope.recip());
        let change = PlaneChange { forth: [y.into(), x.into()], back: [u.into(), v.into()] };
        let (Some(variety), _) = self.variety.changed(&self.embedded(change), budget)? else {
            return Ok(Split::default());
        };
        let equation = equation_of(&curve);
        if !variety
            .equations
            .contains(&multivariate::normalised(equation.compose(&self.slots.map(Polynomial::variable))))
        {
            return Err(broken().into());
        }
        Self { variety, slots: self.slots, curve: equation }.as_elliptic(curve, budget)
    }

    /// The plane's equation is that of `curve`, with u for y and v for x.
    fn as_elliptic(&self, curve: Curve, budget: &Budget) -> Result<Split, Failure> {
        let Variety { equations, open, back, forth, nonzero, .. } = &self.variety;
        if equations.len() > 1 || open.len() > 2 {
            return Ok(Split::piece(Piece::Cover(cover::projection(self))));
        }
        let equation = equation_of(&curve);
        let on_curve = |polynomial: &Polynomial| multivariate::renumbered(polynomial, &self.slots).remainder(&equation);
        let mut simplified = Vec::new();
        for unknown in back.iter().map(|unknown| unknown.map(on_curve)) {
            if unknown.denominator.is_zero() {
                return Ok(Split::default());
            }
            simplified.push(unknown.cancelled(budget)?);
        }
        Ok(Split::piece(Piece::Elliptic(Elliptic {
            back: simplified,
            forth: self.slots.map(|slot| forth[slot].clone()),
            nonzero: nonzero.iter().map(on_curve).collect(),
            known: self.known_points().map(|[y, x]| Point::Affine { x, y }).collect(),
            curve,
        })))
    }

    /// The curve has degree at least 3 in both variables. From a point of high multiplicity it has a lower one.
    fn lower_degree(&self, budget: &Budget) -> Result<Split, Failure> {
        let (curve, degree) = (&self.curve, self.curve.degree());
        let slopes = curve.homogeneous_part(degree).to_univariate(0).rational_roots();
        let singular = common_zeros(&[curve.clone(), curve.derivative(0), curve.derivative(1)], budget)?;
        let mut changes = Vec::new();
        for change in slopes.iter().map(PlaneChange::direction).chain(singular.iter().map(PlaneChange::projection)) {
            // A projection gives the curve a power of u as a factor.
            let mut coefficients = curve.numerator_at(&change.back).coefficients_in(0);
            coefficients.drain(..coefficients.iter().take_while(|coefficient| coefficient.is_zero()).count());
            match &coefficients[..] {
                [_] | [_, _] => changes.push((0, change)),
                [c, b, a] => {
                    changes.push(((b * b - (a * c).scaled(4)).to_univariate(1).split_square().1.degree(), change))
                }
                _ => {}
            }
        }
        if let Some((_, change)) = changes.into_iter().min_by_key(|(degree, _)| *degree) {
            return self.changed(change, budget);
        } else if degree == 3 {
            // A singular cubic with no rational singular point is three conjugate lines, and has no rational point.
            let Some(invariants) = cubic::invariants(&curve.homogenised(2)) else {
                return Ok(Split::default());
            };
            return Ok(Split::piece(Piece::Torsor(Torsor {
                plane: self.clone(),
                shape: TorsorShape::Cubic(invariants),
            })));
        }
        for plane in [self.clone(), self.swapped()] {
            if let Some(mean) = plane.mean_of_roots()
                && plane.curve.compose(&[Polynomial::variable(0) + &mean]).degree() < degree
            {
                return plane.changed(PlaneChange::shear(mean), budget);
            }
        }
        Ok(Split::piece(Piece::Cover(cover::folds(self))))
    }

    pub fn swapped(&self) -> Self {
        Self { variety: self.variety.clone(), slots: [self.slots[1], self.slots[0]], curve: self.curve.swapped() }
    }

    /// The mean of the roots in u, if that is a polynomial in v.
    pub fn mean_of_roots(&self) -> Option<Polynomial> {
        let [.., next, leading] = &self.curve.coefficients_in(0)[..] else { return None };
        Some(multivariate::quotient(next, leading)?.scaled((-1, self.curve.degree_in(0))))
    }
}
