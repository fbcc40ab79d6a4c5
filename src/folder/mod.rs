//! The world folder on disk.

pub mod manifest;
