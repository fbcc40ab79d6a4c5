//! `view` and `galaxy`. Every request goes to a viewer that its test started.

mod close_ups;
mod drafts;
mod editor;
mod galaxy;
mod guards;
pub mod running;
mod saving;
mod tiles;
