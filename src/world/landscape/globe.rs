//! The `globe` layer of a landscape on a sphere: its map, wrapped round the ball.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, Vec4, dvec2};

use super::{Landscape, layers};
use crate::error::Result;
use crate::gpu::Run;
use crate::grid::{Grid, Region};
use crate::kernels::paint::plain;
use crate::kernels::view::View;
use crate::layer::Layer;
use crate::params::Planet;
use crate::stages::fields::{HEIGHT, PICTURE};
use crate::terrain::raster::tabulate;
use crate::units::{pack_pair, q12};
use crate::world::globe::{Ball, Face, SIDES};
use crate::world::planet::palette::Palette;

/// The map's picture, with 255 in the fourth byte where the open sea glints.
struct Texture {
    grid: Grid,
    texels: Vec<[u8; 4]>,
}

/// The side of the pieces in which the map is drawn.
const PIECE: u32 = 512;
/// The storms of a small planet would be out of scale with these continents.
const WINDING: f64 = 0.3;
/// Sea that is redder than this is ice.
const MAX_SEA_RED: u8 = 120;

impl Texture {
    /// Bilinear, at a place in cells.
    fn sample(&self, place: DVec2) -> Vec4 {
        let (corner, share) = ((place - 0.5).floor().as_ivec2(), (place - 0.5).fract_gl().as_vec2());
        let texel = |east: i32, south: i32| {
            let [x, y] = self.grid.nearest([corner.x + east, corner.y + south]);
            Vec4::from(self.texels[(y * self.grid.size[0] + x) as usize].map(f32::from))
        };
        let row = |south| texel(0, south) * (1.0 - share.x) + texel(1, south) * share.x;
        row(0) * (1.0 - share.y) + row(1) * share.y
    }

    /// The map's first column lies at the longitude `west`, in radians.
    fn face(&self, run: &Run, west: f64, view: View, region: Region) -> Result<Face> {
        let texels = tabulate(region.cells(), |index| {
            let [x, y] = [index as u32 % region.size[0], index as u32 / region.size[0]];
            let point = view.point([region.origin[0] + x, region.origin[1] + y]);
            let shares = dvec2((libm::atan2(point.y, point.x) - west) / TAU, libm::acos(point.z.clamp(-1.0, 1.0)) / PI);
            self.sample(shares * self.grid.extent()).to_array().map(|part| (part + 0.5) as u8)
        });
        let finish = texels.iter().map(|texel| pack_pair([q12(f64::from(texel[3]) / 255.0), 0]));
        Ok(Face {
            albedo: run.upload(region, &Vec::from_iter(texels.iter().map(|&texel| i32::from_le_bytes(texel))))?,
            finish: run.upload(region, &Vec::from_iter(finish))?,
            // The map has its relief shaded already.
            slope: plain(run, [0; 4])?,
        })
    }
}

impl Landscape<'_> {
    fn texture(&self, run: &Run) -> Result<Texture> {
        let grid = self.plan.grid;
        let mut texels = vec![[0; 4]; grid.cells()];
        for piece in grid.whole().squares(PIECE) {
            let fields = self.runner.tile(run, piece, &layers::needs(self.plan, Layer::Globe.into()))?;
            let [colours, heights] =
                run.download_parts([fields.field(run, PICTURE)?, fields.field(run, HEIGHT)?], piece)?;
            for (index, (colour, height)) in colours.into_iter().zip(heights).enumerate() {
                let [red, green, blue, _] = colour.to_le_bytes();
                let [x, y] = [index as u32 % piece.size[0], index as u32 / piece.size[0]];
                let glints = if height <= 0 && red <= MAX_SEA_RED { u8::MAX } else { 0 };
                texels[((piece.origin[1] + y) * grid.size[0] + piece.origin[0] + x) as usize] =
                    [red, green, blue, glints];
            }
        }
        Ok(Texture { grid, texels })
    }

    /// The file. A map that is larger than the ball can show, or smaller, is drawn again at the size that suits it.
    pub(super) fn globe(&self, run: &Run) -> Result<Vec<u8>> {
        let rows = self.plan.grid.size[1].clamp(SIDES[0], SIDES[1]);
        if rows != self.plan.grid.size[1] {
            let plan = self.plan.resized(2 * rows, Layer::Globe)?;
            return Landscape::start(run, &plan, self.cache.clone(), self.monitor, &|_, _| ())?.globe(run);
        }
        let (texture, west) = (self.texture(run)?, self.plan.georef.corner[0].to_radians());
        let face = &|view, region| run.pass("globe", || texture.face(run, west, view, region));
        let (Palette { sky, cloud, .. }, key) = (Palette::of(&Planet::DEFAULT), self.plan.key.named("planet"));
        Ball { params: &self.plan.params, sky, cloud, key, winding: WINDING, face }.png(run, rows)
    }
}
