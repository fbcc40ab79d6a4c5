//! Draws seamless tiles: materials, Gray-Scott patterns and corner Wang tiles. A dispatch takes a whole sheet of them.

use std::collections::{BTreeMap, BTreeSet};

use super::material::Material;
use super::params::GrayScott;
use super::plan::{Maker, Plan};
use super::sheet::{Sheet, Slots, Stock, table};
use crate::draw::Colour;
use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::kernels::stencil::Strip;
use crate::random::Key;
use crate::units::{fixed, q12};

/// Patterns are made for this many pixels a side. A smaller tile takes several samples in each pixel.
const MIN_SAMPLES: u32 = 128;
/// The work of one sample of the heaviest pattern.
const SAMPLE_COST: u32 = 400;
/// A Gray-Scott pattern's range of heights, in pixels.
const REACTION_DEPTH: f64 = 2.0;

type Reaction<'a> = (&'a GrayScott, &'a [Colour; 4], Key);

/// Tiles before and after lighting.
struct Lit {
    slots: Slots,
    relief: Field,
    albedo: Field,
    surface: Field,
}

impl Lit {
    fn sheet(&self) -> Sheet {
        Sheet { albedo: self.albedo.clone(), surface: Some(self.surface.clone()) }
    }
}

/// Draws every seamless frame of the plan.
pub fn draw(run: &Run, plan: &Plan, stock: &mut Stock) -> Result<()> {
    let (mut by_size, mut reactions) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    for (index, frame) in plan.frames.iter().enumerate() {
        match &frame.maker {
            Maker::Material(_) => by_size.entry(frame.size[0]).or_default().push((index, [index; 4])),
            Maker::Corners(corners) => by_size.entry(frame.size[0]).or_default().push((index, *corners)),
            Maker::Reaction(params, colours, key) => {
                reactions.entry((frame.size[0], params.steps)).or_default().push((index, (params, colours, *key)))
            }
            _ => {}
        }
    }
    for (size, frames) in by_size {
        frames.chunks(Slots::capacity(size)).try_for_each(|batch| terrain(run, plan, size, batch, stock))?;
    }
    for ((size, steps), frames) in reactions {
        for batch in frames.chunks(Slots::capacity(size)) {
            let (frames, batch): (Vec<_>, Vec<_>) = batch.iter().copied().unzip();
            let lit = react(run, &batch, [size, steps], plan.settings.light)?;
            stock.add(lit.sheet(), frames.into_iter().zip(0..).map(|(frame, slot)| (frame, lit.slots.rect(slot))));
        }
    }
    Ok(())
}

/// Draws frames from the materials at their corners. A plain tile has the same one at all four.
fn terrain(run: &Run, plan: &Plan, size: u32, batch: &[(usize, [usize; 4])], stock: &mut Stock) -> Result<()> {
    let needed: BTreeSet<usize> = batch.iter().flat_map(|tile| tile.1).collect();
    let material = |&frame: &usize| match &plan.frames[frame].maker {
        Maker::Material(material) => Some(material),
        _ => None,
    };
    let materials: Vec<_> = needed.iter().filter_map(material).collect();
    let slot_from_frame: BTreeMap<_, _> = needed.into_iter().zip(0..).collect();
    let lit = paint(run, &materials, size, plan.settings.light)?;
    let in_slots = batch.iter().map(|(frame, corners)| (*frame, corners.map(|corner| slot_from_frame[&corner])));
    let (plain, mixed): (Vec<_>, Vec<_>) = in_slots.partition(|(_, slots)| *slots == [slots[0]; 4]);
    if !plain.is_empty() {
        stock.add(lit.sheet(), plain.iter().map(|(frame, slots)| (*frame, lit.slots.rect(slots[0]))));
    }
    if mixed.is_empty() {
        return Ok(());
    }
    let row = |(_, slots): &(usize, [usize; 4])| {
        let liquids = (0..4).map(|corner| i32::from(materials[slots[corner]].preset.liquid) << corner).sum();
        joined::<5>(&[&slots.map(|slot| slot as i32), &[liquids]])
    };
    let slots = Slots::new(size, mixed.len(), [1, 1]);
    let [albedo, surface] = run.pass("corners", || {
        run.kernel(shader!("atlas/corners"))
            .read("table", &table(run, &mixed.iter().map(row).collect::<Vec<_>>())?)
            .read("albedos", &lit.albedo)
            .read("surfaces", &lit.surface)
            .read("relief", &lit.relief)
            .set("slots", slots.words())
            .set("source", lit.slots.words())
            .set("light", q12(plan.settings.light))
            .invocations(slots.column(mixed.len()))
            .cost(128)
            .make_all(slots.sheet(), ["albedo", "surface"])
    })?;
    let rects = mixed.iter().zip(0..).map(|(tile, slot)| (tile.0, slots.rect(slot)));
    stock.add(Sheet { albedo, surface: Some(surface) }, rects);
    Ok(())
}

/// One dispatch for each pattern.
fn paint(run: &Run, materials: &[&Material], size: u32, light: f64) -> Result<Lit> {
    let (slots, samples) = (Slots::new(size, materials.len(), [1, 1]), MIN_SAMPLES.div_ceil(size).min(8));
    let (colour, relief) = (run.field(slots.sheet())?, run.field(slots.sheet())?);
    let mut by_pattern = BTreeMap::new();
    for (slot, Material { preset, frequency, knobs, keys, .. }) in (0..).zip(materials) {
        let (colours, keys) = (preset.colours.map(i32::from_le_bytes), keys.map(u32::cast_signed));
        let row = joined::<12>(&[&[slot], &colours, &keys, &[q12(*frequency)], knobs]);
        by_pattern.entry(preset.pattern.name).or_insert((preset.pattern, Vec::new())).1.push(row);
    }
    run.pass("materials", || {
        by_pattern.into_values().try_for_each(|(pattern, rows)| {
            run.kernel(pattern)
                .read("table", &table(run, &rows)?)
                .write("colour", &colour)
                .write("relief", &relief)
                .set("slots", slots.words())
                .set("samples", samples)
                .cost(SAMPLE_COST * samples * samples)
                .run(slots.column(rows.len()))
        })
    })?;
    let looks = materials.iter().map(|material| [material.preset.depth, light, material.roughness]);
    finish(run, slots, [colour, relief], looks)
}

fn react(run: &Run, batch: &[Reaction], [size, steps]: [u32; 2], light: f64) -> Result<Lit> {
    let strip = Strip::of(run);
    let slots = Slots::new(size, batch.len(), [strip.columns, strip.rows]);
    let row = |(params, colours, key): &Reaction| {
        let rates = [params.feed, params.kill].map(|rate| fixed(rate, 16));
        let diffusion = [params.diffusion_a, params.diffusion_b].map(|rate| fixed(rate, 15));
        joined::<9>(&[&[key.bits().cast_signed()], &colours.map(i32::from_le_bytes), &rates, &diffusion])
    };
    let table = table(run, &batch.iter().map(row).collect::<Vec<_>>())?;
    let kernel = |shader| run.kernel(shader).read("table", &table).set("slots", slots.words());
    let fields = run.pass("gray_scott", || {
        let column = slots.column(batch.len());
        let first = kernel(shader!("atlas/reaction_start")).invocations(column).make(slots.sheet())?;
        let last = strip.iterate(&first, steps, || kernel(shader!("atlas/reaction")))?;
        let colour = kernel(shader!("atlas/reaction_colour")).read("source", &last).invocations(column);
        colour.make_all(slots.sheet(), ["colour", "relief"])
    })?;
    let looks = batch.iter().map(|(params, ..)| [params.relief * REACTION_DEPTH / f64::from(size), light, 1.0]);
    finish(run, slots, fields, looks)
}

/// `looks` has each tile's depth, light and factor for roughness.
fn finish(run: &Run, slots: Slots, [colour, relief]: [Field; 2], looks: impl Iterator<Item = [f64; 3]>) -> Result<Lit> {
    let rows: Vec<_> = looks.map(|[depth, light, roughness]| [fixed(depth, 16), q12(light), q12(roughness)]).collect();
    let [albedo, surface] = run.pass("light", || {
        run.kernel(shader!("atlas/light"))
            .read("table", &table(run, &rows)?)
            .read("colour", &colour)
            .read("relief", &relief)
            .set("slots", slots.words())
            .invocations(slots.column(rows.len()))
            .make_all(slots.sheet(), ["albedo", "surface"])
    })?;
    Ok(Lit { slots, relief, albedo, surface })
}

/// A row of a table, from its parts.
fn joined<const N: usize>(parts: &[&[i32]]) -> [i32; N] {
    let words = parts.concat();
    std::array::from_fn(|index| words[index])
}
