//! Writes a grey TIFF with no unit and no place, in the uncompressed strips that every painting tool reads.

use std::io::{self, Seek, Write};

use tiff_core::{Tag, TagValue};
use tiff_writer::{ImageBuilder, TiffWriteSample, TiffWriter, WriteOptions};

use crate::formats::BLOCK;
use crate::formats::tiff_writer::{NO_DATA, as_io};

/// Each band is [`BLOCK`] rows, or all that are left.
pub fn write<T: TiffWriteSample>(
    sink: impl Write + Seek,
    size: [u32; 2],
    void: Option<f64>,
    bands: impl Iterator<Item = io::Result<Vec<T>>>,
) -> io::Result<()> {
    let image = ImageBuilder::new(size[0], size[1]).sample_type::<T>().strips(BLOCK.min(size[1]));
    let image = void
        .map(|void| Tag::new(NO_DATA, TagValue::Ascii(format!("{void:?}"))))
        .into_iter()
        .fold(image, ImageBuilder::tag);
    let mut writer = TiffWriter::new(sink, WriteOptions::default()).map_err(as_io)?;
    let image = writer.add_image(image).map_err(as_io)?;
    for (index, band) in bands.enumerate() {
        writer.write_block(&image, index, &band?).map_err(as_io)?;
    }
    writer.finish().map(drop).map_err(as_io)
}
