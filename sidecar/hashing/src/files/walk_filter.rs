//! Decides which files a walk excludes, using the user's globs and the ignore files in the folder and its subfolders.

use super::ignore_files::{IgnoreFiles, MAX_IGNORE_FILE_LEN, with_literal_braces};
use crate::{ErrorKind, HashingError, system};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use std::path::Path;

const IGNORE_FILE: &str = ".hashwrightignore";

/// The user's exclude and include patterns, both in `.gitignore` syntax.
#[derive(Clone)]
pub struct Globs {
    exclude: Gitignore,
    include: Gitignore,
}

impl Globs {
    pub fn new(exclude: &[String], include: &[String]) -> Result<Self, String> {
        let build = |globs: &[String]| {
            let mut builder = GitignoreBuilder::new(".");
            for glob in globs {
                builder.add_line(None, &with_literal_braces(glob))?;
            }
            builder.build()
        };
        let both = build(exclude).and_then(|exclude| Ok(Self { exclude, include: build(include)? }));
        both.map_err(|error| error.to_string())
    }
}

/// The filter for the walk of one folder. All names are relative to that folder.
pub struct WalkFilter {
    globs: Globs,
    ignore_files: IgnoreFiles,
}

impl WalkFilter {
    pub fn new(root: &Path, globs: Globs) -> Self {
        Self { globs, ignore_files: IgnoreFiles::new(root, IGNORE_FILE) }
    }

    /// Whether the walk should include this file or folder. Must be called for a folder before its contents, because
    /// the call loads the folder's ignore file.
    pub fn keeps(&mut self, name: &Path, is_folder: bool) -> bool {
        let Globs { exclude, include } = &self.globs;
        let is_kept = !exclude.matched(name, is_folder).is_ignore()
            && !self.ignore_files.ignore(name, is_folder)
            && (is_folder || include.is_empty() || include.matched_path_or_any_parents(name, false).is_ignore());
        if is_kept && is_folder {
            self.ignore_files.load(name);
        }
        is_kept
    }
}

/// Returns an error if `path` is an ignore file that was too large to be applied.
pub fn oversized_ignore_file_error(path: &Path) -> Option<HashingError> {
    let is_too_large = path.as_os_str().as_encoded_bytes().ends_with(IGNORE_FILE.as_bytes())
        && path.ends_with(IGNORE_FILE)
        && system::literal_path(path).metadata().is_ok_and(|info| info.len() > MAX_IGNORE_FILE_LEN);
    is_too_large
        .then(|| HashingError::new(ErrorKind::Io, "This ignore file was not used, because it is larger than 1 MiB"))
}
