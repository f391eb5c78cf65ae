//! Tree hashes, whose leaves are independent and of equal size. The leaves can be hashed on any core, and in parallel
//! SIMD lanes.

pub mod btv2;
pub mod cid;
pub mod dropbox;
pub mod hidrive;
pub mod tiger;

use crate::NoValue;
use crate::hasher::{BlockBuffer, Hasher, WindowSplitter};

trait Tree: Send + 'static {
    /// The size of a leaf in bytes. Must be a power of two.
    const LEAF_LEN: usize;
    const LEAF_DIGEST_LEN: usize;
    /// Whether an empty input is one empty leaf rather than none.
    const HAS_EMPTY_LEAF: bool;

    /// Hashes each leaf, and returns the digests concatenated.
    fn hash_leaves(leaves: &[&[u8]]) -> Vec<u8>;
    fn push(&mut self, leaf_digest: &[u8], leaf_len: usize);
    fn root(self) -> Result<Vec<u8>, NoValue>;
}

fn tree_hasher<T: Tree>(tree: T) -> Box<dyn Hasher> {
    Box::new(TreeHasher { tree, blocks: BlockBuffer::default(), is_empty: true })
}

struct TreeHasher<T> {
    tree: T,
    blocks: BlockBuffer,
    is_empty: bool,
}

fn hash_whole_leaves<T: Tree>(bytes: &[u8]) -> Vec<u8> {
    T::hash_leaves(&bytes.chunks(T::LEAF_LEN).collect::<Vec<_>>())
}

fn push_whole_leaves<T: Tree>(tree: &mut T, digests: &[u8]) {
    for digest in digests.chunks(T::LEAF_DIGEST_LEN) {
        tree.push(digest, T::LEAF_LEN);
    }
}

impl<T: Tree> Hasher for TreeHasher<T> {
    fn update(&mut self, bytes: &[u8]) {
        self.is_empty &= bytes.is_empty();
        self.blocks
            .feed(T::LEAF_LEN, bytes, |leaves| push_whole_leaves(&mut self.tree, &hash_whole_leaves::<T>(leaves)));
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<u8>, NoValue> {
        let rest = &self.blocks.rest;
        if !rest.is_empty() || (self.is_empty && T::HAS_EMPTY_LEAF) {
            self.tree.push(&T::hash_leaves(&[rest]), rest.len());
        }
        self.tree.root()
    }

    fn splitter(&self) -> Option<WindowSplitter> {
        // Sixteen leaves fill the widest vector. If the leaves are very large, the window is capped to limit memory
        // use.
        let min_window = (T::LEAF_LEN * 16).min(8 << 20);
        Some(WindowSplitter { min_window, summarize: Box::new(|_, window| hash_whole_leaves::<T>(window)) })
    }

    fn absorb(&mut self, summary: &[u8], _window_len: usize) {
        push_whole_leaves(&mut self.tree, summary);
    }
}

/// Builds a tree from the left, keeping only the unfinished group of each level.
struct TreeBuilder<N> {
    fan_out: usize,
    /// Makes the parent of a group, given the group's level. The last group of a level may be short.
    join: fn(usize, &[N]) -> N,
    groups: Vec<Vec<N>>,
}

impl<N> TreeBuilder<N> {
    fn new(fan_out: usize, join: fn(usize, &[N]) -> N) -> Self {
        Self { fan_out, join, groups: Vec::new() }
    }

    fn push(&mut self, leaf: N) {
        self.push_at(0, leaf);
    }

    fn push_at(&mut self, level: usize, node: N) {
        if level == self.groups.len() {
            self.groups.push(Vec::new());
        }
        if self.groups[level].len() == self.fan_out {
            self.close_group(level);
        }
        self.groups[level].push(node);
    }

    fn close_group(&mut self, level: usize) {
        let parent = (self.join)(level, &self.groups[level]);
        self.groups[level].clear();
        self.push_at(level + 1, parent);
    }

    fn root(mut self) -> Option<N> {
        let mut level = 0;
        while level + 1 < self.groups.len() || self.groups.get(level)?.len() > 1 {
            self.close_group(level);
            level += 1;
        }
        self.groups[level].pop()
    }
}
