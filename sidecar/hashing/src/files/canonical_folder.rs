use crate::system;
use std::path::{Path, PathBuf};

/// A folder's path with every link resolved.
pub struct CanonicalFolder(PathBuf);

impl CanonicalFolder {
    pub fn of(folder: &Path) -> Option<Self> {
        system::literal_path(folder).canonicalize().ok().map(Self)
    }

    /// Whether `folder` is inside this folder and has no symbolic link among its entries. Returns false if that cannot
    /// be determined.
    pub fn contains_all_files_of(&self, folder: &Path) -> bool {
        let Some(Self(real)) = Self::of(folder).filter(|real| real.0.starts_with(&self.0)) else { return false };
        real.read_dir().is_ok_and(|mut entries| {
            entries.all(|entry| entry.and_then(|entry| entry.file_type()).is_ok_and(|kind| !kind.is_symlink()))
        })
    }
}
