//! The errors for compressed files and archives.

use super::{MAX_DECODER_MEMORY, MAX_MEMBERS};
use crate::{ErrorKind, HashingError};
use std::io;

/// The error for a file that violates its format, or that two tools could unpack differently.
pub fn damaged(message: impl Into<String>) -> HashingError {
    HashingError::new(ErrorKind::DamagedArchive, message)
}

pub fn ambiguous(name: &[u8], what: &str) -> HashingError {
    damaged(format!("The member {} is ambiguous: {what}, so tools would unpack it differently.", display_name(name)))
}

/// The error for a file that may be valid, but that Hashwright cannot unpack.
pub fn unsupported(message: impl Into<String>) -> HashingError {
    HashingError::new(ErrorKind::UnsupportedArchive, message)
}

pub fn truncated(format: &str) -> HashingError {
    damaged(format!("The {format} data is truncated: it ends too early."))
}

pub fn trailing_data(format: &str) -> HashingError {
    damaged(format!("There is trailing data after the end of the {format} data."))
}

pub fn bad_checksum(format: &str) -> HashingError {
    damaged(format!("The {format} data is corrupt: its CRC or checksum does not match its content."))
}

pub fn too_many_members() -> HashingError {
    unsupported(format!("The archive has more than the limit of {MAX_MEMBERS} members."))
}

pub fn display_name(name: &[u8]) -> String {
    String::from_utf8_lossy(name).into_owned()
}

/// Converts a decoder's error into a message for the user. An error from reading the file is returned unchanged.
pub fn from_decoder_error(format: &str, error: io::Error) -> HashingError {
    if let Some(own) = HashingError::from_wrapped(&error) {
        return own;
    }
    let text = error.to_string();
    if error.kind() == io::ErrorKind::UnexpectedEof {
        truncated(format)
    } else if error.kind() == io::ErrorKind::OutOfMemory || text.contains("too much memory") {
        unsupported(format!(
            "The {format} data needs more than the limit of {} MiB of memory.",
            MAX_DECODER_MEMORY >> 20
        ))
    } else if error.kind() == io::ErrorKind::Unsupported || text.contains("ictionary mismatch") {
        unsupported(format!("The {format} data uses an unsupported feature ({text})."))
    } else if text.contains("checksum") {
        bad_checksum(format)
    } else {
        damaged(format!("The {format} data is corrupt ({text})."))
    }
}
