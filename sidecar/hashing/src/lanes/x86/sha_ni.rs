//! SHA-256 of two interleaved inputs with the SHA-NI instructions. The round instruction is pipelined: the next one can
//! start before the previous result is ready.

use crate::lanes::HashState;
use crate::lanes::vector::constants;
use std::arch::x86_64::*;

#[target_feature(enable = "sha,sse4.1")]
pub fn sha256_x2(states: &mut [HashState], inputs: &[&[u8]]) {
    let swap_bytes = _mm_set_epi64x(0x0c0d0e0f08090a0b, 0x0405060700010203);
    let mut abef = [pack(&states[0], ABEF), pack(&states[1], ABEF)];
    let mut cdgh = [pack(&states[0], CDGH), pack(&states[1], CDGH)];

    for (first, second) in inputs[0].as_chunks::<64>().0.iter().zip(inputs[1].as_chunks::<64>().0) {
        let (abef_before, cdgh_before) = (abef, cdgh);
        let mut schedule = [[_mm_setzero_si128(); 4]; 2];
        unrolled!(step in 0..16 {
            // SAFETY: The table has four words for each step, and the load needs no alignment.
            let constants = unsafe { _mm_loadu_si128(constants::SHA256[4 * step..][..4].as_ptr().cast()) };
            unrolled!(lane in [0 1] {
                let words = &mut schedule[lane];
                words[step % 4] = if step < 4 {
                    let bytes = &[first, second][lane][16 * (step % 4)..][..16];
                    // SAFETY: The slice is 16 bytes long, and the load needs no alignment.
                    _mm_shuffle_epi8(unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) }, swap_bytes)
                } else {
                    let partial = _mm_sha256msg1_epu32(words[step % 4], words[(step + 1) % 4]);
                    let seventh_last = _mm_alignr_epi8::<4>(words[(step + 3) % 4], words[(step + 2) % 4]);
                    _mm_sha256msg2_epu32(_mm_add_epi32(partial, seventh_last), words[(step + 3) % 4])
                };
                let summed = _mm_add_epi32(words[step % 4], constants);
                cdgh[lane] = _mm_sha256rnds2_epu32(cdgh[lane], abef[lane], summed);
                abef[lane] = _mm_sha256rnds2_epu32(abef[lane], cdgh[lane], _mm_shuffle_epi32::<0x0e>(summed));
            });
        });
        for lane in 0..2 {
            abef[lane] = _mm_add_epi32(abef[lane], abef_before[lane]);
            cdgh[lane] = _mm_add_epi32(cdgh[lane], cdgh_before[lane]);
        }
    }
    for lane in 0..2 {
        unpack(abef[lane], ABEF, &mut states[lane]);
        unpack(cdgh[lane], CDGH, &mut states[lane]);
    }
}

/// The order in which the SHA-NI instructions expect the state words, from the lowest lane up.
const ABEF: [usize; 4] = [5, 4, 1, 0];
const CDGH: [usize; 4] = [7, 6, 3, 2];

fn pack(state: &HashState, order: [usize; 4]) -> __m128i {
    // SAFETY: Any four words are a valid vector.
    unsafe { std::mem::transmute::<[u32; 4], __m128i>(order.map(|index| state[index] as u32)) }
}

fn unpack(vector: __m128i, order: [usize; 4], state: &mut HashState) {
    // SAFETY: A vector is four plain words.
    let words = unsafe { std::mem::transmute::<__m128i, [u32; 4]>(vector) };
    for (index, word) in order.into_iter().zip(words) {
        state[index] = word.into();
    }
}
