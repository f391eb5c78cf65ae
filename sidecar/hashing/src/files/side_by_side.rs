//! One core's work on many files: it reads a piece of each open file, then hashes the pieces together.

use super::schedule::Task;
use super::source::Source;
use super::{Hashed, Job};
use crate::{Recipe, Stream, lanes};

/// How many open files the recipe's kernels can make use of.
pub fn useful_width(recipe: &Recipe) -> usize {
    let mut stream = recipe.start(None);
    let kernels = stream.hashers.iter_mut().filter_map(|hasher| hasher.as_lane()?.family().best_kernel());
    kernels.map(|kernel| kernel.lanes).max().unwrap_or(1)
}

/// Keeps `width` files going until `next_task` has no more.
pub fn run(job: &Job, width: usize, piece_len: usize, next_task: &dyn Fn() -> Option<Task>) {
    let mut lanes: Vec<Lane> = Vec::with_capacity(width);
    let mut buffer = Vec::new();
    while !job.control.is_cancelled() {
        while lanes.len() < width
            && let Some(task) = next_task()
        {
            match task.open(job) {
                Ok(source) => {
                    lanes.push(Lane { stream: job.recipe.start(source.length), task, source, position: 0, piece: 0..0 })
                }
                Err(error) => task.finish(job, Err(error)),
            }
        }
        if lanes.is_empty() {
            return;
        }
        read_pieces(job, &mut lanes, &mut buffer, piece_len);
        hash_pieces(&mut lanes, &buffer);

        for lane in lanes.extract_if(.., |lane| lane.is_done(piece_len)) {
            let hashed =
                Hashed { size: lane.position, digests: job.recipe.finish(lane.stream), stamp: lane.source.stamp };
            lane.task.finish(job, lane.source.confirm_unchanged().map(|()| hashed));
        }
        for lane in lanes.iter().filter(|lane| lane.position % (1 << 20) == 0) {
            job.observer.advanced(lane.task.index, lane.position, lane.source.length.unwrap_or(lane.position));
        }
    }
}

struct Lane {
    task: Task,
    source: Source,
    stream: Stream,
    position: u64,
    /// Where the latest piece is in the worker's buffer.
    piece: std::ops::Range<usize>,
}

impl Lane {
    fn is_done(&self, piece_len: usize) -> bool {
        self.source.length.map_or(self.piece.len() < piece_len, |length| self.position == length)
    }
}

fn read_pieces(job: &Job, lanes: &mut Vec<Lane>, buffer: &mut Vec<u8>, piece_len: usize) {
    const CACHE_LINE: usize = 64;
    buffer.resize(buffer.len().max(CACHE_LINE + lanes.len() * (piece_len + CACHE_LINE)), 0);
    let mut start = buffer.as_ptr().align_offset(CACHE_LINE);
    lanes.retain_mut(|lane| match lane.source.read_at(lane.position, &mut buffer[start..][..piece_len]) {
        Ok(count) => {
            lane.position += count as u64;
            lane.piece = start..start + count;
            // Pieces a power of two apart would all compete for the same few places in the cache.
            start += count.next_multiple_of(CACHE_LINE) + CACHE_LINE;
            true
        }
        Err(error) => {
            lane.task.finish(job, Err(error));
            false
        }
    });
}

fn hash_pieces(lanes: &mut [Lane], buffer: &[u8]) {
    for algorithm in 0..lanes.first().map_or(0, |lane| lane.stream.hashers.len()) {
        let mut together = Vec::with_capacity(lanes.len());
        for lane in lanes.iter_mut() {
            let (hasher, piece) = (&mut lane.stream.hashers[algorithm], &buffer[lane.piece.clone()]);
            if hasher.as_lane().is_none() {
                hasher.update(piece);
            } else {
                together.extend(hasher.as_lane().map(|state| (state, piece)));
            }
        }
        lanes::update_many(together);
    }
}
