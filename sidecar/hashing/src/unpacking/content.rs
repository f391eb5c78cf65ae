//! Hashes the unpacked content of compressed files.

use super::compression::{Compression, Decompressor, HEADER_LEN};
use super::input::{PackedFile, ReadProgress, for_each_piece};
use super::read_ahead;
use crate::files::{HashedFile, Outcome, map_each_in_parallel};
use crate::{CancelToken, Digests, ErrorKind, HashConfig, HashingError, NoValue};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

pub struct ContentJob<'a> {
    pub files: &'a [(PathBuf, ReadProgress)],
    pub config: &'a HashConfig,
    /// These bytes are hashed before and after each file's content, as some signatures need.
    pub before: &'a [u8],
    pub after: &'a [u8],
    /// The maximum number of bytes to unpack, for all the files together.
    pub budget: Option<u64>,
    pub cancel_token: &'a CancelToken,
}

/// Decompresses and hashes each file. Each outcome has the size of the content and the stamp of the compressed file.
/// Returns `None` if cancelled.
pub fn hash_contents(job: &ContentJob) -> Option<Vec<Outcome>> {
    let unpacked_bytes = AtomicU64::new(0);
    let hash_file = |(path, progress): &(PathBuf, ReadProgress)| {
        PackedFile::with(path, job.cancel_token, progress, |file| {
            let Content { size, digests, .. } = hash_content(file, job, None, &unpacked_bytes)?;
            Ok(HashedFile { size, digests, stamp: file.source.stamp })
        })
    };
    match job.budget {
        // Process the files in order, so that the budget is used for the first files and is not split among all of
        // them.
        Some(_) => Some(job.files.iter().map(hash_file).collect()),
        None => map_each_in_parallel(job.files, job.cancel_token, hash_file),
    }
}

pub(super) struct Content {
    pub size: u64,
    pub digests: Digests,
    pub has_checksum: bool,
}

/// Decompresses and hashes one file. Does so a second time if an algorithm needs the content's length in advance.
pub(super) fn hash_content(
    file: &PackedFile,
    job: &ContentJob,
    length: Option<u64>,
    unpacked_bytes: &AtomicU64,
) -> Result<Content, HashingError> {
    let input = file.whole();
    let Some(compression) = Compression::of_header(&input.peek(HEADER_LEN)?) else {
        return Err(HashingError::new(
            ErrorKind::NotArchive,
            "The file is not compressed with gzip, xz, bzip2 or zstd.",
        ));
    };
    let count_against_budget = |count: usize| match job.budget {
        Some(budget) if unpacked_bytes.fetch_add(count as u64, Ordering::Relaxed) + count as u64 > budget => {
            Err(HashingError::new(ErrorKind::OverBudget, "The unpacked content exceeds the size limit."))
        }
        _ => Ok(()),
    };
    count_against_budget(0)?;
    let mut multi_hasher = job.config.start(length);
    multi_hasher.update(job.before);
    let mut decoder = Decompressor::new(compression, input)?;
    let size = read_ahead::buffered(&mut decoder, file.size(), |content| {
        for_each_piece(content, job.cancel_token, |piece| {
            multi_hasher.update(piece);
            count_against_budget(piece.len())
        })
    })?;
    multi_hasher.update(job.after);
    let digests = job.config.finish(multi_hasher);
    if length.is_none() && digests.contains(&Err(NoValue::UnknownLength)) {
        return hash_content(file, job, Some(size + (job.before.len() + job.after.len()) as u64), unpacked_bytes);
    }
    Ok(Content { size, digests, has_checksum: decoder.has_checksum })
}
