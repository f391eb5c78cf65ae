use super::Context;
use crate::rpc::Error;
use crate::wire::{self, ActiveFile, FileResult, FinishedFile, HashFilesParams, HashFilesResult, HashProgress};
use hashwright_hashing::files::{self, Job, Observer, Options, Outcome};
use hashwright_hashing::{HashConfig, lock};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

/// A job that finishes within this time sends its results only once, in the response.
const SHORT_JOB: Duration = Duration::from_millis(180);

pub fn handle(context: &Context, params: HashFilesParams) -> Result<HashFilesResult, Error> {
    let config = wire::hash_config(&params.algorithms, params.parameters)?;
    let paths: Vec<PathBuf> = params.paths.into_iter().map(|name| name.0).collect();
    let options = Options { range: params.range.map(Into::into), map: params.map, sequential: params.sequential };
    let results = Results {
        config: &config,
        paths: &paths,
        with_stamps: params.stamps.unwrap_or(false),
        files: paths.iter().map(|_| OnceLock::new()).collect(),
        pending: Mutex::default(),
    };
    let job = Job { paths: &paths, config: &config, options, cancel_token: context.cancel_token, observer: &results };

    let started = Instant::now();
    let progress = || results.take_progress(started.elapsed() > SHORT_JOB);
    context.with_progress(params.progress_token.as_ref(), progress, || files::hash_files(&job));
    context.stop_if_cancelled()?;
    let files = results.files.into_iter().map(|file| file.into_inner().expect("every file is reported")).collect();
    Ok(HashFilesResult { files })
}

struct Results<'a> {
    config: &'a HashConfig,
    paths: &'a [PathBuf],
    with_stamps: bool,
    files: Vec<OnceLock<FileResult>>,
    pending: Mutex<PendingProgress>,
}

#[derive(Default)]
struct PendingProgress {
    active: BTreeMap<usize, ActiveFile>,
    finished: Vec<usize>,
}

impl Results<'_> {
    fn take_progress(&self, with_finished: bool) -> HashProgress {
        let mut pending = lock(&self.pending);
        let active = pending.active.values().cloned().collect();
        let finished = if with_finished { std::mem::take(&mut pending.finished) } else { Vec::new() };
        drop(pending);
        let finished = finished
            .into_iter()
            .filter_map(|index| Some(FinishedFile { index, file: self.files[index].get()?.clone() }));
        HashProgress { active, finished: finished.collect() }
    }
}

impl Observer for Results<'_> {
    fn on_progress(&self, index: usize, bytes_done: u64, size: u64) {
        lock(&self.pending).active.insert(index, ActiveFile { index, bytes_done, size });
    }

    fn on_finished(&self, index: usize, outcome: Outcome) {
        self.files[index].get_or_init(|| FileResult::new(self.config, &self.paths[index], outcome, self.with_stamps));
        let mut pending = lock(&self.pending);
        pending.active.remove(&index);
        pending.finished.push(index);
    }
}
