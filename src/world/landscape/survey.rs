//! Reads off a landscape what people and trees need to know. None of it depends on the size asked for.

use super::Landscape;
use super::fields::Site;
use crate::error::Result;
use crate::gpu::Run;
use crate::kernels::cover::{BIOMES, Surface};
use crate::kernels::light::Light;
use crate::kernels::paint::plain;
use crate::kernels::water::Flooded;
use crate::kernels::{distance, resample, weather};
use crate::life::land::{Growth, Land};
use crate::terrain::raster::Raster;
use crate::world::life::Settled;

/// Cover is read on a grid of at most this many cells a side.
const COVER_SIDE: u32 = 512;
/// A river's line can wet a cell this far away on a grid half as fine as the world's.
const CLEARANCE: f32 = 3.2;

/// How wooded, how fertile, how arid and how icy a biome is.
fn qualities(biome: &str) -> [f32; 4] {
    match biome {
        "boreal forest" => [1.0, 0.3, 0.0, 0.0],
        "temperate forest" | "tropical seasonal forest" => [1.0, 0.8, 0.0, 0.0],
        "temperate rainforest" | "tropical rainforest" => [1.0, 0.6, 0.0, 0.0],
        "grassland" => [0.05, 1.0, 0.0, 0.0],
        "savanna" => [0.12, 0.5, 0.3, 0.0],
        "shrubland" => [0.06, 0.3, 0.4, 0.0],
        "cold desert" | "hot desert" => [0.0, 0.0, 1.0, 0.0],
        "snow and ice" => [0.0, 0.0, 0.0, 1.0],
        _ => [0.0; 4],
    }
}

impl<'a> Landscape<'a> {
    fn growth(&self, site: &Site) -> Result<Growth> {
        let (run, grid, climate) = (site.run, self.ladder.at_most(COVER_SIDE), &self.climate);
        let (height, none) = (resample::to_grid(run, &self.ground.height, grid)?, plain(run, [0; 4])?);
        let temperature = weather::temperature(run, &climate.sea_level_c, &height, &site.params.climate, grid.whole())?;
        let surface = Surface {
            water: &Flooded { height, depth: none.clone(), river: none.clone(), flow: none },
            temperature: &temperature,
            mottle: &self.mottle(grid).make(run, grid.whole())?,
            light: &Light { sun: self.sky.clone(), sky: self.sky.clone() },
            spacing: self.ladder.spacing(grid),
        };
        let [albedo, _] =
            surface.cover(run, [&climate.rain, &climate.sea_level_c, &self.pattern], site.key("cover"))?;
        let (words, table) = (run.download(&albedo)?, BIOMES.iter().map(|name| qualities(name)).collect::<Vec<_>>());
        let [wood, fertile, arid, ice] =
            [0, 1, 2, 3].map(|quality| Raster::from_fn(grid, |cell| table[(words[cell] >> 24) as usize][quality]));
        let (warmth, sea_level_c) = (site.download(&temperature, 12)?, site.download(&climate.sea_level_c, 12)?);
        Ok(Growth { wood, fertile, arid, ice, warmth, sea_level_c })
    }

    pub(super) fn survey(&self, run: &Run) -> Result<Land> {
        let site = Site { run, plan: self.plan, ladder: &self.ladder, params: &self.plan.params };
        let (height, lakes) = (site.download(&self.ground.height, 12)?, self.hydrology.lakes.clone());
        let mut dry = height.clone();
        lakes.iter().flat_map(|lake| &lake.cells).for_each(|&cell| dry[cell] = 0.0);
        let (lowest, highest) = (height.values.iter().copied().fold(f32::MAX, f32::min).max(0.0), height.highest());
        Ok(Land {
            spacing: self.ladder.spacing(height.grid),
            level: height.map(|metres| (metres - lowest) / (highest - lowest).max(1.0)),
            shore: site.download(&distance::from_shore(run, &self.ground.height)?, 8)?,
            still: site.download(&site.distance(&dry)?, 8)?,
            growth: self.growth(&site)?,
            rivers: self.hydrology.rivers.clone(),
            clearance: CLEARANCE,
            height,
            lakes,
        })
    }

    /// The life on this land.
    pub(super) fn settled(&self, run: &Run) -> Result<&Settled<'a>> {
        self.life.get(run, self.plan, || self.survey(run))
    }
}
