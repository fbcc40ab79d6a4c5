//! Opens a world folder, checks its hashes, and reads rows or regions of its layers.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tiff::tags::Tag;

use super::block;
use super::contents::{Contents, Listing, no_world, open_folder};
use super::manifest::{self, Entry, Manifest};
use crate::error::{Error, Result, refuse};
use crate::formats::BLOCK;
use crate::formats::tiff_writer::unpack_tile;
use crate::grid::MAX_SIDE;
use crate::layer::{AnyLayer, Samples};
use crate::progress::Cancel;
use crate::workers;

const SIDE: usize = BLOCK as usize;
/// The last chunk of a PNG, and how near to the end of the file it must be.
const PNG_END: &[u8] = b"IEND\xae\x42\x60\x82";
const TAIL_BYTES: u64 = 4096;

/// A baked world on disk.
pub struct WorldFolder {
    /// Where it is.
    pub dir: PathBuf,
    /// Its `world.json`.
    pub manifest: Manifest,
}

impl WorldFolder {
    /// Reads the `world.json` of a folder, or at a path. No other file is touched.
    pub fn open(path: &Path) -> Result<Self> {
        let dir = open_folder(path)?;
        let manifest = match Contents::read(dir)?.ok_or_else(|| no_world(dir))? {
            Contents::World(manifest) => *manifest,
            Contents::Shard(_) => refuse!("{} holds one shard of a world; `merge` joins them", dir.display()),
        };
        let world = Self { dir: dir.to_owned(), manifest };
        world.impossible().map_or(Ok(world), |fault| Err(Error::reading(&dir.join(manifest::FILE), fault)))
    }

    /// What the manifest says that no world can have, if anything.
    pub fn impossible(&self) -> Option<String> {
        let Manifest { size, cell_m, .. } = &self.manifest;
        match self.manifest.window_region() {
            Err(cause) => return Some(cause.to_string()),
            Ok(Some(window)) if window.size != *size => return Some("its `size` is not that of its `window`".into()),
            Ok(_) => {}
        }
        let sound = size.iter().all(|side| (1..=MAX_SIDE).contains(side))
            && cell_m.iter().all(|cell| (1e-9..1e12).contains(cell));
        (!sound).then(|| format!("its `size` or `cell_m` cannot be right: {size:?} and {cell_m:?}"))
    }

    /// Its manifest and the file of each layer.
    pub fn files(&self) -> Vec<PathBuf> {
        Listing::of_world(&self.manifest).paths(&self.dir)
    }

    /// Refuses with [`Error::Damaged`], naming each file that is missing or altered.
    pub fn verify(&self, cancel: &Cancel) -> Result<()> {
        Listing::of_world(&self.manifest).verify(&self.dir, cancel)
    }

    /// Whether the layer was baked.
    pub fn has(&self, layer: impl Into<AnyLayer>) -> bool {
        self.manifest.layers.contains_key(layer.into().name())
    }

    /// What `world.json` says of a layer.
    pub fn entry(&self, layer: impl Into<AnyLayer>) -> Result<&Entry> {
        let (dir, name) = (self.dir.display(), layer.into().name());
        let missing = || Error::Input(format!("{dir} has no `{name}` layer; bake it again with {name} in --layers"));
        self.manifest.layers.get(name).ok_or_else(missing)
    }

    /// A layer's file.
    pub fn path(&self, layer: impl Into<AnyLayer>) -> Result<PathBuf> {
        Ok(self.dir.join(&self.entry(layer)?.file))
    }

    /// Reads a raster layer from north to south.
    pub fn rows(&self, layer: impl Into<AnyLayer>) -> Result<Rows> {
        let layer = layer.into();
        let (path, size) = (self.path(layer)?, self.manifest.size);
        let file = BufReader::new(File::open(&path).map_err(|cause| damaged(&path, cause))?);
        let store = match layer.sample_bytes() {
            _ if layer.channels() == 0 => refuse!("the `{}` layer is not a raster", layer.name()),
            4 => Tiles::open(file, size, layer).map(Store::Tiff),
            _ => open_png(file, size, layer).map(Store::Png),
        };
        Ok(Rows { store: store.map_err(|cause| damaged(&path, cause))?, layer, size, path, next: 0 })
    }

    /// Reads any region of a raster layer. A PNG cannot be entered halfway, so it is first unpacked to a temporary file.
    #[cfg(feature = "viewer")]
    pub fn raster(&self, layer: impl Into<AnyLayer>, cancel: &Cancel) -> Result<Raster> {
        self.raster_in(&std::env::temp_dir(), layer, cancel)
    }

    /// The same, with the temporary file in the folder `scratch`.
    pub fn raster_in(&self, scratch: &Path, layer: impl Into<AnyLayer>, cancel: &Cancel) -> Result<Raster> {
        let mut rows = self.rows(layer)?;
        let (layer, size, path) = (rows.layer, rows.size, rows.path.clone());
        if let Store::Tiff(tiles) = rows.store {
            return Ok(Raster { store: Indexed::Tiff(tiles), layer, size, path });
        }
        let mut file = tempfile::tempfile_in(scratch).map_err(Error::writing(scratch))?;
        while let Some(mut band) = rows.band()? {
            cancel.check()?;
            file.write_all(block::bytes_mut(&mut band)).map_err(Error::writing(scratch))?;
        }
        Ok(Raster { store: Indexed::Unpacked(Mutex::new(file)), layer, size, path })
    }
}

fn damaged(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Damaged(format!("{} is damaged: {cause}", path.display()))
}

fn cut_short() -> io::Error {
    io::Error::other("it ends too soon")
}

fn other_shape() -> io::Error {
    io::Error::other(format!("it does not have the size and samples that {} gives", manifest::FILE))
}

fn read_at(file: &Mutex<impl Read + Seek>, offset: u64, into: &mut [u8]) -> io::Result<()> {
    let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(into)
}

type Png = Box<png::Reader<BufReader<File>>>;

fn open_png(mut file: BufReader<File>, size: [u32; 2], layer: AnyLayer) -> io::Result<Png> {
    let (length, mut tail) = (file.get_ref().metadata()?.len(), Vec::new());
    file.seek(SeekFrom::Start(length.saturating_sub(TAIL_BYTES)))?;
    file.read_to_end(&mut tail)?;
    if !tail.windows(PNG_END.len()).any(|bytes| bytes == PNG_END) {
        return Err(cut_short());
    }
    file.rewind()?;
    let reader = png::Decoder::new(file).read_info()?;
    let info = reader.info();
    let shape = ([info.width, info.height], info.bits_per_pixel(), info.interlaced);
    if shape == (size, 8 * layer.cell_bytes(), false) { Ok(Box::new(reader)) } else { Err(other_shape()) }
}

/// The tiles of one of our GeoTIFFs.
struct Tiles {
    file: Mutex<BufReader<File>>,
    /// The offset and length of each.
    places: Vec<(u64, u64)>,
    across: usize,
    bands: usize,
}

impl Tiles {
    fn open(mut file: BufReader<File>, size: [u32; 2], layer: AnyLayer) -> io::Result<Self> {
        let file_bytes = file.get_ref().metadata()?.len();
        let mut decoder = tiff::decoder::Decoder::new(&mut file).map_err(io::Error::other)?;
        let [offsets, lengths] =
            [Tag::TileOffsets, Tag::TileByteCounts].map(|tag| decoder.get_tag_u64_vec(tag).map_err(io::Error::other));
        let places: Vec<_> = offsets?.into_iter().zip(lengths?).collect();
        let past_end = |(offset, length): &(u64, u64)| offset.saturating_add(*length) > file_bytes;
        if places.iter().any(past_end) || decoder.tag_iter().any(|tag| tag.is_err()) {
            return Err(cut_short());
        }
        let [across, down] = size.map(|side| side.div_ceil(BLOCK) as usize);
        if decoder.dimensions().ok() != Some(size.into()) || places.len() != across * down {
            return Err(other_shape());
        }
        Ok(Self { file: Mutex::new(file), places, across, bands: layer.channels() })
    }

    fn tile(&self, [column, row]: [usize; 2]) -> io::Result<Vec<f32>> {
        let (offset, length) = self.places[row * self.across + column];
        let mut packed = vec![0; length as usize];
        read_at(&self.file, offset, &mut packed)?;
        unpack_tile(&packed, self.bands).ok_or_else(|| io::Error::other("a tile does not decompress"))
    }

    fn region(&self, origin: [u32; 2], size: [u32; 2]) -> io::Result<Samples> {
        let (origin, size, bands) = (origin.map(|at| at as usize), size.map(|side| side as usize), self.bands);
        let end = [origin[0] + size[0], origin[1] + size[1]];
        let touched = |axis: usize| origin[axis] / SIDE..end[axis].div_ceil(SIDE);
        let mut samples = vec![0.0; size[0] * size[1] * bands];
        for row in touched(1) {
            for (column, tile) in touched(0).zip(workers::map(touched(0), |column| self.tile([column, row]))?) {
                let west = origin[0].max(column * SIDE);
                let length = (end[0].min((column + 1) * SIDE) - west) * bands;
                for y in origin[1].max(row * SIDE)..end[1].min((row + 1) * SIDE) {
                    let (from, to) = (y % SIDE * SIDE + west % SIDE, (y - origin[1]) * size[0] + west - origin[0]);
                    samples[to * bands..][..length].copy_from_slice(&tile[from * bands..][..length]);
                }
            }
        }
        Ok(Samples::F32(samples))
    }
}

enum Store {
    Tiff(Tiles),
    Png(Png),
}

/// A layer, a band at a time.
pub struct Rows {
    store: Store,
    layer: AnyLayer,
    size: [u32; 2],
    path: PathBuf,
    next: u32,
}

impl Rows {
    /// The next [`BLOCK`] rows, or all that are left. None after the last.
    pub fn band(&mut self) -> Result<Option<Samples>> {
        let size = [self.size[0], BLOCK.min(self.size[1] - self.next)];
        let band = match &mut self.store {
            _ if size[1] == 0 => return Ok(None),
            Store::Tiff(tiles) => tiles.region([0, self.next], size),
            Store::Png(png) => png_rows(png, self.layer, size),
        };
        self.next += size[1];
        band.map(Some).map_err(|cause| damaged(&self.path, cause))
    }
}

fn png_rows(png: &mut Png, layer: AnyLayer, [columns, rows]: [u32; 2]) -> io::Result<Samples> {
    let mut band = block::blank(layer, columns as usize * rows as usize);
    for row in block::bytes_mut(&mut band).chunks_mut(columns as usize * layer.cell_bytes()) {
        row.copy_from_slice(png.next_row()?.ok_or_else(other_shape)?.data());
    }
    if let Samples::U16(words) = &mut band {
        words.iter_mut().for_each(|word| *word = u16::from_be(*word));
    }
    Ok(band)
}

enum Indexed {
    Tiff(Tiles),
    Unpacked(Mutex<File>),
}

/// A layer, in any order and from any thread. It keeps no samples in memory.
pub struct Raster {
    store: Indexed,
    layer: AnyLayer,
    size: [u32; 2],
    path: PathBuf,
}

impl Raster {
    /// `size` columns and rows from the cell `origin`.
    pub fn region(&self, origin: [u32; 2], size: [u32; 2]) -> Result<Samples> {
        if (0..2).any(|axis| size[axis] == 0 || origin[axis].saturating_add(size[axis]) > self.size[axis]) {
            refuse!("{} has no region of {size:?} cells at {origin:?}", self.path.display());
        }
        let read = match &self.store {
            Indexed::Tiff(tiles) => tiles.region(origin, size),
            Indexed::Unpacked(file) => {
                let (cell, [x, y]) = (self.layer.cell_bytes(), origin.map(u64::from));
                let mut samples = block::blank(self.layer, size[0] as usize * size[1] as usize);
                let mut rows = (y..).zip(block::bytes_mut(&mut samples).chunks_mut(size[0] as usize * cell));
                rows.try_for_each(|(y, row)| read_at(file, (y * u64::from(self.size[0]) + x) * cell as u64, row))
                    .map(|()| samples)
            }
        };
        read.map_err(|cause| damaged(&self.path, cause))
    }
}
