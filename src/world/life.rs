//! The layers that show life on a world, for every model that has them.

use std::cell::OnceCell;
use std::rc::Rc;

use glam::DVec2;

use super::plan::Plan;
use crate::draw::{Drawing, PAPER, svg};
use crate::error::Result;
use crate::fantasy::{Sheet, plans};
use crate::gpu::{Field, Run, shader};
use crate::grid::Region;
use crate::kernels::noise::Fbm;
use crate::kernels::paint::{Painting, plain};
use crate::kernels::readback::Readback;
use crate::layer::{Layer, Samples};
use crate::life::geojson::Projection;
use crate::life::{Life, documents};
use crate::params::Noise;
use crate::progress::Monitor;
use crate::recipe::Model;

/// A settled land, and its drawings once they are asked for.
pub struct Settled<'a> {
    plan: &'a Plan<'a>,
    pub life: Rc<Life>,
    illustrated: OnceCell<Drawing>,
    ids: OnceCell<Drawing>,
    overlay: OnceCell<Drawing>,
}

impl<'a> Settled<'a> {
    /// Tells `monitor` of anything that did not fit.
    pub fn new(plan: &'a Plan<'a>, life: Rc<Life>, monitor: &Monitor) -> Self {
        monitor.notes(&super::notes::on_life(plan, &life));
        let [illustrated, ids, overlay] = Default::default();
        Self { plan, life, illustrated, ids, overlay }
    }

    fn sheet(&self) -> Sheet<'_> {
        Sheet::new(&self.life, &self.plan.params, self.plan.key.named("map"))
    }

    /// Output cells for each of the land's.
    fn scale(&self) -> DVec2 {
        self.plan.grid.extent() / self.life.land.size()
    }

    fn illustrated(&self, run: &Run) -> Result<&Drawing> {
        run.pass("draw", || Ok(self.illustrated.get_or_init(|| self.sheet().illustrated(&self.plan.params))))
    }

    /// The `fantasy` layer.
    pub fn fantasy(&self, run: &Run, region: Region) -> Result<Samples> {
        let (painting, key) = (
            Painting { drawing: self.illustrated(run)?, scale: self.scale(), ids: false },
            self.plan.key.named("paper"),
        );
        let params = Noise { frequency: 4.0, octaves: 4, amplitude: 0.6, gain: 0.65, lacunarity: 3.3, warp: 0.0 };
        let aged = run
            .kernel(shader!("picture/paper"))
            .read("picture", &painting.over(run, &plain(run, PAPER)?, region)?)
            .read("stains", &Fbm { params, key, shape: self.life.land.grid().shape(), offset: 0.0 }.make(run, region)?)
            .set("key", key.bits())
            .set("rim", region.grid.long_side() / 11 + 1)
            .make(region)?;
        Readback(run, region).bytes::<3>(&aged)
    }

    /// The `zones` layer, on ground of `height` under water of `depth`.
    pub fn zones(&self, run: &Run, height: &Field, depth: &Field, region: Region) -> Result<Samples> {
        let drawing = self.ids.get_or_init(|| plans::ids(&self.sheet(), 1.0 / self.scale().x));
        let ids = Painting { drawing, scale: self.scale(), ids: true }.over(run, &plain(run, [0; 4])?, region)?;
        let kernel = run.kernel(shader!("picture/zones")).read("ids", &ids).read("height", height).read("depth", depth);
        Readback(run, region).bytes::<1>(&kernel.set("road", i32::from(plans::id("road")[0])).make(region)?)
    }

    /// A lattice model's own `picture`, with rivers, roads and symbols on it.
    pub fn over(&self, run: &Run, picture: &Field, region: Region) -> Result<Field> {
        let (scale, with_zones) = (self.scale(), self.plan.model == Model::FourEquations);
        let drawing = self.overlay.get_or_init(|| self.sheet().overlay(&self.plan.params, scale.x, with_zones));
        Painting { drawing, scale, ids: false }.over(run, picture, region)
    }

    /// From the land's cells to the map's coordinates.
    pub fn projection(&self) -> Projection {
        let (plan, grid) = (self.plan, self.life.land.grid());
        Projection::new(grid, plan.georef.resized(plan.grid.size, grid.size)).clipped(plan.part_corners())
    }

    /// The file of `features`, `scatter` or `fantasy_svg`.
    pub fn document(&self, run: &Run, layer: Layer) -> Result<Vec<u8>> {
        let (plan, land, map) = (self.plan, &self.life.land, self.projection());
        run.pass("features", || {
            Ok(match layer {
                Layer::FantasySvg => {
                    let view = plan.part().map(|window| window.corners().map(|corner| corner / self.scale()));
                    svg::write(self.illustrated(run)?, land.size(), view).into_bytes()
                }
                Layer::Scatter => documents::scatter(&self.life.rows(), &map),
                _ => self.life.features(&map),
            })
        })
    }
}
