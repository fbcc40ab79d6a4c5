use super::*;
use crate::gpu::tests::run;
use crate::kernels::distance::{FAR, MAX_SIDE, coast, from_shore, squared};

/// About one cell in `rarity` is 1.
fn scatter(grid: Grid, seed: u64, rarity: u32) -> Map {
    let dice = Map::random(grid, seed, rarity);
    Map::from_fn(grid, |x, y| i32::from(dice.at(x, y) == 0))
}

fn brute_force(sites: &Map) -> Map {
    let grid = sites.grid;
    let places: Vec<_> = sites.iter().filter(|site| site.2 > 0).collect();
    let gap = |along: i32, axis: usize| match grid.wraps()[axis] {
        true => along.abs().min(grid.size[axis] as i32 - along.abs()),
        false => along,
    };
    Map::from_fn(grid, |x, y| {
        let squares = places.iter().map(|site| gap(site.0 - x, 0).pow(2) + gap(site.1 - y, 1).pow(2));
        squares.min().unwrap_or((FAR * FAR) as i32)
    })
}

fn check(sites: &Map, case: impl std::fmt::Debug) {
    let run = run();
    let got = Map::read(&run, &squared(&run, &sites.upload(&run)).unwrap());
    assert_same(&got.cells, &brute_force(sites).cells, (sites.grid, case));
}

#[test]
fn distance_equals_brute_force() {
    for size in [[1, 1], [2, 2], [1, 50], [51, 1], [7, 9], [64, 33], [257, 129]] {
        for edges in EDGES {
            for (seed, rarity) in [1, 2, 9, 60, 700, 9000, u32::MAX].into_iter().enumerate() {
                if size[0] * size[1] / rarity < 3000 {
                    check(&scatter(Grid::new(size, edges), seed as u64, rarity), rarity);
                }
            }
        }
    }
}

#[test]
fn distance_is_exact_along_the_longest_rows_and_columns() {
    for edges in EDGES {
        for size in [[MAX_SIDE, 3], [3, MAX_SIDE]] {
            let grid = Grid::new(size, edges);
            check(&Map::from_fn(grid, |x, y| i32::from(x + y == 0)), "one corner");
            check(&scatter(grid, 1, 50), "scattered");
            check(&Map::from_fn(grid, |_, _| 0), "no site");
        }
        // Every cell has a nearest site of its own.
        let (run, grid) = (run(), Grid::new([MAX_SIDE, 2], edges));
        let got = squared(&run, &Map::from_fn(grid, |_, y| 1 - y).upload(&run)).unwrap();
        assert_same(&run.download(&got).unwrap(), &Map::from_fn(grid, |_, y| y).cells, edges);
    }
}

#[test]
fn the_coast_is_the_sea_that_touches_land() {
    for (edges, rows) in EDGES.into_iter().flat_map(|edges| [1, 21, 32, 33, 70].map(|rows| (edges, rows))) {
        let (run, land) = (run(), scatter(Grid::new([37, rows], edges), 4, 12));
        let touches = |x, y| land.at(x, y) == 0 && (0..9).any(|tap| land.at(x + tap % 3 - 1, y + tap / 3 - 1) == 1);
        let got = Map::read(&run, &coast(&run, &land.upload(&run)).unwrap());
        let word =
            |x, y: i32| (32 * y..(rows as i32).min(32 * y + 32)).map(|y| i32::from(touches(x, y)) << (y % 32)).sum();
        assert_same(&got.cells, &Map::from_fn(got.grid, word).cells, (edges, rows));
    }
}

#[test]
fn a_round_island_becomes_a_cone_that_crosses_zero_at_the_shore() {
    let (run, radius) = (run(), |x: i32, y: i32| f64::from(x - 300).hypot(f64::from(y - 100)));
    let land = Map::from_fn(Grid::new([900, 201], Edges::Clamp), |x, y| if radius(x, y) < 80.0 { 1 } else { -1 });
    for (x, y, distance_q8) in Map::read(&run, &from_shore(&run, &land.upload(&run)).unwrap()).iter() {
        assert_eq!(distance_q8.signum(), land.at(x, y));
        assert!((f64::from(distance_q8) / 256.0 - (80.0 - radius(x, y))).abs() < 1.0, "{x}, {y}");
    }
}
