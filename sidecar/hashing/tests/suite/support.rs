use hashwright_hashing::files::{self, Job, Observer, Options, Outcome};
use hashwright_hashing::{CancelToken, HashConfig, HashParameters};
use proptest::test_runner::{Config, RngSeed};
use sha2::Digest;
use std::path::PathBuf;
use std::sync::Mutex;

pub const READ: Options = Options { range: None, map: Some(false), sequential: Some(false) };
pub const MAPPED: Options = Options { map: Some(true), ..READ };
pub const SEQUENTIAL: Options = Options { sequential: Some(true), ..READ };

/// The fuzzing script varies the seed and the count.
pub fn seeded(cases: u32) -> Config {
    let from_env = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let cases = from_env("HASHWRIGHT_FUZZ_CASES", cases);
    let seed = from_env("HASHWRIGHT_FUZZ_SEED", 20);
    Config { cases, rng_seed: RngSeed::Fixed(seed.into()), failure_persistence: None, ..Config::default() }
}

/// A xorshift random number generator.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 8) as usize % limit
    }

    pub fn bytes(&mut self, len: usize) -> Vec<u8> {
        (0..len).map(|_| self.below(256) as u8).collect()
    }
}

pub fn pattern(len: usize) -> Vec<u8> {
    (0..len).map(|index| (index % 251) as u8).collect()
}

pub fn hash_config(ids: &[&str]) -> HashConfig {
    HashConfig::new(ids, HashParameters::default()).unwrap()
}

/// Computes a digest with the library's own one-shot function, without any of our buffering, padding or splitting.
pub fn library_digest(id: &str, bytes: &[u8]) -> Vec<u8> {
    match id {
        "md5" => md5::Md5::digest(bytes).to_vec(),
        "sha1" => sha1::Sha1::digest(bytes).to_vec(),
        "sha256" => sha2::Sha256::digest(bytes).to_vec(),
        "sha512" => sha2::Sha512::digest(bytes).to_vec(),
        "blake3" => blake3::hash(bytes).as_bytes().to_vec(),
        _ => panic!("no library digest for {id}"),
    }
}

pub fn library_digests(ids: &[&str], bytes: &[u8]) -> hashwright_hashing::Digests {
    ids.iter().map(|id| Ok(data_encoding::HEXLOWER.encode(&library_digest(id, bytes)))).collect()
}

pub fn hash(paths: &[PathBuf], config: &HashConfig, options: Options) -> Vec<Outcome> {
    let outcomes = hash_with_progress(paths, config, options, &CancelToken::default(), &|_, _| {});
    outcomes.into_iter().map(|outcome| outcome.expect("every file is reported")).collect()
}

/// Hashes the files, and calls `on_progress` on the hashing thread with a file's index and the number of bytes done.
pub fn hash_with_progress(
    paths: &[PathBuf],
    config: &HashConfig,
    options: Options,
    cancel_token: &CancelToken,
    on_progress: &(dyn Fn(usize, u64) + Sync),
) -> Vec<Option<Outcome>> {
    struct Collector<'a>(Mutex<Vec<Option<Outcome>>>, &'a (dyn Fn(usize, u64) + Sync));
    impl Observer for Collector<'_> {
        fn on_progress(&self, index: usize, bytes_done: u64, _: u64) {
            self.1(index, bytes_done);
        }
        fn on_finished(&self, index: usize, outcome: Outcome) {
            assert!(self.0.lock().unwrap()[index].replace(outcome).is_none(), "reported twice");
        }
    }
    let collector = Collector(Mutex::new(vec![None; paths.len()]), on_progress);
    files::hash_files(&Job { paths, config, options, cancel_token, observer: &collector });
    collector.0.into_inner().unwrap()
}

pub fn write_all(folder: &tempfile::TempDir, contents: &[impl AsRef<[u8]>]) -> Vec<PathBuf> {
    let write = |(index, bytes): (usize, _)| {
        let path = folder.path().join(index.to_string());
        std::fs::write(&path, bytes).unwrap();
        path
    };
    contents.iter().enumerate().map(write).collect()
}
