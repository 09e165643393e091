use std::io::Cursor;

use ellog::Hypothesis;

use super::*;

const QUIET: Manner = Manner { tells: false, is_live: false };

fn read(bytes: impl Into<Vec<u8>>) -> Vec<Task> {
    Equations::new(Cursor::new(bytes.into()), QUIET).unwrap().collect::<Result<_, _>>().unwrap()
}

fn equations(bytes: impl Into<Vec<u8>>) -> Vec<String> {
    read(bytes).into_iter().map(|task| task.problem.map_or(task.equation, |problem| format!("! {problem}"))).collect()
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
    assert!(Equations::new(Cursor::new(b"PK\x03\x04"), QUIET).is_err());
}

#[test]
fn a_line_carries_its_own_options() {
    let big = "123456789012345678901234567890";
    let json =
        format!(r#"{{"equation":"[0,1]","primes":[3,2],"generators":[[{big},"1/8"]],"assume":["grh"],"id":"a"}}"#);
    let table = format!("label,equation,primes,generators,assume\na,[0,1],2.0 3,[[{big},1/8]],GRH");
    for text in [json, table] {
        let task = &read(text)[0];
        assert_eq!((task.primes.as_deref(), task.label.as_deref()), (Some(&[2, 3][..]), Some("a")));
        assert_eq!(task.generators, Some(vec![[big.into(), "1/8".into()]]));
        assert_eq!(task.assume, [Hypothesis::Grh]);
    }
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
        let tasks = read(format!("a4,a6\n\n{bad}\n\"0\",17\n"));
        assert!(tasks[0].problem.as_ref().is_some_and(|found| found.contains(problem)), "{tasks:?}");
        assert_eq!((tasks.len(), tasks[0].line, &tasks[1].equation[..]), (2, Some(3), EXPECTED[1]));
    }
}

#[test]
fn a_file_without_usable_lines_is_refused() {
    let cases = [
        ("", "no equations"),
        ("# note\na4,a6\n", "no equations"),
        ("[\n[0,1", "inside a list"),
        ("a4,a6,A4\n1,2,3", "columns 1 and 3"),
    ];
    for (text, problem) in cases {
        let error = Equations::new(Cursor::new(text), QUIET).unwrap().next().unwrap().unwrap_err();
        assert!(error.to_string().contains(problem), "{error}");
    }
}

#[test]
fn an_equation_in_words_is_not_a_title() {
    assert_eq!(equations("cats^2 = dogs^3 + 1\nnonsense\n[0,1]"), ["cats^2 = dogs^3 + 1", "nonsense", "[0,1]"]);
    assert_eq!(equations("nonsense"), ["nonsense"]);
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
            let task = &read(format!("{header}{}", mark.replace('@', EQUATION)))[0];
            let found = (&task.equation[..], task.label.as_deref(), &task.problem);
            assert_eq!(found, (EQUATION, Some("2"), &None), "{header}{mark}");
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
        ("(2)y^2 = x^3 + 17", "row's number"),
        ("(2) -x^3 + y^2 = 17", "row's number"),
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
        assert_eq!(equations(format!("{text}\n[0,1]")), [text, "[0,1]"]);
    }
    assert_eq!(equations("id,equation\n1,2 y^2 = x^3 + 17"), ["2 y^2 = x^3 + 17"]);
}

#[test]
fn columns_are_known_under_a_header_that_does_not_name_the_equation() {
    let task = &read("n,formula,S,positive\n7,y^2 = x^3 - 2,\"2,5\",TRUE")[0];
    assert_eq!((&task.equation[..], task.label.as_deref()), ("y^2 = x^3 - 2", Some("7")));
    assert_eq!((task.primes.as_deref(), task.positive), (Some(&[2, 5][..]), Some(true)));
}
