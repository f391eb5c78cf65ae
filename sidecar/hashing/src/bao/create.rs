use super::output::{AtomicFile, write_at};
use super::{Layout, Node, NodeHash, ParentRecord, RECORD_LEN, leaves};
use crate::files::Source;
use crate::{CancelToken, HashingError};
use std::path::Path;

/// A subtree of up to this many leaves is built in memory and written in one call.
const LEAVES_PER_WRITE: u64 = 4096;

pub struct CreatedOutboard {
    pub root: NodeHash,
    pub size: u64,
    pub tree_size: u64,
}

/// Writes the outboard tree of `file`. `report` is called with the number of bytes done and the total.
pub fn create(
    file: &Path,
    output: &Path,
    layout: Layout,
    cancel_token: &CancelToken,
    report: &(dyn Fn(u64, u64) + Sync),
) -> Result<CreatedOutboard, HashingError> {
    let source = Source::open_whole(file)?;
    let size = source.size();
    let atomic_file = AtomicFile::new(output)?;
    write_at(atomic_file.file(), 0, &size.to_le_bytes()[..layout.header_len() as usize])?;
    let root = match layout.leaf_count(size) {
        1 => blake3::hash(&source.read_range(0..size)?).into(),
        count => leaves::walk_with(
            &source,
            0..size,
            layout.leaf_len(),
            cancel_token,
            &|done| report(done, size),
            |leaves| TreeWriter { atomic_file: &atomic_file, layout, leaves }.write(Node::root(count)),
        )?,
    };
    source.confirm_unchanged()?;
    atomic_file.commit(cancel_token)?;
    Ok(CreatedOutboard { root, size, tree_size: layout.outboard_len(size) })
}

struct TreeWriter<'a> {
    atomic_file: &'a AtomicFile,
    layout: Layout,
    leaves: &'a mut dyn Iterator<Item = NodeHash>,
}

impl TreeWriter<'_> {
    fn write(&mut self, node: Node) -> Result<NodeHash, HashingError> {
        let mut records = Vec::new();
        let value = match node.children() {
            Some([left, right]) if node.count > LEAVES_PER_WRITE => {
                records.push([self.write(left)?, self.write(right)?]);
                node.parent_hash(&records[0])
            }
            _ => self.collect(node, &mut records)?,
        };
        write_at(
            self.atomic_file.file(),
            self.layout.header_len() + RECORD_LEN * node.record_index,
            records.as_flattened().as_flattened(),
        )?;
        Ok(value)
    }

    fn collect(&mut self, node: Node, records: &mut Vec<ParentRecord>) -> Result<NodeHash, HashingError> {
        let Some([left, right]) = node.children() else { return self.leaves.next().ok_or_else(HashingError::changed) };
        let record_index = records.len();
        records.push(ParentRecord::default());
        records[record_index] = [self.collect(left, records)?, self.collect(right, records)?];
        Ok(node.parent_hash(&records[record_index]))
    }
}
