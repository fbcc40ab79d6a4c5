//! Mixes transition tiles from finished seamless frames, however those were made.

use std::collections::{BTreeMap, BTreeSet};

use crate::atlas::plan::{Maker, Plan};
use crate::atlas::sheet::{Sheet, Slots, Stock, table};
use crate::atlas::terrain::Mix;
use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::random::Key;
use crate::units::{pack_pair, q12};

/// In the place of a blob tile's neighbour mask.
const NO_MASK: i32 = -1;
/// The work of one pixel of a transition, and of a claim.
const COST: u32 = 128;

/// The frames that some transition is mixed from.
pub fn sources(plan: &Plan) -> BTreeSet<usize> {
    mixes(plan).flat_map(|(_, mix)| mix.frames()).collect()
}

/// Draws every transition. Its [`sources`] must be in the stock, on sheets with a surface.
pub fn draw(run: &Run, plan: &Plan, stock: &mut Stock) -> Result<()> {
    let mut by_size = BTreeMap::<_, Vec<_>>::new();
    for (frame, mix) in mixes(plan) {
        match mix.plain() {
            Some(source) => stock.drawn[frame] = stock.drawn[source],
            None => by_size.entry(plan.frames[frame].size[0]).or_default().push((frame, mix)),
        }
    }
    for (size, tiles) in by_size {
        for batch in tiles.chunks(Slots::capacity(size)) {
            run.pass("corners", || draw_sheet(run, plan, size, batch, stock))?;
        }
    }
    stock.sheets.iter_mut().for_each(|sheet| sheet.relief = None);
    Ok(())
}

fn mixes(plan: &Plan) -> impl Iterator<Item = (usize, Mix)> {
    plan.frames.iter().enumerate().filter_map(|(index, frame)| match frame.maker {
        Maker::Transition(mix) => Some((index, mix)),
        _ => None,
    })
}

fn draw_sheet(run: &Run, plan: &Plan, size: u32, batch: &[(usize, Mix)], stock: &mut Stock) -> Result<()> {
    let needed: BTreeSet<_> = batch.iter().flat_map(|(_, mix)| mix.frames()).collect();
    let slot_from_frame: BTreeMap<_, _> = needed.into_iter().zip(0..).collect();
    let source = Slots::new(size, slot_from_frame.len(), [1, 1]);
    let [albedos, surfaces, relief] = gather(run, plan, stock, source, &slot_from_frame)?;
    let is_liquid = |frame| plan.terrain_of(frame).is_some_and(|terrain| plan.terrains[terrain].liquid);
    let row = |&(_, mix): &(usize, Mix)| {
        let liquids = mix.frames().into_iter().zip(0..).map(|(frame, bit)| i32::from(is_liquid(frame)) << bit).sum();
        let [first, second, third, fourth] = mix.frames().map(|frame| slot_from_frame[&frame]);
        let mask = if let Mix::Blob { mask, .. } = mix { mask.into() } else { NO_MASK };
        [first, second, third, fourth, liquids, mask]
    };
    let slots = Slots::new(size, batch.len(), [1, 1]);
    let [albedo, surface] = run
        .kernel(shader!("atlas/transition"))
        .read("table", &table(run, &batch.iter().map(row).collect::<Vec<_>>())?)
        .read("albedos", &albedos)
        .read("surfaces", &surfaces)
        .read("relief", &relief)
        .set("slots", slots.words())
        .set("source", source.words())
        .set("light", q12(plan.settings.light))
        .invocations(slots.column(batch.len()))
        .cost(COST)
        .make_all(slots.sheet(), ["albedo", "surface"])?;
    let rects = batch.iter().zip(0..).map(|(tile, slot)| (tile.0, slots.rect(slot)));
    stock.add(Sheet { albedo, surface: Some(surface), relief: None }, rects);
    Ok(())
}

/// The albedo, surface and relief of these frames, brought together from the sheets that they were drawn on.
fn gather(
    run: &Run,
    plan: &Plan,
    stock: &Stock,
    slots: Slots,
    slot_from_frame: &BTreeMap<usize, i32>,
) -> Result<[Field; 3]> {
    let mut by_sheet = BTreeMap::<_, Vec<_>>::new();
    for (&frame, &slot) in slot_from_frame {
        let drawn = stock.drawn[frame];
        // Variants share their key, so that their claims join.
        let key = plan.terrain_of(frame).map_or(0, |at| Key::new(plan.seed).named(&plan.terrains[at].name).bits());
        let row = [slot, pack_pair(drawn.rect.origin.map(u32::cast_signed)), key.cast_signed()];
        by_sheet.entry(drawn.sheet).or_default().push(row);
    }
    let gathered = [run.field(slots.sheet())?, run.field(slots.sheet())?, run.field(slots.sheet())?];
    for (sheet, rows) in by_sheet {
        let Sheet { albedo, surface: Some(surface), relief } = &stock.sheets[sheet] else {
            unreachable!("a terrain is seamless, and so has a surface")
        };
        let copy = (shader!("atlas/copy"), 1);
        let claims = relief.as_ref().map_or(((shader!("atlas/claim"), COST), surface), |relief| (copy, relief));
        let table = table(run, &rows)?;
        for (((shader, cost), source), result) in [(copy, albedo), (copy, surface), claims].into_iter().zip(&gathered) {
            run.kernel(shader)
                .read("table", &table)
                .read("source", source)
                .write("result", result)
                .set("slots", slots.words())
                .cost(cost)
                .run(slots.column(rows.len()))?;
        }
    }
    Ok(gathered)
}
