//! Turns heights into the samples of `height16`, just as [`Span::quantise`] does on the host.

use super::reading::Reading;
use super::table::{ROW_BITS, table};
use crate::error::Result;
use crate::folder::block::Span;
use crate::gpu::{Field, Run, shader};
use crate::grid::Region;
use crate::units::METRE;

/// The shader's first guess is within a level only for a range of this width or more, whose ends lie no farther from zero
/// than so many widths, as floats are coarse there, nor than so many metres.
const LEAST_WIDTH_M: f32 = 32.0;
const FARTHEST_WIDTHS: f32 = 64.0;
const FARTHEST_M: f32 = 100_000.0;

/// One range of heights, cut into levels.
pub struct Quantiser {
    /// The heights of the lowest and the highest level.
    pub span: Span,
    /// The same in Q12.
    words: [i32; 2],
    ceilings: Field,
}

impl Quantiser {
    /// None for a range that only the host can cut.
    pub fn new(run: &Run, span: Span) -> Result<Option<Self>> {
        let (width_m, far_m) = (span.0[1] - span.0[0], span.0[0].abs().max(span.0[1].abs()));
        if !(width_m >= LEAST_WIDTH_M && far_m <= FARTHEST_M.min(FARTHEST_WIDTHS * width_m)) {
            return Ok(None);
        }
        let words = span.0.map(|metres| (metres * METRE) as i32);
        // A binary search for all levels at once, through the host's own rounding.
        let mut ceilings = vec![words[0]; 1 << u16::BITS];
        for step in (0..=(words[1] - words[0]).ilog2()).rev().map(|bit| 1 << bit) {
            let tried: Vec<_> = ceilings.iter().map(|ceiling| (ceiling + step) as f32 / METRE).collect();
            for (level, (ceiling, found)) in ceilings.iter_mut().zip(span.quantise(&tried)).enumerate() {
                *ceiling += if usize::from(found) <= level { step } else { 0 };
            }
        }
        Ok(Some(Self { span, words, ceilings: table(run, ceilings)? }))
    }

    /// The levels of `heights` over `region`. None if those are an input map's own floats.
    pub fn levels(&self, run: &Run, heights: &Reading, region: Region) -> Result<Option<Reading>> {
        let Some(height) = heights.as_numbers() else { return Ok(None) };
        let rate_q32 = (u64::from(u16::MAX) << 32) / u64::from(self.words[1].abs_diff(self.words[0]));
        let kernel = run.kernel(shader!("pack/levels")).constant("ROW_BITS", ROW_BITS);
        let kernel = kernel.read("height", height).read("ceilings", &self.ceilings);
        let levels = kernel.set("range", self.words).set("rate_q32", rate_q32 as u32).make(region)?;
        Ok(Some(Reading::shares(&levels)))
    }
}
