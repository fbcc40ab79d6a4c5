//! Planets: noise sampled on the sphere, drawn as an equirectangular map or as a lit ball.
//!
//! Every height is a function of a point of the sphere, so there is no seam and no pole, and a tile needs nothing from
//! the rest of the planet but its sea level.

mod continents;
pub(crate) mod palette;
mod surface;
mod terrain;
#[cfg(test)]
mod tests;
mod tile;

use super::globe::{Ball, Face};
use super::plan::{Inputs, Plan};
use crate::error::{Result, refuse};
use crate::gpu::Run;
use crate::grid::Region;
use crate::params::Params;
use crate::random::Key;
use crate::recipe::{Model, Recipe};
use palette::Palette;

/// A planet whose sea level is known.
pub struct Planet<'a> {
    plan: &'a Plan<'a>,
    params: &'a Params,
    key: Key,
    palette: Palette,
    shore: continents::Shore,
}

impl<'a> Planet<'a> {
    /// Surveys the planet of `plan`.
    pub fn new(run: &Run, plan: &'a Plan<'a>) -> Result<Self> {
        let (params, key) = (&plan.params, plan.key.named("planet"));
        let shore = run.pass("survey", || continents::Shore::find(run, params, key))?;
        Ok(Self { plan, params, key, palette: Palette::of(&params.planet), shore })
    }

    /// `work` on the planet as a ball, which samples the sphere itself and not the map.
    fn with_ball<T>(&self, run: &Run, work: impl FnOnce(Ball) -> Result<T>) -> Result<T> {
        let face = &|view, region: Region| {
            let ground = self.ground(run, view, region.grow(1))?;
            let slope = self.slope(run, view, &ground, region)?;
            let cover = self.cover(run, &ground, &slope, &self.weather(run, view, &ground, region)?)?;
            Ok(Face { albedo: cover.albedo, finish: cover.finish, slope })
        };
        work(Ball {
            params: self.params,
            sky: self.palette.sky,
            cloud: self.palette.cloud,
            key: self.key,
            winding: 1.0,
            face,
        })
    }
}

/// The planet of `recipe` as a lit ball: `side` x `side` RGBA pixels with straight alpha.
pub fn globe(run: &Run, recipe: &Recipe, side: u32) -> Result<Vec<u8>> {
    if recipe.model != Model::Planet {
        refuse!("only a planet has a globe");
    }
    if !(8..=4096).contains(&side) {
        refuse!("a globe of {side} pixels was asked for, but its side must be from 8 to 4096");
    }
    Planet::new(run, &Plan::new(recipe, Inputs::default())?)?.with_ball(run, |ball| ball.pixels(run, side))
}

/// What a planet looks like beyond its map.
#[cfg(feature = "viewer")]
pub struct Tints {
    /// The colour of its air.
    pub sky: [u8; 3],
    /// How thick that is, from 0 to 1.
    pub air: f64,
    /// Whether its sea shines by itself.
    pub glows: bool,
}

/// The tints of the planet of `recipe`.
#[cfg(feature = "viewer")]
pub fn tints(recipe: &Recipe) -> Result<Tints> {
    let params = recipe.params()?;
    let palette = Palette::of(&params.planet);
    Ok(Tints { sky: palette.sky, air: params.globe.air, glows: palette.molten })
}
