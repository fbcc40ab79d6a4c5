//! XYZ text: a line for each cell of a regular grid, in any order. A cell with no line is a void.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;

use super::transform::Transform;
use super::words::Words;
use super::{Number, Outcome, Raster, Raw, ReadOptions, asc, checked_size, extension, fault, side_file};
use crate::grid::MAX_SIDE;

const MAX_LINE_LETTERS: usize = 1000;
/// The lines of titles that may come before the first point.
const MAX_TITLE_LINES: u32 = 32;
/// A line with more columns is a row of a table of heights, and not a point.
const MAX_COLUMNS: usize = 8;
/// There must be a point for one cell in this many.
const MAX_CELLS_A_POINT: u64 = 16;
/// Coordinates that are nearer than this share of the whole side differ only by rounding.
const SAME_COORDINATE: f64 = 1e-7;
/// Rounding may give one column several coordinates.
const MAX_COORDINATES: usize = 4 * MAX_SIDE as usize;
/// How far a point may lie from the middle of its cell, in cells.
const MAX_MISFIT: f64 = 0.1;
/// How the titles of the columns of x, y and z begin.
const TITLES: [&[&str]; 3] = [&["x", "lon", "east"], &["y", "lat", "north"], &["z", "alt", "height", "elev"]];
/// What tables hold where there is no height.
const NO_HEIGHT: [&str; 6] = ["", "NA", "n/a", "N/A", "null", "NULL"];
const SCATTERED: &str = "its points do not fill a regular grid; `gdal_grid` makes a GeoTIFF of scattered points";

/// The fields of a line. Commas divide them unless something else does, and are then decimal points.
fn fields(line: &str) -> Vec<&str> {
    let spaced: Vec<_> = line.split(' ').collect();
    let fields = if line.contains([';', '|']) {
        line.split([';', '|']).collect()
    } else if spaced.len() >= 3
        && !line.contains('"')
        && spaced.iter().all(|word| word.matches(',').count() <= 1 && word.trim_matches(',') == *word)
    {
        spaced
    } else if line.contains("\",\"") || (line.contains(",\"") && line.ends_with('"')) {
        let mut quoted = false;
        line.split(|letter| {
            quoted ^= letter == '"';
            letter == ',' && !quoted
        })
        .collect()
    } else {
        line.split(if line.contains(',') { ',' } else { ' ' }).collect()
    };
    fields.into_iter().map(|field| field.trim_matches([' ', '"'])).collect()
}

/// The columns of x, y and z, if these are their titles.
fn columns(titles: &[&str]) -> Option<[usize; 3]> {
    let find = |names: &[&str]| {
        titles.iter().position(|title| {
            names.iter().any(|name| title.to_lowercase().trim_start_matches(['#', '/', ' ']).starts_with(name))
        })
    };
    let [x, y] = [find(TITLES[0])?, find(TITLES[1])?];
    Some([x, y, find(TITLES[2]).or_else(|| (0..titles.len()).find(|column| ![x, y].contains(column)))?])
}

struct Points<R> {
    words: Words<R>,
    line: String,
    columns: [usize; 3],
    /// The lines that were passed over, until the first point is found.
    titles: Option<u32>,
    /// Whether a number had a decimal comma.
    commas: bool,
}

impl<R: Read> Points<R> {
    fn new(source: R) -> Outcome<Self> {
        let mut words = Words::new(source)?;
        words.advance()?;
        Ok(Self { words, line: String::new(), columns: [0, 1, 2], titles: Some(0), commas: false })
    }

    /// Reads the next line that is not blank, with one space between its words, and gives its number.
    fn read_line(&mut self) -> Outcome<u64> {
        let number = self.words.line();
        self.line.clear();
        while self.words.line() == number && !self.words.word().is_empty() {
            self.line.extend([if self.line.is_empty() { "" } else { " " }, self.words.word()]);
            if self.line.len() > MAX_LINE_LETTERS {
                fault!("line {number} is too long to be one point's x, y and z");
            }
            self.words.advance()?;
        }
        Ok(number)
    }

    fn next(&mut self) -> Outcome<Option<[f64; 3]>> {
        loop {
            let number = self.read_line()?;
            if self.line.is_empty() {
                return Ok(None);
            }
            let is_comment = self.line.starts_with(['#', '/']);
            let fields = fields(self.line.trim_start_matches(['#', '/', ' ']));
            let [x, y, z] = self.columns.map(|column| fields.get(column).copied());
            let [x, y] = [x, y].map(|field| side_file::number(field?).filter(|at| at.is_finite()));
            let z = z.and_then(|z| if NO_HEIGHT.contains(&z) { Some(f64::NAN) } else { side_file::number(z) });
            let looks_numeric = fields
                .iter()
                .take(2)
                .all(|field| field.trim_start_matches('-').starts_with(|first: char| first.is_ascii_digit()));
            let looks_numeric = looks_numeric && fields.len() > 1;
            match (x.zip(y).zip(z).filter(|_| !is_comment), self.titles) {
                (Some(_), _) if fields.iter().filter(|field| !field.is_empty()).count() > MAX_COLUMNS => {
                    fault!("line {number} has {} columns, but XYZ text has one point a line", fields.len())
                }
                (Some(((x, y), z)), _) => {
                    self.titles = None;
                    self.commas |= self.columns.iter().any(|&column| fields[column].contains(','));
                    return Ok(Some([x, y, z]));
                }
                _ if fields.iter().all(|field| field.is_empty()) => {}
                (None, Some(titles @ ..MAX_TITLE_LINES)) if is_comment || !looks_numeric => {
                    (self.columns, self.titles) = (columns(&fields).unwrap_or(self.columns), Some(titles + 1));
                }
                _ if is_comment => {}
                _ => fault!("line {number} is `{:.60}`, where a point's x, y and z should be", self.line),
            }
        }
    }
}

/// Whether a file that starts with `head` is such a text.
pub fn begins(head: &[u8], path: &Path) -> bool {
    let has_points = |mut points: Points<_>| (0..2).all(|_| points.next().is_ok_and(|point| point.is_some()));
    ["xyz", "csv"].contains(&extension(path).as_str()) || Points::new(head).is_ok_and(has_points)
}

/// The columns or the rows of the grid.
struct Axis {
    lowest: f64,
    highest: f64,
    /// The steps from the first to the last.
    steps: f64,
}

impl Axis {
    /// From the bits of every coordinate that occurs.
    fn new(bits: BTreeSet<u64>) -> Outcome<Self> {
        let mut sorted: Vec<_> = bits.into_iter().map(f64::from_bits).collect();
        sorted.sort_by(f64::total_cmp);
        let [lowest, .., highest] = sorted[..] else { fault!("its points lie in one row or column, or it has none") };
        let gaps =
            sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|gap| *gap > SAME_COORDINATE * (highest - lowest));
        let least = gaps.clone().fold(f64::INFINITY, f64::min);
        let axis = Self { lowest, highest, steps: gaps.map(|gap| (gap / least).round()).sum() };
        let fits = |at: &f64| (axis.cells(*at) - axis.cells(*at).round()).abs() <= MAX_MISFIT;
        if !sorted.iter().all(fits) {
            fault!("{SCATTERED}");
        }
        Ok(axis)
    }

    fn step(&self) -> f64 {
        (self.highest - self.lowest) / self.steps
    }

    fn cells(&self, at: f64) -> f64 {
        (at - self.lowest) / self.step()
    }
}

/// The first pass, which finds the grid.
fn axes(file: &File) -> Outcome<[Axis; 2]> {
    let (mut points, mut count, mut seen) = (Points::new(file)?, 0, [BTreeSet::new(), BTreeSet::new()]);
    while let Some(point) = points.next()? {
        count += 1;
        for (seen, at) in seen.iter_mut().zip(point) {
            if seen.insert((at + 0.0).to_bits()) && seen.len() > MAX_COORDINATES {
                fault!("{SCATTERED}");
            }
        }
    }
    let [x, y] = seen.map(Axis::new);
    let [x, y] = [x?, y?];
    if (x.steps + 1.0) * (y.steps + 1.0) > (MAX_CELLS_A_POINT * count) as f64 {
        fault!("{SCATTERED}");
    }
    Ok([x, y])
}

pub fn open(mut file: File, options: &ReadOptions) -> Outcome<Raster> {
    let [x, y] = axes(&file)?;
    let size @ [columns, rows] = checked_size(x.steps as u64 + 1, y.steps as u64 + 1, options)?;
    let (mut spool, voids) = (Raw::spool(size)?, vec![f32::NAN; columns as usize]);
    (0..rows).try_for_each(|row| spool.put([0, row], &voids))?;
    file.rewind()?;
    // Points that follow one another along a row are stored together.
    let (mut points, mut start, mut run) = (Points::new(file)?, [0, 0], Vec::new());
    while let Some([east, north, height]) = points.next()? {
        let cell = [x.cells(east), y.steps - y.cells(north)].map(|cells| cells.round() as u32);
        if cell != [start[0] + run.len() as u32, start[1]] {
            spool.put(std::mem::replace(&mut start, cell), &run)?;
            run.clear();
        }
        run.push(height as f32);
    }
    spool.put(start, &run)?;
    let transform = Transform::new([x.lowest - x.step() / 2.0, y.highest + y.step() / 2.0], [x.step(), -y.step()])?;
    let notes = points.commas.then(|| asc::COMMAS.into()).into_iter().collect();
    Ok(Raster { transform: Some(transform), notes, ..Raster::bare(size, Number::Float, spool) })
}
