//! The first outline of continents: weighted layers of Voronoi cells, and the lines along which plates collide.

use glam::Vec2;

use super::fields::{COLLISIONS, LAND};
use crate::error::Result;
use crate::gpu::Field;
use crate::grid::Grid;
use crate::kernels::voronoi::{nearest_site, radius_mean};
use crate::params::{self, Noise};
use crate::pipeline::{Access, Stage, StageContext};
use crate::random::Key;
use crate::terrain::raster::{Raster, neighbours, quantile, ramp};
use crate::units::{DISTANCE_BITS, Q12, Spacing};

/// Plates are laid on a grid of at most this many cells a side.
const SIDE: u32 = 256;
/// Bends the borders of the Voronoi cells.
const PUSH: Noise = Noise { frequency: 4.0, amplitude: 0.045, gain: 0.45, ..Noise::DEFAULT };
const UNEVENNESS: Noise = Noise { frequency: 4.0, amplitude: 0.15, ..Noise::DEFAULT };
/// Plates that part more slowly than this still push up a range.
const MIN_CLOSING: f32 = -0.03;
/// A range rises between these distances from its border, as shares of the longer side.
const RANGE_WIDTH: [f32; 2] = [-0.05, 0.005];
/// What a range adds to the level that decides land.
const RANGE_LEVEL: f32 = 0.16;
/// A polar sea keeps most continents off the caps: its depth, and where it deepens, in shares of the rows from a cap.
const POLAR_SEA: (f32, [f32; 2]) = (0.9, [-0.13, -0.01]);
/// Above any sea level.
const CAP_LEVEL: f32 = 1000.0;

#[derive(Debug)]
pub struct Plates(pub params::Plates);

/// Random places that keep apart: each is the loneliest of a few.
fn scatter(count: u32, key: Key) -> Vec<[f32; 2]> {
    let mut sites: Vec<[f32; 2]> = Vec::new();
    for site in 0..u64::from(count) {
        let tries = (0..3).map(|attempt| [0, 1].map(|axis| key.at(site).at(attempt).at(axis).unit()));
        let room = |&place: &[f32; 2]| {
            sites.iter().map(|&other| Vec2::from(place).distance_squared(other.into())).fold(f32::MAX, f32::min)
        };
        let best = tries.max_by(|a, b| room(a).total_cmp(&room(b)));
        sites.extend(best);
    }
    sites
}

/// How far a row lies inside an ice cap, as a share of the rows; below zero outside it.
pub fn in_cap(cap: f32, grid: Grid, cell: usize) -> f32 {
    let row = (grid.cell(cell)[1] as f32 + 0.5) / grid.size[1] as f32;
    if cap == 0.0 || grid.wraps()[1] { -1.0 } else { cap - row.min(1.0 - row) }
}

/// 1 along the borders where plates close on each other, fading to each side.
fn collisions(context: &StageContext, plate_from_cell: &Raster, sites: &[[f32; 2]]) -> Result<Raster> {
    let (grid, key) = (plate_from_cell.grid, context.key("drift"));
    let closing = |a: usize, b: usize| {
        let along = |axis: usize| {
            let gap = sites[b][axis] - sites[a][axis];
            let drift = |plate: usize| key.at(plate as u64).at(axis as u64).unit();
            (drift(a) - drift(b)) * if grid.wraps()[axis] { gap - gap.round() } else { gap }
        };
        along(0) + along(1) > MIN_CLOSING
    };
    let borders = Raster::from_fn(grid, |cell| {
        let mut collides = false;
        let own = plate_from_cell[cell] as usize;
        neighbours(grid, cell, |_, other| {
            collides |= plate_from_cell[other] as usize > own && closing(own, plate_from_cell[other] as usize)
        });
        f32::from(collides)
    });
    let distance =
        context.download_on(&context.blur(&context.distance(&borders)?, 4)?, DISTANCE_BITS, context.ladder.world())?;
    Ok(distance.map(|cells| ramp(RANGE_WIDTH, cells / grid.long_side() as f32)))
}

impl Stage for Plates {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[LAND, COLLISIONS])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (grid, params) = (context.ladder.at_most(SIDE), &self.0);
        let push = |name| -> Result<Field> { context.fbm(name, PUSH).make(context.run, grid.whole()) };
        let push = [push("push east")?, push("push south")?];
        let mut level = context.noise("plates", UNEVENNESS, grid)?;
        let mut layer = |number: u32| -> Result<_> {
            let share = f64::from(number) / f64::from((params.layers - 1).max(1));
            let count = f64::from(params.count) * libm::pow(f64::from(params.sites) / f64::from(params.count), share);
            let key = context.key("plates").at(number.into());
            let sites = scatter(count.round() as u32, key);
            let site_from_cell = context.download(
                &nearest_site(context.run, &sites, [&push[0], &push[1]], context.ladder.world().shape())?,
                0,
            )?;
            let weight = libm::pow(params.gain, number.into()) as f32;
            level = Raster::from_fn(grid, |cell| {
                level[cell] + weight * (key.named("height").at(site_from_cell[cell] as u64).unit() - 0.5)
            });
            Ok((site_from_cell, sites))
        };
        let (plate_from_cell, sites) = layer(0)?;
        (1..params.layers).try_for_each(|number| layer(number).map(drop))?;
        let collisions = collisions(context, &plate_from_cell, &sites)?;

        let radius = (params.smoothing_radius * f64::from(grid.long_side())).round() as u32;
        let smooth = (0..params.smoothing_passes)
            .try_fold(context.upload(&level, Q12)?, |field, _| radius_mean(context.run, &field, radius))?;
        let (smooth, ranges) = (context.download(&smooth, Q12)?, context.resample(&collisions, grid)?);
        let level = Raster::from_fn(grid, |cell| match in_cap(params.ice_cap as f32, grid, cell) {
            inside if inside > 0.0 => CAP_LEVEL,
            outside => smooth[cell] + RANGE_LEVEL * ranges[cell] - POLAR_SEA.0 * ramp(POLAR_SEA.1, outside),
        });
        let sea_level = quantile(level.values.clone(), 1.0 - params.land_fraction).min(CAP_LEVEL - 1.0);
        context.put(LAND, level.map(|level| level - sea_level))?;
        context.put(COLLISIONS, collisions)
    }
}
