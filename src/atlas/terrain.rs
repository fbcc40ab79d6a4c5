//! What a plan knows of terrains, and of the tiles in which they meet.

use std::ops::Range;

use crate::draw::Colour;

/// A seamless entry that a transition can name.
pub struct Terrain {
    pub name: String,
    /// Its variants, which join one another.
    pub frames: Range<usize>,
    /// Whether it has a shore where it meets a solid, and mixes with another liquid.
    pub liquid: bool,
    /// What marks it in Tiled.
    pub colour: Colour,
}

impl Terrain {
    pub fn variant(&self, choice: usize) -> usize {
        self.frames.start + choice % self.frames.len()
    }
}

/// The frames that one tile is mixed from, and where each shows.
#[derive(Debug, Clone, Copy)]
pub enum Mix {
    /// North-west, north-east, south-west and south-east.
    Corners([usize; 4]),
    /// `inside` fills the middle, and reaches the sides and corners that are in the neighbour mask.
    Blob { outside: usize, inside: usize, mask: u8 },
}

impl Mix {
    /// With repeats.
    pub fn frames(self) -> [usize; 4] {
        match self {
            Self::Corners(frames) => frames,
            Self::Blob { inside, mask: u8::MAX, .. } => [inside; 4],
            Self::Blob { outside, inside, .. } => [outside, inside, outside, outside],
        }
    }

    /// The frame that it repeats, if it shows only one.
    pub fn plain(self) -> Option<usize> {
        let frames = self.frames();
        (frames == [frames[0]; 4]).then_some(frames[0])
    }
}

/// The tiles of one `set = "blob"` entry.
pub struct BlobSet {
    pub name: String,
    /// Outside and inside.
    pub terrains: [usize; 2],
    pub frames: Range<usize>,
}
