//! Reads a stored (outboard) tree. Its contents are untrusted.

use super::{GROUP_LEN, HEADER_LEN, Layout, ParentRecord, RECORD_LEN, invalid};
use crate::HashingError;
use crate::files::Source;
use std::ops::Range;
use std::path::Path;

pub struct Outboard {
    pub layout: Layout,
    pub leaf_count: u64,
    /// The unverified content length from the header, if the layout has a header.
    pub length: Option<u64>,
    pub reader: BufferedSource,
}

impl Outboard {
    /// Opens a tree file, and detects which of the three layouts it has from its size.
    pub fn open(path: &Path) -> Result<Self, HashingError> {
        let mut reader = BufferedSource::open(path)?;
        let size = reader.source.size();
        if size.is_multiple_of(RECORD_LEN) && size / RECORD_LEN < u64::MAX / GROUP_LEN {
            return Ok(Self { layout: Layout::Iroh, leaf_count: size / RECORD_LEN + 1, length: None, reader });
        }
        if size % RECORD_LEN != HEADER_LEN {
            return Err(invalid(format!(
                "The tree file is cut short or is not a Bao tree: {size} bytes is not a valid size"
            )));
        }
        let length = reader.header()?;
        match [Layout::Standard, Layout::PrefixedIroh].into_iter().find(|layout| layout.outboard_len(length) == size) {
            Some(layout) => Ok(Self { layout, leaf_count: layout.leaf_count(length), length: Some(length), reader }),
            None => Err(invalid(format!(
                "The tree is cut short or its header is wrong: a tree of {size} bytes cannot be for a file of {length} bytes"
            ))),
        }
    }

    pub fn bytes_of_record(&self, record_index: u64) -> Range<u64> {
        let start = self.layout.header_len() + RECORD_LEN * record_index;
        start..start + RECORD_LEN
    }

    /// Reads one record. A record past the end of the file reads as zeros, which will fail verification.
    pub fn record(&mut self, record_index: u64) -> Result<ParentRecord, HashingError> {
        let range = self.bytes_of_record(record_index);
        let mut record = ParentRecord::default();
        if range.end <= self.reader.source.size() {
            record.as_flattened_mut().copy_from_slice(self.reader.get(range)?);
        }
        Ok(record)
    }
}

/// A read buffer over a `Source`, for small reads that are mostly sequential.
pub struct BufferedSource {
    pub source: Source,
    start: u64,
    bytes: Vec<u8>,
}

impl BufferedSource {
    pub fn open(path: &Path) -> Result<Self, HashingError> {
        Ok(Self { source: Source::open_whole(path)?, start: 0, bytes: Vec::new() })
    }

    pub fn header(&mut self) -> Result<u64, HashingError> {
        Ok(u64::from_le_bytes(self.get(0..HEADER_LEN)?.try_into().expect("eight bytes")))
    }

    pub fn get(&mut self, range: Range<u64>) -> Result<&[u8], HashingError> {
        if range.end > self.source.size() {
            return Err(invalid("The input is cut short"));
        }
        if range.start < self.start || range.end > self.start + self.bytes.len() as u64 {
            self.bytes = self.source.read_range(range.start..(range.end + (32 << 10)).min(self.source.size()))?;
            self.start = range.start;
        }
        Ok(&self.bytes[(range.start - self.start) as usize..(range.end - self.start) as usize])
    }
}
