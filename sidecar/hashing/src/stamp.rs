use std::time::{Duration, SystemTime};

/// What any change to a regular file alters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stamp {
    pub size: u64,
    pub device: u64,
    pub inode: u64,
    pub links: u64,
    pub modified: Option<SystemTime>,
    /// Unlike the modification time, programs do not set this back.
    pub changed: Option<SystemTime>,
}

/// The device, the inode and the modification time.
pub type LinkIdentity = (u64, u64, Option<SystemTime>);

impl Stamp {
    /// The same for all names of a file that has several. Snapshots, btrfs over NFS and ReFS can give two files one
    /// number, so no digest may rest on this.
    pub fn likely_link_identity(&self) -> Option<LinkIdentity> {
        (self.links > 1).then_some((self.device, self.inode, self.modified))
    }

    pub(crate) fn is_younger_than(&self, limit: Duration) -> bool {
        self.changed.and_then(|time| time.elapsed().ok()).is_some_and(|age| age < limit)
    }
}
