//! Running the binary in a scratch folder, and finding its workers.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Child, Command, Output, Stdio},
    thread,
    time::{Duration, Instant},
};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_ellog");
pub const MORDELL: &str = "y^2 = x^3 + k";
/// Factoring its discriminant takes far longer than any test. It has the solution (0, 10³⁰ + 7).
pub const ENDLESS: &str = "y^2 = (x - 1)(x^2 + (10^120 + 1)x - (10^30 + 7)^2)";

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

/// A process that is killed if the test fails.
pub struct Running(Option<Child>);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn line_count(&self, name: &str) -> usize {
        fs::read(self.path(name)).unwrap_or_default().iter().filter(|&&byte| byte == b'\n').count()
    }

    pub fn start_program(&self, program: &str, arguments: &[&str]) -> Running {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        Running(Some(command.spawn().unwrap()))
    }

    pub fn start(&self, arguments: &[&str]) -> Running {
        self.start_program(BINARY, arguments)
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.start(arguments).finish()
    }

    pub fn pipe(&self, input: &str, arguments: &[&str]) -> Run {
        let mut running = self.start(arguments);
        running.child().stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        running.finish()
    }
}

pub fn run(arguments: &[&str]) -> Run {
    Folder::new().run(arguments)
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:?}");
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.err.contains(words), "no {words:?} in {:?}", self.err);
        self
    }

    #[track_caller]
    pub fn prints(self, words: &str) -> Self {
        assert!(self.out.contains(words), "no {words:?} in {:?}", self.out);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

pub fn records(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn statuses(text: &str) -> Vec<String> {
    records(text).iter().map(|record| record["status"].as_str().unwrap().into()).collect()
}

impl Running {
    pub fn child(&mut self) -> &mut Child {
        self.0.as_mut().unwrap()
    }

    pub fn id(&self) -> u32 {
        self.0.as_ref().unwrap().id()
    }

    pub fn workers(&self) -> Vec<u32> {
        let ids = fs::read_dir("/proc").unwrap().filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
        ids.filter(|&id| is_alive(id) && status(id, PARENT) == Some(self.id().to_string())).collect()
    }

    /// The workers that have computed for so many hundredths of a second.
    pub fn workers_after(&self, ticks: u64) -> Vec<u32> {
        let is_busy = |id: &u32| status(*id, USER_TICKS).is_some_and(|used| used.parse::<u64>().unwrap() >= ticks);
        self.workers().into_iter().filter(is_busy).collect()
    }

    pub fn busy_worker(&self) -> u32 {
        wait_for(|| self.workers_after(20).pop())
    }

    pub fn finish(mut self) -> Run {
        let Output { status, stdout, stderr } = self.0.take().unwrap().wait_with_output().unwrap();
        Run { code: status.code(), out: String::from_utf8(stdout).unwrap(), err: String::from_utf8(stderr).unwrap() }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            let _ = child.kill().and_then(|()| child.wait());
        }
    }
}

const STATE: usize = 0;
const PARENT: usize = 1;
const USER_TICKS: usize = 11;

/// A field of /proc/ID/stat, counted from the one after the name.
fn status(id: u32, field: usize) -> Option<String> {
    let line = fs::read_to_string(Path::new("/proc").join(id.to_string()).join("stat")).ok()?;
    Some(line.rsplit_once(") ")?.1.split(' ').nth(field)?.into())
}

pub fn is_alive(id: u32) -> bool {
    status(id, STATE).is_some_and(|state| state != "Z")
}

pub fn send(id: u32, signal: Signal) {
    kill_process(Pid::from_raw(id as i32).unwrap(), signal).unwrap();
}

#[track_caller]
pub fn wait_for<T>(mut find: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = find() {
            return found;
        }
        assert!(start.elapsed() < Duration::from_secs(120), "it never happened");
        thread::sleep(Duration::from_millis(2));
    }
}

#[track_caller]
pub fn wait_until(mut holds: impl FnMut() -> bool) {
    wait_for(|| holds().then_some(()));
}
