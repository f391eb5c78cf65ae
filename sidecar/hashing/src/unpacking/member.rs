//! The members of an archive, and the rules for their names.

use super::input::for_each_piece;
use super::{MAX_MEMBERS, MAX_NAME_BYTES, errors};
use crate::{CancelToken, Digests, HashConfig, HashingError};
use std::collections::HashMap;
use std::io::BufRead;

const MAX_NAME_PARTS: usize = 512;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MemberType {
    #[default]
    File,
    Folder,
    /// A symbolic link.
    Link,
    /// A pipe or a device.
    Special,
}

#[derive(Clone, Debug, Default)]
pub struct Member {
    /// The normalized path: parts are separated by `/`, and `.` and empty parts are removed. A leading `/` and any `..`
    /// are kept. The name is empty for `./`.
    pub name: Vec<u8>,
    pub kind: MemberType,
    /// The size of the unpacked content.
    pub size: u64,
    /// Where a symbolic link points.
    pub target: Vec<u8>,
    /// For a hard link: the index of the member that holds the content.
    pub content_in: Option<usize>,
    pub mode: Option<u32>,
    /// `modified`, `owner`, `packing` and `attributes` are only for comparison with a member of another archive of the
    /// same format.
    pub modified: String,
    pub owner: String,
    pub packing: String,
    pub attributes: String,
    /// The digests, if the member is a file and hashing was requested.
    pub digests: Option<Digests>,
    /// Why the content of this member cannot be unpacked.
    pub error: Option<HashingError>,
}

impl Member {
    /// Reads and hashes all of `content`. Returns `None` without reading if there is no `config` or the member is not a
    /// file.
    pub(super) fn hash(
        &self,
        content: &mut dyn BufRead,
        config: Option<&HashConfig>,
        cancel_token: &CancelToken,
    ) -> Result<Option<Digests>, HashingError> {
        let Some(config) = config.filter(|_| self.kind == MemberType::File) else { return Ok(None) };
        let mut multi_hasher = config.start(Some(self.size));
        for_each_piece(content, cancel_token, |piece| {
            multi_hasher.update(piece);
            Ok(())
        })?;
        Ok(Some(config.finish(multi_hasher)))
    }
}

pub fn normalize_name(name: &[u8]) -> Vec<u8> {
    let root: &[u8] = if name.starts_with(b"/") { b"/" } else { b"" };
    [root, &parts_of(name).collect::<Vec<_>>().join(&b'/')].concat()
}

fn parts_of(name: &[u8]) -> impl Iterator<Item = &[u8]> {
    name.split(|byte| *byte == b'/').filter(|part| !part.is_empty() && *part != b".")
}

/// Collects the members of an archive. Rejects a member that could overwrite another one when the archive is unpacked.
#[derive(Default)]
pub struct Members {
    pub all: Vec<Member>,
    /// Maps each path that a member could be unpacked to, to the index of that member.
    paths: HashMap<Vec<u8>, usize>,
    name_bytes: usize,
}

impl Members {
    /// Adds a member. `other_names` are the alternative names that some tools would give it.
    pub fn add(&mut self, member: Member, other_names: &[Vec<u8>]) -> Result<(), HashingError> {
        if self.all.len() >= MAX_MEMBERS {
            return Err(errors::too_many_members());
        }
        self.name_bytes += member.name.len() + member.target.len() + member.owner.len() + member.modified.len();
        if self.name_bytes > MAX_NAME_BYTES {
            let limit = MAX_NAME_BYTES >> 20;
            return Err(errors::unsupported(format!("The names in the archive exceed the limit of {limit} MiB.")));
        }
        if parts_of(&member.name).count() > MAX_NAME_PARTS {
            return Err(errors::unsupported(format!("A member is deeper than the limit of {MAX_NAME_PARTS} folders.")));
        }
        let is_folder = member.kind == MemberType::Folder;
        if member.name.contains(&0) || (!is_folder && extraction_paths(&member.name).iter().any(Vec::is_empty)) {
            return Err(errors::damaged(format!(
                "A member has the invalid name {:?}.",
                errors::display_name(&member.name)
            )));
        }
        let mut paths = extraction_paths(&member.name);
        paths.extend(other_names.iter().flat_map(|name| extraction_paths(name)));
        paths.sort_unstable();
        paths.dedup();
        for path in paths {
            let Some(other) = self.paths.insert(path, self.all.len()).map(|index| &self.all[index]) else { continue };
            if !is_folder || other.kind != MemberType::Folder {
                return Err(duplicate_name_error(&other.name, &member.name));
            }
        }
        self.all.push(member);
        Ok(())
    }

    pub fn index_of(&self, name: &[u8]) -> Option<usize> {
        extraction_paths(name).first().and_then(|path| self.paths.get(path)).copied()
    }

    /// Returns the members. Fails if a member's path is inside a file or a link.
    pub fn finish(self, cancel_token: &CancelToken) -> Result<Vec<Member>, HashingError> {
        for member in &self.all {
            cancel_token.check()?;
            for path in extraction_paths(&member.name) {
                let mut parents = memchr::memrchr_iter(b'/', &path).filter_map(|end| self.paths.get(&path[..end]));
                if let Some(parent) = parents.next().map(|index| &self.all[*index])
                    && parent.kind != MemberType::Folder
                {
                    let name = errors::display_name(&member.name);
                    let parent = errors::display_name(&parent.name);
                    return Err(errors::damaged(format!(
                        "The member {name} is inside {parent}, which is not a folder."
                    )));
                }
            }
        }
        Ok(self.all)
    }
}

/// Returns the paths that tools could unpack `name` to. Tools remove a leading `/`. Some also remove each `..`, and
/// others resolve it to the parent folder.
fn extraction_paths(name: &[u8]) -> Vec<Vec<u8>> {
    let dropped: Vec<&[u8]> = parts_of(name).filter(|part| *part != b"..").collect();
    let mut resolved = Vec::new();
    for part in parts_of(name) {
        if part == b".." {
            resolved.pop();
        } else {
            resolved.push(part);
        }
    }
    let mut paths = vec![dropped.join(&b'/'), resolved.join(&b'/')];
    paths.dedup();
    paths
}

fn duplicate_name_error(first: &[u8], second: &[u8]) -> HashingError {
    let first = errors::display_name(first);
    let second = errors::display_name(second);
    errors::damaged(if first == second {
        format!("Two members have the same name: {first}.")
    } else {
        format!("Two members have the same name when they are unpacked: {first} and {second}.")
    })
}
