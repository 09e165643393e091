//! Equations run in worker processes, because PARI can crash or hang.
//!
//! A worker is this program again. It lives for many equations, and trades one line of JSON for
//! another over its standard input and output. SIGINT tells it to finish with what it has.

mod child;
mod process;
mod protocol;
mod supervisor;

pub use child::{exit_with_parent, serve};
pub use process::Launcher;
pub use protocol::{Request, Summary, View};
pub use supervisor::{Solved, Watcher, Worker};
