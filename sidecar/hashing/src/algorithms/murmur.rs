//! MurmurHash3 as PHP prints it: each state word as a big-endian number. No crate streams all three variants.

use super::Setup;
use crate::NoValue;
use crate::hasher::{BlockBuffer, Hasher};

pub fn x86_32(setup: &Setup) -> Box<dyn Hasher> {
    Murmur::<1, 4>::boxed(setup)
}

pub fn x86_128(setup: &Setup) -> Box<dyn Hasher> {
    Murmur::<4, 4>::boxed(setup)
}

pub fn x64_128(setup: &Setup) -> Box<dyn Hasher> {
    Murmur::<2, 8>::boxed(setup)
}

/// A MurmurHash3 state of `WORDS` words of `BYTES` bytes each. A 32-bit word is stored in a `u64`, whose upper half is
/// ignored.
struct Murmur<const WORDS: usize, const BYTES: usize> {
    state: [u64; WORDS],
    length: u64,
    blocks: BlockBuffer,
}

struct Constants {
    multipliers: &'static [u64],
    input_rotations: &'static [u32],
    state_rotations: &'static [u32],
    addends: &'static [u64],
}

impl<const WORDS: usize, const BYTES: usize> Murmur<WORDS, BYTES> {
    const CONSTANTS: Constants = match WORDS {
        1 => Constants {
            multipliers: &[0xcc9e2d51, 0x1b873593],
            input_rotations: &[15],
            state_rotations: &[13],
            addends: &[0xe6546b64],
        },
        4 => Constants {
            multipliers: &[0x239b961b, 0xab0e9789, 0x38b34ae5, 0xa1e38b93, 0x239b961b],
            input_rotations: &[15, 16, 17, 18],
            state_rotations: &[19, 17, 15, 13],
            addends: &[0x561ccd1b, 0x0bcaa747, 0x96cd1c35, 0x32ac3b17],
        },
        _ => Constants {
            multipliers: &[0x87c37b91114253d5, 0x4cf5ad432745937f, 0x87c37b91114253d5],
            input_rotations: &[31, 33],
            state_rotations: &[27, 31],
            addends: &[0x52dce729, 0x38495ab5],
        },
    };

    fn boxed(setup: &Setup) -> Box<dyn Hasher> {
        Box::new(Self { state: [setup.seed(); WORDS], length: 0, blocks: BlockBuffer::default() })
    }

    fn rotate(word: u64, bits: u32) -> u64 {
        if BYTES == 4 { (word as u32).rotate_left(bits).into() } else { word.rotate_left(bits) }
    }

    fn scrambled_input(block: &[u8], index: usize) -> u64 {
        let Constants { multipliers, input_rotations, .. } = Self::CONSTANTS;
        let mut word = [0; 8];
        word[..BYTES].copy_from_slice(&block[index * BYTES..][..BYTES]);
        let product = u64::from_le_bytes(word).wrapping_mul(multipliers[index]);
        Self::rotate(product, input_rotations[index]).wrapping_mul(multipliers[index + 1])
    }

    fn avalanche(word: u64) -> u64 {
        let (outer, inner, first, second) = if BYTES == 4 {
            (16, 13, 0x85ebca6b, 0xc2b2ae35)
        } else {
            (33, 33, 0xff51afd7ed558ccd, 0xc4ceb9fe1a85ec53)
        };
        let fold = |word: u64, shift: u32| word ^ ((word & (u64::MAX >> (64 - 8 * BYTES))) >> shift);
        fold(fold(fold(word, outer).wrapping_mul(first), inner).wrapping_mul(second), outer)
    }

    fn spread(mut state: [u64; WORDS]) -> [u64; WORDS] {
        let sum = state.iter().fold(0u64, |sum, word| sum.wrapping_add(*word));
        state[0] = 0;
        state.map(|word| word.wrapping_add(sum))
    }
}

impl<const WORDS: usize, const BYTES: usize> Hasher for Murmur<WORDS, BYTES> {
    fn update(&mut self, bytes: &[u8]) {
        let mut state = self.state;
        self.blocks.feed(WORDS * BYTES, bytes, |blocks| {
            for block in blocks.chunks_exact(WORDS * BYTES) {
                for index in 0..WORDS {
                    let mixed = state[index] ^ Self::scrambled_input(block, index);
                    let neighbour = if WORDS == 1 { 0 } else { state[(index + 1) % WORDS] };
                    let sum = Self::rotate(mixed, Self::CONSTANTS.state_rotations[index]).wrapping_add(neighbour);
                    state[index] = sum.wrapping_mul(5).wrapping_add(Self::CONSTANTS.addends[index]);
                }
            }
        });
        self.state = state;
        self.length += bytes.len() as u64;
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<u8>, NoValue> {
        self.blocks.rest.resize(WORDS * BYTES, 0);
        let state = std::array::from_fn(|index| {
            self.state[index] ^ Self::scrambled_input(&self.blocks.rest, index) ^ self.length
        });
        let state = Self::spread(Self::spread(state).map(Self::avalanche));
        Ok(state.iter().flat_map(|word| word.to_be_bytes().into_iter().skip(8 - BYTES)).collect())
    }
}
