//! From the layers of a sheet of textures to their maps.

use super::Texture;
use super::draw::Ground;
use super::row::{Row, Sheet};
use super::scale::HEIGHT_BITS;
use crate::atlas::sheet::area;
use crate::error::Result;
use crate::gpu::{Field, shader};
use crate::units::q12;

/// What `texture/survey.wgsl` finds of each texture, and what it adds to heights to keep them above 0.
const FOUND_WORDS: usize = 5;
const FLOOR: i32 = 1 << (HEIGHT_BITS - 1);
/// The least span of heights whose steps of 16 bits the shader can work out.
const MIN_SPAN: i32 = 256;
/// No channel is multiplied by more to reach a texture's `colour`.
const MAX_TINT: f64 = 16.0;
const FINISH_COST: u32 = 400;

/// The fields of `texture/finish.wgsl`.
#[derive(Clone)]
pub struct Maps {
    pub albedo: Field,
    pub surface: Field,
    pub height: Field,
}

/// The maps, and for each texture the metres of its heights 0 and 65535.
pub fn finish(sheet: Sheet, textures: &[&Texture], ground: &Ground) -> Result<(Maps, Vec<[f64; 2]>)> {
    let (run, found) = (sheet.run, sheet.run.buffer("found", FOUND_WORDS * sheet.count)?);
    let origins: Vec<_> =
        (0..sheet.count).flat_map(|slot| sheet.slots.rect(slot).origin.map(u32::cast_signed)).collect();
    (run.kernel(shader!("texture/survey")).constant("FOUND_WORDS", FOUND_WORDS as u32).constant("FLOOR", FLOOR))
        .read("relief", &ground.relief)
        .read("colour", &ground.colour)
        .buffer("found", &found)
        .read("origins", &run.upload(area([2, sheet.count as u32]), &origins)?)
        .set("side", sheet.side)
        .cost(2 * sheet.side)
        .run(area([sheet.side, sheet.count as u32]))?;
    let found = run.download_buffer(&found)?;
    let (rows, heights_m): (Vec<_>, Vec<_>) = (textures.iter().zip(found.as_chunks::<FOUND_WORDS>().0))
        .map(|(texture, &[top, bottom, red, green, blue])| {
            let (lowest, whole) = (FLOOR - bottom, &texture.design.whole);
            let span = (top - FLOOR - lowest).max(MIN_SPAN);
            let mean = [red, green, blue].map(|sum| f64::from(sum) / f64::from(16 * sheet.side));
            let tint =
                |channel: usize| whole.colour.map_or(1.0, |own| f64::from(own.0[channel]) / mean[channel].max(1.0));
            let row = (Row::default().with("LOWEST", lowest))
                .with("PER_HEIGHT_Q24", (u64::from(u16::MAX) << HEIGHT_BITS).div_ceil(span as u64) as u32)
                .with("TINT", [0, 1, 2].map(|channel| q12(tint(channel).min(MAX_TINT))));
            let metres = |height: i32| f64::from(height) / f64::from(1 << HEIGHT_BITS) * whole.size_m;
            (row.costing(FINISH_COST), [lowest, lowest + span].map(metres))
        })
        .unzip();
    let [albedo, surface, height] = (sheet.kernel(shader!("texture/finish"), &rows.iter().collect::<Vec<_>>())?)
        .read("relief", &ground.relief)
        .read("colour", &ground.colour)
        .make_all(sheet.region(), ["albedo", "surface", "height"])?;
    Ok((Maps { albedo, surface, height }, heights_m))
}
