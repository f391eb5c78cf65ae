//! Dropbox's content hash.

use super::{Tree, tree_hasher};
use crate::algorithms::Setup;
use crate::hasher::Hasher;
use crate::{NoValue, lanes};
use sha2::{Digest, Sha256};

pub fn start(_: &Setup) -> Box<dyn Hasher> {
    tree_hasher(ContentHash(Sha256::new()))
}

struct ContentHash(Sha256);

impl Tree for ContentHash {
    const LEAF_LEN: usize = 4 << 20;
    const LEAF_DIGEST_LEN: usize = 32;
    const HAS_EMPTY_LEAF: bool = false;

    fn hash_leaves(leaves: &[&[u8]]) -> Vec<u8> {
        lanes::SHA256.digest_many(leaves)
    }

    fn push(&mut self, leaf_digest: &[u8], _: usize) {
        self.0.update(leaf_digest);
    }

    fn root(self) -> Result<Vec<u8>, NoValue> {
        Ok(self.0.finalize().to_vec())
    }
}
