//! Atlases, read back from their files.

mod blobs;
#[cfg(feature = "cli")]
mod command;
mod entries;
mod mips;
mod pictures;
mod sprites;
mod terrain;
mod textures;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use landkiln::Gpu;
use landkiln::atlas::{Baked, Job, Recipe};
use serde_json::Value;

use crate::maps::decode_png;

static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::open().unwrap());

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

#[derive(Debug, Clone, PartialEq)]
struct Picture {
    size: [usize; 2],
    pixels: Vec<[u8; 4]>,
}

impl Picture {
    fn new(size: [usize; 2], pixel: impl Fn(usize, usize) -> [u8; 4]) -> Self {
        Self { size, pixels: (0..size[0] * size[1]).map(|at| pixel(at % size[0], at / size[0])).collect() }
    }

    fn open(path: &Path) -> Self {
        let (info, bytes) = decode_png(&std::fs::read(path).unwrap());
        let rgba = |pixel: &[u8]| match *pixel {
            [grey] => [grey, grey, grey, 255],
            [red, green, blue] => [red, green, blue, 255],
            _ => pixel.try_into().unwrap(),
        };
        let pixels = bytes.chunks(info.color_type.samples()).map(rgba).collect();
        Self { size: [info.width as usize, info.height as usize], pixels }
    }

    /// Writes a PNG, and gives an entry for it.
    fn entry(&self, folder: &Path, name: &str) -> String {
        let path = folder.join(format!("{name}.png"));
        let mut png =
            png::Encoder::new(std::fs::File::create(&path).unwrap(), self.size[0] as u32, self.size[1] as u32);
        png.set_color(png::ColorType::Rgba);
        png.write_header().unwrap().write_image_data(self.pixels.as_flattened()).unwrap();
        format!("[[entry]]\nname = '{name}'\nkind = 'image'\nfrom = '{}'\n", path.display())
    }

    fn at(&self, x: usize, y: usize) -> [u8; 4] {
        assert!(x < self.size[0]);
        self.pixels[y * self.size[0] + x]
    }

    fn part(&self, [x, y, width, height]: [usize; 4]) -> Self {
        Self::new([width, height], |across, down| self.at(x + across, y + down))
    }

    fn transposed(&self) -> Self {
        Self::new([self.size[1], self.size[0]], |x, y| self.at(y, x))
    }
}

/// The mean difference of the colour channels.
fn difference(a: &[[u8; 4]], b: &[[u8; 4]]) -> f64 {
    assert_eq!(a.len(), b.len());
    let apart = |(a, b): (&[u8; 4], &[u8; 4])| (0..3).map(|part| f64::from(a[part].abs_diff(b[part]))).sum::<f64>();
    a.iter().zip(b).map(apart).sum::<f64>() / (3 * a.len()) as f64
}

fn rect(value: &Value) -> [usize; 4] {
    ["x", "y", "w", "h"].map(|key| value[key].as_u64().unwrap() as usize)
}

struct Atlas {
    scratch: tempfile::TempDir,
    baked: Baked,
}

impl Atlas {
    fn bake(text: &str) -> Self {
        let scratch = tempfile::tempdir().unwrap();
        let baked = Job::new(&Recipe::from_toml(text).unwrap()).bake(&GPU, scratch.path()).unwrap();
        Self { scratch, baked }
    }

    fn path(&self, file: &str) -> PathBuf {
        self.scratch.path().join(file)
    }

    fn json(&self, file: &str) -> Value {
        serde_json::from_slice(&std::fs::read(self.path(file)).unwrap()).unwrap()
    }

    /// Where each frame of the first page is.
    fn rects(&self) -> BTreeMap<String, [usize; 4]> {
        let json = self.json("atlas.json");
        json["frames"].as_object().unwrap().iter().map(|(name, frame)| (name.clone(), rect(&frame["frame"]))).collect()
    }

    /// Each frame of the first page, cut from one of its maps.
    fn frames(&self, file: &str) -> BTreeMap<String, Picture> {
        let page = Picture::open(&self.path(file));
        self.rects().into_iter().map(|(name, rect)| (name, page.part(rect))).collect()
    }

    /// The levels of an RGBA8 or BC7 texture. The layers of an array lie one below another.
    fn levels(&self, file: &str) -> Vec<Picture> {
        use block_compression::{BC7Settings, CompressionVariant, decode};
        let reader = ktx2::Reader::new(std::fs::read(self.path(file)).unwrap()).unwrap();
        let header = reader.header();
        let level = |(level, stored): (usize, ktx2::Level)| {
            let [width, height] =
                [header.pixel_width >> level, (header.pixel_height >> level) * header.layer_count.max(1)];
            let mut bytes = stored.data.to_vec();
            if header.format == Some(ktx2::Format::BC7_SRGB_BLOCK) {
                bytes.resize(4 * bytes.len(), 0);
                let variant = CompressionVariant::BC7(BC7Settings::alpha_basic());
                decode::decompress_blocks_as_rgba8(variant, width, height, stored.data, &mut bytes);
            }
            assert_eq!(bytes.len() as u32, 4 * width * height);
            Picture { size: [width as usize, height as usize], pixels: bytes.as_chunks().0.to_vec() }
        };
        reader.levels().enumerate().map(level).collect()
    }
}
