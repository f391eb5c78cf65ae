use super::{Context, column_batch};
use crate::rpc::Error;
use crate::wire::{self, CheckFilesParams, CheckFilesResult, FileResult, FinishedFile};
use hashwright_hashing::ErrorKind;

pub fn handle(context: &Context, params: CheckFilesParams) -> Result<CheckFilesResult, Error> {
    if params.batch.algorithms.len() != 1 {
        return Err(Error::invalid_params("Specify exactly one algorithm"));
    }
    let mut paths = Vec::new();
    let mut expected = Vec::new();
    for table in &params.tables {
        for line in table.text.split('\n') {
            paths.push(params.folder.0.join(column_of(line, table.name)?));
            expected.push(column_of(line, table.digest)?);
        }
    }
    let with_stamps = params.batch.stamps == Some(true);
    let (config, outcomes) = column_batch::hash(context, &paths, params.batch)?;
    let mut result =
        CheckFilesResult { marks: String::new(), others: Vec::new(), sizes: Vec::new(), stamps: Vec::new() };
    for (index, (outcome, expected)) in outcomes.into_iter().zip(expected).enumerate() {
        result.marks.push(match outcome {
            Ok(file) if file.digests[0].as_ref().is_ok_and(|digest| is_same_digest(digest, expected)) => {
                result.sizes.push(file.size);
                result.stamps.extend(with_stamps.then(|| wire::stamp(&file.stamp)));
                '='
            }
            Err(error) if error.kind == ErrorKind::NotFound => '?',
            other => {
                result
                    .others
                    .push(FinishedFile { index, file: FileResult::new(&config, &paths[index], other, with_stamps) });
                '!'
            }
        });
    }
    Ok(result)
}

fn column_of(line: &str, (start, end): (isize, Option<isize>)) -> Result<&str, Error> {
    let position = |offset: isize| if offset < 0 { line.len().wrapping_add_signed(offset) } else { offset as usize };
    let part = line.get(position(start)..end.map_or(line.len(), position));
    part.ok_or_else(|| Error::invalid_params("A line does not have the table's columns"))
}

/// Compares two digests. Case is ignored only if the digest is in hex.
fn is_same_digest(digest: &str, expected: &str) -> bool {
    digest == expected || (digest.eq_ignore_ascii_case(expected) && digest.bytes().all(|byte| byte.is_ascii_hexdigit()))
}
