//! The checked witnesses of a field: S-units that generate a subgroup of finite index, and those of its forms.

use std::sync::{Arc, Mutex, PoisonError};

use ellog_arb::{Ball, ComplexBall};
use rug::Integer;

use super::{
    field::{Element, Field},
    order::Order,
    prime_ideals::{self, PrimeIdeal},
    product::Product,
    witness::{EquationWitness, FieldWitness},
};
use crate::{
    algebra::{BinaryForm, lattice::Decomposition},
    base::{budget::Budget, error::Obstacle, primes::gcd},
};

/// Enough for a cubic Thue equation to need its logarithms only once.
const FIRST_PRECISION: u32 = 384;
/// Independent units have a regulator above 0.2, which shows at far less precision than this.
const REGULATOR_PRECISION_LIMIT: u32 = 1 << 14;

pub(super) struct Units {
    pub field: Field,
    /// It is there if S is not empty.
    pub order: Option<Order>,
    /// Independent units of full rank, and then the γ of each of `ideals`.
    pub generators: Vec<Product>,
    pub rank: usize,
    pub ideals: Vec<PrimeIdeal>,
    /// The index of the units among all, modulo the roots of unity, is at most this.
    pub index_upper: Ball,
    /// The order of each root of unity divides this.
    pub torsion_multiple: u64,
    logarithms: Cache<Logarithms>,
}

/// The infinite places of a field, and for each the logarithms of the generators up to sign.
pub(super) struct Logarithms {
    pub places: Vec<ComplexBall>,
    pub of_generators: Vec<Vec<ComplexBall>>,
}

/// An irreducible factor of a form, with its root θ, and a γ with γ·(1, θ)ᵐ = (1).
pub(super) struct Factor<'a> {
    pub form: BinaryForm,
    pub units: &'a Units,
    pub root: Element,
    pub generator: Product,
    pub exponent: Integer,
    images: Cache<Vec<Image>>,
}

/// A factor at one infinite place of its field.
pub(super) struct Image {
    pub is_real: bool,
    pub root: ComplexBall,
    /// The logarithms up to sign of γ, and of the generators of the field.
    pub of_generator: ComplexBall,
    pub of_units: Vec<ComplexBall>,
}

/// The most precise value so far.
struct Cache<T>(Mutex<Option<(u32, Arc<T>)>>);

impl<T> Cache<T> {
    fn new() -> Self {
        Self(Mutex::new(None))
    }

    fn at_least(&self, precision: u32, compute: impl FnOnce() -> Result<T, Obstacle>) -> Result<Arc<T>, Obstacle> {
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match &*slot {
            Some((known, value)) if *known >= precision => Ok(value.clone()),
            _ => Ok(slot.insert((precision, Arc::new(compute()?))).1.clone()),
        }
    }
}

impl Units {
    /// Every number field has a regulator above 0.2 (Friedman, Invent. Math. 98, 1989). So independent units with the
    /// regulator R have an index of at most 5R.
    pub fn new(witness: &FieldWitness, primes: &[u64], budget: &Budget) -> Result<Self, Obstacle> {
        let field = Field::new(witness)?;
        let mut generators = Vec::new();
        for unit in &witness.units {
            generators.push(Product::checked(&field, unit, &[], &Integer::new(), budget)?);
        }
        let (rank, mut ideals, mut order) = (generators.len(), Vec::new(), None);
        for &prime in primes {
            let order = order.get_or_insert_with(|| Order::new(&field));
            for (ideal, generator) in prime_ideals::checked(&field, order, prime, &witness.primes, budget)? {
                ideals.push(ideal);
                generators.push(generator);
            }
        }
        if ideals.len() != witness.primes.len() {
            return Err(Obstacle::fault("a prime ideal does not lie above one of the primes"));
        }
        let (index_upper, logarithms) = (Ball::from_i64(1, 64), Cache::new());
        let mut units = Self { field, order, generators, rank, ideals, index_upper, torsion_multiple: 2, logarithms };
        let regulator = budget.with_rising_precision(FIRST_PRECISION, |precision| units.regulator(precision))?;
        if rank > 0 {
            units.index_upper = (regulator * 5).with_precision(64).upper();
        }
        if !is_real(&units.logarithms(FIRST_PRECISION)?.places[0]) {
            units.torsion_multiple = torsion_multiple(units.field.degree() as u64);
        }
        Ok(units)
    }

    fn logarithms(&self, precision: u32) -> Result<Arc<Logarithms>, Obstacle> {
        self.logarithms.at_least(precision, || {
            let bits_lost = self.generators.iter().map(Product::bits_lost).max().unwrap_or(0);
            let places = self.field.places(precision + bits_lost)?;
            let at = |place| self.generators.iter().map(|generator| generator.logarithm(place)).collect();
            Ok(Logarithms { of_generators: places.iter().map(at).collect(), places })
        })
    }

    /// One place is left out, and a complex one counts twice.
    fn regulator(&self, precision: u32) -> Result<Ball, Obstacle> {
        let logarithms = self.logarithms(precision)?;
        if self.rank + 1 != logarithms.places.len() || precision > REGULATOR_PRECISION_LIMIT {
            return Err(Obstacle::fault("the units of a field are too few, too many or dependent"));
        }
        let mut rows = Vec::new();
        for (place, of_generators) in logarithms.places.iter().zip(&logarithms.of_generators).skip(1) {
            let doubling = i64::from(!is_real(place));
            rows.push(of_generators[..self.rank].iter().map(|logarithm| logarithm.real.shifted(doubling)).collect());
        }
        Ok(gram_determinant(&rows)?.sqrt())
    }
}

impl<'a> Factor<'a> {
    pub fn new(units: &'a Units, witness: &EquationWitness, budget: &Budget) -> Result<Self, Obstacle> {
        let field = &units.field;
        let (form, root) = (witness.form(field.degree())?, field.element_or_zero(&witness.root)?);
        let exponent = witness.exponent.0.clone();
        if form.coefficients()[0] == 0 || !form.is_irreducible() || !field.is_root(&form, &root) || exponent < 1 {
            return Err(Obstacle::fault("the root or the exponent in a witness does not fit its form"));
        }
        let ideal = [field.integer(1.into()), root.clone()];
        let generator = Product::checked(field, &witness.generator, &ideal, &exponent, budget)?;
        Ok(Self { form, units, root, generator, exponent, images: Cache::new() })
    }

    pub fn images(&self, precision: u32) -> Result<Arc<Vec<Image>>, Obstacle> {
        // Rounded, so that the forms of a field can share the logarithms of its units.
        let precision = precision.max(FIRST_PRECISION).next_multiple_of(128);
        self.images.at_least(precision, || {
            let logarithms = self.units.logarithms(precision)?;
            let image = |(place, of_units): (&ComplexBall, &Vec<ComplexBall>)| Image {
                is_real: is_real(place),
                root: self.root.at(place),
                of_generator: self.generator.logarithm(place),
                of_units: of_units.clone(),
            };
            Ok(logarithms.places.iter().zip(&logarithms.of_generators).map(image).collect())
        })
    }
}

fn is_real(place: &ComplexBall) -> bool {
    place.imaginary.surely_zero()
}

/// The least common multiple of the w for which a field of this degree can hold the w-th roots of unity.
///
/// φ(w) divides the degree, and φ(w) ≥ √(w/2).
fn torsion_multiple(degree: u64) -> u64 {
    let totient = |order: u64| (1..=order).filter(|&residue| gcd(residue, order) == 1).count() as u64;
    let orders = (1..=2 * degree * degree).filter(|&order| degree.is_multiple_of(totient(order)));
    orders.fold(2, |multiple, order| multiple / gcd(multiple, order) * order)
}

pub(super) fn dot(first: &[Ball], second: &[Ball]) -> Ball {
    first.iter().zip(second).fold(Ball::from_i64(0, 2), |sum, (a, b)| sum + a * b)
}

/// The squares of the Gram–Schmidt lengths of independent rows.
pub(super) fn gram_schmidt(rows: &[Vec<Ball>]) -> Result<Decomposition, Obstacle> {
    let gram: Vec<Vec<Ball>> = (0..rows.len()).map(|i| (0..=i).map(|j| dot(&rows[i], &rows[j])).collect()).collect();
    Decomposition::new(&gram).ok_or(Obstacle::Precision)
}

/// The determinant of the products of independent rows, to a few bits at least.
pub(super) fn gram_determinant(rows: &[Vec<Ball>]) -> Result<Ball, Obstacle> {
    let determinant = gram_schmidt(rows)?.determinant();
    if determinant.accuracy_bits() > 32 { Ok(determinant) } else { Err(Obstacle::Precision) }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_roots_of_unity_of_a_degree_have_a_common_order() {
        assert_eq!([2, 4, 6, 10].map(super::torsion_multiple), [12, 120, 252, 132]);
    }
}
