//! Ctrl-C and `kill`, as a flag.

use std::sync::{
    Arc, LazyLock,
    atomic::{AtomicBool, Ordering},
};

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on SIGINT and SIGTERM raise the returned flag instead of ending the process.
pub fn catch() -> Arc<AtomicBool> {
    // Registering fails only for signals that cannot be caught.
    for signal in [SIGINT, SIGTERM] {
        let _ = signal_hook::flag::register(signal, INTERRUPTED.clone());
    }
    INTERRUPTED.clone()
}

/// From now on a limit on the size of files shows as a failed write, like a full disk.
pub fn survive_file_size_limit() {
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
}

pub fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}
