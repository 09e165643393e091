use std::{
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

use ellog::{Method, Status, solve, unproved};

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
    assert!(solve("[-1,0]", &options(|options| options.method = Method::Thue)).is_err());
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
