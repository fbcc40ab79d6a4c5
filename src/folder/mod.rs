//! The world folder on disk: blocks in a spool, the files made of them, and how those are put in place.

pub mod assemble;
pub mod band;
pub mod block;
pub mod bundle;
pub mod contents;
pub mod files;
pub mod held;
pub mod hidden;
mod layer_file;
pub mod manifest;
pub mod materials;
mod merge;
pub mod paths;
pub mod played;
pub mod reader;
mod receipt;
pub mod shard;
pub mod sources;
pub mod space;
mod sparse;
pub mod spool;
pub mod swap;
pub mod target;
mod verify;
pub mod watermark;

pub use merge::merge;
pub use verify::verify;
