//! Sand under the wind, after Werner 1995, with amounts in place of his slabs.
//!
//! The wind lifts sand from every cell that is out of a dune's shadow and sets it down a cell further. So it gathers in
//! the lee of each crest, and slides until it rests. Heights are in Q12 widths of a cell. On a grid that wraps both ways,
//! their sum does not change.

use glam::DVec2;

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::units::q12;

/// The slope past which sand slides. What still arrives keeps a slip face steeper, at its angle of rest of about 32 degrees.
const REPOSE: f64 = 0.48;

/// How the wind works on one grid.
#[derive(Debug, Clone, Copy)]
pub struct Transport {
    /// The slope of a shadow's top.
    pub shadow: f64,
    /// What is lifted from any sand, and the shares of its depth and of the square of that which are added. By the last,
    /// a crest catches up with its brink.
    pub lift: [f64; 3],
    /// The share of its rise that is added too. That makes bumps grow.
    pub growth: f64,
    /// The share of a slope across the wind that levels out. It joins heaps into ridges.
    pub spread: f64,
    /// How often sand slides after each hop, and after the last.
    pub slides: [u32; 2],
}

impl Transport {
    fn slide(&self, run: &Run, sand: Field, across: DVec2, times: u32, spread: f64) -> Result<Field> {
        (0..times).try_fold(sand, |sand, time| {
            (run.kernel(shader!("landform/dunes_slide")).read("sand", &sand))
                .set("across", across.to_array().map(q12))
                .set("spread", q12(if time == 0 { spread } else { 0.0 }))
                .set("repose", q12(REPOSE))
                .make(sand.region)
        })
    }

    /// `sand` after one step of each of `winds`, which are unit vectors east and south.
    pub fn blow(&self, run: &Run, mut sand: Field, winds: impl Iterator<Item = DVec2>) -> Result<Field> {
        run.pass("dunes", || {
            let (region, mut shadow) = (sand.region, sand.clone());
            for way in winds {
                let hop = way.abs() / way.abs().max_element();
                let wind = [way.signum().as_ivec2().to_array(), [1.0 - hop.y, 1.0 - hop.x].map(q12)];
                let lifted;
                [lifted, shadow] = (run.kernel(shader!("landform/dunes_lift")).read("sand", &sand))
                    .read("old_shadow", &shadow)
                    .set("wind", wind)
                    .set("fall", q12(self.shadow * hop.length()))
                    .set("rates", [self.lift[0], self.lift[1], self.lift[2], self.growth].map(q12))
                    .make_all(region, ["lifted", "shadow"])?;
                let kernel = run.kernel(shader!("landform/dunes_hop")).read("sand", &sand).read("lifted", &lifted);
                sand =
                    self.slide(run, kernel.set("wind", wind).make(region)?, way.perp(), self.slides[0], self.spread)?;
            }
            self.slide(run, sand, DVec2::X, self.slides[1], 0.0)
        })
    }
}
