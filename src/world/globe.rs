//! The picture of a world as a lit ball, with clouds and air.

use std::f64::consts::TAU;

use crate::error::{Error, Result};
use crate::formats::PngWriter;
use crate::gpu::{Field, Run, shader};
use crate::grid::{Edges, Grid, Region};
use crate::kernels::octaves::{Series, bind, visible};
use crate::kernels::view::{BALL_SHARE, View};
use crate::layer::{Layer, Samples};
use crate::params::Params;
use crate::progress::Cancel;
use crate::random::Key;
use crate::units::{fixed, q12};

/// The side of the pieces in which it is drawn, so that it needs no more memory than the smallest tile.
const PIECE: u32 = 256;
/// A smaller picture is drawn larger, up to this side, and then shrunk.
const MIN_DRAWN: u32 = 512;
const STORMS: u32 = 14;

/// The side of `globe.png` is the map's rows, within these.
pub const SIDES: [u32; 2] = [256, 2048];

/// What `planet/globe.wgsl` reads of the ground under some pixels.
pub struct Face {
    pub albedo: Field,
    /// A pair: the share that is water, and the share that glows.
    pub finish: Field,
    /// A pair: right and down.
    pub slope: Field,
}

/// A ball to draw.
pub struct Ball<'a> {
    pub params: &'a Params,
    /// The colours of the air and of the clouds.
    pub sky: [u8; 3],
    pub cloud: [u8; 3],
    pub key: Key,
    /// Scales how far storms wind the clouds.
    pub winding: f64,
    pub face: &'a dyn Fn(View, Region) -> Result<Face>,
}

impl Ball<'_> {
    /// Centres in the middle latitudes, spread round the planet. They turn opposite ways in the two hemispheres.
    fn storms(&self) -> Vec<[i32; 4]> {
        let storm = |index: u32| {
            let [along, up, turn] =
                [0, 1, 2].map(|part| f64::from(self.key.named("storm").at(index.into()).at(part).unit()));
            let side = if index.is_multiple_of(2) { 1.0 } else { -1.0 };
            let (y, x) = libm::sincos((f64::from(index) + 1.5 * along) * TAU / f64::from(STORMS));
            let (z, ring) = libm::sincos(side * (0.3 + 0.8 * up));
            [x * ring, y * ring, z, self.winding * side * (0.25 + 0.5 * turn)].map(q12)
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
        let Face { albedo, finish, slope } = (self.face)(view, region)?;
        let clouds = self.clouds(run, view, region.grow(view.grid.size[0] / 200 + 2))?;
        let (right, up) = libm::sincos(self.params.shade.azimuth.to_radians());
        let from_eye = |degrees: f64| {
            let (aside, front) = libm::sincos(degrees.to_radians());
            [right * aside, -up * aside, front].map(q12)
        };
        let kernel = run
            .kernel(shader!("planet/globe"))
            .read("albedo", &albedo)
            .read("finish", &finish)
            .read("slope", &slope)
            .read("clouds", &clouds)
            .set("view", view.words())
            .set("toward_sun", from_eye(self.params.globe.phase))
            .set("halfway", from_eye(self.params.globe.phase / 2.0))
            .set("exaggeration", q12(self.params.shade.exaggeration))
            .set("air", q12(self.params.globe.air))
            .set("sky", self.sky.map(i32::from))
            .set("cloud", self.cloud.map(i32::from))
            .set("halo_q14", fixed(1.0 / BALL_SHARE - 1.0, 14));
        run.pass("globe", || kernel.cost(96).make(region))
    }

    /// `side` x `side` RGBA pixels.
    pub fn pixels(&self, run: &Run, side: u32) -> Result<Vec<u8>> {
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

    /// The file `globe.png` of a map with so many rows.
    pub fn png(&self, run: &Run, rows: u32) -> Result<Vec<u8>> {
        let side = rows.clamp(SIDES[0], SIDES[1]);
        let pixels = Samples::U8(self.pixels(run, side)?);
        let write = || {
            let mut png = PngWriter::new(Vec::new(), [side; 2], 4, 8)?;
            png.write_rows(&pixels, &Cancel::new())?;
            png.finish()
        };
        write().map_err(Error::writing(Layer::Globe.file().as_ref()))
    }
}
