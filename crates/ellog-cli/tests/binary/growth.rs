//! Sweeps that grow: a file that is extended, and ranges that are merged.

use rustix::process::Signal;

use crate::harness::{Folder, MORDELL, Run, records, send, statuses};

fn family(folder: &Folder, arguments: &[&str], out: &str) -> Run {
    folder.run(&[&["family"], arguments, &["--out", out]].concat())
}

#[test]
fn an_extended_file_is_the_file_of_one_run() {
    const TWO: &str = "y^2 = x^3 + ax + b";
    let cases: [(&[&str], &[&str]); 6] = [
        (&[MORDELL, "k=1..6"], &[MORDELL, "k=1..10^1"]),
        (&[MORDELL, "k=-1..3", "--ranks"], &[MORDELL, "k=-4..5", "--ranks"]),
        (&["y^2=x^3+k", "k=5,2", "--positive"], &[MORDELL, "k=1..5", "--positive"]),
        (&[MORDELL, "k=1..6", "--shard", "2/2"], &[MORDELL, "k=1..9", "--shard", "2/2"]),
        (&[TWO, "a=1..2", "b=1..2"], &[TWO, "a=1..3", "b=0..3"]),
        (&[MORDELL, "k=1..4"], &[MORDELL, "k=1,2,3,4"]),
    ];
    for (small, large) in cases {
        let folder = Folder::new();
        for [grown, whole] in [["grown.jsonl", "whole.jsonl"], ["grown.csv", "whole.csv"]] {
            family(&folder, small, grown).exits(0);
            family(&folder, large, grown).exits(0).says("Extending");
            family(&folder, large, whole).exits(0);
            assert_eq!(folder.read(grown), folder.read(whole));
        }
    }
}

#[test]
fn what_a_file_holds_is_not_solved_again() {
    let folder = Folder::new();
    family(&folder, &[MORDELL, "k=3..4"], "out").exits(0);
    folder.write("out", folder.read("out").replace("\"job\"", "\"untouched\":true,\"job\""));
    family(&folder, &[MORDELL, "k=2..5", "--ranks"], "out").exits(2).says("without --ranks");
    family(&folder, &[MORDELL, "k=2..5"], "out").exits(0);
    let marks: Vec<bool> = records(&folder.read("out")).iter().map(|record| record["untouched"] == true).collect();
    assert_eq!(marks, [false, true, true, false]);
    family(&folder, &["y^2=x^3 +k", "k=2..5"], "out").exits(0).says("Resuming after 4");
}

#[test]
fn a_list_may_grow_and_have_its_bad_rows_mended() {
    let folder = Folder::new();
    folder.write("list", "[0,1]\n[0,2\n[0,3]\n");
    folder.run(&["batch", "list", "--out", "out"]).exits(2);
    folder.write("list", "[0,5]\n[0, 1]\n[0,2]\n[0,3]\n[0,4]\n");
    folder.run(&["batch", "list", "--out", "out"]).exits(0).says("keeps its 2 answers");
    assert_eq!(folder.read("out"), folder.run(&["batch", "list"]).out);
}

#[test]
fn an_extension_that_is_killed_loses_nothing_and_claims_nothing() {
    let folder = Folder::new();
    folder.write("list", "[0,17]\n");
    folder.run(&["batch", "list", "--out", "out"]).exits(0);
    folder.write("list", format!("{}\n[0,17]\n", crate::harness::ENDLESS));
    let running = folder.start(&["batch", "list", "--out", "out"]);
    running.busy_worker();
    send(running.id(), Signal::KILL);
    running.finish();
    assert_eq!(statuses(&folder.read("out")), ["partial", "complete"]);
    folder.run(&["merge", "out"]).exits(2).says("1 of 2 results");
    folder.run(&["batch", "list", "--out", "out", "--timeout", "0.2"]).exits(3);
    assert!(folder.read("out").contains("--timeout") && folder.read("out").contains("378661"));
}

#[test]
fn files_of_the_first_release_can_grow() {
    let folder = Folder::new();
    let sample = include_str!("../samples/format-1.csv");
    folder.write("a.csv", sample);
    family(&folder, &[MORDELL, "k=-6..21", "--sha", "--shard", "1/2"], "a.csv")
        .exits(0)
        .says("keeps its 11")
        .says("13 complete");
    assert_eq!(folder.read("a.csv").lines().next(), sample.lines().next());
}

#[test]
fn disjoint_ranges_merge_into_the_file_of_one_run() {
    let folder = Folder::new();
    let run =
        |equation, range, shard, out| family(&folder, &[equation, range, "--ranks", "--shard", shard], out).exits(0);
    run(MORDELL, "k=-2..3", "1/1", "low");
    run("y^2=x^3+k", "k=4..8", "1/2", "middle-1");
    run("y^2 = x^3+k", "k=4..8", "2/2", "middle-2");
    run(MORDELL, "k=17", "1/1", "high.csv");
    run(MORDELL, "k=-2..8", "1/1", "whole");
    folder.run(&["merge", "middle-2", "low", "middle-1", "--out", "merged"]).exits(0);
    assert_eq!(records(&folder.read("merged"))[3]["job"], records(&folder.read("whole"))[3]["job"]);
    folder.run(&["merge", "high.csv", "whole", "--out", "merged"]).exits(0);
    run(MORDELL, "k=-2..8,17", "1/1", "all");
    assert_eq!(folder.run(&["merge", "merged", "--out", "a.csv"]).exits(0).out, "");
    folder.run(&["merge", "all", "--out", "b.csv"]).exits(0);
    assert_eq!(folder.read("a.csv"), folder.read("b.csv"));

    family(&folder, &[MORDELL, "k=20..21"], "plain").exits(0);
    family(&folder, &[MORDELL, "k=20..21", "--ranks", "--primes", "2"], "primes").exits(0);
    for (other, words) in
        [("whole", "overlap"), ("middle-1", "2/2 is missing"), ("plain", "--ranks"), ("primes", "options")]
    {
        assert_eq!(folder.run(&["merge", "low", other]).exits(2).says(words).out, "");
    }
}
