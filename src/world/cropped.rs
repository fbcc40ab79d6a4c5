//! A window of any scene, which the tile loop and the files take for a world of the window's size.

use super::plan::Plan;
use super::scene::Scene;
use crate::error::Result;
use crate::folder::block::Span;
use crate::gpu::Run;
use crate::grid::Region;
use crate::kernels::reading::Reading;
use crate::layer::{AnyLayer, Layer};
use crate::progress::Monitor;

pub struct Cropped<'a> {
    whole: Box<dyn Scene + 'a>,
    window: Region,
    /// The range of `height16`, in whole metres.
    shared: Span,
    /// Whom to tell of a height outside that range.
    monitor: Option<&'a Monitor<'a>>,
}

impl<'a> Cropped<'a> {
    /// The window of `plan`, from a scene of its whole grid.
    pub fn new(run: &Run, whole: Box<dyn Scene + 'a>, plan: &Plan, monitor: &'a Monitor<'a>) -> Result<Self> {
        let [low, high] = whole.height_bounds_m(run)?;
        let shared = Span([low.floor() as f32 + 0.0, high.ceil() as f32 + 0.0]);
        let monitor = plan.layers.contains(&Layer::Height16.into()).then_some(monitor);
        Ok(Self { whole, window: plan.window, shared, monitor })
    }
}

impl Scene for Cropped<'_> {
    fn tile(&self, run: &Run, region: Region, layers: &[AnyLayer]) -> Result<Vec<Reading>> {
        self.whole.tile(run, region, layers)
    }

    fn tile_before_documents(&self, run: &Run, region: Region, layers: &[AnyLayer]) -> Result<Vec<Reading>> {
        self.whole.tile_before_documents(run, region, layers)
    }

    fn placed(&self, tile: Region) -> Region {
        let origin = [0, 1].map(|axis| self.window.origin[axis] + tile.origin[axis]);
        Region { grid: self.window.grid, origin, size: tile.size }
    }

    fn forecast_heights(&self, _: &Run) -> Result<Option<Span>> {
        Ok(Some(self.shared))
    }

    fn on_heights(&self, drawn: Span) {
        if let Some(monitor) = self.monitor.filter(|_| self.shared.join(drawn) != self.shared) {
            let [low, high] = self.shared.0;
            monitor.note(format!(
                "some heights lie outside the {low} to {high} m that this world's windows share, so `height16` clamps \
                 them; `height` has them as they are"
            ));
        }
    }

    fn work(&self, region: Region) -> u64 {
        self.whole.work(region)
    }

    /// A model cuts its own documents to the plan's window.
    fn document(&self, run: &Run, layer: Layer) -> Result<Vec<u8>> {
        if layer == Layer::Height16 { Ok(self.shared.to_bytes()) } else { self.whole.document(run, layer) }
    }
}
