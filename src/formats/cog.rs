//! Writes a cloud-optimised GeoTIFF of floats: every directory first, then the overviews' tiles, the smallest first, and
//! last the image's own. Tiles wait in scratch files, as their lengths are in the directories.

use std::fs::File;
use std::io::{self, BufWriter, Cursor, Seek, Write};
use std::path::Path;

use tiff_core::{ByteOrder, TAG_TILE_BYTE_COUNTS, TAG_TILE_OFFSETS, Tag, TagValue};
use tiff_writer::encoder;

use super::tiff_writer::{as_io, float_image, geo_tags, pack_band};
use super::{BLOCK, Georef};
use crate::progress::Cancel;

const ORDER: ByteOrder = ByteOrder::LittleEndian;
/// What GDAL looks for after the header, to know the layout without reading the directories.
const LAYOUT: &str = "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n\
                      BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n ";
/// The bytes of that leader, and of that trailer.
const FRINGE: usize = 4;

/// The image, or one of its overviews.
struct Level {
    size: [u32; 2],
    /// Rows that are not yet a whole band, and the rows before them.
    waiting: Vec<f32>,
    rows_done: u32,
    tiles: BufWriter<File>,
    lengths: Vec<u64>,
}

/// An image whose rows arrive from the north. It holds a band of [`BLOCK`] rows of each level.
pub struct CogWriter {
    levels: Vec<Level>,
    bands: usize,
}

impl CogWriter {
    /// Each overview has half the sides of the one before, rounded up, and the last is one tile.
    pub fn new(scratch: &Path, size: [u32; 2], bands: usize) -> io::Result<Self> {
        let halved = |size: &[u32; 2]| (size[0].max(size[1]) > BLOCK).then(|| size.map(|side| side.div_ceil(2)));
        let level = |size| {
            let tiles = BufWriter::new(tempfile::tempfile_in(scratch)?);
            Ok(Level { size, waiting: Vec::new(), rows_done: 0, tiles, lengths: Vec::new() })
        };
        Ok(Self { levels: std::iter::successors(Some(size), halved).map(level).collect::<io::Result<_>>()?, bands })
    }

    pub fn overviews(&self) -> usize {
        self.levels.len() - 1
    }

    /// Adds [`BLOCK`] rows, or all that are left.
    pub fn write_band(&mut self, mut rows: Vec<f32>, cancel: &Cancel) -> io::Result<()> {
        for level in &mut self.levels {
            let stride = level.size[0] as usize * self.bands;
            level.waiting.append(&mut rows);
            let held = (level.waiting.len() / stride) as u32;
            if held < BLOCK && level.rows_done + held < level.size[1] {
                break;
            }
            for tile in pack_band(&level.waiting, stride, self.bands, cancel)? {
                let leader = (tile.len() as u32).to_le_bytes();
                level.tiles.write_all(&[&leader, &tile[..], &tile[tile.len() - FRINGE..]].concat())?;
                level.lengths.push(tile.len() as u64);
            }
            level.rows_done += held;
            rows = halved(&std::mem::take(&mut level.waiting), stride, self.bands);
        }
        Ok(())
    }

    /// The header and the directories, for tiles that start at `start`.
    fn head(&self, georef: &Georef, is_big: bool, start: u64) -> tiff_writer::Result<Vec<u8>> {
        let mut head = Cursor::new(Vec::new());
        encoder::write_header(&mut head, ORDER, is_big)?;
        write!(head, "GDAL_STRUCTURAL_METADATA_SIZE={:06} bytes\n{LAYOUT}", LAYOUT.len())?;
        let (mut level_start, mut link) = (start + self.levels.iter().map(Level::bytes).sum::<u64>(), None);
        for level in &self.levels {
            level_start -= level.bytes();
            let offsets = level.lengths.iter().scan(level_start, |next, length| {
                Some(std::mem::replace(next, *next + length + 2 * FRINGE as u64) + FRINGE as u64)
            });
            let image = float_image(level.size, self.bands);
            let image = match link {
                None => geo_tags(georef).into_iter().fold(image, tiff_writer::ImageBuilder::tag),
                Some(_) => image.overview(),
            };
            let mut tags = image.checked_build_tags(is_big)?;
            for (code, values) in [(TAG_TILE_OFFSETS, offsets.collect()), (TAG_TILE_BYTE_COUNTS, level.lengths.clone())]
            {
                let short = || TagValue::Long(values.iter().map(|&value: &u64| value as u32).collect());
                let tag = Tag::new(code, if is_big { TagValue::Long8(values.clone()) } else { short() });
                tags.iter_mut().filter(|old| old.code == code).for_each(|old| *old = tag.clone());
            }
            // A directory starts on an even byte.
            head.set_position((head.get_ref().len() as u64).next_multiple_of(2));
            let written =
                encoder::write_ifd(&mut head, ORDER, is_big, &tags, TAG_TILE_OFFSETS, TAG_TILE_BYTE_COUNTS, 0)?;
            match link.replace(written.next_ifd_pointer_offset) {
                None => encoder::patch_first_ifd(&mut head, 0, ORDER, is_big, written.ifd_offset)?,
                Some(link) => encoder::patch_next_ifd(&mut head, ORDER, is_big, link, written.ifd_offset)?,
            }
        }
        Ok(head.into_inner())
    }

    /// Writes the file: as BigTIFF if it would pass `classic_bytes`, which is 4 GiB at most.
    pub fn finish(self, mut sink: impl Write, georef: &Georef, classic_bytes: u32) -> io::Result<()> {
        let length = |is_big| self.head(georef, is_big, 0).map(|head| head.len() as u64).map_err(as_io);
        let is_big = length(false)? + self.levels.iter().map(Level::bytes).sum::<u64>() > classic_bytes.into();
        sink.write_all(&self.head(georef, is_big, length(is_big)?).map_err(as_io)?)?;
        self.levels.into_iter().rev().try_for_each(|level| {
            let mut tiles = level.tiles.into_inner()?;
            tiles.rewind()?;
            io::copy(&mut tiles, &mut sink).map(drop)
        })
    }
}

impl Level {
    /// What its tiles take in the file.
    fn bytes(&self) -> u64 {
        self.lengths.iter().map(|length| length + 2 * FRINGE as u64).sum()
    }
}

/// The mean of each 2x2 cells, or of those that there are at an odd edge.
fn halved(rows: &[f32], stride: usize, bands: usize) -> Vec<f32> {
    let mut means = Vec::with_capacity(rows.len() / 4 + stride);
    for pair in rows.chunks(2 * stride) {
        let [north, south] = [&pair[..stride], &pair[pair.len() - stride..]];
        for (north, south) in north.chunks(2 * bands).zip(south.chunks(2 * bands)) {
            let across = |cells: &[f32], band: usize| cells[band] + cells[cells.len() - bands + band];
            means.extend((0..bands).map(|band| (across(north, band) + across(south, band)) / 4.0));
        }
    }
    means
}

#[cfg(test)]
mod tests {
    use tiff::decoder::{Decoder, DecodingResult};

    use super::*;

    #[test]
    fn overviews_are_means_in_both_kinds_of_tiff() {
        let (size, scratch) = ([600, 515], tempfile::tempdir().unwrap());
        let plane: Vec<_> = (0..515).flat_map(|y| (0..600).map(move |x| (x + 1000 * y) as f32)).collect();
        for (classic_bytes, version) in [(u32::MAX, 42), (0, 43)] {
            let (mut writer, mut bytes) = (CogWriter::new(scratch.path(), size, 1).unwrap(), Vec::new());
            plane.chunks(600 * 256).for_each(|band| writer.write_band(band.into(), &Cancel::new()).unwrap());
            writer.finish(&mut bytes, &Georef::local(size, [2.0; 2]), classic_bytes).unwrap();
            let mut decoder = Decoder::new(Cursor::new(&bytes)).unwrap();
            let [whole, half, quarter] = [0, 1, 2].map(|level| {
                decoder.seek_to_image(level).unwrap();
                let DecodingResult::F32(samples) = decoder.read_image().unwrap() else { panic!("not floats") };
                samples
            });
            assert!(bytes[2] == version && whole == plane && !decoder.more_images());
            assert_eq!((half.len(), half[0], half[300 * 257]), (300 * 258, 500.5, 514_000.5));
            assert_eq!((quarter.len(), quarter[150 * 100 + 1]), (150 * 129, 401_505.5));
        }
    }
}
