//! Lists the files under a folder, in parallel.

use super::source::Stamp;
use super::{cores, lock};
use crate::{Control, ErrorKind, FileError};
use ignore::{DirEntry, WalkBuilder, WalkState};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// Both lists are sorted by the bytes of their paths.
#[derive(Default)]
pub struct Listing {
    pub files: Vec<Listed>,
    pub skipped: Vec<(PathBuf, FileError)>,
}

pub struct Listed {
    pub path: String,
    pub size: u64,
    /// The same for hard links to one file.
    pub identity: Option<(u64, u64)>,
    pub is_link: bool,
}

/// Links to files count as files. Links to folders are reported and not followed, so no walk can loop.
pub fn list_files(folder: &Path, skip_git: bool, honour_gitignore: bool, control: &Control) -> Listing {
    let listing = Mutex::new(Listing::default());
    let mut walk = WalkBuilder::new(folder);
    walk.standard_filters(false)
        .git_ignore(honour_gitignore)
        .parents(honour_gitignore)
        .require_git(false)
        .threads(cores());
    walk.filter_entry(move |entry| !(skip_git && entry.file_name() == ".git"));
    walk.build_parallel().run(|| {
        Box::new(|entry| {
            let found = match entry {
                Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_dir()) => return WalkState::Continue,
                Ok(entry) => describe(&entry).map_err(|error| (entry.into_path(), error)),
                Err(error) => match error.io_error() {
                    Some(cause) => Err((path_of(&error).unwrap_or(folder).to_owned(), cause.into())),
                    // A bad pattern in an ignore file leaves no file out.
                    None => return WalkState::Continue,
                },
            };
            match found {
                Ok(file) => lock(&listing).files.push(file),
                Err(skipped) => lock(&listing).skipped.push(skipped),
            }
            if control.is_cancelled() { WalkState::Quit } else { WalkState::Continue }
        })
    });
    let mut listing = std::mem::take(&mut *lock(&listing));
    listing.files.sort_unstable_by(|a, b| a.path.cmp(&b.path));
    listing.skipped.sort_unstable_by(|a, b| a.0.as_os_str().cmp(b.0.as_os_str()));
    listing
}

fn describe(entry: &DirEntry) -> Result<Listed, FileError> {
    let path = entry.path().to_str().ok_or_else(invalid_name)?;
    let is_link = entry.path_is_symlink();
    let stamp = stamp_of_entry(entry.path(), is_link)?;
    Ok(Listed { path: path.into(), size: stamp.size, identity: stamp.likely_link_identity(entry.path()), is_link })
}

/// For what a folder holds and is no folder itself.
pub(super) fn stamp_of_entry(path: &Path, is_link: bool) -> Result<Stamp, FileError> {
    Stamp::of_regular_file(path).map_err(|error| match error.kind {
        ErrorKind::IsDirectory => FileError::new(ErrorKind::FolderLink, "A link to a folder is not followed"),
        ErrorKind::NotFound if is_link => FileError::new(ErrorKind::NotFound, "The link leads nowhere"),
        _ => error,
    })
}

pub(super) fn invalid_name() -> FileError {
    FileError::new(ErrorKind::InvalidName, "The name is not valid Unicode")
}

fn path_of(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => path_of(err),
        _ => None,
    }
}
