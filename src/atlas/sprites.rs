//! Draws the frames that have alpha, symbols and imported pictures, and trims them.

use glam::DVec2;

use super::plan::{Maker, Plan};
use super::sheet::{Rect, Sheet, Shelves, Stock, area, shelve, table};
use crate::draw::Drawing;
use crate::error::Result;
use crate::gpu::{Field, Gpu, Run, shader};
use crate::grid::Region;
use crate::kernels::paint::{Painting, plain};
use crate::progress::Cancel;
use crate::units::pack_pair;

/// Paints the symbols, a sheet at a time.
pub fn paint(run: &Run, plan: &Plan, stock: &mut Stock) -> Result<()> {
    for (size, placed) in shelves(plan, |maker| matches!(maker, Maker::Symbol(_))) {
        let mut drawing = Drawing::default();
        for &(frame, rect) in &placed {
            if let Maker::Symbol(symbol) = &plan.frames[frame].maker {
                symbol.draw(&mut drawing, rect);
            }
        }
        keep(run, plan, on_clear_ground(run, &drawing, area(size))?, &placed, stock)?;
    }
    Ok(())
}

/// The pixels of a drawing over nothing, with straight alpha.
pub fn on_clear_ground(run: &Run, drawing: &Drawing, region: Region) -> Result<Field> {
    let painted = Painting { drawing, scale: DVec2::ONE, ids: false }.over(run, &plain(run, [0; 4])?, region)?;
    run.kernel(shader!("atlas/straighten")).read("source", &painted).make(region)
}

/// Reads or bakes the worlds and images. `done` hears of each.
pub fn import(
    run: &Run,
    gpu: &Gpu,
    plan: &Plan,
    stock: &mut Stock,
    cancel: &Cancel,
    done: &dyn Fn(usize),
) -> Result<()> {
    for (size, placed) in shelves(plan, |maker| matches!(maker, Maker::Import(_))) {
        let mut words = vec![0; area(size).cells()];
        for &(frame, rect) in &placed {
            if let Maker::Import(import) = &plan.frames[frame].maker {
                let pixels = run.pass("import", || import.pixels(run, gpu, cancel))?;
                rect.paste(&pixels, &mut words, size[0]);
                done(frame);
            }
        }
        keep(run, plan, run.upload(area(size), &words)?, &placed, stock)?;
    }
    Ok(())
}

fn shelves(plan: &Plan, wanted: fn(&Maker) -> bool) -> Vec<Shelves> {
    let frames = plan.frames.iter().enumerate().filter(|(_, frame)| wanted(&frame.maker));
    let mut sizes: Vec<_> = frames.map(|(index, frame)| (index, frame.size)).collect();
    sizes.sort_by_key(|(_, size)| size[1]);
    shelve(sizes)
}

/// Adds a sheet to the stock, with each frame cut down to what is visible. One that is all clear keeps a pixel.
fn keep(run: &Run, plan: &Plan, albedo: Field, placed: &[(usize, Rect)], stock: &mut Stock) -> Result<()> {
    let row = |(_, rect): &(usize, Rect)| [rect.origin, rect.size].map(|both| pack_pair(both.map(u32::cast_signed)));
    let [widest, tallest] = [0, 1].map(|axis| placed.iter().map(|(_, rect)| rect.size[axis]).max().unwrap_or(1));
    let found = run.buffer("found", 8 * placed.len())?;
    let found = run.pass("trim", || {
        run.kernel(shader!("atlas/visible_box"))
            .read("table", &table(run, &placed.iter().map(row).collect::<Vec<_>>())?)
            .read("source", &albedo)
            .buffer("found", &found)
            .cost(widest)
            .run(area([tallest, placed.len() as u32]))?;
        run.download_buffer(&found)
    })?;
    stock.add(Sheet { albedo, surface: None, relief: None }, placed.iter().copied());
    for (&(frame, whole), found) in placed.iter().zip(found.as_chunks::<8>().0) {
        let ([west, north, east, south, red, green, blue, rows], drawn) =
            (found.map(i32::cast_unsigned), &mut stock.drawn[frame]);
        drawn.mean = i32::from_le_bytes([red, green, blue, 0].map(|sum| (sum / rows.max(1)) as u8));
        if plan.frames[frame].trim {
            drawn.trimmed = if rows == 0 { [0, 0] } else { [whole.size[0] - west, whole.size[1] - north] };
            let origin = [0, 1].map(|axis| whole.origin[axis] + drawn.trimmed[axis]);
            drawn.rect = Rect { origin, size: [east.max(1) - drawn.trimmed[0], south.max(1) - drawn.trimmed[1]] };
        }
    }
    Ok(())
}
