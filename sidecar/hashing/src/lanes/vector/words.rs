use crate::lanes::{HashState, MAX_LANES};

/// A SIMD vector that holds one word from each input.
///
/// An implementation may be used only by the `target_feature` functions of its instruction set, and every method must
/// be inlined into those functions.
pub trait WordVector: Copy {
    const LANES: usize;
    const BITS: u32;

    fn splat(word: u64) -> Self;
    fn from_lanes(words: &[u64]) -> Self;
    fn to_lanes(self, words: &mut [u64]);
    /// Loads the sixteen words of the block at `offset` in each input.
    fn load_block(inputs: &[&[u8]], offset: usize, big_endian: bool) -> [Self; 16];

    fn add(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn shift_left(self, bits: u32) -> Self;
    fn shift_right(self, bits: u32) -> Self;

    #[inline(always)]
    fn rotate_right(self, bits: u32) -> Self {
        self.shift_right(bits).or(self.shift_left(Self::BITS - bits))
    }

    #[inline(always)]
    fn rotate_left(self, bits: u32) -> Self {
        self.rotate_right(Self::BITS - bits)
    }

    /// Takes each bit from `set` where `self` has a 1, and from `clear` where `self` has a 0.
    #[inline(always)]
    fn choose(self, set: Self, clear: Self) -> Self {
        self.and(set.xor(clear)).xor(clear)
    }

    #[inline(always)]
    fn majority(self, second: Self, third: Self) -> Self {
        self.xor(second).choose(third, second)
    }
}

#[inline(always)]
pub fn load_states<W: WordVector, const WORDS: usize>(states: &[HashState]) -> [W; WORDS] {
    let mut vectors = [W::splat(0); WORDS];
    for (index, vector) in vectors.iter_mut().enumerate() {
        let mut words = [0; MAX_LANES];
        words.iter_mut().zip(states).for_each(|(word, state)| *word = state[index]);
        *vector = W::from_lanes(&words);
    }
    vectors
}

#[inline(always)]
pub fn store_states<W: WordVector>(vectors: &[W], states: &mut [HashState]) {
    for (index, vector) in vectors.iter().enumerate() {
        let mut words = [0; MAX_LANES];
        vector.to_lanes(&mut words);
        states.iter_mut().zip(words).for_each(|(state, word)| state[index] = word);
    }
}

/// Two vectors used as one wider vector, so that the CPU can work on one while the other waits for its previous result.
#[derive(Clone, Copy)]
pub struct VectorPair<W>(pub W, pub W);

impl<W: WordVector> WordVector for VectorPair<W> {
    const LANES: usize = 2 * W::LANES;
    const BITS: u32 = W::BITS;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(W::splat(word), W::splat(word))
    }

    #[inline(always)]
    fn from_lanes(words: &[u64]) -> Self {
        Self(W::from_lanes(words), W::from_lanes(&words[W::LANES..]))
    }

    #[inline(always)]
    fn to_lanes(self, words: &mut [u64]) {
        self.0.to_lanes(words);
        self.1.to_lanes(&mut words[W::LANES..]);
    }

    #[inline(always)]
    fn load_block(inputs: &[&[u8]], offset: usize, big_endian: bool) -> [Self; 16] {
        let first = W::load_block(inputs, offset, big_endian);
        let second = W::load_block(&inputs[W::LANES..], offset, big_endian);
        let mut block = [Self::splat(0); 16];
        for index in 0..16 {
            block[index] = Self(first[index], second[index]);
        }
        block
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0.add(other.0), self.1.add(other.1))
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(self.0.xor(other.0), self.1.xor(other.1))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(self.0.and(other.0), self.1.and(other.1))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(self.0.or(other.0), self.1.or(other.1))
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        Self(self.0.shift_left(bits), self.1.shift_left(bits))
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        Self(self.0.shift_right(bits), self.1.shift_right(bits))
    }
}
