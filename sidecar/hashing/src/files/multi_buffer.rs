//! Hashes several files at once on one core: reads a piece of each open file, then hashes the pieces together.

use super::piece_buffer::{PieceBuffer, hash_pieces};
use super::source::Source;
use super::task::Task;
use super::work_queue::Worker;
use super::{HashedFile, Job};
use crate::{HashConfig, HashingError, MultiHasher};
use std::cmp::Reverse;
use std::ops::Range;

/// Returns how many files the configured algorithms' kernels can hash at once.
pub fn useful_width(config: &HashConfig) -> usize {
    let mut multi_hasher = config.start(None);
    let kernels = multi_hasher.hashers.iter_mut().filter_map(|hasher| hasher.as_lane()?.family().best_kernel());
    kernels.map(|kernel| kernel.lanes).max().unwrap_or(1)
}

/// Hashes `width` files at a time until the work queue is empty.
pub fn run(job: &Job, width: usize, worker: &Worker) {
    // All of a worker's pieces should stay in its core's cache between being read and being hashed.
    let piece_len = ((256 << 10) / width.next_power_of_two()).max(32 << 10);
    let mut lanes: Vec<Lane> = Vec::new();
    let mut pieces = PieceBuffer::default();
    while !job.cancel_token.is_cancelled() {
        let new_tasks = worker.take_tasks(lanes.len(), width);
        if new_tasks.is_empty() && lanes.is_empty() {
            return;
        }
        lanes.extend(new_tasks.into_iter().filter_map(|task| Lane::open(job, task)));
        // If there are more files than lanes, run those with the most bytes left first, so that all finish together.
        if lanes.len() > width {
            lanes.sort_by_key(|lane| Reverse(lane.task.bytes.saturating_sub(lane.position)));
        }
        pieces.clear();
        let running = lanes.iter_mut().take(width);
        let read: Vec<_> = running.filter_map(|lane| Some((lane.read(job, &mut pieces, piece_len)?, lane))).collect();
        hash_pieces(read.into_iter().map(|(piece, lane)| (&mut lane.multi_hasher, pieces.get(&piece))).collect());

        for Lane { task, source, multi_hasher, position, result } in lanes.extract_if(.., |lane| lane.result.is_some())
        {
            let hashed =
                |()| HashedFile { size: position, digests: job.config.finish(multi_hasher), stamp: source.stamp };
            task.finish(job, result.expect("it has ended").map(hashed));
        }
    }
}

struct Lane {
    task: Task,
    source: Source,
    multi_hasher: MultiHasher,
    position: u64,
    /// Set when the file has been read to its end, or reading has failed.
    result: Option<Result<(), HashingError>>,
}

impl Lane {
    fn open(job: &Job, task: Task) -> Option<Self> {
        let source = task.open(job).map_err(|error| task.finish(job, Err(error))).ok()?;
        Some(Self { multi_hasher: job.config.start(source.length), task, source, position: 0, result: None })
    }

    fn read(&mut self, job: &Job, pieces: &mut PieceBuffer, len: usize) -> Option<Range<usize>> {
        let piece =
            pieces.read(&self.source, self.position, len).map_err(|error| self.result = Some(Err(error))).ok()?;
        self.position += piece.len() as u64;
        if self.source.length.map_or(piece.len() < len, |length| self.position == length) {
            self.result = Some(self.source.confirm_unchanged());
        } else if self.position.is_multiple_of(1 << 20) {
            job.observer.on_progress(self.task.index, self.position, self.source.length.unwrap_or(self.position));
        }
        Some(piece)
    }
}
