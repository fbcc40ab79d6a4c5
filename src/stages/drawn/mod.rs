//! The world stages that do what a recipe draws. Each works on the finished natural land, and only on its own ground.

pub mod drawing;
pub mod lake;
pub mod land;
pub mod outlets;
pub mod ridge;
pub mod river;
pub mod sculpt;
pub mod sea;
mod shore;
pub mod town;

use crate::error::{Result, refuse};
use crate::pipeline::Ladder;

/// Nothing that is drawn on the world grid may be fewer of its cells across.
const MIN_CELLS: f64 = 4.0;

/// Refuses a width that the world grid cannot hold.
fn check_width(width_m: f64, ladder: &Ladder) -> Result<()> {
    let least_m = MIN_CELLS * ladder.world_plane().cell_m().max_element();
    if width_m < least_m {
        refuse!(
            "it is {width_m:.0} m wide, but the world grid holds nothing under {:.0} m. Draw it larger, raise \
             `world.grid` or lower `world.extent_m`",
            least_m.ceil()
        );
    }
    Ok(())
}
