use super::Setup;
use crate::NoValue;
use crate::hasher::{Hasher, adapt, cut_at_multiples};
use std::hash::Hasher as _;
use twox_hash::{XxHash3_64, XxHash3_128, XxHash32, XxHash64};

const SECRET_WAS_CHECKED: &str = "HashConfig::new checked the secret's length";

pub fn xxh32(setup: &Setup) -> Box<dyn Hasher> {
    adapt(XxHash32::with_seed(setup.seed() as u32), XxHash32::write, |state| state.finish_32().to_be_bytes().to_vec())
}

pub fn xxh64(setup: &Setup) -> Box<dyn Hasher> {
    adapt(XxHash64::with_seed(setup.seed()), XxHash64::write, |state| state.finish().to_be_bytes().to_vec())
}

pub fn xxh3(setup: &Setup) -> Box<dyn Hasher> {
    let stream = |state| adapt(state, XxHash3_64::write, |state| state.finish().to_be_bytes().to_vec());
    match &setup.parameters.secret {
        None => stream(XxHash3_64::with_seed(setup.seed())),
        Some(secret) => Box::new(WithSecret {
            long: stream(XxHash3_64::with_seed_and_secret(0, &secret[..]).expect(SECRET_WAS_CHECKED)),
            short: |secret, input| {
                XxHash3_64::oneshot_with_secret(secret, input).expect(SECRET_WAS_CHECKED).to_be_bytes().to_vec()
            },
            secret: secret.clone(),
            head: Vec::new(),
        }),
    }
}

pub fn xxh128(setup: &Setup) -> Box<dyn Hasher> {
    let stream = |state| adapt(state, XxHash3_128::write, |state| state.finish_128().to_be_bytes().to_vec());
    match &setup.parameters.secret {
        None => stream(XxHash3_128::with_seed(setup.seed())),
        Some(secret) => Box::new(WithSecret {
            long: stream(XxHash3_128::with_seed_and_secret(0, &secret[..]).expect(SECRET_WAS_CHECKED)),
            short: |secret, input| {
                XxHash3_128::oneshot_with_secret(secret, input).expect(SECRET_WAS_CHECKED).to_be_bytes().to_vec()
            },
            secret: secret.clone(),
            head: Vec::new(),
        }),
    }
}

/// XXH3 with a custom secret. The library can stream only the seed-and-secret variant, which ignores the secret for
/// short inputs, so short inputs are buffered and hashed in one call.
struct WithSecret {
    long: Box<dyn Hasher>,
    short: fn(&[u8], &[u8]) -> Vec<u8>,
    secret: Vec<u8>,
    head: Vec<u8>,
}

const MAX_SHORT_INPUT_LEN: usize = 240;

impl Hasher for WithSecret {
    fn update(&mut self, bytes: &[u8]) {
        self.head.extend(bytes.iter().take(MAX_SHORT_INPUT_LEN + 1 - self.head.len()));
        self.long.update(bytes);
    }

    fn finish(self: Box<Self>) -> Result<Vec<u8>, NoValue> {
        if self.head.len() > MAX_SHORT_INPUT_LEN {
            self.long.finish()
        } else {
            Ok((self.short)(&self.secret, &self.head))
        }
    }
}

/// Starts R's `hash_fst`: the XXH64 of the XXH64 hashes of about 48 blocks. The block size depends on the input's
/// length.
pub fn fst(setup: &Setup) -> Box<dyn Hasher> {
    let block_len = setup.length.unwrap_or(0).div_ceil(48).clamp(4096, i32::MAX as u64);
    let initial = XxHash64::with_seed(FST_SEED);
    Box::new(Fst {
        expected_length: setup.length,
        block_len,
        position: 0,
        block: initial.clone(),
        outer: initial,
        last_value: 0,
    })
}

const FST_SEED: u64 = 912_824_571;

struct Fst {
    expected_length: Option<u64>,
    block_len: u64,
    position: u64,
    block: XxHash64,
    outer: XxHash64,
    last_value: u64,
}

impl Fst {
    fn close_block(&mut self) {
        self.last_value = std::mem::replace(&mut self.block, XxHash64::with_seed(FST_SEED)).finish();
        self.outer.write(&self.last_value.to_le_bytes());
    }
}

impl Hasher for Fst {
    fn update(&mut self, bytes: &[u8]) {
        for (piece, ends_block) in cut_at_multiples(self.position, self.block_len, bytes) {
            self.block.write(piece);
            if ends_block {
                self.close_block();
            }
        }
        self.position += bytes.len() as u64;
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<u8>, NoValue> {
        if self.position == 0 {
            return Err(NoValue::EmptyInput);
        }
        if self.expected_length != Some(self.position) {
            return Err(NoValue::UnknownLength);
        }
        if !self.position.is_multiple_of(self.block_len) {
            self.close_block();
        }
        let value = if self.position <= self.block_len { self.last_value } else { self.outer.finish() };
        Ok(value.to_be_bytes().to_vec())
    }
}
