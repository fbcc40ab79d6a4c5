//! The blocks of a tree, a bush or a boulder.

use glam::{IVec2, IVec3, Vec3Swizzles, ivec3};

use super::blocks::Block::{self, *};
use super::cottage;
use super::plot::{Area, dice};
use crate::random::Key;

/// No shape reaches further from its middle column, or higher over the ground there.
pub const MAX_RADIUS: i32 = 4;
pub const MAX_HEIGHT: i32 = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Species {
    Oak,
    Birch,
    Spruce,
    Cherry,
    Acacia,
    Jungle,
    DarkOak,
}

impl Species {
    /// The one that a word of `name` stands for.
    pub fn named(name: &str) -> Option<Self> {
        name.split(|letter: char| !letter.is_alphabetic()).find_map(|word| match word {
            "dark" => Some(Self::DarkOak),
            "oak" => Some(Self::Oak),
            "birch" | "autumn" | "aspen" => Some(Self::Birch),
            "spruce" | "pine" | "fir" | "juniper" => Some(Self::Spruce),
            "cherry" | "mystic" => Some(Self::Cherry),
            "acacia" => Some(Self::Acacia),
            "jungle" | "palm" => Some(Self::Jungle),
            _ => None,
        })
    }

    /// Its log and its leaves, the least blocks of trunk below its crown, and how flat that is.
    fn build(self) -> ([Block; 2], i32, f32) {
        match self {
            Self::Oak => ([OakLog, OakLeaves], 3, 0.8),
            Self::Birch => ([BirchLog, BirchLeaves], 3, 1.2),
            Self::Spruce => ([SpruceLog, SpruceLeaves], 2, 1.0),
            Self::Cherry => ([CherryLog, CherryLeaves], 3, 0.65),
            Self::Acacia => ([AcaciaLog, AcaciaLeaves], 4, 0.35),
            Self::Jungle => ([JungleLog, JungleLeaves], 7, 0.55),
            Self::DarkOak => ([DarkOakLog, DarkOakLeaves], 3, 0.6),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Form {
    Tree(Species),
    Bush,
    Boulder,
    Plant(Block),
    /// With the way that its door faces.
    House(IVec2),
}

/// Something that stands on the ground.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    pub form: Form,
    pub at: IVec2,
    /// In blocks.
    pub radius: f32,
    pub key: Key,
}

impl Shape {
    /// All columns that it may reach.
    pub fn area(&self) -> Area {
        Area::around(self.at, MAX_RADIUS.min(self.radius as i32 + 1))
    }

    /// A level disc with a ragged rim.
    fn disc(&self, y: i32, radius: f32, mut put: impl FnMut(IVec3)) {
        for at in self.area().places() {
            let (away, rag) = (at - self.at, 0.7 * dice(self.key.at(y as u64), at).unit());
            if away.as_vec2().length() <= (radius + 0.2 + rag).min(MAX_RADIUS as f32 + 0.5) {
                put(ivec3(at.x, y, at.y));
            }
        }
    }

    /// An ellipsoid that reaches `up` blocks over and `down` under the level `y`.
    fn ball(&self, y: i32, [down, up]: [i32; 2], mut put: impl FnMut(IVec3)) {
        for rise in -down..=up {
            let share = rise as f32 / (if rise < 0 { down } else { up } as f32 + 0.35);
            self.disc(y + rise, (self.radius - 0.4) * (1.0 - share * share).sqrt(), &mut put);
        }
    }

    /// Gives `put` each of its blocks, at levels counted from the ground's top block. Those of a trunk come last.
    pub fn draw(&self, mut put: impl FnMut(IVec3, Block)) {
        let (spare, reach) = ((self.key.named("height").bits() % 3) as i32, self.radius.round() as i32);
        let middle = |y| ivec3(self.at.x, y, self.at.y);
        let species = match self.form {
            Form::Tree(species) => species,
            Form::Plant(block) => return put(middle(1), block),
            Form::House(front) => return cottage::draw(self.at, front, self.key, put),
            Form::Bush => return self.ball(1, [1, reach / 2], |at| put(at, Shrub)),
            Form::Boulder => {
                let stone = |at: IVec3| [MossyCobblestone, Andesite][dice(self.key, at.xz()).bits() as usize % 2];
                return self.ball(1, [2, reach / 2], |at| put(at, stone(at)));
            }
        };
        let ([log, leaves], clear, flatness) = species.build();
        let (lowest, up) = (clear + spare + 1, ((self.radius * flatness).round() as i32).max(1));
        let top = if species == Species::Spruce {
            let tiers = 3 + 2 * reach;
            for tier in 0..=tiers {
                let radius = self.radius * (tiers - tier) as f32 / tiers as f32 * if tier % 2 == 0 { 0.9 } else { 0.5 };
                self.disc(lowest + tier, radius, |at| put(at, leaves));
            }
            lowest + tiers
        } else {
            self.ball(lowest + up / 2, [up / 2, up], |at| put(at, leaves));
            lowest + up / 2 + up
        };
        (1..top - i32::from(up > 1)).for_each(|y| put(middle(y), log));
    }
}
