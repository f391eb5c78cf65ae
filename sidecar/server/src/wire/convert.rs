//! Conversions between the wire types and the types of the hashing crate.

use super::{
    ByteRange, FileError, FileErrorCode, FileResult, Hashed, Name, NoValueReason, Parameters, Secret, TreeLayout,
};
use crate::rpc;
use data_encoding::HEXLOWER_PERMISSIVE;
use hashwright_hashing::bao::{self, Layout};
use hashwright_hashing::files::Outcome;
use hashwright_hashing::{self as hashing, ErrorKind, HashConfig, NoValue};
use std::collections::BTreeMap;
use std::path::Path;
use std::time::SystemTime;

impl Secret {
    pub fn decode(&self, name: &str) -> Result<Vec<u8>, rpc::Error> {
        decode_hex(self.0.as_str(), name)
    }
}

pub fn decode_hex(text: Option<&str>, name: &str) -> Result<Vec<u8>, rpc::Error> {
    text.and_then(|text| HEXLOWER_PERMISSIVE.decode(text.as_bytes()).ok())
        .ok_or_else(|| rpc::Error::invalid_params(format!("{name} must be pairs of hex digits")))
}

pub fn decode_root(text: &str) -> Result<bao::NodeHash, rpc::Error> {
    decode_hex(Some(text), "root")?
        .try_into()
        .map_err(|_| rpc::Error::invalid_params("A root hash must have 64 hex digits"))
}

pub fn hash_config(algorithms: &[String], parameters: Option<Parameters>) -> Result<HashConfig, rpc::Error> {
    let given = parameters.unwrap_or_default();
    let decode = |secret: Option<Secret>, name| secret.map(|secret| secret.decode(name)).transpose();
    let bad_seed = |_| rpc::Error::invalid_params("The seed must be a whole number from 0 to 18446744073709551615");
    let parameters = hashing::HashParameters {
        hmac_key: decode(given.hmac_key, "hmacKey")?,
        blake3_key: decode(given.blake3_key, "blake3Key")?,
        blake3_context: given.blake3_context,
        output_length: given.output_length,
        seed: given.seed.map(|seed| seed.parse().map_err(bad_seed)).transpose()?,
        secret: decode(given.secret, "secret")?,
    };
    HashConfig::new(algorithms, parameters).map_err(rpc::Error::invalid_params)
}

/// Formats a stamp as `size:inode:modified:changed`. The numbers are rounded in the same way as by Node's `fs.stat`, so
/// that a client can compare the two.
pub fn stamp(stamp: &hashing::files::Stamp) -> String {
    let milliseconds = |time: SystemTime| {
        let since = time.duration_since(SystemTime::UNIX_EPOCH).ok()?;
        Some((since.as_secs() as f64 * 1e3 + f64::from(since.subsec_nanos()) / 1e6).to_string())
    };
    // On Windows, the inode and the change time are omitted, because Node's values for them depend on its version.
    let (inode, changed) = stamp.changed.filter(|_| cfg!(unix)).map(|changed| (stamp.inode, changed)).unzip();
    let parts = [
        inode.map(|inode| (inode as f64).to_string()),
        stamp.modified.and_then(milliseconds),
        changed.and_then(milliseconds),
    ];
    format!("{}:{}", stamp.size, parts.map(Option::unwrap_or_default).join(":"))
}

impl super::Filter {
    pub fn globs(self) -> Result<hashing::files::Globs, rpc::Error> {
        hashing::files::Globs::new(&self.exclude, &self.include).map_err(rpc::Error::invalid_params)
    }
}

impl Hashed {
    pub fn new(config: &HashConfig, size: u64, digests: hashing::Digests) -> Self {
        let mut hashed = Self { size, digests: BTreeMap::new(), no_value: None };
        for (id, digest) in config.ids().zip(digests) {
            let reason = match digest {
                Ok(digest) => {
                    hashed.digests.insert(id.into(), digest);
                    continue;
                }
                Err(NoValue::EmptyInput) => NoValueReason::EmptyInput,
                Err(NoValue::UnknownLength) => NoValueReason::UnknownLength,
            };
            hashed.no_value.get_or_insert_default().insert(id.into(), reason);
        }
        hashed
    }
}

impl FileResult {
    pub fn new(config: &HashConfig, path: &Path, outcome: Outcome, with_stamp: bool) -> Self {
        let path = Name(path.into());
        match outcome {
            Ok(hashed) => Self::Hashed {
                path,
                stamp: with_stamp.then(|| stamp(&hashed.stamp)),
                hashed: Hashed::new(config, hashed.size, hashed.digests),
            },
            Err(error) => Self::Failed { path, error: error.into() },
        }
    }
}

impl From<ByteRange> for hashing::files::FileRange {
    fn from(ByteRange { start, length }: ByteRange) -> Self {
        Self { start, length }
    }
}

impl From<hashing::HashingError> for FileError {
    fn from(error: hashing::HashingError) -> Self {
        let code = match error.kind {
            ErrorKind::NotFound => FileErrorCode::NotFound,
            ErrorKind::PermissionDenied => FileErrorCode::PermissionDenied,
            ErrorKind::IsDirectory => FileErrorCode::IsDirectory,
            ErrorKind::Special => FileErrorCode::Special,
            ErrorKind::Changed => FileErrorCode::Changed,
            ErrorKind::OutOfRange => FileErrorCode::OutOfRange,
            ErrorKind::InvalidName => FileErrorCode::InvalidName,
            ErrorKind::FolderLink => FileErrorCode::FolderLink,
            ErrorKind::InvalidTree => FileErrorCode::InvalidTree,
            ErrorKind::NotArchive => FileErrorCode::NotArchive,
            ErrorKind::DamagedArchive => FileErrorCode::DamagedArchive,
            ErrorKind::UnsupportedArchive => FileErrorCode::UnsupportedArchive,
            ErrorKind::OverBudget => FileErrorCode::OverBudget,
            ErrorKind::Cancelled => FileErrorCode::Cancelled,
            ErrorKind::Io => FileErrorCode::Io,
        };
        Self { code, message: error.message }
    }
}

impl From<TreeLayout> for Layout {
    fn from(layout: TreeLayout) -> Self {
        match layout {
            TreeLayout::Standard => Self::Standard,
            TreeLayout::Iroh => Self::Iroh,
            TreeLayout::PrefixedIroh => Self::PrefixedIroh,
        }
    }
}

impl From<Layout> for TreeLayout {
    fn from(layout: Layout) -> Self {
        match layout {
            Layout::Standard => Self::Standard,
            Layout::Iroh => Self::Iroh,
            Layout::PrefixedIroh => Self::PrefixedIroh,
        }
    }
}
