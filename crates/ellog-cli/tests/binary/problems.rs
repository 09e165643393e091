//! Problems that are reduced to cases.

use serde_json::json;

use crate::harness::{Folder, records, run, statuses};

#[test]
fn the_text_and_the_json_state_the_scaling() {
    let text = run(&["x^2 + 2^a = y^3", "--positive"]).exits(0).prints("Problem: x^2 + 2^a = y^3");
    text.prints("3 unscaled solutions (a, x, y)")
        .prints("(a, x, y) -> (a + 6, 8x, 4y)")
        .prints("apart from the scaled");
    let answer = run(&["x^2 + 2^a = y^3", "--json"]).json();
    assert_eq!(
        answer,
        serde_json::to_value(ellog::solve_problem("x^2 + 2^a = y^3", &Default::default()).unwrap()).unwrap()
    );
    let scaling = &answer["scalings"][0];
    assert_eq!([&scaling["multiply"], &scaling["add"]], [&json!(["1", "8", "4"]), &json!(["6", "0", "0"])]);
    run(&["x^2 + 2^a = y^3", "--coprime"]).exits(0).prints("Coprime: x and y").prints("5 solutions");
    run(&["x^2 + 7 = 2^n", "--coprime"]).exits(2).says("two unknowns that are not exponents");
}

#[test]
fn a_problem_is_explained_and_verified() {
    let folder = Folder::new();
    let system = "3x^2 - 2 = y^2, 8x^2 - 7 = z^2";
    folder
        .run(&[system, "--explain", "--certificate", "proof.json"])
        .exits(0)
        .prints("(11, 19, 31)")
        .prints("The reduction");
    folder.run(&["verify", "proof.json"]).exits(0).prints("16 solutions");
    folder.write("wrong.json", folder.read("proof.json").replacen("- 7 =", "+ 1 =", 1));
    folder.run(&["verify", "wrong.json"]).exits(1).prints("Rejected: problem");
    folder.write("wrong.json", folder.read("proof.json").replacen("- 7 =", "+ 1 =", 2));
    folder.run(&["verify", "wrong.json"]).exits(1).prints("Rejected: reduction");
}

#[test]
fn sweeps_take_problems() {
    let family = run(&["family", "x^2 + 2kx + k = 2^n", "k=0,3"]).exits(0);
    assert_eq!(statuses(&family.out), ["complete", "complete"]);
    assert_eq!(records(&family.out)[0]["scalings"][0]["rule"], "(n, x) -> (n + 2, 2x)");
    let systems = run(&["family", "x + y = k, xy = 12", "k=7..9"]).exits(0);
    let firsts: Vec<_> = records(&systems.out).iter().map(|record| record["solutions"][0].clone()).collect();
    assert_eq!(firsts, [json!(["3", "4"]), json!(["2", "6"]), json!(null)]);
    let powers = run(&["family", "x^2 + k = 2^n", "k=7,15", "--positive"]).exits(0);
    assert_eq!(records(&powers.out)[1]["solutions"], json!([["4", "1"], ["6", "7"]]));
    assert_eq!(run(&["family", "x^2 + k = y^n", "k=1..9"]).exits(2).says("fixed integer").out, "");
    let lines = "x + y + z = 3, x^3 + y^3 + z^3 = 3\n37a1\nn + 1 is a square; 3n + 1 is a square; 8n + 1 is a square\n\
                 x^2 + 7 is a power of 2\n";
    let batch = Folder::new().pipe(lines, &["batch", "-"]).exits(0);
    let counts: Vec<usize> =
        records(&batch.out).iter().map(|record| record["solutions"].as_array().unwrap().len()).collect();
    assert_eq!(counts, [4, 10, 2, 10]);
}
