//! Lists all the files under a folder, with their sizes.

use super::walk::{OrderedWalk, WalkEntry, WalkOptions, stamp_of_entry};
use super::{LinkIdentity, map_in_parallel};
use crate::{CancelToken, HashingError};
use std::path::{Path, PathBuf};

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
    pub walk: WalkOptions,
    /// Does not call `stat` on regular files, and reports their size as 0.
    pub names_only: bool,
    /// On Windows, does not open any file. Sizes come from the directory entries, which may be out of date, and
    /// `identity` is `None`.
    pub is_quick: bool,
}

/// Lists the files under `folder`. Links to files count as files. Links to folders are reported as skipped and are not
/// followed, so the walk cannot loop. The listing is empty if the work is cancelled.
pub fn list_files(folder: &Path, options: ListOptions, cancel_token: &CancelToken) -> Listing {
    let ListOptions { walk, names_only, is_quick } = options;
    let is_filtered = walk.globs.is_some();
    let mut walk = OrderedWalk::new(vec![folder.to_owned()], walk);
    let entries: Vec<WalkEntry> = walk.by_ref().take_while(|_| !cancel_token.is_cancelled()).collect();
    let measure = |entry: &WalkEntry| {
        if let Some(reason) = &entry.skip_reason {
            return Err(reason.clone());
        }
        match entry.listed_size.filter(|_| is_quick) {
            _ if names_only && entry.is_regular_file() => Ok((0, None)),
            Some(size) => Ok((size, None)),
            None => {
                stamp_of_entry(&entry.path, entry.is_link()).map(|stamp| (stamp.size, stamp.likely_link_identity()))
            }
        }
    };
    let measured = map_in_parallel(&entries, cancel_token, measure).unwrap_or_default();

    let mut listing = Listing { left_out: if is_filtered { walk.left_out } else { Vec::new() }, ..Listing::default() };
    for (entry, measurement) in entries.into_iter().zip(measured) {
        match measurement {
            Ok((size, identity)) => {
                listing.files.push(ListingEntry { is_link: entry.is_link(), path: entry.path, size, identity });
            }
            Err(error) => listing.skipped.push((entry.path, error)),
        }
    }
    // The walk gives the files and the excluded paths in order already.
    listing.skipped.sort_unstable_by(|a, b| a.0.as_os_str().cmp(b.0.as_os_str()));
    listing
}
