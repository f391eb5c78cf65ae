use crate::lanes::BlockHasher;

/// One algorithm's running state over one input.
pub(crate) trait Hasher: Send {
    fn update(&mut self, bytes: &[u8]);

    fn finish(self: Box<Self>) -> Result<Vec<u8>, NoValue>;

    /// Tree hashes return a way to do most of a window's work on any thread, in any order.
    fn splitter(&self) -> Option<WindowSplitter> {
        None
    }

    /// Takes in what the splitter made of a window. The windows are of one size and come in order; the input's last
    /// window, which is never empty, goes to `update` instead.
    fn absorb(&mut self, _summary: &[u8], _window_len: usize) {
        unreachable!("only a hasher with a splitter is given summaries");
    }

    /// Hashes that can share a vector with other inputs expose their state.
    fn as_lane(&mut self) -> Option<&mut BlockHasher> {
        None
    }
}

pub(crate) struct WindowSplitter {
    /// A power of two.
    pub min_window: usize,
    pub summarize: Box<Summarize>,
}

/// Takes a window's offset and its bytes.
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

/// Adapts a library's state, given its two operations.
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

/// Regroups input into whole blocks, holding back the remainder.
#[derive(Default)]
pub(crate) struct BlockBuffer {
    pub rest: Vec<u8>,
}

impl BlockBuffer {
    /// Calls `whole` with runs of one or more blocks.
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

/// Cuts `bytes`, which start at `position`, at every multiple of `period`. Each piece comes with whether it ends at one.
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
