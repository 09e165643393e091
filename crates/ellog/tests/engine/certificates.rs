use std::time::Duration;

use ellog::{CERTIFICATE_BYTES_LIMIT, Hypothesis, Method, Options, Verdict, solve, verify};
use serde_json::{Value, json};

use crate::{options, pairs};

fn certificate(equation: &str, change: impl FnOnce(&mut Options)) -> Value {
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
        certificate("y^2 + y = x^3 - x", |options| options.assume = vec![Hypothesis::Grh]),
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

#[test]
fn the_verdict_states_the_whole_claim() {
    let narrow = certificate("y^2 = x^3 - 2", |options| (options.primes, options.positive) = (vec![2, 5], true));
    let text = verify(&narrow.to_string(), &Options::default()).unwrap().to_string();
    assert!(text.contains("2 solutions in positive S-integers") && text.contains("S = {2, 5}"), "{text}");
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
    let is_free = |path: &str| ["/witnesses/", "/isogeny", "/level"].iter().any(|free| path.contains(free));
    for valid in one_of_each_route() {
        assert_eq!(fault(&valid), None, "{valid}");
        let (mut paths, mut kinds) = (Vec::new(), std::collections::BTreeSet::new());
        leaves(&valid, String::new(), &mut paths);
        paths.retain(|path| !is_free(path) && kinds.insert(path.replace(|c: char| c.is_ascii_digit(), "")));
        for path in paths {
            let mut certificate = valid.clone();
            let leaf = certificate.pointer_mut(&path).unwrap();
            *leaf = match &*leaf {
                Value::Bool(_) if valid["solutions"] == json!([]) => continue,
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
    assert!(verify("{\"format\": 2}", &Options::default()).unwrap_err().to_string().contains("format 2"));
}
