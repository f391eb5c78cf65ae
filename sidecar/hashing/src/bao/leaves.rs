//! Hashes a file's leaves on all cores, and passes the hashes in order to a tree traversal.

use super::{NodeHash, leaf_hash};
use crate::files::{self, Source};
use crate::hasher::{Hasher, WindowSplitter};
use crate::{CancelToken, HashingError, NoValue};
use std::ops::Range;
use std::sync::mpsc::{SyncSender, sync_channel};

/// The number of leaf hashes to send at a time. It is large enough that waking the receiving thread costs little.
const BATCH_LEN: usize = 2048;

/// Calls `walk` with an iterator over the hashes of the leaves in `bytes`.
///
/// `bytes` must start at a leaf boundary, and must not be the whole of a file that has only one leaf. If reading fails,
/// the iterator ends early and the result of `walk` is discarded.
pub fn walk_with<T>(
    source: &Source,
    bytes: Range<u64>,
    leaf_len: u64,
    cancel_token: &CancelToken,
    report: &(dyn Fn(u64) + Sync),
    walk: impl FnOnce(&mut dyn Iterator<Item = NodeHash>) -> Result<T, HashingError>,
) -> Result<T, HashingError> {
    let part = source.part(bytes.clone())?;
    let (sender, batches) = sync_channel(4);
    let reader_cancel_token = CancelToken::default();
    let read = || {
        let mut hashers: [Box<dyn Hasher>; 1] =
            [Box::new(LeafHasher { start: bytes.start, done: 0, leaf_len, batch: Vec::new(), sender })];
        let report =
            |done| if cancel_token.is_cancelled() { reader_cancel_token.cancel() } else { report(bytes.start + done) };
        files::pipeline::run(&part, &mut hashers, &files::Options::default(), 1.0, &reader_cancel_token, &report)?;
        let [leaves] = hashers;
        leaves.finish().expect("it only sends its last batch");
        Ok::<(), HashingError>(())
    };
    std::thread::scope(|scope| {
        let reader_thread = scope.spawn(read);
        let walk_result = walk(&mut batches.into_iter().flatten());
        if walk_result.is_err() {
            reader_cancel_token.cancel();
        }
        let read = reader_thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        cancel_token.check()?;
        match read {
            Err(error) if error.kind != crate::ErrorKind::Cancelled => Err(error),
            _ => walk_result,
        }
    })
}

struct LeafHasher {
    start: u64,
    done: u64,
    leaf_len: u64,
    batch: Vec<NodeHash>,
    sender: SyncSender<Vec<NodeHash>>,
}

fn leaf_hashes(offset: u64, bytes: &[u8], leaf_len: u64) -> Vec<u8> {
    let offsets = (offset..).step_by(leaf_len as usize);
    bytes.chunks(leaf_len as usize).zip(offsets).flat_map(|(leaf, offset)| leaf_hash(offset, leaf, false)).collect()
}

impl LeafHasher {
    fn send(&mut self) {
        // If the traversal has stopped receiving, it reports its own error.
        let _ = self.sender.send(std::mem::take(&mut self.batch));
    }
}

impl Hasher for LeafHasher {
    /// The pipeline calls this once, with its last window.
    fn update(&mut self, bytes: &[u8]) {
        self.absorb(&leaf_hashes(self.start + self.done, bytes, self.leaf_len), bytes.len());
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<u8>, NoValue> {
        self.send();
        Ok(Vec::new())
    }

    fn splitter(&self) -> Option<WindowSplitter> {
        let start = self.start;
        let leaf_len = self.leaf_len;
        Some(WindowSplitter {
            min_window: leaf_len as usize,
            summarize: Box::new(move |offset, window| leaf_hashes(start + offset, window, leaf_len)),
        })
    }

    fn absorb(&mut self, summary: &[u8], window_len: usize) {
        self.done += window_len as u64;
        self.batch.extend(summary.as_chunks::<32>().0);
        if self.batch.len() >= BATCH_LEN {
            self.send();
        }
    }
}
