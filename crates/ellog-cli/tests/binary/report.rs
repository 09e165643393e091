//! `report`.

use crate::harness::{Folder, MORDELL};

fn rows(folder: &Folder, table: &str) -> Vec<String> {
    folder.read(&format!("report/{table}.csv")).trim_start_matches('\u{feff}').lines().map(str::to_owned).collect()
}

#[test]
fn a_mordell_report_has_the_papers_tables() {
    let folder = Folder::new();
    for results in ["results.jsonl", "results.csv"] {
        folder.run(&["family", MORDELL, "k=-2..2,17,24,64", "--sha", "--out", results]).exits(0);
        folder.run(&["report", results, "--out", "report"]).exits(0);
        assert_eq!(
            rows(&folder, "status")[1..],
            ["complete,7", "conditional,0", "partial,0", "singular,1", "error,0", "all,8"]
        );
        assert_eq!(
            rows(&folder, "points-by-rank"),
            [
                "solutions,rank 0,rank 1,rank 2,all ranks,unproved",
                "1,1,0,0,1,0",
                "2,0,2,0,2,0",
                "5,2,0,0,2,0",
                "8,0,0,1,1,0",
                "16,0,0,1,1,0",
                "all curves,3,2,2,7,0",
                "all solutions,11,4,24,39,0",
                "average,3.667,2.000,12.000,5.571,0",
            ]
        );
        assert_eq!(rows(&folder, "ranks")[1..3], ["from -2 to -1,1,1,0,2,0.500,0", "from 1 to 5,1,1,0,2,0.500,0"]);
        assert_eq!(rows(&folder, "sixth-power-free")[3], "k > 0,1,1,2,4,3,1,0");
        assert!(rows(&folder, "ranks-growing").contains(&"0 < k ≤ 20,1,1,1,3,0".into()));
        assert_eq!(rows(&folder, "sha")[1..], ["1,3,2,2,7,2,5,0"]);
        assert_eq!(rows(&folder, "hall")[1..], ["17,5234,4.26,complete", "24,8158,3.76,complete", "1,2,1.41,complete"]);
        assert_eq!(rows(&folder, "largest-points")[1], "24,2,8158,±736844,complete");
        assert!(rows(&folder, "largest-generators")[1].starts_with("24,2,1.5432,1,"));
        let page = folder.read("report/index.html");
        for graph in ["counts", "sizes", "ranks", "mordell-points", "mordell-lines", "mordell-hall"] {
            assert!(page.contains(&folder.read(&format!("report/graph-{graph}.svg"))));
        }
    }
}

#[test]
fn the_users_text_stays_text_and_unproved_rows_are_counted() {
    let folder = Folder::new();
    let line = |label: &str| format!("{{\"equation\": \"[0,0,1,-7,-30]\", \"label\": \"{label}\"}}\n");
    folder.write("list", line("</script><img src=x>").repeat(120) + &line("=1+1") + "y^2 = <b>\n");
    folder.run(&["batch", "list", "--timeout", "0", "--out", "results"]).exits(2);
    folder.run(&["report", "results", "--out", "report"]).exits(0);
    let page = folder.read("report/index.html");
    assert!(!page.contains("<img") && !page.contains("= <b>") && page.contains("&lt;img src=x&gt;"));
    assert!(page.contains("121 of 121 rows unproved") && page.contains("Not proved: 121 equations"));
    assert!(rows(&folder, "solutions")[121].starts_with("'=1+1,?,at least "));
    assert!(!folder.path("report/hall.csv").exists());
}

#[test]
fn a_report_replaces_only_an_earlier_report() {
    let folder = Folder::new();
    folder.run(&["family", MORDELL, "k=17..20", "--out", "solutions.csv"]).exits(0);
    let results = folder.read("solutions.csv");
    folder.run(&["report", "solutions.csv", "--out", "."]).exits(2).says("not from an earlier report");
    assert_eq!(folder.read("solutions.csv"), results);

    folder.run(&["report", "solutions.csv", "--out", "report"]).exits(0);
    assert!(folder.path("report/hall.csv").exists());
    folder.run(&["family", "y^2 = x^3 + kx", "k=1..4", "--shard", "1/2", "--out", "other"]).exits(0);
    folder.run(&["report", "other", "--out", "report"]).exits(0);
    assert!(!folder.path("report/hall.csv").exists() && folder.read("report/index.html").contains("only 2 of"));
}

#[test]
fn a_report_leads_with_the_result_and_doubts_nothing_that_is_proved() {
    let folder = Folder::new();
    folder.run(&["family", "y^2=x^3+k", "k=-2..17,-59", "--sha", "--out", "results"]).exits(0);
    folder.run(&["report", "results", "--out", "report"]).exits(0);
    let page = folder.read("report/index.html");
    let heading = "<h1><i>y</i><sup>2</sup> = <i>x</i><sup>3</sup> + <i>k</i></h1>";
    let places = [heading, "<b>(5234, ±378661)</b>", "<svg", "<table"].map(|part| page.find(part).unwrap());
    assert!(places.is_sorted() && !page.to_lowercase().contains("unproved"));
    assert!(page.contains("The singular equations") && rows(&folder, "open")[1].ends_with(",singular"));
    assert!(rows(&folder, "sha-curves")[1].contains("k = -2, -1, 1, 2"));
}

#[test]
fn a_report_takes_any_number_of_unknowns_and_tells_of_scalings() {
    let folder = Folder::new();
    let line = |variables: &str, solutions: &str, more: &str| {
        let start = r#"{"format":1,"equation":"e","primes":[],"status":"complete","assumes":[]"#;
        format!("{start},\"variables\":{variables},\"solutions\":{solutions}{more}}}\n")
    };
    let scaling = r#","scalings":[{"rule":"(n, x, y) -> (n + 6, 8x, 4y)","multiply":[],"add":[]}]"#;
    let three = line(r#"["n","x","y"]"#, r#"[["1","50","-3"],["1","50","3"]]"#, scaling);
    folder.write("results", three + &line(r#"["n"]"#, r#"[["7"]]"#, ""));
    folder.run(&["report", "results", "--out", "report"]).exits(0);
    assert_eq!(
        rows(&folder, "largest-points")[1..],
        ["e,,\"(n, x, y) = (1, 50, ±3)\",complete", "e,,(n) = (7),complete"]
    );
    assert!(rows(&folder, "solutions")[1].contains("2 unscaled") && rows(&folder, "solutions")[1].contains("n + 6"));
    assert!(folder.read("report/index.html").contains("infinitely many"));
}

#[test]
fn a_plot_names_its_primes_and_keeps_its_points_apart() {
    let folder = Folder::new();
    folder.run(&["[0,-2]", "--primes", "2,5", "--plot", "s.svg"]).exits(0);
    assert!(folder.read("s.svg").contains("S = {2, 5}"));
    folder.run(&["v^2 = 2u^4 - 1", "--plot", "quartic.svg"]).exits(0);
    let centre = |circle: &str| [1, 3].map(|place| circle.split('"').nth(place).unwrap().parse::<f64>().unwrap());
    let dots: Vec<[f64; 2]> = folder.read("quartic.svg").split("<circle").skip(1).map(centre).collect();
    let neighbours = |[x, y]: &[f64; 2]| dots.iter().filter(|dot| (dot[0] - x).hypot(dot[1] - y) < 20.0).count();
    assert_eq!(dots.iter().map(neighbours).collect::<Vec<_>>(), [1; 8]);
}

#[test]
fn a_rank_that_rests_on_a_hypothesis_says_so() {
    let folder = Folder::new();
    let line = folder.run(&["family", MORDELL, "k=17", "--ranks"]).exits(0).out;
    folder.write("results", line.replace("\"job\"", "\"rank_assumes\":[\"GRH\"],\"job\""));
    folder.run(&["merge", "results", "--out", "results.csv"]).exits(0);
    assert!(folder.read("results.csv").contains(",GRH,"));
    folder.run(&["report", "results.csv", "--out", "report"]).exits(0);
    assert!(rows(&folder, "solutions")[1].starts_with("17,2 (GRH),16,"));
    assert!(folder.read("report/index.html").contains("rests on a hypothesis"));
}
