//! Adds threads while reads wait for the storage. An SSD or a network mount serves many reads at once, so on a cold
//! cache the limit is the number of reads in flight and not the number of cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::Scope;
use std::time::Duration;

/// The most threads that one job adds.
pub const MAX_EXTRA_THREADS: usize = 14;
/// A small file that takes longer than this did not come from the page cache.
const SLOW_READ: Duration = Duration::from_micros(80);
/// The number of consecutive slow reads that adds a thread. A single slow read may only mean that the thread was
/// preempted.
const SLOW_READS_IN_A_ROW: usize = 4;

pub struct QueueDepth {
    threads_left: AtomicUsize,
}

/// A worker calls this with the time that each file took.
pub type OnRead<'a> = &'a mut dyn FnMut(Duration);

impl QueueDepth {
    pub fn new(extra_threads: usize) -> Self {
        Self { threads_left: AtomicUsize::new(extra_threads) }
    }

    /// Runs `work` on this thread, and starts it on one more thread each time that several reads in a row are slow.
    pub fn run<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>, work: &'scope (impl Fn(OnRead) + Sync)) {
        let mut slow_reads = 0;
        work(&mut |time| {
            slow_reads = if time > SLOW_READ { slow_reads + 1 } else { 0 };
            if slow_reads == SLOW_READS_IN_A_ROW && self.take_thread() {
                slow_reads = 0;
                // If the thread cannot be created, the existing threads do the work.
                let _ = std::thread::Builder::new().spawn_scoped(scope, move || self.run(scope, work));
            }
        });
    }

    fn take_thread(&self) -> bool {
        self.threads_left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1)).is_ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns how many threads run if each thread reports reads with these durations, in microseconds.
    fn threads_used(extra_threads: usize, times: &[u64]) -> usize {
        let depth = QueueDepth::new(extra_threads);
        let threads = AtomicUsize::new(0);
        let work = |on_read: OnRead| {
            threads.fetch_add(1, Ordering::Relaxed);
            times.iter().for_each(|time| on_read(Duration::from_micros(*time)));
        };
        std::thread::scope(|scope| depth.run(scope, &work));
        threads.into_inner()
    }

    #[test]
    fn threads_are_added_only_after_consecutive_slow_reads() {
        assert_eq!(threads_used(5, &[500; 8]), 6);
        assert_eq!(threads_used(5, &[10, 4000, 10, 10, 4000, 4000, 10, 10]), 1);
        assert_eq!(threads_used(0, &[500; 8]), 1);
    }
}
