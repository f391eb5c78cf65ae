//! Hashing of files and bytes. Knows nothing of JSON, LSP or checksum files.

mod algorithms;
pub mod bao;
mod control;
mod error;
pub mod files;
mod hasher;
pub mod lanes;
mod locking;
mod parameters;
mod recipe;
mod stamp;
mod system;
pub mod text_variants;
pub mod unpacking;

pub use algorithms::{algorithm_ids, pbkdf2};
pub use control::Control;
pub use error::{ErrorKind, FileError, InvalidRecipe};
pub use hasher::NoValue;
pub use locking::lock;
pub use parameters::{MAX_OUTPUT_LENGTH, Parameters};
pub use recipe::{Digests, Recipe, Stream};
pub use system::is_placeholder;
