//! `solve`, `curve` and `verify`.

use serde_json::json;

use crate::harness::{ENDLESS, Folder, run};

#[test]
fn the_text_has_the_solutions_the_group_and_the_verdict() {
    let text = run(&["y² = x³ + 17"]).exits(0).prints("Equation: y^2 = x^3 + 17").prints("16 solutions (x, y)");
    let text = text.prints("(5234, -378661)").prints("Rank: 2").prints("Generators: (").prints("is complete");
    assert_eq!(text.err, "");
    run(&["y^2 = x^3 + 7"]).exits(0).prints("No solutions in integers");
    run(&["[0,-2]", "--primes", "5 2", "--primes", "2"]).exits(0).prints("(129/(2^2*5^2), -383/(2^3*5^3))");
    assert_eq!(run(&["[0,1]", "--positive", "--json"]).json()["solutions"], json!([["2", "3"]]));
}

#[test]
fn the_json_begins_with_the_promised_fields() {
    let start = r#"{"format":1,"equation":"y^2 = x^3 - 2","variables":["x","y"],"primes":[],"status":"complete","#
        .to_owned()
        + r#""assumes":[],"solutions":[["3","-5"],["3","5"]],"rank":{"lower":1,"upper":1},"generators":[["3","#;
    let run = run(&["solve", "y^2 = x^3 - 2", "--json", "--method", "logarithms"]).exits(0);
    assert!(run.out.starts_with(&start), "{run:?}");
}

#[test]
fn no_field_of_the_librarys_answer_is_lost() {
    let mut options = ellog::Options::default();
    (options.rank, options.sha, options.positive) = (true, true, true);
    let expected = serde_json::to_value(ellog::solve("[0,0,1,-1,0]", &options).unwrap()).unwrap();
    assert_eq!(run(&["[0,0,1,-1,0]", "--sha", "--positive", "--json"]).json(), expected);
}

#[test]
fn an_equation_may_begin_with_a_minus_sign() {
    for arguments in [
        &["-x^3 + y^2 = -2", "--json"][..],
        &["--json", "-h^3 + y^2 = -2"],
        &["solve", "--timeout", "100", "-2 = y^2 - x^3", "--json"],
        &["solve", "--json", "--", "-x^3+y^2+2"],
        &["family", "-x^3 + y^2 = k", "k=-2"],
    ] {
        assert_eq!(run(arguments).exits(0).json()["solutions"], json!([["3", "-5"], ["3", "5"]]));
    }
}

#[test]
fn bad_input_is_status_error_and_exit_2() {
    run(&["y^2 = x^3 + ?"]).exits(2).says("\n  y^2 = x^3 + ?\n              ^\n");
    for (arguments, words) in [
        (&["y^2 = x^3"][..], "singular"),
        (&["[0,1]", "--primes", "2,15"], "3 * 5"),
        (&["[0,1]", "--generators", "absent.json"], "absent.json"),
        (&["[0,-2]", "--generators", "[[3,6]]"], "not on the curve"),
        (&["[0,1]", "--plot", "absent/plot.svg"], "folder"),
        (&["curve", "y^2 = x^3"], "singular"),
    ] {
        let record = run(&[arguments, &["--json"]].concat()).exits(2).says(words).json();
        assert!(record["status"] == "error" && record["reason"].as_str().unwrap().contains(words));
    }
    run(&["--jsno", "[0,1]"]).exits(2).says("unknown option --jsno");
    run(&["y^2", "=", "x^3+1"]).exits(2).says("in quotes");
    run(&["[0,1]", "--timeout", "-1"]).exits(2).says("seconds");
    run(&["[0,1]", "--assume", "ABC"]).exits(2).says("GRH");
    run(&[]).exits(2).says("Usage");
}

#[test]
fn generators_come_from_the_line_or_from_a_file() {
    let folder = Folder::new();
    folder.write("curve.json", folder.run(&["curve", "[0,17]", "--json"]).exits(0).out);
    folder.write("points.txt", "\u{feff}[(-2 : 3 : 1),\r\n(4 : 9 : 1)]\r\n");
    for generators in ["curve.json", "points.txt", "[[-2,3],[4,9]]"] {
        folder.run(&["[0,17]", "--generators", generators]).exits(0).prints("16 solutions");
    }
}

#[test]
fn a_time_out_gives_a_partial_answer_and_no_certificate() {
    let folder = Folder::new();
    let run = folder.run(&[ENDLESS, "--timeout", "0.5", "--certificate", "proof.json"]).exits(3);
    run.prints("there may be more").prints("--timeout").says("no certificate");
    assert!(!folder.path("proof.json").exists());
    assert_eq!(folder.run(&["curve", ENDLESS, "--timeout", "0.5", "--json"]).exits(3).json()["status"], "partial");
}

#[test]
fn the_views_are_written_and_the_certificate_verifies() {
    let folder = Folder::new();
    let views = ["--explain", "--latex", "proof.tex", "--plot", "plot.svg", "--certificate", "proof.json"];
    let record = folder.run(&[&["y^2 = x^3 + 17", "--json"], &views[..]].concat()).exits(0).json();
    assert!(record["explanation"].as_str().unwrap().contains("378661"));
    assert!(folder.read("proof.tex").contains("\\documentclass") && folder.read("plot.svg").contains("<svg"));
    folder.run(&["verify", "proof.json"]).exits(0);

    let mut certificate: serde_json::Value = serde_json::from_str(&folder.read("proof.json")).unwrap();
    certificate["solutions"].as_array_mut().unwrap().pop();
    assert_eq!(
        folder.pipe(&certificate.to_string(), &["verify", "-", "--json"]).exits(1).json()["verdict"],
        "rejected"
    );
    folder.pipe("[]", &["verify", "-"]).exits(2);
    folder.run(&["verify", "/dev/zero"]).exits(2).says("too large");
}
