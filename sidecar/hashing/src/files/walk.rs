//! Walks folders incrementally, in the order of the paths' bytes, without calling `stat` on regular files.

use super::Stamp;
use super::ignore_files::GitignoreFiles;
use super::walk_filter::{Globs, WalkFilter, oversized_ignore_file_error};
use crate::{ErrorKind, HashingError, system};
use std::ffi::OsString;
use std::fs::FileType;
use std::path::{MAIN_SEPARATOR_STR, Path, PathBuf};

#[derive(Clone, Default)]
pub struct WalkOptions {
    /// The include and exclude patterns. If they are given, `.hashwrightignore` files also apply.
    pub globs: Option<Globs>,
    pub skip_git: bool,
    /// Passes over what `.gitignore` files exclude, without adding it to `left_out`.
    pub honour_gitignore: bool,
}

/// An iterator over the files under several roots.
///
/// A root that is not a folder is yielded as it is. For a folder, the iterator yields the files under it, and then the
/// entries that had to be skipped. Only the listings of the current folder and its parents are kept in memory.
pub struct OrderedWalk {
    roots: std::iter::Enumerate<std::vec::IntoIter<PathBuf>>,
    root: (usize, PathBuf),
    /// `pending` and `skipped` are stacks: the next entry is the last element.
    pending: Vec<FolderEntry>,
    skipped: Vec<WalkEntry>,
    are_skipped_sorted: bool,
    options: WalkOptions,
    filter: Option<WalkFilter>,
    gitignore_files: Option<GitignoreFiles>,
    /// The paths that were excluded since the caller last emptied this list. A folder's path ends in a separator.
    pub left_out: Vec<PathBuf>,
}

/// A name in a folder's listing. A folder's name ends in a separator.
struct FolderEntry {
    name: OsString,
    kind: Option<FileType>,
    listed_size: Option<u64>,
}

pub struct WalkEntry {
    pub root: usize,
    /// Relative to the root, with forward slashes. Empty for the root itself.
    pub name: OsString,
    pub path: PathBuf,
    /// The reason why the entry is skipped, if it is.
    pub skip_reason: Option<HashingError>,
    kind: Option<FileType>,
    /// The size that the folder's listing gives for a regular file. Only Windows has it, and it may be out of date.
    pub(super) listed_size: Option<u64>,
}

impl WalkEntry {
    pub(super) fn is_regular_file(&self) -> bool {
        self.kind.is_some_and(|kind| kind.is_file())
    }

    pub(super) fn is_link(&self) -> bool {
        self.kind.is_some_and(|kind| kind.is_symlink())
    }
}

impl OrderedWalk {
    pub fn new(roots: Vec<PathBuf>, options: WalkOptions) -> Self {
        Self {
            roots: roots.into_iter().enumerate(),
            root: Default::default(),
            pending: Vec::new(),
            skipped: Vec::new(),
            are_skipped_sorted: true,
            options,
            filter: None,
            gitignore_files: None,
            left_out: Vec::new(),
        }
    }

    /// Adds a folder's entries to `pending`. `prefix` is the folder's path relative to the root, and is empty or ends
    /// in a separator.
    fn enter(&mut self, prefix: OsString) {
        let start = self.pending.len();
        let listed = system::literal_path(&self.root.1.join(&prefix)).read_dir().and_then(|mut entries| {
            entries.try_for_each(|entry| {
                let entry = entry?;
                let mut name = prefix.clone();
                let kind = entry.file_type().ok();
                name.push(entry.file_name());
                // With a trailing separator, a folder sorts in the same position as the paths under it.
                if kind.is_some_and(|kind| kind.is_dir()) {
                    name.push(MAIN_SEPARATOR_STR);
                }
                let metadata = if cfg!(windows) { entry.metadata().ok() } else { None };
                let listed_size = metadata.filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
                self.pending.push(FolderEntry { name, kind, listed_size });
                Ok(())
            })
        });
        self.pending[start..].sort_unstable_by(|a, b| b.name.cmp(&a.name));
        if let Err(error) = listed {
            self.skip(self.entry_named(Path::new(&prefix).components().as_path().into()), error.into());
        }
    }

    fn entry_named(&self, name: OsString) -> WalkEntry {
        let (root, folder) = &self.root;
        let path = if name.is_empty() { folder.clone() } else { folder.join(&name) };
        #[cfg(windows)]
        let name = Path::new(&name).iter().collect::<Vec<_>>().join("/".as_ref());
        WalkEntry { root: *root, name, path, skip_reason: None, kind: None, listed_size: None }
    }

    fn skip(&mut self, entry: WalkEntry, skip_reason: HashingError) {
        self.skipped.push(WalkEntry { skip_reason: Some(skip_reason), ..entry });
        self.are_skipped_sorted = false;
    }

    fn keeps(&mut self, name: &Path, is_folder: bool) -> bool {
        !(self.options.skip_git && name.ends_with(".git"))
            && self.filter.as_mut().is_none_or(|filter| filter.keeps(name, is_folder))
    }

    fn next_under_root(&mut self) -> Option<WalkEntry> {
        while let Some(FolderEntry { name, kind, listed_size }) = self.pending.pop() {
            let is_folder = kind.is_some_and(|kind| kind.is_dir());
            let trimmed = if is_folder { Path::new(&name).components().as_path() } else { Path::new(&name) };
            if self.gitignore_files.as_mut().is_some_and(|files| !files.keep(trimmed, is_folder)) {
                continue;
            }
            if !self.keeps(trimmed, is_folder) {
                self.left_out.push(self.root.1.join(name));
                continue;
            }
            if is_folder {
                self.enter(name);
                continue;
            }
            let entry = WalkEntry { kind, listed_size, ..self.entry_named(name) };
            let skip_reason =
                if entry.is_regular_file() { None } else { stamp_of_entry(&entry.path, entry.is_link()).err() };
            match skip_reason.or_else(|| self.filter.as_ref().and_then(|_| oversized_ignore_file_error(&entry.path))) {
                Some(skip_reason) => self.skip(entry, skip_reason),
                None => return Some(entry),
            }
        }
        if !std::mem::replace(&mut self.are_skipped_sorted, true) {
            self.skipped.sort_by(|a, b| b.name.cmp(&a.name));
        }
        self.skipped.pop()
    }
}

impl Iterator for OrderedWalk {
    type Item = WalkEntry;

    fn next(&mut self) -> Option<WalkEntry> {
        loop {
            if let Some(entry) = self.next_under_root() {
                return Some(entry);
            }
            self.root = self.roots.next()?;
            if !system::literal_path(&self.root.1).is_dir() {
                return Some(self.entry_named(OsString::new()));
            }
            self.filter = self.options.globs.clone().map(|globs| WalkFilter::new(&self.root.1, globs));
            self.gitignore_files = self.options.honour_gitignore.then(|| GitignoreFiles::new(&self.root.1));
            self.enter(OsString::new());
        }
    }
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
