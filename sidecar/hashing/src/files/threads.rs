//! Limits the number of threads, and runs work in parallel within that limit.

use crate::CancelToken;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Sets the maximum number of threads for jobs that start from now on. `None` removes the limit.
pub fn limit_threads(count: Option<usize>) {
    LIMIT.store(count.unwrap_or(usize::MAX).max(1), Ordering::Relaxed);
}

/// Applies `work` to each item, on as many threads as are allowed. Returns `None` if it is cancelled.
pub fn map_in_parallel<T: Sync, R: Send + Sync>(
    items: &[T],
    cancel_token: &CancelToken,
    work: impl Fn(&T) -> R + Sync,
) -> Option<Vec<R>> {
    const ITEMS_PER_THREAD: usize = 16;
    map_on_threads(items.len().div_ceil(ITEMS_PER_THREAD), items, cancel_token, work)
}

/// Like `map_in_parallel`, but for items that are expensive enough to use a thread for each one.
pub(crate) fn map_each_in_parallel<T: Sync, R: Send + Sync>(
    items: &[T],
    cancel_token: &CancelToken,
    work: impl Fn(&T) -> R + Sync,
) -> Option<Vec<R>> {
    map_on_threads(items.len(), items, cancel_token, work)
}

fn map_on_threads<T: Sync, R: Send + Sync>(
    max_threads: usize,
    items: &[T],
    cancel_token: &CancelToken,
    work: impl Fn(&T) -> R + Sync,
) -> Option<Vec<R>> {
    let results: Vec<OnceLock<R>> = items.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    super::on_threads(cores().min(max_threads), || {
        while !cancel_token.is_cancelled() {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { break };
            results[index].get_or_init(|| work(item));
        }
    });
    results.into_iter().map(OnceLock::into_inner).collect()
}

pub(crate) fn cores() -> usize {
    all_cores().min(LIMIT.load(Ordering::Relaxed))
}

pub(super) fn is_limited() -> bool {
    cores() < all_cores()
}

fn all_cores() -> usize {
    // Cached, because `available_parallelism` reads several files under /sys and /proc.
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
}
