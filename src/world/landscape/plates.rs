//! Continents from weighted layers of Voronoi cells, and the lines along which the first layer's plates collide.

use super::fields::Site;
use crate::error::Result;
use crate::gpu::Field;
use crate::grid::Grid;
use crate::kernels::voronoi::{nearest_site, radius_mean};
use crate::params::Noise;
use crate::random::Key;
use crate::terrain::raster::{Raster, neighbours, quantile, smoothstep};

/// Plates are laid on a grid of at most this many cells a side.
const SIDE: u32 = 256;

/// The land and its ranges.
pub struct Plates {
    /// Above zero on land, on the plates' own grid.
    pub land: Raster,
    /// From 0 to 1 on the world grid, where plates push ranges up.
    pub collisions: Raster,
}

/// Random places that keep apart: each is the loneliest of a few.
fn scatter(count: u32, key: Key) -> Vec<[f32; 2]> {
    let mut sites: Vec<[f32; 2]> = Vec::new();
    for site in 0..u64::from(count) {
        let tries = (0..3).map(|attempt| [0, 1].map(|axis| key.at(site).at(attempt).at(axis).unit()));
        let room = |place: &[f32; 2]| {
            let squared = |other: &[f32; 2]| {
                (0..2).map(|axis| (place[axis] - other[axis]) * (place[axis] - other[axis])).sum::<f32>()
            };
            sites.iter().map(squared).fold(f32::MAX, f32::min)
        };
        let best = tries.max_by(|a, b| room(a).total_cmp(&room(b)));
        sites.extend(best);
    }
    sites
}

/// How far a row lies inside an ice cap, as a share of the rows; below zero outside it.
fn in_cap(cap: f32, grid: Grid, cell: usize) -> f32 {
    let row = (grid.cell(cell)[1] as f32 + 0.5) / grid.size[1] as f32;
    if cap == 0.0 || grid.wraps()[1] { -1.0 } else { cap - row.min(1.0 - row) }
}

/// `shore` with unbroken land along the north and south sides.
pub fn with_caps(site: &Site, shore: &Raster) -> Raster {
    let cap = site.params.plates.ice_cap as f32;
    Raster::from_fn(shore.grid, |cell| shore[cell].max(in_cap(cap, shore.grid, cell) - 0.45 * cap))
}

/// 1 along the borders where plates close on each other, fading to each side.
fn collisions(site: &Site, plate_from_cell: &Raster, sites: &[[f32; 2]]) -> Result<Raster> {
    let (grid, key) = (plate_from_cell.grid, site.key("drift"));
    let closing = |a: usize, b: usize| {
        let along = |axis: usize| {
            let gap = sites[b][axis] - sites[a][axis];
            let drift = |plate: usize| key.at(plate as u64).at(axis as u64).unit();
            (drift(a) - drift(b)) * if grid.wraps()[axis] { gap - gap.round() } else { gap }
        };
        along(0) + along(1) > -0.03
    };
    let borders = Raster::from_fn(grid, |cell| {
        let mut collides = false;
        let own = plate_from_cell[cell] as usize;
        neighbours(grid, cell, |_, other| {
            collides |= plate_from_cell[other] as usize > own && closing(own, plate_from_cell[other] as usize)
        });
        f32::from(collides)
    });
    let distance = site.download_on(&site.blur(&site.distance(&borders)?, 4)?, 8, site.ladder.world())?;
    Ok(distance.map(|cells| smoothstep(-0.05, 0.005, cells / grid.long_side() as f32)))
}

pub fn lay(site: &Site) -> Result<Plates> {
    let (grid, params) = (site.ladder.at_most(SIDE), &site.params.plates);
    let push = |name| -> Result<Field> {
        site.fbm(name, Noise { frequency: 4.0, amplitude: 0.045, gain: 0.45, ..Noise::default() })
            .make(site.run, grid.whole())
    };
    let push = [push("push east")?, push("push south")?];
    let mut level = site.noise("plates", Noise { frequency: 4.0, amplitude: 0.15, ..Noise::default() }, grid)?;
    let mut layer = |number: u32| -> Result<_> {
        let share = f64::from(number) / f64::from((params.layers - 1).max(1));
        let count = f64::from(params.count) * libm::pow(f64::from(params.sites) / f64::from(params.count), share);
        let key = site.key("plates").at(number.into());
        let sites = scatter(count.round() as u32, key);
        let site_from_cell =
            site.download(&nearest_site(site.run, &sites, [&push[0], &push[1]], site.ladder.shape())?, 0)?;
        let weight = libm::pow(params.gain, number.into()) as f32;
        level = Raster::from_fn(grid, |cell| {
            level[cell] + weight * (key.named("height").at(site_from_cell[cell] as u64).unit() - 0.5)
        });
        Ok((site_from_cell, sites))
    };
    let (plate_from_cell, sites) = layer(0)?;
    (1..params.layers).try_for_each(|number| layer(number).map(drop))?;
    let collisions = collisions(site, &plate_from_cell, &sites)?;

    let radius = (params.smoothing_radius * f64::from(grid.long_side())).round() as u32;
    let smooth = (0..params.smoothing_passes)
        .try_fold(site.upload(&level)?, |field, _| radius_mean(site.run, &field, radius))?;
    let (smooth, ranges) = (site.download(&smooth, 12)?, site.resample(&collisions, grid)?);
    // A polar sea keeps most continents off the caps.
    let level = Raster::from_fn(grid, |cell| match in_cap(params.ice_cap as f32, grid, cell) {
        inside if inside > 0.0 => 1000.0,
        outside => smooth[cell] + 0.16 * ranges[cell] - 0.9 * smoothstep(-0.13, -0.01, outside),
    });
    let sea_level = quantile(level.values.clone(), 1.0 - params.land_fraction).min(999.0);
    Ok(Plates { land: level.map(|level| level - sea_level), collisions })
}
