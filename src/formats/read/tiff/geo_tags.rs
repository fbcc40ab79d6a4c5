//! The tags that make a TIFF a GeoTIFF, and GDAL's own for nodata, scale and unit.

use tiff::tags::Tag;

use super::Decoder;
use crate::formats::georef::{GDAL_METADATA, VERTICAL_UNIT, key, tie_inset};
use crate::formats::read::crs::Crs;
use crate::formats::read::transform::Transform;
use crate::formats::read::{Outcome, Raster, side_file};

fn doubles(decoder: &mut Decoder, tag: Tag) -> Outcome<Vec<f64>> {
    Ok(decoder.find_tag(tag)?.map(|value| value.into_f64_vec()).transpose()?.unwrap_or_default())
}

fn text(decoder: &mut Decoder, tag: Tag) -> Outcome<String> {
    Ok(decoder.find_tag(tag)?.map(|value| value.into_string()).transpose()?.unwrap_or_default())
}

/// The first band's item with this role in GDAL's metadata.
fn item<'a>(metadata: &'a str, role: &str) -> Option<&'a str> {
    let mut items = metadata.split("<Item").filter_map(|item| item.split_once('>'));
    let found = items.find(|item| item.0.contains("sample=\"0\"") && item.0.contains(&format!("role=\"{role}\"")))?;
    found.1.split('<').next().map(str::trim)
}

/// What the tags say.
pub struct GeoTags {
    pub nodata: Option<f64>,
    pub transform: Option<Transform>,
    crs: Crs,
    metadata: String,
    /// The scale and offset of heights, as the third axis of the tie point gives them.
    third_axis: Option<[f64; 2]>,
}

impl GeoTags {
    pub fn read(decoder: &mut Decoder) -> Outcome<Self> {
        let keys: Vec<u16> = decoder.find_tag_unsigned_vec(Tag::GeoKeyDirectoryTag)?.unwrap_or_default();
        let (scale, tie) = (doubles(decoder, Tag::ModelPixelScaleTag)?, doubles(decoder, Tag::ModelTiepointTag)?);
        // GDAL takes a negative scale of y for a slip, and the map as north up.
        let affine = match (&scale[..], &tie[..], &doubles(decoder, Tag::ModelTransformationTag)?[..]) {
            (&[east, south, ..], &[column, row, _, x, y, ..], _) => {
                Some([x - column * east, east, 0.0, y + row * south.abs(), 0.0, -south.abs()])
            }
            (_, _, &[east, turn_x, _, x, turn_y, north, _, y, ..]) => Some([x, east, turn_x, y, turn_y, north]),
            (&[east, south, ..], ..) => Some([0.0, east, 0.0, 0.0, 0.0, -south.abs()]),
            _ => None,
        };
        let transform = affine.map(Transform::from_affine).transpose()?.map(|Transform { corner, step }| Transform {
            corner: [0, 1].map(|axis| corner[axis] - tie_inset(&keys) * step[axis]),
            step,
        });
        let third_axis = match (&scale[..], &tie[..]) {
            (&[_, _, scale, ..], &[_, _, sample, _, _, height, ..]) if scale != 0.0 => {
                Some([scale, height - sample * scale])
            }
            _ => None,
        };
        Ok(Self {
            nodata: side_file::number(&text(decoder, Tag::GdalNodata)?),
            transform,
            crs: Crs::from_keys(
                keys,
                doubles(decoder, Tag::GeoDoubleParamsTag)?,
                text(decoder, Tag::GeoAsciiParamsTag)?,
            ),
            metadata: text(decoder, Tag::Unknown(GDAL_METADATA)).unwrap_or_default(),
            third_axis,
        })
    }

    /// Tells `raster` all this.
    pub fn describe(self, mut raster: Raster) -> Raster {
        let height_unit_m = self.crs.height_unit_m;
        if let Some([scale, offset]) = self.third_axis.filter(|&line| height_unit_m.is_some() && line != [1.0, 0.0]) {
            raster.state(Some(scale), Some(offset), None);
        }
        let has_unit_key = key(&self.crs.georef.keys, VERTICAL_UNIT).is_some();
        let number = |role: &str| item(&self.metadata, role)?.parse().ok();
        raster.state(number("scale"), number("offset"), height_unit_m.filter(|&metres| has_unit_key || metres != 1.0));
        raster.state_unit_name(item(&self.metadata, "unittype").unwrap_or_default());
        // A side file may yet give the coordinates of a plain TIFF a meaning.
        let crs = Some(self.crs).filter(|crs| self.transform.is_some() || crs.is_named());
        Raster { transform: self.transform, crs, ..raster }.with_nodata(self.nodata)
    }
}
