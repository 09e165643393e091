//! Answers that must not depend on the model, the flags or the clock, and the guards against a PARI that errs.

use std::{process::Command, thread, time::Duration};

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::harness::{BINARY, Folder, Run, records, run, send, statuses, wait_for};

/// Of rank 1. Its point of order 2 keeps the listing of quartics from settling that.
const NEEDS_PARI_DESCENT: &str = "y^2 = x^3 - 25x";

#[test]
fn a_model_need_not_be_minimal_at_a_prime_of_s() {
    // Each is the second equation with x scaled by a unit of S, so the two have equally many solutions.
    for (scaled, minimal, primes) in [
        ("y^2 = x^3 - 9x^2 + 729", "y^2 = x^3 - x^2 + 1", "3"),
        ("y^2 = x^3 - 1728x + 74304", "y^2 = x^3 - 108x + 1161", "2,3"),
        ("y^2 + 125y = x^3 - 625x", "y^2 + y = x^3 - x", "5"),
    ] {
        let count = |equation| {
            let record = run(&[equation, "--primes", primes, "--json"]).exits(0).json();
            record["solutions"].as_array().unwrap().len()
        };
        assert_eq!(count(scaled), count(minimal), "{scaled}");
    }
    run(&["y^2 = x^3 - 1728x + 74304", "--primes", "3"]).exits(0).prints("is complete");
}

#[test]
fn verify_refutes_false_generators_and_leads_with_the_hypotheses() {
    let folder = Folder::new();
    folder.run(&["y^2 + y = x^3 - 7x + 6", "--certificate", "proof.json"]).exits(0);
    let mut certificate: Value = serde_json::from_str(&folder.read("proof.json")).unwrap();
    (certificate["status"], certificate["assumes"]) = (json!("conditional"), json!(["generators"]));
    let group = &mut certificate["route"]["logarithms"]["group"];
    (group["rank_proof"], group["saturation"]) = (json!("assumed"), Value::Null);
    let verdict = folder.pipe(&certificate.to_string(), &["verify", "-"]).out;
    assert!(verdict.starts_with("Verified: if we assume"), "{verdict}");

    let route = &mut certificate["route"]["logarithms"];
    (route["group"]["generators"], route["sieve"]) = (json!([]), Value::Null);
    certificate["solutions"] = json!([]);
    let rejected = folder.pipe(&certificate.to_string(), &["verify", "-"]).exits(1);
    assert!(!rejected.out.contains("is complete"), "{rejected:?}");
}

#[test]
fn allowing_grh_weakens_no_answer() {
    let sweep = run(&["family", "y^2=x^3+kx+1", "k=1..60", "--assume", "GRH"]).exits(0);
    assert_eq!(statuses(&sweep.out), ["complete"; 60]);
}

#[test]
fn a_rank_that_the_list_did_not_need_leaves_its_status_alone() {
    let record = run(&["y^2 = x^3 + 100000000006", "--ranks", "--assume", "GRH", "--json"]).exits(0).json();
    assert_eq!((&record["status"], &record["assumes"]), (&json!("complete"), &json!([])));
    assert_eq!(record["rank_assumes"], json!(["GRH"]));
}

#[test]
fn a_pause_changes_no_answer() {
    let folder = Folder::new();
    let arguments = ["y^2 = x^3 + 2x + 1007^2", "--generators", "[[0,1007]]", "--json", "--threads", "1"];
    let running = folder.start(&arguments);
    let worker = wait_for(|| running.workers_after(3).pop());
    // As a shell's Ctrl-Z does, and for longer than the effort that the proof is given.
    [running.id(), worker].into_iter().for_each(|process| send(process, Signal::STOP));
    thread::sleep(Duration::from_secs(6));
    [worker, running.id()].into_iter().for_each(|process| send(process, Signal::CONT));
    assert_eq!(running.finish().exits(0).json()["status"], "complete");
}

/// Runs the binary with one function of PARI replaced by this C source.
fn with_broken_pari(replacement: &str, arguments: &[&str]) -> Run {
    let folder = Folder::new();
    let declarations = "#define _GNU_SOURCE\n#include <dlfcn.h>\nvoid *gp_read_str(const char *);\n";
    folder.write("broken.c", format!("{declarations}{replacement}\n"));
    let mut compiler = Command::new(std::env::var("CC").unwrap_or("cc".into()));
    compiler.args(["-shared", "-fPIC", "broken.c", "-ldl", "-o", "broken.so"]).current_dir(folder.path(""));
    assert!(compiler.status().unwrap().success());
    let preload = format!("LD_PRELOAD={}", folder.path("broken.so").display());
    folder.start_program("env", &[&[&preload, BINARY], arguments, &["--json"]].concat()).finish()
}

#[track_caller]
fn assert_is_fault(run: Run, words: &str) {
    let record = &records(&run.exits(1).prints(words).out)[0];
    assert_eq!((&record["status"], &record["fault"]), (&json!("partial"), &json!(true)));
}

#[test]
fn a_point_off_the_curve_is_a_fault() {
    let torsion = r#"void *elltors(void *curve) { return gp_read_str("[2, [2], [[1, 1]]]"); }"#;
    assert_is_fault(with_broken_pari(torsion, &["[0,0,1,-7,6]"]), "not on the curve");
    // This one comes up within the search, which passes over PARI's own errors.
    let descent = r#"void *ellrank(void *data) { return gp_read_str("[3, 3, 0, [[5, 5]]]"); }"#;
    assert_is_fault(with_broken_pari(descent, &[NEEDS_PARI_DESCENT]), "not on the curve");
    assert_is_fault(with_broken_pari(descent, &["curve", NEEDS_PARI_DESCENT]), "not on the curve");
}

#[test]
fn a_descent_of_the_wrong_parity_is_a_fault() {
    let descent = r#"void *ellrank(void *data) { return gp_read_str("[2, 2, 0, []]"); }"#;
    assert_is_fault(with_broken_pari(descent, &[NEEDS_PARI_DESCENT]), "root number");
}

#[test]
fn a_curve_that_is_not_isogenous_is_a_fault() {
    let class = r#"void *ellisomat(void *curve) {
        return gp_read_str("[vector(2, i, [[-1, 0], [x, y, 1], [x, y, 1]]), 0]");
    }"#;
    // The first descent leaves the rank open, so the isogeny class is asked for.
    assert_is_fault(with_broken_pari(class, &["curve", "y^2 = x^3 + 877x"]), "not isogenous");
}

#[test]
fn nothing_is_complete_on_a_class_group_that_was_not_certified() {
    let failing = r#"long bnfcertify0(void *field) { gp_read_str("error(\"not certified\")"); return 0; }"#;
    // A descent whose field is far smaller than its discriminant, and a reduction that factors in a quadratic field.
    for arguments in [&["y^2 = x^3 - 1009^2 x + 1009^3", "--primes", "2"][..], &["x^2 + 23 = y^5"]] {
        run(arguments).exits(0);
        assert_ne!(with_broken_pari(failing, arguments).exits(3).json()["status"], "complete");
    }
}

#[test]
fn a_factor_that_is_not_prime_is_a_fault() {
    // Each integer passes for a prime. The type of an object is in the top 7 bits of its first word.
    let factor = r#"void *to_famat(void *, void *);
        void *factor0(unsigned long *number, void *bound) {
            void *(*real)(void *, void *) = dlsym(RTLD_NEXT, "factor0");
            return bound || *number >> 57 != 1 ? real(number, bound) : to_famat(number, gp_read_str("1"));
        }"#;
    for arguments in [&["[0,0,1,-7,6]", "--method", "thue"][..], &["x^2 - y^2 = 10^21 + 1"]] {
        run(arguments).exits(0);
        assert_is_fault(with_broken_pari(factor, arguments), "not prime");
    }
    let reductions = r#"void *ellglobalred(void *curve) {
        return gp_read_str("[91, 0, 1, Mat([91, 1]), [[1, 5, 0, 1]]]");
    }"#;
    assert_is_fault(with_broken_pari(reductions, &["curve", "[0,0,1,1,0]"]), "not prime");
}

#[test]
fn a_pari_with_too_short_a_table_of_primes_is_not_used() {
    let with_limit = |limit: &str| {
        let defaults = format!(
            r#"void *pari_is_default(const char *name) {{ return (void *)name; }}
            void *default0(const char *name, const char *value) {{ return gp_read_str("{limit}"); }}"#
        );
        with_broken_pari(&defaults, &[NEEDS_PARI_DESCENT])
    };
    assert_eq!(with_limit("2^16").exits(0).json()["status"], "complete");
    assert_eq!(with_limit("2^30").exits(3).prints("table of primes").json()["status"], "partial");
}

#[test]
fn a_selmer_group_too_large_to_list_is_named() {
    // With the two points of order 2, this makes the dimension 33.
    let descent = r#"void *ellrank(void *data) { return gp_read_str("[1, 1, 30, []]"); }"#;
    // With less time, the predicted cost is the obstacle.
    let run = with_broken_pari(descent, &[NEEDS_PARI_DESCENT, "--method", "thue", "--timeout", "1000000000"]);
    assert_eq!(run.exits(3).prints("dimension 33, and the limit").json()["status"], "partial");
}

#[test]
fn a_model_with_a_large_scale_is_solved_by_each_method() {
    let curve = "[4*37357377425, 124*37357377425^2, -167*37357377425^3, -1527*37357377425^4, -15639408*37357377425^6]";
    let solutions = |method| run(&[curve, "--method", method, "--json"]).exits(0).json()["solutions"].clone();
    let expected = solutions("logarithms");
    assert_eq!(expected.as_array().unwrap().len(), 4);
    assert_eq!([solutions("auto"), solutions("thue")], [expected.clone(), expected]);
}

#[test]
fn a_long_l_series_is_not_taken_to_vanish() {
    let record = run(&["curve", "[0,0,1,7,20002]", "--json"]).exits(0).json();
    let leading: f64 = record["leading_coefficient"].as_str().expect("a value").parse().unwrap();
    assert!((leading - 6.9699).abs() < 1.0 && record["sha"].is_u64() && record["reason"].is_null(), "{record}");
}

#[test]
fn an_old_label_names_its_own_curve() {
    if run(&["11a1"]).err.contains("elldata") {
        run(&["1728AA1"]).exits(2).says("elldata");
        return;
    }
    let curve = |label: &str| run(&["curve", label, "--json"]).exits(0).json()["curve"].clone();
    assert_eq!(curve("1728ba1"), json!(["0", "0", "0", "-6", "6"]));
    for (other, present) in [
        ("EllipticCurve(\"1728AA1\")", "1728ba1"),
        ("1728BA1", "1728ba1"),
        ("1728BB2", "1728bb2"),
        ("1728A1", "1728a1"),
    ] {
        assert_eq!(curve(other), curve(present), "{other}");
    }
    for label in ["1728aa1", "1728ab1", "1728Aa1", "1728AB1", "1728aba1", "1728.aa1", "1728.AA1", "1728AAA1"] {
        run(&[label]).exits(2).says("no curve has the label");
    }
    // This conductor has so many classes that CC could be bc or cc.
    run(&["14400CC1"]).exits(2).says("old labels");
}
