//! Detects what kind of storage a file is on. Spinning disks are detected only on Linux. On other systems, the user has
//! to use a setting.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Spinning,
    Other,
}

pub fn of_device(device: u64, locate: impl FnOnce() -> PathBuf) -> Storage {
    static KNOWN: Mutex<Vec<(u64, Storage)>> = Mutex::new(Vec::new());
    let mut known = super::lock(&KNOWN);
    if let Some((_, storage)) = known.iter().find(|(known, _)| *known == device) {
        return *storage;
    }
    let is_rotational =
        cfg!(target_os = "linux") && sysfs_entry(device, locate).is_some_and(|entry| is_rotational(&entry));
    let storage = if is_rotational { Storage::Spinning } else { Storage::Other };
    known.push((device, storage));
    storage
}

fn sysfs_entry(device: u64, locate: impl FnOnce() -> PathBuf) -> Option<PathBuf> {
    // This is how Linux encodes the major and minor numbers in one device number.
    let major = ((device >> 32) & 0xffff_f000) | ((device >> 8) & 0xfff);
    let minor = ((device >> 12) & 0xffff_ff00) | (device & 0xff);
    if major != 0 {
        return Some(format!("/sys/dev/block/{major}:{minor}").into());
    }
    // This is an anonymous device number, such as btrfs assigns to each subvolume. Find the disk from the mount.
    let mounts = std::fs::read("/proc/self/mountinfo").ok()?;
    let disk = source_of_mount(&String::from_utf8_lossy(&mounts), &locate().canonicalize().ok()?)?;
    Some(Path::new("/sys/class/block").join(disk.canonicalize().ok()?.file_name()?))
}

/// Returns the device of the innermost mount that contains `path`, or `None` if that mount is not backed by a device.
fn source_of_mount(mountinfo: &str, path: &Path) -> Option<PathBuf> {
    let unescape = |field: &str| field.replace(r"\040", " ").replace(r"\011", "\t").replace(r"\134", r"\");
    let mounts = mountinfo.lines().filter_map(|line| {
        let (before, after) = line.split_once(" - ")?;
        Some((unescape(before.split(' ').nth(4)?), unescape(after.split(' ').nth(1)?)))
    });
    let (_, source) = mounts.filter(|(point, _)| path.starts_with(point)).max_by_key(|(point, _)| point.len())?;
    source.starts_with("/dev/").then(|| source.into())
}

/// Used to recognize virtual disks, which report that they are rotational whatever the real storage is.
const VIRTUAL_BUSES: &[&str] = &["/virtio", "/vbd-", "/xen", "/vmbus", "/virtual/"];
const VIRTUAL_VENDORS: &[&str] = &["qemu", "vmware", "vbox", "virtual", "msft", "google", "amazon", "xen", "parallels"];

fn is_rotational(sysfs_entry: &Path) -> bool {
    let Ok(mut disk) = sysfs_entry.canonicalize() else { return false };
    if disk.join("partition").exists() {
        disk.pop();
    }
    // RAID, LVM and encrypted volumes are as slow as their underlying disks.
    if disk.join("slaves").read_dir().into_iter().flatten().flatten().any(|member| is_rotational(&member.path())) {
        return true;
    }
    let read = |name: &str| std::fs::read_to_string(disk.join(name)).unwrap_or_default().to_lowercase();
    let bus = disk.to_string_lossy().to_lowercase();
    let vendor = read("device/vendor") + &read("device/model");
    read("queue/rotational").trim() == "1"
        && !VIRTUAL_BUSES.iter().any(|name| bus.contains(name))
        && !VIRTUAL_VENDORS.iter().any(|name| vendor.contains(name))
}

/// Whether the file is on a network file system. Such files should not be mapped: page faults over a network are slow,
/// and a dropped connection turns them into signals.
#[cfg(target_os = "linux")]
pub fn is_network(file: &std::fs::File) -> bool {
    /// NFS, SMB, CIFS, SMB2, FUSE, 9P, Ceph, AFS, Lustre, VirtualBox shares.
    const REMOTE: [u32; 10] = [
        0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x65735546, 0x01021997, 0x00c36400, 0x5346414f, 0x0bd00bd0, 0x786f4256,
    ];
    crate::system::file_system(file).is_none_or(|kind| REMOTE.contains(&kind))
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;

    #[test]
    fn a_subvolume_is_on_the_disk_of_its_mount() {
        let mountinfo = r"22 1 259:2 / / rw,relatime shared:1 - ext4 /dev/nvme0n1p2 rw
40 22 0:35 /@data /mnt/my\040data rw,relatime shared:20 - btrfs /dev/sda1 rw,subvolid=257
41 40 0:36 / /mnt/my\040data/tmp rw - tmpfs tmpfs rw";
        let source = |path: &str| super::source_of_mount(mountinfo, path.as_ref());
        assert_eq!(source("/mnt/my data/snapshots/1/a.iso"), Some("/dev/sda1".into()));
        assert_eq!(source("/mnt/my data 2/a.iso"), Some("/dev/nvme0n1p2".into()));
        assert_eq!(source("/mnt/my data/tmp/a.iso"), None);
    }

    #[test]
    fn only_physical_hard_disks_count_as_rotational() {
        let root = tempfile::tempdir().unwrap();
        let disk = |path: &str, rotational: &str, model: &str| {
            let disk = root.path().join(path);
            for (name, text) in [("queue/rotational", rotational), ("device/model", model), ("part1/partition", "1")] {
                fs::create_dir_all(disk.join(name).parent().unwrap()).unwrap();
                fs::write(disk.join(name), text).unwrap();
            }
            disk
        };
        let hard_disk = disk("pci0/ata1/sda", "1\n", "ST4000DM004");
        assert!(super::is_rotational(&hard_disk));
        assert!(super::is_rotational(&hard_disk.join("part1")));
        assert!(!super::is_rotational(&disk("pci0/ata2/sdb", "0\n", "Samsung SSD")));
        assert!(!super::is_rotational(&disk("pci0/virtio1/vda", "1\n", "")));
        assert!(!super::is_rotational(&disk("pci0/ata3/sdc", "1\n", "QEMU HARDDISK")));

        let volume = disk("virtual/block/dm-0", "1\n", "");
        assert!(!super::is_rotational(&volume));
        fs::create_dir(volume.join("slaves")).unwrap();
        std::os::unix::fs::symlink(hard_disk.join("part1"), volume.join("slaves/sda1")).unwrap();
        assert!(super::is_rotational(&volume));
    }
}
