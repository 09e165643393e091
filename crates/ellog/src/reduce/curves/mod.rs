//! A problem whose solutions lie on curves that may have infinitely many points: rational points, homogeneous problems,
//! and integer points in genus 0.
//!
//! Its equations are split into pieces. Every solution is a `Point`, or the value of the `back` of a `Line` or an
//! `Elliptic` at a rational point where that is defined, or lies on a `Torsor` or a `Cover`, which are split further once
//! their points are known.

mod cover;
mod domain;
mod plane;
mod split;
mod torsor;
mod variety;
mod weights;

use rug::Rational;

pub(crate) use self::{
    cover::Cover,
    domain::{Domain, Filters, Question, Signs},
    split::common_zeros,
    torsor::{Torsor, TorsorShape},
};
use crate::{
    algebra::{Fraction, Polynomial},
    elliptic::curve::{Curve, Point},
};

pub(crate) enum Piece {
    /// A value for each unknown.
    Point(Vec<Rational>),
    /// Each unknown as a function of variable 0. They are not all constant.
    Line(Vec<Fraction>),
    Elliptic(Elliptic),
    Torsor(Torsor),
    Cover(Cover),
}

/// An elliptic curve, with its y as variable 0 and its x as variable 1.
pub(crate) struct Elliptic {
    pub curve: Curve,
    /// Each unknown as a function on the curve. No part has a degree above 1 in y.
    pub back: Vec<Fraction>,
    /// Its y and its x, in the unknowns. They are defined at every solution that belongs to this piece.
    pub forth: [Fraction; 2],
    /// Polynomials on the curve that vanish at no such solution. Away from their zeros, the equations hold.
    pub nonzero: Vec<Polynomial>,
    /// Points that were met on the way.
    pub known: Vec<Point>,
}

impl Elliptic {
    pub fn equation(&self) -> Polynomial {
        plane::equation_of(&self.curve)
    }

    /// The unknowns at a point, if they are defined there.
    pub fn unknowns_at(&self, point: &Point) -> Option<Vec<Rational>> {
        let (x, y) = point.coordinates()?;
        let coordinates = [y.clone(), x.clone()];
        self.back.iter().map(|unknown| unknown.evaluate(&coordinates)).collect()
    }
}
