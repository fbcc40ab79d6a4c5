//! The part of a row that `lib/texture/layer.wgsl` reads: how a layer meets those under it.

use super::design::Layer;
use super::keys::{Blend, Paint, Relief, Warp};
use super::lattice::Fractal;
use super::row::Row;
use super::scale::{PLACE_BITS, Scale};
use crate::params::schema::MAX_POINTS;
use crate::units::{NOISE_BITS, fixed, pack_pair, q12};

/// The straight pieces of a curve.
const CURVE_PIECES: u32 = 256;
/// The gain of a warp's octaves when it is smooth, and what fraying adds.
const WARP_GAIN: [f64; 2] = [0.15, 0.55];
/// An octave that pushes by fewer pixels is left out.
const MIN_PUSH: f64 = 0.25;
const MAX_OCTAVES: u32 = 12;

/// `height_m` is the layer's own. One that `continues` adds to the cover of the dispatch before it.
pub fn row(layer: &Layer, scale: Scale, height_m: f64, continues: bool) -> Row {
    let (paint, relief) = (layer.keys::<Paint>(), layer.keys::<Relief>());
    let colours = paint.colours.unwrap_or_default();
    let colour = |place: usize| colours.get(place).or(colours.last()).map_or([0; 3], |colour| colour.0);
    let ramp: Vec<_> =
        (0..=MAX_POINTS).map(colour).map(|[red, green, blue]| i32::from_le_bytes([red, green, blue, 0])).collect();
    (Row::default().costing(32))
        .constant("BY_HEIGHT", Blend::Height as i32)
        .constant("BY_MIXING", Blend::Mix as i32)
        .with("KEY", scale.key.bits() | 1)
        .with("BLEND", relief.blend as i32)
        .with("HEIGHT", scale.height(height_m))
        .with("LEVEL", scale.height(relief.level_m))
        .with("BLEND_EDGE", scale.height(relief.blend_m / 2.0).max(1))
        .with("COLOUR_COUNT", colours.len() as u32)
        .with("OPACITY", q12(paint.opacity))
        .with("TINTS", paint.tint)
        .with("SHADE", q12(paint.shade))
        .with("ROUGHNESS", paint.roughness.map_or([-1; 2], |span| span.0.map(q12)))
        .with("CONTINUES", continues)
        .with("COLOURS", ramp)
        .with("CURVE", curve(&relief.curve))
}

/// The two ends of each piece, less a half.
fn curve(points: &[[f64; 2]]) -> Vec<i32> {
    let at = |value: f64| {
        let next = points.partition_point(|point| point[0] <= value);
        match points[next.saturating_sub(1)..] {
            [[x0, y0], [x1, y1], ..] if next > 0 => y0 + (y1 - y0) * (value - x0) / (x1 - x0),
            [[_, y], ..] => y,
            [] => value,
        }
    };
    let end = |piece: u32| fixed(at(f64::from(piece) / f64::from(CURVE_PIECES)) - 0.5, NOISE_BITS).min(i16::MAX.into());
    (0..CURVE_PIECES).map(|piece| pack_pair([end(piece), end(piece + 1)])).collect()
}

/// The row of `texture/warp.wgsl`, if the layer bends. `whole` has the texture's own stream.
pub fn warp(layer: &Layer, whole: Scale) -> Option<Row> {
    let Warp { warp_m, warp_wavelength_m, fray } = layer.keys();
    let (gain, features) = (WARP_GAIN[0] + WARP_GAIN[1] * fray, whole.features(warp_wavelength_m));
    let counts = |&octave: &u32| whole.pixels(warp_m) * libm::pow(gain, octave.into()) >= MIN_PUSH;
    let scale = Scale { key: whole.key.named("warp").at(features.round() as u64), ..whole };
    let bends =
        Fractal::plain(features, MAX_OCTAVES, gain, scale).first((0..MAX_OCTAVES).take_while(counts).count() as u32);
    let furthest = fixed(warp_m / whole.size_m, PLACE_BITS).min(i16::MAX.into());
    (warp_m > 0.0).then(|| Row::default().with("BENDS", bends).with("FURTHEST", furthest).costing(bends.cost()))
}
