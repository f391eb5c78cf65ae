use crate::lanes::HashState;
use crate::lanes::vector::words::{VectorPair, WordVector};
use crate::lanes::vector::{one_stream, rounds};
use std::arch::x86_64::*;
use std::mem::transmute;

#[target_feature(enable = "avx2")]
pub fn md5(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::md5::<Avx2<32>>(states, inputs);
}

#[target_feature(enable = "avx2")]
pub fn md5_x2(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::md5::<VectorPair<Avx2<32>>>(states, inputs);
}

#[target_feature(enable = "avx2")]
pub fn sha1(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::sha1::<Avx2<32>>(states, inputs);
}

#[target_feature(enable = "avx2")]
pub fn sha256(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::sha2::<Avx2<32>>(states, inputs);
}

#[target_feature(enable = "avx2")]
pub fn sha512(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::sha2::<Avx2<64>>(states, inputs);
}

#[target_feature(enable = "avx2,bmi1,bmi2")]
pub fn sha512_single(states: &mut [HashState], inputs: &[&[u8]]) {
    one_stream::sha512::<Avx2<64>>(&mut states[0], inputs[0]);
}

#[derive(Clone, Copy)]
pub(super) struct Avx2<const BITS: u32>(pub __m256i);

impl<const BITS: u32> WordVector for Avx2<BITS> {
    const LANES: usize = 256 / BITS as usize;
    const BITS: u32 = BITS;

    #[inline(always)]
    fn from_lanes(words: &[u64]) -> Self {
        let mut bytes = [0u8; 32];
        for (lane, word) in bytes.chunks_exact_mut(BITS as usize / 8).zip(words) {
            lane.copy_from_slice(&word.to_le_bytes()[..BITS as usize / 8]);
        }
        // SAFETY: Any 32 bytes are a valid vector.
        Self(unsafe { transmute::<[u8; 32], __m256i>(bytes) })
    }

    #[inline(always)]
    fn to_lanes(self, words: &mut [u64]) {
        // SAFETY: A vector is 32 plain bytes.
        let bytes = unsafe { transmute::<__m256i, [u8; 32]>(self.0) };
        for (lane, word) in bytes.chunks_exact(BITS as usize / 8).zip(words) {
            let mut wide = [0; 8];
            wide[..lane.len()].copy_from_slice(lane);
            *word = u64::from_le_bytes(wide);
        }
    }

    #[inline(always)]
    fn load_block(inputs: &[&[u8]], offset: usize, big_endian: bool) -> [Self; 16] {
        // Each half of a vector takes 16 bytes of one input; a transposition within the halves does the rest.
        let half = Self::LANES / 2;
        let mut block = [Self::splat(0); 16];
        for (index, words) in block.chunks_exact_mut(half).enumerate() {
            let start = offset + 16 * index;
            for lane in 0..half {
                let (low, high) = (&inputs[lane][start..start + 16], &inputs[lane + half][start..start + 16]);
                // SAFETY: AVX2 was checked, both slices are 16 bytes long, and the loads need no alignment.
                words[lane] = Self(unsafe { _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast()) });
            }
            // SAFETY: Needs only the instruction set, which the kernel's caller checked.
            unsafe { transpose(words, big_endian) };
        }
        block
    }

    #[inline(always)]
    fn splat(word: u64) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(if BITS == 32 { _mm256_set1_epi32(word as i32) } else { _mm256_set1_epi64x(word as i64) }) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(if BITS == 32 { _mm256_add_epi32(self.0, other.0) } else { _mm256_add_epi64(self.0, other.0) }) }
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(_mm256_xor_si256(self.0, other.0)) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(_mm256_and_si256(self.0, other.0)) }
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(_mm256_or_si256(self.0, other.0)) }
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        let bits = Self::splat(bits.into()).0;
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(if BITS == 32 { _mm256_sllv_epi32(self.0, bits) } else { _mm256_sllv_epi64(self.0, bits) }) }
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        let bits = Self::splat(bits.into()).0;
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(if BITS == 32 { _mm256_srlv_epi32(self.0, bits) } else { _mm256_srlv_epi64(self.0, bits) }) }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn transpose<const BITS: u32>(rows: &mut [Avx2<BITS>], swap_bytes: bool) {
    if BITS == 32 {
        let (low_01, high_01) =
            (_mm256_unpacklo_epi32(rows[0].0, rows[1].0), _mm256_unpackhi_epi32(rows[0].0, rows[1].0));
        let (low_23, high_23) =
            (_mm256_unpacklo_epi32(rows[2].0, rows[3].0), _mm256_unpackhi_epi32(rows[2].0, rows[3].0));
        (rows[0].0, rows[1].0, rows[2].0, rows[3].0) = (low_01, low_23, high_01, high_23);
    }
    for pair in rows.chunks_exact_mut(2) {
        (pair[0].0, pair[1].0) =
            (_mm256_unpacklo_epi64(pair[0].0, pair[1].0), _mm256_unpackhi_epi64(pair[0].0, pair[1].0));
    }
    if swap_bytes {
        let (low, high) = byte_swap(BITS);
        for row in rows {
            row.0 = _mm256_shuffle_epi8(row.0, _mm256_setr_epi64x(low, high, low, high));
        }
    }
}

/// Returns the two halves of the 16-byte shuffle mask that reverses the bytes of each word.
pub(super) const fn byte_swap(bits: u32) -> (i64, i64) {
    if bits == 32 { (0x0405060700010203, 0x0c0d0e0f08090a0b) } else { (0x0001020304050607, 0x08090a0b0c0d0e0f) }
}
