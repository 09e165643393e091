use std::time::Duration;

use ellog::{CERTIFICATE_BYTES_LIMIT, Hypothesis, Method, Options, Verdict, solve, verify};
use serde_json::{Value, json};

use crate::{options, pairs};

pub fn certificate(equation: &str, change: impl FnOnce(&mut Options)) -> Value {
    serde_json::from_str(&solve(equation, &options(change)).unwrap().certificate().unwrap()).unwrap()
}

/// The part that is named as wrong, or `None` if the certificate is verified.
fn fault(certificate: &Value) -> Option<String> {
    match verify(&certificate.to_string(), &options(|options| options.timeout = Some(Duration::from_secs(60)))) {
        Err(_) => Some("malformed".into()),
        Ok(outcome) => {
            assert_ne!(outcome.verdict, Verdict::Undecided, "{outcome}");
            outcome.part
        }
    }
}

fn one_of_each_route() -> Vec<Value> {
    vec![
        certificate("y^2 = x^3 - 25x", |options| options.primes = vec![2, 3]),
        certificate("y^2 = x^3 + 17", |options| options.method = Method::Thue),
        certificate("y^2 = x^3 - x", |_| ()),
        certificate("y^2 = x^3 - 1221", |options| options.method = Method::Logarithms),
        certificate("y^2 = x^3 - 20000003x + 10000000019", |options| options.assume = vec![Hypothesis::Grh]),
        certificate("y^2 + y = x^3 + x^2 - 2x", |options| options.method = Method::Thue),
        certificate("2y^2 = x^3 - 25x", |options| options.method = Method::Thue),
        certificate("x^2y + y^2 + x + 1 = 0", |_| ()),
        certificate("y^2 = (x+1)^2 (x^3 + 3)", |_| ()),
        certificate("x^3 + y^3 = 1729", |_| ()),
        certificate("y^2 = x^3 + 2x + 1000000007^2", |options| options.generators = pairs(&[["0", "1000000007"]])),
        certificate("6u^3 - 6u = v^3 - v", |options| options.positive = true),
        certificate("v^2 = 2u^4 - 1", |_| ()),
        certificate("3x^3 + 4y^3 = 5", |_| ()),
        certificate("x^3 + 2y^3 = 4", |_| ()),
    ]
}

#[test]
fn certificates_of_format_1_stay_valid() {
    let files = [include_str!("samples/certificates-1.jsonl"), include_str!("samples/certificates-1-models.jsonl")];
    let samples: Vec<&str> = files.into_iter().flat_map(str::lines).collect();
    assert_eq!(samples.len(), 67);
    for sample in samples {
        assert_eq!(fault(&serde_json::from_str(sample).unwrap()), None, "{sample}");
    }
}

#[test]
fn certificates_of_format_2_stay_valid() {
    let samples: Vec<&str> = include_str!("samples/certificates-2.jsonl").lines().collect();
    assert_eq!(samples.len(), 16);
    for sample in samples {
        assert_eq!(fault(&serde_json::from_str(sample).unwrap()), None, "{sample}");
    }
}

#[test]
fn a_broken_proof_is_rejected_by_name() {
    let valid = certificate("[0,0,1,-7,6]", |options| options.primes = vec![2]);
    let (group, sieve) = ("/route/logarithms/group", "/route/logarithms/sieve");
    let altered = |path: String, change: &dyn Fn(&mut Value)| {
        let mut certificate = valid.clone();
        change(certificate.pointer_mut(&path).unwrap());
        fault(&certificate).unwrap_or_default()
    };
    let drop_first = |list: &mut Value| drop(list.as_array_mut().unwrap().remove(0));
    let set = |value: Value| move |old: &mut Value| *old = value.clone();
    assert_eq!(fault(&valid), None);
    assert_eq!(altered("/solutions".into(), &drop_first), "solutions");
    assert_eq!(altered("/primes".into(), &set(json!([2, 3]))), "initial bound");
    assert_eq!(altered("/assumes".into(), &set(json!(["BSD"]))), "status");
    // Twice (0, 2), beside the other two generators.
    assert_eq!(
        altered(format!("{group}/generators"), &set(json!([["49/25", "-32/125"], ["1", "0"], ["2", "0"]]))),
        "saturation"
    );
    assert_eq!(
        altered(format!("{group}/generators"), &set(json!([["1", "0"], ["1", "-1"], ["2", "0"]]))),
        "generators"
    );
    assert_eq!(altered(format!("{group}/saturation/primes"), &drop_first), "saturation");
    assert_eq!(altered(format!("{group}/saturation/primes/0/witnesses"), &drop_first), "saturation");
    assert_eq!(altered(format!("{group}/saturation/index_bound"), &set(json!(1))), "saturation");
    assert_eq!(altered(format!("{group}/saturation"), &set(Value::Null)), "saturation");
    assert_eq!(altered(format!("{group}/rank_proof"), &set(json!("l-value"))), "rank");
    assert_eq!(altered(format!("{sieve}/initial_bound"), &set(json!("1000000"))), "initial bound");
    assert_eq!(altered(format!("{sieve}/theorem"), &set(json!("david"))), "initial bound");
    assert_eq!(altered(format!("{sieve}/shells"), &drop_first), "shells");
    assert_eq!(altered(format!("{sieve}/shells/0/cells"), &drop_first), "shells");
    assert_eq!(altered(format!("{sieve}/shells/0/cells/0/level"), &set(json!(4_000_000_000u32))), "shells");
    assert_eq!(altered(sieve.into(), &set(Value::Null)), "shells");
    let lower_the_core = |sieve: &mut Value| {
        sieve["shells"].as_array_mut().unwrap().last_mut().unwrap()["lower"] = json!("1.00");
        sieve["core"] = json!("1.00");
    };
    assert_eq!(altered(sieve.into(), &lower_the_core), "shells");
    let list_everything =
        |sieve: &mut Value| (sieve["core"], sieve["shells"]) = (sieve["initial_bound"].clone(), json!([]));
    assert_eq!(altered(sieve.into(), &list_everything), "shells");
}

/// The verdict on a certificate after each of these places has got a new value.
pub fn edited(valid: &Value, edits: &[(&str, Value)]) -> String {
    let mut certificate = valid.clone();
    edits.iter().for_each(|(path, value)| *certificate.pointer_mut(path).unwrap() = value.clone());
    fault(&certificate).unwrap_or_default()
}

#[test]
fn any_steps_that_keep_integer_solutions_will_do() {
    let valid = certificate("y^2 = x^3 + 3x^2 + 3x - 1", |options| options.method = Method::Thue);
    let shifted = certificate("y^2 = x^3 - 2", |options| options.method = Method::Thue);
    let with = |kind: &str, definition: &str, equation: &str| {
        let step = json!([{"kind": kind, "definitions": [definition], "equation": equation}]);
        let model =
            [("/model/steps", step), ("/model/coordinates/0", json!("w")), ("/curve", shifted["curve"].clone())];
        edited(&valid, &model)
    };
    assert_eq!(with("unimodular", "x = w - 1", "y^2 = w^3 - 2"), "");
    assert_eq!(with("fold", "w = x + 1", "y^2 = w^3 - 2"), "");
    assert_eq!(with("unimodular", "x = w + 1", "y^2 = w^3 - 2"), "model");
    assert_eq!(with("fold", "w = x - 1", "y^2 = w^3 - 2"), "model");
    // An integer X need not give an integer x.
    let mut scaled = certificate("y^2 = x^3 - 7", |options| options.method = Method::Thue);
    scaled["equation"] = json!("Y^2 = X^3 - 448");
    scaled["statement"] = scaled["equation"].clone();
    scaled["variables"] = json!(["X", "Y"]);
    let step = json!([{"kind": "scaling", "definitions": ["X = 4x", "Y = 8y"], "equation": "y^2 = x^3 - 7"}]);
    assert_eq!(edited(&scaled, &[("/model/steps", step)]), "model");
    // The line x = 0 is on this curve, so x cannot be cancelled.
    let mut with_line = shifted.clone();
    with_line["equation"] = json!("x z^2 = x^4 - 2x");
    with_line["statement"] = json!("x*z^2 = x^4 - 2*x");
    with_line["variables"] = json!(["x", "z"]);
    let step = json!([{"kind": "square-factor", "definitions": ["y = z"], "equation": "y^2 = x^3 - 2"}]);
    assert_eq!(edited(&with_line, &[("/model/steps", step)]), "model");
}

#[test]
fn a_threshold_or_a_constant_must_be_one_that_is_proved() {
    let valid = certificate("6u^3 - 6u = v^3 - v", |_| ());
    for (path, value) in [
        ("/model/inequalities/height_offset", "0.5"),
        ("/model/inequalities/logarithm_scale", "0.001"),
        ("/model/region/radius", "1"),
        ("/model/base_point/0", "u = 1"),
    ] {
        assert_eq!(edited(&valid, &[(path, json!(value))]), "model", "{path}");
    }
    for (path, value) in
        [("/model/inequalities/height_offset", "99"), ("/model/region/radius", "100001"), ("/model/coordinates/0", "T")]
    {
        assert_eq!(edited(&valid, &[(path, json!(value))]), "", "{path}");
    }
    let searched = certificate("x^3 + y^3 = 1729", |_| ());
    assert_eq!(edited(&searched, &[("/model/region/radius", json!("1000"))]), "");
    assert_eq!(edited(&searched, &[("/model/region/radius", json!("14"))]), "model");
}

#[test]
fn generators_are_not_assumed_where_a_quick_search_refutes_them() {
    let valid = certificate("y^2 + y = x^3 - 7x + 6", |_| ());
    let assumed = [
        ("/status", json!("conditional")),
        ("/assumes", json!(["generators"])),
        ("/route/logarithms/group/rank_proof", json!("assumed")),
        ("/route/logarithms/group/saturation", Value::Null),
    ];
    let none = [
        ("/route/logarithms/group/generators", json!([])),
        ("/route/logarithms/sieve", Value::Null),
        ("/solutions", json!([])),
    ];
    assert_eq!(edited(&valid, &assumed), "");
    assert_eq!(edited(&valid, &[&assumed[..], &none].concat()), "generators");
    let doubled = ("/route/logarithms/group/generators", json!([["49/25", "-32/125"], ["1", "0"], ["2", "0"]]));
    assert_eq!(edited(&valid, &[&assumed[..], &[doubled]].concat()), "generators");
}

#[test]
fn the_forms_need_every_selmer_class_and_every_witness() {
    for equation in ["[0,1,1,-2,0]", "y^2 = x^3 - 25x"] {
        let valid = certificate(equation, |options| options.method = Method::Thue);
        let (path, all) = ("/route/thue/coverings", valid["route"]["thue"]["coverings"].as_array().unwrap());
        assert_eq!(edited(&valid, &[(path, json!(all[..all.len() / 2]))]), "coverings");
        assert_eq!(edited(&valid, &[(path, json!(all[1..]))]), "coverings");
        assert_eq!(edited(&valid, &[(&format!("{path}/2"), all[0].clone())]), "coverings");
        assert_eq!(edited(&valid, &[("/route/thue/fields", json!([]))]), "fields");
        assert_eq!(edited(&valid, &[("/route/thue/fields", Value::Null)]), "fields");
        assert_eq!(edited(&valid, &[("/status", json!("conditional")), ("/assumes", json!(["BSD"]))]), "assumes");
    }
}

#[test]
fn the_only_generator_of_a_selmer_group_is_not_passed_over() {
    for equation in ["y^2 = x^3 + x", "y^2 + y = x^3 - x"] {
        let valid = certificate(equation, |options| options.method = Method::Thue);
        assert_eq!(valid["route"]["thue"]["coverings"].as_array().unwrap().len(), 1);
        assert_eq!(edited(&valid, &[("/route/thue/coverings", json!([]))]), "coverings");
    }
}

#[test]
fn an_index_bound_may_be_rounded_down_and_no_further() {
    // The real bound is 4.3.
    let valid = certificate("6u^3 - 6u = v^3 - v", |_| ());
    let with = |bound: u32| edited(&valid, &[("/route/logarithms/group/saturation/index_bound", json!(bound))]);
    assert_eq!([5, 4, 3].map(with), ["", "", "saturation"]);
}

#[test]
fn units_that_are_all_1_are_rejected() {
    let mut forged = certificate("y^2 = x^3 - 7x + 10", |options| options.method = Method::Thue);
    for field in forged["route"]["thue"]["fields"].as_array_mut().unwrap() {
        field["units"].as_array_mut().unwrap().fill(json!([]));
    }
    assert_eq!(fault(&forged).unwrap(), "fields");
}

#[test]
fn the_verdict_states_the_whole_claim() {
    let narrow = certificate("y^2 = x^3 - 2", |options| (options.primes, options.positive) = (vec![2, 5], true));
    let text = verify(&narrow.to_string(), &Options::default()).unwrap().to_string();
    assert!(text.contains("2 solutions in positive S-integers") && text.contains("S = {2, 5}"), "{text}");
    let conditional =
        certificate("y^2 = x^3 - 20000003x + 10000000019", |options| options.assume = vec![Hypothesis::Grh]);
    let text = verify(&conditional.to_string(), &Options::default()).unwrap().to_string();
    assert!(text.starts_with("Verified: if we assume GRH, then"), "{text}");
}

#[test]
fn each_bound_for_the_rank_serves_under_its_own_hypotheses_only() {
    let with = |equation: &str, proof: &str, assumes: &[&str]| {
        let mut certificate = certificate(equation, |options| options.method = Method::Logarithms);
        certificate["route"]["logarithms"]["group"]["rank_proof"] = json!(proof);
        certificate["status"] = json!(if assumes.is_empty() { "complete" } else { "conditional" });
        certificate["assumes"] = json!(assumes);
        fault(&certificate).unwrap_or_default()
    };
    assert_eq!(with("y^2 = x^3 + 17", "bsd", &["BSD"]), "");
    assert_eq!(with("y^2 = x^3 + 17", "bsd", &[]), "assumes");
    assert_eq!(with("y^2 = x^3 + 17", "l-derivative", &[]), "rank");
    assert_eq!(with("y^2 = x^3 + 17", "three-descent", &[]), "");
    assert_eq!(with("y^2 + y = x^3 - x", "three-descent", &[]), "rank");
    assert_eq!(with("y^2 + y = x^3 - x", "l-derivative", &[]), "");
}

#[test]
fn a_subgroup_of_lower_rank_is_rejected() {
    let mut forged = certificate("[0,0,1,-7,6]", |_| ());
    let group = &mut forged["route"]["logarithms"]["group"];
    (group["generators"], group["saturation"]) = (json!([]), Value::Null);
    assert_eq!(fault(&forged).unwrap(), "rank");
}

fn leaves(value: &Value, path: String, found: &mut Vec<String>) {
    match value {
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(i, item)| leaves(item, format!("{path}/{i}"), found))
        }
        Value::Object(fields) => fields.iter().for_each(|(name, field)| leaves(field, format!("{path}/{name}"), found)),
        _ => found.push(path),
    }
}

#[test]
fn every_field_is_checked() {
    // Another value of these can be a valid witness too.
    let witnesses = ["/witnesses/", "/isogeny", "/level", "/radius", "/height_offset", "/logarithm_scale"];
    // These are for people, and claim nothing.
    let is_name = |path: &str, valid: &Value| {
        path.contains("/versions/") || path.contains("/coordinates/") && valid["model"]["map"].is_array()
    };
    let is_free = |path: &str, valid: &Value| witnesses.iter().any(|free| path.contains(free)) || is_name(path, valid);
    for valid in one_of_each_route() {
        assert_eq!(fault(&valid), None, "{valid}");
        let (mut paths, mut kinds) = (Vec::new(), std::collections::BTreeSet::new());
        leaves(&valid, String::new(), &mut paths);
        paths.retain(|path| !is_free(path, &valid) && kinds.insert(path.replace(|c: char| c.is_ascii_digit(), "")));
        for path in paths {
            let mut certificate = valid.clone();
            let leaf = certificate.pointer_mut(&path).unwrap();
            *leaf = match &*leaf {
                // Where every solution is positive, the list is right with and without that condition.
                Value::Bool(false) if !valid["solutions"].to_string().contains('-') => continue,
                Value::Bool(flag) => json!(!flag),
                Value::Number(number) => json!(if *number == 0.into() { 9 } else { 0 }),
                Value::String(text) if path == "/equation" => json!(text.replace('=', "= 1 +")),
                Value::String(text) => json!(format!("{text}7")),
                _ => json!([]),
            };
            assert!(fault(&certificate).is_some(), "{path} of {}", valid["equation"]);
        }
    }
}

#[test]
fn what_is_no_certificate_is_refused() {
    let deep = "[".repeat(100_000);
    for text in ["", "{}", "[1]", "{\"format\": 1}", &deep, &" ".repeat(CERTIFICATE_BYTES_LIMIT + 1)] {
        assert!(verify(text, &Options::default()).is_err());
    }
    assert!(verify("{\"format\": 4}", &Options::default()).unwrap_err().to_string().contains("format 4"));
}

#[test]
fn a_proof_by_thue_mahler_equations_needs_its_primes_and_their_ideals() {
    let valid = certificate("y^2 = x^3 - 2", |options| (options.method, options.primes) = (Method::Thue, vec![2, 5]));
    assert_eq!(fault(&valid), None);
    let integral = json!([["3", "-5"], ["3", "5"]]);
    assert_eq!(edited(&valid, &[("/solutions", integral.clone())]), "solutions");
    assert_eq!(edited(&valid, &[("/primes", json!([2, 3, 5]))]), "fields");
    assert_eq!(edited(&valid, &[("/route/thue/fields/0/primes", json!([]))]), "fields");
    assert_eq!(edited(&valid, &[("/route/thue/rounds", Value::Null)]), "rounds");

    // A proof for the integral points is none for more.
    let mut forged = certificate("y^2 = x^3 - 2", |options| options.method = Method::Thue);
    assert_eq!(edited(&forged, &[("/primes", json!([2, 5]))]), "rounds");
    forged["route"]["thue"]["rounds"] = json!([]);
    assert_eq!((&forged["solutions"], edited(&forged, &[("/primes", json!([2, 5]))])), (&integral, "rounds".into()));
    forged["route"]["thue"]["rounds"] = valid["route"]["thue"]["rounds"].clone();
    assert_eq!(edited(&forged, &[("/primes", json!([2, 5]))]), "fields");
}
