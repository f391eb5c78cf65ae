use crate::support::*;
use hashwright_hashing::lanes::FAMILIES;
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn every_kernel_matches_the_reference_library(
        lengths in prop::collection::vec(prop_oneof![0..300usize, 0..5000usize], 2..40),
        seed in 1..u64::MAX,
    ) {
        let mut random = Random(seed);
        let inputs: Vec<Vec<u8>> = lengths.iter().map(|length| random.bytes(*length)).collect();
        let inputs: Vec<&[u8]> = inputs.iter().map(Vec::as_slice).collect();
        for family in FAMILIES {
            let expected: Vec<u8> = inputs.iter().flat_map(|input| library_digest(family.id, input)).collect();
            for kernel in family.kernels() {
                prop_assert!(family.digest_many_with(kernel, &inputs) == expected, "{} by {}", family.id, kernel.name);
            }
        }
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn a_cpu_with_avx2_has_kernels_to_test() {
    for family in FAMILIES {
        assert_eq!(family.kernels().iter().any(|kernel| kernel.name == "avx2"), is_x86_feature_detected!("avx2"));
    }
}

#[test]
#[cfg(target_arch = "aarch64")]
fn an_arm_cpu_has_kernels_to_test() {
    use hashwright_hashing::lanes::{Family, MD5, SHA256, SHA512};
    use std::arch::is_aarch64_feature_detected;
    let has = |family: &Family, name| family.kernels().iter().any(|kernel| kernel.name == name);
    assert!(has(&MD5, "neon"));
    assert_eq!(has(&SHA256, "sha2-x2"), is_aarch64_feature_detected!("sha2"));
    assert_eq!(has(&SHA512, "sha2-x2"), is_aarch64_feature_detected!("sha3"));
}
