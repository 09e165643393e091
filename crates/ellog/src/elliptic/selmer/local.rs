//! Whether y² = F(X, Y) has a point over ℚ_p.

use ellog_arb::exact;
use rug::Integer;

use crate::algebra::{BinaryForm, Substitution};

/// Below this prime every residue is tried.
const TRIAL_LIMIT: u32 = 64;

/// False only if the quartic, which has no repeated root, takes no square value over ℚ_p.
pub(super) fn may_have_point(quartic: &BinaryForm, prime: &Integer) -> bool {
    let near_infinity = Substitution([[0.into(), 1.into()], [prime.clone(), 0.into()]]);
    may_be_square(quartic, prime) || may_be_square(&quartic.substituted(&near_infinity), prime)
}

/// False only if F(x, 1) is a square at no x in ℤ_p.
///
/// Write F = pᵛG with G primitive. Where G is a unit, F is a square exactly when v is even and G is a square modulo p,
/// or modulo 8 at 2. A simple root of G modulo p lifts to a zero. Near a multiple root r, look at x = r + px′.
fn may_be_square(form: &BinaryForm, prime: &Integer) -> bool {
    let (cofactor, exponent) = form.content().remove_factor(prime);
    let primitive = form.divided(&(form.content() / cofactor));
    if exponent % 2 == 0 && may_have_unit_square(&primitive, prime) {
        return true;
    }
    exact::roots_modulo(&primitive.ascending(), prime).unwrap_or_default().into_iter().any(|root| {
        let near_root = form.substituted(&Substitution([[prime.clone(), root.clone()], [0.into(), 1.into()]]));
        let shifted = primitive.substituted(&Substitution([[1.into(), root], [0.into(), 1.into()]]));
        let is_simple = !shifted.coefficients()[3].is_divisible(prime);
        is_simple || may_be_square(&near_root, prime)
    })
}

/// False only if G(x, 1) is the square of a unit at no x in ℤ_p.
fn may_have_unit_square(primitive: &BinaryForm, prime: &Integer) -> bool {
    let value = |x: u32| primitive.evaluate(&[x.into(), 1.into()]);
    match prime.to_u32().filter(|&prime| prime < TRIAL_LIMIT) {
        Some(2) => (0..8).any(|x| value(x).mod_u(8) == 1),
        Some(small) => (0..small).any(|x| value(x).legendre(prime) == 1),
        None => !is_nonresidue_times_square(primitive, prime),
    }
}

/// Whether G(x, 1) is congruent to a nonresidue times the square of a polynomial, modulo an odd prime.
fn is_nonresidue_times_square(primitive: &BinaryForm, prime: &Integer) -> bool {
    let vanishes = |value: Integer| value.is_divisible(prime);
    let terms: Vec<&Integer> = primitive.coefficients().iter().skip_while(|c| c.is_divisible(prime)).collect();
    let is_square_up_to_constant = match terms[..] {
        [_] => true,
        [a, b, c] => vanishes(b.clone().square() - a.clone() * c * 4u32),
        // With s = 4ac − b², the root would be x² + (b/2a)x + s/8a².
        [a, b, c, d, e] => {
            let (s, square) = (a.clone() * c * 4u32 - b.clone().square(), a.clone().square());
            vanishes(s.clone() * b - square.clone() * d * 8u32) && vanishes(s.square() - square * a * e * 64u32)
        }
        _ => false,
    };
    is_square_up_to_constant && terms[0].legendre(prime) == -1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_square_may_lie_at_any_one_residue() {
        for residue in 0..3 {
            // It is 1 at the residue, and 2 elsewhere modulo 3.
            let form = BinaryForm::new([0, 0, 1, -2 * residue, residue * residue + 1]);
            assert!(may_have_unit_square(&form, &3.into()));
        }
        // x + 1 is 1 modulo 8 only at 0.
        assert!(may_have_unit_square(&BinaryForm::new([0, 0, 0, 1, 1]), &2.into()));
    }
}
