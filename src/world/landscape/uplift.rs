//! Where the land rises, and how hard its rock is.

use super::fields::Site;
use super::outline::Outline;
use crate::error::Result;
use crate::kernels::heat;
use crate::kernels::noise::Fbm;
use crate::params::Noise;
use crate::terrain::raster::{Raster, lerp, quantile, smoothstep};
use crate::terrain::stream_power::Bedrock;

/// Uplift is smooth, and is laid out on a grid of at most this many cells a side.
const SIDE: u32 = 256;

pub fn bedrock(site: &Site, outline: Outline) -> Result<Bedrock> {
    let (world, grid, params) = (site.ladder.world(), site.ladder.at_most(SIDE), &site.params.stream_power);
    let raw = Fbm { offset: 0.45, ..site.fbm("noise", site.params.noise.clone()) }.make(site.run, grid.whole())?;
    let swell = site.download(&heat::suppress(site.run, &raw, &site.params.heat)?, 16)?;
    let frequency = site.params.noise.frequency;
    let lines =
        site.noise("belts", Noise { frequency: 0.75 * frequency, octaves: 3, gain: 0.35, ..Noise::default() }, grid)?;
    let belts = match &outline.collisions {
        Some(collisions) => site.resample(collisions, grid)?,
        None => lines.map(|line| smoothstep(0.5, -0.15, line.abs())),
    };
    let hills = site.noise("hills", Noise { frequency: 3.3 * frequency, octaves: 3, ..Noise::default() }, grid)?;
    let shore = site.resample(&outline.shore, grid)?;
    let inland = shore.highest().max(0.01);
    let score = Raster::from_fn(grid, |cell| {
        swell[cell] + 0.22 * belts[cell] + 0.05 * hills[cell] + 0.14 * smoothstep(0.0, 0.6 * inland, shore[cell])
    });

    let on_land: Vec<_> = (0..grid.cells()).filter(|&cell| shore[cell] > 0.0).map(|cell| score[cell]).collect();
    let foot = quantile(on_land.clone(), 1.0 - params.ranges);
    let crest = quantile(on_land, 1.0 - 0.16 * params.ranges).max(foot + 1e-3);
    let uplift = Raster::from_fn(grid, |cell| {
        let rise = if params.ranges > 0.0 { ((score[cell] - foot) / (crest - foot)).clamp(0.0, 1.15) } else { 0.0 };
        let plain = params.plains as f32 * (0.45 + 2.2 * smoothstep(-0.05, 0.6, hills[cell]));
        lerp(plain.min(1.0), 1.0, rise * (0.5 + 0.5 * rise))
    });
    let rock =
        site.noise("rock", Noise { frequency: 4.0 * frequency, octaves: 5, gain: 0.7, ..Noise::default() }, world)?;
    Ok(Bedrock {
        shore: outline.shore,
        uplift: site.resample(&uplift, world)?.map(|uplift| uplift.max(0.002)),
        hardness: rock.map(|noise| 1.0 + 0.8 * params.hardness as f32 * noise.clamp(-1.0, 1.0)),
        spacing: site.ladder.spacing(world),
    })
}
