//! Land where it is drawn.

use super::check_width;
use super::shore::{REACH, Shore};
use crate::error::Result;
use crate::params::schema::{Form, table};
use crate::params::settings::Places;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::terrain::raster::{Raster, lerp, smoothstep};
use crate::terrain::regrowth::Masses;
use crate::terrain::shape::Shape;
use crate::units::Spacing;

table! {
    /// Raises hills out of the sea, as an island or a cape, with a natural shore. Higher land stays as it is.
    land: Land {
        /// Its middle, with `radius_m`.
        at: Option<Places> = None, Form::Point;
        /// Its radius, in metres.
        radius_m: Option<f64> = None, 1.0..=1_000_000.0;
        /// Its outline, in place of those two.
        polygon: Option<Places> = None, Form::Polygon;
        /// About how high its middle stands, in metres. Without it, a tenth of its radius, up to 500 m.
        height_m: Option<f64> = None, 1.0..=12_000.0;
        /// How far its shore strays from what is drawn. At 0 it does not.
        roughness: f64 = 1.0, 0.0..=2.0;
    }
}

/// The usual height in radii, and the most in metres.
const USUAL_HEIGHT: (f32, f32) = (0.1, 500.0);
/// Hills: their width in radii, and the share by which they vary the height.
const HILLS: (f64, f32) = (0.8, 0.5);
/// The floor falls this steeply from the shore, and ever more so, to meet the old one.
const SHELF_SLOPE: f32 = 0.03;

impl Land {
    fn ring(&self, ladder: &Ladder) -> Result<Shape> {
        Shape::area(self.at.as_ref(), self.radius_m, self.polygon.as_ref(), ladder.map_m)
    }
}

impl Stage for Land {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (world, ring, key) = (context.raster(HEIGHT)?, self.ring(context.ladder)?, context.key("land"));
        let Shore { patch, ground, away_m, radius_m, gentleness } =
            Shore::new(&ring, world, context.ladder.world_plane(), self.roughness as f32, key);
        let height_m = self.height_m.map_or((USUAL_HEIGHT.0 * radius_m).min(USUAL_HEIGHT.1), |metres| metres as f32);
        let (grid, hills) = (patch.grid(), patch.noise(key.named("hills"), HILLS.0 * ring.radius_m(), 2));
        let target = Raster::from_fn(grid, |cell| {
            let inland = (-away_m[cell] / radius_m).min(1.0);
            let shelf_m =
                lerp(-SHELF_SLOPE * gentleness * away_m[cell], ground[cell], smoothstep(0.0, -0.5 * REACH, inland));
            let hill_m = height_m * inland * (1.0 + HILLS.1 * hills[cell].clamp(-1.0, 1.0));
            let new_m = if inland > 0.0 { hill_m } else { shelf_m.min(ground[cell].max(0.0)) };
            if inland > -0.5 * REACH { ground[cell].max(new_m) } else { ground[cell] }
        });
        let freedom = Raster::from_fn(grid, |cell| {
            smoothstep(0.0, 0.2 * height_m, target[cell] - ground[cell].min(target[cell]))
        });
        let freedom = Raster::from_fn(grid, |cell| if ground[cell] <= 0.0 { 1.0 } else { freedom[cell] });
        let masses = Masses { freedom, ..Masses::whole(target, patch.spacing(), radius_m) };
        context.put(HEIGHT, context.on_host(|| patch.pasted(world, &masses.regrown(key)))?)
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        check_width(2.0 * self.ring(ladder)?.radius_m(), ladder)
    }
}
