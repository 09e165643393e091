//! `batch` on lists as people and programs save them.

use serde_json::{Value, json};

use crate::harness::{Folder, Run, records};

fn batch(content: &str) -> Run {
    let folder = Folder::new();
    folder.write("list", content);
    folder.run(&["batch", "list"])
}

/// The label and the number of solutions of each line.
fn outcome(run: &Run) -> Value {
    let line = |record: &Value| json!([record["label"], record["solutions"].as_array().unwrap().len()]);
    records(&run.out).iter().map(line).collect()
}

#[test]
fn a_rows_number_is_never_a_factor() {
    for content in ["2\ty^2 = x^3 + 17", "id\tcurve\n2\ty^2 = x^3 + 17", "(2) y^2 = x^3 + 17", "y^2 = x^3 + 17 (2)"] {
        assert_eq!(outcome(&batch(content).exits(0)), json!([["2", 16]]), "{content}");
    }
    batch("2 y^2 = x^3 + 17").exits(2).says("line 1: the 2 in front may be the row's number");
}

#[test]
fn a_row_has_its_own_primes_and_signs() {
    let table = "equation,S,positive\ny^2 = x^3 - 2,\"2,5\",\ny^2 = x^3 + 17,,yes\n";
    let lines = r#"[{"equation": "y^2 = x^3 - 2", "S": [2, 5]}, {"equation": "y^2 = x^3 + 17", "positive": true}]"#;
    for content in [table, lines] {
        assert_eq!(outcome(&batch(content).exits(0)), json!([[null, 4], [null, 6]]));
    }
}

#[test]
fn each_ignored_column_is_named_once() {
    for (content, names) in [
        ("equation,twist,note\n[0,1],2,a\n[0,2],3,b\n", ["\"twist\"", "\"note\""]),
        ("{\"equation\": \"[0,1]\", \"d\": 2}\n{\"equation\": \"[0,2]\", \"d\": 2, \"e\": 3}\n", ["\"d\"", "\"e\""]),
        ("a\t[0,0,0,0,1]\t2\t3\nb\t[0,0,0,0,2]\t2\t3\n", ["column 3", "column 4"]),
    ] {
        let run = batch(content).exits(0).says("ignored");
        assert!(names.iter().all(|name| run.err.matches(name).count() == 1), "{run:?}");
    }
}

#[test]
fn downloads_of_the_lmfdb_are_read() {
    for content in [
        "# Curves\n\n\"37.a1\"\t37\t[]\t[0, 0, 1, -1, 0]\n\"15.a5\"\t15\t[2, 4]\t[1, 1, 1, -10, -10]\n",
        "columns := [\"lmfdb_label\", \"torsion\", \"ainvs\"];\ndata := [*\n[* \"37.a1\", [], [0, 0, 1, -1, 0] *],\n\
         [* \"15.a5\", [2, 4], [1, 1, 1, -10, -10] *]\n*];\nfunction create_record(row)\nend function;\n",
        "Label,Weierstrass coefficients\n\"=HYPERLINK(\"\"37/a/1\"\", \"\"37.a1\"\")\",\"[0, 0, 1, -1, 0]\"\n\
         15.a5,\"[1, 1, 1, -10, -10]\"\n",
    ] {
        assert_eq!(outcome(&batch(content).exits(0)), json!([["37.a1", 10], ["15.a5", 6]]), "{content}");
    }
}

#[test]
fn a_table_of_results_shows_how_each_row_was_understood() {
    let folder = Folder::new();
    folder.write("list", "0 0 1 -1 0\n");
    folder.run(&["batch", "list", "--out", "out.tsv"]).exits(0);
    let table = folder.read("out.tsv");
    let [header, row] = [0, 1].map(|line| table.lines().nth(line).unwrap().split('\t'));
    assert!(header.zip(row).any(|cell| cell == ("understood", "y^2 + y = x^3 - x")), "{table}");
}
