//! Checks that a zip's local headers are consistent with its central directory. Some tools read the local headers from
//! the start of the file, and others read the directory.

use super::directory::{Directory, ZipEntry, from_zip_error};
use super::names::{has_unicode_field, name_of};
use crate::HashingError;
use crate::unpacking::errors;
use crate::unpacking::input::PackedFile;
use std::ops::Range;

const LOCAL_SIGNATURE: &[u8] = b"PK\x03\x04";
const DESCRIPTOR_SIGNATURE: &[u8] = b"PK\x07\x08";
const MAX_DESCRIPTOR_LEN: u64 = 24;
/// Android stores a package's signatures between the last member and the central directory, in a block that ends with
/// these bytes.
const APK_SIGNATURE_END: &[u8] = b"APK Sig Block 42";
const MAX_APK_SIGNATURE_LEN: u64 = 16 << 20;

/// Checks that every byte before the central directory belongs to exactly one member, and that no data follows the
/// directory.
pub fn check(directory: &Directory) -> Result<(), HashingError> {
    let file = directory.file();
    let start_of_directory = directory.archive.directory_offset();
    let mut entries: Vec<&ZipEntry> = directory.entries.iter().collect();
    entries.sort_by_key(|entry| entry.header_offset);
    if let Some(pair) = entries.windows(2).find(|pair| pair[0].header_offset == pair[1].header_offset) {
        return Err(overlap_error(pair[0], Some(pair[1])));
    }
    let start = entries.first().map_or(start_of_directory, |first| first.header_offset);
    if start > 0 && !entries.is_empty() {
        return Err(errors::unsupported(format!(
            "The zip has {start} bytes of other data before its first member, as a self-extracting archive does."
        )));
    }
    let mut buffer = vec![0; 2 * usize::from(u16::MAX)];
    for (index, entry) in entries.iter().enumerate() {
        file.cancel_token.check()?;
        let next = entries.get(index + 1).copied();
        let limit = next.map_or(start_of_directory, |next| next.header_offset);
        check_local_header(directory, entry, &mut buffer)?;
        let end = data_range(directory, entry)?.end;
        if end > limit {
            return Err(overlap_error(entry, next));
        }
        let end = end + descriptor_len(file, entry, end..limit)?;
        if end < limit && (next.is_some() || !is_apk_signature(file, end..limit)?) {
            return Err(stray_bytes_error(file, entry, end..limit)?);
        }
    }
    let is_hiding_members = entries.is_empty() && start > 0;
    if is_hiding_members || !file.input(directory.archive.end_offset().min(file.size())..file.size()).skip_padding()? {
        return Err(errors::trailing_data("zip"));
    }
    Ok(())
}

/// Returns the range of a member's compressed bytes in the file.
pub fn data_range(directory: &Directory, entry: &ZipEntry) -> Result<Range<u64>, HashingError> {
    let found = directory.archive.get_entry(entry.wayfinder).map_err(|error| header_error(entry, error))?;
    let (start, end) = found.compressed_data_range();
    if end > directory.file().size() { Err(overlap_error(entry, None)) } else { Ok(start..end) }
}

fn check_local_header(directory: &Directory, entry: &ZipEntry, buffer: &mut [u8]) -> Result<(), HashingError> {
    /// The flags for encryption, the data descriptor, and UTF-8.
    const COMPARED_FLAGS: u16 = 0x0809;
    let found = directory.archive.get_entry(entry.wayfinder).map_err(|error| header_error(entry, error))?;
    let local = found.local_header(buffer).map_err(|error| header_error(entry, error))?;
    let raw_name = local.file_path().as_bytes();
    let is_same_name = raw_name == entry.raw_name
        && (!has_unicode_field(local.extra_fields()) || name_of(raw_name, local.extra_fields()) == entry.full_name);
    // If there is a data descriptor, the local header may have zeros for values that were not known when it was
    // written.
    let is_deferred = entry.flags.has_data_descriptor();
    let is_consistent =
        |local: u64, declared: u64| local == declared || (is_deferred && [0, u32::MAX.into()].contains(&local));
    let fields = [
        ("name", is_same_name),
        ("flags", (local.flags().bits() ^ entry.flags.bits()) & COMPARED_FLAGS == 0),
        ("compression method", local.compression_method() == entry.method),
        // An encrypted member may have part of its timestamp in place of the CRC.
        ("CRC", is_consistent(local.crc32().into(), entry.crc.into()) || entry.flags.is_encrypted()),
        ("size", is_consistent(local.uncompressed_size_hint(), entry.member.size)),
        (
            "compressed size",
            is_consistent(local.compressed_size_hint(), entry.compressed_size) || entry.flags.is_encrypted(),
        ),
    ];
    match fields.iter().find(|(_, is_same)| !is_same) {
        Some((field, _)) => Err(mismatch_error("local header", entry, field)),
        None => Ok(()),
    }
}

/// Checks the data descriptor at the start of `gap` and returns its length, or 0 if the member has none. The
/// descriptor's signature is optional, and its size fields have four or eight bytes.
fn descriptor_len(file: &PackedFile, entry: &ZipEntry, gap: Range<u64>) -> Result<u64, HashingError> {
    if !entry.flags.has_data_descriptor() {
        return Ok(0);
    }
    let bytes = file.bytes_at(gap.start, (gap.end - gap.start).min(MAX_DESCRIPTOR_LEN))?;
    let compressed = entry.compressed_size.to_le_bytes();
    let size = entry.member.size.to_le_bytes();
    let forms = [(DESCRIPTOR_SIGNATURE, 8), (DESCRIPTOR_SIGNATURE, 4), (&[], 8), (&[], 4)];
    let mut forms = forms.iter().map(|&(signature, width)| {
        [signature, &entry.crc.to_le_bytes(), &compressed[..width], &size[..width]].concat()
    });
    let form = forms.find(|form| bytes.starts_with(form));
    form.map(|form| form.len() as u64).ok_or_else(|| mismatch_error("data descriptor", entry, "CRC or size"))
}

/// Whether `gap` is an APK signing block that contains no local header. A tool that reads from the start of the file
/// skips such a block.
fn is_apk_signature(file: &PackedFile, gap: Range<u64>) -> Result<bool, HashingError> {
    if gap.end - gap.start > MAX_APK_SIGNATURE_LEN {
        return Ok(false);
    }
    let bytes = file.bytes_at(gap.start, gap.end - gap.start)?;
    Ok(bytes.ends_with(APK_SIGNATURE_END) && memchr::memmem::find(&bytes, LOCAL_SIGNATURE).is_none())
}

fn stray_bytes_error(file: &PackedFile, after: &ZipEntry, gap: Range<u64>) -> Result<HashingError, HashingError> {
    let name = errors::display_name(&after.member.name);
    Ok(errors::damaged(if file.bytes_at(gap.start, 4)? == LOCAL_SIGNATURE {
        format!(
            "After {name}, the zip has a member that its central directory does not list. Some tools would unpack it."
        )
    } else {
        format!("The zip has {} bytes after {name} that belong to no member.", gap.end - gap.start)
    }))
}

fn header_error(entry: &ZipEntry, error: rawzip::Error) -> HashingError {
    from_zip_error(&format!("The local header of {}", errors::display_name(&entry.member.name)), error)
}

fn mismatch_error(part: &str, entry: &ZipEntry, field: &str) -> HashingError {
    let name = errors::display_name(&entry.member.name);
    errors::damaged(format!("The {part} of {name} disagrees with the zip's central directory about its {field}."))
}

fn overlap_error(entry: &ZipEntry, next: Option<&ZipEntry>) -> HashingError {
    let name = errors::display_name(&entry.member.name);
    errors::damaged(match next {
        Some(next) => format!("The members {name} and {} overlap.", errors::display_name(&next.member.name)),
        None => format!("The member {name} overlaps the zip's central directory."),
    })
}
