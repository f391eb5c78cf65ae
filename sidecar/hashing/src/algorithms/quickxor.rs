//! OneDrive's QuickXorHash.

use super::Setup;
use crate::hasher::{Hasher, adapt, cut_at_multiples};

const RING_BITS: usize = 160;
/// The length of the row that the input is XORed into. A byte's position in the ring repeats every 160 bytes, so rows
/// whose length is any multiple of 160 can be XORed together first.
const ROW: usize = RING_BITS * 8;

pub fn start(_: &Setup) -> Box<dyn Hasher> {
    adapt(QuickXor { row: [0; ROW], length: 0 }, QuickXor::update, QuickXor::finish)
}

struct QuickXor {
    row: [u8; ROW],
    length: u64,
}

impl QuickXor {
    fn update(&mut self, bytes: &[u8]) {
        for (piece, _) in cut_at_multiples(self.length, ROW as u64, bytes) {
            xor_into(&mut self.row[(self.length % ROW as u64) as usize..], piece);
            self.length += piece.len() as u64;
        }
    }

    fn finish(self) -> Vec<u8> {
        let mut ring = [0u8; RING_BITS / 8];
        for (index, byte) in self.row.into_iter().enumerate() {
            let bit = index * 11 % RING_BITS;
            let [low, high] = (u16::from(byte) << (bit % 8)).to_le_bytes();
            ring[bit / 8] ^= low;
            ring[(bit / 8 + 1) % ring.len()] ^= high;
        }
        xor_into(&mut ring[12..], &self.length.to_le_bytes());
        ring.to_vec()
    }
}

fn xor_into(target: &mut [u8], bytes: &[u8]) {
    for (target, byte) in target.iter_mut().zip(bytes) {
        *target ^= byte;
    }
}
