//! Reads a zip's central directory.

use super::names::{has_conflicting_unicode_name, name_of};
use crate::HashingError;
use crate::unpacking::input::PackedFile;
use crate::unpacking::member::{Member, MemberType, normalize_name};
use crate::unpacking::{MAX_MEMBERS, errors};
use data_encoding::HEXLOWER;
use rawzip::{CompressionMethod, CreatorSystem, EntryFlags, ReaderAt, ZipArchive, ZipFileHeaderRecord, ZipLocator};
use std::io;

const UNIX_OWNER_FIELD: u16 = 0x7875;
const DOS_FOLDER: u32 = 0x10;
/// The file types, as stored in the top four bits of a Unix mode.
const UNIX_FOLDER: u32 = 0o4;
const UNIX_LINK: u32 = 0o12;

pub struct ZipEntry {
    pub member: Member,
    /// The name as it is stored in the zip.
    pub raw_name: Vec<u8>,
    /// The name after decoding, but before normalization.
    pub full_name: String,
    pub flags: EntryFlags,
    pub method: CompressionMethod,
    pub crc: u32,
    pub compressed_size: u64,
    pub header_offset: u64,
    pub wayfinder: rawzip::ZipArchiveEntryWayfinder,
}

pub struct Directory<'a> {
    pub archive: ZipArchive<&'a PackedFile<'a>>,
    pub entries: Vec<ZipEntry>,
}

impl<'a> Directory<'a> {
    pub fn file(&self) -> &'a PackedFile<'a> {
        self.archive.get_ref()
    }
}

pub fn has_directory(file: &PackedFile) -> bool {
    locate(file, &mut vec![0; rawzip::RECOMMENDED_BUFFER_SIZE]).is_ok()
}

pub fn read<'a>(file: &'a PackedFile<'a>) -> Result<Directory<'a>, HashingError> {
    let mut buffer = vec![0; rawzip::MAX_CENTRAL_DIRECTORY_RECORD_SIZE];
    let archive = locate(file, &mut buffer)?;
    // This field is the disk number of a split zip. Zip64 may set it to 0xffff.
    if !matches!(file.bytes_at(archive.eocd_offset() + 4, 2)?[..], [0, 0] | [0xff, 0xff]) {
        return Err(errors::unsupported("A zip that is split into several files is not supported."));
    }
    let mut all = Vec::new();
    let mut records = archive.entries(&mut buffer);
    while let Some(record) =
        records.next_entry().map_err(|error| from_zip_error("The zip's central directory", error))?
    {
        file.cancel_token.check()?;
        if all.len() == MAX_MEMBERS {
            return Err(errors::too_many_members());
        }
        all.push(entry_of(&record)?);
    }
    // Without Zip64, old tools let the count wrap around.
    let declared = archive.entries_hint();
    if ![all.len() as u64, all.len() as u64 % 0x1_0000].contains(&declared) {
        let message = format!("The zip's central directory is corrupt: it has {} members, not {declared}.", all.len());
        return Err(errors::damaged(message));
    }
    Ok(Directory { archive, entries: all })
}

fn locate<'a>(file: &'a PackedFile<'a>, buffer: &mut [u8]) -> Result<ZipArchive<&'a PackedFile<'a>>, HashingError> {
    ZipLocator::new().locate_in_reader(file, buffer, file.size()).map_err(|(_, error)| match error.kind() {
        rawzip::ErrorKind::MissingEndOfCentralDirectory => {
            errors::damaged("The zip is truncated: the central directory at its end is missing.")
        }
        _ => from_zip_error("The zip's central directory", error),
    })
}

/// Converts a `rawzip` error into a message for the user. `what` is the part of the zip that was being read.
pub fn from_zip_error(what: &str, error: rawzip::Error) -> HashingError {
    match error.kind() {
        rawzip::ErrorKind::IO(cause) => HashingError::from_wrapped(cause),
        _ => None,
    }
    .unwrap_or_else(|| errors::damaged(format!("{what} is corrupt or truncated ({error}).")))
}

fn entry_of(record: &ZipFileHeaderRecord) -> Result<ZipEntry, HashingError> {
    let raw_name = record.file_path().as_bytes().to_vec();
    let is_from_unix = [CreatorSystem::UNIX, CreatorSystem::MACOS].contains(&record.version_made_by().creator_system());
    let full_name = name_of(&raw_name, record.extra_fields());
    // Some Windows tools write backslashes, although the format forbids it.
    let name = if is_from_unix { full_name.clone() } else { full_name.replace('\\', "/") };
    let mode = Some(record.external_attributes() >> 16).filter(|mode| is_from_unix && *mode != 0);
    let attributes = record.external_attributes();
    let kind = match attributes >> 28 {
        _ if name.ends_with('/') || attributes & DOS_FOLDER != 0 => MemberType::Folder,
        UNIX_FOLDER if is_from_unix => MemberType::Folder,
        UNIX_LINK if is_from_unix => MemberType::Link,
        UNIX_LINK => return Err(errors::ambiguous(&raw_name, "it is marked as a link, but was not created on Unix")),
        _ => MemberType::File,
    };
    if has_conflicting_unicode_name(&raw_name, &full_name, record.flags().is_utf8()) {
        return Err(errors::ambiguous(&raw_name, "its Unicode field gives it another name"));
    }
    let owner = record.extra_fields().find(|(id, _)| id.as_u16() == UNIX_OWNER_FIELD);
    let member = Member {
        name: normalize_name(name.as_bytes()),
        kind,
        size: record.uncompressed_size_hint(),
        mode: mode.map(|mode| mode & 0o7777),
        modified: record.last_modified().to_string(),
        owner: owner.map(|(_, bytes)| HEXLOWER.encode(bytes)).unwrap_or_default(),
        packing: format!("{}:{}", record.compression_method().as_u16(), record.compressed_size_hint()),
        ..Member::default()
    };
    Ok(ZipEntry {
        member,
        raw_name,
        full_name,
        flags: record.flags(),
        method: record.compression_method(),
        crc: record.crc32(),
        compressed_size: record.compressed_size_hint(),
        header_offset: record.local_header_offset(),
        wayfinder: record.wayfinder(),
    })
}

impl ReaderAt for PackedFile<'_> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        Ok(self.source.read_at(offset.min(self.size()), buffer)?)
    }
}
