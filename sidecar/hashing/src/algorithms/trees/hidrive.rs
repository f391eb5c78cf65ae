//! HiDrive's content hash.

use super::{Tree, TreeBuilder, tree_hasher};
use crate::algorithms::Setup;
use crate::hasher::Hasher;
use crate::{NoValue, lanes};
use sha1::{Digest, Sha1};
use std::borrow::Cow;

type Sha1Digest = [u8; 20];
const ZERO: Sha1Digest = [0; 20];

pub fn start(_: &Setup) -> Box<dyn Hasher> {
    tree_hasher(HiDrive(TreeBuilder::new(256, |_, group| sum_of_group(group))))
}

struct HiDrive(TreeBuilder<Sha1Digest>);

impl Tree for HiDrive {
    const LEAF_LEN: usize = 4096;
    const LEAF_DIGEST_LEN: usize = 20;
    const HAS_EMPTY_LEAF: bool = true;

    fn hash_leaves(leaves: &[&[u8]]) -> Vec<u8> {
        let filled: Vec<Cow<[u8]>> = leaves.iter().map(|leaf| fill_with_zeros(leaf)).collect();
        let mut digests = lanes::SHA1.digest_many(&filled.iter().map(AsRef::as_ref).collect::<Vec<_>>());
        for (leaf, digest) in leaves.iter().zip(digests.chunks_mut(Self::LEAF_DIGEST_LEN)) {
            if leaf.iter().all(|byte| *byte == 0) {
                digest.fill(0);
            }
        }
        digests
    }

    fn push(&mut self, leaf_digest: &[u8], _: usize) {
        self.0.push(leaf_digest.try_into().expect("a SHA-1 digest"));
    }

    fn root(self) -> Result<Vec<u8>, NoValue> {
        Ok(self.0.root().expect("there is always a leaf").to_vec())
    }
}

fn fill_with_zeros(leaf: &[u8]) -> Cow<'_, [u8]> {
    let mut filled = Cow::Borrowed(leaf);
    if leaf.len() < HiDrive::LEAF_LEN {
        filled.to_mut().resize(HiDrive::LEAF_LEN, 0);
    }
    filled
}

/// Adds the members' hashes as big-endian numbers modulo 2^160.
fn sum_of_group(group: &[Sha1Digest]) -> Sha1Digest {
    let mut sum = ZERO;
    for (position, member) in group.iter().enumerate().filter(|(_, member)| **member != ZERO) {
        let term = Sha1::new_with_prefix(member).chain_update([position as u8]).finalize();
        let mut carry = 0;
        for (digit, added) in sum.iter_mut().zip(term).rev() {
            [carry, *digit] = (u16::from(*digit) + u16::from(added) + u16::from(carry)).to_be_bytes();
        }
    }
    sum
}
