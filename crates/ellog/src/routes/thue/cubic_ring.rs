//! The ring of a small binary cubic form and its ideals, in machine words and floats. It is trusted for nothing.
//!
//! For a root θ of F = aX³ + bX²Y + cXY² + dY³, the ring O has the basis 1, ω = aθ and ν = aθ² + bθ. Products wrap
//! around, which does no harm since every result that is used is small.

use std::array::from_fn;

use rug::Integer;

use crate::{algebra::BinaryForm, base::number::Big};

/// An element of O.
pub(super) type Vector = [i128; 3];
/// The logarithms of the sizes of the three conjugates of an element.
pub(super) type Sizes = [f64; 3];

/// Up to this size of the discriminant, every result fits a machine word.
const DISCRIMINANT_BITS: u32 = 34;
const COEFFICIENT_BITS: u32 = 24;
/// A reduction that rounding keeps from ending is given up.
const REDUCTION_STEPS: u32 = 300;

pub(super) struct Ring {
    form: [i128; 4],
    /// The images of the basis, with a row for each real place, or for the real and the imaginary part of a complex one.
    images: [[f64; 3]; 3],
    pub is_totally_real: bool,
}

/// An invertible ideal that holds O with this index. The rows are a basis, times the index.
#[derive(Clone, Copy)]
pub(super) struct Ideal {
    rows: [Vector; 3],
    pub index: i128,
}

fn dot(first: &Vector, second: &Vector) -> i128 {
    (0..3).fold(0, |sum, i| sum.wrapping_add(first[i].wrapping_mul(second[i])))
}

fn cross(first: &Vector, second: &Vector) -> Vector {
    let term = |i: usize, j: usize| first[i % 3].wrapping_mul(second[j % 3]);
    from_fn(|i| term(i + 1, i + 2).wrapping_sub(term(i + 2, i + 1)))
}

fn less_multiple(vector: &Vector, multiple: i128, other: &Vector) -> Vector {
    from_fn(|i| vector[i].wrapping_sub(multiple.wrapping_mul(other[i])))
}

/// The real and imaginary parts of the roots: the real ones in increasing order, and then one above the real line.
///
/// t = 3aθ + b has t³ − 3Ht + G = 0, and 4H³ − G² is 27a² times the discriminant. These are exact, and the formulas of Viète
/// and Cardano are written so that close roots cancel no digits in them.
fn roots([a, b, c, d]: [i128; 4], discriminant: i128) -> [[f64; 2]; 3] {
    let (hessian, covariant) = ((b * b - 3 * a * c) as f64, (2 * b.pow(3) - 9 * a * b * c + 27 * a * a * d) as f64);
    let (gap, a, b) = (((27 * a * a * discriminant.abs()) as f64).sqrt(), a as f64, b as f64);
    let real = |t: f64| (t - b) / (3.0 * a);
    if discriminant > 0 {
        let angle = |turn: usize| (gap.atan2(-covariant) + std::f64::consts::TAU * turn as f64) / 3.0;
        let mut roots = from_fn(|turn| [real(2.0 * hessian.sqrt() * angle(turn).cos()), 0.0]);
        roots.sort_by(|first, second| first[0].total_cmp(&second[0]));
        return roots;
    }
    let larger = (-(covariant + gap.copysign(covariant)) / 2.0).cbrt();
    let smaller = hessian / larger;
    let squares = larger * larger + smaller * smaller;
    let (sum, difference) = (-covariant / (squares - hessian), gap / (squares + hessian));
    let complex = [real(-sum / 2.0), difference / (12f64.sqrt() * a.abs())];
    [[real(sum), 0.0], complex, complex]
}

impl Ideal {
    pub const RING: Self = Self { rows: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], index: 1 };

    /// The rows have the determinant ±index², so a vector is in their span if that divides its minors with them.
    pub fn is_same(&self, other: &Self) -> bool {
        let minors = |i: usize| cross(&self.rows[i], &self.rows[(i + 1) % 3]);
        let holds = |row: &Vector| (0..3).all(|i| dot(&minors(i), row) % (self.index * self.index) == 0);
        self.index == other.index && other.rows.iter().all(holds)
    }
}

impl Ring {
    /// `None` unless the form is a primitive cubic, and small. It must be irreducible.
    pub fn new(form: &BinaryForm) -> Option<Self> {
        let small = |coefficient: &Integer| coefficient.to_i128().filter(|value| value.abs() >> COEFFICIENT_BITS == 0);
        let coefficients: Vec<i128> = form.coefficients().iter().map(small).collect::<Option<_>>()?;
        let coefficients @ [a, b, c, d] = <[i128; 4]>::try_from(coefficients).ok()?;
        let discriminant = b * b * c * c - 4 * (a * c.pow(3) + d * b.pow(3)) - 27 * (a * d).pow(2) + 18 * a * b * c * d;
        if discriminant.abs() >> DISCRIMINANT_BITS != 0 || form.content() != 1 {
            return None;
        }
        let roots = roots(coefficients, discriminant);
        let (a, b) = (a as f64, b as f64);
        let parts =
            |&[x, y]: &[f64; 2]| [[1.0, a * x, a * (x * x - y * y) + b * x], [0.0, a * y, (2.0 * a * x + b) * y]];
        // A complex place counts twice.
        let [real_part, imaginary_part] = parts(&roots[1]).map(|row| row.map(|entry| entry * 2f64.sqrt()));
        let images = match discriminant > 0 {
            true => from_fn(|place| parts(&roots[place])[0]),
            false => [parts(&roots[0])[0], real_part, imaginary_part],
        };
        Some(Self { form: coefficients, images, is_totally_real: discriminant > 0 })
    }

    /// The ideal (1, θ), which has the basis 1, θ, ν.
    pub fn root_ideal(&self) -> Ideal {
        let index = self.form[0].abs();
        Ideal { rows: [[index, 0, 0], [0, 1, 0], [0, 0, index]], index }
    }

    /// For each coordinate of a product with `element`, its coefficients. ω² = aν − bω, ων = −cω − ad and
    /// ν² = −cν − dω − bd.
    fn multiplication(&self, element: &Vector) -> [Vector; 3] {
        let [a, b, c, d] = self.form;
        let by_omega = [[0, 0, -a * d], [1, -b, -c], [0, a, 0]];
        let by_nu = [[0, -a * d, -b * d], [0, -c, -d], [1, 0, -c]];
        from_fn(|i| [element[i], dot(&by_omega[i], element), dot(&by_nu[i], element)])
    }

    /// N(α)/α, and N(α).
    fn adjugate(&self, element: &Vector) -> (Vector, i128) {
        let [first, second, third] = self.multiplication(element);
        let adjugate = cross(&second, &third);
        (adjugate, dot(&adjugate, &first))
    }

    /// The basis comes from Euclid's algorithm on each column, modulo the index.
    pub fn product(&self, first: &Ideal, second: &Ideal) -> Ideal {
        let index = first.index * second.index;
        let mut rows = Ideal::RING.rows.map(|row| row.map(|entry| entry * index));
        for factor in first.rows.iter().map(|row| self.multiplication(row)) {
            for mut vector in second.rows.map(|row| factor.map(|coefficients| dot(&coefficients, &row) % index)) {
                for (column, row) in rows.iter_mut().enumerate() {
                    while vector[column] != 0 {
                        let rest = less_multiple(row, row[column] / vector[column], &vector);
                        (*row, vector) = (vector, rest.map(|entry| entry % index));
                    }
                }
            }
        }
        Ideal { rows, index }
    }

    fn image(&self, element: &Vector) -> [f64; 3] {
        let [x, y, z] = element.map(|entry| entry as i64 as f64);
        self.images.map(|row| row[0] * x + row[1] * y + row[2] * z)
    }

    /// A basis of the ideal whose first element is about the shortest, once each conjugate is divided by exp(`target`).
    fn reduced_rows(&self, ideal: &Ideal, target: &Sizes) -> Option<[Vector; 3]> {
        let weights = target.map(|size| (target[0] - size).exp());
        let with_image = |row: Vector| {
            let image = self.image(&row);
            (row, from_fn::<f64, 3, _>(|place| image[place] * weights[place]))
        };
        let inner = |first: &[f64; 3], second: &[f64; 3]| (0..3).map(|i| first[i] * second[i]).sum::<f64>();
        let mut basis = ideal.rows.map(with_image);
        for _ in 0..REDUCTION_STEPS {
            let mut lengths = basis.each_ref().map(|(_, image)| inner(image, image));
            for place in [0, 1, 0] {
                if lengths[place + 1] < lengths[place] {
                    lengths.swap(place, place + 1);
                    basis.swap(place, place + 1);
                }
            }
            let [(first, u), (second, v), (third, w)] = basis;
            let (length, slope) = (lengths[0], inner(&u, &v) / lengths[0]);
            if slope.abs() > 0.51 {
                basis[1] = with_image(less_multiple(&second, slope.round() as i64 as i128, &first));
                continue;
            }
            // The third is brought near the plane of the other two, by Babai's rounding.
            let height: [f64; 3] = from_fn(|i| v[i] - slope * u[i]);
            let by_second = (inner(&w, &height) / inner(&height, &height)).round();
            let by_first = (inner(&w, &u) / length - by_second * slope).round();
            let shorter = less_multiple(
                &less_multiple(&third, by_second as i64 as i128, &second),
                by_first as i64 as i128,
                &first,
            );
            basis[2] = with_image(shorter);
            if inner(&basis[2].1, &basis[2].1) > 0.99 * lengths[1] {
                return Some(basis.map(|(row, _)| row));
            }
        }
        None
    }

    /// The ideal over its short element α whose sizes are about proportional to exp(`target`).
    pub fn divide(&self, ideal: &Ideal, target: &Sizes) -> Option<Division> {
        let rows = self.reduced_rows(ideal, target)?;
        let ((adjugate, norm), square) = (self.adjugate(&rows[0]), ideal.index * ideal.index);
        let (by_adjugate, index) = (self.multiplication(&adjugate), norm.checked_abs()? / square);
        let quotient =
            Ideal { rows: rows.map(|row| by_adjugate.map(|coefficients| dot(&coefficients, &row) / square)), index };
        let [first, second, third] = self.image(&rows[0]).map(|entry| entry / ideal.index as f64);
        let complex = (second * second + third * third) / 2.0;
        let squares = if self.is_totally_real {
            [first, second, third].map(|entry| entry * entry)
        } else {
            [first * first, complex, complex]
        };
        // A reduced ideal has an index below the root of the discriminant.
        let is_reduced = index > 0 && index >> (DISCRIMINANT_BITS / 2 + 1) == 0;
        is_reduced.then(|| Division {
            quotient,
            sizes: squares.map(|square| square.ln() / 2.0),
            adjugate,
            below: norm / ideal.index,
        })
    }

    /// The polynomial of t = ω, from the constant term up.
    pub fn polynomial(&self) -> Vec<Big> {
        let [a, b, c, d] = self.form;
        [a * a * d, a * c, b, 1].map(|coefficient| Big(coefficient.into())).to_vec()
    }

    /// `element`/`below` as a witness writes it, in the powers of t. ν is (t² + bt)/a.
    pub fn written(&self, element: &Vector, below: i128) -> Vec<Big> {
        let ([a, b, ..], [x, y, z]) = (self.form, element.map(Integer::from));
        let entries = [Integer::from(below) * a, x * a, y * a + z.clone() * b, z];
        let common =
            entries.iter().fold(Integer::new(), |common, entry| common.gcd(entry)) * entries[0].clone().signum();
        entries.map(|entry| Big(entry / &common)).to_vec()
    }

    pub fn written_root(&self) -> Vec<Big> {
        self.written(&[0, 1, 0], self.form[0])
    }
}

/// An ideal over one of its elements α.
pub(super) struct Division {
    pub quotient: Ideal,
    /// Those of α.
    pub sizes: Sizes,
    /// 1/α is `adjugate`/`below`.
    pub adjugate: Vector,
    pub below: i128,
}

#[cfg(test)]
mod tests {
    use ellog_arb::ComplexBall;

    use super::*;

    #[test]
    fn the_roots_in_floats_are_those_in_balls() {
        let mut random = fastrand::Rng::with_seed(53);
        for round in 0..600 {
            let size = [3, 40, 900][round % 3];
            let coefficients @ [a, b, c, d] = [(); 4].map(|()| random.i128(-size..=size));
            let form = BinaryForm::new(coefficients);
            if a == 0 || !form.is_irreducible() {
                continue;
            }
            let discriminant =
                b * b * c * c - 4 * (a * c.pow(3) + d * b.pow(3)) - 27 * (a * d).pow(2) + 18 * a * b * c * d;
            let balls = ComplexBall::roots(&form.ascending(), 64).unwrap();
            let largest = balls.iter().map(|root| root.abs().to_f64()).fold(0.0, f64::max);
            for ([x, y], root) in roots(coefficients, discriminant).into_iter().zip(balls) {
                let error = (x - root.real.to_f64()).hypot(y - root.imaginary.to_f64().abs());
                assert!(error < 1e-14 * largest, "{form:?}");
            }
        }
    }
}
