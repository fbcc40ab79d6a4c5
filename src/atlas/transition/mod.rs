//! Transitions: the tiles in which terrains meet. A terrain is any seamless entry.

mod draw;

use std::collections::BTreeSet;

pub use draw::{draw, sources};

use super::entry::Instance;
use super::params::TileSet;
use super::plan::{Frame, Maker, Plan};
use super::terrain::{BlobSet, Mix};
use crate::error::{Result, refuse};
use crate::phrases::{excerpt, suggest};

/// The bits of a neighbour mask that stand for the four corners. Its bits run clockwise from the north side.
const CORNER_BITS: u8 = 0b1010_1010;

/// The 47 neighbour masks in which a corner is set only if both sides beside it are.
fn blob_masks() -> impl Iterator<Item = u8> {
    (0..=u8::MAX).filter(|mask| mask & CORNER_BITS & !(mask.rotate_left(1) & mask.rotate_right(1)) == 0)
}

impl Plan {
    /// Adds every tile of a `transition` entry.
    pub fn add_transition(&mut self, Instance { name, params, variants, .. }: &Instance) -> Result<()> {
        let (between, variants) = (&params.transition.between, variants.unwrap_or(1) as usize);
        let count = between.len();
        if !(2..=4).contains(&count) || between.iter().collect::<BTreeSet<_>>().len() < count {
            refuse!("`between` must name two, three or four different materials");
        }
        let terrains = between.iter().map(|name| self.terrain_named(name)).collect::<Result<Vec<_>>>()?;
        let named = |code: String, variant: usize| match variants {
            1 => format!("{name}/{code}"),
            _ => format!("{name}/{code}/{variant}"),
        };
        let first = self.frames.len();
        match (params.transition.set, &terrains[..]) {
            (TileSet::Corner, _) => {
                for (variant, index) in each_variant(variants, || 0..count.pow(4)) {
                    let digits = [3, 2, 1, 0].map(|place| index / count.pow(place) % count);
                    let name = named(digits.map(|digit| digit.to_string()).concat(), variant);
                    self.add_corners(name, digits.map(|digit| terrains[digit]), index + index / 4 + variant)?;
                }
            }
            (TileSet::Blob, &[outer, inner]) => {
                for (variant, (index, mask)) in each_variant(variants, || blob_masks().enumerate()) {
                    let [outside, inside] = [outer, inner].map(|at| self.terrains[at].variant(index + variant));
                    self.add_mix(named(mask.to_string(), variant), Mix::Blob { outside, inside, mask })?;
                }
                let frames = first..self.frames.len();
                self.blob_sets.push(BlobSet { name: name.clone(), terrains: [outer, inner], frames });
            }
            (TileSet::Blob, _) => {
                refuse!("`between` names {count} materials, but a blob set has two: the outside, then the inside")
            }
        }
        Ok(())
    }

    /// Adds the Wang tile with these terrains at its corners. `choice` picks the variants that it is made from.
    pub fn add_corners(&mut self, name: String, terrains: [usize; 4], choice: usize) -> Result<()> {
        self.add_mix(name, Mix::Corners(terrains.map(|terrain| self.terrains[terrain].variant(choice))))
    }

    /// The index of the terrain of which this frame is a variant.
    pub fn terrain_of(&self, frame: usize) -> Option<usize> {
        let index = self.terrains.partition_point(|terrain| terrain.frames.end <= frame);
        self.terrains.get(index)?.frames.contains(&frame).then_some(index)
    }

    fn add_mix(&mut self, name: String, mix: Mix) -> Result<()> {
        let [first, rest @ ..] = mix.frames().map(|frame| &self.frames[frame]);
        if let Some(other) = rest.into_iter().find(|other| other.size != first.size) {
            let smaller = if other.size < first.size { other } else { first };
            let why = if matches!(smaller.maker, Maker::Picture(_)) { ". A picture is never enlarged" } else { "" };
            let [first, other] = [first, other].map(|frame| format!("`{}` has {}", frame.name, frame.size[0]));
            refuse!("its materials must all have one `size`, but {first} and {other}{why}");
        }
        self.push(Frame { name, size: first.size, trim: false, maker: Maker::Transition(mix) })
    }

    fn terrain_named(&self, name: &str) -> Result<usize> {
        match self.terrains.iter().position(|terrain| terrain.name == name) {
            Some(index) => Ok(index),
            None => {
                let near = suggest(name, self.terrains.iter().map(|terrain| &*terrain.name));
                refuse!("no seamless entry or picture is named `{}`{near}", excerpt(name))
            }
        }
    }
}

fn each_variant<I: Iterator>(variants: usize, tiles: impl Fn() -> I) -> impl Iterator<Item = (usize, I::Item)> {
    (0..variants).flat_map(move |variant| tiles().map(move |tile| (variant, tile)))
}
