//! An imported picture that a transition names, and that is therefore a seamless tile.

use super::entry::Instance;
use super::params::{MIN_TILE, Picture};
use super::picture::Import;
use super::sheet::{Slots, table};
use crate::error::{Result, refuse};
use crate::gpu::{Field, Gpu, Run, shader};
use crate::progress::Cancel;
use crate::recipe::entries::Entry;

pub struct PictureTile {
    import: Import,
    pub params: Picture,
    /// For an error that only its pixels show.
    entry: Entry,
}

impl PictureTile {
    pub fn new(import: Import, entry: &Entry, instance: &Instance) -> Result<Self> {
        let [width, height] = import.size;
        if width != height || width < MIN_TILE {
            refuse!(
                "it comes to {width}x{height} pixels, but a picture in a transition must be square, \
                 and at least {MIN_TILE} a side"
            );
        }
        Ok(Self { import, params: instance.params.picture.clone(), entry: entry.clone() })
    }

    fn pixels(&self, run: &Run, gpu: &Gpu, cancel: &Cancel) -> Result<Vec<i32>> {
        let pixels = run.pass("import", || self.import.pixels(run, gpu, cancel))?;
        if pixels.iter().any(|pixel| pixel.to_le_bytes()[3] < u8::MAX) {
            return Err(self.entry.error("from", "it has clear pixels, but a picture in a transition must be opaque"));
        }
        Ok(pixels)
    }
}

/// The colour and relief of a sheet with a picture in each slot.
pub fn load(run: &Run, gpu: &Gpu, cancel: &Cancel, slots: Slots, pictures: &[&PictureTile]) -> Result<[Field; 2]> {
    let sheet = slots.sheet();
    let mut words = vec![0; sheet.cells()];
    for (slot, picture) in pictures.iter().enumerate() {
        slots.rect(slot).paste(&picture.pixels(run, gpu, cancel)?, &mut words, sheet.size[0]);
    }
    let colour = run.upload(sheet, &words)?;
    let rows: Vec<_> = (0..pictures.len() as i32).map(|slot| [slot]).collect();
    let [relief] = run
        .kernel(shader!("atlas/picture"))
        .read("table", &table(run, &rows)?)
        .read("colour", &colour)
        .set("slots", slots.words())
        .invocations(slots.column(rows.len()))
        .make_all(sheet, ["relief"])?;
    Ok([colour, relief])
}
