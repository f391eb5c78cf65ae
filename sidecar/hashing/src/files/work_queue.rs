//! Distributes files among workers by size, so that no core gets all the large files.

use super::lock;
use super::task::Task;
use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

/// One queue of files for each worker, with the largest file first.
pub struct WorkQueue {
    queues: Mutex<Vec<VecDeque<Task>>>,
    worker_count: AtomicUsize,
}

pub struct Worker<'a> {
    shared: &'a WorkQueue,
    worker_index: usize,
}

impl WorkQueue {
    /// Assigns each task to the worker that has the fewest bytes so far. `tasks` must be sorted with the largest first.
    pub fn new(tasks: Vec<Task>, workers: usize) -> Self {
        let mut queues: Vec<(u64, VecDeque<Task>)> = (0..workers).map(|_| Default::default()).collect();
        for task in tasks {
            let (bytes, queue) =
                queues.iter_mut().min_by_key(|(bytes, queue)| (*bytes, queue.len())).expect("a worker");
            *bytes = bytes.saturating_add(task.bytes);
            queue.push_back(task);
        }
        Self {
            queues: Mutex::new(queues.into_iter().map(|(_, queue)| queue).collect()),
            worker_count: AtomicUsize::new(0),
        }
    }

    /// Returns the next worker's handle to the queue. Call this once for each worker.
    pub fn next_worker(&self) -> Worker<'_> {
        Worker { shared: self, worker_index: self.worker_count.fetch_add(1, Ordering::Relaxed) }
    }
}

impl Worker<'_> {
    /// Returns the tasks that a worker with `open` open files should start, to keep `width` lanes full. An idle worker
    /// with an empty queue steals half of the longest queue.
    ///
    /// A worker takes its last few tasks all at once. If they waited until the others were done, most lanes would be
    /// empty.
    pub fn take_tasks(&self, open: usize, width: usize) -> Vec<Task> {
        let mut queues = lock(&self.shared.queues);
        if open == 0 && queues[self.worker_index].is_empty() {
            let longest = queues.iter_mut().max_by_key(|queue| queue.len()).expect("a worker");
            queues[self.worker_index] = longest.split_off(longest.len() / 2);
        }
        let queue = &mut queues[self.worker_index];
        let count = if open + queue.len() < 2 * width { queue.len() } else { width.saturating_sub(open) };
        queue.drain(..count).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::Stamp;

    fn queue_of(sizes: impl IntoIterator<Item = u64>) -> WorkQueue {
        let stamp = Stamp::default();
        WorkQueue::new(sizes.into_iter().map(|bytes| Task { index: 0, stamp, bytes }).collect(), 2)
    }

    #[test]
    fn large_files_are_split_evenly_between_workers() {
        let shared = queue_of([32 << 20; 16].into_iter().chain([200_000; 32]));
        for _ in 0..2 {
            assert_eq!(shared.next_worker().take_tasks(0, 16).iter().filter(|task| task.bytes == 32 << 20).count(), 8);
        }
    }

    #[test]
    fn an_idle_worker_steals_tasks_from_a_slow_worker() {
        let shared = queue_of([100; 21]);
        let worker = shared.next_worker();
        let counts = std::iter::repeat_with(|| worker.take_tasks(0, 2).len()).take_while(|count| *count > 0);
        assert_eq!(counts.sum::<usize>(), 21);
    }
}
