//! Coordinate systems: what the coordinates of a grid mean, and so how wide its cells are on the ground.

use super::wkt::Node;
use super::{Georef, Outcome, epsg, fault};
use crate::formats::georef::{
    GEOGRAPHIC_CRS, LINEAR_UNIT, MODEL_TYPE, PROJECTED_CRS, RASTER_TYPE, USER_DEFINED, VERTICAL_CRS, VERTICAL_UNIT,
    key, projected_crs,
};

/// Far above any real description, and within what a GeoTIFF key can hold.
pub const MAX_TEXT_BYTES: u64 = 16 << 10;

const PROJECTED_CITATION: u16 = 3073;
const ASCII_PARAMS_TAG: u16 = 34737;
/// The values of [`MODEL_TYPE`].
const PROJECTED: u16 = 1;
const GEOGRAPHIC: u16 = 2;
const WEB_MERCATOR: u16 = 3857;

/// The key of a geographic system's unit, and the codes of radians, minutes, seconds and grads.
const ANGULAR_UNIT: u16 = 2054;
const OTHER_ANGLES: [u16; 5] = [9101, 9103, 9104, 9105, 9106];
/// The geographic systems that are in grads.
const IN_GRADS: [u16; 8] = [4807, 4810, 4811, 4816, 4819, 4821, 4901, 4902];
const NOT_DEGREES: &str = "its longitudes and latitudes are not in degrees; `gdalwarp -t_srs EPSG:4326` converts it";

const EARTH_RADIUS_M: f64 = 6_371_000.0;
/// One degree of a great circle, on a sphere of the Earth's mean radius.
const DEGREE_M: f64 = EARTH_RADIUS_M * std::f64::consts::PI / 180.0;
const MERCATOR_RADIUS_M: f64 = 6_378_137.0;

/// A coordinate system.
#[derive(Clone, Default)]
pub struct Crs {
    /// Its GeoTIFF keys. The corner and the step mean nothing.
    pub georef: Georef,
    /// The unit of its heights, if it says.
    pub height_unit_m: Option<f64>,
    /// What was assumed about it.
    pub note: Option<&'static str>,
}

/// A key directory of keys that hold their own values.
fn directory(keys: &[[u16; 2]]) -> Vec<u16> {
    let entries = keys.iter().flat_map(|&[id, value]| [id, 0, 1, value]);
    [1, 1, 0, keys.len() as u16].into_iter().chain(entries).collect()
}

/// A body's radius in the Earth's, unless it is the Earth.
fn other_body(radius_m: Option<f64>) -> Option<f64> {
    radius_m.map(|radius| radius / EARTH_RADIUS_M).filter(|radii| (radii - 1.0).abs() > 0.01)
}

/// The EPSG code of a system, if it has one.
fn code(georef: &Georef) -> Option<u16> {
    let id = if georef.geographic { GEOGRAPHIC_CRS } else { PROJECTED_CRS };
    key(&georef.keys, id).filter(|code| (1..USER_DEFINED).contains(code))
}

/// Whether two systems are plainly not the same. Two ways of writing one system are not told apart.
pub fn differ(a: &Georef, b: &Georef) -> bool {
    a.geographic != b.geographic
        || code(a).zip(code(b)).is_some_and(|(a, b)| a != b)
        || epsg::linear_unit_m(a) != epsg::linear_unit_m(b)
}

impl Crs {
    fn of(georef: Georef) -> Self {
        Self { georef, ..Self::default() }
    }

    pub fn wgs84() -> Self {
        Self::of(Georef::wgs84([0.0; 2], [0.0; 2], false))
    }

    /// The projected system with this EPSG code.
    pub fn projected(code: u16) -> Self {
        let keys = directory(&[[MODEL_TYPE, PROJECTED], [RASTER_TYPE, 1], [PROJECTED_CRS, code]]);
        Self::of(Georef { keys, ..Georef::default() })
    }

    /// A system of which only the unit is known.
    pub fn local(unit_m: f64) -> Self {
        let unit = epsg::nearest_unit(unit_m).filter(|unit| unit.1 != 1.0);
        let keys = unit.map(|unit| directory(&[[MODEL_TYPE, USER_DEFINED], [RASTER_TYPE, 1], [LINEAR_UNIT, unit.0]]));
        Self::of(Georef { keys: keys.unwrap_or_default(), ..Georef::default() })
    }

    /// From the three tags of a GeoTIFF.
    pub fn from_keys(keys: Vec<u16>, doubles: Vec<f64>, text: String) -> Self {
        let geographic = match key(&keys, MODEL_TYPE) {
            Some(model) => model == GEOGRAPHIC,
            None => key(&keys, GEOGRAPHIC_CRS).is_some() && projected_crs(&keys).is_none(),
        };
        let of_system = key(&keys, VERTICAL_CRS).map(epsg::system_unit_m);
        let height_unit_m = key(&keys, VERTICAL_UNIT).and_then(epsg::unit_m).or(of_system);
        Self { georef: Georef { geographic, keys, doubles, text, ..Georef::default() }, height_unit_m, note: None }
    }

    /// From WKT, or from the older form of a `.prj` file. With `by_code`, an EPSG code stands for the whole text.
    pub fn from_text(text: &str, by_code: bool) -> Outcome<Self> {
        // A bar would end the text of a GeoTIFF key.
        let allowed = |letter: &char| (' '..='~').contains(letter) && *letter != '|';
        let text: String = text.chars().filter(allowed).take(MAX_TEXT_BYTES as usize).collect();
        let root = Node::parse(text.trim());
        let vertical = root.find(&["VERT_CS", "VERTCS", "VERTCRS"]).and_then(Node::unit_m);
        let height_unit_m = vertical.and_then(epsg::nearest_unit).map(|unit| unit.1);
        let crs = if let Some(system) = root.find(&["PROJCS", "PROJCRS"]) {
            // What is made from the map is in metres, and must not claim to be in feet.
            let kept = if height_unit_m.is_some_and(|metres| metres != 1.0) { system.text } else { text.trim() };
            let is_web = kept.contains("Mercator_Auxiliary_Sphere").then_some(WEB_MERCATOR);
            match system.code().or(is_web).filter(|code| by_code && *code < USER_DEFINED) {
                Some(code) => Self::projected(code),
                None => Self::cited(kept, system.unit_m().unwrap_or(1.0))?,
            }
        } else if let Some(system) = root.find(&["GEOGCS", "GEOGCRS", "GEODCRS"]) {
            let degrees = system.unit_m().map(f64::to_degrees);
            if degrees.is_some_and(|degrees| (degrees - 1.0).abs() > 0.001) {
                fault!("{NOT_DEGREES}");
            }
            Self::geographic(system, by_code)
        } else if let Some(system) = root.find(&["LOCAL_CS", "ENGCRS"]) {
            Self::local(system.unit_m().unwrap_or(1.0))
        } else {
            return Ok(Self::from_arc_info(&text));
        };
        Ok(Self { height_unit_m, ..crs })
    }

    /// A projected system as GDAL and ArcGIS keep one in a GeoTIFF: its whole text, with the unit also as a key.
    fn cited(wkt: &str, unit_m: f64) -> Outcome<Self> {
        let Some((unit, _)) = epsg::nearest_unit(unit_m).filter(|unit| unit.0 != USER_DEFINED) else {
            fault!("its coordinates are in a unit of {unit_m} m, which is not known; `gdal_translate` makes a GeoTIFF");
        };
        let text = format!("ESRI PE String = {wkt}|");
        let keys = [
            [1, 1, 0, 4],
            [MODEL_TYPE, 0, 1, USER_DEFINED],
            [RASTER_TYPE, 0, 1, 1],
            [PROJECTED_CITATION, ASCII_PARAMS_TAG, text.len() as u16, 0],
            [LINEAR_UNIT, 0, 1, unit],
        ];
        Ok(Self::of(Georef { keys: keys.concat(), text, ..Georef::default() }))
    }

    fn geographic(system: &Node, by_code: bool) -> Self {
        let radius_m = system.find(&["SPHEROID", "ELLIPSOID"]).and_then(Node::number);
        match (system.code().filter(|code| by_code && *code < USER_DEFINED), radius_m) {
            (_, Some(metres)) if metres.is_normal() && other_body(radius_m).is_some() => {
                Self::of(Georef::sphere([1, 1], metres))
            }
            (Some(code), _) => {
                let keys = directory(&[[MODEL_TYPE, GEOGRAPHIC], [RASTER_TYPE, 1], [GEOGRAPHIC_CRS, code]]);
                Self::of(Georef { keys, geographic: true, ..Georef::default() })
            }
            (None, _) => Self::near_wgs84(system.text),
        }
    }

    /// Degrees on the datum that `text` names.
    pub fn near_wgs84(text: &str) -> Self {
        let is_other = !text.to_uppercase().contains("WGS");
        Self { note: is_other.then_some("is on another datum than WGS 84, which takes its place"), ..Self::wgs84() }
    }

    /// From lines such as `Projection STATEPLANE`, `Units FEET` and `Zunits NO`.
    fn from_arc_info(text: &str) -> Self {
        let words = text.to_uppercase().replace(' ', "");
        let crs = if words.contains("GEOGRAPHIC") {
            Self::near_wgs84(&words)
        } else if words.replace("ZUNITS", "").contains("UNITSFEET") {
            Self::local(epsg::SURVEY_FOOT_M)
        } else {
            let note = "has a .prj file that is not WKT, so its cells are taken as metres; --cell METRES changes that";
            Self::default().noting(note)
        };
        Self { height_unit_m: words.contains("ZUNITSFEET").then_some(epsg::SURVEY_FOOT_M), ..crs }
    }

    pub fn noting(self, note: &'static str) -> Self {
        Self { note: Some(note), ..self }
    }

    /// Whether it says anything of the coordinates.
    pub fn is_named(&self) -> bool {
        [MODEL_TYPE, GEOGRAPHIC_CRS, PROJECTED_CRS, LINEAR_UNIT].iter().any(|&id| key(&self.georef.keys, id).is_some())
    }

    /// Whether it is plainly another system than `other`.
    pub fn contradicts(&self, other: &Self) -> bool {
        let heights = self.height_unit_m.is_some_and(|metres| metres != other.height_unit_m.unwrap_or(1.0));
        heights || differ(&self.georef, &other.georef)
    }
}

/// A key directory that no longer says what heights are measured in, or from.
pub fn without_vertical_keys(keys: &[u16]) -> Vec<u16> {
    let mut entries = keys.as_chunks::<4>().0.to_vec();
    entries.retain(|entry| !(VERTICAL_CRS..=VERTICAL_UNIT).contains(&entry[0]));
    if let [header, rest @ ..] = &mut entries[..] {
        header[3] = rest.len() as u16;
    }
    entries.into_flattened()
}

/// Refuses longitudes and latitudes in any other unit.
pub fn check_degrees(georef: &Georef) -> Outcome<()> {
    let among = |id, codes: &[u16]| key(&georef.keys, id).is_some_and(|code| codes.contains(&code));
    if georef.geographic && (among(ANGULAR_UNIT, &OTHER_ANGLES) || among(GEOGRAPHIC_CRS, &IN_GRADS)) {
        fault!("{NOT_DEGREES}");
    }
    Ok(())
}

/// The width of a cell on the ground, at the middle of the map.
pub fn cell_m(georef: &Georef, size: [u32; 2]) -> [f64; 2] {
    let middle = georef.place(size.map(|side| f64::from(side) / 2.0))[1];
    let metres = if georef.geographic {
        let degree_m = DEGREE_M * other_body(georef.radius_m()).unwrap_or(1.0);
        [degree_m * libm::cos(middle.clamp(-89.9, 89.9).to_radians()), degree_m]
    } else if projected_crs(&georef.keys) == Some(WEB_MERCATOR) {
        [1.0 / libm::cosh(middle / MERCATOR_RADIUS_M); 2]
    } else {
        [epsg::linear_unit_m(georef); 2]
    };
    [0, 1].map(|axis| georef.step[axis].abs() * metres[axis])
}
