//! How much of the machine the work may take.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);

/// For the jobs that start from now on. Nothing lifts the limit.
pub fn limit_threads(count: Option<usize>) {
    LIMIT.store(count.unwrap_or(usize::MAX).max(1), Ordering::Relaxed);
}

pub(super) fn cores() -> usize {
    all_cores().min(LIMIT.load(Ordering::Relaxed))
}

pub(super) fn is_limited() -> bool {
    cores() < all_cores()
}

fn all_cores() -> usize {
    // Asking reads several files under /sys and /proc.
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
}
