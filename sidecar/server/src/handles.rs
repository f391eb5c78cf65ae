use crate::rpc::Error;
use hashwright_hashing::lock;
use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

const MAX_OPEN: usize = 1024;

/// A table of the resources that a client keeps open between requests. Each one is identified by a number.
pub struct Handles<T> {
    /// The name of the resources in error messages, such as "streams".
    plural_name: &'static str,
    open: Mutex<HashMap<u32, T>>,
    last: AtomicU32,
    is_closed: AtomicBool,
}

impl<T> Handles<T> {
    pub fn new(plural_name: &'static str) -> Self {
        Self { plural_name, open: Mutex::default(), last: AtomicU32::new(0), is_closed: AtomicBool::new(false) }
    }

    pub fn add(&self, new: T) -> Result<u32, Error> {
        let mut open = lock(&self.open);
        if self.is_closed.load(Ordering::Relaxed) {
            return Err(Error::invalid_params(format!("No more {} can be opened", self.plural_name)));
        }
        if open.len() >= MAX_OPEN {
            return Err(Error::invalid_params(format!("At most {MAX_OPEN} {} may be open at once", self.plural_name)));
        }
        let handle = self.last.fetch_add(1, Ordering::Relaxed);
        open.insert(handle, new);
        Ok(handle)
    }

    pub fn with<R>(&self, handle: u32, action: impl FnOnce(&mut T) -> R) -> Option<R> {
        lock(&self.open).get_mut(&handle).map(action)
    }

    pub fn take(&self, handle: u32) -> Option<T> {
        lock(&self.open).remove(&handle)
    }

    pub fn put_back(&self, handle: u32, item: T) {
        lock(&self.open).insert(handle, item);
    }

    /// Drops all open resources, and rejects any new ones from now on.
    pub fn close(&self) {
        let mut open = lock(&self.open);
        self.is_closed.store(true, Ordering::Relaxed);
        open.clear();
    }
}
