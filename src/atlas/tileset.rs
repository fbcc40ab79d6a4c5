//! The terrain tiles that one map needs, for exports. Any four terrains may meet in a tile.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::ops::Range;

use super::params::MAX_PAGE;
use super::plan::Plan;
use super::recipe::Recipe;
use super::sheet::Drawn;
use super::{bake, layout, tiled};
use crate::error::{Result, refuse};
use crate::gpu::Gpu;
use crate::progress::Cancel;
use crate::random::Key;

/// Tiles that a set may grow to by having variants.
const ROOM: usize = 400;

/// The names of the materials at the north-west, north-east, south-west and south-east.
type Corners = [&'static str; 4];

pub struct Tileset {
    plan: Plan,
    /// The frames that have these corners.
    frames: BTreeMap<Corners, Range<usize>>,
    id_from_frame: Vec<u32>,
    key: Key,
}

impl Tileset {
    /// The tileset, which a map names.
    pub const FILE: &str = "atlas.tsj";
    /// All that [`Self::files`] gives.
    pub const FILES: [&str; 3] = ["atlas.png", "atlas.json", Self::FILE];

    /// Plans tiles of `side` pixels for these corners, with no GPU. The materials are those of `terrain-tiles`.
    pub fn new(seed: u64, side: u32, corners: impl IntoIterator<Item = Corners>) -> Result<Self> {
        let mut wanted = BTreeSet::new();
        wanted.extend(corners);
        let names: BTreeSet<_> = wanted.iter().flatten().copied().collect();
        let mut text =
            format!("[atlas]\ntile = {side}\npage = {MAX_PAGE}\nvariants = 6\nmips = 1\nmaps = false\nktx2 = 'none'\n");
        names.iter().for_each(|name| _ = writeln!(text, "[[entry]]\nname = '{name}'\nkind = 'material'"));
        let mut plan = Plan::new(&Recipe { seed, ..Recipe::from_toml(&text)? })?;
        let mut frames: BTreeMap<_, _> =
            names.iter().zip(&plan.terrains).map(|(name, terrain)| ([*name; 4], terrain.frames.clone())).collect();
        // Variants keep a straight shore from repeating, while there is room for them.
        let variants = (ROOM / wanted.len().max(1)).clamp(1, 3);
        for corners in wanted.into_iter().filter(|corners| *corners != [corners[0]; 4]) {
            let (first, terrains) = (plan.frames.len(), corners.map(|name| names.range(..name).count()));
            for variant in 0..variants {
                plan.add_corners(format!("{}/{variant}", corners.join("+")), terrains, first + variant)?;
            }
            frames.insert(corners, first..first + variants);
        }
        plan.check()?;
        let [page] = &layout::pages(&plan, &vec![Drawn::default(); plan.frames.len()])[..] else {
            refuse!("{} tiles of {side} pixels do not fit one picture; choose smaller tiles", plan.frames.len())
        };
        let cut = tiled::Cut::of(page);
        let id_from_frame = page.placed.iter().map(|tile| cut.id(tile)).collect();
        Ok(Self { plan, frames, id_from_frame, key: Key::new(seed).named("variants") })
    }

    /// The local id of a tile whose corners were given to [`Self::new`]. Its cell chooses among variants.
    pub fn tile(&self, corners: Corners, [x, y]: [u32; 2]) -> u32 {
        let frames = &self.frames[&corners];
        self.id_from_frame[frames.start + self.key.at(x.into()).at(y.into()).bits() as usize % frames.len()]
    }

    /// Bakes the tiles, and gives each file's name and bytes.
    pub fn files(&self, gpu: &Gpu, cancel: &Cancel) -> Result<Vec<(String, Vec<u8>)>> {
        bake::in_memory(&self.plan, gpu, cancel)
    }
}
