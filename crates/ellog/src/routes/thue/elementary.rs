//! A reducible form that no prime may divide.

use super::Pair;
use crate::algebra::BinaryForm;

/// Some pairs that include, up to sign, those at which a primitive form is ±1. `None` if it is irreducible.
///
/// Two distinct primitive factors A and B are both ±1 at a solution. So it is a zero of A^(2 deg B) − B^(2 deg A),
/// which is not the zero form.
pub(super) fn candidates(form: &BinaryForm) -> Option<Vec<Pair>> {
    let mut factors = form.factors();
    factors.sort_by_key(BinaryForm::degree);
    let [first, second, ..] = &factors[..] else { return None };
    let difference = first.power(2 * second.degree()) + &second.power(2 * first.degree()).scaled(&(-1).into());
    Some(difference.rational_zeros())
}
