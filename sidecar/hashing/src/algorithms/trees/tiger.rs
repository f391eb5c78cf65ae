//! The Tiger Tree Hash of Direct Connect and Gnutella.

use super::{Tree, TreeBuilder, tree_hasher};
use crate::NoValue;
use crate::algorithms::Setup;
use crate::hasher::Hasher;
use tiger::{Digest, Tiger};

pub fn start(_: &Setup) -> Box<dyn Hasher> {
    tree_hasher(TigerTree(TreeBuilder::new(2, |_, group| match group {
        [single] => *single,
        pair => Tiger::new_with_prefix([1]).chain_update(pair.as_flattened()).finalize().into(),
    })))
}

struct TigerTree(TreeBuilder<[u8; 24]>);

impl Tree for TigerTree {
    const LEAF_LEN: usize = 1024;
    const LEAF_DIGEST_LEN: usize = 24;
    const HAS_EMPTY_LEAF: bool = true;

    fn hash_leaves(leaves: &[&[u8]]) -> Vec<u8> {
        leaves.iter().flat_map(|leaf| Tiger::new_with_prefix([0]).chain_update(leaf).finalize()).collect()
    }

    fn push(&mut self, leaf_digest: &[u8], _: usize) {
        self.0.push(leaf_digest.try_into().expect("a Tiger digest"));
    }

    fn root(self) -> Result<Vec<u8>, NoValue> {
        Ok(self.0.root().expect("there is always a leaf").to_vec())
    }
}
