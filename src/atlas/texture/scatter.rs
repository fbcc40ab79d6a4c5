//! The throws in which stones and strands are strewn: the host's side of `lib/texture/scatter.wgsl`.

use std::f64::consts::PI;

use glam::DVec2;

use super::design::Layer;
use super::keys::{Shape, Stones, Strands, Things};
use super::lattice::{Lattice, OCTAVE_COST, direction};
use super::paint;
use super::row::Row;
use super::scale::Scale;
use crate::gpu::Words;
use crate::random::Key;
use crate::units::{pack_pair, q12};

/// The smallest of a throw against its largest, and the mean of their areas against the largest's.
const SMALLEST: f64 = 0.66;
const MEAN_AREA: f64 = (1.0 + SMALLEST + SMALLEST * SMALLEST) / 3.0;
/// With more things in its cells, a throw would show its lattice.
const MAX_CHANCE: f64 = 0.7;
const THROWS: [f64; 2] = [4.0, 96.0];
const THROW_WORDS: i32 = 7;
/// The part of its cell that a thing may take.
const MAX_HALF: f64 = 0.49;
/// A stone's circle against its length and against its cell; and the share of that circle which it fills.
const STONE_RADIUS: [f64; 2] = [0.6, 0.42];
const STONE_FILL: f64 = 0.62;
/// Stones see those of earlier rounds. There are this many for a coverage of 1, within these limits.
const ROUNDS: (f64, [f64; 2]) = (8.0, [2.0, 24.0]);
/// The room that a strand has to bend in, against its length and its width; and the share of its box that it fills.
const SWAY: [f64; 2] = [0.16, 1.2];
const STRAND_FILL: f64 = 0.7;
/// What a leaf fills of that.
const LEAF_FILL: f64 = 0.78;
/// The length of all the blades of a tuft against its radius.
const TUFT_BLADES: f64 = 9.0;
/// Against the greatest length.
const USUAL_HEIGHT: f64 = 0.4;
/// Steps this share of a turn apart never crowd.
const GOLDEN: f64 = 0.618_033_988_749_895;

/// At most one thing in each cell of a lattice. Lengths are in its cells.
#[derive(Clone, Copy)]
struct Throw {
    lattice: Lattice,
    key: Key,
    /// Half the length and width of its largest thing, and of the box that this may take.
    half: DVec2,
    room: DVec2,
    /// The share of a cell that this thing covers.
    area: f64,
    /// Against the largest of the layer.
    size: f64,
    chance: f64,
}

impl Words for Throw {
    fn words(self) -> Vec<u32> {
        let pairs = [self.room, self.half, DVec2::new(self.chance, self.size)];
        let per_area_q32 = u32::MAX / self.lattice.area().cast_unsigned();
        let pairs = pairs.map(|pair| pack_pair(pair.to_array().map(q12)));
        [self.lattice.words(), vec![self.key.bits()], pairs.words(), vec![per_area_q32]].concat()
    }
}

/// Enough throws for the layer's coverage, the largest things first. `throw` takes a length, its number and its key.
fn throws(things: &Things, key: Key, throw: impl Fn(f64, f64, Key) -> Throw) -> Vec<Throw> {
    let [least, most] = [f64::min, f64::max].map(|pick| pick(things.length_m.0[0], things.length_m.0[1]));
    let each = MAX_CHANCE * MEAN_AREA * throw(most, 0.0, key).area;
    let count = (things.coverage / each).ceil().clamp(THROWS[0], THROWS[1]);
    let nth = |nth: u32| {
        let size = libm::pow((least / SMALLEST / most).min(1.0), f64::from(nth) / (count - 1.0));
        let own = throw(most * size, nth.into(), key.at(nth.into()));
        Throw { size, chance: (things.coverage / (count * MEAN_AREA * own.area)).min(1.0), ..own }
    };
    (0..count as u32).map(nth).collect()
}

fn with_throws(row: Row, throws: &[Throw]) -> Row {
    (row.constant("THROW_WORDS", THROW_WORDS).constant("SMALLEST", q12(SMALLEST)))
        .with("THROW_COUNT", throws.len() as u32)
        .with("THROWS", throws.to_vec())
        .costing(3 * OCTAVE_COST * throws.len() as u32)
}

fn longest_m(things: &Things) -> f64 {
    things.length_m.0[0].max(things.length_m.0[1])
}

/// A row for each round.
pub fn stones(layer: &Layer, scale: Scale) -> Vec<Row> {
    let (things, Stones { angular, stretch, sink, overlap }) = (layer.keys::<Things>(), layer.keys());
    let throws = throws(&things, scale.key, |length_m, _, key| {
        let radius = STONE_RADIUS[0] * length_m / scale.size_m;
        let lattice = Lattice::square(STONE_RADIUS[1] / radius, key);
        let half = DVec2::splat((radius * lattice.counts().x).clamp(STONE_RADIUS[1] / 2.0, MAX_HALF));
        let area = PI * half.element_product() * STONE_FILL * (1.0 + 1.0 / stretch) / 2.0;
        Throw { lattice, key, half, room: half, area, size: 1.0, chance: 1.0 }
    });
    let rounds = (ROUNDS.0 * things.coverage).ceil().clamp(ROUNDS.1[0], ROUNDS.1[1]).min(throws.len() as f64) as usize;
    let height_m = things.height_m.unwrap_or(USUAL_HEIGHT * longest_m(&things));
    let round = |round: usize| {
        let row = (paint::row(layer, scale, height_m, round > 0))
            .with("ANGULAR", q12(angular))
            .with("NARROWEST", q12(1.0 / stretch))
            .with("SINK", q12(sink))
            .with("OVERLAP", q12(overlap));
        with_throws(row, &throws[round * throws.len() / rounds..(round + 1) * throws.len() / rounds])
    };
    (0..rounds).map(round).collect()
}

pub fn strands(layer: &Layer, scale: Scale) -> Row {
    let (things, Strands { shape, width_m, curl, direction_deg, spread }) = (layer.keys::<Things>(), layer.keys());
    let throws = throws(&things, scale.key, |length_m, nth, key| {
        let size = DVec2::new(length_m, width_m * length_m / longest_m(&things)) / scale.size_m;
        let own_fill = if shape == Shape::Leaf { LEAF_FILL } else { 1.0 };
        let (half, cell, fill) = match shape {
            Shape::Tuft => (size * DVec2::new(1.0, 0.5), DVec2::splat(2.0 * size.x), TUFT_BLADES / 2.0),
            _ => (size / 2.0, DVec2::new(size.x, SWAY[0] * size.x + SWAY[1] * size.y), own_fill),
        };
        let turn = (scale.key.share() + nth * GOLDEN).fract() - 0.5;
        let lattice = Lattice::new((2.0 * MAX_HALF / cell).into(), direction(direction_deg + 180.0 * spread * turn));
        let half = (half * lattice.counts()).min(DVec2::splat(MAX_HALF));
        let room = DVec2::new(half.x, if shape == Shape::Tuft { half.x } else { MAX_HALF });
        Throw {
            lattice,
            key,
            half,
            room,
            area: 4.0 * half.element_product() * STRAND_FILL * fill,
            size: 1.0,
            chance: 1.0,
        }
    });
    // Later throws lie higher, so sizes are shuffled.
    let mut throws = throws;
    throws.sort_by_key(|throw| throw.key.named("order").bits());
    let usual_m = if shape == Shape::Twig { width_m } else { USUAL_HEIGHT * longest_m(&things) };
    let row = (paint::row(layer, scale, things.height_m.unwrap_or(usual_m), false))
        .constant("TUFT", Shape::Tuft as i32)
        .constant("LEAF", Shape::Leaf as i32)
        .constant("TWIG", Shape::Twig as i32)
        .with("SHAPE", shape as i32)
        .with("CURL", q12(curl));
    with_throws(row, &throws)
}
