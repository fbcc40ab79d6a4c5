//! TIFF, BigTIFF and GeoTIFF.

mod chunks;
mod codec;
mod decoder;
mod geo_tags;
mod image;
mod pixels;

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use tiff::tags::Tag;

use self::decoder::{Decoder, explain, first};
use self::geo_tags::GeoTags;
use self::image::Image;
use self::pixels::Pixels;
use super::{Outcome, Raster, ReadOptions, SampleReader, fault, foreign, world_file};

/// The NewSubfileType of a mask at full size.
const MASK: u16 = 4;
/// A mask lies among the first images, before or after the overviews.
const MAX_IMAGES: usize = 64;

/// The image that `decoder` is at, as the mask of a raster of this size.
fn mask(decoder: &mut Decoder, size: [u32; 2]) -> Outcome<Box<dyn SampleReader>> {
    let image = Image::new(decoder, "`gdalwarp -dstnodata` turns the mask into voids", &ReadOptions::default())?;
    if image.size != size {
        fault!("the mask is {}x{}, but the map is {}x{}", image.size[0], image.size[1], size[0], size[1]);
    }
    let pixels = Pixels::plain(&image);
    chunks::source(image, pixels)
}

/// Opens a `.msk` file, which is 0 at each void of a raster of this size.
pub fn open_mask(file: File, size: [u32; 2]) -> Outcome<Box<dyn SampleReader>> {
    mask(&mut Decoder::new(BufReader::new(file)).map_err(explain)?, size)
}

/// Moves on to the mask of the first image. False if it has none.
fn find_mask(decoder: &mut Decoder) -> Outcome<bool> {
    for _ in 0..MAX_IMAGES {
        if !decoder.more_images() {
            break;
        }
        match decoder.next_image().map_err(explain).and_then(|()| first(decoder, Tag::NewSubfileType, 0)) {
            Ok(MASK) => return Ok(true),
            // A new page, to which any later mask belongs.
            Ok(kind) if kind % 2 == 0 && kind & MASK == 0 => break,
            other => other?,
        };
    }
    Ok(false)
}

pub fn open(file: File, path: &Path, options: &ReadOptions) -> Outcome<Raster> {
    let mut decoder = Decoder::new(BufReader::new(file)).map_err(explain)?;
    let image = Image::new(&mut decoder, &foreign::conversion(path), options)?;
    let (tags, size) = (GeoTags::read(&mut decoder)?, image.size);
    let is_placed = tags.transform.is_some() || world_file::beside(path).is_some();
    let mut pixels = Pixels::new(&mut decoder, &image, is_placed, options)?;
    pixels.blank = tags.nodata.unwrap_or(0.0) as f32;
    let (number, note) = (pixels.number, pixels.note.take());
    let mut source = chunks::source(image, pixels)?;
    let mut raster = Raster::bare(size, number, move |region| source.read(region));
    raster.notes.extend(note);
    match find_mask(&mut decoder) {
        Ok(true) => raster = raster.masked(mask(&mut decoder, size)?),
        Ok(false) => {}
        Err(_) => raster.notes.push("is damaged after its first image, so any mask of its voids is lost".into()),
    }
    Ok(tags.describe(raster))
}
