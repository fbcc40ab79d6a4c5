//! The files that people have: height maps, recipes, and the folders of earlier versions.

mod asc;
mod faults;
mod format_1;
mod pictures;
mod properties;
mod raw;
mod recipes;

use std::path::{Path, PathBuf};

use landkiln::{Error, ReadOptions};

use crate::formats::open_with;

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

/// The heights of a file, as text, so that voids compare equal.
#[track_caller]
fn read(name: &str, bytes: impl AsRef<[u8]>, options: &ReadOptions) -> String {
    format!("{:?}", open_with(name, bytes.as_ref(), options).unwrap().0.metres().unwrap())
}

#[track_caller]
fn refused(name: &str, bytes: impl AsRef<[u8]>, options: &ReadOptions, cause: &str) {
    match open_with(name, bytes.as_ref(), options) {
        Err(Error::Input(message)) => assert!(message.contains(cause), "{message}"),
        other => panic!("{name} gave {other:?}, and not `{cause}`"),
    }
}

#[test]
#[should_panic(expected = "and not `truncated`")]
fn a_file_that_is_read_does_not_pass_for_one_that_is_refused() {
    refused("a.r16", [0; 8], &ReadOptions::default(), "truncated");
}

fn seeded(cases: u32) -> proptest::prelude::ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(8);
    proptest::prelude::ProptestConfig {
        cases,
        rng_seed,
        max_shrink_iters: 20,
        failure_persistence: None,
        ..Default::default()
    }
}

#[test]
fn a_file_that_is_something_else_is_named_for_what_it_is() {
    for (name, bytes, cause) in [
        ("N42E001.hgt", &b"PK\x03\x04 and so on"[..], "ZIP archive"),
        ("a.tif", b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        ("a.png", b"RIFF\0\0\0\0WEBPVP8L", "WebP"),
        ("a.asc", b"1.0 2.0 3.0\n", "`ncols 76`"),
    ] {
        refused(name, bytes, &ReadOptions::default(), cause);
    }
}
