//! Landscapes: the lists of stages, run once on the world grid and then tile by tile.

mod forecast;
mod globe;
mod layers;
pub mod scatter;
mod schedule;

use std::cell::{OnceCell, RefCell};

use super::life::Settled;
use super::notes;
use super::plan::Plan;
use super::scene::Scene;
use crate::error::Result;
use crate::folder::block::Span;
use crate::gpu::Run;
use crate::grid::Region;
use crate::kernels::reading::Reading;
use crate::layer::{AnyLayer, Layer};
use crate::life::documents;
use crate::pipeline::{Cache, OnProgress, Runner};
use crate::progress::Monitor;
use crate::stages::fields::{EXTREMES, LIFE, SLOPE_LIMITED};
use crate::units::WIDEST_CELL_M;

pub use schedule::schedule;

/// A landscape with everything of unlimited reach decided, but perhaps its life.
pub struct Landscape<'a> {
    plan: &'a Plan<'a>,
    monitor: &'a Monitor<'a>,
    runner: Runner<'a>,
    cache: Option<Cache>,
    /// The lowest and highest ground before detail.
    extremes_m: [f64; 2],
    settled: OnceCell<Settled<'a>>,
}

impl<'a> Landscape<'a> {
    /// Runs the world stages that tiles need.
    pub fn new(
        run: &Run,
        plan: &'a Plan<'a>,
        cache: Option<Cache>,
        monitor: &'a Monitor<'a>,
        on_progress: OnProgress,
    ) -> Result<Self> {
        let landscape = Self::start(run, plan, cache, monitor, on_progress)?;
        let summit_m = landscape.extremes_m[1];
        monitor.notes(notes::on_no_land(plan, summit_m).as_slice());
        if notes::asks_for_peak(plan) {
            monitor.notes(notes::on_peak(plan, summit_m, *landscape.runner.world().record(SLOPE_LIMITED)?).as_slice());
        }
        Ok(landscape)
    }

    /// The same, with no notes.
    fn start(
        run: &Run,
        plan: &'a Plan<'a>,
        cache: Option<Cache>,
        monitor: &'a Monitor<'a>,
        on_progress: OnProgress,
    ) -> Result<Self> {
        let runner = Runner::new(run, schedule(plan, &plan.layers)?, cache.clone())?;
        runner.prepare(run, &[LIFE], on_progress)?;
        let extremes_m = match plan.inputs.from.filter(|_| !plan.setup().edits.world) {
            Some(map) => map.extremes_m(),
            None => *runner.world().record(EXTREMES)?,
        };
        Ok(Self { plan, monitor, runner, cache, extremes_m, settled: OnceCell::new() })
    }

    /// The life on this land.
    fn settled(&self, run: &Run) -> Result<&Settled<'a>> {
        if let Some(settled) = self.settled.get() {
            return Ok(settled);
        }
        self.runner.finish(run, &|| Ok(()))?;
        let life = self.runner.world().record(LIFE)?;
        Ok(self.settled.get_or_init(|| Settled::new(self.plan, life, self.monitor)))
    }
}

impl Scene for Landscape<'_> {
    fn tile(&self, run: &Run, region: Region, layers: &[AnyLayer]) -> Result<Vec<Reading>> {
        let wanted: Vec<_> = layers.iter().flat_map(|&layer| layers::needs(self.plan, layer)).collect();
        let fields = self.runner.tile(run, region, &wanted)?;
        let settled = || self.settled(run);
        layers.iter().map(|&layer| layers::read(run, self.plan, &fields, &settled, layer, region)).collect()
    }

    fn tile_before_documents(&self, run: &Run, region: Region, layers: &[AnyLayer]) -> Result<Vec<Reading>> {
        let (tile, drawn) = (|| self.tile(run, region, layers), RefCell::new(None));
        if !layers.iter().any(|&layer| layers::needs(self.plan, layer).contains(&LIFE)) {
            // An error waits here, so that life is settled all the same and a smaller tile can be tried.
            self.runner.finish(run, &|| {
                drawn.borrow_mut().get_or_insert_with(tile);
                Ok(())
            })?;
        }
        drawn.into_inner().unwrap_or_else(tile)
    }

    fn forecast_heights(&self, run: &Run) -> Result<Option<Span>> {
        self.forecast(run)
    }

    fn work(&self, region: Region) -> u64 {
        self.runner.schedule.widest(region).iter().map(|level| level.cells() as u64).sum()
    }

    fn document(&self, run: &Run, layer: Layer) -> Result<Vec<u8>> {
        if layer == Layer::Globe {
            return self.globe(run);
        }
        let settled = self.settled(run)?;
        match layer {
            Layer::Scatter => scatter::rows(run, self.plan, &self.runner, &settled.life, |rows| {
                documents::scatter(rows, &settled.projection())
            }),
            _ => settled.document(run, layer),
        }
    }

    fn height_bounds_m(&self, _: &Run) -> Result<[f64; 2]> {
        let schedule = &self.runner.schedule;
        let ([low, high], cell_m) = (schedule.bounds_m(self.extremes_m), schedule.levels[0].spacing.mean_m());
        // Detail moves the ground by less than a cell's width, and on a sphere by far less.
        let slack_m = if self.plan.grid.is_sphere() { cell_m.min(WIDEST_CELL_M) } else { cell_m };
        Ok([low - slack_m, high + slack_m])
    }
}
