use crate::{ErrorKind, FileError};
use std::sync::atomic::{AtomicBool, Ordering};

/// Lets another thread stop a job.
#[derive(Default)]
pub struct Control {
    cancelled: AtomicBool,
}

impl Control {
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    pub(crate) fn check(&self) -> Result<(), FileError> {
        if self.is_cancelled() { Err(FileError::new(ErrorKind::Cancelled, "Cancelled")) } else { Ok(()) }
    }
}
