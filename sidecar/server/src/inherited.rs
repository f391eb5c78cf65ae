//! File descriptors, other than the standard three, that a client may pass to the sidecar when it starts the sidecar.

use std::fs::File;

/// Takes ownership of an inherited descriptor, or returns `None` if it is not open. Must be called before the sidecar
/// opens any file itself, and only once for each descriptor.
pub fn take(descriptor: i32) -> Option<File> {
    (descriptor > 2).then(|| take_ownership(descriptor)).flatten()
}

#[cfg(unix)]
fn take_ownership(descriptor: i32) -> Option<File> {
    use std::os::fd::FromRawFd;
    /// The descriptor is moved to this number or above, so that a user's path such as `/dev/fd/4` does not refer to it.
    /// Shells allocate descriptors from 3 up, and from 63 down.
    const MIN_MOVED_DESCRIPTOR: i32 = 40;
    // SAFETY: Querying a descriptor is harmless, and nothing else in this process owns an inherited descriptor or its
    // copy.
    unsafe {
        let file = (libc::fcntl(descriptor, libc::F_GETFD) != -1).then(|| File::from_raw_fd(descriptor))?;
        let copy = libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, MIN_MOVED_DESCRIPTOR);
        Some(if copy == -1 { file } else { File::from_raw_fd(copy) })
    }
}

/// Finds the descriptor's handle in `STARTUPINFOW`. Node passes descriptors there in the C runtime's format: a count,
/// then a flag byte for each descriptor, then a handle for each. The runtime's own lookup is not used, because it
/// terminates the process if the descriptor does not exist.
#[cfg(windows)]
fn take_ownership(descriptor: i32) -> Option<File> {
    use windows_sys::Win32::System::Threading::{GetStartupInfoW, STARTUPINFOW};
    const HANDLE_LEN: usize = size_of::<isize>();
    // SAFETY: All zeros is a valid `STARTUPINFOW`. The system fills it with a pointer to `cbReserved2` bytes, which
    // stay valid.
    let table = unsafe {
        let mut info: STARTUPINFOW = std::mem::zeroed();
        GetStartupInfoW(&mut info);
        (!info.lpReserved2.is_null()).then(|| std::slice::from_raw_parts(info.lpReserved2, info.cbReserved2.into()))?
    };
    let (count, rest) = table.split_first_chunk()?;
    let (flags, handles) = rest.split_at_checked(u32::from_ne_bytes(*count) as usize)?;
    let is_open = flags.get(descriptor as usize)? & 1 == 1;
    let handle = isize::from_ne_bytes(*handles.as_chunks::<HANDLE_LEN>().0.get(descriptor as usize)?);
    // SAFETY: The handle was inherited, and nothing else in this process uses it.
    (is_open && handle > 0).then(|| unsafe { std::os::windows::io::FromRawHandle::from_raw_handle(handle as _) })
}
