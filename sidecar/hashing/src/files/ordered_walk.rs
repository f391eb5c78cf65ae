//! Walks folders incrementally, in the same order as `list_files`, without calling `stat` on regular files.

use super::walk::stamp_of_entry;
use super::walk_filter::{Globs, WalkFilter, oversized_ignore_file_error};
use crate::{HashingError, system};
use std::ffi::OsString;
use std::fs::FileType;
use std::path::{MAIN_SEPARATOR_STR, Path, PathBuf};

/// An iterator over the files under several roots.
///
/// A root that is not a folder is yielded as it is. For a folder, the iterator yields the files under it, and then the
/// entries that had to be skipped. Only the listings of the current folder and its parents are kept in memory.
pub struct OrderedWalk {
    roots: std::iter::Enumerate<std::vec::IntoIter<PathBuf>>,
    root: (usize, PathBuf),
    /// `pending` and `skipped` are stacks: the next entry is the last element.
    pending: Vec<(OsString, Option<FileType>)>,
    skipped: Vec<WalkEntry>,
    are_skipped_sorted: bool,
    globs: Option<Globs>,
    skip_git: bool,
    filter: Option<WalkFilter>,
    /// The paths that were excluded since the caller last emptied this list. A folder's path ends in a separator.
    pub left_out: Vec<PathBuf>,
}

pub struct WalkEntry {
    pub root: usize,
    /// Relative to the root, with forward slashes. Empty for the root itself.
    pub name: OsString,
    pub path: PathBuf,
    /// The reason why the entry is skipped, if it is.
    pub skip_reason: Option<HashingError>,
}

impl OrderedWalk {
    /// Starts a walk. If `globs` is given, `.hashwrightignore` files also apply.
    pub fn new(roots: Vec<PathBuf>, globs: Option<Globs>, skip_git: bool) -> Self {
        Self {
            roots: roots.into_iter().enumerate(),
            root: Default::default(),
            pending: Vec::new(),
            skipped: Vec::new(),
            are_skipped_sorted: true,
            globs,
            skip_git,
            filter: None,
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
                self.pending.push((name, kind));
                Ok(())
            })
        });
        self.pending[start..].sort_unstable_by(|a, b| b.0.cmp(&a.0));
        if let Err(error) = listed {
            self.skip(self.entry_named(Path::new(&prefix).components().as_path().into()), error.into());
        }
    }

    fn entry_named(&self, name: OsString) -> WalkEntry {
        let (root, folder) = &self.root;
        let path = if name.is_empty() { folder.clone() } else { folder.join(&name) };
        #[cfg(windows)]
        let name = Path::new(&name).iter().collect::<Vec<_>>().join("/".as_ref());
        WalkEntry { root: *root, name, path, skip_reason: None }
    }

    fn skip(&mut self, entry: WalkEntry, skip_reason: HashingError) {
        self.skipped.push(WalkEntry { skip_reason: Some(skip_reason), ..entry });
        self.are_skipped_sorted = false;
    }

    fn keeps(&self, name: &Path, is_folder: bool) -> bool {
        let trimmed = if is_folder { name.components().as_path() } else { name };
        !(self.skip_git && trimmed.ends_with(".git"))
            && self.filter.as_ref().is_none_or(|filter| filter.keeps(trimmed, is_folder))
    }

    fn next_under_root(&mut self) -> Option<WalkEntry> {
        while let Some((name, kind)) = self.pending.pop() {
            let is_folder = kind.is_some_and(|kind| kind.is_dir());
            if !self.keeps(Path::new(&name), is_folder) {
                self.left_out.push(self.root.1.join(name));
                continue;
            }
            if is_folder {
                self.enter(name);
                continue;
            }
            let entry = self.entry_named(name);
            let skip_reason = match kind {
                Some(kind) if kind.is_file() => None,
                _ => stamp_of_entry(&entry.path, kind.is_some_and(|kind| kind.is_symlink())).err(),
            };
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
            self.filter = self.globs.clone().map(|globs| WalkFilter::new(&self.root.1, globs));
            self.enter(OsString::new());
        }
    }
}
