//! What the caller asked of an export, and the checks that need no world.

use super::{Encoding, Instancing, Target};
use crate::atlas::TEXTURE_SIDES;
use crate::error::{Result, refuse};
use crate::grid::MAX_SIDE;

/// Each is described at its method of [`Export`](super::Export).
#[derive(Default)]
pub struct Options {
    pub size: Option<u32>,
    pub tile: Option<u32>,
    pub overlap: bool,
    pub range_m: Option<[f64; 2]>,
    pub error_m: Option<f64>,
    pub block_m: Option<f64>,
    pub encoding: Option<Encoding>,
    pub centre: Option<[f64; 2]>,
    pub fill: bool,
    pub trees: Option<Instancing>,
    pub bare: bool,
    pub texture_size: Option<u32>,
    pub adapter: String,
    pub force: bool,
}

impl Options {
    /// Refuses an option that is out of range, or that `target` has no use for.
    pub fn check(&self, target: Target) -> Result<()> {
        use Target::{Cube, Exr, Gltf, Godot, Minecraft, MinecraftWorld, Png16, R16, Tiled, Unity, Unreal, Xyz};
        let options: [(&str, bool, &[Target]); _] = [
            ("tile", self.tile.is_some(), &[Unity, Unreal, Godot, Tiled, Png16, R16, Exr]),
            ("overlap", self.overlap, &[Unity, Unreal, Png16, R16, Exr]),
            ("range", self.range_m.is_some(), &[Unity, Unreal, Cube, Png16, R16]),
            ("error", self.error_m.is_some(), &[Gltf]),
            ("block", self.block_m.is_some(), &[Minecraft, MinecraftWorld]),
            ("encoding", self.encoding.is_some(), &[Xyz]),
            ("centre", self.centre.is_some(), &[Xyz]),
            ("fill", self.fill, &[Xyz]),
            ("trees", self.trees.is_some(), &[Gltf]),
            ("bare", self.bare, &[Unity, Unreal, Godot]),
            ("texture-size", self.texture_size.is_some(), &[Unity, Unreal, Godot]),
        ];
        if target == Target::Cog && self.size.is_some() {
            refuse!("--size does not apply to cog, which keeps the world's cells");
        }
        if let Some((flag, _, users)) = options.iter().find(|option| option.1 && !option.2.contains(&target)) {
            let users: Vec<_> = users.iter().map(|target| target.name()).collect();
            refuse!("--{flag} does not apply to {}, only to {}", target.name(), users.join(", "));
        }
        for (flag, side) in [("size", self.size), ("tile", self.tile)] {
            if let Some(side) = side.filter(|side| !(2..=MAX_SIDE + 1).contains(side)) {
                refuse!("--{flag} must be from 2 to {}, not {side}", MAX_SIDE + 1);
            }
        }
        if let Some(side) = self.texture_size.filter(|side| *side != 0 && !TEXTURE_SIDES.contains(side)) {
            refuse!(
                "--texture-size must be 0, or from {} to {}, not {side}",
                TEXTURE_SIDES.start(),
                TEXTURE_SIDES.end()
            );
        }
        for (flag, metres) in [("error", self.error_m), ("block", self.block_m)] {
            if let Some(metres) = metres.filter(|metres| !(0.001..=1e6).contains(metres)) {
                refuse!("--{flag} must be from 0.001 to 1000000 m, not {metres}");
            }
        }
        match self.range_m {
            Some([low, high]) if !(low >= -1e7 && high <= 1e7 && high - low >= 0.001) => {
                refuse!("--range must rise by 0.001 m or more, within 10000 km of the sea, not {low}:{high}")
            }
            _ => Ok(()),
        }
    }
}
