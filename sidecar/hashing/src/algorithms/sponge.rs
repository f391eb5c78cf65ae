//! SHA-3 and Keccak. OpenSSL's assembly is 5% faster than the `sha3` crate, but it needs Perl to build, so it is used
//! only on the platform where it was measured.

use super::Setup;
use crate::hasher::{Hasher, adapt};
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
pub use keccak_asm::*;
#[cfg(not(all(target_os = "linux", target_arch = "x86_64")))]
pub use sha3::*;

pub fn start<D: Digest + Send + 'static>(_: &Setup) -> Box<dyn Hasher> {
    adapt(D::new(), |state, bytes| state.update(bytes), |state| state.finalize().to_vec())
}
