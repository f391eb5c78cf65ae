use super::Setup;
use crate::hasher::{Hasher, adapt};
use sha1::{Digest, Sha1};

/// Inputs up to this length are their own digest.
const DIGEST_LEN: usize = 20;

pub fn start(_: &Setup) -> Box<dyn Hasher> {
    adapt(
        MailRu { hash: Sha1::new_with_prefix("mrCloud"), head: Vec::new(), length: 0 },
        MailRu::update,
        MailRu::finish,
    )
}

struct MailRu {
    hash: Sha1,
    head: Vec<u8>,
    length: u64,
}

impl MailRu {
    fn update(&mut self, bytes: &[u8]) {
        self.head.extend(bytes.iter().take(DIGEST_LEN - self.head.len()));
        self.hash.update(bytes);
        self.length += bytes.len() as u64;
    }

    fn finish(mut self) -> Vec<u8> {
        if self.length > DIGEST_LEN as u64 {
            return self.hash.chain_update(self.length.to_string()).finalize().to_vec();
        }
        self.head.resize(DIGEST_LEN, 0);
        self.head
    }
}
