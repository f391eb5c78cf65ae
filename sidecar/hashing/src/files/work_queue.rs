//! Deals files to workers by their bytes, so that no core is left with all the large ones.

use super::lock;
use super::task::Task;
use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

/// For each worker, its files, largest first.
pub struct WorkQueue {
    hands: Mutex<Vec<VecDeque<Task>>>,
    seated: AtomicUsize,
}

pub struct Worker<'a> {
    deal: &'a WorkQueue,
    seat: usize,
}

impl WorkQueue {
    /// The tasks must come largest first.
    pub fn new(tasks: Vec<Task>, workers: usize) -> Self {
        let mut hands: Vec<(u64, VecDeque<Task>)> = (0..workers).map(|_| Default::default()).collect();
        for task in tasks {
            let (bytes, hand) = hands.iter_mut().min_by_key(|(bytes, hand)| (*bytes, hand.len())).expect("a worker");
            *bytes = bytes.saturating_add(task.bytes);
            hand.push_back(task);
        }
        Self { hands: Mutex::new(hands.into_iter().map(|(_, hand)| hand).collect()), seated: AtomicUsize::new(0) }
    }

    /// Once for each worker.
    pub fn next_hand(&self) -> Worker<'_> {
        Worker { deal: self, seat: self.seated.fetch_add(1, Ordering::Relaxed) }
    }
}

impl Worker<'_> {
    /// What a worker with `open` files should open to keep `width` lanes full. It takes its last few all at once: left
    /// until the others are done, they would leave most lanes empty.
    pub fn draw(&self, open: usize, width: usize) -> Vec<Task> {
        let mut hands = lock(&self.deal.hands);
        if open == 0 && hands[self.seat].is_empty() {
            let fullest = hands.iter_mut().max_by_key(|hand| hand.len()).expect("a worker");
            hands[self.seat] = fullest.split_off(fullest.len() / 2);
        }
        let hand = &mut hands[self.seat];
        let count = if open + hand.len() < 2 * width { hand.len() } else { width.saturating_sub(open) };
        hand.drain(..count).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::Stamp;

    fn deal(sizes: impl IntoIterator<Item = u64>) -> WorkQueue {
        let stamp = Stamp::default();
        WorkQueue::new(sizes.into_iter().map(|bytes| Task { index: 0, stamp, bytes }).collect(), 2)
    }

    #[test]
    fn the_first_worker_leaves_half_of_the_large_files() {
        let deal = deal([32 << 20; 16].into_iter().chain([200_000; 32]));
        for _ in 0..2 {
            assert_eq!(deal.next_hand().draw(0, 16).iter().filter(|task| task.bytes == 32 << 20).count(), 8);
        }
    }

    #[test]
    fn a_worker_that_runs_out_takes_over_from_one_that_is_slow() {
        let deal = deal([100; 21]);
        let hand = deal.next_hand();
        let draws = std::iter::repeat_with(|| hand.draw(0, 2).len()).take_while(|count| *count > 0);
        assert_eq!(draws.sum::<usize>(), 21);
    }
}
