use crate::support::*;
use hashwright_hashing::files::{FileRange, ListOptions, Options, WalkOptions, list_files};
use hashwright_hashing::{CancelToken, ErrorKind};
use proptest::prelude::*;
use std::fs;
use std::sync::atomic::{AtomicU64, Ordering};

const IDS: &[&str] = &["md5", "sha1", "sha256", "sha512", "blake3"];

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn results_keep_their_order_for_files_of_mixed_sizes(
        lengths in prop::collection::vec(prop_oneof![8 => 0..4000usize, 8 => 0..200_000usize, 1 => 0..3_000_000usize], 1..50),
        seed in 1..u64::MAX,
    ) {
        let mut random = Random(seed);
        let contents: Vec<Vec<u8>> = lengths.iter().map(|length| random.bytes(*length)).collect();
        let folder = tempfile::tempdir().unwrap();
        let paths = write_all(&folder, &contents);
        for options in [READ, MAPPED, SEQUENTIAL] {
            for (outcome, bytes) in hash(&paths, &hash_config(IDS), options).into_iter().zip(&contents) {
                let hashed = outcome.unwrap();
                prop_assert_eq!((hashed.size, hashed.digests), (bytes.len() as u64, library_digests(IDS, bytes)));
            }
        }
    }
}

#[test]
fn ranges_are_hashed_as_if_they_were_the_file() {
    let bytes = Random(3).bytes(9 << 20);
    let folder = tempfile::tempdir().unwrap();
    let paths = write_all(&folder, &[&bytes]);
    let hash_range = |start: usize, length: Option<usize>, options| {
        let range = Some(FileRange { start: start as u64, length: length.map(|length| length as u64) });
        hash(&paths, &hash_config(IDS), Options { range, ..options }).remove(0)
    };
    for (start, length) in [(0, Some(0)), (5, Some(100)), (4097, None), (1, Some(5 << 20)), (bytes.len(), None)] {
        let expected = library_digests(IDS, &bytes[start..length.map_or(bytes.len(), |length| start + length)]);
        assert_eq!(hash_range(start, length, READ).unwrap().digests, expected);
        assert_eq!(hash_range(start, length, MAPPED).unwrap().digests, expected);
    }
    assert_eq!(hash_range(1, Some(bytes.len()), READ).unwrap_err().kind, ErrorKind::OutOfRange);
    assert_eq!(hash_range(bytes.len() + 1, None, READ).unwrap_err().kind, ErrorKind::OutOfRange);
}

#[test]
fn cancelling_stops_inside_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let paths = write_all(&folder, &[pattern(16 << 20)]);
    let cancel_token = CancelToken::default();
    let furthest = AtomicU64::new(0);
    let outcome = hash_with_progress(&paths, &hash_config(&["sha256"]), READ, &cancel_token, &|_, done| {
        furthest.store(done, Ordering::Relaxed);
        cancel_token.cancel();
    });
    assert!(!matches!(outcome[0], Some(Ok(_))));
    assert!(furthest.into_inner() <= 1 << 20);
}

#[test]
fn one_bad_path_does_not_stop_the_rest() {
    let folder = tempfile::tempdir().unwrap();
    let good = write_all(&folder, &["abc"]).remove(0);
    let paths = [folder.path().join("absent"), folder.path().into(), good.join("below"), good];
    let kinds: Vec<_> = hash(&paths, &hash_config(IDS), READ)
        .into_iter()
        .map(|outcome| outcome.err().map(|error| error.kind))
        .collect();
    assert_eq!(kinds, [Some(ErrorKind::NotFound), Some(ErrorKind::IsDirectory), Some(ErrorKind::NotFound), None]);
}

#[test]
fn each_hard_link_is_read_separately() {
    let bytes = pattern(4 << 20);
    let folder = tempfile::tempdir().unwrap();
    let mut paths = write_all(&folder, &[&bytes]);
    paths.push(folder.path().join("link"));
    fs::hard_link(&paths[0], &paths[1]).unwrap();
    let read = [AtomicU64::new(0), AtomicU64::new(0)];
    let outcomes = hash_with_progress(&paths, &hash_config(IDS), READ, &CancelToken::default(), &|index, done| {
        read[index].fetch_max(done, Ordering::Relaxed);
    });
    assert!(read.into_iter().all(|bytes| bytes.into_inner() > 0));
    for outcome in outcomes {
        assert_eq!(outcome.unwrap().unwrap().digests, library_digests(IDS, &bytes));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_reports_size_zero_is_read_to_its_end() {
    let bytes = fs::read("/proc/version").unwrap();
    assert!(!bytes.is_empty());
    for options in [READ, MAPPED, SEQUENTIAL] {
        assert_eq!(
            hash(&["/proc/version".into()], &hash_config(IDS), options).remove(0).unwrap().digests,
            library_digests(IDS, &bytes)
        );
    }
}

#[test]
fn a_walk_excludes_files_only_when_asked() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [(".git/HEAD", ""), (".gitignore", "*.log"), ("b/run.log", ""), ("a.txt", "")] {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), text).unwrap();
    }
    let names = |skip_git, honour_gitignore| -> Vec<String> {
        let listing = list_files(
            folder.path(),
            ListOptions {
                walk: WalkOptions { skip_git, honour_gitignore, globs: None },
                is_quick: true,
                ..ListOptions::default()
            },
            &CancelToken::default(),
        );
        let names = listing.files.iter().map(|file| file.path.strip_prefix(folder.path()).unwrap());
        names.map(|name| name.to_str().unwrap().replace('\\', "/")).collect()
    };
    assert_eq!(names(false, false), [".git/HEAD", ".gitignore", "a.txt", "b/run.log"]);
    assert_eq!(names(true, true), [".gitignore", "a.txt"]);
}

#[test]
fn a_walk_applies_the_gitignore_files_above_and_below_its_folder() {
    let folder = tempfile::tempdir().unwrap();
    let ignore_files = [(".gitignore", "*.log\n/top/built/\n/a"), ("top/sub/.gitignore", "!kept.log\n/a")];
    let others = ["top/a", "top/x.log", "top/built/a", "top/sub/a", "top/sub/built/a", "top/sub/kept.log"];
    for (name, text) in ignore_files.into_iter().chain(others.map(|name| (name, ""))) {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), text).unwrap();
    }
    let top = folder.path().join("top");
    let walk = WalkOptions { honour_gitignore: true, ..WalkOptions::default() };
    let listing = list_files(&top, ListOptions { walk, ..ListOptions::default() }, &CancelToken::default());
    let paths: Vec<_> = listing.files.into_iter().map(|file| file.path).collect();
    assert_eq!(paths, ["a", "sub/.gitignore", "sub/built/a", "sub/kept.log"].map(|name| top.join(name)));
}

#[test]
fn a_walk_distinguishes_hard_links_from_copies() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name| folder.path().join(name);
    for (name, link) in [("a", "b"), ("c", "d")] {
        fs::write(at(name), "same").unwrap();
        fs::hard_link(at(name), at(link)).unwrap();
    }
    fs::write(at("e"), "same").unwrap();
    let files = list_files(folder.path(), ListOptions::default(), &CancelToken::default()).files;
    let [a, b, c, d, e] = std::array::from_fn(|index| files[index].identity);
    assert!(a.is_some() && c.is_some() && a != c);
    assert_eq!((b, d, e), (a, c, None));
}

#[test]
#[cfg(target_os = "linux")]
fn a_walk_reports_what_it_skips() {
    use std::os::unix::{ffi::OsStrExt, fs::symlink, net::UnixListener};
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &[u8]| folder.path().join(std::ffi::OsStr::from_bytes(name));
    fs::write(at(b"a\nfile"), "").unwrap();
    symlink(folder.path(), at(b"b-loop")).unwrap();
    symlink("nowhere", at(b"c-dangling")).unwrap();
    let _socket = UnixListener::bind(at(b"d-socket")).unwrap();
    fs::write(at(b"e-\xff"), "").unwrap();
    symlink("f-itself", at(b"f-itself")).unwrap();

    let listing = list_files(folder.path(), ListOptions::default(), &CancelToken::default());
    assert_eq!(listing.files.into_iter().map(|file| file.path).collect::<Vec<_>>(), [at(b"a\nfile"), at(b"e-\xff")]);
    let kinds: Vec<_> = listing.skipped.iter().map(|(_, error)| error.kind).collect();
    assert_eq!(kinds, [ErrorKind::FolderLink, ErrorKind::NotFound, ErrorKind::Special, ErrorKind::Io]);
    for special in [at(b"d-socket"), "/dev/zero".into()] {
        assert_eq!(hash(&[special], &hash_config(IDS), READ).remove(0).unwrap_err().kind, ErrorKind::Special);
    }
}
