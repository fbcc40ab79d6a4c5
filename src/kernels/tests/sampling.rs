//! Resampling, sums and normals.

use super::*;
use crate::gpu::tests::run;
use crate::kernels::{combine, normal, resample};
use crate::units::{Spacing, q12};

/// A smooth function of the place in the world, which joins up on every side.
fn waves(grid: Grid) -> Map {
    let turn = |at: i32, axis: usize| std::f64::consts::TAU * (f64::from(at) + 0.5) / f64::from(grid.size[axis]);
    Map::from_fn(grid, |x, y| q12(3000.0 * (2.0 * turn(x, 0)).cos() * turn(y, 1).cos()))
}

#[test]
fn resampling_up_or_down_keeps_a_smooth_surface_in_place() {
    for edges in EDGES {
        let (run, source) = (run(), waves(Grid::new([257, 129], edges)));
        for (size, most_error_m) in [([514, 258], 0.7), ([1009, 300], 0.7), ([200, 100], 0.7), ([61, 31], 12.0)] {
            let grid = Grid::new(size, edges);
            let got = Map::read(&run, &resample::to_grid(&run, &source.upload(&run), grid).unwrap());
            let error = waves(grid).iter().map(|(x, y, exact)| (got.at(x, y) - exact).abs()).max().unwrap();
            assert!(error < q12(most_error_m), "{size:?} {edges:?}: {error}");
        }
    }
}

#[test]
fn shrinking_averages_what_it_cannot_show() {
    let (run, noise) = (run(), Map::random(Grid::new([512, 512], Edges::Clamp), 1, 20_001));
    let small = resample::to_grid(&run, &noise.upload(&run), noise.grid.map(|_| 16)).unwrap();
    assert!(run.download(&small).unwrap().iter().all(|cell| (cell - 10_000).abs() < 800));
}

#[test]
fn a_resampled_tile_needs_only_its_footprint() {
    for edges in EDGES {
        for size in [[202, 130], [777, 333], [101, 65], [70, 50]] {
            let (run, source) = (run(), Map::random(Grid::new([101, 65], edges), 2, 1 << 24));
            let grid = Grid::new(size, edges);
            let whole = Map::read(&run, &resample::cubic(&run, &source.upload(&run), grid.whole()).unwrap());
            for tile in tiles(grid, 21) {
                let part = source.upload_part(&run, resample::footprint(tile, source.grid));
                assert_same_pattern(
                    &run.download(&resample::cubic(&run, &part, tile).unwrap()).unwrap(),
                    &whole.part(tile),
                    tile,
                );
            }
        }
    }
}

#[test]
fn a_weighted_sum_is_rounded_and_limited() {
    let (run, grid) = (run(), Grid::new([33, 5], Edges::Clamp));
    let (first, second) = (Map::random(grid, 1, 1 << 24), Map::random(grid, 2, 1 << 24));
    let limits = [-1 << 24, 1 << 26];
    let got = combine::sum(&run, [(&first.upload(&run), 7.25), (&second.upload(&run), -3.0)], limits, grid.whole());
    let exact = |x, y| (7.25 * f64::from(first.at(x, y))).round() as i32 - 3 * second.at(x, y);
    let wanted = Map::from_fn(grid, |x, y| exact(x, y).clamp(limits[0], limits[1]));
    assert_same(&run.download(&got.unwrap()).unwrap(), &wanted.cells, "sum");
}

#[test]
fn a_plane_has_its_own_normal_in_every_cell_at_any_cell_size() {
    for spacing in [[0.1, 0.1], [1.0, 1.0], [30.0, 22.0], [1500.0, 1500.0]] {
        for [east, north] in [[0.0, 0.0], [0.5, 0.0], [0.0, -0.2], [-2.0, 1.5]] {
            let (run, grid) = (run(), Grid::new([5, 4], Edges::Clamp));
            let plane =
                Map::from_fn(grid, |x, y| q12(east * spacing[0] * f64::from(x) - north * spacing[1] * f64::from(y)));
            let got = normal::normals(&run, &plane.upload(&run), Spacing(spacing), grid.whole()).unwrap();
            let exact = [-east, -north, 1.0].map(|part| 127.5 + 127.5 * part / f64::hypot(east, north).hypot(1.0));
            for bytes in run.download(&got).unwrap().into_iter().map(i32::to_le_bytes) {
                let near = (0..3).all(|part| (f64::from(bytes[part]) - exact[part]).abs() < 0.8);
                assert!(near, "{bytes:?} for {exact:?} with cells of {spacing:?}");
            }
        }
    }
}
