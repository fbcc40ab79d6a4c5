//! `.aux.xml`: GDAL's persistent auxiliary metadata, where it keeps what a format has no room for.

use std::path::Path;

use roxmltree::{Document, Node};

use super::transform::Transform;
use super::{Outcome, Raster, fault, side_file};

/// Histograms and attribute tables make such a file long, but not as long as this.
const MAX_BYTES: u64 = 8 << 20;

/// What the file says, besides the scale and unit of the heights.
#[derive(Default)]
pub struct Pam {
    pub nodata: Option<f64>,
    pub transform: Option<Transform>,
    /// The coordinate system, as WKT.
    pub wkt: Option<String>,
}

fn text<'a>(parent: Node<'a, '_>, name: &str) -> Option<&'a str> {
    Some(parent.children().find(|child| child.has_tag_name(name))?.text()?.trim())
}

fn parse(xml: &str, raster: &mut Raster) -> Outcome<Pam> {
    let document = Document::parse(xml.trim()).map_err(|cause| format!("the XML is damaged ({cause}); remove it"))?;
    let (root, mut pam) = (document.root_element(), Pam::default());
    let is_first_band = |node: &Node| node.has_tag_name("PAMRasterBand") && node.attribute("band") == Some("1");
    if let Some(band) = root.children().find(is_first_band) {
        let number = |name: &str| side_file::number(text(band, name)?);
        raster.state(number("Scale"), number("Offset"), None);
        raster.state_unit_name(text(band, "UnitType").unwrap_or_default());
        pam.nodata = number("NoDataValue");
    }
    if let Some(terms) = text(root, "GeoTransform") {
        let terms: Vec<_> = terms.split(',').map_while(side_file::number).collect();
        let Ok(affine) = terms.try_into() else { fault!("GeoTransform is not six numbers; mend or remove it") };
        // GDAL gives this one to a raster that has no place.
        if affine != [0.0, 1.0, 0.0, 0.0, 0.0, 1.0] {
            pam.transform = Some(Transform::from_affine(affine)?);
        }
    }
    Ok(Pam { wkt: text(root, "SRS").map(str::to_owned), ..pam })
}

/// Reads the file beside `path`, if there is one. The scale and unit go straight into `raster`.
pub fn read(path: &Path, raster: &mut Raster) -> Outcome<Pam> {
    let Some(file) = side_file::appended(path, "aux.xml") else { return Ok(Pam::default()) };
    raster.files.push(file.clone());
    let xml = side_file::text(&file, MAX_BYTES)?;
    if !xml.contains("<PAMDataset") {
        return Ok(Pam::default());
    }
    parse(&xml, raster).map_err(side_file::blame(&file))
}
