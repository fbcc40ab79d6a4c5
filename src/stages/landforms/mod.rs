//! The world stages that make kinds of land, and the stages that carry what they leave down to the output's cells.

pub mod beds;
pub mod dunes;
pub mod glacier;
pub mod karst;
pub mod mantle;
pub mod meanders;
pub mod outcrop;
pub mod strata;
pub mod volcano;

use super::fields::{HEIGHT, MAP_EDGE, POROUS, SETTLED};
use crate::error::{Result, refuse};
use crate::params::Noise;
use crate::pipeline::{Ladder, StageContext};
use crate::terrain::map_edge::MapEdge;
use crate::terrain::raster::Raster;

/// The value of the field `POROUS` for ground that rivers can cross.
const PERVIOUS: f32 = 0.75;

/// Noise on the world grid, from about -1 to 1, with features of this width.
fn noise(context: &StageContext, purpose: &str, wavelength_m: f64, octaves: u32) -> Result<Raster> {
    let frequency = super::operators::noise::frequency(wavelength_m, context.ladder);
    context.noise(purpose, Noise { frequency, octaves, amplitude: 0.8, ..Noise::DEFAULT }, context.region.grid)
}

/// Refuses a sphere, for a landform that is far smaller than one of its cells.
fn check_flat(ladder: &Ladder) -> Result<()> {
    if ladder.world().is_sphere() {
        refuse!("its forms are too small for a sphere; bake a region, and add it to a flat recipe with --from");
    }
    Ok(())
}

/// The edge of the map, for the heights that the stage finds.
fn map_edge(context: &StageContext) -> Result<MapEdge> {
    Ok(context.record::<MapEdge>(MAP_EDGE)?.of(context.raster(HEIGHT)?))
}

/// Whether an earlier landform keeps its hollows at a cell, as craters, sinkholes and oxbows are kept. No later one silts
/// them up.
fn earlier_hollows<'a>(context: &'a StageContext) -> Result<impl Fn(usize) -> bool + Sync + 'a> {
    let shares = [context.raster_if_any(POROUS)?, context.raster_if_any(SETTLED)?];
    Ok(move |cell: usize| shares.iter().flatten().any(|share| share[cell] > 0.5))
}

/// The length that `key` gives, or else `usual_m` as far as the world can hold it. It must span `min_cells` of the world
/// grid, and fit the map.
fn length_m(key: &str, given_m: Option<f64>, usual_m: f64, min_cells: f64, ladder: &Ladder) -> Result<f64> {
    let (least_m, most_m) = (min_cells * ladder.world_plane().cell_m().max_element(), ladder.long_side_m());
    match given_m {
        Some(given_m) if given_m < least_m => refuse!(
            "`{key}` is {given_m}, but the world grid holds none under {:.0} m. Raise that or `world.grid`, or lower \
             `world.extent_m`",
            least_m.ceil()
        ),
        Some(given_m) if given_m > most_m => refuse!("`{key}` is {given_m}, but the map is only {most_m:.0} m long"),
        _ => Ok(given_m.unwrap_or(usual_m.min(most_m).max(least_m))),
    }
}
