//! Reads and applies files in `.gitignore` syntax.

use crate::system;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub(super) const MAX_IGNORE_FILE_LEN: u64 = 1 << 20;

/// The ignore files with one name under a root. All other names are relative to that root.
pub(super) struct IgnoreFiles {
    root: PathBuf,
    file_name: &'static str,
    by_folder: HashMap<PathBuf, Gitignore>,
}

impl IgnoreFiles {
    pub fn new(root: &Path, file_name: &'static str) -> Self {
        let mut files = Self { root: root.into(), file_name, by_folder: HashMap::new() };
        files.load(Path::new(""));
        files
    }

    /// Whether the files that have been loaded exclude `name`. The nearest file with a matching pattern decides.
    pub fn ignore(&self, name: &Path, is_folder: bool) -> bool {
        if self.by_folder.is_empty() {
            return false;
        }
        let mut decisions = name.ancestors().skip(1).filter_map(|folder| {
            let decision = self.by_folder.get(folder)?.matched(name.strip_prefix(folder).ok()?, is_folder);
            (!decision.is_none()).then(|| decision.is_ignore())
        });
        decisions.next().unwrap_or(false)
    }

    /// Loads the ignore file in `folder`, if there is one. An unreadable ignore file or an invalid pattern does not
    /// exclude anything.
    pub fn load(&mut self, folder: &Path) {
        let path = self.root.join(folder).join(self.file_name);
        let path = system::literal_path(&path);
        if !path.metadata().is_ok_and(|info| info.is_file() && info.len() <= MAX_IGNORE_FILE_LEN) {
            return;
        }
        let mut builder = GitignoreBuilder::new(".");
        for line in decode_text(&std::fs::read(&path).unwrap_or_default()).split(['\r', '\n']) {
            builder.add_line(None, &with_literal_braces(line)).ok();
        }
        if let Ok(patterns) = builder.build() {
            self.by_folder.insert(folder.into(), patterns);
        }
    }
}

/// The `.gitignore` files that apply to a walk: those under its folder, and those in the folder's parents.
pub(super) struct GitignoreFiles {
    files: IgnoreFiles,
    /// The walked folder, relative to the top of its file system.
    folder: PathBuf,
}

impl GitignoreFiles {
    pub fn new(folder: &Path) -> Self {
        let real = system::literal_path(folder).canonicalize().unwrap_or_else(|_| folder.into());
        let top = real.ancestors().last().unwrap_or(&real);
        let folder = real.strip_prefix(top).unwrap_or(&real).to_owned();
        let mut files = IgnoreFiles::new(top, ".gitignore");
        folder.ancestors().for_each(|parent| files.load(parent));
        Self { files, folder }
    }

    /// Whether the walk should include this file or folder. Must be called for a folder before its contents, because
    /// the call loads the folder's `.gitignore`.
    pub fn keep(&mut self, name: &Path, is_folder: bool) -> bool {
        let name = self.folder.join(name);
        let is_kept = !self.files.ignore(&name, is_folder);
        if is_kept && is_folder {
            self.files.load(&name);
        }
        is_kept
    }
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
pub(super) fn with_literal_braces(glob: &str) -> String {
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
