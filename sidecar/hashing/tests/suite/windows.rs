//! Tests of Windows path syntax and file locking.

use crate::support::*;
use hashwright_hashing::{CancelToken, ErrorKind, bao};
use std::fs::{self, File};
use std::os::windows::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::sync::Once;

const IDS: &[&str] = &["sha256"];

#[test]
fn every_path_syntax_is_accepted() {
    let folder = tempfile::tempdir().unwrap();
    let short = write_all(&folder, &["abc"]).remove(0).to_str().unwrap().to_owned();
    let long = (0..4).fold(folder.path().to_owned(), |path, _| path.join("n".repeat(100))).join("é 文.txt");
    fs::create_dir_all(long.parent().unwrap()).unwrap();
    fs::write(&long, "abc").unwrap();
    let spellings = [short.to_lowercase(), short.replace('\\', "/"), format!(r"\\?\{short}"), format!(r"\\.\{short}")];
    let paths: Vec<PathBuf> = spellings.iter().map(PathBuf::from).chain([long]).collect();
    for (outcome, path) in hash(&paths, &hash_config(IDS), READ).into_iter().zip(&paths) {
        assert_eq!(outcome.map(|hashed| hashed.digests), Ok(library_digests(IDS, b"abc")), "{path:?}");
    }
}

#[test]
fn hashes_a_file_on_a_network_share() {
    let folder = tempfile::tempdir().unwrap();
    let local = write_all(&folder, &["abc"]).remove(0);
    // Windows has an administrative share for each drive, and the script that runs Wine sets up the same.
    let shared = format!(r"\\localhost\{}", local.to_str().unwrap().replacen(':', "$", 1));
    assert_eq!(
        hash(&[shared.into()], &hash_config(IDS), READ).remove(0).unwrap().digests,
        library_digests(IDS, b"abc")
    );
}

#[test]
fn a_device_is_rejected() {
    assert!(hash(&["NUL".into(), r"\\.\NUL".into()], &hash_config(IDS), READ).iter().all(Result::is_err));
}

#[test]
fn a_small_file_that_is_open_elsewhere_is_hashed_unless_it_is_locked() {
    let folder = tempfile::tempdir().unwrap();
    let paths = write_all(&folder, &["abc", "abc"]);
    let _sharing = File::options().write(true).open(&paths[0]).unwrap();
    let _exclusive = File::options().write(true).share_mode(0).open(&paths[1]).unwrap();
    let outcomes = hash(&paths, &hash_config(IDS), READ);
    assert_eq!(outcomes[0].clone().unwrap().digests, library_digests(IDS, b"abc"));
    assert_eq!(outcomes[1].clone().unwrap_err().kind, ErrorKind::Io);
}

#[test]
fn hashing_does_not_stop_a_save_or_a_deletion() {
    let folder = tempfile::tempdir().unwrap();
    let paths = write_all(&folder, &[pattern(16 << 20)]);
    let once = Once::new();
    hash_with_progress(&paths, &hash_config(IDS), MAPPED, &CancelToken::default(), &|_, _| {
        once.call_once(|| {
            fs::write(&paths[0], "saved").unwrap();
            fs::remove_file(&paths[0]).unwrap();
        });
    });
    assert!(once.is_completed() && !paths[0].exists());
}

#[test]
fn a_trailing_dot_or_space_in_a_name_is_not_ignored() {
    let folder = tempfile::tempdir().unwrap();
    write_all(&folder, &["abc"]);
    for outcome in hash(&["0.", "0 "].map(|name| folder.path().join(name)), &hash_config(IDS), READ) {
        assert_eq!(outcome.unwrap_err().kind, ErrorKind::NotFound);
    }
}

#[test]
fn a_download_in_progress_gets_no_digest() {
    let bytes = pattern(4 << 20);
    let folder = tempfile::tempdir().unwrap();
    let paths = write_all(&folder, &[&bytes]);
    let open_writer = || File::options().write(true).open(&paths[0]).unwrap();
    let writer = open_writer();
    assert!(hash(&paths, &hash_config(IDS), READ).remove(0).unwrap_err().message.contains("open for writing"));
    drop(writer);

    let late_writer = std::sync::OnceLock::new();
    let mut outcomes = hash_with_progress(&paths, &hash_config(IDS), READ, &CancelToken::default(), &|_, _| {
        late_writer.get_or_init(open_writer);
    });
    assert!(outcomes.remove(0).unwrap().unwrap_err().message.contains("open for writing"));
    drop(late_writer);
    assert_eq!(hash(&paths, &hash_config(IDS), READ).remove(0).unwrap().digests, library_digests(IDS, &bytes));
}

#[test]
fn replaces_a_tree_at_a_long_path_while_a_virus_scanner_has_it_open() {
    let folder = tempfile::tempdir().unwrap();
    let file = write_all(&folder, &["abc"]).remove(0);
    let tree = (0..4).fold(folder.path().to_owned(), |path, _| path.join("n".repeat(100))).join("0.obao");
    fs::create_dir_all(tree.parent().unwrap()).unwrap();
    fs::write(&tree, "old").unwrap();
    let scanner = File::options().read(true).share_mode(1).open(&tree).unwrap();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            std::thread::sleep(std::time::Duration::from_millis(700));
            drop(scanner);
        });
        bao::create(&file, &tree, bao::Layout::Standard, &CancelToken::default(), &|_, _| {}).unwrap();
    });
    assert_eq!(fs::read(&tree).unwrap(), 3u64.to_le_bytes());
    assert_eq!(fs::read_dir(tree.parent().unwrap()).unwrap().count(), 1);
}
