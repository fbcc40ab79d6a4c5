//! Where a raster lies.

/// The TIFF tag of GDAL's metadata, which holds scale, offset and unit.
pub const GDAL_METADATA: u16 = 42112;
pub(super) const MODEL_TYPE: u16 = 1024;
pub(super) const RASTER_TYPE: u16 = 1025;
pub(super) const GEOGRAPHIC_CRS: u16 = 2048;
const SEMI_MAJOR_AXIS: u16 = 2057;
pub(super) const PROJECTED_CRS: u16 = 3072;
pub(super) const LINEAR_UNIT: u16 = 3076;
pub(super) const LINEAR_UNIT_SIZE: u16 = 3077;
pub(super) const VERTICAL_CRS: u16 = 4096;
pub(super) const VERTICAL_UNIT: u16 = 4099;
/// The value of a key that has no EPSG code.
pub(super) const USER_DEFINED: u16 = 32767;

/// The value of a key that is stored in the directory itself.
pub fn key(keys: &[u16], id: u16) -> Option<u16> {
    keys.as_chunks::<4>().0.iter().skip(1).find(|entry| entry[..2] == [id, 0]).map(|entry| entry[3])
}

/// The EPSG code of the projected system, if there is one.
pub fn projected_crs(keys: &[u16]) -> Option<u16> {
    key(keys, PROJECTED_CRS)
}

/// How far a tie point lies from its cell's outer corner, in cells: half of one under PixelIsPoint.
pub fn tie_inset(keys: &[u16]) -> f64 {
    if key(keys, RASTER_TYPE) == Some(2) { 0.5 } else { 0.0 }
}

/// The map coordinates of a raster's cells, and the GeoTIFF keys that say what they mean.
#[derive(Debug, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Georef {
    /// The outer corner of the first cell, also when the keys say PixelIsPoint.
    pub corner: [f64; 2],
    /// From one column to the next, and from one row to the next. The second is negative when north is up.
    pub step: [f64; 2],
    /// Whether the coordinates are degrees of longitude and latitude.
    pub geographic: bool,
    /// GeoKeyDirectoryTag. Empty when the raster is not on Earth.
    pub keys: Vec<u16>,
    /// GeoDoubleParamsTag.
    pub doubles: Vec<f64>,
    /// GeoAsciiParamsTag.
    pub text: String,
}

impl Georef {
    /// Whether its system of longitudes and latitudes has an EPSG code.
    pub fn has_geographic_code(&self) -> bool {
        key(&self.keys, GEOGRAPHIC_CRS).is_some_and(|code| code != USER_DEFINED)
    }

    /// Metres east and north of the raster's south-west corner.
    pub fn local(size: [u32; 2], cell_m: [f64; 2]) -> Self {
        Self { corner: [0.0, f64::from(size[1]) * cell_m[1]], step: [cell_m[0], -cell_m[1]], ..Self::default() }
    }

    /// Degrees on WGS 84. With `points`, each sample is the height of a point and not of a cell.
    pub fn wgs84(corner: [f64; 2], step: [f64; 2], points: bool) -> Self {
        let keys = [[1, 1, 0, 3], [1024, 0, 1, 2], [RASTER_TYPE, 0, 1, 1 + u16::from(points)], [2048, 0, 1, 4326]];
        Self { corner, step, geographic: true, keys: keys.concat(), ..Self::default() }
    }

    /// The value of a key that is stored among the doubles.
    pub(super) fn double(&self, id: u16) -> Option<f64> {
        let entry = self.keys.as_chunks::<4>().0.iter().find(|entry| entry[0] == id)?;
        self.doubles.get(usize::from(entry[3])).copied()
    }

    /// The equatorial radius of the body, if the keys spell it out.
    pub fn radius_m(&self) -> Option<f64> {
        self.double(SEMI_MAJOR_AXIS)
    }

    /// The whole of a sphere, in degrees, with longitude 0 in the middle.
    pub fn sphere(size: [u32; 2], radius_m: f64) -> Self {
        const OWN: u16 = USER_DEFINED;
        const DOUBLES: u16 = 34736;
        // Geographic, by area; its own system and datum; in degrees; its own ellipsoid, and both axes of that.
        let inline = [[1024, 2], [RASTER_TYPE, 1], [2048, OWN], [2050, OWN], [2054, 9102], [2056, OWN]];
        let entries = inline.map(|[id, value]| [id, 0, 1, value]);
        let axes = [[SEMI_MAJOR_AXIS, DOUBLES, 1, 0], [2058, DOUBLES, 1, 1]];
        let keys = [&[[1, 1, 0, 8]], &entries[..], &axes].concat().into_flattened();
        let step = [360.0 / f64::from(size[0]), -180.0 / f64::from(size[1])];
        Self { corner: [-180.0, 90.0], step, geographic: true, keys, doubles: vec![radius_m; 2], text: String::new() }
    }

    /// The same ground, cut into `to` cells instead of `from`.
    pub fn resized(&self, from: [u32; 2], to: [u32; 2]) -> Self {
        let step = [0, 1].map(|axis| self.step[axis] * (f64::from(from[axis]) / f64::from(to[axis])));
        Self { step, ..self.clone() }
    }

    /// The coordinates of a place given in cells from the outer corner.
    pub fn place(&self, cells: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.corner[axis] + cells[axis] * self.step[axis])
    }
}
