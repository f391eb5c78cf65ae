//! MD5, SHA-1 and SHA-2 on SIMD vectors. This file uses no closures, because a closure would not inherit the caller's
//! target features.

use super::constants;
use super::words::{WordVector, load_states, store_states};
use crate::lanes::HashState;

#[inline(always)]
pub fn md5<W: WordVector>(states: &mut [HashState], inputs: &[&[u8]]) {
    const ROTATIONS: [[u32; 4]; 4] = [[7, 12, 17, 22], [5, 9, 14, 20], [4, 11, 16, 23], [6, 10, 15, 21]];
    // Hide the constants from the compiler. It would add a known constant last, which lengthens the dependency chain of
    // each step.
    let constants = std::hint::black_box(&constants::MD5);
    let mut state: [W; 4] = load_states(states);
    for offset in (0..inputs[0].len()).step_by(64) {
        let block = W::load_block(inputs, offset, false);
        let [mut a, mut b, mut c, mut d] = state;
        unrolled!(round in [0 1 2 3] {
            unrolled!(step in 0..16 {
                let (mixed, word) = match round {
                    0 => (b.choose(c, d), step),
                    1 => (d.choose(b, c), 5 * step + 1),
                    2 => (c.xor(d).xor(b), 3 * step + 5),
                    _ => (d.xor(W::splat(u64::MAX)).or(b).xor(c), 7 * step),
                };
                let sum = block[word % 16].add(W::splat(constants[16 * round + step].into())).add(a).add(mixed);
                (a, b, c, d) = (d, sum.rotate_left(ROTATIONS[round][step % 4]).add(b), b, c);
            });
        });
        add_into(&mut state, [a, b, c, d]);
    }
    store_states(&state, states);
}

#[inline(always)]
pub fn sha1<W: WordVector>(states: &mut [HashState], inputs: &[&[u8]]) {
    let mut state: [W; 5] = load_states(states);
    for offset in (0..inputs[0].len()).step_by(64) {
        let mut block = W::load_block(inputs, offset, true);
        let [mut a, mut b, mut c, mut d, mut e] = state;
        unrolled!(pass in [0 1 2 3 4] {
            unrolled!(step in 0..16 {
                if pass > 0 {
                    let earlier = block[(step + 13) % 16].xor(block[(step + 8) % 16]).xor(block[(step + 2) % 16]);
                    block[step] = earlier.xor(block[step]).rotate_left(1);
                }
                let (mixed, constant) = match (16 * pass + step) / 20 {
                    0 => (b.choose(c, d), 0x5a827999),
                    1 => (b.xor(c).xor(d), 0x6ed9eba1),
                    2 => (b.majority(c, d), 0x8f1bbcdc),
                    _ => (b.xor(c).xor(d), 0xca62c1d6),
                };
                let sum = block[step].add(W::splat(constant)).add(e).add(mixed).add(a.rotate_left(5));
                (a, b, c, d, e) = (sum, a, b.rotate_left(30), c, d);
            });
        });
        add_into(&mut state, [a, b, c, d, e]);
    }
    store_states(&state, states);
}

/// Computes SHA-256 if the words have 32 bits, and SHA-512 if they have 64.
#[inline(always)]
pub fn sha2<W: WordVector>(states: &mut [HashState], inputs: &[&[u8]]) {
    let (passes, [sum_0, sum_1, sigma_0, sigma_1]) = match W::BITS {
        32 => (4, [[2, 13, 22], [6, 11, 25], [7, 18, 3], [17, 19, 10]]),
        _ => (5, [[28, 34, 39], [14, 18, 41], [1, 8, 7], [19, 61, 6]]),
    };
    let mut state: [W; 8] = load_states(states);
    for offset in (0..inputs[0].len()).step_by(2 * W::BITS as usize) {
        let mut block = W::load_block(inputs, offset, true);
        let [mut a, mut b, mut c, mut d, mut e, mut f, mut g, mut h] = state;
        for pass in 0..passes {
            unrolled!(step in 0..16 {
                if pass > 0 {
                    let earlier = sigma(block[(step + 1) % 16], sigma_0).add(sigma(block[(step + 14) % 16], sigma_1));
                    block[step] = block[step].add(block[(step + 9) % 16]).add(earlier);
                }
                let constant = W::splat(constants::SHA512[16 * pass + step] >> (64 - W::BITS));
                let first = block[step].add(constant).add(h).add(e.choose(f, g)).add(sum(e, sum_1));
                let second = sum(a, sum_0).add(a.majority(b, c));
                (a, b, c, d, e, f, g, h) = (first.add(second), a, b, c, d.add(first), e, f, g);
            });
        }
        add_into(&mut state, [a, b, c, d, e, f, g, h]);
    }
    store_states(&state, states);
}

#[inline(always)]
fn sum<W: WordVector>(word: W, bits: [u32; 3]) -> W {
    word.rotate_right(bits[0]).xor(word.rotate_right(bits[1])).xor(word.rotate_right(bits[2]))
}

#[inline(always)]
pub fn sigma<W: WordVector>(word: W, bits: [u32; 3]) -> W {
    word.rotate_right(bits[0]).xor(word.rotate_right(bits[1])).xor(word.shift_right(bits[2]))
}

#[inline(always)]
fn add_into<W: WordVector, const WORDS: usize>(state: &mut [W; WORDS], words: [W; WORDS]) {
    for index in 0..WORDS {
        state[index] = state[index].add(words[index]);
    }
}
