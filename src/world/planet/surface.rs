//! From heights to slopes, climate and cover. The map and the globe share all of it.

use super::Planet;
use super::palette::stops;
use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::Region;
use crate::kernels::cover::CONSTANTS;
use crate::kernels::octaves::{Series, bind};
use crate::kernels::view::View;
use crate::units::{Spacing, fixed, q12};

/// How far east and west a slope reads heights, in cells.
pub const REACH: u32 = 8;

/// What `planet/terrain.wgsl` writes.
pub struct Ground {
    pub height: Field,
    marks: Field,
    tone: Field,
}

/// What `planet/climate.wgsl` writes.
pub struct Weather {
    pub temperature: Field,
    pub rain: Field,
}

/// What `planet/paint.wgsl` writes.
pub struct Cover {
    pub albedo: Field,
    pub splat: Field,
    pub finish: Field,
}

/// `region` with the cells that its slopes read.
pub fn with_halo(region: Region) -> Region {
    let (wide, tall) = (region.grow(REACH), region.grow(1));
    Region { origin: [wide.origin[0], tall.origin[1]], size: [wide.size[0], tall.size[1]], ..region }
}

impl Planet<'_> {
    pub(super) fn ground(&self, run: &Run, view: View, region: Region) -> Result<Ground> {
        let made = run.pass("terrain", || self.terrain(run, view).make_all(region, ["height", "marks", "tone"]));
        made.map(|[height, marks, tone]| Ground { height, marks, tone })
    }

    /// Slopes over `region`, from heights over it and its halo.
    pub(super) fn slope(&self, run: &Run, view: View, ground: &Ground, region: Region) -> Result<Field> {
        let (polar_rows, rows) = (view.polar_rows(REACH), view.grid.size[1]);
        let (top, bottom) = (region.origin[1], region.origin[1] + region.size[1]);
        let cuts = [top, polar_rows.clamp(top, bottom), (rows - polar_rows).clamp(top, bottom), bottom];
        let slope = run.field(region)?;
        for (index, band) in cuts.windows(2).enumerate().filter(|(_, band)| band[0] < band[1]) {
            let band =
                Region { origin: [region.origin[0], band[0]], size: [region.size[0], band[1] - band[0]], ..region };
            // Near a pole the cells to either side are too close to give a slope, so two more heights are computed.
            let beside = |cells: f64| match index {
                1 => Ok(ground.height.clone()),
                _ => self.ground(run, view.moved(cells), band).map(|ground| ground.height),
            };
            let kernel = run
                .kernel(shader!("planet/slope"))
                .read("height", &ground.height)
                .read("east", &beside(1.0)?)
                .read("west", &beside(-1.0)?)
                .write("result", &slope)
                .set("view", view.words())
                .set("spacing", Spacing::square(view.cell * self.params.planet.radius_m).words())
                .set("polar_rows", polar_rows);
            run.pass("slope", || kernel.run(band))?;
        }
        Ok(slope)
    }

    pub(super) fn weather(&self, run: &Run, view: View, ground: &Ground, region: Region) -> Result<Weather> {
        let climate = &self.params.climate;
        let series = [
            ("bends", Series::new(2.2, 2, 0.5).octaves(self.key.named("bends"))),
            ("damps", Series::new(1.9, 3, 0.55).octaves(self.key.named("damps"))),
        ];
        let kernel = bind(run.kernel(shader!("planet/climate")), view, &series)
            .read("height", &ground.height)
            .read("tone", &ground.tone)
            .set("equator", q12(climate.equator_c))
            .set("pole", q12(climate.pole_c))
            .set("lapse_c_per_m_q20", fixed(climate.lapse_c_per_km / 1000.0, 20))
            .set("datum", q12(self.datum_m()))
            .set("wetness", q12(climate.wetness));
        let made = run.pass("climate", || kernel.make_all(region, ["temperature", "rain"]));
        made.map(|[temperature, rain]| Weather { temperature, rain })
    }

    pub(super) fn cover(&self, run: &Run, ground: &Ground, slope: &Field, weather: &Weather) -> Result<Cover> {
        let (palette, planet) = (&self.palette, &self.params.planet);
        let kernel = run.kernel(shader!("planet/paint")).constant("SEAS", planet.ocean > 0.0);
        let [[red, green, blue, _]] = stops([palette.crack]);
        let kernel = (CONSTANTS.iter().zip(0u32..).fold(kernel, |kernel, (name, id)| kernel.constant(name, id)))
            .read("height", &ground.height)
            .read("marks", &ground.marks)
            .read("tone", &ground.tone)
            .read("slope", slope)
            .read("temperature", &weather.temperature)
            .read("rain", &weather.rain)
            .set("soil", stops(palette.soil))
            .set("sea", stops(palette.sea))
            .set("plants", stops(palette.plants))
            .set("rock", stops([palette.rock]))
            .set("ice", stops([palette.ice]))
            .set("crack", [red, green, blue, q12(palette.crack_stain)])
            .set("plain", stops([palette.plain]))
            .set("life", q12(planet.life))
            .set("molten", palette.molten)
            .set("frost", q12(planet.frost_c));
        let made = run.pass("cover", || kernel.cost(96).make_all(slope.region, ["albedo", "splat", "finish"]));
        made.map(|[albedo, splat, finish]| Cover { albedo, splat, finish })
    }
}
