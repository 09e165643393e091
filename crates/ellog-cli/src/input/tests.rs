use std::io::Cursor;

use ellog::Hypothesis;

use super::*;

fn read(bytes: impl Into<Vec<u8>>) -> Vec<Task> {
    Equations::new(Cursor::new(bytes.into()), false).unwrap().collect::<Result<_, _>>().unwrap()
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
    assert!(Equations::new(Cursor::new(b"PK\x03\x04"), false).is_err());
}

#[test]
fn a_line_carries_its_own_options() {
    let big = "123456789012345678901234567890";
    let json =
        format!(r#"{{"equation":"[0,1]","primes":[3,2],"generators":[[{big},"1/8"]],"assume":["grh"],"id":"a"}}"#);
    let table = format!("label,equation,primes,generators,assume\na,[0,1],2 3,[[{big},1/8]],GRH");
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
        ("[\n{}]", "JSON array"),
        ("a4,a6,A4\n1,2,3", "columns 1 and 3"),
    ];
    for (text, problem) in cases {
        let error = Equations::new(Cursor::new(text), false).unwrap().next().unwrap().unwrap_err();
        assert!(error.to_string().contains(problem), "{error}");
    }
}

#[test]
fn an_equation_in_words_is_not_a_title() {
    assert_eq!(equations("cats^2 = dogs^3 + 1\nnonsense\n[0,1]"), ["cats^2 = dogs^3 + 1", "nonsense", "[0,1]"]);
    assert_eq!(equations("nonsense"), ["nonsense"]);
}
