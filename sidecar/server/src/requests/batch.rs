//! Hashes the files of a request that works in columns.

use super::Context;
use crate::rpc::{Error, lock};
use crate::wire::{self, ActiveFile, Batch, BatchProgress};
use hashwright_hashing::Recipe;
use hashwright_hashing::files::{self, Job, Observer, Options, Outcome};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock};

/// The outcomes keep the order of `paths`.
pub fn hash(context: &Context, paths: &[PathBuf], batch: Batch) -> Result<(Recipe, Vec<Outcome>), Error> {
    let recipe = wire::recipe(&batch.algorithms, batch.parameters)?;
    let options = Options { range: batch.range.map(Into::into), map: batch.map, sequential: batch.sequential };
    let outcomes = Outcomes { files: paths.iter().map(|_| OnceLock::new()).collect(), active: Mutex::default() };
    let job = Job { paths, recipe: &recipe, options, control: context.control, observer: &outcomes };
    context.with_progress(batch.progress_token.as_ref(), || outcomes.progress(), || files::hash_files(&job));
    context.stop_if_cancelled()?;
    let outcomes = outcomes.files.into_iter().map(|file| file.into_inner().expect("every file is reported")).collect();
    Ok((recipe, outcomes))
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
        BatchProgress { files_done, bytes_done, active: active.values().cloned().collect() }
    }
}

impl Observer for Outcomes {
    fn advanced(&self, index: usize, bytes_done: u64, size: u64) {
        lock(&self.active).insert(index, ActiveFile { index, bytes_done, size });
    }

    fn finished(&self, index: usize, outcome: Outcome) {
        self.files[index].get_or_init(|| outcome);
    }
}
