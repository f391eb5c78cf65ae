//! Measures this machine's best-case speeds for the benchmark, and prints them as `name<TAB>number` lines.
//!
//! With no arguments, prints the bytes per second of each algorithm and each kernel, on one core with the input in
//! cache. With a file or a folder, prints the seconds that all cores need just to read it.
#![allow(clippy::print_stdout)]

use hashwright_hashing::lanes::FAMILIES;
use hashwright_hashing::{HashConfig, HashParameters, algorithm_ids};
use std::fs::File;
use std::hint::black_box;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::time::Instant;

const SAMPLE_LEN: usize = 256 << 10;

fn main() {
    if let Some(path) = std::env::args().nth(1) {
        println!("read\t{}", best_time(3, || read_on_all_cores(path.as_ref())));
        return;
    }
    let sample = vec![7; SAMPLE_LEN];
    for id in algorithm_ids() {
        let mut multi_hasher = HashConfig::new(&[id], HashParameters::default()).unwrap().start(None);
        println!("{id}\t{}", SAMPLE_LEN as f64 / best_time(15, || multi_hasher.update(black_box(&sample))));
    }
    let inputs: Vec<&[u8]> = sample.chunks(SAMPLE_LEN / 32).collect();
    for family in FAMILIES {
        for kernel in family.kernels() {
            let time = best_time(200, || drop(black_box(family.digest_many_with(kernel, &inputs))));
            println!("{} {}\t{}", family.id, kernel.name, SAMPLE_LEN as f64 / time);
        }
    }
}

fn best_time(rounds: usize, mut work: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..rounds).map(time).fold(f64::MAX, f64::min)
}

fn read_on_all_cores(path: &Path) {
    let cores = std::thread::available_parallelism().unwrap().get();
    let files: Vec<_> = path.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    let drain =
        |mut input: &mut dyn Read, buffer: &mut [u8]| while Read::read(&mut input, buffer).unwrap() == buffer.len() {};
    std::thread::scope(|scope| {
        for core in 0..cores {
            let files = &files;
            scope.spawn(move || {
                let mut buffer = vec![0; SAMPLE_LEN];
                for file in files.iter().skip(core).step_by(cores) {
                    drain(&mut File::open(file).unwrap(), &mut buffer);
                }
                if files.is_empty() {
                    let mut file = File::open(path).unwrap();
                    let share = file.metadata().unwrap().len() / cores as u64;
                    file.seek(SeekFrom::Start(share * core as u64)).unwrap();
                    drain(&mut file.take(share), &mut buffer);
                }
            });
        }
    });
}
