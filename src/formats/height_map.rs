//! The user's own height map or mask.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use sha2::Digest;

use super::interpret::{self, Interpreted};
use super::read::{self, Number, Outcome, Raster, Raw, SampleReader};
use super::scale::Scale;
use super::statistics::Statistics;
use super::voids::{Filler, Level};
use super::{Encoding, Format, Georef, ReadOptions, Voids, hex, terraces};
use crate::error::{Error, Result, refuse};
use crate::grid::{Edges, Grid, Region};
use crate::units::Spacing;

/// The depth of the sea that stands in for voids.
const VOID_DEPTH_M: f64 = 10.0;

/// What becomes of the steps of an 8-bit map.
enum Terraces {
    /// The map has finer steps, or is a mask.
    None,
    /// They are kept. This holds the same map without them, once that is asked for.
    Kept(OnceLock<Box<HeightMap>>),
    Smoothed,
}

/// A raster of heights, or a land mask. A large file is read a window at a time, so it must not change while it is open.
///
/// ```no_run
/// use landkiln::{HeightMap, ReadOptions};
///
/// let map = HeightMap::open("sculpt.png", &ReadOptions::default().range(-50.0, 900.0).cell(2.0))?;
/// map.notes().iter().for_each(|note| eprintln!("{note}"));
/// # Ok::<(), landkiln::Error>(())
/// ```
pub struct HeightMap {
    path: PathBuf,
    files: Vec<PathBuf>,
    size: [u32; 2],
    spacing: Spacing,
    georef: Option<Georef>,
    source: Arc<Mutex<Box<dyn SampleReader>>>,
    /// The ground that stands in for voids, if there are any.
    filler: Option<Arc<Filler>>,
    /// The sample that stands in for them instead, if they are sea.
    sea: Option<f32>,
    /// The height of the sea among the file's own.
    sea_level_m: f64,
    terraces: Terraces,
    fingerprint: String,
    notes: Vec<String>,
    pub(super) stored: Stored,
}

/// How the heights were stored, so that they can be written back the same way.
#[derive(Clone)]
pub struct Stored {
    /// What its colours stood for, if they encoded the heights.
    pub colours: Option<read::Stated>,
    /// See [`Raster::format`].
    pub format: Option<Format>,
    /// See [`Raster::rgb`].
    pub rgb: bool,
    /// What a sample was.
    pub number: Number,
    /// The GeoTIFF keys, with those that name the unit of height.
    pub keys: Vec<u16>,
    /// What the samples stand for.
    pub scale: Scale,
    /// The lowest and the highest cell.
    pub extremes_m: [f64; 2],
    /// The range that the user gave, whether or not the file needed one.
    pub given_range_m: Option<[f64; 2]>,
    /// The sample that marked a void.
    pub nodata: Option<f64>,
    /// How many voids there are.
    pub voids: u64,
}

impl std::fmt::Debug for HeightMap {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("HeightMap").field("path", &self.path).field("size", &self.size).finish_non_exhaustive()
    }
}

impl HeightMap {
    /// Opens a height map with its side files, and reads it through once so that any fault in it shows now.
    ///
    /// It may be a GeoTIFF, TIFF, PNG, JPEG, EXR, BMP, TGA or PGM; an `.asc`, `.xyz`, `.hgt`, `.r16`, `.raw` or `.r32`
    /// file; samples with a `.hdr` file beside them; any of those in ZIP or gzip; or a folder of adjoining tiles.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        options.check()?;
        // With a sea level, a mask is made from heights.
        let reading = options.clone().mask(options.mask && options.sea_level_m.is_none());
        // The decoders index by what a header says, and a damaged one can make them panic.
        let opened = std::panic::catch_unwind(|| Self::new(path, read::open(path, &reading)?, options));
        opened.unwrap_or_else(|_| Err("it is damaged".into())).map_err(|cause| Error::reading(path, cause))
    }

    /// Heights held in memory, row by row from the north-west, on square cells `cell_m` wide. NaN is a void.
    pub fn from_metres(size: [u32; 2], cell_m: f64, metres: Vec<f32>) -> Result<Self> {
        if metres.len() as u64 != u64::from(size[0]) * u64::from(size[1]) {
            refuse!("{} heights do not fill {}x{} cells", metres.len(), size[0], size[1]);
        }
        let (name, options) =
            (Path::new("the height map"), ReadOptions { in_memory: true, ..ReadOptions::default().cell(cell_m) });
        options.check()?;
        let mut raster = Raster::bare(size, Number::Float, Raw::held(size[0], &metres));
        raster.state(None, None, Some(1.0));
        read::checked_size(size[0].into(), size[1].into(), &options)
            .and_then(|_| Self::new(name, raster, &options))
            .map_err(|cause| Error::reading(name, cause))
    }

    fn new(path: &Path, raster: Raster, options: &ReadOptions) -> Outcome<Self> {
        let Interpreted {
            mut raster,
            statistics: Statistics { voids, mut digest, coarse, .. },
            scale,
            spacing,
            extremes_m,
        } = if options.mask { interpret::mask(raster, options) } else { interpret::heights(raster, options) }?;
        let sea_level_m = options.sea_level_m.filter(|&level| level != 0.0 && !options.mask).unwrap_or(0.0);
        let (usual, [step, zero]) = (if options.mask { Voids::Sea } else { Voids::Fill }, scale.line());
        let stand_in = options.voids.filter(|_| voids > 0).unwrap_or(usual);
        let sea = if options.mask { extremes_m[0] } else { (sea_level_m - VOID_DEPTH_M - zero) / step };
        let stepped = !options.mask && matches!(raster.number, Number::Unsigned(..=255));
        digest.update(serde_json::to_vec(&(raster.size, spacing.0, scale.line(), &raster.georef, options.mask))?);
        // Stored worlds hold the fingerprints of maps that were read without these options.
        if (stand_in, sea_level_m) != (usual, 0.0) {
            digest.update(serde_json::to_vec(&(stand_in == Voids::Sea, sea_level_m))?);
        }
        let keys = raster.georef.as_ref().map(|georef| georef.keys.clone()).unwrap_or_default();
        // What is made from the map is in metres above its sea, and must not claim to be anything else.
        let is_converted = sea_level_m != 0.0 || raster.stated.is_some_and(|stated| stated.unit_m != 1.0);
        if let Some(georef) = raster.georef.as_mut().filter(|_| is_converted) {
            georef.keys = read::without_vertical_keys(&keys);
        }
        Ok(Self {
            path: path.to_owned(),
            files: raster.files,
            size: raster.size,
            spacing,
            georef: raster.georef,
            source: Arc::new(Mutex::new(raster.source)),
            filler: (voids > 0).then(|| Arc::new(Filler::new(coarse))),
            sea: (voids > 0 && stand_in == Voids::Sea).then_some(sea as f32),
            sea_level_m,
            terraces: if stepped { Terraces::Kept(OnceLock::new()) } else { Terraces::None },
            fingerprint: hex(&digest.finalize()),
            notes: raster.notes.iter().map(|note| format!("{} {note}", path.display())).collect(),
            stored: Stored {
                colours: options.encoding.and_then(Encoding::colours),
                format: raster.format,
                rgb: raster.rgb,
                number: raster.number,
                keys,
                scale,
                extremes_m,
                given_range_m: options.range,
                nodata: raster.nodata,
                voids,
            },
        })
    }

    /// Columns and rows.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// The width of a cell in metres, east and south.
    pub fn cell_m(&self) -> [f64; 2] {
        self.spacing.0
    }

    /// What was assumed about the file, a sentence each, for showing to the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Every height in metres above the sea, row by row from the north-west. NaN is a void.
    pub fn metres(&self) -> Result<Vec<f32>> {
        let to_metres = self.above_sea();
        let samples = self.samples(Grid::new(self.size, Edges::Clamp).whole())?;
        Ok(samples.into_iter().map(|sample| to_metres(sample) as f32).collect())
    }

    /// Every file that it was read from, side files and tiles too. They must not change while it is open.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// The file that it was read from.
    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The width of a cell.
    pub(crate) fn spacing(&self) -> Spacing {
        self.spacing
    }

    /// Its place on Earth.
    pub(crate) fn georef(&self) -> Option<&Georef> {
        self.georef.as_ref()
    }

    /// Whether its columns go once round the globe. The last may repeat the first, as from 180° W to 180° E.
    pub(crate) fn circles_the_globe(&self) -> bool {
        let Some(step) = self.georef.as_ref().filter(|it| it.geographic).map(|it| it.step[0]) else { return false };
        let excess = step * f64::from(self.size[0]) - 360.0;
        excess.abs() < 0.5 || (excess - step).abs() < step / 10.0
    }

    /// A SHA-256, in hex, that changes whenever the heights, their scale or their place do.
    pub(crate) fn fingerprint(&self) -> String {
        self.fingerprint.clone()
    }

    /// Its lowest and highest cell.
    pub(crate) fn extremes_m(&self) -> [f64; 2] {
        self.stored.extremes_m
    }

    /// The same map, without the terraces of 8-bit samples.
    pub(crate) fn smoothed(&self) -> &Self {
        let Terraces::Kept(smoothed) = &self.terraces else { return self };
        smoothed.get_or_init(|| {
            Box::new(Self {
                path: self.path.clone(),
                files: self.files.clone(),
                georef: self.georef.clone(),
                source: self.source.clone(),
                filler: self.filler.clone(),
                terraces: Terraces::Smoothed,
                fingerprint: self.fingerprint.clone(),
                notes: Vec::new(),
                stored: self.stored.clone(),
                ..*self
            })
        })
    }

    /// The samples of `region` on the file's scale, with NaN for a void. It must not wrap.
    pub(super) fn samples(&self, region: Region) -> Result<Vec<f32>> {
        let mut samples = self.reading(|source| source.read(region))?;
        if let Terraces::Smoothed = self.terraces {
            let ground = samples.iter_mut().zip(self.ground(region)?).filter(|(sample, _)| !sample.is_nan());
            ground.for_each(|(sample, smooth)| *sample = smooth);
        }
        Ok(samples)
    }

    /// The function from a sample to its height above the sea.
    fn above_sea(&self) -> impl Fn(f32) -> f64 {
        let (to_metres, sea_level_m) = (self.stored.scale.to_metres(), self.sea_level_m);
        move |sample| to_metres(sample) - sea_level_m
    }

    fn reading<T>(&self, read: impl FnOnce(&mut dyn SampleReader) -> Outcome<T>) -> Result<T> {
        read(&mut **self.source.lock().unwrap_or_else(PoisonError::into_inner))
            .map_err(|cause| Error::reading(&self.path, cause))
    }

    /// The samples of `region`, which must not wrap, with voids filled.
    pub(super) fn filled(&self, region: Region) -> Result<Vec<f32>> {
        let Some(sea) = self.sea else { return self.ground(region) };
        let samples = self.samples(region)?;
        Ok(samples.into_iter().map(|sample| if sample.is_nan() { sea } else { sample }).collect())
    }

    /// The same with ground in every void, even if they are sea.
    fn ground(&self, region: Region) -> Result<Vec<f32>> {
        let Terraces::Smoothed = self.terraces else { return self.without_voids(region) };
        let (around, [step, zero]) = (region.grow(terraces::REACH), self.stored.scale.line());
        let level = Level { columns: around.size[0] as usize, samples: self.without_voids(around)? };
        let shore = ((self.sea_level_m - zero) / step) as f32;
        let inset = [0, 1].map(|axis| region.origin[axis] - around.origin[axis]);
        Ok(terraces::smoothed(&level, shore).part(inset, region.size).samples)
    }

    fn without_voids(&self, region: Region) -> Result<Vec<f32>> {
        let samples = self.reading(|source| source.read(region))?;
        match self.filler.as_deref().filter(|_| samples.iter().any(|sample| sample.is_nan())) {
            Some(filler) => self.reading(|source| filler.read(source, region)),
            None => Ok(samples),
        }
    }

    /// The heights of `region`, which may run across a wrapped side, with voids filled.
    pub(crate) fn window(&self, region: Region) -> Result<Vec<f32>> {
        let (grid, to_metres) = (Grid::new(self.size, Edges::Clamp), self.above_sea());
        // Each stretch's start in the map, its start in the window, and its length.
        let stretches = |axis: usize| {
            let (start, length) = (region.origin[axis] % self.size[axis], region.size[axis]);
            let before = length.min(self.size[axis] - start);
            [[start, 0, before], [0, before, length - before]].into_iter().filter(|stretch| stretch[2] > 0)
        };
        let mut metres = vec![0.0; region.cells()];
        for [y, down, rows] in stretches(1) {
            for [x, across, columns] in stretches(0) {
                let samples = self.filled(Region { grid, origin: [x, y], size: [columns, rows] })?;
                let lines = metres.chunks_mut(region.size[0] as usize).skip(down as usize);
                for (line, row) in lines.zip(samples.chunks(columns as usize)) {
                    line[across as usize..].iter_mut().zip(row).for_each(|(to, &from)| *to = to_metres(from) as f32);
                }
            }
        }
        Ok(metres)
    }

    /// The heights of black and of white, or else the lowest and the highest.
    fn span_m(&self) -> [f64; 2] {
        if let Scale::Unitless { range_m, .. } = self.stored.scale { range_m } else { self.stored.extremes_m }
    }

    /// The function from a height to one on the scale where that span is `range_m`, if one is given.
    pub(crate) fn rescaled(&self, range_m: Option<[f64; 2]>) -> impl Fn(f32) -> f32 + use<> {
        let [low, high] = self.span_m();
        let share = move |metres: f32| (f64::from(metres) - low) / (high - low).max(1e-9);
        move |metres| range_m.map_or(metres, |[from, to]| (from + (to - from) * share(metres)) as f32)
    }

    /// The function from a height to a share from 0 to 1, when this is a grey mask.
    pub(crate) fn as_share(&self) -> impl Fn(f32) -> f32 + use<> {
        let [black, white] = match self.stored.scale {
            Scale::Unitless { range_m: [low, high], full }
                if self.stored.extremes_m[1] < low + 1.5 * (high - low) / full =>
            {
                // Its samples are 0 and 1.
                [low, low + (high - low) / full]
            }
            Scale::Unitless { range_m, .. } => range_m,
            Scale::Stated(_) => [0.0, self.stored.extremes_m[1].max(1.0)],
        };
        let sea_level_m = self.sea_level_m;
        move |metres| (((f64::from(metres) + sea_level_m - black) / (white - black)) as f32).clamp(0.0, 1.0)
    }

    /// The value above which a cell is land, when this is a mask.
    pub(crate) fn land_above(&self) -> f32 {
        let [lowest, highest] = self.stored.extremes_m;
        lowest.midpoint(highest) as f32
    }
}
