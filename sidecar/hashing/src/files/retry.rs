//! Reads a file a second time if only its change time (ctime) changed during the first read.

use super::{Job, Observer, Outcome, lock, schedule};
use crate::HashingError;
use std::sync::Mutex;

/// Hashes the job's files, and reports each result to the job's observer. Returns when all files are done or the job is
/// cancelled.
pub fn hash_files(job: &Job) {
    let first = FirstPassObserver { observer: job.observer, ctime_changed: Mutex::default() };
    schedule::run(&Job { observer: &first, ..*job });
    let indices = std::mem::take(&mut *lock(&first.ctime_changed));
    if !indices.is_empty() {
        let paths: Vec<_> = indices.iter().map(|index| job.paths[*index].clone()).collect();
        schedule::run(&Job { paths: &paths, observer: &RetryObserver { observer: job.observer, indices }, ..*job });
    }
}

struct FirstPassObserver<'a> {
    observer: &'a dyn Observer,
    ctime_changed: Mutex<Vec<usize>>,
}

impl Observer for FirstPassObserver<'_> {
    fn on_progress(&self, index: usize, bytes_done: u64, size: u64) {
        self.observer.on_progress(index, bytes_done, size);
    }

    fn on_finished(&self, index: usize, outcome: Outcome) {
        match outcome.as_ref().is_err_and(HashingError::is_retryable) {
            true => lock(&self.ctime_changed).push(index),
            false => self.observer.on_finished(index, outcome),
        }
    }
}

struct RetryObserver<'a> {
    observer: &'a dyn Observer,
    /// For each retried file, its index in the original job.
    indices: Vec<usize>,
}

impl Observer for RetryObserver<'_> {
    fn on_progress(&self, index: usize, bytes_done: u64, size: u64) {
        self.observer.on_progress(self.indices[index], bytes_done, size);
    }

    fn on_finished(&self, index: usize, outcome: Outcome) {
        self.observer.on_finished(self.indices[index], outcome);
    }
}
