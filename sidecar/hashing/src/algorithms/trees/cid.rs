//! IPFS content identifiers of a file: 256 KiB chunks in a balanced UnixFS tree of dag-pb nodes.

use super::{Tree, TreeBuilder, tree_hasher};
use crate::algorithms::Setup;
use crate::hasher::Hasher;
use crate::{NoValue, lanes};
use data_encoding::BASE32_NOPAD;
use sha2::{Digest, Sha256};

const LINKS_PER_NODE: usize = 174;
const V0: &[u8] = &[0x12, 0x20];
const V1_DAG_PB: &[u8] = &[0x01, 0x70, 0x12, 0x20];
const V1_RAW: &[u8] = &[0x01, 0x55, 0x12, 0x20];
const UNIXFS_FILE: u64 = 2;

pub fn version_0(_: &Setup) -> Box<dyn Hasher> {
    tree_hasher(Dag::<true>(TreeBuilder::new(LINKS_PER_NODE, |_, links| node(V0, links))))
}

pub fn version_1(_: &Setup) -> Box<dyn Hasher> {
    tree_hasher(Dag::<true>(TreeBuilder::new(LINKS_PER_NODE, |_, links| node(V1_DAG_PB, links))))
}

/// Starts the CID that `ipfs add` gives with no options, in which each chunk is wrapped in a node.
pub fn version_0_plain(_: &Setup) -> Box<dyn Hasher> {
    tree_hasher(Dag::<false>(TreeBuilder::new(LINKS_PER_NODE, |_, links| node(V0, links))))
}

pub fn encode(cid: &[u8]) -> String {
    if cid.starts_with(V0) {
        bs58::encode(cid).into_string()
    } else {
        format!("b{}", BASE32_NOPAD.encode(cid).to_ascii_lowercase())
    }
}

struct Dag<const RAW_LEAVES: bool>(TreeBuilder<Link>);

struct Link {
    cid: Vec<u8>,
    content_size: u64,
    /// The size of the content plus the size of all the nodes.
    total_size: u64,
}

impl<const RAW_LEAVES: bool> Tree for Dag<RAW_LEAVES> {
    const LEAF_LEN: usize = 256 << 10;
    const LEAF_DIGEST_LEN: usize = 32;
    const HAS_EMPTY_LEAF: bool = true;

    fn hash_leaves(leaves: &[&[u8]]) -> Vec<u8> {
        if RAW_LEAVES {
            return lanes::SHA256.digest_many(leaves);
        }
        let wrap = |chunk: &&[u8]| {
            let (before, after) = leaf_wrapping(chunk.len());
            [&before[..], chunk, &after[..]].concat()
        };
        let nodes: Vec<Vec<u8>> = leaves.iter().map(wrap).collect();
        lanes::SHA256.digest_many(&nodes.iter().map(Vec::as_slice).collect::<Vec<_>>())
    }

    fn push(&mut self, leaf_digest: &[u8], leaf_len: usize) {
        let (prefix, (before, after)) =
            if RAW_LEAVES { (V1_RAW, Default::default()) } else { (V0, leaf_wrapping(leaf_len)) };
        let total_size = (before.len() + leaf_len + after.len()) as u64;
        self.0.push(Link { cid: [prefix, leaf_digest].concat(), content_size: leaf_len as u64, total_size });
    }

    fn root(self) -> Result<Vec<u8>, NoValue> {
        Ok(self.0.root().expect("there is always a leaf").cid)
    }
}

/// The bytes before and after a chunk in its leaf node.
fn leaf_wrapping(chunk_len: usize) -> (Vec<u8>, Vec<u8>) {
    let mut unixfs_head = number_field(1, UNIXFS_FILE);
    if chunk_len > 0 {
        unixfs_head.extend(bytes_field_header(2, chunk_len));
    }
    let after = number_field(3, chunk_len as u64);
    ([bytes_field_header(1, unixfs_head.len() + chunk_len + after.len()), unixfs_head].concat(), after)
}

fn node(cid_prefix: &[u8], links: &[Link]) -> Link {
    let content_size = links.iter().map(|link| link.content_size).sum();
    let mut bytes = Vec::new();
    let mut unixfs = [number_field(1, UNIXFS_FILE), number_field(3, content_size)].concat();
    for link in links {
        let empty_name = bytes_field(2, &[]);
        bytes.extend(bytes_field(
            2,
            &[bytes_field(1, &link.cid), empty_name, number_field(3, link.total_size)].concat(),
        ));
        unixfs.extend(number_field(4, link.content_size));
    }
    bytes.extend(bytes_field(1, &unixfs));
    let total_size = bytes.len() as u64 + links.iter().map(|link| link.total_size).sum::<u64>();
    Link { cid: [cid_prefix, &Sha256::digest(&bytes)].concat(), content_size, total_size }
}

fn number_field(field: u8, value: u64) -> Vec<u8> {
    tagged_varint(field << 3, value)
}

fn bytes_field(field: u8, bytes: &[u8]) -> Vec<u8> {
    [&bytes_field_header(field, bytes.len()), bytes].concat()
}

fn bytes_field_header(field: u8, len: usize) -> Vec<u8> {
    tagged_varint(field << 3 | 2, len as u64)
}

fn tagged_varint(tag: u8, mut value: u64) -> Vec<u8> {
    let mut bytes = vec![tag];
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
    bytes
}
