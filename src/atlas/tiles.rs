//! Draws seamless tiles: materials, Gray-Scott patterns and pictures. A dispatch takes a whole sheet of them.

use std::collections::BTreeMap;

use super::material::Material;
use super::params::GrayScott;
use super::picture_tile::{self, PictureTile};
use super::plan::{Maker, Plan};
use super::sheet::{Sheet, Slots, Stock, table};
use super::transition;
use crate::draw::Colour;
use crate::error::Result;
use crate::gpu::{Field, Gpu, Run, shader};
use crate::kernels::stencil::Strip;
use crate::progress::Cancel;
use crate::random::Key;
use crate::units::{fixed, q12};

/// Patterns are made for this many pixels a side. A smaller tile takes several samples in each pixel.
const MIN_SAMPLES: u32 = 128;
/// The work of one sample of the heaviest pattern.
const SAMPLE_COST: u32 = 400;
/// A Gray-Scott pattern's range of heights, in pixels.
const REACTION_DEPTH: f64 = 2.0;
/// A picture's range of heights, from black to white, as a share of its side.
const PICTURE_DEPTH: f64 = 0.02;

type Reaction<'a> = (&'a GrayScott, &'a [Colour; 4], Key);

/// Finished tiles.
struct Lit {
    slots: Slots,
    sheet: Sheet,
}

/// Draws every seamless frame of the plan but the transitions.
pub fn draw(run: &Run, gpu: &Gpu, plan: &Plan, stock: &mut Stock, cancel: &Cancel) -> Result<()> {
    let (mut materials, mut reactions, mut pictures) = (Batches::new(), Batches::new(), Batches::new());
    for (index, frame) in plan.frames.iter().enumerate() {
        let size = frame.size[0];
        match &frame.maker {
            Maker::Material(material) => materials.entry([size, 0]).or_default().push((index, material)),
            Maker::Reaction(params, colours, key) => {
                reactions.entry([size, params.steps]).or_default().push((index, (params, colours, *key)))
            }
            Maker::Picture(picture) => pictures.entry([size, 0]).or_default().push((index, &**picture)),
            _ => {}
        }
    }
    let (light, mixed) = (plan.settings.light, transition::sources(plan));
    let mut keep = |frames: Vec<usize>, Lit { slots, mut sheet }, has_claims: bool| {
        sheet.relief.take_if(|_| !has_claims || !frames.iter().any(|frame| mixed.contains(frame)));
        stock.add(sheet, frames.into_iter().zip(0..).map(|(frame, slot)| (frame, slots.rect(slot))));
    };
    for ([size, _], frames, batch) in sheets(&pictures) {
        keep(frames, load(run, gpu, cancel, &batch, size)?, false);
    }
    for ([size, _], frames, batch) in sheets(&materials) {
        keep(frames, paint(run, &batch, size, light)?, true);
    }
    for (size_and_steps, frames, batch) in sheets(&reactions) {
        keep(frames, react(run, &batch, size_and_steps, light)?, false);
    }
    Ok(())
}

/// Frames and what each is made from, by their size and their number of steps.
type Batches<T> = BTreeMap<[u32; 2], Vec<(usize, T)>>;

/// Cuts batches to what one sheet holds.
fn sheets<T: Copy>(batches: &Batches<T>) -> impl Iterator<Item = ([u32; 2], Vec<usize>, Vec<T>)> {
    batches.iter().flat_map(|(&key, all)| {
        all.chunks(Slots::capacity(key[0])).map(move |batch| {
            let (frames, makers) = batch.iter().copied().unzip();
            (key, frames, makers)
        })
    })
}

/// No light is painted into a picture, which has its own.
fn load(run: &Run, gpu: &Gpu, cancel: &Cancel, pictures: &[&PictureTile], size: u32) -> Result<Lit> {
    let slots = Slots::new(size, pictures.len(), [1, 1]);
    let looks = pictures.iter().map(|picture| [picture.params.relief * PICTURE_DEPTH, 0.0, picture.params.roughness]);
    finish(run, slots, picture_tile::load(run, gpu, cancel, slots, pictures)?, looks)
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
    Ok(Lit { slots, sheet: Sheet { albedo, surface: Some(surface), relief: Some(relief) } })
}

/// A row of a table, from its parts.
fn joined<const N: usize>(parts: &[&[i32]]) -> [i32; N] {
    let words = parts.concat();
    std::array::from_fn(|index| words[index])
}
