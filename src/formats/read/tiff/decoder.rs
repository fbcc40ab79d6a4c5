//! Reads the tags of a TIFF.

use std::fs::File;
use std::io::BufReader;

use tiff::TiffError;
use tiff::tags::Tag;

use crate::formats::read::{Fault, Outcome, TRUNCATED};

pub type Decoder = tiff::decoder::Decoder<BufReader<File>>;

pub fn explain(cause: TiffError) -> Fault {
    match cause {
        TiffError::IoError(cause) if cause.kind() == std::io::ErrorKind::UnexpectedEof => TRUNCATED.into(),
        TiffError::UnsupportedError(what) => {
            format!("this kind of TIFF cannot be read ({what}); `gdal_translate` may make one that can").into()
        }
        cause => format!("the TIFF is damaged: {cause}").into(),
    }
}

/// The first number of a tag, or what TIFF says it is when the tag is absent.
pub fn first(decoder: &mut Decoder, tag: Tag, default: u16) -> Outcome<u16> {
    let numbers = decoder.find_tag_unsigned_vec(tag).map_err(explain)?;
    Ok(numbers.and_then(|numbers| numbers.first().copied()).unwrap_or(default))
}
