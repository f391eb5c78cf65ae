//! Compares every algorithm with digests printed by other tools, for each way of supplying the input.

use crate::support::*;
use hashwright_hashing::{Digests, NoValue, algorithm_ids};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

const TREES: &[&str] = &["blake3", "tiger", "btv2", "dropbox", "hidrive", "cidv0", "cidv1", "cidv0-plain"];

/// The inputs up to this length cross every boundary of every algorithm, except the second level of a CID.
const SHORT: RangeInclusive<usize> = 0..=9_728_001;
const LONG: RangeInclusive<usize> = 9_728_002..=usize::MAX;

fn table(lengths: RangeInclusive<usize>) -> BTreeMap<usize, BTreeMap<&'static str, &'static str>> {
    let mut table: BTreeMap<usize, BTreeMap<_, _>> = BTreeMap::new();
    for row in include_str!("../../../../test/vectors/pattern.tsv").lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        table.entry(cells[1].parse().unwrap()).or_default().insert(cells[0], cells[2]);
    }
    table.retain(|length, _| lengths.contains(length));
    assert!(!table.is_empty());
    table
}

fn check(ids: &[&str], length: usize, digests: &Digests, row: &BTreeMap<&str, &str>) {
    for (id, digest) in ids.iter().zip(digests) {
        match row.get(id) {
            Some(expected) => assert_eq!(digest.as_deref(), Ok(*expected), "{id} of {length} bytes"),
            None if length == 0 && ["btv2", "fst-xxh64"].contains(id) => assert_eq!(digest, &Err(NoValue::EmptyInput)),
            // Some lengths are in the table only to test the boundaries of these two variants, and the two variants
            // have no rows for some other lengths.
            None => assert!(!row.contains_key("md5") || ["cidv0-plain", "fst-xxh64"].contains(id), "no row for {id}"),
        }
    }
}

#[test]
fn randomly_split_streams_match_the_vectors() {
    check_streams(SHORT);
}

#[test]
#[ignore = "slow"]
fn long_randomly_split_streams_match_the_vectors() {
    check_streams(LONG);
}

#[test]
fn files_match_the_vectors_in_a_batch_and_individually() {
    check_files(SHORT);
}

#[test]
#[ignore = "slow"]
fn long_and_short_files_match_the_vectors_in_a_batch_and_individually() {
    check_files(0..=usize::MAX);
}

fn check_streams(lengths: RangeInclusive<usize>) {
    let ids: Vec<&str> = algorithm_ids().collect();
    let config = hash_config(&ids);
    let mut random = Random(1);
    for (length, row) in table(lengths) {
        let bytes = pattern(length);
        let mut multi_hasher = config.start(Some(length as u64));
        let mut rest = &bytes[..];
        while !rest.is_empty() {
            let scale = 1 << random.below(length.ilog2() as usize + 2);
            let piece;
            (piece, rest) = rest.split_at(random.below(scale).min(rest.len()));
            multi_hasher.update(piece);
        }
        check(&ids, length, &config.finish(multi_hasher), &row);
    }
}

fn check_files(lengths: RangeInclusive<usize>) {
    let table = table(lengths);
    let folder = tempfile::tempdir().unwrap();
    let paths = write_all(&folder, &table.keys().map(|length| pattern(*length)).collect::<Vec<_>>());
    let all: Vec<&str> = algorithm_ids().collect();
    for (outcome, (length, row)) in hash(&paths, &hash_config(&all), READ).into_iter().zip(&table) {
        check(&all, *length, &outcome.unwrap().digests, row);
    }
    // When a tree hash runs alone, it gets its own window size, not the largest window size of all the algorithms.
    for (path, (length, row)) in paths.chunks(1).zip(&table) {
        for id in TREES.chunks(1) {
            for options in [READ, MAPPED, SEQUENTIAL] {
                check(id, *length, &hash(path, &hash_config(id), options).remove(0).unwrap().digests, row);
            }
        }
    }
}

#[test]
fn fst_has_no_value_without_the_length() {
    let config = hash_config(&["fst-xxh64"]);
    let mut multi_hasher = config.start(None);
    multi_hasher.update(b"abc");
    assert_eq!(config.finish(multi_hasher), [Err(NoValue::UnknownLength)]);
}
