//! Texture atlases: seamless materials, Wang and blob tiles, sprites, textures for 3D engines, and your own entries.
//!
//! ```
//! use landkiln::{Gpu, atlas};
//!
//! let recipe = atlas::Recipe::from_toml(
//!     r#"
//!     [[entry]]
//!     name = "clouds"
//!     kind = "noise"
//!     sweep.octaves = [1, 3, 5]
//!     "#,
//! )?;
//! # let scratch = tempfile::tempdir().unwrap();
//! # let folder = scratch.path().join("atlas");
//! let baked = atlas::Job::new(&recipe).bake(&Gpu::open()?, &folder)?;
//! assert_eq!(baked.frames, 3);
//! assert!(folder.join("atlas.png").is_file());
//! # Ok::<(), landkiln::Error>(())
//! ```

mod bake;
mod compose;
mod entry;
mod job;
mod json;
mod layout;
mod list;
mod maps;
mod margins;
mod material;
mod pack;
mod params;
mod picture;
mod picture_tile;
mod plan;
mod png_file;
mod recipe;
mod sets;
mod sheet;
mod sprites;
mod sweep;
mod symbol;
mod terrain;
mod texture;
mod tiled;
mod tiles;
mod tileset;
mod transition;

pub(crate) use bake::textures as bake_textures;
pub use job::{Baked, Job};
pub(crate) use params::TEXTURE_SIDES;
pub use recipe::Recipe;
pub(crate) use sets::Set;
pub(crate) use sprites::on_clear_ground;
pub(crate) use texture::LIST as TEXTURE_LIST;
pub(crate) use tileset::Tileset;
