//! Units of length, by their EPSG codes, their names, and the coordinate systems that use them.

use super::Georef;
use crate::formats::georef::{LINEAR_UNIT, LINEAR_UNIT_SIZE, USER_DEFINED, key, projected_crs};

/// The international foot.
pub const FOOT_M: f64 = 0.3048;
/// The US survey foot.
pub const SURVEY_FOOT_M: f64 = 1200.0 / 3937.0;
/// A length that is given to this many digits is the unit that it is nearest.
const SAME_LENGTH: f64 = 1e-7;

/// Each unit's code, its metres, and the names that it goes by, GDAL's first.
const UNITS: &[(u16, f64, &[&str])] = &[
    (9001, 1.0, &["m", "metre", "metres", "meter", "meters"]),
    (9002, FOOT_M, &["ft", "foot", "feet", "international foot", "international feet"]),
    (9003, SURVEY_FOOT_M, &["US survey foot", "US survey feet", "ftUS", "us-ft", "foot_us", "us_survey_foot"]),
    (9036, 1000.0, &["km", "kilometre", "kilometres", "kilometer", "kilometers"]),
    (1033, 0.01, &["cm", "centimetre", "centimetres", "centimeter", "centimeters"]),
    (1025, 0.001, &["mm", "millimetre", "millimetres", "millimeter", "millimeters"]),
    (USER_DEFINED, 0.1, &["dm", "decimetre", "decimetres", "decimeter", "decimeters"]),
    (9005, 0.304_797_265_4, &["Clarke's foot"]),
    (9014, 1.8288, &["fathom", "fathoms"]),
    (9031, 1.000_013_596_5, &["German legal metre"]),
    (9037, 0.914_391_796_2, &["Clarke's yard"]),
    (9039, 0.201_166_195_164, &["Clarke's link"]),
    (9040, 0.914_398_414_616_029, &["British yard (Sears 1922)"]),
    (9041, 0.304_799_471_538_676, &["British foot (Sears 1922)"]),
    (9042, 20.116_765_121_552_6, &["British chain (Sears 1922)"]),
    (9062, 20.116_782_494_375_9, &["British chain (Benoit 1895 B)"]),
    (9084, 0.914_398_530_744_441, &["Indian yard"]),
    (9093, 1609.344, &["Statute mile", "miles"]),
    (9094, 0.304_799_710_181_509, &["Gold Coast foot"]),
    (9095, 0.304_800_749_1, &["British foot (1936)"]),
    (9096, 0.9144, &["yard", "yards", "yd"]),
    (9098, 0.201_168, &["link"]),
    (9301, 20.116_756, &["British chain (Sears 1922 truncated)"]),
];

const SYSTEMS: &str = include_str!("epsg_units.txt");

/// Metres in the unit with this code.
pub fn unit_m(code: u16) -> Option<f64> {
    UNITS.iter().find(|unit| unit.0 == code && code != USER_DEFINED).map(|unit| unit.1)
}

/// Metres in the unit with this name.
pub fn named_unit_m(name: &str) -> Option<f64> {
    UNITS.iter().find(|unit| unit.2.iter().any(|known| known.eq_ignore_ascii_case(name))).map(|unit| unit.1)
}

/// The code and the exact length of the unit that is about this long.
pub fn nearest_unit(metres: f64) -> Option<(u16, f64)> {
    UNITS.iter().find(|unit| (unit.1 / metres - 1.0).abs() < SAME_LENGTH).map(|unit| (unit.0, unit.1))
}

/// GDAL's name for the unit of this length.
pub fn unit_name(metres: f64) -> Option<&'static str> {
    UNITS.iter().find(|unit| unit.1 == metres).map(|unit| unit.2[0])
}

/// Metres in the unit of the projected or vertical system with this code.
pub fn system_unit_m(code: u16) -> f64 {
    let holds = |codes: &str| {
        let (first, last) = codes.split_once('-').unwrap_or((codes, codes));
        first.parse().is_ok_and(|first| code >= first) && last.parse().is_ok_and(|last| code <= last)
    };
    let mut lines = SYSTEMS.lines().filter_map(|line| line.split_once(' ')).filter(|line| line.0 != "#");
    lines.find(|line| line.1.split(' ').any(holds)).and_then(|line| unit_m(line.0.parse().ok()?)).unwrap_or(1.0)
}

/// Metres in the unit of a projected raster's coordinates.
pub fn linear_unit_m(georef: &Georef) -> f64 {
    let given = key(&georef.keys, LINEAR_UNIT).and_then(unit_m).or_else(|| georef.double(LINEAR_UNIT_SIZE));
    given.or_else(|| projected_crs(&georef.keys).map(system_unit_m)).unwrap_or(1.0)
}
