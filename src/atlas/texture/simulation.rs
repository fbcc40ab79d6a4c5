//! The layers that run one of the core passes on a torus of their own, whose cells are so many metres wide at any
//! size of the texture: Gray-Scott, Ising, heat and droplets.

use super::design::Layer;
use super::keys::{Coverage, Features, Heat, Ising, Rain, Reaction, Trace};
use super::kind::Kind;
use super::lattice::highest;
use super::row::Row;
use super::scale::{HEIGHT_BITS, Scale};
use crate::error::Result;
use crate::gpu::{Field, Run};
use crate::grid::{Edges, Grid};
use crate::kernels::band::edge_words;
use crate::kernels::combine::{self, ANY};
use crate::kernels::ising::{Border, Chances, Lattice};
use crate::kernels::{droplets, gray_scott, heat, paint, resample};
use crate::params::{Droplets, GrayScott, Start};
use crate::stages::operators::gray_scott::{FULL_B, START_LEVEL};
use crate::units::{NOISE_BITS, Q12, Spacing, fixed};

/// The fewest and the most cells along a side.
const CELLS: [f64; 2] = [48.0, 1024.0];
/// The cells to a wavelength.
const REACTION_CELLS: f64 = 12.0;
const ISING_CELLS: f64 = 8.0;
const USUAL_RAIN_CELLS: f64 = 512.0;
/// The most that one step of heat diffuses, the steps that round off Ising's cells, and the cells in a blur's radius.
const ALPHA: f64 = 0.2;
const ROUNDING_STEPS: u32 = 4;
const BLUR_CELLS: f64 = 3.0;
/// The change of height whose tone is 0 or 1, in radii of the blur or in cells of the droplets.
const FULL_CHANGE: f64 = 0.25;
/// The largest weight of a sum of fields.
const MAX_WEIGHT: f64 = 127.0;

/// What a simulation's field holds.
#[derive(Clone, Copy)]
enum Outcome {
    Pattern,
    Heights,
    Change,
}

/// The torus that a layer runs on.
fn grid(layer: &Layer, scale: Scale) -> Grid {
    let features = scale.features(layer.keys::<Features>().wavelength_m);
    let cells = match layer.kind {
        Kind::GrayScott => REACTION_CELLS * features,
        Kind::Ising => ISING_CELLS * features,
        Kind::Heat => {
            let cells = (BLUR_CELLS * scale.size_m / layer.keys::<Heat>().radius_m).max(CELLS[0]);
            return Grid::new([(cells as u32).min(scale.side); 2], Edges::WrapBoth);
        }
        _ => layer.keys::<Rain>().cell_m.map_or(USUAL_RAIN_CELLS, |cell_m| scale.size_m / cell_m),
    };
    // A checkerboard wraps only round an even side.
    Grid::new([(cells.clamp(CELLS[0], CELLS[1]) as u32).next_multiple_of(2); 2], Edges::WrapBoth)
}

/// Adds what `texture/simulated.wgsl` reads.
pub fn row(row: Row, layer: &Layer, scale: Scale) -> Row {
    let full = |metres: f64| scale.height(FULL_CHANGE * metres).max(2);
    let (outcome, full, coverage) = match layer.kind {
        Kind::Heat => (Outcome::Heights, full(layer.keys::<Heat>().radius_m), [[0; 2]; 2]),
        Kind::Droplets => {
            let full = full(scale.size_m / f64::from(grid(layer, scale).size[0]));
            let edges = match layer.keys::<Rain>().covers {
                Trace::Deposit => [Some([0, full]), None],
                Trace::Wear => [None, Some([-full, 0])],
            };
            (Outcome::Change, full, edge_words(edges))
        }
        _ => {
            let Coverage { coverage, softness } = layer.keys();
            (Outcome::Pattern, 1, highest(coverage, softness, |share| share))
        }
    };
    (row.constant("PATTERN", Outcome::Pattern as i32).constant("HEIGHTS", Outcome::Heights as i32))
        .with("OUTCOME", outcome as i32)
        .with("COVERAGE", coverage)
        .with("TONES", [-full, full])
        .costing(32)
}

/// Runs the layer. `heights` gives those under it, as a torus of the texture's pixels.
pub fn run(run: &Run, layer: &Layer, scale: Scale, heights: impl FnOnce() -> Result<Field>) -> Result<Field> {
    let grid = grid(layer, scale);
    match layer.kind {
        Kind::GrayScott => react(run, layer.keys(), grid, scale),
        Kind::Ising => cool(run, layer.keys(), grid, scale),
        Kind::Heat => {
            let radius = layer.keys::<Heat>().radius_m / scale.size_m * f64::from(grid.size[0]);
            let spread = radius * radius / 2.0;
            let steps = (spread / ALPHA).ceil().max(1.0);
            heat::diffuse(run, &resample::to_grid(run, &heights()?, grid)?, spread / steps, steps as u32)
        }
        _ => rain(run, &layer.keys(), &resample::to_grid(run, &heights()?, grid)?, scale),
    }
}

fn react(run: &Run, Reaction { steps, feed, kill }: Reaction, grid: Grid, scale: Scale) -> Result<Field> {
    let nothing = paint::plain(run, [0; 4])?;
    let level = combine::sum(run, [(&nothing, 0.0); 2], [START_LEVEL; 2], grid.whole())?;
    let params = GrayScott { steps, feed, kill, start: Start::Nucleated, kill_variation: 0.0, ..GrayScott::DEFAULT };
    combine::scale(run, &gray_scott::pattern(run, &level, &level, &params, scale.key)?, 1.0 / FULL_B, 0, ANY)
}

fn cool(run: &Run, Ising { sweeps, temperature }: Ising, grid: Grid, scale: Scale) -> Result<Field> {
    let down = paint::plain(run, [0; 4])?;
    let mut lattice = Lattice::new(run, grid.whole(), &down, 0.5, Border::default(), scale.key)?;
    let chances = Chances::metropolis(temperature, 0.0);
    (0..sweeps).try_for_each(|sweep| lattice.sweep(run, chances, scale.key.at(sweep.into())))?;
    let spins = combine::scale(run, &lattice.unpack(run, grid.whole())?, MAX_WEIGHT, 0, ANY)?;
    let rounded = heat::diffuse(run, &combine::scale(run, &spins, MAX_WEIGHT, 0, ANY)?, ALPHA, ROUNDING_STEPS)?;
    let half = fixed(0.5, NOISE_BITS);
    combine::scale(run, &rounded, f64::from(half) / (MAX_WEIGHT * MAX_WEIGHT), half, ANY)
}

/// The change of `heights`. Droplets are told that a cell is a metre wide, which keeps every slope.
fn rain(run: &Run, params: &Droplets, heights: &Field, scale: Scale) -> Result<Field> {
    let (region, params) = (heights.region, droplets::lightened(&Droplets { sea: false, ..params.clone() }));
    let per_height = f64::from(region.size[0]) / f64::from(1 << (HEIGHT_BITS - Q12));
    let before = combine::scale(run, heights, per_height, 0, ANY)?;
    let hardness = droplets::hardness(&params, region.grid.shape(), scale.key).make(run, region)?;
    let after = droplets::runoff(run, &before, &hardness, Spacing::square(1.0), &params, scale.key)?.height;
    combine::sum(run, [(&after, 1.0 / per_height), (&before, -1.0 / per_height)], ANY, region)
}
