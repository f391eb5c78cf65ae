//! Files that change while they are being hashed.

use crate::support::*;
use hashwright_hashing::files::Options;
use hashwright_hashing::{CancelToken, ErrorKind};
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::sync::Once;

const IDS: &[&str] = &["sha256", "blake3"];

#[derive(Clone, Copy, Debug)]
enum Fault {
    Truncate,
    Append,
    Rewrite,
    /// Rewrites the content, and keeps the old size and modification time.
    RewriteKeepingMtime,
    Replace,
    Delete,
}

const FAULTS: [Fault; 6] =
    [Fault::Truncate, Fault::Append, Fault::Rewrite, Fault::RewriteKeepingMtime, Fault::Replace, Fault::Delete];

fn inject_fault(fault: Fault, path: &Path, other_content: &[u8]) {
    let open = || File::options().write(true).open(path).unwrap();
    match fault {
        Fault::Truncate => open().set_len(1000).unwrap(),
        Fault::Append => File::options().append(true).open(path).unwrap().write_all(b"more").unwrap(),
        Fault::Rewrite => open().write_all(other_content).unwrap(),
        Fault::RewriteKeepingMtime => {
            let modified = fs::metadata(path).unwrap().modified().unwrap();
            open().write_all(other_content).unwrap();
            open().set_modified(modified).unwrap();
        }
        Fault::Replace => {
            fs::write(path.with_extension("new"), other_content).unwrap();
            // This is how `ReplaceFile` does it. Wine cannot rename over an open file.
            if cfg!(windows) {
                fs::rename(path, path.with_extension("old")).unwrap();
            }
            fs::rename(path.with_extension("new"), path).unwrap();
        }
        Fault::Delete => fs::remove_file(path).unwrap(),
    }
}

/// In each round, injects a fault into the first file at a random point. The hashing thread itself injects the fault,
/// so that it cannot happen after hashing has finished.
fn run_rounds(options: Options, file_count: usize, size: usize, seed: u64) {
    let rounds = std::env::var("HASHWRIGHT_FAULT_ROUNDS").map_or(334, |text| text.parse().unwrap());
    let mut random = Random(seed);
    let old = random.bytes(size);
    let new = random.bytes(size);
    let old_digests = library_digests(IDS, &old);
    let new_digests = library_digests(IDS, &new);
    let folder = tempfile::tempdir().unwrap();
    let paths = write_all(&folder, &vec![&old; file_count]);
    for round in 0..rounds {
        fs::write(&paths[0], &old).unwrap();
        let fault = FAULTS[round % FAULTS.len()];
        let after = random.below(size / 2) as u64;
        let once = Once::new();
        let outcomes =
            hash_with_progress(&paths, &hash_config(IDS), options, &CancelToken::default(), &|index, done| {
                if index == 0 && done >= after {
                    once.call_once(|| inject_fault(fault, &paths[0], &new));
                }
            });
        assert!(once.is_completed());
        match (outcomes[0].clone().unwrap(), fault) {
            (Ok(hashed), Fault::Delete) => assert_eq!(hashed.digests, old_digests),
            (Ok(hashed), Fault::Replace) => assert!([&old_digests, &new_digests].contains(&&hashed.digests)),
            (Ok(hashed), Fault::RewriteKeepingMtime) => assert_eq!(hashed.digests, new_digests),
            // Another of the file's threads can notice the fault before `inject_fault` has closed the file.
            (Err(error), _) if cfg!(windows) && error.message.contains("open for writing") => {}
            (outcome, _) => {
                let error = outcome.unwrap_err();
                assert_eq!(error.kind, ErrorKind::Changed, "{fault:?} in round {round}: {}", error.message);
            }
        }
        for other_outcome in &outcomes[1..] {
            assert_eq!(other_outcome.clone().unwrap().unwrap().digests, old_digests);
        }
    }
}

#[test]
fn detects_changes_while_a_file_is_read() {
    run_rounds(READ, 1, 6 << 20, 1);
}

#[test]
fn detects_changes_while_a_file_is_memory_mapped() {
    run_rounds(MAPPED, 1, 9 << 20, 2);
}

#[test]
fn detects_changes_during_multi_buffer_hashing() {
    run_rounds(READ, 4, 3 << 19, 3);
}

/// Downloading a cloud placeholder updates its change time, and this test simulates that.
#[test]
#[cfg(unix)]
fn a_file_whose_attributes_change_is_retried_once() {
    let bytes = pattern(6 << 20);
    let folder = tempfile::tempdir().unwrap();
    let paths = write_all(&folder, &[&bytes[..10], &bytes]);
    let touch = || fs::set_permissions(&paths[1], fs::metadata(&paths[1]).unwrap().permissions()).unwrap();
    let once = Once::new();
    let outcomes =
        hash_with_progress(&paths, &hash_config(IDS), READ, &CancelToken::default(), &|_, _| once.call_once(touch));
    assert!(once.is_completed());
    assert_eq!(outcomes[1].clone().unwrap().unwrap().digests, library_digests(IDS, &bytes));

    let outcomes = hash_with_progress(&paths, &hash_config(IDS), READ, &CancelToken::default(), &|_, _| touch());
    assert_eq!(outcomes[1].clone().unwrap().unwrap_err().kind, ErrorKind::Changed);
}

/// A write in progress has already updated the file's timestamps. If the reader did not wait for the write, it would
/// overtake the write in most rounds.
#[test]
#[cfg(target_os = "linux")]
fn a_write_already_in_progress_never_gives_a_digest_of_mixed_content() {
    use std::os::unix::fs::FileExt;
    let contents = [vec![b'a'; 96 << 20], vec![b'b'; 96 << 20]];
    let whole = contents.each_ref().map(|content| library_digests(&["blake3"], content));
    let folder = tempfile::tempdir().unwrap();
    let path = &write_all(&folder, &[&contents[1]])[0];
    for content in contents.iter().cycle().take(6) {
        let writer = File::options().write(true).open(path).unwrap();
        let reader = File::open(path).unwrap();
        std::thread::scope(|scope| {
            scope.spawn(|| writer.write_all_at(content, 0).unwrap());
            let mut first = [0];
            while reader.read_at(&mut first, 0).is_ok() && first[0] != content[0] {}
            match hashwright_hashing::files::hash_open_file(
                &reader,
                &hash_config(&["blake3"]),
                None,
                &CancelToken::default(),
            ) {
                Ok((_, digests)) => assert!(whole.contains(&digests)),
                Err(error) => assert_eq!(error.kind, ErrorKind::Changed),
            }
        });
    }
}
