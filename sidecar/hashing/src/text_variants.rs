//! Finds out whether a text file would have the expected digest without the changes that editors and Git make.

use crate::HashConfig;
use crate::files::Source;
use memchr::{memchr, memchr_iter};
use std::path::Path;

const MAX_TEXT_LEN: u64 = 4 << 20;
const BOM: &[u8] = b"\xef\xbb\xbf";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    Lf,
    Crlf,
    FinalNewline,
    Bom,
    LineEndingsAndFinalNewline,
    LineEndingsAndBom,
    LfsPointer,
    OtherLfsPointer,
}

/// Reads the file once, and returns the first variant that has the expected digest. `config` must have exactly one
/// algorithm.
pub fn find(path: &Path, config: &HashConfig, expected: &str) -> Option<Variant> {
    let source = Source::open_whole(path).ok().filter(|source| source.size() <= MAX_TEXT_LEN)?;
    let text = source.read_range(0..source.size()).ok()?;
    source.confirm_unchanged().ok()?;
    if memchr(0, &text).is_some() {
        return None;
    }
    if let Some(id) = lfs_object_id(&text) {
        return Some(if id == expected.as_bytes() { Variant::LfsPointer } else { Variant::OtherLfsPointer });
    }
    find_in(&text, |parts| {
        let mut multi_hasher = config.start(Some(parts.iter().map(|part| part.len() as u64).sum()));
        parts.iter().for_each(|part| multi_hasher.update(part));
        config.finish(multi_hasher)[0].as_ref().is_ok_and(|digest| digest == expected)
    })
}

/// Returns the first variant of `text` that `matches` accepts. Each variant is passed as a list of parts to
/// concatenate.
fn find_in(text: &[u8], matches: impl Fn(&[&[u8]]) -> bool) -> Option<Variant> {
    let mut converted = Vec::new();
    for (ending, variant) in [(&b"\n"[..], Variant::Lf), (b"\r\n", Variant::Crlf)] {
        let other = with_line_endings(text, ending);
        if other.len() != text.len() {
            if matches(&[&other]) {
                return Some(variant);
            }
            converted.push(other);
        }
    }
    let original = (text, Variant::FinalNewline, Variant::Bom);
    let others =
        converted.iter().map(|text| (&text[..], Variant::LineEndingsAndFinalNewline, Variant::LineEndingsAndBom));
    std::iter::once(original).chain(others).find_map(|(text, by_newline, by_bom)| {
        if matches(&toggle_final_newline(text)) {
            Some(by_newline)
        } else {
            matches(&toggle_bom(text)).then_some(by_bom)
        }
    })
}

fn with_line_endings(text: &[u8], ending: &[u8]) -> Vec<u8> {
    let mut result = Vec::with_capacity(text.len() + text.len() / 16);
    let mut start = 0;
    for end in memchr_iter(b'\n', text) {
        let line = &text[start..end];
        result.extend_from_slice(line.strip_suffix(b"\r").unwrap_or(line));
        result.extend_from_slice(ending);
        start = end + 1;
    }
    result.extend_from_slice(&text[start..]);
    result
}

fn toggle_final_newline(text: &[u8]) -> [&[u8]; 2] {
    match text.strip_suffix(b"\n") {
        Some(rest) => [rest.strip_suffix(b"\r").unwrap_or(rest), b""],
        None if memchr(b'\r', text).is_some() => [text, b"\r\n"],
        None => [text, b"\n"],
    }
}

fn toggle_bom(text: &[u8]) -> [&[u8]; 2] {
    text.strip_prefix(BOM).map_or([BOM, text], |rest| [rest, b""])
}

/// The SHA-256 digest in a Git LFS pointer.
fn lfs_object_id(text: &[u8]) -> Option<&[u8]> {
    let rest = text.strip_prefix(BOM).unwrap_or(text).strip_prefix(b"version https://git-lfs")?;
    let id = rest[memchr(b'\n', rest)? + 1..].strip_prefix(b"oid sha256:")?;
    id.split(|byte| !byte.is_ascii_alphanumeric()).next().filter(|id| !id.is_empty())
}
