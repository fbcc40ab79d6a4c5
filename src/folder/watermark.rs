//! Marks a PNG that lies among the user's files, with no manifest, as one that Landkiln wrote.
//!
//! The mark is a text chunk with a hash of the picture and its name. So a copy that was edited or renamed is the user's.

use std::io::Read;
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::formats::hex;

const CHUNK_START: &[u8] = b"tEXtLandkiln\0";
/// The bytes of the `IEND` chunk.
const END_BYTES: usize = 12;
/// The chunk's length, its start, the hash in hex, and its checksum.
const MARK_BYTES: usize = 4 + CHUNK_START.len() + 64 + 4;
/// Far above any picture that gets a mark.
const MAX_BYTES: u64 = 64 << 20;

/// A whole PNG with the mark added, for the file `path`.
pub fn marked(png: &[u8], path: &Path) -> Vec<u8> {
    let (picture, end) = png.split_at(png.len() - END_BYTES);
    [picture, &mark(picture, path), end].concat()
}

/// Whether the file is still as [`marked`] gave it.
pub fn is_marked(path: &Path) -> bool {
    let mut png = Vec::new();
    let read = path.symlink_metadata().is_ok_and(|found| found.is_file())
        && std::fs::File::open(path).and_then(|file| file.take(MAX_BYTES).read_to_end(&mut png)).is_ok();
    let parts = png.len().checked_sub(MARK_BYTES + END_BYTES).map(|at| png.split_at(at));
    read && parts.is_some_and(|(picture, rest)| rest.starts_with(&mark(picture, path)))
}

fn mark(picture: &[u8], path: &Path) -> Vec<u8> {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    let hash = hex(&Sha256::new().chain_update(name).chain_update(picture).finalize());
    let chunk = [CHUNK_START, hash.as_bytes()].concat();
    let length = (chunk.len() - b"tEXt".len()) as u32;
    [&length.to_be_bytes()[..], &chunk, &crc32fast::hash(&chunk).to_be_bytes()].concat()
}
