//! NEON kernels, with four inputs in each vector. The SHA-1 and SHA-256 kernels are for CPUs that have no SHA
//! instructions.

use crate::lanes::HashState;
use crate::lanes::vector::rounds;
use crate::lanes::vector::words::{VectorPair, WordVector};
use std::arch::aarch64::*;
use std::mem::transmute;

#[target_feature(enable = "neon")]
pub fn md5(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::md5::<Neon>(states, inputs);
}

#[target_feature(enable = "neon")]
pub fn md5_x2(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::md5::<VectorPair<Neon>>(states, inputs);
}

#[target_feature(enable = "neon")]
pub fn md5_x4(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::md5::<VectorPair<VectorPair<Neon>>>(states, inputs);
}

#[target_feature(enable = "neon")]
pub fn sha1_x2(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::sha1::<VectorPair<Neon>>(states, inputs);
}

#[target_feature(enable = "neon")]
pub fn sha256(states: &mut [HashState], inputs: &[&[u8]]) {
    rounds::sha2::<Neon>(states, inputs);
}

#[derive(Clone, Copy)]
struct Neon(uint32x4_t);

impl WordVector for Neon {
    const LANES: usize = 4;
    const BITS: u32 = 32;

    #[inline(always)]
    fn from_lanes(words: &[u64]) -> Self {
        let words = [words[0] as u32, words[1] as u32, words[2] as u32, words[3] as u32];
        // SAFETY: Any four words are a valid vector.
        Self(unsafe { transmute::<[u32; 4], uint32x4_t>(words) })
    }

    #[inline(always)]
    fn to_lanes(self, words: &mut [u64]) {
        // SAFETY: A vector is four plain words.
        let lanes = unsafe { transmute::<uint32x4_t, [u32; 4]>(self.0) };
        for (word, lane) in words.iter_mut().zip(lanes) {
            *word = lane.into();
        }
    }

    #[inline(always)]
    fn load_block(inputs: &[&[u8]], offset: usize, big_endian: bool) -> [Self; 16] {
        let mut block = [Self::splat(0); 16];
        for (index, rows) in block.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            for lane in 0..4 {
                let bytes = &inputs[lane][offset + 16 * index..][..16];
                // SAFETY: NEON was checked, the slice is 16 bytes long, and the load needs no alignment.
                rows[lane] = unsafe {
                    let row = vld1q_u8(bytes.as_ptr());
                    Self(vreinterpretq_u32_u8(if big_endian { vrev32q_u8(row) } else { row }))
                };
            }
            // SAFETY: Needs only the instruction set, which the kernel's caller checked.
            *rows = unsafe { transposed(*rows) };
        }
        block
    }

    #[inline(always)]
    fn splat(word: u64) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(vdupq_n_u32(word as u32)) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(vaddq_u32(self.0, other.0)) }
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(veorq_u32(self.0, other.0)) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(vandq_u32(self.0, other.0)) }
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(vorrq_u32(self.0, other.0)) }
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(vshlq_u32(self.0, vdupq_n_s32(bits as i32))) }
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        // SAFETY: Needs only the instruction set, which the kernel's caller checked.
        unsafe { Self(vshlq_u32(self.0, vdupq_n_s32(-(bits as i32)))) }
    }
}

#[inline]
#[target_feature(enable = "neon")]
fn transposed([Neon(first), Neon(second), Neon(third), Neon(fourth)]: [Neon; 4]) -> [Neon; 4] {
    let (even, odd) = (vzipq_u32(first, third), vzipq_u32(second, fourth));
    let (low, high) = (vzipq_u32(even.0, odd.0), vzipq_u32(even.1, odd.1));
    [Neon(low.0), Neon(low.1), Neon(high.0), Neon(high.1)]
}
