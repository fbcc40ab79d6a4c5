//! The stored hashes of one case, and the picture of where new samples differ from them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use landkiln::Samples;
use sha2::{Digest, Sha256};

/// A raster also has one check character for each of this many blocks a side, which say where it changed.
const BLOCKS: usize = 12;
const CHECK_CHARACTERS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/// Set by `scripts/repin` to the file that collects what changed.
pub const REPIN: &str = "LANDKILN_REPIN";

/// One layer or file that a case gave.
pub struct Output {
    /// Little-endian samples, or the whole file.
    bytes: Vec<u8>,
    /// A raster's columns and rows, and its first channel.
    picture: Option<([usize; 2], Vec<f32>)>,
}

impl Output {
    pub fn file(bytes: &[u8]) -> Self {
        Self { bytes: bytes.to_vec(), picture: None }
    }

    pub fn raster(size: [u32; 2], samples: &Samples) -> Self {
        let (bytes, values): (Vec<u8>, Vec<f32>) = match samples {
            Samples::F32(all) => (crate::maps::r32(all), all.clone()),
            Samples::U16(all) => (crate::maps::r16(all), all.iter().map(|&sample| sample.into()).collect()),
            Samples::U8(all) => (all.clone(), all.iter().map(|&sample| sample.into()).collect()),
            other => panic!("{other:?} cannot be pinned"),
        };
        let size = size.map(|side| side as usize);
        let channels = values.len() / (size[0] * size[1]);
        Self { bytes, picture: Some((size, values.into_iter().step_by(channels).collect())) }
    }

    /// Its hash, then its check characters.
    fn line(&self) -> String {
        let hash: String = Sha256::digest(&self.bytes)[..16].iter().map(|byte| format!("{byte:02x}")).collect();
        let Some((size, values)) = &self.picture else { return hash };
        let mut blocks = vec![crc32fast::Hasher::new(); BLOCKS * BLOCKS];
        for (cell, bytes) in self.bytes.chunks(self.bytes.len() / values.len()).enumerate() {
            blocks[block_of(cell, *size)].update(bytes);
        }
        let checks = blocks.into_iter().map(|block| char::from(CHECK_CHARACTERS[block.finalize() as usize % 64]));
        format!("{hash} {}", checks.collect::<String>())
    }

    /// Writes a raster in grey, with red over the blocks that differ from `pinned`; or a file as it now is.
    fn write_difference(&self, pinned: &str, stem: &Path) -> PathBuf {
        let Some((size, values)) = &self.picture else {
            fs::write(stem, &self.bytes).unwrap();
            return stem.to_owned();
        };
        let line = self.line();
        let [now, then] = [&line, pinned].map(|line| line.split(' ').nth(1).unwrap_or_default().as_bytes());
        let [low, high] = [f32::min, f32::max].map(|pick| values.iter().copied().reduce(pick).unwrap());
        let pixel = |(cell, value): (usize, &f32)| {
            let (grey, block) = ((255.0 * (value - low) / (high - low)) as u8, block_of(cell, *size));
            if now.get(block) == then.get(block) { [grey; 3] } else { [128 + grey / 2, grey / 3, grey / 3] }
        };
        let pixels: Vec<_> = values.iter().enumerate().flat_map(pixel).collect();
        let path = PathBuf::from(format!("{}.difference.png", stem.display()));
        let png = crate::maps::png(size.map(|side| side as u32), &pixels, |png| png.set_color(png::ColorType::Rgb));
        fs::write(&path, png).unwrap();
        path
    }
}

fn block_of(cell: usize, [columns, rows]: [usize; 2]) -> usize {
    cell / columns * BLOCKS / rows * BLOCKS + cell % columns * BLOCKS / columns
}

pub type Outputs = BTreeMap<String, Output>;

fn text_of(outputs: &Outputs) -> String {
    outputs.iter().map(|(name, output)| format!("{name} {}\n", output.line())).collect()
}

/// The name of each output that is not as in `pinned`, with what became of it. Differences are drawn in `folder`.
fn differences(outputs: &Outputs, pinned: &str, folder: &Path) -> Vec<(String, String)> {
    let difference = |(name, line): (&str, &str)| match outputs.get(name) {
        None => Some((name.into(), "is gone".into())),
        Some(output) if output.line() == line => None,
        Some(output) => {
            fs::create_dir_all(folder).unwrap();
            Some((name.into(), format!("changed: see {}", output.write_difference(line, &folder.join(name)).display())))
        }
    };
    pinned.lines().filter_map(|line| line.split_once(' ')).filter_map(difference).collect()
}

/// Fails unless `outputs` are those pinned for `case`. Under `scripts/repin` it pins them instead.
pub fn assert_pinned(case: &str, model: &str, outputs: &Outputs) {
    let path = crate::readers::fixture(&format!("pins/{case}.txt"));
    let pinned = fs::read_to_string(&path).unwrap_or_default();
    let changed = differences(outputs, &pinned, &Path::new(env!("CARGO_TARGET_TMPDIR")).join("pins").join(case));
    if let Some(log) = std::env::var_os(REPIN) {
        let words: String = changed.iter().map(|(name, _)| format!("{model}:{name}\n")).collect();
        let mut log = fs::OpenOptions::new().append(true).open(log).unwrap();
        std::io::Write::write_all(&mut log, words.as_bytes()).unwrap();
        return fs::write(path, text_of(outputs)).unwrap();
    }
    assert!(changed.is_empty(), "{case}: {changed:#?}\nIf that is meant, run scripts/repin");
    assert_eq!(pinned.lines().count(), outputs.len(), "{case} has outputs with no pin; run scripts/repin");
}

#[test]
fn one_changed_sample_is_found_and_drawn_in_its_place() {
    let outputs = |bump: u16| {
        let samples = (0..48 * 24).map(|cell| cell + if cell == 47 { bump } else { 0 }).collect();
        Outputs::from([("ramp".into(), Output::raster([48, 24], &Samples::U16(samples)))])
    };
    let (pinned, folder) = (text_of(&outputs(0)), tempfile::tempdir().unwrap());
    assert_eq!(differences(&outputs(0), &pinned, folder.path()), []);
    assert_eq!(differences(&Outputs::new(), &pinned, folder.path()).len(), 1);
    assert_eq!(differences(&outputs(1), &pinned, folder.path()).len(), 1);

    let (_, pixels) = crate::maps::decode_png(&fs::read(folder.path().join("ramp.difference.png")).unwrap());
    let red = pixels.chunks(3).enumerate().filter(|(_, pixel)| pixel[0] != pixel[1]).map(|(cell, _)| cell);
    assert_eq!(red.collect::<Vec<_>>(), [44, 45, 46, 47, 92, 93, 94, 95]);
}
