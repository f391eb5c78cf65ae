//! Bao stores BLAKE3's internal hash tree, so that any part of a file can be verified on its own.
//!
//! The `bao` crate has no 16 KiB groups, and `bao-tree` hashes on one core and stops at the first bad group, so this
//! module is built on `blake3::hazmat`. The tests compare it with both crates.

mod check;
mod create;
mod decode;
mod leaves;
mod outboard;
mod output;
mod slice;

pub use check::{CheckReport, check};
pub use create::{CreatedOutboard, create};
pub use decode::Decoder;
pub use output::copy_ranges;
pub use slice::slice;

use crate::{ErrorKind, HashingError};
use blake3::hazmat::{self, HasherExt, Mode};
use std::ops::Range;

/// A node's chaining value or, for the root, the file's BLAKE3 hash.
pub type NodeHash = [u8; 32];
/// The hashes of a parent node's two children.
type ParentRecord = [NodeHash; 2];

const RECORD_LEN: u64 = 64;
const HEADER_LEN: u64 = 8;
const CHUNK_LEN: u64 = 1024;
const GROUP_LEN: u64 = 16 * CHUNK_LEN;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// The content length, then a record for every parent node. Leaves are 1 KiB chunks.
    Standard,
    /// A record for every parent node, with no content length. Leaves are 16 KiB groups.
    Iroh,
    /// The content length, then the `Iroh` layout. The blake3-bao library writes this.
    PrefixedIroh,
}

impl Layout {
    fn leaf_len(self) -> u64 {
        if self == Self::Standard { CHUNK_LEN } else { GROUP_LEN }
    }

    fn header_len(self) -> u64 {
        if self == Self::Iroh { 0 } else { HEADER_LEN }
    }

    fn leaf_count(self, length: u64) -> u64 {
        length.div_ceil(self.leaf_len()).max(1)
    }

    fn outboard_len(self, length: u64) -> u64 {
        self.header_len() + RECORD_LEN * (self.leaf_count(length) - 1)
    }
}

/// A subtree. `first` and `count` are in leaves.
#[derive(Clone, Copy)]
struct Node {
    first: u64,
    count: u64,
    /// The number of records before this node in pre-order.
    record_index: u64,
    is_root: bool,
}

impl Node {
    fn root(count: u64) -> Self {
        Self { first: 0, count, record_index: 0, is_root: true }
    }

    fn children(self) -> Option<[Self; 2]> {
        let left = 1 << (self.count - 1).checked_ilog2()?;
        Some([
            Self { first: self.first, count: left, record_index: self.record_index + 1, is_root: false },
            Self {
                first: self.first + left,
                count: self.count - left,
                record_index: self.record_index + left,
                is_root: false,
            },
        ])
    }

    fn leaves(self) -> Range<u64> {
        self.first..self.first + self.count
    }

    fn overlaps(self, leaves: &Range<u64>) -> bool {
        self.first < leaves.end && leaves.start < self.first + self.count
    }

    fn parent_hash(self, [left, right]: &ParentRecord) -> NodeHash {
        match self.is_root {
            true => hazmat::merge_subtrees_root(left, right, Mode::Hash).into(),
            false => hazmat::merge_subtrees_non_root(left, right, Mode::Hash),
        }
    }
}

fn leaf_hash(offset: u64, bytes: &[u8], is_root: bool) -> NodeHash {
    if is_root {
        blake3::hash(bytes).into()
    } else {
        blake3::Hasher::new().set_input_offset(offset).update(bytes).finalize_non_root()
    }
}

/// Returns the range of chunks that a slice contains. A slice always contains at least one chunk, because only the last
/// chunk can prove where the file ends.
fn chunks_of_slice(length: u64, start: u64, count: u64) -> Range<u64> {
    let last_byte = length.saturating_sub(1);
    start.min(last_byte) / CHUNK_LEN..start.saturating_add(count.saturating_sub(1)).min(last_byte) / CHUNK_LEN + 1
}

fn invalid(message: impl Into<String>) -> HashingError {
    HashingError::new(ErrorKind::InvalidTree, message)
}
