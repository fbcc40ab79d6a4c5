use super::*;
use crate::gpu::tests::run;
use crate::kernels::anneal::anneal;
use crate::kernels::ising::{Border, Chances, Lattice};
use crate::params::Ising;

fn lattice(run: &Run, spins: &Map) -> Lattice {
    Lattice::new(run, spins.grid.whole(), &spins.upload(run), 0.0, Border::default(), Key::new(0)).unwrap()
}

fn spins_of(run: &Run, lattice: &Lattice, grid: Grid) -> Map {
    Map::read(run, &lattice.unpack(run, grid.whole()).unwrap())
}

fn coin_flips(grid: Grid, seed: u64) -> Map {
    let bits = Map::random(grid, seed, 2);
    Map::from_fn(grid, |x, y| 2 * bits.at(x, y) - 1)
}

/// The mean energy and magnetisation of a spin on a torus, once it has settled.
fn equilibrium(temperature: f64, field: f64) -> (f64, f64) {
    let (run, grid) = (run(), Grid::new([250, 256], Edges::WrapBoth));
    let (mut lattice, mut samples) = (lattice(&run, &Map::from_fn(grid, |_, _| 1)), Vec::new());
    for sweep in 0..900 {
        lattice.sweep(&run, Chances::metropolis(temperature, field), Key::new(1).at(sweep)).unwrap();
        if sweep >= 300 && sweep % 10 == 0 {
            let spins = spins_of(&run, &lattice, grid);
            let energy =
                mean(spins.iter().map(|(x, y, own)| f64::from(-own * (spins.at(x + 1, y) + spins.at(x, y + 1)))));
            samples.push((energy, 2.0 * share_up(&lattice, &run) - 1.0));
        }
    }
    (mean(samples.iter().map(|sample| sample.0)), mean(samples.iter().map(|sample| sample.1)))
}

#[test]
fn energy_and_magnetisation_are_within_one_percent_of_onsager_and_yang() {
    let (cold, hot) = (equilibrium(2.0, 0.0), equilibrium(3.0, 0.0));
    for (got, exact) in [(cold.0, -1.7456), (cold.1, 0.9113), (hot.0, -0.8173)] {
        assert!((got / exact - 1.0).abs() < 0.01, "{got} for {exact}");
    }
    assert!(hot.1.abs() < 0.01, "{} above Tc", hot.1);
}

#[test]
fn a_field_magnetises_a_hot_lattice_as_the_high_temperature_series_says() {
    // The susceptibility is (1 + 4v + 12v^2 + 36v^3 + 100v^4 + ...) / T, with v = tanh(1 / T).
    let (temperature, field) = (10.0, -0.5);
    let v = f64::tanh(1.0 / temperature);
    let exact = field / temperature * [100.0, 36.0, 12.0, 4.0, 1.0].iter().fold(0.0, |sum, term| sum * v + term);
    let got = equilibrium(temperature, field).1;
    assert!((got / exact - 1.0).abs() < 0.03, "{got} for {exact}");
}

#[test]
fn packed_spins_see_the_same_neighbours_as_a_plain_loop() {
    let clamped = [[2, 2], [3, 5], [63, 4], [64, 7], [65, 6], [66, 3], [127, 9], [129, 8], [257, 129]];
    let wrapped = [[2, 2], [62, 4], [64, 6], [66, 4], [130, 10]];
    let wrapped = wrapped.iter().flat_map(|&size| [Grid::new(size, Edges::WrapX), Grid::new(size, Edges::WrapBoth)]);
    for grid in clamped.map(|size| Grid::new(size, Edges::Clamp)).into_iter().chain(wrapped) {
        for seed in 0..12 {
            let (run, mut plain) = (run(), coin_flips(grid, seed));
            let mut lattice = lattice(&run, &plain);
            assert_same(&spins_of(&run, &lattice, grid).cells, &plain.cells, grid);
            assert_eq!(share_up(&lattice, &run), mean(plain.cells.iter().map(|&spin| f64::from(spin > 0))));
            lattice.sweep(&run, Chances::frozen(0.0), Key::new(seed)).unwrap();
            let packed = spins_of(&run, &lattice, grid);
            // Past a clamped edge stands the mirror image of the cell inside.
            let mirrored = |at: i32, axis: usize| match (grid.wraps()[axis], grid.size[axis] as i32) {
                (false, side) if at < 0 || at == side => {
                    if at < 0 {
                        1
                    } else {
                        side - 2
                    }
                }
                _ => at,
            };
            for colour in 0..2 {
                plain = Map::from_fn(grid, |x, y| {
                    let around = [[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]];
                    match around.map(|[x, y]| plain.at(mirrored(x, 0), mirrored(y, 1))).iter().sum::<i32>() {
                        _ if (x + y) % 2 != colour => plain.at(x, y),
                        0 => packed.at(x, y),
                        votes => votes.signum(),
                    }
                });
            }
            assert_same(&packed.cells, &plain.cells, grid);
        }
    }
}

fn annealed(grid: Grid, params: &Ising, seed: u64) -> Map {
    let run = run();
    Map::read(&run, &anneal(&run, grid, params, Key::new(seed)).unwrap())
}

fn land_share(spins: &Map) -> f64 {
    mean(spins.cells.iter().map(|&spin| f64::from(spin > 0)))
}

#[test]
fn the_land_fraction_is_met_within_three_hundredths_on_every_seed() {
    let usual = Ising { sweeps: 20, ..Ising::default() };
    let styles = [
        usual.clone(),
        Ising { coarsest: 0, hot: 4.538, cold: 4.538, rounded: false, border: 0.02, ..usual.clone() },
        Ising { coarsest: 64, sweeps: 0, refine_sweeps: 0, freeze_sweeps: 0, ..usual.clone() },
        Ising { coarsest: 4, hot: 0.0, cold: 0.0, border: 0.0, freeze_sweeps: 40, ..usual.clone() },
        Ising { coarsest: 12, hot: 50.0, cold: 50.0, border: 0.2, ..usual },
    ];
    let sizes = [[128, 128], [64, 64], [258, 130], [32, 24], [300, 40], [16, 16], [96, 200]];
    for seed in (0..105).chain([495]) {
        let (grid, style) = (Grid::new(sizes[seed % 7], EDGES[seed % 3]), &styles[seed % 5]);
        let open: f64 = grid.wraps().map(|wraps| if wraps { 1.0 } else { 1.0 - 2.0 * style.border }).iter().product();
        let land_fraction = (1.1 * f64::from(Key::new(seed as u64).unit()) * open - 0.03).clamp(0.02, open.min(0.95));
        let got = land_share(&annealed(grid, &Ising { land_fraction, ..style.clone() }, seed as u64));
        assert!((got - land_fraction).abs() <= 0.03, "seed {seed} on {grid:?}: {got} for {land_fraction}");
    }
}

#[test]
fn the_smallest_lattices_come_as_near_as_whole_spins_allow_and_soon() {
    for size in [[2, 2], [3, 3], [2, 9], [7, 5]] {
        let (run, grid) = (run(), Grid::new(size, Edges::Clamp));
        let spins = Map::read(&run, &anneal(&run, grid, &Ising::default(), Key::new(1)).unwrap());
        assert!((land_share(&spins) - 0.38).abs() <= 1.0 / grid.cells() as f64, "{size:?}");
        assert!(run.report().readbacks < 1500, "{size:?}: {}", run.report().readbacks);
    }
}

#[test]
fn the_border_is_sea_except_along_sides_that_wrap() {
    for edges in EDGES {
        let grid = Grid::new([200, 100], edges);
        let spins = annealed(grid, &Ising { border: 0.1, land_fraction: 0.55, ..Ising::default() }, 2);
        let land_within = |axis: usize, cells: i32| {
            let inside = cells..grid.size[axis] as i32 - cells;
            spins.iter().any(|(x, y, spin)| spin > 0 && !inside.contains(&[x, y][axis]))
        };
        assert_eq!([land_within(0, 20), land_within(1, 10)], grid.wraps());
        assert!(land_within(0, 22) && land_within(1, 12));
    }
}

#[test]
fn freezing_removes_the_specks() {
    let specks = |freeze_sweeps| {
        let spins = annealed(Grid::new([200, 200], Edges::Clamp), &Ising { freeze_sweeps, ..Ising::default() }, 3);
        let alone = |&(x, y, own): &(i32, i32, i32)| {
            spins.at(x - 1, y) + spins.at(x + 1, y) + spins.at(x, y - 1) + spins.at(x, y + 1) == -4 * own
        };
        spins.iter().filter(alone).count()
    };
    assert!(specks(0) > 200);
    assert_eq!(specks(6), 0);
}

#[test]
fn without_steering_the_border_eats_the_land() {
    let literal = Ising { steer: false, coarsest: 0, sweeps: 1500, hot: 2.4, cold: 1.5, ..Ising::default() };
    let spins = annealed(Grid::new([48, 48], Edges::Clamp), &literal, 1);
    assert!(mean(spins.cells.iter().map(|&spin| f64::from(spin == -1))) > 0.99);
}

fn share_up(lattice: &Lattice, run: &crate::gpu::Run) -> f64 {
    f64::from(lattice.count_up(run).unwrap()) / lattice.spin_count() as f64
}

/// A watcher makes the host steer every sweep itself.
#[test]
fn steering_from_a_table_gives_the_spins_that_steering_each_sweep_does() {
    for (seed, side, land_fraction, coarsest) in
        [(1, 128, 0.4, 24), (2, 96, 0.05, 0), (3, 200, 0.7, 12), (4, 6, 0.5, 0)]
    {
        let params = Ising { land_fraction, coarsest, ..Ising::DEFAULT };
        let [(unseen, few), (seen, many)] = [false, true].map(|watched| {
            let mut run = run();
            run.watcher = watched.then(|| Box::new(|_: &crate::gpu::Run, _, _: &_| Ok(())) as Box<_>);
            let spins = anneal(&run, Grid::new([side; 2], Edges::Clamp), &params, Key::new(seed)).unwrap();
            (run.download(&spins).unwrap(), run.report().readbacks)
        });
        assert!(unseen == seen && 2 * few < many, "seed {seed}: {few} and {many} readbacks");
    }
}
