//! Rasters on the map of a sphere.

use std::f64::consts::TAU;

use glam::Vec3;

use super::raster::{Raster, around, in_runs};
use crate::grid::Grid;
use crate::random::Key;

/// The unit vector to the middle of each cell. x points to longitude 0, y to 90 degrees east, and z north.
pub fn points(grid: Grid) -> Vec<Vec3> {
    let columns = grid.size[0];
    let around: Vec<_> =
        (0..columns).map(|x| libm::sincos(TAU * ((f64::from(x) + 0.5) / f64::from(columns) - 0.5))).collect();
    in_runs(grid.cells(), columns as usize, &|first, row: &mut [Vec3]| {
        let (z, ring) = libm::sincos(grid.latitude((first / row.len()) as f64 + 0.5));
        for (point, (y, x)) in row.iter_mut().zip(&around) {
            *point = Vec3::new((x * ring) as f32, (y * ring) as f32, z as f32);
        }
    })
}

/// A unit vector, with every direction as likely.
pub fn random_point(key: Key) -> Vec3 {
    let (z, (y, x)) = (key.at(0).signed(), libm::sincos(TAU * key.at(1).share()));
    let ring = (1.0 - z * z).sqrt();
    Vec3::new((x * ring) as f32, (y * ring) as f32, z as f32)
}

/// Whether each cell lies in a sea that covers less than this share of the sphere, and is not the largest.
pub fn small_seas(height: &Raster, share: f64) -> Vec<bool> {
    let (grid, areas) = (height.grid, height.grid.areas(1.0));
    let (mut seen, mut seas) = (Vec::from_iter(height.values.iter().map(|&metres| metres > 0.0)), Vec::new());
    for start in 0..grid.cells() {
        if std::mem::replace(&mut seen[start], true) {
            continue;
        }
        let (mut cells, mut next) = (vec![start], 0);
        while let Some(&cell) = cells.get(next) {
            cells.extend(around(grid, cell).into_iter().filter(|&other| !std::mem::replace(&mut seen[other], true)));
            next += 1;
        }
        seas.push((cells.iter().map(|&cell| f64::from(areas[cell])).sum::<f64>(), cells));
    }
    let limit = seas.iter().map(|sea| sea.0).fold(0.0, f64::max).min(share * grid.area());
    let mut is_small = vec![false; grid.cells()];
    seas.iter().filter(|sea| sea.0 < limit).flat_map(|sea| &sea.1).for_each(|&cell| is_small[cell] = true);
    is_small
}

/// The polar filter: each cell becomes the mean of as much of its row as is `cells` wide on the equator.
/// What was made cell by cell is then no finer from west to east than it is from north to south.
pub fn evened(raster: &Raster, cells: f64) -> Raster {
    let (grid, columns) = (raster.grid, raster.grid.size[0] as usize);
    let values = in_runs(grid.cells(), columns, &|first, means: &mut [f32]| {
        let row = &raster.values[first..][..columns];
        let width = (cells / grid.narrowing((first / columns) as i32)).clamp(1.0, columns as f64);
        // The sums from the west over three turns, so that no mean has to wrap.
        let mut sums = vec![0.0; 3 * columns + 1];
        (0..3 * columns).for_each(|x| sums[x + 1] = sums[x] + f64::from(row[x % columns]));
        let sum_to = |at: f64| sums[at as usize] + at.fract() * f64::from(row[at as usize % columns]);
        for (mean, x) in means.iter_mut().zip(columns..) {
            let middle = x as f64 + 0.5;
            *mean = ((sum_to(middle + width / 2.0) - sum_to(middle - width / 2.0)) / width) as f32;
        }
    });
    Raster { grid, values }
}
