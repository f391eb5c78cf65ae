//! Reads a tar archive in one pass.
//!
//! The `tar` crate is used only to parse header fields. Its own iterator is not used, because it cannot read pax sparse
//! files, cuts a pax record at a newline in its value, has no limit on the length of a name, and accepts a truncated
//! archive as complete.

mod extensions;
mod sparse;

use super::errors;
use super::input::{for_each_piece, skip_zeros};
use super::member::{Member, MemberType, Members, normalize_name};
use crate::{CancelToken, HashConfig, HashingError};
use extensions::Extensions;
use std::io::{self, BufRead, Read};
use std::ops::ControlFlow;
use tar::Header;

pub const BLOCK_LEN: u64 = 512;

/// Whether these bytes are a header with the right checksum.
pub fn is_header(block: &[u8]) -> bool {
    const CHECKSUM: std::ops::Range<usize> = 148..156;
    if block.len() as u64 != BLOCK_LEN {
        return false;
    }
    // Some old tools add the bytes up as signed numbers.
    let sum = |value: fn(u8) -> i64| -> i64 {
        block.iter().enumerate().map(|(at, byte)| if CHECKSUM.contains(&at) { 32 } else { value(*byte) }).sum()
    };
    let declared = Header::from_byte_slice(block).cksum().map(i64::from);
    declared.is_ok_and(|declared| declared == sum(i64::from) || declared == sum(|byte| i64::from(byte as i8)))
}

pub fn scan(
    reader: &mut dyn BufRead,
    config: Option<&HashConfig>,
    cancel_token: &CancelToken,
) -> Result<Vec<Member>, HashingError> {
    let mut members = Members::default();
    while let Some(entry) = next_entry(reader)? {
        let (digests, rest) = entry.with_content(reader, |content| entry.member.hash(content, config, cancel_token))?;
        skip(reader, rest)?;
        let member = match &entry.hard_link {
            Some(target) => resolve_hard_link(entry.member.name, target, &members)?,
            None => Member { digests, ..entry.member },
        };
        members.add(member, &[])?;
        cancel_token.check()?;
    }
    // Reading to the end also runs the integrity checks of the compressed stream.
    let zeros = skip_zeros(reader)?;
    if !reader.fill_buf()?.is_empty() {
        return Err(errors::trailing_data("tar"));
    }
    if !zeros.is_multiple_of(BLOCK_LEN) {
        return Err(errors::damaged(
            "The tar data is truncated, or has trailing data: it does not end at a whole block.",
        ));
    }
    members.finish(cancel_token)
}

/// Calls `visit` with each member's index and content, until `visit` returns `Break`.
pub fn read(
    reader: &mut dyn BufRead,
    mut visit: impl FnMut(usize, &mut dyn BufRead) -> Result<ControlFlow<()>, HashingError>,
) -> Result<(), HashingError> {
    let mut index = 0;
    while let Some(entry) = next_entry(reader)? {
        let (flow, rest) = entry.with_content(reader, |content| visit(index, content))?;
        if flow.is_break() {
            break;
        }
        skip(reader, rest)?;
        index += 1;
    }
    Ok(())
}

struct TarEntry {
    member: Member,
    /// The number of bytes that follow in the archive, without their padding.
    stored_size: u64,
    sparse_map: Option<sparse::SparseMap>,
    hard_link: Option<Vec<u8>>,
}

impl TarEntry {
    /// Calls `work` with a reader of the member's content. Also returns the number of bytes that remain before the next
    /// header.
    fn with_content<T>(
        &self,
        reader: &mut dyn BufRead,
        work: impl FnOnce(&mut dyn BufRead) -> Result<T, HashingError>,
    ) -> Result<(T, u64), HashingError> {
        let mut stored = reader.take(self.stored_size);
        let result = match &self.sparse_map {
            Some(map) => work(&mut map.expand(&mut stored))?,
            None => work(&mut stored)?,
        };
        Ok((result, stored.limit() + padding_after(self.stored_size)))
    }
}

/// Returns `None` at the block of zeros that ends the archive.
fn next_entry(reader: &mut dyn BufRead) -> Result<Option<TarEntry>, HashingError> {
    let mut extensions = Extensions::default();
    loop {
        let mut header = Header::new_old();
        read_exact(reader, header.as_mut_bytes())?;
        if header.as_bytes().iter().all(|byte| *byte == 0) {
            return if extensions.is_empty() { Ok(None) } else { Err(errors::truncated("tar")) };
        }
        if !is_header(header.as_bytes()) {
            return Err(invalid_header("its checksum does not match"));
        }
        if !extensions.read_extension(&header, reader)? {
            return entry_of(&header, &extensions, reader).map(Some);
        }
    }
}

fn entry_of(header: &Header, extensions: &Extensions, reader: &mut dyn BufRead) -> Result<TarEntry, HashingError> {
    let name = extensions.name().map_or_else(|| name_from_header(header), |name| Ok(name.to_vec()))?;
    let link =
        extensions.link().map_or_else(|| header.link_name_bytes().unwrap_or_default().into_owned(), <[u8]>::to_vec);
    let mut stored_size = match extensions.number("size")? {
        Some(size) => size,
        None => size_of(header)?,
    };
    let type_flag = header.as_old().linkflag[0];
    let kind = match type_flag {
        0 | b'0' if name.ends_with(b"/") => MemberType::Folder,
        0 | b'0' | b'1' | b'7' | b'S' => MemberType::File,
        b'2' => MemberType::Link,
        b'3' | b'4' | b'6' => MemberType::Special,
        b'5' | b'D' => MemberType::Folder,
        other => {
            let name = errors::display_name(&name);
            let flag = char::from(other);
            return Err(errors::unsupported(format!("The member {name} is of the unsupported tar type {flag:?}.")));
        }
    };
    let has_content = kind == MemberType::File && type_flag != b'1';
    // Some tools skip that many bytes, and others read them as the next header.
    if stored_size > 0 && !has_content && type_flag != b'D' {
        return Err(errors::damaged(format!(
            "The member {} is not a file, but has a size.",
            errors::display_name(&name)
        )));
    }
    let sparse_map = if has_content { sparse::map_of(header, extensions, reader, &mut stored_size)? } else { None };
    if let Some(what) = extensions.ambiguity(sparse_map.is_some()) {
        return Err(errors::ambiguous(&name, what));
    }
    let text = |key: &str, field: String| extensions.value(key).map_or(field, errors::display_name);
    let number = |key: &str, field: io::Result<u64>| text(key, field.unwrap_or(0).to_string());
    let owner = [
        number("uid", header.uid()),
        number("gid", header.gid()),
        text("uname", errors::display_name(header.username_bytes().unwrap_or_default())),
        text("gname", errors::display_name(header.groupname_bytes().unwrap_or_default())),
    ];
    let member = Member {
        name: normalize_name(&name),
        kind,
        size: if has_content { sparse_map.as_ref().map_or(stored_size, |map| map.size) } else { 0 },
        target: if kind == MemberType::Link { link.clone() } else { Vec::new() },
        mode: header.mode().ok().map(|mode| mode & 0o7777),
        modified: [number("mtime", header.mtime()), text("atime", String::new()), text("ctime", String::new())]
            .join(" "),
        attributes: extensions.attributes(),
        owner: owner.join(":"),
        ..Member::default()
    };
    Ok(TarEntry { member, stored_size, sparse_map, hard_link: (type_flag == b'1').then_some(link) })
}

/// Returns the member's name, including the ustar prefix field where that applies. Tools decide whether to use the
/// prefix from the magic field alone, and some always use it. The GNU format stores timestamps in that field.
fn name_from_header(header: &Header) -> Result<Vec<u8>, HashingError> {
    let field =
        |range: std::ops::Range<usize>| header.as_bytes()[range].split(|byte| *byte == 0).next().unwrap_or_default();
    let name = field(0..100);
    let magic = field(257..263);
    let prefix = field(345..500);
    match magic {
        _ if prefix.is_empty() => Ok(name.to_vec()),
        b"ustar" => Ok([prefix, name].join(&b'/')),
        b"ustar " if prefix.iter().all(u8::is_ascii_digit) => Ok(name.to_vec()),
        _ => Err(errors::ambiguous(name, "its header has a prefix that its format does not allow")),
    }
}

/// Returns the member for a hard link, which is another name for an earlier member.
fn resolve_hard_link(name: Vec<u8>, target: &[u8], members: &Members) -> Result<Member, HashingError> {
    let index = members.index_of(target).filter(|index| members.all[*index].kind != MemberType::Folder);
    let Some(index) = index else {
        let name = errors::display_name(&name);
        let target = errors::display_name(target);
        return Err(errors::damaged(format!(
            "The member {name} is a hard link to {target}, which is not in the archive."
        )));
    };
    let original = members.all[index].clone();
    Ok(Member { name, content_in: original.content_in.or(Some(index)), ..original })
}

fn size_of(header: &Header) -> Result<u64, HashingError> {
    if header.as_old().size.iter().all(|byte| matches!(byte, 0 | b' ')) {
        return Ok(0);
    }
    header.entry_size().ok().filter(|size| *size < 1 << 62).ok_or_else(|| invalid_header("its size is not a number"))
}

fn invalid_header(cause: &str) -> HashingError {
    errors::damaged(format!("A tar header is corrupt: {cause}."))
}

fn padding_after(size: u64) -> u64 {
    size.wrapping_neg() % BLOCK_LEN
}

fn read_exact(reader: &mut dyn BufRead, buffer: &mut [u8]) -> Result<(), HashingError> {
    reader.read_exact(buffer).map_err(|error| errors::from_decoder_error("tar", error))
}

fn skip(reader: &mut dyn BufRead, count: u64) -> Result<(), HashingError> {
    // No real token is needed, because the underlying reader checks for cancellation.
    let skipped = for_each_piece(&mut reader.take(count), &CancelToken::default(), |_| Ok(()))?;
    if skipped == count { Ok(()) } else { Err(errors::truncated("tar")) }
}
