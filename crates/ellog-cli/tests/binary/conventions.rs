//! What people expect of any command.

use std::io::{BufRead, BufReader};

use crate::harness::{BINARY, ENDLESS, Folder, run};

#[test]
fn a_misspelling_gets_a_suggestion() {
    run(&["sovle", "[0,1]"]).exits(2).says("did you mean solve?");
    run(&["[0,1]", "--prime", "2"]).exits(2).says("did you mean --primes?");
    run(&["family", "y^2 = x^3 + k", "k=1", "--shrad=1/2"]).exits(2).says("did you mean --shard?");
}

#[test]
fn completions_and_the_manual_know_every_command() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(!run(&["completions", shell]).exits(0).prints("family").prints("certificate").out.contains("__worker"));
    }
    run(&["man"]).exits(0).prints(".TH ellog 1").prints("ELLOG VERIFY").prints("\\-\\-shard");
}

#[test]
fn colour_is_used_only_where_it_is_wanted() {
    let folder = Folder::new();
    let with = |variables: &[&str], arguments: &[&str]| {
        folder.start_program("env", &[&["-u", "NO_COLOR"], variables, &[BINARY], arguments].concat()).finish()
    };
    with(&["CLICOLOR_FORCE=1"], &["[0,1]"]).prints("\u{1b}[32mcomplete");
    with(&["CLICOLOR_FORCE=1"], &["y^2 = ?"]).says("\u{1b}[31merror");
    for run in [
        with(&["CLICOLOR_FORCE=1"], &["[0,1]", "--json"]),
        with(&["CLICOLOR_FORCE=1", "NO_COLOR=1"], &["[0,1]"]),
        with(&["CLICOLOR_FORCE=1", "NO_COLOR=1"], &["y^2 = ?"]),
    ] {
        assert!(!(run.out + &run.err).contains('\u{1b}'));
    }
}

#[test]
fn a_long_step_has_a_heartbeat_in_a_log() {
    let folder = Folder::new();
    let mut running = folder.start(&[ENDLESS]);
    let log = BufReader::new(running.child().stderr.take().unwrap()).lines().take(2);
    let seconds: Vec<u32> = log.map(|line| line.unwrap().split_once(" s: ").unwrap().0.parse().unwrap()).collect();
    assert!(seconds.len() == 2 && seconds[0] < seconds[1], "{seconds:?}");
}

#[test]
fn the_version_names_the_libraries() {
    run(&["--version"]).exits(0).prints(concat!("ellog ", env!("CARGO_PKG_VERSION"), "\nPARI 2.")).prints("\nFLINT ");
}
