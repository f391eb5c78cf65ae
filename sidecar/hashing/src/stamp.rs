use std::time::{Duration, SystemTime};

/// The metadata that is used to detect changes. Any change to a regular file changes its stamp.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stamp {
    pub size: u64,
    pub device: u64,
    pub inode: u64,
    pub links: u64,
    pub modified: Option<SystemTime>,
    /// The change time (ctime). Unlike the modification time, programs do not set it back.
    pub changed: Option<SystemTime>,
}

/// The device, the inode and the modification time.
pub type LinkIdentity = (u64, u64, Option<SystemTime>);

impl Stamp {
    /// Returns a value that is equal for all hard links to a file, or `None` if the file has only one link. Snapshots,
    /// btrfs over NFS, and ReFS can give two different files the same inode number, so no digest may depend on this
    /// value.
    pub fn likely_link_identity(&self) -> Option<LinkIdentity> {
        (self.links > 1).then_some((self.device, self.inode, self.modified))
    }

    pub(crate) fn is_younger_than(&self, limit: Duration) -> bool {
        self.changed.and_then(|time| time.elapsed().ok()).is_some_and(|age| age < limit)
    }
}
