//! BMP, TGA and Netpbm (PBM, PGM, PPM, PAM), which the `image` crate decodes whole.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use image::codecs::bmp::BmpDecoder;
use image::codecs::pnm::PnmDecoder;
use image::codecs::tga::TgaDecoder;
use image::{ImageDecoder, ImageError};

use super::picture::Picture;
use super::sample_type::SampleType;
use super::{Fault, MAX_DECODED_BYTES, Number, Outcome, Raster, Raw, ReadOptions, checked_size, extension, fault};

/// The run lengths of BMP and TGA make no more pixels than this from one byte.
const MAX_PIXELS_A_BYTE: u64 = 128;
/// Where a header says whether it has them.
const BMP_COMPRESSION: usize = 30;
const TGA_IMAGE_TYPE: usize = 2;

#[derive(Debug, Clone, Copy)]
pub enum Kind {
    Bmp { run_lengths: bool },
    Tga { run_lengths: bool },
    Netpbm,
}

impl Kind {
    /// The kind of a file that starts with `head`. TGA has no signature.
    pub fn of(head: &[u8], path: &Path) -> Option<Self> {
        match head {
            [b'B', b'M', _, _, _, _, _, _, _, _, _, _, _, _, 12..=124, 0, 0, 0, ..] => {
                Some(Self::Bmp { run_lengths: matches!(head.get(BMP_COMPRESSION), Some(1 | 2)) })
            }
            [b'P', b'1'..=b'7', b' ' | b'\t' | b'\n' | b'\r' | b'#', ..] => Some(Self::Netpbm),
            _ => (extension(path) == "tga")
                .then_some(Self::Tga { run_lengths: matches!(head.get(TGA_IMAGE_TYPE), Some(9..)) }),
        }
    }

    fn explain(self, cause: ImageError) -> Fault {
        let name = match self {
            Self::Bmp { .. } => "BMP",
            Self::Tga { .. } => "TGA",
            Self::Netpbm => "Netpbm picture",
        };
        format!("the {name} is damaged, truncated or of a rare kind ({cause}); save it as a PNG").into()
    }
}

pub fn open(file: File, kind: Kind, options: &ReadOptions) -> Outcome<Raster> {
    let (file_bytes, file, explain) = (file.metadata()?.len(), BufReader::new(file), |cause| kind.explain(cause));
    let (decoder, maxval): (Box<dyn ImageDecoder>, _) = match kind {
        Kind::Bmp { .. } => (Box::new(BmpDecoder::new(file).map_err(explain)?), None),
        Kind::Tga { .. } => (Box::new(TgaDecoder::new(file).map_err(explain)?), None),
        Kind::Netpbm => {
            let decoder = PnmDecoder::new(file).map_err(explain)?;
            let maxval = decoder.header().maximal_sample();
            (Box::new(decoder), Some(maxval))
        }
    };
    let (columns, rows) = decoder.dimensions();
    let size = checked_size(columns.into(), rows.into(), options)?;
    let pixels_a_byte = match kind {
        Kind::Bmp { run_lengths: true } | Kind::Tga { run_lengths: true } => MAX_PIXELS_A_BYTE,
        _ => u8::BITS.into(),
    };
    if u64::from(columns) * u64::from(rows) > pixels_a_byte * file_bytes {
        fault!(
            "its header claims {columns}x{rows} pixels, which {file_bytes} bytes cannot hold; the file is truncated"
        );
    }
    if decoder.total_bytes() > MAX_DECODED_BYTES {
        fault!("it decodes to over 1 GiB; save it as a PNG or TIFF");
    }
    let (colour, mut bytes) = (decoder.color_type(), vec![0; decoder.total_bytes() as usize]);
    decoder.read_image(&mut bytes).map_err(explain)?;
    let channels = usize::from(colour.channel_count());
    let sample = if colour.bytes_per_pixel() == colour.channel_count() { SampleType::U8 } else { SampleType::U16 };
    let number = maxval.map_or(sample.number(), Number::Unsigned);
    // The decoder stretches a Netpbm picture to full scale, but its samples may be metres.
    let shrink = f64::from(number.white()) / f64::from(sample.number().white());
    // Programs fill a fourth byte that they do not use with zeros.
    let has_alpha = colour.has_alpha() && bytes.chunks(channels * sample.bytes()).any(|pixel| pixel.last() != Some(&0));
    let picture = Picture::new(number.white(), options);
    let (picture, mut spool) = (if has_alpha { picture } else { picture.opaque() }, Raw::spool(size)?);
    for (y, row) in (0..).zip(bytes.chunks(bytes.len() / rows as usize)) {
        let mut stored = sample.decode(row, cfg!(target_endian = "big"));
        if shrink != 1.0 {
            stored.iter_mut().for_each(|sample| *sample = (f64::from(*sample) * shrink).round() as f32);
        }
        spool.put([0, y], &picture.row(stored, channels)?)?;
    }
    Ok(Raster::bare(size, number, spool))
}
