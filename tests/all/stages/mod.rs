//! `[[stage]]`, the cache, `--explain`, and the notes on what a recipe does not give.

mod cache;
mod entries;
mod notes;
mod operators;
mod shape;
