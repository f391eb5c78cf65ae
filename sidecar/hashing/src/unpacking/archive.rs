//! Detects the format of an archive, and lists, hashes or reads its members.

use super::compression::{Compression, Decompressor};
use super::content::{Content, ContentJob, hash_content};
use super::input::{PackedFile, ReadProgress, for_each_piece};
use super::member::Member;
use super::{errors, read_ahead, tar, zip};
use crate::files::Stamp;
use crate::{CancelToken, ErrorKind, HashConfig, HashingError};
use std::io::{self, BufRead, Read};
use std::ops::ControlFlow;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Zip,
    Tar,
    /// One compressed file. Its content is the only member, and has no name.
    Single,
}

pub struct Archive {
    pub format: Format,
    pub compression: Option<Compression>,
    /// Whether checksums cover the content of all members. A plain tar has them only for its headers.
    pub has_checksums: bool,
    /// The time in a gzip header, in seconds since 1970.
    pub compressed_at: Option<u32>,
    pub members: Vec<Member>,
    pub stamp: Stamp,
}

/// Lists the members of an archive. If `config` is given, also unpacks, checks and hashes all of them.
pub fn scan(
    path: &Path,
    config: Option<&HashConfig>,
    cancel_token: &CancelToken,
    progress: &ReadProgress,
) -> Result<Archive, HashingError> {
    PackedFile::with(path, cancel_token, progress, |file| {
        let (format, compression) = identify(path, file)?;
        let (members, has_checksums) = match format {
            Format::Zip => (zip::scan(file, config)?, true),
            Format::Tar => with_content(file, compression, |content| tar::scan(content, config, cancel_token))?,
            Format::Single => scan_single(file, compression, config)?,
        };
        let compressed_at = match file.bytes_at(0, 8)?[..] {
            [0x1f, 0x8b, _, _, a, b, c, d] => Some(u32::from_le_bytes([a, b, c, d])),
            _ => None,
        };
        Ok(Archive { format, compression, has_checksums, compressed_at, members, stamp: file.source.stamp })
    })
}

/// A part of one member's content.
pub struct MemberByteRange {
    pub index: usize,
    pub start: u64,
    /// If `None`, the range runs to the end of the member.
    pub length: Option<u64>,
}

/// Calls `take` with a member's index and the bytes of its range, a piece at a time. `ranges` must be sorted by member
/// index.
pub fn read_members(
    path: &Path,
    ranges: &[MemberByteRange],
    cancel_token: &CancelToken,
    mut take: impl FnMut(usize, &[u8]),
) -> Result<(), HashingError> {
    let mut ranges = ranges.iter().peekable();
    let indices: Vec<usize> = ranges.clone().map(|range| range.index).collect();
    let mut visit = |index: usize, content: &mut dyn BufRead| {
        if let Some(MemberByteRange { start, length, .. }) = ranges.next_if(|range| range.index == index) {
            for_each_piece(&mut content.take(*start), cancel_token, |_| Ok(()))?;
            for_each_piece(&mut content.take(length.unwrap_or(u64::MAX)), cancel_token, |piece| {
                take(index, piece);
                Ok(())
            })?;
        }
        Ok(if ranges.peek().is_some() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
    };
    PackedFile::with(path, cancel_token, &ReadProgress::default(), |file| match identify(path, file)? {
        (Format::Zip, _) => zip::read(file, &indices, |index, content| visit(index, content).map(drop)),
        (Format::Tar, compression) => with_content(file, compression, |content| tar::read(content, visit)).map(drop),
        (Format::Single, compression) => with_content(file, compression, |content| visit(0, content)).map(drop),
    })
}

/// Calls `work` with a reader of the file's bytes, decompressed if needed. Also returns whether a checksum covers those
/// bytes.
fn with_content<T>(
    file: &PackedFile,
    compression: Option<Compression>,
    work: impl FnOnce(&mut dyn BufRead) -> Result<T, HashingError>,
) -> Result<(T, bool), HashingError> {
    let Some(compression) = compression else { return Ok((work(&mut file.whole())?, false)) };
    let mut decoder = Decompressor::new(compression, file.whole())?;
    let result = read_ahead::buffered(&mut decoder, file.size(), work)?;
    Ok((result, decoder.has_checksum))
}

fn scan_single(
    file: &PackedFile,
    compression: Option<Compression>,
    config: Option<&HashConfig>,
) -> Result<(Vec<Member>, bool), HashingError> {
    let Some(config) = config else {
        let count = |content: &mut dyn BufRead| for_each_piece(content, file.cancel_token, |_| Ok(()));
        let (size, has_checksum) = with_content(file, compression, count)?;
        return Ok((vec![Member { size, ..Member::default() }], has_checksum));
    };
    let job = ContentJob { files: &[], config, before: &[], after: &[], budget: None, cancel_token: file.cancel_token };
    let Content { size, digests, has_checksum } = hash_content(file, &job, None, &Default::default())?;
    Ok((vec![Member { size, digests: Some(digests), ..Member::default() }], has_checksum))
}

/// Detects the format from the file's content. The file name is used only if the content does not start with the
/// signature that the name suggests.
fn identify(path: &Path, file: &PackedFile) -> Result<(Format, Option<Compression>), HashingError> {
    let head = file.bytes_at(0, tar::BLOCK_LEN)?;
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_named = |endings: &[&str]| endings.iter().any(|ending| name.ends_with(ending));
    let starts_as_zip = head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06");
    // Zip tools read the directory at the end of a file, whatever the file starts with.
    if starts_as_zip || (is_named(&[".zip", ".jar", ".war", ".whl", ".nupkg", ".vsix"]) && zip::has_directory(file)) {
        return Ok((Format::Zip, None));
    }
    if tar::is_header(&head) {
        return Ok((Format::Tar, None));
    }
    if let Some(name) = unsupported_format(&head) {
        return Err(errors::unsupported(format!(
            "{name} is not supported. Hashwright reads zip, tar, gzip, xz, bzip2 and zstd."
        )));
    }
    if let Some(compression) = Compression::of_header(&head) {
        let mut start = Vec::new();
        io::copy(&mut Decompressor::new(compression, file.whole())?.take(tar::BLOCK_LEN), &mut start)?;
        let is_tar = tar::is_header(&start) || is_named(COMPRESSED_TAR_ENDINGS);
        return Ok((if is_tar { Format::Tar } else { Format::Single }, Some(compression)));
    }
    if is_named(&[".tar"]) && !head.is_empty() {
        return Ok((Format::Tar, None));
    }
    Err(HashingError::new(ErrorKind::NotArchive, "The file is not a zip, tar, gzip, xz, bzip2 or zstd file."))
}

const COMPRESSED_TAR_ENDINGS: &[&str] =
    &[".tar.gz", ".tar.xz", ".tar.bz2", ".tar.zst", ".tgz", ".txz", ".tbz", ".tbz2", ".tzst"];

fn unsupported_format(head: &[u8]) -> Option<&'static str> {
    const FORMATS: &[(&[u8], &str)] = &[
        (b"Rar!\x1a\x07", "The RAR format"),
        (b"7z\xbc\xaf\x27\x1c", "The 7z format"),
        (b"PK\x07\x08", "A zip that is split into several files"),
        (b"MSCF\0\0\0\0", "The CAB format"),
        (b"LZIP", "The lzip format"),
        (b"\x04\x22\x4d\x18", "The LZ4 format"),
        (b"\x1f\x9d", "The compress (.Z) format"),
    ];
    FORMATS.iter().find(|(magic, _)| head.starts_with(magic)).map(|(_, name)| *name)
}
