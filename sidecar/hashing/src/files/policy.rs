//! Decides how a file is read.

use super::Options;
use super::source::Source;
use super::storage::{self, Storage};
use std::path::PathBuf;

/// Whether files on `device` should be read by one thread at a time. Parallel reads make a spinning disk seek, which
/// can cost many times what the extra cores gain. `locate` returns the path of a file on the device.
pub fn is_sequential(options: &Options, device: u64, locate: impl FnOnce() -> PathBuf) -> bool {
    options.sequential.unwrap_or_else(|| storage::of_device(device, locate) == Storage::Spinning)
}

pub fn has_one_reader(options: &Options, source: &Source) -> bool {
    #[cfg(unix)]
    let locate = || format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&source.file)).into();
    #[cfg(not(unix))]
    let locate = PathBuf::new;
    is_sequential(options, source.stamp.device, locate)
}

/// Always false: files are memory-mapped only on Linux. On Windows, a mapped file cannot be truncated or replaced,
/// which would stop the user from saving it. On macOS, reading a mapped executable with a broken signature can get the
/// reading process killed.
#[cfg(not(target_os = "linux"))]
pub fn should_map(_: &Options, _: &Source) -> bool {
    false
}

/// Whether to memory-map the file instead of reading it.
///
/// Mapping saves a copy but costs page-table work. That work is over ten times slower when the page cache holds the
/// file in small pages than in huge pages. The system does not report the page size, so both methods are timed on a
/// sample.
#[cfg(target_os = "linux")]
pub fn should_map(options: &Options, source: &Source) -> bool {
    /// For a smaller file, the timing costs more than the better choice saves.
    const MIN_MAPPED_LEN: u64 = 32 << 20;
    options.map.unwrap_or_else(|| {
        source.length.is_some_and(|length| length >= MIN_MAPPED_LEN)
            && !has_one_reader(options, source)
            && !storage::is_network(&source.file)
            && mapping_is_faster(source).unwrap_or(false)
    })
}

#[cfg(target_os = "linux")]
fn mapping_is_faster(source: &Source) -> Option<bool> {
    use std::time::{Duration, Instant};
    /// The size of a huge page.
    const SAMPLE: usize = 2 << 20;
    const READ: usize = 256 << 10;
    /// A read that is slower than this came from the disk, where read-ahead matters more than saving a copy.
    const UNCACHED: Duration = Duration::from_micros(250);

    let mut buffer = vec![1; READ];
    let mut reading = Duration::MAX;
    let mut mapping = Duration::MAX;
    for quarter in 1..=3 {
        let offset = (source.length? / 4 * quarter).next_multiple_of(SAMPLE as u64);
        let start = Instant::now();
        source.read_at(offset - READ as u64, &mut buffer).ok()?;
        if start.elapsed() > UNCACHED {
            continue;
        }
        reading = reading.min(start.elapsed() * (SAMPLE / READ) as u32);

        let start = Instant::now();
        drop(super::mapping::Mapping::new(&source.file, source.start + offset, SAMPLE)?);
        mapping = mapping.min(start.elapsed());
    }
    // The read time includes fetching the bytes from memory, and the mapping time does not. Mapping small pages costs
    // about as much as the read, and mapping huge pages about a tenth of that.
    Some(mapping < reading / 4)
}
