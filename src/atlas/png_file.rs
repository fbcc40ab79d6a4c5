//! Reads a PNG file of any size at the size of its frame.

use std::fs::File;
use std::io::{self, BufReader};
use std::path::Path;

use crate::grid::MAX_SIDE;
use crate::progress::Cancel;

/// An interlaced picture has to be decoded whole.
const MAX_INTERLACED_BYTES: usize = 1 << 28;

type Png = png::Reader<BufReader<File>>;

pub fn open(path: &Path) -> io::Result<Png> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    let mut decoder = png::Decoder::new(BufReader::new(File::open(path)?));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let png = decoder.read_info().map_err(|cause| io::Error::other(format!("it is not a sound PNG: {cause}")))?;
    let info = png.info();
    if info.width.max(info.height) > MAX_SIDE {
        return Err(io::Error::other(format!("it has over {MAX_SIDE} pixels a side")));
    }
    if info.interlaced && png.output_buffer_size().is_none_or(|bytes| bytes > MAX_INTERLACED_BYTES) {
        return Err(io::Error::other("it is interlaced and decodes to over 256 MiB; save it without interlacing"));
    }
    Ok(png)
}

/// From grey, grey and alpha, RGB or RGBA.
pub fn rgba(pixel: &[u8]) -> [u8; 4] {
    let alpha = if pixel.len().is_multiple_of(2) { pixel[pixel.len() - 1] } else { u8::MAX };
    let [red, green, blue] = if pixel.len() < 3 { [pixel[0]; 3] } else { [pixel[0], pixel[1], pixel[2]] };
    [red, green, blue, alpha]
}

/// Decodes a row at a time, and averages down to `size` by area and by weight of alpha.
pub fn decode(mut png: Png, size: [u32; 2], cancel: &Cancel) -> io::Result<Vec<i32>> {
    let (whole, channels): ([u32; 2], _) = (png.info().size().into(), png.output_color_type().0.samples());
    let mut held = Vec::new();
    if png.info().interlaced {
        held.resize(png.output_buffer_size().unwrap_or(0), 0);
        png.next_frame(&mut held)?;
    }
    let (mut held, mut words) = (held.chunks(whole[0] as usize * channels), Vec::new());
    let mut sums = [0, 1].map(|_| vec![[0u64; 4]; size[0] as usize + 1]);
    // The output pixel that an input pixel starts in, and how it is shared between that one and the next.
    let shares = |at: u32, axis: usize| {
        let (start, [from, to]) = (u64::from(at) * u64::from(size[axis]), [whole[axis], size[axis]].map(u64::from));
        let first = to.min(from - start % from);
        ((start / from) as usize, [first, to - first])
    };
    let across: Vec<_> = (0..whole[0]).map(|x| shares(x, 0)).collect();
    for y in 0..whole[1] {
        cancel.check().map_err(io::Error::other)?;
        let row = match held.next() {
            Some(row) => row,
            None => png.next_row()?.ok_or(io::ErrorKind::UnexpectedEof)?.data(),
        };
        let (line, down) = shares(y, 1);
        for (sums, down) in sums.iter_mut().zip(down).filter(|(_, down)| *down > 0) {
            for (pixel, (column, across)) in row.chunks(channels).map(rgba).zip(&across) {
                for (sum, across) in sums[*column..].iter_mut().zip(across) {
                    let weight = across * down * u64::from(pixel[3]);
                    (0..4).for_each(|part| sum[part] += weight * if part < 3 { pixel[part].into() } else { 1 });
                }
            }
        }
        if shares(y + 1, 1).0 > line {
            let area = u64::from(whole[0]) * u64::from(whole[1]);
            let mean = |sum: u64, count: u64| ((sum + count / 2) / count.max(1)) as u8;
            let word = |&[red, green, blue, weight]: &[u64; 4]| {
                i32::from_le_bytes([mean(red, weight), mean(green, weight), mean(blue, weight), mean(weight, area)])
            };
            words.extend(sums[0][..size[0] as usize].iter().map(word));
            sums[0].fill([0; 4]);
            sums.swap(0, 1);
        }
    }
    Ok(words)
}
