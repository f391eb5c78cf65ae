//! What kind of storage a file is on. Only Linux is asked about disks; elsewhere a setting has to say.

use std::path::Path;
use std::sync::Mutex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Spinning,
    Other,
}

pub fn of_device(device: u64) -> Storage {
    static KNOWN: Mutex<Vec<(u64, Storage)>> = Mutex::new(Vec::new());
    let mut known = super::lock(&KNOWN);
    if let Some((_, storage)) = known.iter().find(|(known, _)| *known == device) {
        return *storage;
    }
    // How Linux packs the two numbers into one.
    let major = ((device >> 32) & 0xffff_f000) | ((device >> 8) & 0xfff);
    let minor = ((device >> 12) & 0xffff_ff00) | (device & 0xff);
    let spins = cfg!(target_os = "linux") && spins(Path::new(&format!("/sys/dev/block/{major}:{minor}")));
    let storage = if spins { Storage::Spinning } else { Storage::Other };
    known.push((device, storage));
    storage
}

/// Virtual disks report that they rotate whatever is behind them.
const VIRTUAL_BUSES: &[&str] = &["/virtio", "/vbd-", "/xen", "/vmbus", "/virtual/"];
const VIRTUAL_MAKES: &[&str] = &["qemu", "vmware", "vbox", "virtual", "msft", "google", "amazon", "xen", "parallels"];

fn spins(sysfs_entry: &Path) -> bool {
    let Ok(mut disk) = sysfs_entry.canonicalize() else { return false };
    if disk.join("partition").exists() {
        disk.pop();
    }
    // RAID, LVM and encrypted volumes are as slow as what they are built on.
    if disk.join("slaves").read_dir().into_iter().flatten().flatten().any(|member| spins(&member.path())) {
        return true;
    }
    let read = |name: &str| std::fs::read_to_string(disk.join(name)).unwrap_or_default().to_lowercase();
    let (bus, make) = (disk.to_string_lossy().to_lowercase(), read("device/vendor") + &read("device/model"));
    read("queue/rotational").trim() == "1"
        && !VIRTUAL_BUSES.iter().any(|name| bus.contains(name))
        && !VIRTUAL_MAKES.iter().any(|name| make.contains(name))
}

/// Page faults over a network are slow, and a dropped connection turns them into signals.
#[cfg(unix)]
pub fn is_network(file: &std::fs::File) -> bool {
    // SAFETY: All zeros is a valid `statfs`, and the descriptor is open.
    let (status, info) = unsafe {
        let mut info: libc::statfs = std::mem::zeroed();
        (libc::fstatfs(std::os::fd::AsRawFd::as_raw_fd(file), &mut info), info)
    };
    #[cfg(target_os = "linux")]
    // NFS, SMB, CIFS, SMB2, FUSE, 9P, Ceph, AFS, Lustre, VirtualBox shares.
    let is_remote = [
        0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x65735546, 0x01021997, 0x00c36400, 0x5346414f, 0x0bd00bd0, 0x786f4256,
    ]
    .contains(&(info.f_type as u32));
    #[cfg(not(target_os = "linux"))]
    let is_remote = info.f_flags as u64 & libc::MNT_LOCAL as u64 == 0;
    status != 0 || is_remote
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;

    #[test]
    fn only_real_rotating_disks_spin() {
        let root = tempfile::tempdir().unwrap();
        let disk = |path: &str, rotational: &str, model: &str| {
            let disk = root.path().join(path);
            for (name, text) in [("queue/rotational", rotational), ("device/model", model), ("part1/partition", "1")] {
                fs::create_dir_all(disk.join(name).parent().unwrap()).unwrap();
                fs::write(disk.join(name), text).unwrap();
            }
            disk
        };
        let platter = disk("pci0/ata1/sda", "1\n", "ST4000DM004");
        assert!(super::spins(&platter));
        assert!(super::spins(&platter.join("part1")));
        assert!(!super::spins(&disk("pci0/ata2/sdb", "0\n", "Samsung SSD")));
        assert!(!super::spins(&disk("pci0/virtio1/vda", "1\n", "")));
        assert!(!super::spins(&disk("pci0/ata3/sdc", "1\n", "QEMU HARDDISK")));

        let volume = disk("virtual/block/dm-0", "1\n", "");
        assert!(!super::spins(&volume));
        fs::create_dir(volume.join("slaves")).unwrap();
        std::os::unix::fs::symlink(platter.join("part1"), volume.join("slaves/sda1")).unwrap();
        assert!(super::spins(&volume));
    }
}
