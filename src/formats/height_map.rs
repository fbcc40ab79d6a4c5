//! The user's own height map or mask.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use sha2::Digest;

use super::read::{self, Number, Outcome, Raster, Raw, Source, fault};
use super::scale::{self, Scale};
use super::survey::{Survey, survey};
use super::voids::{Filler, Level};
use super::{Encoding, Format, Georef, ReadOptions, hex, terraces};
use crate::error::{Error, Result, refuse};
use crate::grid::{Edges, Grid, Region};
use crate::units::{MOST_HEIGHT_M, Spacing};

/// What stands in for a void.
enum Fill {
    Ground(Filler),
    Sea(f32),
}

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
    source: Arc<Mutex<Box<dyn Source>>>,
    fill: Option<Arc<Fill>>,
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
    /// Opens a GeoTIFF, TIFF, PNG, JPEG, EXR, `.asc`, `.hgt`, `.r16`, `.raw` or `.r32` file, and reads it through once
    /// so that any fault in it shows now.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        options.check()?;
        // The decoders index by what a header says, and a damaged one can make them panic.
        let opened = std::panic::catch_unwind(|| Self::new(path, read::open(path, options)?, options));
        opened.unwrap_or_else(|_| Err("it is damaged".into())).map_err(|cause| Error::reading(path, cause))
    }

    /// Heights held in memory, row by row from the north-west, on square cells `cell_m` wide. NaN is a void.
    pub fn from_metres(size: [u32; 2], cell_m: f64, metres: Vec<f32>) -> Result<Self> {
        if metres.len() as u64 != u64::from(size[0]) * u64::from(size[1]) {
            refuse!("{} heights do not fill {}x{} cells", metres.len(), size[0], size[1]);
        }
        let (name, options) = (Path::new("the height map"), ReadOptions::default().cell(cell_m));
        options.check()?;
        let raster = Raster::bare(size, Number::Float, Raw::held(size[0], &metres));
        let raster = Raster { stated: Some(read::Stated::METRES), ..raster };
        read::checked_size(size[0].into(), size[1].into())
            .and_then(|_| Self::new(name, raster, &options))
            .map_err(|cause| Error::reading(name, cause))
    }

    fn new(path: &Path, mut raster: Raster, options: &ReadOptions) -> Outcome<Self> {
        let Survey { range: range @ [lowest, highest], voids, digest, coarse } =
            survey(&mut *raster.source, raster.size)?;
        let (scale, spacing, fill);
        let mut extremes_m;
        if options.mask {
            if lowest == highest && voids == 0 && highest <= 0.0 {
                fault!("the mask has no land. Paint land white, or any colour but blue, and the sea black");
            }
            // With one value only, all that is painted is land.
            let sea = if lowest == highest { lowest - lowest.abs().max(1.0) } else { lowest };
            (scale, fill, extremes_m) = (Scale::METRES, Some(Fill::Sea(sea)), [sea.into(), highest.into()]);
            spacing = raster.cell_m.map_or(Spacing::square(1.0), Spacing);
        } else {
            (scale, spacing) = (Scale::of(&mut raster, range, options), scale::spacing(&mut raster, options)?);
            extremes_m = range.map(scale.to_metres());
            extremes_m.sort_by(f64::total_cmp);
            check_heights(extremes_m, raster.number)?;
            fill = (voids > 0).then(|| Fill::Ground(Filler::new(coarse)));
            if voids > 0 {
                raster.notes.push(format!(
                    "has {voids} void{}, filled from the ground around",
                    if voids == 1 { "" } else { "s" }
                ));
            }
        }
        let stepped = !options.mask && matches!(raster.number, Number::Unsigned(..=255));
        if stepped {
            raster
                .notes
                .push("has 8-bit samples, whose terraces are smoothed out when it is eroded or enlarged".into());
        }
        let placing = (raster.size, spacing.0, scale.line(), &raster.georef, options.mask);
        let digest = digest.chain_update(serde_json::to_vec(&placing)?);
        let keys = raster.georef.as_ref().map(|georef| georef.keys.clone()).unwrap_or_default();
        // What is made from the map is in metres, and must not claim to be in feet.
        if let Some(georef) = raster.georef.as_mut().filter(|_| raster.stated.is_some_and(|it| it.unit_m != 1.0)) {
            georef.keys = read::without_vertical_keys(&keys);
        }
        Ok(Self {
            path: path.to_owned(),
            files: raster.files,
            size: raster.size,
            spacing,
            georef: raster.georef,
            source: Arc::new(Mutex::new(raster.source)),
            fill: fill.map(Arc::new),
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

    /// Every height in metres, row by row from the north-west. NaN is a void.
    pub fn metres(&self) -> Result<Vec<f32>> {
        let to_metres = self.stored.scale.to_metres();
        let samples = self.samples(Grid::new(self.size, Edges::Clamp).whole())?;
        Ok(samples.into_iter().map(|sample| to_metres(sample) as f32).collect())
    }

    /// Every file that it was read from, side files too. They must not change while it is open.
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
        let degrees =
            |columns: u32| self.georef.as_ref().filter(|it| it.geographic).map(|it| it.step[0] * f64::from(columns));
        let is_full_turn = |columns| degrees(columns).is_some_and(|degrees| (degrees.abs() - 360.0).abs() < 0.5);
        is_full_turn(self.size[0]) || is_full_turn(self.size[0] - 1)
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
                fill: self.fill.clone(),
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
            let ground = samples.iter_mut().zip(self.filled(region)?).filter(|(sample, _)| !sample.is_nan());
            ground.for_each(|(sample, smooth)| *sample = smooth);
        }
        Ok(samples)
    }

    fn reading<T>(&self, read: impl FnOnce(&mut dyn Source) -> Outcome<T>) -> Result<T> {
        read(&mut **self.source.lock().unwrap_or_else(PoisonError::into_inner))
            .map_err(|cause| Error::reading(&self.path, cause))
    }

    /// The samples of `region`, which must not wrap, with voids filled.
    pub(super) fn filled(&self, region: Region) -> Result<Vec<f32>> {
        let Terraces::Smoothed = self.terraces else { return self.without_voids(region) };
        let (around, [step, zero]) = (region.grow(terraces::REACH), self.stored.scale.line());
        let level = Level { columns: around.size[0] as usize, samples: self.without_voids(around)? };
        let shore = (-zero / step) as f32;
        let inset = [0, 1].map(|axis| region.origin[axis] - around.origin[axis]);
        Ok(terraces::smoothed(&level, shore).part(inset, region.size).samples)
    }

    fn without_voids(&self, region: Region) -> Result<Vec<f32>> {
        let samples = self.reading(|source| source.read(region))?;
        match self.fill.as_deref().filter(|_| samples.iter().any(|sample| sample.is_nan())) {
            Some(Fill::Ground(filler)) => self.reading(|source| filler.read(source, region)),
            Some(&Fill::Sea(sea)) => Ok(samples.into_iter().map(|sample| sample.max(sea)).collect()),
            None => Ok(samples),
        }
    }

    /// The heights of `region`, which may run across a wrapped side, with voids filled.
    pub(crate) fn window(&self, region: Region) -> Result<Vec<f32>> {
        let (grid, to_metres) = (Grid::new(self.size, Edges::Clamp), self.stored.scale.to_metres());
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

    /// The value above which a cell is land, when this is a mask.
    pub(crate) fn land_above(&self) -> f32 {
        let [lowest, highest] = self.stored.extremes_m;
        lowest.midpoint(highest) as f32
    }
}

fn check_heights([lowest, highest]: [f64; 2], number: Number) -> Outcome<()> {
    if lowest.abs().max(highest.abs()) <= MOST_HEIGHT_M.into() {
        return Ok(());
    }
    let remedy = match number {
        Number::Unsigned(..=65535) => "If its samples are not metres, give --range MIN:MAX",
        Number::Unsigned(0xff_ffff) => "It may have the other --encoding",
        _ => "If that value marks voids, tag it as nodata; otherwise scale the map to metres",
    };
    fault!(
        "its heights run from {lowest} to {highest} m, but must lie within {MOST_HEIGHT_M} m of sea level. {remedy}"
    );
}
