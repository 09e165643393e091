//! A 4-covering modulo p³, as a double cover of a conic.

use ellog_arb::exact;
use rug::{Integer, ops::RemRounding};

use super::{
    FourCovering,
    matrix::{adjugate, pencil_member, product},
};
use crate::{
    algebra::lattice::{self, Matrix, combination},
    base::primes::is_prime,
};

/// The points are X(t) + wv with w² = G(t), modulo p³.
pub(super) struct Cone {
    pub prime: u64,
    /// v.
    pub vertex: [u64; 4],
    /// The coefficients of X and of G, from the constant term up.
    pub conic: [[u64; 4]; 3],
    pub quartic: [u64; 5],
}

/// The root modulo p³ above the first simple root modulo p, by Newton's method.
fn lifted_root(polynomial: &[Integer], prime: &Integer, modulus: &Integer) -> Option<Integer> {
    let mut root = exact::roots_modulo(polynomial, prime)?.into_iter().next()?;
    for _ in 0..2 {
        let step =
            |(value, slope): (Integer, Integer), next: &Integer| (value.clone() * &root + next, slope * &root + value);
        let (value, slope) = polynomial.iter().rev().fold(Default::default(), step);
        root = (root - value * slope.invert(modulus).ok()?).rem_euc(modulus);
    }
    Some(root)
}

impl Cone {
    /// At the first prime from `least` on where the covering is smooth and a quadric of its pencil is a cone.
    pub fn new(covering: &FourCovering, least: u64) -> Self {
        let (discriminant, mut random) = (covering.discriminant(), fastrand::Rng::with_seed(least));
        let primes = (least.max(5)..).filter(|&n| is_prime(n) && !discriminant.is_divisible_u(n as u32));
        // A quarter of all primes or more give the quartic a root, and random choices rarely fail.
        primes.into_iter().find_map(|prime| Self::at(covering, prime, &mut random)).expect("there is no last prime")
    }

    fn at(covering: &FourCovering, small_prime: u64, random: &mut fastrand::Rng) -> Option<Self> {
        let (prime, modulus) = (Integer::from(small_prime), Integer::from(small_prime.checked_pow(3)?));
        let [first, second] = &covering.quadrics;
        let cone =
            pencil_member(&lifted_root(&covering.quartic().form().ascending(), &prime, &modulus)?, first, second);
        let reduced = |vector: Vec<Integer>| Vec::from_iter(vector.into_iter().map(|entry| entry.rem_euc(&modulus)));
        let mut any = || Vec::from_iter((0..4).map(|_| Integer::from(random.u64(..small_prime))));
        let vertex = reduced(combination(&adjugate(&cone), &any()));
        let inverse = product(first, &vertex, &vertex).invert(&modulus).ok()?;
        // In the plane that is orthogonal to the vertex for A, the cone is a conic.
        let mut in_plane = || {
            let vector = any();
            let multiple = -product(first, &vertex, &vector) * &inverse;
            reduced(combination(&[vector, vertex.clone()], &[1.into(), multiple]))
        };
        let point = (0..8).find_map(|_| {
            let line = [in_plane(), in_plane()];
            let quadratic =
                [(0, 0, 1), (0, 1, 2), (1, 1, 1)].map(|(i, j, count)| product(&cone, &line[i], &line[j]) * count);
            Some(reduced(combination(&line, &[1.into(), lifted_root(&quadratic, &prime, &modulus)?])))
        })?;
        let [start, step] = [in_plane(), in_plane()];
        if lattice::covolume(&[vertex.clone(), point.clone(), start.clone(), step.clone()]).is_divisible(&prime) {
            return None;
        }
        // The line through the point e in the direction d = start + t·step meets the conic again at C(d)e − 2C(e, d)d.
        let [on_start, mixed, on_step] =
            [(&start, &start), (&start, &step), (&step, &step)].map(|(u, v)| product(&cone, u, v));
        let [by_start, by_step] = [&start, &step].map(|direction| product(&cone, &point, direction) * -2i32);
        let weights = [
            [on_start, by_start.clone(), 0.into()],
            [mixed * 2, by_step.clone(), by_start],
            [on_step, 0.into(), by_step],
        ];
        let conic: Matrix = weights
            .iter()
            .map(|weights| reduced(combination(&[point.clone(), start.clone(), step.clone()], weights)))
            .collect();
        let coefficient = |degree: usize| {
            let pairs =
                (degree.saturating_sub(2)..=degree.min(2)).map(|i| product(first, &conic[i], &conic[degree - i]));
            (-pairs.sum::<Integer>() * &inverse).rem_euc(&modulus).to_u64_wrapping()
        };
        let words = |vector: &[Integer]| std::array::from_fn(|index| vector[index].to_u64_wrapping());
        Some(Self {
            prime: small_prime,
            vertex: words(&vertex),
            conic: std::array::from_fn(|degree| words(&conic[degree])),
            quartic: std::array::from_fn(coefficient),
        })
    }
}
