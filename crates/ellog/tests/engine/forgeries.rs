//! Certificates whose parts are sound, and do not belong together.

use ellog::{Hypothesis, Method, Options, verify};
use serde_json::{Value, json};

use crate::certificates::{certificate, edited};

fn assuming_grh() -> [(&'static str, Value); 2] {
    [("/status", json!("conditional")), ("/assumes", json!(["GRH"]))]
}

#[test]
fn a_listed_selmer_group_needs_all_its_classes() {
    let valid = certificate("y^2 = x^3 - 1234x + 56789", |options| options.method = Method::Thue);
    let recomputed = verify(&valid.to_string(), &Options::default()).unwrap().recomputed;
    assert!(recomputed.iter().all(|fact| !fact.contains("descent")), "{recomputed:?}");
    assert_eq!(edited(&valid, &[("/route/thue/coverings", json!([]))]), "coverings");
}

#[test]
fn a_proof_without_hypotheses_names_none() {
    let by_forms = certificate("y^2 = x^3 - 2", |options| options.method = Method::Thue);
    assert_eq!(edited(&by_forms, &assuming_grh()), "assumes");
    assert_eq!(edited(&certificate("x^3 + y^3 = 1729", |_| ()), &assuming_grh()), "assumes");
    assert_eq!(edited(&by_forms, &assuming_grh()[..1]), "status");
}

#[test]
fn a_hypothesis_is_printed() {
    let conditional =
        certificate("y^2 = x^3 - 20000003x + 10000000019", |options| options.assume = vec![Hypothesis::Grh]);
    let text = verify(&conditional.to_string(), &Options::default()).unwrap().to_string();
    assert!(text.contains("Assumed: GRH.") && text.contains("Recomputed with PARI: the torsion group"), "{text}");
}

#[test]
fn a_route_must_suit_its_model() {
    let by_forms = certificate("y^2 = x^3 - 2", |options| options.method = Method::Thue);
    for equation in ["x^3 + y^3 = 1729", "6u^3 - 6u = v^3 - v"] {
        let mut forged = certificate(equation, |_| ());
        forged["route"] = by_forms["route"].clone();
        let reason = verify(&forged.to_string(), &Options::default()).unwrap().reason.unwrap();
        assert!(reason.contains("no elliptic curve") || reason.contains("on Weierstrass models"), "{reason}");
    }
}

#[test]
fn a_proof_for_integers_is_none_for_other_numbers() {
    let (mordell, searched) = (certificate("y^2 = x^3 - 2", |_| ()), certificate("x^3 + y^3 = 1729", |_| ()));
    let claiming = |statement: &str| [("/equation", json!("")), ("/statement", json!(statement))];
    assert_eq!(edited(&mordell, &claiming("y^2 = x^3 - 2")), "");
    assert_eq!(edited(&mordell, &claiming("y^2 = x^3 - 2, x is rational, y is rational")), "statement");
    assert_eq!(edited(&mordell, &claiming("y^2 = x^3 - 2, S = {2, 5}")), "primes");
    assert_eq!(edited(&searched, &[("/primes", json!([3]))]), "primes");
}

#[test]
fn what_a_proof_does_not_use_is_checked_too() {
    let (curve, searched) = (
        certificate("y^2 = x^3 - 25x", |options| options.method = Method::Logarithms),
        certificate("x^3 + y^3 = 1729", |_| ()),
    );
    assert_eq!(edited(&curve, &[("/route/logarithms/group/torsion", json!([]))]), "torsion");
    assert_eq!(edited(&curve, &[("/curve/3", json!("-24"))]), "curve");
    assert_eq!(edited(&searched, &[("/model/region/radius", json!("1".repeat(30)))]), "model");
    let mut with_modulus = curve;
    with_modulus["model"]["modulus"] = json!("4");
    assert_eq!(edited(&with_modulus, &[]), "model");
}
