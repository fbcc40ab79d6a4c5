//! `.r16`, `.raw`, `.r32` and `.r8`: samples and nothing else, whose size comes from the file's length or from the user.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use super::picture::Picture;
use super::raw::Layout;
use super::sample_type::SampleType::{self, F32, F64, I16, I32, U8, U16};
use super::sniff::{self, Cell, Glance};
use super::{
    Encoding, Format, Number, Outcome, Raster, Raw, ReadOptions, SampleReader, bands, checked_size, extension, fault,
};

pub const EXTENSIONS: &[&str] = &["r16", "raw", "r32", "r8"];
/// How much of the middle of a file is looked at to tell what it holds.
const GLANCE_BYTES: u64 = 1 << 20;
/// A multiple of the bytes of every kind of cell.
const ALIGNMENT: u64 = 24;
/// What else than its name says a file may hold. Where two could both be so, the first is taken.
const OTHER_CELLS: [Cell; 9] = [
    Cell::of(U16, 4),
    Cell::of(F64, 1),
    Cell::of(U16, 3),
    Cell::of(U8, 4),
    Cell::of(U16, 2),
    Cell::of(I32, 1),
    Cell::of(U8, 3),
    Cell::of(U8, 2),
    Cell::of(U8, 1),
];
/// Signed 16-bit ground passes 0 in steps smaller than this.
const MAX_SHORE_STEP: f32 = 4096.0;
/// Signed 16-bit samples that go further from 0 than this are not metres.
const MAX_SIGNED_M: f32 = 12_000.0;
/// Signed ground passes 0 this many times as often as it leaps from one sign to the other.
const MIN_SHORES: u64 = 8;
/// The signed samples that mark voids.
const SIGNED_VOIDS: [f32; 3] = [-32768.0, -32767.0, -9999.0];
const HEADER: &str = "a .hdr file beside it can say what it holds";

/// The size of a file of `bytes` bytes with `width` in each cell: a square, unless the options give one.
pub fn size_of(bytes: u64, width: u64, given: Option<[u32; 2]>, options: &ReadOptions) -> Outcome<[u32; 2]> {
    let [columns, rows] = given.map_or([(bytes / width).isqrt(); 2], |size| size.map(u64::from));
    let bits = 8 * width;
    match given {
        _ if (columns * rows).checked_mul(width) == Some(bytes) => checked_size(columns, rows, options),
        Some(_) => fault!(
            "it has {bytes} bytes, which are not {columns}x{rows} samples of {bits} bits. If it is not truncated, {HEADER}"
        ),
        None => fault!(
            "its {bytes} bytes are not a square of {bits}-bit samples. If it is not truncated, give --raw-size WxH"
        ),
    }
}

fn describe(cell: Cell) -> String {
    let kind = match (cell.sample.number(), cell.channels) {
        (Number::Float, _) => "floats",
        (Number::Signed, _) => "signed integers",
        (_, 1) => "samples",
        (_, 2) => "grey and alpha",
        (_, 3) => "RGB",
        _ => "RGBA",
    };
    format!("{}-bit {kind}", 8 * cell.sample.bytes())
}

/// The cells that a file of `bytes` bytes holds, where its name says `named`.
fn cell(glance: &Glance, bytes: u64, named: SampleType, is_any: bool, options: &ReadOptions) -> Outcome<Cell> {
    let (usual, fits) = (Cell::of(named, 1), |cell: Cell| size_of(bytes, cell.bytes(), options.size, options).is_ok());
    let (floats, is_sized) = (Cell::of(F32, 1), options.size.is_some());
    if named == U8 && fits(usual) {
        return Ok(usual);
    }
    let mut others = OTHER_CELLS.into_iter().filter(|&cell| fits(cell) && (named != F32 || cell.sample == I32));
    let is_enlarged = |cell: Cell| {
        let single = size_of(bytes, cell.sample.bytes() as u64, options.size, options);
        cell.channels == 4 && single.is_ok_and(|[side, _]| glance.is_enlarged(cell.sample, side))
    };
    if let Some(cell) = others.find(|&cell| glance.holds(cell) && !is_enlarged(cell)) {
        return Ok(cell);
    }
    let has_floats = || glance.holds_floats(F32) || glance.swapped().holds_floats(F32);
    if is_any && fits(floats) && (is_sized || has_floats()) {
        return Ok(floats);
    }
    if is_any && is_sized && fits(Cell::of(U8, 1)) {
        return Ok(Cell::of(U8, 1));
    }
    if named == U16 && !is_sized && options.encoding.is_none() && glance.holds(Cell::of(U8, 1)) {
        fault!("it seems to hold 8-bit samples, and its {bytes} bytes are not a square of them; give --raw-size WxH");
    }
    if named == U16
        && options.encoding.is_none()
        && glance.bytes.len() >= sniff::MIN_BYTES
        && glance.is_noise()
        && has_floats()
    {
        fault!("it seems to hold 32-bit floats. Name it .r32, and give --raw-size WxH unless it is square");
    }
    Ok(usual)
}

/// Refuses what is ground only when it is read in another way.
fn check(glance: &Glance, cell: Cell, size: [u32; 2], options: &ReadOptions) -> Outcome<()> {
    let is_swapped = match (cell.sample, cell.channels) {
        (F32, _) => !glance.holds_floats(F32) && glance.swapped().holds_floats(F32),
        (U16, 1) => glance.has_swapped_words(),
        (U16, channels) => {
            let first = glance.bytes.chunks_exact(2 * channels).flat_map(|cell| [cell[0], cell[1]]);
            Glance { bytes: first.collect(), ..*glance }.has_swapped_words()
        }
        _ => false,
    };
    const AS_IT_IS: &str = "or --encoding little-endian to read it as it is";
    if is_swapped && options.encoding.is_none() {
        fault!(
            "it is noise when read low byte first, and smooth the other way round. Give --encoding big-endian, {AS_IT_IS}"
        );
    }
    let [columns, rows] = size;
    let other = if options.size.is_some() { [rows, columns] } else { [2 * columns, rows / 2] };
    let heights: Vec<_> = glance.samples(cell.sample).into_iter().step_by(cell.channels).collect();
    let is_possible =
        other != size && u64::from(other[0]) * u64::from(other[1]) == u64::from(columns) * u64::from(rows);
    let first = (glance.start / cell.bytes()) as usize;
    if is_possible
        && options.encoding != Some(Encoding::LittleEndian)
        && sniff::has_rows_of(&heights, first, columns as usize, other[0] as usize)
    {
        let way_out = if glance.big_endian { format!("or else {HEADER}") } else { AS_IT_IS.into() };
        let [across, down] = other;
        fault!(
            "its rows do not match up as {columns}x{rows}, and do as {across}x{down}. \
             Give --raw-size {across}x{down}, which is columns first, {way_out}"
        );
    }
    Ok(())
}

/// If 16-bit samples are signed, how far from 0 they go. Read as unsigned, they would have a cliff at each shore or void.
fn signed_reach(file: &File, size: [u32; 2], big_endian: bool) -> Outcome<Option<f32>> {
    let mut signed = Raw::new(file, Layout::dense(I16, big_endian, size[0]));
    let (mut shores, mut overflows, mut voids, mut reach) = (0u64, 0u64, 0u64, 0f32);
    let (columns, is_void) = (size[0] as usize, |sample: f32| SIGNED_VOIDS.contains(&sample));
    for band in bands(size) {
        let samples = signed.read(band)?;
        let across = samples.chunks(columns).flat_map(|row| row.iter().zip(&row[1..]));
        for (&a, &b) in
            across.chain(samples.iter().zip(&samples[columns..])).filter(|(a, b)| (**a < 0.0) != (**b < 0.0))
        {
            match (a.min(b), a.max(b)) {
                // Black beside white, in a mask, is a step of one as well.
                (-1.0, 0.0) => {}
                (low, high) if high - low < MAX_SHORE_STEP => shores += 1,
                (low, high) if is_void(low) && high < MAX_SIGNED_M => voids += 1,
                _ => overflows += 1,
            }
        }
        reach = samples.iter().filter(|sample| !is_void(**sample)).fold(reach, |reach, sample| reach.max(sample.abs()));
    }
    let has_voids = voids > 0 && reach < MAX_SIGNED_M;
    Ok((has_voids || shores > MIN_SHORES * overflows).then_some(reach))
}

pub fn open(mut file: File, path: &Path, options: &ReadOptions) -> Outcome<Raster> {
    let (bytes, big_endian) = (file.metadata()?.len(), options.encoding == Some(Encoding::BigEndian));
    let start = bytes.saturating_sub(GLANCE_BYTES) / 2 / ALIGNMENT * ALIGNMENT;
    let mut glance = Glance { bytes: Vec::new(), start, big_endian };
    file.seek(SeekFrom::Start(start))?;
    (&file).take(GLANCE_BYTES).read_to_end(&mut glance.bytes)?;
    let extension = extension(path);
    let named = match extension.as_str() {
        "r8" => U8,
        "r32" => F32,
        _ => U16,
    };
    let mut cell = cell(&glance, bytes, named, extension == "raw", options)?;
    let size @ [columns, rows] = size_of(bytes, cell.bytes(), options.size, options)?;
    let is_words = cell == Cell::of(U16, 1) && !glance.has_swapped_words();
    let reach = if is_words { signed_reach(&file, size, big_endian)? } else { None };
    if reach.is_some() {
        cell.sample = I16;
    }
    check(&glance, cell, size, options)?;
    // Programs fill a fourth channel that they do not use with zeros.
    let has_alpha = glance.samples(cell.sample).chunks_exact(cell.channels).any(|cell| cell.last() != Some(&0.0));
    let picture = Picture::new(cell.sample.number().white(), options);
    let layout = Layout {
        channels: cell.channels,
        picture: (cell.channels > 1).then_some(if has_alpha { picture } else { picture.opaque() }),
        row_bytes: u64::from(columns) * cell.bytes(),
        ..Layout::dense(cell.sample, big_endian, columns)
    };
    let mut raster = Raster::bare(size, cell.sample.number(), Raw::new(file, layout));
    if reach.is_some_and(|reach| reach > MAX_SIGNED_M) {
        raster = Raster { number: U16.number(), ..raster.mapped(|sample| sample - f32::from(i16::MIN)) };
    }
    if cell != Cell::of(named, 1) {
        raster.notes.push(format!("is taken as {columns}x{rows} {}; if that is wrong, {HEADER}", describe(cell)));
    }
    Ok(Raster { format: (raster.number == Number::Float).then_some(Format::R32), ..raster })
}
