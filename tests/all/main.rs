//! The integration tests, as one binary.

#[cfg(feature = "cli")]
mod interruptions;
mod tiles;
