//! `view` and `galaxy`. Every request goes to a viewer that its test started.

mod editor;
mod galaxy;
mod guards;
pub mod running;
mod tiles;
