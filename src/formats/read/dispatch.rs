//! Chooses the reader for a path.

use std::fs::File;
use std::path::Path;

use super::sniff::{head, rewound};
use super::{
    Encoding, Format, Number, Outcome, Raster, ReadOptions, archive, asc, bitmap, exr, extension, fault, foreign, hdr,
    header, headerless, hgt, jpeg, mosaic, pam, picture, placement, png, side_file, tiff, xyz,
};

const PNG: &[u8] = b"\x89PNG\r\n\x1a\n";

/// Opens a file, an archive or a folder of tiles.
pub fn open(path: &Path, options: &ReadOptions) -> Outcome<Raster> {
    if path.is_dir() { mosaic::open(path, options, open_file) } else { open_file(path, options) }
}

/// Opens one file or archive, with its side files.
fn open_file(path: &Path, options: &ReadOptions) -> Outcome<Raster> {
    if !std::fs::metadata(path)?.is_file() {
        fault!("it is neither a file nor a folder");
    }
    let mut raster = open_as(&File::open(path)?, path, options)?;
    raster.files.insert(0, path.to_owned());
    Ok(raster)
}

/// Opens `file` as if it lay at `path`: by its first bytes or, for a format with no signature, by its name.
fn open_as(file: &File, path: &Path, options: &ReadOptions) -> Outcome<Raster> {
    let head = head(file)?;
    if head.is_empty() {
        fault!("it is empty");
    }
    // The first heights of a headerless file can spell any signature shorter than PNG's, so its name comes first.
    let named = if head.starts_with(PNG) { None } else { by_name(rewound(file)?, path, options) };
    let raster = match named {
        Some(Ok(raster)) => raster,
        _ if archive::begins(&head) => return archive::open(rewound(file)?, &head, path, options, (open_as, open)),
        named => match by_content(&head, rewound(file)?, path, options).or(named) {
            Some(raster) => raster?,
            None => match header::beside(path) {
                Some(header) => hdr::open(rewound(file)?, &header, options)?,
                None => fault!("{}", foreign::unknown(&head, path)),
            },
        },
    };
    with_side_files(encoded(raster, options)?, path, options)
}

fn in_format(format: Format, raster: Outcome<Raster>) -> Outcome<Raster> {
    raster.map(|raster| Raster { format: raster.format.or(Some(format)), ..raster })
}

/// Opens a file whose extension says that it has no header. None if it does not.
fn by_name(file: File, path: &Path, options: &ReadOptions) -> Option<Outcome<Raster>> {
    let extension = extension(path);
    let is_raw = headerless::EXTENSIONS.contains(&extension.as_str());
    Some(match header::beside(path) {
        _ if extension == "hgt" => in_format(Format::Hgt, hgt::open(file, path, options)),
        Some(header) if is_raw || header::EXTENSIONS.contains(&extension.as_str()) => hdr::open(file, &header, options),
        _ if is_raw => in_format(Format::R16, headerless::open(file, path, options)),
        _ => return None,
    })
}

/// Opens a file that says what it is in its first bytes, `head`. None if it does not.
fn by_content(head: &[u8], file: File, path: &Path, options: &ReadOptions) -> Option<Outcome<Raster>> {
    Some(match head {
        _ if head.starts_with(PNG) => in_format(Format::Png, png::open(file, options)),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
            in_format(Format::Tiff, tiff::open(file, path, options))
        }
        [0x76, 0x2f, 0x31, 0x01, ..] => in_format(Format::Exr, exr::open(file, options)),
        [0xff, 0xd8, 0xff, ..] => jpeg::open(file, options),
        _ if asc::begins(head) => in_format(Format::Asc, asc::open(file, options)),
        _ if let Some(cause) = foreign::by_signature(head, path) => Err(cause.into()),
        _ if let Some(kind) = bitmap::Kind::of(head, path) => bitmap::open(file, kind, options),
        _ if xyz::begins(head, path) => xyz::open(file, options),
        _ => return None,
    })
}

/// Refuses an encoding that the format cannot have, and gives a colour encoding's scale.
fn encoded(raster: Raster, options: &ReadOptions) -> Outcome<Raster> {
    match (options.encoding.map(Encoding::colours), raster.format, raster.number) {
        (None, ..) | (Some(None), Some(Format::R16 | Format::R32), _) => Ok(raster),
        (Some(None), ..) => fault!("it has its own byte order; that --encoding is for .r16, .raw and .r32 files"),
        (Some(stated), Some(Format::Png | Format::Tiff), Number::Unsigned(255)) => {
            Ok(Raster { stated, has_unit: true, number: Number::Unsigned(0xff_ffff), nodata: None, ..raster })
        }
        _ => fault!("{}", picture::NOT_ENCODED),
    }
}

/// Adds what the files beside `path` say of its voids, its scale and its place.
fn with_side_files(mut raster: Raster, path: &Path, options: &ReadOptions) -> Outcome<Raster> {
    if let Some(file) = side_file::appended(path, "msk") {
        let mask = tiff::open_mask(File::open(&file)?, raster.size);
        raster = raster.masked(mask.map_err(side_file::blame(&file))?);
        raster.files.push(file);
    }
    let pam = pam::read(path, &mut raster)?;
    placement::place(raster.with_nodata(pam.nodata), path, pam, options)
}
