//! World folders made by hand with no GPU, and readers for what is exported from them.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};

use landkiln::export::{Export, Target};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::maps::decode_png;

pub const CELL_M: f64 = 10.0;

/// An export that spends no time on an engine's textures.
pub fn untextured<'a>(target: Target) -> Export<'a> {
    let is_engine = matches!(target, Target::Unity | Target::Unreal | Target::Godot);
    if is_engine { Export::new(target).texture_size(0) } else { Export::new(target) }
}

/// A picture, with samples of any type as `f64`.
pub struct Picture {
    pub size: [usize; 2],
    pub channels: usize,
    pub samples: Vec<f64>,
}

impl Picture {
    pub fn png(bytes: &[u8]) -> Self {
        let (frame, data) = decode_png(bytes);
        let samples = match frame.bit_depth {
            png::BitDepth::Sixteen => data.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair).into()).collect(),
            _ => data.into_iter().map(f64::from).collect(),
        };
        Self { size: [frame.width as usize, frame.height as usize], channels: frame.color_type.samples(), samples }
    }

    pub fn pixel(&self, [x, y]: [usize; 2]) -> &[f64] {
        &self.samples[(y * self.size[0] + x) * self.channels..][..self.channels]
    }

    pub fn at(&self, place: [usize; 2]) -> f64 {
        self.pixel(place)[0]
    }

    pub fn places(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let [columns, rows] = self.size;
        (0..rows).flat_map(move |y| (0..columns).map(move |x| [x, y]))
    }

    /// The most that the first channel differs from `expected`, once `decode` has made metres of it.
    pub fn miss(&self, decode: impl Fn(f64) -> f64, expected: impl Fn([f64; 2]) -> f64) -> f64 {
        self.places().map(|at| (decode(self.at(at)) - expected(at.map(|at| at as f64))).abs()).fold(0.0, f64::max)
    }
}

/// A world with `height16`, `splat` and `map`.
pub struct Made {
    folder: tempfile::TempDir,
    pub manifest: Value,
    /// The heights that it holds, after rounding to 16 bits.
    pub metres: Picture,
    /// The most that this rounding moved one.
    pub rounding_m: f64,
}

impl Made {
    /// `height` is given a cell's column and row. The north is snow and the south soil; red rises to the east.
    pub fn new(size: [usize; 2], height: impl Fn([f64; 2]) -> f64) -> Self {
        let mut metres = Picture { size, channels: 1, samples: Vec::new() };
        let exact: Vec<_> = metres.places().map(|at| height(at.map(|at| at as f64))).collect();
        let range @ [low, high] = [f64::min, f64::max].map(|pick| exact.iter().copied().reduce(pick).unwrap());
        let step = (high - low) / 65535.0;
        let words: Vec<_> = exact.iter().map(|height| ((height - low) / step).round() as u16).collect();
        metres.samples = words.iter().map(|&word| low + f64::from(word) * step).collect();
        let shares: Vec<_> =
            metres.places().map(|at| [0, 1].map(|axis| (255 * at[axis] / (size[axis] - 1)) as u8)).collect();
        let manifest = json!({"format": 1, "version": "0.1.0", "size": size, "cell_m": [CELL_M, CELL_M], "recipe": {}});
        let mut made = Self { folder: tempfile::tempdir().unwrap(), manifest, metres, rounding_m: step / 2.0 };
        fs::create_dir(made.path("world")).unwrap();
        made.add("height16", words.iter().flat_map(|word| word.to_be_bytes()).collect());
        made.add("splat", shares.iter().flat_map(|&[_, south]| [south, 0, 0, 255 - south]).collect());
        made.add("map", shares.iter().flat_map(|&[east, south]| [east, south, 77]).collect());
        made.manifest["layers"]["height16"]["range"] = json!(range);
        made.with_recipe(json!({"model": "landscape"}))
    }

    /// Adds a PNG layer.
    pub fn add(&mut self, layer: &str, data: Vec<u8>) {
        let ([columns, rows], mut bytes) = (self.metres.size, Vec::new());
        let mut encoder = png::Encoder::new(&mut bytes, columns as u32, rows as u32);
        match data.len() / (columns * rows) {
            1 => {}
            2 => encoder.set_depth(png::BitDepth::Sixteen),
            3 => encoder.set_color(png::ColorType::Rgb),
            _ => encoder.set_color(png::ColorType::Rgba),
        }
        encoder.set_compression(png::Compression::Fastest);
        encoder.write_header().unwrap().write_image_data(&data).unwrap();
        self.add_file(layer, &format!("{layer}.png"), &bytes);
    }

    pub fn add_file(&mut self, layer: &str, file: &str, bytes: &[u8]) {
        let hash: String = Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        self.manifest["layers"][layer] = json!({"file": file, "unit": "", "sha256": hash});
        fs::write(self.path(&format!("world/{file}")), bytes).unwrap();
    }

    pub fn with_recipe(mut self, recipe: Value) -> Self {
        self.manifest["recipe"] = recipe;
        fs::write(self.path("world/world.json"), self.manifest.to_string()).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn export(&self, export: Export) -> Exported {
        Exported::of(&self.path("world"), export)
    }
}

/// An export, with its `export.json`.
pub struct Exported {
    folder: tempfile::TempDir,
    pub json: Value,
}

impl Exported {
    pub fn of(world: &Path, export: Export) -> Self {
        let folder = tempfile::tempdir().unwrap();
        export.write(world, folder.path()).unwrap();
        landkiln::verify(folder.path()).unwrap();
        let json = serde_json::from_slice(&fs::read(folder.path().join("export.json")).unwrap()).unwrap();
        Self { folder, json }
    }

    pub fn numbers<const N: usize>(&self, key: &str) -> [f64; N] {
        std::array::from_fn(|at| self.json[key].get(at).unwrap_or(&self.json[key]).as_f64().unwrap())
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.folder.path().join(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    pub fn png(&self, name: &str) -> Picture {
        Picture::png(&self.bytes(name))
    }

    pub fn raw(&self, name: &str, columns: usize) -> Picture {
        let samples: Vec<_> =
            self.bytes(name).as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair).into()).collect();
        Picture { size: [columns, samples.len() / columns], channels: 1, samples }
    }

    /// The names of the channels, and the last one.
    pub fn exr(&self, name: &str) -> (String, Picture) {
        use exr::prelude::{ReadChannels, ReadLayers};
        let reader = exr::prelude::read().no_deep_data().largest_resolution_level().all_channels().first_valid_layer();
        let file = BufReader::new(File::open(self.folder.path().join(name)).unwrap());
        let layer = reader.all_attributes().from_buffered(file).unwrap().layer_data;
        let channels = layer.channel_data.list;
        let samples = channels.last().unwrap().sample_data.values_as_f32().map(f64::from).collect();
        let names = channels.iter().map(|channel| channel.name.to_string()).collect();
        (names, Picture { size: [layer.size.0, layer.size.1], channels: 1, samples })
    }
}

/// From `low` in the south-west to `high` in the north-east, twice as steep northward. It is given cells.
pub fn slope(size: [usize; 2], [low, high]: [f64; 2]) -> impl Fn([f64; 2]) -> f64 + Copy {
    let last = size.map(|side| (side - 1) as f64);
    move |[x, y]| low + (high - low) * (x.min(last[0]) / last[0] + 2.0 * (1.0 - y.min(last[1]) / last[1])) / 3.0
}

#[test]
fn a_miss_is_found_in_any_pixel() {
    let picture = Picture { size: [2, 2], channels: 1, samples: vec![0.0, 1.0, 0.0, 4.0] };
    assert_eq!(picture.miss(|sample| sample, |[x, _]| x), 3.0);
}
