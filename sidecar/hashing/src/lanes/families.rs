use super::{Family, HashState};
use std::sync::OnceLock;

pub static FAMILIES: [&Family; 4] = [&MD5, &SHA1, &SHA256, &SHA512];

pub static MD5: Family = Family {
    id: "md5",
    initial: [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0, 0, 0, 0],
    word_len: 4,
    digest_len: 16,
    big_endian: false,
    compress: |state, bytes| {
        with_u32_words(state, |words| bytes.as_chunks().0.iter().for_each(|block| fast_md5::transform(words, block)))
    },
    choice: OnceLock::new(),
};

pub static SHA1: Family = Family {
    id: "sha1",
    initial: [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0, 0, 0, 0],
    word_len: 4,
    digest_len: 20,
    big_endian: true,
    compress: |state, bytes| with_u32_words(state, |words| sha1::block_api::compress(words, bytes.as_chunks().0)),
    choice: OnceLock::new(),
};

pub static RIPEMD160: Family = Family {
    id: "ripemd160",
    initial: SHA1.initial,
    word_len: 4,
    digest_len: 20,
    big_endian: false,
    compress: |state, bytes| with_u32_words(state, |words| super::ripemd160::compress(words, bytes)),
    choice: OnceLock::new(),
};

pub static SHA256: Family = Family {
    id: "sha256",
    initial: [0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19],
    word_len: 4,
    digest_len: 32,
    big_endian: true,
    compress: |state, bytes| with_u32_words(state, |words| sha2::block_api::compress256(words, bytes.as_chunks().0)),
    choice: OnceLock::new(),
};

pub static SHA512: Family = Family {
    id: "sha512",
    initial: [
        0x6a09e667f3bcc908,
        0xbb67ae8584caa73b,
        0x3c6ef372fe94f82b,
        0xa54ff53a5f1d36f1,
        0x510e527fade682d1,
        0x9b05688c2b3e6c1f,
        0x1f83d9abfb41bd6b,
        0x5be0cd19137e2179,
    ],
    word_len: 8,
    digest_len: 64,
    big_endian: true,
    compress: |state, bytes| sha2::block_api::compress512(state, bytes.as_chunks().0),
    choice: OnceLock::new(),
};

fn with_u32_words<const WORDS: usize>(state: &mut HashState, compress: impl FnOnce(&mut [u32; WORDS])) {
    let mut words = std::array::from_fn(|index| state[index] as u32);
    compress(&mut words);
    for (wide, word) in state.iter_mut().zip(words) {
        *wide = word.into();
    }
}
