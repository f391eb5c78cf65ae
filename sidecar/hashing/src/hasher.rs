use crate::lanes::BlockHasher;

/// One algorithm's running state over one input.
pub(crate) trait Hasher: Send {
    fn update(&mut self, bytes: &[u8]);

    fn finish(self: Box<Self>) -> Result<Vec<u8>, NoValue>;

    /// For a tree hash, returns a function that does most of the work for a window, on any thread and in any order.
    /// Other hashes return `None`.
    fn splitter(&self) -> Option<WindowSplitter> {
        None
    }

    /// Adds the splitter's output for one window. All windows have the same size and are added in order. The input's
    /// last window, which is never empty, is passed to `update` instead.
    fn absorb(&mut self, _summary: &[u8], _window_len: usize) {
        unreachable!("only a hasher with a splitter is given summaries");
    }

    /// Returns the `BlockHasher` if this hash supports multi-buffer hashing, in which several inputs share one SIMD
    /// vector.
    fn as_lane(&mut self) -> Option<&mut BlockHasher> {
        None
    }
}

pub(crate) struct WindowSplitter {
    /// The smallest window size, in bytes. Must be a power of two.
    pub min_window: usize,
    pub summarize: Box<Summarize>,
}

/// A function that takes a window's offset and bytes, and returns the summary for `Hasher::absorb`.
type Summarize = dyn Fn(u64, &[u8]) -> Vec<u8> + Sync;

/// Why an algorithm defines no digest for an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoValue {
    EmptyInput,
    UnknownLength,
}

impl Hasher for BlockHasher {
    fn update(&mut self, bytes: &[u8]) {
        self.push(bytes);
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<u8>, NoValue> {
        Ok(self.finalize_digest())
    }

    fn as_lane(&mut self) -> Option<&mut BlockHasher> {
        Some(self)
    }
}

/// Wraps a library's hash state as a `Hasher`, given its update and finish functions.
pub(crate) fn adapt<S: Send + 'static>(
    state: S,
    update: fn(&mut S, &[u8]),
    finish: fn(S) -> Vec<u8>,
) -> Box<dyn Hasher> {
    Box::new(Adapter { state, update, finish })
}

struct Adapter<S> {
    state: S,
    update: fn(&mut S, &[u8]),
    finish: fn(S) -> Vec<u8>,
}

impl<S: Send> Hasher for Adapter<S> {
    fn update(&mut self, bytes: &[u8]) {
        (self.update)(&mut self.state, bytes);
    }

    fn finish(self: Box<Self>) -> Result<Vec<u8>, NoValue> {
        Ok((self.finish)(self.state))
    }
}

/// Splits input into whole blocks, and buffers the remainder.
#[derive(Default)]
pub(crate) struct BlockBuffer {
    pub rest: Vec<u8>,
}

impl BlockBuffer {
    /// Adds `bytes`, and calls `whole` with slices of one or more whole blocks.
    pub fn feed(&mut self, block_len: usize, mut bytes: &[u8], mut whole: impl FnMut(&[u8])) {
        if !self.rest.is_empty() {
            let (head, tail) = bytes.split_at(bytes.len().min(block_len - self.rest.len()));
            self.rest.extend_from_slice(head);
            bytes = tail;
            if self.rest.len() < block_len {
                return;
            }
            whole(&self.rest);
            self.rest.clear();
        }
        let (blocks, rest) = bytes.split_at(bytes.len() - bytes.len() % block_len);
        if !blocks.is_empty() {
            whole(blocks);
        }
        self.rest.extend_from_slice(rest);
    }
}

/// Splits `bytes`, which start at `position` in the input, at every multiple of `period`. Yields each piece, and
/// whether the piece ends at such a multiple.
pub(crate) fn cut_at_multiples(
    mut position: u64,
    period: u64,
    mut bytes: &[u8],
) -> impl Iterator<Item = (&[u8], bool)> {
    std::iter::from_fn(move || {
        if bytes.is_empty() {
            return None;
        }
        let room = period - position % period;
        let piece;
        (piece, bytes) = bytes.split_at(room.min(bytes.len() as u64) as usize);
        position += piece.len() as u64;
        Some((piece, piece.len() as u64 == room))
    })
}
