//! Drains what the drawings have dammed, and gives each drawn lake an outlet at its level.

use super::drawing::Drawn;
use crate::error::{Result, refuse};
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{DRAWN, HEIGHT, MAP_EDGE, UNDRAWN};
use crate::terrain::map_edge::MapEdge;
use crate::terrain::outlets::Dammed;
use crate::units::Spacing;

/// A lake may end this far from its level.
const LEVEL_TOLERANCE_M: f32 = 0.5;

#[derive(Debug)]
pub struct Outlets;

impl Stage for Outlets {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).reads(&[UNDRAWN, DRAWN, MAP_EDGE]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (drawn, before) = (context.record::<Drawn>(DRAWN)?, context.raster(UNDRAWN)?);
        let drawn_on = context.raster(HEIGHT)?;
        let dammed = Dammed {
            before,
            height: drawn_on.clone(),
            spacing: context.spacing,
            edge: context.record::<MapEdge>(MAP_EDGE)?.of(drawn_on),
            lakes: drawn.lakes.iter().map(|lake| (lake.deepest(drawn_on), lake.level_m)).collect(),
            key: context.key("drainage"),
        };
        let (height, levels) = context.on_host(|| dammed.drained())?;
        for (lake, spill_m) in drawn.lakes.iter().zip(levels) {
            let (name, level_m) = (&lake.name, lake.level_m);
            if height[lake.deepest(drawn_on)] >= level_m {
                refuse!("stage `{name}`: a later stage has filled this lake; move one of them");
            } else if spill_m > level_m + LEVEL_TOLERANCE_M {
                refuse!(
                    "stage `{name}`: its level is {level_m} m, but higher lakes leave it no way out below {spill_m:.0} m"
                );
            } else if spill_m < level_m - LEVEL_TOLERANCE_M {
                refuse!(
                    "stage `{name}`: its level is {level_m} m, but its rim lets the water out at {spill_m:.0} m. \
                     Move it away from the edge of the map, the sea and other lakes, or change `level_m`"
                );
            }
        }
        context.put(HEIGHT, height)
    }
}
