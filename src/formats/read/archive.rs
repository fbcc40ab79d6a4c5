//! ZIP and gzip, in which elevation tiles are handed out. Each is unpacked to the temporary folder.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::{MAIN_SEPARATOR, Path};

use super::raw::{check_room, not_kept};
use super::{Fault, MAX_DEFLATE_RATIO, Outcome, Raster, ReadOptions, extension, fault, mosaic};

const ZIP: &[u8] = b"PK\x03\x04";
const GZIP: &[u8] = b"\x1f\x8b\x08";
/// An archive may unpack to this much however small it is: a tile of nothing but sea packs very well.
const ALLOWED_BYTES: u64 = 64 << 20;
/// Beyond that, it may unpack to this many times its own bytes. Ground packs by 2 to 10 times.
const MAX_RATIO: u64 = 200;

/// Opens a file as if it lay at a path.
type OpenAs = fn(&File, &Path, &ReadOptions) -> Outcome<Raster>;

/// Whether a file that starts with `head` is an archive.
pub fn begins(head: &[u8]) -> bool {
    head.starts_with(ZIP) || head.starts_with(GZIP)
}

fn check_ratio(unpacked: u64, packed: u64) -> Outcome<()> {
    if unpacked > ALLOWED_BYTES.saturating_add(packed.saturating_mul(MAX_RATIO)) {
        fault!("it unpacks to over {MAX_RATIO} times its size, which ground does not; if you trust it, unpack it");
    }
    Ok(())
}

fn damaged(kind: &str, cause: impl std::fmt::Display) -> Fault {
    format!("the {kind} archive is damaged, truncated or of a rare kind ({cause}); try to unpack it").into()
}

/// Copies `from` to `to`, and asks `check` about the length so far.
fn unpack(kind: &str, mut from: impl Read, to: &mut File, check: impl Fn(u64) -> Outcome<()>) -> Outcome<()> {
    let (mut buffer, mut length) = (vec![0; 1 << 16], 0);
    loop {
        let count = from.read(&mut buffer).map_err(|cause| damaged(kind, cause))?;
        if count == 0 {
            return Ok(());
        }
        length += count as u64;
        check(length)?;
        to.write_all(&buffer[..count]).map_err(not_kept)?;
    }
}

/// Counts the bytes that are read through it.
struct Counted<'a>(File, &'a Cell<u64>);

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| self.1.set(self.1.get() + count as u64))
    }
}

/// Reads `a.asc.gz` as `a.asc`, with the side files of that name.
fn open_gzip(file: File, path: &Path, options: &ReadOptions, open_as: OpenAs) -> Outcome<Raster> {
    let (packed, mut unpacked) = (Cell::new(0), tempfile::tempfile().map_err(not_kept)?);
    let stream = flate2::read::MultiGzDecoder::new(Counted(file, &packed));
    unpack("gzip", stream, &mut unpacked, |length| check_ratio(length, packed.get()))?;
    let name = if extension(path) == "gz" { path.with_extension("") } else { path.to_owned() };
    open_as(&unpacked, &name, options).map_err(|cause| format!("once unpacked, {cause}").into())
}

/// Reads the files of a ZIP archive as a folder, whatever folders they lie in within it.
fn open_zip(file: File, options: &ReadOptions, open_folder: mosaic::Open) -> Outcome<Raster> {
    let (packed, broken) = (file.metadata()?.len(), |cause| damaged("ZIP", cause));
    let mut archive = zip::ZipArchive::new(BufReader::new(file)).map_err(broken)?;
    if archive.len() > mosaic::MAX_TILES {
        fault!("it holds over {} files; unpack those of the map", mosaic::MAX_TILES);
    }
    let claimed = archive.decompressed_size().map_or(0, |bytes| bytes.try_into().unwrap_or(u64::MAX));
    check_ratio(claimed, packed).and_then(|()| check_room(claimed))?;
    let (folder, mut done) = (tempfile::tempdir().map_err(not_kept)?, [0u64; 2]);
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(broken)?;
        let name = member.enclosed_name().and_then(|path| Some(path.file_name()?.to_owned()));
        let Some(name) = name.filter(|name| member.is_file() && !mosaic::is_hidden(name)) else { continue };
        let path = folder.path().join(&name);
        if path.exists() && mosaic::is_tile(&path) {
            fault!("it holds two files named {}; unpack it and give one", name.display());
        }
        let mut copy = File::create(&path).map_err(not_kept)?;
        done[1] = done[1].saturating_add(member.compressed_size()).min(packed);
        unpack("ZIP", member, &mut copy, |length| check_ratio(done[0] + length, done[1]))?;
        done[0] += copy.metadata()?.len();
    }
    let hidden = format!("{}{MAIN_SEPARATOR}", folder.path().display());
    let opened = open_folder(folder.path(), options).and_then(Raster::spooled);
    let raster = opened.map_err(|cause| format!("once unpacked, {}", cause.to_string().replace(&hidden, "")))?;
    Ok(Raster { files: Vec::new(), ..raster })
}

/// `inner` opens what was unpacked: one file, or a folder.
pub fn open(
    file: File,
    head: &[u8],
    path: &Path,
    options: &ReadOptions,
    inner: (OpenAs, mosaic::Open),
) -> Outcome<Raster> {
    if options.archive_cells.is_some() {
        fault!("it is an archive within an archive; unpack the outer one");
    }
    // What it holds may be compressed in turn, and the two ratios must not multiply.
    let cells = ALLOWED_BYTES + MAX_DEFLATE_RATIO * file.metadata()?.len();
    let options = ReadOptions { archive_cells: Some(cells), ..options.clone() };
    if head.starts_with(ZIP) { open_zip(file, &options, inner.1) } else { open_gzip(file, path, &options, inner.0) }
}
