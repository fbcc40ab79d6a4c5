//! A dungeon's passages, entrance and exit.

use glam::DVec2;
use serde_json::json;

use crate::draw::{Drawing, faint, rgb};
use crate::error::Result;
use crate::gpu::{Field, Run};
use crate::life::geojson::{Collection, Projection};
use crate::line::rectangle;
use crate::terrain::passages::Floor;
use crate::world::plan::Plan;

/// The way in and the way out, if there is any floor.
pub struct Ends(Option<([DVec2; 2], u32)>);

/// The spins with passages dug between the caves, and the ends of the longest walk.
pub fn dig(plan: &Plan, run: &Run, spins: &Field) -> Result<(Field, Ends)> {
    run.pass("passages", || {
        let mut floor =
            Floor { grid: plan.grid, open: run.download(spins)?.into_iter().map(|spin| spin > 0).collect() };
        if plan.params.passages.connect {
            floor.connect(plan.key.named("passages"));
        }

        let ends = Ends(floor.ends().map(|(cells, steps)| (cells.map(|cell| plan.grid.centre(cell)), steps)));
        let spins: Vec<_> = floor.open.iter().map(|&open| if open { 1 } else { -1 }).collect();
        Ok((run.upload(plan.grid.whole(), &spins)?, ends))
    })
}

impl Ends {
    /// A green mark on the entrance and a red one on the exit.
    pub fn marks(&self, plan: &Plan) -> Drawing {
        let (mut drawing, size) = (Drawing::default(), (f64::from(plan.grid.long_side()) / 128.0).max(1.0));
        for (at, colour) in self.0.iter().flat_map(|ends| ends.0).zip([rgb(0x3fd06a), rgb(0xf0483a)]) {
            drawing.wrapped(plan.grid, plan.grid.extent(), |drawing| {
                drawing.pen(at, size).discs([(DVec2::ZERO, 3.0)], faint(colour, 0.35));
                drawing.pen(at, size).area(&rectangle(DVec2::splat(-1.5), DVec2::splat(1.5)), colour);
            });
        }
        drawing
    }

    /// The file of the `features` layer.
    pub fn features(&self, plan: &Plan) -> Vec<u8> {
        let map = Projection::new(plan.grid, plan.georef.clone()).clipped(plan.part_corners());
        let mut features = Collection::new(&map);
        for (places, steps) in self.0.iter() {
            for (at, kind) in places.iter().zip(["entrance", "exit"]) {
                features.add_point(&json!({"kind": kind, "steps": steps}), map.point(*at));
            }
        }
        features.finish()
    }
}
