//! The integration tests, as modules of one binary so that they link once.

#[cfg(feature = "cli")]
mod bad_input;
#[cfg(feature = "cli")]
mod command;
mod erode;
mod formats;
#[cfg(feature = "cli")]
mod interruptions;
mod landscape;
mod maps;
#[cfg(feature = "cli")]
mod sandbox;
mod tiles;
mod water;
mod worlds;
