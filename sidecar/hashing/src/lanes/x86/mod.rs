//! The x86-64 kernels.

mod avx2;
mod avx512;
mod sha_ni;

use super::Kernel;

/// Returns every kernel, with the id of its family and whether this CPU can run it.
pub fn kernels() -> Vec<(&'static str, bool, Kernel)> {
    let avx2 = is_x86_feature_detected!("avx2");
    let avx512 = avx2 && is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw");
    let bmi = is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("bmi2");
    let sha = is_x86_feature_detected!("sha") && is_x86_feature_detected!("sse4.1");
    let kernel = |name, lanes, compress| Kernel { name, lanes, compress };
    vec![
        ("md5", avx2, kernel("avx2", 8, avx2::md5)),
        ("md5", avx2, kernel("avx2-x2", 16, avx2::md5_x2)),
        ("md5", avx512, kernel("avx512", 16, avx512::md5)),
        ("md5", avx512, kernel("avx512-x2", 32, avx512::md5_x2)),
        ("sha1", avx2, kernel("avx2", 8, avx2::sha1)),
        ("sha1", avx512, kernel("avx512", 16, avx512::sha1)),
        ("sha256", sha, kernel("sha-ni-x2", 2, sha_ni::sha256_x2)),
        ("sha256", avx2, kernel("avx2", 8, avx2::sha256)),
        ("sha256", avx512, kernel("avx512", 16, avx512::sha256)),
        ("sha512", avx2, kernel("avx2", 4, avx2::sha512)),
        ("sha512", avx512, kernel("avx512", 8, avx512::sha512)),
        ("sha512", avx2 && bmi, kernel("avx2-schedule", 1, avx2::sha512_single)),
        ("sha512", avx512 && bmi, kernel("avx512-schedule", 1, avx512::sha512_single)),
    ]
}
