//! Chooses kernels by timing them. The fastest kernel varies even among CPUs with the same instruction set.

use super::{Family, HashState, Kernel, MAX_LANES};
use std::cmp::Reverse;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// The environment variable that forces a kernel, by name, for every family that has a kernel of that name. Any other
/// value, such as `single`, turns multi-buffer hashing off.
const FORCE_VARIABLE: &str = "HASHWRIGHT_KERNEL";
const SAMPLE_LEN: usize = 2048;
const ROUNDS: usize = 5;

/// The best kernel for each number of inputs.
pub struct KernelChoice([Option<Kernel>; MAX_LANES + 1]);

impl KernelChoice {
    pub fn measure(family: &Family) -> Self {
        let sample: Vec<u8> = (0..MAX_LANES * SAMPLE_LEN).map(|index| (index % 251) as u8).collect();
        let inputs: Vec<&[u8]> = sample.chunks(SAMPLE_LEN).collect();
        let mut kernels = family.kernels();
        kernels.retain(|kernel| matches_reference(family, kernel, &inputs));
        if let Ok(forced) = std::env::var(FORCE_VARIABLE) {
            return Self([kernels.into_iter().find(|kernel| kernel.name == forced); MAX_LANES + 1]);
        }

        let mut states = [family.initial; MAX_LANES];
        let single = best_time(|| (family.compress)(black_box(&mut states[0]), inputs[0]));
        let mut timed = vec![(None, 1, single)];
        for kernel in kernels {
            let time = best_time(|| kernel.run(black_box(&mut states[..kernel.lanes]), &inputs[..kernel.lanes]));
            timed.push((Some(kernel), kernel.lanes, time));
        }
        Self::cheapest(&timed)
    }

    /// For each number of inputs, finds the fastest combination of kernels to hash that many inputs of equal length,
    /// and chooses the widest kernel in that combination.
    fn cheapest(timed: &[(Option<Kernel>, usize, Duration)]) -> Self {
        let mut costs = [Duration::ZERO; MAX_LANES + 1];
        let mut kernels = [None; MAX_LANES + 1];
        for count in 1..=MAX_LANES {
            let ways =
                timed.iter().map(|(kernel, lanes, time)| (*time + costs[count.saturating_sub(*lanes)], lanes, kernel));
            if let Some((cost, _, kernel)) = ways.min_by_key(|(cost, lanes, _)| (*cost, Reverse(**lanes))) {
                costs[count] = cost;
                kernels[count] = *kernel;
            }
        }
        Self(kernels)
    }

    pub fn for_inputs(&self, count: usize) -> Option<Kernel> {
        self.0[count.min(MAX_LANES)]
    }
}

/// Whether the kernel gives the same results as the family's single-input code. The tests cannot run on every CPU, so
/// each kernel is checked on the user's CPU before it is used.
fn matches_reference(family: &Family, kernel: &Kernel, inputs: &[&[u8]]) -> bool {
    let mut states: Vec<HashState> = vec![family.initial; kernel.lanes];
    let mut expected = states.clone();
    // The second round starts from a different state in each lane.
    for _ in 0..2 {
        kernel.run(&mut states, &inputs[..kernel.lanes]);
        expected.iter_mut().zip(inputs).for_each(|(state, input)| (family.compress)(state, input));
    }
    if states != expected {
        eprintln!("The {} kernel for {} gives wrong results here and is not used", kernel.name, family.id);
    }
    states == expected
}

fn best_time(mut work: impl FnMut()) -> Duration {
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed()
    };
    (0..ROUNDS).map(time).min().unwrap_or_default()
}
