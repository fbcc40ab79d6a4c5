//! Makes one region file. Only that region's columns are in memory, with a margin for what reaches in from outside.

use glam::{IVec2, IVec3, ivec3};

use super::anvil::{self, REGION_CHUNKS};
use super::blocks::Block;
use super::chunk::Chunk;
use super::cover::{self, Cover};
use super::land::Land;
use super::plot::{Area, CHUNK, Plot, SIDES};
use super::relief::{self, Relief};
use super::shapes::{MAX_RADIUS, Shape};
use super::woods::Woods;
use crate::error::{Error, Result};
use crate::export::job::Stage;
use crate::workers;

/// The blocks along a region.
pub const SIDE: i32 = REGION_CHUNKS * CHUNK;
/// More than the reach of all steps together: settling water, grading, banks, slopes, shapes, and houses with their streets.
const MARGIN: i32 = 32;
/// A place to spawn that is not level counts as so many blocks further off.
const UNEVEN: i64 = 64;

/// A place to spawn, after how bad it is.
pub type Spawn = (i64, IVec3);

/// The open, dry and level column that is nearest to the land's `home`.
fn spawn(land: &Land, area: Area, reliefs: &Plot<Relief>, covers: &Plot<Cover>, shapes: &[Shape]) -> Option<Spawn> {
    let mut shaded = Plot::filled(area, false);
    shapes.iter().flat_map(|shape| shape.area().within(area).places()).for_each(|at| shaded[at] = true);
    let is_open = |&at: &IVec2| !shaded[at] && !reliefs[at].is_wet() && covers[at].plant == Block::Air;
    let judged = area.within(land.fit.map).places().filter(is_open).map(|at| {
        let y = reliefs[at].ground;
        let is_level = SIDES.iter().all(|&side| reliefs[at + side].ground == y);
        let away = (at - land.home).as_dvec2().length() as i64;
        (away + if is_level { 0 } else { UNEVEN }, ivec3(at.x, y + 1, at.y))
    });
    judged.min_by_key(|spawn| spawn.0)
}

/// Gives its best place to spawn, if it has any.
pub fn write(stage: &Stage, land: &Land, woods: &Woods, number: IVec2) -> Result<Option<Spawn>> {
    let area = Area::new(number * SIDE, IVec2::splat(SIDE)).within(land.beyond.save);
    let reliefs = relief::shape(land, area.grown(MARGIN))?;
    let covers = cover::lay(land, &reliefs)?;
    let mut shapes = woods.shapes(area.grown(MAX_RADIUS), &reliefs, &covers);
    // Past the save, the game makes chunks that know nothing of them.
    shapes.retain(|shape| land.beyond.save.grown(-MAX_RADIUS).holds(shape.at));

    let chunks = area.squares(CHUNK);
    let mut shapes_from_chunk = Plot::filled(chunks, Vec::new());
    for shape in &shapes {
        shape.area().squares(CHUNK).within(chunks).places().for_each(|chunk| shapes_from_chunk[chunk].push(*shape));
    }
    let name = format!("region/r.{}.{}.mca", number.x, number.y);
    let packed = workers::map(chunks.places(), |chunk| {
        stage.job.cancel().check()?;
        let chunk = Chunk::new(land, chunk, &reliefs, &covers, &shapes_from_chunk[chunk]);
        anvil::pack(&chunk).map_err(Error::writing(stage.folder))
    })?;
    stage.file(&name, |file| anvil::write_region(file, packed))?;
    Ok(spawn(land, area, &reliefs, &covers, &shapes))
}
