use super::Context;
use crate::rpc::Error;
use crate::wire::{ListFilesParams, ListFilesResult, ListedFile, SkippedFile};
use hashwright_hashing::files;

/// Few enough files that parsing them does not hold up the client.
const PART_LEN: usize = 8192;

pub fn handle(context: &Context, params: ListFilesParams) -> Result<ListFilesResult, Error> {
    let (skip_git, honour_gitignore) = (params.skip_git.unwrap_or(false), params.honour_gitignore.unwrap_or(false));
    let listing = files::list_files(params.folder.as_ref(), skip_git, honour_gitignore, context.control);
    context.stop_if_cancelled()?;
    let mut files = listing.files.into_iter().map(|file| ListedFile {
        path: file.path,
        size: file.size,
        identity: file.identity.map(|(device, inode)| format!("{device}:{inode}")),
        is_link: file.is_link.then_some(true),
    });
    let skipped = listing
        .skipped
        .into_iter()
        .map(|(path, error)| SkippedFile { path: path.to_string_lossy().into(), error: error.into() });
    if let Some(token) = &params.progress_token {
        while files.len() > PART_LEN {
            context.output.progress(token, files.by_ref().take(PART_LEN).collect::<Vec<_>>());
        }
    }
    Ok(ListFilesResult { files: files.collect(), skipped: skipped.collect() })
}
