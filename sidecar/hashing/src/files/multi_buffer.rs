//! One core's work on many files: it reads a piece of each open file, then hashes the pieces together.

use super::piece_buffer::{PieceBuffer, hash_pieces};
use super::source::Source;
use super::task::Task;
use super::work_queue::Worker;
use super::{HashedFile, Job};
use crate::{HashConfig, HashingError, MultiHasher};
use std::cmp::Reverse;
use std::ops::Range;

/// How many open files the recipe's kernels can make use of.
pub fn useful_width(recipe: &HashConfig) -> usize {
    let mut stream = recipe.start(None);
    let kernels = stream.hashers.iter_mut().filter_map(|hasher| hasher.as_lane()?.family().best_kernel());
    kernels.map(|kernel| kernel.lanes).max().unwrap_or(1)
}

/// Keeps `width` files going until there are no more to draw.
pub fn run(job: &Job, width: usize, hand: &Worker) {
    // All of a worker's pieces should stay in its core's cache between being read and being hashed.
    let piece_len = ((256 << 10) / width.next_power_of_two()).max(32 << 10);
    let mut lanes: Vec<Lane> = Vec::new();
    let mut pieces = PieceBuffer::default();
    while !job.control.is_cancelled() {
        let drawn = hand.draw(lanes.len(), width);
        if drawn.is_empty() && lanes.is_empty() {
            return;
        }
        lanes.extend(drawn.into_iter().filter_map(|task| Lane::open(job, task)));
        // With more files than lanes, those with the most left go first, so that all end together.
        if lanes.len() > width {
            lanes.sort_by_key(|lane| Reverse(lane.task.bytes.saturating_sub(lane.position)));
        }
        pieces.clear();
        let running = lanes.iter_mut().take(width);
        let read: Vec<_> = running.filter_map(|lane| Some((lane.read(job, &mut pieces, piece_len)?, lane))).collect();
        hash_pieces(read.into_iter().map(|(piece, lane)| (&mut lane.stream, pieces.get(&piece))).collect());

        for Lane { task, source, stream, position, ending } in lanes.extract_if(.., |lane| lane.ending.is_some()) {
            let hashed = |()| HashedFile { size: position, digests: job.recipe.finish(stream), stamp: source.stamp };
            task.finish(job, ending.expect("it has ended").map(hashed));
        }
    }
}

struct Lane {
    task: Task,
    source: Source,
    stream: MultiHasher,
    position: u64,
    /// Set once there is no more to read.
    ending: Option<Result<(), HashingError>>,
}

impl Lane {
    fn open(job: &Job, task: Task) -> Option<Self> {
        let source = task.open(job).map_err(|error| task.finish(job, Err(error))).ok()?;
        Some(Self { stream: job.recipe.start(source.length), task, source, position: 0, ending: None })
    }

    fn read(&mut self, job: &Job, pieces: &mut PieceBuffer, len: usize) -> Option<Range<usize>> {
        let piece =
            pieces.read(&self.source, self.position, len).map_err(|error| self.ending = Some(Err(error))).ok()?;
        self.position += piece.len() as u64;
        if self.source.length.map_or(piece.len() < len, |length| self.position == length) {
            self.ending = Some(self.source.confirm_unchanged());
        } else if self.position.is_multiple_of(1 << 20) {
            job.observer.advanced(self.task.index, self.position, self.source.length.unwrap_or(self.position));
        }
        Some(piece)
    }
}
