//! Independent jobs on several threads.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex, PoisonError},
    thread,
};

use rayon::{ThreadPool, ThreadPoolBuilder, prelude::*};

use crate::base::error::Obstacle;

/// How many threads `threads` stands for: 0 means one for each core.
pub(crate) fn thread_count(threads: usize) -> usize {
    if threads == 0 { thread::available_parallelism().map_or(1, usize::from) } else { threads }
}

/// A pool of this size, started on first use and kept. `None` if its threads cannot be started.
fn pool(threads: usize) -> Option<Arc<ThreadPool>> {
    static POOLS: Mutex<BTreeMap<usize, Option<Arc<ThreadPool>>>> = Mutex::new(BTreeMap::new());
    let start = || ThreadPoolBuilder::new().num_threads(threads).build().ok().map(Arc::new);
    POOLS.lock().unwrap_or_else(PoisonError::into_inner).entry(threads).or_insert_with(start).clone()
}

/// The results of `job` on each item, in order. 0 threads means one for each core.
pub(crate) fn map<T: Sync, R: Send>(
    items: &[T],
    threads: usize,
    job: impl Fn(&T) -> Result<R, Obstacle> + Sync,
) -> Result<Vec<R>, Obstacle> {
    let threads = if items.len() > 1 { thread_count(threads) } else { 1 };
    match (threads > 1).then(|| pool(threads)).flatten() {
        // The jobs differ much in length, so each may be taken on its own.
        Some(pool) => pool.install(|| items.par_iter().with_max_len(1).map(&job).collect()),
        None => items.iter().map(job).collect(),
    }
}
