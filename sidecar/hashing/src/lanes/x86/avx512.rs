//! AVX-512 kernels. The compiler turns the shifts and bitwise operations here into rotate and ternary logic
//! instructions.

use super::avx2::{Avx2, byte_swap};
use crate::lanes::HashState;
use crate::lanes::vector::words::{VectorPair, WordVector};
use crate::lanes::vector::{one_stream, rounds};
use std::arch::x86_64::*;

#[target_feature(enable = "avx512f,avx512bw")]
pub fn md5(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::md5::<Avx512<32>>(states, inputs);
}

#[target_feature(enable = "avx512f,avx512bw")]
pub fn md5_x2(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::md5::<VectorPair<Avx512<32>>>(states, inputs);
}

#[target_feature(enable = "avx512f,avx512bw")]
pub fn sha1(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::sha1::<Avx512<32>>(states, inputs);
}

#[target_feature(enable = "avx512f,avx512bw")]
pub fn sha256(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::sha2::<Avx512<32>>(states, inputs);
}

#[target_feature(enable = "avx512f,avx512bw")]
pub fn sha512(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::sha2::<Avx512<64>>(states, inputs);
}

#[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2")]
pub fn sha512_single(states: &mut [HashState], inputs: &[&[u8]]) {
    one_stream::sha512::<Avx512<64>>(&mut states[0], inputs[0]);
}

#[derive(Clone, Copy)]
struct Avx512<const BITS: u32>(__m512i);

impl<const BITS: u32> Avx512<BITS> {
    #[inline(always)]
    fn join(halves: VectorPair<Avx2<BITS>>) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(_mm512_inserti64x4::<1>(_mm512_castsi256_si512(halves.0.0), halves.1.0)) }
    }
}

impl<const BITS: u32> WordVector for Avx512<BITS> {
    const LANES: usize = 512 / BITS as usize;
    const BITS: u32 = BITS;

    #[inline(always)]
    fn from_lanes(words: &[u64]) -> Self {
        Self::join(VectorPair::from_lanes(words))
    }

    #[inline(always)]
    fn to_lanes(self, words: &mut [u64]) {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        let (low, high) = unsafe { (_mm512_castsi512_si256(self.0), _mm512_extracti64x4_epi64::<1>(self.0)) };
        VectorPair(Avx2::<BITS>(low), Avx2(high)).to_lanes(words);
    }

    #[inline(always)]
    fn load_block(inputs: &[&[u8]], offset: usize, big_endian: bool) -> [Self; 16] {
        // Each quarter of a vector gets 16 bytes of one input; a transposition within the quarters does the rest.
        let quarter = Self::LANES / 4;
        let mut block = [Self::splat(0); 16];
        for (index, words) in block.chunks_exact_mut(Self::LANES).enumerate() {
            for lane in 0..quarter {
                let mut rows = [Self::splat(0).0; 4];
                for (row, vector) in rows.iter_mut().enumerate() {
                    let bytes = &inputs[lane + row * quarter][offset + 64 * index..][..64];
                    // SAFETY: AVX-512 was checked, the slice is 64 bytes long, and the load needs no alignment.
                    *vector = unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) };
                }
                // SAFETY: Needs only the instruction set, which the kernel's caller checked.
                for (column, vector) in unsafe { transpose_quarters(rows) }.into_iter().enumerate() {
                    words[column * quarter + lane] = Self(vector);
                }
            }
            for rows in words.chunks_exact_mut(quarter) {
                // SAFETY: Needs only the instruction set, which the kernel's caller checked.
                unsafe { transpose_within_quarters(rows, big_endian) };
            }
        }
        block
    }

    #[inline(always)]
    fn splat(word: u64) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(if BITS == 32 { _mm512_set1_epi32(word as i32) } else { _mm512_set1_epi64(word as i64) }) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(if BITS == 32 { _mm512_add_epi32(self.0, other.0) } else { _mm512_add_epi64(self.0, other.0) }) }
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(_mm512_xor_si512(self.0, other.0)) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(_mm512_and_si512(self.0, other.0)) }
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(_mm512_or_si512(self.0, other.0)) }
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        let bits = Self::splat(bits.into()).0;
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(if BITS == 32 { _mm512_sllv_epi32(self.0, bits) } else { _mm512_sllv_epi64(self.0, bits) }) }
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        let bits = Self::splat(bits.into()).0;
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(if BITS == 32 { _mm512_srlv_epi32(self.0, bits) } else { _mm512_srlv_epi64(self.0, bits) }) }
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn transpose_quarters([a, b, c, d]: [__m512i; 4]) -> [__m512i; 4] {
    let (low_ab, high_ab) = (_mm512_shuffle_i32x4::<0x44>(a, b), _mm512_shuffle_i32x4::<0xee>(a, b));
    let (low_cd, high_cd) = (_mm512_shuffle_i32x4::<0x44>(c, d), _mm512_shuffle_i32x4::<0xee>(c, d));
    [
        _mm512_shuffle_i32x4::<0x88>(low_ab, low_cd),
        _mm512_shuffle_i32x4::<0xdd>(low_ab, low_cd),
        _mm512_shuffle_i32x4::<0x88>(high_ab, high_cd),
        _mm512_shuffle_i32x4::<0xdd>(high_ab, high_cd),
    ]
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn transpose_within_quarters<const BITS: u32>(rows: &mut [Avx512<BITS>], swap_bytes: bool) {
    if let [Avx512(a), Avx512(b), Avx512(c), Avx512(d)] = rows {
        let (low, high) = (_mm512_unpacklo_epi32, _mm512_unpackhi_epi32);
        (*a, *b, *c, *d) = (low(*a, *b), low(*c, *d), high(*a, *b), high(*c, *d));
    }
    for [Avx512(a), Avx512(b)] in rows.as_chunks_mut().0 {
        (*a, *b) = (_mm512_unpacklo_epi64(*a, *b), _mm512_unpackhi_epi64(*a, *b));
    }
    if swap_bytes {
        let (low, high) = byte_swap(BITS);
        for row in rows {
            row.0 = _mm512_shuffle_epi8(row.0, _mm512_set4_epi64(high, low, high, low));
        }
    }
}
