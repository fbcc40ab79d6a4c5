//! The flags that say how to read a height map.

use std::path::Path;

use clap::Args;
use landkiln::{Encoding, HeightMap, HeightUnit, ReadOptions, Voids};

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::values;

#[derive(Args, Default)]
pub struct Reading {
    /// Metres at sample 0 and at full scale, for a height map that has no unit [default: 0:1000]
    #[arg(long, value_name = "MIN:MAX", value_parser = values::range, allow_hyphen_values = true, help_heading = "Input")]
    pub range: Option<[f64; 2]>,
    /// Width of the height map's cells [default: the file's, or else a map 5000 m across]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, help_heading = "Input")]
    pub cell: Option<f64>,
    /// `terrarium` or `terrain-rgb` for heights in a picture's colours; `big-endian` or `little-endian` for a raw file
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    pub encoding: Option<Encoding>,
    /// Columns and rows of an .r16, .raw or .r32 file that is not square
    #[arg(long, value_name = "WxH", value_parser = values::sides, help_heading = "Input")]
    pub raw_size: Option<[u32; 2]>,
    /// What stands in for cells with no height: `sea`, or `fill` from the ground around [default: fill; sea in a mask]
    #[arg(long, value_name = "sea|fill", help_heading = "Input")]
    pub voids: Option<Voids>,
    /// Height of the sea in the height map. A world's heights are measured from it [default: 0]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, help_heading = "Input")]
    pub sea_level: Option<f64>,
    /// Unit of the height map's heights [default: the file's, or else m]
    #[arg(long, value_name = "m|ft|us-ft", help_heading = "Input")]
    pub unit: Option<HeightUnit>,
    /// A sample that marks a void, besides those that the file marks
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, help_heading = "Input")]
    pub nodata: Option<f64>,
}

impl Reading {
    /// Refuses flags that describe a map which was not given, by `--from` or `--coast`.
    pub fn check(&self, from: bool, coast: bool) -> Outcome {
        let describes_map = self.voids.is_some() || self.unit.is_some() || self.sea_level.or(self.nodata).is_some();
        if describes_map && !from && !coast {
            return Err(Failure::input(
                "--voids, --sea-level, --unit and --nodata describe the map of --from or --coast",
            ));
        }
        let cuts_coast = coast && self.sea_level.is_some();
        if !from && ((self.range.is_some() && !cuts_coast) || self.cell.is_some()) {
            return Err(Failure::input(
                "--range and --cell describe the height map of --from. \
                 The scale of generated land is set by keys such as world.extent_m and stream_power.peak_m",
            ));
        }
        Ok(())
    }

    /// Opens a height map or a mask, and prints what was assumed about it.
    pub fn open_map(&self, path: &Path, mask: bool, console: &Console) -> Outcome<HeightMap> {
        let mut options = ReadOptions::default().mask(mask);
        if let Some([low, high]) = self.range {
            options = options.range(low, high);
        }
        if let Some(cell) = self.cell {
            options = options.cell(cell);
        }
        if let Some(size) = self.raw_size {
            options = options.raw_size(size);
        }
        if let Some(encoding) = self.encoding {
            options = options.encoding(encoding);
        }
        if let Some(voids) = self.voids {
            options = options.voids(voids);
        }
        if let Some(metres) = self.sea_level {
            options = options.sea_level(metres);
        }
        if let Some(unit) = self.unit {
            options = options.unit(unit);
        }
        if let Some(sample) = self.nodata {
            options = options.nodata(sample);
        }
        let map = HeightMap::open(path, &options)?;
        map.notes().iter().for_each(|note| console.note(note));
        Ok(map)
    }
}
