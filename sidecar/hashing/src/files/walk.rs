//! Lists the files under a folder, in parallel.

use super::walk_filter::{Globs, WalkFilter, oversized_ignore_file_error};
use super::{LinkIdentity, Stamp, cores, lock};
use crate::{CancelToken, ErrorKind, HashingError, system};
use ignore::{DirEntry, WalkBuilder, WalkState};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

/// The result of `list_files`. Each list is sorted by the bytes of its paths.
#[derive(Default)]
pub struct Listing {
    pub files: Vec<ListingEntry>,
    pub skipped: Vec<(PathBuf, HashingError)>,
    /// The paths that were excluded. A folder's path ends in a separator.
    pub left_out: Vec<PathBuf>,
}

pub struct ListingEntry {
    pub path: PathBuf,
    pub size: u64,
    /// Equal for all hard links to the same file.
    pub identity: Option<LinkIdentity>,
    pub is_link: bool,
}

#[derive(Clone, Default)]
pub struct ListOptions {
    /// The include and exclude patterns. If they are given, `.hashwrightignore` files also apply.
    pub globs: Option<Globs>,
    /// Does not call `stat` on regular files, and reports their size as 0.
    pub names_only: bool,
    pub skip_git: bool,
    pub honour_gitignore: bool,
    /// On Windows, does not open any file. Sizes come from the directory entries, which may be out of date, and
    /// `identity` is `None`.
    pub is_quick: bool,
}

/// Lists the files under `folder`. Links to files count as files. Links to folders are reported as skipped and are not
/// followed, so the walk cannot loop.
pub fn list_files(folder: &Path, options: ListOptions, cancel_token: &CancelToken) -> Listing {
    let ListOptions { globs, names_only, skip_git, honour_gitignore, is_quick } = options;
    let literal = system::literal_path(folder);
    let is_rewritten = folder.as_os_str() != literal.as_os_str();
    let as_given = |path: &Path| match is_rewritten.then(|| path.strip_prefix(&literal)) {
        Some(Ok(rest)) if rest.as_os_str().is_empty() => folder.to_owned(),
        Some(Ok(rest)) => folder.join(rest),
        _ => path.to_owned(),
    };
    let listing = Arc::new(Mutex::new(Listing::default()));
    let mut walk = WalkBuilder::new(&literal);
    walk.standard_filters(false)
        .git_ignore(honour_gitignore)
        .parents(honour_gitignore)
        .require_git(false)
        .threads(cores());
    let is_filtered = globs.is_some();
    let filter = globs.map(|globs| WalkFilter::new(folder, globs));
    let literal_root = literal.to_path_buf();
    let given_root = folder.to_owned();
    let shared = Arc::clone(&listing);
    walk.filter_entry(move |entry| {
        let is_git = skip_git && entry.file_name() == ".git";
        let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
        if !is_git && !is_folder && filter.as_ref().is_some_and(WalkFilter::keeps_every_file) {
            return true;
        }
        let Some((filter, name)) = filter.as_ref().zip(entry.path().strip_prefix(&literal_root).ok()) else {
            return !is_git;
        };
        let is_kept = !is_git && filter.keeps(name, is_folder);
        if !is_kept {
            lock(&shared).left_out.push(if is_folder { given_root.join(name).join("") } else { given_root.join(name) });
        }
        is_kept
    });
    walk.build_parallel().run(|| {
        Box::new(|entry| {
            let found = match entry {
                Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_dir()) => return WalkState::Continue,
                Ok(entry) if names_only && entry.file_type().is_some_and(|kind| kind.is_file()) => {
                    Ok(ListingEntry { path: as_given(entry.path()), size: 0, identity: None, is_link: false })
                }
                Ok(entry) => match size_and_identity(&entry, is_quick) {
                    Ok((size, identity)) => Ok(ListingEntry {
                        path: as_given(entry.path()),
                        size,
                        identity,
                        is_link: entry.path_is_symlink(),
                    }),
                    Err(error) => Err((as_given(entry.path()), error)),
                },
                Err(error) => match error.io_error() {
                    Some(cause) => Err((as_given(path_of(&error).unwrap_or(folder)), cause.into())),
                    // An invalid pattern in an ignore file does not exclude any file.
                    None => return WalkState::Continue,
                },
            };
            let found =
                found.and_then(|file| match is_filtered.then(|| oversized_ignore_file_error(&file.path)).flatten() {
                    Some(error) => Err((file.path, error)),
                    None => Ok(file),
                });
            match found {
                Ok(file) => lock(&listing).files.push(file),
                Err(skipped) => lock(&listing).skipped.push(skipped),
            }
            if cancel_token.is_cancelled() { WalkState::Quit } else { WalkState::Continue }
        })
    });
    let mut listing = std::mem::take(&mut *lock(&listing));
    listing.files.sort_unstable_by(|a, b| a.path.as_os_str().cmp(b.path.as_os_str()));
    listing.skipped.sort_unstable_by(|a, b| a.0.as_os_str().cmp(b.0.as_os_str()));
    listing.left_out.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    listing
}

fn size_and_identity(entry: &DirEntry, is_quick: bool) -> Result<(u64, Option<LinkIdentity>), HashingError> {
    if cfg!(windows)
        && is_quick
        && let Some(metadata) = entry.metadata().ok().filter(std::fs::Metadata::is_file)
    {
        return Ok((metadata.len(), None));
    }
    let stamp = stamp_of_entry(entry.path(), entry.path_is_symlink())?;
    Ok((stamp.size, stamp.likely_link_identity()))
}

/// Returns the stamp of a directory entry that is not itself a folder.
pub(super) fn stamp_of_entry(path: &Path, is_link: bool) -> Result<Stamp, HashingError> {
    system::stamp_of_path(path).map_err(|error| match error.kind {
        ErrorKind::IsDirectory => HashingError::new(ErrorKind::FolderLink, "A link to a folder is not followed"),
        ErrorKind::NotFound if is_link => {
            HashingError::new(ErrorKind::NotFound, "The link is broken: its target does not exist")
        }
        _ => error,
    })
}

fn path_of(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => path_of(err),
        _ => None,
    }
}
