//! What the ground is made of. Materials lie over one another, and the weights of a cell sum to 255.

use super::fields::{self, ALBEDO, COVER_SHARES, MOTTLE, PAVED, UNCOVERED};
use crate::error::Result;
use crate::gpu::shader;
use crate::kernels::paint::plain;
use crate::params::materials::{BuiltinTexture, MATERIALS};
use crate::params::schema::table;
use crate::params::settings::Colour;
use crate::pipeline::{Access, Quantity, Stage, StageContext};
use crate::units::{Spacing, q12};

table! {
    /// Something that covers the ground. With a built-in one's name and no mask, it changes that one.
    material: Material {
        /// The mask under which it lies. One of your own needs it.
        mask: Option<String> = None, ..;
        /// Its colour in map.png. Without it, the ground keeps the one that it has.
        colour: Option<Colour> = None, ..;
        /// The built-in texture that engines get for it. Without it, its name decides.
        texture: Option<BuiltinTexture> = None, ..;
    }
}

/// Where a material lies.
#[derive(Debug, Clone, Copy)]
pub enum Extent {
    /// The built-in one with this place in [`MATERIALS`].
    BuiltIn(usize),
    Mask(Quantity),
}

/// Writes a material's weight. Those over it come first.
#[derive(Debug)]
pub struct Weight {
    pub name: String,
    pub extent: Extent,
    pub is_top: bool,
    /// Whether anything is built, so that there may be roads.
    pub paved: bool,
}

impl Weight {
    /// The field that holds its share, unless that is the same everywhere, and the shift, bits and full value of that.
    fn share(&self) -> (Option<Quantity>, [i32; 3]) {
        const ROAD: usize = MATERIALS.len() - 1;
        match self.extent {
            Extent::Mask(mask) => (Some(mask), [0, 0xffff, q12(1.0)]),
            Extent::BuiltIn(0) => (None, [0, 1, 1]),
            Extent::BuiltIn(ROAD) => (self.paved.then_some(PAVED), [0, if self.paved { 0xffff } else { 0 }, q12(1.0)]),
            Extent::BuiltIn(place) => (Some(COVER_SHARES[(place - 1) / 4]), [8 * ((place as i32 - 1) % 4), 255, 255]),
        }
    }
}

impl Stage for Weight {
    fn access(&self, _: Spacing) -> Access {
        let access = Access::writes(&[fields::material(&self.name), UNCOVERED]).reads(self.share().0.as_slice());
        access.reads(if self.is_top { &[] } else { &[UNCOVERED] })
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let ((shares, [shift, bits, full]), all) = (self.share(), plain(context.run, [255, 0, 0, 0])?);
        let kernel = (context.run.kernel(shader!("mask/weight")))
            .read("uncovered", if self.is_top { &all } else { context.field(UNCOVERED)? })
            .read("shares", shares.map_or(Ok(&all), |shares| context.field(shares))?)
            .set("shift", shift)
            .set("bits", bits)
            .set("full", full);
        let made = context.run.pass("materials", || kernel.make_all(context.region, ["weight", "left"]))?;
        context.put_all([fields::material(&self.name), UNCOVERED], made)
    }
}

/// Lays the colour of one of the recipe's own on the ground.
#[derive(Debug)]
pub struct Paint {
    pub mask: Quantity,
    pub colour: Colour,
    pub paved: bool,
}

impl Stage for Paint {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(ALBEDO, 0).reads(&[self.mask, MOTTLE]).reads(if self.paved { &[PAVED] } else { &[] })
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let none = plain(context.run, [0; 4])?;
        let kernel = (context.run.kernel(shader!("mask/paint")))
            .read("albedo", context.field(ALBEDO)?)
            .read("mask", context.field(self.mask)?)
            .read("mottle", context.field(MOTTLE)?)
            .read("paved", if self.paved { context.field(PAVED)? } else { &none })
            .set("colour", self.colour.0.map(i32::from))
            .set("key", context.key("specks").bits());
        context.put(ALBEDO, context.run.pass("materials", || kernel.make(context.region))?)
    }
}
