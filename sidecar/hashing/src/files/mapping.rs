//! Memory-mapped windows that do not crash the process if the file is truncated.
//!
//! Accessing a mapped page past the end of a file raises SIGBUS. The signal handler replaces that window with zeros and
//! marks it as faulted, so the hasher continues and its result is discarded.

use memmap2::{Mmap, MmapOptions};
use std::ffi::{c_int, c_void};
use std::fs::File;
use std::sync::Once;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

pub struct Mapping {
    map: Mmap,
    slot: &'static Slot,
}

impl Mapping {
    /// Maps `len` bytes at `offset`. Returns `None` if the file cannot be mapped, and the caller then reads it instead.
    pub fn new(file: &File, offset: u64, len: usize) -> Option<Self> {
        static HANDLER: Once = Once::new();
        HANDLER.call_once(install_handler);
        // SAFETY: Another process can change these bytes. They are only passed to hashers, which stay in bounds on any
        // input, and whose result is discarded if the file's stamp changed.
        let map = unsafe { MmapOptions::new().offset(offset).len(len).populate().map(file) }.ok()?;
        let slot = SLOTS.iter().find(|slot| !slot.taken.swap(true, SeqCst))?;
        let start = map.as_ptr() as usize;
        slot.faulted.store(false, SeqCst);
        slot.end.store(start + len, SeqCst);
        slot.start.store(start - start % PAGE_LEN.load(SeqCst), SeqCst);
        Some(Self { map, slot })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.map
    }

    pub fn faulted(&self) -> bool {
        self.slot.faulted.load(SeqCst)
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        self.slot.start.store(0, SeqCst);
        self.slot.taken.store(false, SeqCst);
    }
}

/// An entry in the table of mapped windows. A signal handler cannot take a lock, so the table has a fixed size and uses
/// atomics.
struct Slot {
    taken: AtomicBool,
    /// Zero while the slot is not in use.
    start: AtomicUsize,
    end: AtomicUsize,
    faulted: AtomicBool,
}

static SLOTS: [Slot; 256] = [const {
    Slot {
        taken: AtomicBool::new(false),
        start: AtomicUsize::new(0),
        end: AtomicUsize::new(0),
        faulted: AtomicBool::new(false),
    }
}; 256];
static PAGE_LEN: AtomicUsize = AtomicUsize::new(0);

fn install_handler() {
    // SAFETY: All zeros is a valid `sigaction`, and the handler has the signature that SA_SIGINFO asks for.
    unsafe {
        PAGE_LEN.store(libc::sysconf(libc::_SC_PAGESIZE) as usize, SeqCst);
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_bus_error as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::sigaction(libc::SIGBUS, &action, std::ptr::null_mut());
    }
}

extern "C" fn on_bus_error(_signal: c_int, info: *mut libc::siginfo_t, _context: *mut c_void) {
    // SAFETY: The kernel passes a valid `siginfo_t`.
    let address = unsafe { (*info).si_addr() } as usize;
    for slot in &SLOTS {
        let (start, end) = (slot.start.load(SeqCst), slot.end.load(SeqCst));
        // Reading `start` again rules out a slot that was reused for another window between the two loads.
        if start != 0 && (start..end).contains(&address) && slot.start.load(SeqCst) == start {
            slot.faulted.store(true, SeqCst);
            let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_FIXED;
            // SAFETY: The range is one of our mapped windows, and the thread that faulted in it keeps it alive.
            if unsafe { libc::mmap(start as *mut c_void, end - start, libc::PROT_READ, flags, -1, 0) }
                != libc::MAP_FAILED
            {
                return;
            }
        }
    }
    // SAFETY: This fault is not one that we can handle. With the default action restored, the instruction runs again
    // and the process dies as it would have without this handler.
    unsafe { libc::signal(libc::SIGBUS, libc::SIG_DFL) };
}
