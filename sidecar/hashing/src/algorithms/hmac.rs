//! HMAC (RFC 2104) and PBKDF2 (RFC 8018) for the hashes in the algorithm table.
//!
//! The `hmac` and `pbkdf2` crates cannot be used: the hashes come from crates with no trait in common, and PBKDF2 has
//! to be cancellable.

use super::{Algorithm, Setup};
use crate::hasher::Hasher;
use crate::parameters::check_output_length;
use crate::{CancelToken, HashParameters, InvalidHashConfig, NoValue};

/// Derives a key of `length` bytes from a password. Returns `None` if cancelled.
pub fn pbkdf2(
    id: &str,
    password: &[u8],
    salt: &[u8],
    iterations: u32,
    length: usize,
    cancel_token: &CancelToken,
) -> Result<Option<Vec<u8>>, InvalidHashConfig> {
    let (algorithm, super::IdLengths { output_length, part_length }) = super::find(id)
        .filter(|(algorithm, _)| algorithm.accepts.hmac_block().is_some())
        .ok_or_else(|| InvalidHashConfig(format!("PBKDF2 needs a cryptographic hash with a block size, not {id:?}")))?;
    check_output_length(length).map_err(InvalidHashConfig)?;
    if iterations == 0 {
        return Err(InvalidHashConfig("PBKDF2 needs at least one iteration".into()));
    }
    let setup = Setup { parameters: &HashParameters::default(), output_length, part_length, length: None };
    let mac = |message: &[u8]| digest(Hmac::new(algorithm, &setup, password).boxed(), message);

    let mut key = Vec::with_capacity(length);
    let mut block_number = 0u32;
    while key.len() < length {
        block_number += 1;
        let mut previous_mac = mac(&[salt, &block_number.to_be_bytes()].concat());
        let mut block = previous_mac.clone();
        for _ in 1..iterations {
            if cancel_token.is_cancelled() {
                return Ok(None);
            }
            previous_mac = mac(&previous_mac);
            block.iter_mut().zip(&previous_mac).for_each(|(sum, byte)| *sum ^= byte);
        }
        key.extend(block);
    }
    key.truncate(length);
    Ok(Some(key))
}

pub(crate) struct Hmac {
    inner: Box<dyn Hasher>,
    outer: Box<dyn Hasher>,
}

impl Hmac {
    pub fn new(algorithm: &Algorithm, setup: &Setup, key: &[u8]) -> Self {
        let block_len = algorithm.accepts.hmac_block().expect("checked by the caller");
        let mut block = if key.len() > block_len { digest((algorithm.start)(setup), key) } else { key.to_vec() };
        block.resize(block_len, 0);
        let padded_with = |pad: u8| {
            let mut hasher = (algorithm.start)(setup);
            hasher.update(&block.iter().map(|byte| byte ^ pad).collect::<Vec<u8>>());
            hasher
        };
        Self { inner: padded_with(0x36), outer: padded_with(0x5c) }
    }

    pub fn boxed(self) -> Box<dyn Hasher> {
        Box::new(self)
    }
}

impl Hasher for Hmac {
    fn update(&mut self, bytes: &[u8]) {
        self.inner.update(bytes);
    }

    fn finish(self: Box<Self>) -> Result<Vec<u8>, NoValue> {
        Ok(digest(self.outer, &self.inner.finish()?))
    }
}

fn digest(mut hasher: Box<dyn Hasher>, message: &[u8]) -> Vec<u8> {
    hasher.update(message);
    hasher.finish().expect("a hash with a block size has a value for every input")
}
