//! Converts a baked world for a game engine, a web map or a map editor.
//!
//! ```no_run
//! use landkiln::export::{Export, Target};
//!
//! let numbers = Export::new(Target::Unity).size(1025).write("world", "unity")?;
//! println!("{numbers}");
//! # Ok::<(), landkiln::Error>(())
//! ```

mod cog;
mod cut;
mod engine;
mod features;
mod gltf;
mod godot;
mod images;
mod job;
mod layer_reader;
mod minecraft;
mod minecraft_world;
mod models;
mod numbers;
mod options;
mod plain;
mod planet;
mod resample;
mod side;
mod steps;
mod target;
mod tiled;
mod unity;
mod unreal;
mod weights;
mod xyz;

use std::path::Path;

pub use numbers::Numbers;
pub use target::{Encoding, Instancing, Target};

use crate::error::{Result, refuse};
use crate::progress::{Cancel, Event, Monitor};
use job::Job;
use options::Options;

/// How to convert a world. An option that the target has no use for is refused.
#[must_use]
pub struct Export<'a> {
    target: Target,
    options: Options,
    monitor: Monitor<'a>,
}

impl<'a> Export<'a> {
    /// An export with the target's defaults.
    pub fn new(target: Target) -> Self {
        Self { target, options: Options::default(), monitor: Monitor::default() }
    }

    /// Samples along the longer side, which the target rounds to a size that it accepts.
    /// It counts texels for `gltf` and for a face of `cube`, and tiles for `tiled`.
    pub fn size(mut self, samples: u32) -> Self {
        self.options.size = Some(samples);
        self
    }

    /// Splits the output into tiles of at most this many samples a side. For `tiled`, the pixels of a tile.
    pub fn tile(mut self, side: u32) -> Self {
        self.options.tile = Some(side);
        self
    }

    /// Makes neighbouring tiles share their last row and column.
    pub fn overlap(mut self, overlap: bool) -> Self {
        self.options.overlap = overlap;
        self
    }

    /// The heights that 16-bit samples must span, instead of the world's own.
    pub fn range(mut self, low_m: f64, high_m: f64) -> Self {
        self.options.range_m = Some([low_m, high_m]);
        self
    }

    /// The most that the `gltf` mesh may lie above or below any cell.
    pub fn error(mut self, metres: f64) -> Self {
        self.options.error_m = Some(metres);
        self
    }

    /// The height that one block stands for in `minecraft` and `minecraft-world`.
    pub fn block(mut self, metres: f64) -> Self {
        self.options.block_m = Some(metres);
        self
    }

    /// How `xyz` tiles hold heights.
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.options.encoding = Some(encoding);
        self
    }

    /// Where the middle of the world lies in `xyz` tiles, in degrees.
    pub fn centre(mut self, longitude: f64, latitude: f64) -> Self {
        self.options.centre = Some([longitude, latitude]);
        self
    }

    /// Stretches the world over the `xyz` tile of zoom 0, instead of keeping its true size.
    pub fn fill(mut self, fill: bool) -> Self {
        self.options.fill = fill;
        self
    }

    /// Adds the world's trees and other things to a `gltf` mesh.
    pub fn trees(mut self, instancing: Instancing) -> Self {
        self.options.trees = Some(instancing);
        self
    }

    /// Leaves an engine with only its terrain: no materials, textures, masks, water, splines, things or project.
    pub fn bare(mut self, bare: bool) -> Self {
        self.options.bare = bare;
        self
    }

    /// The pixels along the side of each material's texture for an engine: 1024 unless this is given, or 0 for none.
    pub fn texture_size(mut self, pixels: u32) -> Self {
        self.options.texture_size = Some(pixels);
        self
    }

    /// The adapter that bakes an engine's textures or the atlas of `tiled`, as for
    /// [`Gpu::open_named`](crate::Gpu::open_named). No other target opens one.
    pub fn adapter(mut self, name: &str) -> Self {
        self.options.adapter = name.into();
        self
    }

    /// Allows an earlier export in the output folder to be replaced.
    pub fn force(mut self, force: bool) -> Self {
        self.options.force = force;
        self
    }

    /// Stops the export when `cancel` is raised.
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.monitor.cancel = cancel;
        self
    }

    /// Calls `listener` with progress and notes: one call at a time, but from any thread.
    pub fn on_event(mut self, listener: impl FnMut(&Event) + Send + 'a) -> Self {
        self.monitor.listen(listener);
        self
    }

    /// Converts the folder `world` into the folder `output`, which appears whole or not at all.
    ///
    /// # Errors
    /// [`Error::Damaged`](crate::Error::Damaged) names each file of the world that is missing or altered.
    /// [`Error::Input`](crate::Error::Input) is an option, a world or an output folder that cannot be used.
    pub fn write(&self, world: impl AsRef<Path>, output: impl AsRef<Path>) -> Result<Numbers> {
        self.options.check(self.target)?;
        let job = Job::open(self.target, &self.options, &self.monitor, world.as_ref(), output.as_ref())?;
        match self.target {
            Target::Unity => unity::write(&job),
            Target::Unreal => unreal::write(&job),
            Target::Godot => godot::write(&job),
            Target::Minecraft => minecraft::write(&job),
            Target::MinecraftWorld => minecraft_world::write(&job),
            Target::Cog => cog::write(&job),
            Target::Gltf if job.radius_m().is_some() && self.options.trees.is_some() => {
                refuse!("--trees does not apply to the sphere of a planet")
            }
            Target::Gltf if job.radius_m().is_some() => planet::write_spheres(&job),
            Target::Gltf => gltf::write(&job),
            Target::Xyz => xyz::write(&job),
            Target::Tiled => tiled::write(&job),
            Target::Cube => planet::write_cube(&job),
            Target::Png16 | Target::R16 | Target::Exr => plain::write(&job),
        }
    }
}
