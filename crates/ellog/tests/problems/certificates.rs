use std::time::Duration;

use ellog::{Options, Status, Verdict, solve_problem, verify_problem};
use serde_json::{Value, json};

use crate::solved;

fn certificate(problem: &str) -> Value {
    serde_json::from_str(&solved(problem, &Options::default()).certificate().unwrap()).unwrap()
}

#[test]
fn a_plain_equation_is_answered_as_by_solve() {
    let options = Options::default();
    let (outcome, answer) = (solved("y^2 = x^3 - 2", &options), ellog::solve("y^2 = x^3 - 2", &options).unwrap());
    assert_eq!(serde_json::to_string(&outcome).unwrap(), serde_json::to_string(&answer).unwrap());
    assert_eq!(outcome.certificate(), answer.certificate());
    assert_eq!(verify_problem(&answer.certificate().unwrap(), &options).unwrap().verdict, Verdict::Verified);
}

#[test]
fn written_certificates_still_verify() {
    let files = [include_str!("samples/problems-1.jsonl"), include_str!("samples/certificates-3.jsonl")];
    for sample in files.into_iter().flat_map(str::lines) {
        let verification = verify_problem(sample, &Options::default()).unwrap();
        assert_eq!(verification.verdict, Verdict::Verified, "{}: {verification}", verification.equation);
    }
}

#[test]
fn each_part_of_a_certificate_is_checked() {
    let original = certificate("x^2 + 2^a = y^3");
    let part_at_fault = |change: &dyn Fn(&mut Value)| {
        let mut changed = original.clone();
        change(&mut changed);
        verify_problem(&changed.to_string(), &Options::default()).unwrap().part.unwrap_or_default()
    };
    let list = |value: &mut Value| drop(value.as_array_mut().unwrap().pop().unwrap());
    assert_eq!(part_at_fault(&|_| {}), "");
    assert_eq!(original["versions"]["pari"], ellog::versions().pari);
    assert_eq!(part_at_fault(&|c| list(&mut c["cases"])), "cases");
    assert_eq!(part_at_fault(&|c| c["cases"][0] = c["cases"][1].clone()), "cases");
    assert_eq!(part_at_fault(&|c| c["cases"].as_array_mut().unwrap().push(certificate("y^2 = x^3 - 2"))), "cases");
    assert_eq!(part_at_fault(&|c| c["cases"][0]["variables"] = json!(["V", "U"])), "cases");
    assert_eq!(part_at_fault(&|c| c["cases"][0]["status"] = json!("partial")), "cases");
    assert_eq!(part_at_fault(&|c| c["cases"][0]["primes"] = json!([])), "cases");
    assert_eq!(part_at_fault(&|c| c["cases"][0]["positive"] = json!(true)), "cases");
    assert_eq!(
        part_at_fault(&|c| c["cases"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|case| case["solutions"] = json!([]))),
        "cases"
    );
    assert_eq!(part_at_fault(&|c| list(&mut c["solutions"])), "solutions");
    assert_eq!(part_at_fault(&|c| c["positive"] = json!(true)), "solutions");
    assert_eq!(part_at_fault(&|c| list(&mut c["reduction"])), "reduction");
    assert_eq!(part_at_fault(&|c| list(&mut c["scalings"])), "scalings");
    assert_eq!(part_at_fault(&|c| c["coprime"] = json!(true)), "scalings");
    let other = || json!("x^2 + 3^a = y^3");
    assert_eq!(part_at_fault(&|c| c["problem"] = other()), "problem");
    assert_eq!(part_at_fault(&|c| c["statement"] = other()), "problem");
    assert_eq!(part_at_fault(&|c| (c["problem"], c["statement"]) = (other(), other())), "reduction");
    // The claim is the statement, so a text that a later reader refuses does no harm.
    assert_eq!(part_at_fault(&|c| c["problem"] = json!("no longer read")), "");
    assert_eq!(part_at_fault(&|c| (c["problem"], c["statement"]) = (json!("no longer read"), other())), "reduction");
    assert_eq!(part_at_fault(&|c| c["variables"] = json!(["a", "y", "x"])), "variables");
    assert_eq!(part_at_fault(&|c| c["assumes"] = json!(["GRH"])), "assumes");
    assert_eq!(part_at_fault(&|c| c["status"] = json!("partial")), "status");
}

#[test]
fn the_explanation_shows_the_reduction_and_each_case() {
    let outcome = solved("x^2 + 7 = 2^n", &Options::default());
    let text = outcome.explain();
    assert!(["2^n = d*t^3", "x^2 = 4t^3 - 7", "Case 3 of 3"].iter().all(|words| text.contains(words)), "{text}");
    let latex = outcome.latex();
    assert!(
        latex.is_ascii() && latex.matches("\\begin{document}").count() == 1 && latex.contains("\\section*{Case 3}")
    );
}

#[test]
fn an_open_case_makes_the_answer_partial() {
    let mut options = Options::default();
    options.timeout = Some(Duration::ZERO);
    let stopped = solve_problem("x^2 + 7 = 2^n", &options).unwrap();
    let searched = ellog::unproved_problem("x^2 + 7 = 2^n", &Options::default(), "it crashed").unwrap();
    assert_eq!(searched.solutions().len(), 10);
    for outcome in [stopped, searched, ellog::unproved_problem("xy = 6", &Options::default(), "it crashed").unwrap()] {
        assert_eq!((outcome.status(), outcome.certificate()), (Status::Partial, None));
    }
    // The product of two primes of 40 digits is not factored.
    let hard = solve_problem("xy = (10^39 + 3)(10^40 + 121)", &Options::default()).unwrap();
    assert_eq!(hard.status(), Status::Partial);
}
