//! A basis of a lattice of rank 2, in machine words or in large integers. Floats only choose how to reduce it.

use std::ops::{Add, Sub};

use rug::Integer;

/// Gauss's algorithm takes far fewer steps than this on numbers of one word, unless the floats have failed.
const STEP_LIMIT: usize = 100;
/// Every modulus of one step is below 2 to this power, and every coordinate in a word below four times that.
pub(super) const WORD_BITS: u32 = 60;

pub(super) trait Coordinate: Clone {
    /// It holds a sum of two products.
    type Product: Ord + Add<Output = Self::Product> + Sub<Output = Self::Product>;

    /// `None`, here and below, if the number does not fit.
    fn from_integer(value: &Integer) -> Option<Self>;
    fn combination(multipliers: [i64; 2], first: &Self, second: &Self) -> Option<Self>;
    fn to_integer(&self) -> Integer;
    fn to_word(&self) -> Option<i64>;
    fn product(&self, other: &Self) -> Self::Product;
    fn size(product: Self::Product) -> Self::Product;
    fn exceeds(&self, bound: &Self) -> bool;
    /// A number of one word that is congruent to this one.
    fn shortened(&self, modulus: u64) -> i64;
    /// About (m, e) with the number equal to m·2ᵉ, and m of moderate size.
    fn approximation(&self) -> (f64, i32);
}

impl Coordinate for i64 {
    type Product = i128;

    fn from_integer(value: &Integer) -> Option<Self> {
        value.to_i64().filter(|value| value.unsigned_abs() < 4 << WORD_BITS)
    }

    fn combination([a, b]: [i64; 2], first: &Self, second: &Self) -> Option<Self> {
        let sum = a.product(first) + b.product(second);
        (sum.unsigned_abs() < 4 << WORD_BITS).then_some(sum as i64)
    }

    fn to_integer(&self) -> Integer {
        Integer::from(*self)
    }

    fn to_word(&self) -> Option<i64> {
        Some(*self)
    }

    fn product(&self, other: &Self) -> i128 {
        i128::from(*self) * i128::from(*other)
    }

    fn size(product: i128) -> i128 {
        product.abs()
    }

    fn exceeds(&self, bound: &Self) -> bool {
        self.abs() > *bound
    }

    fn shortened(&self, _: u64) -> i64 {
        *self
    }

    fn approximation(&self) -> (f64, i32) {
        (*self as f64, 0)
    }
}

impl Coordinate for Integer {
    type Product = Self;

    fn from_integer(value: &Integer) -> Option<Self> {
        Some(value.clone())
    }

    fn combination([a, b]: [i64; 2], first: &Self, second: &Self) -> Option<Self> {
        let mut sum = Self::with_capacity(first.capacity().max(second.capacity()) + 64);
        rug::Assign::assign(&mut sum, first * a);
        sum += second * b;
        Some(sum)
    }

    fn to_integer(&self) -> Integer {
        self.clone()
    }

    fn to_word(&self) -> Option<i64> {
        <i64 as Coordinate>::from_integer(self)
    }

    fn product(&self, other: &Self) -> Self {
        Self::from(self * other)
    }

    fn size(product: Self) -> Self {
        product.abs()
    }

    fn exceeds(&self, bound: &Self) -> bool {
        self.cmp_abs(bound).is_gt()
    }

    fn shortened(&self, modulus: u64) -> i64 {
        let with_limb = |rest: u128, limb: &u64| (rest << 64 | u128::from(*limb)) % u128::from(modulus);
        let residue = self.as_limbs().iter().rev().fold(0, with_limb) as i64;
        if *self < 0 { -residue } else { residue }
    }

    fn approximation(&self) -> (f64, i32) {
        let (size, exponent) = match self.as_limbs() {
            [] => (0.0, 0),
            [only] => (*only as f64, 0),
            [lower @ .., next, top] => (*top as f64 + *next as f64 / 2f64.powi(64), 64 * (lower.len() as i32 + 1)),
        };
        (if *self < 0 { -size } else { size }, exponent)
    }
}

/// Two vectors (x, y). After a reduction the first is the shorter.
#[derive(Clone)]
pub(super) struct Basis<T>(pub [[T; 2]; 2]);

/// The two vectors of a sublattice, each by its multipliers of the two vectors of the lattice.
pub(super) type Step = [[i64; 2]; 2];

impl<T: Coordinate> Basis<T> {
    pub fn after(&self, step: Step) -> Option<Self> {
        let [first, second] = &self.0;
        let vector =
            |row| Some([T::combination(row, &first[0], &second[0])?, T::combination(row, &first[1], &second[1])?]);
        Some(Self([vector(step[0])?, vector(step[1])?]))
    }

    /// The vectors in floats, each coordinate over its side of the box, and all times one power of 2.
    pub fn shape(&self, sides: &[(f64, i32); 2]) -> [[f64; 2]; 2] {
        let relative = |coordinate: &T, (side, side_exponent): (f64, i32)| {
            let (value, exponent) = coordinate.approximation();
            (value / side, exponent - side_exponent)
        };
        let entries = self.0.each_ref().map(|[x, y]| [relative(x, sides[0]), relative(y, sides[1])]);
        let largest = entries.as_flattened().iter().map(|entry| entry.1).max().unwrap_or(0);
        let power_of_two = |exponent: i32| f64::from_bits(((1023 + exponent.max(-400)) as u64) << 52);
        entries.map(|vector| vector.map(|(value, exponent)| value * power_of_two(exponent - largest)))
    }

    /// Whether the box holds no vector but the multiples of the first. Any other has a determinant with the first that is at
    /// least that of the basis.
    pub fn is_on_one_line(&self, [width, height]: &[T; 2]) -> bool {
        let [[x, y], [other_x, other_y]] = &self.0;
        T::size(width.product(y)) + T::size(height.product(x)) < T::size(x.product(other_y) - y.product(other_x))
    }
}

/// A reduced basis of the (u, v) with au + bv ≡ 0 modulo a power of a prime, which must not divide both a and b.
pub(super) fn kernel([a, b]: [u64; 2], prime: u64, modulus: u64, shape: &[[f64; 2]; 2]) -> Step {
    let solve = |unit: u64, other: u64| -(inverse(unit, modulus).product(&(other as i64)) % i128::from(modulus)) as i64;
    let step = match a.is_multiple_of(prime) {
        false => [[solve(a, b), 1], [modulus as i64, 0]],
        true => [[1, solve(b, a)], [0, modulus as i64]],
    };
    reduced(step, shape)
}

/// The inverse of a unit, between ±`modulus`.
fn inverse(unit: u64, modulus: u64) -> i64 {
    let (mut earlier, mut latest) = ((modulus, 0i64), (unit, 1i64));
    while latest.0 > 1 {
        let quotient = earlier.0 / latest.0;
        (earlier, latest) = (latest, (earlier.0 % latest.0, earlier.1 - quotient as i64 * latest.1));
    }
    latest.1
}

/// Gauss's reduction. Whatever the floats do, the result spans the same lattice.
pub(super) fn reduced([mut short, mut long]: Step, [first, second]: &[[f64; 2]; 2]) -> Step {
    let image = |[u, v]: [i64; 2]| [0, 1].map(|axis| u as f64 * first[axis] + v as f64 * second[axis]);
    let dot = |a: [f64; 2], b: [f64; 2]| a[0] * b[0] + a[1] * b[1];
    let (mut short_image, mut long_image) = (image(short), image(long));
    let mut short_square = dot(short_image, short_image);
    for _ in 0..STEP_LIMIT {
        let ratio = dot(short_image, long_image) / short_square;
        let multiple = (ratio + 0.5f64.copysign(ratio)) as i64;
        let shortened = |axis: usize| long[axis].checked_sub(multiple.checked_mul(short[axis])?);
        let (Some(u), Some(v)) = (shortened(0), shortened(1)) else { break };
        long = [u, v];
        long_image = image(long);
        let long_square = dot(long_image, long_image);
        if long_square < short_square {
            (short, long, short_image, long_image, short_square) = (long, short, long_image, short_image, long_square);
        } else if multiple.unsigned_abs() < 1 << 40 {
            break;
        }
    }
    [short, long]
}
