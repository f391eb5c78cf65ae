//! Kernels that interleave several inputs on the SHA-2 instructions. These instructions are pipelined: the next one can
//! start before the previous result is ready.

use crate::lanes::HashState;
use crate::lanes::vector::constants;
use std::arch::aarch64::*;
use std::array::from_fn;

#[target_feature(enable = "sha2")]
pub fn sha256<const LANES: usize>(states: &mut [HashState], inputs: &[&[u8]]) {
    let mut words: [[u32; 8]; LANES] = from_fn(|lane| states[lane].map(|word| word as u32));
    // SAFETY: Each load reads exactly the eight words of a state.
    let mut halves = words.map(|words| unsafe { vld1q_u32_x2(words.as_ptr()) });
    for offset in (0..inputs[0].len()).step_by(64) {
        let before = halves;
        let mut schedule: [[uint32x4_t; 4]; LANES] =
            from_fn(|lane| from_fn(|part| vreinterpretq_u32_u8(vrev32q_u8(load(inputs[lane], offset + 16 * part)))));
        unrolled!(step in 0..16 {
            // SAFETY: The slice has four words.
            let constants = unsafe { vld1q_u32(constants::SHA256[4 * step..][..4].as_ptr()) };
            for (words, uint32x4x2_t(abcd, efgh)) in schedule.iter_mut().zip(&mut halves) {
                if step >= 4 {
                    let partial = vsha256su0q_u32(words[step % 4], words[(step + 1) % 4]);
                    words[step % 4] = vsha256su1q_u32(partial, words[(step + 2) % 4], words[(step + 3) % 4]);
                }
                let summed = vaddq_u32(words[step % 4], constants);
                (*abcd, *efgh) = (vsha256hq_u32(*abcd, *efgh, summed), vsha256h2q_u32(*efgh, *abcd, summed));
            }
        });
        for (now, before) in halves.iter_mut().zip(before) {
            *now = uint32x4x2_t(vaddq_u32(now.0, before.0), vaddq_u32(now.1, before.1));
        }
    }
    for lane in 0..LANES {
        // SAFETY: The store writes exactly the eight words of a state.
        unsafe { vst1q_u32_x2(words[lane].as_mut_ptr(), halves[lane]) };
        states[lane] = words[lane].map(u64::from);
    }
}

/// Computes SHA-512 for two inputs. A vector holds two words, and each step does two rounds.
#[target_feature(enable = "sha3")]
pub fn sha512_x2(states: &mut [HashState], inputs: &[&[u8]]) {
    // SAFETY: Each load reads exactly the eight words of a state.
    let mut pairs: [uint64x2x4_t; 2] = from_fn(|lane| unsafe { vld1q_u64_x4(states[lane].as_ptr()) });
    for offset in (0..inputs[0].len()).step_by(128) {
        let before = pairs;
        let mut schedule: [[uint64x2_t; 8]; 2] =
            from_fn(|lane| from_fn(|part| vreinterpretq_u64_u8(vrev64q_u8(load(inputs[lane], offset + 16 * part)))));
        for pass in 0..5 {
            unrolled!(step in [0 1 2 3 4 5 6 7] {
                // SAFETY: The slice has two words.
                let constants = unsafe { vld1q_u64(constants::SHA512[16 * pass + 2 * step..][..2].as_ptr()) };
                for (words, pairs) in schedule.iter_mut().zip(&mut pairs) {
                    if pass > 0 {
                        let partial = vsha512su0q_u64(words[step], words[(step + 1) % 8]);
                        let seventh_last = vextq_u64::<1>(words[(step + 4) % 8], words[(step + 5) % 8]);
                        words[step] = vsha512su1q_u64(partial, words[(step + 7) % 8], seventh_last);
                    }
                    let uint64x2x4_t(ab, cd, ef, gh) = *pairs;
                    let summed = vaddq_u64(words[step], constants);
                    let summed = vaddq_u64(vextq_u64::<1>(summed, summed), gh);
                    let first = vsha512hq_u64(summed, vextq_u64::<1>(ef, gh), vextq_u64::<1>(cd, ef));
                    *pairs = uint64x2x4_t(vsha512h2q_u64(first, cd, ab), ab, vaddq_u64(cd, first), ef);
                }
            });
        }
        for (now, uint64x2x4_t(ab, cd, ef, gh)) in pairs.iter_mut().zip(before) {
            *now = uint64x2x4_t(vaddq_u64(now.0, ab), vaddq_u64(now.1, cd), vaddq_u64(now.2, ef), vaddq_u64(now.3, gh));
        }
    }
    for (state, pairs) in states.iter_mut().zip(pairs) {
        // SAFETY: The store writes exactly the eight words of a state.
        unsafe { vst1q_u64_x4(state.as_mut_ptr(), pairs) };
    }
}

#[inline]
#[target_feature(enable = "neon")]
fn load(input: &[u8], offset: usize) -> uint8x16_t {
    // SAFETY: The slice is 16 bytes long, and the load needs no alignment.
    unsafe { vld1q_u8(input[offset..][..16].as_ptr()) }
}
