//! Any recipe whose keys are within their stated ranges bakes, or is refused as bad input before any work.
//!
//! `cargo test --release --test all ranges -- --ignored` runs a far wider sweep.

mod atlases;
pub mod key;
pub mod sweep;
mod worlds;

pub use key::schema_keys;
