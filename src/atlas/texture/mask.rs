//! The rows that make a layer's mask.

use super::design::{Layer, Logic};
use super::keys::Mask;
use super::lattice::{Fractal, highest};
use super::row::Row;
use super::scale::Scale;
use crate::kernels::band::{Band, Measure, edge_words, knots};
use crate::units::{fixed, q12};

/// The usual widths of two soft edges: that of heights as a share of the side, and that of a cavity.
const HEIGHT_EDGE: f64 = 0.002;
const CAVITY_EDGE: f64 = 0.2;
const MAX_CAVITY: f64 = 7.0;
/// As a share of the side.
const USUAL_RADIUS: f64 = 0.005;
/// The octaves of patches, their gain when they are smooth, and what fraying adds.
const PATCHES: (u32, f64, f64) = (8, 0.3, 0.6);
const RING_COST: u32 = 96;

/// One dispatch of a mask.
#[derive(Clone)]
pub struct Step {
    /// The place of the layer whose cover it reads. With none, it tests the conditions.
    pub layer: Option<usize>,
    pub row: Row,
}

pub fn steps(layer: &Layer, scale: Scale) -> Vec<Step> {
    let by_layer = layer.masked_by.iter().enumerate().map(|(nth, &(logic, place))| {
        // A mask starts as 1, and the layers of `any` come first.
        let truth = match logic {
            Logic::Any if nth > 0 => [0.0, 1.0, 1.0, 1.0],
            Logic::Any | Logic::All => [0.0, 0.0, 0.0, 1.0],
            Logic::Not => [0.0, 0.0, 1.0, 0.0],
        };
        Step { layer: Some(place), row: Row::default().with("TRUTH", truth.map(q12)) }
    });
    by_layer.chain(conditions(&layer.mask, scale.named("mask")).map(|row| Step { layer: None, row })).collect()
}

fn conditions(mask: &Mask, scale: Scale) -> Option<Row> {
    let Mask { height_m, slope_deg, aspect_deg, cavity, radius_m, noise, wavelength_m, fray, softness, .. } = *mask;
    let edges = |band: Option<[Option<[i32; 2]>; 2]>| edge_words(band.unwrap_or_default());
    let height = height_m.map(|range| {
        knots(range, softness * HEIGHT_EDGE * scale.size_m, [f64::MIN, f64::MAX], |metres| scale.height(metres))
    });
    let aspect = aspect_deg.and_then(|range| Band::of_aspect(range, softness));
    let facing = if let Some(Band { measure: Measure::Turn(toward), .. }) = aspect { toward } else { [0; 2] };
    let looks_round = slope_deg.or(aspect_deg).or(cavity).is_some();
    let radius = scale.pixels(radius_m.unwrap_or(USUAL_RADIUS * scale.size_m)).max(1.0);
    let (octaves, smooth, frayed) = PATCHES;
    let patches = Fractal::plain(scale.features(wavelength_m), octaves, smooth + frayed * fray, scale);
    let patches = patches.first(if noise.is_some() { octaves } else { 0 });
    let row = (Row::default().with("HEIGHT", edges(height)))
        .with("SLOPE", edges(slope_deg.map(|range| Band::of_slope(range, softness).edges)))
        .with("ASPECT", edges(aspect.map(|band| band.edges)))
        .with("CAVITY", edges(cavity.map(|range| knots(range, softness * CAVITY_EDGE, [-MAX_CAVITY, MAX_CAVITY], q12))))
        .with("PATCHES", highest(noise.unwrap_or(1.0), softness, Fractal::quantile))
        .with("FACING", facing)
        .with("RADIUS_Q4", if looks_round { fixed(radius, 4) } else { 0 })
        .with("NOISE", patches)
        .costing(RING_COST + patches.cost());
    (looks_round || height.is_some() || noise.is_some()).then_some(row)
}
