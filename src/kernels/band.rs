//! One condition of a mask.

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::Region;
use crate::units::{Q12, Spacing};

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

impl Band {
    /// A share as it is, and 1 less that.
    pub const SHARE: Self = Self::new(Measure::Value, [Some([0, 1 << Q12]), None]);
    pub const REST: Self = Self::new(Measure::Value, [None, Some([0, 1 << Q12])]);

    pub const fn new(measure: Measure, edges: [Option<[i32; 2]>; 2]) -> Self {
        Self { measure, edges }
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
        // A hard edge lies just outside its bound, which is then in the band.
        let rise = self.edges[0].map(|[from, to]| [from.min(to - 1), to]);
        let fall = self.edges[1].map(|[from, to]| [from, to.max(from + 1)]);
        let kernel = (run.kernel(shader!("mask/band")).constant("MEASURE", measure))
            .read("so_far", so_far)
            .read("source", source)
            .set("spacing", spacing.words())
            .set("edges", [rise, fall].map(|edge| edge.unwrap_or([0, 0])))
            .set("argument", argument);
        run.pass("masks", || kernel.make(region))
    }
}
