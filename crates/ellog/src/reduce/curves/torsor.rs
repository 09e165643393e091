//! Conics, and cubics and quartics of genus 1, on which a rational point is still to be found.

use rug::Rational;

use super::{
    Piece,
    plane::{Plane, PlaneChange},
    split::Split,
};
use crate::{
    algebra::{Fraction, Polynomial, Univariate},
    base::{budget::Budget, error::Failure},
    reduce::classify::{cubic, linear},
};

pub(crate) struct Torsor {
    pub(super) plane: Plane,
    pub shape: TorsorShape,
}

pub(crate) enum TorsorShape {
    /// u² = q(v), where q has integer coefficients, degree 2 or 4, and no repeated root.
    Double(Univariate),
    /// A nonsingular cubic with no rational point at infinity, and its invariants c₄ and c₆.
    Cubic([Rational; 2]),
}

/// A rational point of a torsor.
pub(super) enum Base {
    Affine([Rational; 2]),
    /// On u² = q(v), by the square root of the leading coefficient.
    AtInfinity(Rational),
}

impl Torsor {
    /// Its equation, with u and v as variables 0 and 1.
    pub fn curve(&self) -> &Polynomial {
        &self.plane.curve
    }

    /// What it comes to with this point, which must lie on it. `others` help to find generators.
    pub fn through(
        &self,
        point: &[Rational; 2],
        others: Vec<[Rational; 2]>,
        budget: &Budget,
    ) -> Result<Vec<Piece>, Failure> {
        self.split_at(&Base::Affine(point.clone()), others, budget)?.finish(budget)
    }

    pub(super) fn split_at(&self, base: &Base, others: Vec<[Rational; 2]>, budget: &Budget) -> Result<Split, Failure> {
        let (plane, change) = match (&self.shape, base) {
            (TorsorShape::Double(conic), Base::Affine(point)) if conic.degree() == 2 => {
                (self.plane.swapped(), PlaneChange::projection(&[point[1].clone(), point[0].clone()]))
            }
            (TorsorShape::Double(quartic), Base::Affine(point)) => {
                (self.plane.knowing(others), to_cubic(quartic, point))
            }
            // The new u stays finite at one point at infinity, so the equation has a lower degree in v.
            (TorsorShape::Double(right_side), Base::AtInfinity(root)) => {
                let v = Polynomial::variable(1);
                let mut shift = v.scaled(root);
                if right_side.degree() == 4 {
                    shift = (shift + Polynomial::constant(right_side.coefficient(3) / root / 2u32)) * v;
                }
                (self.plane.clone(), PlaneChange::shear(shift))
            }
            // From the third point of the tangent, that tangent is a rational branch point. So the x of the elliptic
            // curve comes out with degree 1, which makes the bound on heights sharp.
            (TorsorShape::Cubic(_), Base::Affine(point)) => {
                (self.plane.knowing(others), PlaneChange::projection(&cubic::third_point(self.curve(), point)))
            }
            (TorsorShape::Cubic(_), Base::AtInfinity(_)) => unreachable!("only a double cover is given such a point"),
        };
        plane.changed(change, budget)
    }
}

/// A change after which u² = q(v) is of degree 2 in a variable, with a cubic for discriminant. Let t = v − v₀.
fn to_cubic(quartic: &Univariate, [u0, v0]: &[Rational; 2]) -> PlaneChange {
    let [u, v] = [0, 1].map(Polynomial::variable);
    let t = linear(0, 1, -v0.clone());
    if *u0 == 0 {
        return PlaneChange {
            forth: [Fraction::new(u.clone(), t.power(2)), Fraction::new(Polynomial::constant(1), t)],
            back: [Fraction::new(u, v.power(2)), Fraction::new(linear(0, v0, 1), v)],
        };
    }
    // u = u₀ + u₁t + τt², where the first two terms are the tangent. Then t² divides the equation.
    let tangent = t.scaled(quartic.derivative().evaluate(v0) / u0 / 2u32) + Polynomial::constant(u0);
    PlaneChange::of_ordinate(Polynomial::constant(1), tangent, t.power(2))
}
