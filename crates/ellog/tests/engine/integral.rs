use std::{
    collections::BTreeSet,
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

use ellog::{Method, Status, describe, solve, unproved};

use crate::{abscissas, complete, options, random_curves};

#[test]
fn known_lists_are_found() {
    let cases: [(&str, &[&str]); 7] = [
        ("y^2 = x^3 + 17", &["-2", "-1", "2", "4", "8", "43", "52", "5234"]),
        ("y^2 + y = x^3 - x", &["-1", "0", "1", "2", "6"]),
        // A large point on a curve of rank 1.
        ("[1,0,1,-118,584]", &["-11", "-2", "4", "13", "507525709"]),
        // (45, 300) is a generator plus a torsion point, both on the other component.
        ("y^2 = x^3 - 25x", &["-5", "-4", "0", "5", "45"]),
        ("y^2 = x^3 + 1", &["-1", "0", "2"]),
        ("y^2 = x^3 + 7", &[]),
        // PARI's descent needs far more than its default precision here.
        ("[0,-1180591620717411721977,0,2,0]", &["0"]),
    ];
    for (equation, expected) in cases {
        assert_eq!(abscissas(&complete(equation, |_| ())), expected, "{equation}");
    }
    assert_eq!(complete("[-1642032,628747920]", |_| ()).rank.unwrap().lower, 6);
    assert_eq!(complete("[0,0,1,-79,342]", |_| ()).solutions.len(), 78);
}

#[test]
fn the_answer_agrees_with_a_direct_search() {
    for curve @ [a1, a2, a3, a4, a6] in random_curves(1, 120) {
        let is_abscissa = |&x: &i128| {
            let square = (a1 * x + a3).pow(2) + 4 * (((x + a2) * x + a4) * x + a6);
            square >= 0 && square.isqrt().pow(2) == square
        };
        let answer = complete(&format!("{curve:?}"), |_| ());
        let found = abscissas(&answer).into_iter().map(|x| x.parse::<i128>().unwrap()).filter(|&x| x < 50_000);
        assert_eq!(found.collect::<Vec<_>>(), (-100..50_000).filter(is_abscissa).collect::<Vec<_>>(), "{curve:?}");
    }
}

#[test]
fn two_models_of_one_curve_agree() {
    for curve @ [a1, a2, a3, a4, a6] in random_curves(2, 40) {
        let parsed = |equation: &str| -> Vec<i128> {
            abscissas(&complete(equation, |_| ())).into_iter().map(|x| x.parse().unwrap()).collect()
        };
        let (plain, shift) = (parsed(&format!("{curve:?}")), 10i128.pow(20));
        let [x, y] = [format!("(x + {shift})"), "(y + 7x - 5)".into()];
        let moved = parsed(&format!("{y}^2 + ({a1}){x}{y} + ({a3}){y} = {x}^3 + ({a2}){x}^2 + ({a4}){x} + ({a6})"));
        assert_eq!(moved.iter().map(|x| x + shift).collect::<Vec<_>>(), plain, "{curve:?}");
        let scaled = parsed(&format!("{:?}", [a1 * 6, a2 * 36, a3 * 216, a4 * 1296, a6 * 46656]));
        assert_eq!(scaled.iter().filter(|&x| x % 36 == 0).map(|x| x / 36).collect::<Vec<_>>(), plain, "{curve:?}");
    }
}

#[test]
fn the_two_routes_agree_on_mordell_curves() {
    let constants = (-150..=150).filter(|&k| k != 0).chain([-432, 1025, 2089, 6508, 17 * 64, -11 * 729]);
    let others = ["[0,0,1,0,-7]", "[0,0,1,0,2]", "[0,3,0,3,18]", "[2,-1,1,-1,4]", "2y^2 = x^3 + 17"].map(String::from);
    for equation in constants.map(|k| format!("[0,{k}]")).chain(others) {
        let [by_forms, by_logarithms] =
            [Method::Thue, Method::Logarithms].map(|method| complete(&equation, |o| o.method = method));
        assert_eq!(by_forms.solutions, by_logarithms.solutions, "{equation}");
        assert!(by_forms.rank.is_none() && by_logarithms.rank.is_some());
    }
}

/// Tate's normal form y² + (1 − c)xy − by = x³ − bx², with b and c given over one denominator, made integral.
fn tate([b, c, denominator]: [i128; 3]) -> [i128; 5] {
    [denominator - c, -b * denominator, -b * denominator * denominator, 0, 0]
}

/// A curve with each of Mazur's groups, by Kubert's parametrisations where the group has a point of order 4 or more.
fn with_every_torsion(t: i128) -> Vec<([i128; 5], Vec<u32>)> {
    let two_by_six = (t * t - 9, 10 - 2 * t);
    let mut curves = vec![
        ([1, 0, 1, t, 7 * t + 1], vec![]),
        ([0, t, 0, 3 * t + 2, 0], vec![2]),
        ([t, 0, 2 * t + 3, 0, 0], vec![3]),
        (tate([t + 1, 0, 1]), vec![4]),
        (tate([t, t, 1]), vec![5]),
        (tate([t + t * t, t, 1]), vec![6]),
        (tate([t * t * (t - 1), t * (t - 1), 1]), vec![7]),
        (tate([t * (2 * t - 1) * (t - 1), (2 * t - 1) * (t - 1), t]), vec![8]),
        (tate([t * t * (t - 1) * (t * t - t + 1), t * t * (t - 1), 1]), vec![9]),
        ([0, 3 * t + 1, 0, t * (2 * t + 1), 0], vec![2, 2]),
        (tate([16 * t * t - 1, 0, 16]), vec![4, 2]),
    ];
    let (below, above) = two_by_six;
    curves.push((tate([above * below + above * above, above * below, below * below]), vec![6, 2]));
    // 66c1, 90c3 and 210e2 of Cremona's tables.
    let rare =
        [([1, 0, 0, -45, 81], vec![10]), ([1, -1, 1, -122, 1721], vec![12]), ([1, 0, 0, -1070, 7812], vec![8, 2])];
    curves.extend(rare.into_iter().filter(|_| t == 2));
    curves
}

#[test]
fn the_two_routes_agree_with_every_torsion_and_on_models_that_are_not_minimal() {
    let (mut groups, mut of_positive_rank) = (BTreeSet::new(), 0);
    let scaled = |([a1, a2, a3, a4, a6], u): ([i128; 5], i128)| {
        [a1 * u, a2 * u.pow(2), a3 * u.pow(3), a4 * u.pow(4), a6 * u.pow(6)]
    };
    let plain = random_curves(3, 60).into_iter().zip([1, 1, 2, 3, 5, 6].into_iter().cycle()).map(scaled);
    let with_torsion = [2, 4, 6, 7].into_iter().flat_map(with_every_torsion).map(|(curve, group)| {
        let found = describe(&format!("{curve:?}"), &options(|_| ())).unwrap().torsion.unwrap();
        assert!(found.iter().product::<u32>() % group.iter().product::<u32>() == 0, "{curve:?}");
        groups.insert(found);
        curve
    });
    let others =
        ["3y^2 = 2x^3 + 5x + 12", "binomial(n,3) = binomial(m,4)", "y^2 = (x+1)^2 (x^3 - 2x + 5)"].map(String::from);
    for equation in plain.chain(with_torsion).map(|curve| format!("{curve:?}")).chain(others) {
        let [by_forms, by_logarithms] =
            [Method::Thue, Method::Logarithms].map(|method| complete(&equation, |o| o.method = method));
        assert_eq!(by_forms.solutions, by_logarithms.solutions, "{equation}");
        of_positive_rank += u32::from(by_logarithms.rank.unwrap().lower > 0);
    }
    assert!(groups.len() == 15 && of_positive_rank > 40, "{groups:?} {of_positive_rank}");
}

#[test]
fn thue_equations_are_refused_where_they_do_not_apply() {
    assert!(solve("y^2 = 2x^4 - 1", &options(|options| options.method = Method::Thue)).is_err());
    let many = ellog::parse_primes("..229").unwrap();
    let answer = solve("[-1,1]", &options(|options| (options.method, options.primes) = (Method::Thue, many))).unwrap();
    assert!(answer.status == Status::Partial && answer.reason.unwrap().contains("primes are too many"));
}

#[test]
fn a_curve_beyond_reach_says_so_without_a_time_out() {
    let answer = solve("[123456789012345678901, 987654321098765432109876543211]", &options(|_| ())).unwrap();
    assert!(answer.status == Status::Partial && answer.reason.as_ref().unwrap().contains("out of reach"), "{answer:?}");
}

#[test]
fn work_that_is_stopped_is_never_complete() {
    let cancelled = options(|options| options.cancel = Some(Arc::new(AtomicBool::new(true))));
    let timed_out = options(|options| options.timeout = Some(Duration::ZERO));
    for equation in ["y^2 = x^3 + 17", "y^2 = x^3 + 7823", "[0,0,1,-7,6]"] {
        for answer in
            [solve(equation, &cancelled), solve(equation, &timed_out), unproved(equation, &cancelled, "it crashed")]
        {
            let answer = answer.unwrap();
            assert_eq!(answer.status, Status::Partial);
            assert!(answer.reason.is_some() && answer.certificate().is_none());
        }
    }
    // Wherever the time runs out, the answer is partial or right.
    for microseconds in (0..60).map(|step| 200 * step) {
        let answer =
            solve("[0,0,1,-7,6]", &options(|o| o.timeout = Some(Duration::from_micros(microseconds)))).unwrap();
        assert!(answer.status == Status::Partial || answer.solutions.len() == 36 || !answer.assumes.is_empty());
    }
}
