//! What the tile loop needs from a model.

use crate::error::{Result, refuse};
use crate::folder::block::Span;
use crate::gpu::Run;
use crate::grid::Region;
use crate::kernels::reading::Reading;
use crate::layer::{AnyLayer, Layer};

/// A world whose far-reaching decisions are made, so that any part of it can be drawn alone.
pub trait Scene {
    /// The samples of each of `layers` over `region`. They do not depend on how the grid is cut up.
    /// `Height16` and the layers that are not rasters are never asked for.
    fn tile(&self, run: &Run, region: Region, layers: &[AnyLayer]) -> Result<Vec<Reading>>;

    /// As [`Self::tile`], when documents will be asked for next. The host may work on those meanwhile.
    fn tile_before_documents(&self, run: &Run, region: Region, layers: &[AnyLayer]) -> Result<Vec<Reading>> {
        self.tile(run, region, layers)
    }

    /// Where a tile of the output lies on the grid that the other methods take.
    fn placed(&self, tile: Region) -> Region {
        tile
    }

    /// What the range of `height16` is likely to be, if that is worth finding before the tiles. It changes only speed.
    fn forecast_heights(&self, _run: &Run) -> Result<Option<Span>> {
        Ok(None)
    }

    /// Is told the range of the heights that were drawn.
    fn on_heights(&self, _drawn: Span) {}

    /// The cells that [`Self::tile`] computes for `region`, with halos.
    fn work(&self, region: Region) -> u64 {
        region.cells() as u64
    }

    /// The whole file of a layer that is not a raster. For `States`, its legend as a JSON list.
    fn document(&self, _run: &Run, layer: Layer) -> Result<Vec<u8>> {
        refuse!("this recipe has no layer `{}`", layer.name())
    }

    /// Heights that the whole output lies between, known without drawing it.
    fn height_bounds_m(&self, _run: &Run) -> Result<[f64; 2]> {
        refuse!("this recipe has no bounds on its heights")
    }
}

/// Each of `layers` with its file.
pub fn documents_of(scene: &dyn Scene, run: &Run, layers: &[AnyLayer]) -> Result<Vec<(AnyLayer, Vec<u8>)>> {
    // Only a legend is not a fixed layer.
    layers.iter().map(|&layer| Ok((layer, scene.document(run, layer.fixed().unwrap_or(Layer::States))?))).collect()
}
