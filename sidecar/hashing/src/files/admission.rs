//! Limits the number of concurrent jobs, to bound their use of memory and file descriptors.
//!
//! Large and small jobs have separate queues, so that a small job never waits for a large one. The operating system's
//! scheduler shares the cores among the running jobs.

use super::lock;
use crate::CancelToken;
use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, OnceLock, PoisonError};
use std::time::Duration;

const LARGE_JOBS: usize = 3;

pub static LARGE: Semaphore = Semaphore::new(LARGE_JOBS);
/// Replaces `LARGE` while a thread limit is set, because each job uses all the threads that are allowed.
pub static EXCLUSIVE: Semaphore = Semaphore::new(1);
pub static SMALL: Semaphore = Semaphore::new(8);

/// Returns the semaphore that allows one job at a time on this device.
pub fn of_spinning_disk(device: u64) -> &'static Semaphore {
    static SEMAPHORES: Mutex<BTreeMap<u64, &'static Semaphore>> = Mutex::new(BTreeMap::new());
    lock(&SEMAPHORES).entry(device).or_insert_with(|| Box::leak(Box::new(Semaphore::new(1))))
}

pub struct Semaphore {
    permits: Mutex<usize>,
    released: Condvar,
}

pub struct Permit(&'static Semaphore);

impl Semaphore {
    const fn new(permits: usize) -> Self {
        Self { permits: Mutex::new(permits), released: Condvar::new() }
    }

    /// Waits for a permit. Returns `None` if the job is cancelled while it waits.
    pub fn acquire(&'static self, cancel_token: &CancelToken) -> Option<Permit> {
        let mut permits = lock(&self.permits);
        while *permits == 0 {
            cancel_token.check().ok()?;
            permits = self
                .released
                .wait_timeout(permits, Duration::from_millis(25))
                .unwrap_or_else(PoisonError::into_inner)
                .0;
        }
        *permits -= 1;
        Some(Permit(self))
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        *lock(&self.0.permits) += 1;
        self.0.released.notify_one();
    }
}

/// How many files one job may hold open.
pub fn open_files_per_job() -> usize {
    static LIMIT: OnceLock<usize> = OnceLock::new();
    *LIMIT.get_or_init(|| (descriptor_limit() / (4 * LARGE_JOBS)).max(1))
}

#[cfg(unix)]
fn descriptor_limit() -> usize {
    let mut limit = libc::rlimit { rlim_cur: 256, rlim_max: 256 };
    // SAFETY: The pointer is to a live `rlimit`.
    unsafe { libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit) };
    limit.rlim_cur.min(1 << 16) as usize
}

#[cfg(not(unix))]
fn descriptor_limit() -> usize {
    1 << 16
}
