//! Ways of storing heights that a file does not declare.

use crate::error::{Error, Result, refuse};

/// How a file's bytes hold its heights, where its content cannot say.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// A Terrarium picture: 256 R + G + B / 256 - 32768 metres.
    Terrarium,
    /// A Mapbox Terrain-RGB picture: (65536 R + 256 G + B) / 10 - 10000 metres.
    TerrainRgb,
    /// A file with no header, with the low byte of each sample first.
    LittleEndian,
    /// A file with no header, with the high byte first.
    BigEndian,
}

impl std::str::FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.trim().to_lowercase().replace(['-', '_'], "").as_str() {
            "terrarium" => Ok(Self::Terrarium),
            "terrainrgb" | "mapbox" => Ok(Self::TerrainRgb),
            "littleendian" => Ok(Self::LittleEndian),
            "bigendian" => Ok(Self::BigEndian),
            _ => {
                refuse!("no encoding is named `{name}`. They are terrarium, terrain-rgb, little-endian and big-endian")
            }
        }
    }
}
