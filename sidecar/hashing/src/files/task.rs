use super::source::Source;
use super::{Job, Outcome, Stamp};
use crate::HashingError;

/// One file of a job. Each path is opened and read separately, even if another path seems to be a link to the same
/// file.
pub struct Task {
    pub index: usize,
    pub stamp: Stamp,
    /// The number of bytes to hash.
    pub bytes: u64,
}

impl Task {
    pub fn open(&self, job: &Job) -> Result<Source, HashingError> {
        // Take a new stamp. A large file may have waited a long time in the queue, and a change during that time is not
        // an error.
        Source::open(&job.paths[self.index], job.options.range)
    }

    pub fn finish(&self, job: &Job, outcome: Outcome) {
        job.observer.on_finished(self.index, outcome);
    }
}
