//! SHA-512 of a single input. The rounds depend on each other, but each block's message schedule depends only on that
//! block. So the SIMD lanes compute the schedules of the next blocks while the scalar units run the rounds of the
//! current blocks.

use super::constants::SHA512 as CONSTANTS;
use super::rounds::sigma;
use super::words::WordVector;
use crate::lanes::{HashState, SHA512};

const BLOCK_LEN: usize = 128;
const MAX_SCHEDULE_LANES: usize = 8;

/// For each round, each block's word with the round's constant added.
type Schedules = [[u64; MAX_SCHEDULE_LANES]; 80];

#[inline(always)]
pub fn sha512<W: WordVector>(state: &mut HashState, input: &[u8]) {
    let groups = input.chunks_exact(W::LANES * BLOCK_LEN);
    let rest = groups.remainder();
    let mut schedules: Schedules = [[0; MAX_SCHEDULE_LANES]; 80];
    for group in groups {
        schedule::<W>(group, &mut schedules);
        for lane in 0..W::LANES {
            prefetch_block(group.as_ptr().wrapping_add((2 * W::LANES + lane) * BLOCK_LEN));
            rounds(state, &schedules, lane);
        }
    }
    (SHA512.compress)(state, rest);
}

/// Prefetches one block into this core's cache. The input was read by another core, and the schedule of a group needs
/// all of its blocks at once.
#[inline(always)]
fn prefetch_block(start: *const u8) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    for line in [0, 64] {
        // SAFETY: A prefetch is only a hint, and is allowed for any address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(start.wrapping_add(line).cast()) };
    }
}

#[inline(always)]
fn schedule<W: WordVector>(group: &[u8], schedules: &mut Schedules) {
    let mut blocks = [group; MAX_SCHEDULE_LANES];
    for lane in 0..W::LANES {
        blocks[lane] = &group[lane * BLOCK_LEN..][..BLOCK_LEN];
    }
    let mut words = W::load_block(&blocks, 0, true);
    for pass in 0..5 {
        unrolled!(step in 0..16 {
            if pass > 0 {
                let earlier = sigma(words[(step + 1) % 16], [1, 8, 7]).add(sigma(words[(step + 14) % 16], [19, 61, 6]));
                words[step] = words[step].add(words[(step + 9) % 16]).add(earlier);
            }
            let round = 16 * pass + step;
            words[step].add(W::splat(CONSTANTS[round])).to_lanes(&mut schedules[round]);
        });
    }
}

#[inline(always)]
fn rounds(state: &mut HashState, schedules: &Schedules, lane: usize) {
    let [mut a, mut b, mut c, mut d, mut e, mut f, mut g, mut h] = *state;
    for pass in schedules.as_chunks::<16>().0 {
        unrolled!(step in 0..16 {
            let early = opaque(h.wrapping_add(pass[step][lane]));
            let chosen = opaque(early.wrapping_add(((f ^ g) & e) ^ g));
            let first = opaque(chosen.wrapping_add(e.rotate_right(14) ^ e.rotate_right(18) ^ e.rotate_right(41)));
            let majority = ((a ^ b) & (b ^ c)) ^ b;
            let sum = a.rotate_right(28) ^ a.rotate_right(34) ^ a.rotate_right(39);
            let next = opaque(first.wrapping_add(majority)).wrapping_add(sum);
            (a, b, c, d, e, f, g, h) = (next, a, b, c, d.wrapping_add(first), e, f, g);
        });
    }
    for (word, worked) in state.iter_mut().zip([a, b, c, d, e, f, g, h]) {
        *word = word.wrapping_add(worked);
    }
}

/// Hides a value from the optimizer. This stops the compiler from reordering a sum, which would lengthen the dependency
/// chain of each round.
#[inline(always)]
fn opaque(mut word: u64) -> u64 {
    // SAFETY: The assembly is only a comment, and contains no instruction.
    unsafe { std::arch::asm!("/* {0} */", inout(reg) word, options(pure, nomem, nostack, preserves_flags)) };
    word
}
