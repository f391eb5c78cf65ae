//! BitTorrent v2's pieces root (BEP 52).

use super::{Tree, TreeBuilder, tree_hasher};
use crate::algorithms::Setup;
use crate::hasher::Hasher;
use crate::{NoValue, lanes};
use sha2::{Digest, Sha256};

pub fn start(_: &Setup) -> Box<dyn Hasher> {
    tree_hasher(PiecesRoot(TreeBuilder::new(2, |level, pair| {
        parent(&pair[0], &pair.get(1).copied().unwrap_or_else(|| padding(level)))
    })))
}

struct PiecesRoot(TreeBuilder<[u8; 32]>);

impl Tree for PiecesRoot {
    const LEAF_LEN: usize = 16 << 10;
    const LEAF_DIGEST_LEN: usize = 32;
    const HAS_EMPTY_LEAF: bool = false;

    fn hash_leaves(leaves: &[&[u8]]) -> Vec<u8> {
        lanes::SHA256.digest_many(leaves)
    }

    fn push(&mut self, leaf_digest: &[u8], _: usize) {
        self.0.push(leaf_digest.try_into().expect("a SHA-256 digest"));
    }

    fn root(self) -> Result<Vec<u8>, NoValue> {
        self.0.root().map(Vec::from).ok_or(NoValue::EmptyInput)
    }
}

fn parent(left: &[u8; 32], right: &[u8; 32]) -> [u8; 32] {
    Sha256::new().chain_update(left).chain_update(right).finalize().into()
}

/// The root of a subtree whose leaf values are all zeros.
fn padding(level: usize) -> [u8; 32] {
    (0..level).fold([0; 32], |below, _| parent(&below, &below))
}
