//! The climate of a sphere: a year of [weather](crate::terrain::seasons) on a coarse grid, and its rain on the world's.

use super::fields::{
    BROAD_HEIGHT, CURRENT, HEIGHT, MONTHS, PRESSURES, RAIN, SEA_ICE, SEA_LEVEL_C, SUMMARY, WIND_EAST, WIND_SOUTH, WINDS,
};
use crate::error::Result;
use crate::grid::Grid;
use crate::kernels::resample;
use crate::params::{self, Climate, Params};
use crate::pipeline::{Access, Quantity, Stage, StageContext};
use crate::terrain::raster::Raster;
use crate::terrain::seasons::mesh::{mean, saturate};
use crate::terrain::seasons::summary::Summary;
use crate::terrain::seasons::{Ground, Planet, Weather};
use crate::units::Spacing;

/// The model's cells. Its constants are fitted at this size.
const MESH: [u32; 2] = [192, 96];
/// Fields that shaders read bilinearly are first brought smoothly to this size, so that the model's cells do not show.
const SMOOTH: [u32; 2] = [576, 288];
/// The months that have layers.
const JANUARY_AND_JULY: [usize; 2] = [0, 6];
const STANDARD_HPA: f32 = 1013.25;
/// Rain grows by these shares for each km that ground stands over the model's, and each mm/s that it lifts the wind.
const GAIN_PER_KM: f32 = 0.2;
const GAIN_PER_MM_PER_S: f32 = 0.02;
const MAX_RISE_KM: f32 = 1.5;
const MAX_LIFT_MM_PER_S: f32 = 20.0;
/// No month has more, before `climate.wetness` and the ground's gain.
const MAX_RAIN_MM: f32 = 900.0;

#[derive(Debug)]
pub struct Seasons {
    planet: Planet,
    wetness: f32,
}

/// The cells of an axis of `fine` cells that lie in one of `coarse`, each with the share of it that they fill.
fn overlaps(index: usize, coarse: u32, fine: u32) -> impl Iterator<Item = (usize, f32)> + Clone {
    let (coarse, fine) = (coarse as usize, fine as usize);
    let (start, end) = (index * fine, (index + 1) * fine);
    let filled = move |cell: usize| end.min((cell + 1) * coarse) - start.max(cell * coarse);
    (start / coarse..end.div_ceil(coarse)).map(move |cell| (cell, filled(cell) as f32 / fine as f32))
}

fn ground(height: &Raster, cell: usize) -> Ground {
    let (columns, size, mut sums) = (MESH[0] as usize, height.grid.size, [0.0; 3]);
    for (y, tall) in overlaps(cell / columns, MESH[1], size[1]) {
        for (x, wide) in overlaps(cell % columns, MESH[0], size[0]) {
            let km = height[y * size[0] as usize + x].max(0.0) / 1000.0;
            sums.iter_mut().zip([f32::from(km > 0.0), km, km * km]).for_each(|(sum, own)| *sum += tall * wide * own);
        }
    }
    let [land, mean_km, squares] = sums;
    Ground { land_share: land.min(1.0), mean_km, deviation_km: (squares - mean_km * mean_km).max(0.0).sqrt() }
}

impl Seasons {
    pub fn new(params: &Params) -> Self {
        let params::Seasons { tilt_deg, spin, warmth_c } = params.seasons;
        let planet = Planet {
            tilt_deg: tilt_deg as f32,
            spin: spin as f32,
            warmth_c: warmth_c as f32,
            radius_km: (params.planet.radius_m / 1000.0) as f32,
            lapse_c_per_km: params.climate.lapse_c_per_km as f32,
        };
        Self { planet, wetness: params.climate.wetness as f32 }
    }

    /// What scales the model's rain in each cell of the world grid: more on high ground and on windward slopes.
    fn gain(&self, land: &Raster, mean_km: &Raster, rainy_wind: &[Raster; 2]) -> Raster {
        let (grid, felt, widths) = (land.grid, land.blurred(1.0), land.grid.narrowings());
        let two_rows_km = std::f32::consts::TAU * self.planet.felt_radius_km() / grid.size[1] as f32;
        let scale = mean_km.grid.extent() / grid.extent();
        Raster::from_fn(grid, |cell| {
            let ([x, y], at) = (grid.cell(cell), grid.centre(cell) * scale);
            let east = (felt.at([x + 1, y]) - felt.at([x - 1, y])) / widths[y as usize].max(0.1);
            let north = felt.at([x, y - 1]) - felt.at([x, y + 1]);
            let lift = (rainy_wind[0].sample(at) * east + rainy_wind[1].sample(at) * north) / two_rows_km;
            let rise_km = saturate(land[cell] / 1000.0 - mean_km.sample(at), MAX_RISE_KM);
            self.wetness * libm::expf(GAIN_PER_KM * rise_km + GAIN_PER_MM_PER_S * saturate(lift, MAX_LIFT_MM_PER_S))
        })
    }
}

impl Stage for Seasons {
    fn access(&self, _: Spacing) -> Access {
        let yearly = Access::writes(&[SEA_LEVEL_C, WIND_EAST, WIND_SOUTH, RAIN, BROAD_HEIGHT, SEA_ICE]);
        let others = [&SUMMARY[..], MONTHS.as_flattened(), WINDS.as_flattened(), &PRESSURES, &CURRENT];
        yearly.also_writes(&others.concat()).reads(&[HEIGHT]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let land = context.raster(HEIGHT)?.map(|metres| metres.max(0.0));
        let (world, mesh) = (land.grid, Grid { size: MESH, ..land.grid });
        let ground: Vec<_> = (0..mesh.cells()).map(|cell| ground(&land, cell)).collect();
        let Weather { air_c, mut rain_mm, sea_ice, pressure_hpa, wind, current } =
            context.on_host(|| Weather::new(&self.planet, MESH.map(|side| side as usize), &ground))?;
        rain_mm.as_flattened_mut().iter_mut().for_each(|mm| *mm = mm.clamp(f32::EPSILON, MAX_RAIN_MM));

        type PerCell<'a> = &'a (dyn Fn(usize) -> f32 + Sync);
        let coarse = |value: PerCell| Raster::from_fn(mesh, value);
        let put = |quantity: Quantity, value: PerCell| {
            let field = context.upload(&coarse(value), quantity.bits)?;
            context.put(quantity, resample::to_grid(context.run, &field, Grid { size: SMOOTH, ..mesh })?)
        };
        let year_mm = |cell: usize| rain_mm[cell].iter().sum::<f32>();
        let rainy_wind = wind.each_ref().map(|part| {
            coarse(&|cell| part[cell].iter().zip(rain_mm[cell]).map(|(own, mm)| own * mm).sum::<f32>() / year_mm(cell))
        });
        let gain = self.gain(&land, &coarse(&|cell| ground[cell].mean_km), &rainy_wind);
        // Logarithms are interpolated, as rain beside a desert would otherwise swing below zero.
        let put_rain = |quantity: Quantity, mm: PerCell| {
            let logarithms = context.resample(&coarse(&|cell| libm::logf(mm(cell))), world)?;
            context.put(quantity, Raster::from_fn(world, |cell| gain[cell] * libm::expf(logarithms[cell])))
        };

        let full_speed = Climate::DEFAULT.wind_m_per_s as f32;
        put(SEA_LEVEL_C, &|cell| mean(&air_c[cell]))?;
        put(WIND_EAST, &|cell| mean(&wind[0][cell]) / full_speed)?;
        put(WIND_SOUTH, &|cell| -mean(&wind[1][cell]) / full_speed)?;
        put(SEA_ICE, &|cell| mean(&sea_ice[cell]))?;
        put_rain(RAIN, &year_mm)?;
        for (index, month) in JANUARY_AND_JULY.into_iter().enumerate() {
            put(MONTHS[index][0], &|cell| air_c[cell][month])?;
            put_rain(MONTHS[index][1], &|cell| rain_mm[cell][month])?;
            context.put(PRESSURES[index], coarse(&|cell| STANDARD_HPA + pressure_hpa[cell][month]))?;
            (0..2).try_for_each(|axis| context.put(WINDS[index][axis], coarse(&|cell| wind[axis][cell][month])))?;
        }
        (0..2).try_for_each(|axis| context.put(CURRENT[axis], coarse(&|cell| current[axis][cell][0])))?;

        let latitude = |cell: usize| mesh.latitude(mesh.centre(cell).y).to_degrees() as f32;
        let summary = |cell: usize| Summary::new(latitude(cell), &air_c[cell], &rain_mm[cell]).members();
        let summaries: Vec<_> = (0..mesh.cells()).map(summary).collect();
        SUMMARY.into_iter().enumerate().try_for_each(|(member, own)| put(own, &|cell| summaries[cell][member]))?;
        context.put(BROAD_HEIGHT, land)
    }
}
