//! Compares the Bao formats with the `bao` and `bao-tree` crates.

use crate::support::*;
use bao_tree::io::outboard::PreOrderMemOutboard;
use hashwright_hashing::bao::{CheckReport, Decoder, Layout, check, copy_ranges, create, slice};
use hashwright_hashing::{CancelToken, ErrorKind, HashingError};
use proptest::prelude::*;
use std::fs;
use std::io::{Cursor, Read};
use std::ops::Range;

const GROUP: u64 = 16 << 10;

fn iroh_outboard(bytes: &[u8]) -> Vec<u8> {
    PreOrderMemOutboard::create(bytes, bao_tree::BlockSize::from_chunk_log(4)).data
}

fn check_report(
    file: &[u8],
    tree: &[u8],
    original: &[u8],
    ranges: Option<&[Range<u64>]>,
) -> Result<CheckReport, HashingError> {
    let folder = tempfile::tempdir().unwrap();
    let paths = write_all(&folder, &[file, tree]);
    check(&paths[0], &paths[1], blake3::hash(original).as_bytes(), ranges, &CancelToken::default(), &|_, _| {})
}

fn pairs(ranges: &[Range<u64>]) -> Vec<(u64, u64)> {
    ranges.iter().map(|range| (range.start, range.end)).collect()
}

fn decode(encoding: &[u8], root: [u8; 32], start: u64, count: u64, piece_len: usize) -> (Vec<u8>, bool) {
    let mut decoder = Decoder::new(root, start, count);
    let mut content = Vec::new();
    for piece in encoding.chunks(piece_len) {
        match decoder.update(piece) {
            Ok(bytes) => content.extend(bytes),
            Err(_) => return (content, false),
        }
    }
    (content, decoder.finish().is_ok())
}

#[test]
fn outboards_match_the_reference_crates() {
    for length in [0, 1, 1024, 1025, 3072, 16384, 16385, 49152, 262_144, 262_145, 5_000_000, (65 << 20) + 1] {
        let bytes = pattern(length);
        let folder = tempfile::tempdir().unwrap();
        let file = write_all(&folder, &[&bytes]).remove(0);
        let output = folder.path().join("tree");
        let prefixed = [&(length as u64).to_le_bytes()[..], &iroh_outboard(&bytes)].concat();
        for (layout, expected) in [
            (Layout::Standard, bao::encode::outboard(&bytes).0),
            (Layout::Iroh, iroh_outboard(&bytes)),
            (Layout::PrefixedIroh, prefixed),
        ] {
            let root = create(&file, &output, layout, &CancelToken::default(), &|_, _| {}).unwrap().root;
            assert_eq!(blake3::hash(&bytes), root);
            assert!(fs::read(&output).unwrap() == expected, "{layout:?} of {length} bytes");
            let found = check(&file, &output, &root, None, &CancelToken::default(), &|_, _| {}).unwrap();
            assert_eq!((pairs(&found.good), found.is_length_proven), (vec![(0, length as u64)], true));
            assert!(found.bad.is_empty() && found.unknown.is_empty() && found.tree_damage.is_empty());
        }
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn slices_match_the_reference_crate(length in 0..20_000usize, start in 0..22_000u64, count in prop_oneof![0..3u64, 0..22_000u64]) {
        let bytes = pattern(length);
        let (encoding, root) = bao::encode::encode(&bytes);
        let (outboard, _) = bao::encode::outboard(&bytes);
        let mut expected = Vec::new();
        bao::encode::SliceExtractor::new(Cursor::new(&encoding), start, count).read_to_end(&mut expected).unwrap();

        let folder = tempfile::tempdir().unwrap();
        let paths = write_all(&folder, &[&encoding, &bytes, &outboard]);
        let output = folder.path().join("slice");
        for (input, outboard) in [(&paths[0], None), (&paths[1], Some(paths[2].as_path()))] {
            slice(input, outboard, &output, start, count, &CancelToken::default()).unwrap();
            prop_assert!(fs::read(&output).unwrap() == expected);
        }
        let content = bytes[length.min(start as usize)..length.min((start + count) as usize)].to_vec();
        prop_assert!(decode(&expected, root.into(), start, count, 777) == (content, true));
    }

    #[test]
    fn a_damaged_encoding_never_outputs_wrong_bytes(length in 0..9000usize, at: prop::sample::Index, in_header: bool, flip in 1..=255u8, cut: bool) {
        let bytes = pattern(length);
        let (mut encoding, root) = bao::encode::encode(&bytes);
        let at = at.index(if in_header { 8 } else { encoding.len() });
        if cut { encoding.truncate(at) } else { encoding[at] ^= flip }
        let (content, is_whole) = decode(&encoding, root.into(), 0, u64::MAX, 500);
        prop_assert!(!is_whole && bytes.starts_with(&content));
    }

    #[test]
    fn a_damaged_tree_never_reports_wrong_bytes_as_good(
        length in 1..120_000usize,
        is_standard: bool,
        in_file in prop::collection::vec(any::<prop::sample::Index>(), 0..3),
        in_tree in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 0..4),
        cut in prop::option::of(any::<prop::sample::Index>()),
    ) {
        let original = pattern(length);
        let mut file = original.clone();
        in_file.iter().for_each(|at| file[at.index(length)] = 255);
        let mut tree = if is_standard { bao::encode::outboard(&original).0 } else { iroh_outboard(&original) };
        let tree_len = tree.len();
        in_tree.iter().filter(|_| tree_len > 0).for_each(|(at, byte)| tree[at.index(tree_len)] = *byte);
        tree.truncate(cut.map_or(tree_len, |at| at.index(tree_len / 8 + 1) * 8));
        match check_report(&file, &tree, &original, None) {
            Err(error) => prop_assert_eq!(error.kind, ErrorKind::InvalidTree),
            Ok(found) => {
                for range in found.good.iter().map(|range| range.start as usize..range.end as usize) {
                    prop_assert!(file[range.clone()] == original[range]);
                }
                prop_assert!(!found.is_length_proven || found.length == length as u64);
            }
        }
    }
}

#[test]
fn distinguishes_a_damaged_tree_from_a_damaged_file() {
    let original = pattern(10 * GROUP as usize + 5);
    let mut file = original.clone();
    file[3 * GROUP as usize] ^= 1;
    let tree = iroh_outboard(&original);
    for record in 0..tree.len() as u64 / 64 {
        let mut damaged = tree.clone();
        damaged[record as usize * 64] ^= 1;
        let found = check_report(&original, &damaged, &original, None).unwrap();
        assert_eq!(
            (pairs(&found.good), pairs(&found.tree_damage)),
            (vec![(0, original.len() as u64)], vec![(record * 64, record * 64 + 64)])
        );
    }
    let mut damaged_root = tree.clone();
    damaged_root[0] ^= 1;
    assert_eq!(pairs(&check_report(&file, &damaged_root, &original, None).unwrap().bad), [(3 * GROUP, 4 * GROUP)]);

    let found = check_report(&file, &tree[..tree.len() - 64], &original, None).unwrap();
    assert_eq!(
        (pairs(&found.bad), found.tree_damage.len(), found.is_length_proven),
        (vec![(3 * GROUP, 4 * GROUP)], 1, true)
    );
}

#[test]
fn finds_the_original_length_after_an_append_and_the_missing_range_after_truncation() {
    let original = pattern(4 * GROUP as usize + 100);
    let tree = iroh_outboard(&original);
    for extra in [1, 100_000] {
        let found = check_report(&pattern(original.len() + extra), &tree, &original, None).unwrap();
        assert_eq!((found.length, found.is_length_proven, found.bad.len()), (original.len() as u64, true, 0));
    }
    let found = check_report(&original[..GROUP as usize + 7], &tree, &original, None).unwrap();
    assert_eq!(
        (pairs(&found.good), pairs(&found.bad), found.is_length_proven),
        (vec![(0, GROUP)], vec![(GROUP, 5 * GROUP)], false)
    );
}

#[test]
fn a_range_check_covers_only_the_groups_in_the_range() {
    let original = pattern(8 * GROUP as usize);
    let mut file = vec![0; original.len()];
    file[2 * GROUP as usize..4 * GROUP as usize].copy_from_slice(&original[2 * GROUP as usize..4 * GROUP as usize]);
    let found = check_report(
        &file,
        &iroh_outboard(&original),
        &original,
        Some(&[2 * GROUP + 1..3 * GROUP + 1, 7 * GROUP..7 * GROUP + 1]),
    )
    .unwrap();
    assert_eq!((pairs(&found.good), pairs(&found.bad)), (vec![(2 * GROUP, 4 * GROUP)], vec![(7 * GROUP, 8 * GROUP)]));
}

#[test]
fn a_repair_never_writes_through_a_hard_link() {
    let folder = tempfile::tempdir().unwrap();
    let paths = write_all(&folder, &[b"good", b"kept"]);
    let output = folder.path().join("output");
    fs::hard_link(&paths[1], &output).unwrap();
    let outcome = copy_ranges(&paths[0], &output, &[0..2, 2..4], None, &CancelToken::default());
    assert_eq!(outcome.unwrap_err().kind, ErrorKind::Special);
    assert_eq!(fs::read(&paths[1]).unwrap(), b"kept");
}
