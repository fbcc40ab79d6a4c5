//! One condition of a mask.

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::Region;
use crate::line::heading;
use crate::units::{Q12, Spacing, q12};

/// The usual widths of two soft edges.
const SLOPE_EDGE_DEG: f64 = 4.0;
const ASPECT_EDGE_DEG: f64 = 20.0;
/// Slopes are measured up to this rise over run.
const MAX_SLOPE: f64 = 7.0;

/// The number that is tested in each cell of a field.
#[derive(Debug, Clone, Copy)]
pub enum Measure {
    /// Its own word. The field may be on any grid.
    Value,
    Negative,
    /// Rise over run.
    Slope,
    /// The cosine, negated, of the angle between the way downhill and this Q12 unit vector, east and south.
    Turn([i32; 2]),
    /// Four times its height, less those of its neighbours.
    Convexity,
    /// 1 if this has the bit of the biome in its last byte.
    Biome(i32),
}

/// Is 1 between two edges.
#[derive(Debug, Clone, Copy)]
pub struct Band {
    pub measure: Measure,
    /// Where it starts and ends to rise, and where it starts and ends to fall. It may do neither.
    pub edges: [Option<[i32; 2]>; 2],
}

/// The knots of a band for `range`, whose edges are `edge` wide. An end at its limit has no edge.
pub fn knots([least, most]: [f64; 2], edge: f64, limits: [f64; 2], word: impl Fn(f64) -> i32) -> [Option<[i32; 2]>; 2] {
    let half = edge.min(most - least) / 2.0;
    let knot = |at: f64, limit: f64| {
        (at != limit).then(|| [at - half, at + half].map(|at| word(at.clamp(limits[0], limits[1]))))
    };
    [knot(least, limits[0]), knot(most, limits[1])]
}

/// What `band` in `lib/band.wgsl` takes. A hard edge lies just outside its bound, which is then in the band.
pub fn edge_words([rise, fall]: [Option<[i32; 2]>; 2]) -> [[i32; 2]; 2] {
    let edges = [rise.map(|[from, to]| [from.min(to - 1), to]), fall.map(|[from, to]| [from, to.max(from + 1)])];
    edges.map(|edge| edge.unwrap_or([0, 0]))
}

impl Band {
    /// A share as it is, and 1 less that.
    pub const SHARE: Self = Self::new(Measure::Value, [Some([0, 1 << Q12]), None]);
    pub const REST: Self = Self::new(Measure::Value, [None, Some([0, 1 << Q12])]);

    pub const fn new(measure: Measure, edges: [Option<[i32; 2]>; 2]) -> Self {
        Self { measure, edges }
    }

    /// Of a range of slopes, in degrees.
    pub fn of_slope(range: [f64; 2], softness: f64) -> Self {
        let word = |degrees: f64| q12(libm::tan(degrees.to_radians()).abs().min(MAX_SLOPE));
        Self::new(Measure::Slope, knots(range, softness * SLOPE_EDGE_DEG, [0.0, 90.0], word))
    }

    /// Of the ways that ground may face, in degrees clockwise from north. None if that is every way.
    pub fn of_aspect([from, to]: [f64; 2], softness: f64) -> Option<Self> {
        let (half, word) = ((to - from).rem_euclid(360.0) / 2.0, |degrees: f64| q12(-libm::cos(degrees.to_radians())));
        let [_, edge] = knots([-half, half], softness * ASPECT_EDGE_DEG, [-180.0, 180.0], word);
        let toward = heading((from + half - 90.0) / 360.0).to_array().map(q12);
        (to - from < 360.0).then_some(Self::new(Measure::Turn(toward), [None, edge]))
    }

    /// `so_far`, which may be one cell for all, times this band of `source`.
    pub fn times(self, run: &Run, so_far: &Field, source: &Field, spacing: Spacing, region: Region) -> Result<Field> {
        let (measure, argument) = match self.measure {
            Measure::Value => (0, [1, 0]),
            Measure::Negative => (0, [-1, 0]),
            Measure::Slope => (1, [0; 2]),
            Measure::Turn(toward) => (2, toward),
            Measure::Convexity => (3, [0; 2]),
            Measure::Biome(bits) => (4, [bits, 0]),
        };
        let kernel = (run.kernel(shader!("mask/band")).constant("MEASURE", measure))
            .read("so_far", so_far)
            .read("source", source)
            .set("spacing", spacing.words())
            .set("edges", edge_words(self.edges))
            .set("argument", argument);
        run.pass("masks", || kernel.make(region))
    }
}
