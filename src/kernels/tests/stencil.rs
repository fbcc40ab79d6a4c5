//! Heat and Gray-Scott.

use super::*;
use crate::gpu::tests::run;
use crate::kernels::stencil::Strip;
use crate::kernels::{gray_scott, heat};
use crate::params::{GrayScott, Heat, Start};

/// The smallest strip, and one with an odd number of rows.
const ODD_STRIPS: [Strip; 2] = [Strip { columns: 1, rows: 1, steps: 1 }, Strip { columns: 2, rows: 5, steps: 2 }];

fn diffused(map: &Map, alpha: f64, steps: u32) -> Map {
    let run = run();
    Map::read(&run, &heat::diffuse(&run, &map.upload(&run), alpha, steps).unwrap())
}

/// The five-point Laplacian, in doubles.
fn laplacian(grid: Grid, values: &[f64]) -> Vec<f64> {
    let at = |index: usize| {
        let [x, y] = grid.cell(index);
        let around = [[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]].map(|cell| values[nearest(grid, cell)]);
        around.iter().sum::<f64>() - 4.0 * values[index]
    };
    (0..values.len()).map(at).collect()
}

fn heat_in_doubles(map: &Map, alpha: f64, steps: u32) -> Vec<f64> {
    (0..steps).fold(map.cells.iter().map(|&cell| cell.into()).collect(), |heat: Vec<f64>, _| {
        laplacian(map.grid, &heat).iter().zip(&heat).map(|(spread, own)| own + alpha * spread).collect()
    })
}

#[test]
fn a_heat_spike_spreads_with_variance_two_alpha_t_and_keeps_its_sum() {
    let spike = Map::from_fn(Grid::new([129, 129], Edges::Clamp), |x, y| i32::from([x, y] == [64, 64]) << 28);
    for (alpha, steps) in [(0.1, 8), (0.25, 101), (0.03, 600)] {
        let after = diffused(&spike, alpha, steps);
        assert_eq!(after.sum(), 1 << 28);
        for axis in 0..2 {
            let moment: f64 =
                after.iter().map(|(x, y, heat)| f64::from([x, y][axis] - 64).powi(2) * f64::from(heat)).sum();
            let ratio = moment / f64::from(1 << 28) / (2.0 * alpha * f64::from(steps));
            assert!((ratio - 1.0).abs() < 0.002, "alpha {alpha}, {steps} steps: {ratio}");
        }
    }
}

#[test]
fn heat_tracks_a_double_precision_loop_and_loses_nothing_at_any_edge() {
    for size in [[2, 2], [1, 9], [40, 1], [5, 3], [257, 129]] {
        for edges in EDGES {
            let map = Map::random(Grid::new(size, edges), 1, 1 << 28);
            let after = diffused(&map, 0.1875, 13);
            assert_eq!(after.sum(), map.sum(), "{size:?} {edges:?}");
            let errors = heat_in_doubles(&map, 0.1875, 13).into_iter().zip(after.cells);
            assert!(errors.into_iter().all(|(exact, got)| (exact - f64::from(got)).abs() < 6.0), "{size:?} {edges:?}");
        }
    }
}

#[test]
fn suppression_is_the_published_formula() {
    let (run, raw) = (run(), Map::random(Grid::new([50, 40], Edges::Clamp), 2, 130_000));
    let got = run.download(&heat::suppress(&run, &raw.upload(&run), &Heat::default()).unwrap()).unwrap();
    for ((heat, raw), got) in heat_in_doubles(&raw, 0.1, 8).iter().zip(&raw.cells).zip(got) {
        let exact = f64::from(*raw) * (1.0 - 0.5 * (heat / 65536.0).min(1.0));
        assert!((exact - f64::from(got)).abs() < 6.0, "{got} for {exact}");
    }
}

fn first_state(run: &Run, grid: Grid, start: Start) -> Field {
    let level = Map::from_fn(grid, |x, y| 24_000 + 30_000 * (x + y) / (grid.size[0] + grid.size[1]) as i32);
    gray_scott::start(run, &level.upload(run), start, Key::new(5)).unwrap()
}

/// A and B of each cell.
fn chemicals(run: &Run, state: &Field) -> [Vec<f64>; 2] {
    let words = run.download(state).unwrap();
    [0, 16].map(|shift| words.iter().map(|word| f64::from((word >> shift) & 65535) / 32768.0).collect())
}

fn gray_scott_in_doubles(grid: Grid, [mut a, mut b]: [Vec<f64>; 2], kill: &[f64], steps: u32) -> [Vec<f64>; 2] {
    for _ in 0..steps {
        let (spread_a, spread_b) = (laplacian(grid, &a), laplacian(grid, &b));
        for cell in 0..a.len() {
            let reacted = a[cell] * b[cell] * b[cell];
            a[cell] += 0.18 * spread_a[cell] - reacted + 0.037 * (1.0 - a[cell]);
            b[cell] += 0.09 * spread_b[cell] + reacted - (0.037 + kill[cell]) * b[cell];
        }
    }
    [a, b]
}

#[test]
fn gray_scott_starts_as_published_or_on_a_quarter_of_the_blocks() {
    let (run, grid) = (run(), Grid::new([256, 256], Edges::Clamp));
    let level = Map::from_fn(grid, |x, y| 256 * x + y + 1);
    let start = |start| chemicals(&run, &gray_scott::start(&run, &level.upload(&run), start, Key::new(1)).unwrap());
    let ([a, b], [_, nucleated]) = (start(Start::Published), start(Start::Nucleated));
    for (cell, level) in level.cells.iter().map(|&level| f64::from(level) / 65536.0).enumerate() {
        assert!((a[cell] - (1.0 - 0.8 * level)).abs() < 1e-4 && (b[cell] - 0.7 * level).abs() < 1e-4);
        assert!(nucleated[cell] == 0.0 || nucleated[cell] == b[cell]);
    }
    assert!((mean(nucleated.iter().map(|&b| f64::from(b > 0.0))) - 0.25).abs() < 0.02);
}

#[test]
fn gray_scott_tracks_a_double_precision_loop() {
    let cases = [
        ([97, 65], Edges::Clamp, Start::Published, 60, 0, 0.002),
        ([97, 65], Edges::Clamp, Start::Nucleated, 301, 0, 0.02),
        ([2, 2], Edges::Clamp, Start::Published, 60, 0, 0.002),
        ([64, 48], Edges::WrapBoth, Start::Nucleated, 200, 6, 0.02),
    ];
    for (size, edges, start, steps, kill_slope_q16, most_error) in cases {
        let (run, grid) = (run(), Grid::new(size, edges));
        let (first, added) = (first_state(&run, grid, start), Map::from_fn(grid, |x, _| (x - 32) * kill_slope_q16));
        let (params, varied) = (GrayScott { steps, ..GrayScott::default() }, added.upload(&run));
        let last = gray_scott::react(Strip::SOFTWARE, &run, &first, (kill_slope_q16 > 0).then_some(&varied), &params);
        let kill: Vec<_> = added.cells.iter().map(|&added| 0.06 + f64::from(added) / 65536.0).collect();
        let exact = gray_scott_in_doubles(grid, chemicals(&run, &first), &kill, steps).concat();
        let got = chemicals(&run, &last.unwrap()).concat();
        let error = exact.iter().zip(got).map(|(exact, got)| (exact - got).abs()).fold(0.0, f64::max);
        assert!(error < most_error, "{size:?} {start:?}: off by {error}");
    }
}

#[test]
fn the_nucleated_start_forms_a_labyrinth_where_the_published_one_dies() {
    let (run, grid) = (run(), Grid::new([160, 160], Edges::Clamp));
    let stripes = |start| {
        let params = GrayScott { steps: 2000, ..GrayScott::default() };
        let last = gray_scott::react(Strip::SOFTWARE, &run, &first_state(&run, grid, start), None, &params).unwrap();
        Map { grid, cells: chemicals(&run, &last)[1].iter().map(|&b| i32::from(b > 0.2)).collect() }
    };
    assert_eq!(stripes(Start::Published).sum(), 0);
    let labyrinth = stripes(Start::Nucleated);
    let cover = labyrinth.sum() as f64 / grid.cells() as f64;
    assert!((0.38..0.55).contains(&cover), "{cover}");
    // Thin everywhere: no 9x9 square is all stripe.
    assert!(
        !labyrinth
            .iter()
            .any(|(x, y, _)| (0..81).all(|tap| labyrinth.at(x + tap % 9, y + tap / 9) == 1) && x.max(y) < 150)
    );
    // And long: a spot covers about 35 cells.
    let in_long_stripes: usize = patches(&labyrinth).into_iter().filter(|&cells| cells > 150).sum();
    assert!(in_long_stripes as f64 > 0.7 * labyrinth.sum() as f64, "{in_long_stripes} of {}", labyrinth.sum());
}

#[test]
fn the_strip_shape_changes_no_byte() {
    for (size, edges) in [([257, 129], Edges::Clamp), ([2, 2], Edges::Clamp), ([67, 70], Edges::WrapBoth)] {
        let (run, grid) = (run(), Grid::new(size, edges));
        let (noise, first) = (Map::random(grid, 3, 1 << 24).upload(&run), first_state(&run, grid, Start::Nucleated));
        let (kill, params) = (Map::random(grid, 4, 200).upload(&run), GrayScott { steps: 23, ..GrayScott::default() });
        let both = |strip| {
            let heat = heat::diffuse_in(strip, &run, &noise, 0.21, 27).unwrap();
            let state = gray_scott::react(strip, &run, &first, Some(&kill), &params).unwrap();
            [heat, state].map(|field| run.download(&field).unwrap()).concat()
        };
        let large = Strip::over(&run, Grid::new([2048, 2048], edges).whole());
        let lasting = Strip::lasting(&run, Grid::new([384, 384], edges).whole(), 600);
        for strip in [Strip::HARDWARE, large, lasting].into_iter().chain(ODD_STRIPS) {
            assert_same_pattern(&both(strip), &both(Strip::SOFTWARE), (size, strip));
        }
    }
}

#[test]
fn a_tile_with_a_halo_of_one_cell_a_step_equals_the_whole() {
    for edges in [Edges::Clamp, Edges::WrapBoth] {
        let (run, level) = (run(), Map::random(Grid::new([131, 97], edges), 6, 65536));
        let params = GrayScott { steps: 9, start: Start::Nucleated, kill_variation: 0.004, ..GrayScott::default() };
        let both = |region: Region| {
            let level = level.upload_part(&run, region);
            let pattern = gray_scott::pattern(&run, &level, &level, &params, Key::new(1)).unwrap();
            [pattern, heat::diffuse(&run, &level, 0.25, 9).unwrap()]
        };
        let whole = both(level.grid.whole()).map(|field| Map::read(&run, &field));
        for tile in tiles(level.grid, 30) {
            for (field, whole) in both(tile.grow(9)).iter().zip(&whole) {
                assert_same_pattern(&run.download_part(field, tile).unwrap(), &whole.part(tile), tile);
            }
        }
    }
}
