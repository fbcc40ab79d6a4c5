//! Draws the layers of one tile of the map, computing only what they need.

use super::Planet;
use super::surface::{Cover, with_halo};
use crate::error::{Result, refuse};
use crate::gpu::{Field, Run, shader};
use crate::grid::Region;
use crate::kernels::light::toward_sun;
use crate::kernels::reading::Reading;
use crate::kernels::view::View;
use crate::layer::{AnyLayer, Layer};
use crate::units::q12;
use crate::world::scene::Scene;

impl Planet<'_> {
    fn map(&self, run: &Run, view: View, cover: &Cover, slope: &Field) -> Result<Field> {
        let shade = &self.params.shade;
        let kernel = run
            .kernel(shader!("planet/map"))
            .read("albedo", &cover.albedo)
            .read("finish", &cover.finish)
            .read("slope", slope)
            .set("view", view.words())
            .set("toward_sun", toward_sun(shade.azimuth, shade.altitude))
            .set("exaggeration", q12(shade.exaggeration));
        run.pass("shade", || kernel.make(slope.region))
    }
}

impl Scene for Planet<'_> {
    fn tile(&self, run: &Run, region: Region, layers: &[AnyLayer]) -> Result<Vec<Reading>> {
        let layers: Vec<_> = layers.iter().filter_map(|layer| layer.fixed()).collect();
        let wants = |any: &[Layer]| any.iter().any(|layer| layers.contains(layer));
        let (view, painted) = (View::map(region.grid.size), wants(&[Layer::Map, Layer::Biome, Layer::Splat]));
        let ground = self.ground(run, view, with_halo(region))?;
        let slope = (painted || wants(&[Layer::Normal])).then(|| self.slope(run, view, &ground, region)).transpose()?;
        let weather = painted || wants(&[Layer::Temperature, Layer::Rain]);
        let weather = weather.then(|| self.weather(run, view, &ground, region)).transpose()?;
        let cover = slope.as_ref().zip(weather.as_ref()).filter(|_| painted);
        let cover = cover.map(|(slope, weather)| self.cover(run, &ground, slope, weather)).transpose()?;

        let samples = |layer: &Layer| {
            Ok(match (layer, &slope, &weather, &cover) {
                (Layer::Height, ..) => Reading::numbers(&ground.height),
                (Layer::Land, ..) => Reading::mask(&ground.height),
                (Layer::Water, ..) => Reading::beyond_zero(&ground.height, -1),
                (Layer::Normal, Some(slope), ..) => {
                    let kernel = run.kernel(shader!("planet/normal")).read("slope", slope);
                    Reading::bytes(&run.pass("normal", || kernel.make(region))?)
                }
                (Layer::Temperature, _, Some(weather), _) => Reading::numbers(&weather.temperature),
                (Layer::Rain, _, Some(weather), _) => Reading::numbers(&weather.rain),
                (Layer::Map, Some(slope), _, Some(cover)) => Reading::bytes(&self.map(run, view, cover, slope)?),
                (Layer::Biome, .., Some(cover)) => Reading::last_byte(&cover.albedo),
                (Layer::Splat, .., Some(cover)) => Reading::bytes(&cover.splat),
                _ => refuse!("a planet has no `{}` layer", layer.name()),
            })
        };
        layers.iter().map(samples).collect()
    }

    fn work(&self, region: Region) -> u64 {
        with_halo(region).cells() as u64
    }

    fn height_bounds_m(&self, _: &Run) -> Result<[f64; 2]> {
        Ok(self.bounds_m())
    }

    fn document(&self, run: &Run, _: Layer) -> Result<Vec<u8>> {
        self.with_ball(run, |ball| ball.png(run, self.plan.grid.size[1]))
    }
}
