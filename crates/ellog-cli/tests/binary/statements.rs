//! A sweep is known by what it asks, also in the files of a release that knew it by its spelling.

use serde_json::Value;

use crate::harness::{Folder, Run, records, statuses};

/// Shards of `family '[0, k]' k=1..6`, and the results of `LIST`, as that release wrote them.
const SHARDS: [&str; 2] =
    [include_str!("../samples/spelled-1-of-2.jsonl"), include_str!("../samples/spelled-2-of-2.csv")];
const BATCH: &str = include_str!("../samples/spelled-batch.jsonl");
const LIST: &str = "label,equation\na,y²=x³-2\nb,\"x^2+7=2^n, x>0\"\nc,[0,1]\n";

fn batch(folder: &Folder, list: &str, more: &[&str]) -> Run {
    folder.write("list", list);
    folder.run(&[&["batch", "list", "--out", "out"], more].concat())
}

fn first_lines(text: &str, count: usize) -> String {
    text.split_inclusive('\n').take(count).collect()
}

#[test]
fn a_respelled_job_is_the_same_job() {
    let folder = Folder::new();
    batch(&folder, "y^2 = x^3 + 17\ny^2 = x^3 - 2", &[]).exits(0);
    batch(&folder, "[0,17]\ny² == x**3-2", &[]).exits(0).says("Resuming after 2");
    for [first, second] in [["y^2 = x^3 + kx", "y² == x**3 + k*x"], ["[0,k]", "[0, 0, 0, 0, k]"]] {
        let folder = Folder::new();
        folder.run(&["family", first, "k=1..4", "--shard", "1/2", "--out", "a"]).exits(0);
        folder.run(&["family", second, "k=1..4", "--shard", "2/2", "--out", "b"]).exits(0);
        folder.run(&["merge", "a", "b", "--out", "all"]).exits(0);
        folder.run(&["report", "all", "--out", "report"]).exits(0);
        folder.run(&["family", second, "k=1..4", "--out", "all"]).exits(0).says("Resuming after 4");
    }
}

#[test]
fn a_space_that_changes_the_problem_changes_the_job() {
    let folder = Folder::new();
    batch(&folder, "y^2 = x^3 + 17, 2! = x", &[]).exits(0);
    let results = folder.read("out");
    batch(&folder, "y^2 = x^3 + 17, 2 != x", &[]).exits(2).says("different job");
    assert_eq!(folder.read("out"), results);

    let family = |template, range, out| folder.run(&["family", template, range, "--out", out]);
    family("y^2 = x^3 + k, 2! = x", "k=1..2", "low").exits(0);
    family("y^2 = x^3 + k, 2 != x", "k=1..2", "low").exits(2).says("different job");
    family("y^2 = x^3 + k, 2 != x", "k=3..4", "high").exits(0);
    folder.run(&["merge", "low", "high"]).exits(2).says("another job");
}

#[test]
fn older_shards_resume_merge_report_and_grow() {
    let folder = Folder::new();
    folder.write("a", first_lines(SHARDS[0], 1));
    folder.write("b.csv", SHARDS[1]);
    folder.run(&["family", "[0, k]", "k=1..6", "--shard", "1/2", "--out", "a"]).exits(0).says("Resuming after 1");
    folder.run(&["merge", "a", "b.csv", "--out", "all"]).exits(0).says("6 complete");
    folder.run(&["report", "all", "--out", "report"]).exits(0);
    folder.run(&["family", "[0, k]", "k=1..6", "--ranks", "--out", "all"]).exits(2).says("without --ranks");
    folder.run(&["family", "y^2 = x^3 + k", "k=1..7", "--out", "all"]).exits(0).says("keeps its 6 answers");
}

#[test]
fn an_older_family_is_not_taken_for_one_that_had_its_id() {
    let (folder, results) = (Folder::new(), include_str!("../samples/spelled-unequal.jsonl"));
    folder.write("out", results);
    let family = |template| folder.run(&["family", template, "k=1..2", "--out", "out"]);
    family("y^2 = x^3 + k, 2! = x").exits(2).says("different job");
    family("y^2 = x^3 + k, 2 != x").exits(0).says("Resuming after 2");
    assert_eq!(folder.read("out"), results);
}

#[test]
fn an_older_batch_resumes_and_grows() {
    let folder = Folder::new();
    folder.write("out", first_lines(BATCH, 2));
    batch(&folder, LIST, &[]).exits(0).says("3 complete");
    assert!(folder.read("out").starts_with(&first_lines(BATCH, 2)));
    batch(&folder, &format!("{LIST}d,[0,2]"), &[]).exits(0).says("keeps its 3 answers");
}

#[test]
fn an_answer_to_a_misread_line_is_not_kept() {
    let misread = BATCH.replace("\"understood\":\"y^2 = x^3 - 2\"", "\"understood\":\"y^2 = x^3 - 2x\"");
    assert_ne!(misread, BATCH);
    for (list, words) in [(LIST.to_owned(), "Solving 1 line again"), (format!("{LIST}d,[0,2]"), "keeps its 2 answers")]
    {
        let folder = Folder::new();
        folder.write("out", &misread);
        batch(&folder, &list, &[]).exits(0).says(words);
        assert_eq!(records(&folder.read("out"))[0]["understood"], "y^2 = x^3 - 2");
    }
}

#[test]
fn a_file_of_refused_rows_is_mended() {
    let folder = Folder::new();
    batch(&folder, "[0,1\ny^2 = x^3 +", &[]).exits(2);
    batch(&folder, "[0,1]\ny^2 = x^3 + 2", &[]).exits(0);
    assert_eq!(statuses(&folder.read("out")), ["complete", "complete"]);
}

#[test]
fn a_retry_turns_a_time_out_into_a_refusal() {
    let folder = Folder::new();
    batch(&folder, "y^2 = x^5 + x + 3, x > 0", &[]).exits(2);
    // What a run leaves if the time is up before the problem is known to be out of reach.
    let mut record = records(&folder.read("out")).remove(0);
    (record["status"], record["reason"]) = ("partial".into(), "the time ran out; raise --timeout".into());
    record["variables"] = Value::from(vec!["x", "y"]);
    folder.write("out", format!("{record}\n"));
    folder.run(&["merge", "out", "--out", "merged"]).exits(0);
    batch(&folder, "y^2 = x^5 + x + 3, x > 0", &["--retry"]).exits(2);
    folder.run(&["merge", "out", "--out", "merged"]).exits(0);
    assert_eq!([statuses(&folder.read("out")), statuses(&folder.read("merged"))], [["error"], ["error"]]);
}

#[test]
fn a_table_of_results_keeps_the_line_break_in_a_problem() {
    let folder = Folder::new();
    folder.write("list", r#"{"equation": "y^2 = x^3 + 17,\nx > 0"}"#);
    folder.run(&["batch", "list", "--out", "out.csv"]).exits(0);
    assert_eq!(folder.run(&["merge", "out.csv"]).exits(0).json()["equation"], "y^2 = x^3 + 17,\nx > 0");
}
