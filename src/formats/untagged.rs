//! Voids that a file marks with a well-known value, such as -9999, without saying so.

use super::read::{Outcome, SampleReader, bands};

/// The samples that programs write for a void.
const MARKS: [f32; 14] = [
    -1e20,
    i32::MIN as f32,
    -9_999_999.0,
    -999_999.0,
    -99_999.0,
    -32_768.0,
    -32_767.0,
    -9999.0,
    -999.0,
    9999.0,
    32_767.0,
    65_535.0,
    99_999.0,
    1e20,
];
/// A mark must lie this far beyond all the ground. The sea floor does reach -9999 m, but by degrees.
const MIN_GAP: f32 = 500.0;

/// The marks in a raster whose samples span `range`.
pub fn marks(source: &mut dyn SampleReader, size: [u32; 2], range: [f32; 2]) -> Outcome<Vec<f32>> {
    if !range.iter().any(|end| MARKS.contains(end)) {
        return Ok(Vec::new());
    }
    let (mut seen, [mut lowest, mut highest]) = ([false; MARKS.len()], [f32::MAX, f32::MIN]);
    for band in bands(size) {
        for sample in source.read(band)? {
            match MARKS.iter().position(|mark| *mark == sample) {
                Some(mark) => seen[mark] = true,
                None => [lowest, highest] = [lowest.min(sample), highest.max(sample)],
            }
        }
    }
    let is_apart = |mark: f32| lowest <= highest && !(lowest - MIN_GAP..=highest + MIN_GAP).contains(&mark);
    Ok(MARKS.into_iter().zip(seen).filter(|&(mark, seen)| seen && is_apart(mark)).map(|(mark, _)| mark).collect())
}
