//! Things that are strewn over the final ground.

use glam::{DVec2, IVec2};

use super::fields::{self, DEPTH, HEIGHT, PAVED};
use crate::error::Result;
use crate::gpu::shader;
use crate::kernels::paint::plain;
use crate::params::schema::table;
use crate::pipeline::{Access, Quantity, Stage, StageContext};
use crate::random::Key;
use crate::units::{Spacing, q12};

table! {
    /// A kind of thing, which the layer `scatter` places on the final ground, clear of water, pads and roads.
    scatter: Scatter {
        /// The mask under which they stand. Without it, all dry land.
        mask: Option<String> = None, ..;
        /// How many stand on a hectare where the mask is 1.
        density: f64 = 10.0, 0.0001..=10_000.0;
        /// The least and greatest width of one, in metres.
        width_m: [f64; 2] = [1.0, 2.0], 0.01..=1000.0;
        /// What the column `kind` says. If empty, the entry's name, which is always the `species`.
        kind: String = String::new(), ..;
    }
}

const HECTARE_M2: f64 = 10_000.0;
/// A thing strays from the middle of its square by up to this share of its side, so that no two touch.
const STRAY: f64 = 0.42;

impl Scatter {
    /// The side of the squares that each hold one thing or none.
    pub fn square_m(&self) -> f64 {
        (HECTARE_M2 / self.density).sqrt()
    }

    /// The square, the place and the random stream of each thing that may stand between two corners, and of a few more.
    pub fn candidates(&self, [low, high]: [DVec2; 2], key: Key) -> impl Iterator<Item = (IVec2, DVec2, Key)> {
        let side_m = self.square_m();
        let [first, last] = [low, high].map(|corner| (corner / side_m).floor().as_ivec2());
        let squares = (first.y..=last.y).flat_map(move |y| (first.x..=last.x).map(move |x| IVec2::new(x, y)));
        squares.map(move |square| {
            let key = key.at(square.x as u64).at(square.y as u64);
            (square, (square.as_dvec2() + 0.5 + STRAY * key.signed_pair()) * side_m, key)
        })
    }
}

/// Writes the chance that a thing of one entry stands in a cell.
#[derive(Debug)]
pub struct Chance {
    pub name: String,
    pub mask: Option<Quantity>,
    /// Whether anything is built.
    pub paved: bool,
}

impl Stage for Chance {
    fn access(&self, _: Spacing) -> Access {
        let access = Access::writes(&[fields::chance(&self.name)]).reads(&[HEIGHT, DEPTH]).reads(self.mask.as_slice());
        access.reads(if self.paved { &[PAVED] } else { &[] })
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (whole, none) = (plain(context.run, q12(1.0).to_le_bytes())?, plain(context.run, [0; 4])?);
        let kernel = (context.run.kernel(shader!("mask/chance")))
            .read("mask", self.mask.map_or(Ok(&whole), |mask| context.field(mask))?)
            .read("height", context.field(HEIGHT)?)
            .read("depth", context.field(DEPTH)?)
            .read("paved", if self.paved { context.field(PAVED)? } else { &none });
        context.put(fields::chance(&self.name), context.run.pass("masks", || kernel.make(context.region))?)
    }
}
