//! Decides which files a walk excludes, using the user's globs and the ignore files in the folder and its subfolders.

use super::lock;
use crate::{ErrorKind, HashingError, system};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

const IGNORE_FILE: &str = ".hashwrightignore";
const MAX_IGNORE_FILE_LEN: u64 = 1 << 20;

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
    root: PathBuf,
    globs: Globs,
    ignore_files: Mutex<HashMap<PathBuf, Gitignore>>,
    has_ignore_files: AtomicBool,
}

impl WalkFilter {
    pub fn new(root: &Path, globs: Globs) -> Self {
        let filter = Self { root: root.into(), globs, ignore_files: Mutex::default(), has_ignore_files: false.into() };
        filter.load_ignore_file(Path::new(""));
        filter
    }

    /// Whether the walk should include this file or folder. Must be called for a folder before its contents, because
    /// the call loads the folder's ignore file.
    pub fn keeps(&self, name: &Path, is_folder: bool) -> bool {
        let Globs { exclude, include } = &self.globs;
        let is_kept = !exclude.matched(name, is_folder).is_ignore()
            && !self.is_ignored(name, is_folder)
            && (is_folder || include.is_empty() || include.matched_path_or_any_parents(name, false).is_ignore());
        if is_kept && is_folder {
            self.load_ignore_file(name);
        }
        is_kept
    }

    /// True while there are no globs and no ignore file has been found. In that case, there is no need to call `keeps`
    /// for a file.
    pub fn keeps_every_file(&self) -> bool {
        self.globs.exclude.is_empty() && self.globs.include.is_empty() && !self.has_ignore_files.load(Ordering::Acquire)
    }

    /// Whether an ignore file excludes `name`. The nearest ignore file with a matching pattern decides.
    fn is_ignored(&self, name: &Path, is_folder: bool) -> bool {
        if !self.has_ignore_files.load(Ordering::Acquire) {
            return false;
        }
        let files = lock(&self.ignore_files);
        let decisions = name.ancestors().skip(1).filter_map(|folder| {
            let decision = files.get(folder)?.matched(name.strip_prefix(folder).ok()?, is_folder);
            (!decision.is_none()).then(|| decision.is_ignore())
        });
        decisions.into_iter().next().unwrap_or(false)
    }

    /// Loads the ignore file in `folder`, if there is one. An unreadable ignore file or an invalid pattern does not
    /// exclude anything.
    fn load_ignore_file(&self, folder: &Path) {
        let path = self.root.join(folder).join(IGNORE_FILE);
        let path = system::literal_path(&path);
        if !path.metadata().is_ok_and(|info| info.is_file() && info.len() <= MAX_IGNORE_FILE_LEN) {
            return;
        }
        let mut builder = GitignoreBuilder::new(".");
        for line in decode_text(&std::fs::read(&path).unwrap_or_default()).split(['\r', '\n']) {
            builder.add_line(None, &with_literal_braces(line)).ok();
        }
        if let Ok(patterns) = builder.build() {
            lock(&self.ignore_files).insert(folder.into(), patterns);
            self.has_ignore_files.store(true, Ordering::Release);
        }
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

/// Decodes UTF-8, or UTF-16 with a byte order mark. Windows PowerShell's `>` writes UTF-16.
fn decode_text(bytes: &[u8]) -> String {
    let wide = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&rest.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => wide(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8_lossy(rest).into(),
    }
}

/// Escapes `{` and `}` so that they match literally, as in Git. The `ignore` crate would treat them as a list of
/// alternatives.
fn with_literal_braces(glob: &str) -> String {
    let mut escaped = String::new();
    let mut is_escaped = false;
    for character in glob.chars() {
        if !is_escaped && matches!(character, '{' | '}') {
            escaped.push('\\');
        }
        is_escaped = !is_escaped && character == '\\';
        escaped.push(character);
    }
    escaped
}
