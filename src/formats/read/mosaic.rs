//! A folder of adjoining tiles, as one map. Each tile is decoded once, into one temporary file.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use tempfile::SpooledTempFile;

use super::raw::{Layout, check_room, not_kept, scratch};
use super::sniff::head;
use super::tile::Tile;
use super::{
    Georef, Number, Outcome, Raster, ReadOptions, SampleReader, Stated, asc, bands, checked_size, crs, extension,
    fault, foreign, header, headerless, side_file, tile_names, xyz,
};
use crate::grid::Region;

pub const MAX_TILES: usize = 16_384;
/// The tiles must cover at least one part in this many of the rectangle around them.
const MAX_SPREAD: u64 = 16;
/// How far a tile's corner may lie from a corner of the others' cells, in cells.
const MAX_MISFIT: f64 = 0.05;
const EXTENSIONS: [&str; 18] = [
    "tif", "tiff", "png", "jpg", "jpeg", "exr", "bmp", "tga", "pgm", "ppm", "pnm", "asc", "xyz", "hgt", "zip", "gz",
    "gtiff", "geotiff",
];
const RESAMPLE: &str = "`gdalwarp` joins such tiles into one GeoTIFF";

struct Mosaic {
    file: SpooledTempFile,
    tiles: Vec<Tile>,
    /// Whether the tiles have scales of their own, so that each is turned into metres.
    in_metres: bool,
}

impl SampleReader for Mosaic {
    /// Where tiles overlap, the last by name that has no void there counts, as in `gdalbuildvrt`.
    fn read(&mut self, region: Region) -> Outcome<Vec<f32>> {
        let mut samples = vec![f32::NAN; region.cells()];
        for tile in &self.tiles {
            let start = [0, 1].map(|axis| tile.origin[axis].max(region.origin[axis]));
            let end = [0, 1].map(|axis| tile.end()[axis].min(region.origin[axis] + region.size[axis]));
            let size = [0, 1].map(|axis| end[axis].saturating_sub(start[axis]));
            if size.contains(&0) {
                continue;
            }
            let mut part = tile.read(&mut self.file, [0, 1].map(|axis| start[axis] - tile.origin[axis]), size)?;
            if let Some(Stated { scale, offset, unit_m }) = tile.stated.filter(|_| self.in_metres) {
                part.iter_mut().for_each(|sample| *sample = ((f64::from(*sample) * scale + offset) * unit_m) as f32);
            }
            let [across, down] = [0, 1].map(|axis| (start[axis] - region.origin[axis]) as usize);
            for (line, row) in samples.chunks_mut(region.size[0] as usize).skip(down).zip(part.chunks(size[0] as usize))
            {
                line[across..].iter_mut().zip(row).filter(|cell| !cell.1.is_nan()).for_each(|(to, from)| *to = *from);
            }
        }
        Ok(samples)
    }
}

/// Whether a system or a file manager left this file.
pub fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}

/// Whether a file's name is that of a raster, and not of a side file or a read-me.
pub fn is_tile(path: &Path) -> bool {
    let extension = extension(path);
    let is_listed =
        [&EXTENSIONS[..], headerless::EXTENSIONS, header::EXTENSIONS].concat().contains(&extension.as_str());
    is_listed || foreign::is_raster_extension(&extension) || (extension == "dat" && header::beside(path).is_some())
}

/// Whether a file is an ASCII grid or XYZ text, whatever its name.
fn is_text_grid(path: &Path) -> bool {
    let head = File::open(path).map_err(Into::into).and_then(|file| head(&file));
    head.is_ok_and(|head| asc::begins(&head) || xyz::begins(&head, Path::new("")))
}

fn members(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let (mut tiles, mut texts) = (Vec::new(), Vec::new());
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        match entry.path() {
            path if is_hidden(&entry.file_name()) || !path.is_file() => {}
            path if is_tile(&path) => tiles.push(path),
            path if ["csv", "txt"].contains(&extension(&path).as_str()) => texts.push(path),
            _ => {}
        }
    }
    if tiles.is_empty() {
        tiles = texts.into_iter().filter(|path| is_text_grid(path)).collect();
    }
    // A picture beside tiles of another format is a preview of them.
    let is_picture = |path: &PathBuf| ["png", "jpg", "jpeg"].contains(&extension(path).as_str());
    let is_preview = |path: &PathBuf| is_picture(path) && world_file_or_pam(path).is_none();
    if !tiles.iter().all(is_picture) {
        tiles.retain(|path| !is_preview(path));
    }
    match tiles.len() {
        0 => fault!("it is a folder with no height map in it"),
        count if count > MAX_TILES => fault!("it holds {count} tiles, but a folder may have {MAX_TILES}"),
        _ => tiles.sort(),
    }
    Ok(tiles)
}

fn world_file_or_pam(path: &Path) -> Option<PathBuf> {
    super::world_file::beside(path).or_else(|| side_file::appended(path, "aux.xml"))
}

/// Puts each tile where its georeference says, and gives that of the whole.
fn arrange(tiles: &mut [Tile], georefs: &[Georef]) -> Outcome<Georef> {
    let (first, first_name) = (&georefs[0], tiles[0].name().to_string());
    let edge = |axis: usize, outer: fn(f64, f64) -> f64| georefs.iter().map(|it| it.corner[axis]).fold(f64::NAN, outer);
    let whole = Georef { corner: [edge(0, f64::min), edge(1, f64::max)], ..first.clone() };
    for (tile, own) in tiles.iter_mut().zip(georefs) {
        let pair = format!("{first_name} and {}", tile.name());
        let cited = |georef: &Georef| georef.text.starts_with("ESRI PE String");
        if crs::differ(first, own) || (cited(first) && cited(own) && first.text != own.text) {
            fault!("{pair} are in different coordinate systems; {RESAMPLE}");
        }
        for axis in 0..2 {
            if (own.step[axis] / whole.step[axis] - 1.0).abs() * f64::from(tile.size[axis]) > MAX_MISFIT {
                fault!("{pair} have cells of different sizes; {RESAMPLE}");
            }
            let cells = (own.corner[axis] - whole.corner[axis]) / whole.step[axis];
            if (cells - cells.round()).abs() > MAX_MISFIT {
                fault!("the cells of {} do not line up with the others'; {RESAMPLE}", tile.name());
            }
            // A tile this far off is refused for the size of the whole.
            tile.origin[axis] = (cells.round() as u32).min(u32::MAX / 2);
        }
    }
    Ok(whole)
}

/// The size of the rectangle around `tiles`, if they make one map.
fn extent(tiles: &[Tile], options: &ReadOptions) -> Outcome<[u32; 2]> {
    for (index, outer) in tiles.iter().enumerate() {
        let within = |inner: &Tile| {
            (0..2).all(|axis| outer.origin[axis] <= inner.origin[axis] && inner.end()[axis] <= outer.end()[axis])
        };
        if let Some((_, inner)) = tiles.iter().enumerate().find(|(other, inner)| *other != index && within(inner)) {
            fault!(
                "{} covers all the ground of {}, so they are not tiles of one map; give one file, or move one away",
                outer.name(),
                inner.name()
            );
        }
    }
    let [columns, rows] = [0, 1].map(|axis| tiles.iter().map(|tile| u64::from(tile.end()[axis])).fold(0, u64::max));
    let covered: u64 = tiles.iter().map(|tile| u64::from(tile.size[0]) * u64::from(tile.size[1])).sum();
    if columns * rows > MAX_SPREAD * covered {
        fault!("its tiles do not adjoin: they lie scattered over {columns}x{rows} cells. Give a folder of neighbours");
    }
    checked_size(columns, rows, options)
}

/// Opens whatever lies at a path.
pub type Open = fn(&Path, &ReadOptions) -> Outcome<Raster>;

/// Joins the tiles in `folder`, each read by `open_file`.
pub fn open(folder: &Path, options: &ReadOptions, open_file: Open) -> Outcome<Raster> {
    let paths = members(folder)?;
    let open = |path: &Path| open_file(path, options).map_err(side_file::blame(path));
    if let [only] = &paths[..] {
        return open(only);
    }
    let (mut file, mut tiles, mut offset) = (scratch(), Vec::<Tile>::new(), 0);
    let (mut notes, mut files, mut nodata) = (Vec::new(), Vec::new(), None);
    let (mut has_unit, mut placed_by_side_file) = (true, true);
    for path in paths {
        let mut raster = open(&path)?;
        let Raster { size, number, stated, .. } = raster;
        let bytes = Layout::native(size[0]).row_bytes * u64::from(size[1]);
        check_room(bytes)?;
        for band in bands(size) {
            let samples = raster.source.read(band).map_err(side_file::blame(&path))?;
            file.write_all(bytemuck::cast_slice(&samples)).map_err(not_kept)?;
        }
        raster.notes.retain(|note| !notes.contains(note));
        notes.append(&mut raster.notes);
        files.append(&mut raster.files);
        nodata = nodata.or(raster.nodata);
        has_unit &= raster.has_unit;
        placed_by_side_file &= raster.placed_by_side_file;
        tiles.push(Tile { path, size, origin: [0, 0], offset, number, stated, georef: raster.georef });
        offset += bytes;
        if options.archive_cells.is_some_and(|most| offset / size_of::<f32>() as u64 > most) {
            fault!("its tiles have far more cells than their archive could hold; if that is right, unpack it");
        }
    }
    let georefs: Option<Vec<_>> = tiles.iter().map(|tile| tile.georef.clone()).collect();
    let georef = georefs.map(|georefs| arrange(&mut tiles, &georefs)).transpose()?;
    let mixed = tiles.iter().find(|tile| tile.number != tiles[0].number);
    if let Some(other) = mixed.filter(|_| georef.is_none() && tile_names::are_numbered(&tiles)) {
        fault!("{} and {} have samples of different types, and no unit to join them by", tiles[0].name(), other.name());
    }
    let number = if mixed.is_some() { Number::Float } else { tiles[0].number };
    if georef.is_none() {
        let unplaced = tiles.iter().find(|tile| tile.georef.is_none()).map(|tile| tile.name().to_string());
        notes.push(tile_names::arrange(&mut tiles, &mut file, &unplaced.unwrap_or_default())?);
    }
    let size = extent(&tiles, options)?;
    let in_metres = tiles.iter().any(|tile| tile.stated != tiles[0].stated);
    let (number, stated) = if in_metres { (Number::Float, Some(Stated::METRES)) } else { (number, tiles[0].stated) };
    let georef =
        georef.map(|it| Georef { keys: if in_metres { crs::without_vertical_keys(&it.keys) } else { it.keys }, ..it });
    notes.insert(0, format!("holds {} tiles, which are read as one map of {}x{}", tiles.len(), size[0], size[1]));
    let cell_m = georef.as_ref().map(|georef| crs::cell_m(georef, size));
    let bare = Raster::bare(size, number, Mosaic { file, tiles, in_metres });
    let nodata = nodata.filter(|_| !in_metres);
    Ok(Raster { stated, has_unit, nodata, georef, placed_by_side_file, cell_m, notes, files, ..bare })
}
