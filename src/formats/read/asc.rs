//! ESRI ASCII grids: a header of names and numbers, and then the heights from the north-west, however they are cut
//! into lines.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;

use super::transform::Transform;
use super::words::Words;
use super::{Number, Outcome, Raster, Raw, ReadOptions, checked_size, fault};

const NAMES: [&str; 10] =
    ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];
/// What marks a void when the header does not say.
pub const USUAL_VOID: f64 = -9999.0;
/// The note for a text with decimal commas.
pub(super) const COMMAS: &str = "has commas in its numbers, which are taken as decimal points";

fn name_of(word: &str) -> Option<&'static str> {
    let word = word.to_ascii_lowercase().replace("centre", "center");
    NAMES.into_iter().find(|name| *name == word || (*name == "nodata_value" && word == "nodata"))
}

/// Whether a file that starts with `head` is such a grid.
pub fn begins(head: &[u8]) -> bool {
    Words::new(head).is_ok_and(|mut words| words.advance().is_ok() && name_of(words.word()).is_some())
}

struct Reader<R> {
    words: Words<R>,
    /// Whether a number had a decimal comma, as GIS programs write it in many countries.
    commas: bool,
}

impl<R: Read> Reader<R> {
    /// Takes the current word as a number.
    fn number(&mut self) -> Outcome<f64> {
        let word = self.words.word();
        let with_comma = || {
            let (whole, part) = word.split_once(',').filter(|parts| !parts.1.is_empty())?;
            self.commas = true;
            format!("{whole}.{part}").parse().ok()
        };
        let Some(number) = word.parse().ok().or_else(with_comma) else {
            if word.is_empty() {
                fault!("it ends at line {}, before its last height; the file is truncated", self.words.line());
            }
            fault!("line {} has `{word:.40}` where a number should be", self.words.line());
        };
        self.words.advance().map(|()| number)
    }

    fn header(&mut self) -> Outcome<BTreeMap<&'static str, f64>> {
        let mut header = BTreeMap::new();
        self.words.advance()?;
        while let Some(name) = name_of(self.words.word()) {
            self.words.advance()?;
            if header.insert(name, self.number()?).is_some() {
                fault!("its header gives `{name}` twice");
            }
        }
        Ok(header)
    }
}

fn size(header: &BTreeMap<&str, f64>, options: &ReadOptions) -> Outcome<[u32; 2]> {
    let side = |name: &str| match header.get(name) {
        Some(&side) if side >= 0.0 && side.fract() == 0.0 => Outcome::Ok(side as u64),
        Some(side) => fault!("its `{name}` is {side}, but must be a whole number above 0"),
        None => fault!("its header has no `{name}`"),
    };
    checked_size(side("ncols")?, side("nrows")?, options)
}

/// The north-west corner, and the step from cell to cell. None if the header has no cell size.
fn transform(header: &BTreeMap<&str, f64>, rows: u32) -> Outcome<Option<Transform>> {
    let [Some(&width), Some(&height)] = ["dx", "dy"].map(|name| header.get(name).or(header.get("cellsize"))) else {
        return Ok(None);
    };
    let edge = |corner: &str, centre: &str, cell: f64| {
        header.get(corner).copied().or(header.get(centre).map(|centre| centre - cell / 2.0)).unwrap_or(0.0)
    };
    let corner =
        [edge("xllcorner", "xllcenter", width), edge("yllcorner", "yllcenter", height) + f64::from(rows) * height];
    if !corner.iter().all(|at| at.is_finite()) || ![width, height].iter().all(|cell| cell.is_normal() && *cell > 0.0) {
        fault!("its header is damaged: the corner is {corner:?} and the cells are {width} by {height}");
    }
    Ok(Some(Transform { corner, step: [width, -height] }))
}

pub fn open(file: File, options: &ReadOptions) -> Outcome<Raster> {
    let file_bytes = file.metadata()?.len();
    let mut reader = Reader { words: Words::new(file)?, commas: false };
    let header = reader.header()?;
    let size @ [columns, rows] = size(&header, options)?;
    if 2 * u64::from(columns) * u64::from(rows) > file_bytes {
        fault!("its header claims {columns}x{rows} cells, which {file_bytes} bytes cannot hold; the file is truncated");
    }
    let (transform, void) = (transform(&header, rows)?, header.get("nodata_value").copied().unwrap_or(USUAL_VOID));
    let (mut spool, mut row) = (Raw::spool(size)?, vec![0.0; columns as usize]);
    for y in 0..rows {
        for sample in &mut row {
            *sample = Some(reader.number()? as f32).filter(|&height| height != void as f32).unwrap_or(f32::NAN);
        }
        spool.put([0, y], &row)?;
    }
    if !reader.words.word().is_empty() {
        fault!("it goes on at line {}, after the {columns}x{rows} heights that its header gives", reader.words.line());
    }
    let mut raster = Raster { nodata: Some(void), transform, ..Raster::bare(size, Number::Float, spool) };
    if reader.commas {
        raster.notes.push(COMMAS.into());
    }
    Ok(raster)
}
