//! The picture of a planet as a lit ball. It samples the sphere itself, not the map.

use std::f64::consts::TAU;

use super::Planet;
use super::octaves::{Series, bind, visible};
use super::view::{BALL_SHARE, View};
use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::{Edges, Grid, Region};
use crate::units::{fixed, q12};

/// The side of the pieces in which it is drawn, so that it needs no more memory than the smallest tile.
const PIECE: u32 = 256;
/// A smaller picture is drawn larger, up to this side, and then shrunk.
const MIN_DRAWN: u32 = 512;
const STORMS: u32 = 14;

impl Planet<'_> {
    /// Centres in the middle latitudes, spread round the planet. They turn opposite ways in the two hemispheres.
    fn storms(&self) -> Vec<[i32; 4]> {
        let storm = |index: u32| {
            let [along, up, turn] =
                [0, 1, 2].map(|part| f64::from(self.key.named("storm").at(index.into()).at(part).unit()));
            let side = if index.is_multiple_of(2) { 1.0 } else { -1.0 };
            let (y, x) = libm::sincos((f64::from(index) + 1.5 * along) * TAU / f64::from(STORMS));
            let (z, ring) = libm::sincos(side * (0.3 + 0.8 * up));
            [x * ring, y * ring, z, side * (0.25 + 0.5 * turn)].map(q12)
        };
        (0..STORMS).map(storm).collect()
    }

    fn clouds(&self, run: &Run, view: View, region: Region) -> Result<Field> {
        let cover = self.params.globe.clouds;
        let octaves = |series: Series, name: &str| visible(series.octaves(self.key.named(name)), view);
        let series = [
            ("warps", octaves(Series::new(2.0, 2, 0.5), "gusts")),
            ("fronts", octaves(Series::new(2.6, 4, 0.62), "fronts")),
            ("puffs", octaves(Series::new(16.0, 6, 0.72), "puffs")),
        ];
        let kernel = bind(run.kernel(shader!("planet/clouds")), view, &series).constant("STORMS", STORMS);
        run.pass("clouds", || kernel.set("storms", self.storms()).set("cover", q12(cover)).make(region))
    }

    fn lit(&self, run: &Run, view: View, region: Region) -> Result<Field> {
        let ground = self.ground(run, view, region.grow(1))?;
        let slope = self.slope(run, view, &ground, region)?;
        let cover = self.cover(run, &ground, &slope, &self.weather(run, view, &ground, region)?)?;
        let clouds = self.clouds(run, view, region.grow(view.grid.size[0] / 200 + 2))?;
        let (right, up) = libm::sincos(self.params.shade.azimuth.to_radians());
        let from_eye = |degrees: f64| {
            let (aside, front) = libm::sincos(degrees.to_radians());
            [right * aside, -up * aside, front].map(q12)
        };
        let kernel = run
            .kernel(shader!("planet/globe"))
            .read("albedo", &cover.albedo)
            .read("finish", &cover.finish)
            .read("slope", &slope)
            .read("clouds", &clouds)
            .set("view", view.words())
            .set("toward_sun", from_eye(self.params.globe.phase))
            .set("halfway", from_eye(self.params.globe.phase / 2.0))
            .set("exaggeration", q12(self.params.shade.exaggeration))
            .set("air", q12(self.params.globe.air))
            .set("sky", self.palette.sky.map(i32::from))
            .set("cloud", self.palette.cloud.map(i32::from))
            .set("halo_q14", fixed(1.0 / BALL_SHARE - 1.0, 14));
        run.pass("globe", || kernel.cost(96).make(region))
    }

    /// `side` x `side` RGBA pixels.
    pub(super) fn globe(&self, run: &Run, side: u32) -> Result<Vec<u8>> {
        let factor = (MIN_DRAWN / side).clamp(1, 4);
        let view = View::globe(side * factor, &self.params.globe);
        let mut pixels = vec![[0; 4]; (side * side) as usize];
        for piece in Grid::new([side; 2], Edges::Clamp).whole().squares(PIECE / factor) {
            let fine = self.lit(run, view, piece.on(view.grid))?;
            let kernel = run.kernel(shader!("planet/shrink")).read("fine", &fine).set("factor", factor);
            let words = run.download(&kernel.make(piece)?)?;
            let rows = pixels.chunks_mut(side as usize).skip(piece.origin[1] as usize);
            for (row, words) in rows.zip(words.chunks(piece.size[0] as usize)) {
                row[piece.origin[0] as usize..].iter_mut().zip(words).for_each(|(to, word)| *to = word.to_le_bytes());
            }
        }
        Ok(pixels.into_flattened())
    }
}
