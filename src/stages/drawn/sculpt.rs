//! A rough height map as the masses of the land.

use std::sync::Arc;

use glam::DVec2;

use crate::error::Result;
use crate::formats::Voids;
use crate::params::schema::{Table, Values, table};
use crate::params::settings::FileName;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::stages::map_reader::{InputMap, OpenMap, SharedMap};
use crate::terrain::noise::push;
use crate::terrain::raster::Raster;
use crate::terrain::regrowth::Masses;
use crate::units::Spacing;

table! {
    /// Makes the land anew from a rough height map or a grey painting: the same masses, with real valleys.
    sculpt: Sculpt {
        /// The map, which is stretched over the world. It must be given.
        file: Option<FileName> = None, ..;
        /// The heights of black and white, or of the lowest and highest cell of a file with real heights, in metres.
        /// Without it, those are kept, and a picture runs from 0 to 1000 m. At or below 0 is sea.
        range_m: Option<[f64; 2]> = None, -12_000.0..=12_000.0;
        /// Length of the valleys, as a share of the longer side. Smaller forms of the sculpt are worn away.
        valleys: f64 = 0.15, 0.02..=0.5;
        /// How far its shores and contours stray from what is drawn. At 0, or in a world that wraps, they do not.
        roughness: f64 = 1.0, 0.0..=2.0;
    }
}

/// The bends that roughen it: the width and the depth of each, in lengths of a valley.
const PUSHES: [(f64, f64); 2] = [(0.6, 0.07), (0.13, 0.02)];

#[derive(Debug)]
struct Sculpted(Sculpt, SharedMap);

pub fn build(values: &Values, open: OpenMap) -> Result<Arc<dyn Stage>> {
    Ok(Arc::new(Sculpted(Sculpt::read(values), open(Voids::Fill)?)))
}

impl Stage for Sculpted {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (Self(params, SharedMap(map)), key) = (self, context.key("valleys"));
        let field = InputMap(map.smoothed()).field(context.run, context.region, map.rescaled(params.range_m))?;
        let target: Raster = context.download(&field, HEIGHT.bits)?;
        let (grid, valley_cells) = (target.grid, params.valleys * f64::from(target.grid.long_side()));
        let target = Raster::from_fn(grid, |cell| {
            let (at, free) = (grid.centre(cell), if grid.wraps()[0] { 0.0 } else { params.roughness });
            let pushes = PUSHES.map(|(width, depth)| {
                depth * valley_cells * push(key.at(width.to_bits()), at / (width * valley_cells))
            });
            target.sample(at + free * pushes.into_iter().sum::<DVec2>())
        });
        let masses = Masses::whole(target, context.spacing, (params.valleys * context.ladder.long_side_m()) as f32);
        context.put(HEIGHT, context.on_host(|| masses.regrown(key))?)
    }
}
