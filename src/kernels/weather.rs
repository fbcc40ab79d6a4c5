//! Wind, rain and temperature.

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::Region;
use crate::units::{fixed, q12};

/// What each latitude brings, as fields on the climate's grid.
pub struct Belts {
    /// Wind toward the east and the south, as a share of full speed.
    pub wind: [Field; 2],
    /// Millimetres a year from saturated air over level ground.
    pub rate: Field,
    /// The share of its moisture that air loses over a cell of land, in Q16.
    pub drying_q16: Field,
    /// The share of what air lacks that it takes up over a cell of sea.
    pub uptake: f64,
}

/// The wind toward the east and the south, bent by smoothed heights.
pub fn wind(run: &Run, relief: &Field, belts: &Belts) -> Result<[Field; 2]> {
    let kernel = run
        .kernel(shader!("climate/wind"))
        .read("relief", relief)
        .read("belt_east", &belts.wind[0])
        .read("belt_south", &belts.wind[1]);
    run.pass("wind", || kernel.make_all(relief.region, ["east", "south"]))
}

/// Millimetres a year. `sea` is the share of each cell that is sea.
pub fn rain(run: &Run, relief: &Field, sea: &Field, wind: &[Field; 2], belts: &Belts) -> Result<Field> {
    let kernel = run
        .kernel(shader!("climate/rain"))
        .read("relief", relief)
        .read("sea", sea)
        .read("east", &wind[0])
        .read("south", &wind[1])
        .read("rate", &belts.rate)
        .read("drying_q16", &belts.drying_q16)
        .set("uptake", q12(belts.uptake));
    run.pass("rain", || kernel.cost(2000).make(relief.region))
}

/// Degrees C over `region`, from those at sea level on any grid.
pub fn temperature(run: &Run, sea_level: &Field, height: &Field, lapse_c_per_km: f64, region: Region) -> Result<Field> {
    let kernel = run.kernel(shader!("climate/temperature")).read("sea_level", sea_level).read("height", height);
    run.pass("temperature", || kernel.set("lapse_c_per_m_q20", fixed(lapse_c_per_km / 1000.0, 20)).make(region))
}
