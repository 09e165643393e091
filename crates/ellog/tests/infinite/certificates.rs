//! The certificates and the documents of answers on curves.

use ellog::{Options, Verdict, verify};
use serde_json::{Value, json};

use crate::answer;

fn certificate(problem: &str) -> Value {
    serde_json::from_str(&answer(problem, 4).certificate().unwrap()).unwrap()
}

/// The part that is rejected.
fn rejected(certificate: &Value) -> Option<String> {
    let verification = verify(&certificate.to_string(), &Options::default()).unwrap();
    assert_ne!(verification.verdict, Verdict::Undecided, "{verification}");
    verification.part
}

#[test]
fn each_kind_is_explained_and_verified_from_its_statement() {
    for problem in [
        "x^3 + y^3 = 6 in rationals",
        "x^3 + 2y^3 = 3 in rationals",
        "3x^3 + 4y^3 + 5z^3 = 0",
        "x^3 + y^3 = z^3",
        "x^2 + y^2 = 3 over Q",
        "3x^2 + 7y^2 = 55 over Q",
        "x^4 + y^4 = 1 over Q",
        "x^2 + 5 is a square, x^2 - 5 is a square, x is rational",
        "alpha^2 - 61beta^2 = 1",
        "3x + 5y = 7, x odd",
    ] {
        let answer = answer(problem, 4);
        assert!(answer.latex().is_ascii() && answer.explain().starts_with("Theorem"), "{problem}");
        let mut certificate = certificate(problem);
        certificate["problem"] = "".into();
        assert_eq!(rejected(&certificate), None, "{problem}");
    }
}

#[test]
fn an_altered_certificate_is_rejected() {
    let altered = |problem: &str, pointer: &str, value: Value| {
        let mut certificate = certificate(problem);
        *certificate.pointer_mut(pointer).unwrap() = value;
        rejected(&certificate).unwrap_or_else(|| panic!("{problem} is verified with another {pointer}"))
    };
    let (cubes, conic, lind) = ("x^3 + y^3 = 6 in rationals", "3x^2 + 7y^2 = 55 over Q", "y^2 = 2x^4 - 34 over Q");
    assert_eq!(altered(cubes, "/solutions/0", json!(["17/21", "37/21"])), "solutions");
    assert_eq!(altered(cubes, "/status", json!("complete")), "status");
    assert_eq!(altered(cubes, "/groups", json!([])), "witnesses");
    assert_eq!(altered(cubes, "/groups/0/group/generators", json!([])), "saturation");
    assert_eq!(altered(cubes, "/family/parts/0/values/0", json!("X")), "family");
    assert_eq!(altered(cubes, "/assumes", json!(["GRH"])), "assumes");
    assert_eq!(altered(cubes, "/variables", json!(["y", "x"])), "variables");
    assert_eq!(altered("x^3 + y^3 = z^3", "/scalings", json!([])), "scalings");
    assert_eq!(altered(cubes, "/rationals", json!(false)), "rationals");
    for verdict in [json!("no_real_point"), json!("no_lift"), json!({"no_point_at": "3"}), json!({"point": ["1", "1"]})]
    {
        assert_eq!(altered(conic, "/torsors/0/verdict", verdict), "witnesses");
    }
    assert_eq!(altered(lind, "/torsors/0/verdict", json!({"no_point_at": "17"})), "witnesses");
    assert_eq!(altered(lind, "/torsors", json!([])), "witnesses");
    // The first has rank 1, and the points of the others lie above points of finite order.
    for problem in ["x^3 + 2y^3 = 3 over Q", "x^3 + 2y^3 = 1 over Q", "y^2 = 2x^4 + 2 over Q"] {
        assert_eq!(altered(problem, "/torsors/0/verdict", json!("no_lift")), "witnesses");
    }
}
