//! The bound on |Y|, from linear forms in the logarithms of units that need not be fundamental.
//!
//! After Hanrot, *Solving Thue equations without the full unit group*, Math. Comp. 69 (2000).
//!
//! Let F(θ, 1) = 0 and μ = X − θY. Complete (X, Y) to a basis of ℤ², which gives μ′. As |F(X, Y)| = 1, μ′/μ is a root
//! of a monic integer polynomial, so μ generates the ideal (1, θ). With γ·(1, θ)ᵐ = (1), γμᵐ is a unit. So
//!
//! (γμᵐ)^b₀ = ±Π εₖ^bₖ
//!
//! for the given independent units εₖ, where b₀ is their index among all units modulo ±1. Every number field has a
//! regulator above 0.2 (Friedman, Invent. Math. 98, 1989), so 1 ≤ b₀ ≤ B = R/0.2 for the regulator R of the εₖ.

#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex, PoisonError};

use ellog_arb::{Ball, ComplexBall, exact};
use rug::Integer;

use super::{
    field::{Element, Field},
    product::Product,
    roots::closeness,
    witness::EquationWitness,
};
use crate::{
    algebra::{
        BinaryForm,
        lattice::{self, Decomposition, Matrix},
    },
    base::{budget::Budget, error::Obstacle, number::Big},
};

/// δ starts this many bits below the value at which the box would hold one vector by chance.
const FIRST_MARGIN_BITS: i64 = 10;
/// The basis is rounded this many bits below the size of the box.
const GUARD_BITS: i64 = 24;
/// Independent units have a regulator above 0.2, which shows at far less precision than this.
const REGULATOR_PRECISION_LIMIT: u32 = 1 << 14;

/// Independent units of full rank.
pub(super) struct Units {
    products: Vec<Product>,
    /// B.
    index_upper: Ball,
    /// The most precise logarithms so far. The equations of a field share them.
    cache: Mutex<Arc<Logarithms>>,
}

/// The places of the field, and for each the logarithms of the units.
struct Logarithms {
    precision: u32,
    places: Vec<ComplexBall>,
    of_units: Vec<Vec<ComplexBall>>,
}

fn is_real(place: &ComplexBall) -> bool {
    place.imaginary.surely_zero()
}

impl Logarithms {
    fn new(field: &Field, units: &[Product], precision: u32) -> Result<Self, Obstacle> {
        let places = field.places(precision)?;
        let of_units = places.iter().map(|place| units.iter().map(|unit| unit.logarithm(place)).collect()).collect();
        Ok(Self { precision, places, of_units })
    }

    /// The regulator up to sign. One place is left out, and a complex one counts twice.
    fn regulator(&self) -> Ball {
        let row = |(place, logarithms): (&ComplexBall, &Vec<ComplexBall>)| {
            logarithms.iter().map(|logarithm| logarithm.real.shifted((!is_real(place)).into())).collect()
        };
        determinant(&self.places.iter().zip(&self.of_units).skip(1).map(row).collect::<Vec<_>>())
    }
}

fn determinant(rows: &[Vec<Ball>]) -> Ball {
    let Some((first, rest)) = rows.split_first() else { return Ball::from_i64(1, 2) };
    first.iter().enumerate().rev().fold(Ball::from_i64(0, 2), |sum, (column, entry)| {
        let minor: Vec<_> = rest.iter().map(|row| [&row[..column], &row[column + 1..]].concat()).collect();
        entry * determinant(&minor) - sum
    })
}

impl Units {
    pub fn new(field: &Field, written: &[Vec<Vec<Big>>], budget: &Budget) -> Result<Self, Obstacle> {
        let check = |unit: &Vec<Vec<Big>>| Product::checked(field, unit, None, &Integer::new(), budget);
        let products: Vec<Product> = written.iter().map(check).collect::<Result<_, _>>()?;
        let bits_lost = products.iter().map(Product::bits_lost).max().unwrap_or(0);
        let logarithms = budget.with_rising_precision(256 + bits_lost, |precision| {
            let logarithms = Logarithms::new(field, &products, precision)?;
            let has_rank = is_real(&logarithms.places[0]) && products.len() + 1 == logarithms.places.len();
            if !has_rank || precision > REGULATOR_PRECISION_LIMIT {
                return Err(Obstacle::fault("the units of a field are too few, too many or dependent"));
            }
            match logarithms.regulator() {
                regulator if regulator.surely_zero() => Err(Obstacle::fault("the units of a field are dependent")),
                regulator if regulator.surely_nonzero() && regulator.accuracy_bits() > 8 => Ok(logarithms),
                _ => Err(Obstacle::Precision),
            }
        })?;
        let index_upper = (logarithms.regulator().abs() * 5).with_precision(64).upper();
        Ok(Self { products, index_upper, cache: Mutex::new(Arc::new(logarithms)) })
    }

    fn logarithms(&self, field: &Field, precision: u32) -> Result<Arc<Logarithms>, Obstacle> {
        let mut cache = self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        if cache.precision < precision {
            *cache = Arc::new(Logarithms::new(field, &self.products, precision)?);
        }
        Ok(cache.clone())
    }
}

/// An upper bound for |Y| at the solutions of |F| = 1 with log|Y| ≤ `log_size_upper` whose nearest root is real.
pub(super) fn bound(
    field: &Field,
    units: &Units,
    form: &BinaryForm,
    witness: &EquationWitness,
    log_size_upper: &Ball,
    budget: &Budget,
) -> Result<Integer, Obstacle> {
    let problem = Problem::new(field, units, form, witness, log_size_upper, budget)?;
    budget.with_rising_precision(problem.first_precision(), |precision| problem.bound(precision))
}

pub(super) struct Problem<'a> {
    field: &'a Field,
    units: &'a Units,
    form: &'a BinaryForm,
    root: Element,
    generator: Product,
    exponent: &'a Integer,
    /// mB(L + 1), for the bound L on log|Y|.
    size_upper: Ball,
}

/// What bounds the solutions that are nearest to one real root of the form.
struct RealRoot {
    /// From this root to each other one.
    distances: Vec<Ball>,
    /// Those of `lattice`.
    rows: Vec<Vec<Ball>>,
}

/// What one δ shows.
enum Outcome {
    Bound(Ball),
    /// The box may hold more than the multiples of one vector, or that vector allows a larger Y than δ does.
    TooWide,
}

impl<'a> Problem<'a> {
    pub fn new(
        field: &'a Field,
        units: &'a Units,
        form: &'a BinaryForm,
        witness: &'a EquationWitness,
        log_size_upper: &Ball,
        budget: &Budget,
    ) -> Result<Self, Obstacle> {
        let (root, exponent) = (field.element(&witness.root)?, &witness.exponent.0);
        if !form.is_irreducible() || !field.is_root(form, &root) || *exponent < 1 {
            return Err(Obstacle::fault("the root or the exponent in a witness does not fit its form"));
        }
        let generator = Product::checked(field, &witness.generator, Some(&root), exponent, budget)?;
        let size_upper = ((log_size_upper + 1) * exponent * &units.index_upper).upper();
        Ok(Self { field, units, form, root, generator, exponent, size_upper })
    }

    /// The bits of 1/δ at which the box has about the volume of the lattice, and a margin.
    fn first_thinness(&self) -> i64 {
        (self.size_upper.magnitude_bits() + FIRST_MARGIN_BITS) / (self.field.degree() as i64 - 2) + 1
    }

    /// A reduced basis has entries up to about `size_upper`, and its tiny forms must be right to well below δ.
    pub fn first_precision(&self) -> u32 {
        let bits = self.size_upper.magnitude_bits() + self.first_thinness() + self.units.index_upper.magnitude_bits();
        // Rounded, so that the equations of a field can share the logarithms of its units.
        ((bits + 4 * GUARD_BITS) as u32 + self.generator.bits_lost()).next_multiple_of(128)
    }

    pub fn bound(&self, precision: u32) -> Result<Integer, Obstacle> {
        let mut largest = Integer::new();
        for RealRoot { distances, rows } in self.real_roots(precision)? {
            largest = largest.max(self.bound_near(&distances, &rows)?.ceil_upper().ok_or(Obstacle::Precision)?);
        }
        Ok(largest)
    }

    fn real_roots(&self, precision: u32) -> Result<Vec<RealRoot>, Obstacle> {
        let logarithms = self.units.logarithms(self.field, precision)?;
        let places = logarithms.places.iter().map(|place| ComplexBall {
            real: place.real.with_precision(precision),
            imaginary: place.imaginary.with_precision(precision),
        });
        let places: Vec<ComplexBall> = places.collect();
        let roots: Vec<ComplexBall> = places.iter().map(|place| self.root.at(place)).collect();
        let of_generator: Vec<ComplexBall> = places.iter().map(|place| self.generator.logarithm(place)).collect();
        let mut real_roots = Vec::new();
        for nearest in (0..places.len()).filter(|&index| is_real(&places[index])) {
            let (mut distances, mut forms) = (Vec::new(), Vec::new());
            for other in (0..places.len()).filter(|&other| other != nearest) {
                let (gap, is_real) = (&roots[nearest] - &roots[other], is_real(&places[other]));
                distances.extend(vec![gap.abs().with_precision(64); if is_real { 1 } else { 2 }]);
                let of_gap = gap.ln_up_to_sign().scaled(&Ball::from_integer(self.exponent, 2));
                let coefficients =
                    [&of_generator[other] + &of_gap].into_iter().chain(logarithms.of_units[other].clone());
                forms.push((is_real, coefficients.collect()));
            }
            real_roots.push(RealRoot { distances, rows: lattice(&forms, precision) });
        }
        Ok(real_roots)
    }

    /// The bound at one real root, from its distances to the others and the rows of `lattice`.
    ///
    /// With the c of `closeness` and the least distance d, each other conjugate of μ is Y(θ − θⱼ)(1 + ηⱼ), where
    /// |ηⱼ| ≤ η = c/dYⁿ. So wⱼ ≡ −mb₀(log Y + log(1 + ηⱼ)) modulo πi. If 4mBη ≤ δ ≤ 1, then |log(1 + ηⱼ)| ≤ 2η, and the
    /// vector lies in the box |b₀| ≤ B, |Re w| ≤ mB(L + 1), with each tiny form at most δ. Otherwise Yⁿ < 4mBc/dδ.
    fn bound_near(&self, distances: &[Ball], rows: &[Vec<Ball>]) -> Result<Ball, Obstacle> {
        let least = distances.iter().fold(distances[0].clone(), |least, distance| least.min(distance));
        let scale =
            closeness(&self.form.coefficients()[0], distances) / least * 4 * self.exponent * &self.units.index_upper;
        let mut thinness = self.first_thinness();
        // The loop ends, since a δ that is too small for the precision is an error.
        loop {
            let outside_box = scale.shifted(thinness).root(self.field.degree() as u32);
            match self.within_box(rows, thinness, &outside_box)? {
                Outcome::Bound(bound) => return Ok(bound.max(&outside_box)),
                Outcome::TooWide => thinness += thinness / 4 + FIRST_MARGIN_BITS,
            }
        }
    }

    /// What the box with δ = 2^−`thinness` allows.
    ///
    /// Scale the box to a cube, which lies in the ball of radius √n. If all Gram–Schmidt lengths but the first exceed
    /// √n, the ball holds only multiples of the first vector. They all have the same −Re w/mb₀, which is log Y within 1.
    fn within_box(&self, rows: &[Vec<Ball>], thinness: i64, outside_box: &Ball) -> Result<Outcome, Obstacle> {
        let scaled = |row: &Vec<Ball>| {
            let tiny = row[2..].iter().map(|entry| entry.shifted(thinness));
            [&row[0] / &self.units.index_upper, &row[1] / &self.size_upper].into_iter().chain(tiny).collect()
        };
        let cube: Vec<Vec<Ball>> = rows.iter().map(scaled).collect();
        let change = reduction(&cube, self.size_upper.magnitude_bits() + thinness / 2 + GUARD_BITS)?;
        let basis: Vec<Vec<Ball>> = change.iter().map(|row| combination(&cube, row)).collect();
        if basis.iter().flatten().any(|entry| entry.radius().magnitude_bits() > entry.magnitude_bits().max(0) - 8) {
            return Err(Obstacle::Precision);
        }
        let product = |first: &[Ball], second: &[Ball]| {
            first.iter().zip(second).fold(Ball::from_i64(0, 2), |sum, (a, b)| sum + a * b)
        };
        let gram: Vec<Vec<Ball>> =
            (0..basis.len()).map(|i| (0..=i).map(|j| product(&basis[i], &basis[j])).collect()).collect();
        let pivots = Decomposition::new(&gram).ok_or(Obstacle::Precision)?.pivots;
        let is_long = |pivot: &Ball| Ball::from_i64(rows.len() as i64, 2).surely_less(pivot);
        if !pivots[1..].iter().all(is_long) {
            return Ok(Outcome::TooWide);
        } else if is_long(&pivots[0]) || change[0][0] == 0 {
            return Ok(Outcome::Bound(Ball::from_i64(0, 2)));
        }
        let log_size = -&combination(rows, &change[0])[1] / &change[0][0] / self.exponent + 1;
        let is_small = log_size.surely_less(&(outside_box.ln().max(&Ball::from_i64(0, 2)) * 2 + 2));
        Ok(if is_small { Outcome::Bound(log_size.with_precision(64).exp()) } else { Outcome::TooWide })
    }
}

/// The n by n matrix that takes the unknowns to b₀, Re w, and the n − 2 tiny forms. Each row belongs to one unknown.
///
/// For each place j but that of θ, `forms` says whether it is real, and holds the coefficients of
/// wⱼ = b₀(log γⱼ + m·log(θ − θⱼ)) − Σ bₖ log εₖⱼ, up to the signs of the bₖ. w is the first of them. The tiny forms are
/// Re(wⱼ − w) and, at each complex place, Im wⱼ plus an unknown multiple of π. One of them alone can vanish on the units
/// of a quadratic subfield, so all are used together.
fn lattice(forms: &[(bool, Vec<ComplexBall>)], precision: u32) -> Vec<Vec<Ball>> {
    let (first, zero) = (&forms[0].1, || Ball::from_i64(0, precision));
    let complex: Vec<&Vec<ComplexBall>> = forms.iter().filter(|(is_real, _)| !is_real).map(|(_, form)| form).collect();
    let of_exponent = |k: usize| {
        let leading = [Ball::from_i64((k == 0).into(), precision), first[k].real.clone()];
        let differences = forms[1..].iter().map(|(_, form)| &form[k].real - &first[k].real);
        leading.into_iter().chain(differences).chain(complex.iter().map(|form| form[k].imaginary.clone())).collect()
    };
    let of_multiple = |place: usize| {
        let angles = (0..complex.len()).map(|other| if other == place { Ball::pi(precision) } else { zero() });
        std::iter::repeat_with(zero).take(1 + forms.len()).chain(angles).collect()
    };
    (0..first.len()).map(of_exponent).chain((0..complex.len()).map(of_multiple)).collect()
}

fn combination(rows: &[Vec<Ball>], coefficients: &[Integer]) -> Vec<Ball> {
    let column = |j: usize| rows.iter().zip(coefficients).fold(Ball::from_i64(0, 2), |sum, (row, n)| sum + &row[j] * n);
    (0..rows.len()).map(column).collect()
}

/// A unimodular change that LLL makes on the rows, rounded to `bits` binary places.
fn reduction(rows: &[Vec<Ball>], bits: i64) -> Result<Matrix, Obstacle> {
    let rounded = |row: &Vec<Ball>| row.iter().map(|entry| entry.shifted(bits).nearest_integer()).collect();
    let rounded = rows.iter().map(rounded).collect::<Option<Matrix>>();
    let change = exact::lll_change(&rounded.filter(|rows| lattice::covolume(rows) != 0).ok_or(Obstacle::Precision)?);
    if lattice::covolume(&change) == 1 { Ok(change) } else { Err(Obstacle::fault("FLINT's LLL changed the lattice")) }
}
