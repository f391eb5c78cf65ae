//! Hashes one file or pipe on several cores.
//!
//! The file passes through a short queue of windows. Any thread may load the next window. That thread also does the
//! tree hashes' work on the window while it is still in that core's cache. Each algorithm processes the windows in
//! order, on whichever thread is free. As a result, the file is read only once, reading overlaps with hashing even for
//! a single algorithm, and several algorithms run in parallel.

mod input;
mod window;

use super::source::Source;
use super::{Options, cores, lock, on_threads, policy};
use crate::hasher::{Hasher, WindowSplitter};
use crate::{CancelToken, ErrorKind, HashingError};
use input::WindowSource;
use std::collections::VecDeque;
use std::io::{BufReader, Read};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use window::Window;

/// The window size for reads. It fits in a core's L2 cache.
const READ_WINDOW: usize = 256 << 10;
/// The window size for memory mapping. It is a multiple of the huge page size, and large enough to keep `munmap` calls
/// rare, because each one interrupts the other cores.
const MAPPED_WINDOW: usize = 4 << 20;
const MEMORY_LIMIT: usize = 48 << 20;

/// Feeds all of `source` to `hashers`, and confirms that the file did not change. `share` is the fraction of the cores
/// to use.
pub fn run(
    source: &Source,
    hashers: &mut [Box<dyn Hasher>],
    options: &Options,
    share: f64,
    cancel_token: &CancelToken,
    report: &(dyn Fn(u64) + Sync),
) -> Result<(), HashingError> {
    let input = WindowSource::File { source, map: policy::should_map(options, source) };
    let one_reader = policy::has_one_reader(options, source);
    feed(input, one_reader, hashers, share, cancel_token, report)?;
    source.confirm_unchanged()
}

/// Feeds `hashers` until `reader` ends, and returns how many bytes that was.
pub fn run_reader(
    reader: &mut (dyn Read + Send),
    hashers: &mut [Box<dyn Hasher>],
    cancel_token: &CancelToken,
) -> Result<u64, HashingError> {
    // One thread reads, and no pipe delivers more data than a few other threads can hash.
    let share = ((hashers.len() + 3) as f64 / cores() as f64).min(1.0);
    feed(
        WindowSource::Sequential(Mutex::new(BufReader::with_capacity(1, reader))),
        true,
        hashers,
        share,
        cancel_token,
        &|_| {},
    )
}

fn feed(
    input: WindowSource,
    one_reader: bool,
    hashers: &mut [Box<dyn Hasher>],
    share: f64,
    cancel_token: &CancelToken,
    report: &(dyn Fn(u64) + Sync),
) -> Result<u64, HashingError> {
    let splitters: Vec<Option<WindowSplitter>> = hashers.iter().map(|hasher| hasher.splitter()).collect();
    let (map, length) = match &input {
        WindowSource::File { source, map } => (*map, source.length.unwrap_or(0)),
        WindowSource::Sequential(_) => (false, u64::MAX),
    };
    let window_len = splitters.iter().flatten().map(|splitter| splitter.min_window);
    let window_len = window_len.fold(if map { MAPPED_WINDOW } else { READ_WINDOW }, usize::max);
    let window_count = length.div_ceil(window_len as u64);

    // A hash that is not a tree hash can use only one thread, and a few more threads can read ahead for it.
    let useful_threads = if splitters.iter().any(Option::is_some) { usize::MAX } else { hashers.len() + 3 };
    let max_windows = ((MEMORY_LIMIT as f64 * share) as usize / window_len).max(2);
    let threads = ((cores() as f64 * share).ceil() as usize).min(useful_threads).min(max_windows);
    let threads = window_count.min(threads as u64) as usize;
    let pipeline = Pipeline {
        input: &input,
        splitters,
        one_reader,
        window_len,
        capacity: (8 * threads).min(max_windows),
        cancel_token,
        report,
        state: Mutex::new(PipelineState {
            slots: hashers.iter_mut().map(|hasher| HasherSlot { hasher: Some(hasher), next: 0 }).collect(),
            length,
            window_count,
            ..PipelineState::default()
        }),
        wake: Condvar::new(),
    };
    on_threads(threads, || pipeline.work());
    let mut state = lock(&pipeline.state);
    state.failure.take().map_or(Ok(state.length), Err)
}

struct Pipeline<'a, 'i> {
    input: &'a WindowSource<'i>,
    splitters: Vec<Option<WindowSplitter>>,
    one_reader: bool,
    window_len: usize,
    capacity: usize,
    cancel_token: &'a CancelToken,
    report: &'a (dyn Fn(u64) + Sync),
    state: Mutex<PipelineState<'a>>,
    wake: Condvar,
}

#[derive(Default)]
struct PipelineState<'a> {
    /// For a sequential source, `length` and `window_count` are effectively infinite until the last window is loaded.
    length: u64,
    window_count: u64,
    /// The number of the first window in the queue. Every algorithm has finished all earlier windows.
    first: u64,
    /// An element is `None` while its window is loading.
    queue: VecDeque<Option<Arc<Window>>>,
    slots: Vec<HasherSlot<'a>>,
    spare_buffers: Vec<Vec<u8>>,
    is_reading: bool,
    waiting_threads: usize,
    failure: Option<HashingError>,
}

struct HasherSlot<'a> {
    /// `None` while a thread is using the hasher.
    hasher: Option<&'a mut Box<dyn Hasher>>,
    next: u64,
}

type StateGuard<'p, 'a> = MutexGuard<'p, PipelineState<'a>>;

impl PipelineState<'_> {
    /// Returns the index of an idle hasher whose next window is loaded. Picks the one that is furthest behind, because
    /// the job is waiting for that one.
    fn runnable_slot(&self) -> Option<usize> {
        let is_loaded = |number: u64| matches!(self.queue.get((number - self.first) as usize), Some(Some(_)));
        let runnable = self.slots.iter().enumerate().filter(|(_, slot)| slot.hasher.is_some() && is_loaded(slot.next));
        runnable.min_by_key(|(_, slot)| slot.next).map(|(index, _)| index)
    }
}

impl<'a> Pipeline<'a, '_> {
    fn work(&self) {
        let _wake_others = WakeOnExit(self);
        let mut state = lock(&self.state);
        while state.failure.is_none() && state.first < state.window_count {
            if let Err(cancelled) = self.cancel_token.check() {
                state.failure = Some(cancelled);
            } else if let Some(slot_index) = state.runnable_slot() {
                state = self.hash_next(state, slot_index);
            } else if self.can_load(&state) {
                state = self.load_next(state);
            } else {
                state.waiting_threads += 1;
                state = self.wake.wait(state).unwrap_or_else(PoisonError::into_inner);
                state.waiting_threads -= 1;
            }
        }
    }

    fn can_load(&self, state: &PipelineState) -> bool {
        state.queue.len() < self.capacity
            && state.first + (state.queue.len() as u64) < state.window_count
            && !state.is_reading
    }

    /// Releases the lock, and wakes another thread if there is work for it. Waking a thread also slows the caller, so
    /// no thread is woken to load until there is room for several windows.
    fn share_work_and_unlock(&self, state: StateGuard) {
        let is_worth_waking = state.waiting_threads > 0
            && (state.runnable_slot().is_some() || (self.can_load(&state) && state.queue.len() <= self.capacity / 2));
        drop(state);
        if is_worth_waking {
            self.wake.notify_one();
        }
    }

    fn load_next<'p>(&'p self, mut state: StateGuard<'p, 'a>) -> StateGuard<'p, 'a> {
        let number = state.first + state.queue.len() as u64;
        state.queue.push_back(None);
        state.is_reading = self.one_reader;
        let buffer = state.spare_buffers.pop().unwrap_or_default();
        self.share_work_and_unlock(state);

        let offset = number * self.window_len as u64;
        let mut loaded = self.input.load(offset, self.window_len, buffer);
        if self.one_reader {
            let mut state = lock(&self.state);
            state.is_reading = loaded.is_err();
            if let Ok((window, true)) = &loaded {
                state.length = offset + window.bytes().len() as u64;
                state.window_count = number + 1;
            }
            self.share_work_and_unlock(state);
        }
        if let Ok((window, false)) = &mut loaded {
            let summarize =
                |splitter: &Option<WindowSplitter>| Some((splitter.as_ref()?.summarize)(offset, window.bytes()));
            window.summaries = self.splitters.iter().map(summarize).collect();
        }

        let mut state = lock(&self.state);
        match loaded {
            Ok((window, _)) => {
                let position = (number - state.first) as usize;
                state.queue[position] = Some(Arc::new(window));
            }
            Err(error) => state.failure = Some(error),
        }
        state
    }

    fn hash_next<'p>(&'p self, mut state: StateGuard<'p, 'a>, slot_index: usize) -> StateGuard<'p, 'a> {
        let hasher = state.slots[slot_index].hasher.take().expect("a runnable hasher is idle");
        let position = (state.slots[slot_index].next - state.first) as usize;
        let window = state.queue[position].clone().expect("a runnable hasher's window is loaded");
        self.share_work_and_unlock(state);

        match window.summaries.get(slot_index) {
            Some(Some(summary)) => hasher.absorb(summary, self.window_len),
            _ if window.bytes().is_empty() => {}
            _ => hasher.update(window.bytes()),
        }
        let failure = window.faulted().then(|| self.input.mapping_error());
        drop(window);

        let mut state = lock(&self.state);
        state.failure = state.failure.take().or(failure);
        state.slots[slot_index] = HasherSlot { hasher: Some(hasher), next: state.slots[slot_index].next + 1 };
        if state.slots.iter().any(|slot| slot.next == state.first) {
            return state;
        }
        state.first += 1;
        (self.report)((state.first * self.window_len as u64).min(state.length));
        let finished =
            state.queue.pop_front().flatten().and_then(Arc::into_inner).expect("every hasher has released the window");
        match finished.into_buffer() {
            Ok(buffer) => state.spare_buffers.push(buffer),
            Err(mapped) => {
                // Unmapping is slow, so release the lock for the other threads first.
                drop(state);
                drop(mapped);
                return lock(&self.state);
            }
        }
        state
    }
}

/// Wakes the other threads when a thread exits, even by a panic, so that they do not wait for it forever.
struct WakeOnExit<'p, 'a, 'i>(&'p Pipeline<'a, 'i>);

impl Drop for WakeOnExit<'_, '_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(&self.0.state).failure = Some(HashingError::new(ErrorKind::Io, "A hashing thread failed"));
        }
        self.0.wake.notify_all();
    }
}
