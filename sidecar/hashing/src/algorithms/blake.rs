use super::Setup;
use crate::NoValue;
use crate::hasher::{Hasher, WindowSplitter};
use blake3::hazmat::{self, ChainingValue, HasherExt};

pub fn blake3(setup: &Setup) -> Box<dyn Hasher> {
    let mode = match (&setup.parameters.blake3_key, &setup.parameters.blake3_context) {
        (Some(key), _) => Mode::Keyed(key[..].try_into().expect("HashConfig::new checked the key's length")),
        (_, Some(context)) => Mode::DeriveKey(hazmat::hash_derive_key_context(context)),
        _ => Mode::Plain,
    };
    let output_length = setup.output_length.unwrap_or(blake3::OUT_LEN);
    Box::new(Blake3 { mode, output_length, subtrees: Vec::new(), windows: 0, tail: mode.hasher_at(0) })
}

struct Blake3 {
    mode: Mode,
    output_length: usize,
    /// The absorbed windows, merged into one subtree for each set bit of `windows`.
    subtrees: Vec<ChainingValue>,
    windows: u64,
    tail: blake3::Hasher,
}

#[derive(Clone, Copy)]
enum Mode {
    Plain,
    Keyed([u8; 32]),
    DeriveKey(hazmat::ContextKey),
}

impl Mode {
    fn hasher_at(&self, offset: u64) -> blake3::Hasher {
        let mut hasher = match self {
            Self::Plain => blake3::Hasher::new(),
            Self::Keyed(key) => blake3::Hasher::new_keyed(key),
            Self::DeriveKey(context) => blake3::Hasher::new_from_context_key(context),
        };
        hasher.set_input_offset(offset);
        hasher
    }

    fn for_parents(&self) -> hazmat::Mode<'_> {
        match self {
            Self::Plain => hazmat::Mode::Hash,
            Self::Keyed(key) => hazmat::Mode::KeyedHash(key),
            Self::DeriveKey(context) => hazmat::Mode::DeriveKeyMaterial(context),
        }
    }
}

impl Hasher for Blake3 {
    fn update(&mut self, bytes: &[u8]) {
        self.tail.update(bytes);
    }

    fn finish(self: Box<Self>) -> Result<Vec<u8>, NoValue> {
        let mode = self.mode.for_parents();
        let mut reader = match self.subtrees.split_first() {
            None => self.tail.finalize_xof(),
            Some((leftmost, others)) => {
                let merge = |right, left| hazmat::merge_subtrees_non_root(left, &right, mode);
                hazmat::merge_subtrees_root_xof(
                    leftmost,
                    &others.iter().rfold(self.tail.finalize_non_root(), merge),
                    mode,
                )
            }
        };
        let mut output = vec![0; self.output_length];
        reader.fill(&mut output);
        Ok(output)
    }

    fn splitter(&self) -> Option<WindowSplitter> {
        let mode = self.mode;
        let summarize = move |offset, window: &[u8]| mode.hasher_at(offset).update(window).finalize_non_root().to_vec();
        Some(WindowSplitter { min_window: blake3::CHUNK_LEN, summarize: Box::new(summarize) })
    }

    fn absorb(&mut self, summary: &[u8], window_len: usize) {
        let mut subtree: ChainingValue = summary.try_into().expect("a chaining value");
        self.windows += 1;
        // More input always follows, so none of these parents can be the root.
        for _ in 0..self.windows.trailing_zeros() {
            let left = self.subtrees.pop().expect("one subtree for each set bit");
            subtree = hazmat::merge_subtrees_non_root(&left, &subtree, self.mode.for_parents());
        }
        self.subtrees.push(subtree);
        self.tail = self.mode.hasher_at(self.windows * window_len as u64);
    }
}
