//! `batch`, `family` and `merge` when nothing goes wrong but the input.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::harness::{ENDLESS, Folder, MORDELL, records, run, statuses};

#[test]
fn a_family_goes_past_its_singular_member() {
    let run = run(&["family", MORDELL, "k=-2..1,17", "--ranks"]).exits(0).says("4 complete").says("1 singular");
    let found = records(&run.out).into_iter().map(|record| {
        json!([
            record["parameters"]["k"],
            record["status"],
            record["solutions"].as_array().unwrap().len(),
            record["rank"]["upper"]
        ])
    });
    let expected = json!([
        ["-2", "complete", 2, 1],
        ["-1", "complete", 1, 0],
        ["0", "error", 0, null],
        ["1", "complete", 5, 0],
        ["17", "complete", 16, 2]
    ]);
    assert_eq!(json!(found.collect::<Vec<_>>()), expected);
}

#[test]
fn the_last_parameter_changes_fastest_whatever_the_threads() {
    let sweep =
        |threads| run(&["family", "y^2 = x^3 + ax + b", "b=1..3", "a=-1..2", "--threads", threads]).exits(0).out;
    let text = sweep("1");
    let expected = (1..=3).flat_map(|b| (-1..=2).map(move |a| json!({"b": b.to_string(), "a": a.to_string()})));
    assert!(records(&text).iter().map(|record| record["parameters"].clone()).eq(expected));
    assert_eq!(sweep("5"), text);
}

#[test]
fn a_bad_family_is_refused_before_any_file_is_made() {
    let folder = Folder::new();
    for (arguments, words) in [
        (&[MORDELL, "k=5..1"][..], "smaller end first"),
        (&[MORDELL, "k=1..10,000"], "comma"),
        (&[MORDELL, "k=1-5"], "k=1..100"),
        (&[MORDELL, "m=1..5"], "does not occur"),
        (&[MORDELL, "k=1", "k=2"], "two ranges"),
        (&[MORDELL, "k=1..99999999999999999999999"], "too large"),
        (&[MORDELL, "k=1..5", "--shard", "0/2"], "1 <= I"),
        (&["y^2 = (x^3 + k", "k=1..5"], "^\n"),
        (&["y^2 = x^3 + ax + k", "k=1..5"], "unknowns"),
    ] {
        folder.run(&[&["family", "--out", "out.jsonl"], arguments].concat()).exits(2).says(words);
        assert!(!folder.path("out.jsonl").exists());
    }
}

#[test]
fn a_batch_names_its_bad_lines_and_goes_on() {
    let input = "# curves\n[0,-2]\ny^2 = x^3 +\n\n{\"equation\": \"[0,-2]\", \"primes\": [2, 5]}\ny^2 = x^3\n37 a 1 [0,0,1,-1,0] 1 1\n";
    let run = Folder::new().pipe(input, &["batch", "-"]).exits(2).says("line 3: ").says("line 6: ").says("2 error");
    assert_eq!(statuses(&run.out), ["complete", "error", "complete", "error", "complete"]);
    let records = records(&run.out);
    assert_eq!(
        (&records[1]["line"], &records[2]["primes"], &records[4]["label"]),
        (&json!(3), &json!([2, 5]), &json!("37a1"))
    );
}

#[test]
fn a_pipe_is_answered_as_it_comes() {
    let folder = Folder::new();
    let mut running = folder.start(&["batch", "-"]);
    let mut answers = BufReader::new(running.child().stdout.take().unwrap()).lines();
    for equation in ["[0,1]", "y^2 = x^3 + 17"] {
        writeln!(running.child().stdin.as_mut().unwrap(), "{equation}").unwrap();
        assert_eq!(records(&answers.next().unwrap().unwrap())[0]["equation"], equation);
    }
    running.finish().exits(0);
}

#[test]
fn a_file_of_another_job_is_left_alone() {
    let folder = Folder::new();
    folder.run(&["family", MORDELL, "k=1..6", "--out", "out"]).exits(0);
    folder.write("list", "[0,1]\n");
    let results = folder.read("out");
    for other in [
        &["family", MORDELL, "k=2..7"][..],
        &["family", "y^2 = x^3 - k", "k=1..6"],
        &["family", MORDELL, "k=1..6", "--primes", "2"],
        &["family", MORDELL, "k=1..6", "--ranks", "--retry"],
        &["family", MORDELL, "k=1..6", "--shard", "1/2"],
        &["batch", "list"],
    ] {
        folder.run(&[other, &["--out", "out"]].concat()).exits(2).says("different");
        assert_eq!(folder.read("out"), results);
    }
    let lines: Vec<&str> = results.split_inclusive('\n').collect();
    let damaged = [[lines[0], lines[2]].concat(), [lines[0], "oops\n", lines[2]].concat()];
    for foreign in ["my thesis", "a,b\n1,2\n", "{\"a\": 1}"].into_iter().chain(damaged.iter().map(String::as_str)) {
        folder.write("out", foreign);
        folder.run(&["family", MORDELL, "k=1..6", "--out", "out"]).exits(2);
        assert_eq!(folder.read("out"), foreign);
    }
}

#[test]
fn a_file_cut_anywhere_resumes_to_the_same_file() {
    let folder = Folder::new();
    for name in ["out.jsonl", "out.csv", "out.tsv"] {
        let arguments = ["family", "−x³ + y² = k", "k=-1..2", "--out", name];
        folder.run(&arguments).exits(0);
        let whole = folder.read(name);
        let ends = whole.match_indices('\n').flat_map(|(end, _)| [end - 1, end, end + 1]);
        for length in (0..whole.len()).step_by(61).chain([1, 2, 25]).chain(ends) {
            folder.write(name, &whole.as_bytes()[..length]);
            folder.run(&arguments).exits(0).says("4 equations");
            assert_eq!(folder.read(name), whole, "cut at {length}");
        }
    }
}

#[test]
fn retry_redoes_only_the_unproved_lines() {
    let folder = Folder::new();
    folder.write("list", "y^2 = 2x^4 - 1\ny^2 = 3x^4 + 1\ny^2 = 5x^4 + 4\n");
    let batch = |more: &[&str]| folder.run(&[&["batch", "list", "--out", "out"], more].concat());
    batch(&[]).exits(0);
    let proved = folder.read("out").replacen("\"job\"", "\"untouched\":true,\"job\"", 1);
    folder.write("out", "");
    batch(&["--timeout", "0"]).exits(3).says("--retry");
    let mixed: String =
        proved.split_inclusive('\n').take(1).chain(folder.read("out").split_inclusive('\n').skip(1)).collect();
    folder.write("out", &mixed);

    batch(&[]).exits(3).says("2 partial");
    assert_eq!(folder.read("out"), mixed);
    // Here every line is refused, which must not replace what is known.
    batch(&["--retry", "--method", "thue"]).exits(3);
    assert_eq!(folder.read("out"), mixed);
    batch(&["--retry"]).exits(0);
    assert_eq!(folder.read("out"), proved);

    // What a killed retry had done is taken up.
    folder.write("out", &mixed);
    folder.write("out.rewrite", &proved[..proved.len() - 30]);
    batch(&[]).exits(3);
    assert_eq!(statuses(&folder.read("out")), ["complete", "complete", "partial"]);
    assert!(!folder.path("out.rewrite").exists());
}

#[test]
fn a_spreadsheet_gets_text_as_text() {
    let folder = Folder::new();
    folder.write("list", format!("-x^3 + y^2 = -2\n=HYPERLINK(\"a\")\n{ENDLESS}\n"));
    folder.run(&["batch", "list", "--out", "out.csv", "--timeout", "2"]).exits(2);
    let table = folder.read("out.csv");
    let rows: Vec<&str> = table.lines().collect();
    assert!(rows[1].starts_with("1,'-x^3 + y^2 = -2,complete,,2,\"x, y\",\"(3, -5); (3, 5)\","), "{table}");
    assert!(rows[2].starts_with("2,\"'=HYPERLINK(") && rows[3].contains("partial,,at least "), "{table}");
}

#[test]
fn shards_merge_into_the_unbroken_file() {
    let folder = Folder::new();
    folder.write("list", "[0,1]\n[0,2]\n");
    for sweep in [&["family", MORDELL, "k=-10..10"][..], &["batch", "list"]] {
        for extension in ["jsonl", "csv"] {
            let [whole, merged, a, b, c] =
                ["whole", "merged", "a", "b", "c"].map(|name| format!("{}-{name}.{extension}", sweep[0]));
            for (shard, name) in [("1/1", &whole), ("1/3", &a), ("2/3", &b), ("3/3", &c)] {
                folder.run(&[sweep, &["--shard", shard, "--out", name]].concat()).exits(0);
            }
            for _ in 0..2 {
                folder.run(&["merge", &c, &a, &b, "--out", &merged]).exits(0);
                assert_eq!(folder.read(&merged), folder.read(&whole));
            }
        }
    }
    folder.run(&["merge", "family-whole.jsonl", "--out", "converted.csv"]).exits(0);
    assert_eq!(folder.read("converted.csv"), folder.read("family-whole.csv"));
    folder.run(&["merge", "family-whole.jsonl", "--out", "batch-whole.jsonl"]).exits(2).says("different job");
}

#[test]
fn merge_names_all_that_is_amiss() {
    let folder = Folder::new();
    for (range, shard, name) in
        [("k=1..12", "1/4", "a"), ("k=1..12", "2/4", "b"), ("k=2..13", "3/4", "c"), ("k=1..12", "1/2", "d")]
    {
        folder.run(&["family", MORDELL, range, "--shard", shard, "--out", name]).exits(0);
    }
    folder.write("copy", folder.read("a"));
    folder.write("b", &folder.read("b")[..folder.read("b").len() - 9]);
    let run = folder.run(&["merge", "c", "a", "b", "copy", "d", "e", "--out", "merged"]).exits(2);
    let run =
        run.says("shard 1/4 is doubled").says("shard 2/4 is incomplete: b has 2 of 3").says("c is from another job");
    run.says("shard 3/4 is missing").says("shard 4/4 is missing").says("d is shard 1/2").says("cannot read e");
    assert!(!folder.path("merged").exists());
    folder.run(&["merge", "a", "--out", "a"]).exits(2).says("both");
}

/// The samples were written by the first release, and are never to be changed.
#[test]
fn files_of_format_1_still_resume() {
    let folder = Folder::new();
    for (name, sample) in
        [("a.jsonl", include_str!("../samples/format-1.jsonl")), ("a.csv", include_str!("../samples/format-1.csv"))]
    {
        folder.write(name, sample);
        folder
            .run(&["family", MORDELL, "k=-6..17", "--sha", "--shard", "1/2", "--out", name])
            .exits(0)
            .says("after 12 results");
        assert_eq!(folder.read(name), sample);
        folder.run(&["report", name, "--out", "report"]).exits(0);
    }
    folder.write("later", include_str!("../samples/format-1.jsonl").replace("\"format\":1", "\"format\":2"));
    folder.run(&["report", "later", "--out", "report"]).exits(2).says("later ellog");
}
