//! The terms of a binary recurrence, their companions, and the indices at which it has a value.

use rug::{Integer, Rational};

use crate::language::{Recurrence, Sequence};

/// A term further than this from the start is not computed. For Fibonacci's numbers it has some 8,400 digits.
pub(super) const INDEX_LIMIT: i64 = 40_000;

impl Recurrence {
    /// D = p² + 4q.
    pub(super) fn discriminant(&self) -> Integer {
        let [p, q] = self.coefficients.map(Integer::from);
        p.square() + q * 4u32
    }

    /// C = u₁² − pu₀u₁ − qu₀² for the first two terms. With each step it is multiplied by −q.
    pub(super) fn invariant(&self) -> Integer {
        let ([p, q], [first, second]) = (self.coefficients, self.first_terms.map(Integer::from));
        (&second - first.clone() * p) * second - first.square() * q
    }

    /// Whether its roots are real and of distinct sizes, the larger is above 1, and both occur in its terms.
    pub(super) fn grows(&self) -> bool {
        self.discriminant() > 0 && self.invariant() != 0 && !self.coefficients.contains(&0)
    }

    /// (A, α) and (B, β) such that the m-th term after the first is Aαᵐ + Bβᵐ, if it `grows` and its roots are integers.
    pub(super) fn closed_form(&self) -> Option<[(Rational, Integer); 2]> {
        let gap = Some(self.discriminant()).filter(Integer::is_perfect_square)?.sqrt();
        let [first, second] = self.first_terms;
        Some([gap.clone(), -gap].map(|gap| {
            let root: Integer = (gap.clone() + self.coefficients[0]) / 2;
            let other = root.clone() - &gap;
            (Rational::from((second - other * first, gap)), root)
        }))
    }

    /// Each term with the next, from the start on.
    fn pairs(&self) -> impl Iterator<Item = [Integer; 2]> + use<> {
        let [p, q] = self.coefficients;
        let step =
            move |[term, next]: &[Integer; 2]| Some([next.clone(), Integer::from(next * p) + term * Integer::from(q)]);
        std::iter::successors(Some(self.first_terms.map(Integer::from)), step)
    }
}

/// Whether the terms of negative index are defined, as those of a sequence with a name are: u₋ₙ = ±uₙ.
fn extends_backwards(sequence: Sequence) -> bool {
    !matches!(sequence, Sequence::Defined(..))
}

/// The term of this index. `None` before the start of a sequence that the text defines.
pub(super) fn term(sequence: Sequence, index: i64) -> Option<Integer> {
    if index < 0 && extends_backwards(sequence) {
        // L₋ₙ = (−1)ⁿLₙ, and the others have the opposite sign.
        let is_negated = (index % 2 != 0) == (sequence == Sequence::Lucas);
        return term(sequence, -index).map(|term| if is_negated { -term } else { term });
    }
    let recurrence = sequence.recurrence();
    let [term, _] = recurrence.pairs().nth((index - recurrence.start).try_into().ok()?)?;
    Some(term)
}

/// w = 2uₙ₊₁ − puₙ, for which w² − Duₙ² is 4C(−q)ⁿ from the start. That of a Lucas number is divided by 5, which gives the
/// Fibonacci number.
pub(super) fn companion(sequence: Sequence, index: i64) -> Option<Integer> {
    let companion = term(sequence, index + 1)? * 2u32 - term(sequence, index)? * sequence.recurrence().coefficients[0];
    Some(if sequence == Sequence::Lucas { companion / 5u32 } else { companion })
}

/// The indices at which a sequence that `grows` has this value.
///
/// Changing the sign of every other term changes that of p, so let p > 0. Take two neighbours of one sign, both larger
/// than the value, whose ratio r is at least p/2. The next ratio is p + q/r, and that is at least p/2 again since
/// p² + 4q > 0. It is also above 1: if q < 0, then p ≥ 3. So all later terms are larger. The ratios tend to the larger
/// root, which is above p/2, so such neighbours come.
pub(super) fn indices(sequence: Sequence, value: &Rational) -> Vec<i64> {
    let (recurrence, size) = (sequence.recurrence(), value.as_abs());
    let p = recurrence.coefficients[0];
    let has_passed = |[term, next]: &[Integer; 2]| {
        let has_ratio =
            Integer::from(term * next) * p > 0 && Integer::from(next * 2u32).abs() >= Integer::from(term * p).abs();
        has_ratio && *term.as_abs() > *size && *next.as_abs() > *size
    };
    let mut indices = Vec::new();
    for (index, [own, _]) in (recurrence.start..).zip(recurrence.pairs().take_while(|pair| !has_passed(pair))) {
        indices.extend((own == *value).then_some(index));
        if index > 0 && extends_backwards(sequence) && *own.as_abs() == *size {
            indices.extend(term(sequence, -index).filter(|earlier| earlier == value).map(|_| -index));
        }
    }
    indices
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_index_of_a_value_is_found_and_each_companion_lies_on_its_conic() {
        let (mut random, mut growing) = (fastrand::Rng::with_seed(8), 0);
        for _ in 0..400 {
            let mut pair = |size: i64| [(); 2].map(|()| random.i64(-size..=size));
            let recurrence = Recurrence { start: 1, first_terms: pair(300), coefficients: pair(5) };
            if !recurrence.grows() {
                continue;
            }
            growing += 1;
            let sequence = Sequence::Defined('a', recurrence);
            let terms: Vec<Integer> = (1..90).map(|index| term(sequence, index).unwrap()).collect();
            for (index, value) in (1..20).zip(&terms) {
                let expected: Vec<i64> =
                    (1..).zip(&terms).filter(|(_, other)| *other == value).map(|(index, _)| index).collect();
                assert_eq!(indices(sequence, &value.into()), expected, "{recurrence:?}");
                let power = rug::ops::Pow::pow(Integer::from(-recurrence.coefficients[1]), index as u32 - 1);
                let norm = companion(sequence, index).unwrap().square() - recurrence.discriminant() * value * value;
                assert_eq!(norm, recurrence.invariant() * power * 4u32);
            }
        }
        assert!(growing > 100);
        assert_eq!(indices(Sequence::Fibonacci, &1.into()), [1, -1, 2]);
    }
}
