use super::*;
use crate::gpu::Accumulator;
use crate::gpu::tests::{gpu_with_buffers_of, run};
use crate::kernels::droplets::{creep, erode, hardness, reach, runoff};
use crate::params::Droplets;
use crate::progress::Cancel;
use crate::units::{METRE, Spacing, q12};

const CELL_M: f64 = 10.0;
const SIDE: u32 = 129;
const MIDDLE: f64 = 64.0;

/// Heights in metres from each cell's offset from the middle, in metres.
fn shape(height_m: impl Fn(f64, f64) -> f64) -> Map {
    let offset = |at: i32| (f64::from(at) - MIDDLE) * CELL_M;
    Map::from_fn(Grid::new([SIDE; 2], Edges::Clamp), |x, y| q12(height_m(offset(x), offset(y))))
}

fn cone() -> Map {
    shape(|x, y| 600.0 - 0.5 * x.hypot(y))
}

fn bowl() -> Map {
    shape(|x, y| 100.0 + (x * x + y * y) / 1500.0)
}

fn plane() -> Map {
    shape(|x, y| 600.0 + 0.4 * x + 0.15 * y)
}

/// Rough hills that dip below the sea, and join up on every side.
fn hills(grid: Grid) -> Map {
    let wave = |at: i32, axis: usize| (f64::from(at) / f64::from(grid.size[axis]) * 5.0 * std::f64::consts::TAU).sin();
    let grit = Map::random(grid, 1, 3 << 12);
    Map::from_fn(grid, |x, y| q12(60.0 + 50.0 * wave(x, 0) + 40.0 * wave(y, 1)) + grit.at(x, y))
}

fn even(per_cell: f64) -> Droplets {
    Droplets { per_cell, hardness_variation: 0.0, ..Droplets::default() }
}

fn eroded_part(map: &Map, region: Region, params: &Droplets, seed: u64) -> (Field, u64) {
    eroded_on(&run(), map, region, params, seed)
}

fn eroded_on(run: &Run, map: &Map, region: Region, params: &Droplets, seed: u64) -> (Field, u64) {
    let key = Key::new(seed);
    let hard = hardness(params, [1.0; 2], key).make(run, region).unwrap();
    let done = erode(run, &map.upload_part(run, region), &hard, Spacing::square(CELL_M), params, key).unwrap();
    run.finish().unwrap();
    (done.height, done.lost)
}

fn eroded(map: &Map, params: &Droplets, seed: u64) -> Map {
    Map::read(&run(), &eroded_part(map, map.grid.whole(), params, seed).0)
}

/// The most that any cell stands above, or lies below, all eight of its neighbours, in metres.
fn worst_spike_m(map: &Map) -> f32 {
    let spike = |(x, y, own): (i32, i32, i32)| {
        let around = || (0..9).filter(|&tap| tap != 4).map(|tap| map.at(x + tap % 3 - 1, y + tap / 3 - 1));
        (own - around().max().unwrap()).max(around().min().unwrap() - own)
    };
    map.iter().map(spike).max().unwrap() as f32 / METRE
}

/// The mean depth worn from the cone's flanks, and the strength against it of the pattern that repeats `folds` times
/// round the cone.
fn wear_and_harmonic(worn: &[Map], folds: f64) -> (f64, f64) {
    let before = cone();
    let flank: Vec<(f64, f64)> = (worn.iter().flat_map(Map::iter))
        .map(|(x, y, after)| (f64::from(x) - MIDDLE, f64::from(y) - MIDDLE, f64::from(before.at(x, y) - after)))
        .filter(|(x, y, _)| (8.0..28.0).contains(&x.hypot(*y)))
        .map(|(x, y, wear)| (y.atan2(x), wear / f64::from(METRE)))
        .collect();
    let wear = mean(flank.iter().map(|cell| cell.1));
    (wear, 2.0 * mean(flank.iter().map(|(angle, own)| (own - wear) * (folds * angle).cos())).abs() / wear)
}

#[test]
fn long_erosion_leaves_no_spike_on_a_bowl_a_cone_or_a_plane() {
    let harsh = Droplets { capacity: 8.0, erosion: 1.0, deposition: 1.0, hardness: 0.0, ..even(2.0) };
    for (name, map) in [("bowl", bowl()), ("cone", cone()), ("plane", plane())] {
        for params in [even(12.0), Droplets { radius: 1.5, ..even(4.0) }, harsh.clone()] {
            let after = eroded(&map, &params, 1);
            let moved = mean(after.iter().map(|(x, y, own)| f64::from(own - map.at(x, y)).abs()));
            assert!(moved > f64::from(q12(6.0)), "{name} is hardly worn with {params:?}");
            // The cone's tip starts 5 m above its neighbours. A cell is 10 m wide.
            let (before, after) = (worst_spike_m(&map), worst_spike_m(&after));
            assert!(after < before + 4.0, "{name} has a spike of {after} m with {params:?}");
        }
    }
}

#[test]
fn a_bowl_fills_from_the_bottom_and_grows_no_mound() {
    let after = eroded(&bowl(), &Droplets { radius: 1.8, ..even(4.0) }, 3);
    let ring = |radii: std::ops::Range<f64>| {
        let inside = |cell: &(i32, i32, i32)| radii.contains(&f64::from(cell.0 - 64).hypot((cell.1 - 64).into()));
        mean(after.iter().filter(inside).map(|cell| f64::from(cell.2) / f64::from(METRE)))
    };
    assert!(ring(0.0..4.0) > 110.0, "the floor stood at 100 m");
    assert!(ring(0.0..4.0) < ring(10.0..14.0));
}

#[test]
fn the_spike_measure_sees_one_raised_or_sunken_cell() {
    for change in [20.0, -20.0] {
        let mut map = plane();
        map.cells[5000] += q12(change);
        assert!(worst_spike_m(&map) > 14.0);
    }
}

#[test]
fn a_cone_stays_round() {
    let worn: Vec<_> = (0..4).map(|seed| eroded(&cone(), &even(4.0), seed)).collect();
    for folds in [1.0, 2.0, 4.0, 8.0] {
        let (wear, harmonic) = wear_and_harmonic(&worn, folds);
        assert!(wear > 15.0 && harmonic < 0.02, "{wear} m worn, {harmonic} of it in {folds} folds");
    }
    let squared_off = shape(|x, y| 580.0 - 0.5 * x.hypot(y) + (4.0 * y.atan2(x)).cos());
    assert!(wear_and_harmonic(&[squared_off], 4.0).1 > 0.04, "the measure must see a squarish cone");
}

#[test]
fn ground_removed_equals_ground_laid_down_plus_ground_carried_off() {
    let mut carried_off = 0;
    for (case, size) in [[2, 2], [257, 129], [300, 1], [1, 40], [3, 70], [64, 64]].into_iter().enumerate() {
        for edges in EDGES {
            let params = Droplets {
                radius: [3.0, 1.5, 6.0][case % 3],
                sea: case % 2 == 1,
                per_cell: 1.3,
                ..Droplets::default()
            };
            let map = hills(Grid::new(size, edges));
            let (field, lost) = eroded_part(&map, map.grid.whole(), &params, case as u64);
            assert_eq!(map.sum() - Map::read(&run(), &field).sum(), lost as i64, "{size:?} {edges:?}");
            if edges == Edges::WrapBoth && !params.sea {
                assert_eq!(lost, 0, "nothing can leave a torus with no sea");
            }
            carried_off += lost;
        }
    }
    assert!(carried_off > 0);
}

#[test]
fn mass_is_kept_on_the_highest_cliffs_with_the_harshest_settings() {
    let grid = Grid::new([200, 200], Edges::Clamp);
    let map = Map::from_fn(grid, |x, y| q12(if (x / 5 + y / 7) % 2 == 0 { 31_000.0 } else { -31_000.0 }));
    let params =
        Droplets { capacity: 8.0, erosion: 1.0, hardness: 0.0, gravity: 30.0, life: 64, sea: false, ..even(3.0) };
    let (field, lost) = eroded_part(&map, grid.whole(), &params, 0);
    let after = Map::read(&run(), &field);
    assert_ne!(after, map);
    assert_eq!(map.sum() - after.sum(), lost as i64);
    assert!(after.cells.iter().all(|cell| cell.abs() < q12(32_000.0)));
}

#[test]
fn runoff_and_creep_keep_mass_and_a_cone_round() {
    let (run, spacing) = (run(), Spacing::square(CELL_M));
    let worn = |map: &Map, seed: u64| {
        let (params, key, whole) = (Droplets { capacity: 1.0, ..even(4.0) }, Key::new(seed), map.grid.whole());
        let (before, hard) =
            (map.upload_part(&run, whole), hardness(&params, [1.0; 2], key).make(&run, whole).unwrap());
        let done = runoff(&run, &before, &hard, spacing, &params, key).unwrap();
        let after = Map::read(&run, &creep(&run, &done.height, &before, spacing, whole).unwrap());
        assert_ne!(after, Map::read(&run, &done.height));
        assert_eq!(map.sum() - after.sum(), done.lost as i64);
        after
    };
    let cones: Vec<_> = (0..4).map(|seed| worn(&cone(), seed)).collect();
    for folds in [1.0, 2.0, 4.0, 8.0] {
        let (wear, harmonic) = wear_and_harmonic(&cones, folds);
        assert!(wear > 5.0 && harmonic < 0.03, "{wear} m worn, {harmonic} of it in {folds} folds");
    }
    let cliffs = Map::from_fn(cone().grid, |x, y| q12(if (x / 5 + y / 7) % 2 == 0 { 31_000.0 } else { -31_000.0 }));
    assert!(worn(&cliffs, 0).cells.iter().all(|cell| cell.abs() < q12(32_000.0)));
}

#[test]
fn a_crowd_of_droplets_gives_one_result_every_time() {
    let cone = cone();
    let small_cone = Map::from_fn(Grid::new([64, 64], Edges::Clamp), |x, y| cone.at(x + 32, y + 32));
    let crowd = even(100_000.0 / 4096.0);
    let first = eroded(&small_cone, &crowd, 9);
    for repeat in 0..4 {
        assert_same(&eroded(&small_cone, &crowd, 9).cells, &first.cells, repeat);
    }
    assert_ne!(eroded(&small_cone, &crowd, 10), first);
}

#[test]
fn a_cross_section_wears_its_slopes_and_fills_its_hollow() {
    for size in [[201, 1], [1, 201]] {
        let vee = Map::from_fn(Grid::new(size, Edges::Clamp), |x, y| q12(50.0 + 4.0 * f64::from((x + y - 100).abs())));
        let after = eroded(&vee, &even(4.0), 2);
        assert!(after.cells[100] > vee.cells[100] + q12(1.0), "{size:?}");
        assert!(after.cells[5] < vee.cells[5] - q12(1.0), "{size:?}");
        let bend = after.cells.windows(3).map(|three| (three[0] - 2 * three[1] + three[2]).abs()).max().unwrap();
        assert!(bend < q12(4.0), "{size:?}: {bend}");
    }
}

#[test]
fn nothing_moves_with_no_droplets_on_the_hardest_rock_on_level_ground_or_under_the_sea() {
    assert_eq!(eroded(&cone(), &even(0.0), 0), cone());
    assert_eq!(eroded(&cone(), &Droplets { hardness: 1.0, ..even(1.0) }, 0), cone());
    for still in [shape(|_, _| 70.0), shape(|x, _| -400.0 + 0.5 * x)] {
        assert_eq!(eroded(&still, &even(1.0), 0), still);
    }
}

#[test]
fn friction_holds_droplets_on_slopes_gentler_than_its_coefficient() {
    let moved = |slope: f64| {
        let map = shape(|x, _| 600.0 + slope * x);
        mean(eroded(&map, &even(1.0), 0).iter().map(|(x, y, own)| f64::from(own - map.at(x, y)).abs())) / slope
    };
    let (gentle, steep) = (moved(0.1), moved(0.25));
    assert!(steep > 20.0 * gentle, "{gentle} and {steep}");
}

#[test]
fn a_tile_with_its_halo_equals_the_same_part_of_the_whole() {
    for (edges, radius) in EDGES.into_iter().zip([3.0, 1.5, 1.8]) {
        let params = Droplets { per_cell: 0.3, life: 10, radius, ..Droplets::default() };
        let map = hills(Grid::new([203, 187], edges));
        let whole = eroded(&map, &params, 4);
        for tile in tiles(map.grid, 40) {
            let with_halo = tile.grow(reach(&params));
            assert!(with_halo.size[0] < 203 && with_halo.size[1] < 187);
            let part = |region| run().download_part(&eroded_part(&map, region, &params, 4).0, tile).unwrap();
            assert_same(&part(with_halo), &whole.part(tile), tile);
            assert_ne!(part(tile), whole.part(tile), "the halo must matter");
        }
    }
}

#[test]
fn a_field_too_large_for_one_buffer_erodes_to_the_same_bytes() {
    let small = gpu_with_buffers_of(13 * 128);
    let (banded, plain) = (Run::new(&small, Cancel::new()).unwrap(), run());
    for edges in [Edges::Clamp, Edges::WrapBoth] {
        // Slopes down which droplets run north and south at top speed, across many bands and over the seam.
        let (grid, grit) = (Grid::new([101, 151], edges), hills(Grid::new([101, 151], edges)));
        let map = Map::from_fn(grid, |x, y| q12(12.0 * f64::from(((y + 40) % 151 - 75).abs())) + grit.at(x, y) / 8);
        for (life, region) in [(1, grid.whole()), (9, grid.whole()), (64, grid.whole()), (9, tiles(grid, 70)[2])] {
            assert!(Accumulator::new(&banded, region).unwrap().bands.len() > 1);
            let params = Droplets { life, ..Droplets::default() };
            let [(got, lost), (wanted, wanted_lost)] = [&banded, &plain].map(|run| {
                let (field, lost) = eroded_on(run, &map, region, &params, 5);
                (run.download(&field).unwrap(), lost)
            });
            assert_ne!(wanted, map.part(region));
            assert_same(&got, &wanted, (life, region));
            assert_eq!(lost, wanted_lost, "{life} {region:?}");
        }
    }
}
