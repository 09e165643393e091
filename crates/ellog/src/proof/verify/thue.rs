//! Checking the proof for a Thue or Thue–Mahler equation.

use std::collections::BTreeSet;

use super::{
    plain_search,
    rejection::{Rejection, blaming, require},
};
use crate::{
    base::{budget::Budget, error::Obstacle},
    routes::thue::{self, Equation, Pair, Record, System},
};

/// Checks that `claimed` are all the solutions, in any order and with both signs.
///
/// The witnesses are checked, and the bound is derived again from them. The levels of the record only say where each lattice
/// starts, since another LLL may need a little more. The search is the verifier's own.
pub(super) fn check(equation: &Equation, record: &Record, claimed: &[Pair], budget: &Budget) -> Result<(), Rejection> {
    thue::check_limits(equation).map_err(|obstacle| match obstacle {
        Obstacle::Fault(reason) | Obstacle::Open(reason) => Rejection::new("equation", reason),
        other => other.into(),
    })?;
    let (bases, equations): (Vec<_>, Vec<_>) = equation.lattices(budget)?.into_iter().unzip();
    require(record.rounds.len() == equations.len(), "rounds", || "there must be a list for each lattice".into())?;
    let system = System {
        equations: &equations,
        primes: &equation.primes,
        fields: &record.fields,
        hints: &record.rounds,
        searcher: Some(&plain_search::search),
    };
    let solved = system.solve(budget.threads, budget).map_err(|(obstacle, _)| blaming("fields")(obstacle))?;
    let mut found = BTreeSet::new();
    for (basis, solved) in bases.iter().zip(&solved) {
        found.extend(equation.solutions_among(basis, &solved.solutions));
    }
    let listed: BTreeSet<Pair> = claimed.iter().cloned().collect();
    match found.symmetric_difference(&listed).next() {
        None => require(listed.len() == claimed.len(), "solutions", || "one of them is repeated".into()),
        Some(pair @ [x, y]) => {
            let fault = if found.contains(pair) { "is missing" } else { "does not belong" };
            Err(Rejection::new("solutions", format!("({:.60}, {:.60}) {fault}", x.to_string(), y.to_string())))
        }
    }
}

#[cfg(test)]
mod tests {
    use rug::Integer;

    use super::*;
    use crate::{
        algebra::{BinaryForm, integers::power},
        routes::thue::{Bound, Exclusion, Remainder, both_signs, form_with_value},
    };

    fn equation(form: &[i64], multiplier: i64, primes: &[u64]) -> Equation {
        Equation::new(BinaryForm::new(form.iter().copied()), multiplier.into(), primes)
    }

    /// The record has been through JSON.
    fn solved(equation: &Equation) -> (Record, Vec<Pair>) {
        let outcome = thue::solve(equation, 1, &Budget::default());
        (serde_json::from_str(&serde_json::to_string(&outcome.proof.unwrap()).unwrap()).unwrap(), outcome.solutions)
    }

    fn wrong_part(equation: &Equation, record: &Record, claimed: &[Pair]) -> Option<&'static str> {
        match check(equation, record, claimed, &Budget::default()) {
            Ok(()) => None,
            Err(Rejection::Wrong { part, .. }) => Some(part),
            Err(Rejection::Stopped(obstacle)) => panic!("{obstacle}"),
        }
    }

    #[test]
    fn the_plain_search_finds_what_the_solver_does() {
        let exclusions = vec![Exclusion { prime: 3, form: BinaryForm::new([1, 0]) }];
        let equations = [
            equation(&[3, 3, -1, 7], 1, &[3, 7, 41]),
            equation(&[1, 0, 0, 2], 1, &[2, 3, 5, 7, 11, 13]),
            equation(&[5, 2, 7, -9], 2_996_015_181_760 / 64, &[]),
            equation(&[1, 0, -12, -8, 4], 1, &[]),
            equation(&[1, 0, 0, 0, 1], 17, &[2]),
            equation(&[1, 0, 0, 0, 1], 1, &[2, 17]),
            equation(&[1, 0, 7, 0], 11, &[2]),
            equation(&[1, -9, 28, -35, 15, -1], 1, &[23]),
            Equation { exclusions, ..equation(&[0, 1, 1, 0], 1, &[2, 3, 5]) },
        ];
        for equation in equations {
            let (record, solutions) = solved(&equation);
            assert!(!solutions.is_empty(), "{equation:?}");
            assert_eq!(wrong_part(&equation, &record, &solutions), None, "{equation:?}");
        }
    }

    #[test]
    fn the_plain_search_finds_what_the_solver_does_for_reducible_forms() {
        let (mut random, mut total) = (fastrand::Rng::with_seed(57), 0);
        let mut equations = vec![equation(&[0, 1, 1, 0], 1, &[2, 3, 5, 7]), equation(&[0, 1, 0, -1, 0], 1, &[2, 3, 5])];
        for round in 0..30 {
            let lengths: &[usize] = [&[2, 2, 2][..], &[2, 3], &[3, 3], &[2, 2, 3], &[2, 4]][round % 5];
            let factors = lengths.iter().map(|&length| BinaryForm::new((0..length).map(|_| random.i64(-4..=4))));
            let form = factors.fold(BinaryForm::new([1]), |product, factor| &product * &factor);
            equations.push(Equation::new(form, 1.into(), [&[2, 3, 5][..], &[2, 3], &[2, 3, 7]][round % 3]));
        }
        for equation in equations.iter().filter(|equation| thue::check_limits(equation).is_ok()) {
            let (record, solutions) = solved(equation);
            assert_eq!(wrong_part(equation, &record, &solutions), None, "{equation:?}");
            total += solutions.len();
        }
        assert!(total > 1200, "{total}");
    }

    #[test]
    fn an_altered_proof_is_rejected() {
        let equation = equation(&[1, 7, 4, 12], 1, &[3, 7, 41]);
        let (record, solutions) = solved(&equation);
        let with = |pair: Pair| [&solutions[..], &[pair]].concat();
        for claimed in [solutions[1..].to_vec(), with([5.into(), 1.into()]), with(solutions[0].clone())] {
            assert_eq!(wrong_part(&equation, &record, &claimed), Some("solutions"));
        }
        let altered = |change: &dyn Fn(&mut Record)| {
            let mut record = record.clone();
            change(&mut record);
            wrong_part(&equation, &record, &solutions)
        };
        assert_eq!(altered(&|record| record.fields.clear()), Some("fields"));
        assert_eq!(altered(&|record| drop(record.fields[0].primes.pop())), Some("fields"));
        assert_eq!(altered(&|record| record.rounds.clear()), Some("rounds"));
        assert_eq!(
            wrong_part(&Equation { primes: vec![2, 3, 7, 41], ..equation.clone() }, &record, &solutions),
            Some("fields")
        );
        // Levels that are too low are not believed, so they cannot hide the largest solution.
        let mut low = record.clone();
        low.rounds[0].iter_mut().flat_map(|round| round.levels.iter_mut().flatten()).for_each(|level| *level = 1);
        assert_eq!(wrong_part(&equation, &low, &solutions[1..solutions.len() - 1]), Some("solutions"));
    }

    #[test]
    fn the_plain_search_finds_a_planted_solution() {
        let mut random = fastrand::Rng::with_seed(53);
        for round in 0..200 {
            let (degree, bits) = (3 + round % 2, if round % 10 == 0 { 100 } else { random.u32(8..30) });
            let y = power(&3.into(), bits * 5 / 8) * [1, -1][round / 2 % 2];
            let pair = [(Integer::from(random.u128(..) >> (128 - bits)) / 3u32) * 3u32 + 1u32, y];
            let total = (degree as u32 + 1) * bits;
            let twos = random.u32(0..total);
            let caps = [(2, twos), (5, random.u32(0..=(total - twos) * 3 / 7))];
            let value = power(&2.into(), caps[0].1) * power(&5.into(), caps[1].1);
            let form = form_with_value(degree, &pair, &value, &mut random);
            let caps = vec![(2, caps[0].1 + random.u32(0..bits)), (5, caps[1].1)];
            let bound = Bound { size_bits: bits + 1, caps, exception_bits: 0, rounds: Vec::new() };
            let remainder =
                Remainder { form: &form.divided(&form.content()), primes: &[2, 5], exclusions: &[], bound: &bound };
            let found = plain_search::search(&remainder, &Budget::default()).unwrap();
            assert!(both_signs(pair).iter().any(|pair| found.contains(pair)), "{form:?}");
        }
    }

    #[test]
    fn the_plain_search_is_that_of_every_pair() {
        let (mut random, mut total) = (fastrand::Rng::with_seed(54), 0);
        for round in 0..40 {
            let form = BinaryForm::new([1].into_iter().chain((0..3 + round % 3).map(|_| random.i64(-3..=3))));
            let equation = Equation::new(form, 1.into(), &[2, 3, 5, 7, 11, 13, 17][..round % 8]);
            if thue::check_limits(&equation).is_err() {
                continue;
            }
            let bound = Bound { size_bits: 6, caps: Vec::new(), exception_bits: 0, rounds: Vec::new() };
            let remainder =
                Remainder { form: &equation.form, primes: &equation.primes, exclusions: &[], bound: &bound };
            let found = plain_search::search(&remainder, &Budget::default()).unwrap();
            let pairs = (-64..=64).flat_map(|x| (0..=64).map(move |y| [x, y].map(Integer::from)));
            for pair in pairs.filter(|pair| equation.is_solution(pair)) {
                assert!(both_signs(pair).iter().any(|pair| found.contains(pair)), "{equation:?}");
                total += 1;
            }
        }
        assert!(total > 300, "{total}");
    }
}
