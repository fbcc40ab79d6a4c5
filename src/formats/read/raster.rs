//! What every reader gives: samples, and what the file says about them.

use std::path::PathBuf;

use super::crs::Crs;
use super::samples::{Number, SampleReader, Stated, bands};
use super::transform::Transform;
use super::{Format, Georef, Outcome, Raw, epsg};
use crate::grid::Region;

/// No height is this far from 0. Tools write the lowest float for a void, untagged.
const MAX_SAMPLE: f32 = 1e30;

/// An open file.
pub struct Raster {
    /// Columns and rows.
    pub size: [u32; 2],
    /// Its samples.
    pub source: Box<dyn SampleReader>,
    /// Its format, if that is one that is also written.
    pub format: Option<Format>,
    /// Whether it is an EXR with red, green and blue, which some engines insist on.
    pub rgb: bool,
    /// What its samples were stored as.
    pub number: Number,
    /// Their scale and unit, if the file gives either.
    pub stated: Option<Stated>,
    /// Whether anything named the unit of its heights.
    pub has_unit: bool,
    /// The sample that marks a void in the file.
    pub nodata: Option<f64>,
    /// Its corner and step as the file itself gives them, until side files have had their say.
    pub(super) transform: Option<Transform>,
    /// Its coordinate system, likewise.
    pub(super) crs: Option<Crs>,
    /// Where it lies, with the first row north and the first column west.
    pub georef: Option<Georef>,
    /// Whether only a side file says where it lies.
    pub placed_by_side_file: bool,
    /// The width of its cells in metres, east and south.
    pub cell_m: Option<[f64; 2]>,
    /// What the reader assumed.
    pub notes: Vec<String>,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
}

impl Raster {
    /// Samples about which the file says nothing more.
    pub fn bare(size: [u32; 2], number: Number, source: impl SampleReader + 'static) -> Self {
        let raster = Self {
            size,
            source: Box::new(source),
            format: None,
            rgb: false,
            number,
            stated: None,
            has_unit: false,
            nodata: None,
            transform: None,
            crs: None,
            georef: None,
            placed_by_side_file: false,
            cell_m: None,
            notes: Vec::new(),
            files: Vec::new(),
        };
        raster.mapped(|sample| if sample.abs() < MAX_SAMPLE { sample } else { f32::NAN })
    }

    /// With `change` applied to each sample.
    pub fn mapped(self, change: impl Fn(f32) -> f32 + Send + 'static) -> Self {
        let mut source = self.source;
        let read = move |region| Ok(source.read(region)?.into_iter().map(&change).collect());
        Self { source: Box::new(read), ..self }
    }

    /// With a void wherever the sample is `nodata`.
    pub fn with_nodata(self, nodata: Option<f64>) -> Self {
        let Some(void) = nodata.map(|nodata| nodata as f32) else { return self };
        let raster = Self { nodata: self.nodata.or(nodata), ..self };
        raster.mapped(move |sample| if sample == void { f32::NAN } else { sample })
    }

    /// With a void wherever `mask` is 0.
    pub fn masked(self, mut mask: Box<dyn SampleReader>) -> Self {
        let mut source = self.source;
        let read = move |region| {
            let cells = source.read(region)?.into_iter().zip(mask.read(region)?);
            Ok(cells.map(|(sample, valid)| if valid == 0.0 { f32::NAN } else { sample }).collect())
        };
        Self { source: Box::new(read), ..self }
    }

    /// With its columns, its rows or both in the other order.
    pub fn mirrored(self, axes: [bool; 2]) -> Self {
        let (mut source, size) = (self.source, self.size);
        let read = move |region: Region| {
            let opposite = |axis: usize| size[axis] - region.origin[axis] - region.size[axis];
            let origin = [0, 1].map(|axis| if axes[axis] { opposite(axis) } else { region.origin[axis] });
            let mut samples = source.read(Region { origin, ..region })?;
            if axes[1] {
                samples.reverse();
            }
            if axes[0] != axes[1] {
                samples.chunks_mut(region.size[0] as usize).for_each(<[f32]>::reverse);
            }
            Ok(samples)
        };
        Self { source: Box::new(read), ..self }
    }

    /// With a copy of its samples, so that its file can go.
    pub fn spooled(mut self) -> Outcome<Self> {
        let mut spool = Raw::spool(self.size)?;
        bands(self.size).try_for_each(|band| spool.put(band.origin, &self.source.read(band)?))?;
        Ok(Self { source: Box::new(spool), ..self })
    }

    /// Records what the file says of its heights, over anything that was said before.
    pub fn state(&mut self, scale: Option<f64>, offset: Option<f64>, unit_m: Option<f64>) {
        let scale = scale.filter(|scale| scale.is_normal());
        let offset = offset.filter(|offset| offset.is_finite());
        if scale.or(offset).or(unit_m).is_some() {
            let before = self.stated.unwrap_or(Stated::METRES);
            self.stated = Some(Stated {
                scale: scale.unwrap_or(before.scale),
                offset: offset.unwrap_or(before.offset),
                unit_m: unit_m.unwrap_or(before.unit_m),
            });
        }
        self.has_unit |= unit_m.is_some();
    }

    /// Records the unit of its heights from the name that the file gives it.
    pub fn state_unit_name(&mut self, name: &str) {
        let unit_m = epsg::named_unit_m(name);
        self.state(None, None, unit_m);
        if !self.has_unit && !name.is_empty() {
            self.notes.push(format!(
                "gives its unit as `{:.40}`, which is not a known length and is ignored; --unit gives one",
                name.escape_debug().to_string()
            ));
        }
    }

    /// Notes that only one band of several is read.
    pub fn note_bands(&mut self, bands: u64) {
        if bands > 1 {
            self.notes.push(format!("has {bands} bands; the first is read"));
        }
    }
}
