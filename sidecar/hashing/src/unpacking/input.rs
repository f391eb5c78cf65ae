//! Reads the raw bytes of a compressed file or an archive sequentially.

use crate::files::Source;
use crate::{CancelToken, HashingError};
use std::io::{self, BufRead, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

const BUFFER_LEN: u64 = 128 << 10;
/// When bsdtar writes to a pipe, it pads its output with zeros to a multiple of this size.
const TAPE_BLOCK: u64 = 512;

/// How much of a packed file has been read. Another thread may read this while the work runs.
#[derive(Default)]
pub struct ReadProgress {
    bytes_done: AtomicU64,
    size: AtomicU64,
}

impl ReadProgress {
    /// Returns the number of bytes read and the file's size. Both are 0 until the file is open.
    pub fn snapshot(&self) -> (u64, u64) {
        let size = self.size.load(Ordering::Relaxed);
        (self.bytes_done.load(Ordering::Relaxed).min(size), size)
    }
}

pub struct PackedFile<'a> {
    pub source: Source,
    pub cancel_token: &'a CancelToken,
    progress: &'a ReadProgress,
}

impl<'a> PackedFile<'a> {
    /// Opens the file and calls `work` with it. Returns the result only if the file has not changed in the meantime.
    pub fn with<T>(
        path: &Path,
        cancel_token: &'a CancelToken,
        progress: &'a ReadProgress,
        work: impl FnOnce(&Self) -> Result<T, HashingError>,
    ) -> Result<T, HashingError> {
        let file = Self { source: Source::open_whole(path)?, cancel_token, progress };
        progress.size.store(file.size(), Ordering::Relaxed);
        let result = work(&file);
        cancel_token.check()?;
        file.source.confirm_unchanged()?;
        result
    }

    pub fn size(&self) -> u64 {
        self.source.size()
    }

    /// Reads `count` bytes at `offset`, or fewer near the end of the file.
    pub fn bytes_at(&self, offset: u64, count: u64) -> Result<Vec<u8>, HashingError> {
        self.source.read_range(offset.min(self.size())..offset.saturating_add(count).min(self.size()))
    }

    pub fn input(&self, range: Range<u64>) -> PackedReader<'_> {
        let buffer = vec![0; (range.end - range.start).min(BUFFER_LEN) as usize];
        PackedReader { file: self, unread: range, buffer, buffered: 0..0 }
    }

    pub fn whole(&self) -> PackedReader<'_> {
        self.input(0..self.size())
    }
}

pub struct PackedReader<'a> {
    pub file: &'a PackedFile<'a>,
    /// The part of the file that is not in the buffer yet.
    unread: Range<u64>,
    buffer: Vec<u8>,
    buffered: Range<usize>,
}

impl PackedReader<'_> {
    pub fn remaining(&self) -> u64 {
        self.unread.end - self.unread.start + self.buffered.len() as u64
    }

    /// Returns the next bytes without consuming them.
    pub fn peek(&self, count: usize) -> Result<Vec<u8>, HashingError> {
        match self.buffer[self.buffered.clone()].get(..count) {
            Some(bytes) => Ok(bytes.to_vec()),
            None => self.file.bytes_at(self.unread.end - self.remaining(), self.remaining().min(count as u64)),
        }
    }

    /// Consumes the zeros that come next, and returns how many there were.
    pub fn skip_zeros(&mut self) -> io::Result<u64> {
        skip_zeros(self)
    }

    /// Consumes any zeros, and returns whether the rest of the input was empty or only padding to a whole tape block.
    pub fn skip_padding(&mut self) -> io::Result<bool> {
        let zeros = self.skip_zeros()?;
        Ok(self.remaining() == 0 && (zeros == 0 || self.file.size().is_multiple_of(TAPE_BLOCK)))
    }
}

impl BufRead for PackedReader<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.buffered.is_empty() && !self.unread.is_empty() {
            self.file.cancel_token.check()?;
            let wanted = self.remaining().min(self.buffer.len() as u64) as usize;
            let count = self.file.source.read_at(self.unread.start, &mut self.buffer[..wanted])?;
            self.unread.start += count as u64;
            self.buffered = 0..count;
            self.file.progress.bytes_done.fetch_add(count as u64, Ordering::Relaxed);
        }
        Ok(&self.buffer[self.buffered.clone()])
    }

    fn consume(&mut self, count: usize) {
        self.buffered.start += count;
    }
}

impl Read for PackedReader<'_> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, output)
    }
}

/// Implements `Read::read` in terms of `BufRead`.
pub fn read_buffered(reader: &mut impl BufRead, output: &mut [u8]) -> io::Result<usize> {
    let count = reader.fill_buf()?.read(output)?;
    reader.consume(count);
    Ok(count)
}

pub fn skip_zeros(reader: &mut (impl BufRead + ?Sized)) -> io::Result<u64> {
    let mut total = 0;
    loop {
        let count = reader.fill_buf()?.iter().take_while(|byte| **byte == 0).count();
        if count == 0 {
            return Ok(total);
        }
        reader.consume(count);
        total += count as u64;
    }
}

/// Calls `take` with each remaining piece of `reader`, and returns the total number of bytes.
pub fn for_each_piece(
    reader: &mut dyn BufRead,
    cancel_token: &CancelToken,
    mut take: impl FnMut(&[u8]) -> Result<(), HashingError>,
) -> Result<u64, HashingError> {
    let mut total = 0;
    loop {
        cancel_token.check()?;
        let piece = reader.fill_buf()?;
        let count = piece.len();
        if count == 0 {
            return Ok(total);
        }
        take(piece)?;
        reader.consume(count);
        total += count as u64;
    }
}
