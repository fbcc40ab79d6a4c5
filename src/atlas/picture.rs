//! Frames that come from outside the atlas: a PNG file, a layer of a baked world, or a world baked for the purpose.

use std::fs::File;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use super::entry::{Instance, Kind};
use crate::error::{Error, Result, refuse};
use crate::folder::files::sha256;
use crate::folder::reader::WorldFolder;
use crate::gpu::{Gpu, Run};
use crate::grid::MAX_SIDE;
use crate::layer::{Layer, Samples};
use crate::progress::Cancel;
use crate::recipe::{Recipe, builtin, loader};
use crate::world::{Job, planet};

/// An interlaced picture has to be decoded whole.
const MAX_INTERLACED_BYTES: usize = 1 << 28;

type Png = png::Reader<BufReader<File>>;

enum Origin {
    /// A PNG, and the hash that its world recorded.
    File(PathBuf, Option<String>),
    Recipe(Box<Recipe>, Layer),
}

pub struct Import {
    origin: Origin,
    /// The size of its frame.
    pub size: [u32; 2],
}

impl Import {
    /// Whether the entry is read and not made, and so has no variants.
    pub fn is_file(Instance { kind, from, beside, .. }: &Instance) -> bool {
        *kind == Kind::Image || (*kind == Kind::World && builtin::text_of(from).is_none() && beside.join(from).is_dir())
    }

    /// A world that is baked here takes its recipe's seed plus `seed_step`. An image with no `size` keeps its own.
    pub fn new(instance: &Instance, side: u32, seed_step: u64) -> Result<Self> {
        let (path, layer) = (instance.beside.join(&instance.from), instance.params.world.layer.0);
        if !Self::is_file(instance) {
            let mut recipe = loader::load::<Recipe>(Path::new(&instance.from), &instance.beside)?;
            instance.passed_on.iter().try_for_each(|(key, value)| recipe.set(key, value).map(drop))?;
            if let Some((key, _)) = instance.passed_on.iter().find(|(key, _)| !recipe.uses(key)) {
                refuse!("the recipe `{}` does not read `{key}`", instance.from);
            }
            if layer == Layer::Globe && recipe.is_sphere() {
                refuse!("the globe of `{}` comes from a whole bake; bake it first, and give its folder", instance.from);
            }
            recipe.provenance.window = None;
            let (whole, seed) = (recipe.own_size(), recipe.seed().wrapping_add(seed_step) & i64::MAX as u64);
            // A planet's map must be twice as wide as it is high, and its globe has a size of its own.
            let size = scaled(whole, side).map(|side| side.max(2));
            let size = if recipe.is_global() { [side, side / 2] } else { size };
            recipe.set("seed", seed)?.set("size", format!("{}x{}", size[0], size[1]))?;
            let size = if layer == Layer::Globe { [side; 2] } else { size };
            Job::new(&recipe).layers(&[layer]).spec()?;
            return Ok(Self { origin: Origin::Recipe(recipe.into(), layer), size });
        }
        if let Some((key, _)) = instance.passed_on.first() {
            refuse!(
                "{} is baked already, so `{key}` cannot change it; give its world.json to bake it again",
                path.display()
            );
        }
        let (path, hash, side) = match instance.kind {
            Kind::Image => (path, None, instance.size.unwrap_or(u32::MAX)),
            _ => {
                let world = WorldFolder::open(&path)?;
                (world.path(layer)?, Some(world.entry(layer)?.sha256.clone()), side)
            }
        };
        let whole: [u32; 2] = open(&path).map_err(|cause| Error::reading(&path, cause))?.info().size().into();
        Ok(Self { origin: Origin::File(path, hash), size: scaled(whole, side.min(whole[0].max(whole[1]))) })
    }

    /// The files that it reads.
    pub fn files(&self) -> &[PathBuf] {
        match &self.origin {
            Origin::File(path, _) => std::slice::from_ref(path),
            Origin::Recipe(recipe, _) => recipe.files(),
        }
    }

    /// RGBA words with straight alpha, row by row.
    pub fn pixels(&self, run: &Run, gpu: &Gpu, cancel: &Cancel) -> Result<Vec<i32>> {
        let words = |bytes: &[u8], channels| bytes.chunks(channels).map(rgba).map(i32::from_le_bytes).collect();
        match &self.origin {
            Origin::File(path, hash) => {
                if hash.as_ref().is_some_and(|hash| sha256(path, cancel).is_ok_and(|found| found != *hash)) {
                    return Err(Error::Damaged(format!("{} has been altered since it was baked", path.display())));
                }
                let decoded = open(path).and_then(|png| decode(png, self.size, cancel));
                cancel.check()?;
                decoded.map_err(|cause| Error::reading(path, cause))
            }
            Origin::Recipe(recipe, Layer::Globe) => Ok(words(&planet::globe(run, recipe, self.size[0])?, 4)),
            Origin::Recipe(recipe, layer) => {
                match Job::new(recipe).layers(&[*layer]).cancel(cancel.clone()).generate(gpu)?.layer(*layer) {
                    Some(Samples::U8(bytes)) => Ok(words(bytes, layer.channels())),
                    Some(Samples::U16(levels)) => {
                        Ok(words(&levels.iter().map(|level| level.to_be_bytes()[0]).collect::<Vec<_>>(), 1))
                    }
                    _ => refuse!("the `{}` layer is not a picture", layer.name()),
                }
            }
        }
    }
}

/// The same shape with `side` along its longer side.
fn scaled(whole: [u32; 2], side: u32) -> [u32; 2] {
    super::sheet::area(whole).grid.with_long_side(side).size
}

fn open(path: &Path) -> io::Result<Png> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    let mut decoder = png::Decoder::new(BufReader::new(File::open(path)?));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let png = decoder.read_info().map_err(|cause| io::Error::other(format!("it is not a sound PNG: {cause}")))?;
    let info = png.info();
    if info.width.max(info.height) > MAX_SIDE {
        return Err(io::Error::other(format!("it has over {MAX_SIDE} pixels a side")));
    }
    if info.interlaced && png.output_buffer_size().is_none_or(|bytes| bytes > MAX_INTERLACED_BYTES) {
        return Err(io::Error::other("it is interlaced and decodes to over 256 MiB; save it without interlacing"));
    }
    Ok(png)
}

/// From grey, grey and alpha, RGB or RGBA.
fn rgba(pixel: &[u8]) -> [u8; 4] {
    let alpha = if pixel.len().is_multiple_of(2) { pixel[pixel.len() - 1] } else { u8::MAX };
    let [red, green, blue] = if pixel.len() < 3 { [pixel[0]; 3] } else { [pixel[0], pixel[1], pixel[2]] };
    [red, green, blue, alpha]
}

/// Decodes a row at a time, and averages down to `size` by area and by weight of alpha.
fn decode(mut png: Png, size: [u32; 2], cancel: &Cancel) -> io::Result<Vec<i32>> {
    let (whole, channels): ([u32; 2], _) = (png.info().size().into(), png.output_color_type().0.samples());
    let mut held = Vec::new();
    if png.info().interlaced {
        held.resize(png.output_buffer_size().unwrap_or(0), 0);
        png.next_frame(&mut held)?;
    }
    let (mut held, mut words) = (held.chunks(whole[0] as usize * channels), Vec::new());
    let mut sums = [0, 1].map(|_| vec![[0u64; 4]; size[0] as usize + 1]);
    // The output pixel that an input pixel starts in, and how it is shared between that one and the next.
    let shares = |at: u32, axis: usize| {
        let (start, [from, to]) = (u64::from(at) * u64::from(size[axis]), [whole[axis], size[axis]].map(u64::from));
        let first = to.min(from - start % from);
        ((start / from) as usize, [first, to - first])
    };
    let across: Vec<_> = (0..whole[0]).map(|x| shares(x, 0)).collect();
    for y in 0..whole[1] {
        cancel.check().map_err(io::Error::other)?;
        let row = match held.next() {
            Some(row) => row,
            None => png.next_row()?.ok_or(io::ErrorKind::UnexpectedEof)?.data(),
        };
        let (line, down) = shares(y, 1);
        for (sums, down) in sums.iter_mut().zip(down).filter(|(_, down)| *down > 0) {
            for (pixel, (column, across)) in row.chunks(channels).map(rgba).zip(&across) {
                for (sum, across) in sums[*column..].iter_mut().zip(across) {
                    let weight = across * down * u64::from(pixel[3]);
                    (0..4).for_each(|part| sum[part] += weight * if part < 3 { pixel[part].into() } else { 1 });
                }
            }
        }
        if shares(y + 1, 1).0 > line {
            let area = u64::from(whole[0]) * u64::from(whole[1]);
            let mean = |sum: u64, count: u64| ((sum + count / 2) / count.max(1)) as u8;
            let word = |&[red, green, blue, weight]: &[u64; 4]| {
                i32::from_le_bytes([mean(red, weight), mean(green, weight), mean(blue, weight), mean(weight, area)])
            };
            words.extend(sums[0][..size[0] as usize].iter().map(word));
            sums[0].fill([0; 4]);
            sums.swap(0, 1);
        }
    }
    Ok(words)
}
