//! Checksums that are one number, printed most significant digit first.

use super::Setup;
use crate::hasher::{Hasher, adapt};
use crc_fast::CrcAlgorithm;

pub fn crc32(_: &Setup) -> Box<dyn Hasher> {
    crc(CrcAlgorithm::Crc32IsoHdlc)
}

pub fn crc32c(_: &Setup) -> Box<dyn Hasher> {
    crc(CrcAlgorithm::Crc32Iscsi)
}

pub fn crc64nvme(_: &Setup) -> Box<dyn Hasher> {
    let finish = |state: crc_fast::Digest| state.finalize().to_be_bytes().to_vec();
    adapt(crc_fast::Digest::new(CrcAlgorithm::Crc64Nvme), |state, bytes| state.update(bytes), finish)
}

pub fn adler32(_: &Setup) -> Box<dyn Hasher> {
    adapt(
        simd_adler32::Adler32::new(),
        |state, bytes| state.write(bytes),
        |state| state.finish().to_be_bytes().to_vec(),
    )
}

pub fn fnv1a32(_: &Setup) -> Box<dyn Hasher> {
    fn update(state: &mut u32, bytes: &[u8]) {
        *state = bytes.iter().fold(*state, |state, byte| (state ^ u32::from(*byte)).wrapping_mul(0x0100_0193));
    }
    adapt(0x811c_9dc5, update, |state| state.to_be_bytes().to_vec())
}

pub fn fnv1a64(_: &Setup) -> Box<dyn Hasher> {
    fn update(state: &mut u64, bytes: &[u8]) {
        *state = bytes.iter().fold(*state, |state, byte| (state ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3));
    }
    adapt(0xcbf2_9ce4_8422_2325, update, |state| state.to_be_bytes().to_vec())
}

fn crc(algorithm: CrcAlgorithm) -> Box<dyn Hasher> {
    let finish = |state: crc_fast::Digest| (state.finalize() as u32).to_be_bytes().to_vec();
    adapt(crc_fast::Digest::new(algorithm), |state, bytes| state.update(bytes), finish)
}
