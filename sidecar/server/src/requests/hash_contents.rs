use super::Context;
use crate::rpc::Error;
use crate::wire::{self, ActiveFile, FileResult, HashContentsParams, HashFilesResult};
use hashwright_hashing::unpacking::{self, ContentJob, ReadProgress};

pub fn handle(context: &Context, params: HashContentsParams) -> Result<HashFilesResult, Error> {
    let config = wire::hash_config(&params.algorithms, None)?;
    let decode = |text: Option<String>, name| wire::decode_hex(Some(&text.unwrap_or_default()), name);
    let before = decode(params.before, "before")?;
    let after = decode(params.after, "after")?;
    let files: Vec<_> = params.paths.into_iter().map(|name| (name.0, ReadProgress::default())).collect();
    let budget = params.budget;
    let cancel_token = context.cancel_token;
    let job = ContentJob { files: &files, config: &config, before: &before, after: &after, budget, cancel_token };
    let progress = || -> Vec<ActiveFile> {
        let all = files.iter().map(|(_, progress)| progress.snapshot()).enumerate();
        let started = all.filter(|(_, (_, size))| *size > 0);
        started.map(|(index, (bytes_done, size))| ActiveFile { index, bytes_done, size }).collect()
    };
    let outcomes = context.with_progress(params.progress_token.as_ref(), progress, || unpacking::hash_contents(&job));
    context.stop_if_cancelled()?;
    let results = files.iter().zip(outcomes.ok_or_else(Error::cancelled)?);
    Ok(HashFilesResult {
        files: results.map(|((path, _), outcome)| FileResult::new(&config, path, outcome, true)).collect(),
    })
}
