//! Reads files and passes their bytes to the hashers.
//!
//! The entry point is `retry::hash_files`. It calls `schedule`, which distributes a job's files among the cores.
//! `small` reads small files whole. Larger files go through the `work_queue` to `multi_buffer`, which runs one worker
//! on each core. A pipe, or a file so large that it would delay the job, gets its own `pipeline`. `source` detects
//! changes to a file while it is read, and `policy` decides how it is read.

mod admission;
mod canonical_folder;
mod dir_handle_cache;
mod ignore_files;
mod listing;
#[cfg(target_os = "linux")]
mod mapping;
mod multi_buffer;
mod piece_buffer;
pub(crate) mod pipeline;
mod policy;
mod queue_depth;
mod retry;
mod schedule;
mod small;
mod source;
mod storage;
mod streaming;
mod task;
mod threads;
mod walk;
mod walk_filter;
mod work_queue;

pub use crate::stamp::{LinkIdentity, Stamp};
pub use canonical_folder::CanonicalFolder;
pub use listing::{ListOptions, Listing, ListingEntry, list_files};
pub use retry::hash_files;
pub(crate) use source::Source;
pub use streaming::{hash_open_file, hash_reader};
pub(crate) use threads::{cores, map_each_in_parallel};
pub use threads::{limit_threads, map_in_parallel};
pub use walk::{OrderedWalk, WalkEntry, WalkOptions};
pub use walk_filter::Globs;

use crate::{CancelToken, Digests, HashConfig, HashingError, lock};
use std::path::{Path, PathBuf};

pub struct Job<'a> {
    pub paths: &'a [PathBuf],
    pub config: &'a HashConfig,
    pub options: Options,
    pub cancel_token: &'a CancelToken,
    pub observer: &'a dyn Observer,
}

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub range: Option<FileRange>,
    /// Whether large files are memory-mapped. If `None`, both methods are timed and the faster one is used.
    pub map: Option<bool>,
    /// Whether a single thread reads the files one after another. If `None`, that is done only on spinning disks.
    pub sequential: Option<bool>,
}

#[derive(Clone, Copy)]
pub struct FileRange {
    pub start: u64,
    /// If `None`, the range runs to the end of the file.
    pub length: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HashedFile {
    /// The number of bytes hashed.
    pub size: u64,
    pub digests: Digests,
    /// The file's stamp, which was the same before and after the file was read.
    pub stamp: Stamp,
}

pub type Outcome = Result<HashedFile, HashingError>;

/// Receives progress and results from the job's threads. Files are identified by their index in `Job::paths`.
pub trait Observer: Sync {
    /// Reports progress in one file. Called only for files that take more than one read.
    fn on_progress(&self, index: usize, bytes_done: u64, size: u64);
    /// Called once for each file, unless the job is cancelled.
    fn on_finished(&self, index: usize, outcome: Outcome);
}

/// Returns the stamp of a regular file without reading its content.
pub fn stamp_of_file(path: &Path) -> Result<Stamp, HashingError> {
    crate::system::stamp_of_path(path)
}

/// Runs `work` on this thread and `count - 1` others.
fn on_threads(count: usize, work: impl Fn() + Sync) {
    std::thread::scope(|scope| {
        for _ in 1..count {
            scope.spawn(&work);
        }
        work();
    });
}
