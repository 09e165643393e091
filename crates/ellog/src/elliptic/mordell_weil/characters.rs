//! Homomorphisms E(ℚ) → ℤ/p, from reduction modulo other primes.

use std::collections::HashMap;

use crate::elliptic::curve::{
    Curve, Point,
    finite::{FiniteCurve, Residue, Subgroup, power_modulo},
};

/// The values on some points of the characters that have been added, in echelon form modulo p.
///
/// Every character kills pE(ℚ). So at full rank no combination is divisible by p, unless all its
/// coefficients are (Siksek; Stroeker and de Weger, §7.2).
pub(super) struct Characters {
    prime: u64,
    points: Vec<Point>,
    /// Each with the column of its last nonzero entry, which is 1.
    rows: Vec<(usize, Vec<u64>)>,
}

impl Characters {
    pub fn new(prime: u64, points: Vec<Point>) -> Self {
        Self { prime, points, rows: Vec::new() }
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn is_full(&self) -> bool {
        self.rows.len() == self.points.len()
    }

    /// Adds the characters of E(F_l), a group of this order, for an odd prime l of good reduction.
    /// Whether the rank rose, or `None` if they are not worth computing.
    pub fn add(&mut self, curve: &Curve, auxiliary: u32, order: u64) -> Option<bool> {
        let (prime, finite) = (self.prime, FiniteCurve::new(curve, auxiliary));
        let sylow =
            std::iter::successors(Some(1), |power| Some(power * prime).filter(|&next| order.is_multiple_of(next)))
                .last()?;
        // A p-part that is not cyclic is needed only if there is a p-isogeny, and then p ≤ 163.
        if sylow == 1 || (sylow > prime && sylow > (prime * prime).clamp(1024, 163 * 163)) {
            return None;
        }
        let images: Vec<Residue> =
            self.points.iter().map(|p| finite.multiply(finite.reduce(p), order / sylow)).collect();
        let rows = match sylow == prime {
            true => vec![discrete_logarithms(&finite, &images, prime)?],
            false => coordinates(&finite, &images, prime, sylow, order)?,
        };
        let before = self.rows.len();
        rows.into_iter().for_each(|row| self.insert(row));
        Some(self.rows.len() > before)
    }

    fn insert(&mut self, mut row: Vec<u64>) {
        let p = self.prime;
        for (column, other) in &self.rows {
            let factor = p - row[*column];
            row.iter_mut().zip(other).for_each(|(entry, other)| *entry = (*entry + factor * other) % p);
        }
        if let Some(column) = row.iter().rposition(|&entry| entry != 0) {
            let inverse = power_modulo(row[column], p - 2, p);
            self.rows.push((column, row.iter().map(|entry| entry * inverse % p).collect()));
        }
    }

    /// A basis of the combinations that all characters so far kill, with small coefficients.
    pub fn kernel(&self) -> Vec<Vec<i64>> {
        let (p, size) = (self.prime, self.points.len());
        let vector = |free: usize| {
            let mut vector: Vec<u64> = (0..size).map(|column| u64::from(column == free)).collect();
            for (column, row) in self.rows.iter().rev() {
                vector[*column] = (p - row.iter().zip(&vector).fold(0, |sum, (a, b)| (sum + a * b) % p)) % p;
            }
            vector.into_iter().map(|n| if n > p / 2 { n as i64 - p as i64 } else { n as i64 }).collect()
        };
        (0..size).filter(|free| self.rows.iter().all(|(column, _)| column != free)).map(vector).collect()
    }
}

/// The logarithms of points in a group of prime order, by baby steps and giant steps.
fn discrete_logarithms(finite: &FiniteCurve, images: &[Residue], prime: u64) -> Option<Vec<u64>> {
    let Some(&base) = images.iter().find(|image| image.is_some()) else { return Some(vec![0; images.len()]) };
    let walk = |start, step| std::iter::successors(Some(start), move |&point| Some(finite.add(point, step)));
    let stride = (prime * (images.len() as u64 - 1) / 2).isqrt().clamp(2, prime);
    let babies: HashMap<Residue, u64> = walk(None, base).zip(0..stride).collect();
    let giant = finite.multiply(base, stride);
    let logarithm = |&image: &Residue| {
        let mut steps = walk(image, giant).zip(0..=prime / stride + 1);
        steps.find_map(|(point, step)| Some((babies.get(&point)? + 2 * prime - step * stride) % prime))
    };
    images.iter().map(logarithm).collect()
}

/// The two coordinates of points in S/pS, where S is the p-part of the group, listed in full.
fn coordinates(finite: &FiniteCurve, images: &[Residue], prime: u64, sylow: u64, order: u64) -> Option<Vec<Vec<u64>>> {
    let (mut whole, mut span, mut points) = (Subgroup::new(finite), Subgroup::new(finite), finite.points());
    while whole.size() < sylow {
        let point = finite.multiply(points.next()?, order / sylow);
        whole.extend(point);
        span.extend(finite.multiply(point, prime));
    }
    let multiples = span.size();
    let code = |&image: &Residue| match (span.size(), span.extend(image)) {
        (_, (1, position)) => position / multiples,
        (position, _) => position / multiples,
    };
    let codes: Vec<u64> = images.iter().map(code).collect();
    Some([1, prime].iter().map(|place| codes.iter().map(|code| code / place % prime).collect()).collect())
}
