//! Talus and alluvium, which move ground and must make none.

use super::*;
use crate::gpu::tests::run;
use crate::kernels::alluvium;
use crate::kernels::detail::talus;
use crate::params::Detail;
use crate::units::{Spacing, q12};

/// Oblong, so that each direction has its own stable drop.
const SPACING: Spacing = Spacing([10.0, 14.0]);
/// The share of a drop beyond the stable one that slides in a step.
const TALUS_RATE: f64 = 7000.0 / 65536.0;
/// The diffusivity of deep sediment, in cells squared a step.
const ALLUVIUM_RATE: f64 = 14000.0 / 65536.0;
const SIZES: [[u32; 2]; 5] = [[2, 2], [1, 9], [40, 1], [5, 3], [257, 129]];

fn slid(map: &Map, talus_slope: f64) -> Map {
    let (run, params) = (run(), Detail { talus_slope, ..Detail::default() });
    Map::read(&run, &talus(&run, &map.upload(&run), SPACING, params.talus_slope, map.grid.whole()).unwrap())
}

fn crept(surface: &Map, rock: &Map, steps: u32) -> Map {
    let run = run();
    Map::read(&run, &alluvium::spread(&run, &surface.upload(&run), &rock.upload(&run), steps).unwrap())
}

#[test]
fn talus_keeps_the_volume_of_the_roughest_ground_at_every_edge() {
    for (size, edges) in SIZES.into_iter().flat_map(|size| EDGES.map(|edges| (size, edges))) {
        for relief_m in [200.0, 64_000.0] {
            let crags = Map::random(Grid::new(size, edges), 1, q12(relief_m) as u32);
            let before = Map::from_fn(crags.grid, |x, y| crags.at(x, y) - q12(relief_m / 2.0));
            let after = slid(&before, 0.7);
            assert_ne!(after, before);
            assert_eq!(after.sum(), before.sum(), "{size:?} {edges:?}");
        }
    }
}

#[test]
fn a_pillar_sheds_to_each_neighbour_a_share_of_the_drop_beyond_the_angle_of_rest() {
    let (height_m, slope) = (100.0, 0.7);
    let pillar = Map::from_fn(Grid::new([7, 7], Edges::Clamp), |x, y| i32::from([x, y] == [3, 3]) * q12(height_m));
    let after = slid(&pillar, slope);
    for (x, y, got) in after.iter().filter(|&(x, y, _)| [x, y] != [3, 3]) {
        let run_m = (f64::from(x - 3) * SPACING.0[0]).hypot(f64::from(y - 3) * SPACING.0[1]);
        let is_neighbour = (x - 3).abs().max((y - 3).abs()) == 1;
        let exact = if is_neighbour { q12(TALUS_RATE * (height_m - slope * run_m)) } else { 0 };
        assert!((got - exact).abs() <= 1, "{got} for {exact} at {x}, {y}");
    }
    assert_eq!(after.sum(), pillar.sum());
}

#[test]
fn a_cone_slides_only_if_it_is_steeper_than_the_angle_of_rest() {
    let from_middle_m = |x: i32, y: i32| (f64::from(x - 20) * SPACING.0[0]).hypot(f64::from(y - 20) * SPACING.0[1]);
    let cone = Map::from_fn(Grid::new([41, 41], Edges::WrapBoth), |x, y| q12(500.0 - 0.8 * from_middle_m(x, y)));
    assert_eq!(slid(&cone, 0.81), cone);
    assert!(slid(&cone, 0.79).at(20, 20) < cone.at(20, 20));
}

#[test]
fn alluvium_keeps_its_volume_at_every_edge_and_never_digs_into_the_rock() {
    for (size, edges) in SIZES.into_iter().flat_map(|size| EDGES.map(|edges| (size, edges))) {
        let grid = Grid::new(size, edges);
        let (rock, depth) = (Map::random(grid, 1, q12(60.0) as u32), Map::random(grid, 2, q12(25.0) as u32));
        let before = Map::from_fn(grid, |x, y| rock.at(x, y) + depth.at(x, y));
        let after = crept(&before, &rock, 48);
        assert_ne!(after, before);
        assert_eq!(after.sum(), before.sum(), "{size:?} {edges:?}");
        assert!(after.iter().all(|(x, y, surface)| surface >= rock.at(x, y)), "{size:?} {edges:?}");
    }
}

#[test]
fn a_heap_of_alluvium_on_level_rock_spreads_with_variance_two_d_t() {
    let (rock, steps) = (Map::from_fn(Grid::new([129, 129], Edges::Clamp), |_, _| 0), 48);
    let after = crept(&Map::from_fn(rock.grid, |x, y| i32::from([x, y] == [64, 64]) << 26), &rock, steps);
    for axis in 0..2 {
        let moment: f64 =
            after.iter().map(|(x, y, depth)| f64::from([x, y][axis] - 64).powi(2) * f64::from(depth)).sum();
        let ratio = moment / f64::from(1 << 26) / (2.0 * ALLUVIUM_RATE * f64::from(steps));
        assert!((ratio - 1.0).abs() < 0.002, "{ratio}");
    }
}

#[test]
fn alluvium_slides_off_a_valleys_sides_and_fills_its_floor_to_the_level_that_its_volume_gives() {
    // A floor at level L holds L^2 / rise between sides that rise that much in a cell: 100 m in all for L = 20 m.
    let (columns, rise_m, depth_m, level_m) = (25, 4.0, 4.0, 20.0);
    let rock = Map::from_fn(Grid::new([columns, 4], Edges::Clamp), |x, _| q12(rise_m * f64::from((x - 12).abs())));
    let after = crept(&Map::from_fn(rock.grid, |x, y| rock.at(x, y) + q12(depth_m)), &rock, 600);
    for (x, y, surface) in after.iter() {
        let exact = rock.at(x, y).max(q12(level_m));
        assert!((surface - exact).abs() < q12(0.02), "{surface} for {exact} in column {x}");
    }
}
