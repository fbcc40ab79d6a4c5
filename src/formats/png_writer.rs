//! Writes a PNG from the top down, compressing on every core.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use multiversion::multiversion;
use zlib_rs::adler32::{adler32, adler32_combine};

use super::{BLOCK, deflate};
use crate::layer::Samples;
use crate::progress::Cancel;
use crate::workers;

/// Rows are compressed apart in groups of about this many bytes.
const GROUP_BYTES: usize = 1 << 18;
const PAETH: u8 = 4;

/// A grey, RGB or RGBA image of 8 or 16 bits.
pub struct PngWriter<W> {
    sink: W,
    pixel_bytes: usize,
    rows_left: usize,
    /// The last row written, as the file holds it before filtering.
    above: Vec<u8>,
    adler: u32,
}

/// The next rows of an image, as its file holds them.
pub struct Deflated {
    /// Their chunks.
    pub chunks: Vec<Vec<u8>>,
    /// How many rows they are.
    pub rows: usize,
    /// The checksum of all rows up to their end.
    pub adler: u32,
}

impl<W: Write> PngWriter<W> {
    /// Starts an image with 1, 3 or 4 `channels` of 8 or 16 `bits`.
    pub fn new(mut sink: W, size: [u32; 2], channels: usize, bits: u8) -> io::Result<Self> {
        let colour_type = [0, 4, 2, 6][channels - 1];
        let header = [&size[0].to_be_bytes()[..], &size[1].to_be_bytes(), &[bits, colour_type, 0, 0, 0]].concat();
        sink.write_all(
            &[b"\x89PNG\r\n\x1a\n", &chunk(b"IHDR", &header)[..], &chunk(b"IDAT", &deflate::HEADER)].concat(),
        )?;
        let pixel_bytes = channels * usize::from(bits / 8);
        Ok(Self {
            sink,
            pixel_bytes,
            rows_left: size[1] as usize,
            above: vec![0; size[0] as usize * pixel_bytes],
            adler: 1,
        })
    }

    /// Adds whole rows. The file is the same however they are handed in, if that is by multiples of [`BLOCK`].
    pub fn write_rows(&mut self, rows: &Samples, cancel: &Cancel) -> io::Result<()> {
        let bytes = match rows {
            Samples::U8(bytes) => big_endian(rows, 0..bytes.len()),
            Samples::U16(words) => big_endian(rows, 0..words.len()),
            Samples::F32(_) => return Err(io::Error::other("a PNG cannot hold floats")),
        };
        let (pixel_bytes, first_above) = (self.pixel_bytes, self.above.clone());
        if bytes.len() % first_above.len() != 0 {
            return Err(io::Error::other("the rows do not fit the image"));
        }
        let rows: Vec<_> = std::iter::once(&first_above[..]).chain(bytes.chunks(first_above.len())).collect();
        let fill = |first: usize, out: &mut [&mut [u8]]| {
            rows[first..].windows(2).zip(out).for_each(|(pair, out)| filter(pair[1], pair[0], pixel_bytes, out));
        };
        self.append(&self.deflate(rows.len() - 1, cancel, fill)?)?;
        self.above.copy_from_slice(rows[rows.len() - 1]);
        Ok(())
    }

    /// Compresses the next `count` rows, which have been through [`filter`]. `fill` writes those from an index on over zeros.
    pub fn deflate(
        &self,
        count: usize,
        cancel: &Cancel,
        fill: impl Fn(usize, &mut [&mut [u8]]) + Sync,
    ) -> io::Result<Deflated> {
        if count == 0 || count > self.rows_left {
            return Err(io::Error::other("the rows do not fit the image"));
        }
        let row_bytes = self.above.len();
        let group_rows = 1 << (GROUP_BYTES / row_bytes).clamp(1, BLOCK as usize).ilog2();
        let groups = workers::map((0..count).step_by(group_rows), |first| {
            cancel.check().map_err(io::Error::other)?;
            let mut filtered = vec![0; group_rows.min(count - first) * (1 + row_bytes)];
            filtered.iter_mut().step_by(1 + row_bytes).for_each(|kind| *kind = PAETH);
            fill(first, &mut Vec::from_iter(filtered.chunks_mut(1 + row_bytes).map(|row| &mut row[1..])));
            let packed = chunk_of(b"IDAT", |data| deflate::piece(&filtered, data));
            io::Result::Ok((packed, adler32(1, &filtered), filtered.len()))
        })?;
        let adler = groups.iter().fold(self.adler, |all, (_, own, length)| adler32_combine(all, *own, *length as u64));
        Ok(Deflated { chunks: groups.into_iter().map(|group| group.0).collect(), rows: count, adler })
    }

    /// Adds what [`Self::deflate`] made. An image is written by this or by [`Self::write_rows`], never by both.
    pub fn append(&mut self, deflated: &Deflated) -> io::Result<()> {
        (self.rows_left, self.adler) = (self.rows_left - deflated.rows, deflated.adler);
        deflated.chunks.iter().try_for_each(|chunk| self.sink.write_all(chunk))
    }

    /// Ends the image and gives the sink back.
    pub fn finish(mut self) -> io::Result<W> {
        if self.rows_left > 0 {
            return Err(io::Error::other(format!("{} rows were never written", self.rows_left)));
        }
        self.sink.write_all(&[chunk(b"IDAT", &deflate::trailer(self.adler)), chunk(b"IEND", &[])].concat())?;
        Ok(self.sink)
    }
}

fn chunk(kind: &[u8; 4], data: &[u8]) -> Vec<u8> {
    chunk_of(kind, |own| own.extend(data))
}

/// A chunk whose data `add` appends.
fn chunk_of(kind: &[u8; 4], add: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut chunk = [[0; 4], *kind].concat();
    add(&mut chunk);
    let length = chunk.len() as u32 - 8;
    chunk[..4].copy_from_slice(&length.to_be_bytes());
    chunk.extend(crc32fast::hash(&chunk[4..]).to_be_bytes());
    chunk
}

/// Some of `samples` as a PNG holds them before filtering. Floats give nothing.
pub fn big_endian(samples: &Samples, some: Range<usize>) -> Cow<'_, [u8]> {
    match samples {
        Samples::U8(bytes) => bytes[some].into(),
        Samples::U16(words) => high_first(&words[some]).into(),
        Samples::F32(_) => Cow::default(),
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn high_first(words: &[u16]) -> Vec<u8> {
    let mut bytes = vec![[0; 2]; words.len()];
    bytes.iter_mut().zip(words).for_each(|(pair, word)| *pair = word.to_be_bytes());
    bytes.into_flattened()
}

/// Writes a row's differences from Paeth's prediction to `out`, as `shaders/pack/pixels.wgsl` does.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
pub fn filter(row: &[u8], above: &[u8], pixel_bytes: usize, out: &mut [u8]) {
    let (first, rest) = out.split_at_mut(pixel_bytes);
    for ((out, here), up) in first.iter_mut().zip(row).zip(above) {
        *out = here.wrapping_sub(*up);
    }
    let neighbours = row.iter().zip(&above[pixel_bytes..]).zip(above);
    for ((out, here), ((&left, &up), &corner)) in rest.iter_mut().zip(&row[pixel_bytes..]).zip(neighbours) {
        *out = here.wrapping_sub(paeth(left, up, corner));
    }
}

/// The neighbour nearest to `left + up - corner`, in byte arithmetic that the compiler vectorises.
#[inline(always)]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let (from_left, from_up) = (up.abs_diff(corner), left.abs_diff(corner));
    let from_corner = if (left < corner) == (up < corner) { u8::MAX } else { from_left.abs_diff(from_up) };
    let (nearer, distance) = if from_left <= from_up { (left, from_left) } else { (up, from_up) };
    if distance <= from_corner { nearer } else { corner }
}
