//! Landkiln bakes terrain, rivers and climate on the GPU, with the same bytes on every driver.
//!
//! A [`Job`] runs a [`Recipe`] on a [`Gpu`]. It either [generates](Job::generate) a [`World`] in memory, or
//! [bakes](Job::bake) one of any size to a folder of GeoTIFF and PNG files.
//!
//! ```
//! use landkiln::{Gpu, Job, Layer, Recipe, Samples};
//!
//! let mut recipe = Recipe::load("ising-map")?;
//! recipe.set("seed", 7)?.set("size", 128)?;
//! let gpu = Gpu::open()?;
//!
//! let world = Job::new(&recipe).layers(&[Layer::Height]).generate(&gpu)?;
//! let Some(Samples::F32(metres)) = world.layer(Layer::Height) else { unreachable!() };
//! assert_eq!(metres.len(), 128 * 128);
//!
//! # let scratch = tempfile::tempdir().unwrap();
//! # let folder = scratch.path().join("world");
//! Job::new(&recipe).bake(&gpu, &folder)?;
//! landkiln::verify(&folder)?;
//! # Ok::<(), landkiln::Error>(())
//! ```
//!
//! On Linux with no display, Mesa prints `error: XDG_RUNTIME_DIR is invalid or not set` as a [`Gpu`] opens. It is
//! harmless, and `NODEVICE_SELECT=1` in the program's environment stops it.

pub mod atlas;
mod draw;
mod error;
pub mod export;
mod fantasy;
mod folder;
mod formats;
mod gpu;
mod grid;
mod intern;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod kernels;
mod layer;
mod life;
mod line;
mod params;
pub mod pass;
mod phrases;
mod pipeline;
mod progress;
mod random;
mod recipe;
mod revision;
mod stages;
mod terrain;
mod units;
mod user_shader;
#[cfg(feature = "viewer")]
#[doc(hidden)]
pub mod viewer;
mod workers;
mod world;

/// What the command needs for the files that it writes itself. Not part of the stable API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod disk {
    pub use crate::folder::hidden::SUFFIX as PARTIAL_SUFFIX;
    pub use crate::folder::manifest::MANIFESTS;
    pub use crate::folder::paths::{check_creatable, is_same_file, resolved};
    pub use crate::formats::Output;
}

/// What the command needs to choose and check adapters. Not part of the stable API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod machine {
    pub use crate::gpu::{first_that_compiles, open_each};
    pub use crate::revision::maker;
    pub use crate::world::checkup::Checkup;
}

pub use error::{Error, Result};
pub use folder::{merge, verify};
pub use formats::{Encoding, HeightMap, HeightUnit, ReadOptions, Voids};
pub use gpu::{Adapter, AdapterKind, Gpu};
pub use layer::{Layer, Samples};
pub use pipeline::Cache;
pub use progress::{Cancel, Event, PassTime, Report};
pub use recipe::Recipe;
pub use world::{Job, World};
