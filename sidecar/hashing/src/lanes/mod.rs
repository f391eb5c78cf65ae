//! Multi-buffer hashing: several inputs are hashed together, each in one lane of a SIMD vector.
//!
//! MD5 or SHA of a single input is a chain of dependent steps, which leaves most of a core idle. Independent inputs use
//! that idle capacity.

/// Repeats a block with a constant index, since the compiler will not unroll rounds of this size by itself.
macro_rules! unrolled {
    ($index:ident in [$($value:literal)*] $body:block) => { $({ let $index: usize = $value; $body })* };
    ($index:ident in 0..16 $body:block) => { unrolled!($index in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] $body) };
}

#[cfg(target_arch = "aarch64")]
mod arm;
mod choice;
mod families;
mod ripemd160;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod vector;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use families::{FAMILIES, MD5, RIPEMD160, SHA1, SHA256, SHA512};

use choice::KernelChoice;
use std::sync::OnceLock;

pub(crate) const MAX_LANES: usize = 32;
const MAX_BLOCK_LEN: usize = 128;

/// The state words of a hash. A 32-bit word is stored in the low half of a `u64`.
type HashState = [u64; 8];

/// A Merkle-Damgård hash and the kernels that compute it.
pub struct Family {
    pub id: &'static str,
    initial: HashState,
    word_len: usize,
    digest_len: usize,
    big_endian: bool,
    /// The portable compression function for one input. It is the reference that the kernels must match.
    compress: fn(&mut HashState, &[u8]),
    choice: OnceLock<KernelChoice>,
}

#[derive(Clone, Copy)]
pub struct Kernel {
    pub name: &'static str,
    pub lanes: usize,
    /// Takes `lanes` states and the same number of inputs. All inputs must have the same length, which is a whole
    /// number of blocks. Only `Family::kernels` returns kernels, and only those whose instructions the CPU supports.
    compress: unsafe fn(&mut [HashState], &[&[u8]]),
}

impl Family {
    /// The multi-buffer kernels that this CPU can run.
    pub fn kernels(&self) -> Vec<Kernel> {
        #[cfg(target_arch = "x86_64")]
        let all = x86::kernels();
        #[cfg(target_arch = "aarch64")]
        let all = arm::kernels();
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let all: Vec<(&str, bool, Kernel)> = Vec::new();
        all.into_iter()
            .filter_map(|(id, is_supported, kernel)| (id == self.id && is_supported).then_some(kernel))
            .collect()
    }

    /// Returns the fastest kernel for a large number of inputs, or `None` if hashing one input at a time is faster.
    pub fn best_kernel(&self) -> Option<Kernel> {
        self.choice().for_inputs(MAX_LANES)
    }

    /// Hashes each input, and returns the digests concatenated.
    pub(crate) fn digest_many(&'static self, inputs: &[&[u8]]) -> Vec<u8> {
        self.digest_many_by(inputs, |count| self.choice().for_inputs(count))
    }

    /// Like `digest_many`, but uses the given kernel even if it is slower.
    pub fn digest_many_with(&'static self, kernel: Kernel, inputs: &[&[u8]]) -> Vec<u8> {
        self.digest_many_by(inputs, |_| Some(kernel))
    }

    fn digest_many_by(&'static self, inputs: &[&[u8]], choose: impl Fn(usize) -> Option<Kernel>) -> Vec<u8> {
        let mut hashers: Vec<BlockHasher> = inputs.iter().map(|_| BlockHasher::new(self)).collect();
        advance(hashers.iter_mut().zip(inputs.iter().copied()), choose);
        hashers.iter_mut().flat_map(BlockHasher::finalize_digest).collect()
    }

    /// Compresses whole blocks of a single input. A short input uses the portable code, because choosing a kernel would
    /// take longer than it saves.
    fn compress_single(&self, state: &mut HashState, blocks: &[u8]) {
        match (blocks.len() >= 64 << 10).then(|| self.choice().for_inputs(1)).flatten() {
            Some(kernel) if kernel.lanes == 1 => kernel.run(std::slice::from_mut(state), &[blocks]),
            _ => (self.compress)(state, blocks),
        }
    }

    fn choice(&self) -> &KernelChoice {
        self.choice.get_or_init(|| KernelChoice::measure(self))
    }

    fn block_len(&self) -> usize {
        self.word_len * 16
    }
}

/// Updates each hasher with its input. All the hashers must be of the same family.
pub(crate) fn update_many(work: Vec<(&mut BlockHasher, &[u8])>) {
    if let Some(family) = work.first().map(|(hasher, _)| hasher.family) {
        advance(work, |count| family.choice().for_inputs(count));
    }
}

fn advance<'a>(
    work: impl IntoIterator<Item = (&'a mut BlockHasher, &'a [u8])>,
    choose: impl Fn(usize) -> Option<Kernel>,
) {
    let mut waiting: Vec<(&mut BlockHasher, &[u8])> = work
        .into_iter()
        .map(|(hasher, input)| {
            let blocks = hasher.take_whole_blocks(input);
            (hasher, blocks)
        })
        .filter(|(_, blocks)| !blocks.is_empty())
        .collect();
    // Long inputs go first, so that the lanes run out of work at about the same time.
    waiting.sort_by_key(|(_, blocks)| std::cmp::Reverse(blocks.len()));

    let mut states = [HashState::default(); MAX_LANES];
    let mut inputs: [&[u8]; MAX_LANES] = [&[]; MAX_LANES];
    while waiting.len() > 1
        && let Some(kernel) = choose(waiting.len())
    {
        let count = waiting.len().min(kernel.lanes);
        let running = &mut waiting[..count];
        let step = running.iter().map(|(_, blocks)| blocks.len()).min().expect("at least one lane");
        // An unused lane gets a copy of another lane's input, and its result is discarded.
        for lane in 0..kernel.lanes {
            let (hasher, blocks) = &running[lane.min(count - 1)];
            states[lane] = hasher.state;
            inputs[lane] = &blocks[..step];
        }
        kernel.run(&mut states[..kernel.lanes], &inputs[..kernel.lanes]);
        for ((hasher, blocks), state) in running.iter_mut().zip(&states) {
            hasher.state = *state;
            *blocks = &blocks[step..];
        }
        waiting.retain(|(_, blocks)| !blocks.is_empty());
    }
    for (hasher, blocks) in waiting {
        hasher.family.compress_single(&mut hasher.state, blocks);
    }
}

impl Kernel {
    fn run(&self, states: &mut [HashState], inputs: &[&[u8]]) {
        // SAFETY: A kernel exists only if the CPU has its instructions. Kernels check their own bounds.
        unsafe { (self.compress)(states, inputs) }
    }
}

/// The hash state for one input. Its whole blocks can be compressed by any kernel of its family.
pub(crate) struct BlockHasher {
    family: &'static Family,
    state: HashState,
    digest_len: usize,
    length: u64,
    partial: [u8; MAX_BLOCK_LEN],
}

impl BlockHasher {
    pub fn new(family: &'static Family) -> Self {
        Self::variant(family, family.initial, family.digest_len)
    }

    /// Creates a truncated variant of the family's hash, such as SHA-224, which has its own initial state.
    pub fn variant(family: &'static Family, state: HashState, digest_len: usize) -> Self {
        Self { family, state, digest_len, length: 0, partial: [0; MAX_BLOCK_LEN] }
    }

    pub fn family(&self) -> &'static Family {
        self.family
    }

    pub fn push(&mut self, bytes: &[u8]) {
        let blocks = self.take_whole_blocks(bytes);
        self.family.compress_single(&mut self.state, blocks);
    }

    /// Handles the partial blocks at the start and end of `input`, and returns the whole blocks between them for the
    /// caller to compress.
    fn take_whole_blocks<'a>(&mut self, mut input: &'a [u8]) -> &'a [u8] {
        let block_len = self.family.block_len();
        let held = (self.length % block_len as u64) as usize;
        self.length += input.len() as u64;
        if held > 0 {
            let head;
            (head, input) = input.split_at(input.len().min(block_len - held));
            self.partial[held..][..head.len()].copy_from_slice(head);
            if held + head.len() == block_len {
                (self.family.compress)(&mut self.state, &self.partial[..block_len]);
            }
        }
        let (blocks, rest) = input.split_at(input.len() - input.len() % block_len);
        self.partial[..rest.len()].copy_from_slice(rest);
        blocks
    }

    pub fn finalize_digest(&mut self) -> Vec<u8> {
        let Family { word_len, big_endian, .. } = *self.family;
        let block_len = self.family.block_len();
        let append = |bytes: &mut Vec<u8>, number: u128, len: usize| match big_endian {
            true => bytes.extend_from_slice(&number.to_be_bytes()[16 - len..]),
            false => bytes.extend_from_slice(&number.to_le_bytes()[..len]),
        };
        let mut bytes = Vec::with_capacity(2 * block_len);
        bytes.extend_from_slice(&self.partial[..(self.length % block_len as u64) as usize]);
        bytes.push(0x80);
        bytes.resize((bytes.len() + 2 * word_len).next_multiple_of(block_len) - 2 * word_len, 0);
        append(&mut bytes, u128::from(self.length) * 8, 2 * word_len);
        (self.family.compress)(&mut self.state, &bytes);

        bytes.clear();
        for word in self.state {
            append(&mut bytes, word.into(), word_len);
        }
        bytes.truncate(self.digest_len);
        bytes
    }
}
