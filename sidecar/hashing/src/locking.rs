use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic in one job must not take later ones with it, and no lock here guards anything that one could leave half-made.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
