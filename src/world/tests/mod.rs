//! Jobs, most on a scene whose samples are a formula of the cell, so that files can be checked and faults staged.

mod adapters;
mod clamping;
mod forecasts;
mod holding;
mod kinds;
mod receipts;
mod replacing;
mod resuming;
mod sharding;
mod tiling;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use super::Job;
use super::scene::Scene;
use super::stream::Prepare;
use crate::error::Result;
use crate::gpu::Run;
use crate::gpu::tests::gpu;
use crate::grid::Region;
use crate::kernels::reading::Reading;
use crate::layer::{AnyLayer, Layer, Samples};
use crate::progress::{Event, Report};
use crate::recipe::Recipe;
use crate::units::q12;

/// One layer of each kind.
const LAYERS: &[Layer] = &[
    Layer::Height,
    Layer::Height16,
    Layer::Land,
    Layer::Pattern,
    Layer::Map,
    Layer::Wind,
    Layer::Splat,
    Layer::Features,
];
const HALO: u32 = 100;

/// Called before each tile with its cells and the margin that PNG's filter reads, and may fail it.
type Hook<'a> = &'a dyn Fn(Region) -> Result<()>;

struct Formula<'a> {
    seed: u32,
    hook: Hook<'a>,
}

fn formula(seed: u32, layer: Layer, region: Region) -> Samples {
    let span = |axis: usize| region.origin[axis]..region.origin[axis] + region.size[axis];
    let value = move |x: u32, y: u32, channel: u32| x * (channel + 1) + 3 * y + (x ^ y) % 7 + seed + layer as u32;
    let channels = layer.channels() as u32;
    let values =
        span(1).flat_map(|y| span(0).flat_map(move |x| (0..channels).map(move |channel| value(x, y, channel))));
    match AnyLayer::from(layer).sample_bytes() {
        4 => Samples::F32(values.map(|value| value as f32 / 8.0 - 40.0).collect()),
        2 => Samples::U16(values.map(|value| (value * 37) as u16).collect()),
        _ => Samples::U8(values.map(|value| value as u8).collect()),
    }
}

impl Scene for Formula<'_> {
    fn tile(&self, run: &Run, region: Region, layers: &[AnyLayer]) -> Result<Vec<Reading>> {
        (self.hook)(region)?;
        let upload = |words: &mut dyn Iterator<Item = i32>| run.upload(region, &Vec::from_iter(words));
        let reading = |layer: Layer| match formula(self.seed, layer, region) {
            Samples::F32(floats) => {
                let bands = layer.channels();
                let band = |first| upload(&mut floats.iter().skip(first).step_by(bands).map(|&own| q12(own.into())));
                Ok(if bands == 1 {
                    Reading::numbers(&band(0)?)
                } else {
                    Reading::vectors([band(0)?, band(1)?], 1.0, [1; 2])
                })
            }
            Samples::U16(words) => Ok(Reading::shares(&upload(&mut words.into_iter().map(i32::from))?)),
            Samples::U8(bytes) => {
                let word = |pixel: &[u8]| pixel.iter().rev().fold(0, |word, &byte| word << 8 | i32::from(byte));
                Ok(Reading::bytes(&upload(&mut bytes.chunks(layer.channels()).map(word))?))
            }
        };
        layers.iter().map(|layer| reading(layer.fixed().unwrap())).collect()
    }

    fn work(&self, region: Region) -> u64 {
        region.grow(HALO).cells() as u64
    }

    /// Too narrow for the formula.
    fn height_bounds_m(&self, _: &Run) -> Result<[f64; 2]> {
        Ok([-19.5, 9.5])
    }

    fn document(&self, _: &Run, _: Layer) -> Result<Vec<u8>> {
        Ok(br#"{"type":"FeatureCollection","features":[]}"#.to_vec())
    }
}

fn recipe(size: &str, seed: u32) -> Recipe {
    let mut recipe = Recipe::default();
    recipe.set("size", size).unwrap().set("seed", seed).unwrap();
    recipe
}

/// Three blocks by three, ragged both ways.
fn job<'a>(seed: u32) -> Job<'a> {
    Job::new(&recipe("600x530", seed)).layers(LAYERS)
}

fn bake_with(job: &Job, dir: &Path, hook: Hook) -> Result<Report> {
    let (plan, spec) = job.spec()?;
    let prepare: Prepare = &|_, _| Ok(Box::new(Formula { seed: job.recipe.seed() as u32, hook }));
    job.bake_scene(gpu(), &plan, &spec, prepare, dir)
}

fn bake(job: &Job, dir: &Path) -> Result<Report> {
    bake_with(job, dir, &|_| Ok(()))
}

/// The CRC of each file in a folder, by name. A folder in it counts as an empty file.
fn contents(dir: &Path) -> BTreeMap<String, u32> {
    let entry = |entry: std::io::Result<fs::DirEntry>| {
        let entry = entry.unwrap();
        (entry.file_name().into_string().unwrap(), crc32fast::hash(&fs::read(entry.path()).unwrap_or_default()))
    };
    fs::read_dir(dir).unwrap().map(entry).collect()
}

fn names(dir: &Path) -> Vec<String> {
    contents(dir).into_keys().collect()
}

/// What `job` gives when nothing goes wrong.
fn plain(job: &Job) -> BTreeMap<String, u32> {
    let scratch = tempfile::tempdir().unwrap();
    bake(job, scratch.path()).unwrap();
    contents(scratch.path())
}

fn keep_notes(notes: &mut Vec<String>) -> impl FnMut(&Event) + Send + '_ {
    |event| {
        if let Event::Note(note) = event {
            notes.push(note.clone());
        }
    }
}

fn flip(path: &Path, at: usize) {
    let mut bytes = fs::read(path).unwrap();
    bytes[at] ^= 1;
    fs::write(path, bytes).unwrap();
}

#[track_caller]
fn assert_fails<T: std::fmt::Debug>(outcome: Result<T>, words: &[&str]) {
    let message = outcome.unwrap_err().to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} are not all in: {message}");
}

#[test]
#[should_panic(expected = "are not all in: interrupted")]
fn a_failure_must_have_all_its_words() {
    assert_fails::<()>(Err(crate::Error::Cancelled), &["interrupted", "twice"]);
}

#[test]
fn comparing_folders_notices_one_bit() {
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("file"), "bytes").unwrap();
    let before = contents(scratch.path());
    flip(&scratch.path().join("file"), 4);
    assert_ne!(contents(scratch.path()), before);
}
