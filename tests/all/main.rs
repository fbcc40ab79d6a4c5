//! The integration tests, as modules of one binary so that they link once.

mod atlas;
#[cfg(feature = "cli")]
mod bad_input;
#[cfg(feature = "cli")]
mod command;
mod drawing;
mod erode;
mod export;
mod formats;
mod ground;
#[cfg(feature = "cli")]
mod helpers;
mod imports;
#[cfg(feature = "cli")]
mod interruptions;
mod landforms;
mod landscape;
mod life;
mod maps;
mod pins;
mod planet;
mod ranges;
mod readers;
mod release_0_2;
#[cfg(feature = "cli")]
mod safety;
#[cfg(feature = "cli")]
mod sandbox;
mod seasons;
mod stages;
mod terra;
mod tiles;
#[cfg(feature = "cli")]
mod viewer;
mod water;
mod windows;
mod worlds;
