//! The table of algorithms. To add an algorithm, write a constructor and add a line to `ALGORITHMS`.

mod blake;
mod blake2;
mod checksums;
mod ed2k;
mod etag;
mod git;
mod hmac;
mod mailru;
mod murmur;
mod quickxor;
mod short_sha2;
mod sponge;
mod trees;
mod xxhash;

pub(crate) use hmac::Hmac;
pub use hmac::pbkdf2;

use crate::HashParameters;
use crate::hasher::{Hasher, adapt};
use crate::lanes::{self, BlockHasher};
use Accepts::{Blake3Modes, HmacKey, NoParameters, Seed32, Seed64, SeedOrSecret};
use data_encoding::{BASE32_NOPAD, HEXLOWER};
use trees::cid;

pub(crate) struct Algorithm {
    pub id: &'static str,
    pub accepts: Accepts,
    pub start: Start,
    pub encode: fn(&[u8]) -> String,
}

type Start = fn(&Setup) -> Box<dyn Hasher>;

pub(crate) struct Setup<'a> {
    pub parameters: &'a HashParameters,
    pub output_length: Option<usize>,
    pub part_length: Option<u64>,
    /// The input's length, if known.
    pub length: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Accepts {
    NoParameters,
    /// Accepts an HMAC key. The value is the hash's block size.
    HmacKey(usize),
    Blake3Modes,
    Seed32,
    Seed64,
    SeedOrSecret,
}

static ALGORITHMS: &[Algorithm] = &[
    hex("md4", HmacKey(64), rust_crypto::<md4::Md4>),
    hex("md5", HmacKey(64), |_| Box::new(BlockHasher::new(&lanes::MD5))),
    hex("sha1", HmacKey(64), |_| Box::new(BlockHasher::new(&lanes::SHA1))),
    hex("sha224", HmacKey(64), short_sha2::sha224),
    hex("sha256", HmacKey(64), |_| Box::new(BlockHasher::new(&lanes::SHA256))),
    hex("sha384", HmacKey(128), short_sha2::sha384),
    hex("sha512", HmacKey(128), |_| Box::new(BlockHasher::new(&lanes::SHA512))),
    hex("sha512-224", HmacKey(128), short_sha2::sha512_224),
    hex("sha512-256", HmacKey(128), short_sha2::sha512_256),
    hex("sha3-224", HmacKey(144), sponge::start::<sponge::Sha3_224>),
    hex("sha3-256", HmacKey(136), sponge::start::<sponge::Sha3_256>),
    hex("sha3-384", HmacKey(104), sponge::start::<sponge::Sha3_384>),
    hex("sha3-512", HmacKey(72), sponge::start::<sponge::Sha3_512>),
    hex("keccak224", HmacKey(144), sponge::start::<sponge::Keccak224>),
    hex("keccak256", HmacKey(136), sponge::start::<sponge::Keccak256>),
    hex("keccak384", HmacKey(104), sponge::start::<sponge::Keccak384>),
    hex("keccak512", HmacKey(72), sponge::start::<sponge::Keccak512>),
    hex("ripemd160", HmacKey(64), |_| Box::new(BlockHasher::new(&lanes::RIPEMD160))),
    hex("whirlpool", HmacKey(64), rust_crypto::<whirlpool::Whirlpool>),
    hex("blake2b", HmacKey(128), blake2::blake2b),
    hex("blake2s", HmacKey(64), blake2::blake2s),
    hex("blake3", Blake3Modes, blake::blake3),
    hex("crc32", NoParameters, checksums::crc32),
    hex("crc32c", NoParameters, checksums::crc32c),
    hex("crc64nvme", NoParameters, checksums::crc64nvme),
    hex("adler32", NoParameters, checksums::adler32),
    hex("fnv1a32", NoParameters, checksums::fnv1a32),
    hex("fnv1a64", NoParameters, checksums::fnv1a64),
    hex("xxh32", Seed32, xxhash::xxh32),
    hex("xxh64", Seed64, xxhash::xxh64),
    hex("xxh3", SeedOrSecret, xxhash::xxh3),
    hex("xxh128", SeedOrSecret, xxhash::xxh128),
    hex("fst-xxh64", NoParameters, xxhash::fst),
    hex("murmur3a", Seed32, murmur::x86_32),
    hex("murmur3c", Seed32, murmur::x86_128),
    hex("murmur3f", Seed32, murmur::x64_128),
    hex("ed2k", NoParameters, ed2k::ed2k),
    with_encoding("aich", base32, ed2k::aich),
    with_encoding("tiger", base32, trees::tiger::start),
    hex("btv2", NoParameters, trees::btv2::start),
    hex("git-blob", NoParameters, git::blob),
    hex("dropbox", NoParameters, trees::dropbox::start),
    hex("hidrive", NoParameters, trees::hidrive::start),
    hex("mailru", NoParameters, mailru::start),
    hex("quickxor", NoParameters, quickxor::start),
    with_encoding("cidv0", cid::encode, cid::version_0),
    with_encoding("cidv1", cid::encode, cid::version_1),
    with_encoding("cidv0-plain", cid::encode, cid::version_0_plain),
];

static ETAG: Algorithm = with_encoding("s3etag", etag::encode, etag::start);

/// Returns all algorithm ids, except those that take a length parameter: `blake2b-8` to `blake2b-504` in steps of 8
/// bits, and `s3etag-PART_BYTES`.
pub fn algorithm_ids() -> impl Iterator<Item = &'static str> {
    ALGORITHMS.iter().map(|algorithm| algorithm.id)
}

/// The lengths, in bytes, that can be part of an algorithm id such as `blake2b-256`.
#[derive(Clone, Copy, Default)]
pub(crate) struct IdLengths {
    pub output_length: Option<usize>,
    pub part_length: Option<u64>,
}

pub(crate) fn find(id: &str) -> Option<(&'static Algorithm, IdLengths)> {
    if let Some(digits) = id.strip_prefix("s3etag-") {
        let length = digits.parse().ok().filter(|length: &u64| *length > 0 && length.to_string() == digits)?;
        return Some((&ETAG, IdLengths { part_length: Some(length), ..IdLengths::default() }));
    }
    let (id, output_length) = match id.strip_prefix("blake2b-") {
        Some(bits) => ("blake2b", Some((1..64).find(|bytes| (bytes * 8).to_string() == bits)?)),
        None => (id, None),
    };
    Some((ALGORITHMS.iter().find(|algorithm| algorithm.id == id)?, IdLengths { output_length, ..IdLengths::default() }))
}

impl Accepts {
    pub fn hmac_block(self) -> Option<usize> {
        match self {
            HmacKey(block) => Some(block),
            Blake3Modes => Some(blake3::BLOCK_LEN),
            _ => None,
        }
    }
}

impl Setup<'_> {
    fn seed(&self) -> u64 {
        self.parameters.seed.unwrap_or(0)
    }
}

const fn hex(id: &'static str, accepts: Accepts, start: Start) -> Algorithm {
    Algorithm { id, accepts, start, encode: |bytes| HEXLOWER.encode(bytes) }
}

const fn with_encoding(id: &'static str, encode: fn(&[u8]) -> String, start: Start) -> Algorithm {
    Algorithm { id, accepts: NoParameters, start, encode }
}

fn base32(bytes: &[u8]) -> String {
    BASE32_NOPAD.encode(bytes)
}

fn rust_crypto<D: sha2::Digest + Send + 'static>(_: &Setup) -> Box<dyn Hasher> {
    adapt(D::new(), |state, bytes| state.update(bytes), |state| state.finalize().to_vec())
}
