//! The id that Git gives a file's content: the SHA-1 of `blob LENGTH`, a NUL and the bytes.

use super::Setup;
use crate::hasher::{Hasher, NoValue};
use crate::lanes::{self, BlockHasher};

pub(super) fn blob(setup: &Setup) -> Box<dyn Hasher> {
    let mut sha1 = BlockHasher::new(&lanes::SHA1);
    sha1.update(format!("blob {}\0", setup.length.unwrap_or(0)).as_bytes());
    Box::new(Blob { sha1, expected_length: setup.length.unwrap_or(0), position: 0 })
}

struct Blob {
    sha1: BlockHasher,
    /// The length in the header.
    expected_length: u64,
    position: u64,
}

impl Hasher for Blob {
    fn update(&mut self, bytes: &[u8]) {
        self.sha1.update(bytes);
        self.position += bytes.len() as u64;
    }

    fn finish(self: Box<Self>) -> Result<Vec<u8>, NoValue> {
        if self.position != self.expected_length {
            return Err(NoValue::UnknownLength);
        }
        Box::new(self.sha1).finish()
    }
}
