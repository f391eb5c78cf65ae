//! The 64-bit ARM kernels.

mod neon;
mod sha2;

use super::Kernel;
use std::arch::is_aarch64_feature_detected;

/// Returns every kernel, with the id of its family and whether this CPU can run it.
pub fn kernels() -> Vec<(&'static str, bool, Kernel)> {
    let neon = is_aarch64_feature_detected!("neon");
    // The SHA-512 instructions are part of the `sha3` CPU feature.
    let sha256 = is_aarch64_feature_detected!("sha2");
    let sha512 = is_aarch64_feature_detected!("sha3");
    let kernel = |name, lanes, compress| Kernel { name, lanes, compress };
    vec![
        ("md5", neon, kernel("neon", 4, neon::md5)),
        ("md5", neon, kernel("neon-x2", 8, neon::md5_x2)),
        ("md5", neon, kernel("neon-x4", 16, neon::md5_x4)),
        ("sha1", neon, kernel("neon-x2", 8, neon::sha1_x2)),
        ("sha256", neon, kernel("neon", 4, neon::sha256)),
        ("sha256", sha256, kernel("sha2-x2", 2, sha2::sha256::<2>)),
        ("sha256", sha256, kernel("sha2-x4", 4, sha2::sha256::<4>)),
        ("sha512", sha512, kernel("sha2-x2", 2, sha2::sha512_x2)),
    ]
}
