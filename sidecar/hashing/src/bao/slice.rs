use super::outboard::BufferedSource;
use super::output::AtomicFile;
use super::{CHUNK_LEN, HEADER_LEN, Layout, Node, RECORD_LEN, chunks_of_slice, invalid};
use crate::{CancelToken, HashingError};
use std::io::{BufWriter, Write};
use std::path::Path;

/// Writes the Bao slice for `count` bytes from `start`.
///
/// `input` is the content if `outboard` is given, and a combined encoding otherwise. A slice of the whole content is
/// the same as the combined encoding. As in Bao, the data is verified by the decoder, not here.
pub fn slice(
    input: &Path,
    outboard: Option<&Path>,
    output: &Path,
    start: u64,
    count: u64,
    cancel_token: &CancelToken,
) -> Result<(), HashingError> {
    let mut records = BufferedSource::open(outboard.unwrap_or(input))?;
    let mut content = BufferedSource::open(input)?;
    let length = records.header()?;
    let tree_len = Layout::Standard.outboard_len(length);
    let is_combined = outboard.is_none();
    let fits = match is_combined {
        true => tree_len.checked_add(length).is_some_and(|total| total <= content.source.size()),
        false => tree_len <= records.source.size() && length <= content.source.size(),
    };
    if !fits {
        return Err(invalid(format!(
            "The input is cut short or is not a standard Bao encoding: its header claims {length} bytes"
        )));
    }

    let atomic_file = AtomicFile::new(output)?;
    let mut writer = BufWriter::with_capacity(1 << 20, atomic_file.file());
    writer.write_all(&length.to_le_bytes())?;
    let chunks = chunks_of_slice(length, start, count);
    let mut to_visit = vec![Node::root(Layout::Standard.leaf_count(length))];
    while let Some(node) = to_visit.pop() {
        cancel_token.check()?;
        let in_tree = HEADER_LEN + RECORD_LEN * node.record_index;
        let in_content = CHUNK_LEN * node.first;
        let (in_tree, content_offset) =
            if is_combined { (in_tree + in_content, in_tree + in_content) } else { (in_tree, in_content) };
        match node.children() {
            Some(children) => {
                writer.write_all(records.get(in_tree..in_tree + RECORD_LEN)?)?;
                to_visit.extend(children.into_iter().rev().filter(|child| child.overlaps(&chunks)));
            }
            None => {
                writer.write_all(content.get(content_offset..content_offset + CHUNK_LEN.min(length - in_content))?)?
            }
        }
    }
    writer.into_inner().map_err(|failure| failure.into_error())?;
    records.source.confirm_unchanged()?;
    content.source.confirm_unchanged()?;
    atomic_file.commit(cancel_token)
}
