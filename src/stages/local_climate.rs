//! On a sphere: each cell's own warmth, rain and Köppen class, from the weather around it and its height.

use super::fields::{BROAD_HEIGHT, HEIGHT, KOPPEN, MONTHS, MOTTLE, RAIN, SEA_LEVEL_C, SUMMARY, TEMPERATURE};
use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run, shader};
use crate::grid::Region;
use crate::kernels::koppen::{self, Cells};
use crate::kernels::resample;
use crate::pipeline::{Access, Ladder, Quantity, Stage, StageContext};
use crate::units::Spacing;

/// With the key `climate.lapse_c_per_km`.
#[derive(Debug)]
pub struct LocalClimate(pub f64);

impl LocalClimate {
    /// Adds what [`Self::weather`] reads for the year, and what [`classes`] reads.
    pub fn reading(access: Access) -> Access {
        access.reads(&[BROAD_HEIGHT]).reads(&SUMMARY)
    }

    /// The temperature and rain of `region`, from a pair of world fields: those at sea level and on the world grid.
    pub fn weather(
        &self,
        context: &StageContext,
        [sea_level_c, rain]: [Quantity; 2],
        [height, mottle]: [&Field; 2],
        region: Region,
    ) -> Result<[Field; 2]> {
        let here = |quantity| resample::sampled(context.run, context.field(quantity)?, region);
        let cells = Cells { height, broad_height: &here(BROAD_HEIGHT)?, mottle, lapse_c_per_km: self.0, region };
        cells.weather(context.run, context.field(sea_level_c)?, &here(rain)?)
    }
}

/// [`KOPPEN`] over the region of a year's temperature and rain.
pub fn classes(context: &StageContext, height: &Field, year: &[Field; 2]) -> Result<Field> {
    let summary = SUMMARY.iter().map(|&member| context.field(member)).collect::<Result<Vec<_>>>()?;
    koppen::classify(context.run, height, year, &summary, year[0].region)
}

impl Stage for LocalClimate {
    fn access(&self, _: Spacing) -> Access {
        let access = Access::writes(&[TEMPERATURE, RAIN, KOPPEN]).reads(&[HEIGHT, MOTTLE, SEA_LEVEL_C, RAIN]);
        Self::reading(access).also_writes(MONTHS.as_flattened()).reads(MONTHS.as_flattened())
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let ground = [context.field(HEIGHT)?, context.field(MOTTLE)?];
        for month in MONTHS.into_iter().filter(|pair| pair.iter().any(|&own| context.wants(own))) {
            context.put_all(month, self.weather(context, month, ground, context.region)?)?;
        }
        let year = self.weather(context, [SEA_LEVEL_C, RAIN], ground, context.region)?;
        if context.wants(KOPPEN) {
            context.put(KOPPEN, classes(context, ground[0], &year)?)?;
        }
        context.put_all([TEMPERATURE, RAIN], year)
    }

    fn kernels<'a>(&self, run: &'a Run, _: &Ladder) -> Vec<Dispatch<'a>> {
        vec![run.kernel(shader!("climate/local")), koppen::kernel(run)]
    }
}
