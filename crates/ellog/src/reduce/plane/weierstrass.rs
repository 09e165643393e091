//! S-integral points of cubics and quartics, by a map to a Weierstrass model that has its poles at infinity.
//!
//! Such a map is given by two polynomials. Scaled to integer coefficients, they are S-integral wherever the unknowns
//! are. No formula here is trusted: each time, the equation of the model is checked modulo the curve.

use rug::Rational;

use super::{Covered, DoubleCover, Locus};
use crate::{
    Error,
    algebra::{self, Polynomial, Univariate, multivariate},
    base::error::{Failure, Obstacle},
    reduce::{
        cover::Cover,
        step::{Rule, Step},
    },
};

/// Polynomials in u and v with y² = cubic(x) on the curve.
struct Map {
    x: Polynomial,
    y: Polynomial,
    cubic: Univariate,
}

pub(super) fn no_map(plane: &Locus) -> Failure {
    let reason = format!(
        "`primes` needs a map to a Weierstrass model with poles only at infinity, and {:.200} has none that ellog \
         knows: it takes a rational point at infinity, a biquadratic quartic, ax^3 + by^3 + cxy + d, or a cubic form \
         equal to a constant; leave out `primes` to get its integer solutions",
        plane.text()
    );
    Error::new(reason).into()
}

fn constant(value: &Rational) -> Polynomial {
    Polynomial::constant(value)
}

impl Map {
    fn cover(self, plane: &Locus) -> Covered {
        let defect = self.y.power(2) - self.cubic.to_polynomial(0).compose(std::slice::from_ref(&self.x));
        if multivariate::quotient(&defect, &plane.curve).is_none() {
            return Err(Obstacle::fault("a map to a Weierstrass model fails its check").into());
        }
        let right_side = multivariate::substituted(
            &self.cubic.to_polynomial(1),
            1,
            &Polynomial::variable(1).scaled(self.x.content()),
        );
        let mut model =
            plane.with_new_unknown(Polynomial::variable(0).scaled(self.y.content()).power(2) - right_side, "YW");
        model.names[1] = model.letters.fresh("XZ");
        let (x, y) = (self.x.primitive(), self.y.primitive());
        let definitions = format!("{} = {}, {} = {}", model.names[1], plane.print(&x), model.names[0], plane.print(&y));
        let step = Step::new(Rule::Weierstrass, [plane.text(), definitions, model.text()]);
        // With variable 2 for the value of x, this vanishes at the v of each point that has that value.
        let relation = multivariate::resultant(&plane.curve, &(x - Polynomial::variable(2)), 0, &plane.budget)?;
        let abscissas = model.cover_by_shape()?.after(step).then(|[_, x]| Ok(vec![x.clone()]));
        let values = abscissas.then(move |x| match relation.at(2, x) {
            in_v if in_v.is_zero() => Err(Obstacle::fault("a map to a Weierstrass model is constant").into()),
            in_v => Ok(in_v.to_univariate(1).rational_roots()),
        });
        let plane = plane.clone();
        Ok(values.then(move |v| Ok(plane.above(v)?)))
    }
}

/// A cubic that a translation brings to F + λH + k, where H is the Hessian of the cubic form F.
///
/// That covers F = −k, and ax³ + by³ + cxy + d, whose Hessian is a multiple of xy. With G the Jacobian determinant of
/// F and H, and Δ the discriminant of F, Cayley's identity G² = 4H³ − 27ΔF² gives G² = 4H³ − 27Δ(λH + k)².
pub(super) fn by_hessian(plane: &Locus) -> Covered {
    let form = plane.curve.homogeneous_part(3);
    let [form_u, form_v] = [0, 1].map(|variable| form.derivative(variable));
    let hessian = form_u.jacobian(&form_v).scaled((-1, 4));
    // The Hessian has the discriminant −3Δ.
    let [h0, h1, h2] = [(2, 0), (1, 1), (0, 2)].map(|(i, j)| hessian.coefficient(i, j));
    let discriminant = (h1.square() - h0 * h2 * 4u32) / -3;
    // Translating by (s, t) adds s∂F/∂u + t∂F/∂v to the quadratic part, which must become λH.
    let columns = [-form_u, -form_v, hessian.clone()];
    let solution = combination(&columns, &plane.curve).filter(|_| plane.curve.degree() == 3 && discriminant != 0);
    let [s, t, lambda] = solution.ok_or_else(|| no_map(plane))?;
    let centred = [Polynomial::variable(0) - constant(&s), Polynomial::variable(1) - constant(&t)];
    let k = (&plane.curve - (&form + hessian.scaled(&lambda)).compose(&centred))
        .as_constant()
        .ok_or_else(|| no_map(plane))?;
    let x = Polynomial::variable(0);
    let cubic = x.power(3).scaled(4) - (x.scaled(lambda) + constant(&k)).power(2).scaled(discriminant * 27u32);
    Map { x: hessian.compose(&centred), y: form.jacobian(&hessian).compose(&centred), cubic: cubic.to_univariate(0) }
        .cover(plane)
}

/// The combination of three quadratic forms that is the quadratic part of `target`, by Cramer's rule.
fn combination(forms: &[Polynomial; 3], target: &Polynomial) -> Option<[Rational; 3]> {
    let determinant = |replaced: Option<usize>| {
        let row = |index: usize| {
            let form = if replaced == Some(index) { target } else { &forms[index] };
            [(2, 0), (1, 1), (0, 2)].map(|(i, j)| constant(&form.coefficient(i, j))).to_vec()
        };
        algebra::determinant(&[0, 1, 2].map(row)).coefficient(0, 0)
    };
    let whole = Some(determinant(None)).filter(|whole| *whole != 0)?;
    Some([0, 1, 2].map(|index| determinant(Some(index)) / &whole))
}

/// A curve of degree 2 in u for which y² = q(v) is a quartic.
pub(super) fn of_double_cover(plane: &Locus) -> Covered {
    let cover = DoubleCover::new(plane).filter(|cover| cover.right_side.degree() == 4).ok_or_else(|| no_map(plane))?;
    let quartic = &cover.right_side;
    let Some(map) = with_square_leading(quartic).or_else(|| biquadratic(quartic)) else {
        let map = if cover.square.degree() == 0 { with_rational_pole(plane) } else { None };
        return map.ok_or_else(|| no_map(plane))?.cover(plane);
    };
    let ordinates = plane.with_new_unknown(Polynomial::variable(0).power(2) - quartic.to_polynomial(1), "");
    let step = Step::new(Rule::Ordinate, [plane.text(), plane.names[0].clone(), ordinates.text()]);
    let values = map.cover(&ordinates)?.after(step).then(|[_, v]| Ok(vec![v.clone()]));
    let plane = plane.clone();
    Ok(Cover::union(vec![values, Cover::known(cover.square.rational_roots())])?.then(move |v| Ok(plane.above(v)?)))
}

/// u² = k²(P² + αv + β) with P = v² + p₁v + p₀.
///
/// x = u/k + P satisfies x² − 2xP = αv + β. That is quadratic in v, and its discriminant is a cubic in x.
fn with_square_leading(quartic: &Univariate) -> Option<Map> {
    let k = algebra::square_root(&quartic.leading())?;
    let monic = quartic.scaled(&quartic.leading().recip());
    let p1 = monic.coefficient(3) / 2u32;
    let p0 = (monic.coefficient(2) - p1.clone().square()) / 2u32;
    let root = Univariate::new([p0, p1, 1.into()]).to_polynomial(1);
    let rest = monic.to_polynomial(1) - root.power(2);
    // Variable 0 stands for x in the relation, and for u in the map.
    let relation = Polynomial::variable(0).power(2) - (Polynomial::variable(0) * &root).scaled(2) - rest;
    let x = Polynomial::variable(0).scaled(k.recip()) + root;
    let y = multivariate::substituted(&relation.derivative(1), 0, &x);
    Some(Map { x, y, cubic: multivariate::discriminant(&relation, 1)?.to_univariate(0) })
}

/// u² = az⁴ + bz² + c with z = v + shift, where x = z² and y = zu give y² = x(ax² + bx + c).
fn biquadratic(quartic: &Univariate) -> Option<Map> {
    let shift = quartic.coefficient(3) / quartic.leading() / 4u32;
    let centred = quartic.translated(&-shift.clone());
    let z = Polynomial::variable(1) + constant(&shift);
    let cubic = Univariate::new([Rational::new(), centred.coefficient(0), centred.coefficient(2), centred.leading()]);
    (centred.coefficient(1) == 0).then(|| Map { x: z.power(2), y: z * Polynomial::variable(0), cubic })
}

/// a(v)u² + b(v)u + c(v) = 0 with a quartic discriminant D, and a rational root v₀ of a, above which u has a pole.
///
/// Put z = v − v₀ and b₀ = b(v₀). Then w = (2au + b − b₀)/2z is a polynomial, and (b₀ + 2zw)² = D gives
/// zw² + b₀w = (D − b₀²)/4z = c₀ + c₁z + c₂z² + c₃z³. So x = w² − c₁ − c₂z − c₃z² has zx = c₀ − b₀w. Eliminating w
/// leaves an equation of degree 2 in z, and completing its square gives the cubic below.
fn with_rational_pole(plane: &Locus) -> Option<Map> {
    let coefficients = plane.curve.coefficients_in(0);
    let root = coefficients[2].to_univariate(1).rational_roots().into_iter().min()?;
    let z = Polynomial::variable(1) - constant(&root);
    let b0 = coefficients[1].to_univariate(1).evaluate(&root);
    let w = multivariate::quotient(&(plane.curve.derivative(0) - constant(&b0)), &z.scaled(2))?;
    let discriminant = multivariate::discriminant(&plane.curve, 0)?.to_univariate(1).translated(&root);
    let [c0, c1, c2, c3] = [1, 2, 3, 4].map(|power| discriminant.coefficient(power) / 4u32);
    let x = w.power(2) - constant(&c1) - z.scaled(&c2) - z.power(2).scaled(&c3);
    let y = w * &x + (z.scaled(&c3) + constant(&c2).scaled((1, 2))).scaled(&b0);
    let b0_squared = b0.square();
    let a4 = c0.clone() * &c2 - b0_squared.clone() * &c3;
    let a6 = c0.square() * &c3 + (c2.square() / 4u32 - c3 * &c1) * b0_squared;
    Some(Map { x, y, cubic: Univariate::new([a6, a4, c1, 1.into()]) })
}
