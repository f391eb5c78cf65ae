//! Sparse files, which are stored without their runs of zeros. Supports the old GNU format, and the GNU pax formats
//! 0.0, 0.1 and 1.0.

use super::extensions::{Extensions, parse_number};
use super::{invalid_header, padding_after, read_exact, skip};
use crate::HashingError;
use crate::unpacking::errors;
use crate::unpacking::input::read_buffered;
use std::io::{self, BufRead, Read};
use std::ops::Range;
use tar::{GnuExtSparseHeader, GnuSparseHeader, Header};

const MAX_PARTS: usize = 1_000_000;
static ZEROS: [u8; 64 << 10] = [0; 64 << 10];

pub struct SparseMap {
    /// The parts of the file that are stored, in order.
    parts: Vec<Range<u64>>,
    pub size: u64,
}

/// Reads a member's sparse map, or returns `None` for an ordinary file. If the map is stored at the start of the data,
/// subtracts its size from `stored_size`.
pub fn map_of(
    header: &Header,
    extensions: &Extensions,
    reader: &mut dyn BufRead,
    stored_size: &mut u64,
) -> Result<Option<SparseMap>, HashingError> {
    let pax_size = extensions.number("GNU.sparse.realsize")?.or(extensions.number("GNU.sparse.size")?);
    let (numbers, size) = match (header.as_gnu().filter(|_| header.entry_type().is_gnu_sparse()), pax_size) {
        (Some(gnu), _) => (numbers_in_headers(gnu, reader)?, gnu.real_size().map_err(|_| invalid_map())?),
        (None, _) if header.entry_type().is_gnu_sparse() => return Err(invalid_map()),
        (None, None) => return Ok(None),
        (None, Some(size)) if extensions.number("GNU.sparse.major")? == Some(1) => {
            (numbers_in_data(reader, stored_size)?, size)
        }
        (None, Some(size)) => {
            let values = extensions.values(&["GNU.sparse.map", "GNU.sparse.offset", "GNU.sparse.numbytes"]);
            let numbers = values.flat_map(|value| value.split(|byte| *byte == b',')).map(parse_number);
            (numbers.collect::<Result<_, _>>()?, size)
        }
    };
    let mut map = SparseMap { parts: Vec::new(), size };
    let mut end = 0;
    let mut total = 0;
    for pair in numbers.chunks(2) {
        let &[start, length] = pair else { return Err(invalid_map()) };
        // GNU tar reads each part from a new block, and other tools do not.
        if start < end || (length > 0 && padding_after(total) > 0) {
            return Err(invalid_map());
        }
        end = start.checked_add(length).filter(|end| *end <= size).ok_or_else(invalid_map)?;
        total += length;
        map.parts.push(start..end);
    }
    if total == *stored_size { Ok(Some(map)) } else { Err(invalid_map()) }
}

/// Reads each part's offset and length from the member's header and its continuation blocks.
fn numbers_in_headers(gnu: &tar::GnuHeader, reader: &mut dyn BufRead) -> Result<Vec<u64>, HashingError> {
    let mut numbers = Vec::new();
    let mut add = |parts: &[GnuSparseHeader]| {
        for part in parts.iter().filter(|part| !part.is_empty()) {
            numbers.extend([part.offset().map_err(|_| invalid_map())?, part.length().map_err(|_| invalid_map())?]);
        }
        check_part_count(numbers.len() as u64 / 2)
    };
    add(&gnu.sparse)?;
    let mut is_continued = gnu.is_extended();
    while is_continued {
        let mut block = GnuExtSparseHeader::new();
        read_exact(reader, block.as_mut_bytes())?;
        add(block.sparse())?;
        is_continued = block.is_extended();
    }
    Ok(numbers)
}

/// Reads each part's offset and length from lines of text at the start of the member's data. The first line is the
/// number of parts.
fn numbers_in_data(reader: &mut dyn BufRead, stored_size: &mut u64) -> Result<Vec<u64>, HashingError> {
    const MAX_LINE_LEN: u64 = 24;
    let mut length = 0;
    let mut next_number = || {
        let mut line = Vec::new();
        length += reader.take(MAX_LINE_LEN).read_until(b'\n', &mut line)? as u64;
        parse_number(line.strip_suffix(b"\n").ok_or_else(invalid_map)?)
    };
    let count = next_number()?;
    check_part_count(count)?;
    let numbers = (0..count * 2).map(|_| next_number()).collect::<Result<_, _>>()?;
    skip(reader, padding_after(length))?;
    *stored_size = stored_size.checked_sub(length + padding_after(length)).ok_or_else(invalid_map)?;
    Ok(numbers)
}

fn check_part_count(parts: u64) -> Result<(), HashingError> {
    if parts <= MAX_PARTS as u64 {
        return Ok(());
    }
    Err(errors::unsupported(format!("A sparse member has more than the limit of {MAX_PARTS} parts.")))
}

fn invalid_map() -> HashingError {
    invalid_header("the map of a sparse member is invalid")
}

impl SparseMap {
    /// Returns a reader of the file's content, with the zeros restored.
    pub fn expand<'a>(&'a self, stored: &'a mut dyn BufRead) -> impl BufRead + 'a {
        SparseReader { parts: &self.parts, size: self.size, position: 0, stored }
    }
}

struct SparseReader<'a> {
    /// The parts that have not been completely read yet.
    parts: &'a [Range<u64>],
    size: u64,
    position: u64,
    stored: &'a mut dyn BufRead,
}

impl BufRead for SparseReader<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.parts.first().is_some_and(|part| part.end <= self.position || part.is_empty()) {
            self.parts = &self.parts[1..];
        }
        let (bytes, end) = match self.parts.first() {
            Some(part) if part.contains(&self.position) => (self.stored.fill_buf()?, part.end),
            next => (&ZEROS[..], next.map_or(self.size, |part| part.start)),
        };
        Ok(&bytes[..(end - self.position).min(bytes.len() as u64) as usize])
    }

    fn consume(&mut self, count: usize) {
        if self.parts.first().is_some_and(|part| part.contains(&self.position)) {
            self.stored.consume(count);
        }
        self.position += count as u64;
    }
}

impl Read for SparseReader<'_> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, output)
    }
}
