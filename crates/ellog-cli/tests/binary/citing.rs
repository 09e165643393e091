//! What goes into a paper: short proofs, the certificates of a sweep, and its theorem.

use std::{fs, process::Command};

use crate::harness::{Folder, MORDELL, records, run};

/// The number of pages, or `None` if there is no `pdflatex`.
fn pages(folder: &Folder, name: &str) -> Option<usize> {
    let mut command = Command::new("pdflatex");
    let output =
        command.args(["-halt-on-error", "-no-shell-escape", name]).current_dir(folder.path("")).output().ok()?;
    let log = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{log}");
    log.split_once(".pdf (")?.1.split(' ').next()?.parse().ok()
}

fn certificates(folder: &Folder, name: &str) -> Vec<std::path::PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder.path(name)).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
    paths.sort();
    paths
}

#[test]
fn many_cases_get_one_table_and_one_bibliography() {
    let (folder, problem) = (Folder::new(), "x^2 + 2^a 3^b = y^3");
    let short = folder.run(&[problem, "--latex", "short.tex", "--explain"]).exits(0).prints("The cases").out;
    let full =
        folder.run(&[problem, "--latex", "full.tex", "--explain", "--full"]).exits(0).prints("Case 36 of 36").out;
    assert!(10 * short.len() < full.len());
    let latex = folder.read("short.tex");
    assert!(latex.is_ascii() && latex.matches("begin{thebibliography}").count() == 1 && latex.contains("\n36 & "));
    assert!(latex.contains("$27 x$") && !latex.contains("texttt"), "{latex}");
    assert!(pages(&folder, "short.tex").is_none_or(|pages| pages <= 4));
    folder.run(&["x^2 + 5^a 13^b = y^5", "--coprime", "--latex", "forms.tex"]).exits(0);
    assert!(pages(&folder, "forms.tex").is_none_or(|pages| pages <= 3));
    // One Thue–Mahler equation has its table of solutions too, and the numbers of its own proof.
    folder.run(&["x^3 - 2y^3 = ±3^a 5^b", "--coprime", "--latex", "one.tex"]).exits(0);
    assert!(["$a$ & $b$ & $x$ & $y$", "Thue--Mahler"].iter().all(|words| folder.read("one.tex").contains(words)));
    assert!(pages(&folder, "one.tex").is_none_or(|pages| pages <= 3));
    run(&[problem, "--explain", "--timeout", "0"]).exits(3).prints("not proved complete");
}

#[test]
fn the_certificates_of_a_sweep_survive_shards_resuming_and_growth() {
    let folder = Folder::new();
    let sweep = |range: &str, more: &[&str]| folder.run(&[&["family", MORDELL, range], more].concat());
    let verify = || folder.run(&["verify", "proofs"]);
    sweep("k=-2..5", &["--shard", "1/2", "--out", "1.jsonl", "--certificates", "proofs"]).exits(0);
    verify().exits(3).prints("missing, since it has no certificate");
    // This shard was first run without certificates.
    sweep("k=-2..5", &["--shard", "2/2", "--out", "2.jsonl"]).exits(0);
    sweep("k=-2..5", &["--shard", "2/2", "--out", "2.jsonl", "--certificates", "proofs"]).exits(0).says("again");
    verify().exits(0).prints("7 certificates verified, 0 missing").prints("Degenerate, so nothing is claimed");

    folder.run(&["merge", "1.jsonl", "2.jsonl", "--out", "all.jsonl"]).exits(0);
    sweep("k=-2..8", &["--out", "all.jsonl", "--certificates", "proofs"]).exits(0);
    assert_eq!(folder.run(&["verify", "proofs", "--json"]).exits(0).json()["verified"], 10);
    sweep("k=20..21", &["--certificates", "proofs"]).exits(2).says("another sweep");

    // A good certificate of another member is no proof of this one.
    let paths = certificates(&folder, "proofs");
    fs::copy(&paths[0], &paths[1]).unwrap();
    verify().exits(1).prints("no certificate of this question");
    fs::remove_file(&paths[1]).unwrap();
    verify().exits(3).prints("1 missing");
    sweep("k=-2..8", &["--out", "all.jsonl", "--certificates", "proofs"]).exits(0).says("Solving 1 line again");
    verify().exits(0);
    let list = folder.read("proofs/members.jsonl");
    folder.write("proofs/members.jsonl", list.trim_end().rsplit_once('\n').unwrap().0);
    verify().exits(2).says("damaged");
}

#[test]
fn a_written_folder_still_verifies() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/folder-1");
    run(&["verify", folder]).exits(0).prints("1 certificate verified, 0 missing");
}

#[test]
fn batches_and_tables_have_certificates_too() {
    let folder = Folder::new();
    let lines = "y^2 = x^3 - 2, S = {5}\nx^2 + 7 = 2^n\nx^2 + y^2 = 2 over Q\n[0,17]\n";
    folder.pipe(lines, &["batch", "-", "--positive", "--certificates", "batch"]).exits(0);
    folder.run(&["verify", "batch"]).exits(0).prints("4 certificates verified");
    folder.run(&["tabulate", "--conductor", "11", "--certificates", "table"]).exits(0);
    folder.run(&["verify", "table"]).exits(0).prints("conductor 11");
    folder.run(&["verify", "."]).exits(2).says("--certificates");
}

#[test]
fn a_parameter_ranges_over_primes() {
    let members = records(&run(&["family", MORDELL, "k=1,primes(..12),primes(90..100)"]).exits(0).out);
    let values: Vec<&str> = members.iter().map(|member| member["parameters"]["k"].as_str().unwrap()).collect();
    assert_eq!(values, ["1", "2", "3", "5", "7", "11", "97"]);
    run(&["family", MORDELL, "k=primes(24..28)"]).exits(2).says("holds some");
}

#[test]
fn a_report_states_the_theorem_of_a_sweep() {
    let folder = Folder::new();
    let theorem = |sweep: &[&str]| {
        folder.write("results.jsonl", folder.run(sweep).out);
        folder.run(&["report", "results.jsonl", "--latex", "theorem.tex"]).exits(0);
        assert!(pages(&folder, "theorem.tex").is_none_or(|pages| pages == 1));
        folder.read("theorem.tex")
    };
    let primes = theorem(&["family", "y^2 = x^3 + p", "p=primes(..20)"]);
    assert!(primes.contains(r"for primes $2 \le p \le 19$") && primes.contains(r"$(5234,\allowbreak \pm 378661)$"));
    assert!(primes.contains("no row, there is no solution") && !primes.contains("\n$7$ &"));
    // With negative exponents, k = 1 would have a solution.
    assert!(
        theorem(&["family", "2^a + 2^b = k", "k=1..4"]).contains("range over $0, 1, 2,")
            && !primes.contains("range over")
    );
    let open = theorem(&["family", MORDELL, "k=0,7823", "--primes", "2", "--timeout", "0"]);
    assert!(open.contains("Leave out $k$ = $7823$, $0$"), "{open}");
    folder.write("in.csv", "label,equation\n\\input{x} & 100%,y^2 = x^3 - 2\n");
    assert!(!theorem(&["batch", "in.csv"]).contains(r"\input"));
}
