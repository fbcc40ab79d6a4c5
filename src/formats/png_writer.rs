//! Writes a PNG from the top down, compressing on every core.

use std::io::{self, Write};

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
        let swapped: Vec<[u8; 2]>;
        let bytes = match rows {
            Samples::U8(bytes) => bytes,
            Samples::U16(words) => {
                swapped = words.iter().map(|word| word.to_be_bytes()).collect();
                swapped.as_flattened()
            }
            Samples::F32(_) => return Err(io::Error::other("a PNG cannot hold floats")),
        };
        let (row_bytes, pixel_bytes, first_above) = (self.above.len(), self.pixel_bytes, &self.above);
        if bytes.is_empty() || bytes.len() % row_bytes != 0 || bytes.len() / row_bytes > self.rows_left {
            return Err(io::Error::other("the rows do not fit the image"));
        }
        let group_bytes = row_bytes << (GROUP_BYTES / row_bytes).clamp(1, BLOCK as usize).ilog2();
        let groups = workers::map(bytes.chunks(group_bytes).enumerate(), |(index, group)| {
            cancel.check().map_err(io::Error::other)?;
            let above = if index == 0 { first_above } else { &bytes[index * group_bytes - row_bytes..][..row_bytes] };
            let filtered = filter(group, above, pixel_bytes);
            io::Result::Ok((chunk(b"IDAT", &deflate::piece(&filtered)), adler32(1, &filtered), filtered.len()))
        })?;
        for (chunk, adler, length) in groups {
            self.sink.write_all(&chunk)?;
            self.adler = adler32_combine(self.adler, adler, length as u64);
        }
        self.above.copy_from_slice(&bytes[bytes.len() - row_bytes..]);
        self.rows_left -= bytes.len() / row_bytes;
        Ok(())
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
    let mut chunk = Vec::with_capacity(data.len() + 12);
    chunk.extend((data.len() as u32).to_be_bytes());
    chunk.extend(kind);
    chunk.extend(data);
    chunk.extend(crc32fast::hash(&chunk[4..]).to_be_bytes());
    chunk
}

/// Each row as its filter type and its differences from Paeth's prediction.
fn filter<'a>(rows: &'a [u8], mut above: &'a [u8], pixel_bytes: usize) -> Vec<u8> {
    let row_bytes = above.len();
    let mut filtered = vec![PAETH; rows.len() + rows.len() / row_bytes];
    for (row, out) in rows.chunks(row_bytes).zip(filtered.chunks_mut(row_bytes + 1)) {
        let (first, rest) = out[1..].split_at_mut(pixel_bytes);
        for ((out, here), up) in first.iter_mut().zip(row).zip(above) {
            *out = here.wrapping_sub(*up);
        }
        let neighbours = row.iter().zip(&above[pixel_bytes..]).zip(above);
        for ((out, here), ((&left, &up), &corner)) in rest.iter_mut().zip(&row[pixel_bytes..]).zip(neighbours) {
            *out = here.wrapping_sub(paeth(left, up, corner));
        }
        above = row;
    }
    filtered
}

/// The neighbour nearest to `left + up - corner`, in byte arithmetic that the compiler vectorises.
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let (from_left, from_up) = (up.abs_diff(corner), left.abs_diff(corner));
    let from_corner = if (left < corner) == (up < corner) { u8::MAX } else { from_left.abs_diff(from_up) };
    let (nearer, distance) = if from_left <= from_up { (left, from_left) } else { (up, from_up) };
    if distance <= from_corner { nearer } else { corner }
}
