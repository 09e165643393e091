//! Signals, crashes, hangs and full disks.

use std::sync::LazyLock;

use rustix::process::Signal;

use crate::harness::{BINARY, ENDLESS, Folder, MORDELL, Running, is_alive, records, run, send, statuses, wait_until};

const SWEEP: [&str; 7] = ["family", MORDELL, "k=-300..300", "--threads", "2", "--out", "out"];
const SWEEP_LINES: usize = 601;

static UNBROKEN: LazyLock<String> = LazyLock::new(|| run(&SWEEP[..5]).exits(0).out);

/// A sweep that is suspended after some more lines, so that it cannot finish first.
fn caught_midway(folder: &Folder) -> Running {
    let before = folder.line_count("out");
    let running = folder.start(&SWEEP);
    wait_until(|| folder.line_count("out") > before + 20);
    send(running.id(), Signal::STOP);
    assert!(folder.line_count("out") < SWEEP_LINES - 10);
    running
}

#[test]
fn a_sweep_resumes_after_its_parent_is_killed_or_interrupted() {
    let folder = Folder::new();
    for (signal, code) in [(Signal::KILL, None), (Signal::INT, Some(3)), (Signal::TERM, Some(3))] {
        let running = caught_midway(&folder);
        let workers = running.workers();
        assert!(!workers.is_empty());
        folder.run(&SWEEP).exits(2).says("another ellog is writing");
        send(running.id(), signal);
        send(running.id(), Signal::CONT);
        assert_eq!(running.finish().code, code);
        wait_until(|| !workers.iter().copied().any(is_alive));
    }
    folder.run(&SWEEP).exits(0).says("Resuming");
    assert!(folder.read("out") == *UNBROKEN);
}

#[test]
fn workers_that_are_killed_cost_a_sweep_nothing() {
    let folder = Folder::new();
    let running = caught_midway(&folder);
    let workers = running.workers();
    assert!(!workers.is_empty());
    workers.into_iter().zip([Signal::KILL, Signal::TERM]).for_each(|(worker, signal)| send(worker, signal));
    send(running.id(), Signal::CONT);
    running.finish().exits(0);
    assert!(folder.read("out") == *UNBROKEN);
}

#[test]
fn a_sweep_resumes_after_the_disk_is_full() {
    let folder = Folder::new();
    let limited = [&["-c", "ulimit -f 16; exec \"$0\" \"$@\"", BINARY], &SWEEP[..]].concat();
    folder.start_program("sh", &limited).finish().exits(1).says("cannot write out").says("same command");
    folder.run(&SWEEP).exits(0).says("Resuming");
    assert!(folder.read("out") == *UNBROKEN);
    folder.run(&["family", MORDELL, "k=1", "--out", "/dev/full"]).exits(1).says("No space");
}

#[test]
fn an_equation_that_always_crashes_costs_one_partial_line() {
    let folder = Folder::new();
    folder.write("list", format!("[0,1]\n{ENDLESS}\n[0,2]\n"));
    let running = folder.start(&["batch", "list", "--threads", "1"]);
    for _ in 0..2 {
        let worker = running.busy_worker();
        send(worker, Signal::ABORT);
        wait_until(|| !is_alive(worker));
    }
    let run = running.finish().exits(3).prints("crashed (SIGABRT)");
    assert_eq!(statuses(&run.out), ["complete", "partial", "complete"]);
}

#[test]
fn a_worker_that_hangs_costs_one_partial_line() {
    let folder = Folder::new();
    folder.write("list", format!("{ENDLESS}\n[0,2]\n"));
    let running = folder.start(&["batch", "list", "--threads", "1", "--timeout", "5"]);
    send(running.busy_worker(), Signal::STOP);
    assert_eq!(statuses(&running.finish().exits(3).prints("hung").out), ["partial", "complete"]);
}

#[test]
fn a_crash_or_a_freeze_gives_a_partial_answer_that_says_so() {
    for (signal, words) in [(Signal::KILL, "crashed"), (Signal::STOP, "hung")] {
        let folder = Folder::new();
        let running = folder.start(&[ENDLESS, "--json"]);
        send(running.busy_worker(), signal);
        let record = &records(&running.finish().exits(3).prints(words).out)[0];
        assert!(record["status"] == "partial" && record["solutions"][0][0] == "0", "{record}");
    }
}

#[test]
fn ctrl_c_gives_a_partial_answer() {
    let folder = Folder::new();
    let running = folder.start(&[ENDLESS]);
    running.busy_worker();
    send(running.id(), Signal::INT);
    running
        .finish()
        .exits(3)
        .prints("interrupted")
        .prints("there may be more")
        .prints("(0, 1000000000000000000000000000007)");
}

#[test]
fn a_busy_worker_ends_with_its_parent() {
    let folder = Folder::new();
    let running = folder.start(&[ENDLESS]);
    let worker = running.busy_worker();
    send(running.id(), Signal::KILL);
    wait_until(|| !is_alive(worker));
}

#[test]
fn a_slow_line_does_not_hold_up_the_other_workers() {
    let folder = Folder::new();
    folder.write("list", format!("{ENDLESS}\n{}{ENDLESS}\n", "[0,1]\n".repeat(40)));
    let running = folder.start(&["batch", "list", "--threads", "2"]);
    // Only the last line can keep the second worker busy for long.
    wait_until(|| running.workers_after(150).len() == 2);
}

#[test]
fn a_reader_that_leaves_ends_the_sweep_quietly() {
    let folder = Folder::new();
    let mut running = folder.start(&["family", MORDELL, "k=1..1000000"]);
    drop(running.child().stdout.take());
    assert_eq!(running.finish().exits(141).err, "");
}
