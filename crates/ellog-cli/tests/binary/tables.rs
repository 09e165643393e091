//! `ellog tabulate`.

use crate::harness::{Folder, records, run};

fn numbers(line: &str) -> Vec<i128> {
    line.split(['\t', '[', ',', ']']).filter(|piece| !piece.is_empty()).map(|piece| piece.parse().unwrap()).collect()
}

/// The counts are those of Best and Matschke.
#[test]
fn tables_have_the_published_lengths_and_are_sorted() {
    for (primes, count) in [("2", 24), ("3,2", 752), ("..5", 7600), ("3", 8), ("5", 0), ("", 0)] {
        let table = run(&["tabulate", "--good-outside", primes]).exits(0).says("The list is complete");
        let rows: Vec<Vec<i128>> = table.out.lines().map(numbers).collect();
        assert_eq!(rows.len(), count, "{primes}");
        assert!(rows.is_sorted_by(|first, second| first < second));
    }
}

#[test]
fn batch_reads_a_table() {
    let table = run(&["tabulate", "--conductor", "11"]).exits(0);
    assert_eq!(table.out, "11\t[0,-1,1,-7820,-263580]\n11\t[0,-1,1,-10,-20]\n11\t[0,-1,1,0,0]\n");
    let results = records(&Folder::new().pipe(&table.out, &["batch", "-"]).exits(0).out);
    let counts: Vec<usize> = results.iter().map(|record| record["solutions"].as_array().unwrap().len()).collect();
    assert_eq!(counts, [0, 4, 4]);
}

#[test]
fn shards_merge_and_a_cut_file_resumes_to_the_same_table() {
    let folder = Folder::new();
    let tabulate = |more: &[&str]| folder.run(&[&["tabulate", "--good-outside", "2,3"], more].concat()).exits(0);
    let whole = tabulate(&[]).out;
    let first = tabulate(&["--shard", "1/2", "--out", "1.jsonl"]).says("in shard 1/2");
    let second = tabulate(&["--shard", "2/2", "--out", "2.jsonl"]);
    assert!(!first.err.contains("list is complete"));
    assert_eq!(first.out.lines().count() + second.out.lines().count(), 752);
    folder.run(&["merge", "1.jsonl", "2.jsonl", "--out", "all.csv"]).exits(0);
    assert_eq!(tabulate(&["--out", "all.csv"]).says("Resuming after 17").out, whole);

    let text = folder.read("all.csv");
    folder.write("all.csv", &text[..text.len() / 2]);
    assert_eq!(tabulate(&["--out", "all.csv"]).says("Resuming").out, whole);
    folder.run(&["tabulate", "--good-outside", "2,5", "--out", "all.csv"]).exits(2);
}

#[test]
fn a_table_with_an_open_algebra_is_partial_until_it_is_tried_again() {
    let folder = Folder::new();
    let tabulate =
        |more: &[&str]| folder.run(&[&["tabulate", "--good-outside", "2,3", "--out", "t.jsonl"], more].concat());
    tabulate(&["--timeout", "0"]).exits(3).says("The list is partial");
    tabulate(&[]).exits(3).says("The list is partial");
    assert_eq!(tabulate(&["--retry"]).exits(0).out.lines().count(), 752);
}

#[test]
fn tables_beyond_the_limits_are_refused_at_once() {
    run(&["tabulate", "--good-outside", "..23"]).exits(2).says("the limit is 8");
    run(&["tabulate", "--good-outside", "1000000007"]).exits(2).says("the limit is 10^15");
    run(&["tabulate", "--good-outside", "6"]).exits(2).says("write 2,3");
    run(&["tabulate", "--conductor", "0"]).exits(2).says("positive");
    run(&["tabulate", "--conductor", "11", "--good-outside", "2"]).exits(2);
    run(&["tabulate", "--conductor", "11", "--out", "-"]).exits(2).says("must be a file");
}
