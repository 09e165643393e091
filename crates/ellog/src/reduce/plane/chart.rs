//! Changes of unknowns that keep S-integral points S-integral.

use rug::{Integer, Rational};

use super::{Covered, Locus};
use crate::{
    algebra::{Polynomial, multivariate},
    reduce::step::{Rule, Step},
};

/// A curve in other unknowns.
pub(super) struct Chart {
    pub plane: Locus,
    /// The old unknowns as polynomials in the new.
    old: [Polynomial; 2],
    /// `None` if the unknowns are at most exchanged.
    step: Option<Step>,
}

impl Chart {
    /// The cover that `way` gives in the new unknowns, as one in the old.
    pub fn cover(&self, way: impl FnOnce(&Locus) -> Covered) -> Covered {
        let old = self.old.clone();
        let cover =
            way(&self.plane)?.then(move |point| Ok(vec![old.each_ref().map(|unknown| unknown.evaluate(point))]));
        Ok(self.step.clone().into_iter().fold(cover, |cover, step| cover.after(step)))
    }
}

/// The two orders of the unknowns, and for each other rational point at infinity a change that puts it on the u-axis.
/// The degree in u is then below the degree of the curve.
pub(super) fn all(plane: &Locus) -> Vec<Chart> {
    let [u, v] = [0, 1].map(Polynomial::variable);
    let mut swapped = plane.with_curve(plane.curve.swapped());
    swapped.names.swap(0, 1);
    let mut charts = vec![
        Chart { plane: plane.clone(), old: [u.clone(), v.clone()], step: None },
        Chart { plane: swapped, old: [v.clone(), u.clone()], step: None },
    ];
    let top = plane.curve.homogeneous_part(plane.curve.degree()).to_univariate(0);
    let mut slopes = top.rational_roots();
    slopes.sort();
    for slope in slopes.into_iter().filter(|slope| *slope != 0) {
        // With as + bt = 1, the matrix of (u, v) ↦ (au − tv, bu + sv) is invertible over ℤ.
        let (a, b) = slope.into_numer_denom();
        let (_, s, t) = a.clone().extended_gcd(b.clone(), Integer::new());
        let old = [u.scaled(a) - v.scaled(t), u.scaled(b) + v.scaled(s)];
        let mut changed = plane.with_new_unknown(plane.curve.compose(&old), "");
        changed.names[1] = changed.letters.fresh("");
        let definitions = [0, 1].map(|index| format!("{} = {}", plane.names[index], changed.print(&old[index])));
        let step = Step::new(Rule::Change, [definitions.join(", "), changed.text()]);
        charts.push(Chart { plane: changed, old, step: Some(step) });
    }
    charts.sort_by_key(|chart| chart.plane.curve.degree_in(0));
    charts
}

/// The curve in t = d(u − g(v)) and v, if that lowers its degree.
///
/// g is the part of degree 2 and more of the mean of the roots u, and d is its denominator. So t is a polynomial over
/// ℤ in u and v, and S-integral with them.
pub(super) fn sheared(plane: &Locus) -> Option<Chart> {
    let [.., next, leading] = &plane.curve.coefficients_in(0)[..] else { return None };
    let (sum_of_roots, _) = (-next.clone()).to_univariate(1).divide(&leading.to_univariate(1));
    let mean = sum_of_roots.to_polynomial(1).scaled((1, plane.curve.degree_in(0)));
    let shift = &mean - mean.homogeneous_part(0) - mean.homogeneous_part(1);
    // If u + g(v) is to cancel anything, the curve holds the power of g that the top power of u brings.
    if shift.is_zero() || shift.degree() * plane.curve.degree_in(0) > plane.curve.degree() {
        return None;
    }
    let denominator = Rational::from(shift.content().denom());
    let old = [Polynomial::variable(0).scaled(denominator.clone().recip()) + &shift, Polynomial::variable(1)];
    let changed = plane.with_new_unknown(multivariate::substituted(&plane.curve, 0, &old[0]), "t");
    let definition =
        format!("{} = {}", changed.names[0], plane.print(&(Polynomial::variable(0) - shift).scaled(denominator)));
    let step = Some(Step::new(Rule::Change, [definition, changed.text()]));
    (changed.curve.degree() < plane.curve.degree()).then_some(Chart { plane: changed, old, step })
}
