//! Curves that ellog cannot parametrise, with their maps onto simpler ones.

use rug::Rational;

use super::{Piece, plane::Plane, split::Split, variety::Variety};
use crate::{
    algebra::Polynomial,
    base::{budget::Budget, error::Failure, primes},
};

/// If one of its quotients has finitely many rational points, their fibres hold all of its own.
pub(crate) struct Cover {
    variety: Variety,
    pub quotients: Vec<Quotient>,
}

/// A plane curve, with the two polynomials that map a variety into it.
pub(crate) struct Quotient {
    map: [Polynomial; 2],
    pub curve: Polynomial,
}

impl Quotient {
    /// Its pieces, in its own two variables.
    pub fn pieces(&self, budget: &Budget) -> Result<Vec<Piece>, Failure> {
        Split::of([Variety::space(2).with([self.curve.clone()])]).finish(budget)
    }
}

impl Cover {
    /// The pieces of the fibres above these points of a quotient.
    pub fn fibres(
        &self,
        quotient: &Quotient,
        points: &[Vec<Rational>],
        budget: &Budget,
    ) -> Result<Vec<Piece>, Failure> {
        let fibre = |point: &Vec<Rational>| {
            let equations = quotient.map.iter().zip(point).map(|(image, value)| image - Polynomial::constant(value));
            self.variety.clone().with(equations)
        };
        Split::of(points.iter().map(fibre)).finish(budget)
    }
}

/// The variety above the plane's curve.
pub(super) fn projection(plane: &Plane) -> Cover {
    let quotient = Quotient { map: plane.slots.map(Polynomial::variable), curve: plane.curve.clone() };
    Cover { variety: plane.variety.clone(), quotients: vec![quotient] }
}

/// The quotients of the plane's curve by its symmetries about the mean of the roots in either variable.
pub(super) fn folds(plane: &Plane) -> Cover {
    let mut quotients = Vec::new();
    for plane in [plane.clone(), plane.swapped()] {
        let Some(mean) = plane.mean_of_roots() else { continue };
        let [u, v] = [0, 1].map(Polynomial::variable);
        let (centred, distance) = (plane.curve.compose(&[&u + &mean]), &u - mean);
        let embedded = |map: [Polynomial; 2]| map.map(|image| image.compose(&plane.slots.map(Polynomial::variable)));
        let period = centred.terms().fold(0, |period, (monomial, _)| primes::gcd(period, monomial[0].into())) as u16;
        for order in (2..=period).filter(|order| period.is_multiple_of(*order)) {
            let divided = centred.terms().map(|(monomial, coefficient)| {
                let mut monomial = *monomial;
                monomial[0] /= order;
                (monomial, coefficient.clone())
            });
            let curve: Polynomial = divided.collect();
            // If v² = q(u²), then (uv)² = u²q(u²) is a second quotient.
            if let ([rest, middle, leading], 2) = (&curve.coefficients_in(1)[..], order)
                && middle.is_zero()
            {
                let map = embedded([distance.power(2), &distance * &v]);
                quotients.push(Quotient { map, curve: leading * v.power(2) + rest * &u });
            }
            quotients.push(Quotient { map: embedded([distance.power(order.into()), v.clone()]), curve });
        }
    }
    // A quotient of degree 1 in a variable has infinitely many points.
    quotients.retain(|quotient| (0..2).all(|variable| quotient.curve.degree_in(variable) > 1));
    quotients.sort_by_key(|quotient| quotient.curve.degree());
    Cover { variety: plane.variety.clone(), quotients }
}
