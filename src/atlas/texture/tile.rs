//! Textures that also lie on the pages, as seamless tiles.

use super::Texture;
use super::finish::Maps;
use super::row::{Row, Sheet};
use crate::atlas::params::Atlas;
use crate::atlas::sheet::{self, Slots, Stock};
use crate::error::Result;
use crate::gpu::shader;
use crate::units::q12;

/// Adds to `stock` those textures of a sheet that are frames.
pub fn keep(settings: &Atlas, sheet: Sheet, textures: &[&Texture], maps: &Maps, stock: &mut Stock) -> Result<()> {
    let framed = textures.iter().enumerate().filter_map(|(slot, texture)| Some((slot, texture.frame?)));
    let (side, row) = (settings.tile, Row::default().with("LIGHT", q12(settings.light)));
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
