//! The two hashes of the eDonkey network, which share a part size.

use super::Setup;
use crate::hasher::{Hasher, adapt, cut_at_multiples};
use md4::{Digest, Md4};
use sha1::Sha1;

const PART: u64 = 9_728_000;
const BLOCK: u64 = 184_320;

/// Starts an eD2k hash. As in RHash and eMule, an input that is an exact multiple of the part size ends with an empty
/// part.
pub fn ed2k(_: &Setup) -> Box<dyn Hasher> {
    adapt(Ed2k::default(), Ed2k::update, Ed2k::finish)
}

pub fn aich(_: &Setup) -> Box<dyn Hasher> {
    adapt(Aich::default(), Aich::update, Aich::finish)
}

#[derive(Default)]
struct Ed2k {
    position: u64,
    part: Md4,
    outer: Md4,
}

impl Ed2k {
    fn update(&mut self, bytes: &[u8]) {
        for (piece, ends_part) in cut_at_multiples(self.position, PART, bytes) {
            self.part.update(piece);
            if ends_part {
                self.outer.update(self.part.finalize_reset());
            }
        }
        self.position += bytes.len() as u64;
    }

    fn finish(self) -> Vec<u8> {
        let last = self.part.finalize();
        if self.position < PART { last.to_vec() } else { self.outer.chain_update(last).finalize().to_vec() }
    }
}

/// A node of the AICH tree. The shape of a subtree depends on whether it is a left or a right child. That is not known
/// until the end of the input, so both hashes are kept.
#[derive(Clone, Copy)]
struct AichNode {
    as_left: [u8; 20],
    as_right: [u8; 20],
}

#[derive(Default)]
struct Aich {
    position_in_part: u64,
    block: Sha1,
    blocks: Vec<AichNode>,
    /// One node for each finished part. This uses four bytes of memory for each megabyte of input.
    parts: Vec<AichNode>,
}

impl Aich {
    fn update(&mut self, bytes: &[u8]) {
        for (in_part, ends_part) in cut_at_multiples(self.position_in_part, PART, bytes) {
            for (piece, ends_block) in cut_at_multiples(self.position_in_part, BLOCK, in_part) {
                self.block.update(piece);
                if ends_block {
                    self.close_block();
                }
            }
            self.position_in_part += in_part.len() as u64;
            if ends_part {
                self.close_part();
            }
        }
    }

    fn close_block(&mut self) {
        let value = self.block.finalize_reset().into();
        self.blocks.push(AichNode { as_left: value, as_right: value });
    }

    fn close_part(&mut self) {
        if !self.position_in_part.is_multiple_of(BLOCK) || self.blocks.is_empty() {
            self.close_block();
        }
        self.parts.push(AichNode { as_left: join(&self.blocks, true), as_right: join(&self.blocks, false) });
        self.blocks.clear();
        self.position_in_part = 0;
    }

    fn finish(mut self) -> Vec<u8> {
        if self.position_in_part > 0 || self.parts.is_empty() {
            self.close_part();
        }
        join(&self.parts, true).to_vec()
    }
}

fn join(nodes: &[AichNode], is_left: bool) -> [u8; 20] {
    if let [only] = nodes {
        return if is_left { only.as_left } else { only.as_right };
    }
    let (left, right) = nodes.split_at((nodes.len() + usize::from(is_left)) / 2);
    Sha1::new().chain_update(join(left, true)).chain_update(join(right, false)).finalize().into()
}
