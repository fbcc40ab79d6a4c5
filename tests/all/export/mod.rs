//! Exports, read back by each target's own rules and compared with closed forms.

#[cfg(feature = "cli")]
mod command;
mod engines;
mod extras;
pub mod made;
mod meshes;
mod minecraft;
mod plain;
mod planets;
mod web;
