//! The compiler turns the shifts and logic here into rotations and three-input logic.

use super::avx2::Avx2;
use crate::lanes::State;
use crate::lanes::vector::rounds;
use crate::lanes::vector::words::{Twice, Words};
use std::arch::x86_64::*;

#[target_feature(enable = "avx512f")]
pub fn md5(states: &mut [State], inputs: &[&[u8]]) {
    rounds::md5::<Avx512<32>>(states, inputs);
}

#[target_feature(enable = "avx512f")]
pub fn sha1(states: &mut [State], inputs: &[&[u8]]) {
    rounds::sha1::<Avx512<32>>(states, inputs);
}

#[target_feature(enable = "avx512f")]
pub fn sha256(states: &mut [State], inputs: &[&[u8]]) {
    rounds::sha2::<Avx512<32>>(states, inputs);
}

#[target_feature(enable = "avx512f")]
pub fn sha512(states: &mut [State], inputs: &[&[u8]]) {
    rounds::sha2::<Avx512<64>>(states, inputs);
}

#[derive(Clone, Copy)]
struct Avx512<const BITS: u32>(__m512i);

impl<const BITS: u32> Avx512<BITS> {
    #[inline(always)]
    fn join(halves: Twice<Avx2<BITS>>) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(_mm512_inserti64x4::<1>(_mm512_castsi256_si512(halves.0.0), halves.1.0)) }
    }
}

impl<const BITS: u32> Words for Avx512<BITS> {
    const LANES: usize = 512 / BITS as usize;
    const BITS: u32 = BITS;

    #[inline(always)]
    fn from_lanes(words: &[u64]) -> Self {
        Self::join(Twice::from_lanes(words))
    }

    #[inline(always)]
    fn to_lanes(self, words: &mut [u64]) {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        let (low, high) = unsafe { (_mm512_castsi512_si256(self.0), _mm512_extracti64x4_epi64::<1>(self.0)) };
        Twice(Avx2::<BITS>(low), Avx2(high)).to_lanes(words);
    }

    #[inline(always)]
    fn load_block(inputs: &[&[u8]], offset: usize, big_endian: bool) -> [Self; 16] {
        let halves = Twice::load_block(inputs, offset, big_endian);
        let mut block = [Self::splat(0); 16];
        for index in 0..16 {
            block[index] = Self::join(halves[index]);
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
