//! The rows of the layers that are a function of the place: fill, noise, cells, cracks, bands and ripples.

use super::design::Layer;
use super::keys::{Bands, Cells, Coverage, Cracks, Edges, Faces, Features, Grain, Noise, Ripples};
use super::lattice::{Fractal, Lattice, OCTAVE_COST, direction, highest};
use super::row::Row;
use super::scale::{MAX_FEATURES, Scale};
use crate::units::{NOISE_BITS, fixed, q12};

/// The share of its cell over which a site or the top of a bed may lie. More, and a further site could be the nearest.
const MAX_JITTER: f64 = 0.92;
const VORONOI_COST: u32 = 5 * OCTAVE_COST;
/// No edge is sharper than this many pixels.
const EDGE_PIXELS: f64 = 1.0;
/// The noise that opens cracks: its features to a cell, octaves and gain; and the span of it over which one opens.
const OPENING: (f64, u32, f64) = (0.9, 5, 0.6);
const OPENING_SPAN: f64 = 0.4;
/// Ripples stay in step over this many of them; their usual stretch; and the noise's offset when they never fork.
const RIPPLES_IN_STEP: f64 = 2.0;
const RIPPLE_STRETCH: f64 = 4.0;
const MAX_ORDER: f64 = 0.5;
/// The second harmonic of ripples that lean the most.
const MAX_LEAN: f64 = 0.25;

/// The layer's lattice, with `widening` times its wavelength. `usual` is its kind's stretch.
fn lattice(layer: &Layer, scale: Scale, usual: f64, widening: f64) -> Lattice {
    let Grain { direction_deg, stretch } = layer.keys();
    let (count, stretch) = (scale.features(layer.keys::<Features>().wavelength_m), stretch.unwrap_or(usual));
    // Square cells that ran with the sides would show as a plaid.
    if stretch == 1.0 && usual == 1.0 && layer.keys::<Edges>().jitter > 0.0 {
        return Lattice::square(count, scale.key);
    }
    Lattice::new([count / stretch, count / widening], direction(direction_deg))
}

/// A length in cells across the grain, of at least a pixel.
fn in_cells(metres: f64, lattice: Lattice, scale: Scale) -> f64 {
    scale.pixels(metres).max(EDGE_PIXELS) * lattice.counts().y / f64::from(scale.side)
}

fn with_sites(row: Row, layer: &Layer, lattice: Lattice, scale: Scale) -> Row {
    (row.with("LATTICE", lattice))
        .with("JITTER", q12(MAX_JITTER * layer.keys::<Edges>().jitter))
        .with("SQUEEZE", q12((lattice.counts().x / lattice.counts().y).min(1.0)))
        .with("PIXEL", q12(in_cells(0.0, lattice, scale).min(1.0)).max(1))
}

fn with_faces(row: Row, layer: &Layer) -> Row {
    let Faces { step, tilt, groove } = layer.keys();
    row.with("SHAPE", [step, tilt, groove].map(q12)).with("COVERAGE", q12(layer.keys::<Coverage>().coverage))
}

pub fn fill(row: Row, scale: Scale) -> Row {
    row.with("NOISE", Fractal::level(scale)).with("COVERAGE", [0; 4])
}

pub fn noise(row: Row, layer: &Layer, scale: Scale) -> Row {
    let (Noise { octaves, gain, ridges }, Coverage { coverage, softness }) = (layer.keys(), layer.keys());
    let mut noise = Fractal::new(lattice(layer, scale, 1.0, 1.0), octaves, gain, scale);
    noise.ridges = ridges;
    let coverage = highest(coverage, softness, |share| 0.5 + Fractal::quantile(share));
    row.with("NOISE", noise).with("COVERAGE", coverage).costing(noise.cost())
}

pub fn cells(row: Row, layer: &Layer, scale: Scale) -> Row {
    let (Cells { octaves, gain }, lattice) = (layer.keys(), lattice(layer, scale, 1.0, 1.0));
    let octaves = lattice.octaves_within(octaves, 2.0 * EDGE_PIXELS, scale.side).max(1);
    (with_faces(with_sites(row, layer, lattice, scale), layer))
        .with("OCTAVES", octaves)
        .with("GAIN", q12(gain))
        .with("BEVEL", q12(in_cells(layer.keys::<Edges>().bevel_m, lattice, scale).min(1.0)))
        .costing(VORONOI_COST * octaves)
}

pub fn cracks(row: Row, layer: &Layer, scale: Scale) -> Row {
    let (Cracks { width_m, shoulder }, Coverage { coverage, softness }) = (layer.keys(), layer.keys());
    let (lattice, (features, octaves, gain)) = (lattice(layer, scale, 1.0, 1.0), OPENING);
    let opening = Fractal::plain(features * f64::from(lattice.area()).sqrt(), octaves, gain, scale.named("opening"));
    let closed = Fractal::quantile((1.0 - coverage).max(0.002));
    let in_cells = |metres: f64| q12((metres / scale.size_m * lattice.counts().y).min(0.5));
    (with_sites(row, layer, lattice, scale))
        .with("HALF_WIDTH", in_cells(width_m / 2.0))
        .with("BEVEL", in_cells(layer.keys::<Edges>().bevel_m))
        .with("SHOULDER", q12(shoulder))
        .with("OPENING", opening)
        .with("OPEN", [closed, closed + (OPENING_SPAN * softness).max(0.001)].map(|at| fixed(at, NOISE_BITS)))
        .costing(VORONOI_COST + opening.cost())
}

pub fn bands(row: Row, layer: &Layer, scale: Scale) -> Row {
    let (Edges { jitter, bevel_m }, lattice) = (layer.keys(), lattice(layer, scale, MAX_FEATURES, 1.0));
    let cell_m = scale.size_m * lattice.counts().y / f64::from(lattice.area());
    let joints =
        layer.keys::<Bands>().joint_m.map_or(0.0, |joint_m| (cell_m / joint_m).round().clamp(1.0, MAX_FEATURES));
    let bevel = in_cells(bevel_m, lattice, scale);
    let joint_bevel = bevel * scale.size_m / lattice.counts().y * joints / cell_m;
    (with_faces(row, layer).with("LATTICE", lattice))
        .with("JITTER", q12(MAX_JITTER * jitter))
        .with("BEVEL", q12(bevel.min(1.0)))
        .with("JOINTS", joints as u32)
        .with("JOINT_BEVEL", q12(joint_bevel.min(1.0)))
        .costing(VORONOI_COST)
}

pub fn ripples(row: Row, layer: &Layer, scale: Scale) -> Row {
    let (Ripples { forks, lean }, Coverage { coverage, softness }) = (layer.keys(), layer.keys());
    let noise = Fractal::new(lattice(layer, scale, RIPPLE_STRETCH, RIPPLES_IN_STEP), 1, 0.0, scale);
    (row.with("LATTICE", lattice(layer, scale, RIPPLE_STRETCH, 1.0)))
        .with("NOISE", noise.first(u32::from(forks > 0.0)))
        .with("ORDER", q12(MAX_ORDER * (1.0 - forks)))
        .with("LEAN", q12(MAX_LEAN * lean))
        .with("COVERAGE", highest(coverage, softness, |share| share))
        .costing(2 * OCTAVE_COST)
}
