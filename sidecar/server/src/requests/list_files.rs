use super::Context;
use crate::rpc::Error;
use crate::wire::{FileError, FileErrorCode, Filter, ListFilesParams, ListFilesResult, ListedFile, Name, SkippedFile};
use hashwright_hashing::files::{self, LinkIdentity, ListOptions, WalkOptions};
use std::path::PathBuf;
use std::time::UNIX_EPOCH;

/// The number of files in one message. It is small enough that parsing the message does not block the client.
const PART_LEN: usize = 8192;

pub fn handle(context: &Context, params: ListFilesParams) -> Result<ListFilesResult, Error> {
    let options = ListOptions {
        walk: WalkOptions {
            globs: params.filter.map(Filter::globs).transpose()?,
            skip_git: params.skip_git.unwrap_or(false),
            honour_gitignore: params.honour_gitignore.unwrap_or(false),
        },
        names_only: params.names_only.unwrap_or(false),
        is_quick: params.quick.unwrap_or(false),
    };
    let mut listing = files::list_files(params.folder.as_ref(), options, context.cancel_token);
    context.stop_if_cancelled()?;
    let mut skipped: Vec<_> = listing.skipped.into_iter().map(|(path, error)| (path, error.into())).collect();
    if params.all_names != Some(true) {
        let error = FileError { code: FileErrorCode::InvalidName, message: "The name is not valid Unicode".into() };
        let non_unicode = listing.files.extract_if(.., |file| file.path.to_str().is_none());
        skipped.extend(non_unicode.map(|file| (file.path, error.clone())));
        skipped.sort_by(|a, b| a.0.as_os_str().cmp(b.0.as_os_str()));
        skipped.iter_mut().for_each(|(path, _)| *path = PathBuf::from(&*path.to_string_lossy()));
    }
    let mut files = listing.files.into_iter().map(|file| ListedFile {
        path: Name(file.path),
        size: file.size,
        identity: file.identity.map(identity_text),
        is_link: file.is_link.then_some(true),
    });
    let skipped = skipped.into_iter().map(|(path, error)| SkippedFile { path: Name(path), error });
    let left_out = listing.left_out.into_iter().map(Name).collect();
    if let Some(token) = &params.progress_token {
        while files.len() > PART_LEN {
            context.output.progress(token, files.by_ref().take(PART_LEN).collect::<Vec<_>>());
        }
    }
    Ok(ListFilesResult { files: files.collect(), skipped: skipped.collect(), left_out })
}

fn identity_text((device, inode, modified): LinkIdentity) -> String {
    let modified = modified.and_then(|time| time.duration_since(UNIX_EPOCH).ok()).unwrap_or_default();
    format!("{device}:{inode}:{}", modified.as_nanos())
}
