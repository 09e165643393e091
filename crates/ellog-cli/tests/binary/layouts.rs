//! How `batch` cuts a file into rows, and which it refuses. Little is solved here.

use serde_json::{Value, json};

use crate::harness::{Folder, Run, records};

fn batch(bytes: impl AsRef<[u8]>) -> Run {
    let folder = Folder::new();
    folder.write("list", bytes);
    folder.run(&["batch", "list", "--timeout", "0", "--threads", "1"])
}

fn read(bytes: impl AsRef<[u8]>) -> Vec<Value> {
    records(&batch(bytes).out)
}

/// The text of each row.
fn texts(bytes: impl AsRef<[u8]>) -> Vec<String> {
    read(bytes).iter().map(|record| record["equation"].as_str().unwrap().into()).collect()
}

/// The text of each row, or "!" and why it is refused.
fn equations(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let show = |record: &Value| match record["status"] == "error" {
        true => format!("! {}", record["reason"].as_str().unwrap()),
        false => record["equation"].as_str().unwrap().into(),
    };
    read(bytes).iter().map(show).collect()
}

const EXPECTED: [&str; 2] = ["[0,0,1,-1,0]", "[0,0,0,0,17]"];

#[test]
fn every_layout_gives_the_same_equations() {
    for text in [
        "[0,0,1,-1,0]\n[0,0,0,0,17]",
        "My curves\n\n# a comment\n  [0,0,1,-1,0]  # rank 1\r\n\"[0,0,0,0,17]\";\r",
        "37 a 1 [0,0,1,-1,0] 1 1\n10404.b2 [0,0,0,0,17] 2 [] [-2:3:1]\n",
        "{\"equation\": \"[0,0,1,-1,0]\", \"other\": 1}\n{\"Equation\": [0,0,0,0,\"17\"]}\n",
        "Equation\n[0,0,1,-1,0]\n\"[0,0,0,0,17]\"\n",
        "note,equation\n\"two\nlines, \"\"quoted\"\"\",\"[0,0,1,-1,0]\"\nx,[0,0,0,0,17],,\n",
        "sep=;\nPoints on y^2 = x^3 + k;;\n;;\nA1;A2;A3; a4 ;\"a_6\"\n0;0;1;−1;0\n0;0;0;0;'17,0\n",
        "a6\ta4\ta3\n0\t-1\t1\na6\ta4\ta3\n17.0\t0\t0\n",
        "a1 a2 a3 a4 a6\n0  0  1 -1  0\n0  0  0  0 17\n",
        "[\n {\n  \"ainvs\": [0,0,1,-1,0]\n },\n \"[0,0,0,0,17]\"\n]",
        "{\n \"ainvs\": [0,0,1,-1,0]\n}\n{\"data\": [{\"ainvs\": [0,0,0,0,17]}]}",
        "[[0, 0, 1, -1, 0], [0, 0, 0, 0, 17]];",
        "\\\\ GP\n/* [1,2]\n*/\ndata = {[\\\n[0, 0, 1, -1, 0],\\\n[0, 0, 0, 0, 17]]};\nmake_data() =\n{\n}",
        "// Magma\ndata := [*\n[* \"37.a1\", [], [0,0,1,-1,0] *], // rank 1\n<2, [0,0,0,0,17]>\n*];",
        "columns = [\"ainvs\", \"x\"]\ndata = [[[0,0,1,-1,0], [1,0,1,2,6]], [[0,0,0,0,17], []]]\ndef f():\n  return 1",
        "E1 := EllipticCurve([0,0,1,-1,0]); // rank 1\ne = ellinit([0,0,0,0,17])",
        "My curves\n0 0 1 -1 0\n0,0,0,0,17",
        "\"37.a1\"\t[2, 3, 5, 7, 11]\t[0,0,1,-1,0]\n[\"b\", [0,0,0,0,17]]",
        "| id | curve |\n|---|:-:|\n| 1 | [0,0,1,-1,0] |\n| 2 | `[0,0,0,0,17]` |",
        "1 [0,0,1,-1,0]\n- [0,0,0,0,17]",
        "? L\n%1 = [[0, 0, 1, -1, 0], [0, 0, 0, 0, 17]]",
        "%1 = [0,0,1,-1,0]\n%2 = List([[0,0,0,0,17]])",
        "[[0, 0, 1, -\n1, 0], [0, 0, 0, 0, 1\n7]]",
        "[\n    [ 0, 0, 1, -1, 0 ], /* [0,1],\n    [0,2], */\n    [ 0, 0, 0, 0, 1\\\n    7 ]\n]",
        "[0 0 1 -1  0]\n\n[0 0 0  0 17]",
        "[0,0,\n1,\n-1,0]\n[0,0,0,0,1\\\n7]",
        "data = [[0,0,1,-1,0]]\ndef f():\n  return 1\n[0,0,0,0,17]",
        "label,ainvs\n#1,[0,0,1,-1,0]\n# two, of rank 2\n#old, unused\n\"#b\",[0,0,0,0,17]",
        "#1,[0,0,1,-1,0]\n#[0,1]\n#2\t[0,0,0,0,17]",
        "equation,kind\n[0,0,1,-1,0],curve\n[0,0,0,0,17],problem",
        "id a3 a4 a6\n#1 1 -1 0\n# a comment 1\n#2 0 0 17",
        "#,equation\n1, \"[0,0,1,-1,0]\"\n2,'[0,0,0,0,17]\n",
    ] {
        assert_eq!(equations(text), EXPECTED, "{text}");
    }
}

#[test]
fn every_encoding_gives_the_same_equations() {
    let text = "equation;note\r\ny² = x³ + 17;é\r\n";
    let wide = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{text}");
    for bytes in [
        marked.clone().into_bytes(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(text, u16::to_le_bytes),
        wide(text, u16::to_be_bytes),
        text.chars().map(|c| c as u8).collect(),
    ] {
        assert_eq!(equations(bytes), ["y² = x³ + 17"]);
    }
    batch(b"PK\x03\x04").exits(2).says("a workbook");
}

#[test]
fn a_line_carries_its_own_options() {
    // A double could not hold this coordinate, and the point would then miss the curve.
    const CURVE: &str = "[0,10000000000000000000200000000000000000000]";
    for (ordinate, is_on_curve) in [("100000000000000000001", true), ("100000000000000000000", false)] {
        let json = format!(
            r#"{{"equation":"{CURVE}","primes":[3,2],"generators":[["1/1",{ordinate}]],"assume":["grh"],"id":"a"}}"#
        );
        let table = format!("label,equation,primes,generators,assume\na,{CURVE},2.0 3,[[1/1,{ordinate}]],GRH");
        for text in [json, table] {
            let record = Folder::new().pipe(&text, &["batch", "-", "--timeout", "0.5"]).json();
            assert_eq!((&record["primes"], &record["label"]), (&json!([2, 3]), &json!("a")));
            assert_eq!(record["status"] != "error", is_on_curve, "{record}");
        }
    }
    assert!(equations("equation,assume\n[0,1],luck")[0].contains("luck"));
}

#[test]
fn a_bad_line_costs_only_itself() {
    for (bad, problem) in [
        ("1.2E+15,1", "all its digits"),
        ("\"1,234\",1", "all its digits"),
        ("1.000,1", "all its digits"),
        ("1,234,1", "3 cells"),
        ("#DIV/0!,1", "#DIV/0!"),
        ("1,equation", "a6 is \"equation"),
        ("1", "a6 is empty"),
        ("\"1,2", "not closed"),
        ("{\"equation\": ", "JSON"),
        ("{\"equation\": \"[0,1]\", \"primes\": [6]}", "2 * 3"),
    ] {
        let rows = read(format!("a4,a6\n\n{bad}\n\"0\",17\n"));
        assert!(rows[0]["reason"].as_str().unwrap().contains(problem), "{rows:?}");
        assert_eq!((rows.len(), &rows[0]["line"], &rows[1]["equation"]), (2, &json!(3), &json!(EXPECTED[1])));
    }
}

#[test]
fn a_file_without_usable_lines_is_refused() {
    let cases = [
        ("", "no equations"),
        ("# note\na4,a6\n", "no equations"),
        ("[\n[0,1", "inside a list"),
        ("a4,a6,A4\n1,2,3", "line 1, \"a4\" and \"A4\" have the same meaning"),
    ];
    for (text, problem) in cases {
        batch(text).exits(2).says(problem);
    }
}

#[test]
fn an_equation_in_words_is_not_a_title() {
    assert_eq!(texts("cats^2 = dogs^3 + 1\nnonsense\n[0,1]"), ["cats^2 = dogs^3 + 1", "nonsense", "[0,1]"]);
    assert_eq!(texts("nonsense"), ["nonsense"]);
}

#[test]
fn the_mark_of_a_row_is_its_label() {
    const EQUATION: &str = "y^2 = x^3 + 17";
    let marks = [
        "2\t@",
        "2\t@\t16",
        "(2) @",
        "[2] @",
        "2. @",
        "2) @",
        "2: @",
        "2,@",
        "2; @",
        "2 | @",
        "| 2 | @ |",
        "@ (2)",
        "@, (2)",
        "@   [2]",
        "@ \\tag{2}",
        "@ \\qquad (2)",
        "\"2\",\"@\",16",
        "* 2) @",
        "(2)\t@",
        "2\ty^2\t= x^3 +\t17",
    ];
    for mark in marks {
        for header in ["", "Equations\n"] {
            let text = format!("{header}{}", mark.replace('@', EQUATION));
            let row = &read(&text)[0];
            assert_eq!(json!([row["understood"], row["label"]]), json!([EQUATION, "2"]), "{text}");
        }
    }
    assert_eq!(equations("note,equation\na,y^2 = x^3 + 17 (2)"), [EQUATION]);
}

#[test]
fn a_row_with_two_readings_is_refused() {
    for (text, problem) in [
        ("2 y^2 = x^3 + 17", "row's number"),
        ("Equations\n2   y^2 = x^3 + 17", "row's number"),
        ("2 -x^3 + y^2 = 17", "row's number"),
        ("(2)y^2 = x^3 + 17", "a label"),
        ("(2) -x^3 + y^2 = 17", "a label"),
        ("y^2 = x^3 - x 10", "row's number"),
        ("1 - y^2 = x^3 + 17\n2 - y^2 = x^3 - 2", "row's number"),
        ("- y^2 = x^3 + 17", "bullet"),
        ("1,000y^2 = x^3 + 1", "group digits"),
        ("y^2 = x^3 + x\t-17", "a cell or a term"),
        ("\"15.a5\"\t15\t[2, 4]", "which cell"),
        ("1\t[0,0,1,-1,0]\t[0,0,0,0,17]", "which cell"),
        ("n\tquartic\n1\t[1,0,0,0,1]", "which cell"),
        ("a b c d e\n1 0 0 0 1", "5 numbers"),
        ("1 0 0 1 -1 0", "6 numbers"),
        ("id,a4,a6\nTotal,3,4", "sum up"),
        ("S := [2, 5];", "--primes"),
        ("gens = [[-2, 3], [4, 9]]", "--generators"),
        (r#"{"equation": "[0,1]", "S": [2], "primes": [3]}"#, "same meaning"),
        (r#"{"equation": "[0,1]", "positive": "x"}"#, "true or false"),
    ] {
        let found = equations(text);
        assert!(found.iter().all(|row| row.starts_with('!') && row.contains(problem)), "{text}: {found:?}");
    }
    assert!(equations("y^2 = x^3 + 2x\n  + 17")[0].contains("next line"));
}

#[test]
fn what_belongs_to_an_equation_stays_in_it() {
    for text in [
        "2y^2 = x^3 + (17)",
        "1 - y^2 = x^3",
        "(2) * y^2 = x^3 + 1",
        "(x) (x + 1) (x + 2) = y^2",
        "y^2 = x^3 + 1,000",
        "n*(n+1)//2 = y^3",
        "3x^2-2 = y^2, 8x^2-7 = z^2",
        "3x^2 - 2 = y^2; 8x^2 - 7 = z^2",
        "n is a square, 2n + 1 is a cube",
        "x, y > 0, y^2 = x^3 + 17",
        "x positive, y^2 = x^3 + 17",
        "[0,0,1,-1,0], x > 0",
        "[0,0,1,-1,0], positive",
        "IntegralQuarticPoints([18, 72, 132, 120, 49])",
        "E := EllipticCurve([0,17]); SIntegralPoints(E, [2, 3])",
        "Reduce[x^2*(1 + x) == y*(-1 + 3*y), {x, y}, Integers]",
        "y^3 = \\binom n 2",
        "389a1",
    ] {
        assert_eq!(texts(format!("{text}\n[0,1]")), [text, "[0,1]"]);
    }
    assert_eq!(texts("id,equation\n1,2 y^2 = x^3 + 17"), ["2 y^2 = x^3 + 17"]);
}

#[test]
fn columns_are_known_under_a_header_that_does_not_name_the_equation() {
    let row = &read("n,formula,S,positive\n7,y^2 = x^3 - 2,\"2,5\",TRUE")[0];
    let found = json!([row["equation"], row["label"], row["primes"], row["positive"]]);
    assert_eq!(found, json!(["y^2 = x^3 - 2", "7", [2, 5], true]));
}

#[test]
fn text_that_has_spilt_into_an_ignored_column_is_refused() {
    for separator in [",", ";"] {
        for piece in [" x > 0", "x odd", "x, y > 0", " in positive integers", "over Q", "x∈ℕ", "000", "x^2 + 1 = z^2"]
        {
            let text = format!("equation,note,more\ny^2 = x^3 + 1,{piece}").replace(',', separator);
            batch(text).exits(2).says("line 2: ").says("in quotes");
        }
    }
    for text in [
        "equation,S,note\ny^2 = x^3 - 2,2,5",
        "equation,label\nx^2 + 7 = 2^n, x > 0",
        "label,equation\n3x^2 - 2 = y^2, 8x^2 - 7 = z^2",
        "a4,a6,note\n0,1,234",
        "equation,condition\n\"y^2 = x^3 + 1\",x > 0",
        "id\tformula\n1\ty^2 = x^3 + 1\t3",
        "\n1\ty^2 = x^3 + 1\t6\tx odd",
    ] {
        batch(text).exits(2).says("line 2: ");
    }
}

#[test]
fn a_note_is_no_part_of_the_equation() {
    for row in ["@,Nagell", "@,rank = 2", "@,16", "@,see p. 3", "@,it is a nice curve", "\"@\",x = 5234", "@,\"x > 0\""]
    {
        assert_eq!(equations(format!("equation,note\n{row}").replace('@', "y^2 = x^3 + 17")), ["y^2 = x^3 + 17"]);
    }
    assert_eq!(equations("equation,S,rank\n[0,1],[2],3\n[0,2],2,1\n[0,3],\"2\",3"), ["[0,1]", "[0,2]", "[0,3]"]);
    assert_eq!(equations("equation,conductor\ny^2 = x^3 + 1,389"), ["y^2 = x^3 + 1"]);
}

#[test]
fn a_row_of_totals_is_refused() {
    for last in ["Total,0,15", "Grand total:,0,99", ",0,15", "Yhteensä,0,15"] {
        let rows = equations(format!("No.,a4,a6\n1,0,17\n2,0,-2\n{last}"));
        assert!(rows[..2] == ["[0,0,0,0,17]", "[0,0,0,0,-2]"] && rows[2].contains("sum up"), "{rows:?}");
    }
    assert_eq!(equations("No.,a4,a6\n1,0,1\n2,0,2\n3,0,3")[2], "[0,0,0,0,3]");
}

#[test]
fn nothing_is_dropped_or_rounded_in_silence() {
    for (text, problem) in [
        ("[0,1]\n/* note\n[0,2]", "line 2: this comment has no end"),
        ("ainvs,n\n\"[0,0,0,0,1.23457E+11]\",1", "line 2: 1.23457E+11 seems to be rounded"),
        ("{\"ainvs\": [0, 1e+21]}", "line 1: 1e+21 seems to be rounded"),
        ("a4,a6\n0,123456789012345000", "line 2: a6 seems to be rounded"),
        ("{\"equation\": \"[0,1]\", \"equation\": \"[0,2]\"}", "line 1: the object has a field twice"),
        ("[\ny^2 = x^3 + 17\ny^2 = x^3 - 2\n]", "line 2: the entry goes on"),
        ("label,equation\n#1,", "line 2: there is no"),
        ("y^2 = x^3 + 7# + 1", "line 1: "),
        ("fibonaci(n) is a square\n[0,1]", "line 1: "),
    ] {
        batch(text).exits(2).says(problem);
    }
    assert_eq!(equations("a4,a6\n0,123456789012345000/1"), ["[0,0,0,0,123456789012345000/1]"]);
}

#[test]
fn a_problem_is_never_a_title() {
    for problem in
        ["fibonacci(n) is a square", "n is a square and n is a cube", "xy - 6", "binomial(n,2) = binomial(m,3)"]
    {
        for rest in ["[0,1]", "label,equation\na,[0,1]"] {
            assert_eq!(texts(format!("My curve(s)\n{problem}\n{rest}")), [problem, "[0,1]"]);
        }
    }
    assert_eq!(texts("#1\tlucas(n) is a square"), ["lucas(n) is a square"]);
    assert_eq!(texts("equation,kind\nlucas(n) is a square,problem"), ["lucas(n) is a square"]);
}

#[test]
fn curves_are_read_as_sage_and_magma_print_them() {
    for text in [
        "[(0, 0, 1, -1, 0),\n (0, 0, 0, 0, 17)]",
        "[Elliptic Curve defined by y^2 + y = x^3 - x over Rational Field,\n \
         Elliptic Curve defined by y^2 = x^3 + 17 over Rational Field]",
        "[\n    Elliptic Curve defined by y^2 + y = x^3 - x over\n    Rational Field,\n    \
         Elliptic Curve defined by y^2 = x^3 + \n    17 over Rational Field\n]",
    ] {
        let understood: Vec<Value> = read(text).iter().map(|row| row["understood"].clone()).collect();
        assert_eq!(understood, ["y^2 + y = x^3 - x", "y^2 = x^3 + 17"], "{text}");
    }
}

#[test]
fn a_cell_keeps_its_label_and_its_line_breaks() {
    let row = &read("label,equation\n#1,\"x^2 + 7 = 2^n\nx > 0\"")[0];
    assert_eq!(json!([row["label"], row["equation"]]), json!(["#1", "x^2 + 7 = 2^n\nx > 0"]));
}
