//! The room around each frame.

use super::params::Atlas;

/// The room that keeps entries apart.
///
/// Each frame lies in a cell of its own, whose sides are whole texels at the last promised mip level, or whole BC
/// blocks there. A bilinear sample reaches half such a texel past the frame, so the extrusion is at least that.
#[derive(Debug, Clone, Copy)]
pub struct Margins {
    /// Cells start and end at multiples of this.
    pub step: u32,
    extrude: u32,
    /// The longest side of a page.
    pub page: u32,
}

impl Margins {
    pub fn of(settings: &Atlas) -> Self {
        let texel = 1 << settings.mips;
        let step = if settings.ktx2.has_blocks() { 4 * texel } else { texel };
        let page = if settings.power_of_two { 1 << settings.page.ilog2() } else { settings.page };
        Self { step, extrude: settings.extrude.max(texel / 2), page: page / step * step }
    }

    /// The side of the cell for a frame's side.
    pub fn cell(self, side: u32) -> u32 {
        (side + 2 * self.extrude).next_multiple_of(self.step)
    }
}
