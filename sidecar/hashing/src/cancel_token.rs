use crate::{ErrorKind, HashingError};
use std::sync::atomic::{AtomicBool, Ordering};

/// Lets another thread stop a job.
#[derive(Default)]
pub struct CancelToken {
    cancelled: AtomicBool,
}

impl CancelToken {
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    pub(crate) fn check(&self) -> Result<(), HashingError> {
        if self.is_cancelled() { Err(HashingError::new(ErrorKind::Cancelled, "Cancelled")) } else { Ok(()) }
    }
}
