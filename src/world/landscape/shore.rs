//! Cliffs, drowned valleys, the shelf and the sea floor.

use super::fields::Site;
use super::outline::land_fraction;
use crate::error::Result;
use crate::kernels::resample::to_grid;
use crate::params::Noise;
use crate::terrain::raster::{Raster, lerp, quantile, smoothstep};
use crate::terrain::stream_power::Bedrock;

/// Rise over run of a sea cliff, as far as the world grid can hold one.
const CLIFF_SLOPE: f32 = 1.3;

/// A beach rises this gently,
const BEACH_SLOPE: f32 = 0.012;
/// for this far.
const BEACH_WIDTH_M: f32 = 130.0;

/// What shapes the shore and does not depend on the heights.
pub struct Setting {
    /// Cells from the outline, if the sea is to rise past it.
    inland: Option<Raster>,
    /// Noise for the banks of the shelf.
    banks: Raster,
    /// The uplift of the country around. The shelf is narrow off mountains.
    rising: Raster,
}

impl Setting {
    pub fn new(site: &Site, bedrock: &Bedrock) -> Result<Self> {
        let grid = bedrock.shore.grid;
        let inland = |_| site.download(&site.blur(&site.distance(&bedrock.shore)?, 4)?, 8);
        let uplift =
            to_grid(site.run, &site.upload(&bedrock.uplift.map(|uplift| 256.0 * uplift))?, site.ladder.at_most(128))?;
        Ok(Self {
            inland: land_fraction(site).map(inland).transpose()?,
            banks: site.noise("banks", Noise { frequency: 7.0, octaves: 6, gain: 0.5, ..Noise::default() }, grid)?,
            rising: site.download_on(&site.blur(&uplift, 40)?, 20, grid)?,
        })
    }
}

/// Lets waves cut hard coasts back into cliffs, and the sea rise into the valleys until the land has its share.
fn drown(site: &Site, height: &Raster, bedrock: &Bedrock, setting: &Setting) -> Raster {
    let (grid, cell_m) = (height.grid, bedrock.spacing.mean_m() as f32);
    let Some((fraction, inland)) = land_fraction(site).zip(setting.inland.as_ref()) else {
        return Raster::from_fn(grid, |cell| if bedrock.shore[cell] > 0.0 { height[cell].max(0.05) } else { 0.0 });
    };
    let cliff_m = site.params.coast.cliff_m as f32;
    let cut = Raster::from_fn(grid, |cell| {
        let exposed = smoothstep(0.85, 1.1, bedrock.hardness[cell]) * smoothstep(0.08, 0.3, bedrock.uplift[cell]);
        // Ground behind a cliff rises about one in three.
        let retreat_m = (3.0 * cliff_m * exposed).min(8.0 * cell_m);
        height[cell].min(CLIFF_SLOPE * (inland[cell] * cell_m - retreat_m)).max(0.0)
    });
    // Rising land sinks further, so that inlets cut mountain coasts as well as plains.
    let sinking = |cell: usize| 0.01 + bedrock.uplift[cell];
    let rise = quantile(Raster::from_fn(grid, |cell| cut[cell] / sinking(cell)).values, 1.0 - fraction);
    Raster::from_fn(grid, |cell| cut[cell] - rise * sinking(cell))
}

/// Distances from the shore in cells, positive on land.
struct Inland {
    /// Smoothed over a few cells.
    near: Raster,
    /// Smoothed over whole bays.
    far: Raster,
}

/// `land` with a floor under its sea.
fn sea_floor(site: &Site, land: &Raster, setting: &Setting, Inland { near, far }: &Inland) -> Result<Raster> {
    let (grid, coast, Setting { banks, rising, .. }) = (land.grid, &site.params.coast, setting);
    let (cell_m, depth_m) = (site.ladder.spacing(grid).mean_m() as f32, coast.depth_m as f32);
    // The floor starts as steep as the land beside it. If it did not, the shore would follow the grid's steps.
    let beside = site.download(&site.blur(&site.upload(&land.map(|metres| metres.clamp(0.0, 60.0)))?, 4)?, 12)?;
    Ok(Raster::from_fn(grid, |cell| {
        if land[cell] > 0.0 {
            return land[cell];
        }
        let out_m = cell_m * lerp(-near[cell], -far[cell], smoothstep(4.0, 30.0, -near[cell])).max(0.25);
        let narrowing = 0.8 + 0.9 * rising[cell].min(1.0);
        let across = out_m / coast.shelf_m as f32 * narrowing * (1.0 + 0.75 * banks[cell].clamp(-1.0, 1.0));
        let shelf_m = (0.08 * depth_m).min(120.0) * across / (0.6 + 0.4 * across);
        let floor_m = shelf_m.min(0.2 * depth_m) + depth_m * smoothstep(0.7, 3.6, across) * (0.8 + 0.12 * banks[cell]);
        let drowned_m = 0.25 * land[cell] * smoothstep(-40.0, 0.0, near[cell]);
        (-libm::hypotf(floor_m, drowned_m)).min(-1.2 * beside[cell]).min(-0.05)
    }))
}

/// Sand gathers on low, soft coasts that face the open sea, and rounds them off.
fn beaches(site: &Site, ground: &Raster, bedrock: &Bedrock, Inland { near, far }: &Inland) -> Raster {
    let (cell_m, painted) = (bedrock.spacing.mean_m() as f32, site.plan.inputs.coast.is_some());
    Raster::from_fn(ground.grid, |cell| {
        let low = smoothstep(0.3, 0.12, bedrock.uplift[cell]) * smoothstep(1.15, 0.95, bedrock.hardness[cell]);
        let in_m = near[cell] * cell_m;
        let slack_m = if in_m > 0.0 { 0.2 * (in_m - BEACH_WIDTH_M).max(0.0) } else { 0.0 };
        let beach_m = ground[cell].clamp(BEACH_SLOPE * in_m - slack_m, BEACH_SLOPE * in_m + slack_m);
        let sanded =
            lerp(ground[cell], beach_m, low * smoothstep(7.0, 3.0, far[cell]) * smoothstep(-7.0, -0.5, near[cell]));
        if painted && (sanded > 0.0) != (ground[cell] > 0.0) { 0.05f32.copysign(ground[cell]) } else { sanded }
    })
}

/// `height` with its final shore, and a floor under its sea.
pub fn shape(site: &Site, height: &Raster, bedrock: &Bedrock, setting: &Setting) -> Result<Raster> {
    let land = drown(site, height, bedrock, setting);
    let distance = site.distance(&land)?;
    let coarse = to_grid(site.run, &distance, site.ladder.at_most(256))?;
    let inland = Inland {
        near: site.download(&site.blur(&distance, 8)?, 8)?,
        far: site.download_on(&site.blur(&coarse, 48)?, 8, land.grid)?,
    };
    Ok(beaches(site, &sea_floor(site, &land, setting, &inland)?, bedrock, &inland))
}
