//! The contact sheet: small labelled pictures in a grid. It holds one row of the sheet and one row of a map at a time.

use std::fs::File;
use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};

use landkiln::disk::{Output, check_creatable, is_same_file, resolved};
use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};

use crate::failure::{Failure, Outcome};

pub const FILE: &str = "contact-sheet.png";

/// The text chunk by which a sheet is known to be ours.
const MARK: (&str, &str) = ("Software", "Landkiln");
/// The longer side of each picture, on a sheet of up to 64 and on a fuller one.
const SIDES: [usize; 2] = [384, 192];
const GAP: usize = 8;
const FONT: RasterHeight = RasterHeight::Size16;
const LABEL_ROWS: usize = FONT.val() + 4;
const PAPER: u8 = 24;

type Drawn<T> = Result<T, Box<dyn std::error::Error>>;

fn open(path: &Path) -> Drawn<png::Reader<BufReader<File>>> {
    let open = || -> Drawn<_> { Ok(png::Decoder::new(BufReader::new(File::open(path)?)).read_info()?) };
    open().map_err(|cause| format!("{}: {cause}", path.display()).into())
}

/// Refuses to replace a sheet without `force`, and an input or anyone else's file with it.
pub fn check(path: &Path, inputs: &[PathBuf], force: bool) -> Outcome {
    let real = resolved(path);
    let marked = |text: &png::text_metadata::TEXtChunk| (text.keyword.as_str(), text.text.as_str()) == MARK;
    let ours = || open(&real).is_ok_and(|sheet| sheet.info().uncompressed_latin1_text.iter().any(marked));
    let remedy = match real.exists() || path.is_symlink() {
        true if !real.is_file() || !ours() => ", and Landkiln did not write it; move it, or choose another -o",
        true if inputs.iter().any(|input| is_same_file(input, path)) => ", and is the input; choose another -o",
        true if !force => "; --force replaces it",
        _ => return check_creatable(path).map_err(|cause| Failure::input(Failure::writing(path, cause).message)),
    };
    Err(Failure::input(format!("{} already exists{remedy}", path.display())))
}

/// One row of pictures with their labels.
struct Strip {
    columns: usize,
    pixels: Vec<[u8; 3]>,
}

impl Strip {
    /// Draws a map at `size`. Each pixel is the mean of those of the map that it touches.
    fn picture(&mut self, path: &Path, west: usize, size: [usize; 2]) -> Drawn<()> {
        let mut map = open(path)?;
        let [columns, rows] = [map.info().width as usize, map.info().height as usize];
        let touched = |at: usize, side: usize, of: usize| at * of / side..((at + 1) * of).div_ceil(side);
        let (mut row, mut rows_read) = (vec![[0u8; 3]; columns], 0);
        for y in 0..size[1] {
            let (mut sums, down) = (vec![[0; 3]; size[0]], touched(y, size[1], rows));
            for needed in down.clone() {
                if needed == rows_read {
                    map.read_row(row.as_flattened_mut())?;
                    rows_read += 1;
                }
                for (x, sum) in sums.iter_mut().enumerate() {
                    for pixel in &row[touched(x, size[0], columns)] {
                        *sum = [0, 1, 2].map(|channel| sum[channel] + usize::from(pixel[channel]));
                    }
                }
            }
            for (x, sum) in sums.into_iter().enumerate() {
                let count = down.len() * touched(x, size[0], columns).len();
                self.pixels[y * self.columns + west + x] = sum.map(|sum| ((sum + count / 2) / count) as u8);
            }
        }
        Ok(())
    }

    fn label(&mut self, text: &str, [mut west, north]: [usize; 2]) {
        for glyph in text.chars().filter_map(|letter| get_raster(letter, FontWeight::Regular, FONT)) {
            for (y, ink) in glyph.rows().enumerate() {
                let line = &mut self.pixels[(north + y) * self.columns + west..];
                line.iter_mut().zip(ink).for_each(|(pixel, &ink)| *pixel = [ink.max(PAPER); 3]);
            }
            west += glyph.width();
        }
    }
}

fn draw(output: impl Write, maps: &[(String, PathBuf)]) -> Drawn<()> {
    let (columns, rows) = open(&maps[0].1)?.info().size();
    let (side, longer) = (SIDES[usize::from(maps.len() > 64)], columns.max(rows) as usize);
    let size = [columns, rows].map(|cells| (cells as usize * side / longer).max(1));
    let letters = maps.iter().map(|(label, _)| label.len()).max().unwrap_or_default();
    let cell = [size[0].max(letters * get_raster_width(FontWeight::Regular, FONT)) + GAP, size[1] + LABEL_ROWS + GAP];
    // As near as may be to a screen's 3 by 2.
    let across = (1..maps.len()).find(|across| 2 * across * cell[0] >= 3 * maps.len().div_ceil(*across) * size[1]);
    let across = across.unwrap_or(maps.len());
    let [columns, rows] = [GAP + across * cell[0], GAP + maps.len().div_ceil(across) * cell[1]];
    let mut encoder = png::Encoder::new(output, columns as u32, rows as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.add_text_chunk(MARK.0.into(), MARK.1.into())?;
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer()?;
    stream.write_all(&vec![PAPER; 3 * columns * GAP])?;
    for row in maps.chunks(across) {
        let mut strip = Strip { columns, pixels: vec![[PAPER; 3]; columns * cell[1]] };
        for ((label, path), west) in row.iter().zip((GAP..).step_by(cell[0])) {
            strip.picture(path, west, size)?;
            strip.label(label, [west, size[1] + LABEL_ROWS - FONT.val()]);
        }
        stream.write_all(strip.pixels.as_flattened())?;
    }
    stream.finish()?;
    Ok(writer.finish()?)
}

/// Writes a sheet of these labels and RGB maps, which have one size. It appears whole or not at all.
pub fn write(path: &Path, maps: &[(String, PathBuf)]) -> Outcome {
    let mut output = Output::create(&resolved(path))?;
    draw(&mut output, maps).map_err(|cause| Failure::writing(path, cause))?;
    Ok(output.finish(true)?)
}
