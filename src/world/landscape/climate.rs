//! Climate belts by latitude, and the wind, rain and ground cover that they give on this land.

use super::fields::Site;
use crate::error::Result;
use crate::gpu::Field;
use crate::kernels::weather::{self, Belts};
use crate::kernels::{combine, gray_scott, resample};
use crate::params::{Climate, Noise};
use crate::terrain::raster::{Raster, lerp, smoothstep};

/// Weather is smooth, and is worked out on a grid of at most this many cells a side.
const SIDE: u32 = 256;
/// Gray-Scott's pattern is about a dozen cells wide, so this sets the size of its patches.
pub const COVER_SIDE: u32 = 384;

/// Yearly means, on the climate's own grid.
pub struct Weather {
    /// Degrees C at sea level.
    pub sea_level_c: Field,
    /// Toward the east and the south, as a share of full speed.
    pub wind: [Field; 2],
    /// Millimetres a year.
    pub rain: Field,
}

fn bell(value: f32, centre: f32, width: f32) -> f32 {
    libm::expf(-(value - centre) * (value - centre) / (width * width))
}

/// Trade winds up to 30 degrees, westerlies up to 62, then polar easterlies: toward the east and the south.
fn belt_wind(latitude: f32) -> [f32; 2] {
    let away = latitude.abs();
    let westerly = smoothstep(24.0, 36.0, away) - smoothstep(57.0, 67.0, away);
    let poleward = lerp(-0.45 * smoothstep(0.0, 10.0, away), 0.3, westerly);
    [lerp(-0.8, 1.0, westerly), -poleward * latitude.signum()]
}

/// Air rises and rains at the equator and along the polar front. It sinks and dries near 25 degrees and at the poles.
fn belt_rain_mm(latitude: f32) -> f32 {
    let away = latitude.abs();
    180.0 + 720.0 * smoothstep(80.0, 45.0, away) + 2200.0 * bell(away, 0.0, 14.0) + 620.0 * bell(away, 47.0, 14.0)
}

/// Degrees of arc over which air loses all but 1/e of its moisture over land. Forests hand it back; deserts do not.
fn drying_degrees(latitude: f32) -> f32 {
    1.0 / (1.0 / 110.0 + bell(latitude.abs(), 25.0, 7.0) / 8.0)
}

fn sea_level_c(latitude: f32, params: &Climate) -> f32 {
    lerp(params.equator_c as f32, params.pole_c as f32, libm::powf((latitude.abs() / 90.0).min(1.0), 1.7))
}

impl Weather {
    pub fn new(site: &Site, height: &Raster) -> Result<Self> {
        let (run, grid, params) = (site.run, site.ladder.at_most(SIDE), &site.params.climate);
        let (north, span) = (params.north as f32, (params.north - params.south) as f32);
        let cell_degrees = span / grid.size[1] as f32;
        // The belts waver, or their borders would be ruled lines.
        let waver = site.noise("belts of air", Noise { frequency: 5.0, octaves: 3, ..Noise::default() }, grid)?;
        let latitude = Raster::from_fn(grid, |cell| {
            let row = (grid.cell(cell)[1] as f32 + 0.5) / grid.size[1] as f32;
            // Where north joins south, latitude runs out and back.
            north - span * if grid.wraps()[1] { 1.0 - (2.0 * row - 1.0).abs() } else { row }
                + 0.025 * span * waver[cell]
        });
        let by_latitude = |value: &(dyn Fn(f32) -> f32 + Sync)| site.upload(&latitude.map(value));
        let way = if params.wind_m_per_s < 0.0 { -1.0 } else { 1.0 };
        let belts = Belts {
            wind: [by_latitude(&|at| way * belt_wind(at)[0])?, by_latitude(&|at| way * belt_wind(at)[1])?],
            rate: by_latitude(&|at| params.wetness as f32 * belt_rain_mm(at))?,
            drying_q16: by_latitude(&|at| 16.0 * (cell_degrees / drying_degrees(at)).min(0.5))?,
            uptake: f64::from(cell_degrees / 6.0).clamp(0.08, 1.0),
        };
        let coarse = |raster: Raster| resample::to_grid(run, &site.upload(&raster)?, grid);
        let relief = site.blur(&coarse(height.map(|metres| metres.max(0.0)))?, 4)?;
        let sea = combine::scale(run, &coarse(height.map(|metres| f32::from(metres <= 0.0)))?, 1.0, 0, [0, 4096])?;
        let wind = weather::wind(run, &site.blur(&relief, 24)?, &belts)?;
        let rain = site.blur(&weather::rain(run, &relief, &sea, &wind, &belts)?, 8)?;
        // A map that lies high throughout is a plateau, which heats its own air.
        let floor_m = height.values.iter().copied().fold(f32::MAX, f32::min).max(0.0);
        let plateau_c = 0.75 * params.lapse_c_per_km as f32 * floor_m / 1000.0;
        Ok(Self { sea_level_c: by_latitude(&|at| sea_level_c(at, params) + plateau_c)?, wind, rain })
    }

    /// Gray-Scott's B in Q16: holes where it is wet, stripes between, spots where it is dry.
    pub fn ground_cover(&self, site: &Site) -> Result<Field> {
        let grid = site.ladder.at_most(COVER_SIDE);
        let rain = site.download_on(&self.rain, 12, grid)?;
        let dryness = site.upload(&rain.map(|mm| 16.0 * smoothstep(1800.0, 200.0, mm)))?;
        let level = site.upload(&rain.map(|mm| 16.0 * (0.5 + 0.3 * smoothstep(0.0, 2500.0, mm))))?;
        gray_scott::pattern(site.run, &level, &dryness, &site.params.gray_scott, site.key("gray scott"))
    }
}
