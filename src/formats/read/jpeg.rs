//! JPEG, baseline or progressive. It is decoded whole.

use std::fs::File;
use std::io::Read;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::picture::Picture;
use super::{Fault, Number, Outcome, Raster, Raw, ReadOptions, TRUNCATED, checked_size, fault, jpeg_scan};

const MAX_BYTES: u64 = 1 << 30;
const MAX_PIXELS: u64 = 1 << 28;

fn explain(cause: zune_jpeg::errors::DecodeErrors) -> Fault {
    format!("the JPEG is damaged, truncated or of a rare kind: {}", cause.to_string().trim()).into()
}

pub fn open(mut file: File, options: &ReadOptions) -> Outcome<Raster> {
    if file.metadata()?.len() > MAX_BYTES {
        fault!("it is a JPEG of over 1 GiB; save it as a PNG or TIFF");
    }
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    // Its vector code may round differently from one processor to another.
    let settings =
        DecoderOptions::new_safe().set_strict_mode(true).set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(&bytes), settings);
    decoder.decode_headers().map_err(explain)?;
    let info = decoder.info().ok_or(TRUNCATED)?;
    let size @ [columns, rows] = checked_size(info.width.into(), info.height.into(), options)?;
    let pixels = u64::from(columns) * u64::from(rows);
    if jpeg_scan::whole(&bytes).is_none() {
        fault!(
            "its header claims {columns}x{rows} pixels, which its {} bytes do not hold; the file is truncated or damaged",
            bytes.len()
        );
    }
    if pixels > MAX_PIXELS {
        fault!("it has {columns}x{rows} pixels, but a JPEG may have at most 16384x16384; save it as a PNG or TIFF");
    }
    let (colours, channels) = if info.components == 1 { (ColorSpace::Luma, 1) } else { (ColorSpace::RGB, 3) };
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(&bytes), settings.jpeg_set_out_colorspace(colours));
    let (picture, mut spool) = (Picture::new(255.0, options), Raw::spool(size)?);
    for (y, row) in (0..rows).zip(decoder.decode().map_err(explain)?.chunks(channels * columns as usize)) {
        spool.put([0, y], &picture.row(row.iter().map(|&byte| byte.into()).collect(), channels)?)?;
    }
    Ok(Raster::bare(size, Number::Unsigned(255), spool))
}
