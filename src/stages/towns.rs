//! Reads off the world grid what people and trees need to know, and settles the land.

use super::drawn::drawing::Drawn;
use super::fields::{
    ASH, COURSES, DRAWN, HEIGHT, HILLS, ICE, LAVA, LIFE, PATTERN, RAIN, SAND, SEA_LEVEL_C, SKY, UNDRAWN, WATERS,
};
use super::local_climate::{LocalClimate, classes};
use super::mottle::mottle;
use super::rivers::Waters;
use crate::error::Result;
use crate::kernels::cover::{BIOMES, Climate, Extras, Surface};
use crate::kernels::paint::plain;
use crate::kernels::{distance, resample, weather};
use crate::life::land::{Growth, Land};
use crate::life::{Life, Settings};
use crate::pipeline::{Access, Quantity, Stage, StageContext};
use crate::terrain::raster::Raster;
use crate::terrain::rivers::River;
use crate::units::{DISTANCE_BITS, Q12, Spacing};

/// Cover is read on a grid of at most this many cells a side.
const COVER_SIDE: u32 = 512;
/// A river's line can wet a cell this far away on a grid half as fine as the world's.
const CLEARANCE: f32 = 3.2;
/// On a sphere that would keep every town a long journey from any water.
const SPHERE_CLEARANCE: f32 = 0.5;
/// What landforms lay on the ground, each with the amount that makes it waste and the biome that it then counts as.
const DEPOSITS: [(Quantity, f32, &str); 4] =
    [(ICE, 0.0, "snow and ice"), (SAND, 0.3, "hot desert"), (LAVA, 0.2, "hot desert"), (ASH, 0.6, "hot desert")];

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

#[derive(Debug)]
pub struct Towns {
    pub settings: Settings,
    pub on_sphere: bool,
    pub lapse_c_per_km: f64,
    /// Whether the recipe draws any land, water or town.
    pub drawn: bool,
}

impl Towns {
    fn growth(&self, context: &StageContext) -> Result<Growth> {
        let (run, grid, sea_level_c) = (context.run, context.ladder.at_most(COVER_SIDE), context.field(SEA_LEVEL_C)?);
        let (height, dry) = (resample::to_grid(run, context.field(HEIGHT)?, grid)?, plain(run, [0; 4])?);
        let (mottle, lapse) = (mottle(context, grid.whole())?, self.lapse_c_per_km);
        let (temperature, words) = if self.on_sphere {
            let year = LocalClimate(lapse).weather(context, [SEA_LEVEL_C, RAIN], [&height, &mottle], grid.whole())?;
            (year[0].clone(), Some(classes(context, &height, &year)?))
        } else {
            (weather::temperature(run, sea_level_c, &height, lapse, grid.whole())?, None)
        };
        let climate = words.as_ref().map_or_else(|| super::cover::yearly(context), |own| Ok(Climate::Classes(own)))?;
        let surface = Surface {
            ground: [&height, &dry, &dry],
            temperature: &temperature,
            mottle: &mottle,
            sky: context.field(SKY)?,
            spacing: context.ladder.spacing(grid).of_relief(grid),
            region: grid.whole(),
        };
        let [albedo, ..] = surface.cover(run, climate, None, &Extras::default(), context.key("cover"))?;
        let (words, table) = (run.download(&albedo)?, BIOMES.iter().map(|name| qualities(name)).collect::<Vec<_>>());
        let mut cells: Vec<_> = words.iter().map(|word| table[(word >> 24) as usize]).collect();
        for (quantity, least, biome) in DEPOSITS {
            let Some(amounts) = context.raster_if_any(quantity)?.map(|own| own.resized(grid)) else { continue };
            cells
                .iter_mut()
                .zip(amounts.values)
                .filter(|cell| cell.1 > least)
                .for_each(|cell| *cell.0 = qualities(biome));
        }
        let [wood, fertile, arid, ice] = [0, 1, 2, 3].map(|quality| Raster::from_fn(grid, |cell| cells[cell][quality]));
        let (warmth, sea_level_c) = (context.download(&temperature, Q12)?, context.raster(SEA_LEVEL_C)?.clone());
        Ok(Growth { wood, fertile, arid, ice, warmth, sea_level_c })
    }

    fn survey(&self, context: &StageContext) -> Result<Land> {
        let (floor, waters) = (context.raster(HEIGHT)?, context.record::<Waters>(WATERS)?);
        // On a sphere the heights are those of the valleys' floors, and people must cross the hills too.
        let height = match context.raster_if_any(HILLS)? {
            Some(hills) => Raster::from_fn(floor.grid, |cell| floor[cell] + hills[cell]),
            None => floor.clone(),
        };
        // A drawn peak must not change the level of all other ground.
        let natural = if self.drawn { context.raster(UNDRAWN)? } else { &height };
        let (mut dry, lowest, highest) = (height.clone(), natural.lowest().max(0.0), natural.highest());
        let limits = if self.drawn { [0.0, 1.0] } else { [f32::MIN, f32::MAX] };
        waters.lakes.iter().flat_map(|lake| &lake.cells).for_each(|&cell| dry[cell] = 0.0);
        let distances = [distance::from_shore(context.run, context.field(HEIGHT)?)?, context.distance(&dry)?];
        let [shore, still] = context.download_all(distances.each_ref().map(|field| (field, DISTANCE_BITS)))?;
        Ok(Land {
            spacing: context.spacing,
            level: height.map(|metres| ((metres - lowest) / (highest - lowest).max(1.0)).clamp(limits[0], limits[1])),
            shore,
            still,
            growth: self.growth(context)?,
            rivers: waters.rivers.clone(),
            lakes: waters.lakes.clone(),
            clearance: if height.grid.is_sphere() { SPHERE_CLEARANCE } else { CLEARANCE },
            height,
        })
    }
}

impl Stage for Towns {
    fn access(&self, _: Spacing) -> Access {
        let access = Access::writes(&[LIFE]);
        (if self.on_sphere { LocalClimate::reading(access) } else { access.reads(&[PATTERN]) })
            .reads(&[HEIGHT, WATERS, COURSES, SEA_LEVEL_C, RAIN, SKY])
            .may_read(&[HILLS])
            .may_read(&DEPOSITS.map(|deposit| deposit.0))
            .reads(if self.drawn { &[DRAWN, UNDRAWN] } else { &[] })
            .on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (land, key) = (context.run.pass("survey", || self.survey(context))?, context.key("life"));
        let mut settings = self.settings.clone();
        if self.drawn {
            settings.founded.clone_from(&context.record::<Drawn>(DRAWN)?.towns);
        }
        let life = context.on_host(|| Life::new(land, &settings, false, key))?;
        context.put_record(LIFE, Life { courses: Some(context.record::<Vec<River>>(COURSES)?.to_vec()), ..life })
    }
}
