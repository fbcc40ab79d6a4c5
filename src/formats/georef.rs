//! Where a raster lies.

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
    /// Metres east and north of the raster's south-west corner.
    pub fn local(size: [u32; 2], cell_m: [f64; 2]) -> Self {
        Self { corner: [0.0, f64::from(size[1]) * cell_m[1]], step: [cell_m[0], -cell_m[1]], ..Self::default() }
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
