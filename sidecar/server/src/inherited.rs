//! Descriptors beyond the standard three, which a client may hand to the sidecar when it starts it.

use std::fs::File;

/// Nothing unless it is open. Must be called before the sidecar opens anything itself, and once for a number.
pub fn take(descriptor: i32) -> Option<File> {
    (descriptor > 2).then(|| take_ownership(descriptor)).flatten()
}

#[cfg(unix)]
fn take_ownership(descriptor: i32) -> Option<File> {
    use std::os::fd::FromRawFd;
    /// A user's `/dev/fd/4` must not lead to it. Shells give out the numbers from 3 up, and from 63 down.
    const MIN_MOVED_DESCRIPTOR: i32 = 40;
    // SAFETY: Asking about a descriptor is harmless, and nothing else in this process owns one that it inherited, or
    // the copy.
    unsafe {
        let file = (libc::fcntl(descriptor, libc::F_GETFD) != -1).then(|| File::from_raw_fd(descriptor))?;
        let copy = libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, MIN_MOVED_DESCRIPTOR);
        Some(if copy == -1 { file } else { File::from_raw_fd(copy) })
    }
}

/// Node passes them on as the C runtime does: in the start-up record, as a count, a flag byte each, and a handle each.
/// The runtime's own look-up ends the process if the number is not there.
#[cfg(windows)]
fn take_ownership(descriptor: i32) -> Option<File> {
    use windows_sys::Win32::System::Threading::{GetStartupInfoW, STARTUPINFOW};
    const HANDLE_LEN: usize = size_of::<isize>();
    // SAFETY: All zeros is a valid record, and the system fills it with a pointer to that many bytes, which stay.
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
