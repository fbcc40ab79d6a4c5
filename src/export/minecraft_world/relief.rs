//! The shape of the columns: ground, water that its banks hold, falls, graded roads and bridges.

use glam::IVec2;

use super::fit::SEA_Y;
use super::habitat::{self, Habitat};
use super::land::Land;
use super::plot::{Area, Plot, SIDES, dice, noise};
use super::roads::{GRADING, Way};
use super::water::{self, DRY, Wet};
use crate::error::Result;
use crate::terrain::raster::lerp;

/// Ground between cells gets bumps so many blocks high and wide, or its contours would be smooth curves.
const BUMPS: (f32, i32) = (0.9, 7);
/// The most blocks by which the border of a biome is moved, so that the cells do not show.
const MAX_FRAY: f64 = 6.0;

/// The levels of a column's top blocks. What it lacks is at [`DRY`].
#[derive(Debug, Clone, Copy)]
pub struct Relief {
    pub ground: i32,
    pub water: i32,
    /// Flowing water, which comes down from a higher neighbour onto `water`.
    pub fall: i32,
    /// A bridge.
    pub deck: i32,
    pub way: Way,
    pub habitat: &'static Habitat,
}

impl Relief {
    pub fn is_wet(&self) -> bool {
        self.water != DRY
    }
}

/// The ground before rounding, its water and its habitat, on the map and in its skirt.
fn natural(land: &Land, area: Area) -> Result<(Plot<f32>, Plot<Wet>, Plot<&'static Habitat>)> {
    let (fit, beyond, sampled) = (land.fit, &land.beyond, land.layers.land(area)?);
    let (bumps, fray) = (land.key.named("bumps"), land.key.named("fray"));
    let height = BUMPS.0 * (1.0 - fit.step.min_element() as f32).max(0.0);
    let mut ground_y = Plot::from_fn(area, |at| {
        // None at the shore, which they would break into puddles.
        let inland = (sampled[at].0 - SEA_Y as f32).abs().min(1.0);
        sampled[at].0 + height * inland * (noise(bumps, at, BUMPS.1) - 0.5)
    });
    let mut wet = water::lay(fit, &land.layers, &ground_y)?;
    for at in area.places().filter(|&at| !fit.map.holds(at)) {
        // A lake or a river ends at the edge, against ground that is level with it.
        let filled_y =
            if land.has_sea && wet[at].y == SEA_Y { ground_y[at] } else { ground_y[at].max(wet[at].y as f32) };
        ground_y[at] = lerp(filled_y, beyond.y as f32, beyond.share(at));
        wet[at] = Wet { y: if land.has_sea && ground_y[at] < SEA_Y as f32 - 0.01 { SEA_Y } else { DRY }, depth: 1 };
    }
    let reach = (1.0 / fit.step.min_element()).min(MAX_FRAY) as f32;
    let habitats = Plot::from_fn(area, |at| {
        let moved = IVec2::from([0, 1].map(|axis| (2.0 * reach * (noise(fray.at(axis), at, 4) - 0.5)) as i32));
        let is_beyond =
            !fit.map.holds(at) && beyond.share(at) > 0.3 + 0.5 * noise(fray, at, 12) + 0.1 * dice(fray, at).unit();
        match sampled[at + moved].1 {
            _ if wet[at].y == SEA_Y && land.has_sea && ground_y[at] < SEA_Y as f32 => &habitat::SEA,
            _ if wet[at].is_wet() && fit.map.holds(at) => &habitat::RIVER,
            _ if is_beyond && !beyond.is_sea() => beyond.habitat,
            own if own.is(&habitat::SEA) && ground_y[at] < (SEA_Y + 3) as f32 => &habitat::BEACH,
            own if own.is(&habitat::SEA) => &habitat::GRASSLAND,
            own => own,
        }
    });
    Ok((ground_y, wet, habitats))
}

/// Columns near the border of `area` lack their neighbours, and are not right.
pub fn shape(land: &Land, area: Area) -> Result<Plot<Relief>> {
    let (mut ground_y, wet, habitats) = natural(land, area)?;
    let (wet, ways) = (water::settle(wet, &mut ground_y), land.roads.lay(area));
    let graded_y = |at: IVec2| {
        let paved = Area::around(at, GRADING).places().filter(|&at| ways[at].is_paved());
        let (sum, count) = paved.fold((0.0, 0.0), |(sum, count): (f32, f32), at| {
            (sum + if wet[at].is_wet() { wet[at].y as f32 + 1.5 } else { ground_y[at] }, count + 1.0)
        });
        (count > 0.0).then(|| (sum / count).round() as i32)
    };
    Ok(Plot::from_fn(area, |at| {
        let (own, way, beside) = (wet[at], ways[at], SIDES.map(|side| wet[at + side].y));
        let highest = beside.into_iter().max().unwrap_or(DRY);
        let road_y = if way == Way::None { None } else { graded_y(at) };
        let (ground, habitat) = (ground_y[at].round() as i32, habitats[at]);
        if !own.is_wet() {
            let ground = road_y.filter(|_| way.is_paved()).unwrap_or(ground).max(highest);
            return Relief { ground, water: DRY, fall: DRY, deck: DRY, way, habitat };
        }
        // Only its top block spills over the lip of a fall.
        let is_lip = beside.iter().any(|&y| y != DRY && y < own.y);
        Relief {
            ground: if is_lip { own.y - 1 } else { ground.min(own.y - own.depth) },
            water: own.y,
            fall: if highest > own.y { highest } else { DRY },
            deck: road_y.map_or(DRY, |y| y.max(own.y.max(highest) + 1)),
            way,
            habitat,
        }
    }))
}
