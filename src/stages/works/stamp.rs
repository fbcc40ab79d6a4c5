//! A height map laid on the ground.

use std::sync::Arc;

use glam::{DVec2, dvec2};

use crate::error::Result;
use crate::formats::Voids;
use crate::gpu::shader;
use crate::grid::{Edges, Grid};
use crate::line::heading;
use crate::params::schema::{Form, Table, Values, choice, table};
use crate::params::settings::{FileName, Places};
use crate::pipeline::{Access, Ladder, Phase, Quantity, Stage, StageContext};
use crate::stages::fields::{GRADED, HEIGHT};
use crate::stages::map_reader::{InputMap, OpenMap, SharedMap};
use crate::terrain::shape::on_map;
use crate::units::{MAX_HEIGHT_M, Spacing, fixed, q12};

choice! {
    /// How a stamp meets the ground.
    Mode {
        /// Its heights are added.
        Add = "add",
        /// They take the ground's place.
        Replace = "replace",
        /// The higher of the two is kept.
        Max = "max",
        /// The lower.
        Min = "min",
    }
}

table! {
    /// Lays a height map on the ground, as it is.
    stamp: Stamp {
        /// The map. It must be given.
        file: Option<FileName> = None, ..;
        /// Its middle. It must be given.
        at: Option<Places> = None, Form::Point;
        /// From its west side to its east, in metres. It keeps its shape.
        width_m: f64 = 500.0, 1.0..=2_000_000.0;
        /// The heights of black and white, or of the lowest and highest cell of a file with real heights, in metres.
        /// Without it, those are kept, and a picture runs from 0 to 1000 m.
        range_m: Option<[f64; 2]> = None, -12_000.0..=12_000.0;
        /// How far it is turned clockwise, in degrees.
        rotation_deg: f64 = 0.0, -360.0..=360.0;
        /// How it meets the ground.
        mode: Mode = Mode::Add, ..;
        /// How far inside its edge it has its full strength, in metres.
        blend_m: f64 = 20.0, 0.0..=100_000.0;
    }
}

/// A larger map is averaged down to this many cells a side.
const MAX_SIDE: u32 = 2048;

/// With the field that it is laid on: the heights, or in its survey the ground that roads are planned over.
#[derive(Debug)]
struct Stamped(Stamp, SharedMap, Quantity);

pub fn build(values: &Values, open: OpenMap) -> Result<Arc<dyn Stage>> {
    Ok(Arc::new(Stamped(Stamp::read(values), open(Voids::Fill)?, HEIGHT)))
}

impl Stage for Stamped {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(self.2, 0)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (Self(params, SharedMap(map), ground), run, region) = (self, context.run, context.region);
        let (plane, own) = (context.ladder.plane(region.grid), Grid::new(map.size(), Edges::Clamp));
        let size_m = params.width_m * own.extent() / own.extent().x;
        let middle = plane.cells(on_map("at", params.at.as_ref(), plane.size_m)?[0]);
        let (anchor, reach) = (middle.floor(), (size_m.length() / 2.0 / plane.cell_m()).ceil() + 1.0);
        let [low, high] = region.corners();
        if region.grid.offset((low + high) / 2.0, middle).abs().cmpgt((high - low) / 2.0 + reach).any() {
            return context.put(*ground, context.field(*ground)?.clone());
        }
        let cells = (size_m.max_element() / context.spacing.mean_m()).ceil() as u32;
        let grid = own.with_long_side(own.long_side().min(MAX_SIDE).min(cells));
        // From a step on the ground, east and south in cells, to one on the stamp.
        let turn = heading(-params.rotation_deg / 360.0);
        let on_stamp = |step: DVec2| turn.rotate(step * plane.cell_m()) * grid.extent() / size_m;
        let words = |at: DVec2| at.to_array().map(|part| fixed(part, 16));
        let blend = (params.blend_m * grid.extent() / size_m).min(grid.extent() / 2.0);
        let kernel = (run.kernel(shader!("land/stamp")).constant("MODE", params.mode as u32))
            .read("height", context.field(*ground)?)
            .read("source", &InputMap(map.smoothed()).field(run, grid.whole(), map.rescaled(params.range_m))?)
            .set("anchor", anchor.as_ivec2().to_array())
            .set("reach", reach.as_ivec2().to_array())
            .set("start_q16", words(on_stamp(anchor + 0.5 - middle) + grid.extent() / 2.0))
            .set("east_q16", words(on_stamp(dvec2(1.0, 0.0))))
            .set("south_q16", words(on_stamp(dvec2(0.0, 1.0))))
            .set("blend", blend.to_array().map(|cells| q12(cells).max(1)))
            .set("limit", q12(MAX_HEIGHT_M.into()));
        context.put(*ground, run.pass("stamp", || kernel.cost(96).make(region))?)
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        on_map("at", self.0.at.as_ref(), ladder.map_m).map(drop)
    }

    fn survey(&self) -> Option<Arc<dyn Stage>> {
        Some(Arc::new(Self(self.0.clone(), self.1.clone(), GRADED)))
    }

    fn bounds_m(&self, [low, high]: [f64; 2]) -> [f64; 2] {
        let to_metres = self.1.0.rescaled(self.0.range_m);
        let [first, second] = self.1.0.extremes_m().map(|metres| f64::from(to_metres(metres as f32)));
        match self.0.mode {
            Mode::Add => [low + first.min(second).min(0.0), high + first.max(second).max(0.0)],
            _ => [low.min(first).min(second), high.max(first).max(second)],
        }
    }
}
