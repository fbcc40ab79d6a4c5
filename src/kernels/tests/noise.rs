use super::*;
use crate::gpu::tests::run;
use crate::kernels::noise::Fbm;
use crate::params::Noise;

fn fbm(params: &Noise, grid: Grid, seed: u64) -> Fbm {
    Fbm { params: params.clone(), key: Key::new(seed), shape: grid.shape(), offset: 0.0 }
}

fn noise(params: &Noise, grid: Grid, seed: u64) -> Map {
    let run = run();
    Map::read(&run, &fbm(params, grid, seed).make(&run, grid.whole()).unwrap())
}

fn one_octave(frequency: f64) -> Noise {
    Noise { frequency, octaves: 1, amplitude: 1.0, ..Noise::default() }
}

fn power(map: &Map) -> f64 {
    mean(map.cells.iter().map(|&cell| (f64::from(cell) / 65536.0).powi(2)))
}

/// The mean squared difference between cells this far apart.
fn variogram(map: &Map, [east, south]: [i32; 2]) -> f64 {
    let pairs = map.iter().filter(|&(x, y, _)| map.grid.index([x + east, y + south]).is_some());
    mean(pairs.map(|(x, y, own)| (f64::from(map.at(x + east, y + south) - own) / 65536.0).powi(2)))
}

#[test]
fn an_octave_is_centred_on_zero_and_spans_minus_one_to_one() {
    let map = noise(&one_octave(150.0), Grid::new([700, 700], Edges::Clamp), 1);
    assert!((map.sum() as f64 / 65536.0 / map.cells.len() as f64).abs() < 0.005);
    for extreme in [-map.cells.iter().min().unwrap(), *map.cells.iter().max().unwrap()] {
        assert!((0.9..=1.0).contains(&(f64::from(extreme) / 65536.0)), "{extreme}");
    }
}

#[test]
fn octaves_are_independent_and_follow_the_gain_and_the_lacunarity() {
    let grid = Grid::new([768, 768], Edges::Clamp);
    let first = noise(&one_octave(40.0), grid, 2);
    let five = noise(&Noise { frequency: 40.0, ..Noise::default() }, grid, 2);
    let expected: f64 = (0..5).map(|octave| (0.5 * 0.52f64.powi(octave)).powi(2)).sum();
    assert!((power(&five) / power(&first) / expected - 1.0).abs() < 0.02);

    let two = noise(&Noise { octaves: 2, gain: 1.0, ..one_octave(40.0) }, grid, 2);
    let second = Map::from_fn(grid, |x, y| two.at(x, y) - first.at(x, y));
    let steeper = (variogram(&second, [1, 0]) / variogram(&first, [1, 0])).sqrt();
    assert!((steeper / 2.05 - 1.0).abs() < 0.04, "{steeper}");
}

#[test]
fn noise_is_the_same_in_every_direction() {
    for (size, edges) in [([900, 900], Edges::Clamp), ([1200, 600], Edges::WrapBoth)] {
        let map = noise(&one_octave(f64::from(size[0]) / 14.0), Grid::new(size, edges), 3);
        // All five cells long.
        let spreads = [[5, 0], [4, 3], [3, 4], [0, 5], [-3, 4], [-4, 3]].map(|step| variogram(&map, step));
        assert!(spreads.iter().all(|spread| (spread / mean(spreads) - 1.0).abs() < 0.04), "{spreads:?}");
    }
}

/// The greatest second difference along an axis, across the wrap too.
fn sharpest_bend(map: &Map, [east, south]: [i32; 2]) -> i32 {
    let inside = |&(x, y, _): &(i32, i32, i32)| {
        map.grid.index([x + east, y + south]).and(map.grid.index([x - east, y - south])).is_some()
    };
    let bend =
        |(x, y, own): (i32, i32, i32)| (map.at(x + east, y + south) + map.at(x - east, y - south) - 2 * own).abs();
    map.iter().filter(inside).map(bend).max().unwrap()
}

#[test]
fn the_measures_see_a_seam_and_a_grain() {
    let ramp = |edges| Map::from_fn(Grid::new([8, 8], edges), |x, _| x << 16);
    assert_eq!([Edges::Clamp, Edges::WrapX].map(|edges| sharpest_bend(&ramp(edges), [1, 0])), [0, 8 << 16]);
    assert_eq!([[3, 0], [0, 3]].map(|step| variogram(&ramp(Edges::Clamp), step)), [9.0, 0.0]);
}

#[test]
fn noise_has_no_crease_at_the_lattice_or_at_the_wrap() {
    for edges in EDGES {
        for (frequency, warp) in [(0.5, 0.0), (3.3, 0.0), (3.3, 0.3), (1.0, 1.0)] {
            let map = noise(&Noise { warp, ..one_octave(frequency) }, Grid::new([1001, 777], edges), 4);
            let bend = sharpest_bend(&map, [1, 0]).max(sharpest_bend(&map, [0, 1]));
            assert!(power(&map) > 0.02);
            assert!(bend < if warp > 0.0 { 1500 } else { 90 }, "{edges:?}, frequency {frequency}, warp {warp}: {bend}");
        }
    }
}

#[test]
fn a_finer_grid_samples_the_same_noise_and_a_tile_equals_the_whole() {
    let params = Noise { warp: 0.4, ..Noise::default() };
    for edges in EDGES {
        let (run, grid) = (run(), Grid::new([257, 129], edges));
        let (coarse, fine) = (noise(&params, grid, 5), noise(&params, grid.map(|side| 3 * side), 5));
        assert!(coarse.iter().all(|(x, y, own)| (fine.at(3 * x + 1, 3 * y + 1) - own).abs() < 40));
        for tile in tiles(grid, 50) {
            let part = fbm(&params, grid, 5).make(&run, tile).unwrap();
            assert_same_pattern(&run.download(&part).unwrap(), &coarse.part(tile), tile);
        }
    }
}

#[test]
fn the_seed_and_the_warp_change_the_pattern_and_not_its_strength() {
    let (grid, plain) = (Grid::new([400, 400], Edges::Clamp), one_octave(50.0));
    let first = noise(&plain, grid, 6);
    for other in [noise(&plain, grid, 7), noise(&Noise { warp: 1.0, ..plain }, grid, 6)] {
        assert!((power(&other) / power(&first) - 1.0).abs() < 0.06);
        assert!(power(&Map::from_fn(grid, |x, y| first.at(x, y) - other.at(x, y))) > power(&first));
    }
}

#[test]
fn walking_down_columns_gives_the_same_words_as_a_cell_at_a_time() {
    for edges in EDGES {
        let (run, grid) = (run(), Grid::new([333, 401], edges));
        for (seed, frequency) in [(8, 0.6), (9, 3.1), (10, 7.0)] {
            let fbm = fbm(&Noise { frequency, octaves: 3, lacunarity: 4.0, ..Noise::default() }, grid, seed);
            for region in tiles(grid, 200).into_iter().chain([grid.whole()]) {
                let [walked, plain] = [true, false].map(|walked| fbm.make_by(&run, region, walked).unwrap());
                assert_same_pattern(&run.download(&walked).unwrap(), &run.download(&plain).unwrap(), region);
            }
        }
    }
}
