//! Many workers, one order.
//!
//! Each thread has a worker process and takes the next item when it is free. Results wait in
//! memory until all before them are done, and the threads pause only when too many wait.

use std::{
    collections::BTreeMap,
    iter::{Enumerate, Fuse},
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Arc, Condvar, Mutex,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    thread::{self, JoinHandle},
    time::Duration,
};

use super::tally::Mark;
use crate::{
    exit::Failure,
    signals,
    worker::{Launcher, Worker},
};

/// About a minute of one thread's results on small curves.
const WAITING_BYTES_PER_THREAD: usize = 16 << 20;
const WAITING_BYTES_LIMIT: usize = 512 << 20;
/// How often the interrupt flag is looked at. A result does not wait for it.
const TICK: Duration = Duration::from_millis(100);
const POISONED: &str = "no thread panics while it holds this lock";

/// A line of the result file.
pub struct Finished {
    pub text: String,
    pub mark: Mark,
}

struct Shared<Items> {
    items: Mutex<Fuse<Enumerate<Items>>>,
    waiting_bytes: Mutex<usize>,
    waiting_bytes_limit: usize,
    room: Condvar,
    stopped: AtomicBool,
}

/// Applies `work` to `items`, and hands the results in order to `deliver`, which is also told how
/// many more are waiting. It returns early on a failure or an interrupt. Its threads may then be
/// left in a long computation or a read, and end with the process, as their workers do.
pub fn run<Item>(
    items: impl Iterator<Item = Item> + Send + 'static,
    threads: usize,
    launcher: &Launcher,
    work: impl Fn(Item, &mut Worker) -> Result<Finished, Failure> + Clone + Send + 'static,
    mut deliver: impl FnMut(&[Finished], u64) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let shared = Arc::new(Shared {
        items: Mutex::new(items.enumerate().fuse()),
        waiting_bytes: Mutex::new(0),
        waiting_bytes_limit: WAITING_BYTES_LIMIT.min(threads * WAITING_BYTES_PER_THREAD),
        room: Condvar::new(),
        stopped: AtomicBool::new(false),
    });
    let (sender, receiver) = mpsc::channel();
    let start = |_| {
        let (shared, sender, launcher, work) = (shared.clone(), sender.clone(), launcher.clone(), work.clone());
        thread::Builder::new().spawn(move || {
            let mut worker = Worker::new(&launcher);
            while let Some((place, item)) = shared.take() {
                // A panic would leave a gap, behind which the other threads wait for ever.
                let result = catch_unwind(AssertUnwindSafe(|| work(item, &mut worker))).unwrap_or_else(|_| Err(bug()));
                *shared.waiting_bytes.lock().expect(POISONED) += result.as_ref().map_or(0, |line| line.text.capacity());
                // A result that an interrupt cut short must not be kept.
                if signals::interrupted() || sender.send((place, result)).is_err() {
                    break;
                }
            }
        })
    };
    let handles: Vec<JoinHandle<()>> = (0..threads)
        .map(start)
        .collect::<Result<_, _>>()
        .map_err(|error| Failure::Fault(format!("cannot start a thread: {error}; lower --threads")))?;
    drop(sender);

    let (mut waiting, mut next) = (BTreeMap::new(), 0);
    while !signals::interrupted() {
        match receiver.recv_timeout(TICK) {
            Ok(first) => waiting.extend([first].into_iter().chain(receiver.try_iter())),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        let (mut ready, mut failure) = (Vec::new(), None);
        while failure.is_none()
            && let Some(result) = waiting.remove(&next)
        {
            next += 1;
            match result {
                Ok(line) => ready.push(line),
                Err(error) => failure = Some(error),
            }
        }
        if let Some(failure) = deliver(&ready, waiting.len() as u64).err().or(failure) {
            shared.stopped.store(true, Ordering::Relaxed);
            return Err(failure);
        }
        *shared.waiting_bytes.lock().expect(POISONED) -= ready.iter().map(|line| line.text.capacity()).sum::<usize>();
        shared.room.notify_all();
    }
    if !signals::interrupted() && handles.into_iter().any(|handle| handle.join().is_err()) {
        return Err(bug());
    }
    Ok(())
}

fn bug() -> Failure {
    Failure::Fault("a thread stopped on a bug in ellog; please report it".into())
}

impl<Items: Iterator> Shared<Items> {
    fn take(&self) -> Option<(usize, Items::Item)> {
        let waiting_bytes = self.waiting_bytes.lock().expect(POISONED);
        drop(self.room.wait_while(waiting_bytes, |bytes| *bytes > self.waiting_bytes_limit));
        if self.stopped.load(Ordering::Relaxed) { None } else { self.items.lock().ok()?.next() }
    }
}
