use super::{
    CHUNK_LEN, HEADER_LEN, Layout, Node, NodeHash, ParentRecord, RECORD_LEN, chunks_of_slice, invalid, leaf_hash,
};
use crate::HashingError;
use std::ops::Range;

/// Decodes a combined encoding or a slice incrementally. Outputs only bytes that have been verified against the root
/// hash.
pub struct Decoder {
    root: NodeHash,
    wanted: Range<u64>,
    /// The content length from the header. It is not verified until the last chunk, so no allocation is based on it.
    length: Option<u64>,
    expected: Vec<(Node, NodeHash)>,
    unread: Vec<u8>,
}

impl Decoder {
    /// Creates a decoder for `count` bytes from `start`. To decode a whole encoding, pass `u64::MAX` as `count`.
    pub fn new(root: NodeHash, start: u64, count: u64) -> Self {
        Self {
            root,
            wanted: start..start.saturating_add(count),
            length: None,
            expected: Vec::new(),
            unread: Vec::new(),
        }
    }

    /// Takes more of the encoding, and returns the content that can now be verified. After an error, the decoder must
    /// be dropped.
    pub fn update(&mut self, bytes: &[u8]) -> Result<Vec<u8>, HashingError> {
        let mut buffer = std::mem::take(&mut self.unread);
        buffer.extend_from_slice(bytes);
        let mut rest = &buffer[..];
        let mut content = Vec::new();
        while let Some(needed_len) = self.next_len() {
            let Some((piece, after)) = rest.split_at_checked(needed_len as usize) else {
                self.unread = rest.to_vec();
                break;
            };
            self.verify_piece(piece, &mut content)?;
            rest = after;
        }
        Ok(content)
    }

    pub fn finish(self) -> Result<(), HashingError> {
        if self.next_len().is_none() { Ok(()) } else { Err(invalid("The encoding is cut short")) }
    }

    fn next_len(&self) -> Option<u64> {
        let Some(length) = self.length else { return Some(HEADER_LEN) };
        let (node, _) = self.expected.last()?;
        Some(if node.count > 1 { RECORD_LEN } else { CHUNK_LEN.min(length - node.first * CHUNK_LEN) })
    }

    fn verify_piece(&mut self, piece: &[u8], content: &mut Vec<u8>) -> Result<(), HashingError> {
        let Some((length, (node, expected))) = self.length.zip(self.expected.pop()) else {
            let length = u64::from_le_bytes(piece.try_into().expect("a header"));
            self.length = Some(length);
            self.expected.push((Node::root(Layout::Standard.leaf_count(length)), self.root));
            return Ok(());
        };
        let offset = node.first * CHUNK_LEN;
        let mismatch =
            || invalid(format!("The Bao file does not match the expected hash, from byte {offset} of its content"));
        if let Some(children) = node.children() {
            let record: ParentRecord = piece.as_chunks().0.try_into().expect("two values");
            if node.parent_hash(&record) != expected {
                return Err(mismatch());
            }
            let chunks = chunks_of_slice(length, self.wanted.start, self.wanted.end - self.wanted.start);
            self.expected.extend(children.into_iter().zip(record).rev().filter(|(child, _)| child.overlaps(&chunks)));
        } else {
            if leaf_hash(offset, piece, node.is_root) != expected {
                return Err(mismatch());
            }
            let within = |position: u64| position.saturating_sub(offset).min(piece.len() as u64) as usize;
            content.extend_from_slice(&piece[within(self.wanted.start)..within(self.wanted.end)]);
        }
        Ok(())
    }
}
