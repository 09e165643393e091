//! Answers with infinitely many solutions, in each command.

use crate::harness::{Folder, records, run, statuses};

#[test]
fn solve_prints_the_first_solutions_and_the_family() {
    let pell = run(&["x^2 - 2y^2 = 1", "--positive", "--count", "2"]).exits(0);
    pell.prints("(3, 2)\n  (17, 12)").prints("x(n+2) = 6x(n+1) - x(n)").prints("infinite in number");
    let json = run(&["x^3 + y^3 = 9", "--rationals", "--json"]).exits(0).json();
    assert_eq!((&json["status"], json["solutions"].as_array().unwrap().len()), (&"infinite".into(), 10));
    assert_eq!(json["family"]["parts"][0]["kind"], "curve");
    run(&["y^2 = x^3"]).exits(2).says("give --count");
    run(&["x^2 = y", "--count", "0"]).exits(2);
    run(&["x^2 + y^2 = 1", "--rationals", "--primes", "5"]).exits(2).says("leave out --primes");
}

#[test]
fn the_files_of_an_infinite_answer_are_written() {
    let folder = Folder::new();
    let files = ["--certificate", "c.json", "--latex", "p.tex", "--plot", "p.svg", "--explain"];
    folder.run(&[&["y^2 = x^3 + 17 over Q"], &files[..]].concat()).exits(0).prints("None is skipped");
    folder.run(&["verify", "c.json"]).exits(0).prints("infinitely many solutions in rationals");
    assert!(folder.read("p.svg").contains("the first 10 of infinitely many rational solutions"));
}

#[test]
fn a_degenerate_member_of_a_family_is_answered_only_on_request() {
    let members = |more: &[&str]| run(&[&["family", "y^2 = x^3 + k", "k=0..2"], more].concat()).exits(0).out;
    assert_eq!(statuses(&members(&[])), ["error", "complete", "complete"]);
    assert_eq!(statuses(&members(&["--count", "3"])), ["infinite", "complete", "complete"]);
    let rational = records(&members(&["--rationals"]));
    assert_eq!(
        rational.iter().map(|record| &record["status"]).collect::<Vec<_>>(),
        ["infinite", "complete", "infinite"]
    );
    assert!(rational[2]["family"] == "y^2 = x^3 + k" && rational[2]["solution_family"]["parts"][0]["kind"] == "curve");
}

#[test]
fn a_sweep_of_infinite_answers_resumes_grows_merges_and_is_reported() {
    let folder = Folder::new();
    let cubes = |range: &str, out: &str, more: &[&str]| {
        folder.run(&[&["family", "x^3 + y^3 = n", range, "--rationals", "--out", out], more].concat())
    };
    cubes("n=1..7", "a.csv", &["--count", "1"]).exits(0).says("2 infinite");
    cubes("n=1..9", "a.csv", &["--count", "1"]).exits(0).says("3 infinite");
    cubes("n=1..9", "a.csv", &["--count", "2"]).exits(2).says("different job");
    cubes("n=10..13", "b.csv", &["--count", "1"]).exits(0);
    folder.run(&["merge", "a.csv", "b.csv", "--out", "all.jsonl"]).exits(0);
    cubes("n=1..13", "all.jsonl", &["--count", "1"]).exits(0).says("Resuming after 13");
    assert_eq!(records(&folder.read("all.jsonl"))[5]["solution_family"]["parts"][0]["kind"], "curve");
    folder.run(&["report", "all.jsonl", "--out", "report"]).exits(0);
    assert!(folder.read("report/solutions.csv").contains("infinitely many"));
    assert!(folder.read("report/index.html").contains("in rationals"));
}

#[test]
fn a_batch_keeps_the_family_of_a_line_in_a_spreadsheet() {
    let folder = Folder::new();
    folder.write("in.txt", "3x + 5y = 7\nx^2 + y^2 = 3 in rationals\n");
    folder.run(&["batch", "in.txt", "--out", "out.csv"]).exits(0);
    let lines = records(&folder.run(&["merge", "out.csv"]).exits(0).out);
    assert!(lines[0]["family"]["parts"][0]["kind"] == "formula" && lines[1]["rationals"] == true);
}
