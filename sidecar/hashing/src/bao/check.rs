//! Checks a file against a stored tree and a trusted root hash. The check continues after damage in the file or in the
//! tree.

use super::outboard::Outboard;
use super::{HEADER_LEN, Layout, Node, NodeHash, ParentRecord, leaf_hash, leaves};
use crate::files::Source;
use crate::{CancelToken, ErrorKind, HashingError};
use blake3::hazmat::HasherExt;
use std::ops::Range;
use std::path::Path;

/// The result of checking a file against a tree. Ranges are in bytes, sorted and merged.
#[derive(Debug, PartialEq, Eq)]
pub struct CheckReport {
    pub layout: Layout,
    pub file_size: u64,
    /// The length of the original file. This is only an estimate unless the last leaf was verified.
    pub length: u64,
    pub is_length_proven: bool,
    pub good: Vec<Range<u64>>,
    /// Ranges that are corrupt or missing.
    pub bad: Vec<Range<u64>>,
    /// Ranges under a damaged part of the tree whose combined hash does not match, so the bad leaves cannot be located.
    pub unknown: Vec<Range<u64>>,
    /// Damaged ranges of the tree file itself.
    pub tree_damage: Vec<Range<u64>>,
}

/// Checks `file` against `tree` and `root`. Reads only the leaves that overlap `ranges`, which must be sorted. If
/// `ranges` is `None`, checks the whole file.
pub fn check(
    file: &Path,
    tree: &Path,
    root: &NodeHash,
    ranges: Option<&[Range<u64>]>,
    cancel_token: &CancelToken,
    report: &(dyn Fn(u64, u64) + Sync),
) -> Result<CheckReport, HashingError> {
    let source = Source::open_whole(file)?;
    let mut tree = Outboard::open(tree)?;
    let report = |done| report(done, source.size());
    let mut result = check_leaves(&source, &mut tree, root, ranges, cancel_token, &report)?;

    // Without a header, a tree that is truncated at a record boundary looks like the tree of a shorter file. So check
    // again using the file's own length, and keep that result if it verifies more bytes.
    let leaves_in_file = tree.layout.leaf_count(source.size());
    if ranges.is_none() && tree.length.is_none() && !result.is_length_proven && leaves_in_file > tree.leaf_count {
        tree.leaf_count = leaves_in_file;
        let other = check_leaves(&source, &mut tree, root, None, cancel_token, &report)?;
        let total = |ranges: &[Range<u64>]| ranges.iter().map(|range| range.end - range.start).sum::<u64>();
        if total(&other.good) > total(&result.good) {
            result = other;
        }
    }
    source.confirm_unchanged()?;
    Ok(result)
}

fn check_leaves(
    source: &Source,
    tree: &mut Outboard,
    root: &NodeHash,
    ranges: Option<&[Range<u64>]>,
    cancel_token: &CancelToken,
    report: &(dyn Fn(u64) + Sync),
) -> Result<CheckReport, HashingError> {
    let leaf_len = tree.layout.leaf_len();
    let leaf_count = tree.leaf_count;
    let file_size = source.size();
    let mut spans = Vec::new();
    for range in ranges.unwrap_or(std::slice::from_ref(&(0..u64::MAX))) {
        push_merged(&mut spans, range.start / leaf_len..range.end.div_ceil(leaf_len).min(leaf_count));
    }
    if spans.is_empty() {
        return Err(HashingError::new(ErrorKind::OutOfRange, "The range is empty or lies past the end of the file"));
    }
    let mut checker = TreeChecker {
        source,
        tree,
        span: 0..0,
        length: None,
        good: vec![],
        bad: vec![],
        unknown: vec![],
        tree_damage: vec![],
    };
    for span in spans {
        // The last leaf is read separately, because its length is not known.
        let end = span.end.min(leaf_count - 1).min(file_size / leaf_len);
        let bytes = span.start.min(end) * leaf_len..end * leaf_len;
        checker.span = span;
        leaves::walk_with(source, bytes, leaf_len, cancel_token, report, |leaves| {
            checker.visit(Node::root(leaf_count), Some(*root), leaves)
        })?;
    }

    let TreeChecker { length: proven, good, bad, unknown, mut tree_damage, .. } = checker;
    if proven.zip(tree.length).is_some_and(|(proven, claimed)| proven != claimed) {
        tree_damage.push(0..HEADER_LEN);
    }
    let ends_in_last_leaf = tree.layout.leaf_count(file_size) == leaf_count && file_size > 0;
    let length = proven.or(tree.length).unwrap_or(if ends_in_last_leaf { file_size } else { leaf_count * leaf_len });
    let in_bytes = |leaves: Vec<Range<u64>>| {
        leaves.into_iter().map(|range| range.start * leaf_len..(range.end * leaf_len).min(length)).collect()
    };
    tree_damage.sort_by_key(|range| range.start);
    let tree_damage = tree_damage.into_iter().fold(Vec::new(), |mut merged, range| {
        push_merged(&mut merged, range);
        merged
    });
    Ok(CheckReport {
        layout: tree.layout,
        file_size,
        length,
        is_length_proven: proven.is_some(),
        good: in_bytes(good),
        bad: in_bytes(bad),
        unknown: in_bytes(unknown),
        tree_damage,
    })
}

/// Traverses the tree and records which parts of the file match. Its ranges are in leaves, except `tree_damage`, which
/// is in bytes.
struct TreeChecker<'a> {
    source: &'a Source,
    tree: &'a mut Outboard,
    span: Range<u64>,
    length: Option<u64>,
    good: Vec<Range<u64>>,
    bad: Vec<Range<u64>>,
    unknown: Vec<Range<u64>>,
    tree_damage: Vec<Range<u64>>,
}

impl TreeChecker<'_> {
    /// Checks the subtree at `node`. `expected` is the node's hash, verified against the root. If `expected` is `None`,
    /// returns the node's hash as computed from the file.
    fn visit(
        &mut self,
        node: Node,
        expected: Option<NodeHash>,
        leaves: &mut dyn Iterator<Item = NodeHash>,
    ) -> Result<Option<NodeHash>, HashingError> {
        if !node.overlaps(&self.span) {
            return Ok(None);
        }
        let is_last = node.leaves().end == self.tree.leaf_count;
        let actual = match node.children() {
            None if is_last => self.last_leaf(node, expected)?,
            None => leaves.next(),
            Some([left, right]) => {
                if let Some(expected) = expected
                    && let Some([left_value, right_value]) = self.trusted_record(node, &expected)?
                {
                    self.visit(left, Some(left_value), leaves)?;
                    return self.visit(right, Some(right_value), leaves).map(|_| None);
                }
                let children = self.visit(left, None, leaves)?.zip(self.visit(right, None, leaves)?);
                children.map(|(left, right)| node.parent_hash(&[left, right]))
            }
        };
        if expected.is_none() {
            return Ok(actual);
        }
        let checked = node.first.max(self.span.start)..node.leaves().end.min(self.span.end);
        if actual == expected {
            push_merged(&mut self.good, checked);
            if is_last && self.length.is_none() {
                self.length = Some(self.source.size().min(node.leaves().end * self.tree.layout.leaf_len()));
            }
        } else {
            push_merged(if node.count == 1 { &mut self.bad } else { &mut self.unknown }, checked);
        }
        Ok(None)
    }

    /// Hashes the last leaf. If the file has grown, the original last leaf is a prefix of the current one, so every
    /// prefix is tried.
    fn last_leaf(&mut self, node: Node, expected: Option<NodeHash>) -> Result<Option<NodeHash>, HashingError> {
        let leaf_len = self.tree.layout.leaf_len();
        let size = self.source.size();
        let offset = node.first * leaf_len;
        if offset >= size && !node.is_root {
            return Ok(None);
        }
        let bytes = self.source.read_range(offset..size.min(offset + leaf_len))?;
        let whole = Some(leaf_hash(offset, &bytes, node.is_root));
        if expected.is_none() || expected == whole {
            return Ok(whole);
        }
        let mut hasher = blake3::Hasher::new();
        hasher.set_input_offset(offset);
        for (len, byte) in bytes.iter().enumerate() {
            let value = if node.is_root {
                Some(hasher.finalize().into())
            } else {
                (len > 0).then(|| hasher.finalize_non_root())
            };
            if value == expected {
                self.length = Some(offset + len as u64);
                return Ok(value);
            }
            hasher.update(&[*byte]);
        }
        Ok(whole)
    }

    /// Returns the node's record if it matches `expected`. If the stored record is damaged, tries to rebuild it from
    /// the records below it, which often works.
    fn trusted_record(&mut self, node: Node, expected: &NodeHash) -> Result<Option<ParentRecord>, HashingError> {
        let stored = self.tree.record(node.record_index)?;
        if node.parent_hash(&stored) == *expected {
            return Ok(Some(stored));
        }
        self.tree_damage.push(self.tree.bytes_of_record(node.record_index));
        let mut rebuilt = stored;
        for (value, child) in rebuilt.iter_mut().zip(node.children().into_iter().flatten()) {
            if child.count > 1 {
                *value = child.parent_hash(&self.tree.record(child.record_index)?);
            }
        }
        let candidates = [[rebuilt[0], stored[1]], [stored[0], rebuilt[1]], rebuilt];
        Ok(candidates.into_iter().find(|record| node.parent_hash(record) == *expected))
    }
}

/// Appends `range`, or merges it into the last range if they touch. Ranges must be added in order of their start.
fn push_merged(ranges: &mut Vec<Range<u64>>, range: Range<u64>) {
    match ranges.last_mut() {
        _ if range.is_empty() => {}
        Some(last) if range.start <= last.end => last.end = last.end.max(range.end),
        _ => ranges.push(range),
    }
}
