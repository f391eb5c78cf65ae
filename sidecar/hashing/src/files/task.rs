use super::source::Source;
use super::{Job, Outcome, Stamp};
use crate::HashingError;

/// One of the job's paths. Each is opened and read for itself, even if another seems to be a link to the same file.
pub struct Task {
    pub index: usize,
    pub stamp: Stamp,
    /// How many are to be hashed.
    pub bytes: u64,
}

impl Task {
    pub fn open(&self, job: &Job) -> Result<Source, HashingError> {
        // A large file may have waited long for its turn, and changing meanwhile is no fault.
        Source::open(&job.paths[self.index], job.options.range)
    }

    pub fn finish(&self, job: &Job, outcome: Outcome) {
        job.observer.on_finished(self.index, outcome);
    }
}
