//! A copy of this process for PARI to run in. It is ready at once, where a new process would load the libraries again.

use std::{ffi::c_int, fs};

unsafe extern "C" {
    fn fork() -> c_int;
}

/// Which of the two processes the caller now is.
pub enum Side {
    Parent { child_id: i32 },
    Child,
}

/// Copies the process. `None` if that fails, or if the process is not known to have only one thread.
pub fn fork_alone() -> Option<Side> {
    if fs::read_dir("/proc/self/task").ok()?.count() != 1 {
        return None;
    }
    // SAFETY: there is no other thread, and only this one could start one. So no lock is held, and nothing is
    // half changed, in the copy. PARI has a thread of its own, and so has not been started.
    match unsafe { fork() } {
        ..0 => None,
        0 => Some(Side::Child),
        child_id => Some(Side::Parent { child_id }),
    }
}
