//! Landscapes: coast, ranges, climate and water on the world grid, then detail tile by tile.

mod basins;
mod chart;
mod climate;
mod detail;
mod fields;
mod hydrology;
mod kernels;
mod ladder;
mod outline;
mod own_land;
mod plates;
mod relief;
mod shore;
mod survey;
mod tile;
mod uplift;

use super::plan::{Plan, Stages};
use crate::error::Result;
use crate::gpu::{Field, Run};
use crate::kernels::light::{self, Light};
use crate::kernels::resample::shrink_toward;
use crate::layer::Layer;
use crate::terrain::raster::Raster;
use fields::Site;
use ladder::Ladder;

/// The layers of a landscape: all that come before the globe.
pub const LAYERS: &[Layer] = Layer::ALL.split_at(Layer::Globe as usize).0;
/// Those that are baked when none are named.
pub const DEFAULT_LAYERS: &[Layer] = {
    use Layer::{Biome, Features, Height, Height16, Land, Map, Normal, Splat, Water};
    &[Height, Height16, Land, Map, Normal, Water, Biome, Splat, Features]
};

/// A landscape with everything of unlimited reach decided.
pub struct Landscape<'a> {
    plan: &'a Plan<'a>,
    ladder: Ladder,
    ground: detail::Ground,
    climate: climate::Weather,
    hydrology: hydrology::Hydrology,
    waters: chart::Waters,
    pattern: Field,
    light: Light,
    /// The open sky on the world grid, whatever the size.
    sky: Field,
    life: super::life::Lazy<'a>,
}

/// Heights on the world grid, and what droplets did to them.
fn grow_land(site: &Site, stages: Stages) -> Result<(Raster, Field)> {
    stages("coast", 0.0);
    let outline = outline::draw(site)?;
    let bedrock = uplift::bedrock(site, outline)?;
    stages("ranges", 0.15);
    let (height, setting) = relief::raise(site, &bedrock, || shore::Setting::new(site, &bedrock))?;
    stages("valleys", 0.45);
    let height = shore::shape(site, &height, &bedrock, &setting)?;
    let (height, change) = relief::weather(site, &height, &bedrock)?;
    Ok((basins::sink(site, height)?, change))
}

impl<'a> Landscape<'a> {
    /// Does all the work on the world grid.
    pub fn new(run: &Run, plan: &'a Plan<'a>, stages: Stages) -> Result<Self> {
        let ladder = Ladder::new(plan);
        run.compiling(kernels::ahead(run, plan, &ladder), ladder.world(), || Self::on(ladder, run, plan, stages))
    }

    fn on(ladder: Ladder, run: &Run, plan: &'a Plan<'a>, stages: Stages) -> Result<Self> {
        let site = Site { run, plan, ladder: &ladder, params: &plan.params };
        let (mut height, change) = match plan.inputs.from {
            Some(map) => (own_land::on_world_grid(&site, map)?, None),
            None => grow_land(&site, stages).map(|(height, change)| (height, Some(change)))?,
        };
        stages("climate", 0.65);
        let climate = climate::Weather::new(&site, &height)?;
        stages("rivers", 0.7);
        let (balance, spacing) = (hydrology::water_balance(&site, &height, &climate)?, ladder.spacing(ladder.world()));
        let route = || hydrology::Hydrology::new(plan, spacing, &mut height, balance);
        let (hydrology, pattern) = run.beside("rivers", route, || climate.ground_cover(&site))?;
        stages("cover", 0.85);
        let height = site.upload(&height)?;
        let cast = || light::cast(run, &height, spacing, &plan.params.shade);
        let (waters, Light { sun, sky }) = chart::Waters::new(&site, &hydrology, cast)?;
        let light = Light { sun: shrink_toward(run, &sun, plan.grid)?, sky: shrink_toward(run, &sky, plan.grid)? };
        let (ground, life) = (detail::Ground { height, change }, Default::default());
        Ok(Self { plan, ladder, ground, climate, hydrology, waters, pattern, light, sky, life })
    }
}
