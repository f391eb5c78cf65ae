use super::{Context, batch};
use crate::rpc::Error;
use crate::wire::{CheckFilesParams, CheckFilesResult, FileResult, FinishedFile};
use hashwright_hashing::ErrorKind;
use std::path::Path;

pub fn handle(context: &Context, params: CheckFilesParams) -> Result<CheckFilesResult, Error> {
    if params.batch.algorithms.len() != 1 || params.expected.len() != params.names.len() {
        return Err(Error::invalid_params("Give one algorithm, and one expected digest for each name"));
    }
    let paths: Vec<_> = params.names.iter().map(|name| Path::new(&params.folder).join(name)).collect();
    let (recipe, outcomes) = batch::hash(context, &paths, params.batch)?;
    let mut result = CheckFilesResult { marks: String::new(), others: Vec::new() };
    for (index, (outcome, expected)) in outcomes.into_iter().zip(&params.expected).enumerate() {
        result.marks.push(match outcome {
            Ok(file) if file.digests[0].as_ref() == Ok(expected) => '=',
            Err(error) if error.kind == ErrorKind::NotFound => '?',
            other => {
                result.others.push(FinishedFile { index, file: FileResult::new(&recipe, &paths[index], other, false) });
                '!'
            }
        });
    }
    Ok(result)
}
