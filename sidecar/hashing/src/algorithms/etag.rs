//! The ETag that S3 gives a multipart upload: the MD5 of its parts' MD5s, and their number.

use super::Setup;
use crate::NoValue;
use crate::hasher::{Hasher, cut_at_multiples};
use crate::lanes::{self, BlockHasher};
use data_encoding::HEXLOWER;

pub fn start(setup: &Setup) -> Box<dyn Hasher> {
    let part_length = setup.part_length.expect("an ETag's id states the length of a part");
    Box::new(Etag { part_length, position: 0, part: md5(), outer: md5() })
}

pub fn encode(bytes: &[u8]) -> String {
    let (digest, count) = bytes.split_last_chunk().expect("the number of parts follows the digest");
    format!("{}-{}", HEXLOWER.encode(digest), u64::from_be_bytes(*count))
}

struct Etag {
    part_length: u64,
    position: u64,
    part: Box<dyn Hasher>,
    outer: Box<dyn Hasher>,
}

impl Etag {
    fn end_part(&mut self) {
        let digest = std::mem::replace(&mut self.part, md5()).finish().expect("every input has an MD5");
        self.outer.update(&digest);
    }
}

impl Hasher for Etag {
    fn update(&mut self, bytes: &[u8]) {
        for (piece, ends_part) in cut_at_multiples(self.position, self.part_length, bytes) {
            self.part.update(piece);
            if ends_part {
                self.end_part();
            }
        }
        self.position += bytes.len() as u64;
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<u8>, NoValue> {
        // An empty upload has one empty part.
        let count = self.position.div_ceil(self.part_length).max(1);
        if count > self.position / self.part_length {
            self.end_part();
        }
        Ok([self.outer.finish()?, count.to_be_bytes().to_vec()].concat())
    }
}

fn md5() -> Box<dyn Hasher> {
    Box::new(BlockHasher::new(&lanes::MD5))
}
