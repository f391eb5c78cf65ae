//! Getting the bytes of files to the hashers.
//!
//! `schedule` shares a job's files among the cores. The `small` ones are read whole. Larger ones are dealt out and go
//! `multi_buffer`, one worker to a core; a file that would hold up the job gets a `pipeline` of its own, as does a
//! pipe. `source` guards each against change, and `policy` decides how it is read.

mod admission;
mod canonical_folder;
mod dir_handle_cache;
#[cfg(target_os = "linux")]
mod mapping;
mod multi_buffer;
mod ordered_walk;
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
pub use ordered_walk::{OrderedWalk, WalkEntry};
pub use retry::hash_files;
pub(crate) use source::Source;
pub use streaming::{hash_open_file, hash_reader};
pub(crate) use threads::{cores, map_each_in_parallel};
pub use threads::{limit_threads, map_in_parallel};
pub use walk::{ListOptions, Listing, ListingEntry, list_files};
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
    /// Whether large files are mapped. Left out, it is measured.
    pub map: Option<bool>,
    /// Whether one reader goes through the files in turn. Left out, that is done on spinning disks.
    pub sequential: Option<bool>,
}

#[derive(Clone, Copy)]
pub struct FileRange {
    pub start: u64,
    /// Left out, the range runs to the end.
    pub length: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HashedFile {
    /// The number of bytes hashed.
    pub size: u64,
    pub digests: Digests,
    /// Of the file, the same before and after it was read.
    pub stamp: Stamp,
}

pub type Outcome = Result<HashedFile, HashingError>;

/// Hears from the job's threads. Files are known by their index in `Job::paths`.
pub trait Observer: Sync {
    /// Called only for files that take more than one read.
    fn on_progress(&self, index: usize, bytes_done: u64, size: u64);
    /// Called once for each file, unless the job is cancelled.
    fn on_finished(&self, index: usize, outcome: Outcome);
}

/// Looks at a regular file without reading it.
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
