//! Hashes files and bytes. This crate does not deal with JSON, LSP or checksum files.

mod algorithms;
pub mod bao;
mod cancel_token;
mod error;
pub mod files;
mod hash_config;
mod hasher;
pub mod lanes;
mod locking;
mod parameters;
mod stamp;
mod system;
pub mod text_variants;
pub mod unpacking;

pub use algorithms::{algorithm_ids, pbkdf2};
pub use cancel_token::CancelToken;
pub use error::{ErrorKind, HashingError, InvalidHashConfig};
pub use hash_config::{Digests, HashConfig, MultiHasher};
pub use hasher::NoValue;
pub use locking::lock;
pub use parameters::{HashParameters, MAX_OUTPUT_LENGTH};
pub use system::is_placeholder;
