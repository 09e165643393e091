//! Classes of 2-coverings, as elements of the cubic algebra modulo squares.

use ellog_arb::exact;
use ellog_pari::Value;
use rug::Integer;

use crate::{
    algebra::Univariate,
    base::primes::is_prime,
    elliptic::curve::{Curve, Point, finite::power_modulo},
};

/// Each of so many primes sees a class that is no square with a chance of at least a half. So a Selmer group of
/// dimension d is told apart, but for a chance of 2ᵈ⁻⁴⁰.
const CHARACTER_PRIME_COUNT: usize = 40;
/// The characters are at primes from here on, so that an element hardly ever vanishes at one.
const FIRST_CHARACTER_PRIME: u64 = 1 << 31;
/// A combination has one bit for each element of the basis.
pub(super) const BASIS_LIMIT: u32 = u32::BITS;

/// A = ℚ[t]/g, where g = t³ + b₂t² + 8b₄t + 16b₆ has the roots 4x(T) for the points T of order 2.
///
/// P ↦ 4x(P) − t embeds E(ℚ)/2E(ℚ) in A*/A*², among the elements of square norm.
#[derive(Clone)]
pub(crate) struct Algebra {
    /// The coefficients of g below the leading one, from the constant term up.
    modulus: [Integer; 3],
}

/// An invertible element c₀ + c₁t + c₂t² of the algebra, of square norm. It stands for its class modulo squares.
#[derive(Clone, Debug)]
pub(crate) struct Class(pub [Integer; 3]);

impl Class {
    pub fn trivial() -> Self {
        Self([1, 0, 0].map(Integer::from))
    }

    /// The class of 4h − at. It is that of the quartics with leading coefficient a on which x = h/a at (1, 0).
    pub fn of_pair(leading: &Integer, numerator: &Integer) -> Self {
        Self([numerator.clone() * 4, -leading.clone(), Integer::new()])
    }

    pub fn to_pari(&self) -> Value {
        Value::list(&self.0)
    }
}

impl Algebra {
    pub fn new(curve: &Curve) -> Self {
        Self { modulus: [curve.b6.clone() * 16, curve.b4.clone() * 8, curve.b2.clone()] }
    }

    /// g, from the constant term up.
    pub fn polynomial(&self) -> Vec<Integer> {
        self.modulus.iter().cloned().chain([1.into()]).collect()
    }

    /// How many points of order 2 are rational: 0, 1 or 3.
    pub fn rational_root_count(&self) -> usize {
        Univariate::new(self.polynomial()).rational_roots().len()
    }

    fn times_t(&self, [c0, c1, c2]: &[Integer; 3]) -> [Integer; 3] {
        let [g0, g1, g2] = &self.modulus;
        [-(c2.clone() * g0), c0 - c2.clone() * g1, c1 - c2.clone() * g2]
    }

    pub fn multiply(&self, first: &Class, second: &Class) -> Class {
        let mut product: [Integer; 3] = Default::default();
        for coefficient in second.0.iter().rev() {
            product = self.times_t(&product);
            product.iter_mut().zip(&first.0).for_each(|(sum, term)| *sum += term * coefficient);
        }
        Class(product)
    }

    /// The sum, the sum of the pairwise products, and the product of the three conjugates.
    fn symmetric_functions(&self, element: &Class) -> [Integer; 3] {
        let second = self.times_t(&element.0);
        let rows = [&element.0, &second, &self.times_t(&second)];
        let minor = |[i, j]: [usize; 2], [k, l]: [usize; 2]| {
            rows[i][k].clone() * &rows[j][l] - rows[i][l].clone() * &rows[j][k]
        };
        let principal = [[0, 1], [0, 2], [1, 2]].map(|pair| minor(pair, pair));
        let cofactors = [minor([1, 2], [1, 2]), minor([1, 2], [2, 0]), minor([1, 2], [0, 1])];
        let determinant = cofactors.into_iter().zip(rows[0]).map(|(cofactor, entry)| cofactor * entry).sum();
        [(0..3).map(|i| &rows[i][i]).sum(), principal.into_iter().sum(), determinant]
    }

    pub fn is_invertible(&self, element: &Class) -> bool {
        self.symmetric_functions(element)[2] != 0
    }

    /// Whether an invertible element is a square.
    ///
    /// Multiply by squares until the conjugates δᵢ are distinct, with symmetric functions s₁, s₂ and n². The four
    /// sums ±√δ₁ ± √δ₂ ± √δ₃ whose terms have the product n are distinct, and are the roots of
    /// (T² − s₁)² − 8nT − 4s₂. Galois fixes one exactly when its terms are the conjugates of an element of A.
    pub fn is_square(&self, element: &Class) -> bool {
        // Three shifts can make the factor vanish, and two for each pair of conjugates can make them equal.
        let shifted = (0..10).map(|shift| Class([shift, 1, 0].map(Integer::from)));
        let multiples = shifted.map(|factor| self.multiply(element, &self.multiply(&factor, &factor)));
        let mut functions = multiples.map(|multiple| self.symmetric_functions(&multiple));
        let has_distinct_conjugates = |[s1, s2, s3]: &[Integer; 3]| {
            let derivative = [s2.clone(), s1.clone() * -2, 3.into()];
            *s3 != 0 && exact::resultant(&[-s3.clone(), s2.clone(), -s1.clone(), 1.into()], &derivative) != 0
        };
        functions.find(has_distinct_conjugates).is_some_and(|[s1, s2, norm]| {
            norm.is_perfect_square() && {
                let resolvent = [s1.clone().square() - s2 * 4, norm.sqrt() * -8, s1 * -2, 0.into(), 1.into()];
                !Univariate::new(resolvent).rational_roots().is_empty()
            }
        })
    }

    /// The class of a point. At a point of order 2, the conjugate of 4x − t that vanishes is replaced by g′(4x).
    pub fn class_of(&self, point: &Point) -> Class {
        let Some((x, _)) = point.coordinates() else { return Class::trivial() };
        let class = Class::of_pair(x.denom(), x.numer());
        if self.is_invertible(&class) {
            return class;
        }
        // Add g/(t − 4x), which vanishes at the other two roots.
        let root = (x.clone() * 4u32).into_numer_denom().0;
        let linear = root.clone() + &self.modulus[2];
        Class([linear.clone() * &root + &self.modulus[1] + root, linear - 1, 1.into()])
    }
}

/// The span of some classes.
pub(crate) struct Subgroup {
    algebra: Algebra,
    basis: Vec<Class>,
    /// Primes, each with a root of g modulo it.
    characters: Vec<(u64, u64)>,
    /// The signatures of the basis in echelon form, each with the set of basis elements that it is the sum of.
    echelon: Vec<(u128, u32)>,
}

impl Subgroup {
    pub fn trivial(algebra: &Algebra) -> Self {
        let polynomial = algebra.polynomial();
        // If g has a rational root, a prime at which it does not split is blind to the classes that are trivial there.
        let least_count = if algebra.rational_root_count() > 0 { 3 } else { 1 };
        let with_roots = |prime: u64| {
            let roots = exact::roots_modulo(&polynomial, &prime.into()).filter(|roots| roots.len() >= least_count)?;
            // Norms are squares, so a third character would be the product of these two.
            Some(roots.into_iter().take(2).map(move |root| (prime, root.to_u64_wrapping())))
        };
        let primes = (FIRST_CHARACTER_PRIME..).filter(|&n| is_prime(n));
        let characters = primes.filter_map(with_roots).take(CHARACTER_PRIME_COUNT).flatten().collect();
        Self { algebra: algebra.clone(), basis: Vec::new(), characters, echelon: Vec::new() }
    }

    /// The trivial subgroup with the characters of `other`, which saves finding them.
    pub fn trivial_like(other: &Self) -> Self {
        let (algebra, characters) = (other.algebra.clone(), other.characters.clone());
        Self { algebra, basis: Vec::new(), characters, echelon: Vec::new() }
    }

    pub fn basis(&self) -> &[Class] {
        &self.basis
    }

    /// `None` unless the characters show the classes to be independent.
    pub fn new(algebra: &Algebra, basis: impl IntoIterator<Item = Class>) -> Option<Self> {
        let mut subgroup = Self::trivial(algebra);
        basis.into_iter().all(|class| subgroup.extend(class)).then_some(subgroup)
    }

    /// Adds a class to the basis if the characters show it to be new and there is room, and says whether it has.
    pub fn extend(&mut self, class: Class) -> bool {
        let (rest, combination) = self.reduce(&class);
        let is_added = rest != 0 && self.basis.len() < BASIS_LIMIT as usize;
        if is_added {
            self.echelon.push((rest, combination | 1 << self.basis.len()));
            self.basis.push(class);
        }
        is_added
    }

    /// What is left of the signature of a class, and the basis elements that were taken from it.
    fn reduce(&self, class: &Class) -> (u128, u32) {
        let is_nonresidue = |&(prime, root): &(u64, u64)| {
            let value = class.0.iter().rev().fold(0, |sum, c| (sum * root + u64::from(c.mod_u(prime as u32))) % prime);
            power_modulo(value, prime / 2, prime) == prime - 1
        };
        let signature =
            self.characters.iter().fold(0, |bits, character| bits << 1 | u128::from(is_nonresidue(character)));
        self.echelon.iter().fold((signature, 0), |(rest, combination), &(row, elements)| match rest ^ row < rest {
            true => (rest ^ row, combination ^ elements),
            false => (rest, combination),
        })
    }

    /// The product of the basis elements whose bits are set.
    pub fn element(&self, combination: u32) -> Class {
        let chosen = (0..self.basis.len()).filter(|index| combination >> index & 1 == 1);
        chosen.fold(Class::trivial(), |product, index| self.algebra.multiply(&product, &self.basis[index]))
    }

    /// The combination that a class seems to be, by the characters alone. It only steers.
    pub fn likely_combination(&self, class: &Class) -> Option<u32> {
        let (rest, combination) = self.reduce(class);
        (rest == 0).then_some(combination)
    }

    /// The combination that a class is proved to be.
    pub fn combination(&self, class: &Class) -> Option<u32> {
        let is_right =
            |&combination: &u32| self.algebra.is_square(&self.algebra.multiply(class, &self.element(combination)));
        self.likely_combination(class).filter(is_right)
    }
}
