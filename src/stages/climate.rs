//! Belts of wind, rain and warmth by latitude, and the yearly means that they give on this land.

use super::fields::{HEIGHT, RAIN, SEA_LEVEL_C, WIND_EAST, WIND_SOUTH};
use crate::error::Result;
use crate::gpu::{Dispatch, Run, shader};
use crate::kernels::weather::{self, Belts};
use crate::kernels::{combine, resample};
use crate::params::{self, Noise};
use crate::pipeline::{Access, Ladder, Stage, StageContext};
use crate::terrain::raster::{Raster, lerp, ramp, smoothstep};
use crate::units::{Q12, Spacing, q12};

/// Weather is smooth, and is worked out on a grid of at most this many cells a side.
const SIDE: u32 = 256;
/// The belts waver by this share of the map's latitudes, or their borders would be ruled lines.
const WAVER: (f32, Noise) = (0.025, Noise { frequency: 5.0, octaves: 3, ..Noise::DEFAULT });
/// The latitudes where the westerlies begin, and where they end.
const WESTERLIES: [[f32; 2]; 2] = [[24.0, 36.0], [57.0, 67.0]];
/// Each of these is a bell over latitude: its height, centre and width.
const EQUATORIAL_RAIN_MM: [f32; 3] = [2200.0, 0.0, 14.0];
const POLAR_FRONT_RAIN_MM: [f32; 3] = [620.0, 47.0, 14.0];
/// The rain at the poles, and what more falls equatorward of these latitudes.
const POLAR_RAIN_MM: f32 = 180.0;
const TEMPERATE_RAIN_MM: (f32, [f32; 2]) = (720.0, [80.0, 45.0]);
/// Degrees of arc over which air loses all but 1/e of its moisture: over forests, which hand it back, and deserts.
const DRYING_DEGREES: [f32; 2] = [110.0, 8.0];
/// The centre and width of the deserts' latitudes.
const DESERTS: [f32; 2] = [25.0, 7.0];
/// Degrees of arc over which air takes up moisture from the sea.
const UPTAKE_DEGREES: f32 = 6.0;
/// Warmth falls with latitude to this power.
const COOLING_POWER: f32 = 1.7;
/// A map that lies high throughout is a plateau, which heats its own air by this share of the lapse.
const PLATEAU_HEATING: f32 = 0.75;

#[derive(Debug)]
pub struct Climate(pub params::Climate);

fn bell(value: f32, centre: f32, width: f32) -> f32 {
    libm::expf(-(value - centre) * (value - centre) / (width * width))
}

/// The eastward and poleward parts of the wind, with the westerlies' speed to the east as 1.
const EASTERLY_WIND: [f32; 2] = [-0.8, -0.45];
const WESTERLY_WIND: [f32; 2] = [1.0, 0.3];
/// Within this many degrees of the equator, the trades turn to blow along it.
const DOLDRUMS_DEGREES: f32 = 10.0;

/// Trade winds, westerlies, then polar easterlies: toward the east and the south.
fn belt_wind(latitude: f32) -> [f32; 2] {
    let away = latitude.abs();
    let westerly = ramp(WESTERLIES[0], away) - ramp(WESTERLIES[1], away);
    let poleward = lerp(EASTERLY_WIND[1] * smoothstep(0.0, DOLDRUMS_DEGREES, away), WESTERLY_WIND[1], westerly);
    [lerp(EASTERLY_WIND[0], WESTERLY_WIND[0], westerly), -poleward * latitude.signum()]
}

/// Air rises and rains at the equator and along the polar front. It sinks and dries between them and at the poles.
fn belt_rain_mm(latitude: f32) -> f32 {
    let belt = |[mm, centre, width]: [f32; 3]| mm * bell(latitude.abs(), centre, width);
    let temperate = TEMPERATE_RAIN_MM.0 * ramp(TEMPERATE_RAIN_MM.1, latitude.abs());
    POLAR_RAIN_MM + temperate + belt(EQUATORIAL_RAIN_MM) + belt(POLAR_FRONT_RAIN_MM)
}

fn drying_degrees(latitude: f32) -> f32 {
    1.0 / (1.0 / DRYING_DEGREES[0] + bell(latitude.abs(), DESERTS[0], DESERTS[1]) / DRYING_DEGREES[1])
}

impl Stage for Climate {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[SEA_LEVEL_C, WIND_EAST, WIND_SOUTH, RAIN]).reads(&[HEIGHT])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, grid, params, height) = (context.run, context.ladder.at_most(SIDE), &self.0, context.raster(HEIGHT)?);
        let (north, span) = (params.north as f32, (params.north - params.south) as f32);
        let (cell_degrees, waver) = (span / grid.size[1] as f32, context.noise("belts of air", WAVER.1, grid)?);
        let latitude = Raster::from_fn(grid, |cell| {
            let row = (grid.cell(cell)[1] as f32 + 0.5) / grid.size[1] as f32;
            // Where north joins south, latitude runs out and back.
            north - span * if grid.wraps()[1] { 1.0 - (2.0 * row - 1.0).abs() } else { row }
                + WAVER.0 * span * waver[cell]
        });
        let by_latitude = |bits, value: &(dyn Fn(f32) -> f32 + Sync)| context.upload(&latitude.map(value), bits);
        let way = if params.wind_m_per_s < 0.0 { -1.0 } else { 1.0 };
        let belts = Belts {
            wind: [by_latitude(Q12, &|at| way * belt_wind(at)[0])?, by_latitude(Q12, &|at| way * belt_wind(at)[1])?],
            rate: by_latitude(Q12, &|at| params.wetness as f32 * belt_rain_mm(at))?,
            drying_q16: by_latitude(16, &|at| (cell_degrees / drying_degrees(at)).min(0.5))?,
            uptake: f64::from(cell_degrees / UPTAKE_DEGREES).clamp(0.08, 1.0),
        };
        let coarse = |raster: Raster| resample::to_grid(run, &context.upload(&raster, Q12)?, grid);
        let relief = context.blur(&coarse(height.map(|metres| metres.max(0.0)))?, 4)?;
        let sea = combine::scale(run, &coarse(height.map(|metres| f32::from(metres <= 0.0)))?, 1.0, 0, [0, q12(1.0)])?;
        let wind = weather::wind(run, &context.blur(&relief, 24)?, &belts)?;
        context.put(RAIN, context.blur(&weather::rain(run, &relief, &sea, &wind, &belts)?, 8)?)?;
        [WIND_EAST, WIND_SOUTH].into_iter().zip(wind).try_for_each(|(quantity, field)| context.put(quantity, field))?;

        let plateau_c = PLATEAU_HEATING * params.lapse_c_per_km as f32 * height.lowest().max(0.0) / 1000.0;
        let sea_level_c = |latitude: f32| {
            let poleward = libm::powf((latitude.abs() / 90.0).min(1.0), COOLING_POWER);
            lerp(params.equator_c as f32, params.pole_c as f32, poleward) + plateau_c
        };
        context.put(SEA_LEVEL_C, by_latitude(Q12, &sea_level_c)?)
    }

    fn kernels<'a>(&self, run: &'a Run, _: &Ladder) -> Vec<Dispatch<'a>> {
        [shader!("climate/wind"), shader!("climate/rain")].map(|shader| run.kernel(shader)).into()
    }
}
