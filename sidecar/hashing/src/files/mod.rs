//! Getting the bytes of files to the hashers.
//!
//! `schedule` shares a job's files among the cores. The `small` ones are read whole. Larger ones are dealt out and go
//! `side_by_side`, one worker to a core; a file that would hold up the job gets a `pipeline` of its own, as does a
//! pipe. `source` guards each against change, and `policy` decides how it is read.

mod admission;
mod dealing;
mod flow;
#[cfg(target_os = "linux")]
mod mapping;
mod nearby;
mod ordered_walk;
pub(crate) mod pipeline;
mod policy;
mod queue_depth;
mod real_folder;
mod schedule;
mod second_reading;
mod side_by_side;
mod sieve;
mod small;
mod source;
mod storage;
mod task;
mod threads;
mod together;
mod walk;

pub use crate::stamp::{LinkIdentity, Stamp};
pub use flow::{hash_flow, hash_open_file};
pub use ordered_walk::{OrderedWalk, Walked};
pub use real_folder::RealFolder;
pub use second_reading::hash_files;
pub use sieve::Globs;
pub(crate) use source::Source;
pub(crate) use threads::{cores, map_each_in_parallel};
pub use threads::{limit_threads, map_in_parallel};
pub use walk::{ListOptions, Listed, Listing, list_files};

use crate::{Control, Digests, FileError, Recipe, lock};
use std::path::{Path, PathBuf};

pub struct Job<'a> {
    pub paths: &'a [PathBuf],
    pub recipe: &'a Recipe,
    pub options: Options,
    pub control: &'a Control,
    pub observer: &'a dyn Observer,
}

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub range: Option<ByteRange>,
    /// Whether large files are mapped. Left out, it is measured.
    pub map: Option<bool>,
    /// Whether one reader goes through the files in turn. Left out, that is done on spinning disks.
    pub sequential: Option<bool>,
}

#[derive(Clone, Copy)]
pub struct ByteRange {
    pub start: u64,
    /// Left out, the range runs to the end.
    pub length: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hashed {
    /// The number of bytes hashed.
    pub size: u64,
    pub digests: Digests,
    /// Of the file, the same before and after it was read.
    pub stamp: Stamp,
}

pub type Outcome = Result<Hashed, FileError>;

/// Hears from the job's threads. Files are known by their index in `Job::paths`.
pub trait Observer: Sync {
    /// Called only for files that take more than one read.
    fn advanced(&self, index: usize, bytes_done: u64, size: u64);
    /// Called once for each file, unless the job is cancelled.
    fn finished(&self, index: usize, outcome: Outcome);
}

/// Looks at a regular file without reading it.
pub fn stamp_of_file(path: &Path) -> Result<Stamp, FileError> {
    crate::system::look(path)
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
