//! Files that are not read: each is named for what it is, with the way to something that is.

use std::path::Path;

use super::{Format, extension, header};

/// Rasters that GDAL reads, by their first bytes.
const GDAL_SIGNATURES: &[(&[u8], &str)] = &[
    (b"\x89HDF", "an HDF5 or NetCDF file"),
    (b"CDF\x01", "a NetCDF file"),
    (b"CDF\x02", "a NetCDF file"),
    (b"EHFA_HEADER", "an ERDAS file"),
    (b"<VRTDataset", "a GDAL virtual raster (VRT)"),
    (b"UHL1", "a DTED file"),
    (b"TERRAGENTERRAIN", "a Terragen file"),
    (b"binterr", "a Binary Terrain (BT) file"),
    (b"HF2\0", "an HF2 file"),
    (b"SQLite format 3", "a GeoPackage or another SQLite file"),
    (b"DSAA", "a Surfer grid"),
    (b"DSBB", "a Surfer grid"),
    (b"DSRB", "a Surfer grid"),
    (b"GRIB", "a GRIB file"),
    (b"\0\0\0\x0cjP  ", "a JPEG 2000 file"),
    (b"\xff\x4f\xff\x51", "a JPEG 2000 file"),
    (b"RUU CROSS SYSTEM", "a PCRaster map"),
    (b"Lerc2 ", "a LERC file"),
    (b"trrn", "a Leveller file"),
    (b"north:", "a GRASS ASCII grid"),
    (b"PDS_VERSION_ID", "a PDS file"),
];

/// Rasters that GDAL reads and that have no signature, by their extensions.
const GDAL_EXTENSIONS: &[(&[&str], &str)] = &[
    (&["dem"], "a USGS DEM"),
    (&["dt0", "dt1", "dt2"], "a DTED file"),
    (&["vrt"], "a GDAL virtual raster (VRT)"),
    (&["adf"], "part of an ArcInfo binary grid"),
    (&["sdat"], "a SAGA grid"),
    (&["rst"], "an Idrisi raster"),
    (&["ers"], "an ER Mapper raster"),
    (&["mrf"], "a Meta Raster Format file"),
    (&["grd"], "a grid of another program"),
];

/// Other files that people mistake for height maps.
const OTHERS: &[(&[u8], &str)] = &[
    (b"version https://git-lfs", "a Git LFS pointer; `git lfs pull` fetches the file"),
    (b"RIFF", "a WebP picture or another RIFF file; save it as a PNG"),
    (b"GIF8", "a GIF picture; save it as a PNG"),
    (b"8BPS", "a Photoshop document; export a 16-bit grey PNG"),
    (b"#?RADIANCE", "a Radiance picture; save it as an EXR"),
    (b"DDS ", "a DDS texture; save it as a PNG or an EXR"),
    (b"LASF", "a LAS point cloud; PDAL's `writers.gdal` makes a GeoTIFF of its ground"),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it"),
    (b"Rar!", "a RAR archive; unpack it"),
    (b"BZh", "packed with bzip2; unpack it"),
    (b"\xfd7zXZ", "packed with xz; unpack it"),
    (b"\x28\xb5\x2f\xfd", "packed with Zstandard; unpack it"),
    (b"<!DOCTYPE html", "a web page; the download may have failed"),
];

/// Where a tar archive has its signature.
const TAR_SIGNATURE: std::ops::Range<usize> = 257..262;

/// The words that give the command that makes a plain GeoTIFF of `path`.
pub fn conversion(path: &Path) -> String {
    let name = path.display().to_string();
    let quote = if name.contains([' ', '(', '&']) { "\"" } else { "" };
    format!("`gdal_translate {quote}{name}{quote} converted.tif` makes a GeoTIFF that can be read")
}

/// Whether a name is that of a raster that only GDAL reads.
pub fn is_raster_extension(extension: &str) -> bool {
    const SIGNED: [&str; 9] = ["gpkg", "bt", "hf2", "hfz", "ter", "nc", "img", "jp2", "webp"];
    extension != "vrt" && (SIGNED.contains(&extension) || GDAL_EXTENSIONS.iter().any(|it| it.0.contains(&extension)))
}

/// The cause for a file whose first bytes say what it is.
pub fn by_signature(head: &[u8], path: &Path) -> Option<String> {
    if let Some((_, what)) = GDAL_SIGNATURES.iter().find(|kind| head.starts_with(kind.0)) {
        return Some(format!("it is {what}; {}", conversion(path)));
    }
    if head.get(TAR_SIGNATURE) == Some(b"ustar") {
        return Some("it is a tar archive; unpack it".into());
    }
    OTHERS.iter().find(|other| head.starts_with(other.0)).map(|other| format!("it is {}", other.1))
}

/// The cause for a file that no reader takes.
pub fn unknown(head: &[u8], path: &Path) -> String {
    let extension = extension(path);
    let is_text = head.is_ascii() && !head.contains(&0);
    if Format::named(path) == Some(Format::Asc) {
        "it does not begin with the header of an ESRI ASCII grid, such as `ncols 76`".into()
    } else if header::EXTENSIONS.contains(&extension.as_str()) && !(extension == "dem" && is_text) {
        let header = path.with_extension("hdr");
        format!("its size and type are in {}, which is missing or is not an ESRI or ENVI header", header.display())
    } else if let Some((_, what)) = GDAL_EXTENSIONS.iter().find(|kind| kind.0.contains(&extension.as_str())) {
        format!("it is {what}; {}", conversion(path))
    } else if ["hdr", "prj", "tfw", "pgw", "jgw", "wld", "xml"].contains(&extension.as_str()) {
        "it only describes a map; give the file of heights beside it".into()
    } else {
        format!(
            "it is not a GeoTIFF, PNG, JPEG, EXR, BMP, TGA, PGM, ASCII grid or XYZ text, it has no .hdr file beside it, \
             and its name does not end in .hgt, .r16, .raw or .r32. If GDAL reads it, {}",
            conversion(path)
        )
    }
}
