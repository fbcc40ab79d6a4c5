//! From the textures of a plan to the bytes of each file.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;

use super::draw::{Pass, draw};
use super::finish::{Maps, finish};
use super::preview::{self, Preview};
use super::row::Sheet;
use super::{Texture, tile};
use crate::atlas::params::{Atlas, Ktx2};
use crate::atlas::sets::{Map, Pixels};
use crate::atlas::sheet::{Stock, cut};
use crate::error::{Error, Result, refuse};
use crate::formats::ktx2::{self, Encoding, Shape};
use crate::gpu::Run;
use crate::phrases::excerpt;
use crate::progress::Cancel;
use crate::workers;

/// Names every texture, with its size and its files.
pub const LIST: &str = "textures.json";
const FOLDER: &str = "textures";
const MAX_TEXTURES: usize = 1024;
/// The longest name that every file system takes, in bytes.
const MAX_NAME_BYTES: usize = 255;
/// About what one pixel of one map takes in its file.
const MAP_BYTES: u64 = 2;
/// The pixels along the side of a sheet, unless one texture has more.
const SHEET_SIDE: u32 = 2048;

fn file(texture: &Texture, map: &Map, ending: &str) -> String {
    format!("{FOLDER}/{}-{}.{ending}", texture.stem(), map.name)
}

/// How a map's KTX2 file holds it, if it has one.
fn encoding(settings: &Atlas, map: &Map) -> Option<Encoding> {
    match (settings.ktx2, map.compressed?) {
        (Ktx2::None | Ktx2::Rgba8, _) => None,
        (Ktx2::Godot, Encoding::Bc7Srgb) => Some(Encoding::Bc7),
        (_, encoding) => Some(encoding),
    }
}

pub fn check_count(textures: &[Texture]) -> Result<()> {
    if textures.len() > MAX_TEXTURES {
        refuse!("an atlas holds at most {MAX_TEXTURES} textures");
    }
    Ok(())
}

/// About what the files of some textures take.
pub fn disk_bytes(textures: &[Texture], settings: &Atlas) -> u64 {
    let pixel_bytes = MAP_BYTES * settings.sets.maps().len() as u64 * (1 + u64::from(settings.ktx2.has_blocks()));
    pixel_bytes * textures.iter().map(|texture| u64::from(texture.side.pow(2))).sum::<u64>()
}

/// Refuses textures whose files could not all be written.
pub fn check(textures: &[Texture], settings: &Atlas) -> Result<()> {
    let (maps, mut files) = (settings.sets.maps(), BTreeSet::new());
    for (texture, map) in textures.iter().flat_map(|texture| maps.iter().map(move |map| (texture, map))) {
        let (file, name) = (file(texture, map, "ktx2"), excerpt(&texture.name));
        if file.len() > MAX_NAME_BYTES {
            refuse!("the name `{name}` is too long for a file; sweep fewer keys");
        } else if !files.insert(file.to_lowercase()) {
            refuse!("the files of `{name}` would have the names of another texture's, but for capitals or signs");
        }
    }
    Ok(())
}

/// Some textures, and where their files go.
pub struct Bake<'a> {
    pub textures: &'a [Texture],
    pub settings: &'a Atlas,
    pub cancel: &'a Cancel,
    pub sink: &'a dyn Fn(String, Vec<u8>) -> Result<()>,
}

impl Bake<'_> {
    /// Writes every texture, the preview and the list, and adds those that are tiles to `stock`.
    /// `done` hears the share of the pixels that are finished.
    pub fn run(&self, run: &Run, stock: &mut Stock, done: &dyn Fn(f64)) -> Result<()> {
        let (textures, settings) = (self.textures, self.settings);
        let passes: Vec<_> = textures.iter().map(Pass::all).collect();
        let mut alike = BTreeMap::<_, Vec<_>>::new();
        for (place, own) in passes.iter().enumerate() {
            alike
                .entry((textures[place].side, own.iter().map(Pass::form).collect::<Vec<_>>()))
                .or_default()
                .push(place);
        }
        let preview = settings.preview.then(|| Preview::new(run, textures)).transpose()?;
        let pixels = |texture: &Texture| f64::from(texture.side.pow(2));
        let (all, mut finished) = (textures.iter().map(pixels).sum::<f64>(), 0.0);
        let mut heights_m = vec![[0.0; 2]; textures.len()];
        for ((side, _), places) in &alike {
            for places in places.chunks((SHEET_SIDE / side).max(1).pow(2) as usize) {
                done(finished / all);
                let (sheet, own) = (Sheet::new(run, *side, places.len()), places.iter().map(|&place| &textures[place]));
                let own: Vec<_> = own.collect();
                let ground = draw(sheet, &places.iter().map(|&place| &passes[place][..]).collect::<Vec<_>>())?;
                let (maps, ranges) = run.pass("finish", || finish(sheet, &own, &ground))?;
                places.iter().zip(ranges).for_each(|(&place, range)| heights_m[place] = range);
                preview
                    .iter()
                    .try_for_each(|preview| run.pass("preview", || preview.add(sheet, places, &ground, &maps)))?;
                drop(ground);
                tile::keep(settings, sheet, &own, &maps, stock)?;
                write(self, sheet, &own, maps)?;
                finished += own.into_iter().map(pixels).sum::<f64>();
            }
        }
        if let Some(preview) = preview {
            (self.sink)(preview::FILE.into(), run.pass("preview", || preview.png(run, textures, self.cancel))?)?;
        }
        (self.sink)(LIST.into(), format!("{:#}\n", list(textures, &heights_m, settings)).into_bytes())
    }
}

fn list(textures: &[Texture], heights_m: &[[f64; 2]], settings: &Atlas) -> serde_json::Value {
    let listed = textures.iter().zip(heights_m).map(|(texture, heights_m)| {
        let files = |ending: &str, has: &dyn Fn(&Map) -> bool| -> BTreeMap<_, _> {
            let maps = settings.sets.maps().into_iter().filter(|map| has(map));
            maps.map(|map| (map.name, file(texture, map, ending))).collect()
        };
        json!({
            "name": texture.name, "size_m": texture.design.whole.size_m, "pixels": texture.side, "height_m": heights_m,
            "png": files("png", &|_| true), "ktx2": files("ktx2", &|map| encoding(settings, map).is_some()),
        })
    });
    json!({ "textures": listed.collect::<Vec<_>>() })
}

/// Each texture of a sheet.
fn download(sheet: Sheet, maps: &Maps) -> Result<Vec<Pixels>> {
    let [albedo, surface, height] = [&maps.albedo, &maps.surface, &maps.height].map(|field| sheet.run.download(field));
    let (all, width) = ([albedo?, surface?, height?], sheet.region().size[0]);
    let own = |slot| {
        let [albedo, surface, height] = all.each_ref().map(|words| cut(words, width, sheet.slots.rect(slot)));
        Pixels { side: sheet.side, albedo, surface, height }
    };
    Ok((0..sheet.count).map(own).collect())
}

fn write(job: &Bake, sheet: Sheet, textures: &[&Texture], maps: Maps) -> Result<()> {
    let (run, settings, cancel) = (sheet.run, job.settings, job.cancel);
    let mut levels = vec![run.pass("readback", || download(sheet, &maps))?];
    let (mut last, slots) = ((sheet, maps), Vec::from_iter(0..sheet.count));
    while settings.ktx2.has_blocks() && last.0.side > 1 {
        last = run.pass("mips", || last.1.resized(last.0, &slots, last.0.side / 2))?;
        levels.push(run.pass("readback", || download(last.0, &last.1))?);
    }
    for map in settings.sets.maps() {
        let encoded = |ending: &'static str, encode: &(dyn Fn(usize) -> std::io::Result<Vec<u8>> + Sync)| {
            let one = |(slot, texture): (usize, &&Texture)| {
                let name = file(texture, map, ending);
                let bytes = encode(slot).map_err(Error::writing(name.as_ref()))?;
                Ok((name, bytes))
            };
            let files = run.pass(ending, || workers::map(textures.iter().enumerate(), one))?;
            files.into_iter().try_for_each(|(name, bytes)| (job.sink)(name, bytes))
        };
        encoded("png", &|slot| map.png(&levels[0][slot], cancel))?;
        if let Some(encoding) = encoding(settings, map) {
            let size = [sheet.side; 2];
            encoded("ktx2", &|slot| {
                let (levels, mut bytes) =
                    (levels.iter().map(|level| vec![(map.rgba)(&level[slot])]).collect(), Vec::new());
                ktx2::Texture { encoding, shape: Shape::Flat, size, levels }.write(&mut bytes, cancel).map(|()| bytes)
            })?;
        }
    }
    Ok(())
}
