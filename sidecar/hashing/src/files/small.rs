//! Hashes small files on one core. Reads many files whole and then hashes them together, so that small files also fill
//! the SIMD lanes.

use super::piece_buffer::{PieceBuffer, hash_pieces};
use super::source::Source;
use super::{HashedFile, Job, Stamp};
use crate::{HashingError, MultiHasher};
use std::fs::File;
use std::ops::Range;

/// The size of the largest file that is read whole.
pub const MAX_SMALL_FILE_LEN: usize = 96 << 10;
/// The amount of data that is hashed in one round. It is small enough to stay in the core's cache between being read
/// and being hashed.
const ROUND_BYTES: usize = 384 << 10;
const ROUND_FILES: usize = 128;

pub struct SmallFiles<'a> {
    job: &'a Job<'a>,
    pieces: PieceBuffer,
    files: Vec<SmallFile>,
}

struct SmallFile {
    index: usize,
    stamp: Stamp,
    multi_hasher: MultiHasher,
    piece: Range<usize>,
}

impl<'a> SmallFiles<'a> {
    pub fn new(job: &'a Job<'a>) -> Self {
        Self { job, pieces: PieceBuffer::default(), files: Vec::new() }
    }

    /// Reads a file and adds it to the current round. Returns false if the file turns out not to be small.
    pub fn add(&mut self, index: usize, file: File, stamp: Stamp) -> Result<bool, HashingError> {
        let source = Source::from_file(file, stamp, self.job.options.range)?;
        let room = source.length.map_or(MAX_SMALL_FILE_LEN, |length| length.min(MAX_SMALL_FILE_LEN as u64) as usize);
        let piece = self.pieces.read(&source, 0, room)?;
        if source.length.map_or(piece.len() == room, |length| length > room as u64) {
            return Ok(false);
        }
        source.confirm_unchanged()?;
        self.files.push(SmallFile {
            index,
            stamp: source.stamp,
            multi_hasher: self.job.config.start(source.length),
            piece,
        });
        if self.files.len() == ROUND_FILES || self.pieces.len() >= ROUND_BYTES {
            self.finish_round();
        }
        Ok(true)
    }

    pub fn finish_round(&mut self) {
        hash_pieces(self.files.iter_mut().map(|file| (&mut file.multi_hasher, self.pieces.get(&file.piece))).collect());
        for SmallFile { index, stamp, multi_hasher, piece } in self.files.drain(..) {
            let hashed = HashedFile { size: piece.len() as u64, digests: self.job.config.finish(multi_hasher), stamp };
            self.job.observer.on_finished(index, Ok(hashed));
        }
        self.pieces.clear();
    }
}
