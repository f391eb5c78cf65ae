//! Unpacks the members of a zip, in parallel.

mod directory;
mod layout;
mod names;

pub use directory::has_directory;

use super::compression::{Compression, Decompressor};
use super::input::{PackedFile, PackedReader, for_each_piece};
use super::member::{Member, MemberType, Members};
use super::{errors, read_ahead};
use crate::files::map_each_in_parallel;
use crate::{HashConfig, HashingError};
use crc_fast::{CrcAlgorithm, Digest};
use directory::{Directory, ZipEntry};
use flate2::bufread::DeflateDecoder;
use rawzip::CompressionMethod;
use std::io::{self, BufRead, Read};

const MAX_LINK_TARGET_LEN: u64 = 4096;

/// Lists the members, and hashes them if `config` is given. If a member cannot be unpacked, its `error` is set and the
/// scan continues.
pub fn scan(file: &PackedFile, config: Option<&HashConfig>) -> Result<Vec<Member>, HashingError> {
    let directory = directory::read(file)?;
    layout::check(&directory)?;
    // Start with the largest members, so that the scan does not end with one core working on a large member.
    let mut order: Vec<usize> = (0..directory.entries.len()).collect();
    order.sort_by_key(|index| std::cmp::Reverse(directory.entries[*index].member.size));
    let unpack = |index: &usize| {
        let entry = &directory.entries[*index];
        let mut member = entry.member.clone();
        member.error = unpack_member(&directory, entry, config, &mut member).err();
        (*index, member)
    };
    let mut unpacked = map_each_in_parallel(&order, file.cancel_token, unpack).unwrap_or_default();
    file.cancel_token.check()?;
    unpacked.sort_unstable_by_key(|(index, _)| *index);
    let mut members = Members::default();
    for ((_, member), entry) in unpacked.into_iter().zip(&directory.entries) {
        members.add(member, &names::alternative_names(&entry.raw_name, &entry.full_name))?;
    }
    members.finish(file.cancel_token)
}

pub fn read(
    file: &PackedFile,
    indices: &[usize],
    mut visit: impl FnMut(usize, &mut dyn BufRead) -> Result<(), HashingError>,
) -> Result<(), HashingError> {
    let directory = directory::read(file)?;
    for index in indices {
        let entry = directory.entries.get(*index).ok_or_else(HashingError::changed)?;
        with_content(&directory, entry, |content| visit(*index, content))?;
    }
    Ok(())
}

/// Unpacks one member, and fills in its digests or its link target. A zip stores a symbolic link's target as the
/// member's content.
fn unpack_member(
    directory: &Directory,
    entry: &ZipEntry,
    config: Option<&HashConfig>,
    member: &mut Member,
) -> Result<(), HashingError> {
    if member.kind == MemberType::Link && member.size > MAX_LINK_TARGET_LEN {
        return Err(errors::damaged("The member is a symbolic link whose target is too long."));
    }
    if config.is_none() && member.kind != MemberType::Link {
        return Ok(());
    }
    let cancel_token = directory.file().cancel_token;
    with_content(directory, entry, |content| {
        member.digests = member.hash(content, config, cancel_token)?;
        let is_link = member.kind == MemberType::Link;
        let rest = for_each_piece(content, cancel_token, |piece| {
            member.target.extend(if is_link { piece } else { &[] });
            Ok(())
        })?;
        if rest > 0 && !is_link { Err(errors::damaged("The member is a folder, but has content.")) } else { Ok(()) }
    })
}

fn with_content<T>(
    directory: &Directory,
    entry: &ZipEntry,
    work: impl FnOnce(&mut dyn BufRead) -> Result<T, HashingError>,
) -> Result<T, HashingError> {
    if entry.flags.is_encrypted() {
        return Err(errors::unsupported("The member is encrypted."));
    }
    let file = directory.file();
    let input = file.input(layout::data_range(directory, entry)?);
    let method = match entry.method.as_u16() {
        0 => MethodReader::Stored(input),
        8 => MethodReader::Deflate(DeflateDecoder::new(input)),
        12 => MethodReader::Other(Decompressor::new(Compression::Bzip2, input)?),
        93 => MethodReader::Other(Decompressor::new(Compression::Zstd, input)?),
        95 => MethodReader::Other(Decompressor::new(Compression::Xz, input)?),
        _ => return Err(unsupported_method(entry.method)),
    };
    let mut content = CheckedReader { method, entry, crc: Digest::new(CrcAlgorithm::Crc32IsoHdlc), size: 0 };
    // Members are already unpacked in parallel, so only a member that is a large part of the archive needs a second
    // thread.
    let is_most_of_archive = entry.compressed_size > file.size() / 3;
    read_ahead::buffered(&mut content, if is_most_of_archive { entry.compressed_size } else { 0 }, work)
}

fn unsupported_method(method: CompressionMethod) -> HashingError {
    let name = method.name().map(|name| format!(" ({name})")).unwrap_or_default();
    errors::unsupported(format!("The member uses the unsupported compression method {}{name}.", method.as_u16()))
}

enum MethodReader<'a> {
    Stored(PackedReader<'a>),
    Deflate(DeflateDecoder<PackedReader<'a>>),
    Other(Decompressor<'a>),
}

/// A reader of a member's content. It reports the end of the data only if the size and the CRC match the central
/// directory.
struct CheckedReader<'a> {
    method: MethodReader<'a>,
    entry: &'a ZipEntry,
    crc: Digest,
    size: u64,
}

impl Read for CheckedReader<'_> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        let count = match &mut self.method {
            MethodReader::Stored(input) => input.read(output)?,
            MethodReader::Deflate(decoder) => {
                decoder.read(output).map_err(|error| errors::from_decoder_error("deflate", error))?
            }
            MethodReader::Other(decoder) => decoder.read(output)?,
        };
        self.crc.update(&output[..count]);
        self.size += count as u64;
        let has_ended = count == 0 && !output.is_empty();
        if has_ended && self.crc.finalize() != u64::from(self.entry.crc) {
            return Err(errors::damaged("The member's CRC does not match its content.").into());
        }
        if self.size > self.entry.member.size || (has_ended && self.size < self.entry.member.size) {
            return Err(
                errors::damaged("The member is corrupt: its size does not match the zip's central directory.").into()
            );
        }
        if has_ended && matches!(&self.method, MethodReader::Deflate(decoder) if decoder.get_ref().remaining() > 0) {
            return Err(errors::trailing_data("deflate").into());
        }
        Ok(count)
    }
}
