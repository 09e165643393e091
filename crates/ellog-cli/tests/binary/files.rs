//! Output files are replaced whole, and are what their names say.

use std::fs;

use crate::harness::{BINARY, Folder, MORDELL, Run};

/// Runs `ellog` with no room for a file of more than 512 bytes.
fn on_a_full_disk(folder: &Folder, arguments: &[&str]) -> Run {
    folder.start_program("sh", &[&["-c", "ulimit -f 1; exec \"$@\"", "sh", BINARY], arguments].concat()).finish()
}

fn contents(folder: &Folder, name: &str) -> Vec<(String, Vec<u8>)> {
    let entries = fs::read_dir(folder.path(name)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries.map(|path| (path.display().to_string(), fs::read(path).unwrap())).collect();
    files.sort();
    files
}

#[test]
fn a_failed_write_leaves_the_older_certificate() {
    let folder = Folder::new();
    folder.run(&["[0,-2]", "--certificate", "proof.json"]).exits(0);
    let before = contents(&folder, ".");
    on_a_full_disk(&folder, &["[0,17]", "--certificate", "proof.json"]).exits(1).says("proof.json").prints("5234");
    assert_eq!(contents(&folder, "."), before);
}

#[test]
fn a_failed_write_leaves_the_older_report() {
    let folder = Folder::new();
    folder.run(&["family", MORDELL, "k=1..3", "--out", "old"]).exits(0);
    folder.run(&["family", MORDELL, "k=4..6", "--out", "new"]).exits(0);
    folder.run(&["report", "old", "--out", "report"]).exits(0);
    let before = contents(&folder, "report");
    on_a_full_disk(&folder, &["report", "new", "--out", "report"]).exits(1);
    assert_eq!(contents(&folder, "report"), before);
}

#[test]
fn a_limit_on_file_size_is_reported_by_each_command() {
    let folder = Folder::new();
    for (shard, name) in [("1/2", "first"), ("2/2", "second")] {
        folder.run(&["family", MORDELL, "k=1..6", "--shard", shard, "--out", name]).exits(0);
    }
    folder.run(&["family", MORDELL, "k=3..8", "--out", "grown"]).exits(0);
    let before = folder.read("grown");
    on_a_full_disk(&folder, &["merge", "first", "second", "--out", "merged"])
        .exits(1)
        .says("merged.rewrite: File too large");
    on_a_full_disk(&folder, &["family", MORDELL, "k=1..9", "--out", "grown"]).exits(1).says("grown: File too large");
    assert_eq!(folder.read("grown"), before);
    folder.run(&["family", MORDELL, "k=1..9", "--out", "grown"]).exits(0);
    assert_eq!(folder.read("grown"), folder.run(&["family", MORDELL, "k=1..9"]).out);

    let with_no_room = |script: &str, arguments: &[&str]| {
        folder.start_program("sh", &[&["-c", script, "sh", BINARY], arguments].concat()).finish().exits(1)
    };
    let sweep = ["family", MORDELL, "k=1..2", "--out", "table.csv"];
    with_no_room("ulimit -f 0; exec \"$@\"", &sweep).says("cannot write table.csv");
    folder.run(&sweep).exits(0);
    with_no_room("ulimit -f 0; exec \"$@\" > page", &["man"]).says("cannot write");
}

#[test]
fn a_link_stays_a_link_and_a_device_is_written_to() {
    let folder = Folder::new();
    folder.write("real.svg", "old");
    std::os::unix::fs::symlink("real.svg", folder.path("link.svg")).unwrap();
    folder.run(&["[0,1]", "--plot", "link.svg", "--latex", "/dev/stdout"]).exits(0).prints("\\documentclass");
    assert!(folder.path("link.svg").is_symlink() && folder.read("real.svg").starts_with("<svg"));
}

#[test]
fn a_view_has_the_named_format_or_a_warning() {
    let folder = Folder::new();
    for (option, name, start) in [("--plot", "c.png", &b"\x89PNG"[..]), ("--latex", "p.pdf", b"%PDF")] {
        let run = folder.run(&["[0,1]", option, name]).exits(0);
        let is_named_format = fs::read(folder.path(name)).unwrap().starts_with(start);
        assert_eq!(run.err.contains("warning: ") && run.err.contains("needs the program"), !is_named_format, "{run:?}");
    }
    folder.run(&["[0,1]", "--plot", "c.jpg"]).exits(0).says("c.jpg holds SVG, not JPG");
    assert_eq!(folder.run(&["[0,1]", "--plot", "c.SVG", "--certificate", "proof"]).exits(0).err, "");
}

#[test]
fn a_result_file_keeps_its_format() {
    let folder = Folder::new();
    folder.run(&["family", MORDELL, "k=1..2", "--out", "out.xlsx"]).exits(0).says("gets JSON Lines");
    folder.write("out.csv", folder.read("out.xlsx"));
    folder.run(&["family", MORDELL, "k=1..3", "--out", "out.csv"]).exits(0).says("keeps that format");
    assert_eq!(folder.read("out.csv"), folder.run(&["family", MORDELL, "k=1..3"]).out);
}
