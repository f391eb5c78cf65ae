//! BLAKE2b and BLAKE2s.
//!
//! The libraries have both SIMD code and portable code. Hashing one input is a long chain of dependent steps, so the
//! portable code is faster on a CPU whose SIMD instructions have a higher latency. Both are timed once, and the faster
//! one is used.

use super::Setup;
use crate::hasher::{Hasher, adapt};
use std::hint::black_box;
use std::sync::LazyLock;
use std::time::Instant;

pub fn blake2b(setup: &Setup) -> Box<dyn Hasher> {
    static FASTEST: LazyLock<blake2b_simd::Params> = LazyLock::new(|| {
        fastest(blake2b_simd::benchmarks::force_portable, |params, bytes| _ = black_box(params.hash(bytes)))
    });
    let state = FASTEST.clone().hash_length(setup.output_length.unwrap_or(64)).to_state();
    adapt(state, |state, bytes| _ = state.update(bytes), |state| state.finalize().as_bytes().to_vec())
}

pub fn blake2s(_: &Setup) -> Box<dyn Hasher> {
    static FASTEST: LazyLock<blake2s_simd::Params> = LazyLock::new(|| {
        fastest(blake2s_simd::benchmarks::force_portable, |params, bytes| _ = black_box(params.hash(bytes)))
    });
    adapt(FASTEST.to_state(), |state, bytes| _ = state.update(bytes), |state| state.finalize().as_bytes().to_vec())
}

/// Returns the library's default parameters or the portable ones, whichever hash a sample faster.
fn fastest<Params: Default>(make_portable: fn(&mut Params), hash: fn(&Params, &[u8])) -> Params {
    const ROUNDS: usize = 8;
    let sample = [1; 16 << 10];
    let best_time = |params: &Params| {
        let time = |_| {
            let start = Instant::now();
            hash(params, &sample);
            start.elapsed()
        };
        (0..ROUNDS).map(time).min()
    };
    let mut portable = Params::default();
    make_portable(&mut portable);
    if best_time(&portable) < best_time(&Params::default()) { portable } else { Params::default() }
}
