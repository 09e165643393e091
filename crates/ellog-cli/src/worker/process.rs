//! One worker process, seen from its parent: pipes that never block for long.

use std::{
    ffi::OsString,
    io::{self, Read, Write},
    process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio},
    time::Duration,
};

use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    io::Errno,
    process::{Pid, Signal, kill_process},
};

/// The command that starts this program.
#[derive(Clone)]
pub struct Launcher(Vec<OsString>);

impl Launcher {
    pub fn new(program: Vec<OsString>) -> Self {
        Self(program)
    }

    pub(super) fn start(&self) -> io::Result<Process> {
        let (program, arguments) = self.0.split_first().ok_or(io::ErrorKind::InvalidInput)?;
        let mut child = Command::new(program)
            .args(arguments)
            .arg("__worker")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let process = Process { child, input, output, unsent: Vec::new(), received: Vec::new(), scanned: 0 };
        rustix::io::ioctl_fionbio(&process.input, true)?;
        Ok(process)
    }
}

/// Dropping it kills it.
pub(super) struct Process {
    child: Child,
    input: ChildStdin,
    output: ChildStdout,
    unsent: Vec<u8>,
    received: Vec<u8>,
    /// So many bytes of `received` are known to hold no line break.
    scanned: usize,
}

impl Process {
    /// Queues a line, which `receive` delivers.
    pub fn send(&mut self, line: &[u8]) {
        self.unsent.extend_from_slice(line);
        self.unsent.push(b'\n');
    }

    /// The next line, or `None` after `patience` without a byte. An error means the worker is gone.
    pub fn receive(&mut self, patience: Duration) -> io::Result<Option<Vec<u8>>> {
        let patience = Timespec::try_from(patience).expect("a short time");
        loop {
            if let Some(end) = self.received[self.scanned..].iter().position(|&byte| byte == b'\n') {
                let rest = self.received.split_off(self.scanned + end + 1);
                self.scanned = 0;
                return Ok(Some(std::mem::replace(&mut self.received, rest)));
            }
            self.scanned = self.received.len();
            self.deliver()?;
            let mut pipes = [PollFd::new(&self.output, PollFlags::IN), PollFd::new(&self.input, PollFlags::OUT)];
            let watched = if self.unsent.is_empty() { 1 } else { 2 };
            match poll(&mut pipes[..watched], Some(&patience)) {
                Ok(0) | Err(Errno::INTR) => return Ok(None),
                Ok(_) if pipes[0].revents().is_empty() => {}
                Ok(_) => self.read()?,
                Err(error) => return Err(error.into()),
            }
        }
    }

    fn deliver(&mut self) -> io::Result<()> {
        if !self.unsent.is_empty() {
            match self.input.write(&self.unsent) {
                Ok(count) => drop(self.unsent.drain(..count)),
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn read(&mut self) -> io::Result<()> {
        let mut buffer = [0; 1 << 14];
        match self.output.read(&mut buffer)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => self.received.extend_from_slice(&buffer[..count]),
        }
        Ok(())
    }

    pub fn interrupt(&self) {
        // If it is gone, `receive` will say so.
        let _ = kill_process(Pid::from_child(&self.child), Signal::INT);
    }

    /// Ends it if it still runs, and says how it ended.
    pub fn end(&mut self) -> Option<ExitStatus> {
        let _ = self.child.kill();
        self.child.wait().ok()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}
