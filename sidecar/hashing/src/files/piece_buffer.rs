//! Holds pieces of several files in one buffer, so that they can be hashed together.

use super::source::Source;
use crate::{HashingError, MultiHasher, lanes};
use std::ops::Range;

const CACHE_LINE: usize = 64;

#[derive(Default)]
pub struct PieceBuffer {
    buffer: Vec<u8>,
    used: usize,
}

impl PieceBuffer {
    /// Reads up to `len` bytes, and returns their range in the buffer.
    pub fn read(&mut self, source: &Source, offset: u64, len: usize) -> Result<Range<usize>, HashingError> {
        // Leave a gap: pieces that are a power of two apart would all compete for the same few cache sets.
        let min_start = self.used + CACHE_LINE;
        if self.buffer.len() < min_start + CACHE_LINE + len {
            self.buffer.resize(min_start + CACHE_LINE + len, 0);
        }
        let start = min_start + self.buffer[min_start..].as_ptr().align_offset(CACHE_LINE);
        self.used = start + source.read_at(offset, &mut self.buffer[start..start + len])?;
        Ok(start..self.used)
    }

    pub fn get(&self, piece: &Range<usize>) -> &[u8] {
        &self.buffer[piece.clone()]
    }

    pub fn len(&self) -> usize {
        self.used
    }

    pub fn clear(&mut self) {
        self.used = 0;
    }
}

/// Updates each hasher with its piece. All the hashers must come from the same `HashConfig`.
pub fn hash_pieces(mut work: Vec<(&mut MultiHasher, &[u8])>) {
    for algorithm in 0..work.first().map_or(0, |(multi_hasher, _)| multi_hasher.hashers.len()) {
        let mut lane_work = Vec::with_capacity(work.len());
        for (multi_hasher, piece) in &mut work {
            let hasher = &mut multi_hasher.hashers[algorithm];
            if hasher.as_lane().is_none() {
                hasher.update(piece);
            } else {
                lane_work.extend(hasher.as_lane().map(|state| (state, *piece)));
            }
        }
        lanes::update_many(lane_work);
    }
}
