//! The outline of the land: from an Ising lattice, from plates or from the user's mask.

use super::fields::Site;
use super::ladder::FIRST_SIDE;
use super::{own_land, plates};
use crate::error::Result;
use crate::formats::HeightMap;
use crate::kernels::anneal::anneal;
use crate::params::{self, Noise};
use crate::terrain::raster::{Raster, inset, quantile, smoothstep};

/// Where the land is, on the world grid.
pub struct Outline {
    /// About the distance from the shore as a share of the longer side, positive on land.
    pub shore: Raster,
    /// From 0 to 1, where plates push ranges up.
    pub collisions: Option<Raster>,
}

/// The share of the map that ends as land, unless the outline itself is to be kept.
pub fn land_fraction(site: &Site) -> Option<f64> {
    match site.params.coast.outline {
        _ if site.plan.inputs.coast.is_some() => None,
        params::Outline::Ising => site.params.ising.steer.then_some(site.params.ising.land_fraction),
        params::Outline::Plates => Some(site.params.plates.land_fraction),
    }
}

/// The smoothed distance from the shore of `land`, on the world grid.
fn smooth_shore(site: &Site, land: &Raster, steps: u32) -> Result<Raster> {
    let side = land.grid.long_side() as f32;
    let distance = site.blur(&site.distance(land)?, steps)?;
    Ok(site.download_on(&distance, 8, site.ladder.world())?.map(|cells| (cells / side).clamp(-1.0, 1.0)))
}

fn from_mask(site: &Site, mask: &HeightMap) -> Result<Raster> {
    let world = site.ladder.world();
    let grid = world.with_long_side(world.long_side().min(mask.size()[0].max(mask.size()[1]).max(16)));
    let threshold = mask.land_above();
    let land = own_land::overview(site.run, mask, grid, |value| if value > threshold { 1.0 } else { -1.0 })?;
    // Rounds off the mask's pixels, and frays the shore by less than one of them.
    let (exact, smooth) = (smooth_shore(site, &land, 0)?, smooth_shore(site, &land, 4)?);
    let pixel = 1.0 / grid.long_side() as f32;
    let fray = site.noise(
        "coast",
        Noise { frequency: f64::from(grid.long_side()) / 4.0, octaves: 4, ..Noise::default() },
        world,
    )?;
    let roughness = site.params.coast.roughness as f32;
    Ok(Raster::from_fn(world, |cell| 0.6 * exact[cell] + 0.4 * smooth[cell] + 0.5 * roughness * pixel * fray[cell]))
}

/// Breaks a smooth shore into bays, capes and islets, and brings the land back to its share of the map.
fn roughen(site: &Site, smooth: &Raster, scale: f32) -> Result<Raster> {
    let (grid, coast) = (smooth.grid, &site.params.coast);
    let frequency = 4.0 / f64::from(scale);
    let bays = site.noise("coast", Noise { frequency, octaves: 8, gain: 0.54, warp: 0.3, ..Noise::default() }, grid)?;
    let calm = site.noise("calm", Noise { frequency: 0.7 * frequency, octaves: 1, ..Noise::default() }, grid)?;
    let open_sea = coast.outline == params::Outline::Ising && site.params.ising.border > 0.0;
    let margin = (site.params.ising.border as f32).min(0.05) * grid.long_side() as f32;
    let shore = Raster::from_fn(grid, |cell| {
        let reach = 0.105 * scale * coast.roughness as f32 * (0.5 + 0.7 * smoothstep(-0.3, 0.3, calm[cell]));
        let edge = if open_sea { smoothstep(2.5 * margin, 0.0, inset(grid, cell) as f32) } else { 0.0 };
        smooth[cell] + reach * bays[cell] - 0.25 * edge * edge * edge
    });
    let Some(fraction) = land_fraction(site) else { return Ok(shore) };
    let level = quantile(shore.values.clone(), 1.0 - (fraction * (1.0 + coast.drowning)).min(0.5 + fraction / 2.0));
    Ok(shore.map(|distance| distance - level))
}

pub fn draw(site: &Site) -> Result<Outline> {
    let plates = (site.params.coast.outline == params::Outline::Plates).then(|| plates::lay(site)).transpose()?;
    let shore = match (site.plan.inputs.coast, &plates) {
        (Some(mask), _) => from_mask(site, mask)?,
        (None, Some(plates)) => {
            roughen(site, &smooth_shore(site, &plates.land, 8)?, 0.42).map(|shore| plates::with_caps(site, &shore))?
        }
        (None, None) => {
            let ising = &site.params.ising;
            let spins = anneal(site.run, site.ladder.rungs[0], ising, site.key("ising"))?;
            // A finer first lattice makes smaller islands, whose bays must be smaller too.
            let coarsest = if ising.coarsest == 0 { FIRST_SIDE } else { ising.coarsest.clamp(24, FIRST_SIDE) };
            roughen(site, &smooth_shore(site, &site.download(&spins, 0)?, 12)?, (24.0 / coarsest as f32).sqrt())?
        }
    };
    Ok(Outline { shore, collisions: plates.map(|plates| plates.collisions) })
}
