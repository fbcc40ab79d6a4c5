//! Draws the layers of one tile, computing only what they need.

use super::{Landscape, own_land};
use crate::error::{Error, Result};
use crate::gpu::{Field, Run};
use crate::grid::{Grid, Region};
use crate::kernels::cover::{REACH, Surface};
use crate::kernels::noise::Fbm;
use crate::kernels::readback::Readback;
use crate::kernels::{normal, resample, water, weather};
use crate::layer::{Layer, Samples};
use crate::params::Noise;
use crate::units::METRE;
use crate::world::scene::Scene;

impl Landscape<'_> {
    /// Noise that breaks up the cover. A larger size only adds finer octaves.
    pub(super) fn mottle(&self, grid: Grid) -> Fbm {
        let (frequency, lacunarity) = (24.0, 2.7);
        let finest = f64::from(grid.long_side()) / 2.0;
        let octaves = std::iter::successors(Some(frequency), |last| Some(last * lacunarity))
            .take_while(|next| *next < finest)
            .count();
        let params =
            Noise { frequency, lacunarity, octaves: octaves.clamp(1, 7) as u32, amplitude: 0.4, gain: 0.8, warp: 0.0 };
        Fbm { params, key: self.plan.key.named("mottle"), shape: self.ladder.shape(), offset: 0.0 }
    }

    /// A field of the world, sampled over `region` of the output.
    fn sampled(run: &Run, field: &Field, region: Region) -> Result<Field> {
        resample::cubic(run, &resample::shrink_toward(run, field, region.grid)?, region)
    }

    fn wind(&self, run: &Run, region: Region) -> Result<Samples> {
        let part = |axis: usize| run.download(&Self::sampled(run, &self.climate.wind[axis], region)?);
        let (east, south) = (part(0)?, part(1)?);
        let speed = self.plan.params.climate.wind_m_per_s.abs() as f32 / METRE;
        Ok(Samples::F32(
            east.iter().zip(&south).flat_map(|(&east, &south)| [east as f32 * speed, -south as f32 * speed]).collect(),
        ))
    }
}

impl Scene for Landscape<'_> {
    fn tile(&self, run: &Run, region: Region, layers: &[Layer]) -> Result<Vec<Samples>> {
        // The illustrated map is drawn from the world grid alone.
        if layers == [Layer::Fantasy] {
            return Ok(vec![self.settled(run)?.fantasy(run, region)?]);
        }
        let wants = |any: &[Layer]| any.iter().any(|layer| layers.contains(layer));
        let (params, spacing, padded) = (&self.plan.params, self.plan.spacing, region.grow(REACH));
        let (ground, change) = self.ground(run, padded, wants(&[Layer::Wear, Layer::Deposit]))?;
        let water =
            water::flood(run, &ground, &self.waters.chart, &self.waters.stamps(padded), wants(&[Layer::Flow]), padded)?;
        drop(ground);

        let (mut temperature, mut albedo, mut splat, mut map) = (None, None, None, None);
        if wants(&[Layer::Temperature, Layer::Biome, Layer::Splat, Layer::Map]) {
            let degrees = temperature.insert(weather::temperature(
                run,
                &self.climate.sea_level_c,
                &water.height,
                &params.climate,
                region,
            )?);
            if wants(&[Layer::Biome, Layer::Splat, Layer::Map]) {
                let mottle = self.mottle(region.grid).make(run, region)?;
                let surface =
                    Surface { water: &water, temperature: degrees, mottle: &mottle, light: &self.light, spacing };
                let [colour, weights] = surface.cover(
                    run,
                    [&self.climate.rain, &self.climate.sea_level_c, &self.pattern],
                    self.plan.key.named("cover"),
                )?;
                map = wants(&[Layer::Map]).then(|| surface.satellite(run, &colour, &params.shade)).transpose()?;
                (albedo, splat) = (Some(colour), Some(weights));
            }
        }

        // A field that circles a wrapped world starts at its cell 0, so `region` lies in one piece in each.
        let read = Readback(run, region);
        let made = |field: &Option<Field>| field.clone().ok_or_else(|| Error::Gpu("a layer was not computed".into()));
        let samples = |layer: &Layer| match (layer, own_land::kept(self.plan)) {
            (Layer::Height, Some(map)) => map.window(region).map(Samples::F32),
            (Layer::Height | Layer::Height16, _) => read.numbers(&water.height),
            (Layer::Land, _) => read.mask(&water.height),
            (Layer::Pattern, _) => read.shares(&Self::sampled(run, &self.pattern, region)?),
            (Layer::Map, _) => read.bytes::<3>(&made(&map)?),
            (Layer::Normal, _) => read.bytes::<3>(&normal::normals(run, &water.height, spacing, region)?),
            (Layer::Flow, _) => read.floats(&water.flow),
            (Layer::Water, _) => read.numbers(&water.depth),
            (Layer::Wear, _) => read.beyond_zero(&made(&change)?, -1),
            (Layer::Deposit, _) => read.beyond_zero(&made(&change)?, 1),
            (Layer::Temperature, _) => read.numbers(&made(&temperature)?),
            (Layer::Rain, _) => read.beyond_zero(&Self::sampled(run, &self.climate.rain, region)?, 1),
            (Layer::Wind, _) => self.wind(run, region),
            (Layer::Biome, _) => read.last_byte(&made(&albedo)?),
            (Layer::Splat, _) => read.bytes::<4>(&made(&splat)?),
            (Layer::Zones, _) => self.settled(run)?.zones(run, &water.height, &water.depth, region),
            (Layer::Fantasy, _) => self.settled(run)?.fantasy(run, region),
            _ => Ok(Samples::U8(Vec::new())),
        };
        layers.iter().map(samples).collect()
    }

    fn tile_before_documents(&self, run: &Run, region: Region, layers: &[Layer]) -> Result<Vec<Samples>> {
        let tile = || self.tile(run, region, layers);
        if layers.contains(&Layer::Zones) || layers.contains(&Layer::Fantasy) {
            return tile();
        }
        self.life.beside(run, self.plan, || self.survey(run), tile).map(|both| both.1)
    }

    fn work(&self, region: Region) -> u64 {
        let padded = region.grow(REACH);
        padded.cells() as u64 + self.detail_cells(padded)
    }

    fn document(&self, run: &Run, layer: Layer) -> Result<Vec<u8>> {
        self.settled(run)?.document(run, layer)
    }
}
