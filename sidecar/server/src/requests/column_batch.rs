//! Hashes the files for the requests that return their results as columns (parallel arrays).

use super::Context;
use crate::rpc::Error;
use crate::wire::{self, ActiveFile, Batch, BatchProgress, FileResult};
use hashwright_hashing::files::{self, Job, Observer, Options, Outcome};
use hashwright_hashing::{HashConfig, lock};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

/// A request that finishes within this time sends its results only once, in the response.
const SHORT_JOB: Duration = Duration::from_millis(300);

/// Hashes the files, and returns the outcomes in the order of `paths`.
pub fn hash(context: &Context, paths: &[PathBuf], batch: Batch) -> Result<(HashConfig, Vec<Outcome>), Error> {
    let config = wire::hash_config(&batch.algorithms, batch.parameters)?;
    let options = Options { range: batch.range.map(Into::into), map: batch.map, sequential: batch.sequential };
    let outcomes = Outcomes { files: paths.iter().map(|_| OnceLock::new()).collect(), active: Mutex::default() };
    let job = Job { paths, config: &config, options, cancel_token: context.cancel_token, observer: &outcomes };
    let started = Instant::now();
    let unreported = Mutex::new(Vec::from_iter(0..paths.len()));
    let progress = || {
        let mut progress = outcomes.progress();
        if batch.stamps == Some(true) && started.elapsed() > SHORT_JOB {
            lock(&unreported).retain(|&index| {
                let Some(outcome) = outcomes.files[index].get() else { return true };
                progress.finished.push(FileResult::new(&config, &paths[index], outcome.clone(), true));
                progress.finished_indices.push(index);
                false
            });
        }
        progress
    };
    context.with_progress(batch.progress_token.as_ref(), progress, || files::hash_files(&job));
    context.stop_if_cancelled()?;
    let outcomes = outcomes.files.into_iter().map(|file| file.into_inner().expect("every file is reported")).collect();
    Ok((config, outcomes))
}

struct Outcomes {
    files: Vec<OnceLock<Outcome>>,
    active: Mutex<BTreeMap<usize, ActiveFile>>,
}

impl Outcomes {
    fn progress(&self) -> BatchProgress {
        let done = self.files.iter().filter_map(OnceLock::get);
        let (files_done, bytes_done) = done.fold((0, 0), |(files, bytes), outcome| {
            (files + 1, bytes + outcome.as_ref().map_or(0, |hashed| hashed.size))
        });
        let mut active = lock(&self.active);
        active.retain(|index, _| self.files[*index].get().is_none());
        let active = active.values().cloned().collect();
        BatchProgress { files_done, bytes_done, active, finished: Vec::new(), finished_indices: Vec::new() }
    }
}

impl Observer for Outcomes {
    fn on_progress(&self, index: usize, bytes_done: u64, size: u64) {
        lock(&self.active).insert(index, ActiveFile { index, bytes_done, size });
    }

    fn on_finished(&self, index: usize, outcome: Outcome) {
        self.files[index].get_or_init(|| outcome);
    }
}
