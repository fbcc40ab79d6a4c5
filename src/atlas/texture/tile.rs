//! Textures that also lie on the pages, as seamless tiles.

use super::finish::Maps;
use super::row::{Row, Sheet};
use crate::atlas::plan::Plan;
use crate::atlas::sheet::{self, Slots, Stock};
use crate::error::Result;
use crate::gpu::shader;
use crate::units::q12;

/// Adds to `stock` those textures of a sheet that are frames. They have these `places` in the plan.
pub fn keep(plan: &Plan, sheet: Sheet, places: &[usize], maps: &Maps, stock: &mut Stock) -> Result<()> {
    let framed = places.iter().enumerate().filter_map(|(slot, &place)| Some((slot, plan.textures[place].frame?)));
    let (side, row) = (plan.settings.tile, Row::default().with("LIGHT", q12(plan.settings.light)));
    for batch in framed.collect::<Vec<_>>().chunks(Slots::capacity(side)) {
        let (slots, frames): (Vec<_>, Vec<_>) = batch.iter().copied().unzip();
        let (tiles, maps) = maps.resized(sheet, &slots, side)?;
        let [albedo, surface] = (tiles.kernel(shader!("texture/tile"), &vec![&row; tiles.count])?)
            .read("albedo", &maps.albedo)
            .read("surface", &maps.surface)
            .read("height", &maps.height)
            .make_all(tiles.region(), ["tile_albedo", "tile_surface"])?;
        let rects = frames.into_iter().zip(0..).map(|(frame, slot)| (frame, tiles.slots.rect(slot)));
        stock.add(sheet::Sheet { albedo, surface: Some(surface), relief: None }, rects);
    }
    Ok(())
}
