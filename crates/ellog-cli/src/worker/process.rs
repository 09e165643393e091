//! One worker process, seen from its parent: pipes that never block for long.

use std::{
    ffi::OsString,
    io::{self, PipeReader, PipeWriter, Read, Write},
    os::unix::process::ExitStatusExt,
    process::{self, Command, ExitStatus},
    time::Duration,
};

use ellog_pari::{Side, fork_alone};
use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    io::{Errno, retry_on_intr},
    process::{Pid, Signal, WaitOptions, kill_process, waitpid},
    stdio::{dup2_stdin, dup2_stdout},
};

use crate::exit::Failure;

/// The command that starts this program.
#[derive(Clone)]
pub struct Launcher(Vec<OsString>);

/// How a worker comes to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Birth {
    Run,
    /// As a copy of this process where that is safe, which saves a fifth of a short run. A copy inherits open
    /// files and what the standard streams have buffered, so this is for a process that has used none.
    Copy,
}

impl Launcher {
    pub fn new(program: Vec<OsString>) -> Self {
        Self(program)
    }

    pub(super) fn start(&self, birth: Birth) -> io::Result<Process> {
        let ((requests, input), (output, replies)) = (io::pipe()?, io::pipe()?);
        let id = match (birth == Birth::Copy).then(fork_alone).flatten() {
            Some(Side::Parent { child_id }) => Pid::from_raw(child_id).expect("a child's id is positive"),
            Some(Side::Child) => {
                drop((input, output));
                serve_on(requests, replies)
            }
            None => {
                let (program, arguments) = self.0.split_first().ok_or(io::ErrorKind::InvalidInput)?;
                let mut command = Command::new(program);
                Pid::from_child(&command.args(arguments).arg("__worker").stdin(requests).stdout(replies).spawn()?)
            }
        };
        let process = Process { id: Some(id), input, output, unsent: Vec::new(), received: Vec::new(), scanned: 0 };
        rustix::io::ioctl_fionbio(&process.input, true)?;
        Ok(process)
    }
}

fn serve_on(requests: PipeReader, replies: PipeWriter) -> ! {
    let connected = dup2_stdin(&requests).and_then(|()| dup2_stdout(&replies));
    let connected = connected.map_err(|error| Failure::Fault(format!("a worker cannot open its pipes: {error}")));
    process::exit(connected.and_then(|()| super::serve()).unwrap_or_else(Failure::report).code().into())
}

/// Dropping it kills it.
pub(super) struct Process {
    /// `None` once it has been waited for, since the id may then be another process's.
    id: Option<Pid>,
    input: PipeWriter,
    output: PipeReader,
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
        let _ = self.id.map(|id| kill_process(id, Signal::INT));
    }

    /// Ends it if it still runs, and says how it ended.
    pub fn end(&mut self) -> Option<ExitStatus> {
        let id = self.id.take()?;
        let _ = kill_process(id, Signal::KILL);
        let (_, status) = retry_on_intr(|| waitpid(Some(id), WaitOptions::empty())).ok()??;
        Some(ExitStatus::from_raw(status.as_raw()))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}
