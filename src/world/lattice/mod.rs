//! The models that are defined in cells. Each is computed whole, and tiles are cut from the result.

mod dungeon;
mod fields;
mod four_equations;
mod ising;
mod land;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use super::life::Settled;
use super::plan::Plan;
use super::scene::Scene;
use crate::error::{Result, refuse};
use crate::gpu::{Field, Run};
use crate::grid::Region;
use crate::kernels::normal::normals;
use crate::kernels::paint::{Painting, plain};
use crate::kernels::reading::Reading;
use crate::layer::{AnyLayer, Layer};
use crate::life::Life;
use crate::pipeline::OnProgress;
use crate::progress::Monitor;
use crate::recipe::Model;
use crate::units::METRE;
use fields::Lattice;
use fields::extremes;

struct Finished<'a> {
    plan: &'a Plan<'a>,
    lattice: Lattice,
    /// The lowest and highest cell, or sea level if that lies beyond them.
    extremes_m: [f64; 2],
    monitor: &'a Monitor<'a>,
    /// Made when it is first needed, as most layers need none of it.
    settled: OnceCell<Settled<'a>>,
}

impl<'a> Finished<'a> {
    fn settled(&self, run: &Run) -> Result<&Settled<'a>> {
        if let Some(settled) = self.settled.get() {
            return Ok(settled);
        }
        let (plan, land) = (self.plan, run.pass("survey", || land::read_off(self.plan, run, &self.lattice))?);
        let (settings, one_town) = ((&plan.params).into(), plan.model == Model::FourEquations);
        let life = run.timed("life", || Life::new(land, &settings, one_town, plan.key.named("life")));
        Ok(self.settled.get_or_init(|| Settled::new(plan, life.into(), self.monitor)))
    }

    /// The model's picture, with what stands on it.
    fn map(&self, run: &Run, region: Region) -> Result<Field> {
        let Some(ends) = &self.lattice.ends else { return self.settled(run)?.over(run, &self.lattice.map, region) };
        Painting { drawing: &ends.marks(self.plan), scale: glam::DVec2::ONE, ids: false }.over(
            run,
            &self.lattice.map,
            region,
        )
    }
}

/// Computes the lattice model of `plan`.
pub fn scene<'a>(
    plan: &'a Plan<'a>,
    run: &Run,
    monitor: &'a Monitor<'a>,
    on_progress: OnProgress,
) -> Result<Box<dyn Scene + 'a>> {
    let lattice = match plan.model {
        Model::FourEquations => four_equations::lattice(plan, run, on_progress)?,
        _ => ising::lattice(plan, run, on_progress)?,
    };
    let extremes_m = extremes(run, &lattice.height)?.map(|height| f64::from(height) / f64::from(METRE));
    monitor.notes(super::notes::on_no_land(plan, extremes_m[1]).as_slice());
    Ok(Box::new(Finished { plan, lattice, extremes_m, monitor, settled: OnceCell::new() }))
}

impl Scene for Finished<'_> {
    fn tile(&self, run: &Run, region: Region, layers: &[AnyLayer]) -> Result<Vec<Reading>> {
        let layers: Vec<_> = layers.iter().filter_map(|layer| layer.fixed()).collect();
        let Lattice { height, pattern, .. } = &self.lattice;
        let samples = |layer: &Layer| {
            Ok(match (layer, pattern) {
                (Layer::Height, _) => Reading::numbers(height),
                (Layer::Land, _) => Reading::mask(height),
                (Layer::Map, _) => Reading::bytes(&self.map(run, region)?),
                (Layer::Zones, _) => self.settled(run)?.zones(run, height, &plain(run, [0; 4])?, region)?,
                (Layer::Fantasy, _) => self.settled(run)?.fantasy(run, region)?,
                (Layer::Normal, _) => Reading::bytes(&normals(run, height, self.plan.spacing, region)?),
                (Layer::Pattern, Some(pattern)) => Reading::shares(pattern),
                _ => refuse!("this recipe has no `{}` layer", layer.name()),
            })
        };
        layers.iter().map(samples).collect()
    }

    fn height_bounds_m(&self, _: &Run) -> Result<[f64; 2]> {
        Ok(self.extremes_m)
    }

    fn document(&self, run: &Run, layer: Layer) -> Result<Vec<u8>> {
        match &self.lattice.ends {
            Some(ends) => Ok(ends.features(self.plan)),
            None => self.settled(run)?.document(run, layer),
        }
    }
}
