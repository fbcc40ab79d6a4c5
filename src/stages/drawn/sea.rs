//! Sea where it is drawn.

use super::check_width;
use super::shore::Shore;
use crate::error::Result;
use crate::params::schema::{Form, table};
use crate::params::settings::Places;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::terrain::raster::Raster;
use crate::terrain::shape::Shape;
use crate::units::Spacing;

table! {
    /// Sinks the land under the sea, as a bay or a strait. The country around comes down to a natural shore.
    sea: Sea {
        /// Its middle, with `radius_m`.
        at: Option<Places> = None, Form::Point;
        /// Its radius, in metres.
        radius_m: Option<f64> = None, 1.0..=1_000_000.0;
        /// Its outline, in place of those two.
        polygon: Option<Places> = None, Form::Polygon;
        /// Its greatest depth, in metres. Deeper sea stays as it is.
        depth_m: f64 = 30.0, 1.0..=11_000.0;
        /// How far its shore strays from what is drawn. At 0 it does not.
        roughness: f64 = 1.0, 0.0..=2.0;
    }
}

impl Sea {
    fn ring(&self, ladder: &Ladder) -> Result<Shape> {
        Shape::area(self.at.as_ref(), self.radius_m, self.polygon.as_ref(), ladder.map_m)
    }
}

impl Stage for Sea {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (world, ring, plane) = (context.raster(HEIGHT)?, self.ring(context.ladder)?, context.ladder.world_plane());
        let shore = Shore::new(&ring, world, plane, self.roughness as f32, context.key("shore"));
        let flooded = shore.flooded(0.0, self.depth_m as f32);
        let sunk = Raster::from_fn(flooded.grid, |cell| flooded[cell].min(shore.ground[cell]));
        context.put(HEIGHT, shore.patch.pasted(world, &sunk))
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        check_width(2.0 * self.ring(ladder)?.radius_m(), ladder)
    }
}
